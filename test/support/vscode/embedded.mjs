import { root } from "../../../scripts/setup/project.mjs";
import { getEmbeddedVSCode } from "../../../scripts/vscode/embedded.mjs";
import { launchBrowser, openPage } from "./browser.mjs";
import { writeUserSettings } from "./settings.mjs";
import { startTestServer } from "./testServer.mjs";
import { cacheWorkspaceFile } from "./workspaceFile.mjs";

/** Log messages about optional components that the embedded VS Code lacks. */
const IGNORED_LOG_PATTERN =
  /spdlog|native-watchdog|vsda|Service Worker|additional builtin extensions|authentication provider|^\[(RemoteAgentHost|AccountPolicyGate|Chat|Copilot)/;

/** Runs `suite` in the embedded VS Code, and returns a description of that VS Code. */
export async function runInEmbedded({ suite, workspaceFile, rejectOnTimeout }) {
  // Without the smoke test driver, VS Code ignores `extensionTestsPath`.
  const args = ["--disable-workspace-trust", "--enable-smoke-test-driver"];
  const server = await startTestServer({ args });
  try {
    writeUserSettings(server.settingsFile);
    await using browser = await launchBrowser();
    const page = await openPage(browser, { viewport: { width: 640, height: 400 } });
    await cacheWorkspaceFile(server, page, workspaceFile);

    // The workbench calls these two functions when it runs extension tests.
    const { promise: exited, resolve: onExit } = Promise.withResolvers();
    await page.exposeFunction("codeAutomationExit", onExit);
    await page.exposeFunction("codeAutomationLog", (level, values) => {
      const text = values.map((value) => value?.stack ?? value).join(" ");
      if ((level === "error" || suite.hasStarted()) && !IGNORED_LOG_PATTERN.test(text))
        console.log(text);
    });
    page.on("crash", onExit).on("close", onExit);

    const payload = JSON.stringify([
      ["extensionDevelopmentPath", server.getRemoteUri(root)],
      ["extensionTestsPath", server.getRemoteUri(suite.bundleFile)],
      ["skipWelcome", "true"],
    ]);
    await page.goto(server.getUrl({ workspace: server.getRemoteUri(workspaceFile), payload }));
    await Promise.race([exited, rejectOnTimeout()]);
  } finally {
    server.stop();
  }
  return `embedded VS Code ${getEmbeddedVSCode().version}`;
}
