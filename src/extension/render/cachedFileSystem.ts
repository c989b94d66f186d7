import type { FileSystemEntry } from "../../core/base/entry";
import type { FileSystem } from "../../core/base/fileSystem";
import { getRelativePath } from "../../core/base/paths";

/** What a read depends on: a directory's names, its names and stats, or a file's contents. */
type ReadKind = "names" | "stats" | "contents";

/** A path that was read, or an ancestor of one. The reads of each kind are keyed by arguments. */
interface CacheNode extends Partial<Record<ReadKind, Map<string, Promise<unknown>>>> {
  children?: Map<string, CacheNode>;
}

/**
 * Caches the listings and file contents below `rootPath` until they are invalidated. The FileSystem
 * members are properties, because wrappers spread them.
 */
export class CachedFileSystem implements FileSystem {
  private root: CacheNode = {};

  /** Undefined if the underlying file system does not implement it. */
  readonly readFileStart: FileSystem["readFileStart"];

  constructor(
    private readonly inner: FileSystem,
    private readonly rootPath: string,
    /** Called for each ignore or config file that is looked up outside `rootPath`. */
    private readonly onExternalFile?: (path: string) => void,
  ) {
    const readFileStart = inner.readFileStart?.bind(inner);
    if (readFileStart === undefined) return;
    this.readFileStart = (path, byteCount) =>
      this.memoize(path, "contents", `start ${byteCount}`, () => readFileStart(path, byteCount));
  }

  readonly readDirectory: FileSystem["readDirectory"] = async (path, options) => {
    const kind = options.stats ? "stats" : "names";
    const list = async (): Promise<FileSystemEntry[]> => this.inner.readDirectory(path, options);
    const entries = await this.memoize(path, kind, JSON.stringify(options), list);
    return entries.map((entry) => ({ ...entry }));
  };

  readonly readFile: FileSystem["readFile"] = (path, limit) => {
    if (!this.addNode(path)) this.onExternalFile?.(path);
    return this.memoize(path, "contents", String(limit), () => this.inner.readFile(path, limit));
  };

  /** The result is not cached, but `invalidate` then reports the creation or deletion of `path`. */
  readonly stat: FileSystem["stat"] = (path) => {
    if (!this.addNode(path) && path.endsWith("/.gitignore")) this.onExternalFile?.(path);
    return this.inner.stat(path);
  };

  readonly realPath: FileSystem["realPath"] = (path) => this.inner.realPath(path);

  clear(): void {
    this.root = {};
  }

  /**
   * Discards what an edit (`isEdit`), creation or deletion of `relativePath` makes stale. Returns
   * whether there was anything, in which case the trees that were read from this cache are stale too.
   */
  invalidate(relativePath: string, isEdit: boolean): boolean {
    if (relativePath === "") {
      if (!isEdit) this.clear();
      return !isEdit;
    }
    const names = relativePath.split("/");
    const nodes: (CacheNode | undefined)[] = [this.root];
    for (const name of names) nodes.push(nodes.at(-1)?.children?.get(name));
    const [node, parent, grandparent] = nodes.reverse();
    const results = [discardReads(parent, "stats"), discardReads(node, "contents")];
    if (!isEdit) {
      results.push(parent?.children?.delete(names[names.length - 1]) ?? false);
      // The parent's modification time changes, and the grandparent's listing contains it.
      results.push(discardReads(parent, "names"), discardReads(grandparent, "stats"));
    }
    return results.includes(true);
  }

  /** Returns the cached result of `read`. A failed read is repeated, as is one outside `rootPath`. */
  private memoize<T>(
    path: string,
    kind: ReadKind,
    key: string,
    read: () => Promise<T>,
  ): Promise<T> {
    const reads = ((this.addNode(path) ?? {})[kind] ??= new Map<string, Promise<unknown>>());
    const result = (reads.get(key) as Promise<T> | undefined) ?? read();
    reads.set(key, result);
    result.catch(() => reads.delete(key));
    return result;
  }

  /** Returns the node of `path`, which is added if necessary. Undefined outside `rootPath`. */
  private addNode(path: string): CacheNode | undefined {
    const relativePath = getRelativePath(this.rootPath, path);
    if (relativePath === undefined) return undefined;
    let node = this.root;
    for (const name of relativePath === "" ? [] : relativePath.split("/")) {
      const children = (node.children ??= new Map<string, CacheNode>());
      children.set(name, (node = children.get(name) ?? {}));
    }
    return node;
  }
}

/** Returns whether `node` had reads of `kind`. */
function discardReads(node: CacheNode | undefined, kind: ReadKind): boolean {
  return node?.[kind] !== undefined && delete node[kind];
}
