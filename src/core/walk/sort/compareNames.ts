import { toByteString } from "../../base/strayBytes";

const isDigitCharacter = (character = ""): boolean => character >= "0" && character <= "9";

/** From the surrogates up, UTF-16 order differs from UTF-8 byte order. */
const HIGH_CODE_UNIT = /[\ud800-\uffff]/;

/** Printable ASCII in Unicode's default collation order, without uppercase letters. */
const ASCII_ORDER = " _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$0123456789abcdefghijklmnopqrstuvwxyz";
const WEIGHTS = Uint8Array.from(
  { length: 128 },
  (_, code) => ASCII_ORDER.indexOf(String.fromCharCode(code).toLowerCase()) + 1,
);
const isDigit = (code: number): boolean => code >= 48 && code <= 57;
let collator: Intl.Collator | undefined;

/**
 * The Explorer's order: numeric collation, then the shorter name. The locale is fixed, so that
 * every machine renders the same tree.
 */
export function compareNaturally(a: string, b: string): number {
  return (
    compareAscii(a, b) ||
    (collator ??= new Intl.Collator("en", { numeric: true })).compare(a, b) ||
    a.length - b.length ||
    compareBytes(a, b)
  );
}

/** A fast path that returns the collator's result if ASCII characters decide it, or else 0. */
function compareAscii(a: string, b: string): number {
  // A common prefix does not affect the order, except for a number and one character at its end.
  const length = Math.min(a.length, b.length);
  let i = 0;
  while (i < length && a.charCodeAt(i) === b.charCodeAt(i)) i++;
  if (i > 0) i--;
  while (i > 0 && isDigit(a.charCodeAt(i))) i--;
  let j = i;
  while (i < a.length && j < b.length) {
    const x = a.charCodeAt(i);
    const y = b.charCodeAt(j);
    if (x > 127 || y > 127 || WEIGHTS[x] === 0 || WEIGHTS[y] === 0) return 0;
    if (isDigit(x) && isDigit(y)) {
      let m = 0;
      let n = 0;
      while (i < a.length && isDigit(a.charCodeAt(i))) m = m * 10 + a.charCodeAt(i++) - 48;
      while (j < b.length && isDigit(b.charCodeAt(j))) n = n * 10 + b.charCodeAt(j++) - 48;
      // Non-ASCII digits may continue the number, and very large numbers lose precision.
      if (a.charCodeAt(i) > 127 || b.charCodeAt(j) > 127 || m > 1e15 || n > 1e15) return 0;
      if (m !== n) return m - n;
    } else {
      if (WEIGHTS[x] !== WEIGHTS[y]) return WEIGHTS[x] - WEIGHTS[y];
      i++;
      j++;
    }
  }
  if (i < a.length) return WEIGHTS[a.charCodeAt(i)] ? 1 : 0;
  return j < b.length && WEIGHTS[b.charCodeAt(j)] ? -1 : 0;
}

/** The order of UTF-8 bytes. */
export function compareBytes(a: string, b: string): number {
  if (HIGH_CODE_UNIT.test(a) || HIGH_CODE_UNIT.test(b)) [a, b] = [toByteString(a), toByteString(b)];
  return a > b ? 1 : a === b ? 0 : -1;
}

function readDigits(text: string, start: number): string {
  let end = start;
  while (isDigitCharacter(text[end])) end++;
  return text.slice(start, end);
}

/** The order of strverscmp(3): 000, 00, 01, 010, 09, 0, 1, 9, 10. */
export function compareVersions(a: string, b: string): number {
  if (a === b) return 0;
  let mismatch = 0;
  while (a[mismatch] === b[mismatch]) mismatch++;
  let start = mismatch;
  while (isDigitCharacter(a[start - 1])) start--;
  const x = readDigits(a, start);
  const y = readDigits(b, start);
  if (x !== "" && y !== "" && x[0] !== "0" && y[0] !== "0" && x.length !== y.length) {
    return x.length - y.length;
  }
  // A number with leading zeros is a fraction, so the one with more digits is smaller.
  const isAfterZeros = /^0+$/.test(a.slice(start, mismatch));
  if (isAfterZeros && isDigitCharacter(a[mismatch]) !== isDigitCharacter(b[mismatch]))
    return isDigitCharacter(a[mismatch]) ? -1 : 1;
  return compareBytes(a, b);
}
