import { getBasename } from "../../base/paths";
import { splitLines } from "../../base/text";
import { getContentText } from "../../syntax/content/rowContent";
import type { CheckedBlock } from "../block";
import { checkTrees, type CheckedDocument, type CheckOptions } from "../checkTrees";
import { isTemplatePath } from "../detect/conventions";
import { parseTreeCandidate } from "../detect/treeCandidate";
import type { UnmarkedTree } from "../detect/unmarkedTrees";
import {
  applyEdits,
  insertLineAbove,
  mapLineThroughEdits,
  replaceBlockLines,
  type TextEdit,
} from "../edit/textEdits";
import { collectFindings, type Finding } from "../finding";
import { createDocumentBlock, getFirstLine, getLastLine } from "../formats/documentBlock";
import type { BlockInContext } from "../formats/format";
import { hasBranches } from "../formats/prefilter";
import { findIgnoredBlocks, formatMarker } from "../markers/marker";
import { createBlockReports, type Report } from "../report";
import { checkBlock } from "../update/checkBlock";
import { inferKeepArguments, MAX_MARKER_LENGTH } from "./keepArguments";
import { findSkipReason, SKIP_REASONS, type SkipReason } from "./skipRules";

/** A tree is a copy of a marked one if they share this fraction of their paths. */
const MIN_COPY_OVERLAP = 0.8;
/** After any icon, a word with a slash or an extension. */
const FILE_NAME_START = /^[^!-~]{0,9}[^\s/.]{0,200}(?:\/|\.[a-z])/i;
/** These formatters require a blank line between a comment and the next block. */
const FORMATTER_CONFIG = /^\.?(?:prettier|dprint|mdformat|oxfmt)/;

/** The state that the documents of one run share. */
export interface AdoptionRun {
  /** A marker that adds rows also gets `--describe`. */
  describe?: boolean;
  /** The absolute paths in each marked tree so far. `adoptTrees` appends to it. */
  markedPaths: Set<string>[];
}

/** The result of adopting one document. Lines refer to the old text. */
export interface Adoption {
  edits: TextEdit[];
  /** The text after `edits`. */
  text: string;
  adopted: { line: number; marker: string }[];
  skipped: { line: number; reason: SkipReason; message: string }[];
  /** The changed rows and the omitted entries of the adopted trees. */
  reports: Report[];
  /** The rows outside the adopted trees that need a manual edit. */
  remainingFindings: Finding[];
}

interface MarkerPlan {
  tree: UnmarkedTree;
  line: number;
  marker: string;
  /** The result of checking the tree as if it had `marker`. */
  block: CheckedBlock;
  reports: Report[];
  /** The rows that the update cannot repair. */
  unresolved: Finding[];
}

/**
 * Adds a `--keep` marker to each tree that certainly describes this project and passes the check
 * after an update. `checked` must include the unmarked trees.
 */
export async function adoptTrees(
  checked: CheckedDocument,
  options: Omit<CheckOptions, "unmarked">,
  { describe, markedPaths }: AdoptionRun = { markedPaths: [] },
): Promise<Adoption> {
  const reasonByLine = new Map<number, SkipReason>();
  const unresolved: Finding[] = [];
  let plans: MarkerPlan[] = [];
  markedPaths.push(...checked.blocks.map(toPathSet));
  for (const [block, tree] of listUnmarkedBlocks(checked)) {
    let reason = await findSkipReason(checked, block, tree);
    if (tree && reason === undefined) {
      const plan = await planMarker(checked, tree, describe);
      reason = findPlanFault(plan, checked.text, markedPaths);
      if (reason === "manual-edit") unresolved.push(...plan.unresolved);
      if (reason === undefined) {
        plans.push(plan);
        markedPaths.push(toPathSet(plan.block));
      }
    }
    if (reason) reasonByLine.set(getFirstLine(block.documentBlock), reason);
  }

  let { text, failed } = await applyPlans(checked, plans, options);
  while (failed.length > 0) {
    for (const { line } of failed) reasonByLine.set(line, "manual-edit");
    plans = plans.filter((plan) => !failed.includes(plan));
    ({ text, failed } = await applyPlans(checked, plans, options));
  }
  const skipped = [...reasonByLine].map(([line, reason]) => ({
    line,
    reason,
    message: `Skipped this tree: ${SKIP_REASONS[reason]}.`,
  }));
  const unmarked = checked.unmarked.filter((tree) => !plans.some((plan) => plan.tree === tree));
  const stale = (await collectFindings({ ...checked, blocks: [], unmarked })).filter(
    ({ sure, line }) =>
      sure &&
      !unresolved.some((other) => other.line === line) &&
      !plans.some((plan) => line >= plan.line && line <= getLastLine(plan.tree.documentBlock)),
  );
  const wholeDocument = createDocumentBlock("plain", checked.lines, [0, checked.lines.length], "");
  return {
    edits:
      plans.length > 0 ? replaceBlockLines(wholeDocument, splitLines(text), checked.lines) : [],
    text,
    adopted: plans,
    skipped: skipped.sort((a, b) => a.line - b.line),
    reports: plans.flatMap(({ reports }) => reports),
    remainingFindings: [...unresolved, ...stale].sort((a, b) => a.line - b.line),
  };
}

/** Orders documents so that, of several copies of a tree, the one in the main README comes first. */
export function compareForAdoption(a: string, b: string): number {
  const getDepth = (path: string): number => path.split(/[/\\]/).length;
  const isReadme = (path: string): number => Number(/^readme\.\w+$/i.test(getBasename(path)));
  return getDepth(a) - getDepth(b) || isReadme(b) - isReadme(a);
}

/** Lists the detected trees and all other drawings, except those with a marker or an ignore comment. */
function listUnmarkedBlocks(checked: CheckedDocument): [BlockInContext, UnmarkedTree?][] {
  const { parts, blocks, unmarked } = checked;
  const { ignoresFile, lines: excludedLines } = findIgnoredBlocks(parts);
  for (const { marker } of blocks) excludedLines.add(marker.documentBlock?.line ?? NaN);
  const treeByBlock = new Map(unmarked.map((tree) => [tree.documentBlock, tree]));
  return parts.blocks
    .filter(({ documentBlock }) => !ignoresFile && !excludedLines.has(documentBlock.line))
    .filter((block) => treeByBlock.has(block.documentBlock) || isFileDrawing(block))
    .map((block) => [block, treeByBlock.get(block.documentBlock)]);
}

/** Whether `block` draws files, rather than a diagram or a compiler's diagnostic. */
function isFileDrawing(block: BlockInContext): boolean {
  const candidate = block.documentBlock.lines.some(hasBranches) && parseTreeCandidate(block);
  if (!candidate || candidate.form !== "drawing") return false;
  const { entries } = candidate.tree;
  const nameCount = entries.filter((row) => FILE_NAME_START.test(getContentText(row))).length;
  return nameCount >= 2 && nameCount * 3 >= entries.length;
}

/** Returns why `plan` must not be applied to the document `text`, if it must not. */
function findPlanFault(
  { tree, block, marker, unresolved }: MarkerPlan,
  text: string,
  markedPaths: AdoptionRun["markedPaths"],
): SkipReason | undefined {
  // A tree whose entries all moved to a template describes what the project generates for its users.
  const followsRename = block.changes.some(({ newPath }) => newPath && !isTemplatePath(newPath));
  if (tree.found.length === 0 && !followsRename) return "unmatched";
  const paths = toPathSet(block);
  const isCopyOf = (other: Set<string>): boolean =>
    paths.intersection(other).size >= Math.max(paths.size, other.size, 1) * MIN_COPY_OVERLAP;
  if (markedPaths.some(isCopyOf)) return "copy";
  if (marker.length > MAX_MARKER_LENGTH) return "long-marker";
  if (unresolved.length > 0) return "manual-edit";
  return countBranchGaps(applyEdits(text, block.edits)) > countBranchGaps(text)
    ? "irregular"
    : undefined;
}

/** Counts the bars and tees that have a space below them. */
function countBranchGaps(text: string): number {
  return splitLines(text).flatMap((line, index, lines) =>
    [...line.matchAll(/[│├]/g)].filter((match) => lines[index + 1]?.[match.index] === " "),
  ).length;
}

function toPathSet({ links }: CheckedBlock): Set<string> {
  return new Set(links.map(({ absolutePath }) => absolutePath));
}

async function planMarker(
  checked: CheckedDocument,
  tree: UnmarkedTree,
  describe = false,
): Promise<MarkerPlan> {
  const { documentBlock, root } = tree;
  const keep = await inferKeepArguments(checked, documentBlock, root.directory, describe);
  const [argumentText, line] = [keep.withAdd ?? keep.basic, getFirstLine(documentBlock)];
  const block = await checkBlock(checked, { line, lastLine: line, argumentText, documentBlock });
  const reports = createBlockReports(block);
  if (keep.omitted.length > 0)
    reports.push({ line, text: `The tree omits ${keep.omitted.join(", ")}.`, isWarning: false });
  const unresolved = (await collectFindings({ ...checked, blocks: [block], unmarked: [] })).filter(
    ({ code, sure, block }) => block && sure && (code === "unknown" || code === "marker"),
  );
  const marker = formatMarker(argumentText, checked.format);
  return { tree, line, marker, block, reports, unresolved };
}

/** Returns the text with the markers and their updates, and the plans whose trees then fail a check. */
async function applyPlans(
  checked: CheckedDocument,
  plans: readonly MarkerPlan[],
  options: Omit<CheckOptions, "unmarked">,
): Promise<{ text: string; failed: MarkerPlan[] }> {
  if (plans.length === 0) return { text: checked.text, failed: [] };
  const checkText = async (text: string): Promise<CheckedBlock[]> =>
    (await checkTrees(text, checked.document, { ...options, unmarked: false })).blocks;
  // Inserting a marker and updating a list's first row can edit the same line, so they run in turn.
  const rootEntries = await checked.files.listDirectory(checked.files.scope.boundary);
  const hasFormatter = rootEntries?.keys().some((name) => FORMATTER_CONFIG.test(name));
  const markers = plans.map(({ tree: { documentBlock }, marker }) => {
    const { insertionPoint, prefix } = documentBlock;
    const gap = hasFormatter && !insertionPoint && prefix === "" ? "\n" : "";
    return insertLineAbove(documentBlock, marker + gap, checked.lines);
  });
  let text = applyEdits(checked.text, markers);
  let blocks = await checkText(text);
  const indexes = plans.map(({ tree }) => {
    const contentLine = mapLineThroughEdits(markers, tree.documentBlock.line + 1);
    return blocks.findIndex(({ marker }) => marker.documentBlock?.line === contentLine - 1);
  });
  const edits = indexes.flatMap((index) => blocks[index]?.edits ?? []);
  if (edits.length > 0) blocks = await checkText((text = applyEdits(text, edits)));
  return { text, failed: plans.filter((_, index) => !passesCheck(blocks[indexes[index]])) };
}

function passesCheck(block: CheckedBlock | undefined): boolean {
  if (block === undefined || block.error !== undefined || block.edits.length > 0) return false;
  return block.missing.every(({ status }) => status.state === "unresolved" && !status.isName);
}
