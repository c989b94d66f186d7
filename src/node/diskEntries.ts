import type fs from "node:fs";
import { createEntry, type Entry, type EntryKind, type Link, type Stats } from "../core/base/entry";
import { getErrorMessage } from "../core/base/errors";
import { fromBytes } from "../core/base/strayBytes";

/** `readdir` sorts, and corrupts names that are not UTF-8. `opendir` with these does neither. */
export const RAW_OPENDIR_OPTIONS = { encoding: "buffer" as BufferEncoding, bufferSize: 256 };

/** Returns undefined if any name is not valid UTF-8. */
export function toEntries(dirents: readonly fs.Dirent[]): Entry[] | undefined {
  // Once optimized, `map` returns another kind of array, which deoptimizes its callers.
  const entries: Entry[] = [];
  for (let index = 0; index < dirents.length; index++) {
    const { name } = dirents[index];
    if (name.includes("\ufffd")) return undefined;
    entries.push(createEntry(name, toEntryKind(dirents[index])));
  }
  return entries;
}

export function decodeRawDirent(dirent: fs.Dirent): Entry {
  return createEntry(fromBytes(dirent.name as unknown as Buffer), toEntryKind(dirent));
}

/** Also updates `kind`, which may have changed since the entry was listed. */
export function setStats(entry: Entry, stats: fs.Stats, onlySize = false): void {
  entry.kind = toEntryKind(stats);
  entry.stats = onlySize ? { size: stats.size } : toEntryStats(stats);
}

/** `kind` and `stats` describe the target. All links have the same object shape, for speed. */
export function createLink(
  target: string,
  stats?: fs.Stats,
  kind = stats && toEntryKind(stats),
): Link {
  return { target, kind, stats: stats && toEntryStats(stats) };
}

/** For an entry that was deleted after the listing, or whose directory is not searchable. */
export function markUnreadable(entry: Entry, error: unknown): void {
  entry.error = { kind: "unreadable", text: "error reading entry", cause: getErrorMessage(error) };
}

function toEntryKind(dirent: fs.Stats | fs.Dirent): EntryKind {
  if (dirent.isFile()) return "file";
  if (dirent.isDirectory()) return "directory";
  if (dirent.isSymbolicLink()) return "link";
  if (dirent.isFIFO()) return "pipe";
  if (dirent.isSocket()) return "socket";
  if (dirent.isBlockDevice()) return "block";
  return dirent.isCharacterDevice() ? "character" : "unknown";
}

/** Omits `uid` and `gid` on Windows, where Node.js reports 0 for both. */
export function toEntryStats(stats: fs.Stats, platform: string = process.platform): Stats {
  const hasOwners = platform !== "win32";
  return {
    size: stats.size,
    mode: stats.mode,
    uid: hasOwners ? stats.uid : undefined,
    gid: hasOwners ? stats.gid : undefined,
    inode: stats.ino,
    device: stats.dev,
    hardLinks: stats.nlink,
    modified: stats.mtimeMs,
    changed: stats.ctimeMs,
  };
}
