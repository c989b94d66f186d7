import { braceExpand, Minimatch, type MinimatchOptions } from "minimatch";
import { isDirectory as isDirectoryEntry, type Entry } from "../../base/entry";
import { limits, UserError } from "../../base/errors";
import { getBasename, getDirectoryPrefix, listPathPrefixes } from "../../base/paths";
import { getLastCharacterKey } from "../../base/text";
import { PATH_PATTERN, ROOT_ANCHOR } from "./patternList";

export interface Glob {
  /** The source text. */
  pattern: string;
  /** If set, every matching name ends with this text, apart from its case. */
  suffix?: string;
  matches(name: string, path: string, isDirectory: boolean): boolean;
}

export type GlobFinder = (entry: Entry, path: string) => Glob | undefined;

const MINIMATCH_OPTIONS: MinimatchOptions = {
  dot: true,
  nonegate: true,
  nocomment: true,
  nobrace: true,
  noext: true,
  platform: "linux",
};
const ESCAPE_OR_BRACKET_BANG = /(\\.)|\[!/g;
const NAME_AT_ANY_DEPTH = /^\*\*\/([^/]*)$/;
const NAME_ALONE_OR_AT_ANY_DEPTH = /^(?:\*\*\/)?([^/]*)$/;
/** Such as `dist` or `*.log`. */
const LITERAL_OR_SUFFIX = /^(\*?)([^*?[\\]+)$/;

/** Returns undefined if `pattern` expands to more than `limits.braceAlternatives` patterns. */
export function expandBraces(pattern: string): string[] | undefined {
  if (!pattern.includes("{")) return [pattern];
  const alternatives = braceExpand(pattern, { braceExpandMax: limits.braceAlternatives + 1 });
  return alternatives.length > limits.braceAlternatives ? undefined : alternatives;
}

export function expandBracesOrThrow(pattern: string): string[] {
  const alternatives = expandBraces(pattern);
  if (alternatives !== undefined) return alternatives;
  throw new UserError("too-many-brace-expansions", { pattern, limit: limits.braceAlternatives });
}

/** Returns a function that finds the first glob to match an entry, with `base` before its path. */
export function createGlobFinder(globs: readonly Glob[], base = ""): GlobFinder {
  const prefix = getDirectoryPrefix(base);
  const globsByKey = new Array<Glob[] | undefined>(128);
  const selectGlobs = (key: number): Glob[] =>
    globs.filter(({ suffix }) => !suffix || getLastCharacterKey(suffix) === key);
  return (entry, path) => {
    const key = getLastCharacterKey(entry.name);
    const candidates = (globsByKey[key] ??= selectGlobs(key));
    for (let index = 0; index < candidates.length; index++)
      if (candidates[index].matches(entry.name, prefix + path, isDirectoryEntry(entry)))
        return candidates[index];
    return undefined;
  };
}

/** Compiles those of `patterns` that are paths, for partial matching against a directory. */
export function compilePathPatterns(patterns: string[], nocase: boolean): Minimatch[] {
  return patterns
    .filter((pattern) => PATH_PATTERN.test(pattern))
    .map((path) => new Minimatch(path.replace(ROOT_ANCHOR, ""), { ...MINIMATCH_OPTIONS, nocase }));
}

export function matchesSelfOrAncestor(glob: Glob, directory: string): boolean {
  return listPathPrefixes(directory).some((path) => glob.matches(getBasename(path), path, true));
}

/** A pattern of `-P`, `-I` or `.info`: `|` separates alternatives, and only `^` negates a bracket. */
export function compileTreePattern(pattern: string, ignoreCase: boolean, isAnchored = false): Glob {
  const escaped = pattern.replace(ESCAPE_OR_BRACKET_BANG, (_, escape?: string) => escape ?? "[\\!");
  return compileAlternatives(pattern, escaped.split("|"), ignoreCase, isAnchored);
}

/** Returns a glob that matches any of `alternatives`, in which braces are literal characters. */
export function compileAlternatives(
  pattern: string,
  alternatives: string[],
  ignoreCase: boolean,
  isAnchored = false,
): Glob {
  const globs = alternatives
    .filter(Boolean)
    .map((text) => compileAlternative(text, ignoreCase, isAnchored));
  if (globs.length === 1) return { ...globs[0], pattern };
  return {
    pattern,
    matches: (name, path, isDirectory) =>
      globs.some((glob) => glob.matches(name, path, isDirectory)),
  };
}

function compileAlternative(pattern: string, nocase: boolean, isAnchored: boolean): Glob {
  const matchesFiles = !pattern.endsWith("/");
  const body = matchesFiles ? pattern : pattern.slice(0, -1);
  const nameGlob = (isAnchored ? NAME_AT_ANY_DEPTH : NAME_ALONE_OR_AT_ANY_DEPTH).exec(body)?.[1];
  // Minimatch splits each name as a path, which is slow for a literal or `*.log`.
  const [, star, suffix] = LITERAL_OR_SUFFIX.exec(nameGlob ?? "") ?? [];
  if (suffix !== undefined && !nocase) {
    const matches: Glob["matches"] = (name, _, isDirectory) =>
      (star ? name.endsWith(suffix) : name === suffix) && (isDirectory || matchesFiles);
    return { pattern, suffix, matches };
  }
  const source = nameGlob ?? body.replace(ROOT_ANCHOR, "");
  const glob = new Minimatch(source, { ...MINIMATCH_OPTIONS, nocase });
  // `dist/**` also matches the directory itself, so that it is never listed.
  const matchesParent = body.endsWith("/**");
  const matches: Glob["matches"] = (name, path, isDirectory) =>
    (isDirectory || matchesFiles) &&
    glob.match(nameGlob !== undefined ? name : isDirectory && matchesParent ? `${path}/` : path);
  return { pattern, matches };
}
