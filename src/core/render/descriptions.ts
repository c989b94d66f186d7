import { getVisibleChildren, type DescribeRows, type Entry, type EntryKind } from "../base/entry";
import { join } from "../base/paths";
import type { Scheduler } from "../base/scheduler";
import { loadAllDirectories } from "../walk/loadDirectories";

type Batch = { copy: Entry; path: string; kind: EntryKind }[];

/** Returns copies of the trees in which visible rows without a comment have their descriptions. */
export async function addDescriptions(
  roots: readonly Entry[],
  scheduler: Scheduler,
): Promise<Entry[]> {
  for (const root of roots) await loadAllDirectories(root, scheduler);
  const copies = roots.map((root) => ({ ...root }));
  // Each entry with `describeRows`, such as a workspace folder, starts a batch for its subtree.
  const batches: [DescribeRows, Batch][] = [];
  const stack = copies.map((copy): [Entry, string, Batch] => [copy, "", []]);
  for (let next; (next = stack.pop());) {
    const [copy, path, batch] = next[0].describeRows ? [next[0], "", []] : next;
    if (copy.describeRows) batches.push([copy.describeRows, batch]);
    if (copy.comment === undefined && !copy.error) batch.push({ copy, path, kind: copy.kind });
    if (getVisibleChildren(copy).length === 0) continue;
    copy.children = getVisibleChildren(copy).map((child) => ({ ...child }));
    for (const child of copy.children) stack.push([child, join(path, child.name), batch]);
    if (scheduler.shouldYield()) await scheduler.yield();
  }
  for (const [describeRows, batch] of batches)
    (await describeRows(batch)).forEach((text, index) => (batch[index].copy.comment = text));
  return copies;
}
