import fs from "node:fs";
import path from "node:path";
import { makeDirectory, writeFiles } from "../../support/directories";
import { openSidebar } from "../../support/sidebar";
import { expect, test, type Workbench } from "../../support/vscode/fixtures";
import { getWorkbenchParts } from "../../support/workbenchParts";

test.describe("hiding, in the menus", () => {
  test.describe.configure({ mode: "serial" });
  let workbench: Workbench;
  let directory: string;
  const { getExplorerRow, getMenuLabels, getQuickInput, getQuickPickRow } = getWorkbenchParts(
    () => workbench,
  );
  const [hide, why] = ["Hide from Trees", "Why Is This Hidden?"];
  const expectMenuLabels = (expected: string[], ...where: Parameters<typeof getMenuLabels>) =>
    expect(async () => {
      const labels = await getMenuLabels(...where);
      expect(labels.filter((label) => label === hide || label === why)).toStrictEqual(expected);
    }).toPass({ timeout: 40_000 });

  test.beforeAll(async ({ openWorkbench }) => {
    directory = makeDirectory({
      ".gitignore": "*.log\n",
      "a.log": "",
      "b.txt": "",
      "m/main/c": "",
    });
    workbench = await openWorkbench({
      directory,
      watched: true,
      settings: { "treescribe.foldersOnly": false },
    });
  });

  test("offers the right toggles before the view was ever opened", async () => {
    await workbench.page.keyboard.press("F1");
    await getQuickInput().fill(">Treescribe: Dotfiles");
    await getQuickPickRow("Hide Dotfiles").waitFor();
    expect(await getQuickPickRow("Show Dotfiles").count()).toBe(0);
    await workbench.page.keyboard.press("Escape");
  });

  test("offers Why Is This Hidden? only on hidden entries of the Explorer", async () => {
    await expectMenuLabels([hide], getExplorerRow("b.txt"), "Treescribe");
    await expectMenuLabels([why], getExplorerRow("a.log"), "Treescribe");
    writeFiles(directory, ["new.log"]);
    await expectMenuLabels([why], getExplorerRow("new.log"), "Treescribe");
  });

  test("offers Why Is This Hidden? only on ignored sidebar rows, and shows the rule", async () => {
    const sidebar = await openSidebar(workbench);
    await sidebar.clickAction("Show Ignored Files");
    await expectMenuLabels([why], sidebar.getRow("a.log"));
    await expectMenuLabels([hide], sidebar.getRow("b.txt"));
    await workbench.chooseFromContextMenu(sidebar.getRow("a.log"), why);
    await workbench.page.getByText("a.log is hidden by .gitignore:1").first().waitFor();
    await sidebar.clickAction("Hide Ignored Files");
  });

  test("hides a whole compact row, and the notification undoes it", async () => {
    const sidebar = await openSidebar(workbench);
    await workbench.chooseFromContextMenu(sidebar.getRow("m/main"), hide);
    await sidebar.expectRows(".gitignore b.txt");
    const file = path.join(directory, ".treeignore");
    expect(fs.readFileSync(file, "utf8")).toBe("/.treeignore\n/m/\n");
    await workbench.page.getByRole("button", { name: "Undo", exact: true }).click();
    await sidebar.expectRows("m/main .gitignore b.txt");
    expect(fs.existsSync(file)).toBe(false);
  });

  test("undoes it with Ctrl+Z too", async () => {
    const sidebar = await openSidebar(workbench);
    await workbench.chooseFromContextMenu(sidebar.getRow("b.txt"), hide);
    await sidebar.expectRows("m/main .gitignore");
    await sidebar.getRow("m/main").click();
    await workbench.page.keyboard.press("ControlOrMeta+z");
    await sidebar.expectRows("m/main c .gitignore b.txt");
  });
});
