import { isFailure, isDirectory, getEntrySize, type Counts, type LineCounts } from "../base/entry";
import type { Options } from "../options/optionTable";
import { formatSize } from "./formatSize";
import type { Row } from "./rows";

/** The counts of a rendered tree, including the entries that its elision rows represent. */
export class Totals implements Counts {
  directories = 0;
  files = 0;
  failures = 0;
  /** The message for the first entry that is missing or unreadable. */
  firstError?: string;
  size = 0;
  /** The changed lines, with the `stat` option. */
  lineCounts?: LineCounts;
  /** Rendered rows, excluding the roots. */
  rowCount = 0;
  /** Rendered rows at depth 1. */
  topLevelRowCount = 0;
  /** Files and directories whose names appear in those rows. */
  visibleEntryCount = 0;
  collapsedCount = 0;

  add({ entry, depth }: Row): void {
    const { error, omittedCounts } = entry;
    if (depth === 0) this.size += getEntrySize(entry) ?? 0;
    else this.rowCount++;
    if (depth === 1) this.topLevelRowCount++;
    if (depth > 0 && entry.kind !== "elision")
      this.visibleEntryCount += 1 + (entry.condensedCount ?? 0);
    if (entry.isCollapsed) this.collapsedCount++;
    if (omittedCounts !== undefined) {
      this.directories += omittedCounts.directories;
      this.files += omittedCounts.files;
      this.failures += omittedCounts.failures;
    }
    if (error?.cause) this.firstError ??= `Cannot list ${entry.name}: ${error.cause}.`;
    if (error?.kind === "missing") this.failures++;
    else if (entry.kind !== "elision") {
      if (isDirectory(entry)) this.directories += 1 + (entry.condensedCount ?? 0);
      else this.files++;
      // As in `tree`, a file as the root and a root over the file limit are not failures.
      const isExempt = depth === 0 && (error?.kind === "limit" || !isDirectory(entry));
      if (isFailure(entry) && !isExempt) this.failures++;
    }
  }
}

/** Returns the report line of `tree`, such as "3 directories, 2 files". */
export function formatReport(totals: Totals, options: Options): string {
  const { directories, files, size, lineCounts } = totals;
  const unit = options.sizeUnits === "bytes" ? " bytes" : "";
  const used = options.folderSizes ? ` ${formatSize(size, options.sizeUnits)}${unit} used in ` : "";
  const fileCount = options.foldersOnly ? "" : `, ${files} file${files === 1 ? "" : "s"}`;
  const lines = lineCounts ? `, +${lineCounts.added} -${lineCounts.removed}` : "";
  return `${used}${directories} director${directories === 1 ? "y" : "ies"}${fileCount}${lines}`;
}
