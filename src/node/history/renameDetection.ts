import { getBasename, getDirname } from "../../core/base/paths";
import { isBoilerplateName } from "../../core/documents/project/moves";

/** The result of removing a file from its path. It is a deletion if both fields are absent. */
export interface FileRemoval {
  to?: string;
  uncertainty?: string;
}

/** Keyed by the old path. */
export type FileRemovals = Map<string, FileRemoval>;

/** The `git diff` arguments for the format that `parseRemovals` reads. */
export const RAW_DIFF = "--raw -z --no-abbrev --no-ext-diff --ignore-submodules=dirty".split(" ");
export const FIND_RENAMES = ["-M", "-l5000"];

const EMPTY_BLOB_ID =
  /^(?:e69de29bb2d1d6434b8b29ae775ad8c2e48c5391|473a0f4c3be8a93681a267e3b1e9a7dcda1185436fe141f7749120a303721813)$/;
/** Git does not compute the blob id of an unstaged file. */
const UNKNOWN_ID = /^0+$/;

/** A file on one side of a diff. */
interface DiffFile {
  path: string;
  id: string;
  /** The path is on both sides, so only a replacement of its whole contents indicates a rename. */
  isModified?: boolean;
  /** The new file that git's own rename detection paired it with. */
  partner?: DiffFile;
}

/**
 * Returns the renames and deletions in `rawDiff`. Git pairs files with identical contents
 * arbitrarily, so those are paired by name and directory. `limitation` says why git could not
 * compare contents.
 */
export function parseRemovals(rawDiff: string, limitation?: string): FileRemovals {
  const { before, after } = parseRawDiff(rawDiff);
  const removals: FileRemovals = new Map();
  const [oldFiles, newFiles] = [new Set(before), new Set(after)];
  const recordRename = (from: DiffFile, to: DiffFile): void => {
    removals.set(from.path, { to: to.path });
    oldFiles.delete(from);
    newFiles.delete(to);
  };
  /** Pairs an old file with a new one if their key is unique on both sides. */
  const pairUniquely = (getKey: (file: DiffFile) => string | false): void => {
    const candidates = groupFiles(newFiles, getKey);
    for (const [key, [from, duplicate]] of groupFiles(oldFiles, getKey)) {
      const [to, other] = candidates.get(key) ?? [];
      if (to && !duplicate && !other && from.path !== to.path) recordRename(from, to);
    }
  };
  const hasContentId = ({ id }: DiffFile): boolean =>
    !EMPTY_BLOB_ID.test(id) && !UNKNOWN_ID.test(id);
  const isAddedOrDeleted = ({ isModified, id }: DiffFile): boolean =>
    !isModified && !UNKNOWN_ID.test(id);

  const groups = Map.groupBy(before, ({ id }) => id).values();
  const duplicates = new Set(groups.flatMap((group) => (group.length > 1 ? group : [])));
  pairUniquely((file) => hasContentId(file) && file.id);
  const canPairByName = (file: DiffFile): boolean =>
    hasContentId(file) || !isBoilerplateName(getBasename(file.path));
  pairUniquely(
    (file) =>
      isAddedOrDeleted(file) && canPairByName(file) && `${file.id} ${getBasename(file.path)}`,
  );
  pairUniquely((file) => isAddedOrDeleted(file) && `${file.id} ${getDirname(file.path)}`);
  const copies = groupFiles(
    newFiles,
    (file) => isAddedOrDeleted(file) && hasContentId(file) && file.id,
  );
  for (const from of oldFiles) {
    const { partner } = from;
    if (
      partner &&
      newFiles.has(partner) &&
      hasContentId(from) &&
      !duplicates.has(from) &&
      !copies.has(from.id)
    )
      recordRename(from, partner);
  }
  pairWithDirectories(removals, oldFiles, newFiles, recordRename);

  const hasAddedFiles = [...newFiles].some(({ isModified }) => !isModified);
  for (const { path, id, isModified, partner } of oldFiles) {
    if (isModified) continue;
    const [copy] = copies.get(id) ?? (partner && !EMPTY_BLOB_ID.test(id) ? [partner] : []);
    const ambiguity =
      copy && `It may now be ${copy.path}, but several files had the same contents.`;
    removals.set(path, { uncertainty: ambiguity ?? (hasAddedFiles ? limitation : undefined) });
  }
  return removals;
}

/**
 * Pairs the files that git cannot identify, such as an empty `__init__.py`, by their directory's
 * rename. A rewritten file is paired only if a file that is not boilerplate confirms that rename.
 */
function pairWithDirectories(
  removals: FileRemovals,
  oldFiles: Set<DiffFile>,
  newFiles: Set<DiffFile>,
  recordRename: (from: DiffFile, to: DiffFile) => void,
): void {
  const directories = new Map<string | undefined, string | undefined>();
  const confirmed = new Set<string | undefined>();
  for (const [from, { to }] of removals) {
    let [oldPath, newPath] = [from, to ?? from];
    do {
      [oldPath, newPath] = [getDirname(oldPath) ?? "", getDirname(newPath) ?? ""];
      if (oldPath !== newPath) directories.set(oldPath, newPath);
      if (oldPath !== newPath && !isBoilerplateName(getBasename(from))) confirmed.add(oldPath);
    } while (oldPath !== "" && getBasename(oldPath) === getBasename(newPath));
  }
  const candidates = new Map(
    [...newFiles].flatMap((file) => (file.isModified ? [] : [[file.path, file]])),
  );
  for (const from of oldFiles) {
    let directory = getDirname(from.path);
    while (directory && !directories.has(directory)) directory = getDirname(directory);
    const to =
      directory && candidates.get(directories.get(directory) + from.path.slice(directory.length));
    if (!to || !newFiles.has(to) || from.isModified) continue;
    if (from.partner || from.id === to.id || confirmed.has(directory)) recordRename(from, to);
  }
}

function parseRawDiff(rawDiff: string): { before: DiffFile[]; after: DiffFile[] } {
  const fields = rawDiff.split("\0");
  const [before, after]: DiffFile[][] = [[], []];
  for (let index = 0; index + 1 < fields.length; index++) {
    const [, , oldId, newId, [status]] = fields[index].split(" ");
    const isModified = !"ADR".includes(status);
    const from = { path: fields[++index], id: oldId, isModified };
    const to = { path: status === "R" ? fields[++index] : from.path, id: newId, isModified };
    if (status !== "A") before.push(status === "R" ? { ...from, partner: to } : from);
    if (status !== "D") after.push(to);
  }
  return { before, after };
}

/** A file whose key is false is in no group. */
function groupFiles(
  files: Iterable<DiffFile>,
  getKey: (file: DiffFile) => string | false,
): Map<string | false, DiffFile[]> {
  const groups = Map.groupBy(files, getKey);
  groups.delete(false);
  return groups;
}
