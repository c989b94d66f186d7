import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { packageVsix } from "../../scripts/setup/vsix.mjs";
import { launchBrowser, openPage } from "../support/vscode/browser.mjs";
import { acquireVSCodeLock } from "../support/vscode/lock.mjs";
import { startTestServer } from "../support/vscode/testServer.mjs";
import { Workbench } from "../support/vscode/workbench.mjs";

const WINDOW_COUNT = 3;
const POLL_INTERVAL_MS = 15;
const TIMEOUT_MS = 60_000;
/** The time for VS Code's own background work to end, after it starts and between actions. */
const IDLE_DELAYS_MS = { startup: 4000, action: 700 };
const STALE_DOCUMENT =
  "<!-- treescribe . --keep -->\n```text\n.\n├── README.md\n└── no-such-file.txt\n```\n";

const isVisible = (locator) => () => locator.first().isVisible();

/**
 * Each action ends with the key or click that starts the work, and returns the condition that holds
 * once the result is on screen. They run in this order in one window.
 */
const actions = {
  async "Copy as Tree"(workbench, rootName) {
    await workbench.openFile("00-empty.md");
    await workbench.runCommand("Treescribe: Copy as Tree");
    return async () => (await workbench.readClipboard()).startsWith(`${rootName}/\n`);
  },
  async "Project overview"(workbench) {
    const { page } = workbench;
    await workbench.runCommand("Treescribe: Insert Tree");
    await page.locator(".quick-input-list").getByText("Project overview").click();
    return isVisible(page.locator(".view-lines").getByText("structure"));
  },
  async "The first diagnostics of a document"(workbench) {
    await workbench.runCommand("View: Revert and Close Editor");
    await workbench.openFile("00-stale.md");
    return isVisible(workbench.page.locator(".squiggly-warning"));
  },
  async "The preview's first rows"(workbench) {
    await workbench.runCommand("Treescribe: Preview Tree");
    const frame = workbench.page.frameLocator("iframe.webview").frameLocator("#active-frame");
    return isVisible(frame.getByRole("treeitem"));
  },
  async "The sidebar's first rows"({ page, sidebarView }) {
    await page.getByRole("tab", { name: "Treescribe" }).click();
    return isVisible(sidebarView.locator("[role=treeitem]"));
  },
  async "The sidebar's filter"(workbench) {
    const { page } = workbench;
    await workbench.runCommand("Treescribe: Filter the Sidebar…");
    await page.getByText("Part of a name").waitFor();
    await page.locator(".quick-input-widget input[type=text]").fill("00-stale");
    await page.keyboard.press("Enter");
    return async () => (await workbench.sidebarView.locator("[role=treeitem]").count()) === 1;
  },
};

/** Returns the milliseconds from the last input event of `runAction` until its result is visible. */
async function measureAction(page, name, runAction) {
  await sleep(IDLE_DELAYS_MS.action);
  const isDone = await runAction();
  const deadline = Date.now() + TIMEOUT_MS;
  while (!(await isDone())) {
    if (Date.now() > deadline) throw new Error(`"${name}" timed out after ${TIMEOUT_MS} ms.`);
    await sleep(POLL_INTERVAL_MS);
  }
  const endTime = Date.now();
  return endTime - (await page.evaluate(() => globalThis.lastInputTime));
}

/** Returns the times of each action by its name, one for each new window on `directory`. */
export async function measureWorkbench(directory) {
  const documents = { "00-empty.md": "", "00-stale.md": STALE_DOCUMENT };
  for (const [name, text] of Object.entries(documents))
    fs.writeFileSync(path.join(directory, name), text);
  const vsix = await packageVsix();
  const releaseLock = await acquireVSCodeLock();
  const server = await startTestServer({ vsix });
  await using browser = await launchBrowser();
  const page = await openPage(browser);
  await page.addInitScript(() => {
    for (const type of ["keydown", "mousedown"])
      addEventListener(type, () => (globalThis.lastInputTime = Date.now()), true);
  });
  const workbench = new Workbench(server, page);
  const settings = { "files.autoSave": "off", "explorer.sortOrder": "filesFirst" };
  const times = new Map(Object.keys(actions).map((name) => [name, []]));
  try {
    for (let index = 0; index < WINDOW_COUNT; index++) {
      await workbench.open({ directory, settings, viewport: { width: 1280, height: 1200 } });
      await sleep(IDLE_DELAYS_MS.startup);
      for (const [name, action] of Object.entries(actions)) {
        const runAction = () => action(workbench, path.basename(directory));
        times.get(name).push(await measureAction(page, name, runAction));
      }
    }
  } finally {
    server.stop();
    await releaseLock();
  }
  return times;
}
