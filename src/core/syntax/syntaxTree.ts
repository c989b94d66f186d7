import type { GlyphList } from "../options/valueTypes";
import type { GLYPH_SETS } from "../render/glyphs";
import { isDirectoryIndicator } from "./content/nameMarkup";
import { getContentText, type RowContent } from "./content/rowContent";
import type { TreeSummary } from "./lines/frame";

export type TextStyleName = keyof typeof GLYPH_SETS | "custom" | "markdown" | "tree";

/** One source line: the concatenation of its prefix fields, content and `trailingSpace`. */
export interface SyntaxRow extends RowContent {
  /**
   * An `elision` is a placeholder for omitted entries, such as `...`. A `comment` continues the
   * previous line. A `caption` is a title, a legend or a command. A `spacer` has only bars and
   * spaces. A `frame` is a code fence around the tree, or the summary line of `tree`.
   */
  role: "entry" | "elision" | "comment" | "caption" | "spacer" | "frame";
  /** The 0-based line index in the source, or -1 for a new row. */
  line: number;
  /** The indentation, `> ` or `// ` common to all rows, and the sign of a line in a diff. */
  margin: string;
  /** The columns that `tree --metafirst` prints before the indent guides. */
  metadata: string;
  /** The bars and spaces before the branch. */
  indentGuides: string;
  /** `├── `, a bullet, or "". */
  branch: string;
  trailingSpace: string;
}

/** An entry or an elision, with the rows that belong to it. */
export interface SyntaxEntry extends SyntaxRow {
  parent: SyntaxEntry | undefined;
  children: readonly SyntaxEntry[];
  /** The captions and spacers between the previous entry and this one. */
  leadingRows: readonly SyntaxRow[];
  /** The lines that continue this entry's comment. */
  continuationRows: readonly SyntaxRow[];
  /** The position among siblings that the prefix shows. Undefined for a new or moved entry. */
  branchPosition: "middle" | "last" | undefined;
}

/** A lossless parse of a textual tree. Its rows contain every character except the line endings. */
export interface SyntaxTree {
  /** The rows before the first entry. `tail` has those after the last. */
  head: SyntaxRow[];
  roots: readonly SyntaxEntry[];
  tail: SyntaxRow[];
  /** The parsed entries in source order. Edits do not change this list. */
  entries: readonly SyntaxEntry[];
  /** The entries moved or removed since the last print. Printing reassigns their captions. */
  detachedEntries: Set<SyntaxEntry>;
  /** The tree has one top-level entry, which is formatted as a root. */
  hasRoot: boolean;
  /** The closest built-in style. `glyphs` are the ones that the text actually uses. */
  style: TextStyleName;
  glyphs: GlyphList;
  margin: string;
  /** The program that printed the text, if one was detected. */
  printedBy?: "tree" | "tree -d" | "windows";
  summary?: TreeSummary;
  /** The text starts with the two header lines of Windows' `tree`. */
  hasVolumeHeader?: boolean;
}

export const NO_ROWS: readonly never[] = Object.freeze([]);

export function getPrefixText({ margin, metadata, indentGuides, branch }: SyntaxRow): string {
  return margin + metadata + indentGuides + branch;
}

export function printRow(row: SyntaxRow): string {
  return getPrefixText(row) + getContentText(row) + row.trailingSpace;
}

export function getNameRange(row: SyntaxRow): { start: number; end: number } {
  const start = getPrefixText(row).length + row.icon.length + row.open.length;
  return { start, end: start + row.name.length };
}

/** Returns `roots` and their descendants in pre-order. */
export function flattenSyntaxEntries(roots: readonly SyntaxEntry[]): SyntaxEntry[] {
  const entries: SyntaxEntry[] = [];
  const stack = roots.toReversed();
  for (let entry = stack.pop(); entry; entry = stack.pop()) {
    entries.push(entry);
    for (let index = entry.children.length - 1; index >= 0; index--)
      stack.push(entry.children[index]);
  }
  return entries;
}

export function getEntryRows(entry: SyntaxEntry): SyntaxRow[] {
  return [...entry.leadingRows, entry, ...entry.continuationRows];
}

export function getSiblings(tree: SyntaxTree, { parent }: SyntaxEntry): readonly SyntaxEntry[] {
  return parent?.children ?? tree.roots;
}

export function getEntryEndLine(entry: SyntaxEntry): number {
  return (entry.continuationRows.at(-1) ?? entry).line;
}

/** Whether the icon, the mode column or the output format marks `entry` as a directory. */
export function isMarkedAsDirectory({ printedBy }: SyntaxTree, entry: SyntaxEntry): boolean {
  const isListed = printedBy === "tree -d" || (printedBy === "windows" && entry.branch !== "");
  return (
    entry.role === "entry" &&
    (isListed || isDirectoryIndicator(entry.icon) || isDirectoryIndicator(entry.metadata))
  );
}
