import { expect, type Workbench } from "./vscode/fixtures";

/** Returns the page object of the preview panel. */
export function getPreviewPanel(workbench: Workbench) {
  const frame = workbench.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  const tree = frame.getByRole("tree");
  const getButton = (name: string) => frame.getByRole("button", { name, exact: true });
  const getText = async () =>
    (await frame.locator("[role=treeitem]").allTextContents()).map((line) => `${line}\n`).join("");
  return {
    frame,
    tree,
    getButton,
    getText,
    getRow: (name: string) => tree.getByRole("treeitem", { name, exact: true }),
    /** For clicks: in a narrow panel, the middle of a row may be one of its buttons. */
    getName: (name: string) => tree.getByRole("treeitem", { name, exact: true }).locator(".name"),
    getField: (name: string) => frame.getByRole("textbox", { name, exact: true }),
    toggleCheckbox: (label: string) =>
      frame.locator("vscode-checkbox").getByText(label, { exact: true }).click(),
    expectText: (expected: string) => expect.poll(getText, { intervals: [100] }).toBe(expected),
    getRenderCount: async () => Number(await tree.getAttribute("data-render-id")),

    async open() {
      // With no text on the clipboard, the command would ask for the directory.
      await workbench.writeClipboard("text");
      await workbench.runCommand("Treescribe: Preview Tree");
      await tree.getByRole("treeitem").first().waitFor({ timeout: 60_000 });
    },

    async selectOption(label: string, value: string) {
      await frame.getByRole("combobox", { name: label, exact: true }).click();
      await frame.getByRole("option", { name: value, exact: true }).click();
    },

    async expandSection(section: string) {
      const header = getButton(section);
      if ((await header.getAttribute("aria-expanded")) === "false") await header.click();
    },

    /** Clicks the button `name`, and returns the text that it copies. */
    async copy(name = "Copy") {
      await workbench.writeClipboard("");
      await getButton(name).click();
      return workbench.waitForClipboard();
    },
  };
}
