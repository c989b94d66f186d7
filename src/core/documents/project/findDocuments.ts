import type { Entry } from "../../base/entry";
import { UserError } from "../../base/errors";
import { cachePerRun, RunCache, withRunCache, type RunFileSystem } from "../../base/fileSystem";
import { getBasename, getDirname, join } from "../../base/paths";
import type { Checkout, CheckoutEntry } from "../../git/checkout";
import { findWorkTreeRoot } from "../../git/repository";
import { buildChangesTree, UNFILTERED_OPTIONS } from "../../import/changesTree";
import { tidyDefaults } from "../../options/optionTable";
import { visitRows } from "../../render/rows";
import { openTree } from "../../walk/openTree";
import { findDocumentFormat } from "../formats/knownFormats";
import { DOCUMENT_LIMITS } from "../limits";
import {
  createNeutralWalkOptions,
  getScopeCheckout,
  resolveDocumentScope,
  type ScopeOptions,
} from "./scope";

export interface DocumentSearchResult {
  /** Paths relative to the searched directory. */
  documents: string[];
  unreadable: string[];
}

/**
 * Finds the documents below `directory`, also in dot directories, that neither git, `.treeignore`
 * nor a pattern of `exclude` excludes. It skips symlinks, submodules and nested repositories.
 */
export async function findDocuments(
  scopeOptions: ScopeOptions,
  directory: string,
  exclude: readonly string[] = [],
): Promise<DocumentSearchResult> {
  const { userConfig, tracked = false, scheduler, cache = new RunCache() } = scopeOptions;
  const options = { ...tidyDefaults, exclude, tracked, gitignore: !tracked };
  const fileSystem = withoutOtherFiles(withRunCache(scopeOptions.fileSystem, cache));
  const walkOptions = createNeutralWalkOptions({ fileSystem, scheduler }, directory, options);
  const result: DocumentSearchResult = { documents: [], unreadable: [] };
  const visitRow = ({ entry, path }: { entry: Entry; path: string }): void => {
    if (entry.error) result.unreadable.push(join(path, "."));
    else if (entry.kind === "file" && findDocumentFormat(path)) result.documents.push(path);
  };
  await visitRows(await openTree({ ...walkOptions, userConfig }), { visitRow }, scheduler, true);
  const repositoryRoot = await findWorkTreeRoot(walkOptions, directory);
  const documents: string[] = [];
  for (const path of result.documents) {
    const parent = join(directory, getDirname(path) ?? "");
    const root = repositoryRoot && (await findWorkTreeRoot(walkOptions, parent));
    if (root === repositoryRoot) documents.push(path);
  }
  return { ...result, documents };
}

/**
 * Hides the files that are neither documents nor dot files, so that the walk does not match them
 * against ignore rules or sort them. The listings stay in the cache for the checkout.
 */
function withoutOtherFiles(fileSystem: RunFileSystem): RunFileSystem {
  const isNeeded = ({ name, kind }: Entry): unknown =>
    kind !== "file" || name.startsWith(".") || findDocumentFormat(name);
  return {
    ...fileSystem,
    async readDirectory(path, options) {
      const entries = await cachePerRun(fileSystem, "listing", path, async () =>
        fileSystem.readDirectory(path, options),
      );
      return entries.filter(isNeeded).map((entry) => ({ ...entry }));
    },
  };
}

/**
 * As `findDocuments`, but from git's index, so it includes a document whose deletion is not staged.
 * What a sparse checkout omits is skipped, since a partial clone does not have its contents.
 */
export async function findStagedDocuments(
  scopeOptions: ScopeOptions,
  directory: string,
  exclude: readonly string[] = [],
): Promise<DocumentSearchResult> {
  const { checkout, entry: root } = await findInIndex(scopeOptions, directory, ".");
  if (root === undefined) throw new UserError("argument-has-no-tracked-files");
  const documents: string[] = [];
  const stack: [CheckoutEntry, string][] = [[root, ""]];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [entry, path] = next;
    if (entry.kind === "file" && findDocumentFormat(path)) documents.push(path);
    if (entry !== root && entry.inGit?.kind !== "directory") continue;
    for (const child of (await checkout.readDirectory(entry)).entries.toReversed()) {
      const isSkipped = child.inGit?.isSkipWorktree && !child.onDisk;
      if (!isSkipped && !tidyDefaults.defaultExclude.includes(child.name))
        stack.push([child, join(path, child.name)]);
    }
  }
  const included = await filterDocuments(scopeOptions, directory, documents, exclude);
  return { documents: included, unreadable: [] };
}

/** Removes the `paths`, relative to `directory`, that `.treeignore` or `exclude` matches. */
export async function filterDocuments(
  { fileSystem, scheduler, cache = new RunCache() }: ScopeOptions,
  directory: string,
  paths: readonly string[],
  exclude: readonly string[],
): Promise<string[]> {
  const context = { fileSystem: withRunCache(fileSystem, cache), scheduler };
  const options = { ...tidyDefaults, ...UNFILTERED_OPTIONS, exclude };
  const changes = paths.map((path) => ({ path, state: "modified" as const }));
  const walkOptions = createNeutralWalkOptions(context, directory, options);
  const root = await openTree({ ...walkOptions, inputTree: buildChangesTree(directory, changes) });
  const included = new Set<string>();
  await visitRows(root, { visitRow: ({ path }) => void included.add(path) }, scheduler, true);
  return paths.filter((path) => included.has(path));
}

/** The staged contents of the file at `absolutePath`, with its path as the index spells it. */
export async function readStagedDocument(
  scopeOptions: ScopeOptions,
  absolutePath: string,
): Promise<{ bytes: Uint8Array; root: string; path: string }> {
  const [directory = absolutePath, name] = [getDirname(absolutePath), getBasename(absolutePath)];
  const { checkout, entry, root } = await findInIndex(scopeOptions, directory, name);
  const bytes =
    entry?.kind === "file" && (await checkout.readFile(entry, DOCUMENT_LIMITS.documentBytes));
  if (!bytes || !entry.inGit) throw new UserError("document-not-tracked");
  return { bytes, root, path: entry.inGit.path };
}

async function findInIndex(
  scopeOptions: ScopeOptions,
  directory: string,
  name: string,
): Promise<{ checkout: Checkout; entry?: CheckoutEntry; root: string }> {
  // The scope depends only on the directory, and no file has this name.
  const document = join(directory, "\0");
  const scope = await resolveDocumentScope(document, { ...scopeOptions, tracked: true });
  const checkout = getScopeCheckout(scope);
  const entry = await checkout.findEntry(join(scope.directory, name), true);
  return { checkout, entry, root: scope.boundary };
}
