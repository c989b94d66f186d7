import fs from "node:fs";
import path from "node:path";
import { makeDirectory, writeFiles } from "../../support/directories";
import { openSidebar } from "../../support/sidebar";
import { expect, test, type Workbench } from "../../support/vscode/fixtures";
import { getWorkbenchParts } from "../../support/workbenchParts";

test.describe("the sidebar's parity with the Explorer", () => {
  test.describe.configure({ mode: "serial" });
  let workbench: Workbench;
  let sidebar: Awaited<ReturnType<typeof openSidebar>>;
  let directory: string;
  const { getExplorerRow, showExplorer, getTab, getQuickInput, expectClipboard } =
    getWorkbenchParts(() => workbench);
  const writeSettings = (settings: object) =>
    writeFiles(directory, {
      ".vscode/settings.json": JSON.stringify({
        "files.exclude": { ".vscode": true },
        ...settings,
      }),
    });
  const getExplorerNames = () =>
    workbench.page
      .locator(".explorer-folders-view [role=treeitem][aria-level='1']")
      .evaluateAll((rows) =>
        rows
          .sort((a, b) => Number(a.dataset.index) - Number(b.dataset.index))
          .map((row) => row.querySelector(".label-name")!.textContent)
          .join(" "),
      );

  test.beforeAll(async ({ openWorkbench }) => {
    directory = makeDirectory(
      ["m/main/java/App.java", "docs/a.md", "docs/b.md", "c.txt", "x.css"],
      "shop",
    );
    writeSettings({});
    for (const [index, name] of ["c.txt", "x.css", "docs", "m"].entries())
      fs.utimesSync(path.join(directory, name), 1000 * (index + 1), 1000 * (index + 1));
    workbench = await openWorkbench({ directory, watched: true });
    sidebar = await openSidebar(workbench);
  });
  test.beforeEach(() => workbench.writeClipboard(""));

  test("has the Explorer's order for each explorer.sortOrder", async () => {
    for (const [order, isReversed, expected] of [
      ["mixed", false, "c.txt docs m x.css"],
      ["filesFirst", false, "c.txt x.css docs m"],
      ["type", false, "docs m x.css c.txt"],
      ["modified", false, "m docs x.css c.txt"],
      ["default", true, "x.css c.txt m docs"],
    ] as const) {
      await showExplorer();
      writeSettings({ "explorer.sortOrder": order, "explorer.sortOrderReverse": isReversed });
      await expect.poll(() => getExplorerNames()).toBe(expected);
      await openSidebar(workbench);
      await sidebar.expectRows(expected.replace(/\bm\b/, "m/main/java"));
    }
  });

  test("copies in that order, while the Explorer's copy keeps its own", async () => {
    await workbench.chooseFromContextMenu(sidebar.getRow("docs"), "Copy as Tree");
    await expectClipboard("docs/\n├── b.md\n└── a.md\n");
    await showExplorer();
    await workbench.chooseFromContextMenu(getExplorerRow("docs"), "Copy as Tree");
    await expectClipboard("docs/\n├── a.md\n└── b.md\n");
    await openSidebar(workbench);
  });

  test("prefers treescribe.sort, and follows explorer.compactFolders", async () => {
    writeSettings({
      "explorer.sortOrder": "mixed",
      "explorer.compactFolders": false,
      "treescribe.sort": "natural",
    });
    await sidebar.expectRows("docs m c.txt x.css");
    writeSettings({});
    await sidebar.expectRows("docs m/main/java c.txt x.css");
  });

  test("splits and merges a compact row as files change", async () => {
    await sidebar.getRow("m/main/java").click();
    await sidebar.expectRows("docs m/main/java App.java c.txt x.css");
    writeFiles(directory, ["m/main/new"]);
    await sidebar.expectRows("docs m/main java new c.txt x.css");
    fs.rmSync(path.join(directory, "m/main/new"));
    await sidebar.expectRows("docs m/main/java App.java c.txt x.css");
  });

  test("shows one row in a collapsed directory, which represents no entry", async () => {
    writeSettings({ "treescribe.collapse": ["java"] });
    await sidebar.expectRows("docs m/main/java … c.txt x.css");
    expect(await sidebar.getRow("…").getAttribute("aria-expanded")).toBe(null);
    await workbench.chooseFromContextMenu(sidebar.getRow("m/main/java"), "Copy as Tree");
    await expectClipboard("java/\n└── App.java\n");
    writeSettings({});
    await sidebar.expectRows("docs m/main/java App.java c.txt x.css");
  });

  test("copies paths", async () => {
    await workbench.chooseFromContextMenu(sidebar.getRow("App.java"), "Copy Path");
    await expectClipboard(path.join(directory, "m/main/java/App.java"));
    await sidebar.getRow("c.txt").click();
    await sidebar.getRow("App.java").click({ modifiers: ["ControlOrMeta"] });
    await workbench.chooseFromContextMenu(sidebar.getRow("c.txt"), "Copy Relative Path");
    await expectClipboard("c.txt\nm/main/java/App.java");
  });

  test("opens a file to the side", async () => {
    await workbench.chooseFromContextMenu(sidebar.getRow("x.css"), "Open to the Side");
    const groups = workbench.page.locator(".editor-group-container");
    await groups.nth(1).locator(".tab", { hasText: "x.css" }).waitFor();
    await workbench.runCommand("View: Close All Editor Groups");
  });

  test("opens a file that is dragged into the editor area", async () => {
    const { mouse } = workbench.page;
    await sidebar.getRow("App.java").hover({ position: { x: 90, y: 10 } });
    await mouse.down();
    await mouse.move(800, 400, { steps: 10 });
    await workbench.page.locator("#monaco-workbench-editor-drop-overlay").waitFor();
    // The overlay accepts a drop only after it has handled a dragover, which shows its indicator.
    const indicator = workbench.page.locator(".editor-group-overlay-indicator");
    await expect(async () => {
      await mouse.move(800, 400);
      await mouse.move(810, 410, { steps: 3 });
      await expect(indicator).toHaveCSS("opacity", "1", { timeout: 1000 });
    }).toPass();
    await mouse.up();
    await getTab("App.java").waitFor();
    // Only the workspace's own file has a path from it.
    await workbench.runCommand("File: Copy Relative Path of Active File");
    await expectClipboard("m/main/java/App.java");
  });

  test("indents files as before after checkboxes are hidden, and keeps rows expanded", async () => {
    const getLabelX = async () =>
      (await sidebar.getRow("c.txt").locator(".label-name").boundingBox())?.x;
    const before = await getLabelX();
    await sidebar.clickAction("Show Checkboxes");
    await sidebar.getRow("c.txt").getByRole("checkbox").waitFor();
    await sidebar.clickAction("Hide Checkboxes");
    await expect.poll(() => getLabelX()).toBe(before);
    await sidebar.expectRows("docs m/main/java App.java c.txt x.css");
    await sidebar.clickAction("Show Checkboxes");
    await sidebar.getRow("m/main/java").getByRole("checkbox").click();
    await sidebar.clickAction("Copy the Sidebar as Tree");
    await expectClipboard(
      "shop/\n└── m/\n    └── main/\n        └── java/\n            └── App.java\n",
    );
    await sidebar.clickAction("Hide Checkboxes");
  });

  test("filters by several patterns, highlights and counts the matches, and warns of a typo", async () => {
    await sidebar.clickAction("Filter the Sidebar…");
    await getQuickInput().fill("*.md, app | dcos");
    const message = workbench.page.locator(".quick-input-message");
    await message.getByText(/^3 matches\. dcos matches nothing.*Did you mean docs\?/).waitFor();
    await getQuickInput().press("Enter");
    await sidebar.expectRows("docs a.md b.md m main java App.java");
    await sidebar.view.getByText("3 matches").waitFor();
    const highlights = await sidebar.view.locator(".highlight").allInnerTexts();
    expect(highlights.sort()).toStrictEqual([".md", ".md", "App"]);
    await sidebar.clickAction("Clear Filter");
  });

  test("reveals an entry in the Explorer", async () => {
    await workbench.chooseFromContextMenu(sidebar.getRow("x.css"), "Reveal in Explorer");
    await expect(getExplorerRow("x.css")).toHaveAttribute("aria-selected", "true");
  });

  test("opens a directory of 1,001 entries in pages", async () => {
    await openSidebar(workbench);
    // A rename adds all entries at once, so the view cannot list only some of them.
    const pages = makeDirectory(Array.from({ length: 1001 }, (_, index) => `${index}`));
    fs.renameSync(pages, path.join(directory, "pages"));
    await sidebar.getRow("pages").click();
    await sidebar.getRow("0").waitFor();
    await workbench.page.keyboard.press("End");
    const more = sidebar.getRow("Show more (1 entry left)");
    await more.waitFor();
    expect(await sidebar.getRowNames()).toMatch(/ 999 Show more \(1 entry left\) c\.txt x\.css$/);
    await more.click();
    await expect.poll(() => sidebar.getRowNames()).toMatch(/ 999 1000 c\.txt x\.css$/);
  });
});
