import { glyph, isFence } from "../base/lexer";
import { splitLines } from "../base/text";
import { isCaption, isCodeLanguage, isCopyButton, isProse } from "../syntax/content/classifyText";
import { findCodeBlocks } from "../syntax/lines/markdown";
import { findPrompts, parsePromptCommand } from "../syntax/lines/prompts";
import {
  checkLineCount,
  getLineIndex,
  ParseError,
  createLineError,
  splitTextLines,
  visitLines,
  type TextLine,
} from "../syntax/lines/textLines";
import { sampleLines } from "./paths/records";

const BRANCH = new RegExp(
  String.raw`^(?:[\s>]|${glyph.bar})*(?:${glyph.tee}|${glyph.corner}|${glyph.topCorner})`,
);
const TOP_CORNER = new RegExp(String.raw`${glyph.topCorner}(?=─+ ?[^\s─┐╮┬])`);
const CORNER = new RegExp(glyph.corner);

const SAMPLE_LENGTH = 4096;
const GARBLED_BRANCHES = [
  // Question marks or U+FFFD instead of a branch, or code page 437 decoded as a Windows one.
  /^[ ?\ufffd|³]*(?:[?\ufffd]{3,}|\ufffd[-\ufffd]{2,}|[ÃÀĂŔ]ÄÄ|[ГА]ДДД) ?[\p{L}\p{N}._]/mu,
  // `├──` or `└──` decoded as GBK or Shift JIS.
  /^[^\w\n]*(?:鈹[溾斺]攢|笏[懌披]楳)/m,
  // In a single-byte code page, its three characters share a prefix, and the last two are equal.
  /^[^\w\n]{0,200}?([^\0-\x7f]{2,5})([^\0-\x7f])(\1(?!\2)[^\0-\x7f])\3 \S/mu,
];
const VALID_BRANCH = /[─├└╰]─|[━┣┗]━/;
const GLYPH_ENTITY = /&(?:#9472|#x2500|boxh);/i;
const ENTITY = /&(?:#(\d{2,5})|#x([\da-f]{2,4})|box(h|v|vr|ur));/gi;
const GLYPH_BY_ENTITY: Record<string, string> = { h: "─", v: "│", vr: "├", ur: "└" };

const LOGIN = /^(?:Last login: |Microsoft Windows \[|\(c\) .*Microsoft|Windows PowerShell$)/;
const MAX_LEADING_LINES = 8;
const TAIL_LENGTH = 2000;

/**
 * Clears the prompts and buttons that were copied from a terminal or a chat page, and returns the
 * command at the prompt. Cleared lines become blank, so that the others keep their numbers.
 */
export function clearSurroundingLines(text: string): {
  text: string;
  command: string;
  skippedLines: TextLine[];
} {
  const sample = sampleHeadAndTail(text);
  const chatLines = findChatLines(sample);
  const lines = selectFencedLines(sample.slice(chatLines.length));
  const prompts = findPrompts(lines);
  const commandIndex = lines.findLastIndex(
    (line, index) =>
      prompts.has(line) && index + 1 < lines.length && !prompts.has(lines[index + 1]),
  );
  const commandLine = lines[commandIndex];
  const above = lines.slice(0, Math.max(0, commandIndex)).filter((line) => !prompts.has(line));
  if (!above.every((line) => isIntroduction(line.text)))
    throw createLineError(commandLine, "second-command");
  const skippedLines = [...chatLines, ...above];
  const command = prompts.get(commandLine) ?? "";
  return { text: clearLines(text, [...skippedLines, ...prompts.keys()]), command, skippedLines };
}

export function clearLines(text: string, lines: readonly TextLine[]): string {
  const numbers = new Set(lines.map(({ number }) => number));
  if (numbers.size === 0) return text;
  let [result, from] = ["", 0];
  visitLines(text, (start, end, number) => {
    // A space keeps a CR before the line apart from an LF after it.
    if (numbers.delete(number)) [result, from] = [`${result}${text.slice(from, start)} `, end];
    return numbers.size > 0;
  });
  return result + text.slice(from);
}

/** Returns the first lines of a long text, and also its last lines if they include a prompt. */
function sampleHeadAndTail(text: string): TextLine[] {
  const { lines, isWhole } = sampleLines(text);
  const start = isWhole ? 0 : text.indexOf("\n", text.length - TAIL_LENGTH) + 1;
  const tail = start > 0 ? splitTextLines(text.slice(start)) : [];
  if (tail.every((line) => parsePromptCommand(line.text) === undefined)) return lines;
  const first = getLineIndex(text, start);
  const numbered = tail.map((line) => ({ ...line, number: line.number + first }));
  return [...lines.filter(({ number }) => number < first), ...numbered];
}

/** Returns the content of the first closed code block, or else all lines but a fence. */
function selectFencedLines(lines: TextLine[]): TextLine[] {
  const [block] = findCodeBlocks(lines);
  if (!block || block.to === Infinity) return lines.filter(({ number }) => number !== block?.from);
  return lines.filter(({ number }) => number > block.from && number < block.to);
}

/** Returns the leading lines copied from a chat page: introduction, language label and buttons. */
function findChatLines(lines: readonly TextLine[]): TextLine[] {
  let count = 0;
  for (const [index, { text }] of lines.slice(0, MAX_LEADING_LINES).entries()) {
    const isInToolbar = index > 0 && (count === index || isCodeLanguage(lines[index - 1].text));
    if (isCopyButton(text, isInToolbar)) count = index + 1;
    else if (count > 0) break;
    else if (!isIntroduction(text) && !isCopyButton(lines[index + 1]?.text ?? "", false)) break;
  }
  return lines.slice(0, count);
}

function isIntroduction(text: string): boolean {
  return isCodeLanguage(text) || LOGIN.test(text) || isProse(text) || isCaption(text);
}

/**
 * Decodes branch glyphs that are written as HTML entities. Throws if they were decoded with the
 * wrong encoding before the text got here, since they would be parsed as parts of names.
 */
export function decodeBranchGlyphs(text: string): string {
  const sample = text.slice(0, SAMPLE_LENGTH);
  if (VALID_BRANCH.test(sample)) return text;
  if (GLYPH_ENTITY.test(sample)) return text.replace(ENTITY, decodeEntity);
  const offset = GARBLED_BRANCHES.map((regex) => sample.search(regex)).find((index) => index >= 0);
  if (offset === undefined) return text;
  throw new ParseError(getLineIndex(text, offset), "garbled-branch-glyphs");
}

function decodeEntity(entity: string, decimal?: string, hex?: string, name = ""): string {
  const code = decimal ? Number(decimal) : parseInt(hex ?? "", 16);
  return code >= 32 ? String.fromCodePoint(code) : (GLYPH_BY_ENTITY[name] ?? entity);
}

/** Reverses a tree whose root is its last line, as `erd` and `tree | tac` print it. */
export function reverseInvertedTree(text: string): string {
  const head = splitLines(text.slice(0, SAMPLE_LENGTH));
  const first = head.findIndex((line) => BRANCH.test(line));
  if (first < 0) return text;
  const isMirrored = TOP_CORNER.test(head[first]) && !CORNER.test(text);
  // An upright tree starts with a corner only below its root, or if it has one top-level entry.
  const mayBeReversed = CORNER.test(head[first]) && !head[first - 1]?.trim();
  if (!isMirrored && !mayBeReversed) return text;
  checkLineCount(text);
  const lines = splitLines(text);
  const last = lines.findLastIndex((line) => BRANCH.test(line));
  const below = lines[last + 1]?.trim() ?? "";
  const hasRoot = below !== "" && !isFence(below);
  const measureIndent = (index: number): number => BRANCH.exec(lines[index])?.[0].length ?? 0;
  const isReversed = measureIndent(last) < measureIndent(first) || !CORNER.test(lines[last]);
  if (!isMirrored && !(hasRoot && isReversed && !below.includes(" "))) return text;
  const end = last + (hasRoot ? 2 : 1);
  const rows = lines
    .slice(first, end)
    .reverse()
    .map((line) => line.replace(TOP_CORNER, (corner) => (corner === "┌" ? "└" : "╰")));
  return lines.slice(0, first).concat(rows, lines.slice(end)).join("\n");
}
