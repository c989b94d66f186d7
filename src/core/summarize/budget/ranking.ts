// Ranks entries by value per unit of output. The value of an entry is its share of the recent edits
// plus a prior from the structural ranking, which decides the first rows and any tree without history.

import { getVisibleChildren, isDirectory, type Entry, type RecentCommits } from "../../base/entry";
import { join } from "../../base/paths";
import type { Scheduler } from "../../base/scheduler";
import { classifyFile, type FileRole } from "./entryRoles";
import { rankByStructure } from "./structuralRanking";

/** A commit has half of its weight at this age, in commits, and a third at twice this age. */
const HALF_WEIGHT_AGE = 150;
/** The weight of a commit is divided by its file count to this power. */
const COMMIT_SIZE_EXPONENT = 0.25;
/** A commit of more files is a bulk change, such as reformatting, and is ignored. */
const MAX_FILES_PER_COMMIT = 100;
/** Added to the total weight, so that a short history counts for less. */
const SMOOTHING_WEIGHT = 20;
/** Changelogs, manifests and lockfiles change often, but are not where the work is done. */
const ROLE_WEIGHT: Record<FileRole, number> = {
  entryPoint: 1,
  code: 1,
  test: 1,
  projectFile: 0.03,
  text: 0.03,
  minor: 0.03,
  noise: 0,
};
/** The part of a file's value that is gained by naming its directory. */
const DIRECTORY_SHARE = 0.5;
/** The prior of the entry with structural rank `n` is `STRUCTURAL_VALUE / n ** 2`. */
const STRUCTURAL_VALUE = 3;
/** Divided among the top-level directories. */
const TOP_LEVEL_VALUE = 0.3;
/** The length of a row without its name, in characters of the same token cost. */
const ROW_OVERHEAD = 20;

/** Entries that are ranked together, parents first, because the later ones justify the earlier. */
interface Group {
  entries: Entry[];
  value: number;
  cost: number;
}

const getDensity = ({ value, cost }: Group): number => value / cost;

/**
 * Returns up to `maxCount` descendants of `roots`, most important first and each after its parent.
 * `directories` must be in pre-order. `rowCount` is the estimated number of rows in the output.
 */
export async function rankEntries(
  roots: readonly Entry[],
  directories: readonly Entry[],
  maxCount: number,
  scheduler: Scheduler,
  rowCount = maxCount,
): Promise<Entry[]> {
  const structural = await rankByStructure(roots, directories, maxCount, scheduler, rowCount);
  const values = await computeEditValues(directories, scheduler);
  if (values.size === 0) return structural;
  for (const [index, entry] of structural.entries())
    addValue(values, entry, STRUCTURAL_VALUE / (index + 1) ** 2);
  const topLevel = roots
    .flatMap(getVisibleChildren)
    .filter((entry) => isDirectory(entry) && !entry.name.startsWith("."));
  for (const entry of topLevel) addValue(values, entry, TOP_LEVEL_VALUE / topLevel.length);

  const groupsByParent = new Map<Entry, Group[]>();
  for (const directory of directories.toReversed()) {
    const groups = getVisibleChildren(directory).flatMap((child) =>
      prependEntry(child, values.get(child) ?? 0, groupsByParent.get(child)),
    );
    groupsByParent.set(directory, sortByDensity(groups));
    if (scheduler.shouldYield()) await scheduler.yield();
  }
  const groups = sortByDensity(roots.flatMap((root) => groupsByParent.get(root) ?? []));
  return groups.flatMap(({ entries }) => entries).slice(0, maxCount);
}

function sortByDensity(groups: Group[]): Group[] {
  return groups.sort((a, b) => getDensity(b) - getDensity(a));
}

/** Returns a group for `entry`, merged with the denser of its sorted `descendants`, and the rest. */
function prependEntry(entry: Entry, value: number, descendants: readonly Group[] = []): Group[] {
  if (value === 0 && descendants.length === 0) return [];
  const head = { entries: [entry], value, cost: ROW_OVERHEAD + entry.name.length };
  let mergedCount = 0;
  for (const group of descendants) {
    if (getDensity(group) < getDensity(head)) break;
    head.entries = head.entries.concat(group.entries);
    head.value += group.value;
    head.cost += group.cost;
    mergedCount++;
  }
  return [head, ...descendants.slice(mergedCount)];
}

function addValue<Key>(values: Map<Key, number>, key: Key, value: number): void {
  if (value > 0) values.set(key, (values.get(key) ?? 0) + value);
}

/** Returns the share of the recent edits for each edited file, and a part of it for its directory. */
async function computeEditValues(
  directories: readonly Entry[],
  scheduler: Scheduler,
): Promise<Map<Entry, number>> {
  const values = new Map<Entry, number>();
  let totalWeight = SMOOTHING_WEIGHT;
  const locations = new Map<Entry, { path: string; weights: ReadonlyMap<string, number> }>();
  for (const directory of directories) {
    const commits = await directory.loadRecentCommits?.();
    const { path = "", weights } = commits
      ? { weights: computeEditWeights(commits) }
      : (locations.get(directory) ?? {});
    if (!weights?.size) continue;
    for (const child of getVisibleChildren(directory)) {
      const childPath = join(path, child.name);
      if (child.children) locations.set(child, { path: childPath, weights });
      const editWeight = weights.get(childPath);
      if (editWeight === undefined) continue;
      const weight = editWeight * ROLE_WEIGHT[classifyFile(child.name)];
      addValue(values, child, weight);
      addValue(values, directory, weight * DIRECTORY_SHARE);
      totalWeight += weight;
    }
    if (scheduler.shouldYield()) await scheduler.yield();
  }
  for (const [entry, weight] of values) values.set(entry, weight / totalWeight);
  return values;
}

/** Sums the weights of the commits that changed each path. `commits` is newest first. */
function computeEditWeights(commits: RecentCommits): Map<string, number> {
  const weights = new Map<string, number>();
  for (const [age, paths] of commits.entries()) {
    if (paths.length > MAX_FILES_PER_COMMIT) continue;
    const weight = 1 / (1 + age / HALF_WEIGHT_AGE) / paths.length ** COMMIT_SIZE_EXPONENT;
    for (const path of paths) addValue(weights, path, weight);
  }
  return weights;
}
