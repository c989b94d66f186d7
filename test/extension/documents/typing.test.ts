import assert from "node:assert/strict";
import fs from "node:fs";
import * as vscode from "vscode";
import { toMarkedBlock, toCodeBlock } from "../../support/documents";
import {
  getCodeActions,
  applyCodeAction,
  openDocument,
  renameFiles,
  expectDiagnostics,
} from "../../support/documentsInEditor";
import { runCommand, toWorkspaceUri, withSettings } from "../../support/editor";
import { waitUntil } from "../../support/waitUntil";

const { executeCommand } = vscode.commands;

describe("Keep Tree in Sync", () => {
  it("is there with the unmarked check off, and not on prose or code", () =>
    withSettings({ "treescribe.checkUnmarked": false }, async () => {
      const document = await openDocument(
        `${toCodeBlock("shop/\n└── src/\n    ├── cart.ts\n    └── tax.ts")}\n- Run it, e.g. daily.\n\n${toCodeBlock("npm run x.y")}`,
      );
      const getActionTitles = async (line: number) =>
        (await getCodeActions(document, line)).map(({ title }) => title);
      assert.deepEqual(
        [await getActionTitles(2), await getActionTitles(7), await getActionTitles(10)],
        [["Keep Tree in Sync"], [], []],
      );
    }));

  it("is a command on the tree at the cursor, with MDX's comment in MDX", async () => {
    const text = toCodeBlock(".\n└── src/\n    └── cart.ts");
    const document = await openDocument(`# Shop\n\n${text}`, {}, "mdx");
    await runCommand("keep");
    assert.equal(document.getText(), `# Shop\n\n${text}`);
    vscode.window.activeTextEditor!.selection = new vscode.Selection(3, 0, 3, 0);
    await runCommand("keep");
    await runCommand("keep");
    assert.equal(document.getText(), `# Shop\n\n{/* treescribe . --keep */}\n${text}`);
  });
});

describe("a keystroke", () => {
  it("lists no directory again", async () => {
    const document = await openDocument(
      toMarkedBlock("src --keep", "src/\n├── old.ts\n└── cart.ts"),
    );
    const { readdir } = fs;
    let listed = 0;
    fs.readdir = ((...args: Parameters<typeof readdir>) => {
      if (String(args[0]) === toWorkspaceUri("src").fsPath) listed++;
      return readdir(...args);
    }) as typeof readdir;
    try {
      await runCommand("update", document.uri, -1);
      assert.ok(listed > 0, "The listings are not seen.");
      // The watcher may still be reporting the files that this test wrote.
      await waitUntil(async () => {
        listed = 0;
        await vscode.window.activeTextEditor!.edit((edit) =>
          edit.insert(new vscode.Position(6, 0), "x"),
        );
        assert.equal((await getCodeActions(document, 3))[0].title, "Remove old.ts from the Tree");
        assert.equal(listed, 0);
      });
    } finally {
      fs.readdir = readdir;
    }
  });
});

describe("documents of other formats and languages", () => {
  const formats = {
    mdc: toMarkedBlock,
    mdx: (args: string, rows: string) => `{/* treescribe ${args} */}\n${toCodeBlock(rows)}`,
    rst: (args: string, rows: string) =>
      `.. treescribe ${args}\n\n.. code-block:: text\n\n${rows.replace(/^/gm, "   ")}\n`,
    adoc: (args: string, rows: string) =>
      `// treescribe ${args}\n[source,text]\n----\n${rows}\n----\n`,
  };
  for (const [ending, marked] of Object.entries(formats)) {
    it(`are checked, fixed, completed, renamed in and marked: *.${ending}`, async () => {
      const text = marked("src --keep", "src/\n├── cart.ts\n└── old.ts");
      const opened = await openDocument(text, {}, ending);
      const document = await vscode.languages.setTextDocumentLanguage(opened, "plaintext");
      const position = document.positionAt(text.indexOf("old.ts"));
      await expectDiagnostics(
        document,
        new RegExp(`^${position.line}: src/old\\.ts does not exist\\.`),
      );
      const { items } = await executeCommand<vscode.CompletionList>(
        "vscode.executeCompletionItemProvider",
        document.uri,
        position,
      );
      assert.ok(items.some(({ insertText }) => insertText === "pay/"));
      await applyCodeAction(document, position.line, "Remove old.ts from the Tree");
      await renameFiles({ "src/cart.ts": "src/till.ts" });
      const fixed = marked("src --keep", "src/\n└── till.ts");
      assert.equal(document.getText(), fixed);

      const editor = vscode.window.activeTextEditor!;
      const getFullRange = () => new vscode.Range(0, 0, document.lineCount, 0);
      await editor.edit((edit) => edit.replace(getFullRange(), fixed.replace(/^.*\n+/, "")));
      editor.selection = new vscode.Selection(2, 0, 2, 0);
      await runCommand("keep");
      assert.equal(document.getText(), fixed);

      await editor.edit((edit) => edit.delete(getFullRange()));
      await runCommand("insertLive", toWorkspaceUri("src/pay"));
      assert.equal(document.getText(), marked("src/pay", "pay/\n└── tax.ts"));
    });
  }
});
