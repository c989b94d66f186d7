import assert from "node:assert/strict";
import fs from "node:fs";
import * as vscode from "vscode";
import type { Files } from "./directories";
import { setWorkspace, toWorkspaceUri } from "./editor";
import { waitUntil } from "./waitUntil";

const { executeCommand } = vscode.commands;
const files = { "src/cart.ts": "", "src/orders.ts": "", "src/pay/tax.ts": "" };
let documentCount = 0;

/** Each document has a unique name, since VS Code caches closed documents. */
export async function openDocument(text: string, extraFiles: Files = {}, extension = "md") {
  const name = `doc-${documentCount++}.${extension}`;
  await setWorkspace({ ...files, ...extraFiles, [name]: text });
  return (await vscode.window.showTextDocument(toWorkspaceUri(name))).document;
}

/** Renames as the Explorer does, so extensions can contribute edits. */
export async function renameFiles(renames: Record<string, string>) {
  const edit = new vscode.WorkspaceEdit();
  for (const [from, to] of Object.entries(renames))
    edit.renameFile(toWorkspaceUri(from), toWorkspaceUri(to));
  assert.ok(await vscode.workspace.applyEdit(edit));
}

export const expectDiagnostics = (
  document: vscode.TextDocument,
  ...expected: (string | RegExp)[]
) =>
  waitUntil(() => {
    const diagnostics = vscode.languages
      .getDiagnostics(document.uri)
      .filter(({ source }) => source === "Treescribe");
    const actual = diagnostics.map(({ range, message }) => `${range.start.line}: ${message}`);
    assert.deepEqual(
      actual,
      expected.map((item, index) =>
        item instanceof RegExp && item.test(actual[index]) ? actual[index] : item,
      ),
    );
  });

/** A save that meets the editor's own Auto Save may return before the file is written. */
export const expectSavedText = (document: vscode.TextDocument, expected: string) =>
  waitUntil(async () => {
    await document.save();
    assert.equal(fs.readFileSync(document.uri.fsPath, "utf8"), expected);
  });

export const getCodeActions = async (document: vscode.TextDocument, line: number) =>
  (
    await executeCommand<vscode.CodeAction[]>(
      "vscode.executeCodeActionProvider",
      document.uri,
      document.lineAt(line).range,
    )
  ).filter(({ kind }) => kind?.value === "quickfix" || kind?.value === "refactor.rewrite");

export async function applyCodeAction(document: vscode.TextDocument, line: number, title: string) {
  const action = await waitUntil(async () => {
    const actions = await getCodeActions(document, line);
    const match = actions.find((item) => item.title === title);
    assert.ok(match, actions.map((item) => item.title).join());
    return match;
  });
  if (action.edit) await vscode.workspace.applyEdit(action.edit);
  if (action.command)
    await executeCommand(action.command.command, ...(action.command.arguments ?? []));
}
