import { diffArrays } from "diff";
import { getVisibleChildren, isDirectory } from "../../../base/entry";
import { join } from "../../../base/paths";
import { hasSlash, unescapeRowName, type RowContent } from "../../../syntax/content/rowContent";
import type { SyntaxEntry } from "../../../syntax/syntaxTree";
import type { ProjectIndex } from "../../project/projectIndex";
import type { ResolvedTree } from "../../resolve/match";
import { getCountText, getNameKey, isCountRow, isFlat, type RowIndex } from "./listing";

// With `-i`, rows have no levels. A name may mean an entry of any directory that is open: one that
// contains the previous row, or is that row.

/** Bounds the time of `diffArrays`, which is quadratic in the number of differences. */
const MAX_EDIT_LENGTH = 1000;

/** How well a row fits a directory that has an entry of its name. The lowest rank wins. */
const RANK = { aligned: 0, inOrder: 1, unlikely: 2, outOfOrder: 3 } as const;

/** By line: the relative path of a row's entry, or for a count row that of its directory. */
export type RowPaths = Map<number, string>;

/** A directory that later rows may be in. */
interface OpenDirectory {
  path: string;
  /** False if it was deleted or renamed, or a filter hides it. */
  isListed: boolean;
  /** The number of its entries that have no row so far. */
  remainingCount: number;
  /** The position in the listing of its last entry with a row, if there is one. */
  lastPosition?: number;
  /** Its own row states a count. */
  hasCount?: boolean;
  /** That count is not from `--counts`, so a budget omitted all of its entries. */
  isClosed?: boolean;
}

/**
 * Finds the path of each row of a block without levels, and corrects its match. If the block is up
 * to date, a name means the entry in the deepest open directory. Otherwise a diff is tried too.
 */
export async function resolveFlatRows(
  files: ProjectIndex,
  { tree, root, matches }: ResolvedTree,
  index: RowIndex,
): Promise<RowPaths> {
  const { options, directory } = index.listing;
  const hasLevels = tree.entries.some(({ parent }) => parent);
  if (!isFlat(options) || options.style === "paths" || hasLevels) return new Map();
  const isListedName = ({ name }: SyntaxEntry): boolean => index.findByName(name).length > 0;
  const rows = tree.entries.filter(
    (row) => row !== root.rootRow && (row.role === "entry" || isListedName(row) || isCountRow(row)),
  );
  let best = await assignPaths(files, rows, index, new Map());
  if (best.errorCount > 0) {
    const aligned = await assignPaths(files, rows, index, await alignRows(rows, index));
    if (aligned.errorCount <= best.errorCount) best = aligned;
  }
  for (const match of matches) {
    const path = best.paths.get(match.row.line);
    // `resolveTree` accepts a same-name entry of any directory, but a comment must not move there.
    if (path === undefined && !isListedName(match.row)) continue;
    const absolutePath = path ? join(directory, path) : join(match.baseDirectory, match.name.path);
    const entry = path ? index.getRow(absolutePath)?.entry : undefined;
    const exists = entry !== undefined || (await files.has(absolutePath));
    if (path === undefined && exists) continue;
    Object.assign(match, { absolutePath, entry, state: exists ? "found" : "missing" });
    if (entry) match.isDirectory = isDirectory(entry);
  }
  return best.paths;
}

/** Pairs `rows` with new ones by name. The diff runs backward, so that a new entry takes no outer row. */
async function alignRows(rows: readonly SyntaxEntry[], { listing }: RowIndex): Promise<RowPaths> {
  const getToken = (row: RowContent): string => (isCountRow(row) ? "" : row.name.normalize());
  const actual = rows.toReversed();
  const expected = (await listing.render(listing.root)).rows.toReversed();
  const tokens = expected.map(({ label }) => getToken(label));
  const changes = diffArrays(actual.map(getToken), tokens, { maxEditLength: MAX_EDIT_LENGTH });
  const paths: RowPaths = new Map();
  let [actualIndex, expectedIndex] = [0, 0];
  for (const { added, removed, count } of changes ?? []) {
    for (let offset = 0; offset < count && !added && !removed; offset++)
      paths.set(actual[actualIndex + offset].line, expected[expectedIndex + offset].path);
    if (!added) actualIndex += count;
    if (!removed) expectedIndex += count;
  }
  return paths;
}

/** Whether `directory` has entries that no row names or counts so far. */
function isIncomplete({ remainingCount, lastPosition, hasCount }: OpenDirectory): boolean {
  return remainingCount > 0 && (lastPosition !== undefined || !hasCount);
}

/**
 * Reads `rows` in order, and prefers `alignedPaths` where a name is ambiguous. An error is a row
 * that is out of order, has a wrong count or no listed entry, or an incomplete directory.
 */
async function assignPaths(
  files: ProjectIndex,
  rows: readonly SyntaxEntry[],
  index: RowIndex,
  alignedPaths: RowPaths,
): Promise<{ paths: RowPaths; errorCount: number }> {
  const { directory, root, scope } = index.listing;
  const positions = new Map(index.rows.map(({ path }, position) => [path, position]));
  const entryRows = index.rows.filter(({ path }) => path !== "");
  const rowsByName = Map.groupBy(entryRows, (row) => getNameKey(row.parent?.path, row.label.name));
  const stack: OpenDirectory[] = [
    { path: "", isListed: true, remainingCount: getVisibleChildren(root).length },
  ];
  const paths: RowPaths = new Map();
  const assigned = new Set<string>();
  let errorCount = 0;

  const closeDirectories = (depth: number): void => {
    errorCount += stack.splice(depth).filter(isIncomplete).length;
  };
  const findListed = ({ path }: OpenDirectory, row: SyntaxEntry): string | undefined =>
    rowsByName
      .get(getNameKey(path, row.name))
      ?.find(({ path, entry }) => !assigned.has(path) && (isDirectory(entry) || !hasSlash(row)))
      ?.path;
  /** An entry that was deleted or renamed, is hidden by a filter, or is condensed differently. */
  const findUnlisted = async (parent: string, row: SyntaxEntry): Promise<string | undefined> => {
    const path = join(parent, unescapeRowName(row, false).replace(/^"(.+)"$/, "$1"));
    const absolutePath = join(directory, path);
    const isKnown =
      (await files.has(absolutePath)) || (await files.history.hasRemovalRecord(absolutePath));
    return isKnown && !assigned.has(path) ? path : undefined;
  };
  const getListedCount = (path: string): string => {
    const expected = index.getRow(join(directory, path));
    return expected ? getCountText(expected.label) : "";
  };

  for (const row of rows) {
    if (scope.scheduler.shouldYield()) await scope.scheduler.yield();
    if (isCountRow(row)) {
      // A count row ends the deepest incomplete directory.
      if (!stack.some(isIncomplete)) errorCount++;
      const depth = Math.max(0, stack.findLastIndex(isIncomplete));
      paths.set(row.line, stack[depth].path);
      stack[depth].remainingCount = 0;
      closeDirectories(Math.max(1, depth));
      continue;
    }
    const count = getCountText(row);
    const hasOtherCount = (path: string): boolean => !["", count].includes(getListedCount(path));
    const candidates: { path: string; depth: number; rank: number }[] = [];
    for (const [depth, open] of stack.entries()) {
      const path = open.isListed ? findListed(open, row) : await findUnlisted(open.path, row);
      if (path === undefined) continue;
      let rank: number = open.isClosed || hasOtherCount(path) ? RANK.unlikely : RANK.inOrder;
      if (!open.isListed || path === alignedPaths.get(row.line)) rank = RANK.aligned;
      if ((positions.get(path) ?? Infinity) <= (open.lastPosition ?? -1)) rank = RANK.outOfOrder;
      candidates.unshift({ path, depth, rank });
    }
    for (let depth = stack.length - 1; depth >= 0 && candidates.length === 0; depth--) {
      const path = await findUnlisted(stack[depth].path, row);
      if (path !== undefined) candidates.push({ path, depth, rank: RANK.outOfOrder });
    }
    const best = candidates.toSorted((a, b) => a.rank - b.rank).at(0);
    if (!best || best.rank === RANK.outOfOrder) errorCount += 2;
    if (!best) continue;
    const { path, depth } = best;
    closeDirectories(depth + 1);
    if (positions.has(path)) stack[depth].remainingCount--;
    stack[depth].lastPosition = positions.get(path) ?? stack[depth].lastPosition ?? -1;
    const entry = index.getRow(join(directory, path))?.entry;
    const remainingCount = entry ? getVisibleChildren(entry).length : 0;
    const isClosed = count !== "" && getListedCount(path) === "";
    stack.push({ path, isListed: !!entry, remainingCount, hasCount: count !== "", isClosed });
    if (hasOtherCount(path)) errorCount++;
    paths.set(row.line, path);
    assigned.add(path);
  }
  closeDirectories(0);
  return { paths, errorCount };
}
