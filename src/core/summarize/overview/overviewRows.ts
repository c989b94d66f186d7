// A budget selects single entries, but a README reads better with complete groups. Here the
// subdirectories of a directory are one group and its files another, weighted by `rankEntries`.

import { getVisibleChildren, type Entry } from "../../base/entry";
import type { Scheduler } from "../../base/scheduler";
import { loadAllDirectories } from "../../walk/loadDirectories";
import {
  classifyDirectory,
  classifyFile,
  countCodeFiles,
  findMainPackagePath,
  hasSingleChild,
  isCodeFile,
  isManifest,
  type CodeCounter,
} from "../budget/entryRoles";
import { rankEntries } from "../budget/ranking";
import { getSeriesKey } from "../budget/structuralRanking";

/** The row count up to which groups are added. `topLevel` leaves rows for the nested entries. */
const ROW_LIMIT = { major: 30, minor: 20, short: 12, topLevel: 22 };
/** A group may exceed the remaining rows by this many, if that makes it complete. */
const ROW_TOLERANCE = 3;
/** The number of rows of a partial group that is not filled up with described entries. */
const SAMPLE_SIZE = 5;
const MIN_SAMPLE_SIZE = 3;
const MAX_FILE_COUNT = 12;
const MAX_CANDIDATE_COUNT = 40;
/** A group with at most this share of the project's score is minor. */
const MINOR_SHARE = 0.04;
/** Directories with more than this share of the score are shown even without comments. */
const MAIN_SHARE = 0.15;
/** Files directly in the main sources are shown even without comments, above this share of its code. */
const MAIN_FILE_SHARE = 0.1;
/** If one directory has DOMINANT_SHARE of its parent's code, siblings below TINY_SHARE are omitted. */
const DOMINANT_SHARE = 0.8;
const TINY_SHARE = 0.04;
/** The entry with rank `n`, of the first `count`, adds `1 / (n + offset)` to its ancestors' scores. */
const RANK = { count: 600, offset: 50 };
/** Multiplied along a path, so that scores count less with depth, and far less in tests or examples. */
const ROLE_FACTOR = { sources: 1, ordinary: 0.6, support: 0.02, external: 0 };
const MAIN_SOURCE_FACTOR = 3;
/** Siblings are similar if this share of at least `minCount` has the same shape. */
const SIMILAR_SIBLINGS = { minCount: 8, share: 0.7 };
const LICENSE_FILE = /^(?:licen[cs]e|copying)\b/i;

interface Group {
  parent: Entry;
  /** Most important first. */
  entries: Entry[];
  weight: number;
  /** The product of the role factors down to `parent`. */
  factor: number;
}

/**
 * Returns a copy of `root` with the entries that best summarize the project. It has no counts, which
 * any new file would invalidate: a directory with omitted code ends in `…`. `findDescribed` returns
 * those of some siblings that have a comment.
 */
export async function selectOverviewRows(
  root: Entry,
  findDescribed: (siblings: Entry[]) => Promise<Entry[]>,
  scheduler: Scheduler,
): Promise<Entry> {
  const allDirectories = await loadAllDirectories(root, scheduler);
  const countCode = await countCodeFiles(allDirectories, scheduler);
  const getScore = await computeScores(root, allDirectories, scheduler);
  const mainPath = findMainSources(root, countCode);
  const selected = new Set(getVisibleChildren(root).filter(isManifestOrEntryPoint));
  const significant = new Set<Entry>();
  const queue: Group[] = [];
  let rowCount = selected.size;
  let undescribedCount = 0;

  const isDominant = (directory: Entry, parent: Entry): boolean =>
    countCode(directory) > countCode(parent) * DOMINANT_SHARE;
  const getFactor = (directory: Entry, { parent, factor }: Group): number => {
    if (mainPath.includes(directory)) return MAIN_SOURCE_FACTOR;
    if (hasSingleChild(parent) && parent !== root) return factor;
    if (isSeparateProject(directory, mainPath.length > 0)) return 0;
    const role = classifyDirectory(directory.name);
    return factor * (role === "ordinary" && isDominant(directory, parent) ? 1 : ROLE_FACTOR[role]);
  };
  const queueGroups = (parent: Entry, factor: number): void => {
    // In a project with code, a directory without any has data, not structure.
    const isData = parent !== root && countCode(parent) === 0 && countCode(root) > 0;
    const directories = isData ? [] : listOverviewDirectories(parent, parent === root, countCode);
    const files = listOverviewFiles(parent, countCode).filter((file) => !selected.has(file));
    const dominant = directories.find((directory) => isDominant(directory, parent));
    const major = directories.filter(
      (entry) =>
        parent === root ||
        !dominant ||
        hasManifest(entry) ||
        countCode(entry) > countCode(parent) * TINY_SHARE,
    );
    const codeFiles = files.filter(({ name }) => isCodeFile(name));
    for (const entry of [...(major.length > 1 ? directories : major), ...codeFiles])
      significant.add(entry);
    for (const entries of [major, files].filter(({ length }) => length > 0)) {
      entries.sort((a, b) => getScore(b) - getScore(a));
      const score = entries.reduce((sum, entry) => sum + getScore(entry), 0);
      const isTopLevel = parent === root && entries === major;
      queue.push({ parent, entries, factor, weight: isTopLevel ? Infinity : score * factor });
    }
  };
  queueGroups(root, 1);

  for (let group; (group = queue.sort((a, b) => b.weight - a.weight).shift());) {
    const { parent, entries, weight, factor } = group;
    const isDirectoryGroup = entries[0].kind === "directory";
    const isMainSource =
      mainPath.includes(parent) &&
      (isDirectoryGroup || entries.length > countCode(parent) * MAIN_FILE_SHARE);
    const isMinor = !isMainSource && weight <= getScore(root) * MINOR_SHARE;
    const isSupport = factor <= ROLE_FACTOR.support * MAIN_SOURCE_FACTOR;
    const rowLimit = ROW_LIMIT[isSupport ? "short" : isMinor ? "minor" : "major"];
    if (rowCount >= rowLimit && !isMainSource) continue;
    const described = await findDescribed(entries.slice(0, MAX_CANDIDATE_COUNT));
    // Bare file names add little to the comment of their directory.
    const isBare = !isDirectoryGroup && !isMainSource && described.length === 0;
    if (isBare && parent !== root && (await findDescribed([parent])).length > 0) continue;
    const isMainGroup =
      isMainSource ||
      (isDirectoryGroup &&
        weight > getScore(root) * MAIN_SHARE &&
        (entries.length === 1 || undescribedCount < SAMPLE_SIZE));
    const added =
      weight === Infinity
        ? entries.slice(0, entries.length > ROW_LIMIT.major ? ROW_LIMIT.topLevel : undefined)
        : sampleGroup(entries, described, rowCount, isMainGroup);
    for (const entry of added) {
      selected.add(entry);
      const entryFactor = isDirectoryGroup ? getFactor(entry, group) : 0;
      if (entryFactor > 0 && (added.length > 1 || entries.length === 1))
        queueGroups(entry, entryFactor);
    }
    // An only subdirectory is usually condensed into its parent's row.
    if (isDirectoryGroup && entries.length === 1) continue;
    rowCount += added.length;
    if (parent !== root) undescribedCount += new Set(added).difference(new Set(described)).size;
  }
  return copySelected(root, selected, significant.difference(selected));
}

/** Returns the directories with the project's own sources, and their ancestors below `root`. */
function findMainSources(root: Entry, countCode: CodeCounter): Entry[] {
  const packagePath = findMainPackagePath(root, countCode);
  const isSource = (entry: Entry): boolean =>
    entry.name === "src"
      ? countCode(entry) > 0
      : entry.name === "lib" && countCode(entry) * 2 > countCode(root);
  return [...packagePath, ...[root, ...packagePath].flatMap(getVisibleChildren).filter(isSource)];
}

/** Returns a function that gives the summed rank scores of an entry and its descendants. */
async function computeScores(
  root: Entry,
  directories: readonly Entry[],
  scheduler: Scheduler,
): Promise<(entry: Entry) => number> {
  const ranked = await rankEntries([root], directories, RANK.count, scheduler);
  const scores = new Map(ranked.map((entry, index) => [entry, 1 / (index + RANK.offset)]));
  const getScore = (entry: Entry): number => scores.get(entry) ?? 0;
  for (const directory of directories.toReversed())
    for (const child of getVisibleChildren(directory))
      scores.set(directory, getScore(directory) + getScore(child));
  return getScore;
}

/**
 * Returns the `entries` that get a row in an overview of `rowCount` rows. A name without a comment
 * says little, so a mostly undescribed group needs a short overview, or `isMainGroup`.
 */
function sampleGroup(
  entries: Entry[],
  described: Entry[],
  rowCount: number,
  isMainGroup: boolean,
): Entry[] {
  const isDescribed = described.length * 2 >= Math.min(entries.length, MAX_CANDIDATE_COUNT);
  const freeRows = Math.min(
    (isDescribed ? ROW_LIMIT.major : ROW_LIMIT.short) - rowCount,
    entries[0].kind === "file" ? MAX_FILE_COUNT : Infinity,
  );
  if (entries.length <= freeRows + ROW_TOLERANCE && (isDescribed || !areSimilar(entries)))
    return entries;
  if (areSimilar(entries)) return isMainGroup || isDescribed ? [described[0] ?? entries[0]] : [];
  const limit = Math.min(ROW_LIMIT.major - rowCount, isDescribed ? freeRows : MAX_FILE_COUNT);
  // A workspace is listed completely, whether or not its packages have descriptions.
  const maxCompleteCount = entries.every(hasManifest) ? ROW_LIMIT.major - rowCount : 0;
  if (isMainGroup && entries.length <= Math.max(maxCompleteCount, SAMPLE_SIZE + 1)) return entries;
  const leading =
    isMainGroup || freeRows >= SAMPLE_SIZE
      ? entries.slice(0, entries[0].kind === "file" ? MIN_SAMPLE_SIZE : SAMPLE_SIZE)
      : [];
  // A few described entries of many would be an arbitrary sample.
  if (!isDescribed && leading.length === 0) return [];
  const sample = [...new Set([...leading, ...described])].slice(0, Math.max(limit, leading.length));
  return sample.length >= MIN_SAMPLE_SIZE ? sample : [];
}

/** Whether `siblings` are instances of one pattern, such as migrations, locales or plugins. */
function areSimilar(siblings: Entry[]): boolean {
  // Numbered siblings are migrations, versions, lessons or models of hardware.
  const getShape = (entry: Entry): string => (/\d/.test(entry.name) ? "#" : getSeriesKey(entry));
  // The packages of a workspace share a layout, but each has its own purpose.
  const arePackages = siblings.length <= ROW_LIMIT.major && siblings.every(hasManifest);
  const { minCount, share } = SIMILAR_SIBLINGS;
  if (siblings.length < minCount || arePackages) return false;
  const groups = Map.groupBy(siblings, getShape).values();
  return groups.some(({ length }) => length >= siblings.length * share);
}

function hasManifest(directory: Entry): boolean {
  return getVisibleChildren(directory).some(({ name }) => isManifest(name));
}

/**
 * Whether `directory` is vendored or a subproject: it has a license but is no package, or it is a
 * package with sources beside the project's own.
 */
function isSeparateProject(directory: Entry, hasMainSource: boolean): boolean {
  const names = getVisibleChildren(directory).map(({ name }) => name);
  return hasManifest(directory)
    ? hasMainSource && names.includes("src")
    : names.some((name) => LICENSE_FILE.test(name));
}

function isManifestOrEntryPoint({ name, kind }: Entry): boolean {
  return kind === "file" && (isManifest(name) || classifyFile(name) === "entryPoint");
}

/** Returns subdirectories, largest first. Below the root, omits tests and assets next to code. */
function listOverviewDirectories(parent: Entry, isRoot: boolean, countCode: CodeCounter): Entry[] {
  const isIncluded = (entry: Entry): boolean => {
    const role = classifyDirectory(entry.name);
    if (hasSingleChild(parent) && !isRoot) return true;
    if (role === "external") return isRoot && !entry.name.startsWith(".");
    return (
      isRoot ||
      countCode(parent) === 0 ||
      (role !== "support" && !/^test[A-Z]/.test(entry.name) && countCode(entry) > 0)
    );
  };
  return getVisibleChildren(parent)
    .filter((entry) => entry.kind === "directory" && isIncluded(entry))
    .sort((a, b) => countCode(b) - countCode(a));
}

/** Returns the code files, entry points first, or the text files if `parent` contains no code. */
function listOverviewFiles(parent: Entry, countCode: CodeCounter): Entry[] {
  const files = getVisibleChildren(parent).filter(({ kind }) => kind === "file");
  const roles = countCode(parent) === 0 ? ["text"] : ["entryPoint", "code"];
  // A module root is described on its directory's row, and a header stands for its implementation.
  const names = new Set(files.map(({ name }) => name));
  const isRedundant = (name: string): boolean =>
    /^mod\.rs$|\.(?:iml|s?css)$/.test(name) ||
    (/\.(?:cc?|cpp)$/.test(name) && names.has(name.replace(/\w+$/, "h")));
  return roles.flatMap((role) =>
    files.filter(({ name }) => classifyFile(name) === role && !isRedundant(name)),
  );
}

/** Copies `root` with only the `selected` entries, and a `…` row in place of the `elided` ones. */
function copySelected(root: Entry, selected: Set<Entry>, elided: Set<Entry>): Entry {
  const isSelected = (entry: Entry): boolean => selected.has(entry);
  // A chain such as `src/main/java` is expanded only if it leads to several rows, or to a file.
  const isExpanded = (directory: Entry): boolean => {
    const children = getVisibleChildren(directory);
    const [first, second] = children.filter(isSelected);
    if (first === undefined) return false;
    const isSample = children.some((child) => child.kind === "directory" && elided.has(child));
    return second !== undefined || first.kind === "file" || isSample || isExpanded(first);
  };
  const copies = [{ ...root }];
  for (const copy of copies) {
    const children = getVisibleChildren(copy);
    copy.isCollapsed = copy === copies[0] ? !children.some(isSelected) : !isExpanded(copy);
    if (copy.isCollapsed) continue;
    const omitted = children.filter((child) => elided.has(child));
    // Eliding a single directory would save no line. A single file is usually a build script.
    const needsElision = omitted.length > 1 || omitted[0]?.kind === "file";
    copy.children = children
      .filter((child) => isSelected(child) || (!needsElision && elided.has(child)))
      .map((child) => ({ ...child }));
    copies.push(...copy.children);
    if (needsElision) copy.children.push({ name: "…", kind: "elision" });
  }
  return copies[0];
}
