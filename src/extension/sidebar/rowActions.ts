import * as vscode from "vscode";
import { isDirectory } from "../../core/base/entry";
import { listPathPrefixes } from "../../core/base/paths";
import { hasElidedContents } from "../../core/walk/elidedDirectories";
import { getConfiguredOptions } from "../settings/currentSettings";
import { withClipboard } from "../workspace/clipboard";
import { createTargetParts, type ResourceSelection } from "../workspace/renderTarget";
import { findInWorkspace, getRelativeUriPath } from "../workspace/uris";
import type { SidebarNode } from "./nodes";
import type { SidebarState } from "./sidebarState";

export async function openToSide(rows: readonly SidebarNode[]): Promise<void> {
  const files = rows.filter(({ entry }) => !isDirectory(entry));
  for (const [index, { uri }] of files.entries()) {
    const viewColumn = index === 0 ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
    await vscode.commands.executeCommand("vscode.open", uri, { viewColumn, preview: false });
  }
}

export async function revealInExplorer([{ uri }]: readonly SidebarNode[]): Promise<void> {
  await vscode.commands.executeCommand("revealInExplorer", uri);
}

export function copyPath(rows: readonly SidebarNode[]): Promise<void> {
  return copyPaths(rows, "copyPathSeparator", (uri) =>
    uri.scheme === "file" ? uri.fsPath : uri.path,
  );
}

export function copyRelativePath(rows: readonly SidebarNode[]): Promise<void> {
  return copyPaths(rows, "copyRelativePathSeparator", (uri) => findInWorkspace(uri)?.path ?? "");
}

/** Copies one path per line, with the separator that the Explorer's `setting` specifies. */
function copyPaths(
  rows: readonly SidebarNode[],
  setting: string,
  getPath: (uri: vscode.Uri) => string,
): Promise<void> {
  const isWindows = rows[0].uri.scheme === "file" && vscode.Uri.file("/a").fsPath === "\\a";
  const configured = vscode.workspace.getConfiguration("explorer").get(setting);
  const separator = configured === "/" || configured === "\\" ? configured : isWindows ? "\\" : "/";
  const lines = rows.map(({ uri }) =>
    getPath(uri)
      .replace(isWindows ? /[\\/]/g : /\//g, () => separator)
      .replace(/^[a-z]:/, (drive) => (isWindows ? drive.toUpperCase() : drive)),
  );
  return withClipboard((clipboard) => clipboard.writeText(lines.join(isWindows ? "\r\n" : "\n")));
}

/** Adds the URIs of `rows` to a drag, so that an editor can open them or insert links. */
export async function setDragData(
  rows: readonly SidebarNode[],
  data: vscode.DataTransfer,
): Promise<void> {
  const uris = rows.map((row) => row.uri);
  const isRemote = vscode.env.remoteName !== undefined && uris.some((uri) => uri.scheme === "file");
  const authority = isRemote ? await findRemoteAuthority() : undefined;
  // Without the authority, the view's default URI list is kept. It works for a drop into text.
  if (isRemote && authority === undefined) return;
  const toWindowUri = (uri: vscode.Uri): vscode.Uri =>
    isRemote && uri.scheme === "file" ? uri.with({ scheme: "vscode-remote", authority }) : uri;
  data.set("text/uri-list", new vscode.DataTransferItem(uris.map(toWindowUri).join("\r\n")));
}

interface RecentWorkspace {
  folderUri?: { path: string };
  workspace?: { configPath: { path: string } };
  remoteAuthority?: string;
}

/**
 * Returns the authority of the remote window, which URIs inside text must name explicitly. The API
 * does not expose it, but the list of recent workspaces has it.
 */
async function findRemoteAuthority(): Promise<string | undefined> {
  const workspaceUri = vscode.workspace.workspaceFile ?? vscode.workspace.workspaceFolders?.[0].uri;
  const recent = await vscode.commands
    .executeCommand<{ workspaces?: RecentWorkspace[] }>("_workbench.getRecentlyOpened")
    .then(undefined, () => undefined);
  return recent?.workspaces?.find(
    ({ folderUri, workspace, remoteAuthority }) =>
      remoteAuthority && (folderUri ?? workspace?.configPath)?.path === workspaceUri?.path,
  )?.remoteAuthority;
}

/**
 * Returns a selection of `rows` with only the entries that the view shows below them. A single
 * collapsed directory is listed in full.
 */
export async function selectRows(
  rows: readonly SidebarNode[],
  state: SidebarState,
): Promise<ResourceSelection> {
  const [{ entry, listing }] = rows;
  const overrides = state.getOverrides(listing.uri);
  const uris = rows.map(({ uri }) => uri);
  const parts = await createTargetParts(uris, (index) => rows[index].listing.uri);
  // A collapsed directory may be an ignored one, in which the filters would show nothing.
  if (rows.length === 1 && hasElidedContents(entry)) return { parts, overrides };

  const { maxDepth } = { ...getConfiguredOptions(listing.uri), ...overrides };
  const rootDepth = listPathPrefixes(getRelativeUriPath(listing.uri, parts[0].uri) ?? "").length;
  const depth =
    maxDepth > 0 && rootDepth > 0 ? { maxDepth: Math.max(1, maxDepth - rootDepth) } : {};
  return {
    parts: parts.map((part) => ({ ...part, filtersSelection: true })),
    overrides: { ...overrides, ...depth },
  };
}
