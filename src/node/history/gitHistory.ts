import { RunCache } from "../../core/base/fileSystem";
import { getBasename, getDirname, getRelativePath, join } from "../../core/base/paths";
import { documentFormats } from "../../core/documents/formats/knownFormats";
import type {
  EntryHistory,
  GitHistory,
  GitQueries,
} from "../../core/documents/project/fileHistory";
import { resolveDiffBase, validateRevision, resolveRevision } from "../diffBase";
import { runGit } from "../git";
import { RepositoryHistory } from "./repositoryHistory";
import { RenameTracer } from "./traceRenames";

const DIFF = "diff --name-status -z --no-renames --diff-filter=AD".split(" ");
const STATUS_AND_PATH = /[AD]\0[^\0]+/g;
const DOCUMENT_GLOBS = documentFormats.flatMap(({ extensions }) =>
  extensions.map((extension) => `*.${extension}`),
);

/**
 * Returns a history of committed, staged and unstaged renames. Results are cached, so create a new
 * one after files change. `program` is the git executable, if it is not on the PATH.
 */
export function createGitHistory(program?: string, isStagedOnly = false): GitHistory {
  const cache = new RunCache();
  return (root) =>
    cache.getOrCompute("queries", root, () => createQueries(root, program, isStagedOnly));
}

function createQueries(
  root: string,
  program: string | undefined,
  isStagedOnly: boolean,
): GitQueries {
  const repository = new RepositoryHistory(root, { program, offline: true });
  let tracer: Promise<RenameTracer> | undefined;
  const loadTracer = (): Promise<RenameTracer> =>
    (tracer ??= Promise.all([
      repository.loadCommits(),
      repository.readUncommitted(isStagedOnly),
    ]).then(([{ log }, steps]) => new RenameTracer(repository, log, steps)));
  const toRelative = (absolutePath: string): string => getRelativePath(root, absolutePath) ?? "";
  const toAbsolute = (trace: EntryHistory | undefined): EntryHistory | undefined =>
    trace && {
      ...trace,
      to: trace.to && join(root, trace.to),
      candidate: trace.candidate && join(root, trace.candidate),
    };

  return {
    wasRemoved: async (path) => (await loadTracer()).wasRemoved(toRelative(path)),
    async traceEntry(absolutePath, line) {
      const [tracer, path] = [await loadTracer(), toRelative(absolutePath)];
      return toAbsolute(
        (await tracer.traceFile(path, line)) ?? (await tracer.traceDirectory(path)),
      );
    },
    traceReplacedFile: async (path, line) =>
      toAbsolute(await (await loadTracer()).traceReplacedFile(toRelative(path), line)),
    async listRemovedNames(directory) {
      const path = toRelative(directory);
      const files = (await loadTracer()).listRemovedBelow(path);
      return files.filter((file) => getDirname(file) === path).map(getBasename);
    },
    async blameLine(line) {
      const [commit, { log }] = await Promise.all([
        repository.blameLine(line),
        repository.loadCommits(),
      ]);
      if (commit === undefined) return undefined;
      const contains = (path: string): boolean => log.has(commit, toRelative(path));
      const isRootCommit = commit.parents.length === 0;
      const { id, subject, index } = commit;
      return { commit: id, subject, logIndex: index, isRootCommit, contains };
    },
    async isUnchangedSinceAdded(absolutePath) {
      const [{ log }, path] = [await repository.loadCommits(), toRelative(absolutePath)];
      return log.added.get(path)?.[0].parents.length === 1 && !log.listModifications(path).length;
    },
    isUsedInCode: (path) => repository.hasStringLiteral(path, DOCUMENT_GLOBS),
    getLimitation: async () => (await repository.loadCommits()).limitation,
  };
}

/**
 * Lists the files removed and added since the merge base with `ref`, relative to `root`. A rename
 * is both. It compares the index if `isStaged`, and otherwise the work tree.
 */
export async function listChangedFiles(
  root: string,
  ref: string,
  isStaged: boolean,
): Promise<{ removed: string[]; added: string[] }> {
  validateRevision(ref);
  const git = (...args: string[]): Promise<string> => runGit(root, args);
  const listChangesSince = async (...base: string[]): Promise<string[]> => {
    const stagedFlags = isStaged && !ref.includes("..") ? ["--cached"] : [];
    return (await git(...DIFF, ...stagedFlags, ...base, "--")).match(STATUS_AND_PATH) ?? [];
  };
  // The pre-commit hook, the usual caller, needs no merge base.
  const base = isStaged && ref === "HEAD" ? [] : [await resolveDiffBase(git, ref)];
  let changes = await listChangesSince(...base);
  // In a merge, what the other branch changed is not a part of this change.
  if (changes.length > 0 && ref === "HEAD" && (await resolveRevision(git, "MERGE_HEAD"))) {
    const sinceMergeHead = new Set(await listChangesSince("MERGE_HEAD"));
    changes = changes.filter((change) => sinceMergeHead.has(change));
  }
  const listPaths = (status: string): string[] =>
    changes.filter((change) => change.startsWith(status)).map((change) => change.slice(2));
  return { removed: listPaths("D"), added: listPaths("A") };
}
