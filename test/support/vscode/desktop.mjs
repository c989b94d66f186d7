import { once } from "node:events";
import path from "node:path";
import { createTemporaryDirectory } from "../../../scripts/setup/exit.mjs";
import { root, printStatus } from "../../../scripts/setup/project.mjs";
import { getDownloadDirectory } from "../../../scripts/vscode/embedded.mjs";
import { getRequestedRelease } from "../../../scripts/vscode/launcher.mjs";
import { spawnSupervised } from "../../../scripts/vscode/supervisor.mjs";
import { writeUserSettings } from "./settings.mjs";

/** Runs `suite` in desktop VS Code, and returns a description of that VS Code. */
export async function runInDesktop({ suite, workspaceFile, rejectOnTimeout }) {
  if (process.platform === "linux" && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    throw new Error("there is no display.");
  }
  const { version } = getRequestedRelease();
  printStatus(`Getting desktop VS Code ${version}, unless it is in the cache...`);
  const { downloadAndUnzipVSCode, SilentReporter } = await import("@vscode/test-electron");
  const vscodeExecutablePath = await downloadAndUnzipVSCode({
    version,
    cachePath: getDownloadDirectory(),
    timeout: 5_000,
    // The default spinner is never stopped when the download fails.
    reporter: new SilentReporter(),
  }).catch((error) => {
    throw new Error(`the download failed (${error.message ?? error}).`);
  });

  const data = createTemporaryDirectory();
  writeUserSettings(path.join(data, "User/settings.json"));
  const options = {
    vscodeExecutablePath,
    extensionDevelopmentPath: root,
    extensionTestsPath: suite.bundleFile,
    launchArgs: [
      workspaceFile,
      `--user-data-dir=${data}`,
      `--extensions-dir=${path.join(data, "extensions")}`,
    ],
  };
  const { child, stop } = spawnSupervised(
    path.join(root, "test/support/vscode/desktopProcess.mjs"),
    [JSON.stringify(options)],
    // Set when we run under VS Code ourselves, it would make Electron act as plain Node.js.
    { output: "inherit", env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined } },
  );
  await Promise.race([once(child, "exit"), rejectOnTimeout()]).finally(stop);
  return `desktop VS Code ${version}`;
}
