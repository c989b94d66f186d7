import fs from "node:fs";
import path from "node:path";
import { makeDirectory } from "../../support/directories";
import { openSidebar } from "../../support/sidebar";
import { expect, test, type Workbench } from "../../support/vscode/fixtures";
import { getWorkbenchParts } from "../../support/workbenchParts";

test.describe("the prompts of Insert Tree", () => {
  test.describe.configure({ mode: "serial" });
  let workbench: Workbench;
  let directory: string;
  const { getExplorerRow, getEditor, getQuickPickRow, getQuickInput, getMenuLabels } =
    getWorkbenchParts(() => workbench);
  const read = (name: string) => fs.readFileSync(path.join(directory, name), "utf8");
  const expectSavedText = (name: string, text: string) =>
    expect(() => expect(read(name)).toBe(text)).toPass();
  const toCodeBlock = (tree: string) => `\`\`\`text\n${tree}\n\`\`\`\n`;

  test.beforeAll(async ({ openWorkbench }) => {
    const many = Array.from({ length: 50 }, (_, index) => `big/inner/${index}`);
    const documents = ["docs/one.md", "two.txt", "three.md", "a.prompt.md", "rules.mdc"];
    directory = makeDirectory(
      [...many, "big/top", "src/a.ts", "node_modules/x/y", ...documents],
      "shop",
    );
    const settings = { "files.autoSave": "afterDelay", "files.autoSaveDelay": 50 };
    workbench = await openWorkbench({ directory, settings });
  });
  test.afterEach(() => workbench.runCommand("View: Close All Editors"));

  test("from the walkthrough, offers a new README.md and then the directories", async () => {
    await workbench.runCommand("Welcome: Open Walkthrough...");
    await getQuickInput().fill("Treescribe");
    await getQuickPickRow("Get Started with Treescribe").click();
    await workbench.page.getByText("Keep your README in sync").click();
    await workbench.page.getByRole("button", { name: "Insert a Live Block" }).click();
    await getQuickPickRow(/README\.md.*a new file/).click();
    await getQuickPickRow("src/").click();
    await expectSavedText("README.md", `<!-- treescribe src -->\n${toCodeBlock("src/\n└── a.ts")}`);
  });

  test("from the editor's menu, offers an overview and then the document's own directory", async () => {
    await getExplorerRow("docs").click();
    await workbench.openFile("one.md");
    await workbench.chooseFromContextMenu(getEditor(), "Treescribe", "Insert Tree");
    await getQuickPickRow("src/").waitFor();
    await getQuickInput().press("ArrowDown");
    await getQuickInput().press("Enter");
    await expectSavedText("docs/one.md", toCodeBlock("docs/\n└── one.md"));
    await workbench.chooseFromContextMenu(getEditor(), "Treescribe", "Insert Tree");
    await getQuickPickRow("Project overview").waitFor();
    await getQuickInput().press("Enter");
    await expect(() =>
      expect(read("docs/one.md")).toMatch(
        /## Project structure\n\n<!-- treescribe \.\. --keep --add .*-->\n```text\nshop\/\n/,
      ),
    ).toPass();
  });

  test("offers Markdown's commands in prompts and rule files, and not in plain text", async () => {
    for (const name of ["a.prompt.md", "rules.mdc", "two.txt"]) {
      await workbench.openFile(name);
      await expect(async () => {
        const labels = await getMenuLabels(getEditor(), "Treescribe");
        for (const label of ["Insert Tree (Live Block)", "Keep Tree in Sync"])
          expect(labels.includes(label), `${label} in ${name}`).toBe(name !== "two.txt");
      }).toPass();
    }
  });

  test("uses the typed path of a directory that is not listed", async () => {
    await workbench.openFile("two.txt");
    await workbench.chooseFromContextMenu(getEditor(), "Treescribe", "Insert Tree");
    await getQuickPickRow("src/").waitFor();
    await getQuickInput().fill("node_modules\\x");
    await getQuickPickRow("node_modules/x/").click();
    await expectSavedText("two.txt", "x/\n└── y\n");
  });

  test("offers a depth for a long tree, and writes it into the marker", async () => {
    await workbench.openFile("three.md");
    await workbench.chooseFromContextMenu(getEditor(), "Treescribe", "Insert Tree (Live Block)");
    await getQuickPickRow("big/").click();
    await workbench.page.getByText("The tree of big has 53 lines").waitFor();
    await getQuickPickRow("Fit to 40 Lines").waitFor();
    await getQuickPickRow(/Depth 1\s*gives 3 lines/).click();
    await expectSavedText(
      "three.md",
      `<!-- treescribe big -L 1 -->\n${toCodeBlock("big/\n├── inner/\n└── top")}`,
    );
  });

  test("from the Explorer and the sidebar, adds a live block to the end of a document", async () => {
    const block = `<!-- treescribe src -->\n${toCodeBlock("src/\n└── a.ts")}`;
    const before = read("three.md");
    await workbench.chooseFromContextMenu(
      getExplorerRow("src"),
      "Treescribe",
      "Insert Tree (Live Block)",
    );
    await getQuickPickRow("three.md").click();
    await expectSavedText("three.md", before + block);
    const sidebar = await openSidebar(workbench);
    await workbench.chooseFromContextMenu(sidebar.getRow("src"), "Insert Tree (Live Block)");
    await expectSavedText("three.md", before + block + block);
  });
});
