// Ranks entries by names and sizes alone.
// The cost of an entry is its own cost plus the cost of expanding each ancestor. Lowest ranks first.

import { getVisibleChildren, isDirectory, type Entry } from "../../base/entry";
import type { Scheduler } from "../../base/scheduler";
import { hasElidedContents } from "../../walk/elidedDirectories";
import {
  classifyDirectory,
  classifyFile,
  countCodeFiles,
  findMainPackagePath,
  hasSingleChild,
  isReadmeOrManifest,
} from "./entryRoles";
import type { CodeCounter, DirectoryRole, FileRole } from "./entryRoles";

const ROLE_COST: Record<FileRole | DirectoryRole, number> = {
  sources: 1,
  ordinary: 2,
  support: 4,
  external: 25,
  projectFile: 10,
  entryPoint: 10,
  code: 16,
  text: 32,
  test: 50,
  minor: 50,
  noise: 60,
};
/** With at least `minRows` rows, the root's README and manifest rank before the second level. */
const ROOT_PROJECT_FILE = { minRows: 20, cost: 5 };
/** Added for a file or an external directory, per doubling of the siblings with its role. */
const SIBLING_COST = 4;
/** Added for the subdirectories that exceed this share of the rows, or `minCount` if greater. */
const OVERFLOW = { rowShare: 0.4, minCount: 8, cost: 12 };
/** Added for a nested directory with less than this share of its parent's code. */
const TINY_DIRECTORY = { codeShare: 0.01, cost: 8 };
/** Added after the first `sampleCount` siblings with the same similarity key. */
const SIMILAR = { sampleCount: 2, cost: 50 };
/** A sequence number or timestamp with the title that follows it, as in a migration, or a number or hash. */
const NUMBER_OR_HASH = /^v?\d{3,}[-_][^.]*|(?=[a-f]*\d)[\da-f]{6,}|\d+/gi;
const LOCALE = /(?:^|\.(?=.*\.))[a-z]{2}(?:[-_][A-Za-z]{2,4})?(?=\.\w+$|$)/;
/** Fewer siblings match by coincidence: the modules of a build tool all have one layout. */
const MIN_SERIES_LENGTH = { locales: 20, layouts: 60 };

const EXPAND_COST = { sources: 2, ordinary: 8, support: 24, external: 50 };
/** Added to the expand cost per level of depth, up to `maxDepth`. */
const LEVEL = { maxDepth: 8, cost: 3 };
/** Added to the expand cost per halving of the directory's share of its parent's code. */
const HALVING_COST = 2;
const NO_CODE_COST = 10;
/** Added to the expand cost of other top-level directories if the project has a main package. */
const OUTSIDE_MAIN_PACKAGE_COST = 8;
/** At equal cost, directories alternate in batches of this size, so a small one is complete. */
const BATCH_SIZE = 8;

interface Candidate {
  entry: Entry;
  parent: Entry;
  depth: number;
  batch: number;
}

interface RankingContext {
  countCode: CodeCounter;
  mainPackagePath: ReadonlySet<Entry>;
  rowCount: number;
  scheduler: Scheduler;
}

/**
 * Returns up to `maxCount` descendants of `roots`, most important first and each after its parent.
 * `directories` must be in pre-order. `rowCount` is the estimated number of rows in the output.
 */
export async function rankByStructure(
  roots: readonly Entry[],
  directories: readonly Entry[],
  maxCount: number,
  scheduler: Scheduler,
  rowCount: number,
): Promise<Entry[]> {
  const countCode = await countCodeFiles(directories, scheduler);
  const mainPackagePath = new Set(roots.flatMap((root) => findMainPackagePath(root, countCode)));
  const context = { countCode, mainPackagePath, rowCount, scheduler };
  const bucketsByCost: (Candidate[] | undefined)[] = [];
  const expand = async (parent: Entry, depth: number, baseCost: number): Promise<void> => {
    const countsByCost = new Map<number, number>();
    for (const { entry, cost } of await computeChildCosts(parent, depth, context)) {
      const batch = Math.floor(addOccurrence(countsByCost, cost) / BATCH_SIZE);
      (bucketsByCost[baseCost + cost] ??= []).push({ entry, parent, depth, batch });
    }
  };
  for (const root of roots) await expand(root, 0, 0);

  const ranked: Entry[] = [];
  for (const [cost, bucket = []] of bucketsByCost.entries()) {
    for (const candidate of bucket.sort((a, b) => a.batch - b.batch)) {
      const { entry, depth } = candidate;
      if (ranked.push(entry) >= maxCount) return ranked;
      // The `…` row of a collapsed directory is rendered with the directory, and needs no rank.
      if (getVisibleChildren(entry).length > 0 && !hasElidedContents(entry))
        await expand(entry, depth + 1, cost + computeExpandCost(candidate, context));
    }
  }
  return ranked;
}

/** Increments the count of `key`, and returns its previous count. */
function addOccurrence<Key>(counts: Map<Key, number>, key: Key): number {
  const count = counts.get(key) ?? 0;
  counts.set(key, count + 1);
  return count;
}

/** Returns a key that is equal for the translations of a file, and for directories of one layout. */
export function getSeriesKey(entry: Entry): string {
  const name = entry.name.replace(LOCALE, "*");
  const children = getVisibleChildren(entry);
  if (name === "*" || children.length === 0) return name;
  return children.map((child) => `/${child.name.replace(entry.name, "*")}`).join("");
}

function computeExpandCost({ entry, parent, depth }: Candidate, context: RankingContext): number {
  const { countCode, mainPackagePath } = context;
  if (hasSingleChild(parent) || mainPackagePath.has(entry)) return 0;
  const halvings = Math.max(0, Math.log2((countCode(parent) + 1) / (countCode(entry) + 1)));
  return (
    EXPAND_COST[classifyDirectory(entry.name)] +
    Math.min(depth, LEVEL.maxDepth) * LEVEL.cost +
    Math.round(halvings * HALVING_COST) +
    (countCode(entry) === 0 ? NO_CODE_COST : 0) +
    (mainPackagePath.size > 0 && depth === 0 ? OUTSIDE_MAIN_PACKAGE_COST : 0)
  );
}

/** Returns the children of `parent`, largest directory first, with their positive integer costs. */
async function computeChildCosts(
  parent: Entry,
  depth: number,
  { countCode, rowCount, scheduler }: RankingContext,
): Promise<{ entry: Entry; cost: number }[]> {
  // An elision with counts needs no rank: it is merged into the one that truncation creates.
  const entries = getVisibleChildren(parent).filter(({ omittedCounts }) => !omittedCounts);
  const directories = entries.filter(isDirectory).sort((a, b) => countCode(b) - countCode(a));

  const seriesLengths = new Map<string, number>();
  for (const entry of entries) {
    addOccurrence(seriesLengths, getSeriesKey(entry));
    if (scheduler.shouldYield()) await scheduler.yield();
  }
  const countsByPattern = new Map<string, number>();
  const countsByRole = new Map<string, number>();
  const children = [];
  for (const entry of directories.concat(entries.filter((entry) => !isDirectory(entry)))) {
    const role = isDirectory(entry) ? classifyDirectory(entry.name) : classifyFile(entry.name);
    const seriesKey = getSeriesKey(entry);
    const minLength = MIN_SERIES_LENGTH[seriesKey.startsWith("/") ? "layouts" : "locales"];
    const isInSeries = (seriesLengths.get(seriesKey) ?? 0) >= minLength;
    const pattern = `${role}/${isInSeries ? seriesKey : entry.name.replace(NUMBER_OR_HASH, "#")}`;
    const isSample = addOccurrence(countsByPattern, pattern) < SIMILAR.sampleCount;
    if (isSample) addOccurrence(countsByRole, role);
    children.push({ entry, role, cost: isSample ? 0 : SIMILAR.cost });
    if (scheduler.shouldYield()) await scheduler.yield();
  }

  const prefersProjectFiles = depth === 0 && rowCount >= ROOT_PROJECT_FILE.minRows;
  for (const child of children) {
    const { entry, role } = child;
    const siblingCost = Math.round(Math.log2(countsByRole.get(role) ?? 1) * SIBLING_COST);
    if (isDirectory(entry)) {
      child.cost += ROLE_COST[role] + (role === "external" ? siblingCost : 0);
      if (depth > 0 && countCode(entry) + 1 < countCode(parent) * TINY_DIRECTORY.codeShare)
        child.cost += TINY_DIRECTORY.cost;
    } else if (prefersProjectFiles && isReadmeOrManifest(entry.name))
      child.cost += ROOT_PROJECT_FILE.cost;
    else child.cost += ROLE_COST[role] + siblingCost;
  }
  const directoriesByCost = children.slice(0, directories.length).sort((a, b) => a.cost - b.cost);
  const quota = Math.max(OVERFLOW.minCount, rowCount * OVERFLOW.rowShare);
  for (const child of directoriesByCost.slice(quota)) child.cost += OVERFLOW.cost;
  return children;
}
