/** A pattern with a non-trailing slash matches paths. Any other matches names at any depth. */
export const PATH_PATTERN = /\/./s;
export const ROOT_ANCHOR = /^\.?\//;
export const HAS_WILDCARD = /[*?]/;

const SPECIAL_CHARACTERS = /[*?[\]{}\\,|]/g;
/** A backslash at the end or before a character that needs no escape: a Windows separator. */
const SEPARATING_BACKSLASH = /\\(?![*?[\]{}\\,|! ])/;
/** An escape sequence, a character class, or any other character. */
const TOKEN = /\\[^]|\[[^[\]]*\]|[^]/g;
const TOKEN_WITHOUT_ESCAPES = /\[[^[\]]*\]|[^]/g;
const UNESCAPED_SEPARATORS = /(?<!\\)[,|]/g;

/**
 * Splits `list` at each unescaped `,` and `|` outside braces and brackets, and trims the patterns:
 * `dist, *.{js,map} | !keep.js` has three. Options accept lists that are not split.
 */
export function splitPatterns(list: string): string[] {
  // In `.\src\,.\dist\` no backslash is an escape.
  const hasEscapes = list.includes("/") || !SEPARATING_BACKSLASH.test(list);
  const tokens = list.match(hasEscapes ? TOKEN : TOKEN_WITHOUT_ESCAPES) ?? [];
  const closingIndexes = findClosingBraces(tokens);
  const patterns: string[][] = [[]];
  for (let index = 0; index < tokens.length; index++) {
    const end = closingIndexes.get(index) ?? index;
    if (tokens[index] === "," || tokens[index] === "|") patterns.push([]);
    else patterns[patterns.length - 1].push(tokens.slice(index, end + 1).join(""));
    index = end;
  }
  return patterns.map(trimTokens).filter((pattern) => pattern !== "");
}

/** Maps the index of each `{` to that of its `}`. An unclosed brace is a literal character. */
function findClosingBraces(tokens: readonly string[]): Map<number, number> {
  const closingIndexes = new Map<number, number>();
  const openIndexes: number[] = [];
  tokens.forEach((token, index) => {
    if (token === "{") openIndexes.push(index);
    const start = token === "}" ? openIndexes.pop() : undefined;
    if (start !== undefined) closingIndexes.set(start, index);
  });
  return closingIndexes;
}

/** Joins `tokens` without the leading and trailing spaces, unless these are escaped. */
function trimTokens(tokens: readonly string[]): string {
  const isText = (token: string): boolean => token.trim() !== "";
  return tokens.slice(tokens.findIndex(isText), tokens.findLastIndex(isText) + 1).join("");
}

export function isNegatedPattern(pattern: string): boolean {
  return pattern.length > 1 && pattern.startsWith("!");
}

export function stripNegation(pattern: string): string {
  return isNegatedPattern(pattern) ? pattern.slice(1).trimStart() : pattern;
}

/** Converts backslash separators to slashes. If `pattern` has slashes, escapes like `\*` stay. */
export function normalizePatternSeparators(pattern: string): string {
  if (!pattern.includes("/")) return pattern.replace(/\\+/g, "/");
  return pattern.replace(/\\[^]?/g, (match) =>
    match !== "\\\\" && SEPARATING_BACKSLASH.test(match) ? `/${match.slice(1)}` : match,
  );
}

/** Returns an anchored pattern that matches exactly `path`. */
export function toLiteralPattern(path: string): string {
  return `/${path.replace(SPECIAL_CHARACTERS, "\\$&").replace(/ $/, "\\ ")}`;
}

/**
 * Patterns are relative to the workspace folder. Returns those of `list`, plus a copy of each path
 * pattern that is relative to `base`, the workspace-relative path of the tree's root.
 */
export function addRootRelativePatterns(list: string, base: string): string[] {
  if (base === "" || !PATH_PATTERN.test(normalizePatternSeparators(list))) return [list];
  const patterns = splitPatterns(list);
  // A name may contain a comma, so the list is also tried as one pattern.
  if (patterns.length > 1 && !isNegatedPattern(patterns[0]) && !list.includes("{"))
    patterns.push(list.replace(UNESCAPED_SEPARATORS, "\\$&"));
  return patterns.flatMap((pattern) => {
    const sign = isNegatedPattern(pattern) ? "!" : "";
    const body = stripNegation(pattern);
    const paths = [...new Set([body, normalizePatternSeparators(body)])].filter((path) =>
      PATH_PATTERN.test(path),
    );
    return [
      pattern,
      ...paths.map((path) => `${sign}${toLiteralPattern(base)}/${path.replace(ROOT_ANCHOR, "")}`),
    ];
  });
}
