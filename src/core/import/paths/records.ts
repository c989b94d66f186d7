import { isFence } from "../../base/lexer";
import { LINE_BREAK } from "../../base/text";
import { isSummaryLine, stripFrame } from "../../syntax/lines/frame";
import {
  checkLineCount,
  createEntryLimitError,
  createLineLengthError,
  getLineIndex,
  ParseError,
  splitTextLines,
  textLimits,
  visitLines,
  type TextLine,
} from "../../syntax/lines/textLines";

/** The lines of a list, without a fence or a margin. They can be iterated repeatedly. */
export interface Records {
  margin: string;
  /** The first lines, for detecting titles and headers. */
  head: readonly TextLine[];
  outsideLines: readonly TextLine[];
  forEach(visit: (text: string, line: number) => void): void;
}

const HEAD_SIZE = 200;
const SAMPLE_SIZE = 1000;
const FINAL_LINE_END = /\r?\n$/;

/** Returns the first `maxCount` lines, or all lines if a code fence opens among them. */
export function sampleLines(
  text: string,
  maxCount = SAMPLE_SIZE,
): { lines: TextLine[]; isWhole: boolean } {
  const lines = splitTextLines(text, maxCount);
  if (lines.length < maxCount) return { lines, isWhole: true };
  if (!lines.some((line) => isFence(line.text))) return { lines, isWhole: false };
  checkLineCount(text);
  return { lines: splitTextLines(text), isWhole: true };
}

/** Whether a NUL ends each path, as after `find -print0` and `git ls-files -z`. */
export function isNulSeparated(text: string): boolean {
  const first = text.indexOf("\0");
  if (first < 0) return false;
  if (text.endsWith("\0") || !LINE_BREAK.test(text.trimEnd())) return true;
  throw new ParseError(getLineIndex(text, first), "nul-in-text");
}

export function splitNulRecords(source: string): Records {
  const text = source.replace(FINAL_LINE_END, "");
  const forEach: Records["forEach"] = (visit) => {
    for (let start = 0, line = 0; start < text.length; line++) {
      const next = text.indexOf("\0", start);
      const end = next < 0 ? text.length : next;
      if (end - start > textLimits.lineLength) throw createLineLengthError(line);
      if (line >= textLimits.entries) throw createEntryLimitError();
      if (end > start) visit(text.slice(start, end), line);
      start = end + 1;
    }
  };
  if (text.length > textLimits.entries) forEach(() => undefined);
  return { margin: "", head: [], outsideLines: [], forEach };
}

export function splitLineRecords(text: string): Records {
  checkLineCount(text);
  const { lines: head, isWhole } = sampleLines(text, HEAD_SIZE);
  const { length } = head;
  const framed = stripFrame(head);
  if (isWhole || framed.margin !== "" || framed.lines.length < length) {
    const { lines, margin, outsideLines } = stripFrame(splitTextLines(text));
    return {
      margin,
      head: lines.slice(0, HEAD_SIZE),
      outsideLines,
      forEach: (visit) => lines.forEach((line) => visit(line.text, line.number)),
    };
  }
  // A long plain list is iterated in place, without an array of lines.
  const trimmed = text.trimEnd();
  const lastStart = trimmed.lastIndexOf("\n") + 1;
  const body = isSummaryLine(trimmed.slice(lastStart)) ? trimmed.slice(0, lastStart) : trimmed;
  const forEach: Records["forEach"] = (visit) =>
    visitLines(body, (start, end, number) => {
      const line = body.slice(start, end).trimEnd();
      if (line !== "") visit(line, number);
    });
  return { margin: "", head, outsideLines: [], forEach };
}
