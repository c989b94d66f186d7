import fs from "node:fs";
import path from "node:path";
import { makeDirectory } from "../../support/directories";
import { createIsolatedGit } from "../../support/git";
import { expect, test, type Workbench } from "../../support/vscode/fixtures";
import { getWorkbenchParts } from "../../support/workbenchParts";

test.describe("notifications", () => {
  let workbench: Workbench;
  let directory: string;
  const { getExplorerRow, getQuickPickRow } = getWorkbenchParts(() => workbench);
  const clickButton = (name: string) =>
    workbench.page.locator(".notification-toast").getByRole("button", { name }).click();

  test.beforeAll(async ({ openWorkbench }) => {
    directory = makeDirectory({
      ".treeignore": "/one\n/two\n",
      "a.txt": "",
      "plan.tree": "new/\n└── b.txt\n",
    });
    const runGit = (...args: string[]) => createIsolatedGit().git(directory, ...args);
    runGit("init", "-qb", "trunk");
    runGit("commit", "-qm", "Start", "--allow-empty");
    runGit("switch", "-qc", "topic");
    runGit("add", ".");
    runGit("commit", "-qm", "Add files");
    workbench = await openWorkbench({ directory });
  });
  test.afterEach(() => workbench.runCommand("Notifications: Clear All Notifications"));

  test("offers the repository's branches to compare with", async () => {
    await workbench.runCommand("Treescribe: Copy Changes as Tree");
    await clickButton("Compare with a Branch…");
    await getQuickPickRow("trunk").click();
    await expect.poll(() => workbench.readClipboard()).toMatch(/a\.txt +# added/);
  });

  test("undoes Create Files from Tree", async () => {
    await getExplorerRow("plan.tree").dblclick();
    await expect.poll(() => workbench.getEditorText()).toMatch(/b\.txt/);
    await workbench.runCommand("Treescribe: Create Files from Tree");
    await getQuickPickRow(/^\s*Create 1/).click();
    await expect.poll(() => fs.existsSync(path.join(directory, "new/b.txt"))).toBe(true);
    await clickButton("Undo");
    await expect.poll(() => fs.existsSync(path.join(directory, "new"))).toBe(false);
  });

  test("opens the line of a new .treeignore rule", async () => {
    await workbench.chooseFromContextMenu(getExplorerRow("a.txt"), "Treescribe", "Hide from Trees");
    await clickButton("Open Rule");
    await expect(workbench.page.locator(".part.statusbar")).toContainText("Ln 3,");
  });

  test("writes a failed command to the log", async () => {
    await workbench.runCommand("Treescribe: Why Is This Hidden?");
    await workbench.page.getByText("A path in").waitFor();
    await workbench.page.keyboard.type("../outside\n");
    await workbench.page
      .locator(".notification-toast", { hasText: "outside the workspace" })
      .waitFor();
    await workbench.runCommand("Output: Show Output Channels...");
    await workbench.page.getByPlaceholder("Select Output Channel").fill("Treescribe");
    await getQuickPickRow("Treescribe").click();
    await expect(workbench.page.locator(".part.panel .view-lines").first()).toContainText(
      /\[warning\]\sCommand\streescribe\.why\sfailed:\soutside\sis\soutside/,
    );
  });
});
