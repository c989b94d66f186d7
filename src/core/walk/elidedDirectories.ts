/** A directory that matches `collapse` has one `…` row instead of children, so it does not look empty. */
import { getEntrySize, type Entry } from "../base/entry";
import type { WalkOptions } from "../options/walkOptions";
import { addChildSizes, computeDescendantCounts, computeLineCounts } from "./counts";
import { loadAllDirectories } from "./loadDirectories";

const ELLIPSIS = "…";

export function elideContents(directory: Entry): void {
  directory.children = [{ name: ELLIPSIS, kind: "elision", isPinned: true }];
  directory.loadChildren = undefined;
}

export function hasElidedContents({ children }: Entry): boolean {
  return children?.length === 1 && children[0].kind === "elision" && children[0].name === ELLIPSIS;
}

/** Computes the size and counts of `directory` by loading `copy`, then elides its contents. */
export async function elideAfterMeasuring(
  directory: Entry,
  copy: Entry,
  { options, scheduler }: WalkOptions,
): Promise<void> {
  const descendants = await loadAllDirectories(copy, scheduler, true);
  if (options.folderSizes) {
    directory.totalSize = getEntrySize(copy);
    for (const { children = [] } of descendants) addChildSizes(directory, children, true);
  }
  if (options.counts) await computeDescendantCounts(descendants, scheduler);
  if (options.stat) computeLineCounts(descendants);
  directory.lineCounts = copy.lineCounts;
  directory.descendantCounts = copy.descendantCounts;
  directory.error ??= copy.error;
  elideContents(directory);
}
