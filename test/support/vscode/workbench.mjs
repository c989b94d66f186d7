import fs from "node:fs";
import { expect } from "@playwright/test";
import { closeWindow } from "./browser.mjs";
import { writeUserSettings } from "./settings.mjs";
import { waitForFileWatcher } from "./watcher.mjs";
import { cacheWorkspaceFile } from "./workspaceFile.mjs";

const STARTUP_TIMEOUT_MS = 90_000;
/** Longer than the delay from a file change to the reload, which may have no other signal. */
const SIDEBAR_IDLE_MS = 700;

/**
 * @typedef {object} WindowOptions
 * @property {string} [directory] The workspace folder. Without it or `workspaceFile`, the window is empty.
 * @property {string} [workspaceFile]
 * @property {Record<string, unknown>} [settings] User settings.
 * @property {string} [theme] A value of `workbench.colorTheme`.
 * @property {boolean} [trust] `false` opens the workspace in Restricted Mode.
 * @property {boolean} [watched] Waits for the file watcher of `directory`, which must not be empty.
 * @property {{ width: number, height: number }} [viewport]
 */

/** The page object of a VS Code window. `server` is a test server with the VSIX installed. */
export class Workbench {
  #server;
  #directory;

  /** @param {import("@playwright/test").Page} page */
  constructor(server, page) {
    this.#server = server;
    this.page = page;
    this.sidebarView = page.locator('[id="workbench.view.extension.treescribe"]');
  }

  /**
   * Replaces the current window with one that has no stored state, and waits until Treescribe is
   * active in it.
   * @param {WindowOptions} options
   */
  async open(options = {}) {
    const { directory, workspaceFile, theme = "Dark Modern", trust = true } = options;
    const [server, page] = [this.#server, this.page];
    this.#directory = directory;
    await closeWindow(page);
    await page.setViewportSize(options.viewport ?? { width: 1280, height: 800 });
    writeUserSettings(server.settingsFile, {
      "workbench.colorTheme": theme,
      // With the feature disabled every workspace is trusted. With it enabled, none is at first.
      "security.workspace.trust.enabled": !trust,
      ...options.settings,
    });

    let query = { ew: "true" };
    if (directory) query = { folder: server.getRemoteUri(directory) };
    if (workspaceFile) {
      query = { workspace: server.getRemoteUri(workspaceFile) };
      await cacheWorkspaceFile(server, page, workspaceFile);
    }
    await this.#load(() => page.goto(server.getUrl(query), { timeout: STARTUP_TIMEOUT_MS }));
    if (options.watched) await waitForFileWatcher(page, directory);
    // The clipboard belongs to the browser, so it still contains the previous window's text.
    await this.writeClipboard("");
    return this;
  }

  /** Reloads the window. Unlike `page.reload`, the command lets VS Code save its state first. */
  reload() {
    return this.#load(() =>
      Promise.all([
        this.page.waitForEvent("load", { timeout: STARTUP_TIMEOUT_MS }),
        this.runCommand("Developer: Reload Window"),
      ]),
    );
  }

  async #load(navigate) {
    const { activationFile } = this.#server;
    fs.rmSync(activationFile, { force: true });
    await navigate();
    const options = {
      message: "Treescribe is activated",
      intervals: [50],
      timeout: STARTUP_TIMEOUT_MS,
    };
    await expect.poll(() => fs.existsSync(activationFile), options).toBe(true);
  }

  /**
   * Runs the palette command labelled `title`, with or without its category, and does not wait for
   * it to finish. The palette evaluates `when` clauses only as it opens.
   */
  async runCommand(title) {
    const palette = this.page.locator(".quick-input-widget");
    const input = palette.locator("input[type=text]");
    const label = new RegExp(`^([^:]+: )?${RegExp.escape(title)}$`);
    await this.page.keyboard.press("F1");
    await expect(input).toHaveValue(">");
    await input.fill(`>${title}`);
    await palette.locator(".label-name").filter({ hasText: label }).first().click();
  }

  /**
   * Right-clicks `target` and follows the labels in `menuPath` through the submenus. A menu closes
   * when the focus moves, so first wait for any editor that is still opening.
   */
  async chooseFromContextMenu(target, ...menuPath) {
    const getItem = (label) =>
      this.page
        .locator(".monaco-menu .action-menu-item:visible")
        .filter({ has: this.page.getByText(label, { exact: true }) })
        .last();
    if (await this.sidebarView.isVisible()) await this.waitForIdleSidebar();
    await target.click({ button: "right" });
    for (const label of menuPath) await getItem(label).hover();
    // A menu item ignores the mouse until its own 100 ms timer fires. Timers of one page fire in
    // order, so this one fires later under any load.
    await this.page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 100)));
    await getItem(menuPath.at(-1)).click();
    await getItem(menuPath.at(-1)).waitFor({ state: "hidden" });
  }

  /** While VS Code reloads the sidebar, it drops checkbox clicks and passes no row to a command. */
  waitForIdleSidebar() {
    return this.sidebarView.evaluate(async (view, idleMs) => {
      let lastChangeTime = performance.now();
      const observer = new MutationObserver(() => (lastChangeTime = performance.now()));
      observer.observe(view, { childList: true, subtree: true });
      const isLoading = () => view.querySelector(".monaco-progress-container.active") !== null;
      while (performance.now() - lastChangeTime < idleMs || isLoading())
        await new Promise((resolve) => setTimeout(resolve, 50));
      observer.disconnect();
    }, SIDEBAR_IDLE_MS);
  }

  /** Opens the file `name` from the Explorer, and waits until its editor has the focus. */
  async openFile(name) {
    const explorer = this.page.locator(".explorer-folders-view");
    await explorer.getByRole("treeitem", { name, exact: true }).first().dblclick();
    await this.page
      .locator(`.editor-instance .monaco-editor.focused[data-uri$="/${name}"]`)
      .waitFor();
  }

  /** Renames the Explorer row `oldName`, and does not wait for the result. */
  async renameInExplorer(oldName, newName) {
    // The Explorer refreshes 500 ms after a file event, which discards an input box that is opening.
    await waitForFileWatcher(this.page, this.#directory);
    const explorer = this.page.locator(".explorer-folders-view");
    await this.chooseFromContextMenu(
      explorer.getByRole("treeitem", { name: oldName, exact: true }),
      "Rename...",
    );
    await explorer.locator("input").fill(newName);
    await this.page.keyboard.press("Enter");
  }

  /** Selects a color theme by its label, such as "Light Modern". */
  async setTheme(label) {
    // Each theme adds its own class to the workbench element when it has been loaded.
    const classNames = await this.page.locator(".monaco-workbench").getAttribute("class");
    const [previousClass] = /\S+-json\b/.exec(classNames);
    await this.runCommand("Preferences: Color Theme");
    const picker = this.page.locator(".quick-input-widget");
    await picker.getByPlaceholder(/Select Color Theme/).fill(label);
    await picker.getByText(label, { exact: true }).first().click();
    await picker.waitFor({ state: "hidden" });
    await this.page.locator(`.monaco-workbench:not(.${previousClass})`).waitFor();
  }

  readClipboard() {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  writeClipboard(text) {
    return this.page.evaluate((value) => navigator.clipboard.writeText(value), text);
  }

  /** Returns the clipboard's text as soon as it differs from `previousText`. */
  async waitForClipboard(previousText = "") {
    let text;
    await expect
      .poll(async () => (text = await this.readClipboard()), { intervals: [50] })
      .not.toBe(previousText);
    return text;
  }

  /** Returns the visible lines of the last editor group. */
  async getEditorText() {
    const lines = this.page.locator(".editor-instance .view-lines").last();
    return (await lines.innerText()).replaceAll("\u00a0", " ");
  }
}
