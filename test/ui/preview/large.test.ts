import fs from "node:fs";
import path from "node:path";
import { makeDirectory, writeFiles } from "../../support/directories";
import { getPreviewPanel } from "../../support/preview";
import { expect, test, type Workbench } from "../../support/vscode/fixtures";

/** Hard links, which are far quicker to make than files. */
function fill(directory: string, directories: number) {
  for (let outer = 0; outer < directories; outer++) {
    const inner = path.join(directory, `d${outer}`);
    writeFiles(inner, ["f0"]);
    for (let index = 1; index < 1000; index++)
      fs.linkSync(path.join(inner, "f0"), path.join(inner, `f${index}`));
  }
}

test.describe("the preview of a large tree (slow)", () => {
  let workbench: Workbench;
  let panel: ReturnType<typeof getPreviewPanel>;
  const settings = { "treescribe.confirmAbove": 0 };
  const openPanel = async () => {
    panel = getPreviewPanel(workbench);
    await panel.open();
  };
  const expectLineCount = (count: string) =>
    panel.frame.getByText(`${count} lines`, { exact: true }).waitFor({ timeout: 60_000 });

  test("keeps only the rows in view in the page, and copies all 100,000", async ({
    openWorkbench,
  }) => {
    const directory = makeDirectory();
    fill(directory, 100);
    workbench = await openWorkbench({ directory, settings });
    await openPanel();
    await expectLineCount("100,101");
    const lines = (await panel.copy()).split("\n");
    expect(lines.length).toBe(100_102);
    for (const share of [0.5, 1, 0]) {
      await panel.tree.evaluate(
        (tree, share) => (tree.scrollTop = tree.scrollHeight * share),
        share,
      );
      await expect(async () => {
        const rows = panel.tree.getByRole("treeitem");
        const first = Number(await rows.first().getAttribute("data-number")) - 1;
        const texts = await rows.allTextContents();
        expect(texts.length > 20 && texts.length < 100).toBe(true);
        expect(Math.abs(first - share * 100_100) < 100).toBe(true);
        expect(texts).toStrictEqual(lines.slice(first, first + texts.length));
      }).toPass();
    }
    await panel.tree.press("End");
    await panel.frame.locator("[data-number='100101'][aria-label='f999']").waitFor();
    await panel.tree.press("ArrowLeft");
    await panel.getRow("d99/").waitFor();
    await panel.tree.press("Enter");
    await expectLineCount("99,102");
    await panel.getButton("Save as PNG Image…").click();
    await workbench.page.getByText("the limit for an image is 500").first().waitFor();
  });

  test("ends right after 50,000 files come and go, and ignores hidden directories", async ({
    openWorkbench,
  }) => {
    const directory = makeDirectory(["node_modules/", "out/", "keep"]);
    workbench = await openWorkbench({ directory, settings, watched: true });
    await openPanel();
    await expectLineCount("3");
    writeFiles(directory, ["first"]);
    await panel.getRow("first").waitFor();

    // Events come in order, so once `last` shows, those of the hidden directory have been heard.
    const quiet = await panel.getRenderCount();
    fill(path.join(directory, "node_modules"), 10);
    writeFiles(directory, ["last"]);
    await panel.getRow("last").waitFor({ timeout: 60_000 });
    expect((await panel.getRenderCount()) - quiet <= 2).toBe(true);

    fill(path.join(directory, "out"), 50);
    await expectLineCount("50,055");
    for (const name of fs.readdirSync(path.join(directory, "out")))
      fs.rmSync(path.join(directory, "out", name), { recursive: true });
    await expectLineCount("5");
    await panel.expectText("root/\n├── out/\n├── first\n├── keep\n└── last\n");
    expect((await panel.getRenderCount()) - quiet < 100).toBe(true);
  });
});
