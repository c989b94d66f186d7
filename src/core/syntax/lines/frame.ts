import { delimiter, isFence } from "../../base/lexer";
import { findCodeBlocks } from "./markdown";
import { parsePromptCommand } from "./prompts";
import { checkLineCount, ParseError, splitTextLines, type TextLine } from "./textLines";

/** The counts that `tree` prints below a tree. `tree -d` prints no `fileCount`. */
export interface TreeSummary {
  line: number;
  directoryCount: number;
  fileCount?: number;
}

/** The lines of a tree without their frame: fences, comment delimiters, prompts and margin. */
export interface FramedText {
  lines: TextLine[];
  /** The prefix common to all lines: indentation, `> ` or `// `. */
  margin: string;
  summary?: TreeSummary;
  /** The text starts with the volume header of Windows' `tree`. */
  hasVolumeHeader: boolean;
  /** The lines before and after the code fence that contains the tree. */
  outsideLines: TextLine[];
}

const WINDOWS_ROOT = /^(?:[A-Z]:|\\\\)/i;
const INDENT = /^[ \t\u00a0]*/;
const STARRED_ITEM = /^\* [^\s|+`\\─-╿]/;
const MARGIN = new RegExp(String.raw`^(?:>|(?:${delimiter.margin})(?=\s|$))`);
const OPENER = new RegExp(String.raw`^\s*(?:(?:${delimiter.blockStart})!?|"""|'''|<#)$`);
const CLOSER = new RegExp(String.raw`^\s*(?:${delimiter.blockEnd}|"""|'''|#>)$`);
const OPENING_TAG = /^\s*<([\w-]+)>$/;
const SUMMARY_LINE =
  /^\s*(?:\S+ (?:bytes )?used in )?(\d+) director(?:y|ies)(?:, (\d+) files?)?(?:, \+\d+ -\d+)?$/;
const VOLUME_SERIAL = /\s(?:[0-9A-F]{8} )?[0-9A-F]{4}[-:][0-9A-F]{4}\.?$/;
const TAGS_BEFORE =
  /^\s*(?:<(?:pre|p|div|details)\b[^<>]*>(?:<code\b[^<>]*>)?|<code\b[^<>]*>(?!.*<\/code>))/i;
const TAGS_AFTER = /(?:<br ?\/?>|(?:<\/code>)?<\/(?:pre|p|div|details)>|^\s*<\/code>)$/i;
const BREAK_AFTER_NAME = /(?:\/|\w\.[a-z]+| )\\$/;
const HORIZONTAL_RULE = /^([-=_*~─━═])\1{2,}$/;
const MAX_FRAME_STEPS = 16;

/** Returns all non-blank lines of `text` without their frame. */
export function splitFramedText(text: string): FramedText {
  checkLineCount(text);
  return stripFrame(splitTextLines(text));
}

/** Joins `lines`, with blank lines between them so that they keep their numbers. */
export function joinNumberedLines(lines: readonly TextLine[]): string {
  return lines
    .map(({ number, text }, index) => "\n".repeat(number - (lines[index - 1]?.number ?? 0)) + text)
    .join("");
}

/** Strips the frame layer by layer, from the outside in. Mutates the elements of `lines`. */
export function stripFrame(lines: TextLine[]): FramedText {
  stripLineEndMarkup(lines);
  const framed: FramedText = { lines, margin: "", hasVolumeHeader: false, outsideLines: [] };
  let isComment = false;
  for (let step = 0; step < MAX_FRAME_STEPS; step++) {
    lines = framed.lines = framed.lines.filter(({ text }) => text !== "");
    if (lines.length === 0) break;
    if (stripCodeBlock(framed)) continue;
    const [first, last] = [lines[0].text, lines[lines.length - 1].text];
    const summary = lines.length > 1 && SUMMARY_LINE.exec(last);
    const isWindowsFooter = framed.hasVolumeHeader && last === "No subfolders exist";
    const mayBeWeakPrompt = first[0] !== lines[1]?.text[0] && first[0] !== "#";
    if (last.trim() === `</${OPENING_TAG.exec(first)?.[1]}>` && !/^\s*</.test(lines[1].text)) {
      framed.lines = lines.slice(1, -1);
    } else if (lines.length > 3 && isHorizontalRule(first) && lines[2].text === first) {
      framed.outsideLines.push(lines.splice(0, 3)[1]);
    } else if (OPENER.test(first) || parsePromptCommand(first, mayBeWeakPrompt)) {
      isComment ||= first.includes("/*");
      lines.shift();
    } else if (CLOSER.test(last) || isOuterFence(last) || isWindowsFooter) {
      lines.pop();
    } else if (summary) {
      const directoryCount = Number(summary[1]);
      const fileCount = summary[2] ? Number(summary[2]) : undefined;
      framed.summary = { line: lines[lines.length - 1].number, directoryCount, fileCount };
      lines.pop();
    } else if (hasVolumeHeader(lines)) {
      framed.hasVolumeHeader = true;
      lines.splice(0, 2);
    } else {
      const prefix =
        findCommonIndent(lines) || findCommonMarker(lines, isComment || framed.margin !== "");
      if (prefix === "") break;
      for (const line of lines) stripLineStart(line, prefix.length);
      framed.margin += prefix;
    }
  }
  return framed;
}

export function stripLineStart(line: TextLine, length: number): void {
  line.text = line.text.slice(length);
  line.offset += length;
}

/** A fence behind a margin belongs to an inner layer. */
function isOuterFence(text: string): boolean {
  return isFence(text) && !MARGIN.test(text.trimStart());
}

/** Reduces `framed` to the content of its code block. Returns false if it has none. */
function stripCodeBlock(framed: FramedText): boolean {
  const { lines, outsideLines } = framed;
  const [block, second] = findCodeBlocks(lines.filter(({ text }) => isOuterFence(text)));
  if (second) throw new ParseError(second.from, "second-code-block");
  if (!block) return false;
  const { from, to, info } = block;
  // A lone fence below the text may be a closing one.
  if (to === Infinity && info === "" && from > lines[0].number) return false;
  for (const line of lines) if (line.number < from || line.number > to) outsideLines.push(line);
  framed.lines = lines.filter(({ number }) => number > from && number < to);
  return true;
}

/** Strips tags such as `<pre>` and `<br>` from both ends of each line, and Markdown's hard breaks. */
function stripLineEndMarkup(lines: readonly TextLine[]): void {
  for (const line of lines) {
    if (!line.text.includes("<")) continue;
    stripLineStart(line, TAGS_BEFORE.exec(line.text)?.[0].length ?? 0);
    line.text = line.text.replace(TAGS_AFTER, "").trimEnd();
  }
  // In a Windows listing, only directories end in `\`.
  const hasBreaks = lines
    .filter(({ text }) => text !== "")
    .slice(0, -1)
    .every(({ text }) => text.endsWith("\\"));
  if (!hasBreaks || !lines.some(({ text }) => BREAK_AFTER_NAME.test(text.slice(-8)))) return;
  for (const line of lines) line.text = line.text.replace(/\\$/, "").trimEnd();
}

/** The header is localized, so only its serial number and the drive are matched. */
function hasVolumeHeader(lines: readonly TextLine[]): boolean {
  return lines.length > 2 && VOLUME_SERIAL.test(lines[1].text) && WINDOWS_ROOT.test(lines[2].text);
}

function findCommonIndent(lines: readonly TextLine[]): string {
  let indent = INDENT.exec(lines[0].text)?.[0] ?? "";
  for (const { text } of lines) {
    if (text.startsWith(indent)) continue;
    let length = 0;
    while (text[length] === indent[length]) length++;
    indent = indent.slice(0, length);
  }
  return indent;
}

function findCommonMarker(lines: readonly TextLine[], mayBeComment: boolean): string {
  const marker = MARGIN.exec(lines[0].text)?.[0];
  if (marker === undefined || lines.some(({ text }) => MARGIN.exec(text)?.[0] !== marker))
    return "";
  // An asterisk before a plain name on every line is a bullet, not a comment margin.
  const isList = marker === "*" && lines.every(({ text }) => STARRED_ITEM.test(text));
  return isList && !mayBeComment ? "" : marker;
}

export function isHorizontalRule(line: string): boolean {
  return HORIZONTAL_RULE.test(line.trim());
}

export function isSummaryLine(line: string): boolean {
  return SUMMARY_LINE.test(line);
}
