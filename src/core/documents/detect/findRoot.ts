import {
  getBasename,
  getDirname,
  getRelativePath,
  join,
  LEADING_DOT_OR_SLASH,
  listAncestorDirectories,
} from "../../base/paths";
import { isDefiniteName } from "../../syntax/content/classifyText";
import { unescapeRowName } from "../../syntax/content/rowContent";
import { getNameCandidates } from "../../syntax/nameCandidates";
import type { SyntaxEntry } from "../../syntax/syntaxTree";
import { createNameContext, getBlockSyntax } from "../formats/blockSyntax";
import type { BlockInContext } from "../formats/format";
import type { ProjectIndex } from "../project/projectIndex";
import { isInScope } from "../project/scope";
import type { NameMatch } from "../resolve/match";
import { isPatternName } from "../resolve/placeholders";
import { isTemplatePath } from "./conventions";
import {
  computeMatchScore,
  isGoodMatch,
  isSearchOnly,
  matchRoot,
  type RootCandidate,
  type RootMatch,
} from "./matchScore";
import { parseTreeCandidate, type TreeCandidate } from "./treeCandidate";

/** A search result is ambiguous if the second-best directory reaches this fraction of its score. */
const AMBIGUITY_RATIO = 0.6;
const MAX_MENTION_COUNT = 8;
const MAX_SEARCHED_ROW_COUNT = 60;
const MAX_SEARCH_RESULT_COUNT = 4;
/** A word in inline code, or a word that contains a slash. */
const PATH_MENTION = /`([^`\s]{1,200})`|((?<![\w.@/-])[\w.@-]{0,100}\/[\w.@/-]{0,200})/g;
/** A comment after a delimiter that the parser does not know, such as ` -- `. */
const TRAILING_COMMENT = /\s[^\p{L}\d\s]{2,3}\s.*/u;
const WORD_SEPARATORS = /(?<=.)[\s._-]/g;

/**
 * Finds the directory that `candidate` describes, or undefined if none matches well. With
 * `usesHistory`, entries that git records as removed count as matches.
 */
export async function findTreeRoot(
  files: ProjectIndex,
  candidate: TreeCandidate,
  usesHistory: boolean,
): Promise<RootMatch | undefined> {
  const best = await findBestRoot(files, candidate, usesHistory);
  if (best === undefined || !isGoodMatch(best)) return undefined;
  const needsHistory = ({ state, name }: NameMatch): boolean =>
    state === "missing" || (state === "unchecked" && isPatternName(name.path));
  if (!best.matches.some(needsHistory)) return best;
  // History shows which apparent placeholders were real files, and which levels the tree skips.
  const root = { ...best.root, usesHistory: true };
  const rematched = await matchRoot(files, candidate, { ...best, root });
  return { ...rematched, isAmbiguous: best.isAmbiguous };
}

/**
 * Returns the best directory for `block` however low its score, with the number of names found
 * there. Returns undefined if `block` is neither a tree nor a list of paths.
 */
export async function guessTreeRoot(
  files: ProjectIndex,
  block: BlockInContext,
): Promise<{ directory: string; found: number } | undefined> {
  const candidate = parseTreeCandidate(block);
  const best = candidate && (await findBestRoot(files, candidate, true));
  if (!best) return undefined;
  const nameCount = best.found.length + best.matches.filter(isPath).length;
  const isTree = best.form === "drawing" || nameCount * 2 > best.tree.roots.length;
  return isTree ? { directory: best.root.directory, found: best.found.length } : undefined;
}

/** Runs the cheap stages first, so an up-to-date tree needs neither a search nor git. */
async function findBestRoot(
  files: ProjectIndex,
  candidate: TreeCandidate,
  usesHistory: boolean,
): Promise<RootMatch | undefined> {
  const results = new Map<string, RootMatch>();
  const addCandidates = async (roots: readonly RootCandidate[]): Promise<RootMatch | undefined> => {
    for (const rootCandidate of roots) {
      const { directory, rootRow } = rootCandidate.root;
      const key = `${rootRow !== undefined} ${directory}`;
      const [first] = results.values();
      if (results.has(key) || (await files.isIgnored(directory))) continue;
      if (first && (await isUnrelatedAncestor(files, rootCandidate, first))) continue;
      results.set(key, await matchRoot(files, candidate, rootCandidate));
    }
    return selectBestMatch([...results.values()]);
  };

  let best = await addCandidates(await listNearbyRoots(files, candidate));
  if (best && (isUpToDate(best) || (best.origin === "rootLine" && isGoodMatch(best)))) return best;
  // A tree that half matches a nearby directory is not stale if it fully matches a distant one.
  best = await addCandidates(await searchRoots(files, candidate));
  if (!usesHistory || best === undefined || isUpToDate(best)) return best;
  // A search finds the new parent of a moved directory, but history shows where the tree was true.
  const mayHaveMoved = best.origin === "search" && best.form === "drawing";
  if (!mayHaveMoved && isGoodMatch(best)) return best;
  for (const result of results.values())
    if (canMatchWithHistory(result)) result.removed = await findRemovedEntries(files, result);
  return selectBestMatch([...results.values()]);
}

/**
 * Whether a list can skip an ancestor between its document and the boundary, because that contains
 * the first segment of none of its names. Most lists are prose, and would be matched at each level.
 */
async function isUnrelatedAncestor(
  files: ProjectIndex,
  { origin, root: { directory } }: RootCandidate,
  { form, matches }: RootMatch,
): Promise<boolean> {
  const isBetween = directory !== files.scope.boundary && directory !== files.scope.directory;
  if (form === "drawing" || origin !== "document" || !isBetween) return false;
  for (const { name } of matches) {
    const [segment] = name.path.replace(LEADING_DOT_OR_SLASH, "").split("/");
    if (!name.isAddress && (await files.lookUp(directory, segment))?.entry) return false;
  }
  return true;
}

function isUpToDate({ missing, found }: RootMatch): boolean {
  return missing.length === 0 && found.some(({ isInexact }) => !isInexact);
}

/** Whether `result` would be a good match if all its missing paths had once existed. */
function canMatchWithHistory(result: RootMatch): boolean {
  const missing = result.matches.filter(
    (match) => match.state === "missing" && (result.form === "drawing" || isPath(match)),
  );
  return !isSearchOnly(result) && isGoodMatch({ ...result, removed: new Set(missing) });
}

async function findRemovedEntries(files: ProjectIndex, result: RootMatch): Promise<Set<NameMatch>> {
  const removed = new Set<NameMatch>();
  for (const match of result.matches) {
    const { state, parent, absolutePath } = match;
    if (state !== "missing" || (parent?.state === "missing" && !removed.has(parent))) continue;
    if (await files.history.wasRemoved(absolutePath)) removed.add(match);
  }
  return removed;
}

/** Returns the result with the highest score, or the first of equal ones. */
function selectBestMatch(results: readonly RootMatch[]): RootMatch | undefined {
  const scored = results.map((result) => {
    const { hits, misses } = computeMatchScore(result);
    return { result, score: hits - misses / 2 };
  });
  const [best, next] = scored.sort((a, b) => b.score - a.score);
  if (best?.result.origin !== "search" || next === undefined) return best?.result;
  return { ...best.result, isAmbiguous: next.score >= best.score * AMBIGUITY_RATIO };
}

function isPath({ name }: NameMatch): boolean {
  return !name.isAddress && (name.hasSlash || name.path.includes("/") || isDefiniteName(name.path));
}

/** Lists the directories that the root line or the prose names, then the document's ancestors. */
async function listNearbyRoots(
  files: ProjectIndex,
  candidate: TreeCandidate,
): Promise<RootCandidate[]> {
  const { rootPath } = parseRootLine(candidate);
  const ancestors = listAncestorDirectories(files.scope.boundary, files.scope.directory);
  const mentioned: string[] = [];
  const mentions = [...candidate.prose.matchAll(PATH_MENTION)].slice(-MAX_MENTION_COUNT);
  for (const [, code, word] of mentions) {
    const path = code ?? word.replace(/\.+$/, "");
    const directories = await findDirectories(files, ancestors, path);
    // Prose may omit the leading segments of a path, if the rest is unique.
    if (directories.length === 0 && /[^./]\/[^/]/.test(path)) {
      const [match, second] = await files.findByPathSuffix(path);
      if (match && !second && (await files.listDirectory(match))) directories.push(match);
    }
    mentioned.push(...directories);
  }
  const named = await findDirectories(files, [...mentioned, ...ancestors], rootPath);
  const roots = [
    ...createRootCandidates(candidate, named, "rootLine"),
    ...createRootCandidates(candidate, mentioned, "prose"),
    ...createRootCandidates(candidate, ancestors, "document"),
  ];
  // The first row may be no root line, but a deleted entry or a list's title.
  for (const directory of rootPath && named.length === 0 ? ancestors : []) {
    const root = { directory, rootRow: undefined, isList: candidate.form === "items" };
    roots.push({ root, origin: "document", rootName: "none" });
  }
  return roots;
}

/** Searches the project for the directories from which most of the tree's rarer paths exist. */
async function searchRoots(
  files: ProjectIndex,
  candidate: TreeCandidate,
): Promise<RootCandidate[]> {
  const { tree, form, candidateCache } = candidate;
  const { rootRow, rootPath } = parseRootLine(candidate);
  const named = rootPath ? await files.findByPathSuffix(rootPath) : [];
  const votes = new Map<string, number>();
  /** The directories that the root line names, or that got at least two votes. */
  const eligible = new Set(named);
  for (const directory of named) if (await files.listDirectory(directory)) votes.set(directory, 1);
  const pathByRow = new Map<SyntaxEntry | undefined, string>();
  const context = createNameContext(getBlockSyntax(tree), form === "items", "shortest");
  for (const row of tree.entries.slice(0, MAX_SEARCHED_ROW_COUNT)) {
    if (row === rootRow) continue;
    const name = (candidateCache.get(row) ?? getNameCandidates(row, context)).fallback;
    const ownPath = name?.path.replace(TRAILING_COMMENT, "");
    const path = [pathByRow.get(row.parent), ownPath].filter(Boolean).join("/");
    pathByRow.set(row, path);
    if (name === undefined || name.isAddress) continue;
    const segments = path.split("/").filter((segment) => segment !== "" && segment !== ".");
    const results = await files.findByPathSuffix(path);
    for (const result of results) {
      const directory = segments.reduce((current) => getDirname(current) ?? current, result);
      if (votes.has(directory)) eligible.add(directory);
      votes.set(directory, (votes.get(directory) ?? 0) + 1 / results.length);
    }
  }
  const directories = [...votes]
    .filter(([directory]) => eligible.has(directory) && isInScope(files.scope, directory))
    .filter(
      ([directory]) => !isTemplatePath(getRelativePath(files.scope.boundary, directory) ?? ""),
    )
    .sort(([, a], [, b]) => b - a)
    .map(([directory]) => directory);
  const roots = createRootCandidates(
    candidate,
    directories.slice(0, MAX_SEARCH_RESULT_COUNT),
    "search",
  );
  for (const rootCandidate of rootPath ? roots : [])
    if (await isBasePackage(files, rootCandidate.root.directory, rootPath))
      rootCandidate.rootName = "same";
  return roots;
}

/** Whether the root line `rootPath`, such as `src`, stands for `src/main/java/org/shop`. */
async function isBasePackage(
  files: ProjectIndex,
  directory: string,
  rootPath: string,
): Promise<boolean> {
  const skippedPath = getRelativePath(join(files.scope.directory, rootPath), directory);
  if (!skippedPath?.includes("/")) return false;
  return (await files.listDirectory(getDirname(directory) ?? ""))?.size === 1;
}

function createRootCandidates(
  candidate: TreeCandidate,
  directories: readonly string[],
  origin: RootCandidate["origin"],
): RootCandidate[] {
  const { rootRow, rootPath } = parseRootLine(candidate);
  const toKey = (path: string): string =>
    getBasename(path).toLowerCase().replace(WORD_SEPARATORS, "");
  return directories.map((directory) => {
    const isSameName = origin === "rootLine" || toKey(rootPath) === toKey(directory);
    const rootName = !rootPath ? "none" : isSameName ? "same" : "other";
    return { root: { directory, rootRow, isList: candidate.form === "items" }, origin, rootName };
  });
}

/** Returns the row that contains all others, if any, and its path, which is "" for `.` and `/`. */
function parseRootLine({ tree }: TreeCandidate): { rootRow?: SyntaxEntry; rootPath: string } {
  const [rootRow, second] = tree.roots;
  if (second || rootRow.children.length === 0) return { rootPath: "" };
  const path = unescapeRowName(rootRow, false).replaceAll("\\", "/");
  return { rootRow, rootPath: path.replace(LEADING_DOT_OR_SLASH, "").replace(/\/$/, "") };
}

/** Resolves `path` to a directory from each of `bases`. It may start with the name of that base. */
async function findDirectories(
  files: ProjectIndex,
  bases: readonly string[],
  path: string,
): Promise<string[]> {
  const directories = new Set<string>();
  for (const base of bases) {
    for (const relativePath of [path, getRelativePath(getBasename(base), path)]) {
      const result = relativePath ? await files.lookUp(base, relativePath) : undefined;
      if (result?.entry?.kind === "directory") directories.add(result.absolutePath);
    }
  }
  return [...directories];
}
