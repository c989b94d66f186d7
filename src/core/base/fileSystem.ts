import type { FileSystemEntry } from "./entry";

/**
 * Memoizes the reads of one operation (a run) on one file system. It is never invalidated, so
 * create a new one whenever files may have changed.
 */
export class RunCache {
  private readonly topics = new Map<string, Map<string, unknown>>();

  /** Returns the cached value, calling `compute` on a miss. All values of a topic have one type. */
  getOrCompute<T>(topic: string, key: string, compute: () => T): T {
    let values = this.topics.get(topic);
    if (values === undefined) this.topics.set(topic, (values = new Map<string, unknown>()));
    if (!values.has(key)) values.set(key, compute());
    return values.get(key) as T;
  }
}

/** A file system that may have the cache of a run attached. */
export interface RunFileSystem extends FileSystem {
  run?: {
    cache: RunCache;
    /** The underlying file system of the work tree. */
    diskFileSystem: FileSystem;
    /** Names the view, such as "index", if this file system differs from `diskFileSystem`. */
    view?: string;
  };
}

export interface ListOptions {
  stats: boolean;
  /** Only `size` will be read, so the file system may omit the other stats. */
  onlySizes?: boolean;
  /** Return the entries in on-disk order. Otherwise the order is unspecified. */
  diskOrder: boolean;
}

export interface RepositoryPaths {
  workTree: string;
  gitDirectory: string;
}

/**
 * Read-only access to files, with paths in the format of paths.ts. Each call returns new entry
 * objects, which the caller may mutate and use as tree nodes.
 */
export interface FileSystem {
  /** A repository whose work tree has no `.git`, so that only `GIT_DIR` identifies it. */
  externalRepository?: RepositoryPaths;
  /** Returns a directory's entries, with link targets. Throws or rejects if it cannot be opened. */
  readDirectory(path: string, options: ListOptions): Promise<FileSystemEntry[]> | FileSystemEntry[];
  /** Returns the entry at `path` with its stats, or undefined if it does not exist. */
  stat(path: string): Promise<FileSystemEntry | undefined>;
  /**
   * Returns undefined if `path` is missing or not a regular file, so a pipe never blocks.
   * Rejects with `SizeLimitError` before reading more than `limit` bytes.
   */
  readFile(path: string, limit: number): Promise<Uint8Array | undefined>;
  /** Reads the first `byteCount` bytes of a file known to be regular. Rejects on failure. */
  readFileStart?(path: string, byteCount: number): Promise<Uint8Array>;
  /** Returns the absolute path with links resolved, or undefined if that is not possible. */
  realPath(path: string): Promise<string | undefined>;
}

/** Returns the entries of the directory `path`, or undefined if it cannot be opened. */
export async function tryListDirectory(
  fileSystem: FileSystem,
  path: string,
): Promise<FileSystemEntry[] | undefined> {
  try {
    return await fileSystem.readDirectory(path, { stats: false, diskOrder: false });
  } catch {
    return undefined;
  }
}

/** Memoizes `compute` in the file system's run cache. Without a cache, always calls it. */
export function cachePerRun<T>(
  { run }: RunFileSystem,
  topic: string,
  key: string,
  compute: () => T,
): T {
  return run
    ? run.cache.getOrCompute(`${topic} in ${run.view ?? "disk"}`, key, compute)
    : compute();
}

/** Returns the work tree's file system that underlies a view, with the same run cache. */
export function getDiskFileSystem(fileSystem: RunFileSystem): RunFileSystem {
  const { run } = fileSystem;
  return run?.view === undefined ? fileSystem : withRunCache(run.diskFileSystem, run.cache);
}

export function withRunCache(disk: FileSystem, cache: RunCache): RunFileSystem {
  return { ...disk, run: { cache, diskFileSystem: disk } };
}
