import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import type { ErrorArguments } from "../core/base/errorMessages";
import { IoError } from "../core/base/errors";
import { fromBytes, toBytes } from "../core/base/strayBytes";

export interface GitOptions {
  /** The git executable. Defaults to `git` on the PATH. */
  program?: string;
  /** Standard input. Empty by default. */
  input?: string | Uint8Array;
  /** Additional environment variables. They override those inherited from a hook. */
  env?: Record<string, string>;
  /** Replaces the environment of this process. */
  inheritedEnv?: NodeJS.ProcessEnv;
  /** Fail instead of fetching the objects that a partial clone lacks. */
  offline?: boolean;
  /** Kills git, and makes the call reject with the signal's reason. */
  signal?: AbortSignal;
}

/** Runs git with these arguments, in a directory and with options that are already bound. */
export type Git = (...args: string[]) => Promise<string>;

export class GitError extends IoError {
  constructor(
    /** Undefined if git could not be started, and null if a signal terminated it. */
    readonly exitCode: number | null | undefined,
    ...args: ErrorArguments
  ) {
    super(...args);
  }
}

/** A user's settings must not change the output that we parse. */
const FIXED_SETTINGS = [
  "color.diff=false",
  // `git diff` would rewrite the index: it ignores `--no-optional-locks`. See `withIndexCopy`.
  "diff.autoRefreshIndex=false",
  "diff.orderFile=/dev/null",
  "diff.relative=false",
  "diff.renameLimit=5000",
  "i18n.logOutputEncoding=UTF-8",
  "log.follow=false",
  "log.showSignature=false",
].flatMap((setting) => ["-c", setting]);

/** Runs git in `directory` and returns its standard output. Rejects with a `GitError`. */
export async function runGit(
  directory: string,
  args: readonly string[],
  options: GitOptions = {},
): Promise<string> {
  const chunks: Buffer[] = [];
  for await (const chunk of streamGit(directory, args, options)) chunks.push(chunk);
  return fromBytes(Buffer.concat(chunks));
}

/** The trimmed output of a query, or undefined for exit code 1, by which git reports no match. */
export async function queryGit(git: Git, ...args: string[]): Promise<string | undefined> {
  try {
    return (await git(...args)).trim();
  } catch (error) {
    if (error instanceof GitError && error.exitCode === 1) return undefined;
    throw error;
  }
}

/** The absolute paths of the index and the object directory. Rejects outside a work tree. */
async function getStoragePaths(git: Git, directory: string): Promise<string[]> {
  const output = await git(
    "rev-parse",
    "--git-path",
    "index",
    "--git-path",
    "objects",
    "--show-toplevel",
  );
  const realDirectory = await fs.realpath(directory);
  return output.split("\n", 2).map((line) => path.resolve(realDirectory, line));
}

/**
 * Calls `callback` with a git that writes to a temporary index and object directory and runs no
 * hook, so the repository is not modified. Only there does `git diff` omit the files whose
 * timestamps changed and whose contents did not.
 */
export async function withIndexCopy<T>(
  directory: string,
  options: GitOptions,
  callback: (git: Git) => Promise<T>,
): Promise<T> {
  const git: Git = (...args) => runGit(directory, args, options);
  const [[indexPath, objectsPath], hookKeys = ""] = await Promise.all([
    getStoragePaths(git, directory),
    queryGit(git, "config", "--name-only", "--get-regexp", "^hook\\..*\\.event$"),
  ]);
  let temporaryDirectory: string | undefined;
  try {
    temporaryDirectory = await fs.mkdtemp(path.join(os.tmpdir(), "treescribe-"));
    const env = {
      GIT_INDEX_FILE: path.join(temporaryDirectory, "index"),
      GIT_OBJECT_DIRECTORY: temporaryDirectory,
      GIT_ALTERNATE_OBJECT_DIRECTORIES: JSON.stringify(objectsPath),
    };
    // Git compares the contents of any file that is not older than the index, so keep its mtime.
    if (existsSync(indexPath))
      await fs.cp(indexPath, env.GIT_INDEX_FILE, { preserveTimestamps: true, dereference: true });
    const settings = [
      "core.splitIndex=false",
      "diff.autoRefreshIndex=true",
      `core.hooksPath=${temporaryDirectory}`,
      // A hook that is defined in the configuration ignores `core.hooksPath`.
      ...(hookKeys.match(/^.+(?=\.event$)/gm) ?? []).map((hook) => `${hook}.enabled=false`),
    ].flatMap((setting) => ["-c", setting]);
    return await callback((...args) =>
      runGit(directory, [...settings, ...args], { ...options, env }),
    );
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new IoError("index-copy-failed", {
      file: indexPath,
      directory: os.tmpdir(),
      cause: error,
    });
  } finally {
    if (temporaryDirectory) await fs.rm(temporaryDirectory, { recursive: true, force: true });
  }
}

/** Like `runGit`, but streams the output. Ending the iteration early kills git. */
export async function* streamGit(
  directory: string,
  args: readonly string[],
  options: GitOptions = {},
): AsyncGenerator<Buffer> {
  const { program = "git", input = "", offline, signal } = options;
  const inherited = options.inheritedEnv ?? (await getGitEnvironment(directory, program));
  // Callers match error messages, so these must not be translated.
  const env = { ...inherited, LANGUAGE: "en", ...options.env };
  signal?.throwIfAborted();
  const networkFlags = offline ? ["-c", "protocol.allow=never"] : [];
  const child = spawn(
    program,
    ["--no-optional-locks", "-C", directory, ...FIXED_SETTINGS, ...networkFlags, ...args],
    { env: offline ? { ...env, GIT_NO_LAZY_FETCH: "1" } : env, signal, windowsHide: true },
  );
  const exitPromise = new Promise<NodeJS.ErrnoException | number | null>((resolve) =>
    child.on("error", resolve).on("close", resolve),
  );
  let stderr = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => (stderr += text));
  // Git may exit before it reads its input.
  child.stdin.on("error", () => undefined).end(typeof input === "string" ? toBytes(input) : input);
  try {
    yield* child.stdout as AsyncIterable<Buffer>;
    const exit = await exitPromise;
    signal?.throwIfAborted();
    if (exit instanceof Error) {
      throw exit.code === "ENOENT"
        ? new GitError(undefined, "git-not-installed", { program })
        : new GitError(undefined, "git-spawn-failed", { program, cause: exit });
    }
    if (exit !== 0)
      throw new GitError(exit, "git-failed", {
        stderr: extractErrorMessage(stderr) || `exit code ${exit}`,
      });
  } finally {
    child.kill();
  }
}

/** Returns the `fatal:` message, which may follow warnings, or else the first line. */
function extractErrorMessage(stderr: string): string {
  return /^fatal: (.*)/m.exec(stderr)?.[1] ?? stderr.split("\n", 1)[0];
}

/**
 * Returns the environment for running git in `directory`. A hook inherits `GIT_DIR`, with which git
 * treats any directory as the work tree root, so it is removed. `GIT_INDEX_FILE`, the index being
 * committed, is kept only for the repository that contains it.
 */
async function getGitEnvironment(directory: string, program?: string): Promise<NodeJS.ProcessEnv> {
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, ...env } = process.env;
  if (!GIT_DIR && !GIT_INDEX_FILE) return process.env;
  const options = { program, inheritedEnv: env };
  let gitDirectory = await runGit(directory, ["rev-parse", "--absolute-git-dir"], options).then(
    (output) => output.replace(/\n$/, ""),
    () => undefined,
  );
  // A git directory outside its work tree, as for dotfiles, is known only by these variables.
  if (gitDirectory === undefined && GIT_DIR) {
    const workTree = path.resolve(GIT_WORK_TREE ?? ".");
    if (!(await isWithin(workTree, directory))) return env;
    gitDirectory = path.resolve(GIT_DIR);
    Object.assign(env, { GIT_DIR: gitDirectory, GIT_WORK_TREE: workTree });
  }
  if (
    gitDirectory &&
    GIT_INDEX_FILE &&
    (await getRealRelativePath(gitDirectory, path.dirname(GIT_INDEX_FILE))) === ""
  )
    env.GIT_INDEX_FILE = path.resolve(GIT_INDEX_FILE);
  return env;
}

async function isWithin(workTree: string, directory: string): Promise<boolean> {
  const relativePath = await getRealRelativePath(workTree, directory);
  return relativePath.split(path.sep)[0] !== ".." && !path.isAbsolute(relativePath);
}

/** Like `path.relative`, but resolves symbolic links first. */
async function getRealRelativePath(from: string, to: string): Promise<string> {
  const getRealPath = (target: string): Promise<string> => fs.realpath(target).catch(() => target);
  return path.relative(await getRealPath(from), await getRealPath(to));
}
