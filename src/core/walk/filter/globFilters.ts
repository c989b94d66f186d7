import { isDirectory, type Entry } from "../../base/entry";
import { hasDriveLetter, join, LAST_EXTENSION, LEADING_DOT_OR_SLASH } from "../../base/paths";
import type { FilterRule, WalkOptions } from "../../options/walkOptions";
import { compileEditorGlob } from "./editorGlob";
import { createExclusionFilter } from "./exclusion";
import type { Filter } from "./filter";
import {
  compileTreePattern,
  createGlobFinder,
  matchesSelfOrAncestor,
  type Glob,
  type GlobFinder,
} from "./glob";
import { HAS_WILDCARD, isNegatedPattern, splitPatterns, stripNegation } from "./patternList";
import { compileSearch } from "./search";
import { compileUserGlobs, findDecidingGlob, type UserGlob } from "./userGlobs";

/** The case of these names differs between Windows versions. */
const WINDOWS_FILES = ["thumbs.db", "desktop.ini"];
const SLASH_INSIDE_ALTERNATIVE = /\/[^|]/;
/** These options exclude a directory explicitly, so `collapse` does not override them. */
const EXPLICIT_ORIGINS = new Set(["exclude", "dropPatterns", "include", "filter"]);
const DOT_SEGMENT = /(^|[/\\{,| ])\.[^/\\]/;

/** Matches a directory against `collapse`. It is visible despite a rule that it `overrides`. */
export type CollapseMatcher = (
  entry: Entry,
  path: string,
) => { rule: FilterRule; overrides(rule: FilterRule): boolean } | undefined;

export function createCollapseMatcher(request: WalkOptions): CollapseMatcher {
  const { options, workspaceRelativeRoot: base = "" } = request;
  const globs = compileUserGlobs(options.collapse, options.ignoreCase);
  return (entry, path) => {
    const glob = isDirectory(entry) && findDecidingGlob(globs, join(base, path), true);
    if (!glob) return undefined;
    // `*` must not reveal `.git`: a dot directory needs a pattern that has the dot.
    const canOverride = !entry.name.startsWith(".") || DOT_SEGMENT.test(glob.pattern);
    return {
      rule: { origin: "collapse", pattern: glob.pattern },
      overrides: ({ origin }) => canOverride && !EXPLICIT_ORIGINS.has(origin),
    };
  };
}

/** Returns the filters for all options that take glob patterns. */
export function createGlobFilters(request: WalkOptions): Filter[] {
  const { options } = request;
  const { exclude, dropPatterns, include, keepPatterns, filter: search, ignoreCase } = options;
  const filters: Filter[] = [];
  if (options.defaultExclude.length > 0) filters.push(createDefaultExcludeFilter(request));
  if (exclude.length > 0)
    filters.push(createExclusionFilter(request, compileUserGlobs(exclude, ignoreCase), "exclude"));
  if (request.filesExclude && options.filesExclude)
    filters.push(...createFilesExcludeFilters(request));
  if (dropPatterns.length > 0) {
    const findGlob = compileTreePatterns(request, dropPatterns);
    filters.push({
      findExcludingRule: (entry, path) => {
        const glob = findGlob(entry, path);
        return glob && { origin: "dropPatterns", pattern: glob.pattern };
      },
    });
  }
  if (include.length > 0) {
    const rule = { origin: "include", pattern: include.join(", ") };
    filters.push(...createInclusionFilters(request, rule, compileUserGlobs(include, ignoreCase)));
  }
  if (keepPatterns.length > 0) {
    const rule = { origin: "keepPatterns", pattern: keepPatterns.join("|") };
    const findGlob = compileTreePatterns(request, keepPatterns);
    filters.push(createMatchFilter(request, rule, findGlob, options.matchFolders));
  }
  if (search !== "") {
    const rule = { origin: "filter", pattern: search };
    filters.push(...createInclusionFilters(request, rule, compileSearch(search)));
  }
  return filters;
}

function createDefaultExcludeFilter(request: WalkOptions): Filter {
  const { defaultExclude, exclude, ignoreCase } = request.options;
  // `!node_modules` in `exclude` also overrides a default, but `!*/` must not reveal `.git`.
  const negations = exclude
    .flatMap(splitPatterns)
    .filter((pattern) => isNegatedPattern(pattern) && !HAS_WILDCARD.test(pattern));
  const globs = compileUserGlobs([...defaultExclude, ...negations], ignoreCase);
  for (const glob of globs) {
    const lowercase = stripNegation(glob.pattern).toLowerCase();
    // This runs for every entry, and a case-insensitive glob is far slower.
    if (glob.isWholeList || !WINDOWS_FILES.includes(lowercase)) continue;
    glob.suffix = lowercase;
    glob.matches = (name) => name.length === lowercase.length && name.toLowerCase() === lowercase;
  }
  return createExclusionFilter(request, globs, "defaultExclude");
}

/** The globs of `files.exclude` are relative to the workspace folder, and may require a sibling. */
function createFilesExcludeFilters(request: WalkOptions): Filter[] {
  const origin = "files.exclude";
  const isWindows = hasDriveLetter(request.rootPath) || request.rootPath.startsWith("//");
  const unconditionalGlobs: Glob[] = [];
  const conditionalFilters: Filter[] = [];
  for (const [pattern, value] of Object.entries(request.filesExclude ?? {})) {
    // In the Explorer, only `false` disables a glob: `null` does not.
    if (value === false) continue;
    const glob = compileEditorGlob(pattern, isWindows);
    const when = typeof value === "object" ? value?.when : undefined;
    if (typeof when !== "string") {
      unconditionalGlobs.push(glob);
      continue;
    }
    const findGlob = createGlobFinder([glob], request.workspaceRelativeRoot);
    const getSiblingName = ({ name }: Entry): string =>
      when.replace("$(basename)", () => name.replace(LAST_EXTENSION, ""));
    const enter: Filter["enter"] = (_, entries) => {
      const names = new Set(entries.map((entry) => entry.name));
      const findExcludingRule: Filter["findExcludingRule"] = (entry, path) =>
        findGlob(entry, path) && names.has(getSiblingName(entry)) ? { origin, pattern } : undefined;
      return { enter, findExcludingRule };
    };
    conditionalFilters.push({ enter });
  }
  return [createExclusionFilter(request, unconditionalGlobs, origin), ...conditionalFilters];
}

/** Keeps what `globs` match, minus the negated ones. If all are negated, keeps everything else. */
function createInclusionFilters(
  request: WalkOptions,
  rule: FilterRule,
  globs: UserGlob[],
): Filter[] {
  const base = request.workspaceRelativeRoot ?? "";
  const positive = globs.filter((glob) => !glob.isNegated);
  const hasNegated = positive.length < globs.length;
  const keepsAll =
    (hasNegated && positive.every((glob) => glob.isWholeList)) ||
    positive.some((glob) => matchesSelfOrAncestor(glob, base));
  const inverted = globs.map((glob) => ({ ...glob, isNegated: !glob.isNegated }));
  const filters = hasNegated ? [createExclusionFilter(request, inverted, rule.origin)] : [];
  if (!keepsAll) filters.push(createMatchFilter(request, rule, createGlobFinder(positive, base)));
  return filters;
}

/** A `-P` or `-I` pattern with a slash is relative to the root, or starts with `rootPath`. */
function compileTreePatterns(request: WalkOptions, patterns: readonly string[]): GlobFinder {
  const globs = patterns.map((pattern) => compileTreePattern(pattern, request.options.ignoreCase));
  const pathGlobs = globs.filter((glob) => SLASH_INSIDE_ALTERNATIVE.test(glob.pattern));
  const findRelative = createGlobFinder(globs);
  const findPrefixed = createGlobFinder(
    pathGlobs,
    request.rootPath.replace(LEADING_DOT_OR_SLASH, ""),
  );
  return (entry, path) => findRelative(entry, path) ?? findPrefixed(entry, path);
}

/**
 * Excludes the files that do not match. Directories stay, since they may contain a match. With
 * `matchesDirectories`, a matching directory is kept with all of its contents.
 */
function createMatchFilter(
  { options }: WalkOptions,
  rule: FilterRule,
  findGlob: GlobFinder,
  matchesDirectories = true,
): Filter {
  const findExcludingRule: Filter["findExcludingRule"] = (entry, path) => {
    const isTraversable = entry.kind === "directory" || (options.followLinks && isDirectory(entry));
    return isTraversable || findGlob(entry, path) ? undefined : rule;
  };
  if (!matchesDirectories) return { findExcludingRule };
  // A search implies pruning, which must not affect the contents of a matching directory.
  const pinsContents = rule.origin === "filter" && !options.prune;
  const inside: Filter = pinsContents ? { annotate: (entry) => (entry.isPinned = true) } : {};
  const filter: Filter = {
    findExcludingRule,
    annotate: (entry, path) => {
      if (isDirectory(entry) && findGlob(entry, path)) entry.isPinned = true;
    },
    enter: ({ entry, path }) => (path !== "" && findGlob(entry, path) ? inside : filter),
  };
  return filter;
}
