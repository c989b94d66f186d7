/**
 * Returns the pattern that the full title of a test must match: `grep`, and "(slow)" if and only
 * if `slow` is true.
 */
export function getTitlePattern(grep = "", slow = process.env.TREESCRIBE_SLOW === "1") {
  const lookahead = slow ? "=" : "!";
  return new RegExp(`^(?${lookahead}.*\\(slow\\)).*(?:${grep})`);
}
