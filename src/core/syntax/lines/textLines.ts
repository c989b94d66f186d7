import type { ErrorArguments } from "../../base/errorMessages";
import { formatErrorMessage, UserError } from "../../base/errors";
import { formatCount } from "../../base/text";
import { escapeUnprintable } from "../../render/escape";

export const textLimits = {
  bytes: 256 * 1024 * 1024,
  entries: 5_000_000,
  levels: 4096,
  lineLength: 1024 * 1024,
} as const;

/** An error at a line of the input. `line` is 0-based; the message shows it 1-based. */
export class ParseError extends UserError {
  readonly reason: string;

  constructor(
    readonly line: number,
    ...args: ErrorArguments
  ) {
    super(...args);
    this.reason = this.message;
    this.message = formatErrorMessage("line-prefix", { line: line + 1, reason: this.reason });
  }
}

/** Creates the error for a `code` whose message has `{text}` as its only placeholder. */
export function createLineError({ number, text }: TextLine, code: ErrorArguments[0]): ParseError {
  const args = [code, { text: quoteExcerpt(text.trim()) }] as ErrorArguments;
  return new ParseError(number, ...args);
}

/** A non-blank line. `text` starts at column `offset` of line `number`, both 0-based. */
export interface TextLine {
  number: number;
  offset: number;
  text: string;
}

const ESCAPE_CODES = /\x1b\[[0-9;:]*[A-Za-z]|\x1b\][^\x07\x1b\n]*(?:\x07|\x1b\\)/g;
const LINE_GRAPHICS = /\x1b\(0([tmqx ]*)\x1b\(B/g;
const GRAPHICS: Record<string, string> = { t: "├", m: "└", q: "─", x: "│" };

/** Strips the byte-order mark and ANSI escapes, and converts the line graphics of `tree -A`. */
export function stripTerminalCodes(text: string): string {
  const body = text.startsWith("\ufeff") ? text.slice(1) : text;
  if (!body.includes("\x1b")) return body;
  return body
    .replace(ESCAPE_CODES, "")
    .replace(LINE_GRAPHICS, (_, run: string) => run.replace(/\S/g, (code) => GRAPHICS[code]));
}

/** Calls `visit` for each non-empty line until it returns false. Allocates no array of lines. */
export function visitLines(
  text: string,
  visit: (start: number, end: number, number: number) => boolean | void,
): void {
  let [nextLf, nextCr] = [-1, -1];
  const findNext = (character: string, from: number): number => {
    const index = text.indexOf(character, from);
    return index < 0 ? text.length : index;
  };
  for (let start = 0, number = 0; start < text.length; number++) {
    if (nextLf < start) nextLf = text.charCodeAt(start) === 10 ? start : findNext("\n", start);
    if (nextCr < start) nextCr = findNext("\r", start);
    const end = Math.min(nextLf, nextCr);
    if (end - start > textLimits.lineLength) throw createLineLengthError(number);
    if (end > start && visit(start, end, number) === false) return;
    start = end + (end === nextCr && nextLf === end + 1 ? 2 : 1);
  }
}

/** Throws if `text` has more non-blank lines than the entry limit. Builds no array of lines. */
export function checkLineCount(text: string): void {
  if (text.length < textLimits.entries * 2) return;
  let count = 0;
  visitLines(text, (start, end) => {
    if (text.charCodeAt(end - 1) > 32 || text.slice(start, end).trim() !== "") count++;
    return count <= textLimits.entries;
  });
  if (count > textLimits.entries) throw createEntryLimitError();
}

/** Returns the first `maxCount` non-blank lines, without trailing whitespace. */
export function splitTextLines(text: string, maxCount = Infinity): TextLine[] {
  const lines: TextLine[] = [];
  visitLines(text, (start, end, number) => {
    const line = text.slice(start, end).trimEnd();
    if (line !== "") lines.push({ number, offset: 0, text: line });
    return lines.length < maxCount;
  });
  return lines;
}

/** Returns `text` truncated, escaped and quoted for use in a message. */
export function quoteExcerpt(text: string): string {
  return `"${escapeUnprintable(text.length > 60 ? `${text.slice(0, 60)}…` : text)}"`;
}

/** Returns the 0-based index of the line that contains `offset`. */
export function getLineIndex(text: string, offset: number): number {
  let line = 0;
  for (let index = 0; index < offset; index++) {
    const code = text.charCodeAt(index);
    if (code === 10 || (code === 13 && text.charCodeAt(index + 1) !== 10)) line++;
  }
  return line;
}

export function createEntryLimitError(): UserError {
  const limit = formatCount(textLimits.entries, "entry", "entries");
  return new UserError("too-many-entries", { limit });
}

export function createDepthLimitError(line: number): UserError {
  return new ParseError(line, "too-deep", { limit: formatCount(textLimits.levels, "level") });
}

export function createLineLengthError(line: number): UserError {
  const limit = formatCount(textLimits.lineLength, "character");
  return new ParseError(line, "line-too-long", { limit });
}

/** Whether the line at `index` is the first one, or a blank line precedes it in the source. */
export function isAfterBlankLine(lines: readonly TextLine[], index: number): boolean {
  return index === 0 || lines[index].number > lines[index - 1].number + 1;
}

/** Splits `lines` into non-empty groups. `startsGroup` is not called for the first line. */
export function splitBefore(
  lines: readonly TextLine[],
  startsGroup: (line: TextLine, index: number) => boolean,
): TextLine[][] {
  const starts = lines.flatMap((line, index) =>
    index === 0 || startsGroup(line, index) ? index : [],
  );
  return starts.map((start, index) => lines.slice(start, starts[index + 1]));
}
