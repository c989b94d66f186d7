/** The filters for the options `treeignore`, `gitignore` and `tracked`. */
import { isDirectory, type Entry, type EntryKind } from "../../base/entry";
import { UserError } from "../../base/errors";
import { cachePerRun } from "../../base/fileSystem";
import {
  getBasename,
  getDirname,
  getRelativePath,
  join,
  listPathPrefixes,
  resolve,
} from "../../base/paths";
import { decodeText, decodeValidText, splitLines } from "../../base/text";
import { matchTrackedEntries, type TrackedEntries } from "../../git/gitIndex";
import { IgnoreStack, parseIgnoreFile, type IgnoreFile } from "../../git/ignoreFile";
import {
  createNoRepositoryError,
  findWorkTreeRoot,
  openRepository,
  readGitignore,
  type Repository,
} from "../../git/repository";
import { readNamedFile, readRuleFile } from "../../options/ruleFile";
import { isExplicitlySelected, type FilterRule, type WalkOptions } from "../../options/walkOptions";
import type { Filter, FilterDirectory } from "./filter";

const GIT_DIRECTORY_RULE: FilterRule = { origin: "gitignore", pattern: ".git" };
const UNTRACKED_RULE: FilterRule = { origin: "tracked" };

interface IgnoreScope {
  /** The highest directory whose ignore files apply to the root. */
  directory: string;
  /** The path of the root, relative to `directory`. */
  rootPath: string;
}

export async function createIgnoreFilters(request: WalkOptions): Promise<Filter[]> {
  const { treeignore, gitignore, tracked } = request.options;
  const scope = await findIgnoreScope(request);
  const filters: Filter[] = [];
  if (treeignore) filters.push(await createTreeignoreFilter(request, scope));
  if (!gitignore && !tracked) return filters;
  const repository = await openRepository(request, scope.directory);
  if (gitignore) filters.push(await createGitignoreFilter(request, scope, repository));
  if (tracked) filters.push(await createTrackedFilter(request, scope, repository));
  return filters;
}

/** Prefers the work tree, then the current directory, then the workspace folder, then the root. */
async function findIgnoreScope(request: WalkOptions): Promise<IgnoreScope> {
  const realRoot = (await request.fileSystem.realPath(request.rootPath)) ?? request.rootPath;
  const workTree = await findWorkTreeRoot(request, realRoot);
  const directory = workTree ?? request.currentDirectory ?? realRoot;
  const relativePath = getRelativePath(directory, realRoot) ?? "";
  if (workTree !== undefined || relativePath !== "") return { directory, rootPath: relativePath };
  const rootPath = request.workspaceRelativeRoot ?? "";
  return { directory: resolve(request.rootPath, rootPath.replace(/[^/]+/g, "..")), rootPath };
}

/**
 * Descends from `scope.directory` to the root, and adds the files that `readRules` finds on the
 * way. Returns the root's rules, and the first rule that ignores the root or an ancestor.
 */
async function descendToRoot(
  stack: IgnoreStack,
  scope: IgnoreScope,
  readRules: (directory: string) => Promise<IgnoreFile | undefined>,
): Promise<{ stack: IgnoreStack; rule?: FilterRule }> {
  let rule: FilterRule | undefined;
  for (const path of listPathPrefixes(scope.rootPath)) {
    stack = stack.withFile(await readRules(join(scope.directory, getDirname(path) ?? "")));
    rule ??= stack.findIgnoringRule(getBasename(path), true);
    stack = stack.enter(getBasename(path));
  }
  return { stack, rule };
}

/** Excludes what `.treeignore` files match, even if git tracks it. */
async function createTreeignoreFilter(request: WalkOptions, scope: IgnoreScope): Promise<Filter> {
  const readRules = (directory: string): Promise<IgnoreFile | undefined> =>
    cachePerRun(request.fileSystem, "treeignore", directory, async () => {
      const file = join(directory, ".treeignore");
      const bytes = await readRuleFile(request, file, { isIgnoreFile: true });
      if (bytes === undefined) return undefined;
      const text = decodeValidText(bytes);
      // A misread pattern would silently expose the entries that it should hide.
      if (text === undefined) throw new UserError("ignore-file-not-utf8", { file });
      return parseIgnoreFile(splitLines(text).join("\n"), file, false);
    });
  const createFilter = (stack: IgnoreStack): Filter => ({
    findExcludingRule: stack.isEmpty
      ? undefined
      : (entry) => stack.findIgnoringRule(entry.name, isDirectory(entry)),
    enter({ entry, path, absolutePath }, entries) {
      let inner = path === "" || stack.isEmpty ? stack : stack.enter(entry.name);
      if (isExplicitlySelected(request, path)) inner = inner.withoutCatchAllRules();
      // A tree of changes does not list an unchanged `.treeignore`.
      if (request.inputTree || findEntryKind(entries, ".treeignore") === "file")
        return readRules(absolutePath).then((file) => createFilter(inner.withFile(file)));
      return inner === stack ? this : createFilter(inner);
    },
  });
  return createFilter((await descendToRoot(new IgnoreStack(), scope, readRules)).stack);
}

function findEntryKind(entries: readonly Entry[], name: string): EntryKind | undefined {
  for (let index = 0; index < entries.length; index++)
    if (entries[index].name === name) return entries[index].kind;
  return undefined;
}

/**
 * Keeps what `git ls-files --cached --others --exclude-standard` lists. In ascending precedence:
 * `core.excludesFile`, `info/exclude`, `--gitfile`, and each `.gitignore` from the root down.
 */
async function createGitignoreFilter(
  request: WalkOptions,
  scope: IgnoreScope,
  repository: Repository | undefined,
): Promise<Filter> {
  const { rootPath } = scope;
  const ignoreCase = repository?.ignoreRulesFoldCase ?? false;
  if (repository?.index.error && !request.options.tracked)
    request.warn?.(repository.index.error.message);
  let outerStack = repository?.stack ?? new IgnoreStack();
  for (const file of request.options.gitFiles) {
    const text = decodeText(await readNamedFile(request, file));
    outerStack = outerStack.withFile(parseIgnoreFile(text, file, ignoreCase, rootPath));
  }
  const { stack, rule } = await descendToRoot(outerStack, scope, async (directory) => {
    const file = join(directory, ".gitignore");
    const isFile = (await request.fileSystem.stat(file))?.kind === "file";
    return isFile ? readGitignore(request, file, ignoreCase) : undefined;
  });
  return isExplicitlySelected(request, "")
    ? new GitignoreFilter(request, repository, stack.withoutCatchAllRules(), rootPath)
    : new GitignoreFilter(request, repository, stack, rootPath, rule);
}

class GitignoreFilter implements Filter {
  constructor(
    private readonly request: WalkOptions,
    private readonly repository: Repository | undefined,
    private readonly stack: IgnoreStack,
    /** The directory's path, relative to its work tree. */
    private readonly path: string,
    /** Set inside an ignored directory, which is visible only for its tracked files. */
    private readonly inheritedRule?: FilterRule,
  ) {}

  findExcludingRule({ name, kind }: Entry): FilterRule | undefined {
    if (name === ".git") return GIT_DIRECTORY_RULE;
    const rule = this.inheritedRule ?? this.stack.findIgnoringRule(name, kind === "directory");
    const isTracked =
      rule && this.repository?.index.isTracked(join(this.path, name), kind === "directory");
    return isTracked ? undefined : rule;
  }

  enter(directory: FilterDirectory, entries: readonly Entry[]): Filter | Promise<Filter> {
    const isRoot = directory.path === "";
    const filter = isRoot ? this : this.createChildFilter(directory);
    const hasDotGit = !isRoot && findEntryKind(entries, ".git") !== undefined;
    // Git does not follow a `.gitignore` that is a symbolic link.
    const hasRules = findEntryKind(entries, ".gitignore") === "file";
    if (!hasDotGit && !hasRules) return filter;
    return filter.loadRules(directory.absolutePath, hasDotGit, hasRules);
  }

  private createChildFilter(directory: FilterDirectory): GitignoreFilter {
    const { request, repository } = this;
    const { name } = directory.entry;
    const path = join(this.path, name);
    const stack = this.stack.enter(name);
    const rule = this.inheritedRule ?? this.stack.findIgnoringRule(name, true);
    return rule !== undefined && isExplicitlySelected(request, directory.path)
      ? new GitignoreFilter(request, repository, stack.withoutCatchAllRules(), path)
      : new GitignoreFilter(request, repository, stack, path, rule);
  }

  /** Switches to the nested repository in `directory`, if any, and adds its `.gitignore`. */
  private async loadRules(directory: string, isNested: boolean, hasFile: boolean): Promise<Filter> {
    const { request } = this;
    const realPath = isNested && ((await request.fileSystem.realPath(directory)) ?? directory);
    const nested = realPath && (await openRepository(request, realPath));
    const { repository, stack, path, inheritedRule } = nested
      ? new GitignoreFilter(request, nested, nested.stack, "")
      : this;
    const ignoreCase = repository?.ignoreRulesFoldCase ?? false;
    const filePath = join(directory, ".gitignore");
    const file = hasFile ? await readGitignore(request, filePath, ignoreCase) : undefined;
    return new GitignoreFilter(request, repository, stack.withFile(file), path, inheritedRule);
  }
}

/** Keeps what `git ls-files` lists. A submodule is an empty directory. */
async function createTrackedFilter(
  request: WalkOptions,
  scope: IgnoreScope,
  repository: Repository | undefined,
): Promise<Filter> {
  if (repository === undefined) throw createNoRepositoryError(request.rootPath);
  const { index, ignoresCase } = repository;
  // An unreadable index must fail before the first row is rendered.
  const rootEntries = await index.listDirectory(scope.rootPath);

  const listLinkTarget = async (link: string): Promise<TrackedEntries> => {
    const path = getRelativePath(scope.directory, (await request.fileSystem.realPath(link)) ?? "");
    return path === undefined ? new Map() : index.listDirectory(path);
  };
  /** Returns the filter of a directory with `entries` on disk and `inIndex` in the index. */
  const createFilter = (inIndex: TrackedEntries, entries: readonly Entry[]): Filter => {
    let tracked = inIndex;
    if (!entries.every(({ name }) => inIndex.has(name))) {
      const matches = [...matchTrackedEntries(inIndex, entries, ignoresCase)];
      tracked = new Map(matches.map(([indexEntry, { name }]) => [name, indexEntry]));
    }
    return {
      findExcludingRule: ({ name }) => (tracked.has(name) ? undefined : UNTRACKED_RULE),
      enter({ entry, path, absolutePath }, children) {
        let listing: TrackedEntries | Promise<TrackedEntries> = rootEntries;
        if (entry.kind === "link") listing = listLinkTarget(absolutePath);
        else if (path !== "") listing = index.listChildren(tracked.get(entry.name));
        return listing instanceof Promise
          ? listing.then((loaded) => createFilter(loaded, children))
          : createFilter(listing, children);
      },
    };
  };
  return createFilter(rootEntries, []);
}
