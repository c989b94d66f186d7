import { getBasename } from "../../base/paths";
import { formatCount } from "../../base/text";
import { hasBudget, type Options } from "../../options/optionTable";
import type { FilterRule } from "../../options/walkOptions";

/** The number of omitted entries per reason. A reason is a phrase that follows its count. */
export type OmissionCounts = ReadonlyMap<string, number>;

const REASONS: Record<string, string | undefined> = {
  defaultExclude: "hidden by default",
  gitignore: "ignored by git",
  hidden: "hidden as dotfiles",
  foldersOnly: "hidden to show only directories",
  filter: "not matched by the filter",
  maxDepth: "past the depth limit",
  collapse: "in a collapsed directory",
  prune: "pruned as empty",
  dropPatterns: "hidden by -I",
  keepPatterns: "not matched by -P",
  include: "not matched by treescribe.include",
  tracked: "not tracked by git",
};

export function getOmissionReason({ origin, line }: FilterRule): string {
  if (line !== undefined)
    return getBasename(origin) === ".treeignore" ? "hidden by .treeignore" : "ignored by git";
  return REASONS[origin] ?? `hidden by ${origin.includes(".") ? "" : "treescribe."}${origin}`;
}

export function addOmissionCount(counts: Map<string, number>, reason: string, count = 1): void {
  if (count > 0) counts.set(reason, (counts.get(reason) ?? 0) + count);
}

export function countOmissionReasons(reasons: Iterable<string>): OmissionCounts {
  const counts = new Map<string, number>();
  for (const reason of reasons) addOmissionCount(counts, reason);
  return counts;
}

/** Counts what the budget, the per-directory limit and the depth limit omitted from a rendering. */
export function countLimitOmissions(
  totals: Record<"directories" | "files" | "visibleEntryCount" | "collapsedCount", number>,
  options: Options,
): OmissionCounts {
  const counts = new Map<string, number>();
  const { perFolder, maxDepth } = options;
  const limits = [perFolder > 0 && "the limit per directory", hasBudget(options) && "the budget"];
  const elided = Math.max(0, totals.directories - 1) + totals.files - totals.visibleEntryCount;
  addOmissionCount(counts, `over ${limits.filter(Boolean).join(" or ")}`, elided);
  // A budget collapses directories too, and their entries are then included in `elided`.
  if (maxDepth > 0 && (elided === 0 || !hasBudget(options))) {
    const { collapsedCount } = totals;
    const noun = collapsedCount === 1 ? "directory" : "directories";
    addOmissionCount(counts, `${noun} not expanded (depth limit ${maxDepth})`, collapsedCount);
  }
  return counts;
}

/** Such as "2 ignored by git, 1 past the depth limit". */
export function formatOmissionCounts(counts: OmissionCounts): string {
  return [...counts].map(([reason, count]) => formatCount(count, reason, reason)).join(", ");
}
