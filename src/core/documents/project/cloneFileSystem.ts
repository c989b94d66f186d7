import type { Entry, EntryKind } from "../../base/entry";
import { UserError } from "../../base/errors";
import type { RunFileSystem, FileSystem } from "../../base/fileSystem";
import {
  findCommonAncestor,
  getBasename,
  getDirname,
  getRelativePath,
  join,
} from "../../base/paths";
import type { CheckoutEntry } from "../../git/checkout";
import { normalizeEntryNames } from "../../git/gitIndex";
import { tidyDefaults, type Options } from "../../options/optionTable";
import type { WalkOptions } from "../../options/walkOptions";
import { pruneEmptyDirectories } from "../../walk/completeTree";
import { isNegatedPattern, splitPatterns } from "../../walk/filter/patternList";
import { openTree } from "../../walk/openTree";
import { createNeutralWalkOptions, getScopeCheckout, isInScope, type DocumentScope } from "./scope";

const RULE_FILES = new Set([".gitignore", ".treeignore", ".info"]);
/** The temporary file of an update that is running, or was killed. */
const TEMPORARY_FILE = /^\.treescribe-\d+-\d+\.tmp$/;
/** Git does not store these. */
const SPECIAL_KINDS = new Set<EntryKind>(["pipe", "socket", "block", "character"]);

/**
 * Returns the files of a full checkout, hiding everything outside the boundary and inside
 * submodules. Entries have no stats, since those differ between clones. A call rejects with a
 * `UserError` if its result cannot be determined.
 */
export function createConfinedFileSystem(scope: DocumentScope, root: string): RunFileSystem {
  const checkout = getScopeCheckout(scope);
  const view = scope.tracked ? "index" : "checkout";
  const findInScope = async (
    path: string,
    followsLinks: boolean,
  ): Promise<CheckoutEntry | undefined> => {
    const checkoutEntry = await checkout.findEntry(path, followsLinks);
    return isInScope(scope, checkoutEntry?.location) ? checkoutEntry : undefined;
  };
  const toEntry = async (checkoutEntry: CheckoutEntry): Promise<Entry> => {
    const entry: Entry = { name: checkoutEntry.name, kind: checkoutEntry.kind };
    // Git stores a link and a submodule although they have no children, so pruning must keep them.
    if (checkoutEntry.kind === "link" || checkoutEntry.inGit?.kind === "submodule")
      entry.isPinned = true;
    if (checkoutEntry.onDisk?.entry?.error) entry.error = checkoutEntry.onDisk.entry.error;
    else if (checkoutEntry.kind === "link") {
      const target = await checkout.readLinkTarget(checkoutEntry);
      const kind = (await findInScope(checkoutEntry.location, true))?.kind;
      entry.link = kind ? { target, kind } : { target };
    }
    return entry;
  };
  /** Rule files apply from the repository root, which may be above the boundary. */
  const findRuleFile = async (absolutePath: string): Promise<CheckoutEntry | undefined> => {
    const checkoutEntry = await checkout.findEntry(absolutePath, false);
    const isAbove =
      getRelativePath(checkoutEntry?.parent?.location ?? absolutePath, scope.boundary) !==
      undefined;
    return isAbove || isInScope(scope, checkoutEntry?.location) ? checkoutEntry : undefined;
  };
  const find = (absolutePath: string, followsLinks: boolean): Promise<CheckoutEntry | undefined> =>
    RULE_FILES.has(getBasename(absolutePath))
      ? findRuleFile(absolutePath)
      : findInScope(absolutePath, followsLinks);

  return {
    run: { cache: scope.cache, diskFileSystem: scope.fileSystem, view },
    realPath: async (absolutePath) => (await findInScope(absolutePath, true))?.location,
    async stat(absolutePath) {
      const checkoutEntry = await find(absolutePath, false);
      return checkoutEntry && toEntry(checkoutEntry);
    },
    async readFile(absolutePath, limit) {
      const checkoutEntry = await find(absolutePath, true);
      return checkoutEntry?.kind === "file" ? checkout.readFile(checkoutEntry, limit) : undefined;
    },
    async readDirectory(absolutePath) {
      const directory = await findInScope(absolutePath, true);
      if (directory?.kind !== "directory") throw new Error("there is no such directory");
      const isNested = scope.repository && absolutePath !== root && directory.parent !== undefined;
      if (isNested && directory.inGit?.kind === "submodule") return [];
      const { entries, isRepository } = await checkout.readDirectory(directory);
      if (isNested && isRepository) return [];
      const isStorable = ({ name, kind }: CheckoutEntry): boolean =>
        !TEMPORARY_FILE.test(name) && !(scope.repository && SPECIAL_KINDS.has(kind));
      return Promise.all(entries.filter(isStorable).map(toEntry));
    },
  };
}

/**
 * Returns options for walking `root` as it is in a fresh clone. Git stores no empty directory, so a
 * first tree of the files that git would store is pruned lazily, and is the file system of the
 * second.
 */
export async function createCloneWalkOptions(
  documentScope: DocumentScope,
  root: string,
  options: Options,
): Promise<WalkOptions> {
  const scope = options.tracked ? { ...documentScope, tracked: true } : documentScope;
  const { repository, boundary, userConfig } = scope;
  const { defaultExclude, followLinks } = options;
  const gitignore = options.gitignore && !scope.tracked;
  const treeignore = options.treeignore && !repository;
  // Negated patterns and collapsed directories can override `defaultExclude`.
  const exclude = [
    ...options.exclude.flatMap(splitPatterns).filter(isNegatedPattern),
    ...options.collapse.flatMap(splitPatterns).map((pattern) => `!${pattern}`),
  ];
  const filters = { gitignore, treeignore, defaultExclude, exclude, followLinks };
  const storedOptions = { ...tidyDefaults, ...filters };
  const fileSystem = skipSparseGitignore(scope, createConfinedFileSystem(scope, root));
  if (scope.tracked && (await fileSystem.stat(root)) === undefined)
    throw new UserError("no-tracked-files", { path: getRelativePath(boundary, root) ?? root });
  // Without a repository, ignore files apply from the common ancestor of document and tree.
  const commonAncestor = findCommonAncestor([scope.directory, root]) ?? root;
  const workspaceRelativeRoot = getRelativePath(commonAncestor, root);
  const ignoreSources = repository ? { userConfig } : { workspaceRelativeRoot };
  const neutralOptions = createNeutralWalkOptions({ ...scope, fileSystem }, root, storedOptions);
  const walkOptions = { ...neutralOptions, boundary };
  const storedTree = await openTree({ ...walkOptions, ...ignoreSources });
  const directories = new Map<string, Entry>([[root, storedTree]]);
  const readDirectory = async (absolutePath: string): Promise<Entry[]> => {
    const directory = directories.get(absolutePath);
    await directory?.loadChildren?.();
    if (directory?.children === undefined)
      throw new Error((directory?.error?.cause ?? "not listed").replace(/\.$/, ""));
    if (repository) await pruneEmptyDirectories(directory, storedOptions);
    const { children } = directory;
    const entries = children.map(({ name, kind, link }) => ({ name, kind, link }));
    // Documents use NFC names. Only a link's URL needs the exact bytes that git has.
    if (!options.markdownLinks && options.style !== "html") normalizeEntryNames(entries);
    children.forEach((child, index) => {
      if (child.loadChildren ?? child.children ?? child.error)
        directories.set(join(absolutePath, entries[index].name), child);
    });
    return entries;
  };
  const appliedOptions = {
    gitignore: false,
    tracked: false,
    treeignore: options.treeignore && !treeignore,
  };
  return {
    ...walkOptions,
    fileSystem: { ...fileSystem, readDirectory },
    options: { ...options, ...appliedOptions },
  };
}

/**
 * Skips the `.gitignore` of a directory that is not checked out. That directory has only tracked
 * files, which cannot be ignored, and a partial clone may lack the file.
 */
function skipSparseGitignore(scope: DocumentScope, fileSystem: RunFileSystem): RunFileSystem {
  const readFile: FileSystem["readFile"] = async (absolutePath, limit) => {
    const isSkipped =
      getBasename(absolutePath) === ".gitignore" &&
      !(await getScopeCheckout(scope).findEntry(getDirname(absolutePath) ?? "", true))?.onDisk;
    return isSkipped ? undefined : fileSystem.readFile(absolutePath, limit);
  };
  const run = fileSystem.run && { ...fileSystem.run, view: `listing of ${fileSystem.run.view}` };
  return { ...fileSystem, run, readFile };
}
