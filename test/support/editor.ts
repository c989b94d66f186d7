import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import * as vscode from "vscode";
import { writeFiles, type Files } from "./directories";
import { waitUntil } from "./waitUntil";

export const getWorkspaceFolderUri = () => vscode.workspace.workspaceFolders![0].uri;
export const toWorkspaceUri = (relative: string) =>
  vscode.Uri.joinPath(getWorkspaceFolderUri(), relative);
export const runCommand = <T = unknown>(name: string, ...args: unknown[]) =>
  vscode.commands.executeCommand<T>(`treescribe.${name}`, ...args);

let watcherReady: Promise<void> | undefined;

/**
 * Waits for the file watcher, which starts after the window and fails if a directory is deleted
 * during its first scan.
 */
async function waitForWatcher() {
  const watcher = vscode.workspace.createFileSystemWatcher("**/watcher-probe-*");
  let [probeCount, hasEvent] = [0, false];
  watcher.onDidCreate(() => (hasEvent = true));
  await waitUntil(() => {
    if (!hasEvent) writeFiles(getWorkspaceFolderUri().fsPath, [`watcher-probe-${probeCount++}`]);
    assert.ok(hasEvent, "VS Code does not watch the workspace folder.");
  }).finally(() => watcher.dispose());
}

/** Closes all editors, and replaces the contents of the workspace folder with `files`. */
export async function setWorkspace(files: Files | string[]) {
  await (watcherReady ??= waitForWatcher());
  while (vscode.window.tabGroups.all.some((group) => group.tabs.length > 0)) {
    await vscode.commands.executeCommand("workbench.action.revertAndCloseActiveEditor");
  }
  // Re-rendering these on each change only costs time.
  await vscode.commands.executeCommand("workbench.action.closeSidebar");
  await vscode.commands.executeCommand("notifications.clearAll");
  const root = getWorkspaceFolderUri().fsPath;
  for (const name of fs.readdirSync(root))
    fs.rmSync(path.join(root, name), { recursive: true, force: true });
  writeFiles(root, files);
}

/** Runs `test` with workspace settings, which are keyed by their full ids. */
export async function withSettings<T>(
  settings: Record<string, unknown>,
  test: () => T | Thenable<T>,
) {
  const updateSettings = async (getValue) => {
    for (const [name, value] of Object.entries(settings)) {
      await vscode.workspace
        .getConfiguration()
        .update(name, getValue(value), vscode.ConfigurationTarget.Workspace);
    }
  };
  await updateSettings((value) => value);
  try {
    return await test();
  } finally {
    await updateSettings(() => undefined);
  }
}

/** Runs a test with one more workspace folder. */
export async function withWorkspaceFolder(uri: vscode.Uri, test: () => unknown) {
  const update = (...args: Parameters<typeof vscode.workspace.updateWorkspaceFolders>) =>
    new Promise((resolve) => {
      const listener = vscode.workspace.onDidChangeWorkspaceFolders(() =>
        resolve(listener.dispose()),
      );
      vscode.workspace.updateWorkspaceFolders(...args);
    });
  await update(1, 0, { uri });
  try {
    await test();
  } finally {
    await update(1, 1);
  }
}

/** Sets the clipboard to "before", runs the command, and returns the clipboard's text. */
export async function runCopyCommand(name: string, ...args: unknown[]) {
  await vscode.env.clipboard.writeText("before");
  await runCommand(name, ...args);
  return vscode.env.clipboard.readText();
}
