import type { Glob } from "./glob";

/** Maps the offsets in `path` that matching has reached to those after one more token. */
type Matcher = (path: string, offsets: Set<number>) => Set<number>;

/** The form of nearly all such globs: a name or a suffix, at any depth. */
const NAME_OR_SUFFIX = /^\*\*\/(\*?)([\w.-]+)\/?$/;
/** A brace group or a character class, possibly unclosed, or any other character. */
const TOKEN = /\{[^}]*\}?|\[\/*[^][^\]]*\]?|[^]/g;

const isSeparator = (character: string): boolean => character === "/" || character === "\\";

/**
 * Compiles a `files.exclude` glob with the semantics of VS Code's Explorer. It matches the full
 * workspace-relative path, so `/dist` and `./dist` match nothing. A trailing slash is ignored,
 * braces do not nest, and there are no escapes. Matching tracks offset sets and never backtracks.
 */
export function compileEditorGlob(text: string, isWindows: boolean): Glob {
  const pattern = text.trim();
  const [, star, literal] = NAME_OR_SUFFIX.exec(pattern) ?? [];
  if (literal !== undefined)
    return {
      pattern,
      suffix: literal,
      matches: (name) => (star ? name.endsWith(literal) : name === literal),
    };
  let matcher: Matcher;
  try {
    matcher = compileSegments(pattern);
  } catch {
    // The Explorer ignores a glob with an invalid character class, such as [z-a].
    return { pattern, matches: () => false };
  }
  const matches: Glob["matches"] = (_, path) =>
    matcher(isWindows ? path.replaceAll("/", "\\") : path, new Set([0])).has(path.length);
  return { pattern, matches };
}

function compileSegments(pattern: string): Matcher {
  const names = splitTopLevel(pattern, "/");
  if (names.length > 0 && names.every((name) => name === "**")) return matchZeroOrMore(() => true);
  const matchers = names.flatMap((name, index): Matcher[] => {
    const isLast = index === names.length - 1;
    if (name === "**") return names[index - 1] === "**" ? [] : [matchGlobstar(isLast)];
    // A final `**` includes its separator, so `dist/**` matches `dist`.
    const needsSeparator = !isLast && !(names[index + 1] === "**" && index === names.length - 2);
    return [
      ...(name.match(TOKEN) ?? []).map(compileToken),
      ...(needsSeparator ? [matchOne(isSeparator)] : []),
    ];
  });
  return (path, start) => {
    let offsets = start;
    for (let index = 0; index < matchers.length && offsets.size > 0; index++)
      offsets = matchers[index](path, offsets);
    return offsets;
  };
}

function compileToken(token: string): Matcher {
  const contents = token.slice(1, -1);
  if (token === "*") return matchZeroOrMore((character) => !isSeparator(character));
  if (token === "?") return matchOne((character) => !isSeparator(character));
  if (token === "]") return matchOne(() => false);
  if (token.startsWith("{") && token.endsWith("}") && contents !== "") {
    const alternatives = splitTopLevel(contents, ",").map(compileSegments);
    return (path, offsets) =>
      new Set(alternatives.flatMap((alternative) => [...alternative(path, offsets)]));
  }
  const characters = contents.replaceAll("/", "");
  if (token.startsWith("[") && token.endsWith("]") && characters !== "") {
    const members = characters.replace(/^!/, "^").replace(/[\\\]]/g, "\\$&");
    const characterClass = new RegExp(`[${members}]`);
    return matchOne((character) => characterClass.test(character));
  }
  // An unclosed group and an unmatched closing brace match the empty string.
  return /^[[{}]/.test(token)
    ? (_, offsets) => offsets
    : matchOne((character) => character === token);
}

/** Splits `text` at each `separator` outside braces and brackets. Drops an empty last part. */
function splitTopLevel(text: string, separator: string): string[] {
  const parts = [""];
  let [isInBraces, isInBrackets] = [false, false];
  for (const character of text) {
    if ("{}".includes(character)) isInBraces = character === "{";
    if ("[]".includes(character)) isInBrackets = character === "[";
    if (character === separator && !isInBraces && !isInBrackets) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts.at(-1) === "" ? parts.slice(0, -1) : parts;
}

function matchOne(predicate: (character: string) => boolean): Matcher {
  return (path, offsets) =>
    new Set(
      [...offsets]
        .filter((index) => index < path.length && predicate(path[index]))
        .map((index) => index + 1),
    );
}

function matchZeroOrMore(predicate: (character: string) => boolean): Matcher {
  return (path, offsets) => {
    const reached = new Set(offsets);
    for (const index of reached)
      if (index < path.length && predicate(path[index])) reached.add(index + 1);
    return reached;
  };
}

/** Matches `**`: any number of names, each followed or, if `isLast`, preceded by a separator. */
function matchGlobstar(isLast: boolean): Matcher {
  return (path, offsets) => {
    const reached = new Set(offsets);
    for (const index of reached) {
      const canEndInName = isLast && isSeparator(path[index]);
      if (isSeparator(path[index])) reached.add(index + 1);
      let end = canEndInName ? index + 1 : index;
      for (; end < path.length && !isSeparator(path[end]); end++)
        if (canEndInName) reached.add(end + 1);
      if (end < path.length) reached.add(end + 1);
    }
    return reached;
  };
}
