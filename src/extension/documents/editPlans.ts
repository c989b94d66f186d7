import * as vscode from "vscode";
import { getErrorMessage, UserError } from "../../core/base/errors";
import { RunCache } from "../../core/base/fileSystem";
import { CancelledError, type Scheduler } from "../../core/base/scheduler";
import { formatCount } from "../../core/base/text";
import * as service from "../../core/documents/service";
import { showNotification, showStatusItem } from "../commands";
import { logError } from "../log";
import { withProgress } from "../progress";
import { resolveFileSystem } from "../workspace/fileSystems";
import {
  assertDocumentText,
  findOpenDocument,
  showLinesInEditor,
} from "../workspace/textDocuments";
import { deduplicateUris, getWorkspaceUris, joinUri } from "../workspace/uris";
import { getScopeOptions, readDocumentText, requireEncodable } from "./checkDocument";

/** The edits and the messages for one document, or for a directory that cannot be searched. */
export interface DocumentPlan extends service.UpdatePlan {
  uri: vscode.Uri;
  /** The text that `edits` apply to. */
  text: string;
  /** Undefined if there are no edits, since the document may then be closed. */
  document?: vscode.TextDocument;
}

type Planner = (
  ...args: Parameters<typeof service.checkTrees>
) => Promise<Partial<service.UpdatePlan> | undefined>;

export function createPlan(uri: vscode.Uri, fields?: Partial<DocumentPlan>): DocumentPlan {
  return { uri, text: "", edits: [], treeCount: 0, reports: [], errors: [], ...fields };
}

function createFailedPlan(uri: vscode.Uri, text: string): DocumentPlan {
  return createPlan(uri, { errors: [{ line: -1, text, isWarning: true }] });
}

/** Returns the plan for the `changes` that were computed from `checked`, if they can be saved. */
export async function planOpenDocument(
  document: vscode.TextDocument,
  checked: { text: string },
  changes: Partial<service.UpdatePlan>,
): Promise<DocumentPlan> {
  await requireEncodable(document, changes.edits ?? []);
  return createPlan(document.uri, { ...changes, document, text: checked.text });
}

/** Runs `planner` on a document that may be closed. A failure becomes an error of the plan. */
export async function planDocument(
  uri: vscode.Uri,
  planner: Planner,
  scheduler: Scheduler,
  snapshot?: RunCache,
): Promise<DocumentPlan> {
  if (scheduler.shouldYield()) await scheduler.yield();
  try {
    const open = findOpenDocument(uri);
    const dirty = open?.isDirty ? open : undefined;
    const text = dirty ? readDocumentText(dirty) : await readSavedText(uri);
    const [path, options] = await getScopeOptions(uri, scheduler, snapshot);
    const format = service.getDocumentFormat(uri.path, open?.languageId);
    const changes = await planner(text, path, { ...options, format });
    if (!changes?.edits?.length) return createPlan(uri, changes);
    return await planOpenDocument(dirty ?? (await openLosslessly(uri, text)), { text }, changes);
  } catch (error) {
    if (error instanceof CancelledError) throw error;
    logError(`Reading ${uri.path}`, error);
    return createFailedPlan(uri, getErrorMessage(error));
  }
}

/** Runs `planner` on each document that git does not ignore, the shallowest first. */
export function planWorkspace(title: string, planner: Planner): Promise<DocumentPlan[]> {
  if (getWorkspaceUris().length === 0) throw new UserError("no-workspace-folder");
  return withProgress(title, async (scheduler) => {
    const snapshot = new RunCache();
    const plans: DocumentPlan[] = [];
    const uris: vscode.Uri[] = [];
    for (const root of getWorkspaceUris()) {
      const [rootPath, options] = await getScopeOptions(root, scheduler);
      const { documents, unreadable } = await service.findDocuments(options, rootPath);
      for (const path of documents.sort(service.compareForAdoption)) uris.push(joinUri(root, path));
      for (const path of unreadable)
        plans.push(createFailedPlan(joinUri(root, path), "Cannot read this directory."));
    }
    for (const uri of deduplicateUris(uris))
      plans.push(await planDocument(uri, planner, scheduler, snapshot));
    return plans;
  });
}

/** Returns the edits of `plans` as one undo step. Throws if a document has changed meanwhile. */
export function toWorkspaceEdit(
  plans: readonly DocumentPlan[],
  metadata?: vscode.WorkspaceEditEntryMetadata,
): vscode.WorkspaceEdit {
  const edit = new vscode.WorkspaceEdit();
  for (const { uri, document, text, edits } of plans) {
    if (document) assertDocumentText(document, text);
    for (const { range, newText } of edits.map(toTextEdit))
      edit.replace(uri, range, newText, metadata);
  }
  return edit;
}

export function toTextEdit(edit: service.TextEdit): vscode.TextEdit {
  const { line, column, endLine, endColumn, text } = edit;
  return vscode.TextEdit.replace(new vscode.Range(line, column, endLine, endColumn), text);
}

export function countTrees(plans: readonly DocumentPlan[]): number {
  return plans.reduce((sum, { treeCount }) => sum + treeCount, 0);
}

export async function saveDocuments(plans: readonly DocumentPlan[]): Promise<void> {
  for (const { document } of plans) await document?.save();
}

/** Returns the text of a file without opening it in the editor, or "" if it does not exist. */
export async function readSavedText(uri: vscode.Uri): Promise<string> {
  return vscode.workspace.decode(await readBytes(uri), { uri });
}

/** Opens the file whose text is `saved`. Throws if saving it unedited would change its bytes. */
async function openLosslessly(uri: vscode.Uri, saved: string): Promise<vscode.TextDocument> {
  const document = await vscode.workspace.openTextDocument(uri);
  const bytes = await readBytes(uri);
  const encoded = await vscode.workspace.encode(saved, { encoding: document.encoding });
  const isLossless =
    encoded.length === bytes.length && encoded.every((byte, index) => byte === bytes[index]);
  if (isLossless && saved === document.getText()) return document;
  throw new UserError(document.isDirty ? "document-has-unsaved-changes" : "editor-changes-bytes");
}

async function readBytes(uri: vscode.Uri): Promise<Uint8Array> {
  const { fileSystem, absolutePath } = await resolveFileSystem(uri);
  const bytes = await fileSystem.readFile(absolutePath, service.DOCUMENT_LIMITS.documentBytes);
  return bytes ?? new Uint8Array();
}

/** Links all reports from the status bar, and notifies of errors and warnings. Returns all lines. */
export function showReports(plans: readonly DocumentPlan[]): string[] {
  const formatLines = (select: (plan: DocumentPlan) => service.Report[]): string[] =>
    plans.flatMap((plan) =>
      select(plan).map(({ line, text }) => `${formatDocumentLocation(plan.uri, line)}: ${text}`),
    );
  const errors = formatLines((plan) => plan.errors);
  const warnings = formatLines((plan) => plan.reports.filter(({ isWarning }) => isWarning));
  const lines = [...errors, ...formatLines((plan) => plan.reports)];
  if (lines.length === 0) return lines;
  showStatusItem("reports", {
    name: "Treescribe: Notes on Trees",
    text: `$(list-tree) ${formatCount(lines.length, "Note")} on Trees`,
    tooltip: "Show the changed and the skipped rows",
    command: { title: "Show All", command: "treescribe.documents.showLines", arguments: [lines] },
  });
  const buttons = { "Show All": () => showLinesInEditor(lines, "plaintext") };
  if (errors.length > 0) showNotification("Error", summarize(errors, "more error"), buttons);
  if (warnings.length > 0)
    showNotification("Warning", summarize(warnings, "more warning"), buttons);
  return lines;
}

function summarize([first, ...others]: readonly string[], noun: string): string {
  return others.length > 0 ? `${first} And ${formatCount(others.length, noun)}.` : first;
}

/** Returns `path:line`, or only the path if `line` is negative. */
export function formatDocumentLocation(uri: vscode.Uri, line: number): string {
  return vscode.workspace.asRelativePath(uri) + (line < 0 ? "" : `:${line + 1}`);
}
