import { isDirectory } from "../../base/entry";
import { getBasename, join, listPathPrefixes } from "../../base/paths";
import { isExplicitlySelected, type WalkOptions } from "../../options/walkOptions";
import type { Filter } from "./filter";
import { createGlobFinder, matchesSelfOrAncestor } from "./glob";
import { normalizePatternSeparators, PATH_PATTERN, stripNegation } from "./patternList";
import type { UserGlob } from "./userGlobs";

/** Such as `dist/**`: all descendants of a directory. */
const ALL_DESCENDANTS = /\/\*\*(\/\*)?$/;
/** Such as `out/*`, `out/**` or `*`: all children of a directory. */
const ALL_CHILDREN = /(^|\/)\*\*?$/;

const matchAll = (): boolean => true;
const normalize = ({ pattern }: UserGlob): string =>
  normalizePatternSeparators(stripNegation(pattern));

/** Excludes what `globs` match, unless a later negated glob matches it too. */
export function createExclusionFilter(
  request: WalkOptions,
  globs: readonly UserGlob[],
  origin: string,
): Filter {
  const base = request.workspaceRelativeRoot ?? "";
  const hasNegated = globs.some((glob) => glob.isNegated);
  const findGlob = createGlobFinder(globs, base);
  return {
    findExcludingRule(entry, path) {
      if (!hasNegated) {
        const glob = findGlob(entry, path);
        return glob && { origin, pattern: glob.pattern };
      }
      const fullPath = join(base, path);
      const { active } = matchGlobs(globs, entry.name, fullPath, isDirectory(entry));
      if (active.length === 0) return undefined;
      const glob = active.find(
        (glob) => !isDirectory(entry) || !hasExceptions(globs, glob, fullPath),
      );
      if (glob !== undefined) return { origin, pattern: glob.pattern };
      return { origin, pattern: active[0].pattern, hasExceptions: true };
    },
    enter({ path }) {
      if (isExplicitlySelected(request, path)) {
        // A selected directory is listed, so a glob that excludes all of its contents is dropped.
        const isCatchAll = (glob: UserGlob): boolean =>
          glob.matches === matchAll ||
          (ALL_DESCENDANTS.test(normalize(glob)) && matchesSelfOrAncestor(glob, join(base, path)));
        const remaining = globs.filter((glob) => glob.isNegated || !isCatchAll(glob));
        return createExclusionFilter(request, remaining, origin);
      }
      if (!hasNegated) return this;
      const directories = path === "" ? listPathPrefixes(base) : [join(base, path)];
      const childGlobs = directories.reduce(getGlobsInside, globs);
      return childGlobs === globs ? this : createExclusionFilter(request, childGlobs, origin);
    },
  };
}

/** Inside `directory`, a glob that excludes it matches everything, and an overridden one nothing. */
function getGlobsInside(globs: readonly UserGlob[], directory: string): readonly UserGlob[] {
  const { active, overridden } = matchGlobs(globs, getBasename(directory), directory, true);
  if (active.length + overridden.length === 0) return globs;
  return globs
    .filter((glob) => !overridden.includes(glob))
    .map((glob) =>
      active.includes(glob) ? { ...glob, suffix: undefined, matches: matchAll } : glob,
    );
}

/** Splits the matching globs into those after the last matching negated glob, and those before. */
function matchGlobs(
  globs: readonly UserGlob[],
  name: string,
  path: string,
  isDirectoryEntry: boolean,
): { active: UserGlob[]; overridden: UserGlob[] } {
  const active: UserGlob[] = [];
  const overridden: UserGlob[] = [];
  for (const glob of globs) {
    if (!glob.matches(name, path, isDirectoryEntry)) continue;
    if (glob.isNegated) overridden.push(...active.splice(0));
    else active.push(glob);
  }
  return { active, overridden };
}

/**
 * Whether a later negated glob can match inside the `directory` that `glob` excludes. A negated
 * bare name is searched for under `out/**`, but not in a directory that is excluded by name.
 */
function hasExceptions(globs: readonly UserGlob[], glob: UserGlob, directory: string): boolean {
  const allowsBareNames = ALL_CHILDREN.test(normalize(glob));
  const canMatch = (negated: UserGlob): boolean =>
    negated.canMatchInside?.(directory) ||
    (allowsBareNames && !PATH_PATTERN.test(normalize(negated)));
  return globs
    .slice(globs.indexOf(glob) + 1)
    .some((later) => later.isNegated && !later.isWholeList && canMatch(later));
}
