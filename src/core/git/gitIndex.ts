import type { Entry } from "../base/entry";
import { getSystemErrorMessage, limits, UserError } from "../base/errors";
import type { FileSystem } from "../base/fileSystem";
import { getDirectoryPrefix, join } from "../base/paths";
import { fromBytes } from "../base/strayBytes";
import { findLowerBound, toHex } from "./bytes";
import {
  getRecordId,
  getRecordMode,
  hasSkipWorktreeFlag,
  mergeSplitIndex,
  parseIndexFile,
  type IndexTable,
} from "./indexFile";
import type { ObjectStore } from "./objectStore";

/** A directory entry according to git's index. */
export interface TrackedEntry {
  name: string;
  /** Relative to the work tree root. */
  path: string;
  kind: "file" | "directory" | "link" | "submodule";
  /** A sparse checkout omits the entry or, for a directory, any of its descendants. */
  isSkipWorktree: boolean;
  /** The rows of the entry or its descendants. None inside a directory that a sparse index omits. */
  startRow: number;
  endRow: number;
  /** The object id, if the entry has no row or is a directory that a sparse index omits. */
  id: Uint8Array | undefined;
  /** Cached by `listChildren`. */
  children: TrackedEntries | undefined;
}

/** The entries of a directory, by name. */
export type TrackedEntries = ReadonlyMap<string, TrackedEntry>;

/** Keyed by the high four bits of a file mode. */
const KINDS: Record<number, TrackedEntry["kind"]> = { 4: "directory", 10: "link", 14: "submodule" };
const SPACE = 0x20;
const EMPTY = new Uint8Array();
const EMPTY_TABLE = {
  records: EMPTY,
  recordOffsets: [],
  paths: EMPTY,
  pathOffsets: [],
  hasExtendedFlags: false,
};

/** A missing index file gives an empty index. An unreadable one also sets `GitIndex.error`. */
export async function readGitIndex(
  fileSystem: FileSystem,
  gitDirectory: string,
  objects: ObjectStore,
  idLength: number,
): Promise<GitIndex> {
  const readTable = async (name: string): Promise<IndexTable | undefined> => {
    const bytes = await fileSystem.readFile(join(gitDirectory, name), limits.gitIndexBytes);
    return bytes && parseIndexFile(bytes, idLength);
  };
  try {
    let table: IndexTable = (await readTable("index")) ?? EMPTY_TABLE;
    if (table.link?.subarray(0, idLength).some(Boolean)) {
      const sharedName = `sharedindex.${toHex(table.link.subarray(0, idLength))}`;
      const shared = await readTable(sharedName);
      if (shared === undefined) throw new Error(`${sharedName} is missing`);
      table = mergeSplitIndex(table, shared, table.link.subarray(idLength));
    }
    return new GitIndex(table, objects, idLength);
  } catch (cause) {
    if (cause instanceof UserError) throw cause;
    const error = new UserError("index-unreadable", { file: join(gitDirectory, "index"), cause });
    return new GitIndex(EMPTY_TABLE, objects, idLength, error);
  }
}

/** The files that git tracks. Paths are relative to the work tree root. */
export class GitIndex {
  private readonly root: TrackedEntry;
  /** The paths that have been decoded, by row. */
  private readonly paths: (string | undefined)[];
  private readonly skippedRows: number[] = [];

  constructor(
    private readonly table: IndexTable,
    private readonly objects: ObjectStore,
    private readonly idLength: number,
    /** Set if the index file could not be read. */
    readonly error?: UserError,
  ) {
    const rowCount = table.pathOffsets.length;
    this.paths = new Array<string | undefined>(rowCount);
    for (let row = 0; table.hasExtendedFlags && row < rowCount; row++)
      if (hasSkipWorktreeFlag(table, row, idLength)) this.skippedRows.push(row);
    this.root = this.createEntry("", "", "directory", 0, rowCount);
  }

  /** Whether `path` or, for a directory, any descendant is tracked. */
  isTracked(path: string, isDirectory: boolean): boolean {
    const entry = this.findEntry(path) ?? this.findEntry(path.normalize());
    return entry !== undefined && (isDirectory || entry.kind !== "directory");
  }

  isSubmodule(path: string): boolean {
    return this.findEntry(path)?.kind === "submodule";
  }

  /** Rejects if the index or a tree object is unreadable. */
  async listDirectory(path: string): Promise<TrackedEntries> {
    if (this.error !== undefined) throw this.error;
    let entries = await this.listChildren(this.root);
    for (const name of path === "" ? [] : path.split("/"))
      entries = await this.listChildren(entries.get(name));
    return entries;
  }

  /** Returns a promise only if a tree object has to be read. */
  listChildren(directory: TrackedEntry | undefined): TrackedEntries | Promise<TrackedEntries> {
    if (directory?.kind !== "directory") return new Map();
    return this.getIndexedChildren(directory) ?? this.readTreeObject(directory);
  }

  /** Returns the object id of `entry`, which must not be a directory that has rows. */
  getObjectId(entry: TrackedEntry): Uint8Array {
    return entry.id ?? getRecordId(this.table, entry.startRow, this.idLength);
  }

  /** Returns the contents of object `id`, or rejects with an error that names `path`. */
  async readObject(path: string, id: Uint8Array): Promise<Uint8Array> {
    let reason = "this clone does not have it";
    try {
      const contents = await this.objects.read(id);
      if (contents !== undefined) return contents;
    } catch (error) {
      reason = `git's copy cannot be read (${getSystemErrorMessage(error)})`;
    }
    throw new UserError("sparse-entry-unreadable", { path, reason });
  }

  /** Inside a sparse directory, this only finds the entries that have already been listed. */
  private findEntry(path: string): TrackedEntry | undefined {
    let entry: TrackedEntry | undefined = this.root;
    for (const name of path.split("/")) entry &&= this.getIndexedChildren(entry)?.get(name);
    return entry;
  }

  /** Returns undefined for a directory whose tree object has not been read. */
  private getIndexedChildren(directory: TrackedEntry): TrackedEntries | undefined {
    if (directory.kind !== "directory" || directory.id) return directory.children;
    return (directory.children ??= this.readRows(directory));
  }

  private readRows(directory: TrackedEntry): TrackedEntries {
    const { length } = getDirectoryPrefix(directory.path);
    const entries = new Map<string, TrackedEntry>();
    for (let row = directory.startRow; row < directory.endRow;) {
      const entry = this.readEntry(row, directory.endRow, length);
      entries.set(entry.name, entry);
      row = entry.endRow;
    }
    return entries;
  }

  /** Returns the entry at `row` whose name starts at `nameOffset`. Its rows end before `endRow`. */
  private readEntry(row: number, endRow: number, nameOffset: number): TrackedEntry {
    const path = this.getPath(row);
    const slash = path.indexOf("/", nameOffset);
    if (slash < 0) {
      const kind = toTrackedKind(getRecordMode(this.table, row));
      return this.createEntry(path.slice(nameOffset), path, kind, row, row + 1);
    }
    const prefix = path.slice(0, slash + 1);
    const rowCount = findLowerBound(endRow - row, (offset) =>
      this.getPath(row + offset).startsWith(prefix),
    );
    const name = path.slice(nameOffset, slash);
    const directory = this.createEntry(
      name,
      path.slice(0, slash),
      "directory",
      row,
      row + Math.max(rowCount, 1),
    );
    // A sparse index represents an omitted directory by one row whose path ends in a slash.
    if (path === prefix) directory.id = this.getObjectId(directory);
    return directory;
  }

  /** Each entry of a tree object is an octal mode, a space, a name, a NUL byte and an id. */
  private async readTreeObject(directory: TrackedEntry): Promise<TrackedEntries> {
    const tree = await this.readObject(`${directory.path}/`, this.getObjectId(directory));
    const entries = new Map<string, TrackedEntry>();
    for (let offset = 0, nameEnd; (nameEnd = tree.indexOf(0, offset)) >= 0;) {
      const modeEnd = tree.indexOf(SPACE, offset);
      const kind = toTrackedKind(parseInt(fromBytes(tree.subarray(offset, modeEnd)), 8));
      const name = fromBytes(tree.subarray(modeEnd + 1, nameEnd));
      const entry = this.createEntry(name, join(directory.path, name), kind, 0, 0);
      offset = nameEnd + 1 + this.idLength;
      entries.set(name, { ...entry, isSkipWorktree: true, id: tree.subarray(nameEnd + 1, offset) });
    }
    return (directory.children = entries);
  }

  private createEntry(
    name: string,
    path: string,
    kind: TrackedEntry["kind"],
    startRow: number,
    endRow: number,
  ): TrackedEntry {
    const isSkipWorktree = this.skippedRows.length > 0 && this.hasSkippedRow(startRow, endRow);
    return {
      name,
      path,
      kind,
      isSkipWorktree,
      startRow,
      endRow,
      id: undefined,
      children: undefined,
    };
  }

  private hasSkippedRow(startRow: number, endRow: number): boolean {
    const rows = this.skippedRows;
    return rows[findLowerBound(rows.length, (index) => rows[index] < startRow)] < endRow;
  }

  private getPath(row: number): string {
    const { paths, pathOffsets } = this.table;
    const offset = pathOffsets[row];
    return (this.paths[row] ??= fromBytes(paths.subarray(offset, paths.indexOf(0, offset))));
  }
}

function toTrackedKind(mode: number): TrackedEntry["kind"] {
  return KINDS[mode >> 12] ?? "file";
}

/** Returns a key that is equal for all names that a file system may treat as the same. */
export function getNameComparisonKey(name: string, ignoresCase: boolean): string {
  return (ignoresCase ? name.toLowerCase() : name).normalize();
}

/** Maps tracked entries to those on disk, whose names may be decomposed or differ in case. */
export function matchTrackedEntries(
  tracked: TrackedEntries,
  diskEntries: readonly Entry[],
  ignoresCase: boolean,
): Map<TrackedEntry, Entry> {
  const byName = new Map(diskEntries.map((entry) => [entry.name, entry]));
  const getKey = ({ name }: { name: string }): string => getNameComparisonKey(name, ignoresCase);
  const candidates = diskEntries.filter(({ name }) => ignoresCase || !tracked.has(name));
  const byKey = new Map(candidates.map((entry) => [getKey(entry), entry]));
  const matches = new Map<TrackedEntry, Entry>();
  for (const entry of tracked.values()) {
    const match = byName.get(entry.name) ?? byKey.get(getKey(entry));
    if (match !== undefined) matches.set(entry, match);
  }
  return matches;
}

/** Converts the names of `entries` to NFC, except where that would duplicate a sibling's name. */
export function normalizeEntryNames(
  entries: { name: string }[],
  siblings: { name: string }[] = [],
): void {
  let usedNames: Set<string> | undefined;
  for (const entry of entries) {
    const name = entry.name.normalize();
    if (name === entry.name) continue;
    usedNames ??= new Set([...entries, ...siblings].map((sibling) => sibling.name));
    if (!usedNames.has(name)) usedNames.add((entry.name = name));
  }
}
