import { getVisibleChildren, type Entry, type LineCounts } from "../base/entry";
import { sumLineCounts } from "../walk/counts";

/** Returns a text such as "+12 -3", or undefined if no line changed. */
export function formatLineCounts(counts: LineCounts | undefined): string | undefined {
  return counts?.added || counts?.removed ? `+${counts.added} -${counts.removed}` : undefined;
}

/** Copies the trees, and comments each row that hides changed files with the sum of their lines. */
export function addLineCountComments(roots: readonly Entry[]): Entry[] {
  const copies = roots.map((root) => ({ ...root }));
  const queue = [...copies];
  for (const entry of queue) {
    const children = getVisibleChildren(entry).map((child) => ({ ...child }));
    if (children.length === 0) {
      entry.comment ??= formatLineCounts(entry.lineCounts);
      continue;
    }
    const elision = children.findLast(({ kind }) => kind === "elision");
    if (elision && entry.lineCounts) {
      const [total, visible] = [entry.lineCounts, sumLineCounts(children)];
      elision.lineCounts = {
        added: total.added - visible.added,
        removed: total.removed - visible.removed,
      };
    }
    entry.children = children;
    for (const child of children) queue.push(child);
  }
  return copies;
}
