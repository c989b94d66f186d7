import { makeDirectory } from "../../support/directories";
import { createIsolatedGit } from "../../support/git";
import { expect, test, type Workbench } from "../../support/vscode/fixtures";
import { getWorkbenchParts } from "../../support/workbenchParts";

test.describe("the installed package's commands", () => {
  test.describe.configure({ mode: "serial" });
  let workbench: Workbench;
  const getExplorerRow = (name: string) =>
    workbench.page.getByRole("treeitem", { name, exact: true });
  const { getExplorerSegment, expectStatusText } = getWorkbenchParts(() => workbench);
  const getQuickPickRow = (text: string) =>
    workbench.page.locator(".quick-input-list .monaco-list-row", { hasText: text }).first();

  test.beforeAll(async ({ openWorkbench }) => {
    const many = Object.fromEntries(
      Array.from({ length: 30 }, (_, index) => [`many/${index}`, ""]),
    );
    const directory = makeDirectory({
      ".gitignore": "*.log\n",
      "src/a.log": "",
      "src/lib/b.ts": "",
      "src/main.ts": "",
      ...many,
      ...Object.fromEntries(
        Array.from({ length: 300 }, (_, index) => [`long/${"n".repeat(230)}${index}`, ""]),
      ),
      "java/main/app/App.java": "",
      ...Object.fromEntries(Array.from({ length: 501 }, (_, index) => [`wide/${index}`, ""])),
    });
    createIsolatedGit().git(directory, "init", "-q");
    workbench = await openWorkbench({
      directory,
      settings: { "treescribe.confirmAbove": 20 },
    });
  });
  test.beforeEach(() => workbench.writeClipboard(""));

  test("copies from the Explorer's menu, and confirms with the counts", async () => {
    await workbench.chooseFromContextMenu(getExplorerRow("src"), "Copy as Tree");
    expect(await workbench.waitForClipboard()).toBe("src/\n├── lib/\n│   └── b.ts\n└── main.ts\n");
    await workbench.page.getByText("Copied 3 entries of src. Omitted: 1 ignored by git").waitFor();
  });

  test("uses the part of a compact row that was clicked", async () => {
    await getExplorerRow("java").click();
    await workbench.chooseFromContextMenu(getExplorerSegment("main"), "Copy as Tree");
    expect(await workbench.waitForClipboard()).toBe("main/\n└── app/\n    └── App.java\n");
  });

  test("offers to fit a copy that is too long for a GitHub issue, and counts its entries", async () => {
    const confirmButton = workbench.page.getByRole("button", { name: "Copy Anyway" });
    const fitButton = workbench.page.getByRole("button", { name: /Fit to a GitHub Issue/ });
    await workbench.chooseFromContextMenu(getExplorerRow("long"), "Copy as Tree");
    await confirmButton.click();
    const fullText = await workbench.waitForClipboard();
    expect(fullText.length > 65_536).toBe(true);
    await fitButton.click();
    await confirmButton.click();
    const fitted = await workbench.waitForClipboard(fullText);
    const count = fitted.match(/ nnn/g)!.length;
    expect(fitted.length <= 60_000 && count > 250).toBe(true);
    await expectStatusText(
      `Copied ${count} entries of long. Omitted: ${300 - count} over the budget`,
    );
    expect(await fitButton.count()).toBe(0);
  });

  test("copies Markdown from the submenu", async () => {
    await workbench.chooseFromContextMenu(
      getExplorerRow("src"),
      "Treescribe",
      "Copy as Tree (Markdown)",
    );
    expect(await workbench.waitForClipboard()).toMatch(/^```text\nsrc\/\n[^]*```\n$/);
  });

  test("copies a map from the submenu", async () => {
    await workbench.chooseFromContextMenu(
      getExplorerRow("src"),
      "Treescribe",
      "Copy as Map for Chat",
    );
    expect(await workbench.waitForClipboard()).toBe("src/\n  lib/\n    b.ts\n  main.ts\n");
  });

  test("asks before it copies a very large tree", async () => {
    await workbench.chooseFromContextMenu(getExplorerRow("many"), "Copy as Tree");
    const confirmButton = workbench.page.getByRole("button", { name: "Copy Anyway" });
    await confirmButton.waitFor();
    expect(await workbench.readClipboard()).toBe("");
    await confirmButton.click();
    expect((await workbench.waitForClipboard()).split("\n").length).toBe(32);
  });

  test("picks a style above a sample, and saves a preset", async () => {
    const { keyboard } = workbench.page;
    await workbench.chooseFromContextMenu(getExplorerRow("src"), "Treescribe", "Copy as Tree…");
    await workbench.page.getByPlaceholder("type flags").fill("Style");
    await getQuickPickRow("Style").click();
    await getQuickPickRow("plus").click();
    await expect.poll(() => workbench.getEditorText()).toMatch(/\+-main\.ts/);
    await getQuickPickRow("Save as Preset").click();
    await workbench.page.getByText("A name for these options").waitFor();
    await keyboard.type("mine\n");
    await getQuickPickRow("mine").waitFor();
    await getQuickPickRow("Copy").click();
    expect(await workbench.waitForClipboard()).toBe("src/\n+-lib/\n| +-b.ts\n+-main.ts\n");
  });

  test("uses typed flags, checking them as they are typed", async () => {
    await workbench.chooseFromContextMenu(getExplorerRow("src"), "Treescribe", "Copy as Tree…");
    const input = workbench.page.getByPlaceholder("type flags");
    await input.fill("-o out.txt");
    await getQuickPickRow("-o works only on the command line").waitFor();
    await input.fill("-L 1 -I main*");
    await getQuickPickRow("Apply These Flags").waitFor();
    await input.press("Enter");
    expect(await workbench.waitForClipboard()).toBe("src/\n+-lib/\n");
  });

  for (const ending of ["Copy", "Open in an Editor"]) {
    test(`warns of a chart that Mermaid would refuse, at "${ending}"`, async () => {
      const { page } = workbench;
      await workbench.runCommand("Notifications: Clear All Notifications");
      await workbench.chooseFromContextMenu(getExplorerRow("wide"), "Treescribe", "Copy as Tree…");
      await page.getByPlaceholder("type flags").fill("--style mermaid");
      await getQuickPickRow("Apply These Flags").waitFor();
      await getQuickPickRow(ending).click();
      if (ending === "Copy") await page.getByRole("button", { name: "Copy Anyway" }).click();
      await page.locator(".notification-toast", { hasText: "This chart has 501 edges" }).waitFor();
    });
  }
});
