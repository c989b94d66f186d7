import assert from "node:assert/strict";
import fs from "node:fs";
import * as vscode from "vscode";
import { writeFiles } from "../../support/directories";
import { toCodeBlock, toMarkedBlock } from "../../support/documents";
import { expectDiagnostics } from "../../support/documentsInEditor";
import { acceptItemsUntilDone, execute } from "../../support/editedText";
import { runCommand, setWorkspace, toWorkspaceUri } from "../../support/editor";
import { skipUnless } from "../../support/platform";
import { waitUntil } from "../../support/waitUntil";

const TREE = "src/\n├── cart.ts\n├── orders.ts\n└── tax.ts";
const FILES = { "src/cart.ts": "", "src/orders.ts": "", "src/tax.ts": "" };

describe("a closed document", () => {
  it("has a diagnostic while its --add covers a file without a row", async () => {
    await setWorkspace({ ...FILES, "unopened.md": toMarkedBlock("src --keep --add '*.ts'", TREE) });
    const uri = toWorkspaceUri("unopened.md");
    const getMessages = () => vscode.languages.getDiagnostics(uri).map(({ message }) => message);
    // The checker starts a few seconds after activation, so the file is created until it is seen.
    const addFile = () =>
      waitUntil(async () => {
        fs.rmSync(toWorkspaceUri("src/new.ts").fsPath, { force: true });
        writeFiles(toWorkspaceUri("src").fsPath, ["new.ts"]);
        writeFiles(toWorkspaceUri("").fsPath, { "unopened.md": fs.readFileSync(uri.fsPath) });
        await waitUntil(() => assert.match(getMessages().join(), /added: new\.ts/), 3);
      });
    await addFile();
    fs.rmSync(toWorkspaceUri("src/new.ts").fsPath);
    await waitUntil(() => assert.deepEqual(getMessages(), []));
    writeFiles(toWorkspaceUri("src").fsPath, ["other.ts"]);
    await waitUntil(() => assert.match(getMessages().join(), /added: other\.ts/));
    assert.ok(!vscode.workspace.textDocuments.some(({ fileName }) => fileName === uri.fsPath));
    await expectDiagnostics((await vscode.window.showTextDocument(uri)).document, /other\.ts/);
  });
});

const withMarkdownEditor = skipUnless(
  Number(vscode.version.split(".")[1]) >= 151,
  "needs VS Code 1.151",
);

withMarkdownEditor.describe("the built-in Markdown Editor", () => {
  let documentCount = 0;
  const openInMarkdownEditor = async (text: string) => {
    const name = `custom-${documentCount++}.md`;
    await setWorkspace({ ...FILES, [name]: text });
    await execute("vscode.openWith", toWorkspaceUri(name), "vscode.markdown.editor");
    await waitUntil(() => {
      const { activeTab } = vscode.window.tabGroups.activeTabGroup;
      assert.ok(activeTab?.input instanceof vscode.TabInputCustom);
      assert.equal(vscode.window.activeTextEditor, undefined);
    });
    return vscode.workspace.openTextDocument(toWorkspaceUri(name));
  };
  after(() => setWorkspace([]));

  it("supports Update", async () => {
    const document = await openInMarkdownEditor(toMarkedBlock("src"));
    await runCommand("update");
    assert.equal(document.getText(), toMarkedBlock("src", TREE));
  });

  for (const treeCount of [1, 2])
    it(`supports Keep Tree in Sync, with ${treeCount} unmarked trees`, async () => {
      const rest = `\nText.\n\n${toCodeBlock(TREE)}`.repeat(treeCount - 1);
      const document = await openInMarkdownEditor(toCodeBlock(TREE) + rest);
      await acceptItemsUntilDone(runCommand("keep"));
      assert.equal(document.getText(), toMarkedBlock("src --keep", TREE) + rest);
    });

  for (const [command, block] of [
    ["insert", toCodeBlock(TREE)],
    ["insertLive", toMarkedBlock("src", TREE)],
  ])
    it(`supports ${command}, at the end of the document`, async () => {
      const document = await openInMarkdownEditor("# Shop\n\n");
      await runCommand(command, toWorkspaceUri("src"), [toWorkspaceUri("src")]);
      assert.equal(document.getText(), `# Shop\n\n${block}`);
    });
});
