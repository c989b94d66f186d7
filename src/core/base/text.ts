import { UserError } from "./errors";
const BEFORE_THOUSANDS = /\B(?=(\d{3})+$)/g;

export const BYTE_ORDER_MARK = /^\ufeff/;
/** A line ending as git defines it: a carriage return counts only before a line feed. */
export const LINE_END = /\r?\n/;
/** Either character that can end a line. */
export const LINE_BREAK = /[\r\n]/;
export const NOT_PRINTABLE_ASCII = /[^ -~]/;
export const ASCII_PUNCTUATION = /[!-/:-@[-`{-~]/;
export const C1_CONTROLS = /[\x80-\x9f]/g;
export const LOWER_CASE_FIRST = /^\p{Ll}/u;
export const STARTS_WITH_QUOTE = /^['"]/;
/** The indentation and quote marks at the start of a line of Markdown. */
export const QUOTE_MARGIN = /^[\s>]*/;

const ANY_LINE_END = /\r\n|\n|\r/;
const UTF_16_LINE_FEED = "\0\n\0";

/** Returns the encoding indicated by the byte-order mark of `bytes`, if there is one. */
export function getBomEncoding(bytes: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // FF FE 00 00 is the mark of UTF-32, which `TextDecoder` does not support.
  if (bytes[0] === 0xff && bytes[1] === 0xfe && (bytes[2] !== 0 || bytes[3] !== 0))
    return "utf-16le";
  return undefined;
}

/** Decodes UTF-8, or what a byte-order mark names. Drops the mark. Invalid bytes become U+FFFD. */
export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(getBomEncoding(bytes)).decode(bytes);
}

/** As `decodeText`, but keeps the byte-order mark, and returns undefined if `bytes` are invalid. */
export function decodeValidText(bytes: Uint8Array): string | undefined {
  const decoder = new TextDecoder(getBomEncoding(bytes), { fatal: true, ignoreBOM: true });
  try {
    const text = decoder.decode(bytes);
    // ASCII in UTF-16 without a mark is valid UTF-8 too, with a NUL beside each character.
    return text.includes(UTF_16_LINE_FEED) ? undefined : text;
  } catch {
    return undefined;
  }
}

/** The error for an edit that inserts `character` into a document whose `encoding` lacks it. */
export class UnencodableCharacterError extends UserError {
  constructor(character: string, encoding: string) {
    super("unencodable-character", { character: JSON.stringify(character), encoding });
  }
}

export function splitLines(text: string): string[] {
  return text.split(ANY_LINE_END);
}

/** Concatenates `lines`, terminating each with a line feed. */
export function joinLines(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join("");
}

export function hasSameLines(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((line, index) => line === b[index]);
}

/**
 * Returns a number below 128 that depends on the last character of `text`, but not on the case of
 * an ASCII letter. Patterns are indexed by it, so that a name is tested against few of them.
 */
export function getLastCharacterKey(text: string): number {
  return (text.charCodeAt(text.length - 1) | 0x20) & 0x7f;
}

/** Formats `count` with thousands separators and a noun: "1 file", "2,809 files". */
export function formatCount(count: number, singular: string, plural = `${singular}s`): string {
  return `${String(count).replace(BEFORE_THOUSANDS, ",")} ${count === 1 ? singular : plural}`;
}
