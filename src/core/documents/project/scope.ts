import { UserError } from "../../base/errors";
import { RunCache, withRunCache, type FileSystem } from "../../base/fileSystem";
import { neutralLocale } from "../../base/locale";
import {
  computeRelativePath,
  getBasename,
  getDirname,
  getRelativePath,
  isAbsolute,
  join,
  resolve,
} from "../../base/paths";
import type { Scheduler } from "../../base/scheduler";
import { Checkout } from "../../git/checkout";
import { findWorkTreeRoot, createNoRepositoryError, openRepository } from "../../git/repository";
import { tidyDefaults, type Options } from "../../options/optionTable";
import type { RecentCommitReader, UserConfigFiles, WalkOptions } from "../../options/walkOptions";

const HOME_OR_DRIVE_PREFIX = /^(?:~(?:\/|$)|[a-z]:)/i;

/** A document's directory and the boundary of its trees. Paths have their symlinks resolved. */
export interface DocumentScope extends Omit<ScopeOptions, "workspace" | "isRestricted"> {
  /** The directory that contains the document. */
  directory: string;
  /** No entry outside this directory is read. */
  boundary: string;
  cache: RunCache;
  repository?: { root: string; isSubmodule(absolutePath: string): boolean };
}

export interface ScopeOptions {
  fileSystem: FileSystem;
  scheduler: Scheduler;
  /** The boundary for a document that is inside this directory and in no repository. */
  workspace?: string;
  /** The workspace is the boundary even where the repository is larger. */
  isRestricted?: boolean;
  /** Only the files in git's index are visible, for every tree. */
  tracked?: boolean;
  /** With these, `core.excludesFile` and `info/exclude` hide untracked files, as in `git add -A`. */
  userConfig?: UserConfigFiles;
  /** Ranks the entries of a new selection under a budget. Absent where git cannot be run. */
  readRecentCommits?: RecentCommitReader;
  /** Shared by the documents of one run, so that git's files and each directory are read once. */
  cache?: RunCache;
}

/** Returns walk options that depend on neither the user's settings nor the locale. */
export function createNeutralWalkOptions(
  { fileSystem, scheduler }: Pick<DocumentScope, "fileSystem" | "scheduler">,
  absolutePath: string,
  options: Options = tidyDefaults,
): WalkOptions {
  return { fileSystem, scheduler, rootPath: absolutePath, options, locale: neutralLocale };
}

/** Finds the repository and the boundary for the absolute path `document`. */
export async function resolveDocumentScope(
  document: string,
  options: ScopeOptions,
): Promise<DocumentScope> {
  const { fileSystem, scheduler, cache = new RunCache() } = options;
  const getRealPath = async (path: string): Promise<string> =>
    (await cache.getOrCompute("real path", path, () => fileSystem.realPath(path))) ?? path;
  const parent = await getRealPath(getDirname(document) ?? document);
  const file = await getRealPath(join(parent, getBasename(document)));
  const cached = withRunCache(fileSystem, cache);
  const walkOptions = createNeutralWalkOptions({ fileSystem: cached, scheduler }, parent);
  const root = await findWorkTreeRoot(walkOptions, parent);
  const workspace = options.workspace && (await getRealPath(options.workspace));
  const containingWorkspace =
    workspace && getRelativePath(workspace, parent) !== undefined ? workspace : undefined;
  let boundary = root ?? containingWorkspace ?? parent;
  if (options.isRestricted) {
    if (containingWorkspace === undefined)
      throw new UserError("document-outside-trusted-workspace");
    if (getRelativePath(containingWorkspace, boundary) === undefined)
      boundary = containingWorkspace;
  }
  const directory = getDirname(file) ?? file;
  const scope: DocumentScope = { ...options, cache, boundary, directory };
  if (root !== undefined) {
    const index = (await openRepository(walkOptions, root))?.index;
    const isSubmodule = (directory: string): boolean =>
      index?.isSubmodule(getRelativePath(root, directory) ?? "") ?? false;
    scope.repository = { root, isSubmodule };
  }
  if (!isInScope(scope, file))
    throw new UserError("document-link-outside-boundary", { outside: describeOutside(scope) });
  const checkout = getScopeCheckout({ ...scope, tracked: false });
  scope.boundary = await checkout.getCanonicalPath(scope.boundary);
  scope.directory = await checkout.getCanonicalPath(scope.directory);
  return scope;
}

/** Returns the run's shared checkout of the repository, or of the boundary if there is none. */
export function getScopeCheckout(scope: DocumentScope): Checkout {
  const { fileSystem, scheduler, cache, repository, tracked = false } = scope;
  if (tracked && repository === undefined) throw createNoRepositoryError("this document");
  const root = repository?.root ?? scope.boundary;
  return cache.getOrCompute(tracked ? "tracked files" : "checkout", root, () => {
    const cached = withRunCache(fileSystem, cache);
    const walkOptions = createNeutralWalkOptions({ fileSystem: cached, scheduler }, root);
    return new Checkout(walkOptions, root, tracked);
  });
}

export function isInScope({ boundary }: DocumentScope, absolutePath: string | undefined): boolean {
  return absolutePath !== undefined && getRelativePath(boundary, absolutePath) !== undefined;
}

function describeOutside({ repository, boundary }: DocumentScope): string {
  return `outside the ${repository?.root === boundary ? "repository" : "workspace"}`;
}

/**
 * Resolves a marker's `path` from the document's directory. No segment may leave the boundary: a
 * path back in would depend on the clone's name, and an error must not reveal what exists outside.
 */
export async function resolveMarkerDirectory(scope: DocumentScope, path: string): Promise<string> {
  if (isAbsolute(path) || HOME_OR_DRIVE_PREFIX.test(path))
    throw new UserError("marker-path-absolute", { path });
  const checkout = getScopeCheckout(scope);
  const names = path.split("/").filter((segment) => segment !== "" && segment !== ".");
  const outside = describeOutside(scope);
  let absolutePath = scope.directory;
  for (const name of names) {
    const next = resolve(absolutePath, name);
    if (!isInScope(scope, next))
      throw new UserError("marker-path-outside-boundary", { path, outside });
    if (name === "..") {
      absolutePath = next;
      continue;
    }
    if (name.toLowerCase() === ".git")
      throw new UserError("marker-path-in-git-directory", { path });
    const entry = await checkout.findEntry(next, false);
    if (entry === undefined)
      throw await createMissingDirectoryError(scope, path, absolutePath, name);
    const real = await checkout.findEntry(next, true);
    if (real === undefined || !isInScope(scope, real.location))
      throw new UserError("marker-link-unresolved", { path, outside });
    if (real.kind !== "directory") throw new UserError("not-a-directory", { path });
    if (real.inGit?.kind === "submodule" && !(await checkout.readDirectory(real)).isRepository)
      throw new UserError("submodule-not-checked-out", { path, submodule: real.name });
    absolutePath = real.location;
  }
  return absolutePath;
}

/** `name` is the segment of `path` that does not exist in the directory `absolutePath`. */
async function createMissingDirectoryError(
  scope: DocumentScope,
  path: string,
  absolutePath: string,
  name: string,
): Promise<UserError> {
  const checkout = getScopeCheckout({ ...scope, tracked: false });
  const parent = await checkout.findEntry(absolutePath, true);
  const other = parent && (await checkout.findChildIgnoringCase(parent, name));
  if (scope.tracked && other?.name === name) return new UserError("no-tracked-files", { path });

  if (other)
    return new UserError("marker-directory-case-mismatch", { path, name, actualName: other.name });
  const fromRoot = resolve(scope.boundary, path);
  const existsAtRoot =
    isInScope(scope, fromRoot) && (await checkout.findEntry(fromRoot, false))?.kind === "directory";
  if (!existsAtRoot) return new UserError("marker-directory-not-found", { path });
  const suggestedPath = computeRelativePath(scope.directory, fromRoot) ?? fromRoot;
  return new UserError("marker-directory-relative-to-root", { path, suggestedPath });
}
