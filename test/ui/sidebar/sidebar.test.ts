import fs from "node:fs";
import path from "node:path";
import { makeDirectory, writeFiles } from "../../support/directories";
import { openSidebar } from "../../support/sidebar";
import { expect, test, type Workbench } from "../../support/vscode/fixtures";

test.describe("the sidebar", () => {
  test.describe.configure({ mode: "serial" });
  let workbench: Workbench;
  let sidebar: Awaited<ReturnType<typeof openSidebar>>;
  let directory: string;
  const writeSettings = (settings: object) =>
    writeFiles(directory, { ".vscode/settings.json": JSON.stringify(settings) });

  test.beforeAll(async ({ openWorkbench }) => {
    const files = {
      ".gitignore": "*.log\n.vscode\n",
      ".vscode/settings.json": "{}",
      "a.log": "",
      "docs/use.md": "12345",
      "src/lib/b.ts": "",
      "src/main.ts": "",
    };
    directory = makeDirectory(files, "shop");
    workbench = await openWorkbench({ directory, watched: true });
    sidebar = await openSidebar(workbench);
  });
  test.beforeEach(() => workbench.writeClipboard(""));

  test("shows the tidy tree, and copies a row from its menu", async () => {
    await sidebar.expectRows("docs src .gitignore");
    await workbench.chooseFromContextMenu(sidebar.getRow("docs"), "Copy as Tree");
    expect(await workbench.waitForClipboard()).toBe("docs/\n└── use.md\n");
  });

  test("opens a file on a click, and copies the selection from the palette", async () => {
    await sidebar.getRow("src").click();
    await sidebar.getRow("main.ts").click();
    await workbench.page.getByRole("tab", { name: /main\.ts/ }).waitFor();
    await sidebar.getRow("lib").click({ modifiers: ["ControlOrMeta"] });
    await workbench.runCommand("Treescribe: Copy as Tree");
    expect(await workbench.waitForClipboard()).toBe("src/\n├── lib/\n│   └── b.ts\n└── main.ts\n");
  });

  test("refreshes on changes to files and ignore rules, and keeps rows expanded", async () => {
    await sidebar.clickAction("Collapse All");
    await sidebar.expectRows("docs src .gitignore");
    await sidebar.getRow("src").click();
    await sidebar.expectRows("docs src lib main.ts .gitignore");
    writeFiles(directory, ["src/new.ts"]);
    await sidebar.expectRows("docs src lib main.ts new.ts .gitignore");
    fs.appendFileSync(path.join(directory, ".gitignore"), "new.ts\n");
    await sidebar.expectRows("docs src lib main.ts .gitignore");
    fs.rmSync(path.join(directory, "src/new.ts"));
  });

  test("applies settings, and reports an invalid one", async () => {
    writeSettings({ "treescribe.sort": "sideways" });
    await sidebar.view.getByText("treescribe.sort must be one of").waitFor();
    writeSettings({ "treescribe.sidebar.details": ["count", "size"], "treescribe.info": true });
    writeFiles(directory, { ".info": "docs\n\tThe manual\n" });
    await sidebar.getRow("docs").getByText("1 entry · The manual").waitFor();
    fs.rmSync(path.join(directory, ".info"));
    writeSettings({});
    await expect.poll(() => sidebar.getRow("docs").innerText()).toBe("docs");
  });

  test("toggles ignored files, and sorts", async () => {
    await sidebar.clickAction("Collapse All");
    await sidebar.expectRows("docs src .gitignore");
    await sidebar.clickAction("Show Ignored Files");
    await sidebar.expectRows(".vscode docs src .gitignore a.log");
    await sidebar.clickAction("Hide Ignored Files");
    await workbench.runCommand("Treescribe: Sort the Sidebar…");
    await workbench.page.getByRole("option", { name: /Reversed/ }).click();
    await sidebar.expectRows("src docs .gitignore");
  });

  test("filters, copies what it shows, and keeps the filter over a reload", async () => {
    await sidebar.setFilter("b.ts");
    await sidebar.expectRows("src lib b.ts");
    await sidebar.clickAction("Copy the Sidebar as Tree");
    expect(await workbench.waitForClipboard()).toBe(
      "shop/\n└── src/\n    └── lib/\n        └── b.ts\n",
    );
    await workbench.reload();
    sidebar = await openSidebar(workbench);
    await sidebar.expectRows("src lib b.ts");
    await sidebar.view.getByText("Filtered: “b.ts”").waitFor();
    await sidebar.clickAction("Clear Filter");
    await sidebar.expectRows("src docs .gitignore");
  });

  test("offers to clear a filter that matches nothing", async () => {
    await sidebar.setFilter("zzz");
    await sidebar.view.getByRole("button", { name: "Clear Filter" }).click();
    await sidebar.expectRows("src docs .gitignore");
  });

  test("expands the same directories after a filter is cleared", async () => {
    await sidebar.getRow("docs").click();
    await sidebar.expectRows("src docs use.md .gitignore");
    await sidebar.setFilter("b.ts");
    await sidebar.expectRows("src lib b.ts");
    await sidebar.clickAction("Clear Filter");
    await sidebar.expectRows("src docs use.md .gitignore");
    await sidebar.getRow("docs").click();
    await sidebar.expectRows("src docs .gitignore");
  });

  test("reveals the active file", async () => {
    await workbench.runCommand("Treescribe: Reveal Active File in the Sidebar");
    await expect(sidebar.getRow("main.ts")).toHaveAttribute("aria-selected", "true");
  });

  test("copies only the checked entries", async () => {
    await sidebar.clickAction("Show Checkboxes");
    await sidebar.getRow("src").getByRole("checkbox").click();
    await sidebar.getRow("lib").getByRole("checkbox", { checked: true }).click();
    await sidebar.getRow("src").getByText("partially checked").waitFor();
    await sidebar.clickAction("Copy the Sidebar as Tree");
    expect(await workbench.waitForClipboard()).toBe("shop/\n└── src/\n    └── main.ts\n");
  });
});

test.describe("the sidebar in an empty window", () => {
  let workbench: Workbench;

  test("offers to open a directory when there is none", async ({ openWorkbench }) => {
    workbench = await openWorkbench();
    await (
      await openSidebar(workbench)
    ).view
      .getByRole("button", { name: "Open Folder" })
      .waitFor();
  });
});
