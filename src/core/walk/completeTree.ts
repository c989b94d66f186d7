/** The steps that need a directory's descendants: pruning, sizes, counts and condensing. */
import { getVisibleChildren, isDirectory, type Entry } from "../base/entry";
import type { Options } from "../options/optionTable";
import type { WalkOptions } from "../options/walkOptions";
import {
  addChildSizes,
  computeDescendantCounts,
  computeLineCounts,
  measuresDirectories,
} from "./counts";
import { loadAllDirectories } from "./loadDirectories";
import { createEntryComparator, sortEntries } from "./sort/sortEntries";

/** Whether the tree must be loaded in full before its first row can be rendered. */
export function needsFullTree(options: Options): boolean {
  return shouldPrune(options) || measuresDirectories(options) || options.condense;
}

/** Loads all directories below `root`, then prunes, measures and condenses them. */
export async function completeTree(root: Entry, request: WalkOptions): Promise<void> {
  const { options, scheduler } = request;
  const isMeasured = measuresDirectories(options);
  const directories = await loadAllDirectories(root, scheduler, isMeasured);
  for (const directory of shouldPrune(options) ? directories : []) {
    await pruneEmptyDirectories(directory, options);
    if (scheduler.shouldYield()) await scheduler.yield();
  }
  if (!isMeasured && !options.condense) return;
  if (options.counts) await computeDescendantCounts(directories, scheduler);
  if (options.stat) computeLineCounts(directories);
  const compare = createEntryComparator(options, request.locale);
  for (const directory of directories.reverse()) {
    const { children = [], isCollapsed } = directory;
    if (options.folderSizes) addChildSizes(directory, children, isCollapsed);
    if (isMeasured && options.foldersOnly) removeFiles(directory, options);
    if (options.folderSizes && options.sort === "size")
      directory.children = await sortEntries(directory.children ?? [], compare, scheduler);
    if (options.condense && directory !== root) condenseOnce(directory);
    if (scheduler.shouldYield()) await scheduler.yield();
  }
}

/** Keeps explicitly selected files, which are the only pinned files unless `filter` is set. */
function removeFiles(directory: Entry, { filter }: Options): void {
  directory.children = directory.children?.filter(
    (child) => isDirectory(child) || child.kind === "elision" || (child.isPinned && filter === ""),
  );
}

/** Returns the children that `completeTree` would leave, reading as little as the options allow. */
export async function loadVisibleChildren(
  directory: Entry,
  request: WalkOptions,
  isRoot: boolean,
): Promise<readonly Entry[]> {
  const { options } = request;
  if (options.folderSizes) {
    if (isRoot && directory.loadChildren) await completeTree(directory, request);
    return getVisibleChildren(directory);
  }
  const load = async (entry: Entry): Promise<readonly Entry[]> => {
    if (entry.isCollapsed) return [];
    await entry.loadChildren?.();
    if (shouldPrune(options)) await pruneEmptyDirectories(entry, options);
    // The files passed the filters only to be counted, and a lazy view shows no counts.
    if (options.counts && options.foldersOnly) removeFiles(entry, options);
    return getVisibleChildren(entry);
  };
  const children = await load(directory);
  for (const child of options.condense ? children : []) {
    for (let nested = await load(child); nested.length === 1; nested = getVisibleChildren(child)) {
      await load(nested[0]);
      if (!condenseOnce(child)) break;
    }
  }
  return children;
}

/** Merges a loaded `directory` with its only child, if that is a directory. Returns true if so. */
export function condenseOnce(directory: Entry): boolean {
  const children = getVisibleChildren(directory);
  if (directory.kind !== "directory" || directory.comment !== undefined || children.length !== 1)
    return false;
  const [child] = children;
  if (child.kind !== "directory" || (child.loadChildren && !child.isCollapsed)) return false;
  const { name, condensedCount = 0, totalSize, stats } = directory;
  Object.assign(directory, { children: undefined }, child, { totalSize, stats });
  directory.loadChildren = undefined;
  directory.name = `${name}/${child.name}`;
  directory.condensedCount = condensedCount + 1 + (child.condensedCount ?? 0);
  return true;
}

/** A search always prunes. `prune` is ignored with `foldersOnly`, where nothing would remain. */
export function shouldPrune(options: Options): boolean {
  return options.filter !== "" || (options.prune && !options.foldersOnly);
}

/** Removes the subdirectories of a loaded `directory` that have no content at any depth. */
export async function pruneEmptyDirectories(directory: Entry, options: Options): Promise<void> {
  if (directory.children === undefined) return;
  const remaining: Entry[] = [];
  for (const child of directory.children)
    if (isContent(child, options) || (await hasContent(child, options))) remaining.push(child);
  directory.children = remaining;
}

/** An entry with an error is content, so that the error is shown. A link to a directory is not. */
function isContent(entry: Entry, options: Options): boolean {
  if (entry.isPinned || entry.error) return true;
  return !isDirectory(entry) && !options.foldersOnly;
}

/**
 * Searches below `root`, ignoring the depth limit, until it finds content. The result is memoized
 * on the entries, as `isPinned` or as empty `children`, so no directory is searched twice.
 */
async function hasContent(root: Entry, options: Options): Promise<boolean> {
  const stack = [{ directory: root, index: 0 }];
  for (let frame = stack.at(-1); frame !== undefined; frame = stack.at(-1)) {
    const { directory, index } = frame;
    if (directory.loadChildren) await directory.loadChildren();
    const children = directory.children ?? [];
    if (index === 0 && (directory.error || children.some((child) => isContent(child, options)))) {
      for (const ancestor of stack) ancestor.directory.isPinned = true;
      return true;
    }
    if (index < children.length) stack.push({ directory: children[frame.index++], index: 0 });
    else {
      directory.children &&= [];
      stack.pop();
    }
  }
  return false;
}
