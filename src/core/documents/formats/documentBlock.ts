import { BYTE_ORDER_MARK, joinLines, QUOTE_MARGIN } from "../../base/text";
import { parseListItems, parseSyntaxTree } from "../../syntax/parse/parseTree";
import type { BlockSyntax, BlockTree } from "./blockSyntax";
import { hasBranches } from "./prefilter";

/** A single word, optionally with a comment, such as `shop/  # the root`. */
const ROOT_LINE = /^[\s>]*[^\s>]*[^\s>:](?:\s*$|\s+(?:#|\/\/|<-|←))/;

/** A range of lines that may contain a tree. Line indexes are zero-based. */
export interface DocumentBlock {
  /** `plain` is text without code markup. `block` is unfenced code, as in `<pre>`. */
  readonly shape: "fence" | "block" | "indented" | "list" | "table" | "plain";
  /** The line above the content: `lines[i]` is line `line + 1 + i` of the document. */
  readonly line: number;
  /** The content, without line terminators and without `prefix`. */
  readonly lines: readonly string[];
  /** The source column at which each of `lines` starts. */
  readonly columns: readonly number[];
  /** The prefix that keeps a new line in the enclosing list or quote, such as `>   `. */
  readonly prefix: string;
  /** The first word of a fence's info string, in lower case. */
  readonly language: string;
  /** The characters that open the fence, or "" if there is none. */
  readonly fenceDelimiter: string;
  /** False if the document, list or quote ends before a closing fence. */
  readonly isClosed: boolean;
  /** For a list or a table: the depth of each item or row, by its index in `lines`. */
  readonly depths?: ReadonlyMap<number, number>;
  /** The syntax of its names and links. Undefined for plain code. */
  readonly syntax?: BlockSyntax;
  /** The start of its directive, attributes or tag, above which a marker is inserted. */
  readonly insertionPoint?: {
    line: number;
    column?: number;
    prefix: string;
    needsBlankLines?: boolean;
  };
  /** Present if `lines` are a simplified view of the source, or need processing when written. */
  readonly view?: View;
}

/** `write` returns the source for the lines `from` up to `to` that gives the block these `lines`. */
export interface View {
  from: number;
  to: number;
  write(lines: readonly string[]): string[];
}

/** A start index and an exclusive end index. */
export type LineRange = readonly [from: number, to: number];

/** Whether the block is delimited code, which may be empty and so can contain a live block. */
export function isCodeBlock({ shape }: DocumentBlock): boolean {
  return shape === "fence" || shape === "block";
}

/** Whether a line is inside a code block, where a marker has no effect. */
export function isInCode(
  blocks: readonly { documentBlock: DocumentBlock }[],
  index: number,
): boolean {
  return blocks.some(
    ({ documentBlock: block }) =>
      isCodeBlock(block) && index > block.line && index <= block.line + block.lines.length,
  );
}

/** Returns the index of the block's first line, including its fence or directive. */
export function getFirstLine({ shape, line, insertionPoint }: DocumentBlock): number {
  return insertionPoint?.line ?? (shape === "fence" ? line : line + 1);
}

export function getLastLine({ shape, line, lines, view }: DocumentBlock): number {
  return view ? view.to - 1 : line + lines.length + (shape === "fence" ? 1 : 0);
}

/** Creates a block from a range of `source`, with `prefix` removed. */
export function createDocumentBlock(
  shape: DocumentBlock["shape"],
  source: readonly string[],
  [from, to]: LineRange,
  prefix = getQuoteMargin(source[from]),
): DocumentBlock {
  const rows = source.slice(from, to);
  const columns = rows.map((text) => Math.min(prefix.length, getQuoteMargin(text).length));
  const lines = rows.map((text, index) => text.slice(columns[index]));
  const content = { line: from - 1, lines, columns, prefix: prefix.replace("\ufeff", "") };
  return { shape, ...content, language: "", fenceDelimiter: "", isClosed: true };
}

/** Returns the view whose source is the result of `toSource`, in place of the block's lines. */
export function createView({ line, lines, prefix }: DocumentBlock, toSource: View["write"]): View {
  const write: View["write"] = (rows) => withPrefix(prefix, toSource(rows));
  return { from: line + 1, to: line + 1 + lines.length, write };
}

/**
 * Returns the drawing in the lines `from` up to `to` of `source`: its root line, if it has one, and
 * the lines from its first branch to its last. Returns undefined if fewer than two have a branch.
 */
export function findUnfencedDrawing(
  source: readonly string[],
  [from, to]: LineRange,
): DocumentBlock | undefined {
  const lines = source.slice(from, to);
  const [first, last] = [lines.findIndex(hasBranches), lines.findLastIndex(hasBranches)];
  if (first === last) return undefined;
  const above = lines.slice(0, first).findLastIndex((line) => /[^\s>│|]/.test(line));
  const start = from + (above >= 0 && ROOT_LINE.test(lines[above]) ? above : first);
  return createDocumentBlock("plain", source, [start, from + last + 1]);
}

/** Returns the indentation and quote marks at the start of `line`. */
function getQuoteMargin(line: string): string {
  return QUOTE_MARGIN.exec(line)?.[0] ?? "";
}

/** Returns the prefix that continues the lists and quotes that the text `opening` starts. */
export function getContinuationPrefix(opening: string): string {
  // A quote mark consumes one following space.
  return opening
    .replace(BYTE_ORDER_MARK, "")
    .replace(/>(?![ \t])/g, "> ")
    .replace(/[^>\t]/g, " ");
}

/** Parses the block into a new syntax tree, which the caller may modify. */
export function parseBlockTree({ lines, depths, syntax }: DocumentBlock): BlockTree {
  const text = joinLines(lines);
  const tree = depths ? parseListItems(text, depths) : parseSyntaxTree(text);
  return Object.assign(tree, { syntax, originalLines: lines });
}

export function isBlank(line: string): boolean {
  return line.trim() === "";
}

export function getIndentWidth(line: string): number {
  return line.length - line.trimStart().length;
}

export function skipBlankLines(lines: readonly string[], from: number): number {
  while (from < lines.length && isBlank(lines[from])) from++;
  return from;
}

export function getCommonIndent(rows: readonly string[]): string {
  const leastIndented = rows.reduce((a, b) =>
    !isBlank(b) && getIndentWidth(b) < getIndentWidth(a) ? b : a,
  );
  return leastIndented.slice(0, getIndentWidth(leastIndented));
}

/** Returns a function that maps the indentation of each successive list item to its depth. */
export function createDepthCounter(): (indent: number) => number {
  const indents: number[] = [];
  return (indent) => {
    while ((indents.at(-1) ?? -1) >= indent) indents.pop();
    return indents.push(indent) - 1;
  };
}

export function withPrefix(prefix: string, lines: readonly string[]): string[] {
  return lines.map((line) => (line === "" ? prefix.trimEnd() : prefix + line));
}
