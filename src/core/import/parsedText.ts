import type { Entry } from "../base/entry";
import { formatCount } from "../base/text";
import type { GlyphList } from "../options/valueTypes";
import type { FramedText } from "../syntax/lines/frame";
import { quoteExcerpt, type ParseError, type TextLine } from "../syntax/lines/textLines";
import type { SyntaxTree } from "../syntax/syntaxTree";
import type { ParsedName } from "./nameChecks";

const MAX_LISTED_LINES = 4;

/** An input line that is not an entry, such as a title. */
export interface SkippedLine {
  line: number;
  text: string;
}

export type InputFormat = "paths" | "pairs" | "outline" | "drawing" | "json";

export interface ParseTextOptions {
  /** The separator of path components, instead of slashes. */
  delimiter?: string;
  /** In a path list, ` -> ` precedes a link target. */
  links?: boolean;
  glyphs?: GlyphList;
  /** `auto` accepts a handwritten tree in which only most of the rows are file names. */
  allowsTextRows?: boolean;
}

export interface ParsedText {
  /** `yaml` and `xml` cannot be requested: only `auto` detects them. */
  kind: InputFormat | "yaml" | "xml";
  /** Several if the paths have different roots, and none if the text has no entry. */
  roots: Entry[];
  /** The 0-based range of the lines with entries. */
  firstLine: number;
  lastLine: number;
  /** The prefix common to all lines: indentation, `> ` or `// `. */
  margin: string;
  /** The lines that are not entries, such as titles. */
  skippedLines: SkippedLine[];
  /** Notes to the user about other omitted input. */
  notes: string[];
  /** The name of the program whose output was parsed. */
  program?: string;
  /** The format can represent any name, so no name was inferred. */
  isExact?: boolean;
  syntaxTree?: SyntaxTree;
  /** Returns the names that were not quoted, for a check against the name grammar. */
  getUnquotedNames?(): ParsedName[];
  /** Set if the entries contradict the summary line that `tree` prints below them. */
  summaryError?: ParseError;
}

export function createParsedText(kind: ParsedText["kind"], margin = ""): ParsedText {
  return {
    kind,
    roots: [],
    firstLine: Infinity,
    lastLine: -1,
    margin,
    skippedLines: [],
    notes: [],
    isExact: ["json", "xml", "yaml"].includes(kind),
  };
}

/** Creates the result for `framed`, whose lines other than `skipped` describe `roots`. */
export function createFramedResult(
  kind: ParsedText["kind"],
  { lines, margin, outsideLines }: FramedText,
  roots: Entry[],
  skipped: readonly TextLine[],
): ParsedText {
  const skippedSet = new Set(skipped);
  const parsed = { ...createParsedText(kind, margin), roots };
  parsed.firstLine = lines.find((line) => !skippedSet.has(line))?.number ?? Infinity;
  parsed.lastLine = lines.findLast((line) => !skippedSet.has(line))?.number ?? -1;
  return addSkippedLines(parsed, [...outsideLines, ...skipped]);
}

/** Appends `child`, which makes `parent` a directory or a link to one. */
export function appendChild(parent: Entry, child: Entry): void {
  if (parent.link) parent.link.kind = "directory";
  else if (parent.kind !== "elision") parent.kind = "directory";
  (parent.children ??= []).push(child);
}

/** Whether the input order is significant. Paths and pairs are unordered, and get sorted. */
export function isOrderedInput({ kind }: ParsedText): boolean {
  return kind !== "paths" && kind !== "pairs";
}

/** Adds `lines` to the skipped lines of `parsed`, in source order. Returns `parsed`. */
export function addSkippedLines(parsed: ParsedText, lines: readonly TextLine[]): ParsedText {
  for (const { number, text } of lines) parsed.skippedLines.push({ line: number, text });
  parsed.skippedLines.sort((a, b) => a.line - b.line);
  return parsed;
}

/** Returns notes that list the skipped lines, so that the user can notice a misclassified one. */
export function describeSkippedLines(skippedLines: readonly SkippedLine[]): string[] {
  const notes = skippedLines
    .slice(0, MAX_LISTED_LINES)
    .map(
      ({ line, text }) => `Skipped line ${line + 1}, which is not an entry: ${quoteExcerpt(text)}`,
    );
  const unlistedCount = skippedLines.length - notes.length;
  if (unlistedCount > 0) notes.push(`Skipped ${formatCount(unlistedCount, "more line")}.`);
  return notes;
}
