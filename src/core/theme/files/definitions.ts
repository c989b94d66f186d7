import { fromBytes, hasStrayBytes, toBytes } from "../../base/strayBytes";
import { splitLines } from "../../base/text";
import { escapeUnprintable } from "../../render/escape";
import { isColorCode } from "../textStyle";
import type { ColorDefinition, ReportThemeError } from "../theme";

/** Returns `word` truncated, escaped and quoted. */
export function quoteForMessage(word: string): string {
  return `"${escapeUnprintable(word.length > 40 ? `${word.slice(0, 40)}…` : word)}"`;
}

/** Whether `key` defines the escape sequences around a color, rather than a color. */
export function isDelimiterKey(key: string): boolean {
  return key === "lc" || key === "rc" || key === "ec" || key === "cl";
}

/** Reports and drops values that are not color codes. `allowsEscapes` permits escape sequences. */
export function validateCodes(
  definitions: readonly ColorDefinition[],
  report: ReportThemeError,
  allowsEscapes = false,
): ColorDefinition[] {
  const hasCustomDelimiters = definitions.some(([key]) => key === "lc" || key === "rc");
  return definitions.filter(([key, value, line]) => {
    if (allowsEscapes && (hasCustomDelimiters || isDelimiterKey(key) || hasEscape(value)))
      return true;
    if (isDelimiterKey(key)) report(`${key} is not a color, and cannot be set here`, line);
    else if (isColorCode(value) || (key === "ln" && value === "target")) return true;
    else report(`${quoteForMessage(value)} is not a color code such as 01;34`, line);
    return false;
  });
}

/** Yields each trimmed line that is neither blank nor a comment, with its one-based number. */
export function* iterateThemeLines(source: string): Generator<{ text: string; line: number }> {
  for (const [index, rawText] of splitLines(source).entries()) {
    const text = rawText.trim();
    if (text !== "" && text[0] !== "#") yield { text, line: index + 1 };
  }
}

const ESCAPE = /\\([0-7]+)|\\[xX]([\da-fA-F]*)|\\([^])|\^([?-~])/gu;
/** Each escape letter, and the character at the same index that it denotes. */
const LETTER_ESCAPES = "abefnrtv?_";
const ESCAPED_CHARACTERS = "\x07\b\x1b\f\n\r\t\v\x7f ";

function hasEscape(text: string): boolean {
  return text.includes("\\") || text.includes("^");
}

/** Decodes the C and caret escapes of dir_colors(5). Numeric escapes are bytes. */
export function unescapeDircolors(text: string): string {
  if (!hasEscape(text)) return text;
  const bytes = text.replace(ESCAPE, (_, octal?: string, hex?: string, ...rest: string[]) => {
    const [letter, caret] = rest as (string | undefined)[];
    if (letter !== undefined) return ESCAPED_CHARACTERS[LETTER_ESCAPES.indexOf(letter)] ?? letter;
    if (caret !== undefined)
      return caret === "?" ? "\x7f" : String.fromCharCode(caret.charCodeAt(0) & 31);
    const byte = (octal ? parseInt(octal.slice(-3), 8) : parseInt(`0${hex?.slice(-2)}`, 16)) & 255;
    return String.fromCharCode(byte < 128 ? byte : 0xdc00 + byte);
  });
  return hasStrayBytes(bytes) ? fromBytes(toBytes(bytes)) : bytes;
}
