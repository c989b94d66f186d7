import { getVisibleChildren, type Counts, type Entry } from "../../base/entry";
import { formatCount } from "../../base/text";
import type { Scheduler } from "../../base/scheduler";
import type { Options } from "../../options/optionTable";
import { hasElidedContents } from "../../walk/elidedDirectories";
import { addCounts, createEmptyCounts, countEntry } from "../../walk/counts";
import { loadAllDirectories } from "../../walk/loadDirectories";

/** A count costs as many tokens as a name, so a map omits the counts. */
export function showsOmittedCounts({ fitTokens, style, noIndent }: Options): boolean {
  return fitTokens === 0 || style !== "indent" || noIndent;
}

/** Returns an elision row that counts `entries` and their visible descendants. */
export function elideEntries(entries: readonly Entry[], showsCounts = true): Entry {
  return createElision(countSubtrees(entries), showsCounts);
}

/** Counts `roots` and their visible descendants. */
export function countSubtrees(roots: readonly Entry[]): Counts {
  const counts = createEmptyCounts();
  const queue = [...roots];
  for (const entry of queue) {
    addCounts(counts, countEntry(entry), 1);
    for (const child of getVisibleChildren(entry)) queue.push(child);
  }
  return counts;
}

/** Returns a row such as "… 12 more files, 3 more folders". Documents store this text. */
function createElision(omittedCounts: Counts, showsCounts: boolean): Entry {
  if (!showsCounts) return { name: "…", kind: "elision", omittedCounts };
  const parts = Object.entries({ file: omittedCounts.files, folder: omittedCounts.directories })
    .filter(([, count]) => count !== 0)
    .map(([noun, count]) => formatCount(count, `more ${noun}`));
  return { name: `… ${parts.join(", ")}`, kind: "elision", omittedCounts };
}

/** Returns a collapsed copy of `directory` whose row shows the number of omitted entries. */
export function collapseWithCounts(
  directory: Entry,
  omittedCounts: Counts,
  showsCounts = true,
): Entry {
  const copy = { ...directory, isCollapsed: true };
  if (omittedCounts.files + omittedCounts.directories === 0) return copy;
  if (!showsCounts) return { ...copy, omittedCounts };
  return { ...copy, omittedCounts, descendantCounts: copy.descendantCounts ?? omittedCounts };
}

/** Copies the trees with `limit` entries per directory, favored ones first, and elides the rest. */
export async function limitEntriesPerDirectory(
  roots: readonly Entry[],
  limit: number,
  scheduler: Scheduler,
): Promise<Entry[]> {
  for (const root of roots) await loadAllDirectories(root, scheduler);
  const queue: Entry[] = [];
  const copyIfExpanded = (entry: Entry): Entry =>
    getVisibleChildren(entry).length === 0 ? entry : queue[queue.push({ ...entry }) - 1];
  const copies = roots.map(copyIfExpanded);
  for (const directory of queue) {
    directory.children = limitSiblings(getVisibleChildren(directory), limit).map(copyIfExpanded);
    if (scheduler.shouldYield()) await scheduler.yield();
  }
  return copies;
}

/** Existing elision rows are kept, and do not count towards `limit`. */
function limitSiblings(siblings: readonly Entry[], limit: number): readonly Entry[] {
  const favored = new Set(siblings.filter((entry) => entry.isFavored).slice(0, limit));
  let count = favored.size;
  const { kept = [], omitted = [] } = Object.groupBy(siblings, (entry) =>
    entry.kind === "elision" || favored.has(entry) || ++count <= limit ? "kept" : "omitted",
  );
  // Eliding a single entry would save no line.
  return omitted.length > 1 ? [...kept, elideEntries(omitted)] : siblings;
}

/** Creates truncated copies of fully loaded trees, with counts of the omitted entries. */
export class TreeTruncator {
  private readonly descendantCounts = new Map<Entry, Counts>();
  private readonly positions = new Map<Entry, { parent: Entry; index: number }>();

  /** `directories` must be in pre-order. Only `candidates` can be passed to `truncate`. */
  static async create(
    directories: readonly Entry[],
    candidates: ReadonlySet<Entry>,
    scheduler: Scheduler,
  ): Promise<TreeTruncator> {
    const truncator = new TreeTruncator();
    for (const parent of directories.toReversed()) {
      const counts = createEmptyCounts();
      getVisibleChildren(parent).forEach((child, index) => {
        addCounts(counts, countEntry(child), 1);
        addCounts(counts, truncator.descendantCounts.get(child), 1);
        if (candidates.has(child)) truncator.positions.set(child, { parent, index });
      });
      truncator.descendantCounts.set(parent, counts);
      if (scheduler.shouldYield()) await scheduler.yield();
    }
    return truncator;
  }

  getParent(candidate: Entry): Entry | undefined {
    return this.positions.get(candidate)?.parent;
  }

  /**
   * Copies `roots` with only the `kept` descendants. A directory with some kept children ends in an
   * elision row. One with none is collapsed, and its row shows a count.
   */
  truncate(roots: readonly Entry[], kept: readonly Entry[], showsCounts: boolean): Entry[] {
    const getIndex = (entry: Entry): number => this.positions.get(entry)?.index ?? 0;
    const sorted = kept.toSorted((a, b) => getIndex(a) - getIndex(b));
    const keptByParent = Map.groupBy(sorted, (entry) => this.getParent(entry));

    const queue = new Map<Entry, Entry>();
    const queueCopy = (directory: Entry): Entry => {
      const copy = { ...directory };
      queue.set(directory, copy);
      return copy;
    };
    const copies = roots.map((root) => (this.descendantCounts.has(root) ? queueCopy(root) : root));
    for (const [directory, copy] of queue) {
      const children = getVisibleChildren(directory);
      const keptChildren = keptByParent.get(directory) ?? [];
      // Eliding a single entry would save no line.
      const visible = keptChildren.length === children.length - 1 ? children : keptChildren;
      const omitted = { ...createEmptyCounts(), ...this.descendantCounts.get(directory) };
      copy.children = visible.map((child) => {
        const counts = this.descendantCounts.get(child);
        addCounts(omitted, countEntry(child), -1);
        addCounts(omitted, counts, -1);
        if (!counts || getVisibleChildren(child).length === 0 || hasElidedContents(child))
          return child;
        return keptByParent.has(child)
          ? queueCopy(child)
          : collapseWithCounts(child, counts, showsCounts);
      });
      if (omitted.files + omitted.directories > 0)
        copy.children.push(createElision(omitted, showsCounts));
    }
    return copies;
  }
}
