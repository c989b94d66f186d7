import fs from "node:fs";
import path from "node:path";
import type { FileSystem, RepositoryPaths } from "../core/base/fileSystem";
import { getBasename, getDirname, join } from "../core/base/paths";
import type { RangeReadableFileSystem } from "../core/git/objectStore";
import { toLocation, toSystemPath } from "./location";

/**
 * Adds range reads for pack files, and support for `GIT_DIR` and `GIT_INDEX_FILE`. In a hook of
 * `git commit -a` or `git commit FILE`, reading the index returns the one being committed.
 */
export function withGitSupport<Base extends FileSystem>(
  base: Base,
): Base & RangeReadableFileSystem {
  const { env } = process;
  const fileSystem = { ...base, readFileRange, externalRepository: findExternalRepository() };
  if (!env.GIT_INDEX_FILE) return fileSystem;
  const pendingIndex = path.resolve(env.GIT_INDEX_FILE);
  const isReplacedIndex = async (absolutePath: string): Promise<boolean> =>
    getBasename(absolutePath) === "index" &&
    (await base.realPath(path.posix.dirname(absolutePath))) ===
      (await base.realPath(toLocation(path.dirname(pendingIndex))));
  const readFile: FileSystem["readFile"] = async (absolutePath, limit) =>
    base.readFile(
      (await isReplacedIndex(absolutePath)) ? toLocation(pendingIndex) : absolutePath,
      limit,
    );
  return { ...fileSystem, readFile };
}

/**
 * Returns the repository of `GIT_DIR`, unless an ancestor of the work tree has a `.git`. A hook
 * inherits the variable, and git would treat any directory to which the hook changes as the root.
 */
function findExternalRepository(): RepositoryPaths | undefined {
  const { GIT_DIR, GIT_WORK_TREE = "." } = process.env;
  if (!GIT_DIR || !fs.existsSync(GIT_DIR) || !fs.existsSync(GIT_WORK_TREE)) return undefined;
  const workTree = toLocation(fs.realpathSync.native(GIT_WORK_TREE));
  for (let ancestor: string | undefined = workTree; ancestor; ancestor = getDirname(ancestor))
    if (fs.existsSync(join(ancestor, ".git"))) return undefined;
  return { workTree, gitDirectory: toLocation(path.resolve(GIT_DIR)) };
}

async function readFileRange(
  absolutePath: string,
  start: number,
  end: number,
): Promise<Uint8Array> {
  const file = await fs.promises.open(toSystemPath(absolutePath));
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(end - start), 0, end - start, start);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}
