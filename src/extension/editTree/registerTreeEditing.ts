import * as vscode from "vscode";
import { registerCommands } from "../commands";
import { mayHaveTreeSyntax, registerOnFirstDocument } from "../workspace/textDocuments";

/**
 * The key binding of Enter types the line break itself and then runs this, because later keys would
 * overtake a line break from an asynchronous command. The cursor is read before the first `await`.
 */
async function addRowAtCursor(): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (editor === undefined) return;
  const [{ line }, { lineCount }] = [editor.selection.active, editor.document];
  if (editor.document.lineAt(line).isEmptyOrWhitespace)
    await (await import("./editEntry")).addRow(editor, line, lineCount);
}

export function registerTreeEditing(): vscode.Disposable {
  return vscode.Disposable.from(
    registerCommands({
      "entry.add": addRowAtCursor,
      "entry.indent": async () => (await import("./editEntry")).moveEntries("indent"),
      "entry.outdent": async () => (await import("./editEntry")).moveEntries("outdent"),
      "entry.moveUp": async () => (await import("./editEntry")).moveEntries("moveUp"),
      "entry.moveDown": async () => (await import("./editEntry")).moveEntries("moveDown"),
    }),
    registerOnFirstDocument(mayHaveTreeSyntax, async () =>
      (await import("./providers")).registerTreeProviders(),
    ),
  );
}
