import fs from "node:fs";
import path from "node:path";
import { makeDirectory } from "../../support/directories";
import { expect, test, type Workbench } from "../../support/vscode/fixtures";
import { getWorkbenchParts } from "../../support/workbenchParts";

/** Each part has a row of its own, since new files break a row up. */
const ROWS = ["java/main/app", "kotlin/test/unit", "go/cmd/tool"];
const TREES = {
  java: "java/\n└── main/\n    └── app/\n        └── file\n",
  "kotlin/test": "test/\n└── unit/\n    └── file\n",
  "go/cmd/tool": "tool/\n└── file\n",
};

test.describe("each command on each part of a compact row (slow)", () => {
  let workbench: Workbench;
  let directory: string;
  const { getExplorerSegment, getQuickPickRow, expectClipboard } = getWorkbenchParts(
    () => workbench,
  );
  const read = (name: string) => fs.readFileSync(path.join(directory, name), "utf8");
  const toCodeBlock = (tree: string) => `\`\`\`text\n${tree}\`\`\`\n`;

  // The Explorer resets the active segment of a row whenever it re-renders, as it does after a test
  // has created files. So each test has its own window.
  test.beforeEach(async ({ openWorkbench }) => {
    directory = makeDirectory([
      ...ROWS.map((row) => `${row}/file`),
      "java.md",
      "test.md",
      "tool.md",
    ]);
    const settings = {
      "files.autoSave": "afterDelay",
      "files.autoSaveDelay": 50,
      "explorer.autoReveal": false,
    };
    workbench = await openWorkbench({ directory, settings, watched: true });
  });

  for (const [part, tree] of Object.entries(TREES)) {
    test(`uses ${part}`, async () => {
      test.setTimeout(300_000);
      const { page } = workbench;
      const name = path.basename(part);
      const names = ROWS.find((candidate) => candidate.startsWith(part))!.split("/");
      const row = page
        .locator(".explorer-folders-view .monaco-list-row")
        .filter({ has: page.getByText(names[0], { exact: true }) });
      /** The Explorer compacts directories only after listing them, and resets a collapsed row. */
      const openRow = async () => {
        if ((await row.getAttribute("aria-expanded")) === "false")
          await row.locator(".monaco-tl-twistie").click();
        await row.and(page.locator("[aria-expanded=true]")).getByText(names[2]).waitFor();
        const index = Number(await row.getAttribute("data-index"));
        await page
          .locator(`.explorer-folders-view [data-index="${index + 1}"][aria-label=file]`)
          .waitFor();
      };
      const choose = async (...items: string[]) => {
        if (items.at(-1)!.startsWith("Copy")) await workbench.writeClipboard("before");
        await openRow();
        await workbench.chooseFromContextMenu(getExplorerSegment(name), ...items);
      };
      await choose("Copy as Tree");
      await expectClipboard(tree);
      await workbench.writeClipboard("before");
      await expect(row.locator(".active")).toHaveText(new RegExp(`^${name}`));
      await page.keyboard.press("Shift+Alt+T");
      await expectClipboard(tree);
      await choose("Treescribe", "Copy as Tree (+-)");
      expect(await workbench.waitForClipboard("before")).toMatch(new RegExp(`^${name}/\n\\+-`));
      await choose("Treescribe", "Copy as Tree (Markdown)");
      await expectClipboard(toCodeBlock(tree));
      await choose("Treescribe", "Copy as Tree…");
      await page.getByRole("option", { name: /Copy$/ }).click();
      await expectClipboard(tree);

      await choose("Treescribe", "Preview Tree");
      const preview = page.frameLocator("iframe.webview").frameLocator("#active-frame");
      await expect
        .poll(() => preview.getByRole("treeitem").first().innerText())
        .toMatch(new RegExp(`^${name}/`));
      // Closed while it has the focus, a webview leaves the page without any.
      await page.locator(".part.sidebar .composite.title .title-label").click();
      await workbench.runCommand("View: Close All Editors");
      await choose("Treescribe", "Open as Tree");
      await expect.poll(() => workbench.getEditorText()).toMatch(new RegExp(`^${name}/`));
      await workbench.runCommand("View: Revert and Close Editor");

      await workbench.openFile(`${name}.md`);
      await choose("Treescribe", "Insert Tree");
      await expect(() => expect(read(`${name}.md`)).toBe(toCodeBlock(tree))).toPass();
      await choose("Treescribe", "Insert Tree (Live Block)");
      await expect(() =>
        expect(
          read(`${name}.md`).includes(`<!-- treescribe ${part} -->\n${toCodeBlock(tree)}`),
        ).toBe(true),
      ).toPass();
      await workbench.runCommand("View: Close All Editors");

      await choose("Treescribe", "Hide from Trees");
      await expect(() => expect(read(".treeignore")).toBe(`/.treeignore\n/${part}/\n`)).toPass();
      await page.getByRole("button", { name: "Undo", exact: true }).click();
      await expect(() =>
        expect(!fs.existsSync(path.join(directory, ".treeignore"))).toBe(true),
      ).toPass();

      await workbench.writeClipboard("├── one.txt\n└── two.txt\n");
      await choose("Treescribe", "Create Files from Tree");
      await getQuickPickRow(/Create 2 files/).click();
      await expect(() =>
        ["one.txt", "two.txt"].forEach((file) => read(`${part}/${file}`)),
      ).toPass();
      await workbench.runCommand("View: Close All Editors");
    });
  }
});
