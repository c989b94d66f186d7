import { parseFence } from "../../base/lexer";
import { joinShellArguments } from "../../options/shellArguments";
import { isCodeBlock, type DocumentBlock } from "../formats/documentBlock";
import type { DocumentFormat, MarkerComment, ParsedDocument } from "../formats/format";

/** A comment that selects how the block below it is maintained. */
export interface Marker extends Omit<MarkerComment, "body"> {
  /** The text after the keyword `treescribe`. */
  argumentText: string;
  /** The line of its end marker, if it has one. */
  endLine?: number;
}

const MARKER_START = /^[ \t]*(?:<!--|\{\s*\/\*)\s{0,80}treescribe(?=[\s:]|-->|\*\/)/;
const ONLY_FENCE_MARKS = /^\s*(``+|~~+)\s*$/;
const MARKER = /^treescribe(?=\s|$)/;
const END_MARKER = /^\/treescribe\s*$/;
const IGNORE = /^treescribe-ignore(?:-file)?(?:[\s:]|$)/;
/** Matches one argument, or arguments with a flag. Any other comment only mentions Treescribe. */
const LIKE_A_MARKER = /^\W*\S+(?:\s+\S+)?\W*$|\s--?[a-z]/i;

/** Returns a document's markers. One that is misplaced or malformed has an `error`. */
export function findMarkers({ markerComments }: ParsedDocument): Marker[] {
  const markers: Marker[] = [];
  for (const { body, ...comment } of markerComments) {
    const [error, last] = [findMarkerError(body, comment), markers.at(-1)];
    if (error) markers.push({ ...comment, argumentText: "", error });
    else if (MARKER.test(body))
      markers.push({ ...comment, argumentText: body.replace(MARKER, "") });
    else if (last && END_MARKER.test(body)) last.endLine ??= comment.line;
  }
  return markers;
}

/** Returns the reason why a comment is invalid, unless it only mentions Treescribe. */
function findMarkerError(
  body: string,
  { error, documentBlock }: Partial<Marker>,
): string | undefined {
  if (MARKER.test(body) || END_MARKER.test(body) || IGNORE.test(body)) return error;
  const hasFlag = /\s--[a-z]/.test(body);
  if (body.startsWith("treescribe:")) {
    const isTypo = hasFlag || (documentBlock && isCodeBlock(documentBlock));
    return isTypo ? 'Remove the colon after "treescribe".' : undefined;
  }
  if (!hasFlag && !(documentBlock && LIKE_A_MARKER.test(body))) return undefined;
  const keyword = /^[\s\S]*?treescribe\S*/i.exec(body)?.[0];
  return `"${keyword}" is not a marker. One starts with treescribe and a space, or is treescribe-ignore, treescribe-ignore-file or /treescribe.`;
}

/** Returns `text` as a single-line comment in the syntax of a format. */
function formatDocumentComment(text: string, { comment }: DocumentFormat): string {
  return `${comment.open} ${comment.escape(text)} ${comment.close}`.trimEnd();
}

export function formatEndMarker(format: DocumentFormat): string {
  return formatDocumentComment("/treescribe", format);
}

export function formatMarkerArguments(directory: string, flags: readonly string[]): string {
  return joinShellArguments([/^[-~]/.test(directory) ? `./${directory}` : directory, ...flags]);
}

export function formatMarker(argumentText: string, format: DocumentFormat): string {
  return formatDocumentComment(`treescribe ${argumentText}`, format);
}

export function formatIgnoreComment(format: DocumentFormat): string {
  return formatDocumentComment("treescribe-ignore", format);
}

/** Returns what ignore comments exclude from detection: the whole file, or blocks by `line`. */
export function findIgnoredBlocks({ markerComments }: ParsedDocument): {
  ignoresFile: boolean;
  lines: Set<number>;
} {
  const comments = markerComments.filter(({ body, error }) => !error && IGNORE.test(body));
  return {
    ignoresFile: comments.some(({ body }) => body.startsWith("treescribe-ignore-file")),
    lines: new Set(comments.flatMap(({ documentBlock }) => documentBlock?.line ?? [])),
  };
}

/** Whether `text` is a fence with a language, which cannot be a closing fence. */
function isOpeningFence(text: string, { fenceDelimiter }: DocumentBlock): boolean {
  const fence = /^\s{0,3}[`~]/.test(text) ? parseFence(text) : undefined;
  return (
    fence !== undefined && fence.delimiter.startsWith(fenceDelimiter) && /^[\w{]/.test(fence.info)
  );
}

/**
 * Returns an error message if `fence` is not closed where its author intended. Markdown then parses
 * the text up to the next fence as code.
 */
export function findFenceError(
  fence: DocumentBlock | undefined,
  parsed: ParsedDocument,
): string | undefined {
  if (fence?.shape !== "fence") return undefined;
  const { lines, fenceDelimiter, line, isClosed } = fence;
  const description = `The code fence at line ${line + 1}`;
  // An AsciiDoc delimiter is closed only by an identical line.
  if (!/^[`~]/.test(fenceDelimiter)) return isClosed ? undefined : `${description} is not closed.`;
  // The first closing fence that is too short, and the first line that starts another block.
  const shortIndex = lines.findIndex(
    (text) => ONLY_FENCE_MARKS.exec(text)?.[1][0] === fenceDelimiter[0],
  );
  const openerIndex = lines.findIndex(
    (text) => isOpeningFence(text, fence) || MARKER_START.test(text),
  );
  // Prose that was parsed as code starts after a blank line.
  const proseIndex = lines.findIndex(
    (text, index) => index > 1 && text.trim() !== "" && lines[index - 1].trim() === "",
  );
  const isOverrun =
    isClosed &&
    openerIndex < 0 &&
    Math.max(shortIndex, proseIndex) >= 0 &&
    hasSwappedFences(parsed, line);
  if (shortIndex >= 0 && (openerIndex < 0 ? !isClosed || isOverrun : shortIndex < openerIndex))
    return `${description} opens with ${fenceDelimiter}, so line ${line + 2 + shortIndex} does not close it.`;
  const end = openerIndex >= 0 ? openerIndex : isOverrun ? proseIndex : -1;
  if (end >= 0) return `${description} is not closed before line ${line + 2 + end}.`;
  return isClosed ? undefined : `${description} is not closed.`;
}

/**
 * Whether the opening and closing fences below `line` are swapped. After a missing closing fence,
 * each closing fence opens a block, until one is unclosed or contains a fence with a language.
 */
function hasSwappedFences({ blocks }: ParsedDocument, line: number): boolean {
  for (const { documentBlock: fence } of blocks) {
    if (fence.line <= line || fence.shape !== "fence") continue;
    if (fence.language !== "") return false;
    if (!fence.isClosed || fence.lines.some((text) => isOpeningFence(text, fence))) return true;
  }
  return false;
}
