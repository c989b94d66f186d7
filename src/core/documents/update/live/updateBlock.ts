import type { Entry } from "../../../base/entry";
import { listPathPrefixes } from "../../../base/paths";
import { hasBudget, type Options } from "../../../options/optionTable";
import type { renderTrees } from "../../../render/render";
import { formatReport } from "../../../render/totals";
import { createBudgetPredicate } from "../../../summarize/budget/renderWithinBudget";
import { showsOmittedCounts } from "../../../summarize/budget/truncate";
import { resolveLineStyle } from "../../../syntax/edit/lineStyle";
import type { BlockUpdate } from "../../block";
import type { MarkerConfig } from "../../markers/markerFlags";
import type { DocumentScope } from "../../project/scope";
import type { MarkedTree } from "../markedTree";
import { updateDataBlock } from "./dataFormats";
import {
  getCountText,
  isFlat,
  isLimited,
  listDirectory,
  NO_LIMITS,
  renderSelection,
  requireLineLimit,
  RowIndex,
  type ExpectedRow,
  type Listing,
  type Rendering,
} from "./listing";
import { mergeRows } from "./mergeRows";
import { parseBlock, parseRootName, type StoredRow } from "./parseBlock";
import { findRetainedRows, type Retention } from "./retainedRows";

// A selection is the set of paths that a block with a budget or a cap has rows for. Any selection
// is correct while it is within the budget and its counts are right, so a block does not become
// stale because the ranking would select other entries today.

const MIN_MAP_BUDGET_SHARE = 0.75;

/** Whether a block in this style is merged, and so keeps comments. Any other is regenerated. */
export function supportsComments({ style, glyphs }: Options): boolean {
  return ["paths", "markdown"].includes(style) || !!resolveLineStyle(style, glyphs, true);
}

/** The lines of a new block, as `renderer` writes them. */
export async function renderNewBlock(
  scope: DocumentScope,
  marker: MarkerConfig,
  renderer?: typeof renderTrees,
): Promise<string[]> {
  const listing = await listDirectory(scope, marker, renderer);
  const { text } = await listing.render(getRankedRoot(listing) ?? listing.root);
  return requireLineLimit(text.split("\n").slice(0, -1));
}

/** Lists the marker's directory, and merges its rows with the stored ones by path. */
export async function updateLiveBlock(marked: MarkedTree): Promise<BlockUpdate> {
  const { config, documentBlock, files } = marked;
  const listing = await listDirectory(files.scope, config);
  const { root, options } = listing;
  if (!supportsComments(options)) return updateDataBlock(listing, documentBlock);
  if (options.fullPaths && options.root === true && options.style !== "paths")
    root.name = parseRootName(documentBlock.lines) ?? root.name;

  const complete = await listing.render(root, NO_LIMITS);
  const index = new RowIndex(listing, complete.rows);
  const block = await parseBlock(marked, index);
  const retention = await findRetainedRows(marked, block.rows, index);
  const rendered = isLimited(options)
    ? await renderLimited(listing, block.rows, retention)
    : complete;
  const rows = rendered.rows.filter(
    ({ path }) => !listPathPrefixes(path).some((prefix) => retention.withheldPaths.has(prefix)),
  );
  const report = options.report ? formatReport(rendered.totals, options) : undefined;
  return mergeRows(marked, { ...block, ...retention }, requireLineLimit(rows), report);
}

/**
 * Returns the root with history to rank by. Undefined for a flat or data style, whose stored
 * selection cannot always be parsed, so that every clone must be able to select it again.
 */
function getRankedRoot({ scope, options, root, directory }: Listing): Entry | undefined {
  if (!hasBudget(options) || isFlat(options) || !supportsComments(options)) return undefined;
  const commits = scope.readRecentCommits?.(directory);
  return commits && { ...root, loadRecentCommits: () => commits };
}

/** Renders the stored selection while it is correct, and otherwise a new one. */
async function renderLimited(
  listing: Listing,
  storedRows: readonly StoredRow[],
  { pinnedPaths, withheldPaths }: Retention,
): Promise<Rendering> {
  const isValid = await createSelectionPredicate(listing.options);
  if (hasBudget(listing.options)) {
    const paths = storedRows.flatMap(({ expected }) => listPathPrefixes(expected?.path ?? ""));
    const stored = await renderSelection(listing, new Set(paths));
    if (isValid(stored) && hasCorrectCounts(storedRows, stored.rows)) return stored;
  }
  for (const { entry, path } of listing.rows) if (pinnedPaths.has(path)) entry.isFavored = true;
  const renderNew = async (root: Entry): Promise<Rendering> => {
    const paths = (await listing.render(root)).rows.map(({ path }) => path);
    return renderSelection(listing, new Set(paths).union(pinnedPaths).difference(withheldPaths));
  };
  // History differs between clones, so it only chooses among selections that every clone accepts.
  const structural = await renderNew(listing.root);
  const rankedRoot = isValid(structural) && getRankedRoot(listing);
  const ranked = rankedRoot && (await renderNew(rankedRoot));
  return ranked && isValid(ranked) ? ranked : structural;
}

/** A selection must fit the budget. A map has no counts to become stale, so it must also use most. */
async function createSelectionPredicate(
  options: Options,
): Promise<(rendered: Rendering) => boolean> {
  const fitTokens = Math.ceil(options.fitTokens * MIN_MAP_BUDGET_SHARE);
  const fitsBudget = await createBudgetPredicate(options);
  const isTooShort = await createBudgetPredicate({ ...options, fitTokens });
  return ({ text }) => fitsBudget(text) && (showsOmittedCounts(options) || !isTooShort(text));
}

/** Whether `storedRows` has each of `expectedRows` with the same counts, and no other count row. */
function hasCorrectCounts(storedRows: readonly StoredRow[], expectedRows: ExpectedRow[]): boolean {
  const rowsByKey = Map.groupBy(storedRows, ({ key }) => key);
  const expectedKeys = new Set<string | undefined>(expectedRows.map(({ key }) => key));
  return (
    storedRows.every(({ isCount, key }) => !isCount || expectedKeys.has(key)) &&
    expectedRows.every(({ key, label }) =>
      rowsByKey.get(key)?.some(({ row }) => getCountText(row) === getCountText(label)),
    )
  );
}
