import { UserError, withFallback } from "../../base/errors";
import { inferKeepArguments } from "../adopt/keepArguments";
import type { CheckedBlock } from "../block";
import type { CheckedDocument } from "../checkTrees";
import { guessTreeRoot } from "../detect/findRoot";
import type { UnmarkedTree } from "../detect/unmarkedTrees";
import { insertLineAbove } from "../edit/textEdits";
import type { Finding } from "../finding";
import { getFirstLine, getLastLine, isCodeBlock } from "../formats/documentBlock";
import type { BlockInContext } from "../formats/format";
import { hasBranches } from "../formats/prefilter";
import { formatIgnoreComment, formatMarker, findMarkers } from "../markers/marker";
import { appendMarkerFlags } from "../markers/markerEdits";
import { parseMarkerArguments } from "../markers/markerFlags";
import { resolveMarkerDirectory } from "../project/scope";
import {
  getInlinePathFixes,
  getMarkedRowFixes,
  getUnmarkedRowFixes,
  createQuickFix,
  type QuickFix,
} from "./rowFixes";
import { createUpdatePlan, formatUpdateTitle } from "./updatePlan";

/** A word that is alone on its line, except for a comment. */
const BARE_NAME = /^\s*\S+(?:\s{2}|\s#|\s*$)/;

const fixCache = new WeakMap<BlockInContext | CheckedBlock, Promise<QuickFix[]>>();

/** Memoizes `create` for `block`, since the editor requests fixes at each cursor move. */
function cacheFixes(
  block: BlockInContext | CheckedBlock,
  create: () => Promise<QuickFix[]>,
): Promise<QuickFix[]> {
  const fixes = fixCache.get(block) ?? create();
  fixCache.set(block, fixes);
  return fixes;
}

/**
 * Returns the fixes for the lines `first` to `last` in menu order: those for the selected rows,
 * those for their tree, and those that add a marker.
 */
export async function getQuickFixes(
  checked: CheckedDocument,
  findings: readonly Finding[],
  [first, last]: readonly [number, number],
): Promise<QuickFix[]> {
  const isSelected = ({ line }: Finding): boolean => line >= first && line <= last;
  const overlapsSelection = (from: number, to: number): boolean => last >= from && first <= to;
  const repairs = findings
    .filter(isSelected)
    .flatMap((found) => getInlinePathFixes(checked, found));
  const markerFixes: QuickFix[] = [];
  for (const block of checked.blocks) {
    if (!overlapsSelection(block.marker.line, getMarkedEnd(block.marker))) continue;
    const treeFindings = findings.filter((finding) => finding.block === block);
    const selected = treeFindings.filter(isSelected);
    // An invalid tree already has a finding, so its error is ignored here.
    repairs.push(...(await withFallback(getMarkedRowFixes(checked, block, selected), [])));
    repairs.push(...(await getBlockFixes(checked, block, treeFindings)));
    markerFixes.push(...(await withFallback(getAddFixes(checked, block), [])));
  }
  for (const tree of checked.unmarked) {
    const { documentBlock } = tree;
    if (!overlapsSelection(getFirstLine(documentBlock), getLastLine(documentBlock))) continue;
    const treeFindings = findings.filter(
      ({ line, block, inlinePath }) => !block && !inlinePath && containsLine(tree, line),
    );
    const selected = treeFindings.filter(isSelected);
    repairs.push(...(await getUnmarkedRowFixes(checked, tree, selected, treeFindings)));
    markerFixes.push(...getMarkerFixes(checked, tree, treeFindings.length > 0));
  }
  const keepFixes = await withFallback(getKeepFixes(checked, first), []);
  const fixes = [...repairs, ...keepFixes, ...markerFixes];
  // The editor moves a preferred fix to the top of its menu, so only the first may be preferred.
  return fixes.map((fix, index) => ({ ...fix, isPreferred: fix.isPreferred && index === 0 }));
}

async function getBlockFixes(
  checked: CheckedDocument,
  block: CheckedBlock,
  treeFindings: readonly Finding[],
): Promise<QuickFix[]> {
  // The quick fix menu hides disabled actions, so the error needs an action of its own.
  if (block.error) {
    const request = { kind: "update", line: block.marker.line } as const;
    return [createQuickFix("Show Why This Tree Cannot Be Updated", { request })];
  }
  if (block.edits.length === 0) return [];
  const { edits, reports } = await createUpdatePlan(checked, [block]);
  const findings = treeFindings.filter(({ code }) => code === "stale" || code === "missing");
  return [{ title: formatUpdateTitle(block), findings, edits, reports, isPreferred: true }];
}

/** Returns the fix that appends `--add` to the marker of a kept tree, if it applies. */
export function getAddFixes(checked: CheckedDocument, block: CheckedBlock): Promise<QuickFix[]> {
  const { marker, isKept, error } = block;
  return cacheFixes(block, async () => {
    if (!isKept || error !== undefined || marker.documentBlock === undefined) return [];
    const config = parseMarkerArguments(marker.argumentText);
    if (config.options.add.length > 0) return [];
    const directory = await resolveMarkerDirectory(checked.files.scope, config.directory);
    const { withAdd } = await inferKeepArguments(checked, marker.documentBlock, directory);
    if (withAdd === undefined) return [];
    const flags = parseMarkerArguments(withAdd).options.add.flatMap((list) => ["--add", list]);
    const edits = [appendMarkerFlags(marker, flags, checked)];
    return [createQuickFix("Add New Entries to This Tree", { edits, isRewrite: true })];
  });
}

function getMarkerFixes(
  checked: CheckedDocument,
  { documentBlock }: UnmarkedTree,
  hasFindings: boolean,
): QuickFix[] {
  if (!documentBlock.isClosed) return [];
  const request = { kind: "turnLive", line: documentBlock.line } as const;
  const live = createQuickFix("Turn into a Live Block", { request, isRewrite: !hasFindings });
  const comment = formatIgnoreComment(checked.format);
  const edits = [insertLineAbove(documentBlock, comment, checked.lines)];
  const ignore = createQuickFix("Do Not Check This Tree", { edits });
  return [isCodeBlock(documentBlock) ? live : [], hasFindings ? ignore : []].flat();
}

function getMarkedEnd({ documentBlock, lastLine }: CheckedBlock["marker"]): number {
  return documentBlock ? getLastLine(documentBlock) : lastLine;
}

function containsLine(
  { documentBlock }: Pick<BlockInContext, "documentBlock">,
  line: number,
): boolean {
  return line >= getFirstLine(documentBlock) && line <= getLastLine(documentBlock);
}

/** Whether `line` belongs to a marker, an end marker or a marked tree. */
function isMarked({ parts }: CheckedDocument, line: number): boolean {
  return findMarkers(parts).some(
    (marker) => line === marker.endLine || (line >= marker.line && line <= getMarkedEnd(marker)),
  );
}

/** Returns the fixes that add a `--keep` marker to the tree, list or table at `line`. */
async function getKeepFixes(checked: CheckedDocument, line: number): Promise<QuickFix[]> {
  // Blocks are ordered by their end, so a fence inside a list is found before that list.
  const found = checked.parts.blocks.find((block) => containsLine(block, line));
  if (!found?.documentBlock.isClosed || isMarked(checked, line)) return [];
  const { documentBlock } = found;
  const createFix = (title: string, argumentText: string): QuickFix => {
    const marker = formatMarker(argumentText, checked.format);
    return createQuickFix(title, {
      edits: [insertLineAbove(documentBlock, marker, checked.lines)],
    });
  };
  return cacheFixes(found, async () => {
    const directory = await findDescribedDirectory(checked, found);
    if (directory === undefined) return [];
    const { basic, withAdd } = await inferKeepArguments(checked, documentBlock, directory);
    const keep = createFix("Keep Tree in Sync", basic);
    return withAdd ? [keep, createFix("Keep Tree in Sync and Add New Entries", withAdd)] : [keep];
  });
}

/** The user states that the tree describes this project, so the best match is used at any score. */
async function findDescribedDirectory(
  { files, unmarked }: CheckedDocument,
  found: BlockInContext,
): Promise<string | undefined> {
  const tree = unmarked.find(({ documentBlock }) => documentBlock === found.documentBlock);
  if (tree) return tree.root.directory;
  const guess = await guessTreeRoot(files, found);
  // In shell commands, file names follow other words.
  const { lines, depths } = found.documentBlock;
  const hasCommands = !depths && !lines.some((line) => hasBranches(line) || BARE_NAME.test(line));
  return guess?.found === 0 && hasCommands ? undefined : guess?.directory;
}

/** Returns the `--keep` fixes at `line`, or throws a `UserError` that says why there are none. */
export async function requireKeepFixes(
  checked: CheckedDocument,
  line: number,
): Promise<QuickFix[]> {
  if (isMarked(checked, line)) throw new UserError("tree-already-marked");
  for (const block of checked.parts.blocks)
    if (!block.documentBlock.isClosed && containsLine(block, line))
      throw new UserError("unclosed-fence", { line: block.documentBlock.line + 1 });
  const fixes = await getKeepFixes(checked, line);
  if (fixes.length > 0) return fixes;
  throw new UserError("no-tree-at-cursor");
}
