import assert from "node:assert/strict";
import * as vscode from "vscode";
import { toMarkedBlock, toCodeBlock } from "../../support/documents";
import { runCommand, setWorkspace, withWorkspaceFolder } from "../../support/editor";
import { SlowFileSystem } from "../../support/slowFileSystem";

describe("a document that is edited while its edits are computed", () => {
  const TYPED = "A new first line.\n\n";
  const tree = "src/\n├── cart.ts\n├── orders.ts\n├── tax.ts\n└── old.ts";
  let schemeCount = 0;

  const rename = (files: SlowFileSystem, ...renames: [string, string][]) => {
    const edit = new vscode.WorkspaceEdit();
    for (const [from, to] of renames) edit.renameFile(files.getUri(from), files.getUri(to));
    return vscode.workspace.applyEdit(edit);
  };

  /** The text after an action. The user types as soon as the action lists the directory `typesAt`. */
  async function runAndGetText(
    text: string,
    action: (document: vscode.TextDocument, files: SlowFileSystem) => Thenable<unknown>,
    typesAt?: string,
  ) {
    const sources = { "src/cart.ts": "", "src/orders.ts": "", "src/tax.ts": "" };
    const files = new SlowFileSystem(`meanwhile${schemeCount++}`, {
      "README.md": text,
      other: "",
      "lib/a.ts": "",
      "lib/README.md": toMarkedBlock(". --keep", ".\n└── a.ts"),
      ...sources,
    });
    files.allowRenames();
    const provider = vscode.workspace.registerFileSystemProvider(files.scheme, files);
    let result = "";
    await setWorkspace([]);
    await withWorkspaceFolder(files.getUri(), async () => {
      const editor = await vscode.window.showTextDocument(files.getUri("README.md"));
      editor.selection = new vscode.Selection(2, 0, 2, 0);
      // The first rename on a file system starts a search, which lists directories too.
      await rename(files, ["other", "another"]);
      const { readDirectory } = files;
      let typing: Thenable<boolean> | undefined;
      files.readDirectory = async (uri) => {
        if (uri.path === typesAt)
          await (typing ??= editor.edit((edit) => edit.insert(new vscode.Position(0, 0), TYPED)));
        return readDirectory.call(files, uri);
      };
      await action(editor.document, files);
      result = editor.document.getText();
      files.readDirectory = readDirectory;
      for (const document of vscode.workspace.textDocuments)
        if (document.isDirty && document.uri.scheme === files.scheme) await document.save();
      await setWorkspace([]);
    }).finally(() => provider.dispose());
    return result;
  }

  const cases: Record<string, [string, Parameters<typeof runAndGetText>[1], string?]> = {
    "an update": [toMarkedBlock("src", tree), () => runCommand("update")],
    "Keep Tree in Sync": [toCodeBlock(tree), () => runCommand("keep")],
    "Turn into a Live Block": [
      toCodeBlock(tree),
      ({ uri }) => runCommand("documents.turnLive", uri, 0),
    ],
    "a rename": [
      toMarkedBlock("src --keep", tree),
      (_, files) => rename(files, ["src/cart.ts", "src/till.ts"]),
    ],
    "a rename that goes on to another document": [
      toMarkedBlock("src --keep", tree),
      async (_, files) => {
        await vscode.workspace.openTextDocument(files.getUri("lib/README.md"));
        return rename(files, ["src/cart.ts", "src/till.ts"], ["lib/a.ts", "lib/b.ts"]);
      },
      "/lib",
    ],
  };
  for (const [name, [text, action, typesAt = "/src"]] of Object.entries(cases)) {
    it(`gets no misplaced edit from ${name}`, async () => {
      const edited = await runAndGetText(text, action);
      assert.notEqual(edited, text);
      // If a listing in the background let the typing come first, the edit is right for the new text.
      const result = await runAndGetText(text, action, typesAt);
      if (result !== TYPED + edited) assert.equal(result, TYPED + text);
    });
  }
});
