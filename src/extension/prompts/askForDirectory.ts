import * as vscode from "vscode";
import { getVisibleChildren, isDirectory, type Entry } from "../../core/base/entry";
import { join } from "../../core/base/paths";
import { Scheduler } from "../../core/base/scheduler";
import { escapeLabel, waitForPick } from "../commands";
import { createErrorLogger } from "../log";
import { openTargetTree } from "../render/renderPipeline";
import { isDirectoryUri } from "../workspace/fileSystems";
import { createRenderTarget } from "../workspace/renderTarget";
import {
  findInWorkspace,
  getUriName,
  getUriPath,
  getWorkspaceUris,
  joinUri,
  resolveUserPath,
} from "../workspace/uris";

/** The limit of listed directories. The paths of others can be typed. */
const MAX_DIRECTORIES = 2000;

/** The entries at one depth of a tree. */
type TreeLevel = { path: string; entry: Entry }[];

interface DirectoryItem extends vscode.QuickPickItem {
  uri: vscode.Uri;
}

/**
 * Asks for any directory of the workspace. The list starts with `extraChoices`, then
 * `documentDirectory`. Returns undefined if the user cancels.
 */
export async function askForAnyDirectory<Choice extends vscode.QuickPickItem = never>(
  title: string,
  documentDirectory?: vscode.Uri,
  extraChoices: readonly Choice[] = [],
): Promise<vscode.Uri | Choice | undefined> {
  const workspaceUris = getWorkspaceUris();
  const itemsByPath = new Map<string, DirectoryItem>();
  const addDirectory = (uri: vscode.Uri, description?: string): void => {
    if (!itemsByPath.has(getUriPath(uri)))
      itemsByPath.set(getUriPath(uri), { ...createDirectoryItem(uri), description });
  };
  if (documentDirectory) addDirectory(documentDirectory, "this document's directory");
  for (const workspaceUri of workspaceUris) addDirectory(workspaceUri, "workspace folder");

  const picker = vscode.window.createQuickPick<DirectoryItem | Choice>();
  const controller = new AbortController();
  let inputItems: DirectoryItem[] = [];
  const updateItems = (): void => {
    const active = picker.activeItems;
    picker.items = [...inputItems, ...extraChoices, ...itemsByPath.values()];
    if (picker.value === "" && active.length > 0) picker.activeItems = active;
  };
  Object.assign(picker, { title, placeholder: "Select a directory, or type its path", busy: true });
  picker.onDidChangeValue(async (text) => {
    const bases = text.trim() === "" ? [] : [documentDirectory ?? [], workspaceUris].flat();
    const matches: vscode.Uri[] = [];
    for (const uri of bases.map((base) => resolveUserPath(base, text)))
      if (findInWorkspace(uri) && (await isDirectoryUri(uri))) matches.push(uri);
    if (picker.value !== text || matches.length + inputItems.length === 0) return;
    // The picker's own filter finds a path that is written as in the list.
    inputItems = matches
      .map((uri) => ({ ...createDirectoryItem(uri), alwaysShow: true }))
      .filter(({ uri, label }) => !itemsByPath.has(getUriPath(uri)) || !label.includes(text))
      .slice(0, 1);
    updateItems();
  });
  updateItems();
  const listings = workspaceUris.map(async (workspaceUri) => {
    const target = createRenderTarget({
      parts: [{ uri: workspaceUri }],
      argument: DIRECTORIES_ONLY,
    });
    const root = await openTargetTree(target, new Scheduler(controller.signal));
    const { levels } = await readTreeLevels(root, MAX_DIRECTORIES);
    for (const { path, entry } of levels.flat())
      if (isDirectory(entry)) addDirectory(joinUri(workspaceUri, path));
  });
  const logFailure = createErrorLogger("Listing directories");
  void Promise.all(listings.map((promise) => promise.catch(logFailure))).then(() => {
    if (controller.signal.aborted) return;
    picker.busy = false;
    updateItems();
  });
  const item = await waitForPick(picker);
  controller.abort();
  return item && "uri" in item ? item.uri : item;
}

const DIRECTORIES_ONLY = {
  foldersOnly: true,
  maxDepth: 0,
  fileLimit: 0,
  condense: false,
  folderSizes: false,
  counts: false,
  describe: false,
};

function createDirectoryItem(uri: vscode.Uri): DirectoryItem {
  const path = findInWorkspace(uri)?.path ? vscode.workspace.asRelativePath(uri) : getUriName(uri);
  return { uri, label: escapeLabel(`${path}/`), iconPath: new vscode.ThemeIcon("folder") };
}

/**
 * Reads the entries below `root` breadth-first. Stops after the directory that exceeds
 * `maxEntries`, and then `isComplete` is false.
 */
export async function readTreeLevels(
  root: Entry,
  maxEntries: number,
): Promise<{ levels: TreeLevel[]; isComplete: boolean }> {
  const levels: TreeLevel[] = [];
  let count = 0;
  for (let parents = [{ path: "", entry: root }]; ;) {
    const level: TreeLevel = [];
    for (const { path, entry: directory } of parents) {
      if (!directory.isCollapsed) await directory.loadChildren?.();
      for (const entry of getVisibleChildren(directory))
        level.push({ path: join(path, entry.name), entry });
      if (count + level.length > maxEntries)
        return { levels: [...levels, level], isComplete: false };
    }
    if (level.length === 0) return { levels, isComplete: true };
    levels.push((parents = level));
    count += level.length;
  }
}
