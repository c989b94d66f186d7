import { UserError } from "../../base/errors";
import { RunCache, withRunCache } from "../../base/fileSystem";
import { getBasename, getDirname, join, listPathPrefixes } from "../../base/paths";
import { findWorkTreeRoot } from "../../git/repository";
import { ProjectIndex, stripLastExtension } from "./projectIndex";
import { createNeutralWalkOptions, resolveDocumentScope, type ScopeOptions } from "./scope";

/** The entries that the change under `--check --changes` removed and added, as absolute paths. */
export interface ChangedPaths {
  /** The removed files and their ancestors. */
  removed: ReadonlySet<string>;
  /** The added files and the new directories. */
  added: ReadonlySet<string>;
  /** Whether `text` names a removed entry, or most siblings of an added one, and so must be checked. */
  mayAffect(text: string): boolean;
}

/** Lists the files that the change removed and added, relative to the repository at `root`. */
type ChangedFileLister = (root: string) => Promise<{ removed: string[]; added: string[] }>;

/** Returns a function that loads the changed paths of a document's repository, once per repository. */
export function createChangedPathsLoader(
  listChangedFiles: ChangedFileLister,
): (document: string, options: ScopeOptions) => Promise<ChangedPaths> {
  const cache = new RunCache();
  return async (document, options) => {
    const directory = getDirname(document) ?? document;
    const realPath = await cache.getOrCompute("real", directory, () =>
      options.fileSystem.realPath(directory),
    );
    const fileSystem = withRunCache(options.fileSystem, options.cache ?? cache);
    const walkOptions = createNeutralWalkOptions({ ...options, fileSystem }, directory);
    const root = await findWorkTreeRoot(walkOptions, realPath ?? directory);
    if (root === undefined) throw new UserError("changes-without-repository");
    return cache.getOrCompute("changed", root, () =>
      loadChangedPaths(root, listChangedFiles, options),
    );
  };
}

async function loadChangedPaths(
  root: string,
  listChangedFiles: ChangedFileLister,
  options: ScopeOptions,
): Promise<ChangedPaths> {
  const changes = await listChangedFiles(root);
  const [removed, added] = [changes.removed, changes.added].map(
    (paths) => new Set(paths.flatMap(listPathPrefixes).map((path) => join(root, path))),
  );
  if (removed.size + added.size === 0) return { removed, added, mayAffect: () => false };
  const files = new ProjectIndex(await resolveDocumentScope(join(root, "README.md"), options));
  const listChildren = async (directory: string): Promise<string[]> => [
    ...((await files.listDirectory(directory))?.keys() ?? []),
  ];
  // Most documents mention a directory such as `src`, so it counts only if it no longer exists.
  const removedNames = new Set<string>();
  for (const path of removed) if (!(await files.has(path))) removedNames.add(toSearchTerm(path));
  // A directory is new only if all its entries are. Descendants are longer, so they come first.
  const addedFiles = new Set(changes.added.map((path) => join(root, path)));
  for (const path of [...added.difference(addedFiles)].sort((a, b) => b.length - a.length))
    if ((await listChildren(path)).some((name) => !added.has(join(path, name)))) added.delete(path);
  const siblingLists: string[][] = [];
  for (const directory of new Set([...added].flatMap((path) => getDirname(path) ?? []))) {
    const names = await listChildren(directory);
    siblingLists.push(names.filter((name) => !added.has(join(directory, name))).map(toSearchTerm));
  }
  return {
    removed,
    added,
    mayAffect(text) {
      const normalized = text.replaceAll("\\", "").toLowerCase();
      const isMentioned = (name: string): boolean => normalized.includes(name);
      const isMostlyMentioned = (names: string[]): boolean =>
        names.filter(isMentioned).length >= Math.max(2, names.length / 2);
      return [...removedNames].some(isMentioned) || siblingLists.some(isMostlyMentioned);
    },
  };
}

function toSearchTerm(path: string): string {
  return stripLastExtension(getBasename(path)).toLowerCase();
}
