import fs from "node:fs";
import path from "node:path";
import { buildDist, isStale } from "./setup/dist.mjs";
import { findProgram } from "./setup/programs.mjs";
import {
  cache,
  exitWithError,
  root,
  printStatus,
  getInvocationDirectory,
} from "./setup/project.mjs";
import { MINUTE_MS, runStep } from "./setup/runStep.mjs";
import { packageVsix } from "./setup/vsix.mjs";
import { getRequestedLauncher } from "./vscode/launcher.mjs";
import { startServer } from "./vscode/server.mjs";

await start().catch(exitWithError);

async function start() {
  const directory = path.resolve(getInvocationDirectory("start"), process.argv[2] ?? ".");
  if (!fs.statSync(directory, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Error(`${directory} is not a directory. Usage: npm start [-- DIRECTORY]`);
  }
  // The extension reads this, and opens its view.
  process.env.TREESCRIBE_SHOW_VIEW = "1";
  const launcher = getRequestedLauncher();
  if (launcher !== "embedded" && openDesktop(directory)) return;
  if (launcher === "desktop") throw new Error("No desktop `code` is on PATH, or it did not start.");
  await startEmbeddedEditor(directory);
}

function openDesktop(directory) {
  const code = findProgram("code");
  if (!code || isRemote(code)) return false;
  if (isStale(path.join(root, "dist/extension.js"))) buildDist();
  printStatus(`Opening ${directory} in desktop VS Code.`);
  const args = ["--new-window", "--skip-welcome", `--extensionDevelopmentPath=${root}`, directory];
  const stepName = "Starting desktop VS Code";
  const options = { timeoutMs: 2 * MINUTE_MS, allowFailure: true };
  // On Windows it is code.cmd, which only a shell can start.
  const commandLine = [code, ...args].map((argument) => `"${argument}"`).join(" ");
  const { status } =
    process.platform === "win32"
      ? runStep(stepName, commandLine, [], { ...options, shell: true })
      : runStep(stepName, code, args, options);
  return status === 0;
}

/**
 * In the terminal of a remote window (SSH, WSL, a container, a codespace), `code` only talks to
 * that window, and cannot load an extension from a directory.
 */
function isRemote(code) {
  const directory = path.basename(path.dirname(fs.realpathSync(code)));
  return directory === "remote-cli" || Boolean(process.env.VSCODE_IPC_HOOK_CLI);
}

async function startEmbeddedEditor(directory) {
  const server = await startServer({
    vsix: await packageVsix(),
    dataDirectory: path.join(cache, "start"),
    args: ["--disable-workspace-trust", "--default-folder", directory],
  });
  if (!fs.existsSync(server.settingsFile)) {
    fs.mkdirSync(path.dirname(server.settingsFile), { recursive: true });
    const settings = {
      "workbench.startupEditor": "none",
      "workbench.secondarySideBar.defaultVisibility": "hidden",
    };
    fs.writeFileSync(server.settingsFile, JSON.stringify(settings, null, 2));
  }
  // Being stopped is this command's normal end.
  for (const signal of ["SIGINT", "SIGTERM"]) process.prependListener(signal, () => process.exit());
  console.log(`VS Code with Treescribe is running. Open this, and press Ctrl+C to stop:\n`);
  console.log(`  ${server.getUrl({ folder: directory })}\n`);
  await server.waitForExit();
  throw new Error(`The VS Code server stopped.\n${server.readLog()}`);
}
