import * as vscode from "vscode";
import { tryOrUndefined } from "../../core/base/errors";
import { joinLines, splitLines } from "../../core/base/text";
import { hasSlash } from "../../core/syntax/content/rowContent";
import {
  insertEmptyEntry,
  moveSiblings,
  type MoveDirection,
} from "../../core/syntax/edit/entryEdits";
import { formatSyntaxTree } from "../../core/syntax/edit/lineStyle";
import {
  getEntryEndLine,
  getPrefixText,
  printRow,
  type SyntaxEntry,
} from "../../core/syntax/syntaxTree";
import { showStatus } from "../commands";
import { createTaskQueue } from "../progress";
import {
  getDocumentTrees,
  getEntryLines,
  parseTreeLines,
  type TreeInDocument,
} from "./treesInDocument";

/** The built-in commands that these keys run if the cursor is not on an entry. */
const FALLBACK_COMMANDS: Record<MoveDirection, string> = {
  indent: "tab",
  outdent: "outdent",
  moveUp: "editor.action.moveLinesUpAction",
  moveDown: "editor.action.moveLinesDownAction",
};

/** An edit is rejected if the user typed since it was computed. It is then computed again. */
const MAX_ATTEMPT_COUNT = 200;

/** A branch without a name is not parsed as an entry, so it has this name while it is moved. */
const PLACEHOLDER_NAME = "x";

const enqueue = createTaskQueue();

/** The lines that Enter opened and that have no branch yet, in ascending order. */
let pending: { editor: vscode.TextEditor; lineCount: number; lines: number[] } | undefined;

/** Runs edits in the order of their keys. `tryEdit` resolves to false if its edit was rejected. */
function enqueueEdit(editor: vscode.TextEditor, tryEdit: () => Promise<boolean>): Promise<void> {
  return enqueue(async () => {
    for (let count = 0; count < MAX_ATTEMPT_COUNT; count++)
      if (editor !== vscode.window.activeTextEditor || (await tryEdit())) return;
  });
}

function findPrecedingEntry(parsed: TreeInDocument, line: number): SyntaxEntry | undefined {
  return parsed.tree.entries.findLast((entry) => parsed.firstLine + entry.line <= line);
}

/** Returns the entry whose rows include `line`. */
function findEntry(parsed: TreeInDocument, line: number): SyntaxEntry | undefined {
  const entry = findPrecedingEntry(parsed, line);
  return entry && line <= parsed.firstLine + getEntryEndLine(entry) ? entry : undefined;
}

/**
 * Turns the line that Enter has just opened into a row. The editor inserts the line break itself,
 * and these edits only surround what is typed next, so no later key can overtake them.
 */
export function addRow(editor: vscode.TextEditor, line: number, lineCount: number): Promise<void> {
  const isContinued = pending?.editor === editor && pending.lineCount === lineCount - 1;
  const earlierLines = (isContinued && pending?.lines) || [];
  const lines = earlierLines.map((other) => (other < line ? other : other + 1));
  pending = { editor, lineCount, lines: [...lines, line].sort((a, b) => a - b) };
  return enqueueEdit(editor, () => tryAddRows(editor));
}

async function tryAddRows(editor: vscode.TextEditor): Promise<boolean> {
  const { document } = editor;
  if (pending?.editor !== editor || pending.lineCount !== document.lineCount) return true;
  const openedLines = pending.lines;
  const oldLines = splitLines(document.getText());
  let newLines = oldLines.filter((_, line) => !openedLines.includes(line));
  for (const line of openedLines)
    newLines =
      insertRow(document, newLines, line, oldLines[line]) ??
      newLines.toSpliced(line, 0, oldLines[line]);
  const isApplied = await editor.edit(
    (builder) => newLines.forEach((text, line) => editLine(builder, line, oldLines[line], text)),
    { undoStopBefore: false, undoStopAfter: false },
  );
  if (isApplied) pending.lines = pending.lines.filter((line) => !openedLines.includes(line));
  return isApplied;
}

/** Returns `lines` with a row for `text` at `line`, or undefined if no entry ends above it. */
function insertRow(
  document: vscode.TextDocument,
  lines: readonly string[],
  line: number,
  text: string,
): string[] | undefined {
  const parsed = tryOrUndefined(() => parseTreeLines(document, 0, lines));
  const entry = parsed && findEntry(parsed, line - 1);
  // In an outline, the editor's own indentation is right unless the row goes into a directory.
  if (!entry || (parsed.tree.style === "indent" && !hasSlash(entry))) return undefined;
  const [first, last] = getEntryLines(parsed);
  const added = insertEmptyEntry(parsed.tree, entry);
  const rows = formatSyntaxTree(parsed.tree).filter((row) => row !== added);
  if (rows.length !== last - first + 1) return undefined;
  const formatted = [...lines.slice(0, first), ...rows.map(printRow), ...lines.slice(last + 1)];
  return formatted.toSpliced(line, 0, getPrefixText(added) + text.trimStart());
}

/** Replaces only the characters that differ, so that the cursor keeps its position in the text. */
function editLine(
  builder: vscode.TextEditorEdit,
  line: number,
  oldText: string,
  newText: string,
): void {
  if (oldText === newText) return;
  let [oldEnd, newEnd] = [oldText.length, newText.length];
  while (oldEnd > 0 && oldText[oldEnd - 1] === newText[newEnd - 1])
    [oldEnd, newEnd] = [oldEnd - 1, newEnd - 1];
  // Unlike a replacement, an insertion moves a cursor at `oldEnd` behind the new text.
  builder.delete(new vscode.Range(line, 0, line, oldEnd));
  builder.insert(new vscode.Position(line, oldEnd), newText.slice(0, newEnd));
}

/** Moves the selected entries one position in `direction`. */
export async function moveEntries(direction: MoveDirection): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (editor) await enqueueEdit(editor, () => tryMove(editor, direction));
}

/** Parses the tree with a placeholder name on `line`. Undefined unless `line` is an empty branch. */
function parseWithPlaceholder(
  document: vscode.TextDocument,
  { firstLine, lines }: TreeInDocument,
  line: number,
): TreeInDocument | undefined {
  const index = line - firstLine;
  if (!/[^\s│|]\s+$/.test(lines[index] ?? "")) return undefined;
  const named = lines.with(index, lines[index] + PLACEHOLDER_NAME);
  const parsed = tryOrUndefined(() => parseTreeLines(document, firstLine, named));
  const entry = parsed?.tree.entries.find((other) => other.line === index);
  return entry && getPrefixText(entry) === lines[index] ? parsed : undefined;
}

async function tryMove(editor: vscode.TextEditor, direction: MoveDirection): Promise<boolean> {
  const { document } = editor;
  const { start, end } = editor.selection;
  const cached = getDocumentTrees(document).findLast(({ firstLine }) => firstLine <= start.line);
  const withPlaceholder = cached && parseWithPlaceholder(document, cached, start.line);
  const parsed =
    withPlaceholder ?? (cached && parseTreeLines(document, cached.firstLine, cached.lines));
  const entry = parsed && findEntry(parsed, start.line);
  if (entry === undefined || parsed === undefined) {
    await vscode.commands.executeCommand(FALLBACK_COMMANDS[direction]);
    return true;
  }
  const { tree, firstLine } = parsed;
  const [first, last] = getEntryLines(parsed);
  const lastLine = end.line > start.line && end.character === 0 ? end.line - 1 : end.line;
  const isOutline = tree.style === "indent" || tree.style === "markdown";
  const keepsRoot = tree.hasRoot && (tree.roots[0].name === "." || !isOutline);
  const ends = [start, end].map(({ line, character }) => {
    const row = findPrecedingEntry(parsed, Math.min(line, lastLine)) ?? entry;
    const column = character === 0 ? undefined : Math.max(0, character - getPrefixText(row).length);
    return { row, lineOffset: line - firstLine - row.line, column };
  });
  const errorMessage = moveSiblings(tree, entry, lastLine - firstLine, direction, keepsRoot);
  if (errorMessage) {
    showStatus(`$(circle-slash) ${errorMessage}`);
    return true;
  }
  const rows = formatSyntaxTree(tree);
  const [from, to] = ends.map(({ row, lineOffset, column }) => {
    const character = column === undefined ? 0 : getPrefixText(row).length + column;
    return new vscode.Position(first + rows.indexOf(row) + lineOffset, character);
  });
  const lines = rows.map((row) =>
    withPlaceholder && row === entry ? getPrefixText(row) : printRow(row),
  );
  return replaceAndSelect(editor, [first, last], lines, new vscode.Range(from, to));
}

/**
 * Replaces the lines `first` to `last` and sets `selection`. A snippet does both atomically, so no
 * keystroke can come between them.
 */
function replaceAndSelect(
  editor: vscode.TextEditor,
  [first, last]: [number, number],
  lines: string[],
  selection: vscode.Range,
): Thenable<boolean> {
  const { document } = editor;
  // Unchanged lines outside the selection stay, with their folds.
  while (first < selection.start.line && lines[0] === document.lineAt(first).text) {
    lines.shift();
    first++;
  }
  while (last > selection.end.line && lines.at(-1) === document.lineAt(last).text) {
    lines.pop();
    last--;
  }
  const text = lines.join("\n") + (last + 1 < document.lineCount ? "\n" : "");
  const [from, to] = [selection.start, selection.end].map(({ line, character }) => {
    const lineOffset = joinLines(lines.slice(0, line - first)).length;
    return lineOffset + Math.min(character, lines.at(line - first)?.length ?? 0);
  });
  const snippet = new vscode.SnippetString()
    .appendText(text.slice(0, from))
    .appendPlaceholder(text.slice(from, to), 0)
    .appendText(text.slice(to));
  const range = document.validateRange(new vscode.Range(first, 0, last + 1, 0));
  const options = { undoStopBefore: true, undoStopAfter: true, keepWhitespace: true };
  return editor.insertSnippet(snippet, range, options);
}
