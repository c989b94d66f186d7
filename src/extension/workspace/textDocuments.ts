import * as vscode from "vscode";
import { UserError } from "../../core/base/errors";
import { containsFence } from "../../core/base/lexer";
// These bypass service.ts, which activation must not load.
import { mayContainInlinePath } from "../../core/documents/detect/conventions";
import type { DocumentFormat } from "../../core/documents/formats/format";
import {
  documentFormats,
  findDocumentFormat,
  getDocumentFormat,
  isMarkdownFormat,
} from "../../core/documents/formats/knownFormats";
import { canContainMarker, canContainTree } from "../../core/documents/formats/prefilter";
import { getUriName } from "./uris";

/** Also matches file extensions, since VS Code has no built-in language for `.mdx` or `.adoc`. */
function createDocumentSelector(formats: readonly DocumentFormat[]): vscode.DocumentSelector {
  return [
    ...formats.flatMap(({ languageIds }) => languageIds).map((language) => ({ language })),
    { pattern: `**/*.{${formats.flatMap(({ extensions }) => extensions).join(",")}}` },
    { pattern: `**/{${formats.flatMap(({ fileNames = [] }) => fileNames).join(",")}}` },
  ];
}

export const documentSelector = createDocumentSelector(documentFormats);
export const markdownSelector = createDocumentSelector(documentFormats.filter(isMarkdownFormat));

export function isDocumentName(path: string): boolean {
  return findDocumentFormat(path) !== undefined;
}

export function hasKnownFormat({ languageId, uri }: vscode.TextDocument): boolean {
  return findDocumentFormat(uri.path, languageId) !== undefined;
}

export function isMarkdown({ languageId, uri }: vscode.TextDocument): boolean {
  return isMarkdownFormat(findDocumentFormat(uri.path, languageId));
}

export function getTextDocumentFormat({ languageId, uri }: vscode.TextDocument): DocumentFormat {
  return getDocumentFormat(uri.path, languageId);
}

/** Returns false for an untitled document, or a revision from git. */
export function hasParentDirectory({ uri }: vscode.TextDocument): boolean {
  return uri.scheme === "file" || vscode.workspace.getWorkspaceFolder(uri) !== undefined;
}

export function isProjectDocument(document: vscode.TextDocument): boolean {
  return hasKnownFormat(document) && hasParentDirectory(document);
}

/** Returns `document` if it can contain a marker, and throws otherwise. */
export function requireDocument(document: vscode.TextDocument | undefined): vscode.TextDocument {
  if (document === undefined || !hasKnownFormat(document)) throw createNoDocumentError();
  if (!hasParentDirectory(document)) throw new UserError("untitled-document");
  return document;
}

export function createNoDocumentError(): UserError {
  const names = documentFormats.map(({ name }) => name).reverse();
  const formats = `${names.slice(0, -1).join(", ")} or ${names.at(-1)}`;
  return new UserError("no-active-document", { formats });
}

/** Memoizes `compute` for each version and language of a document. */
export function cacheByVersion<T>(
  compute: (document: vscode.TextDocument) => T,
): (document: vscode.TextDocument) => T {
  const results = new WeakMap<vscode.TextDocument, { key: string; result: T }>();
  return (document) => {
    const key = `${document.version} ${document.languageId}`;
    let cached = results.get(document);
    if (cached?.key !== key) results.set(document, (cached = { key, result: compute(document) }));
    return cached.result;
  };
}

const hasTreeText = cacheByVersion((document) => {
  const text = document.getText();
  return canContainTree(text) || mayContainInlinePath(text, document.uri.path);
});

/** A cheap prefilter: one search per version of the text. */
export function isTreeCandidate(document: vscode.TextDocument): boolean {
  return isProjectDocument(document) && hasTreeText(document);
}

export function isMarkerCandidate(document: vscode.TextDocument): boolean {
  return isTreeCandidate(document) && canContainMarker(document.getText());
}

/** A prefilter for the `tree` language, and for Markdown with a `tree` fence. */
export function mayHaveTreeSyntax(document: vscode.TextDocument): boolean {
  const { languageId: id } = document;
  return id === "tree" || (id === "markdown" && containsFence(document.getText(), "tree\\b"));
}

/** Calls `register` once, as soon as an open document passes `isNeeded`. */
export function registerOnFirstDocument(
  isNeeded: (document: vscode.TextDocument) => boolean,
  register: () => Promise<vscode.Disposable>,
): vscode.Disposable {
  let registration: Promise<vscode.Disposable> | undefined;
  const handleDocument = (document: vscode.TextDocument): void => {
    if (registration === undefined && isNeeded(document)) registration = register();
  };
  vscode.workspace.textDocuments.forEach(handleDocument);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(handleDocument),
    vscode.workspace.onDidChangeTextDocument(({ document }) => handleDocument(document)),
    { dispose: () => registration?.then((disposable) => void disposable.dispose()) },
  );
}

export function findOpenDocument(uri: vscode.Uri): vscode.TextDocument | undefined {
  return vscode.workspace.textDocuments.find((document) => String(document.uri) === String(uri));
}

export function toLineRange(span: { line: number; start: number; end: number }): vscode.Range {
  return new vscode.Range(span.line, span.start, span.line, span.end);
}

/** Throws unless `document` still has `text`, for which its edits were computed. */
export function assertDocumentText(document: vscode.TextDocument, text: string | undefined): void {
  if (document.getText() !== text)
    throw new UserError("document-changed-during-edit", { file: getUriName(document.uri) });
}

export async function applyEdit(edit: vscode.WorkspaceEdit): Promise<void> {
  if (edit.size > 0 && !(await vscode.workspace.applyEdit(edit)))
    throw new UserError("edit-rejected");
}

/** Applies `edits` as one undo step. */
export function editDocument(
  { uri }: vscode.TextDocument,
  edits: readonly vscode.TextEdit[],
): Promise<void> {
  const edit = new vscode.WorkspaceEdit();
  edit.set(uri, edits);
  return applyEdit(edit);
}

/** Returns the active document, also in a custom editor such as the built-in Markdown Editor. */
export async function getActiveDocument(): Promise<vscode.TextDocument | undefined> {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  return input instanceof vscode.TabInputCustom && findDocumentFormat(input.uri.path)
    ? vscode.workspace.openTextDocument(input.uri)
    : vscode.window.activeTextEditor?.document;
}

/** Returns the active text editor. A custom editor has no cursor API, so its text is shown. */
export async function showActiveDocument(): Promise<vscode.TextEditor | undefined> {
  const document = await getActiveDocument();
  const editor = vscode.window.activeTextEditor;
  return document && document !== editor?.document ? showForInsertion(document) : editor;
}

/** Shows `document` in a text editor. A cursor at offset 0, above the title, moves to the end. */
export async function showForInsertion(document: vscode.TextDocument): Promise<vscode.TextEditor> {
  const visible = vscode.window.visibleTextEditors.find((other) => other.document === document);
  const editor = await vscode.window.showTextDocument(document, visible?.viewColumn);
  if (document.offsetAt(editor.selection.end) === 0) {
    const { end } = document.lineAt(document.lineCount - 1).range;
    editor.selection = new vscode.Selection(end, end);
    editor.revealRange(editor.selection);
  }
  return editor;
}

export async function showLinesInEditor(
  lines: readonly string[],
  language?: string,
): Promise<void> {
  const content = `${lines.join("\n")}\n`;
  const document = await vscode.workspace.openTextDocument({ content, language });
  await vscode.window.showTextDocument(document);
}
