import fs from "node:fs";
import path from "node:path";
import { makeDirectory } from "../../support/directories";
import { toCodeBlock, toMarkedBlock } from "../../support/documentText";
import { expect, test, type Workbench } from "../../support/vscode/fixtures";

test.describe("a typed tree, from the first quick fix to a rename", () => {
  test.describe.configure({ mode: "serial" });
  const typed = toCodeBlock(
    "src/\n├── orders.ts  # what was sold\n├── cart.ts    # the basket\n└── tax.ts",
  );
  const guide = toMarkedBlock("../src --keep", "src/\n└── cart.ts  # start here");
  const layout = toCodeBlock("warehouse/\n├── forklift.py\n├── pallets.py\n└── shelving.py");
  let workbench: Workbench;
  let directory: string;
  const getNotification = (text: string) =>
    workbench.page.locator(".notification-toast", { hasText: text });
  /** Less Markdown's own snippets. */
  const getSuggestions = () =>
    workbench.page.locator(".suggest-widget.visible .monaco-list-row", { hasNotText: "Insert" });
  const goToLineEnd = async (line: number) => {
    await workbench.page.locator(".editor-instance .view-lines").last().click();
    await workbench.page.keyboard.press("ControlOrMeta+Home");
    for (let index = 1; index < line; index++) await workbench.page.keyboard.press("ArrowDown");
    await workbench.page.keyboard.press("End");
  };
  const expectEditorText = (pattern: RegExp) =>
    expect.poll(() => workbench.getEditorText()).toMatch(pattern);
  const readSavedText = (name: string) => fs.readFileSync(path.join(directory, name), "utf8");

  test.beforeAll(async ({ openWorkbench }) => {
    directory = makeDirectory({
      "README.md": `# Shop\n\n${typed}\nThe\n`,
      "docs/guide.md": guide,
      "docs/mixed.md": `Mixed\r\n\n${guide}`,
      "ARCHITECTURE.md": layout,
      "STOCK.md": layout,
      "warehouse/pallets.py": "",
      "warehouse/forklift.py": "",
      "warehouse/shelving.py": "",
      "src/cart.ts": "",
      "src/orders.ts": "",
      "src/coupons.ts": "",
      "src/checkout/pay.ts": "",
    });
    workbench = await openWorkbench({ directory });
    await workbench.openFile("README.md");
    await workbench.page.locator(".squiggly-warning").first().waitFor();
  });

  test("has the fix for a missing row on top of the menu, and the marker below it", async () => {
    const { page } = workbench;
    await page.locator(".editor-instance .view-line", { hasText: "tax.ts" }).click();
    // A cursor move schedules an automatic request for code actions, which would cancel this one.
    await page.locator(".editor-instance [class*=lightbulb]:visible").first().waitFor();
    await page.keyboard.press("ControlOrMeta+.");
    const rows = page.locator(".action-widget .monaco-list-row.action");
    await expect(rows.first()).toHaveText(/^Remove tax\.ts/);
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Enter");
    await expectEditorText(/<!-- treescribe (src|\.) --keep -->/);
  });

  test("offers names at the first letter of a row, and none in prose", async () => {
    const { keyboard } = workbench.page;
    await goToLineEnd(11);
    // First faster than an extension can answer. The slash comes last, since Markdown's own
    // extension is asked there, and a word that overtakes its answer opens the editor's list too.
    for (const [text, delay] of [
      [" (c", 0],
      [" c - c src/", 50],
    ] as const) {
      await keyboard.type(text, { delay });
      // Saving passes through the extension host after the completion requests.
      await expect.poll(() => readSavedText("README.md")).toContain(text);
      expect(await getSuggestions().allInnerTexts()).toStrictEqual([]);
    }
    await goToLineEnd(8);
    for (let count = 0; count < "tax.ts".length; count++) await keyboard.press("Backspace");
    await keyboard.type("c");
    await expect
      .poll(() => getSuggestions().allInnerTexts())
      .toStrictEqual(["checkout/", "coupons.ts"]);
    await keyboard.type("heckout/");
    await expect.poll(() => getSuggestions().allInnerTexts()).toStrictEqual(["pay.ts"]);
    for (let count = 0; count < "checkout/".length; count++) await keyboard.press("Backspace");
    await keyboard.type("c");
    await getSuggestions().filter({ hasText: "coupons.ts" }).waitFor();
    await keyboard.type("oup");
    await expect(getSuggestions()).toHaveCount(1);
    await keyboard.press("Enter");
    await expectEditorText(/└── coupons\.ts/);
  });

  test("offers flags as a marker is typed", async () => {
    const { keyboard } = workbench.page;
    await goToLineEnd(3);
    for (let count = 0; count < " -->".length; count++) await keyboard.press("ArrowLeft");
    await keyboard.type(" ");
    await getSuggestions().filter({ hasText: "--add" }).waitFor();
    await keyboard.press("Escape");
    await keyboard.press("Backspace");
  });

  const renameCart = async () => {
    const { page } = workbench;
    await workbench.renameInExplorer("cart.ts", "basket.ts");
    const dialog = page.locator(".monaco-dialog-box", { hasText: "Treescribe" });
    await dialog.getByRole("button", { name: "OK" }).click();
    // In a browser the editor saves by itself.
    await expect(() => {
      expect(readSavedText("docs/guide.md")).toBe(guide.replace("cart.ts ", "basket.ts"));
      expect(readSavedText("README.md")).toMatch(/├── basket\.ts {2}# the basket/);
    }).toPass();
  };
  const undoInExplorer = async () => {
    await workbench.runCommand("File: Focus on Files Explorer");
    await expect(workbench.page.locator(".explorer-folders-view .monaco-list")).toBeFocused();
    await workbench.page.keyboard.press("ControlOrMeta+z");
    await expect.poll(() => fs.existsSync(path.join(directory, "src/cart.ts"))).toBe(true);
  };

  test("follows a rename in the Explorer, names the tree that could not, and one undo takes all back", async () => {
    await workbench.page.getByRole("treeitem", { name: "src", exact: true }).click();
    await renameCart();
    await getNotification("docs/mixed.md: Its trees did not follow the rename").waitFor();
    await undoInExplorer();
    await expect(() => {
      expect(readSavedText("docs/guide.md")).toBe(guide);
      expect(readSavedText("README.md")).toMatch(/├── cart\.ts {4}# the basket/);
    }).toPass();
  });

  test("follows back an undo that left the document as it was, even after a reload", async () => {
    await renameCart();
    await goToLineEnd(1);
    await workbench.page.keyboard.type("s");
    await undoInExplorer();
    await expect(() =>
      expect(readSavedText("README.md")).toMatch(/^# Shops[^]*basket\.ts/),
    ).toPass();
    await workbench.reload();
    await workbench.page.locator(".codelens-decoration a", { hasText: "Update Tree" }).click();
    await expectEditorText(/├── cart\.ts +# the basket/);
  });

  test("offers the marker that adds new entries after the command Keep Tree in Sync", async () => {
    await workbench.openFile("STOCK.md");
    await expectEditorText(/forklift/);
    await workbench.runCommand("Treescribe: Keep Tree in Sync");
    await getNotification("in full").getByRole("button", { name: "Add New Entries" }).click();
    await expect(() =>
      expect(readSavedText("STOCK.md")).toMatch(/^<!-- .* --keep --add .* -->\n```text/),
    ).toPass();
  });

  test("shows the edits of Keep All Trees in Sync before it makes them, and then the hook", async () => {
    const { page } = workbench;
    await workbench.runCommand("Treescribe: Keep All Trees in Sync");
    await page.locator(".bulk-edit-panel").getByText("ARCHITECTURE.md").waitFor();
    await page.locator(".bulk-edit-panel").getByText("<!-- treescribe warehouse").waitFor();
    expect(await page.locator(".bulk-edit-panel input:not(:checked)").count()).toBe(0);
    expect(readSavedText("ARCHITECTURE.md")).toBe(layout);
    await page.locator(".bulk-edit-panel").getByRole("button", { name: "Apply" }).click();
    await expect(() =>
      expect(readSavedText("ARCHITECTURE.md")).toMatch(/^<!-- treescribe warehouse --keep --add /),
    ).toPass();
    await getNotification("Keeping 1 tree in sync")
      .getByRole("button", { name: "Check at Each" })
      .click();
    await expectEditorText(/entry: treescribe --check/);
  });
});
