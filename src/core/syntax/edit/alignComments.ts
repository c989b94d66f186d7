import { measureDisplayWidth } from "../../base/displayWidth";
import { LINE_COMMENT_START } from "../../base/lexer";
import { isMajority } from "../content/classifyText";
import { getLabelText, hasComment } from "../content/rowContent";
import { findMostCommon } from "../parse/buildTree";
import { fixBranches } from "../printTree";
import {
  flattenSyntaxEntries,
  type SyntaxEntry,
  type SyntaxRow,
  type SyntaxTree,
} from "../syntaxTree";

const MIN_GAP = 2;

/** Returns the display column at which the label of `row` ends, excluding the margin. */
export function getLabelEndColumn(row: SyntaxRow): number {
  return measureDisplayWidth(row.metadata + row.indentGuides + row.branch + getLabelText(row));
}

function getCommentColumn(row: SyntaxRow): number {
  return getLabelEndColumn(row) + row.gap.length;
}

function moveComment(row: SyntaxRow, column: number, minGap = 1): void {
  row.gap = " ".repeat(Math.max(minGap, column - getLabelEndColumn(row)));
}

/** Whether a wide gap or a delimiter precedes the comment. `Makefile builds it` has neither. */
function hasSeparatedComment(entry: SyntaxEntry): boolean {
  const { gap, commentMarker } = entry;
  return (
    hasComment(entry) &&
    (gap.length > 1 || gap === "\t" || (gap !== "" && LINE_COMMENT_START.test(commentMarker)))
  );
}

/** The alignment of a tree's comments before an edit. */
interface CommentColumn {
  /** The column shared by most comments, if there is one. */
  column: number | undefined;
  /** The entries whose comments are aligned. */
  entries: ReadonlySet<SyntaxEntry>;
  /** Unaligned comment lines that continue no comment, such as `# --- tests ---`. */
  headings: ReadonlySet<SyntaxRow>;
}

export function detectCommentColumn(tree: SyntaxTree): CommentColumn {
  const separated = tree.entries.filter(hasSeparatedComment);
  const commonColumn = findMostCommon(separated.map(getCommentColumn));
  const aligned = tree.entries.filter(
    (entry) =>
      hasSeparatedComment(entry) ||
      (hasComment(entry) && entry.gap === " " && getCommentColumn(entry) === commonColumn),
  );
  const isShared = isMajority(aligned, (entry) => getCommentColumn(entry) === commonColumn);
  const headings = tree.entries
    .flatMap((entry) => (hasComment(entry) ? [] : entry.continuationRows))
    .filter((row) => getCommentColumn(row) !== commonColumn);
  return {
    column: isShared ? commonColumn : undefined,
    entries: new Set(aligned),
    headings: new Set(headings),
  };
}

/** Aligns the comments at their `previous` column if they fit, or else after the widest row. */
export function alignComments(tree: SyntaxTree, previous?: CommentColumn): void {
  fixBranches(tree);
  const entries = flattenSyntaxEntries(tree.roots);
  const movable = new Set(
    entries.filter((entry) => previous?.entries.has(entry) || hasSeparatedComment(entry)),
  );
  if (movable.size === 0 && entries.every((entry) => entry.continuationRows.length === 0)) return;
  let column = previous?.column ?? 0;
  const canKeepColumn = (entry: SyntaxEntry): boolean =>
    getLabelEndColumn(entry) + (entry.commentMarker ? 1 : MIN_GAP) <= column;
  if (column === 0 || !movable.values().every(canKeepColumn))
    column = entries.reduce((max, entry) => Math.max(max, getLabelEndColumn(entry)), 0) + MIN_GAP;
  for (const entry of entries) {
    if (movable.has(entry)) moveComment(entry, column);
    else if (hasComment(entry) || tree.style === "markdown") continue;
    for (const row of entry.continuationRows)
      if (!previous?.headings.has(row))
        moveComment(row, column + (row.commentMarker === "" ? entry.commentMarker.length : 0));
  }
}

/**
 * Records the alignment of the comments. Call it before the edits, and call the returned function
 * after them. If a row of `renamed` has overflowed the shared column, all its comments move right.
 * Each continuation row keeps its offset from its comment.
 */
export function trackAlignment(tree: SyntaxTree): (renamed: ReadonlySet<SyntaxEntry>) => void {
  const { column = Infinity } = detectCommentColumn(tree);
  const isAligned = (entry: SyntaxEntry): boolean =>
    hasComment(entry) && /^ +$/.test(entry.gap) && getCommentColumn(entry) === column;
  const aligned = new Set(tree.entries.filter(isAligned));
  const minGap = aligned.values().some(({ gap }) => gap.length < MIN_GAP) ? 1 : MIN_GAP;
  const offsets = tree.entries.filter(hasComment).flatMap((entry) =>
    entry.continuationRows.flatMap((row) => {
      const offset = getCommentColumn(row) - getCommentColumn(entry);
      return offset < 0 || (entry.gap + row.gap).includes("\t") ? [] : { entry, row, offset };
    }),
  );
  return (renamed) => {
    fixBranches(tree);
    const rows = flattenSyntaxEntries(tree.roots).filter(
      (row) => aligned.has(row) || isAligned(row),
    );
    if (
      aligned.size > 1 &&
      rows.some((row) => renamed.has(row) && getCommentColumn(row) > column)
    ) {
      const width = rows.reduce(
        (max, row) => Math.max(max, getLabelEndColumn(row) + minGap),
        column,
      );
      for (const row of rows) moveComment(row, width);
    }
    for (const { entry, row, offset } of offsets)
      moveComment(row, getCommentColumn(entry) + offset, 0);
  };
}
