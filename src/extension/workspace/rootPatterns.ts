import {
  isNegatedPattern,
  normalizePatternSeparators,
  PATH_PATTERN,
  ROOT_ANCHOR,
  splitPatterns,
  stripNegation,
} from "../../core/walk/filter/patternList";

/** Matches a pattern that has the same meaning in every directory. */
const NAME_AT_ANY_DEPTH = /^\*\*\/[^/]+(\/|\/\*\*)?$/;

/**
 * Converts the patterns of `list` from workspace-relative to relative to `base`, the tree's root,
 * with `prefix` before each path. A path outside `base` is unchanged, and passed to `onOutside`.
 */
export function rebasePatternsToRoot(
  list: string,
  base: string | undefined,
  prefix: "/" | "./",
  onOutside?: (pattern: string, path: string) => void,
): string[] {
  if (!base || !PATH_PATTERN.test(normalizePatternSeparators(list))) return [list];
  return splitPatterns(list).map((pattern) => {
    const glob = normalizePatternSeparators(stripNegation(pattern));
    if (!PATH_PATTERN.test(glob) || NAME_AT_ANY_DEPTH.test(glob)) return pattern;
    const path = glob.replace(ROOT_ANCHOR, "");
    if (path.startsWith(`${base}/`))
      return (isNegatedPattern(pattern) ? "!" : "") + prefix + path.slice(base.length + 1);
    onOutside?.(pattern, path);
    return pattern;
  });
}
