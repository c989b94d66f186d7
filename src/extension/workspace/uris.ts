import * as vscode from "vscode";
import { getBasename, getDirname, getRelativePath, resolve } from "../../core/base/paths";

const DRIVE = /^[a-z]:(?=\/)/i;
const CAPITAL_DRIVE_IN_URI = /^\/[A-Z]:/;
const TRAILING_SLASHES = /(?<=.)\/+$/;

/** Returns the path of `uri` without a trailing slash, and with a lowercase drive letter. */
export function getUriPath(uri: vscode.Uri): string {
  const path = uri.path.replace(TRAILING_SLASHES, "") || "/";
  return path.replace(CAPITAL_DRIVE_IN_URI, (drive) => drive.toLowerCase());
}

/** Two file systems can contain the same path, so a path is unique only with this. */
export function getFileSystemId({ scheme, authority }: vscode.Uri): string {
  return `${scheme}://${authority}`;
}

export function isSameFileSystem(a: vscode.Uri, b: vscode.Uri): boolean {
  return a.scheme === b.scheme && a.authority === b.authority;
}

/** Returns the path of `target` relative to `base`, or undefined if `target` is outside `base`. */
export function getRelativeUriPath(base: vscode.Uri, target: vscode.Uri): string | undefined {
  return isSameFileSystem(base, target)
    ? getRelativePath(getUriPath(base), getUriPath(target))
    : undefined;
}

export function joinUri(directory: vscode.Uri, path: string): vscode.Uri {
  return path === "" ? directory : vscode.Uri.joinPath(directory, path);
}

/** Returns the URI of an entry after `renames`, which may rename it or one of its ancestors. */
export function applyRenamesToUri(
  uri: vscode.Uri,
  renames: vscode.FileRenameEvent["files"],
): vscode.Uri {
  for (const { oldUri, newUri } of renames) {
    const path = getRelativeUriPath(oldUri, uri);
    if (path !== undefined) return joinUri(newUri, path);
  }
  return uri;
}

/** Returns the URI of the native `path` on the file system of `base`. */
export function withAbsolutePath(base: vscode.Uri, path: string): vscode.Uri {
  return base.scheme === "file" ? vscode.Uri.file(path) : base.with({ path });
}

export function deduplicateUris(uris: readonly vscode.Uri[]): vscode.Uri[] {
  return [...new Map(uris.map((uri) => [uri.toString(), uri])).values()];
}

export function getParentUri(uri: vscode.Uri): vscode.Uri {
  return uri.with({ path: getDirname(getUriPath(uri)) ?? "/" });
}

/** Returns the basename of `uri`, or the workspace folder's name for the root of a file system. */
export function getUriName(uri: vscode.Uri): string {
  const path = getUriPath(uri);
  return path === "/"
    ? (vscode.workspace.getWorkspaceFolder(uri)?.name ?? path)
    : getBasename(path);
}

export function getWorkspaceUris(): vscode.Uri[] {
  return vscode.workspace.workspaceFolders?.map(({ uri }) => uri) ?? [];
}

/** Returns the innermost workspace folder that contains `uri`, and the path relative to it. */
export function findInWorkspace(
  uri: vscode.Uri,
): { directory: vscode.Uri; path: string } | undefined {
  const directory = vscode.workspace.getWorkspaceFolder(uri)?.uri;
  const path = directory && getRelativeUriPath(directory, uri);
  return directory && path !== undefined ? { directory, path } : undefined;
}

/** Resolves `input`, which may be absolute or contain backslashes, against `directory`. */
export function resolveUserPath(directory: vscode.Uri, input: string): vscode.Uri {
  return directory.with({ path: resolve(getUriPath(directory), toUriPath(input.trim())) });
}

/** Converts a native path to a URI path: forward slashes, and a slash before a drive letter. */
export function toUriPath(path: string): string {
  return path.replaceAll("\\", "/").replace(DRIVE, "/$&");
}

/** Returns the URI that `tab` shows. For a diff, that of the modified side. */
export function getTabUri(tab: vscode.Tab | undefined): vscode.Uri | undefined {
  const input = tab?.input as { uri?: unknown; modified?: unknown } | undefined;
  const uri = input?.uri ?? input?.modified;
  return uri instanceof vscode.Uri ? uri : undefined;
}

/** Returns the files that `tab` shows: several for a multi-file diff, and none for a terminal. */
export function getTabFiles(tab: vscode.Tab | undefined): vscode.Uri[] {
  // The API has no types yet for the merge editor and for the view of all changes.
  const input = tab?.input as { result?: unknown; textDiffs?: { modified: unknown }[] } | undefined;
  const uris = input?.textDiffs?.map(({ modified }) => modified) ?? [
    getTabUri(tab) ?? input?.result,
  ];
  return uris.filter((uri) => uri instanceof vscode.Uri).map(toWorkspaceFile);
}

/** Maps the URI of a revision, such as a `git:` URI, to the workspace file with the same path. */
function toWorkspaceFile(revision: vscode.Uri): vscode.Uri {
  if (["file", "untitled"].includes(revision.scheme) || findInWorkspace(revision)) return revision;
  for (const directory of getWorkspaceUris()) {
    const file = directory.with({ path: revision.path });
    if (revision.path.startsWith("/") && getRelativeUriPath(directory, file)) return file;
  }
  return revision;
}
