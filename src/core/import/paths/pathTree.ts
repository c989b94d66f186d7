import type { Entry } from "../../base/entry";
import { PATH_SEPARATOR } from "../../base/paths";
import {
  createDepthLimitError,
  createEntryLimitError,
  textLimits,
} from "../../syntax/lines/textLines";

const NO_PARENT = -1;
const RECENT_SHIFT = 19;

/**
 * A compact hash table that maps a parent index and a name to an entry index while a tree is built.
 * A map and an array per directory would use several times the memory of the final tree.
 */
export class EntryTable {
  private names: string[] = [];
  private parents: Int32Array = new Int32Array(256);
  private isDirectory: Uint8Array = new Uint8Array(256);
  /** Open addressing, with two numbers per slot: the hash, and the entry index plus one. */
  private slots: Int32Array = new Int32Array(1024);
  private readonly initializers: [number, (entry: Entry) => void][] = [];
  /** Recent names by hash, so that repeated names such as `index.js` share one string. */
  private readonly recentNames = new Array<string>(2 ** (32 - RECENT_SHIFT));
  private rootCount = 0;

  addRoot(name: string): number {
    this.rootCount++;
    const root = this.add(NO_PARENT, name);
    this.markDirectory(root);
    return root;
  }

  /** Returns the index of the entry `name` in `directory`, and adds the entry if it is new. */
  getOrAddChild(directory: number, name: string): number {
    let hash = 0;
    for (let index = 0; index < name.length; index++)
      hash = Math.imul(hash ^ (hash >>> 15) ^ name.charCodeAt(index), 0x85ebca6b);
    const recentIndex = hash >>> RECENT_SHIFT;
    hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35) + Math.imul(directory, 0x9e3779b1);
    hash ^= hash >>> 13;
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = hash & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      const candidate = slots[slot + 1] - 1;
      if (slots[slot] !== hash) continue;
      if (this.parents[candidate] === directory && this.names[candidate] === name) return candidate;
    }
    if (this.names.length - this.rootCount >= textLimits.entries) throw createEntryLimitError();
    if (this.recentNames[recentIndex] !== name) this.recentNames[recentIndex] = name;
    const entry = this.add(directory, this.recentNames[recentIndex]);
    this.markDirectory(directory);
    slots[slot] = hash;
    slots[slot + 1] = entry + 1;
    if (entry * 3 > slots.length) this.growSlots();
    return entry;
  }

  markDirectory(entry: number): void {
    this.isDirectory[entry] = 1;
  }

  /** `initialize` is called with the entry once the tree is built. */
  addInitializer(entry: number, initialize: (entry: Entry) => void): void {
    this.initializers.push([entry, initialize]);
  }

  /** Returns the roots, with children in insertion order. The table is unusable afterwards. */
  build(): Entry[] {
    const { parents, isDirectory } = this;
    // Each entry overwrites its name, which saves a second array of this length.
    const entries: (string | Entry)[] = this.names;
    const counts = new Int32Array(entries.length);
    [this.names, this.slots] = [[], new Int32Array(0)];
    for (let index = 0; index < entries.length; index++)
      if (parents[index] !== NO_PARENT) counts[parents[index]]++;
    const roots: Entry[] = [];
    for (let index = 0; index < entries.length; index++) {
      const name = entries[index] as string;
      const children = counts[index] > 0 ? new Array<Entry>(counts[index]) : undefined;
      const entry: Entry = isDirectory[index]
        ? { name, kind: "directory", children, loadChildren: undefined }
        : { name, kind: "file" };
      entries[index] = entry;
      const siblings =
        parents[index] === NO_PARENT ? undefined : (entries[parents[index]] as Entry).children;
      if (siblings) siblings[siblings.length - counts[parents[index]]--] = entry;
      else roots.push(entry);
    }
    for (const [index, initialize] of this.initializers) initialize(entries[index] as Entry);
    return roots;
  }

  private add(parent: number, name: string): number {
    const entry = this.names.push(name) - 1;
    if (entry === this.parents.length) {
      const [parents, isDirectory] = [new Int32Array(entry * 2), new Uint8Array(entry * 2)];
      parents.set(this.parents);
      isDirectory.set(this.isDirectory);
      [this.parents, this.isDirectory] = [parents, isDirectory];
    }
    this.parents[entry] = parent;
    return entry;
  }

  private growSlots(): void {
    const oldSlots = this.slots;
    const slots = (this.slots = new Int32Array(oldSlots.length * 2));
    const mask = slots.length - 2;
    for (let oldSlot = 0; oldSlot < oldSlots.length; oldSlot += 2) {
      if (oldSlots[oldSlot + 1] === 0) continue;
      let slot = oldSlots[oldSlot] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = oldSlots[oldSlot];
      slots[slot + 1] = oldSlots[oldSlot + 1];
    }
  }
}

/** One path of a list, with `/` or the delimiter between its parts. */
export interface ListedPath {
  /** `.`, `/`, a drive or a share. */
  root: string;
  path: string;
  line: number;
  /** Called with the entry for this path once the tree is built. */
  initialize?: (entry: Entry) => void;
}

export type PathIterator = (visit: (listed: ListedPath) => void) => void;

/** Builds one tree for each distinct root of the paths, in order of first occurrence. */
export function buildTreeFromPaths(forEachPath: PathIterator, delimiter = "/"): Entry[] {
  const table = new EntryTable();
  const roots = new Map<string, number>();
  // Consecutive paths usually share their directory, so its lookup is cached.
  const last = { root: "", rootEntry: 0, parentPath: "", directory: 0, depth: 0 };

  forEachPath(({ root, path, line, initialize }) => {
    if (root !== last.root) {
      const key = root.toLowerCase();
      const rootEntry = roots.get(key) ?? table.addRoot(root);
      roots.set(key, rootEntry);
      Object.assign(last, { root, rootEntry, parentPath: "", directory: rootEntry, depth: 0 });
    }
    const delimiterIndex = path.lastIndexOf(delimiter);
    const parentPath = delimiterIndex < 0 ? "" : path.slice(0, delimiterIndex);
    if (parentPath !== last.parentPath) {
      let [directory, depth] = [last.rootEntry, 0];
      for (let start = 0, end; start < parentPath.length; start = end + delimiter.length) {
        end = parentPath.indexOf(delimiter, start);
        if (end < 0) end = parentPath.length;
        const name = parentPath.slice(start, end);
        if (name === "" || name === ".") continue;
        if (++depth > textLimits.levels) throw createDepthLimitError(line);
        directory = table.getOrAddChild(directory, name);
      }
      table.markDirectory(directory);
      last.parentPath = parentPath;
      last.directory = directory;
      last.depth = depth;
    }
    const name = delimiterIndex < 0 ? path : path.slice(delimiterIndex + delimiter.length);
    const isDirectoryItself = name === "" || name === ".";
    if (!isDirectoryItself && last.depth >= textLimits.levels) throw createDepthLimitError(line);
    const entry = isDirectoryItself ? last.directory : table.getOrAddChild(last.directory, name);
    if (initialize) table.addInitializer(entry, initialize);
  });
  return table.build();
}

const LONG_FORM = /^\\\\[?.]\\(UNC\\)?/;
const DRIVE = /^[a-z]:(?=[\\/]|$)/i;
const SHARE = /^\\\\([^\\/]+)[\\/]+([^\\/]+)/;
const CURRENT_DIRECTORY = /^(?:[a-z]:)?\.$/i;

export function isWindowsRooted(path: string): boolean {
  return DRIVE.test(path) || path.startsWith("\\\\");
}

/** Splits `text` into root and path. A backslash never separates if the root is `/`. */
export function splitRoot(text: string, line: number, splitsAtBackslash: boolean): ListedPath {
  if (text[0] === "/") return { root: "/", path: text, line };
  if (!splitsAtBackslash && text[1] !== ":") return { root: ".", path: text, line };
  const fullPath = text.replace(LONG_FORM, (_, isShare?: string) => (isShare ? "\\\\" : ""));
  const share = SHARE.exec(fullPath);
  const volume = share?.[0] ?? DRIVE.exec(fullPath)?.[0] ?? "";
  const rest = fullPath.slice(volume.length);
  const path = volume || splitsAtBackslash ? rest.replaceAll("\\", "/") : rest;
  const root = share ? `\\\\${share[1]}\\${share[2]}` : volume || (path[0] === "/" ? "/" : ".");
  return { root, path, line };
}

/** Whether `name` is an absolute path, which cannot be created inside a directory. */
export function isAbsoluteName(name: string): boolean {
  return PATH_SEPARATOR.test(name.charAt(0)) || DRIVE.test(name);
}

/** Windows' `tree` prints the current directory as `C:.`. */
export function isCurrentDirectory(root: Entry): boolean {
  return CURRENT_DIRECTORY.test(root.name);
}
