import fs from "node:fs";
import path from "node:path";
import { createTemporaryDirectory } from "../setup/exit.mjs";
import { runNpm } from "../setup/npm.mjs";
import { cache, printStatus } from "../setup/project.mjs";
import { runStep } from "../setup/runStep.mjs";
import { installCondaPackage } from "../test/conda.mjs";
import { getRequestedRelease } from "./launcher.mjs";

/** Returns the directory for VS Code downloads, which may be a symlink into another checkout. */
export function getDownloadDirectory() {
  let directory = path.join(cache, "vscode");
  if (fs.lstatSync(directory, { throwIfNoEntry: false })?.isSymbolicLink()) {
    directory = path.resolve(cache, fs.readlinkSync(directory));
  }
  fs.mkdirSync(directory, { recursive: true });
  return directory;
}

/** Returns the embedded VS Code server and the Node.js that runs it. Downloads them if needed. */
export function getEmbeddedVSCode() {
  const { version, isFromConda } = getRequestedRelease();
  // code-server 4.N contains VS Code 1.N.
  const codeServerVersion = version.replace(/^1/, "4");
  let packageDirectory = path.join(getDownloadDirectory(), `embedded-${version}`);
  let { execPath } = process;
  if (isFromConda) {
    const prefix = installCondaPackage(`code-server=${codeServerVersion}`);
    packageDirectory = path.join(prefix, "share/code-server");
    execPath = path.join(prefix, "bin/node");
  } else if (!fs.existsSync(packageDirectory)) {
    downloadCodeServer(codeServerVersion, packageDirectory);
  }
  const directory = path.join(packageDirectory, "lib/vscode");
  return { version, directory, execPath, mainScript: path.join(directory, "out/server-main.js") };
}

/** code-server is not a dependency, because its install scripts compile unneeded native modules. */
function downloadCodeServer(version, outputDirectory) {
  printStatus(`Downloading VS Code (code-server@${version} from npm)...`);
  const staging = createTemporaryDirectory(getDownloadDirectory());
  runNpm(["pack", `code-server@${version}`], staging);
  runStep("Extracting code-server", "tar", ["-xzf", `code-server-${version}.tgz`], {
    cwd: staging,
  });
  const extracted = path.join(staging, "package");
  for (const subdirectory of ["lib/vscode", "lib/vscode/extensions"]) {
    runNpm(["install", "--omit=dev", "--ignore-scripts"], path.join(extracted, subdirectory));
  }
  fs.copyFileSync(
    path.join(import.meta.dirname, "spdlog.cjs"),
    path.join(extracted, "lib/vscode/node_modules/@vscode/spdlog/index.js"),
  );
  try {
    // The rename is atomic, so an interrupted download is never used.
    fs.renameSync(extracted, outputDirectory);
  } catch (error) {
    // A concurrent run may have finished first.
    if (!fs.existsSync(outputDirectory)) throw error;
  }
}
