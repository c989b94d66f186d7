import fs from "node:fs";
import path from "node:path";
import { makeDirectory, writeFiles } from "../../support/directories";
import { openSidebar } from "../../support/sidebar";
import { expect, test, type Workbench } from "../../support/vscode/fixtures";
import { getWorkbenchParts } from "../../support/workbenchParts";

test.describe("checkboxes in the sidebar", () => {
  test.describe.configure({ mode: "serial" });
  let workbench: Workbench;
  let sidebar: Awaited<ReturnType<typeof openSidebar>>;
  let directory: string;
  const {
    getExplorerRow,
    showExplorer,
    expectClipboard,
    getQuickInput,
    getQuickPickRow,
    expectStatusText,
  } = getWorkbenchParts(() => workbench);
  const writeSettings = (settings: object) =>
    writeFiles(directory, {
      ".vscode/settings.json": JSON.stringify({
        "treescribe.style": "paths",
        "files.exclude": { ".vscode": true, ".*ignore": true },
        ...settings,
      }),
    });
  const expectCopiedPaths = async (paths: string) => {
    await workbench.writeClipboard("before");
    await sidebar.clickAction("Copy the Sidebar as Tree");
    await expectClipboard(`${paths.replaceAll(" ", "\n")}\n`);
  };
  const open = async (name: string) => {
    if ((await sidebar.getRow(name).getAttribute("aria-expanded")) === "false")
      await sidebar.getRow(name).locator(".monaco-tl-twistie").click();
  };

  test.beforeAll(async ({ openWorkbench }) => {
    const files = ".env README.md docs/guide.md docs/use.md src/a.ts src/ui/cart.ts src/ui/menu.ts";
    directory = makeDirectory([...files.split(" "), "test/tmp.ts", "test/z.ts"], "shop");
    writeFiles(directory, { ".gitignore": ".env\n" });
    writeSettings({});
    workbench = await openWorkbench({ directory, watched: true });
    sidebar = await openSidebar(workbench);
  });
  test.beforeEach(async () => {
    await sidebar.clickAction("Show Checkboxes");
    await sidebar.getRow("src").getByRole("checkbox").waitFor();
  });
  test.afterEach(async () => {
    await sidebar.clickAction("Hide Checkboxes");
    await sidebar.view.getByRole("checkbox").first().waitFor({ state: "detached" });
  });

  test("toggles the focused row with Space", async () => {
    const { keyboard } = workbench.page;
    const checkbox = sidebar.getRow("README.md").getByRole("checkbox");
    await sidebar.view.getByRole("tree").focus();
    await keyboard.press("End");
    await keyboard.press("Space");
    await expect(checkbox).toBeChecked();
    await keyboard.press("Space");
    await expect(checkbox).not.toBeChecked();
  });

  test("keeps and counts checked entries outside the filter, and can uncheck them", async () => {
    await sidebar.toggleCheckbox("src");
    await sidebar.setFilter("guide");
    await sidebar.expectRows("1 checked item outside the filter docs guide.md");
    await sidebar.toggleCheckbox("guide.md");
    await expectCopiedPaths(
      "docs/ docs/guide.md src/ src/ui/ src/ui/cart.ts src/ui/menu.ts src/a.ts",
    );
    await sidebar.getRow("1 checked item outside the filter").click();
    await getQuickPickRow("src").click();
    await getQuickInput().press("Enter");
    await sidebar.expectRows("docs guide.md");
    await expectCopiedPaths("docs/ docs/guide.md");
    await sidebar.clickAction("Clear Filter");
  });

  test("selects only the matches of a directory that is checked under a filter", async () => {
    await sidebar.setFilter("cart");
    await sidebar.expectRows("src ui cart.ts");
    await sidebar.toggleCheckbox("ui");
    await sidebar.getRow("ui").getByText("partially checked").waitFor();
    await sidebar.clickAction("Clear Filter");
    await sidebar.getRow("docs").waitFor();
    await sidebar.getRow("src").getByText("partially checked").waitFor();
    await expectCopiedPaths("src/ src/ui/ src/ui/cart.ts");
  });

  test("omits and reports checked entries that have become ignored or hidden", async () => {
    await sidebar.clickAction("Show Ignored Files");
    for (const name of [".env", "README.md", "docs"]) await sidebar.toggleCheckbox(name);
    await sidebar.clickAction("Hide Ignored Files");
    await sidebar.getRow("1 checked item hidden").waitFor();
    await workbench.chooseFromContextMenu(sidebar.getRow("docs"), "Hide from Trees");
    await sidebar.getRow("2 checked items hidden").waitFor();
    await expectCopiedPaths("README.md");
    await expectStatusText(
      "Copied 1 entry of shop. Omitted: 1 ignored by git, 1 hidden by .treeignore",
    );
    fs.rmSync(path.join(directory, ".treeignore"));
  });

  test("unchecks a deleted file, and keeps a renamed file checked", async () => {
    await open("test");
    for (const name of ["tmp.ts", "README.md"]) await sidebar.toggleCheckbox(name);
    await sidebar.getRow("test").getByText("partially checked").waitFor();
    fs.rmSync(path.join(directory, "test/tmp.ts"));
    await expect.poll(() => sidebar.getRow("test").innerText()).toBe("test");
    await showExplorer();
    await workbench.renameInExplorer("README.md", "INTRO.md");
    await getExplorerRow("INTRO.md").waitFor();
    await openSidebar(workbench);
    await sidebar.getRow("INTRO.md").getByRole("checkbox", { checked: true }).waitFor();
    await expectCopiedPaths("INTRO.md");
  });

  test("applies the view's depth limit to checked and right-clicked rows", async () => {
    await open("src");
    await sidebar.getRow("ui").and(sidebar.view.locator("[aria-expanded]")).waitFor();
    writeSettings({ "treescribe.maxDepth": 2 });
    await sidebar.getRow("ui").and(sidebar.view.locator(":not([aria-expanded])")).waitFor();
    await sidebar.toggleCheckbox("src");
    await expectCopiedPaths("src/ src/ui/ src/a.ts");
    await expectStatusText("Omitted: 1 directory not expanded (depth limit 2)");
    await workbench.chooseFromContextMenu(sidebar.getRow("src"), "Copy as Tree");
    await expectClipboard("ui/\na.ts\n");
  });

  test("reports correct counts for a limited copy and for new matches", async () => {
    writeSettings({ "treescribe.perFolder": 1 });
    await sidebar.setFilter("late");
    await sidebar.view.getByText("Nothing matches the filter").waitFor();
    writeFiles(directory, ["docs/late1"]);
    await sidebar.view.getByText("1 match ·").waitFor();
    writeFiles(directory, ["docs/late2", "docs/late3"]);
    await sidebar.view.getByText("3 matches").waitFor();
    await sidebar.toggleCheckbox("docs");
    await sidebar.clickAction("Copy the Sidebar as Tree");
    await expectStatusText("Copied 2 entries of shop. Omitted: 2 over the limit per directory");
  });
});
