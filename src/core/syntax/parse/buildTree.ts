import { BAR, CORNER } from "../../base/lexer";
import { splitLines } from "../../base/text";
import type { GlyphList } from "../../options/valueTypes";
import { createCommentContent, EMPTY_CONTENT, type RowContent } from "../content/rowContent";
import type { FramedText } from "../lines/frame";
import { NO_ROWS, type SyntaxEntry, type SyntaxRow, type SyntaxTree } from "../syntaxTree";
import type { ParsedLine } from "./linePrefix";

/** The corners, tees and bars that belong together, at equal indexes. */
const [CORNERS, TEES, BARS] = ["└╰┗╚`\\", "├├┣╠|+", "││┃║||"];
const SAMPLE_SIZE = 2000;

export function createSyntaxEntry(content: RowContent, row: Partial<SyntaxRow> = {}): SyntaxEntry {
  return {
    role: row.role ?? "entry",
    line: row.line ?? -1,
    margin: row.margin ?? "",
    metadata: row.metadata ?? "",
    indentGuides: row.indentGuides ?? "",
    branch: row.branch ?? "",
    icon: content.icon,
    open: content.open,
    name: content.name,
    close: content.close,
    gap: content.gap,
    commentMarker: content.commentMarker,
    comment: content.comment,
    trailingSpace: row.trailingSpace ?? "",
    parent: undefined,
    children: NO_ROWS,
    leadingRows: NO_ROWS,
    continuationRows: NO_ROWS,
    branchPosition: undefined,
  };
}

/** Creates a row for each line of `text`, and nests the entries by the depths of `framed.lines`. */
export function buildSyntaxTree(
  text: string,
  framed: Pick<FramedText, "margin" | "outsideLines"> & { lines: ParsedLine[] },
  style: SyntaxTree["style"],
): SyntaxTree {
  const { lines, margin } = framed;
  const captionNumbers = new Set(framed.outsideLines.map(({ number }) => number));
  // Each row of the `treeprint` style starts with a space, which is not part of the margin.
  const styleIndent = style === "treeprint" && margin.endsWith(" ") ? 1 : 0;
  const [entries, ancestors]: SyntaxEntry[][] = [[], []];
  /** The rows since the last entry or continuation row. */
  let [head, pending]: SyntaxRow[][] = [[], []];
  let index = 0;
  for (const [number, source] of splitLines(text).entries()) {
    const line = lines[index]?.number === number ? lines[index++] : undefined;
    const row = line
      ? createRow(source, line, styleIndent)
      : createFrameRow(source, number, margin);
    if (captionNumbers.has(number)) row.role = "caption";
    const previous = entries.at(-1);
    if (line?.isEntry) {
      row.parent = ancestors[line.depth - 1];
      ancestors[line.depth] = row;
      entries.push(row);
      if (!previous) head = pending.splice(0);
      else if (pending.length > 0) row.leadingRows = pending.splice(0);
    } else if (row.role === "comment" && previous) {
      if (previous.continuationRows === NO_ROWS) previous.continuationRows = [];
      for (const continuation of [...pending.splice(0), row])
        (previous.continuationRows as SyntaxRow[]).push(continuation);
    } else pending.push(row);
  }
  // The final line ending starts no line.
  if (/[\r\n]|^$/.test(text.slice(-1))) pending.pop();
  if (entries.length === 0) [head, pending] = [pending, []];

  const childrenByParent = Map.groupBy(entries, ({ parent }) => parent);
  for (const [parent, children] of childrenByParent) {
    if (parent) parent.children = children;
    for (const child of children)
      child.branchPosition = child === children.at(-1) ? "last" : "middle";
  }
  return {
    head,
    roots: childrenByParent.get(undefined) ?? [],
    tail: pending,
    entries,
    detachedEntries: new Set(),
    hasRoot: false,
    style,
    glyphs: inferGlyphs(entries, style !== "indent" && style !== "markdown"),
    margin: margin.slice(0, margin.length - styleIndent),
  };
}

/** Creates the row for a line that `stripFrame` removed. */
function createFrameRow(source: string, line: number, margin: string): SyntaxEntry {
  if (source.trim() === "" || source.trim() === margin.trim())
    return createSyntaxEntry(EMPTY_CONTENT, { role: "spacer", line, margin: source });
  const text = source.trimEnd();
  const trailingSpace = source.slice(text.length);
  return createSyntaxEntry(createCommentContent(text), { role: "frame", line, trailingSpace });
}

/** Splits `source`, which is `line` with its margin and trailing space, into the parts of a row. */
function createRow(source: string, line: ParsedLine, styleIndent: number): SyntaxEntry {
  const { role, offset, metadata, text, markerStart, isEntry } = line;
  const marginEnd = metadata ? offset : Math.max(0, offset - styleIndent);
  const content = isEntry ? line.content : createCommentContent(text.slice(markerStart));
  const row = createSyntaxEntry(content, {
    role,
    line: line.number,
    margin: source.slice(0, marginEnd),
    metadata,
    indentGuides: source.slice(marginEnd + metadata.length, offset + markerStart),
    branch: isEntry ? line.marker : "",
    trailingSpace: source.slice(offset + text.length),
  });
  if (role === "comment") {
    const bars = row.indentGuides.trimEnd();
    [row.indentGuides, row.gap] = [bars, row.indentGuides.slice(bars.length) + row.gap];
  }
  return row;
}

/** Returns the glyphs that the entries use. Those that do not occur are derived from the rest. */
function inferGlyphs(allEntries: readonly SyntaxEntry[], hasBranches: boolean): GlyphList {
  const entries = allEntries.slice(0, SAMPLE_SIZE);
  const branches = entries.map(({ branch }) => branch).filter((branch) => /^[^#\d]/.test(branch));
  const listIndentSteps = (position?: "middle" | "last"): string[] =>
    entries.flatMap(({ parent, indentGuides }) => {
      if (!parent || (hasBranches && parent.branch === "")) return [];
      if (position && position !== parent.branchPosition) return [];
      return indentGuides.slice(parent.indentGuides.length) || [];
    });
  if (!hasBranches) {
    const unit = findMostCommon(listIndentSteps()) ?? "  ";
    const bullet = findMostCommon(branches) ?? "";
    return [bullet, bullet, unit, unit];
  }
  const corner = findMostCommon(branches.filter((branch) => CORNER.test(branch)));
  const middle =
    findMostCommon(branches.filter((branch) => !CORNER.test(branch))) ??
    (corner ? (TEES[CORNERS.indexOf(corner[0])] ?? corner[0]) + corner.slice(1) : "");
  const stepUnderLast = findMostCommon(listIndentSteps("last"));
  const blank = stepUnderLast?.replace(BAR, " ") ?? " ".repeat(middle.length);
  // A drawing may omit the bars of its top level, and still draw them at the others.
  const middleSteps = listIndentSteps("middle");
  const bar =
    findMostCommon(middleSteps.filter((step) => BAR.test(step))) ??
    findMostCommon(middleSteps) ??
    (BARS[TEES.indexOf(middle[0])] ?? " ") + blank.slice(1);
  // Without a corner glyph, `|--` continues its bar below the last entry too.
  const isOpen = corner === undefined && /^[|├┣╠]/.test(middle);
  const finalStep = stepUnderLast ?? (isOpen ? bar : bar.replace(BAR, " "));
  return [middle, corner ?? middle, bar, corner ? finalStep.replace(BAR, " ") : finalStep];
}

/** Returns the most frequent value. A tie goes to the first. */
export function findMostCommon<T>(values: readonly T[]): T | undefined {
  const groups = [...Map.groupBy(values, (value) => value).values()];
  return groups.sort((a, b) => b.length - a.length)[0]?.[0];
}
