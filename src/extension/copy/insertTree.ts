import * as vscode from "vscode";
import { UserError } from "../../core/base/errors";
import { QUOTE_MARGIN } from "../../core/base/text";
import { isInCode } from "../../core/documents/formats/documentBlock";
import { isInsideFence } from "../../core/documents/formats/markdown";
import type { Options } from "../../core/options/optionTable";
import { getStyle } from "../../core/render/styles";
import { askToShorten } from "../prompts/askForBudget";
import { askForAnyDirectory } from "../prompts/askForDirectory";
import type { TargetRenderResult } from "../render/renderPipeline";
import { createRenderTarget, type RenderTarget, type TargetPart } from "../workspace/renderTarget";
import {
  editDocument,
  getTextDocumentFormat,
  hasKnownFormat,
  hasParentDirectory,
  isMarkdown,
  showActiveDocument,
} from "../workspace/textDocuments";
import { getParentUri, getRelativeUriPath } from "../workspace/uris";
import { withMarkdownFence } from "./copy";
import { renderWithSizeCheck } from "./openAsTree";
import { resolveSelection, type CommandSelection } from "./selection";
import { reportResult } from "./status";

const OVERVIEW_CHOICE = {
  label: "Project overview",
  description: "about 30 described rows, kept in sync",
  iconPath: new vscode.ThemeIcon("book"),
  command: "treescribe.insertOverview",
};

/** Inserts the tree at the cursor. In a markup document it gets a code block, unless it is in one. */
export async function insertTree(target: RenderTarget, editor = getActiveEditor()): Promise<void> {
  const { document, selection } = editor;
  const adapted = {
    ...target,
    options: getInsertOptions(document, selection.start, target.options),
  };
  const result = await renderWithSizeCheck(adapted, "Insert", { document: document.uri });
  if (result) await insertResult(editor, adapted, result);
}

insertTree.resolveTarget = async (args: readonly unknown[]): Promise<RenderTarget | undefined> => {
  // The selection is read first, because showing the document takes the focus from its view.
  const selection = await resolveSelection(omitActiveDocument(args));
  const editor = (await showActiveDocument()) ?? getActiveEditor();
  const choices = canInsertOverview(editor) ? [OVERVIEW_CHOICE] : [];
  return resolveInsertTarget(selection, editor.document, choices);
};

/** Returns whether the document is saved in a project and a marker is valid at the cursor. */
export function canInsertOverview({ document, selection }: vscode.TextEditor): boolean {
  return (
    hasParentDirectory(document) &&
    hasKnownFormat(document) &&
    !isInCodeBlock(document, selection.start)
  );
}

function getActiveEditor(): vscode.TextEditor {
  const editor = vscode.window.activeTextEditor;
  if (editor === undefined) throw new UserError("no-active-editor");
  return editor;
}

/** Returns whether text inserted at `position` would be inside a code block. */
export function isInCodeBlock(document: vscode.TextDocument, position: vscode.Position): boolean {
  const text = document.getText();
  if (isMarkdown(document)) return isInsideFence(text, position.line);
  // A reStructuredText block has no closing line: it extends as far as its indented text does.
  const offset = document.offsetAt(position);
  const { blocks } = getTextDocumentFormat(document).parse(
    `${text.slice(0, offset)}x${text.slice(offset)}\n`,
  );
  return isInCode(blocks, position.line);
}

/** Returns `options` with a fence in Markdown, and without inside a fence or other markup. */
export function getInsertOptions(
  document: vscode.TextDocument,
  position: vscode.Position,
  options: Options,
): Options {
  if (!hasKnownFormat(document)) return options;
  return isMarkdown(document) && !isInCodeBlock(document, position)
    ? withMarkdownFence(options)
    : { ...options, fence: false, details: false };
}

/** Inserts `result`, rendered with `getInsertOptions`, as a code block of the document's markup. */
export async function insertResult(
  editor: vscode.TextEditor,
  target: RenderTarget,
  result: TargetRenderResult,
): Promise<void> {
  const { document, selection } = editor;
  const needsBlock =
    hasKnownFormat(document) && !isMarkdown(document) && !isInCodeBlock(document, selection.start);
  const { text } = result;
  await insertLines(
    editor,
    needsBlock ? toCodeBlock(document, selection, text, target.options) : text,
  );
  reportResult(target, result, "Inserted");
}

/** Formats `text` as a code block of the document's markup, to replace `range`. */
export function toCodeBlock(
  document: vscode.TextDocument,
  range: vscode.Range,
  text: string,
  { style }: Options,
): string {
  const block = getTextDocumentFormat(document).formatCodeBlock(text, getStyle(style).language);
  return isMarkdown(document) ? block : addBlankLines(document, range, block.trimStart());
}

/**
 * Adds blank lines around `text` where it would touch a paragraph. Outside Markdown, an adjacent
 * marker or code block becomes part of the paragraph.
 */
export function addBlankLines(
  document: vscode.TextDocument,
  { start, end }: vscode.Range,
  text: string,
): string {
  const getLine = (index: number): string =>
    index >= 0 && index < document.lineCount ? document.lineAt(index).text : "";
  const before = getLine(start.line).slice(0, start.character).trim() || getLine(start.line - 1);
  const after = getLine(end.line).slice(end.character).trim() || getLine(end.line + 1);
  return (before.trim() ? "\n" : "") + text + (after.trim() ? "\n" : "");
}

/** The line prefix in source code: indentation, quote marks and a comment delimiter. */
const CODE_MARGIN = /^[\s>]*(?:(?:\/\/+|#+|--|\*)(?=\s|$))?\s*/;
const BULLET = /^[\s>]*(?:[-+*]|\d+[.)]) +/;

/** Formats `text` as lines that replace `selection`, each with the prefix of the first line. */
export function indentForInsertion(
  document: vscode.TextDocument,
  selection: vscode.Range,
  text: string,
): string {
  const before = document.lineAt(selection.start).text.slice(0, selection.start.character);
  const after = document.lineAt(selection.end).text.slice(selection.end.character);
  const start =
    (hasKnownFormat(document)
      ? (BULLET.exec(before) ?? QUOTE_MARGIN.exec(before))
      : CODE_MARGIN.exec(before))?.[0] ?? "";
  const margin = hasKnownFormat(document) ? start.replace(/[^\s>]/g, " ") : start;
  const body = text.replace(/\n$/, "").replaceAll("\n", `\n${margin}`);
  const isLastLine = selection.end.line === document.lineCount - 1;
  const ending = after.trim() !== "" ? `\n${margin}` : isLastLine ? "\n" : "";
  return (before === start ? "" : `\n${margin}`) + body + ending;
}

/** Replaces the selection with `text` as complete lines, in one undo step. */
export async function insertLines(
  { document, selection }: vscode.TextEditor,
  text: string,
): Promise<void> {
  await editDocument(document, [
    vscode.TextEdit.replace(selection, indentForInsertion(document, selection, text)),
  ]);
}

/**
 * Returns the target to insert into `document`. Asks for a directory if nothing is selected, or
 * only `document`, which is what an editor's menu passes. Choosing one of `commandChoices` runs its
 * command and returns undefined.
 */
export async function resolveInsertTarget(
  selection: CommandSelection,
  document: vscode.TextDocument,
  commandChoices: readonly (vscode.QuickPickItem & { command: string })[] = [],
): Promise<RenderTarget | undefined> {
  const { parts, argument } = selection;
  if (parts.length > 0 && !isOnlyFile(parts, document.uri)) return createRenderTarget(selection);
  const documentDirectory = hasParentDirectory(document) ? getParentUri(document.uri) : undefined;
  if (documentDirectory === undefined && vscode.workspace.workspaceFolders === undefined)
    throw new UserError("no-workspace-folder-to-render");
  const title = "Insert the Tree of Which Directory?";
  const picked = await askForAnyDirectory(title, documentDirectory, commandChoices);
  if (picked instanceof vscode.Uri)
    return askToShorten(createRenderTarget({ parts: [{ uri: picked }], argument }));
  if (picked) await vscode.commands.executeCommand(picked.command);
  return undefined;
}

/** Removes the active document from `args`, since it may be untitled or have no directory. */
export function omitActiveDocument(args: readonly unknown[]): readonly unknown[] {
  const [first, second, ...rest] = args;
  const activeUri = vscode.window.activeTextEditor?.document.uri.toString();
  const isActive = first instanceof vscode.Uri && first.toString() === activeUri;
  return isActive && !Array.isArray(second) ? [undefined, [], second, ...rest] : args;
}

function isOnlyFile(parts: readonly TargetPart[], file: vscode.Uri): boolean {
  const [{ uri, selection }] = parts;
  const path = getRelativeUriPath(uri, file);
  return parts.length === 1 && selection?.size === 1 && path !== undefined && selection.has(path);
}
