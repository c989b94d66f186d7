import { addToGroup } from "../../core/base/collections";
import { getDirname } from "../../core/base/paths";
import { fromBytes } from "../../core/base/strayBytes";
import type { Commit } from "../../core/documents/project/fileHistory";
import { streamGit, type GitOptions } from "../git";

export const MAX_COMMIT_COUNT = 50_000;

export interface LoggedCommit extends Commit {
  /** The position in the log. An ancestor has a higher index. */
  index: number;
  parents: string[];
  hasDeletions: boolean;
  /** Most paths in a log are modifications, and few are queried, so they are not indexed. */
  modifiedPaths: string[];
}

/** The staged and then the unstaged changes, as two commits that descend from all others. */
export const UNCOMMITTED = [-1, -2].map((index) => createCommit(index, "", ""));

/** `ids` is the commit's id, followed by those of its parents. */
function createCommit(index: number, ids: string, subject: string): LoggedCommit {
  const [id, ...parents] = ids.trimEnd().split(" ");
  return { id, subject, index, parents, hasDeletions: false, modifiedPaths: [] };
}

/** For each path, the commits that touched it, newest first. */
type CommitsByPath = Map<string, LoggedCommit[]>;

/** The parsed output of `git log`. A merge contributes the paths that differ from all its parents. */
export class CommitLog {
  readonly commits = new Map<string, LoggedCommit>();
  readonly added: CommitsByPath = new Map();
  readonly deleted: CommitsByPath = new Map();
  private deletedByDirectory: Map<string, string[]> | undefined;
  private readonly ancestors = new Map<LoggedCommit, Uint8Array>();

  /** Lists the files ever deleted below `directory`, the most recently deleted first. */
  listDeletedBelow(directory: string): readonly string[] {
    return (this.deletedByDirectory ??= groupByAncestor(this.deleted.keys())).get(directory) ?? [];
  }

  /** Whether `commit` contains a file or a directory at `path`. */
  has(commit: LoggedCommit, path: string): boolean {
    const findNewestIndex = (paths: CommitsByPath, file: string): number =>
      paths.get(file)?.find((other) => this.isAncestor(other, commit))?.index ?? Infinity;
    const hasFile = (file: string): boolean =>
      findNewestIndex(this.added, file) < findNewestIndex(this.deleted, file);
    const prefix = `${path}/`;
    return (
      hasFile(path) || this.added.keys().some((file) => file.startsWith(prefix) && hasFile(file))
    );
  }

  /** Lists the commits that modified the file at `path`, newest first. */
  listModifications(path: string): LoggedCommit[] {
    return [...this.commits.values().filter(({ modifiedPaths }) => modifiedPaths.includes(path))];
  }

  /** Whether `later` is `earlier` or descends from it. */
  isAncestor(earlier: LoggedCommit, later: LoggedCommit): boolean {
    if (earlier.index <= later.index) return earlier === later;
    if (UNCOMMITTED.includes(later)) return true;
    let reached = this.ancestors.get(later);
    if (reached === undefined) {
      this.ancestors.set(later, (reached = new Uint8Array(this.commits.size)));
      const stack = [...later.parents];
      for (let id = stack.pop(); id; id = stack.pop()) {
        const commit = this.commits.get(id);
        if (commit === undefined || reached[commit.index]) continue;
        reached[commit.index] = 1;
        stack.push(...commit.parents);
      }
    }
    return reached[earlier.index] === 1;
  }
}

/** Maps each directory to those of `files` that are below it, at any depth. */
export function groupByAncestor(files: Iterable<string>): Map<string, string[]> {
  const directories = new Map<string, string[]>();
  for (const file of files)
    for (let parent = getDirname(file); parent !== undefined; parent = getDirname(parent))
      addToGroup(directories, parent, file);
  return directories;
}

const LOG_ARGUMENTS =
  `log --topo-order -n${MAX_COMMIT_COUNT} --root -c --no-renames --name-status -z`.split(" ");
/** A commit's header starts with a slash, which distinguishes it from a status letter. */
const HEADER_FORMAT = "--format=/%H %P%n%s";

export async function readCommitLog(
  root: string,
  head: string,
  options: GitOptions,
): Promise<CommitLog> {
  const log = new CommitLog();
  let commit: LoggedCommit | undefined;
  let status = "";
  const parseField = (field: string): void => {
    if (status !== "" && commit) {
      if (status === "D") addToGroup(log.deleted, field, commit);
      else if (status === "A") addToGroup(log.added, field, commit);
      else commit.modifiedPaths.push(field);
      commit.hasDeletions ||= status === "D";
      status = "";
    } else if (field.startsWith("/")) {
      const [ids, subject] = field.slice(1).split("\n");
      commit = createCommit(log.commits.size, ids, subject);
      log.commits.set(commit.id, commit);
    } else status = field.trimStart().charAt(0);
  };
  // The output is parsed in chunks, so that a long log does not block the editor.
  let rest: Buffer = Buffer.alloc(0);
  // By default, git flushes a pipe after each commit.
  const git = { ...options, env: { GIT_FLUSH: "0" } };
  for await (const chunk of streamGit(root, [...LOG_ARGUMENTS, HEADER_FORMAT, head, "--"], git)) {
    const bytes = Buffer.concat([rest, chunk]);
    const end = bytes.lastIndexOf(0);
    if (end >= 0) fromBytes(bytes.subarray(0, end)).split("\0").forEach(parseField);
    rest = bytes.subarray(end + 1);
  }
  return log;
}
