import { getDirname, getRelativePath } from "../base/paths";

/**
 * Maps paths relative to a root to selected (true) or deselected (false). Descendants inherit the
 * state of their nearest ancestor in the map. The root, "", is deselected by default.
 */
export type PathSelection = ReadonlyMap<string, boolean>;

export function isPathSelected(selection: PathSelection, path: string): boolean {
  return findInheritedValue(selection, path) ?? false;
}

/** Returns the value for `path`, or else for its nearest ancestor that has one. */
export function findInheritedValue<T>(values: ReadonlyMap<string, T>, path: string): T | undefined {
  for (let current: string | undefined = path; current !== undefined; current = getDirname(current))
    if (values.has(current)) return values.get(current);
  return undefined;
}

/** Returns all ancestors of `paths`, including the root "". */
export function collectAncestorPaths(paths: Iterable<string>): Set<string> {
  const directories = new Set<string>();
  for (const path of paths)
    for (
      let current = getDirname(path);
      current !== undefined && !directories.has(current);
      current = getDirname(current)
    )
      directories.add(current);
  return directories;
}

/** Returns a copy with `paths` and their descendants set to `isSelected`. No path may contain another. */
export function withPathsSelected(
  selection: PathSelection,
  paths: readonly string[],
  isSelected: boolean,
): PathSelection {
  const changed = new Map(paths.map((path) => [path, true]));
  const result = new Map([...selection].filter(([path]) => !isPathSelected(changed, path)));
  for (const path of paths)
    if (isPathSelected(result, path) !== isSelected) result.set(path, isSelected);
  return result;
}

/** Returns a copy in which `to` and its descendants have the states that `from` had. */
export function withPathRenamed(selection: PathSelection, from: string, to: string): PathSelection {
  const moved = [...withPathsSelected(selection, [to], isPathSelected(selection, from))];
  const outside = moved.filter(([path]) => getRelativePath(from, path) === undefined);
  const inside = [...selection].filter(([path]) => getRelativePath(from, path));
  return new Map([
    ...outside,
    ...inside.map(([path, isSelected]) => [to + path.slice(from.length), isSelected] as const),
  ]);
}
