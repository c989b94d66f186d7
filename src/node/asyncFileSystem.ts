import fs from "node:fs";
import type { Entry } from "../core/base/entry";
import { SizeLimitError } from "../core/base/errors";
import type { FileSystem } from "../core/base/fileSystem";
import { getBasename, join } from "../core/base/paths";
import { fromBytes } from "../core/base/strayBytes";
import {
  setStats,
  toEntries,
  decodeRawDirent,
  RAW_OPENDIR_OPTIONS,
  createLink,
  markUnreadable,
} from "./diskEntries";
import { toLocation, toSystemPath } from "./location";

const STAT_CONCURRENCY = 8;
const BATCH_SIZE = 10_000;
const ignoreError = (): undefined => undefined;

/**
 * The local disk for the editor. No call blocks, so a slow disk cannot stall the extension host.
 */
export const asyncFileSystem: FileSystem = {
  async readDirectory(absolutePath, options) {
    const entries =
      (options.diskOrder ? undefined : await readDirectory(absolutePath)) ??
      (await readRawEntries(absolutePath));
    const pending = options.stats ? entries : entries.filter((entry) => entry.kind === "link");
    let nextIndex = 0;
    const runWorker = async (): Promise<void> => {
      for (let entry; (entry = pending[nextIndex++]);)
        await loadMetadata(entry, join(absolutePath, entry.name), options.stats);
    };
    if (pending.length > 0) await Promise.all(pending.slice(0, STAT_CONCURRENCY).map(runWorker));
    return entries;
  },

  async stat(absolutePath) {
    const entry: Entry = { name: getBasename(absolutePath), kind: "unknown" };
    await loadMetadata(entry, absolutePath, true);
    return entry.error ? undefined : entry;
  },

  async readFile(absolutePath, limit) {
    const path = toSystemPath(absolutePath);
    const stats = await call<fs.Stats>((done) => fs.stat(path, done)).catch(ignoreError);
    if (!stats?.isFile()) return undefined;
    if (stats.size > limit) throw new SizeLimitError(absolutePath, limit);
    return call<Buffer>((done) => fs.readFile(path, done));
  },

  async readFileStart(absolutePath, bytes) {
    const descriptor = await call<number>((done) => fs.open(toSystemPath(absolutePath), "r", done));
    try {
      const buffer = Buffer.allocUnsafe(bytes);
      return buffer.subarray(
        0,
        await call((done) => fs.read(descriptor, buffer, 0, bytes, 0, done)),
      );
    } finally {
      fs.close(descriptor, ignoreError);
    }
  },

  async realPath(absolutePath) {
    const path = toSystemPath(absolutePath);
    const realPath = await call<Buffer>((done) => fs.realpath.native(path, "buffer", done)).catch(
      ignoreError,
    );
    return realPath && toLocation(fromBytes(realPath));
  },
};

/** Promisifies one call. `fs.promises` takes over twice the CPU time of the callback API. */
function call<T>(start: (done: (error: Error | null, result: T) => void) => void): Promise<T> {
  return new Promise((resolve, reject) =>
    start((error, result) => (error ? reject(error) : resolve(result))),
  );
}

async function readDirectory(absolutePath: string): Promise<Entry[] | undefined> {
  const dirents = await call<fs.Dirent[]>((done) =>
    fs.readdir(toSystemPath(absolutePath), { withFileTypes: true }, done),
  );
  if (dirents.length <= BATCH_SIZE) return toEntries(dirents);
  // `readdir` has already blocked the event loop, so a huge listing is converted in batches.
  const batches: Entry[][] = [];
  for (let index = 0; index < dirents.length; index += BATCH_SIZE) {
    await new Promise((resolve) => setTimeout(resolve));
    const batch = toEntries(dirents.slice(index, index + BATCH_SIZE));
    if (batch === undefined) return undefined;
    batches.push(batch);
  }
  return ([] as Entry[]).concat(...batches);
}

async function readRawEntries(absolutePath: string): Promise<Entry[]> {
  const entries: Entry[] = [];
  const directory = await fs.promises.opendir(
    Buffer.from(toSystemPath(absolutePath)),
    RAW_OPENDIR_OPTIONS,
  );
  for await (const dirent of directory) entries.push(decodeRawDirent(dirent));
  return entries;
}

async function loadMetadata(
  entry: Entry,
  absolutePath: string,
  needsStats: boolean,
): Promise<void> {
  const path = toSystemPath(absolutePath);
  try {
    if (needsStats) setStats(entry, await call((done) => fs.lstat(path, done)));
    if (entry.kind !== "link") return;
    const target = await call<Buffer>((done) => fs.readlink(path, "buffer", done));
    entry.link = createLink(
      fromBytes(target),
      await call<fs.Stats>((done) => fs.stat(path, done)).catch(ignoreError),
    );
  } catch (error) {
    markUnreadable(entry, error);
  }
}
