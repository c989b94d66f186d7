export type EntryKind =
  | "file"
  | "directory"
  | "link"
  | "pipe"
  | "socket"
  | "block"
  | "character"
  | "unknown"
  /** A synthetic row that represents omitted entries. Its name is the row's full text. */
  | "elision";

/** Metadata from `lstat`. Fields that the file system lacks are absent. Times are in ms. */
export interface Stats {
  size?: number;
  mode?: number;
  uid?: number;
  gid?: number;
  inode?: number | bigint;
  device?: number;
  hardLinks?: number;
  modified?: number;
  changed?: number;
}

export interface Link {
  /** The unresolved target. Absent if the file system does not report it. */
  target?: string;
  /** The kind of the target. Absent if the link is dangling. */
  kind?: EntryKind;
  stats?: Stats;
}

/** The reason why an entry was not read. `text` is rendered in brackets after the name. */
export interface EntryError {
  kind: "unreadable" | "missing" | "loop" | "limit" | "outside";
  text: string;
  /** The message of the system error. */
  cause?: string;
}

export interface Counts {
  files: number;
  directories: number;
  /** The number of entries that could not be read completely. */
  failures: number;
  /** The number of directories whose contents are not included in these counts. */
  unlistedDirectories?: number;
}

export interface LineCounts {
  added: number;
  removed: number;
}

export interface Change {
  path: string;
  state: "added" | "modified" | "deleted" | "renamed" | "in conflict";
  /** The previous path of a renamed file. */
  from?: string;
  /** A submodule or an untracked nested repository. */
  isDirectory?: boolean;
  /** Undefined if line counts were not requested or are unavailable. */
  lines?: LineCounts | "binary";
}

/** Returns the description of each row, if it has one. Paths are relative to the tree's root. */
export type DescribeRows = (
  rows: readonly { path: string; kind: EntryKind }[],
) => Promise<(string | undefined)[]>;

/** The paths that each commit changed, newest commit first, relative to the tree's root. */
export type RecentCommits = readonly (readonly string[])[];

/** A file, directory or link as a `FileSystem` reports it. */
export interface FileSystemEntry {
  name: string;
  kind: EntryKind;
  link?: Link;
  stats?: Stats;
  error?: EntryError;
}

/** A tree node: a file system entry with the fields that later pipeline stages set in place. */
export interface Entry extends FileSystemEntry {
  children?: Entry[];
  /** Present until the directory has been listed. Sets `children` or `error`. Idempotent. */
  loadChildren?: () => Promise<void> | undefined;
  /** The children are not rendered: the directory is at the depth limit, or was collapsed. */
  isCollapsed?: boolean;
  /** The parsed name is a placeholder, such as `<project>` or `*.ts`, or `/` for the root. */
  isPlaceholder?: boolean;
  /** Exempt from pruning. */
  isPinned?: boolean;
  /** Has priority under a budget or a per-directory limit. Must be set on its ancestors too. */
  isFavored?: boolean;
  /** The size of a directory including all descendants. */
  totalSize?: number;
  /** The number of additional directories that were condensed into this row. */
  condensedCount?: number;
  /** The entries that an elision represents, or that a budget omitted by collapsing a directory. */
  omittedCounts?: Counts;
  /** The counts of all descendants, if the row displays them. */
  descendantCounts?: Counts;
  /** Set on the changed entries of a changes tree. */
  change?: Change;
  /** The changed lines of a text file, or their sum for a directory or an elision. */
  lineCounts?: LineCounts;
  /** May contain line breaks. */
  comment?: string;
  /** Set on the root if descriptions are enabled. Called once the visible rows are known. */
  describeRows?: DescribeRows;
  /** Set on the root if git can run. Memoized. */
  loadRecentCommits?: () => Promise<RecentCommits>;
}

/** Creates an entry with a fixed object shape, so that property access stays monomorphic. */
export function createEntry(name: string, kind: EntryKind): Entry {
  return {
    name,
    kind,
    link: undefined,
    stats: undefined,
    children: undefined,
    loadChildren: undefined,
    totalSize: undefined,
  };
}

/** True for directories and links to directories, which sort, count and filter alike. */
export function isDirectory(entry: FileSystemEntry): boolean {
  return entry.kind === "directory" || entry.link?.kind === "directory";
}

/** True for directories and for links that the walk follows. */
export function isTraversed(entry: Entry): boolean {
  return (
    entry.kind === "directory" || entry.children !== undefined || entry.loadChildren !== undefined
  );
}

/** Whether the entry could not be read. A link cycle or a link outside the boundary is not a failure. */
export function isFailure({ error }: FileSystemEntry): boolean {
  return error !== undefined && error.kind !== "loop" && error.kind !== "outside";
}

export function getEntrySize(entry: Entry): number | undefined {
  return entry.totalSize ?? entry.stats?.size;
}

const NO_ENTRIES: readonly Entry[] = [];

export function getVisibleChildren(entry: Entry): readonly Entry[] {
  return (!entry.isCollapsed && entry.children) || NO_ENTRIES;
}

/** Returns `roots` and all their loaded descendants in breadth-first order. */
export function flattenEntries(roots: readonly Entry[]): Entry[] {
  const entries = [...roots];
  for (let index = 0; index < entries.length; index++)
    entries[index].children?.forEach((child) => entries.push(child));
  return entries;
}
