import { hasStrayBytes, toByteString } from "../base/strayBytes";
import type { RenderContext } from "./formatter";

const ENTITIES: Record<string, string> = { "<": "&lt;", ">": "&gt;", "&": "&amp;", '"': "&quot;" };
const FORBIDDEN_IN_XML = /[\0-\x1f\p{Cs}\ufffe\uffff]/gu;
const NON_ASCII = /[^\0-\x7f\p{Cs}]/gu;

const NO_SPECIAL_CHARACTERS = /^[!#-[\]-~]*$/;
const UNPRINTABLE = /[\p{Cc}\p{Cn}\p{Cs}\u2028\u2029]/gu;
const C_ESCAPES = "abtnvfr";
const SPECIAL_BYTE = /[^!#-[\]-~]/g;

const toOctalEscape = (code: number): string => `\\${code.toString(8).padStart(3, "0")}`;

/** Replaces unprintable characters with octal escapes, so `text` is one line and terminal-safe. */
export function escapeUnprintable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.codePointAt(0) ?? 0;
    return toOctalEscape(hasStrayBytes(character) ? code - 0xdc00 : code);
  });
}

/** Returns a function that escapes and quotes names. Only the `tree` style depends on the locale. */
export function createNameEscaper({ options, locale }: RenderContext): (name: string) => string {
  const { unprintable, quote } = options;
  const isTree = options.style === "tree";
  const escapeName = (name: string): string => {
    if (NO_SPECIAL_CHARACTERS.test(name) || unprintable === "raw") return name;
    if (isTree && (!locale.utf8 || hasStrayBytes(name))) return escapeBytes(name);
    const escaped =
      unprintable === "question" ? name.replace(UNPRINTABLE, "?") : escapeUnprintable(name);
    // A leading or trailing space would be indistinguishable from padding.
    return isTree || quote ? escaped : escaped.replace(/^ | $/g, "\\040");
  };
  const escapeBytes = (name: string): string =>
    toByteString(name).replace(SPECIAL_BYTE, (character) => {
      const code = character.charCodeAt(0);
      if (code >= 7 && code <= 13) return `\\${C_ESCAPES[code - 7]}`;
      if (character === "\\" || character === (quote ? '"' : " ")) return `\\${character}`;
      if (character === '"' || character === " ") return character;
      if (unprintable === "octal") return toOctalEscape(code);
      return locale.utf8 && code > 127 ? String.fromCharCode(0xdc00 + code) : "?";
    });
  return quote ? (name) => `"${escapeName(name)}"` : escapeName;
}

/** Escapes text content or an attribute value. */
export function escapeHtml(text: string): string {
  return text.replace(/[<>&"]/g, (character) => ENTITIES[character]);
}

/**
 * Like `escapeHtml`, but also escapes tabs and line breaks, which parsers normalize in attributes.
 * Characters that XML 1.0 forbids become octal escapes.
 */
export function escapeXml(text: string): string {
  return escapeHtml(text).replace(FORBIDDEN_IN_XML, (character) =>
    "\t\n\r".includes(character) ? `&#${character.charCodeAt(0)};` : escapeUnprintable(character),
  );
}

/** Replaces non-ASCII characters with numeric references, which are valid in any encoding. */
export function escapeNonAscii(text: string): string {
  return text.replace(NON_ASCII, (character) => `&#${character.codePointAt(0)};`);
}

/** Percent-encodes the bytes of `path` that `unreserved` does not match. */
export function encodeUrlPath(path: string, unreserved = /[\w.~/-]/): string {
  return toByteString(path).replace(/[^]/g, (byte) =>
    unreserved.test(byte)
      ? byte
      : `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`,
  );
}
