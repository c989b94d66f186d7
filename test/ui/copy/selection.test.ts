import { makeDirectory } from "../../support/directories";
import { openSidebar } from "../../support/sidebar";
import { expect, test, type Workbench } from "../../support/vscode/fixtures";
import { getWorkbenchParts } from "../../support/workbenchParts";

test.describe("resolving a command's selection", () => {
  test.describe.configure({ mode: "serial" });
  let workbench: Workbench;
  const { getExplorerRow, showExplorer, getEditor, getTab, expectClipboard, getQuickPickRow } =
    getWorkbenchParts(() => workbench);
  const app = "app/\n├── a.ts\n└── b.ts\n";
  const docs = "docs/\n└── use.md\n";
  const shop =
    "shop/\n├── app/\n│   ├── a.ts\n│   └── b.ts\n├── docs/\n│   └── use.md\n└── notes.txt\n";
  const copyFromPalette = () => workbench.runCommand("Treescribe: Copy as Tree");
  const press = (key: string) => workbench.page.keyboard.press(key);

  test.beforeAll(async ({ openWorkbench }) => {
    const files = { "app/a.ts": "", "app/b.ts": "", "docs/use.md": "", "notes.txt": "text\n" };
    workbench = await openWorkbench({ directory: makeDirectory(files, "shop") });
  });
  test.beforeEach(() => workbench.writeClipboard("before"));

  test("copies +- from the submenu, and names the directory", async () => {
    await workbench.chooseFromContextMenu(getExplorerRow("app"), "Treescribe", "Copy as Tree (+-)");
    await expectClipboard("app/\n+-a.ts\n+-b.ts\n");
    await workbench.page.getByText("Copied 2 entries of app").waitFor();
  });

  test("uses the Explorer's selection for Shift+Alt+T", async () => {
    await getExplorerRow("app").click();
    await press("Shift+Alt+T");
    await expectClipboard(app);
    // A menu shows a command's last key, and Ctrl+C means something else in the Explorer.
    await getExplorerRow("app").click({ button: "right" });
    await workbench.page.locator(".monaco-menu").getByText(/\+T$/).waitFor();
    await press("Escape");
  });

  test("uses a multiple selection in the Explorer for the Command Palette", async () => {
    await getExplorerRow("a.ts").click();
    await getExplorerRow("b.ts").click({ modifiers: ["ControlOrMeta"] });
    await copyFromPalette();
    await expectClipboard(app);
  });

  test("restores the clipboard when nothing is copied", async () => {
    await getExplorerRow("docs").click();
    await workbench.runCommand("Treescribe: Open as Tree");
    await expect.poll(() => workbench.getEditorText()).toMatch(/^docs\/\s+└── use/);
    expect(await workbench.readClipboard()).toBe("before");
    await workbench.runCommand("View: Revert and Close Editor");
  });

  test("asks for the directory if the clipboard contains an image", async () => {
    const { page } = workbench;
    await page.evaluate(async () => {
      const canvas = new OffscreenCanvas(2, 2);
      canvas.getContext("2d");
      await navigator.clipboard.write([new ClipboardItem({ "image/png": canvas.convertToBlob() })]);
    });
    await getExplorerRow("docs").click();
    await workbench.runCommand("Treescribe: Preview Tree");
    await getQuickPickRow("docs/").waitFor();
    await press("Escape");
    await workbench.runCommand("Treescribe: Open as Tree");
    await getQuickPickRow("app/").click();
    await expect.poll(() => workbench.getEditorText()).toMatch(/^app\/\s+├── a/);
    const types = await page.evaluate(async () => (await navigator.clipboard.read())[0].types);
    expect(types).toStrictEqual(["image/png"]);
    await workbench.runCommand("View: Revert and Close Editor");
    await getExplorerRow("docs").click();
    await copyFromPalette();
    await expectClipboard(docs);
  });

  test("uses the workspace folder while an editor has the focus", async () => {
    await workbench.openFile("notes.txt");
    await getEditor().click();
    await copyFromPalette();
    await expectClipboard(shop);
  });

  test("does not take the hidden Explorer's selection in the sidebar", async () => {
    await getExplorerRow("docs").click();
    const { view, getRow } = await openSidebar(workbench);
    await getRow("docs").waitFor();
    // Below the rows, so that the tree has the focus and no row has.
    await view.click({ position: { x: 100, y: 500 } });
    for (let attempt = 0; attempt < 2; attempt++) {
      await workbench.writeClipboard("before");
      await copyFromPalette();
      await expectClipboard(shop);
    }
  });

  test("uses the sidebar's selection for the palette, Shift+Alt+T and Ctrl+C", async () => {
    await (await openSidebar(workbench)).getRow("docs").click();
    for (const copy of [
      copyFromPalette,
      () => press("Shift+Alt+T"),
      () => press("ControlOrMeta+c"),
    ]) {
      await workbench.writeClipboard("before");
      await copy();
      await expectClipboard(docs);
    }
  });

  test("uses the row focused by the arrow keys, and keeps the selection", async () => {
    await press("ArrowUp");
    for (const copy of [copyFromPalette, () => press("ControlOrMeta+c")]) {
      await workbench.writeClipboard("before");
      await copy();
      await expectClipboard(app);
    }
    const { view } = await openSidebar(workbench);
    expect(await view.locator("[aria-selected=true]").allInnerTexts()).toStrictEqual(["docs"]);
  });

  test("ignores the sidebar's selection while an editor has the focus", async () => {
    await getEditor().click({ position: { x: 15, y: 8 } });
    await copyFromPalette();
    await expectClipboard(shop);
  });

  test("uses the checked entries only while the sidebar is visible", async () => {
    const sidebar = await openSidebar(workbench);
    await sidebar.clickAction("Show Checkboxes");
    await sidebar.getRow("notes.txt").getByRole("checkbox").click();
    await getEditor().click();
    await copyFromPalette();
    await expectClipboard("shop/\n└── notes.txt\n");
    await showExplorer();
    await getEditor().click();
    await copyFromPalette();
    await expectClipboard(shop);
  });

  test("copies the open editors from a tab's menu", async () => {
    await workbench.runCommand("View: Close All Editors");
    await workbench.openFile("b.ts");
    await workbench.openFile("notes.txt");
    await workbench.chooseFromContextMenu(getTab("notes.txt"), "Copy Open Editors as Tree");
    await expectClipboard("shop/\n├── app/\n│   └── b.ts\n└── notes.txt\n");
  });
});
