import * as vscode from "vscode";
import { isTraversed, type Entry } from "../../core/base/entry";
import { getErrorMessage } from "../../core/base/errors";
import { getRelativePath, join } from "../../core/base/paths";
import { CancelledError } from "../../core/base/scheduler";
import { formatCount } from "../../core/base/text";
import { InvalidSettingError } from "../../core/options/readSettings";
import { logError } from "../log";
import { joinUri } from "../workspace/uris";
import type { DirectorySnapshot } from "./directoryListing";
import type { SidebarNode, SidebarRow } from "./nodes";

export const PAGE_SIZE = 1000;
const REFRESH_COMMAND = "treescribe.view.refresh";

/** Returns one page of the entries of `directory`, or a row with an error message. */
export async function loadChildRows(directory: SidebarNode): Promise<SidebarRow[]> {
  try {
    const snapshot = await directory.listing.getSnapshot();
    const { entries, error } = await snapshot.tree.getDirectoryContents(directory.path);
    if (error) return [createMessageRow(error.cause ?? error.text, "warning", REFRESH_COMMAND)];
    if (entries.length === 1 && entries[0].kind === "elision") return [{ label: entries[0].name }];
    const rows = await updateChildren(
      directory,
      entries.slice(0, directory.rowLimit ?? PAGE_SIZE),
      snapshot,
    );
    if (rows.length === entries.length) return rows;
    const text = `Show more (${formatCount(entries.length - rows.length, "entry", "entries")} left)`;
    return [...rows, createMessageRow(text, "ellipsis", "treescribe.view.more", [directory])];
  } catch (error) {
    logError(`Listing ${directory.uri.path}`, error);
    // Every cancellation is followed by a refresh.
    if (error instanceof CancelledError) return [...(directory.children?.values() ?? [])];
    const text = getErrorMessage(error);
    if (!(error instanceof InvalidSettingError))
      return [createMessageRow(text, "error", REFRESH_COMMAND)];
    const setting = `treescribe.${error.setting}`;
    return [createMessageRow(text, "error", "workbench.action.openSettings", [setting])];
  }
}

/** Returns the index of the entry of `directory` that contains `path`, or -1. */
export async function findEntryIndex(directory: SidebarNode, path: string): Promise<number> {
  const { entries } = await (
    await directory.listing.getSnapshot()
  ).tree.getDirectoryContents(directory.path);
  return entries.findIndex(
    ({ name }) => getRelativePath(join(directory.path, name), path) !== undefined,
  );
}

/** Creates a row that shows `label`, and runs `command` when clicked. */
export function createMessageRow(
  label: string,
  icon: string,
  command: string,
  args?: unknown[],
): vscode.TreeItem {
  return {
    label,
    iconPath: new vscode.ThemeIcon(icon),
    command: { command, title: label, arguments: args },
  };
}

/** Sets the children of `directory` to one node for each of `entries`, reusing existing nodes. */
async function updateChildren(
  directory: SidebarNode,
  entries: readonly Entry[],
  snapshot: DirectorySnapshot,
): Promise<SidebarNode[]> {
  const { tree, isCompact, treeWithoutIgnored } = snapshot;
  const { listing } = directory;
  const unignored = await treeWithoutIgnored?.getDirectoryContents(directory.path);
  const unignoredNames = unignored && new Set(unignored.entries.map(({ name }) => name));
  const loadNode = async (entry: Entry): Promise<SidebarNode> => {
    const isIgnored = unignoredNames?.has(entry.name) === false;
    let path = join(directory.path, entry.name);
    const firstSegment = { uri: joinUri(listing.uri, path), path };
    while (isCompact && entry.kind === "directory" && !entry.comment) {
      const children = await tree.getChildren(entry);
      if (children.length !== 1 || children[0].kind !== "directory") break;
      [entry] = children;
      path = join(path, entry.name);
    }
    const count = await countChildren(entry, snapshot);
    const uri = joinUri(listing.uri, path);
    return { uri, path, firstSegment, entry, listing, parent: directory, isIgnored, count };
  };
  const nodes = (await Promise.all(entries.map(loadNode))).map((node) =>
    Object.assign(directory.children?.get(node.firstSegment.path) ?? node, node),
  );
  directory.children = new Map(nodes.map((node) => [node.firstSegment.path, node]));
  return nodes;
}

/** Returns the count to display. Also lists `entry` if that may reveal a file limit or a link error. */
async function countChildren(
  entry: Entry,
  { tree, details }: DirectorySnapshot,
): Promise<number | undefined> {
  const showsCount = details.includes("count");
  const needsListing = showsCount || tree.request.options.fileLimit > 0 || entry.kind === "link";
  if (!needsListing || !isTraversed(entry) || entry.isCollapsed) return undefined;
  const children = await tree.getChildren(entry);
  return showsCount && !entry.error && children[0]?.kind !== "elision"
    ? children.length
    : undefined;
}
