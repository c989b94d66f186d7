import { RunCache } from "../../core/base/fileSystem";
import { getRelativePath } from "../../core/base/paths";
import { formatCount } from "../../core/base/text";
import type { DocumentLine } from "../../core/documents/project/fileHistory";
import { resolveRevision } from "../diffBase";
import { GitError, queryGit, runGit, withIndexCopy, type Git, type GitOptions } from "../git";
import { CommitLog, MAX_COMMIT_COUNT, readCommitLog, type LoggedCommit } from "./commitLog";
import { parseRemovals, FIND_RENAMES, RAW_DIFF, type FileRemovals } from "./renameDetection";

const DIFF = ["diff", ...RAW_DIFF, ...FIND_RENAMES];

const SHALLOW_CLONE_MESSAGE =
  'This clone is shallow, so its history is incomplete. Run git fetch --unshallow, or give actions/checkout "fetch-depth: 0".';
const PARTIAL_CLONE_MESSAGE =
  "This clone is partial, so git cannot detect renames. Run git fetch --refetch --no-filter.";
const BLAME = "blame -w --porcelain --no-ignore-revs-file --no-textconv --contents - --".split(" ");
const PROMISOR_KEY = "^(remote\\..*\\.promisor|extensions\\.partialclone)$";
/** Git's errors for a document that is not committed, and for a branch without a commit. */
const NOT_COMMITTED = /no such path .* in HEAD|no such ref: HEAD|Not a valid object name HEAD$/;
const BLAMED_LINE = /^([\da-f]{40,64}) \d+ (\d+)/gm;

/** The editor checks again after each change on disk, and HEAD rarely differs between checks. */
let cachedLog: { key: string; log: Promise<CommitLog> } | undefined;

/** Runs the git queries for one repository. Each runs lazily, and at most once. */
export class RepositoryHistory {
  private readonly cache = new RunCache();
  private readonly run: Git = (...args) => runGit(this.root, args, this.git);

  constructor(
    private readonly root: string,
    private readonly git: GitOptions,
  ) {}

  /** Loads the commits up to HEAD. `limitation` says why the log is incomplete. */
  loadCommits(): Promise<{ log: CommitLog; limitation?: string }> {
    return this.cache.getOrCompute("log", "", async () => {
      try {
        const state = await this.run("rev-parse", "--is-shallow-repository", "--revs-only", "HEAD");
        const [isShallow, head] = state.split("\n");
        if (!head) return { log: new CommitLog() };
        const key = `${this.root} ${state}`;
        if (cachedLog?.key !== key)
          cachedLog = { key, log: readCommitLog(this.root, head, this.git) };
        const log = await cachedLog.log;
        if (isShallow === "true") return { log, limitation: SHALLOW_CLONE_MESSAGE };
        if (log.commits.size < MAX_COMMIT_COUNT) return { log };
        const count = formatCount(MAX_COMMIT_COUNT, "commit");
        return { log, limitation: `Only the newest ${count} were read.` };
      } catch (error) {
        cachedLog = undefined;
        return { log: new CommitLog(), limitation: await this.explainLimitation(error) };
      }
    });
  }

  /** Reads the staged removals and then the unstaged ones, which are empty if `isStagedOnly`. */
  readUncommitted(isStagedOnly: boolean): Promise<FileRemovals[]> {
    const steps = readUncommittedSteps(this.root, this.git, isStagedOnly).catch(async (error) => {
      // If git rejects the repository, `git diff` prints only a usage error. This throws the cause.
      await this.run("rev-parse", "--git-dir");
      throw error;
    });
    return this.withFallback(steps, []);
  }

  /** Loads a commit's removals. A merge is compared with each parent, and the first rename wins. */
  loadRemovals({ id, parents }: LoggedCommit): Promise<FileRemovals> {
    return this.cache.getOrCompute("departures", id, async () => {
      const removals: FileRemovals = new Map();
      for (const parent of parents) {
        for (const [file, removal] of await this.diffCommits(parent, id))
          if (removals.get(file)?.to === undefined) removals.set(file, removal);
      }
      return removals;
    });
  }

  /** The commit in which a line was last changed. Undefined if it is not committed. */
  async blameLine({ document, text, line }: DocumentLine): Promise<LoggedCommit | undefined> {
    const path = getRelativePath(this.root, document) ?? "";
    const ids = await this.cache.getOrCompute(`blame of ${path}`, text, async () => {
      const blame = runGit(this.root, [...BLAME, path], { ...this.git, input: text });
      const output = await this.withFallback(blame, "");
      return new Map(
        [...output.matchAll(BLAMED_LINE)].map(([, id, index]) => [Number(index) - 1, id]),
      );
    });
    return (await this.loadCommits()).log.commits.get(ids.get(line) ?? "");
  }

  /** Returns the mode and object id at `path` in `revision`, or "" if there is no such entry. */
  readTreeEntry(revision: string, path: string): Promise<string> {
    return this.withFallback(this.run("--literal-pathspecs", "ls-tree", revision, "--", path), "");
  }

  /** Whether a file in the index that matches none of `excludedGlobs` has `text` in quotes. */
  hasStringLiteral(text: string, excludedGlobs: readonly string[]): Promise<boolean> {
    const patterns = ["'", '"'].flatMap((quote) => ["-e", quote + text + quote]);
    const pathspecs = excludedGlobs.map((glob) => `:!${glob}`);
    return this.cache.getOrCompute("literal", text, async () => {
      const result = queryGit(
        this.run,
        "grep",
        "--cached",
        "-qIF",
        ...patterns,
        "--",
        ...pathspecs,
      );
      return (await this.withFallback(result, undefined)) !== undefined;
    });
  }

  private async diffCommits(parent: string, id: string): Promise<FileRemovals> {
    const diff = (...flags: string[]): Promise<string> =>
      this.run("diff-tree", "-r", ...RAW_DIFF, ...flags, parent, id);
    const rawDiff = await this.withFallback(diff(...FIND_RENAMES), undefined);
    if (rawDiff !== undefined) return parseRemovals(rawDiff);
    // A partial clone lacks the old contents, but blob ids still identify exact renames.
    return parseRemovals(await this.withFallback(diff("--no-renames"), ""), PARTIAL_CLONE_MESSAGE);
  }

  /** `result`, or `fallback` if it fails because the history is unavailable or does not exist. */
  private async withFallback<T>(result: Promise<T>, fallback: T): Promise<T> {
    try {
      return await result;
    } catch (error) {
      if (!(error instanceof GitError && NOT_COMMITTED.test(String(error.data.stderr))))
        await this.explainLimitation(error);
      return fallback;
    }
  }

  /** Why this checkout's history is unavailable. Rethrows an error that has no such cause. */
  private async explainLimitation(error: unknown): Promise<string> {
    if (!(error instanceof GitError)) throw error;
    if (error.exitCode === undefined)
      return `The repository's history could not be read. ${error.message}`;
    if (/dubious ownership|unsafe repository/.test(String(error.data.stderr)))
      return `The repository has another owner, so git does not read it. Run git config --global --add safe.directory ${this.root}`;
    if (await queryGit(this.run, "config", "--get-regexp", PROMISOR_KEY))
      return PARTIAL_CLONE_MESSAGE;
    throw error;
  }
}

async function readUncommittedSteps(
  root: string,
  git: GitOptions,
  isStagedOnly: boolean,
): Promise<FileRemovals[]> {
  const steps = await Promise.all([
    runGit(root, [...DIFF, "--cached"], git),
    isStagedOnly ? "" : runGit(root, DIFF, git),
  ]).then((diffs) => diffs.map((diff) => parseRemovals(diff)));
  if (steps.every((step) => [...step.values()].every(({ to }) => to))) return steps;
  if ((await runGit(root, ["ls-files", "-o", "--exclude-standard"], git)) === "") return steps;
  const withUntracked = await withIndexCopy(root, git, diffWithUntrackedFiles);
  steps.forEach((step, index) => {
    for (const [file, { to }] of step) {
      const replacement = withUntracked[index].get(file);
      if (to === undefined && replacement) step.set(file, replacement);
    }
  });
  return steps;
}

/**
 * Git pairs a deleted file only with a tracked one, so this adds the untracked files to the index
 * of `git`. Returns the renames and deletions since the last commit, and since the index.
 */
async function diffWithUntrackedFiles(git: Git): Promise<FileRemovals[]> {
  // Exit code 1 means that some path was skipped, such as a nested repository without a commit.
  await queryGit(git, "add", "--intent-to-add", "--ignore-removal", "--ignore-errors", ".");
  const head = await resolveRevision(git, "HEAD");
  const diffs = await Promise.all([head ? git(...DIFF, head, "--") : "", git(...DIFF)]);
  return diffs.map((diff) => parseRemovals(diff));
}
