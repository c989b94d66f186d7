import type { RecentCommitReader } from "../../core/options/walkOptions";
import { GitError, runGit, type GitOptions } from "../git";

const MAX_COMMIT_COUNT = 1000;

/** Without a pathspec, git reads at most MAX_COMMIT_COUNT commits, however rarely a directory changes. */
const LOG_ARGUMENTS = [
  // A root commit, such as the boundary of a shallow clone, adds every file and is not an edit.
  ...["-c", "log.showRoot=false", "log", `--max-count=${MAX_COMMIT_COUNT}`],
  // A merged branch counts as one change, like a squashed one.
  ...["--first-parent", "-m"],
  ...["--relative", "--no-renames", "--name-only", "-z", "--format=%x00"],
];

/** Returns a reader that runs one `git log`, and finds no commits if git is missing or fails. */
export function createRecentCommitReader(options: GitOptions = {}): RecentCommitReader {
  return async (directory) => {
    try {
      const output = await runGit(directory, LOG_ARGUMENTS, { ...options, offline: true });
      return [...output.matchAll(/\0\0\n((?:[^\0]+\0)+)/g)].map(([, paths]) =>
        paths.split("\0").slice(0, -1),
      );
    } catch (error) {
      if (error instanceof GitError) return [];
      throw error;
    }
  };
}
