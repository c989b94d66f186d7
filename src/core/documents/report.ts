import { getDirname } from "../base/paths";
import type { CheckedBlock, RowChange } from "./block";
import type { CheckedDocument } from "./checkTrees";
import { isUserText, formatRemovalReport, type RemovedText } from "./edit/removedText";
import { hasBranches } from "./formats/prefilter";

/** A message about one effect of an update. */
export interface Report {
  /** The row's line before the update. For a new row, the marker's line. */
  line: number;
  text: string;
  /** The update removed text that a user wrote, so the report must be shown. */
  isWarning: boolean;
}

/** Returns a report for each row that an update changes, or none if it fills an empty block. */
export function createBlockReports({ marker, removedTexts, changes }: CheckedBlock): Report[] {
  if (marker.documentBlock?.lines.every((line) => line.trim() === "")) return [];
  const removalReports = removedTexts.map(createRemovalReport);
  const replacedLines = new Set<number | undefined>(
    removedTexts.flatMap(({ line, replacement }) => (replacement ? line : [])),
  );
  const changeReports = changes.flatMap((change) => {
    const text = describeRowChange(change, replacedLines.has(change.line));
    return text ? { line: change.line ?? marker.line, text, isWarning: false } : [];
  });
  return [...removalReports, ...changeReports].sort((a, b) => a.line - b.line);
}

export function createRemovalReport(removed: RemovedText): Report {
  return { line: removed.line, text: formatRemovalReport(removed), isWarning: isUserText(removed) };
}

/** Returns undefined for a deleted row, which its removal report covers. */
function describeRowChange(
  { kind, path, newPath }: RowChange,
  isReported: boolean,
): string | undefined {
  if (kind === "added") return `Added a row for ${path}.`;
  if (kind === "sorted") return `Moved the row of ${path} to its sorted position.`;
  if (newPath === undefined) return undefined;
  if (getDirname(path) !== getDirname(newPath))
    return `${path} is now ${newPath}, and its row was moved.`;
  return isReported ? undefined : `${path} is now ${newPath}.`;
}

/** The numbers for the summary of a check. */
export interface Coverage {
  treeCount: number;
  rowCount: number;
  /** Trees with an invalid marker, and drawings that match no directory of this project. */
  uncheckedTreeCount: number;
  /** Placeholders, ignored entries and the like, in the trees that were checked. */
  uncheckedRowCount: number;
}

export function computeCoverage({ blocks, unmarked, parts }: CheckedDocument): Coverage {
  const validBlocks = blocks.filter(({ error }) => error === undefined);
  const trees = [...blocks.map(({ marker }) => marker), ...unmarked];
  const checkedLines = new Set(trees.map(({ documentBlock }) => documentBlock?.line));
  const drawings = parts.blocks
    .map(({ documentBlock }) => documentBlock)
    .filter(
      ({ line, depths, lines }) => !checkedLines.has(line) && !depths && lines.some(hasBranches),
    );
  const coverage = {
    treeCount: validBlocks.length + unmarked.length,
    rowCount: 0,
    uncheckedTreeCount: blocks.length - validBlocks.length + drawings.length,
    uncheckedRowCount: 0,
  };
  for (const { links, missing, uncheckedRowCount } of validBlocks) {
    coverage.rowCount += new Set([...links, ...missing].map(({ line }) => line)).size;
    coverage.uncheckedRowCount += uncheckedRowCount;
  }
  for (const { tree, root, found, missing, uncertain } of unmarked) {
    const rowCount = new Set([...found, ...missing, ...uncertain].map(({ row }) => row)).size;
    coverage.rowCount += rowCount;
    coverage.uncheckedRowCount +=
      tree.entries.filter((row) => row.role === "entry" && row !== root.rootRow).length - rowCount;
  }
  return coverage;
}
