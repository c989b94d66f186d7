import * as vscode from "vscode";
import { splitLines } from "../../core/base/text";
import { createTaskQueue } from "../progress";
import { getRelativeUriPath, getWorkspaceUris, toUriPath, withAbsolutePath } from "./uris";

/** A URI that is in no workspace folder, because its path is not absolute. */
const OUTSIDE_WORKSPACE_URI = vscode.Uri.from({ scheme: "treescribe", path: "" });

const enqueue = createTaskQueue();

/** Serializes clipboard access, so that restoring earlier text never overwrites a copy. */
export function withClipboard<T>(use: (clipboard: vscode.Clipboard) => Thenable<T>): Promise<T> {
  return enqueue(() => use(vscode.env.clipboard));
}

/**
 * Returns the Explorer's selection if it has the focus. There is no API for this, so it runs Copy
 * Path, which uses its argument only while the focus is elsewhere, and restores the clipboard. Only
 * text can be restored, so without any it returns undefined, unless `overwritesClipboard`.
 */
export function readExplorerSelection(
  overwritesClipboard: boolean,
): Promise<vscode.Uri[] | undefined> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  return withClipboard(async (clipboard) => {
    const runCopyCommand = async (command: string, argument: vscode.Uri): Promise<string> => {
      await vscode.commands.executeCommand(command, argument);
      return clipboard.readText();
    };
    const previousText = await clipboard.readText();
    if (previousText === "" && !overwritesClipboard) return undefined;
    try {
      // A workspace folder's relative path is empty, which no clipboard history keeps.
      const relative = await runCopyCommand("copyRelativeFilePath", folders[0].uri);
      if (relative === "" && folders.length === 1) return [];
      // VS Code treats any tree without a focused row as the Explorer. Moving by 0 focuses a row.
      if (relative !== "") await vscode.commands.executeCommand("list.focusDown", 0);
      const uris = splitLines(await runCopyCommand("copyFilePath", OUTSIDE_WORKSPACE_URI)).flatMap(
        parseCopiedPath,
      );
      // The focus was in another tree, so the row that the move focused is cleared again.
      if (relative !== "" && uris.length === 0) await vscode.commands.executeCommand("list.clear");
      return uris;
    } finally {
      await clipboard.writeText(previousText);
    }
  });
}

/** Returns the workspace URI for a copied path, with any value of `explorer.copyPathSeparator`. */
function parseCopiedPath(copied: string): vscode.Uri[] {
  for (const path of [copied, toUriPath(copied)]) {
    if (!path.startsWith("/")) continue;
    for (const directory of getWorkspaceUris()) {
      const uri = withAbsolutePath(directory, path);
      if (getRelativeUriPath(directory, uri) !== undefined) return [uri];
    }
  }
  return [];
}
