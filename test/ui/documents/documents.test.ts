import fs from "node:fs";
import path from "node:path";
import { makeDirectory } from "../../support/directories";
import { toMarkedBlock } from "../../support/documentText";
import { clickEditorLink } from "../../support/editorLinks";
import { createIsolatedGit } from "../../support/git";
import { expect, test, type Workbench } from "../../support/vscode/fixtures";

test.describe("trees in a document, in Restricted Mode", () => {
  test.describe.configure({ mode: "serial" });
  const unclosed = `# Shop\n\n<!-- treescribe src -->\n\`\`\`text\nsrc/\n└── old.ts\n\n## Usage\n\nRun it.\n`;
  let workbench: Workbench;
  let directory: string;

  test.beforeAll(async ({ openWorkbench }) => {
    const readme = [
      toMarkedBlock(
        "src -L 1",
        "src/\n├── päy 100%/\n│   └── obsolete.py  # legacy\n└── cart.ts  # the basket",
      ),
      toMarkedBlock("../beside"),
      toMarkedBlock("out"),
      toMarkedBlock("src --keep", "src/\n├── orders.ts\n└── till.ts"),
    ];
    const repository = makeDirectory({
      "beside/private.txt": "",
      "shop/README.md": `# Shop\n\n${readme.join("\n")}`,
      "shop/src/till.ts": "export const cart = [];\n",
      "shop/src/orders.ts": "",
      "shop/unclosed.md": unclosed,
      "shop/out": { link: "../beside" },
      "shop/plan.tree": ".\n├── README.md\n└── out/\n    └── private.txt\n",
      "shop/src/päy 100%/tax.ts": "",
    });
    const { git } = createIsolatedGit();
    git(repository, "init", "-q");
    git(repository, "add", ".");
    git(repository, "commit", "-qm", "Start");
    git(repository, "mv", "shop/src/till.ts", "shop/src/cart.ts");
    directory = path.join(repository, "shop");
    const settings = { "treescribe.updateOnSave": true, "files.autoSave": "off" };
    workbench = await openWorkbench({ directory, settings, trust: false });
    await workbench.openFile("README.md");
    await workbench.page
      .locator(".codelens-decoration a", { hasText: "Update Tree (drops" })
      .waitFor();
  });

  test("lists its problems, and stays inside the workspace though the repository is larger", async () => {
    await workbench.runCommand("View: Focus Problems (Errors, Warnings, Infos)");
    for (const text of [
      "This tree is out of date (added:",
      // Git, which knows where it went, is not run.
      "src/till.ts does not exist. Git is run only in a trusted workspace",
      "../beside is outside the workspace",
      "out is a link that leads nowhere, or outside the workspace",
    ])
      await workbench.page.locator(".markers-panel").getByText(text).waitFor();
  });

  test("updates from the CodeLens, and says which comment it dropped", async () => {
    await workbench.page
      .locator(".codelens-decoration a", { hasText: "Update Tree (drops" })
      .click();
    const notification = workbench.page.locator(".notification-toast", {
      hasText: "README.md:",
    });
    await notification.getByText('Dropped the comment "legacy"').waitFor();
    await expect.poll(() => workbench.getEditorText()).toMatch(/cart.ts +# the basket/);
    expect(await workbench.getEditorText()).not.toMatch(/legacy|private/);
    await workbench.page.locator(".statusbar-item", { hasText: "Notes on Trees" }).click();
    await expect
      .poll(() => workbench.getEditorText())
      .toMatch(/README\.md:3: Added a row for orders\.ts/);
  });

  test("links no name behind a link that leads out of the workspace", async () => {
    await workbench.openFile("plan.tree");
    const links = workbench.page.locator(".editor-instance .detected-link");
    await expect(async () =>
      expect((await links.allInnerTexts()).join("")).toBe("README.md"),
    ).toPass();
  });

  test("reports an unclosed fence with its line, from the CodeLens and on save", async () => {
    const { page } = workbench;
    const errorNotification = page.locator(".notification-toast", {
      hasText: "unclosed.md:3: The code fence at line 4 is not closed.",
    });
    await workbench.openFile("unclosed.md");
    await page.locator(".codelens-decoration a", { hasText: "Cannot Update This Tree" }).click();
    await errorNotification.waitFor();
    await workbench.runCommand("Notifications: Clear All Notifications");
    await errorNotification.waitFor({ state: "hidden" });
    await page.locator(".editor-instance .view-line").getByText("Shop").click();
    await page.keyboard.press("End");
    await page.keyboard.type("s");
    await page.keyboard.press("ControlOrMeta+s");
    await errorNotification.waitFor();
    const readSavedText = () => fs.readFileSync(path.join(directory, "unclosed.md"), "utf8");
    await expect(() => expect(readSavedText()).toBe(unclosed.replace("Shop", "Shops"))).toPass();
  });
});

test("reveals a directory from its link in a trusted workspace", async ({ openWorkbench }) => {
  const readme = toMarkedBlock("src -L 1", "src/\n└── päy 100%/");
  const directory = makeDirectory({ "README.md": readme, "src/päy 100%/tax.ts": "" });
  const workbench = await openWorkbench({ directory });
  await workbench.openFile("README.md");
  await clickEditorLink(workbench, "100%");
  await workbench.page.getByRole("treeitem", { name: "päy 100%", selected: true }).waitFor();
});
