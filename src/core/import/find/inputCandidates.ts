import { UserError } from "../../base/errors";
import { splitLines } from "../../base/text";
import { isProse } from "../../syntax/content/classifyText";
import { stripTerminalCodes } from "../../syntax/lines/textLines";
import type { ParseTextOptions } from "../parsedText";
import { isTextParagraph, type TextType } from "./paragraphs";
import { extractLineRange, TreeRangeFinder, type TreeRange } from "./treeRanges";

export interface InputCandidate {
  source: "document" | "clipboard";
  first: number;
  last: number;
  /** Padded with `first` empty lines, so that line numbers match the source. */
  text: string;
}

/** The possible inputs of a command, best first. Unless `isUnambiguous`, the user must choose. */
export interface InputCandidates {
  candidates: InputCandidate[];
  isUnambiguous: boolean;
}

export interface CursorContext {
  lines: readonly string[];
  type: TextType;
  cursor: number;
  readClipboard(): PromiseLike<string>;
  /** The command edits no text and asks for confirmation, so a distant tree is acceptable. */
  searchesWholeDocument: boolean;
}

/** Trailing blank lines of a paste may leave the cursor this many lines below the pasted text. */
const MAX_LINES_BELOW = 3;

/** Finds the input of a command that was run without a selection. */
export async function findInputAtCursor(
  context: CursorContext,
  options: ParseTextOptions,
): Promise<InputCandidates> {
  const { lines, type, cursor, searchesWholeDocument } = context;
  const finder = new TreeRangeFinder(lines, type, options, cursor);
  const nearest = finder.findAtLine(cursor);
  const current = nearest && cursor <= nearest.last + MAX_LINES_BELOW ? nearest : undefined;
  const toCandidates = (ranges: TreeRange[], isUnambiguous: boolean): InputCandidates => ({
    candidates: ranges.map((range) => createCandidate("document", lines, range)),
    isUnambiguous,
  });

  const clipboard = await readCompetingClipboard(context, current);
  const copied = clipboard === undefined ? undefined : findInputInClipboard(clipboard, options);
  if (copied?.hasTree) {
    if (!current?.rank) return copied;
    const candidates = [createCandidate("document", lines, current), ...copied.candidates];
    return { candidates, isUnambiguous: false };
  }
  if (current && (copied ? current.rank > 0 : !isTextParagraph(current))) {
    // A chat answer may end in a list that only explains its tree.
    const isAtEnd =
      searchesWholeDocument && lines.slice(cursor + 1).every((line) => line.trim() === "");
    const others = isAtEnd ? finder.findBest() : [];
    const better = others.filter(({ rank }) => rank > Math.max(1, current.rank));
    return toCandidates([...better, current], better.length === 0);
  }
  const others = copied && !searchesWholeDocument ? [] : finder.findBest();
  const isProseHere = current && lines.slice(current.first, current.last + 1).some(isProse);
  if (searchesWholeDocument && others.length === 1) return toCandidates(others, true);
  if (others.length > 0)
    return toCandidates(current && !isProseHere ? [...others, current] : others, false);
  if (copied || !current)
    return copied ?? findInputInClipboard(await context.readClipboard(), options);
  if (isProseHere) throw new UserError("cursor-in-prose");
  return toCandidates([current], true);
}

/** Returns the clipboard text, unless the cursor is in a text range or just after that paste. */
async function readCompetingClipboard(
  context: CursorContext,
  current: TreeRange | undefined,
): Promise<string | undefined> {
  const { lines, type, cursor, searchesWholeDocument } = context;
  const isInText =
    current && (current.isFenced || (cursor <= current.last && lines[cursor].trim() !== ""));
  // Directly below a program's output, that output takes precedence over the clipboard.
  if (isInText || (current?.kind === "output" && type !== "code")) return undefined;
  const clipboard = await context.readClipboard();
  const isPasted =
    clipboard.trim() !== "" &&
    stripWhitespace(lines.slice(0, cursor + 1).join("")).endsWith(stripWhitespace(clipboard));
  return isPasted && (current || searchesWholeDocument) ? undefined : clipboard;
}

/** Finds the input of a command that was run outside the editor, where `cursor` is arbitrary. */
export async function findInputInDocument(
  { lines, type, readClipboard }: CursorContext,
  options: ParseTextOptions,
): Promise<InputCandidates> {
  const clipboard = await readClipboard();
  const copied = findInputInClipboard(clipboard, options);
  const trees = new TreeRangeFinder(lines, type, options)
    .findBest()
    .map((range) => createCandidate("document", lines, range));
  const clipboardText = stripWhitespace(clipboard);
  if (trees.length === 0 || trees.some(({ text }) => clipboardText.includes(stripWhitespace(text))))
    return copied;
  const candidates = copied.hasTree ? [...copied.candidates, ...trees] : trees;
  return { candidates, isUnambiguous: candidates.length === 1 };
}

/** Returns the drawings and fenced trees in the clipboard `text`, or else the whole text. */
export function findInputInClipboard(
  text: string,
  options: ParseTextOptions,
): InputCandidates & { hasTree: boolean } {
  const lines = splitLines(stripTerminalCodes(text));
  const best = text.includes("\0") ? [] : new TreeRangeFinder(lines, "text", options).findBest();
  const candidates = best
    .filter(({ kind, isFenced }) => kind === "drawing" || isFenced)
    .map((range) => createCandidate("clipboard", lines, range));
  if (candidates.length !== 1)
    candidates.push({ source: "clipboard", first: 0, last: lines.length - 1, text });
  return { candidates, isUnambiguous: candidates.length === 1, hasTree: best.length > 0 };
}

function createCandidate(
  source: InputCandidate["source"],
  lines: readonly string[],
  range: TreeRange,
): InputCandidate {
  return { source, first: range.first, last: range.last, text: extractLineRange(lines, range) };
}

/** Whitespace is ignored because an editor may indent a paste and change its line endings. */
function stripWhitespace(text: string): string {
  return text.replace(/\s+/g, "");
}
