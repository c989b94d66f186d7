import assert from "node:assert/strict";
import fs from "node:fs";
import * as vscode from "vscode";
import { runCommand, setWorkspace, toWorkspaceUri } from "./editor";
import { waitUntil } from "./waitUntil";

export const execute = vscode.commands.executeCommand;

/** Opens a new file of the workspace. One `§` marks the cursor, and two mark a selection. */
export async function openWithCursor(name: string, marked: string, others: string[] = []) {
  await setWorkspace(others);
  // The editor may still hold an earlier document of the same name.
  const uri = toWorkspaceUri(`${count++}${name}`);
  fs.writeFileSync(uri.fsPath, marked.replaceAll("§", ""));
  const editor = await vscode.window.showTextDocument(uri);
  const from = marked.indexOf("§");
  const [start, end] = [from, Math.max(from, marked.lastIndexOf("§") - 1)].map((offset) =>
    editor.document.positionAt(offset),
  );
  editor.selection = new vscode.Selection(start, end);
  return editor;
}
let count = 0;

export async function runCommandOnText(
  name: string,
  marked: string,
  action: string,
  ...args: unknown[]
) {
  const { document } = await openWithCursor(name, marked);
  await runCommand(action, ...args);
  return document.getText();
}

/** Runs a command that shows a list, and takes its first item. */
export const runAndAcceptFirstItem = (name: string, ...args: unknown[]) =>
  acceptItemsUntilDone(runCommand(name, ...args));

/** Takes the first item of any list that is shown, until a command has ended. */
export async function acceptItemsUntilDone(started: Thenable<unknown>) {
  let isDone = false;
  const running = started.then(() => (isDone = true));
  await waitUntil(async () => {
    await execute("workbench.action.acceptSelectedQuickOpenItem");
    assert.ok(isDone);
  });
  await running;
}
