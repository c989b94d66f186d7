import { isDirectory } from "../../../base/entry";
import { getBasename, getDirname, LAST_EXTENSION, listPathPrefixes } from "../../../base/paths";
import { countWords } from "../../../syntax/content/classifyText";
import { hasComment, getLabelText, getContentText } from "../../../syntax/content/rowContent";
import type { SyntaxEntry } from "../../../syntax/syntaxTree";
import type { EntryStatus, NameMatch } from "../../resolve/match";
import type { MarkedTree } from "../markedTree";
import { getCountText, type RowIndex } from "./listing";
import { getCurrentPath, type StoredRow } from "./parseBlock";

// A row without a comment is generated, so it follows the file system. A row with a comment is the
// user's text: it stays while its entry exists, or may exist under another name.

const MAX_SUGGESTION_COUNT = 3;
const QUOTED_NAME = /^\(?".+"\)?\/?$/;

/** How the user's text overrides the listing. */
export interface Retention {
  /** The relative paths of the commented entries and their ancestors. These outrank a budget. */
  pinnedPaths: Set<string>;
  /** The rows that stay although the listing lacks their entries. */
  retained: Set<SyntaxEntry>;
  /** The status of each retained row whose entry is missing. */
  unresolved: Map<NameMatch, EntryStatus>;
  /**
   * The relative paths of the entries that an unresolved row may mean. They get no row, or else the
   * next update would find no candidate and remove the comment.
   */
  withheldPaths: Set<string>;
}

export function isCommented(row: SyntaxEntry): boolean {
  return hasComment(row) || row.continuationRows.length > 0;
}

export async function findRetainedRows(
  { files, onlyMoves }: MarkedTree,
  rows: readonly StoredRow[],
  index: RowIndex,
): Promise<Retention> {
  const { pinnedPaths, pinnedRows } = findPinnedRows(rows);
  const listedRows = new Set(rows.flatMap(({ expected }) => expected ?? []));
  const newEntries = index.rows
    .filter((row) => row.key === row.path && !listedRows.has(row))
    .flatMap((row) => getTraits(row.path, isDirectory(row.entry)).map((trait) => ({ row, trait })));
  const newEntriesByTrait = Map.groupBy(newEntries, ({ trait }) => trait);
  const retained = new Set<SyntaxEntry>();
  const unresolved = new Map<NameMatch, EntryStatus>();
  const suspectedTraits = new Set<string>();
  const withheldPaths = new Set<string>();

  // Children come first, because a directory's row stays with any row in it.
  const parentsOfCandidates = new Set<NameMatch | undefined>();
  for (const { row, match, status, expected } of rows.toReversed()) {
    if (!match || expected || status?.state === "deleted") continue;
    const [{ absolutePath }, isPinned] = [match, pinnedRows.has(row)];
    if (status?.state === "renamed" || getCurrentPath(match, status)) {
      if (isPinned) retained.add(row);
    } else if (onlyMoves ? isPinned : isFreeText(match, status, !!files.scope.repository)) {
      const cause = onlyMoves ? "has-comment" : "possible-text";
      unresolved.set(match, { state: "unresolved", cause, suggestions: [], isName: false });
      retained.add(row);
    } else if (isPinned) {
      // An ignored entry may exist in another checkout, so its row is never removed.
      const isIgnored =
        !status && !match.isPlaceholder && (await files.isExcluded(absolutePath, true));
      const candidates = new Set(status?.suggestions);
      for (const trait of isIgnored ? [] : getTraits(absolutePath, match.isDirectory)) {
        suspectedTraits.add(trait);
        for (const { row } of newEntriesByTrait.get(trait)?.slice(0, MAX_SUGGESTION_COUNT) ?? [])
          candidates.add(row.absolutePath);
      }
      const mayExist =
        candidates.size > 0 ||
        parentsOfCandidates.has(match) ||
        match.isEmptyDirectory ||
        (status && (await files.history.hasRemovalRecord(absolutePath))) ||
        (await files.withTracked(false).has(absolutePath));
      if (mayExist) parentsOfCandidates.add(match.parent);
      if (isIgnored || mayExist) retained.add(row);
      if (!mayExist || !status) continue;
      const suggestions = [...candidates].slice(0, MAX_SUGGESTION_COUNT);
      unresolved.set(match, { ...status, suggestions });
      for (const path of status.suggestions) withheldPaths.add(index.getRow(path)?.path ?? "\0");
    }
  }
  for (const { row, trait } of newEntries)
    if (suspectedTraits.has(trait)) withheldPaths.add(row.path);
  // A new directory needs its row if a renamed entry is in it.
  for (const { path } of withheldPaths.size > 0 ? listedRows : [])
    for (const ancestor of listPathPrefixes(path)) withheldPaths.delete(ancestor);
  return { pinnedPaths, retained, unresolved: new Map([...unresolved].reverse()), withheldPaths };
}

/** The rows that have a comment or contain a row that has one, and the paths of their entries. */
function findPinnedRows(rows: readonly StoredRow[]): {
  pinnedPaths: Set<string>;
  pinnedRows: Set<SyntaxEntry>;
} {
  const statusByRow = new Map(rows.map(({ row, status }) => [row, status]));
  const isMoved = ({ match, status }: StoredRow): boolean => {
    if (!match || status?.state !== "renamed") return false;
    const { parent, absolutePath } = match;
    const directory = parent && getCurrentPath(parent, statusByRow.get(parent.row));
    return getDirname(status.to) !== (parent ? directory : getDirname(absolutePath));
  };
  const [pinnedPaths, pinnedRows] = [new Set<string>(), new Set<SyntaxEntry>()];
  for (const stored of rows.toReversed()) {
    const { row, status, expected, path = "" } = stored;
    const isPinned = pinnedRows.delete(row) || isCommented(row) || pinnedPaths.has(path);
    // An entry that moved to a directory outside the listing has left the tree.
    if (!isPinned || status?.state === "deleted" || (isMoved(stored) && !expected)) continue;
    for (const ancestor of listPathPrefixes(path)) pinnedPaths.add(ancestor);
    pinnedRows.add(row);
    if (row.parent && !isMoved(stored)) pinnedRows.add(row.parent);
  }
  return { pinnedPaths, pinnedRows };
}

/** Whether a row without an entry is a sentence or a placeholder rather than a name. */
function isFreeText(
  match: NameMatch,
  status: EntryStatus | undefined,
  hasHistory: boolean,
): boolean {
  const { row } = match;
  if (status ? status.state !== "unresolved" || status.isName : !match.isPlaceholder) return false;
  // Only the renderer writes counts, and quotes around a name.
  if (getCountText(row) !== "" || QUOTED_NAME.test(getLabelText(row))) return false;
  // Without a history, two words may also be the name of a deleted file.
  const text = row.commentMarker === "" ? getContentText(row) : getLabelText(row);
  return countWords(text) > 2 || (hasHistory && !match.isEmptyDirectory);
}

/** Two entries could be the same one if they share a trait: stem, extension, or being a directory. */
function getTraits(path: string, isDirectory: boolean): string[] {
  const name = getBasename(path).toLowerCase();
  const stem = name.replace(LAST_EXTENSION, "");
  return [`stem/${stem}`, isDirectory ? "directory" : `extension/${name.slice(stem.length)}`];
}
