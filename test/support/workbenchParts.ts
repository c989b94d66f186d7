import { expect, type Locator } from "./vscode/fixtures";

/** Returns locators and assertions for the window. `getWorkbench` is called on each use. */
export function getWorkbenchParts(getWorkbench: () => Workbench) {
  const getPage = () => getWorkbench().page;
  const getQuickPickRows = () => getPage().locator(".quick-input-list .monaco-list-row");
  return {
    getExplorerRow: (name: string) =>
      getPage().locator(".explorer-folders-view").getByRole("treeitem", { name, exact: true }),
    /** One directory of a compact row such as `java/main/app`. */
    getExplorerSegment: (name: string) =>
      getPage().locator(".explorer-folders-view .label-name").getByText(name, { exact: true }),
    expectStatusText: (text: string) =>
      getPage().locator(".part.statusbar").getByText(text).waitFor(),
    async showExplorer() {
      if (!(await getPage().locator(".explorer-folders-view").isVisible()))
        await getPage()
          .getByRole("tab", { name: /^Explorer/ })
          .click();
    },
    getEditor: () => getPage().locator(".editor-instance .view-lines").first(),
    getTab: (name: string) => getPage().locator(".tabs-container .tab", { hasText: name }),
    getQuickPickRow: (text: string | RegExp) =>
      getQuickPickRows().filter({ hasText: text }).first(),
    getQuickInput: () => getPage().locator(".quick-input-widget input[type=text]"),
    /** The Explorer's selection is read through the clipboard, so its first change is not the copy. */
    expectClipboard: (expected: string) =>
      expect.poll(() => getWorkbench().readClipboard(), { intervals: [50] }).toBe(expected),
    /** The labels of a context menu, or of one of its submenus. */
    async getMenuLabels(target: Locator, submenu?: string) {
      const labels = getPage().locator(".monaco-menu .action-menu-item .action-label:visible");
      try {
        await target.click({ button: "right" });
        await labels.first().waitFor();
        if (submenu) {
          await labels.getByText(submenu, { exact: true }).hover();
          await getPage().locator(".monaco-submenu .action-label").first().waitFor();
        }
        return await labels.allInnerTexts();
      } finally {
        if (submenu) await getPage().keyboard.press("Escape");
        await getPage().keyboard.press("Escape");
      }
    },
  };
}
