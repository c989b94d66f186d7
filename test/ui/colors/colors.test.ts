import { makeDirectory, writeFiles } from "../../support/directories";
import { openSidebar } from "../../support/sidebar";
import { expect, test, type Locator } from "../../support/vscode/fixtures";

const expectColor = (text: Locator, expected: string) => expect(text).toHaveCSS("color", expected);

test.describe("colors", () => {
  test("show in an opened tree and, if asked for, in the sidebar but not the Explorer", async ({
    openWorkbench,
  }) => {
    const directory = makeDirectory(["top/a.md", "top/b.txt", "c.md", ".vscode/"]);
    const workbench = await openWorkbench({
      directory,
      watched: true,
      settings: {
        "treescribe.theme": "*.md=31:*.txt=38;2;255;255;0",
        "treescribe.sidebar.colors": true,
        "workbench.colorCustomizations": {
          "terminal.ansiRed": "#ff0001",
          "terminal.ansiBrightRed": "#ff0002",
          "sideBar.foreground": "#808081",
        },
      },
    });
    const { page } = workbench;
    const getEditorSpan = (name: string) =>
      page.locator(".editor-instance .view-line").getByText(name).last();
    await workbench.chooseFromContextMenu(
      page.getByRole("treeitem", { name: "top" }),
      "Treescribe",
      "Open as Tree",
    );
    await expectColor(getEditorSpan("a.md"), "rgb(255, 0, 1)");
    await expectColor(getEditorSpan("b.txt"), "rgb(255, 255, 0)");
    await page.locator(".editor-instance .view-line").first().click();
    await page.keyboard.press("Home");
    await page.keyboard.press("Enter");
    await expect(page.locator(".editor-instance .view-line")).toHaveCount(5);
    await expectColor(getEditorSpan("a.md"), "rgb(255, 0, 1)");

    const { getRow } = await openSidebar(workbench);
    await expectColor(getRow("c.md").locator(".label-name"), "rgb(255, 0, 2)");
    await page.getByRole("tab", { name: "Explorer" }).click();
    const explorer = page.locator(".explorer-folders-view");
    await expectColor(explorer.getByText("c.md"), "rgb(128, 128, 129)");

    // Yellow on white is darkened until it can be read.
    await workbench.setTheme("Light Modern");
    await expectColor(getEditorSpan("b.txt"), "rgb(122, 122, 0)");

    const settings = { "treescribe.theme": "*.txt=38;2;0;0;200" };
    writeFiles(directory, { ".vscode/settings.json": JSON.stringify(settings) });
    await expectColor(getEditorSpan("b.txt"), "rgb(0, 0, 200)");
  });
});
