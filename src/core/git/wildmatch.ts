/**
 * Git's wildmatch, which compares bytes. It does not use a regular expression, because one with
 * many `**` takes exponential time on a deep path.
 */
import { toByteString } from "../base/strayBytes";
import { ASCII_PUNCTUATION, NOT_PRINTABLE_ASCII } from "../base/text";

const STAR = "*";
/** A `**` segment. It is to names what `*` is to bytes. */
export const GLOBSTAR = STAR;
/** A `*`, a literal byte, or a byte set as a 256-element lookup table. */
type Token = typeof STAR | number | Uint8Array;

/** The pattern for one name of a path. */
export interface Segment {
  tokens: Token[];
  ignoreCase: boolean;
  /** The ASCII literals with which every match starts and ends. They reject most names quickly. */
  prefix: string;
  suffix: string;
}

type Wildcard = (Segment | typeof GLOBSTAR)[];

const ANY_BYTE = new Uint8Array(256).fill(1);
const POSIX_CLASSES = new Map(
  Object.entries({
    alnum: /[a-z0-9]/i,
    alpha: /[a-z]/i,
    blank: /[ \t]/,
    cntrl: /[\0-\x1f\x7f]/,
    digit: /[0-9]/,
    graph: /[!-~]/,
    lower: /[a-z]/,
    print: /[ -~]/,
    punct: ASCII_PUNCTUATION,
    space: /[ \t\n\r]/,
    upper: /[A-Z]/,
    xdigit: /[0-9a-f]/i,
  }),
);

export function foldAsciiCase(text: string): string {
  if (!NOT_PRINTABLE_ASCII.test(text)) return text.toLowerCase();
  return text.replace(/[A-Z]+/g, (uppercase) => uppercase.toLowerCase());
}

/** Returns undefined if `text` is malformed. */
export function compileWildcard(text: string, ignoreCase: boolean): Wildcard | undefined {
  const pattern = toByteString(text);
  const names: Token[][] = [[]];
  for (let index = 0; index < pattern.length; index++) {
    const tokens = names[names.length - 1];
    const isEscaped = pattern[index] === "\\";
    if (isEscaped && ++index === pattern.length) return undefined;
    const character = pattern[index];
    if (character === "/") names.push([]);
    else if (isEscaped) tokens.push(character.charCodeAt(0));
    else if (character === "*") tokens.push(STAR);
    else if (character === "?") tokens.push(ANY_BYTE);
    else if (character !== "[")
      tokens.push((ignoreCase ? foldAsciiCase(character) : character).charCodeAt(0));
    else {
      const bracket = parseBracket(pattern, index + 1, ignoreCase);
      if (bracket === undefined) return undefined;
      tokens.push(bracket.set);
      index = bracket.end;
    }
  }
  const createSegment = (tokens: Token[]): Segment => {
    const toLiteral = (token: Token): string =>
      typeof token === "number" && token < 128 ? String.fromCharCode(token) : "\0";
    const literals = tokens.map(toLiteral).join("").split("\0");
    return { tokens, ignoreCase, prefix: literals[0], suffix: literals[literals.length - 1] };
  };
  const segments: Wildcard = names.map((tokens) =>
    tokens.length > 1 && tokens.every((token) => token === STAR) ? GLOBSTAR : createSegment(tokens),
  );
  // A final `**` needs at least one name to match.
  if (segments.at(-1) === GLOBSTAR) segments.push(createSegment([STAR]));
  return segments;
}

function parseBracket(
  pattern: string,
  start: number,
  ignoreCase: boolean,
): { set: Uint8Array; end: number } | undefined {
  const isNegated = pattern[start] === "!" || pattern[start] === "^";
  const first = isNegated ? start + 1 : start;
  const set = new Uint8Array(256);
  const addByte = (byte: number): void => {
    set[byte] = 1;
    if (ignoreCase && byte >= 65 && byte <= 90) set[byte + 32] = 1;
  };
  let previous: number | undefined;
  for (let index = first; index < pattern.length; index++) {
    if (pattern[index] === "]" && index > first) {
      return { set: isNegated ? set.map((isMember) => 1 - isMember) : set, end: index };
    }
    const classEnd = pattern.startsWith("[:", index) ? pattern.indexOf("]", index + 2) : -1;
    if (classEnd > index + 2 && pattern[classEnd - 1] === ":") {
      const members = POSIX_CLASSES.get(pattern.slice(index + 2, classEnd - 1));
      if (members === undefined) return undefined;
      for (let byte = 0; byte < 128; byte++)
        if (members.test(String.fromCharCode(byte))) addByte(byte);
      [index, previous] = [classEnd, undefined];
    } else if (
      pattern[index] === "-" &&
      previous !== undefined &&
      (pattern[index + 1] ?? "]") !== "]"
    ) {
      index += pattern[index + 1] === "\\" ? 2 : 1;
      for (let byte = previous; byte <= pattern.charCodeAt(index); byte++) addByte(byte);
      previous = undefined;
    } else {
      if (pattern[index] === "\\") index++;
      previous = pattern.charCodeAt(index);
      set[previous] = 1;
    }
  }
  return undefined;
}

/** A malformed `pattern` matches nothing. */
export function matchesWildcard(pattern: string, path: string, ignoreCase = false): boolean {
  const wildcard = compileWildcard(pattern, ignoreCase);
  const matchesName = (segment: Segment, index: number, names: string[]): boolean =>
    matchesSegment(segment, names[index]);
  return wildcard !== undefined && matchesSequence(wildcard, path.split("/"), matchesName);
}

export function matchesSegment(segment: Segment, name: string): boolean {
  const text = segment.ignoreCase ? foldAsciiCase(name) : name;
  return (
    text.startsWith(segment.prefix) &&
    text.endsWith(segment.suffix) &&
    matchesSequence(segment.tokens, toByteString(text), matchesByte)
  );
}

function matchesByte(token: number | Uint8Array, index: number, name: string): boolean {
  const byte = name.charCodeAt(index);
  return typeof token === "number" ? token === byte : token[byte] === 1;
}

/** Matches `items` against `parts`. Only the last star backtracks, so the time is quadratic. */
function matchesSequence<Part, Items extends { length: number }>(
  parts: readonly (Part | typeof STAR)[],
  items: Items,
  matchesItem: (token: Part, index: number, items: Items) => boolean,
): boolean {
  let partIndex = 0;
  let partAfterStar = -1;
  let backtrackIndex = 0;
  for (let index = 0; index < items.length;) {
    if (parts[partIndex] === STAR) {
      partAfterStar = ++partIndex;
      backtrackIndex = index;
    } else if (partIndex < parts.length && matchesItem(parts[partIndex] as Part, index, items)) {
      partIndex++;
      index++;
    } else if (partAfterStar < 0) {
      return false;
    } else {
      partIndex = partAfterStar;
      index = ++backtrackIndex;
    }
  }
  while (parts[partIndex] === STAR) partIndex++;
  return partIndex === parts.length;
}
