import { expandBraces, type Glob } from "./glob";
import { isNegatedPattern, normalizePatternSeparators, splitPatterns } from "./patternList";
import {
  compilePattern,
  compileUserGlobs,
  compileWholeList,
  normalizeBraces,
  type UserGlob,
} from "./userGlobs";

/** Offsets in UTF-16 code units. `end` is exclusive. */
type MatchRange = [start: number, end: number];

const GLOB_SYNTAX = /[*?[{]/;
const WILDCARD = /[*?]|\[[^\]]*\]/;
const REGEXP_SYNTAX = /[$()*+.?[\\\]^{|}]/g;

/** Each pattern matches case-insensitively as a glob, or as a substring of the name or path. */
export function compileSearch(search: string): UserGlob[] {
  return compileUserGlobs(
    [search],
    true,
    (pattern) => compileSearchGlob([pattern, normalizePatternSeparators(pattern)], compilePattern),
    (list) => compileSearchGlob([list], compileWholeList),
  );
}

function compileSearchGlob(variants: readonly string[], compile: typeof compileWholeList): Glob {
  const [pattern] = variants;
  const substrings = [...new Set(variants)].map((text) => text.toLowerCase());
  const glob = GLOB_SYNTAX.test(pattern) ? compile(pattern, true) : undefined;
  const matches: Glob["matches"] = (name, path, isDirectory) =>
    substrings.some((text) => (text.includes("/") ? path : name).toLowerCase().includes(text)) ||
    glob?.matches(name, path, isDirectory) === true;
  return { pattern, matches };
}

/**
 * Returns the sorted, disjoint ranges of `name` to highlight for `search`. Only the last segment of
 * a path pattern counts, and negated patterns highlight nothing.
 */
export function findSearchMatchRanges(search: string, name: string): MatchRange[] {
  const patterns = splitPatterns(search).filter((pattern) => !isNegatedPattern(pattern));
  const ranges = patterns.flatMap((pattern) => {
    const text = normalizePatternSeparators(pattern).split("/").findLast(Boolean) ?? "";
    const matches = findOccurrences(text, name);
    return matches.length === 0 && GLOB_SYNTAX.test(text) ? findGlobRanges(text, name) : matches;
  });
  ranges.push(...findOccurrences(search, name));
  const merged: MatchRange[] = [];
  for (const [start, end] of ranges.sort((a, b) => a[0] - b[0])) {
    const previous = merged.at(-1);
    if (previous && start <= previous[1]) previous[1] = Math.max(previous[1], end);
    else merged.push([start, end]);
  }
  return merged;
}

/** Returns the ranges of the literal parts of `glob`, or the entire name if it has none. */
function findGlobRanges(glob: string, name: string): MatchRange[] {
  const matchesName = (text: string): boolean =>
    compilePattern(text, true).matches(name, name, true);
  if (!matchesName(glob)) return [];
  const ranges: MatchRange[] = [];
  for (const alternative of expandBraces(normalizeBraces(glob))?.filter(matchesName) ?? []) {
    let offset = 0;
    alternative.split(WILDCARD).forEach((literal, index, literals) => {
      const isSuffix = !glob.endsWith("*") && index === literals.length - 1;
      const matches = findOccurrences(literal, name).filter(([start]) => start >= offset);
      const range = matches.at(isSuffix ? -1 : 0);
      if (range === undefined) return;
      ranges.push(range);
      offset = range[1];
    });
  }
  return ranges.length > 0 ? ranges : [[0, name.length]];
}

/** Uses a regular expression, because `toLowerCase` can change the length of `name`. */
function findOccurrences(text: string, name: string): MatchRange[] {
  if (text === "") return [];
  const regExp = new RegExp(text.replace(REGEXP_SYNTAX, "\\$&"), "giu");
  return [...name.matchAll(regExp)].map((match) => [match.index, match.index + match[0].length]);
}
