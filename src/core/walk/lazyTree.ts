import type { Entry, EntryError } from "../base/entry";
import { getRelativePath } from "../base/paths";
import type { WalkOptions } from "../options/walkOptions";
import { loadVisibleChildren } from "./completeTree";
import { openTree } from "./openTree";

export interface DirectoryContents {
  entries: readonly Entry[];
  error?: EntryError;
}

/** A tree that loads each directory once, on demand. */
export class LazyTree {
  private readonly childrenCache = new WeakMap<Entry, Promise<readonly Entry[]>>();

  private constructor(
    readonly request: WalkOptions,
    readonly root: Entry,
  ) {}

  static async open(request: WalkOptions): Promise<LazyTree> {
    return new LazyTree(request, await openTree(request));
  }

  getChildren(directory: Entry): Promise<readonly Entry[]> {
    const entries =
      this.childrenCache.get(directory) ??
      loadVisibleChildren(directory, this.request, directory === this.root);
    this.childrenCache.set(directory, entries);
    return entries;
  }

  /** Returns the visible children of the directory at `path`, or none if it is hidden. */
  async getDirectoryContents(path: string): Promise<DirectoryContents> {
    let directory: Entry | undefined = this.root;
    for (let remainder = path; directory !== undefined;) {
      const entries = await this.getChildren(directory);
      if (remainder === "") return { entries, error: directory.error };
      // The name of a condensed entry has several path segments.
      directory = entries.find((entry) => getRelativePath(entry.name, remainder) !== undefined);
      remainder = getRelativePath(directory?.name ?? "", remainder) ?? "";
    }
    return { entries: [] };
  }
}
