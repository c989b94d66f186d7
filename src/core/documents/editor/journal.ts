import type { FileSystem } from "../../base/fileSystem";
import { getDirname, getRelativePath, join } from "../../base/paths";
import { getMoveDestination, type RecordedChange } from "../project/moves";

/** The editor's renames and deletions, oldest first, in one list per operation. */
export type Journal = readonly (readonly RecordedChange[])[];

/** The journal stays short, since each check searches it. Older renames are in git by then. */
const MAX_CHANGE_COUNT = 1000;
/** Appended to a path that another entry has reused. No file on Windows can have this name. */
const FORMER_SUFFIX = "<former>";

/** Appends one operation, and drops the oldest operations to stay within `maxCount` changes. */
export function withMoves(
  journal: Journal,
  moves: readonly RecordedChange[],
  maxCount = MAX_CHANGE_COUNT,
): Journal {
  const operations = [...journal, moves.slice(0, maxCount)];
  let count = 0;
  return operations.slice(
    operations.findLastIndex(({ length }) => (count += length) > maxCount) + 1,
  );
}

/** Appends one operation that deleted `paths`, which are absolute and may be directories. */
export function withDeletions(journal: Journal, paths: readonly string[]): Journal {
  const deletions = paths.map((from) => ({ from }));
  return withMoves(journal, deletions);
}

/**
 * Records that a new entry has `absolutePath`, so earlier renames from it no longer apply to that
 * path. They still apply to the entries that passed through it.
 */
export function withPathReused(journal: Journal, absolutePath: string): Journal {
  const lastIndex = journal.findLastIndex((moves) =>
    moves.some(({ from }) => from === absolutePath),
  );
  const retirement = [{ from: absolutePath, to: absolutePath + FORMER_SUFFIX }];
  const toFormerPath = (path: string): string => getMoveDestination(retirement, path) ?? path;
  return journal.map((moves, index) =>
    index > lastIndex
      ? moves
      : moves.map(({ from, to }) => ({ from: toFormerPath(from), to: to && toFormerPath(to) })),
  );
}

/** Resolves the symlinks in the ancestors of `path`. Neither it nor they need to exist. */
export async function resolveParentLinks(fileSystem: FileSystem, path: string): Promise<string> {
  for (let parent = getDirname(path); parent !== undefined; parent = getDirname(parent)) {
    const realPath = await fileSystem.realPath(parent);
    if (realPath) return join(realPath, getRelativePath(parent, path) ?? "");
  }
  return path;
}

/** Returns the valid operations in `stored`, which may have any shape. */
export function parseJournal(stored: unknown): Journal {
  const isChange = (change?: Partial<RecordedChange>): boolean =>
    typeof change?.from === "string" && ["string", "undefined"].includes(typeof change.to);
  const lists: unknown[] = Array.isArray(stored) ? stored : [];
  return lists.filter(
    (list): list is RecordedChange[] => Array.isArray(list) && list.every(isChange),
  );
}
