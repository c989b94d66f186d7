import { isDirectory, type Entry } from "../base/entry";
import { tryListDirectory, type FileSystem } from "../base/fileSystem";
import { getBasename, getRelativePath, join, LAST_EXTENSION } from "../base/paths";
import { findClosestMatch } from "../base/suggestions";
import type { Options } from "../options/optionTable";
import type { WalkOptions } from "../options/walkOptions";
import { matchesSelfOrAncestor } from "./filter/glob";
import {
  HAS_WILDCARD,
  isNegatedPattern,
  normalizePatternSeparators,
  PATH_PATTERN,
  ROOT_ANCHOR,
  stripNegation,
} from "./filter/patternList";
import { compileSearch } from "./filter/search";
import { compileUserGlobs, type UserGlob } from "./filter/userGlobs";
import { openTree } from "./openTree";

const MAX_SUGGESTION_PATHS = 20_000;
/** The number of entries to search in directories that the walk itself did not list. */
const MAX_EXTRA_ENTRIES = 5000;
/** Splits a pattern into leading wildcard segments, a body and trailing wildcard segments. */
const PATTERN_PARTS = /^((?:\*\*\/)?)(.*?)((?:\/\*[^/]*)*\/?)$/s;
const EXTENSION_PATTERN = /^\*\.[^*?/]+$/;

/** The patterns that the user entered for one tree, as opposed to those from stored settings. */
export type ExplicitPatterns = Partial<
  Pick<Options, "include" | "exclude" | "collapse" | "filter">
>;
type PatternOption = keyof ExplicitPatterns;

export interface UnmatchedPatternWarning {
  option: PatternOption;
  pattern: string;
  suggestion: string | undefined;
  /** Such as "dsit matches nothing in this tree. Did you mean dist?" */
  message: string;
}

interface TrackedWalk {
  request: WalkOptions;
  /** The directories that were seen but not listed. */
  unlistedPaths: Set<string>;
}

/** Walks the tree until all `patterns` have matched, and returns warnings for those that do not. */
export async function findUnmatchedPatterns(
  request: WalkOptions,
  patterns: ExplicitPatterns,
): Promise<UnmatchedPatternWarning[]> {
  const { scheduler } = request;
  const options = { ...request.options, folderSizes: false, counts: false };
  const tracker = new UnmatchedPatternTracker(patterns, options.ignoreCase);
  const queue = [await openTree(tracker.watch({ ...request, options, onHidden: undefined }))];
  for (const directory of queue) {
    if (!tracker.hasUnmatched) break;
    await directory.loadChildren?.();
    for (const child of directory.children ?? [])
      if (isDirectory(child) && !child.isCollapsed) queue.push(child);
    if (scheduler.shouldYield()) await scheduler.yield();
  }
  return tracker.getWarnings();
}

/**
 * Finds unmatched patterns during an existing walk: wrap each request with `watch`, walk the tree,
 * then call `getWarnings`. Entries that are excluded or beyond the depth limit count as matches.
 * A path pattern may be relative to the workspace folder or to the root.
 */
export class UnmatchedPatternTracker {
  private lists: { option: PatternOption; globs: UserGlob[] }[] = [];
  private readonly walks: TrackedWalk[] = [];
  private readonly seenPaths: string[] = [];
  private hasListed = false;

  constructor(patterns: ExplicitPatterns, ignoreCase: boolean) {
    for (const option of ["include", "exclude", "collapse"] as const)
      for (const list of patterns[option] ?? [])
        this.lists.push({ option, globs: compileUserGlobs([list], ignoreCase) });
    const { filter } = patterns;
    if (filter) this.lists.push({ option: "filter", globs: compileSearch(filter) });
  }

  get hasUnmatched(): boolean {
    return this.lists.length > 0;
  }

  /** Returns `request` with a file system that matches each listing against the patterns. */
  watch(request: WalkOptions): WalkOptions {
    const { fileSystem, rootPath, workspaceRelativeRoot = "" } = request;
    const walk = { request, unlistedPaths: new Set<string>() };
    this.walks.push(walk);
    this.removeMatched((glob) => matchesSelfOrAncestor(glob, workspaceRelativeRoot));
    const readDirectory: FileSystem["readDirectory"] = (absolutePath, listOptions) => {
      const listing = fileSystem.readDirectory(absolutePath, listOptions);
      const directory = this.hasUnmatched ? getRelativePath(rootPath, absolutePath) : undefined;
      if (directory === undefined) return listing;
      const record = (entries: Entry[]): Entry[] => {
        this.matchEntries(walk, directory, entries);
        for (const { name } of entries.slice(0, MAX_SUGGESTION_PATHS - this.seenPaths.length))
          this.seenPaths.push(join(directory, name));
        return entries;
      };
      return Array.isArray(listing) ? record(listing) : listing.then(record);
    };
    return { ...request, fileSystem: { ...fileSystem, readDirectory } };
  }

  async getWarnings(): Promise<UnmatchedPatternWarning[]> {
    if (!this.hasListed) return [];
    let isConclusive = true;
    for (const walk of this.walks) if (!(await this.searchUnlisted(walk))) isConclusive = false;
    const warnings = this.lists.flatMap(({ option, globs }) =>
      globs
        .filter((glob) => !glob.isWholeList && !this.canMatchInUnlisted(glob))
        .map(({ pattern }) => {
          const suggestion = suggestPattern(pattern, this.seenPaths);
          const target = option === "collapse" ? "no directory" : "nothing";
          const hint = suggestion === undefined ? "" : ` Did you mean ${suggestion}?`;
          const message = `${pattern} matches ${target} in this tree.${hint}`;
          return { option, pattern, suggestion, message };
        }),
    );
    return warnings.filter(({ suggestion }) => isConclusive || suggestion !== undefined);
  }

  private matchEntries(walk: TrackedWalk, directory: string, entries: readonly Entry[]): void {
    const base = walk.request.workspaceRelativeRoot;
    this.hasListed = true;
    walk.unlistedPaths.delete(directory);
    for (const entry of entries) {
      if (!this.hasUnmatched) return;
      const { name, kind } = entry;
      const path = join(directory, name);
      if (kind === "directory" && name !== ".git") walk.unlistedPaths.add(path);
      this.removeMatched(
        (glob, option) =>
          (isDirectory(entry) || option !== "collapse") &&
          (glob.matches(name, path, isDirectory(entry)) ||
            (!!base && glob.matches(name, join(base, path), isDirectory(entry)))),
      );
    }
  }

  /** Stops tracking the matching globs, and the entire list if it matches as a single pattern. */
  private removeMatched(matches: (glob: UserGlob, option: PatternOption) => boolean): void {
    for (const list of this.lists) {
      const matched = list.globs.filter((glob) => matches(glob, list.option));
      if (matched.length === 0) continue;
      list.globs = list.globs.filter((glob) => !matched.includes(glob));
      if (matched.some((glob) => glob.isWholeList) || list.globs.every((glob) => glob.isWholeList))
        this.lists = this.lists.filter((other) => other !== list);
    }
  }

  /**
   * Searches the unlisted directories breadth-first, up to `MAX_EXTRA_ENTRIES`. Returns false if
   * the result is inconclusive, because a depth limit left too much of the tree unsearched.
   */
  private async searchUnlisted(walk: TrackedWalk): Promise<boolean> {
    const { fileSystem, rootPath, options, scheduler } = walk.request;
    let entryCount = options.oneFileSystem ? Infinity : 0;
    for (const directory of walk.unlistedPaths) {
      if (!this.hasUnmatched || entryCount > MAX_EXTRA_ENTRIES) return options.maxDepth === 0;
      const entries = (await tryListDirectory(fileSystem, join(rootPath, directory))) ?? [];
      this.matchEntries(walk, directory, entries);
      entryCount += entries.length + 1;
      if (scheduler.shouldYield()) await scheduler.yield();
    }
    return true;
  }

  /** Whether `glob` starts with the path of a directory that was too large to search. */
  private canMatchInUnlisted({ pattern, canMatchInside }: UserGlob): boolean {
    if (!canMatchInside || stripNegation(pattern).startsWith("*")) return false;
    return this.walks.some(({ request: { workspaceRelativeRoot: base = "" }, unlistedPaths }) =>
      [...unlistedPaths].some((path) => canMatchInside(path) || canMatchInside(join(base, path))),
    );
  }
}

/** Returns a correction of the misspelled `pattern` that matches one of `paths`. */
function suggestPattern(pattern: string, paths: readonly string[]): string | undefined {
  const normalized = normalizePatternSeparators(stripNegation(pattern));
  const [, prefix, body, suffix] = PATTERN_PARTS.exec(normalized.replace(ROOT_ANCHOR, "")) ?? [];
  const names = paths.map(getBasename);
  let match: string | undefined;
  if (EXTENSION_PATTERN.test(body)) {
    const extensions = names.flatMap((name) => LAST_EXTENSION.exec(name)?.[0].slice(1) || []);
    match = findSimilar(body.slice(2), extensions)?.replace(/^/, "*.");
  } else if (HAS_WILDCARD.test(body)) return undefined;
  else if (prefix === "" && PATH_PATTERN.test(normalized)) {
    // The basename may be correct, and its directory wrong.
    match = findSimilar(body, paths) ?? paths[names.indexOf(getBasename(body))];
  } else match = findSimilar(body, names);
  if (match === undefined) return undefined;
  // If the body matches, only a trailing slash can be the mistake.
  if (match === body) return suffix === "/" ? match : undefined;
  return `${isNegatedPattern(pattern) ? "!" : ""}${prefix}${match}${suffix}`;
}

/** Any two short strings are within two edits, so most of the letters must also occur. */
function findSimilar(text: string, candidates: readonly string[]): string | undefined {
  const letters = [...text.toLowerCase()];
  const isSimilar = (candidate: string): boolean => {
    if (candidate.length > text.length * 2 + 4) return false;
    const lowercase = candidate.toLowerCase();
    return letters.filter((letter) => lowercase.includes(letter)).length > letters.length * 0.6;
  };
  return findClosestMatch(text, [...new Set(candidates)].filter(isSimilar));
}
