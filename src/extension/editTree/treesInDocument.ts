import * as vscode from "vscode";
import { tryOrUndefined, UserError } from "../../core/base/errors";
import { formatCount, hasSameLines, splitLines } from "../../core/base/text";
import { findFencedBlocks } from "../../core/documents/formats/markdown";
import { glyphListType } from "../../core/options/valueTypes";
import { GLYPH_SETS } from "../../core/render/glyphs";
import { stripTerminalCodes } from "../../core/syntax/lines/textLines";
import { parseSyntaxTree } from "../../core/syntax/parse/parseTree";
import { getEntryEndLine, type SyntaxTree } from "../../core/syntax/syntaxTree";
import { cacheByVersion, mayHaveTreeSyntax } from "../workspace/textDocuments";

/** Parsing is synchronous, so it blocks the extension host. */
const MAX_LINE_COUNT = 200_000;

/** A tree in a document. The line numbers in `tree` are relative to `firstLine`. */
export interface TreeInDocument {
  firstLine: number;
  lines: readonly string[];
  tree: SyntaxTree;
}

export function checkEditorLineCount(lineCount: number): void {
  if (lineCount > MAX_LINE_COUNT)
    throw new UserError("text-too-long-for-editor", { limit: formatCount(MAX_LINE_COUNT, "line") });
}

/** Parses a document of the `tree` language. Throws if it is malformed or too long. */
export function parseTreeDocument(document: vscode.TextDocument): TreeInDocument {
  checkEditorLineCount(document.lineCount);
  return parseTreeLines(document, 0, splitLines(stripTerminalCodes(document.getText())));
}

/** The result is not cached, so the caller may mutate it. */
export function parseTreeLines(
  document: vscode.TextDocument,
  firstLine: number,
  lines: readonly string[],
): TreeInDocument {
  const setting = vscode.workspace.getConfiguration("treescribe", document.uri).get("glyphs");
  const glyphs = glyphListType.validate(setting) ?? GLYPH_SETS.box;
  return { firstLine, lines, tree: parseSyntaxTree(lines.join("\n"), { glyphs }) };
}

/** Returns the first and last document line of the entries, as they were parsed. */
export function getEntryLines({ tree: { entries }, firstLine }: TreeInDocument): [number, number] {
  return [firstLine + entries[0].line, firstLine + getEntryEndLine(entries[entries.length - 1])];
}

/** Returns the document's tree, or those of its `tree` fences. Malformed trees are skipped. */
export const getDocumentTrees = cacheByVersion((document): TreeInDocument[] => {
  if (document.lineCount > MAX_LINE_COUNT || !mayHaveTreeSyntax(document)) return [];
  if (document.languageId === "tree")
    return tryOrUndefined(() => [parseTreeDocument(document)]) ?? [];
  const lines = splitLines(document.getText());
  return findFencedBlocks(document.getText()).flatMap((fence) => {
    if (fence.language !== "tree") return [];
    const content = lines.slice(fence.line + 1, fence.line + 1 + fence.lines.length);
    return tryOrUndefined(() => parseTreeLines(document, fence.line + 1, content)) ?? [];
  });
});

/** Returns the edit, if any, that sets the lines `first` to `last`. VS Code minimizes it. */
export function computeLineEdits(
  document: vscode.TextDocument,
  [first, last]: [number, number],
  lines: readonly string[],
): vscode.TextEdit[] {
  const range = new vscode.Range(first, 0, last, document.lineAt(last).text.length);
  const isUnchanged = hasSameLines(splitLines(document.getText(range)), lines);
  return isUnchanged ? [] : [vscode.TextEdit.replace(range, lines.join("\n"))];
}
