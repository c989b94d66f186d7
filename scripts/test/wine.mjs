// Runs Windows' own Node.js on Linux. It sees the project's parent as P:, itself in N: and a new directory as D:.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { registerCleanup, createTemporaryDirectory } from "../setup/exit.mjs";
import { runNpm } from "../setup/npm.mjs";
import { ensureProgram, findProgram } from "../setup/programs.mjs";
import { cache, root, printStatus } from "../setup/project.mjs";
import { MINUTE_MS, runStep } from "../setup/runStep.mjs";
import { installCondaPackage } from "./conda.mjs";

const RUN_TIMEOUT_MS = 60 * MINUTE_MS;
const CONFIG_FLAGS = ["--config=scripts/test/vitest.wine.config.mjs", "--configLoader=native"];

/** A dedicated Wine prefix, so that stopping its server affects no other Wine program. */
const prefix = path.join(cache, "wine");

/** Omits the variables that Windows users lack, such as LANG, TERM and LS_COLORS. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => /^(PATH|HOME|CI|TREESCRIBE_\w+)$/.test(name)),
  ),
  WINEPREFIX: prefix,
  WINEDEBUG: "-all",
  WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=",
  DISPLAY: "",
  // Wine decodes the names on disk by this. The batch file clears it.
  LC_ALL: "C.UTF-8",
};

/**
 * Runs Vitest in Windows' Node.js with `args`, streams its output, and copies its report to
 * `reportFile`. Resolves to whether it exited with 0.
 */
export async function runVitestInWine(args, reportFile) {
  if (process.platform !== "linux" || process.arch !== "x64")
    throw new Error("This stage needs Windows, or Wine on an x86-64 Linux.");
  const wine = ensureProgram("wine");
  // Node.js 22 is the newest that starts under Wine 8.
  const nodeDirectory = installCondaPackage("nodejs=22", "win-64");
  installCompilerBinding(nodeDirectory);
  const workDirectory = createTemporaryDirectory();
  const stopServer = registerCleanup(() => {
    runWineServer("Stopping Wine", "-k");
    setDrives({ d: undefined, n: undefined, p: undefined });
  });
  try {
    ensurePrefix(wine);
    // Z: would be the whole Linux disk.
    setDrives({ d: workDirectory, n: nodeDirectory, p: path.dirname(root), z: undefined });
    fs.mkdirSync(path.join(workDirectory, "temp"));
    const script = formatBatchFile([...args, ...CONFIG_FLAGS, "--outputFile.json=D:\\report.json"]);
    fs.writeFileSync(path.join(workDirectory, "run.cmd"), script);
    const logFile = path.join(workDirectory, "output.txt");
    fs.writeFileSync(logFile, "");
    const options = { cwd: workDirectory, env, stdio: "ignore", timeout: RUN_TIMEOUT_MS };
    const child = spawn(wine, ["cmd", "/c", "D:\\run.cmd"], options);
    const [exitCode, signal] = await followFile(logFile, once(child, "exit"));
    if (signal) throw new Error(`Running the tests in Wine timed out or received ${signal}.`);
    fs.copyFileSync(path.join(workDirectory, "report.json"), reportFile);
    return exitCode === 0;
  } finally {
    stopServer();
  }
}

/**
 * Installs the WebAssembly build of Vitest's compiler below `directory`. The native Windows build
 * needs bcryptprimitives.dll, which Wine 8 lacks.
 */
function installCompilerBinding(directory) {
  const { version } = createRequire(import.meta.url)("rolldown/package.json");
  const binding = `@rolldown/binding-wasm32-wasi@${version}`;
  const prefixDirectory = path.join(directory, "bindings");
  runNpm(["install", "--force", "--no-save", "--prefix", prefixDirectory, binding], directory);
}

function runWineServer(stepName, flag) {
  const server = findProgram("wineserver") ?? "wineserver";
  runStep(stepName, server, [flag], { env, stdio: "ignore", allowFailure: true });
}

/** Node.js cannot use handles that come from Linux, so Windows itself opens all three. */
function formatBatchFile(args) {
  return [
    "set LC_ALL=",
    "set HOME=",
    "set TEMP=D:\\temp",
    "set TMP=D:\\temp",
    "set NO_COLOR=1",
    "set NODE_NO_WARNINGS=1",
    "set NODE_PATH=N:\\bindings\\node_modules",
    "set PATH=N:\\;%PATH%",
    `cd /d "P:\\${path.basename(root)}"`,
    `node.exe ${args.map((argument) => `"${argument}"`).join(" ")} <NUL >>D:\\output.txt 2>&1`,
    "",
  ].join("\r\n");
}

function ensurePrefix(wine) {
  const ready = path.join(prefix, ".ready");
  if (fs.existsSync(ready)) return;
  printStatus("Setting up Wine...");
  fs.mkdirSync(prefix, { recursive: true });
  // A new prefix says that it is Windows 7, which Node.js refuses.
  for (const args of [
    ["wineboot", "-i"],
    ["winecfg", "-v", "win10"],
  ])
    runStep(`Setting up Wine in ${prefix}`, wine, args, { env, stdio: "ignore" });
  // The server writes the registry only as it ends.
  runWineServer("Waiting for Wine to save its registry", "-w");
  fs.writeFileSync(ready, "");
}

/** A drive without a directory is removed. */
function setDrives(directories) {
  for (const [letter, directory] of Object.entries(directories)) {
    const link = path.join(prefix, "dosdevices", `${letter}:`);
    fs.rmSync(link, { force: true });
    if (directory) fs.symlinkSync(directory, link);
  }
}

/** Copies what is added to a file to our own output, until `ended` settles. */
async function followFile(file, ended) {
  const descriptor = fs.openSync(file, "r");
  // Each read starts where the last one ended.
  const show = () => process.stdout.write(fs.readFileSync(descriptor));
  const timer = setInterval(show, 200);
  try {
    return await ended;
  } finally {
    clearInterval(timer);
    show();
    fs.closeSync(descriptor);
  }
}
