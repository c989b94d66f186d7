// Comments are stored by their entry's URI, so that they appear in the preview of any ancestor.
import * as vscode from "vscode";
import { host } from "../host";
import { applyRenamesToUri, getRelativeUriPath, joinUri } from "../workspace/uris";
import { stripCommentPrefix, type Comments } from "./adjustments";

const STORAGE_KEY = "preview.comments";

function readAllComments(): [uri: string, text: string][] {
  return host.context.workspaceState.get(STORAGE_KEY, []);
}

/** Returns the comments at and below `root`, with paths relative to it. */
export function loadStoredComments(root: vscode.Uri): Comments {
  return readAllComments().flatMap(([uri, text]) => {
    const path = getRelativeUriPath(root, vscode.Uri.parse(uri));
    return path === undefined ? [] : [[path, stripCommentPrefix(text) || text] as const];
  });
}

/** Replaces the comments at and below `root`. */
export async function storeComments(root: vscode.Uri, comments: Comments): Promise<void> {
  const outside = readAllComments().filter(
    ([uri]) => getRelativeUriPath(root, vscode.Uri.parse(uri)) === undefined,
  );
  const inside = comments.map(([path, text]) => [joinUri(root, path).toString(), text]);
  await host.context.workspaceState.update(STORAGE_KEY, [...outside, ...inside]);
}

/** Moves comments to their new URIs, replacing any there. Returns whether any comment moved. */
export function moveStoredComments(renames: vscode.FileRenameEvent["files"]): boolean {
  const [unmoved, moved]: [uri: string, text: string][][] = [[], []];
  for (const [uri, text] of readAllComments()) {
    const newUri = applyRenamesToUri(vscode.Uri.parse(uri), renames).toString();
    (newUri === uri ? unmoved : moved).push([newUri, text]);
  }
  if (moved.length > 0)
    void host.context.workspaceState.update(STORAGE_KEY, [...new Map([...unmoved, ...moved])]);
  return moved.length > 0;
}
