import type { Entry } from "../../base/entry";
import { RunCache, tryListDirectory, type FileSystem } from "../../base/fileSystem";
import type { Scheduler } from "../../base/scheduler";
import type { SyntaxTree } from "../../syntax/syntaxTree";
import { toDocumentPosition } from "../block";
import type { CheckedDocument } from "../checkTrees";
import { ProjectIndex } from "../project/projectIndex";
import { isFound, toEntryLink, type EntryLink, type NameMatch } from "../resolve/match";
import { resolveTree } from "../resolve/resolveTree";

/** Returns a link for each name in a document's trees whose entry exists. */
export function collectEntryLinks({ blocks, unmarked }: CheckedDocument): EntryLink[] {
  return [
    ...blocks.flatMap((block) => block.links),
    ...unmarked.flatMap(({ documentBlock, found }) =>
      found.map((match) => toDocumentPosition(documentBlock, toEntryLink(match))),
    ),
  ].filter(({ start, end }) => end > start);
}

/**
 * An index of everything on disk below one directory, including ignored entries. A symlink may
 * point anywhere, so symlinks are hidden if `isRestricted`.
 */
export class DirectoryIndex extends ProjectIndex {
  constructor(
    { fileSystem, absolutePath }: { fileSystem: FileSystem; absolutePath: string },
    scheduler: Scheduler,
    private readonly isRestricted: boolean,
  ) {
    const cache = new RunCache();
    super({ fileSystem, scheduler, directory: absolutePath, boundary: absolutePath, cache });
  }

  override listDirectory(directory: string): Promise<ReadonlyMap<string, Entry> | undefined> {
    const { cache, fileSystem } = this.scope;
    return cache.getOrCompute("entries on the disk", directory, async () => {
      const entries = await tryListDirectory(fileSystem, directory);
      const visible = entries?.flatMap(({ name, kind, link }): [string, Entry][] =>
        link && this.isRestricted ? [] : [[name.normalize(), { name, kind: link?.kind ?? kind }]],
      );
      return visible && new Map(visible);
    });
  }

  override isExcluded(): Promise<boolean> {
    return Promise.resolve(false);
  }
}

/**
 * Returns the file links of a standalone tree, such as a `.tree` file, resolved in whichever of
 * `directories` has most of its names. Lines are relative to the tree.
 */
export async function resolveTreeLinks<Directory extends { files: DirectoryIndex }>(
  tree: SyntaxTree,
  directories: readonly Directory[],
): Promise<{ directory: Directory; links: EntryLink[] } | undefined> {
  let best: { directory: Directory; found: NameMatch[] } | undefined;
  for (const directory of directories) {
    const { files } = directory;
    const target = { directory: files.scope.directory, isList: false, usesHistory: false };
    const { matches } = await resolveTree(files, tree, target);
    const found = matches.filter((match) => isFound(match) && !hasParentSegment(match));
    if (found.length > (best?.found.length ?? 0)) best = { directory, found };
    if (found.length === matches.length) break;
  }
  const links = best?.found.filter(({ isDirectory }) => !isDirectory).map(toEntryLink) ?? [];
  return best && { directory: best.directory, links };
}

function hasParentSegment({ name, parent }: NameMatch): boolean {
  return name.path.split("/").includes("..") || (parent !== undefined && hasParentSegment(parent));
}
