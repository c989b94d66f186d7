import type { Change, Entry } from "../base/entry";
import { getBasename, listPathPrefixes } from "../base/paths";
import type { Options } from "../options/optionTable";
import { escapeUnprintable } from "../render/escape";
import { formatLineCounts } from "../render/lineCounts";

/** Disables every filter that could hide a changed file, except `.treeignore`. */
export const UNFILTERED_OPTIONS: Partial<Options> = {
  hidden: true,
  gitignore: false,
  filesExclude: false,
  defaultExclude: [],
};

/** Builds the tree of the changed files. The comment of each file describes its change. */
export function buildChangesTree(name: string, changes: readonly Change[]): Entry {
  const root: Entry = { name, kind: "directory", children: [] };
  const directories = new Map<string, Entry>();
  for (const change of changes) {
    const { path, lines } = change;
    let parent = root;
    for (const directoryPath of listPathPrefixes(path).slice(0, -1)) {
      const directory = directories.get(directoryPath) ?? {
        name: getBasename(directoryPath),
        kind: "directory",
        children: [],
      };
      if (!directories.has(directoryPath)) parent.children?.push(directory);
      directories.set(directoryPath, (parent = directory));
    }
    const comment = describeChange(change);
    const file: Entry = { name: getBasename(path), kind: "file", comment, change };
    if (lines !== "binary") file.lineCounts = lines;
    parent.children?.push(
      change.isDirectory ? { ...file, kind: "directory", children: [], isPinned: true } : file,
    );
  }
  return root;
}

/** Returns a comment such as "modified +12 -3". */
function describeChange({ state, from, lines }: Change): string {
  const description = from === undefined ? state : `${state} from ${escapeUnprintable(from)}`;
  if (lines === "binary") return `${description} (binary)`;
  const counts = formatLineCounts(lines);
  return counts ? `${description} ${counts}` : description;
}
