import * as vscode from "vscode";
import { isTraversed, type Entry } from "../../core/base/entry";
import { join } from "../../core/base/paths";
import { openTree } from "../../core/walk/openTree";
import { setContextKey } from "../commands";
import { createErrorLogger } from "../log";
import { createTaskQueue } from "../progress";
import { createEditorWalkOptions } from "../render/editorSetup";
import { getConfiguredOptions } from "../settings/currentSettings";
import { Debouncer, isRuleFile, watchWorkspace } from "../workspace/fileWatchers";
import { getParentUri, getWorkspaceUris, joinUri } from "../workspace/uris";

const MAX_DIRECTORIES = 200;
const MAX_ENTRIES = 5000;

/** The directories that were read and the hidden entries in them, as values of `resourcePath`. */
type Scan = { directories: Set<string>; hiddenPaths: string[] };

let latestScan: Scan | undefined;

/**
 * Sets the context keys by which the Explorer's menu offers "Why Is This Hidden?" on hidden entries
 * and "Hide from Trees" on the others. A `when` clause cannot call code, so the upper levels of the
 * workspace are scanned in advance. In other directories the menu offers both.
 */
export function registerExplorerMenuContext(): vscode.Disposable {
  const enqueue = createTaskQueue();
  const debouncer = new Debouncer(() => void enqueue(updateContextKeys));
  void enqueue(updateContextKeys);
  return vscode.Disposable.from(
    debouncer,
    watchWorkspace((uri, isEdit) => {
      const isScanned = latestScan?.directories.has(toResourcePath(getParentUri(uri)));
      if (isScanned && (!isEdit || isRuleFile(uri.path))) debouncer.schedule();
    }),
    vscode.workspace.onDidChangeWorkspaceFolders(() => debouncer.schedule()),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (event.affectsConfiguration("treescribe")) debouncer.schedule();
    }),
  );
}

async function updateContextKeys(): Promise<void> {
  const scan: Scan = { directories: new Set(), hiddenPaths: [] };
  // Each directory of another file system may cost a request over the network. Commands report an
  // invalid setting, which here only leaves both items in the menu.
  for (const uri of getWorkspaceUris().filter(({ scheme }) => scheme === "file"))
    await scanWorkspaceFolder(uri, scan).catch(createErrorLogger(`Listing ${uri.path}`));
  latestScan = scan;
  await setContextKey("hiddenPaths", scan.hiddenPaths);
  await setContextKey("readFolders", [...scan.directories]);
}

async function scanWorkspaceFolder(
  uri: vscode.Uri,
  { directories, hiddenPaths }: Scan,
): Promise<void> {
  const walkOptions = await createEditorWalkOptions(uri, getConfiguredOptions(uri));
  // Pruned entries are known only after a full walk.
  if (walkOptions.options.prune) return;
  let hidden: string[] = [];
  const onHidden = (path: string): void => void hidden.push(path);
  const root = await openTree({ ...walkOptions, onHidden, warn: undefined });
  const queue: [string, Entry][] = [["", root]];
  for (const [path, directory] of queue) {
    if (directories.size >= MAX_DIRECTORIES || walkOptions.scheduler.entryCount > MAX_ENTRIES)
      return;
    hidden = [];
    await directory.loadChildren?.();
    if (!directory.children || hiddenPaths.length + hidden.length > MAX_ENTRIES) continue;
    // A collapsed directory has an elision row instead of its entries.
    if (directory.children.some((entry) => entry.kind === "elision")) continue;
    directories.add(toResourcePath(joinUri(uri, path)));
    hiddenPaths.push(...hidden.map((child) => toResourcePath(joinUri(uri, child))));
    for (const entry of directory.children)
      if (isTraversed(entry) && !entry.isCollapsed) queue.push([join(path, entry.name), entry]);
  }
}

/** Returns the value that the `resourcePath` context key has for `uri`. */
function toResourcePath(uri: vscode.Uri): string {
  return vscode.env.remoteName === undefined ? uri.fsPath : uri.path;
}
