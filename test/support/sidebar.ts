import { expect, type Locator, type Workbench } from "./vscode/fixtures";

/** Opens the Treescribe view, and returns its page object. */
export async function openSidebar(workbench: Workbench) {
  const { page, sidebarView: view } = workbench;
  if (!(await view.isVisible())) await page.getByRole("tab", { name: "Treescribe" }).click();
  await view.waitFor();
  const getRow = (name: string) =>
    view
      .getByRole("treeitem")
      .filter({ has: page.locator(".label-name").getByText(name, { exact: true }) });
  /** Returns the labels of the visible rows in order, separated by spaces. */
  const getRowNames = () =>
    view.getByRole("treeitem").evaluateAll((rows) =>
      rows
        .sort((a, b) => Number(a.dataset.index) - Number(b.dataset.index))
        .map((row) => row.querySelector(".label-name")!.textContent)
        .join(" "),
    );
  const clickCheckbox = async (row: Locator) => {
    await workbench.waitForIdleSidebar();
    await row.getByRole("checkbox").click();
  };
  return {
    view,
    getRow,
    getRowNames,
    expectRows: (expected: string, timeout?: number) =>
      expect.poll(getRowNames, { timeout, intervals: [100] }).toBe(expected),
    clickCheckbox,
    toggleCheckbox: (name: string) => clickCheckbox(getRow(name)),
    async setFilter(text: string) {
      await workbench.runCommand("Treescribe: Filter the Sidebar…");
      await page.getByText("Part of a name").waitFor();
      await page.locator(".quick-input-widget input[type=text]").fill(text);
      await page.keyboard.press("Enter");
    },
    clickAction: (name: string) =>
      page.locator(".part.sidebar .composite.title").getByRole("button", { name }).click(),
  };
}
