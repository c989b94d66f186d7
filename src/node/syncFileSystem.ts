import fs from "node:fs";
import { createEntry, type Entry, type EntryKind } from "../core/base/entry";
import { SizeLimitError } from "../core/base/errors";
import type { FileSystem, ListOptions } from "../core/base/fileSystem";
import { getBasename, getDirectoryPrefix, join } from "../core/base/paths";
import { fromBytes } from "../core/base/strayBytes";
import {
  createLink,
  decodeRawDirent,
  markUnreadable,
  RAW_OPENDIR_OPTIONS,
  setStats,
  toEntries,
} from "./diskEntries";
import { toLocation, toSystemPath } from "./location";

const WITH_TYPES = { withFileTypes: true } as const;
/** Without options, `lstatSync` builds a slow default object for each call. */
const THROW_IF_MISSING = { bigint: false, throwIfNoEntry: true } as const;

export interface SyncFileSystem extends FileSystem {
  readDirectory(absolutePath: string, options: ListOptions): Entry[];
}

/** The local disk for the command line, where blocking calls have the least overhead. */
export const syncFileSystem: SyncFileSystem = {
  readDirectory: readDirectorySync,

  async stat(absolutePath) {
    const entry = createEntry(getBasename(absolutePath), "unknown");
    loadMetadataSync(entry, toSystemPath(absolutePath), { stats: true });
    return entry.error ? undefined : entry;
  },

  async readFile(absolutePath, maxBytes) {
    const path = toSystemPath(absolutePath);
    const stats = tryStat(path);
    if (!stats?.isFile()) return undefined;
    if (stats.size > maxBytes) throw new SizeLimitError(absolutePath, maxBytes);
    return fs.readFileSync(path);
  },

  async readFileStart(absolutePath, byteCount) {
    const descriptor = fs.openSync(toSystemPath(absolutePath), "r");
    try {
      const buffer = Buffer.allocUnsafe(byteCount);
      return buffer.subarray(0, fs.readSync(descriptor, buffer, 0, byteCount, 0));
    } finally {
      fs.closeSync(descriptor);
    }
  },

  async realPath(absolutePath) {
    try {
      return toLocation(fromBytes(fs.realpathSync.native(toSystemPath(absolutePath), "buffer")));
    } catch {
      return undefined;
    }
  },
};

/** If `deferSize` is set, it receives each regular file and its path prefix instead of `lstat`. */
export function readDirectorySync(
  absolutePath: string,
  options: ListOptions,
  deferSize?: (file: Entry, prefix: string) => void,
): Entry[] {
  const path = toSystemPath(absolutePath);
  const decoded = options.diskOrder ? undefined : toEntries(fs.readdirSync(path, WITH_TYPES));
  const entries = decoded ?? readRawEntries(path);
  const defer = decoded && typeof path === "string" ? deferSize : undefined;
  const prefix = getDirectoryPrefix(absolutePath);
  // Most links point to a sibling, whose kind is known without a system call.
  let kinds: Map<string, EntryKind> | undefined;
  const getSiblingKind = (name: string): EntryKind | undefined => {
    if (name.includes("/")) return undefined;
    const kind = (kinds ??= new Map(entries.map((entry) => [entry.name, entry.kind]))).get(name);
    return kind === "file" || kind === "directory" ? kind : undefined;
  };
  for (let index = 0; index < entries.length; index++) {
    const entry = entries[index];
    if (defer && entry.kind === "file") defer(entry, prefix);
    else if (options.stats || entry.kind === "link")
      loadMetadataSync(entry, toSystemPath(prefix + entry.name), options, getSiblingKind);
  }
  return entries;
}

function readRawEntries(path: string | Buffer): Entry[] {
  const directory = fs.opendirSync(Buffer.from(path), RAW_OPENDIR_OPTIONS);
  try {
    const entries: Entry[] = [];
    for (let dirent; (dirent = directory.readSync());) entries.push(decodeRawDirent(dirent));
    return entries;
  } finally {
    directory.closeSync();
  }
}

/** Sets `stats` and `link` on `entry`, or `error` if a system call fails. */
export function loadMetadataSync(
  entry: Entry,
  path: string | Buffer,
  options: Pick<ListOptions, "stats" | "onlySizes">,
  getSiblingKind?: (name: string) => EntryKind | undefined,
): void {
  try {
    if (options.stats) setStats(entry, fs.lstatSync(path, THROW_IF_MISSING), options.onlySizes);
    if (entry.kind !== "link") return;
    let target = fs.readlinkSync(path);
    // A buffer is slow to allocate, and needed only for bytes that are not UTF-8.
    if (target.includes("\ufffd")) target = fromBytes(fs.readlinkSync(path, "buffer"));
    const kind = options.stats && !options.onlySizes ? undefined : getSiblingKind?.(target);
    entry.link = createLink(target, kind ? undefined : tryStat(path), kind);
  } catch (error) {
    markUnreadable(entry, error);
  }
}

function tryStat(path: string | Buffer): fs.Stats | undefined {
  try {
    return fs.statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/**
 * Converts each name of `path`, which is relative to `directory`, to its case on disk. Windows and
 * macOS also find `node_modules` as `NODE_MODULES`. A name that does not exist is kept.
 */
export function resolvePathCase(directory: string, path: string): string {
  let resolved = "";
  for (const name of path.split("/"))
    resolved = join(resolved, findNameOnDisk(join(directory, resolved), name) ?? name);
  return resolved;
}

function findNameOnDisk(directory: string, name: string): string | undefined {
  try {
    fs.lstatSync(toSystemPath(join(directory, name)));
    const names = fs.readdirSync(toSystemPath(directory));
    const foldCase = (text: string): string => text.normalize().toUpperCase();
    return names.includes(name) ? name : names.find((other) => foldCase(other) === foldCase(name));
  } catch {
    return undefined;
  }
}
