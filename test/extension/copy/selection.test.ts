import assert from "node:assert/strict";
import fs from "node:fs";
import * as vscode from "vscode";
import { dedent } from "../../support/directories";
import {
  runCommand,
  runCopyCommand,
  setWorkspace,
  toWorkspaceUri,
  withWorkspaceFolder,
  withSettings,
  getWorkspaceFolderUri,
} from "../../support/editor";

describe("a compact row of the Explorer", () => {
  const last = "java/main/app";
  const parts = {
    java: "java/\n└── main/\n    └── app/\n        └── App.java\n",
    "java/main": "main/\n└── app/\n    └── App.java\n",
    [last]: "app/\n└── App.java\n",
  };
  const getActiveText = () => vscode.window.activeTextEditor!.document.getText();
  beforeEach(() => setWorkspace([`${last}/App.java`, "pom.xml"]));
  after(() => setWorkspace([]));

  for (const [part, tree] of Object.entries(parts)) {
    it(`passes the clicked segment to each command: ${part}`, async () => {
      const args = [toWorkspaceUri(part), [toWorkspaceUri(last)]];
      assert.equal(await runCopyCommand("copy", ...args), tree);
      assert.equal(await runCopyCommand("copyMarkdown", ...args), `\`\`\`text\n${tree}\`\`\`\n`);
      assert.equal((await runCopyCommand("copyPlus", ...args)).split("\n")[0], tree.split("\n")[0]);
      await runCommand("open", ...args);
      assert.equal(getActiveText(), tree);

      await vscode.window.showTextDocument(await vscode.workspace.openTextDocument());
      await runCommand("insert", ...args);
      assert.equal(getActiveText(), tree);

      const readme = `${part.length}.md`;
      fs.writeFileSync(toWorkspaceUri(readme).fsPath, "");
      await vscode.window.showTextDocument(toWorkspaceUri(readme));
      await runCommand("insertLive", ...args);
      assert.equal(getActiveText(), `<!-- treescribe ${part} -->\n\`\`\`text\n${tree}\`\`\`\n`);

      assert.equal(await runCommand("why", ...args), `${part} is not hidden.`);
      await runCommand("hide", ...args);
      assert.equal(
        fs.readFileSync(toWorkspaceUri(".treeignore").fsPath, "utf8"),
        `/.treeignore\n/${part}/\n`,
      );
    });
  }

  it("resolves to the clicked segment among other selected rows too", async () => {
    await runCommand("hide", toWorkspaceUri("java/main"), [
      toWorkspaceUri("pom.xml"),
      toWorkspaceUri(`${last}/App.java`),
      toWorkspaceUri(last),
    ]);
    assert.equal(
      fs.readFileSync(toWorkspaceUri(".treeignore").fsPath, "utf8"),
      "/.treeignore\n/pom.xml\n/java/main/\n",
    );
  });
});

describe("a workspace folder inside another", () => {
  const fullTree = dedent(`
    workspace/
    ├── src/
    │   ├── lib/
    │   │   ├── a.ts
    │   │   └── b.ts
    │   ├── ui/
    │   │   └── c.ts
    │   └── main.ts
    └── README.md
    `);
  const files = ["src/lib/a.ts", "src/lib/b.ts", "src/ui/c.ts", "src/main.ts", "README.md"];
  before(() => setWorkspace(files));
  after(() => setWorkspace([]));

  it("loses no entry of the sidebar, of a selection or of the open editors", () =>
    withWorkspaceFolder(toWorkspaceUri("src/lib"), async () => {
      assert.equal(await runCopyCommand("view.copy"), fullTree);
      const both = [toWorkspaceUri("src/lib"), getWorkspaceFolderUri()];
      assert.equal(await runCopyCommand("copy", both[0], both), fullTree);
      assert.equal(
        await runCopyCommand("copy", toWorkspaceUri(files[0]), files.map(toWorkspaceUri)),
        fullTree,
      );
      for (const file of files)
        await vscode.window.showTextDocument(toWorkspaceUri(file), { preview: false });
      assert.equal(await runCopyCommand("copyOpenEditors"), fullTree);
      await withSettings({ "treescribe.maxDepth": 1 }, async () =>
        assert.equal(
          await runCopyCommand("view.copy"),
          fullTree
            .replace(/│ {3}├── ui[^]*main\.ts\n/, "")
            .replace("├── lib", "└── lib")
            .replaceAll("│   │", "│    "),
        ),
      );
    }));
});
