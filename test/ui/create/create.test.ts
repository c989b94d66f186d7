import fs from "node:fs";
import path from "node:path";
import { makeDirectory } from "../../support/directories";
import { toText } from "../../support/documentText";
import { expect, test, type Workbench } from "../../support/vscode/fixtures";

test.describe("Create Files from Tree, with real keys", () => {
  test.describe.configure({ mode: "serial" });
  let workbench: Workbench;
  let directory: string;
  const getKind = (name: string) => {
    const stats = fs.statSync(path.join(directory, name), { throwIfNoEntry: false });
    return stats && (stats.isDirectory() ? "directory" : "file");
  };

  test.beforeAll(async ({ openWorkbench }) => {
    directory = makeDirectory({ "notes.txt": "", "old.ts": "" }, "shop");
    workbench = await openWorkbench({ directory, settings: { "explorer.confirmUndo": "light" } });
  });

  test("reads a pasted tree, lets ambiguous entries be changed, and is undone in the Explorer", async () => {
    const { page } = workbench;
    const getEntry = (name: string) => page.getByRole("treeitem", { name, exact: true });
    const getOption = (name: RegExp) => page.getByRole("option", { name });
    await getEntry("old.ts").click();
    await getEntry("old.ts").press("F2");
    await expect(page.locator(".explorer-item input")).toBeFocused();
    await page.keyboard.type("renamed\n");
    await getEntry("renamed.ts").waitFor();

    await workbench.openFile("notes.txt");
    const tree = ["/shop", "├── components", "├── hooks", "├── run", "└── src", "    └── a.ts"];
    await workbench.writeClipboard(toText("Here is a layout:", "", ...tree, "", "Happy coding"));
    await page.keyboard.press("ControlOrMeta+V");
    await page.locator(".view-lines").getByText("Happy").waitFor();

    await workbench.runCommand("Create Files from Tree");
    await page.getByText("Create Files in shop, from lines 3 to 8").waitFor();
    await getOption(/hooks.*guessed to be a file/).waitFor();
    await getOption(/Make Directories of All 3/).click();
    await getOption(/run\/.*make it a file/).click();
    await getOption(/Create 3 directories and 2 files/).click();
    const names = ["components", "hooks", "run", "src/a.ts"];
    await expect(() =>
      expect(names.map(getKind)).toStrictEqual(["directory", "directory", "file", "file"]),
    ).toPass();
    await page
      .locator(".notification-toast", { hasText: "Created 3 directories and 2 files" })
      .waitFor();

    await getEntry("hooks").click();
    await page.keyboard.press("ControlOrMeta+Z");
    await page.getByText("Removed 3 directories and 2 files").waitFor();
    expect(fs.readdirSync(directory).sort()).toStrictEqual(["notes.txt", "renamed.ts"]);

    // The key is the Explorer's own again.
    await getEntry("renamed.ts").click();
    await page.keyboard.press("ControlOrMeta+Z");
    await expect(() => expect(getKind("old.ts")).toBe("file")).toPass();
  });
});
