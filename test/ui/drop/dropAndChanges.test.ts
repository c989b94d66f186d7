import fs from "node:fs";
import path from "node:path";
import { createChangedRepository, changedRowsWithLines } from "../../support/changes";
import { makeDirectory, writeFiles } from "../../support/directories";
import { openSidebar } from "../../support/sidebar";
import { expect, test, type Workbench } from "../../support/vscode/fixtures";

test.describe("trees from Source Control, drop and paste", () => {
  test.describe.configure({ mode: "serial" });
  const tree = "```text\nsrc/\n├── edit.ts\n└── moved.ts\n```\n";
  let workbench: Workbench;
  let directory: string;
  const expectSavedText = (name: string, check: (text: string) => void) =>
    expect(() => check(fs.readFileSync(path.join(directory, name), "utf8"))).toPass();
  const pickTree = async () => {
    await workbench.page.locator(".post-edit-widget").click();
    await workbench.page.getByText("Insert Directory Tree").click({ force: true });
  };

  test.beforeAll(async ({ openWorkbench }) => {
    createChangedRepository((directory = makeDirectory()));
    writeFiles(directory, { ".git/info/exclude": "*.md\n", "drop.md": "", "paste.md": "" });
    const settings = {
      "files.autoSave": "afterDelay",
      "files.autoSaveDelay": 50,
      "git.enabled": true,
      "treescribe.gitignore": false,
    };
    workbench = await openWorkbench({ directory, settings });
  });

  test("offers a pasted directory's tree, after the usual paste", async () => {
    const { page } = workbench;
    await (await openSidebar(workbench)).getRow("paste.md").click();
    await page.getByRole("tab", { name: /paste\.md/ }).waitFor();
    await page.locator(".editor-instance .view-lines").click();
    await workbench.writeClipboard(path.join(directory, "src"));
    await page.keyboard.press("ControlOrMeta+v");
    await expectSavedText("paste.md", (text) => expect(text).toBe(path.join(directory, "src")));
    await pickTree();
    await expectSavedText("paste.md", (text) => expect(text).toBe(tree));
  });

  test("offers the tree of a directory dragged from the sidebar, after the usual link", async () => {
    const { page } = workbench;
    const sidebar = await openSidebar(workbench);
    await sidebar.getRow("drop.md").click();
    await page.getByRole("tab", { name: /drop\.md/ }).waitFor();
    await sidebar.getRow("src").hover({ position: { x: 60, y: 10 } });
    await page.mouse.down();
    await page.keyboard.down("Shift");
    await page.mouse.move(700, 200, { steps: 10 });
    // The editor shows a cursor of its own once it will take the drop.
    await expect(async () => {
      await page.mouse.move(700, 200);
      await page.mouse.move(710, 210, { steps: 3 });
      expect(await page.locator(".editor-instance .dnd-target").count()).toBe(1);
    }).toPass();
    await page.mouse.up();
    await page.keyboard.up("Shift");
    await expectSavedText("drop.md", (text) => expect(text).toMatch(/^[^`]*src[^`]*$/));
    await pickTree();
    await expectSavedText("drop.md", (text) => expect(text).toBe(tree));
  });

  test("copies the changes from Source Control", async () => {
    const { page } = workbench;
    await workbench.writeClipboard("");
    await page.getByRole("tab", { name: /Source Control/ }).click();
    await workbench.chooseFromContextMenu(
      page.getByRole("treeitem", { name: "Staged Changes" }),
      "Copy Changes as Tree",
    );
    expect(await workbench.waitForClipboard()).toBe(
      "```text\nroot/\n└── src/\n    └── moved.ts  # renamed from src/old.ts\n```\n",
    );
    await workbench.writeClipboard("");
    await workbench.runCommand("Treescribe: Copy Changes as Tree");
    expect(await workbench.waitForClipboard()).toBe(
      `\`\`\`text\nroot/\n${changedRowsWithLines}\`\`\`\n`,
    );
  });

  test("compares the Changes group with the index, and counts a staged tab as open", async () => {
    const { page } = workbench;
    const getRows = (name: string) => page.getByRole("treeitem", { name: new RegExp(`^${name}`) });
    writeFiles(directory, { "src/moved.ts": "moved as it is\nand more" });
    await workbench.runCommand("Git: Refresh");
    await getRows("moved.ts").nth(1).waitFor();
    await workbench.writeClipboard("");
    await workbench.chooseFromContextMenu(getRows("Changes").last(), "Copy Changes as Tree");
    expect(await workbench.waitForClipboard()).toMatch(/moved\.ts +# modified \+2 -1\n/);

    await workbench.runCommand("View: Close All Editors");
    await getRows("moved.ts").first().dblclick();
    await page.getByRole("tab", { name: /moved\.ts \(Index\)/ }).waitFor();
    await workbench.runCommand("File: New Untitled Text File");
    await page.getByRole("tab", { name: /Untitled/ }).waitFor();
    await workbench.writeClipboard("");
    await workbench.runCommand("Treescribe: Copy Open Editors as Tree");
    expect(await workbench.waitForClipboard()).toBe("root/\n└── src/\n    └── moved.ts\n");
    await page.getByText("Omitted: 1 never saved").waitFor();
  });
});
