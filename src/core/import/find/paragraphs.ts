import { flattenEntries, type Entry } from "../../base/entry";
import { UserError } from "../../base/errors";
import { delimiter, glyph } from "../../base/lexer";
import {
  endsAsSentence,
  isCaption,
  isDefiniteName,
  isProse,
} from "../../syntax/content/classifyText";
import { findDefiniteComment } from "../../syntax/content/comments";
import { isSummaryLine } from "../../syntax/lines/frame";
import { findCodeBlocks } from "../../syntax/lines/markdown";
import { findPrompts } from "../../syntax/lines/prompts";
import type { TextLine } from "../../syntax/lines/textLines";
import { parseLinePrefixes } from "../../syntax/parse/linePrefix";
import { AmbiguousFormatError } from "../detectFormat";
import type { ParsedText, ParseTextOptions } from "../parsedText";
import { parseText } from "../parseText";
import { lsFormat } from "../programs/lsFormats";
import { MARKDOWN_TABLE } from "../tables/markdownTable";

export type TextType = "code" | "markdown" | "text";

/** A range that no tree extends beyond: a code block, a comment, or the text between them. */
export interface TextRegion {
  /** The first and last line, including blank lines and fences. */
  from: number;
  to: number;
  /** The runs of non-blank lines, without comment markers. A code block is one run. */
  paragraphs: TextLine[][];
  isFenced: boolean;
}

/** The comment marker or the quote markers at the start of a line. */
const PREFIX = new RegExp(String.raw`^[\s>]*(?:${delimiter.margin})?(?=\s|$)`);
const REGION_BOUNDARY = new RegExp(
  String.raw`^\s*(?:(?:${delimiter.blockStart}|${delimiter.blockEnd})$|"""|'''|<\/?(?:pre|details|summary|FileTree)\b[^<>]*>$)`,
);
const HEADING = /^#+\s/;

/** Consecutive non-blank lines, classified in isolation. */
export interface Paragraph {
  lines: readonly TextLine[];
  /**
   * `data` is a table, JSON or similar. A `list` is flat, with bullets or comments. `phrases` may
   * be names, such as `My Photos`. `words` are prose or code.
   */
  kind: "output" | "drawing" | "data" | "outline" | "list" | "names" | "phrases" | "words";
  /** The number of names that are definitely files or directories. */
  definiteNameCount: number;
  /** The branchless top-level names of a drawing or an outline. */
  rootNames: string[];
}

/** The header that `ls -R` prints above each directory except the first. */
const DIRECTORY_HEADER = /^(?:\S+|.*\/.*):$/;
const BOX_LINE = new RegExp(String.raw`^\s*${glyph.box}`);
const CAPITALIZED = /^\p{Lu}/u;

export function classifyParagraph(
  lines: readonly TextLine[],
  options: ParseTextOptions,
): Paragraph {
  const texts = lines.map(({ text }) => text);
  const words: Paragraph = { lines, kind: "words", definiteNameCount: 0, rootNames: [] };
  if (texts.every(isProse)) return words;
  try {
    const parsed = parseText(texts.join("\n"), "auto", { ...options, allowsTextRows: true });
    const names = flattenEntries(parsed.roots).filter(({ name }) => name !== ".");
    const roots = parsed.syntaxTree?.roots.filter(({ branch }) => branch === "") ?? [];
    return {
      lines,
      kind: getStructuredKind(parsed) ?? getFlatKind(lines, names),
      definiteNameCount: names.filter(isDefiniteEntry).length,
      rootNames: roots.map(({ name }) => name),
    };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    if (error instanceof AmbiguousFormatError)
      return { ...words, kind: "list", definiteNameCount: lines.length };
    return texts.some((text) => BOX_LINE.test(text)) ? { ...words, kind: "drawing" } : words;
  }
}

function isDefiniteEntry({ name, kind, children }: Entry): boolean {
  return isDefiniteName(name) || (kind === "directory" && !children);
}

function getStructuredKind(parsed: ParsedText): Paragraph["kind"] | undefined {
  const { kind, syntaxTree, program, isExact } = parsed;
  if (isExact || program === MARKDOWN_TABLE) return "data";
  if (program && program !== lsFormat.name) return "output";
  if (kind === "drawing") return kind;
  return syntaxTree?.entries.some(({ parent }) => parent) ? "outline" : undefined;
}

function getFlatKind(lines: readonly TextLine[], names: readonly Entry[]): Paragraph["kind"] {
  if (lines.every(({ text }) => endsAsSentence(text))) return "words";
  const phrases = names.filter((entry) => entry.name.includes(" ") && !isDefiniteEntry(entry));
  // Alone on a line, "Enjoy" and "Good luck with main.py" are prose.
  const [firstWord] = lines[0].text.split(" ", 1);
  const isSentence =
    lines.length === 1 && CAPITALIZED.test(firstWord) && !isDefiniteName(firstWord);
  if (phrases.length * 2 >= names.length || isSentence) return "phrases";
  const hasWords = lines.some(
    ({ text }) => text.trim().includes(" ") && !findDefiniteComment(text),
  );
  return (hasWords && names.some(({ comment }) => comment)) || hasBullet({ lines })
    ? "list"
    : "names";
}

/** Whether a paragraph consists of phrases or single words, rather than of tree rows or paths. */
export function isTextParagraph({ kind }: Pick<Paragraph, "kind">): boolean {
  return kind === "phrases" || kind === "words";
}

function hasBullet({ lines }: Pick<Paragraph, "lines">): boolean {
  return parseLinePrefixes(lines.slice(0, 2)).some(({ kind }) => kind === "bullet");
}

/** Whether two paragraphs, with only blank lines between them, are parts of one tree. */
export function isSameTree(above: Paragraph, below: Paragraph): boolean {
  const [upperLine, lowerLine] = [above.lines[0].text, below.lines[0].text];
  const hasUpperHeader = DIRECTORY_HEADER.test(upperLine);
  if (DIRECTORY_HEADER.test(lowerLine) && (hasUpperHeader || above.kind === "names")) {
    if (lowerLine.includes("/") || (hasUpperHeader && upperLine.includes("/"))) return true;
  }
  if (isSummaryLine(lowerLine)) return !isTextParagraph(above) && below.lines.length === 1;
  if ([above, below].some(({ kind }) => kind === "output" || kind === "data")) return false;
  if (above.kind === "words" || below.kind === "words") return false;
  const [first, second] = parseLinePrefixes([above.lines[0], below.lines[0]]);
  const isContinuation = second.kind === "branch" || second.barCount > 0;
  // Phrases belong to a tree only if they are indented in it, or if a single one is its title.
  if (below.kind === "phrases") return second.column > first.column + 1 && !isCaption(upperLine);
  if (above.kind === "phrases") {
    const isIndented = second.column > first.column && below.kind !== "drawing";
    if (first.column > second.column + 1) return true;
    return isLoneTitle(above) && (isContinuation || isIndented);
  }
  if (isContinuation || second.column > first.column) return true;
  // A repeated root, a caption or a directory header starts a new tree.
  if (below.rootNames.some((name) => name === "." || above.rootNames.includes(name))) return false;
  if (isCaption(lowerLine) && below.rootNames[0] !== lowerLine.slice(0, -1)) return false;
  if (above.rootNames[0] === "." || (hasUpperHeader && above.kind === "names")) return false;
  if (above.kind !== "drawing" && below.kind !== "drawing") {
    const isSingleName = above.kind === "names" && above.lines.length === 1;
    return isSingleName || hasBullet(above) === hasBullet(below);
  }
  // A list next to a drawing explains it, and a single path is the title of a file's contents.
  const other = above.kind === "drawing" ? below : above;
  if (other.kind === "drawing") return true;
  return other.kind === "names" && other.definiteNameCount > 0 && !/\/\S/.test(other.lines[0].text);
}

/** Whether the paragraph is one line that may be a directory name or a heading inside a tree. */
export function isLoneTitle({ lines }: Paragraph): boolean {
  return lines.length === 1 && !isCaption(lines[0].text) && !endsAsSentence(lines[0].text);
}

/** Splits `texts` into regions. If `cursor` is in a comment or quote, omits all other lines. */
export function splitRegions(
  texts: readonly string[],
  type: TextType,
  cursor?: number,
): TextRegion[] {
  const cursorPrefix = cursor === undefined ? "" : getCommentPrefix(texts[cursor], type);
  const lines = texts.flatMap((text, number) => {
    if (cursorPrefix !== "" && getCommentPrefix(text, type) !== cursorPrefix) return [];
    return { number, offset: 0, text: (cursorPrefix ? text.replace(PREFIX, "") : text).trimEnd() };
  });
  const prompts = findPrompts(lines.filter(({ text }) => text !== ""));
  const blockEnds = new Map(findCodeBlocks(lines).map(({ from, to }) => [from, to]));
  const regions: TextRegion[] = [];
  for (const line of lines) {
    const { text, number } = line;
    let region = regions.at(-1);
    const blockEnd = blockEnds.get(region?.from ?? -1);
    if (region?.to !== number - 1 || blockEnd === number - 1) region = undefined;
    if (region?.isFenced) {
      region.to = number;
      if (text !== "" && number !== blockEnd) (region.paragraphs[0] ??= []).push(line);
      continue;
    }
    if (REGION_BOUNDARY.test(text)) continue;
    const command = prompts.get(line);
    const isFenced = blockEnds.has(number);
    const isBlank = text === "" || command === "" || isFenced;
    const above = region?.paragraphs.at(-1)?.at(-1);
    // An outline may consist of headings, but a heading belongs to no other kind of tree.
    const isBoundary =
      type === "markdown" && above && HEADING.test(text) !== HEADING.test(above.text);
    if (!region || isFenced || (!isBlank && (command || isBoundary)))
      regions.push((region = { from: number, to: number, paragraphs: [], isFenced }));
    region.to = number;
    if (isBlank) continue;
    if (region.paragraphs.length > 0 && above?.number === number - 1)
      region.paragraphs.at(-1)?.push(line);
    else region.paragraphs.push([line]);
  }
  return regions;
}

/** Returns the comment or quote prefix. Outside code, `#`, `*` and `--` are not prefixes. */
function getCommentPrefix(text: string, type: TextType): string {
  const prefix = PREFIX.exec(text)?.[0].replace(/\s/g, "") ?? "";
  return type === "code" ? prefix : prefix.replace(/[#*-]/g, "");
}
