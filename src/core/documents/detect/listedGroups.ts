import {
  getBasename,
  getDirname,
  getRelativePath,
  join,
  LAST_EXTENSION,
  listAncestorDirectories,
} from "../../base/paths";
import type { SyntaxEntry } from "../../syntax/syntaxTree";
import type { ProjectIndex } from "../project/projectIndex";
import { isFound, type EntryStatus, type NameMatch, type ResolvedTree } from "../resolve/match";

/** The subdirectories of one directory, or its files with one extension. */
export interface ListedGroup {
  /** An absolute path. */
  directory: string;
  /** An extension such as `.py`, or `/` for subdirectories. */
  suffix: string;
  rowCount: number;
  /** The entries that have no row, except dot entries and `auxiliaryGlobs`. */
  omitted: { absolutePath: string; isDirectory: boolean }[];
  /** The globs of the files in the group that the tree omits by convention. */
  auxiliaryGlobs: string[];
}

/** Files that authors omit from otherwise complete listings. */
const AUXILIARY_FILES = [
  { regex: /^__init__\.py$/, glob: "__init__.py" },
  { regex: /_test\.go$/, glob: "*_test.go" },
  { regex: /\.test\.\w+$/, glob: "*.test.*" },
  { regex: /\.spec\.\w+$/, glob: "*.spec.*" },
  { regex: /\.d\.ts$/, glob: "*.d.ts" },
];
/** A single row of a group may be an example, so it does not show that the group is complete. */
const MIN_ROW_COUNT = 2;
export const MAX_OMITTED_COUNT = 3;

/**
 * Returns the groups that a tree lists completely or nearly so. A row whose status is `renamed`
 * counts for its new path. It reads only the directories that have rows, and does not run git.
 */
export async function findListedGroups(
  files: ProjectIndex,
  resolved: ResolvedTree,
  statuses: ReadonlyMap<NameMatch, EntryStatus> = new Map(),
): Promise<ListedGroup[]> {
  const { listed, elided } = collectListedPaths(resolved, statuses);
  const root = resolved.root.directory;
  const covered = new Set([...listed].flatMap((path) => listAncestorDirectories(root, path)));
  // A tree that lists some tests does not omit tests by convention.
  const names = [...listed].map(getBasename);
  const auxiliaryFiles = AUXILIARY_FILES.filter(
    ({ regex }) => names.filter((name) => regex.test(name)).length < MIN_ROW_COUNT,
  );
  const groups: ListedGroup[] = [];
  for (const [directory = "", paths] of Map.groupBy(listed, getDirname)) {
    if (paths.length < MIN_ROW_COUNT || elided.has(directory)) continue;
    const groupBySuffix = new Map<string, ListedGroup>();
    for (const { name, kind } of (await files.listDirectory(directory))?.values() ?? []) {
      const [absolutePath, isDirectory] = [join(directory, name), kind === "directory"];
      const suffix = isDirectory ? "/" : LAST_EXTENSION.exec(name)?.[0];
      if (!suffix || name.startsWith(".")) continue;
      const group = groupBySuffix.get(suffix) ?? createGroup(directory, suffix);
      groupBySuffix.set(suffix, group);
      if (listed.has(absolutePath)) group.rowCount++;
      if (covered.has(absolutePath) || (await files.isExcluded(absolutePath, false))) continue;
      const glob = auxiliaryFiles.find(({ regex }) => regex.test(name))?.glob;
      if (glob) group.auxiliaryGlobs.push(glob);
      else if (!isDirectory || (await files.has(absolutePath)))
        group.omitted.push({ absolutePath, isDirectory });
    }
    // Two `.json` files among many unlisted files are a selection, even if there is no third.
    const fileGroups = [...groupBySuffix.values()].filter(({ suffix }) => suffix !== "/");
    const listsMostFiles =
      fileGroups.reduce((sum, { rowCount, omitted }) => sum + rowCount - omitted.length, 0) > 0;
    for (const group of groupBySuffix.values())
      if (isNearlyComplete(group) && (group.suffix === "/" || listsMostFiles)) groups.push(group);
  }
  return groups;
}

function createGroup(directory: string, suffix: string): ListedGroup {
  return { directory, suffix, rowCount: 0, omitted: [], auxiliaryGlobs: [] };
}

/** Requires two rows for each omitted entry, and four beyond `MAX_OMITTED_COUNT`. */
function isNearlyComplete({ rowCount, omitted: { length } }: ListedGroup): boolean {
  return rowCount >= Math.max(MIN_ROW_COUNT, length * (length > MAX_OMITTED_COUNT ? 4 : 2));
}

/** Returns the absolute paths that have a row, and the directories with a row such as `...`. */
function collectListedPaths(
  { tree, root, matches }: ResolvedTree,
  statuses: ReadonlyMap<NameMatch, EntryStatus>,
): { listed: Set<string>; elided: Set<string> } {
  const pathByRow = new Map<SyntaxEntry | undefined, string>()
    .set(undefined, root.directory)
    .set(root.rootRow, root.directory);
  const listed = new Set<string>();
  for (const match of matches) {
    const status = statuses.get(match);
    const path =
      status?.state === "renamed" ? status.to : isFound(match) && !status && match.absolutePath;
    if (!path || !getRelativePath(root.directory, path)) continue;
    listed.add(path);
    pathByRow.set(match.row, match.childDirectory ?? path);
  }
  const elisionRows = [
    ...tree.entries.filter(({ role }) => role === "elision"),
    ...matches.flatMap(({ row, isPlaceholder }) => (isPlaceholder ? row : [])),
  ];
  return {
    listed,
    elided: new Set(elisionRows.flatMap(({ parent }) => pathByRow.get(parent) ?? [])),
  };
}
