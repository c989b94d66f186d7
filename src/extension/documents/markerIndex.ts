// A background index of the saved documents that have markers, and the check of the closed ones.
import * as vscode from "vscode";
import { RunCache } from "../../core/base/fileSystem";
import { getRelativePath } from "../../core/base/paths";
import type { Scheduler } from "../../core/base/scheduler";
import * as service from "../../core/documents/service";
import { tidyDefaults } from "../../core/options/optionTable";
import { host } from "../host";
import { createErrorLogger } from "../log";
import { createBackgroundScheduler, createTaskQueue } from "../progress";
import { statUri } from "../workspace/fileSystems";
import {
  Debouncer,
  isRuleFile,
  watchFileOperations,
  watchWorkspace,
} from "../workspace/fileWatchers";
import { findOpenDocument, isDocumentName } from "../workspace/textDocuments";
import { findInWorkspace, getUriPath, getWorkspaceUris, joinUri } from "../workspace/uris";
import { getScopeOptions, loadDocumentScope } from "./checkDocument";
import { toDiagnostic, treeDiagnostics } from "./checker";
import { readSavedText } from "./editPlans";

/** A document, and the paths that its marked trees refer to. */
export type MarkedDocument = { uri: vscode.Uri; referencedPaths: readonly string[] };

const documents = new Map<string, MarkedDocument>();
const schemes = new Set<string>();
/** The documents and directories that need indexing. */
const pendingUris = new Map<string, vscode.Uri>();
/** The paths that have changed since the closed documents were last checked. */
const changedPaths = new Set<string>();
const [enqueueIndexing, enqueueCheck] = [createTaskQueue(), createTaskQueue()];
const debouncer = new Debouncer(() => void enqueueCheck(checkClosedDocuments));

/** Starts to index and watch the workspace folders whose URIs have `scheme`. */
export function startMarkerIndex(scheme: string): void {
  if (schemes.has(scheme)) return;
  schemes.add(scheme);
  for (const uri of getWorkspaceUris()) if (uri.scheme === scheme) scheduleIndexing(uri);
  if (schemes.size > 1) return;
  const { workspace } = vscode;
  host.context.subscriptions.push(
    debouncer,
    watchWorkspace((uri, isEdit) => {
      if (!isEdit || isRuleFile(uri.path) || isDocumentName(uri.path)) handleChange(uri);
    }),
    watchFileOperations(handleChange),
    workspace.onDidSaveTextDocument(({ uri }) => isDocumentName(uri.path) && handleChange(uri)),
    workspace.onDidCloseTextDocument(({ uri }) => isDocumentName(uri.path) && handleChange(uri)),
    workspace.onDidChangeWorkspaceFolders(({ added }) => {
      for (const { uri } of added) scheduleIndexing(uri);
      debouncer.schedule();
    }),
  );
}

function handleChange(uri: vscode.Uri): void {
  if (scheduleIndexing(uri)) changedPaths.add(getUriPath(uri));
}

/** Returns false if `uri` is in no indexed workspace folder, or in `node_modules` or the like. */
function scheduleIndexing(uri: vscode.Uri): boolean {
  const names = schemes.has(uri.scheme) && findInWorkspace(uri)?.path.split("/");
  if (!names || names.some((name) => tidyDefaults.defaultExclude.includes(name))) return false;
  pendingUris.set(String(uri), uri);
  debouncer.schedule();
  return true;
}

/** Returns the marked documents, after indexing all pending changes. */
export function listMarkedDocuments(): Promise<MarkedDocument[]> {
  return enqueueIndexing(async () => {
    const uris = [...pendingUris.values()];
    pendingUris.clear();
    const [scheduler, snapshot] = [createBackgroundScheduler(), new RunCache()];
    // Errors are only logged, since a rename cannot edit an unreadable document either.
    for (const uri of uris)
      await indexUri(uri, scheduler, snapshot).catch(createErrorLogger(`Indexing ${uri.path}`));
    return [...documents.values()].filter(({ uri }) => findInWorkspace(uri));
  });
}

async function indexUri(uri: vscode.Uri, scheduler: Scheduler, snapshot: RunCache): Promise<void> {
  if (scheduler.shouldYield()) await scheduler.yield();
  const [kind, location] = [(await statUri(uri))?.kind, findInWorkspace(uri)];
  if (kind === "file" && !isDocumentName(uri.path)) return;
  for (const key of documents.keys())
    if (getRelativePath(String(uri), key) !== undefined) documents.delete(key);
  if (kind === undefined || location === undefined) return;
  if (location.path !== "") {
    if (kind !== "file" && kind !== "directory") return;
    // A build may copy documents into a directory that git ignores.
    const readme = joinUri(location.directory, "README.md");
    const files = new service.ProjectIndex(await loadDocumentScope(readme, scheduler, snapshot));
    if (await files.isIgnored(`${files.scope.directory}/${location.path}`)) return;
  }
  if (kind === "file") return indexDocument(uri);
  const [directory, options] = await getScopeOptions(uri, scheduler);
  const paths = (await service.findDocuments(options, directory)).documents;
  // Shallow documents come first, since they most often contain a tree.
  for (const path of paths.sort(service.compareForAdoption)) {
    if (scheduler.shouldYield()) await scheduler.yield();
    await indexDocument(joinUri(uri, path)).catch(createErrorLogger(`Indexing ${path}`));
  }
}

async function indexDocument(uri: vscode.Uri): Promise<void> {
  const referencedPaths = service.listReferencedPaths(await readSavedText(uri), getUriPath(uri));
  if (referencedPaths.length > 0) documents.set(String(uri), { uri, referencedPaths });
}

/** Checks each closed document that has changed, or that refers to a path that has. */
async function checkClosedDocuments(): Promise<void> {
  const changes = [...changedPaths];
  changedPaths.clear();
  const overlapsChange = (path: string): boolean =>
    changes.some(
      (changed) => (getRelativePath(path, changed) ?? getRelativePath(changed, path)) !== undefined,
    );
  const marked = await listMarkedDocuments();
  for (const [uri] of [...treeDiagnostics]) {
    const isMarked = documents.has(String(uri)) && findInWorkspace(uri);
    if (!isMarked && !findOpenDocument(uri)) treeDiagnostics.delete(uri);
  }
  const snapshot = new RunCache();
  for (const { uri, referencedPaths } of marked) {
    // A change outside the tree's directory, such as an ignore rule, can resolve a finding.
    const isAffected =
      treeDiagnostics.has(uri) || [getUriPath(uri), ...referencedPaths].some(overlapsChange);
    if (isAffected && !findOpenDocument(uri))
      await checkSavedText(uri, snapshot).catch(createErrorLogger(`Checking ${uri.path}`));
  }
}

async function checkSavedText(uri: vscode.Uri, snapshot: RunCache): Promise<void> {
  const scope = await getScopeOptions(uri, createBackgroundScheduler(), snapshot);
  const checked = await service.checkTrees(await readSavedText(uri), ...scope);
  const findings = await service.collectFindings(checked);
  if (findOpenDocument(uri)) return;
  treeDiagnostics.set(uri, findings.length > 0 ? findings.map(toDiagnostic) : undefined);
}
