import type { Entry } from "../base/entry";
import { RunCache, type FileSystem } from "../base/fileSystem";
import { getBasename, getDirname, getRelativePath, TRAILING_SLASHES } from "../base/paths";
import { hasBudget } from "../options/optionTable";
import type { WalkOptions } from "../options/walkOptions";
import { completeTree, needsFullTree } from "./completeTree";
import { openTree } from "./openTree";

/** Ignore files always apply, and the options that only shorten a tree do not. */
const OPTION_OVERRIDES = {
  gitignore: true,
  treeignore: true,
  foldersOnly: false,
  maxDepth: 0,
  fileLimit: 0,
  collapse: [],
  info: false,
};

/**
 * Returns the tree, ready to render. Directories stay unloaded if the options allow it, so that
 * rendering can stream. `label` is the root's name, unless `options.root` sets one.
 */
export async function prepareTree(request: WalkOptions, label?: string): Promise<Entry> {
  const { options, inputTree } = request;
  const root = await openTree(request);
  const explicitLabel =
    typeof options.root === "string" && options.root !== "" ? options.root : label;
  root.name = explicitLabel ?? inputTree?.name ?? (await getRootLabel(request));
  if (!inputTree) attachRecentCommits(root, request);
  if (needsFullTree(options)) await completeTree(root, request);
  if (options.describe && !inputTree) await attachDescriber(root, request);
  return root;
}

/** Sets `root.loadRecentCommits`. Under a budget, starts it so that git runs during the walk. */
export function attachRecentCommits(root: Entry, request: WalkOptions): void {
  const { readRecentCommits, rootPath, options } = request;
  if (!readRecentCommits || root.error) return;
  let commits = hasBudget(options) ? readRecentCommits(rootPath) : undefined;
  root.loadRecentCommits = () => (commits ??= readRecentCommits(rootPath));
}

/** Sets `root.describeRows`, which reads only the files that pass the filters of `request`. */
export async function attachDescriber(root: Entry, request: WalkOptions): Promise<void> {
  const { createRowDescriber } = await import("../summarize/describe/describeEntries");
  const fileSystem = await createFilteredFileSystem(request);
  root.describeRows = await createRowDescriber({ ...request, fileSystem });
}

/** Returns `rootPath` as given or, with `rootByName`, the directory's name. */
export async function getRootLabel({
  options,
  fileSystem,
  rootPath,
}: WalkOptions): Promise<string> {
  if (!options.rootByName) return rootPath;
  const name = getBasename(rootPath.replace(TRAILING_SLASHES, ""));
  return /^\.\.?$/.test(name) ? getBasename((await fileSystem.realPath(rootPath)) ?? name) : name;
}

/**
 * Returns a file system that lists only the entries that pass the filters, so that `--describe`
 * cannot quote a hidden file. `readDirectory` takes the real path of the root, or a path below it.
 */
export async function createFilteredFileSystem(request: WalkOptions): Promise<FileSystem> {
  const { fileSystem, rootPath } = request;
  const options = { ...request.options, ...OPTION_OVERRIDES };
  const realRoot = (await fileSystem.realPath(rootPath)) ?? rootPath;
  const overrides = { options, selection: undefined, onHidden: undefined, warn: undefined };
  const cache = new RunCache();
  const readChildren = (path: string): Promise<Map<string, Entry>> =>
    cache.getOrCompute("children", path, async () => {
      const directory = await (path === ""
        ? openTree({ ...request, ...overrides })
        : readChildren(getDirname(path) ?? "").then((siblings) => siblings.get(getBasename(path))));
      await directory?.loadChildren?.();
      return new Map(directory?.children?.map((child) => [child.name, child]));
    });
  return {
    ...fileSystem,
    async readDirectory(absolutePath) {
      const path = getRelativePath(realRoot, absolutePath);
      return path === undefined ? [] : [...(await readChildren(path)).values()];
    },
  };
}
