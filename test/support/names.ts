import * as fc from "fast-check";

const pieces = [
  ..."<>&\"'`#:;,-*_[]{}()|\\%@!?=~$^. \t\n\r",
  "é",
  "😀",
  "\u2028",
  "\x7f",
  "\x85",
  "\ufeff",
];
const words = [
  "a",
  "1",
  "null",
  "no",
  "1e3",
  ".inf",
  "end",
  "-->",
  "%%",
  "&amp;",
  "#quot;",
  "fa:fa-car",
  "$$x$$",
  "<img src=x onerror=window.hacked=1>",
];

/** Names that a format might take for its own syntax. */
export const specialNameArbitrary = fc
  .array(fc.oneof(fc.constantFrom(...pieces), fc.constantFrom(...words)), {
    minLength: 1,
    maxLength: 4,
  })
  .map((parts) => parts.join(""))
  .filter((name) => name !== "." && name !== "..");
