import {
  getEntrySize,
  isDirectory,
  isFailure,
  type Counts,
  type Entry,
  type LineCounts,
} from "../base/entry";
import type { Scheduler } from "../base/scheduler";
import type { Options } from "../options/optionTable";

/** Whether the directories that are collapsed must be read too, for sizes, counts or line counts. */
export function measuresDirectories({ folderSizes, counts, stat }: Options): boolean {
  return folderSizes || counts || stat;
}

export function createEmptyCounts(): Counts {
  return { files: 0, directories: 0, failures: 0, unlistedDirectories: 0 };
}

/** Returns the counts for the row of `entry` alone, without its descendants. */
export function countEntry(entry: Entry): Counts {
  if (entry.kind === "elision")
    return entry.omittedCounts ?? { ...createEmptyCounts(), unlistedDirectories: 1 };
  const directories = isDirectory(entry) ? 1 + (entry.condensedCount ?? 0) : 0;
  const failures = isFailure(entry) ? 1 : 0;
  const unlistedDirectories = directories > 0 && (entry.isCollapsed || failures > 0) ? 1 : 0;
  return { directories, files: directories === 0 ? 1 : 0, failures, unlistedDirectories };
}

export function addCounts(sum: Counts, counts: Counts | undefined, sign: 1 | -1): void {
  if (counts === undefined) return;
  sum.files += sign * counts.files;
  sum.directories += sign * counts.directories;
  sum.failures += sign * counts.failures;
  sum.unlistedDirectories =
    (sum.unlistedDirectories ?? 0) + sign * (counts.unlistedDirectories ?? 0);
}

/** Sets `descendantCounts` where it is missing. `directories` must be in pre-order. */
export async function computeDescendantCounts(
  directories: readonly Entry[],
  scheduler: Scheduler,
): Promise<void> {
  for (const directory of directories.toReversed()) {
    if (directory.descendantCounts || directory.error) continue;
    const sum = (directory.descendantCounts = createEmptyCounts());
    for (const child of directory.children ?? []) {
      const counts = countEntry(child);
      addCounts(sum, child.descendantCounts ? { ...counts, unlistedDirectories: 0 } : counts, 1);
      addCounts(sum, child.descendantCounts, 1);
    }
    if (scheduler.shouldYield()) await scheduler.yield();
  }
}

export function sumLineCounts(entries: readonly Entry[] = []): LineCounts {
  const sum = { added: 0, removed: 0 };
  for (const { lineCounts } of entries) {
    sum.added += lineCounts?.added ?? 0;
    sum.removed += lineCounts?.removed ?? 0;
  }
  return sum;
}

/** Sets `lineCounts` where it is missing. `directories` must be in pre-order. */
export function computeLineCounts(directories: readonly Entry[]): void {
  for (const directory of directories.toReversed())
    directory.lineCounts ??= sumLineCounts(directory.children);
}

/** Adds to `directory.totalSize`. If `children` are hidden, it also inherits their read errors. */
export function addChildSizes(directory: Entry, children: Entry[], areHidden?: boolean): void {
  let total = getEntrySize(directory);
  for (const child of children) {
    const size = getEntrySize(child);
    if (size !== undefined) total = (total ?? 0) + size;
    if (areHidden && child.error?.kind === "unreadable")
      directory.error = { ...child.error, text: "size is incomplete" };
  }
  directory.totalSize = total;
}
