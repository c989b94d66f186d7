import path from "node:path";
import { makeDirectory, writeFiles } from "../../support/directories";
import { expect, test } from "../../support/vscode/fixtures";

test.describe("files.exclude", () => {
  test("hides from a tree exactly what it hides from the Explorer", async ({ openWorkbench }) => {
    /** Each pattern has a name of its own, at the top and one level down. */
    const patterns = [
      ...["/a", "b/", "c", "**/d", "./e", "f/**", "**/g/", "sub/h", "/sub/i", "*/j", "{k,l}"],
      ...["M", "n/*", "**/[op]", "sub\\q", " r ", "**/s/**", "t*", "*.ts"],
    ];
    const names = [..."abcdefghijklmnopqrst"];
    const files = [...names.map((name) => `${name}/in`), "u.ts", "v.js", "v.jsx", "w.js"];
    const directory = makeDirectory([...files, ...files.map((file) => `sub/${file}`)]);
    const exclude = {
      ...Object.fromEntries([...patterns, ".vscode"].map((pattern) => [pattern, true])),
      "**/*.js": { when: "$(basename).jsx" },
    };
    writeFiles(directory, {
      ".vscode/settings.json": JSON.stringify({ "files.exclude": exclude }),
    });
    const workbench = await openWorkbench({
      directory,
      settings: { "explorer.compactFolders": false, "treescribe.style": "paths" },
      viewport: { width: 800, height: 2400 },
    });
    const { page } = workbench;
    await workbench.runCommand("Treescribe: Copy as Tree");
    await page.getByText(/Copied \d+ entries/).waitFor();
    const copied = (await workbench.readClipboard()).trim().split("\n");

    const expected = copied.map((line) => line.replace(/^root\//, "")).filter(Boolean);
    const view = page.locator(".explorer-folders-view");
    // A row has its final index once the directories above it have been expanded and read.
    for (const [index, line] of expected.entries()) {
      const name = path.basename(line);
      if (line.endsWith("/"))
        await view.locator(`[data-index="${index}"][aria-label="${name}"]`).click();
    }
    const getExplorerPaths = async () => {
      const rows = await view
        .getByRole("treeitem")
        .evaluateAll((all) =>
          all
            .sort((a, b) => Number(a.dataset.index) - Number(b.dataset.index))
            .map((row) => [Number(row.ariaLevel), row.ariaLabel!] as const),
        );
      const segments: string[] = [];
      return rows.map(([level, name]) => {
        segments.splice(level - 1, Infinity, name);
        return segments.join("/");
      });
    };
    await expect
      .poll(getExplorerPaths)
      .toStrictEqual(expected.map((line) => line.replace(/\/$/, "")));
  });
});
