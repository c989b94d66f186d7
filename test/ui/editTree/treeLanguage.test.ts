import fs from "node:fs";
import path from "node:path";
import { makeDirectory } from "../../support/directories";
import { toText } from "../../support/documentText";
import { clickEditorLink } from "../../support/editorLinks";
import { expect, test, type Workbench } from "../../support/vscode/fixtures";

test.describe("trees as text, in the installed package", () => {
  test.describe.configure({ mode: "serial" });
  let workbench: Workbench;
  let directory: string;
  const tree = [
    "shop/",
    "├── src/          # the code",
    "│   ├── main.ts",
    "│   └── …",
    "├── now -> src",
    "└── notes.md      // to write",
  ];
  const getEditor = () => workbench.page.locator(".editor-instance .view-lines");
  const findText = (text: string) => getEditor().getByText(text).last();
  const open = async (name: string) => {
    await workbench.page.getByRole("treeitem", { name, exact: true }).first().click();
    await workbench.page.getByRole("tab", { name, selected: true }).waitFor();
  };
  const getColor = (text: string) =>
    findText(text).evaluate((span) => span.ownerDocument.defaultView!.getComputedStyle(span).color);

  test.beforeAll(async ({ openWorkbench }) => {
    const readme = toText("```tree", ...tree, "```", "", "plain/ # words");
    directory = makeDirectory(
      { "plan.tree": toText(...tree), "README.md": readme, "src/main.ts": "" },
      "shop",
    );
    workbench = await openWorkbench({ directory, settings: { "files.autoSave": "off" } });
  });

  test("colors directories and comments, in a file and in a fence, but not after it", async () => {
    for (const name of ["plan.tree", "README.md"]) {
      await open(name);
      await expect(async () =>
        expect(new Set(await Promise.all(["src/", "the code", "main.ts"].map(getColor))).size).toBe(
          3,
        ),
      ).toPass();
    }
    expect(await getColor("plain/")).not.toBe(await getColor("src/"));
    expect(await getColor("# words")).not.toBe(await getColor("the code"));
  });

  test("opens a file with a click on its entry", async () => {
    await open("plan.tree");
    await clickEditorLink(workbench, "main.ts");
    await workbench.page.getByRole("tab", { name: "main.ts", selected: true }).waitFor();
  });

  test("shows what it will make, and makes it only when told", async () => {
    await open("plan.tree");
    await workbench.runCommand("Treescribe: Create Files from Tree");
    const findRow = (text: string) =>
      workbench.page.locator(".quick-input-list .monaco-list-row", { hasText: text });
    await findRow("notes.md").waitFor();
    await findRow("existing, not changed").waitFor();
    expect(!fs.existsSync(path.join(directory, "notes.md"))).toBe(true);
    await findRow("Create 1 file").click();
    await expect(() => expect(fs.existsSync(path.join(directory, "notes.md"))).toBe(true)).toPass();
  });

  test("moves and indents an entry with the usual keys", async () => {
    await open("plan.tree");
    await findText("to write").click();
    await workbench.page.keyboard.press("Alt+ArrowUp");
    await workbench.page.keyboard.press("Tab");
    await expect(async () =>
      expect((await getEditor().innerText()).replaceAll("\u00a0", " ")).toMatch(
        /│ {3}└── notes\.md/,
      ),
    ).toPass();
    await findText("to write").click();
    await workbench.page.keyboard.press("End");
    await workbench.page.keyboard.press("Enter");
    await expect(async () =>
      expect((await getEditor().innerText()).replaceAll("\u00a0", " ")).toMatch(
        /│ {3}├── notes\.md/,
      ),
    ).toPass();
  });
});
