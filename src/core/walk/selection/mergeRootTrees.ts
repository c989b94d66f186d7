import { getVisibleChildren, isTraversed, type Entry } from "../../base/entry";
import { getRelativePath } from "../../base/paths";
import type { WalkOptions } from "../../options/walkOptions";
import { completeTree } from "../completeTree";
import { hasElidedContents } from "../elidedDirectories";
import { createEntryComparator, type EntryComparator } from "../sort/sortEntries";

const CONDENSE_ONLY = { folderSizes: false, counts: false, prune: false, filter: "" };

export interface MergeRoot {
  /** Relative to the common ancestor of all roots. */
  path: string;
  request: WalkOptions;
  /** Returns the root's tree, ready to render. */
  open(request: WalkOptions): Promise<Entry>;
}

/** Combines `roots` under one directory. Nested roots show the union of their entries. */
export async function mergeRootTrees(name: string, roots: readonly MergeRoot[]): Promise<Entry> {
  const result: Entry = { name, kind: "directory", children: [] };
  const contains = (outer: MergeRoot, inner: MergeRoot): boolean =>
    outer !== inner && getRelativePath(outer.path, inner.path) !== undefined;
  // Directories are matched by name, so they are condensed only after merging.
  const openUncondensed = ({ request, ...root }: MergeRoot): Promise<Entry> =>
    root.open({ ...request, options: { ...request.options, condense: false } });

  for (const root of roots.filter((inner) => !roots.some((outer) => contains(outer, inner)))) {
    const options = { ...root.request.options, ...CONDENSE_ONLY };
    const tree = await openUncondensed(root);
    const compare = createEntryComparator(options, root.request.locale);
    for (const nested of roots.filter((inner) => contains(root, inner))) {
      const path = getRelativePath(root.path, nested.path) ?? "";
      const target = await ensureDirectory(tree, path, compare);
      await mergeInto(target, await openUncondensed(nested), compare);
    }
    if (options.condense) await completeTree(tree, { ...root.request, options });
    const target = await ensureDirectory(result, root.path);
    Object.assign(target, { children: undefined }, tree, { name: target.name });
  }
  return result;
}

/** Returns the directory at `path`, adding missing ones. Without `compare`, they are appended. */
async function ensureDirectory(
  root: Entry,
  path: string,
  compare?: EntryComparator,
): Promise<Entry> {
  let directory = root;
  for (const name of path === "" ? [] : path.split("/")) {
    const children = await loadChildren(directory);
    const child = children.find((entry) => entry.name === name) ?? { name, kind: "directory" };
    if (!children.includes(child)) setChildren(directory, [...children, child], compare);
    directory = child;
  }
  return directory;
}

async function mergeInto(target: Entry, source: Entry, compare: EntryComparator): Promise<void> {
  const sourceChildren = await loadChildren(source);
  if (sourceChildren.length === 0 || hasElidedContents(source)) return;
  const children = new Map((await loadChildren(target)).map((entry) => [entry.name, entry]));
  if (hasElidedContents(target)) children.clear();
  for (const entry of sourceChildren) {
    const existing = children.get(entry.name);
    if (existing === undefined) children.set(entry.name, entry);
    else if (isTraversed(entry)) await mergeInto(existing, entry, compare);
  }
  setChildren(target, [...children.values()], compare);
}

async function loadChildren(directory: Entry): Promise<readonly Entry[]> {
  if (!directory.isCollapsed) await directory.loadChildren?.();
  return getVisibleChildren(directory);
}

function setChildren(directory: Entry, children: Entry[], compare?: EntryComparator): void {
  const entries = children.filter(({ kind }) => kind !== "elision");
  const elisions = children.filter(({ kind }) => kind === "elision");
  directory.children = [...(compare ? entries.sort(compare) : entries), ...elisions];
  directory.isCollapsed = directory.loadChildren = undefined;
}
