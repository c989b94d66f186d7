import { UserError } from "../base/errors";
import { cachePerRun, getDiskFileSystem } from "../base/fileSystem";
import { getDirname, join, resolve } from "../base/paths";
import { fromBytes } from "../base/strayBytes";
import { LINE_END } from "../base/text";
import { readRuleFile } from "../options/ruleFile";
import type { WalkOptions } from "../options/walkOptions";
import { expandHome, readGitConfig } from "./gitConfig";
import { readGitIndex, type GitIndex } from "./gitIndex";
import { IgnoreStack, parseIgnoreFile, type IgnoreFile } from "./ignoreFile";
import { ObjectStore } from "./objectStore";

export interface Repository {
  index: GitIndex;
  /** The rules of `core.excludesFile` and `info/exclude`. Empty without `userConfig`. */
  stack: IgnoreStack;
  /** `core.ignorecase` */
  ignoresCase: boolean;
  /** Like `ignoresCase`, but false without `userConfig`, so that all clones ignore the same. */
  ignoreRulesFoldCase: boolean;
  /** `core.symlinks` */
  supportsSymlinks: boolean;
}

const TRUE_VALUE = /^(?:true|yes|on|[1-9]\d*)$/i;
/** The contents of the `.git` file of a linked work tree or a submodule. */
const GIT_DIRECTORY_POINTER = /^gitdir: (.+)/;

export function createNoRepositoryError(directory: string): UserError {
  return new UserError("tracked-without-repository", { directory });
}

/** Returns the root of the work tree that contains `absolutePath`. */
export async function findWorkTreeRoot(
  request: WalkOptions,
  absolutePath: string,
): Promise<string | undefined> {
  for (let path: string | undefined = absolutePath; path !== undefined; path = getDirname(path))
    if ((await findGitDirectory(request, path)) !== undefined) return path;
  return undefined;
}

/** Returns undefined if `workTree` is not the root of a work tree. */
export function openRepository(
  request: WalkOptions,
  workTree: string,
): Promise<Repository | undefined> {
  const fileSystem = getDiskFileSystem(request.fileSystem);
  const topic = request.userConfig ? "repository with user config" : "repository";
  return cachePerRun(fileSystem, topic, workTree, async () => {
    const gitDirectory = await findGitDirectory(request, workTree);
    if (gitDirectory === undefined) return undefined;
    return readRepository({ ...request, fileSystem }, workTree, gitDirectory);
  });
}

async function readRepository(
  request: WalkOptions,
  workTree: string,
  gitDirectory: string,
): Promise<Repository> {
  const { userConfig, fileSystem } = request;
  // A linked work tree has its own index, and shares the rest with the main one.
  const commonPath = await readFirstLine(request, join(gitDirectory, "commondir"));
  const commonDirectory = resolve(gitDirectory, commonPath ?? "");
  const files = [...(userConfig?.gitConfigs ?? []), join(commonDirectory, "config")];
  let config = await readGitConfig(request, files, { workTree, gitDirectory });
  if (TRUE_VALUE.test(config.get("extensions.worktreeconfig") ?? "false")) {
    files.push(join(gitDirectory, "config.worktree"));
    config = await readGitConfig(request, files, { workTree, gitDirectory });
  }
  const idLength = config.get("extensions.objectformat") === "sha256" ? 32 : 20;
  const objects = new ObjectStore(fileSystem, join(commonDirectory, "objects"), idLength);
  const index = await cachePerRun(fileSystem, "index", gitDirectory, () =>
    readGitIndex(fileSystem, gitDirectory, objects, idLength),
  );
  const ignoresCase = TRUE_VALUE.test(config.get("core.ignorecase") ?? "false");
  const supportsSymlinks = TRUE_VALUE.test(config.get("core.symlinks") ?? "true");
  let stack = new IgnoreStack();
  if (userConfig) {
    const { gitIgnore, home } = userConfig;
    const excludesFile = expandHome(config.get("core.excludesfile") ?? gitIgnore, home);
    for (const path of [resolve(workTree, excludesFile), join(commonDirectory, "info/exclude")])
      stack = stack.withFile(await readGitignore(request, path, ignoresCase));
  }
  const ignoreRulesFoldCase = ignoresCase && userConfig !== undefined;
  return { index, stack, ignoresCase, ignoreRulesFoldCase, supportsSymlinks };
}

/** Like git, this does not detect the encoding, so a UTF-16 file ignores nothing. */
export function readGitignore(
  request: WalkOptions,
  path: string,
  ignoreCase: boolean,
): Promise<IgnoreFile | undefined> {
  const topic = ignoreCase ? "case-insensitive gitignore" : "gitignore";
  return cachePerRun(request.fileSystem, topic, path, async () => {
    const bytes = await readRuleFile(request, path, { isIgnoreFile: true });
    return bytes && parseIgnoreFile(fromBytes(bytes), path, ignoreCase);
  });
}

function findGitDirectory(request: WalkOptions, workTree: string): Promise<string | undefined> {
  const fileSystem = getDiskFileSystem(request.fileSystem);
  return cachePerRun(fileSystem, "git directory", workTree, async () => {
    const { externalRepository } = fileSystem;
    if (externalRepository?.workTree === workTree) return externalRepository.gitDirectory;
    const dotGit = join(workTree, ".git");
    if ((await fileSystem.stat(dotGit)) === undefined) return undefined;
    const line = await readFirstLine({ ...request, fileSystem }, dotGit);
    const pointer = GIT_DIRECTORY_POINTER.exec(line ?? "")?.[1];
    const gitDirectory = pointer === undefined ? dotGit : resolve(workTree, pointer);
    return (await fileSystem.stat(join(gitDirectory, "HEAD"))) && gitDirectory;
  });
}

async function readFirstLine(request: WalkOptions, path: string): Promise<string | undefined> {
  const bytes = await readRuleFile(request, path);
  return bytes && fromBytes(bytes).split(LINE_END, 1)[0];
}
