import { diffArrays } from "diff";
import { hasSameLines, joinLines } from "../../base/text";
import { getFirstLine, withPrefix, type DocumentBlock } from "../formats/documentBlock";
import { countLineBreaks } from "../formats/format";

const CODE_INDENT = /(?: {4}|\t)$/;

/** Lines and columns are zero-based. `text` uses LF, regardless of the document's line endings. */
export interface TextEdit {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
  text: string;
}

export function createLineEdit(line: number, start: number, end: number, text: string): TextEdit {
  return { line, column: start, endLine: line, endColumn: end, text };
}

/** Returns the edit that inserts the line `text` above a block, in the same list or quote. */
export function insertLineAbove(
  documentBlock: DocumentBlock,
  text: string,
  source: readonly string[],
): TextEdit {
  const { shape, fenceDelimiter, columns, insertionPoint } = documentBlock;
  const line = getFirstLine(documentBlock);
  if (insertionPoint) {
    const { prefix, needsBlankLines } = insertionPoint;
    // A byte-order mark must remain the first character.
    const column =
      insertionPoint.column ?? prefix.length + (source[line].startsWith("\ufeff") ? 1 : 0);
    const gap = needsBlankLines ? `${prefix.trimEnd()}\n` : "";
    if (needsBlankLines && line > 0 && source[line - 1].trim() !== prefix.trim())
      return createLineEdit(line, 0, 0, `${gap}${prefix}${text}\n${gap}`);
    return createLineEdit(line, column, column, `${text}\n${gap}${prefix}`);
  }
  if (shape === "indented") {
    const outerPrefix = documentBlock.prefix.replace(CODE_INDENT, "");
    return createLineEdit(line, 0, 0, `${outerPrefix}${text}\n${outerPrefix.trimEnd()}\n`);
  }
  const column = shape === "fence" ? source[line].indexOf(fenceDelimiter) : columns[0];
  return createLineEdit(line, column, column, `${text}\n${documentBlock.prefix}`);
}

/** Bounds the time of `diffArrays`, which is quadratic in the number of differences. */
const MAX_EDIT_LENGTH = 500;

/** Returns the edits that set a block's content to `lines`. Equal lines are not edited. */
export function replaceBlockLines(
  documentBlock: DocumentBlock,
  lines: readonly string[],
  source: readonly string[],
): TextEdit[] {
  const { lines: oldLines, prefix, view } = documentBlock;
  if (hasSameLines(oldLines, lines)) return [];
  const edits = view
    ? diffLinesToEdits(view.from, source.slice(view.from, view.to), view.write(lines), "")
    : diffLinesToEdits(documentBlock.line + 1, oldLines, lines, prefix);
  return [
    ...edits.map((edit) => clampToDocument(edit, source)),
    ...extendFences(documentBlock, lines, source),
  ];
}

function diffLinesToEdits(
  firstLine: number,
  oldLines: readonly string[],
  lines: readonly string[],
  prefix: string,
): TextEdit[] {
  const maxLength = Math.min(oldLines.length, lines.length);
  let [head, tail] = [0, 0];
  while (head < maxLength && oldLines[head] === lines[head]) head++;
  while (head + tail < maxLength && oldLines.at(-1 - tail) === lines.at(-1 - tail)) tail++;
  const [removedLines, addedLines] = [oldLines, lines].map((list) =>
    list.slice(head, list.length - tail),
  );
  const changes = diffArrays(removedLines, addedLines, { maxEditLength: MAX_EDIT_LENGTH }) ?? [
    { value: removedLines, removed: true, added: false },
    { value: addedLines, removed: false, added: true },
  ];
  const edits: TextEdit[] = [];
  let line = firstLine + head;
  for (const { value, added, removed } of changes) {
    if (added || removed) {
      if (edits.at(-1)?.endLine !== line) edits.push(createLineEdit(line, 0, 0, ""));
      const edit = edits[edits.length - 1];
      if (removed) edit.endLine += value.length;
      else edit.text += joinLines(withPrefix(prefix, value));
    }
    if (!added) line += value.length;
  }
  return edits;
}

/** Clamps an edit that extends past the last line, so that it adds no final line break. */
function clampToDocument(edit: TextEdit, source: readonly string[]): TextEdit {
  if (edit.endLine < source.length) return edit;
  const last = source.length - 1;
  const text = `\n${edit.text}`.slice(0, -1);
  const end = { endLine: last, endColumn: source[last].length };
  if (edit.line === 0) return { ...edit, ...end, text: text.slice(1) };
  return { line: edit.line - 1, column: source[edit.line - 1].length, ...end, text };
}

/** Returns the edits that lengthen the fences if one of `lines` would close the block. */
function extendFences(
  fence: DocumentBlock,
  lines: readonly string[],
  source: readonly string[],
): TextEdit[] {
  const { fenceDelimiter, line, isClosed } = fence;
  const character = fenceDelimiter[0];
  const runs = lines
    .map((text) => text.trim())
    .filter((text) => text.startsWith(fenceDelimiter) && text === character?.repeat(text.length));
  if (fenceDelimiter === "" || !isClosed || runs.length === 0) return [];
  const length = runs.reduce((maxLength, run) => Math.max(maxLength, run.length), 0) + 1;
  return [line, line + fence.lines.length + 1].map((index) => {
    const column = source[index].indexOf(fenceDelimiter);
    return createLineEdit(index, column, column + fenceDelimiter.length, character.repeat(length));
  });
}

/** Two trees can produce the same edit of a link definition. */
export function deduplicateEdits(edits: readonly TextEdit[]): TextEdit[] {
  const getKey = ({ line, column, text }: TextEdit): string => `${line}:${column}:${text}`;
  return [...new Map(edits.map((edit) => [getKey(edit), edit])).values()];
}

/** Applies non-overlapping `edits`. Inserted lines use the line ending of the preceding line. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  const lineBreaks = [...text.matchAll(/\r\n|\r|\n/g)];
  const getLineOffset = (line: number): number => {
    const end = lineBreaks[line - 1];
    return line === 0 ? 0 : end ? end.index + end[0].length : text.length;
  };
  let [result, offset] = ["", 0];
  const sorted = deduplicateEdits(edits).sort((a, b) => a.line - b.line || a.column - b.column);
  for (const edit of sorted) {
    const lineEnd = (lineBreaks[edit.line - 1] ?? lineBreaks[0])?.[0] ?? "\n";
    result += text.slice(offset, getLineOffset(edit.line) + edit.column);
    result += edit.text.replaceAll("\n", lineEnd);
    offset = getLineOffset(edit.endLine) + edit.endColumn;
  }
  return result + text.slice(offset);
}

/** Returns the index that the unedited `line` has after `edits` are applied. */
export function mapLineThroughEdits(edits: readonly TextEdit[], line: number): number {
  let index = line;
  for (const edit of edits)
    if (edit.endLine <= line) index += countLineBreaks(edit.text) - (edit.endLine - edit.line);
  return index;
}
