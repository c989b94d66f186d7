import * as vscode from "vscode";
import { UserError } from "../../core/base/errors";
import { assertCreatable } from "../../core/create/ambiguity";
import * as creation from "../../core/create/creationPlan";
import { collectItemsToCreate, type CreationItem } from "../../core/create/itemsToCreate";
import type { ParsedText } from "../../core/import/parsedText";
import { setContextKey, showNotification, showStatus } from "../commands";
import { highlightLines, readTreeInput } from "../editTree/textAtCursor";
import { withProgress } from "../progress";
import { getConfiguredOptions } from "../settings/currentSettings";
import { isDirectoryUri, resolveFileSystem, statUri } from "../workspace/fileSystems";
import { watchFileOperations } from "../workspace/fileWatchers";
import { getSelectedUris } from "../workspace/renderTarget";
import { findOpenDocument } from "../workspace/textDocuments";
import { findInWorkspace, getParentUri, getWorkspaceUris } from "../workspace/uris";
import { askForTargetDirectory, reviewPlan, showPaths } from "./reviewPlan";

/** `isLatest` is true until the user creates, renames or deletes a file. */
const undoStack: { directory: vscode.Uri; items: CreationItem[]; isLatest: boolean }[] = [];
let listener: vscode.Disposable | undefined;

interface EditorCreationPlan extends creation.CreationPlan {
  directory: vscode.Uri;
  absolutePath: string;
  creator: creation.FileCreator;
}

/** Creates the files of a tree in the clicked directory, or else next to the document. */
export async function createFromTree(args: readonly unknown[]): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const [uri] = getSelectedUris(args);
  const clicked = uri && uri.scheme !== "untitled" && (await isDirectoryUri(uri)) ? uri : undefined;
  const rules = { glyphs: getConfiguredOptions(editor?.document.uri).glyphs };
  // When run from the Explorer, the cursor position is arbitrary and must not choose the tree.
  const input = await readTreeInput(editor, { rules, search: clicked ? "document" : "anywhere" });
  if (input === undefined) return;
  const { parsed } = input;
  assertCreatable(parsed);
  const highlight = input.editor && highlightLines(input.editor, parsed.firstLine, parsed.lastLine);
  try {
    const directory =
      clicked ?? getDefaultDirectory(input.editor?.document) ?? (await askForTargetDirectory());
    const plan =
      directory && (await reviewPlan(input, directory, planTree.bind(undefined, parsed)));
    if (plan) await executePlan(plan);
  } finally {
    highlight?.dispose();
  }
}

function getDefaultDirectory(document: vscode.TextDocument | undefined): vscode.Uri | undefined {
  const isInWorkspace = document && !document.isUntitled && findInWorkspace(document.uri);
  return isInWorkspace ? getParentUri(document.uri) : getWorkspaceUris().at(0);
}

async function planTree(
  { roots }: ParsedText,
  directory: vscode.Uri,
  withRoots: boolean,
): Promise<EditorCreationPlan> {
  if (vscode.workspace.fs.isWritableFileSystem(directory.scheme) === false)
    throw new UserError("read-only-file-system");
  const { fileSystem, absolutePath, services } = await resolveFileSystem(directory);
  const nodeCreator = await services?.loadFileMaker();
  const target = { fileSystem, absolutePath, platform: nodeCreator?.system ?? "posix" };
  const plan = await withProgress("Checking the tree", async (scheduler) => {
    const items = await collectItemsToCreate(roots, withRoots, target.platform, scheduler);
    return creation.planCreation(items, target, scheduler);
  });
  return {
    ...plan,
    directory,
    absolutePath,
    creator: nodeCreator ?? createVirtualCreator(directory),
  };
}

async function executePlan(plan: EditorCreationPlan): Promise<void> {
  let result!: Promise<creation.CreationResult>;
  // Cancelling rejects at once, but the items created until then must still be reported.
  await withProgress("Creating files", (scheduler) => {
    result = creation.executeCreationPlan(plan, plan.absolutePath, plan.creator, scheduler);
    return result;
  }).catch(() => undefined);
  const { createdItems: items, failure: reason } = await result;
  const operation = { directory: plan.directory, items, isLatest: true };
  if (items.length > 0) undoStack.push(operation);
  await updateUndoContext();
  if (reason !== undefined) {
    if (items.length > 0) await showPaths(items);
    throw new UserError(items.length > 0 ? "creation-incomplete" : "creation-failed", { reason });
  }
  const message = `Created ${creation.describeItems(items)}.`;
  showNotification("Information", message, { Undo: () => undoCreate(operation) });
}

/** `workspace.fs` has no exclusive create, so each write checks for an existing entry first. */
function createVirtualCreator(baseUri: vscode.Uri): creation.FileCreator {
  const { fs } = vscode.workspace;
  const toUnusedUri = (path: string): Thenable<vscode.Uri> =>
    fs.stat(baseUri.with({ path })).then(
      () => Promise.reject(new Error("it already exists")),
      (error: vscode.FileSystemError) =>
        error.code === "FileNotFound" ? baseUri.with({ path }) : Promise.reject(error),
    );
  return {
    createDirectory: async (path) => fs.createDirectory(await toUnusedUri(path)),
    createFile: async (path) => fs.writeFile(await toUnusedUri(path), new Uint8Array()),
  };
}

/** Deletes the items of `operation` that are still empty, so that no later edit is lost. */
export async function undoCreate(operation = undoStack.at(-1)): Promise<void> {
  if (operation === undefined || !undoStack.includes(operation)) return;
  const [removed, kept]: CreationItem[][] = [[], []];
  await withProgress("Removing the new files", async (scheduler) => {
    for (const item of operation.items.toReversed()) {
      if (scheduler.shouldYield()) await scheduler.yield();
      const uri = vscode.Uri.joinPath(operation.directory, item.path);
      const entry = await statUri(uri);
      if (entry === undefined) continue;
      const isEmpty = item.isDirectory
        ? entry.kind === "directory" && (await vscode.workspace.fs.readDirectory(uri)).length === 0
        : entry.kind === "file" && entry.stats?.size === 0 && !findOpenDocument(uri)?.isDirty;
      if (isEmpty) await vscode.workspace.fs.delete(uri, { useTrash: false });
      (isEmpty ? removed : kept).push(item);
    }
  });
  undoStack.splice(undoStack.indexOf(operation), 1);
  await updateUndoContext();
  const summary = `Removed ${creation.describeItems(removed)}`;
  if (kept.length === 0) return showStatus(`$(check) ${summary}`);
  const message = `${summary}. Kept what is no longer empty: ${creation.describeItems(kept)}.`;
  showNotification("Warning", message);
}

/**
 * The Explorer undoes only its own edits, and no API adds one. So while a creation is the latest
 * file operation, a key binding in package.json maps the Explorer's undo key to `undoCreate`.
 */
async function updateUndoContext(): Promise<void> {
  const isLatest = undoStack.at(-1)?.isLatest ?? false;
  listener?.dispose();
  if (isLatest) listener = watchFileOperations(releaseUndoKey);
  await setContextKey("canUndoCreate", undoStack.length > 0);
  await setContextKey("isCreateLatest", isLatest);
}

function releaseUndoKey(): void {
  for (const operation of undoStack) operation.isLatest = false;
  void updateUndoContext();
}
