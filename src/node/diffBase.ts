import { UserError } from "../core/base/errors";
import { queryGit, type Git } from "./git";

const RANGE = /^(.*?)(\.\.\.?)(.*)$/;
const FETCH_HISTORY = "git fetch --unshallow";
const FETCH_BRANCHES = `${FETCH_HISTORY} origin "+refs/heads/*:refs/remotes/origin/*"`;
const PARENT_IDS = /(?<=^parent )\w+$/gm;

/** Throws if `ref` is empty or starts with a dash, which git would parse as a flag. */
export function validateRevision(ref: string): void {
  if (ref.startsWith("-") || ref === "") throw new UserError("invalid-revision", { revision: ref });
}

/**
 * Returns the `git diff` argument for the changes since `ref`: its merge base with `HEAD`, or a
 * range. Rejects if a shallow clone lacks the history to determine it.
 */
export async function resolveDiffBase(git: Git, ref: string): Promise<string> {
  const [, left = ref, dots, right] = RANGE.exec(ref) ?? [];
  const [theirs, ours] = [left || "HEAD", right || "HEAD"];
  const commits = [theirs, ours].map((end) => `${end}^{commit}`);
  const resolveCommits = (): Promise<(string | undefined)[]> =>
    Promise.all(commits.map((commit) => resolveRevision(git, commit)));
  const [isShallow, rangeOrMergeBase] = await Promise.all([
    ref !== "HEAD" && queryGit(git, "rev-parse", "--is-shallow-repository"),
    dots
      ? ref
      : queryGit(git, "merge-base", ...commits).catch(async (error: unknown) => {
          // Git also fails if an end is not a commit, which is handled below.
          if ((await resolveCommits()).every(Boolean)) throw error;
          return undefined;
        }),
  ]);
  if (isShallow === "true") {
    const [from, to] = await resolveCommits();
    if (from && to && dots !== "..") {
      const mergeBase = await findShallowMergeBase(git, from, to);
      if (mergeBase === undefined)
        throw createShallowCloneError(
          `its history does not show where ${ours} left ${theirs}`,
          FETCH_HISTORY,
        );
      return dots ? `${mergeBase}..${to}` : mergeBase;
    }
    for (const end of [theirs, ours]) {
      if ((await resolveRevision(git, `${end}^{tree}`)) === undefined)
        throw createShallowCloneError(`it has no branch or commit "${end}"`, FETCH_BRANCHES);
    }
  }
  const base =
    rangeOrMergeBase ??
    (await resolveRevision(git, `${ref}^{tree}`)) ??
    // Before the first commit, the base is the empty tree.
    (ref === "HEAD" ? await queryGit(git, "hash-object", "-t", "tree", "--stdin") : undefined);
  if (base === undefined) throw new UserError("unknown-revision", { revision: ref });
  return base;
}

/**
 * `git merge-base` sees only fetched commits. Returns its result if no history is truncated before
 * that commit. Otherwise a newer common ancestor may be missing, and the result is undefined.
 */
async function findShallowMergeBase(
  git: Git,
  theirs: string,
  ours: string,
): Promise<string | undefined> {
  const mergeBase = await queryGit(git, "merge-base", theirs, ours);
  if (mergeBase === theirs || mergeBase === ours) return mergeBase;
  const unshared = [theirs, ours, ...(mergeBase ? [`^${mergeBase}`] : [])];
  const missing = await listMissingParents(git, unshared);
  // A pull request is checked out as a merge commit, whose parent is the branch's tip.
  if ((await listMissingParents(git, [ours])).includes(theirs)) return theirs;
  return missing.length === 0 ? (mergeBase ?? theirs) : undefined;
}

/** Returns the parents of the commits at which the history of `commits` is truncated. */
async function listMissingParents(git: Git, commits: readonly string[]): Promise<string[]> {
  const parents: string[] = [];
  const rootCommits = await git("rev-list", "--max-parents=0", ...commits, "--");
  for (const commit of rootCommits.split("\n").filter(Boolean)) {
    const [header] = (await git("cat-file", "commit", commit)).split("\n\n", 1);
    parents.push(...(header.match(PARENT_IDS) ?? []));
  }
  return parents;
}

/** The object id of `revision`, or undefined if it does not exist. */
export function resolveRevision(git: Git, revision: string): Promise<string | undefined> {
  return queryGit(git, "rev-parse", "--verify", "--quiet", revision);
}

function createShallowCloneError(reason: string, command: string): UserError {
  return new UserError("shallow-clone", { reason, command });
}
