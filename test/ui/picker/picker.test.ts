import { makeDirectory, writeFiles } from "../../support/directories";
import { expect, test, type Workbench } from "../../support/vscode/fixtures";
import { getWorkbenchParts } from "../../support/workbenchParts";

test.describe("the picker", () => {
  test.describe.configure({ mode: "serial" });
  let workbench: Workbench;
  const { getExplorerRow, getTab, getQuickPickRow, getQuickInput, expectClipboard } =
    getWorkbenchParts(() => workbench);
  const openPicker = async () => {
    await workbench.chooseFromContextMenu(getExplorerRow("src"), "Treescribe", "Copy as Tree…");
    await getQuickPickRow("Open in an Editor").waitFor();
  };
  const choose = async (label: string) => {
    await workbench.page.getByPlaceholder("type flags").fill(label);
    await getQuickPickRow(label).click();
  };
  const typeValue = async (label: string, value: string) => {
    await choose(label);
    await workbench.page.locator(".quick-input-title", { hasText: label }).waitFor();
    await getQuickInput().fill(value);
  };
  const expectSample = (expected: RegExp) =>
    expect.poll(() => workbench.getEditorText()).toMatch(expected);
  const plus = "src/\n+-lib/\n| +-b.ts\n+-a b.ts\n+-main.ts\n+-z.ts\n";

  test.beforeAll(async ({ openWorkbench }) => {
    const files = ["src/lib/b.ts", "src/a b.ts", "src/main.ts", "src/z.ts", "notes.txt"];
    const directory = makeDirectory(files);
    writeFiles(directory, {
      "src/main.ts": "/** Opens the shop for business. */\n\nimport a from 'a';\n",
    });
    const settings = {
      "treescribe.presets": { "No libraries": { exclude: ["lib"], fence: true } },
    };
    workbench = await openWorkbench({ directory, settings });
  });
  test.beforeEach(() => workbench.writeClipboard(""));

  test("leaves its sample in full view, and the editors as they were", async () => {
    const { page } = workbench;
    await workbench.openFile("notes.txt");
    await openPicker();
    await expectSample(/main\.ts/);
    const picker = (await page.locator(".quick-input-widget").boundingBox())!;
    const text = (await page.locator(".editor-instance .view-lines").last().boundingBox())!;
    expect(picker.y + picker.height <= text.y, JSON.stringify({ picker, text })).toBe(true);
    await page.keyboard.press("Escape");
    await getTab("Sample").waitFor({ state: "detached" });
    expect(await page.locator(".editor-group-container").count()).toBe(1);
    await getTab("notes.txt").waitFor();
  });

  test("starts from the last choice, which changes Copy as Tree once it is the default", async () => {
    const copyAsTree = async (expected: string) => {
      await workbench.writeClipboard("");
      await workbench.chooseFromContextMenu(getExplorerRow("src"), "Copy as Tree");
      await expectClipboard(expected);
    };
    await openPicker();
    await choose("Style");
    await getQuickPickRow("plus").click();
    await getQuickPickRow(/^\s*Copy$/).waitFor();
    await getQuickInput().press("Enter");
    await expectClipboard(plus);
    await copyAsTree("src/\n├── lib/\n│   └── b.ts\n├── a b.ts\n├── main.ts\n└── z.ts\n");
    await openPicker();
    await getQuickPickRow(/Make This the Default.*plus/).click();
    await expectClipboard(plus);
    await workbench.page.getByText("is now the default").waitFor();
    await copyAsTree(plus);
  });

  test("accepts patterns and toggles, warns of a typo, and preserves them under a preset", async () => {
    await openPicker();
    await typeValue("Exclude", "'a b.ts', mian.ts z.ts");
    const note = /mian\.ts matches nothing in this tree\. Did you mean main\.ts\?/;
    await workbench.page.locator(".quick-input-message").getByText(note).waitFor();
    await getQuickInput().press("Enter");
    await expectSample(note);
    for (const [label, expected] of [
      ["Describe", /# Opens the shop/],
      ["File counts", /\(2 files\)/],
      ["No libraries", /^(?![^]*lib\/)[^]*main\.ts/],
    ] as const) {
      await choose(label);
      await expectSample(expected);
    }
    await getQuickPickRow(/^\s*Copy$/).click();
    await expectClipboard(
      "```text\nsrc/ (1 file)\n+-main.ts      # Opens the shop for business\n```\n",
    );
  });

  test("resets to the default, collapses directories and limits entries per directory", async () => {
    await openPicker();
    await getQuickPickRow("Reset to the Default").click();
    // What is typed before the list is shown anew would be lost with the old one.
    await getQuickPickRow("Reset to the Default").waitFor({ state: "detached" });
    await getQuickPickRow("Open in an Editor").waitFor();
    await typeValue("Collapse", "lib");
    await getQuickInput().press("Enter");
    await typeValue("Per directory", "2");
    await getQuickInput().press("Enter");
    await choose("Copy");
    await expectClipboard("src/\n+-lib/\n| +-...\n+-a b.ts\n+-... 2 more files\n");
  });
});
