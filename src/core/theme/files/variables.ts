import type { ColorDefinition, ReportThemeError } from "../theme";
import { quoteForMessage, validateCodes } from "./definitions";
import { DIRCOLORS_KEYWORDS } from "./dircolors";

const ESCAPE_OR_SEPARATOR = /[\\^][^]|[:=]/g;

/** Parses the `key=value` entries of a variable such as `LS_COLORS`. Escapes are not decoded. */
export function parseVariable(text: string, report?: ReportThemeError): ColorDefinition[] {
  const definitions: ColorDefinition[] = [];
  for (let start = 0, end; start < text.length; start = end + 1) {
    end = findUnescaped(text, ":", start);
    const entry = text.slice(start, end).trim();
    const equals = findUnescaped(entry, "=");
    if (equals > 0 && equals < entry.length)
      definitions.push([entry.slice(0, equals), entry.slice(equals + 1)]);
    else if (entry !== "") report?.(`${quoteForMessage(entry)} is not of the form key=value`);
  }
  return definitions;
}

/** Returns the index of the first unescaped `separator` from `start`, or else `text.length`. */
function findUnescaped(text: string, separator: string, start = 0): number {
  for (let index = start; index < text.length; index++) {
    if (text[index] === "\\") index++;
    else if (text[index] === "^" && text[index + 1] !== separator) index++;
    else if (text[index] === separator) return index;
  }
  return text.length;
}

/** Whether `key` is a kind such as `di`, or a suffix pattern. */
export function isLsKey(key: string): boolean {
  return key[0] === "*" || Object.hasOwn(DIRCOLORS_KEYWORDS, key);
}

export function parseLsColors(
  text: string,
  report: ReportThemeError,
  allowsEscapes = true,
): ColorDefinition[] {
  const definitions = parseVariable(text, report).filter(([key]) => {
    if (!isLsKey(key)) report(`${quoteForMessage(key)} is not a key of LS_COLORS`);
    return isLsKey(key);
  });
  return validateCodes(definitions, report, allowsEscapes);
}

/** Serializes `definitions` as `dircolors` does for `LS_COLORS`. */
export function toLsColors(definitions: readonly ColorDefinition[]): string {
  const escape = (text: string): string =>
    text.replace(ESCAPE_OR_SEPARATOR, (match) => (match.length > 1 ? match : `\\${match}`));
  return definitions.map(([key, value]) => `${escape(key)}=${escape(value)}:`).join("");
}

const BSD_KEYS = ["di", "ln", "so", "pi", "ex", "bd", "cd", "su", "sg", "tw", "ow"];
const BSD_DEFAULT = "exfxcxdxbxegedabagacad";
const BSD_PAIRS = /^([a-hx]{2}){1,12}$/i;

/** Parses BSD's `LSCOLORS`: two letters per kind. Kinds beyond the end keep their defaults. */
export function parseBsdColors(text: string, report: ReportThemeError): ColorDefinition[] {
  if (!BSD_PAIRS.test(text)) {
    report(`${quoteForMessage(text)} is not up to twelve pairs of the letters a to h and x`);
    return [];
  }
  const letters = text + BSD_DEFAULT.slice(text.length);
  return BSD_KEYS.map((key, index) => {
    const [foreground, background] = letters.slice(index * 2, index * 2 + 2);
    const toCode = (letter: string, base: number): string | false =>
      !/x/i.test(letter) && String(base + parseInt(letter, 18) - 10);
    const parts = [
      foreground < "a" && "01",
      background < "a" && "04",
      toCode(foreground, 30),
      toCode(background, 40),
    ];
    return [key, parts.filter(Boolean).join(";") || "00"];
  });
}
