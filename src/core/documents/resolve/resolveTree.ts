import { getBasename, join } from "../../base/paths";
import { getContentText } from "../../syntax/content/rowContent";
import { splitTableRow } from "../../syntax/lines/markdown";
import { getFollowingNames } from "../../syntax/nameCandidates";
import type { SyntaxEntry, SyntaxTree } from "../../syntax/syntaxTree";
import { getBlockSyntax } from "../formats/blockSyntax";
import type { ProjectIndex } from "../project/projectIndex";
import { isFound, type NameMatch, type ResolvedTree, type TreeRoot } from "./match";
import { NameMatcher, type CandidateCache } from "./nameMatcher";

export const CURRENT_DIRECTORY_PATH = /^\.?\/?$/;
/**
 * The bonus, in found rows, for treating the first row as the root line: if it has the directory's
 * name, if it is only laid out like a root line, or neither.
 */
export const ROOT_SCORE_BIAS = { sameName: 1.5, rootLayout: 0.5, entryLayout: -0.5 } as const;
const MAX_SEARCHED_DIRECTORY_COUNT = 200;

/**
 * Matches the names of `tree` in `target.directory`. The first row is either the root line or an
 * entry, whichever matches more rows on disk or in history. `bias` is a value of `ROOT_SCORE_BIAS`,
 * or null if that row must be an entry.
 */
export async function resolveTree(
  files: ProjectIndex,
  tree: SyntaxTree,
  target: Omit<TreeRoot, "rootRow">,
  bias: number | null = inferRootBias(tree, target),
): Promise<ResolvedTree> {
  const resolveWith = async (rootRow?: SyntaxEntry, usesHistory = false): Promise<ResolvedTree> => {
    const root = { ...target, rootRow, usesHistory };
    return { tree, root, matches: await matchTree(files, tree, root) };
  };
  let resolved = await resolveWith(bias === null ? undefined : tree.roots[0]);
  const isComplete = resolved.matches.length > 0 && resolved.matches.every(isFound);
  const hasSameName = bias === ROOT_SCORE_BIAS.sameName;
  if (bias !== null && !(hasSameName && isComplete)) {
    const asEntry = await resolveWith();
    const removedCount = hasSameName || isComplete ? 0 : await countRemovedRows(files, asEntry);
    if (countFoundMatches(resolved) + bias <= countFoundMatches(asEntry) + removedCount)
      resolved = asEntry;
  }
  // Only the winning interpretation is matched against history, which is expensive.
  const isFinal = target.usesHistory === false || resolved.matches.every(isFound);
  return isFinal ? resolved : resolveWith(resolved.root.rootRow, true);
}

function inferRootBias(tree: SyntaxTree, target: Omit<TreeRoot, "rootRow">): number | null {
  const [first, second] = tree.roots;
  if (first?.role !== "entry") return null;
  const isOnlyRow = second === undefined && first.branch === "" && !target.isList;
  if (first.children.length === 0 && !isOnlyRow) return null;
  const hasSameName = getBasename(first.name) === getBasename(target.directory);
  if (hasSameName || CURRENT_DIRECTORY_PATH.test(first.name)) return ROOT_SCORE_BIAS.sameName;
  return tree.hasRoot && !target.isList ? ROOT_SCORE_BIAS.rootLayout : ROOT_SCORE_BIAS.entryLayout;
}

export function countFoundMatches({ matches }: ResolvedTree): number {
  return matches.filter(isFound).length;
}

/** Counts the missing rows whose removal is recorded. Returns 0 unless the first row is one. */
async function countRemovedRows(files: ProjectIndex, resolved: ResolvedTree): Promise<number> {
  if (resolved.matches[0]?.row !== resolved.tree.roots[0]) return 0;
  let count = 0;
  for (const { state, absolutePath } of resolved.matches) {
    if (state === "missing" && (await files.history.hasRemovalRecord(absolutePath))) count++;
    if (count === 0) break;
  }
  return count;
}

/** Matches each name in `tree`, in text order. The existing entries determine where a name ends. */
export async function matchTree(
  files: ProjectIndex,
  tree: SyntaxTree,
  root: TreeRoot,
  candidateCache?: CandidateCache,
): Promise<NameMatch[]> {
  const matcher = new NameMatcher(files, tree, root, candidateCache);
  const matches: NameMatch[] = [];
  /** For each row with children, the match of the directory that contains them. */
  const directoryByRow = new Map<SyntaxEntry | undefined, NameMatch | undefined>();
  const { scheduler } = files.scope;
  for (const row of tree.entries) {
    if (scheduler.shouldYield()) await scheduler.yield();
    const parent = directoryByRow.get(row.parent);
    const hasChildren = row.children.length > 0;
    if (hasChildren) directoryByRow.set(row, parent);
    const isBelowUnchecked = parent?.state === "unchecked" && parent.childDirectory === undefined;
    if (row === root.rootRow || row.role === "elision" || isBelowUnchecked) continue;
    const match = await matcher.matchRow({ row, parent });
    if (match === undefined) continue;
    matches.push(match);
    if (hasChildren && (match.isDirectory || !isFound(match))) {
      directoryByRow.set(row, match);
      if (root.usesHistory)
        match.childDirectory = await findChildDirectory(files, match, matcher.getChildNames(row));
      if (match.childDirectory && match.state === "missing") match.state = "unchecked";
    }
    // A live block has one entry per row, so the rest of the row is a comment.
    if (root.findRenderedEntries) continue;
    for (const candidates of getFollowingNames(row, match.name, matcher.nameContext).names) {
      const next = await matcher.matchName({ row, parent }, candidates);
      if (next) matches.push(next);
    }
  }
  return getBlockSyntax(tree).isTable ? filterPathColumn(matches) : matches;
}

/** Keeps the matches in a table's path column: the one in which most rows' first names are found. */
function filterPathColumn(matches: NameMatch[]): NameMatch[] {
  const getColumnIndex = ({ row, name }: NameMatch): number =>
    splitTableRow(getContentText(row).slice(0, name.open)).length;
  const firstNames = matches.filter(({ name }) => name.separatorStart === undefined);
  const getScore = (column: NameMatch[]): number => column.length + column.filter(isFound).length;
  const columns = [...Map.groupBy(firstNames, getColumnIndex)];
  columns.sort(([indexA, a], [indexB, b]) => getScore(b) - getScore(a) || indexA - indexB);
  return matches.filter((match) => getColumnIndex(match) === columns[0]?.[0]);
}

/**
 * Returns the directory that contains most of `childNames`, if that is not the entry of `match`.
 * Authors skip levels such as `main/java/org/shop`, and group files under headings.
 */
async function findChildDirectory(
  files: ProjectIndex,
  match: NameMatch,
  childNames: ReadonlySet<string>,
): Promise<string | undefined> {
  const { name, baseDirectory, absolutePath } = match;
  const countChildren = async (directory: string, limit = Infinity): Promise<number> => {
    let count = 0;
    for (const path of childNames)
      if ((await files.lookUp(directory, path))?.entry && ++count === limit) break;
    return count;
  };
  let result: string | undefined;
  if (!isFound(match)) {
    const isHeading = !name.hasSlash && (await countChildren(baseDirectory)) * 2 > childNames.size;
    if (isHeading) result = baseDirectory;
  } else if ((await countChildren(absolutePath, 1)) === 0) {
    const queue = [absolutePath];
    for (const directory of queue.values().take(MAX_SEARCHED_DIRECTORY_COUNT)) {
      const count = await countChildren(directory);
      if (count > 1 && count * 2 > childNames.size) result = directory;
      if (result) break;
      for (const entry of (await files.listDirectory(directory))?.values() ?? [])
        if (entry.kind === "directory") queue.push(join(directory, entry.name));
    }
  }
  // If a child once existed where the tree shows it, it has moved and the tree is stale.
  for (const path of result ? childNames : [])
    if (await files.history.wasRemoved(join(absolutePath, path))) return undefined;
  return result;
}
