/** Compiles the pattern lists that users enter. Ambiguous text matches in every interpretation. */
import type { Minimatch } from "minimatch";
import { getBasename } from "../../base/paths";
import {
  compileAlternatives,
  compilePathPatterns,
  expandBraces,
  expandBracesOrThrow,
  type Glob,
} from "./glob";
import {
  isNegatedPattern,
  normalizePatternSeparators,
  splitPatterns,
  stripNegation,
} from "./patternList";

export interface UserGlob extends Glob {
  /** The pattern starts with `!` and overrides earlier ones. `matches` ignores the `!`. */
  isNegated?: boolean;
  /** The entire list as one pattern, for a name that contains `,` or `|` or starts with `!`. */
  isWholeList?: boolean;
  /** Whether the pattern is a path that passes through `directory`. */
  canMatchInside?: (directory: string) => boolean;
}

const LIST_SYNTAX = /[,|!]/;
const ESCAPE_OR_BRACKET = /\\[^]|[[\]]/g;
/** `[id]`, `[...rest].tsx` or `[[slug]]` at the start of a name. */
const ROUTE_PARAMETER = /(?<=^|\/)\[+[^[\]/]*\]+/g;
const LONE_STAR = /^\*\/?$/;
const INNERMOST_BRACES = /(?<!\\)\{([^{}]*)\}/g;

/** Returns the globs of `lists` in ascending precedence. `compile` replaces `compilePattern`. */
export function compileUserGlobs(
  lists: readonly string[],
  ignoreCase: boolean,
  compile = compilePattern,
  compileList = compileWholeList,
): UserGlob[] {
  const globs: UserGlob[] = [];
  const wholeLists: UserGlob[] = [];
  for (const list of lists) {
    const patterns = splitPatterns(list);
    for (const pattern of patterns) {
      const glob = compile(stripNegation(pattern), ignoreCase);
      globs.push({ ...glob, pattern, isNegated: isNegatedPattern(pattern) });
    }
    if (patterns[0] !== list || isNegatedPattern(list))
      wholeLists.push({ ...compileList(list, ignoreCase), isWholeList: true });
  }
  // Leading negated patterns have nothing to override, so they apply to the patterns after them.
  const firstPositive = globs.findIndex((glob) => !glob.isNegated);
  const leadingNegated = globs.splice(0, firstPositive);
  return [...globs, ...leadingNegated, ...wholeLists];
}

/** Matches `\` as an escape or a separator, and `[id]` as a character class or a literal. */
export function compilePattern(pattern: string, ignoreCase: boolean): UserGlob {
  const variants = [pattern, normalizePatternSeparators(pattern)];
  const expanded = [...new Set(variants.flatMap((text) => [text, normalizeBraces(text)]))]
    .flatMap((text) => (text === pattern ? expandBracesOrThrow(text) : (expandBraces(text) ?? [])))
    .flatMap((text) => [text, escapeBrackets(text), text.replace(ROUTE_PARAMETER, escapeBrackets)]);
  const alternatives = [...new Set(expanded)];
  let pathGlobs: Minimatch[] | undefined;
  return {
    ...compileAlternatives(pattern, alternatives, ignoreCase),
    canMatchInside: (directory) => {
      pathGlobs ??= compilePathPatterns(alternatives, ignoreCase);
      return pathGlobs.some((glob) => glob.match(directory, true));
    },
  };
}

/** Compiles `list` as one glob. Its braces multiply, so too many match nothing and do not throw. */
export function compileWholeList(list: string, ignoreCase: boolean): Glob {
  const alternatives = expandBraces(list) ?? [];
  const glob = compileAlternatives(list, alternatives, ignoreCase);
  if (!alternatives.every((text) => LIST_SYNTAX.test(text.replace(/\[.*\]/s, "")))) return glob;
  // Few paths contain these characters, and testing for them is faster than matching.
  const matches: Glob["matches"] = (name, path, isDirectory) =>
    LIST_SYNTAX.test(path) && glob.matches(name, path, isDirectory);
  return { pattern: list, matches };
}

/** Converts `{js, ts}` and `{js|ts}` to `{js,ts}`. */
export function normalizeBraces(pattern: string): string {
  return pattern.replace(INNERMOST_BRACES, (_, contents: string) => {
    const alternatives = contents.split(/[,|]/).map((text) => text.trim());
    return `{${alternatives.join(",")}}`;
  });
}

function escapeBrackets(text: string): string {
  return text.replace(ESCAPE_OR_BRACKET, (match) => (match.length > 1 ? match : `\\${match}`));
}

/** Returns the last glob that matches `path`, or undefined if there is none or it is negated. */
export function findDecidingGlob(
  globs: readonly UserGlob[],
  path: string,
  isDirectory: boolean,
): UserGlob | undefined {
  const name = getBasename(path);
  const lastMatch = globs.findLast((glob) => glob.matches(name, path, isDirectory));
  return lastMatch?.isNegated ? undefined : lastMatch;
}

/**
 * Returns a predicate for a root-relative path without a trailing slash. Its ancestors are not
 * tested. A name matches at any depth, except that a lone star matches only the first level.
 */
export function createPathMatcher(
  lists: readonly string[],
): (path: string, isDirectory: boolean) => boolean {
  const globs = compileUserGlobs(lists, false, (pattern) => {
    const normalized = normalizePatternSeparators(pattern);
    return compilePattern(LONE_STAR.test(normalized) ? `/${normalized}` : pattern, false);
  });
  return (path, isDirectory) => findDecidingGlob(globs, path, isDirectory) !== undefined;
}
