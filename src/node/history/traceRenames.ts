import { getBasename, getDirname, getRelativePath } from "../../core/base/paths";
import type { DocumentLine, EntryHistory } from "../../core/documents/project/fileHistory";
import { isBoilerplateName } from "../../core/documents/project/moves";
import { groupByAncestor, UNCOMMITTED, type CommitLog, type LoggedCommit } from "./commitLog";
import type { FileRemovals } from "./renameDetection";
import type { RepositoryHistory } from "./repositoryHistory";

/** The number of a file's modifications that are searched for its replacement by another file. */
const MAX_REPLACEMENT_COUNT = 20;

/**
 * Follows entries through renames. All paths are relative to the repository root, also those in an
 * `EntryHistory`. A trace is undefined if git records no removal.
 */
export class RenameTracer {
  private readonly uncommittedByDirectory: Map<string, string[]>;

  /** `steps` has the removals of each commit of `UNCOMMITTED`. */
  constructor(
    private readonly repository: RepositoryHistory,
    private readonly log: CommitLog,
    private readonly steps: readonly FileRemovals[],
  ) {
    this.uncommittedByDirectory = groupByAncestor(steps.flatMap((step) => [...step.keys()]));
  }

  wasRemoved(path: string): boolean {
    return (
      this.listRemovals(path).length > 0 || (path !== "" && this.listRemovedBelow(path).length > 0)
    );
  }

  /** Lists the files ever removed below `directory`, the most recently removed first. */
  listRemovedBelow(directory: string): readonly string[] {
    const committed = this.log.listDeletedBelow(directory);
    return this.uncommittedByDirectory.get(directory)?.concat(committed) ?? committed;
  }

  /** Traces the first file removed from `path` after `line` was written, or else the last. */
  async traceFile(path: string, line?: DocumentLine): Promise<EntryHistory | undefined> {
    const commits = this.listRemovals(path);
    const later = line && commits.length > 1 ? await this.filterAfterLine(commits, line) : [];
    const commit = later.at(0) ?? commits.at(-1);
    return commit && this.followRenames(path, commit);
  }

  /** Traces the file that was at `path` when `line` was written, if another has replaced it. */
  async traceReplacedFile(path: string, line: DocumentLine): Promise<EntryHistory | undefined> {
    const rewrites = this.log.listModifications(path).filter(({ hasDeletions }) => hasDeletions);
    const commits = [...rewrites.slice(0, MAX_REPLACEMENT_COUNT), ...this.listRemovals(path)];
    commits.sort((a, b) => b.index - a.index);
    for (const commit of await this.filterAfterLine(commits, line))
      if ((await this.loadRemovals(commit)).has(path)) return this.followRenames(path, commit);
    return undefined;
  }

  /**
   * Git tracks only files. A directory is renamed if all its surviving files went to one new
   * directory, and they are more than boilerplate such as `index.ts`.
   */
  async traceDirectory(directory: string): Promise<EntryHistory | undefined> {
    const files = directory === "" ? [] : this.listLastFiles(directory);
    if (files.length === 0) return undefined;
    const votes = new Map<string, number>();
    const result: EntryHistory = {};
    const survivors: string[] = [];
    for (const file of files) {
      const { to, commit, uncertainty } = (await this.traceFile(file)) ?? {};
      result.commit ??= commit;
      result.uncertainty ??= uncertainty;
      if (to === undefined) continue;
      survivors.push(to);
      // A file may have been renamed too, so only its directories count.
      const suffix = (getDirname(file) ?? "").slice(directory.length);
      const parent = getDirname(to) ?? "";
      const target = parent.endsWith(suffix) ? parent.slice(0, parent.length - suffix.length) : "";
      if (target !== "") votes.set(target, (votes.get(target) ?? 0) + 1);
    }
    const [target] = [...votes].sort((a, b) => b[1] - a[1])[0] ?? [];
    const isBoilerplate =
      survivors.length < files.length &&
      survivors.every((file) => isBoilerplateName(getBasename(file)));
    if (target === undefined || isBoilerplate || getRelativePath(target, directory)) return result;
    const movedCount = survivors.filter((file) => getRelativePath(target, file)).length;
    if (movedCount * 2 <= survivors.length) return result;
    const revision = result.commit ? `${result.commit.id}^` : "HEAD";
    const isNew = (await this.repository.readTreeEntry(revision, target)) === "";
    if (isNew && movedCount === survivors.length) return { commit: result.commit, to: target };
    return { ...result, candidate: target };
  }

  /** Lists the files of the last removal from `directory`. Earlier ones are no evidence of a rename. */
  private listLastFiles(directory: string): readonly string[] {
    const files = this.log.listDeletedBelow(directory);
    const getLastCommit = (file: string): unknown => this.log.deleted.get(file)?.[0];
    return (
      this.uncommittedByDirectory.get(directory) ??
      files.filter((file) => getLastCommit(file) === getLastCommit(files[0]))
    );
  }

  /** Lists the commits that removed a file from `path`, oldest first. */
  private listRemovals(path: string): LoggedCommit[] {
    const uncommitted = UNCOMMITTED.filter((_, index) => this.steps[index]?.has(path));
    return [...(this.log.deleted.get(path) ?? []).toReversed(), ...uncommitted];
  }

  private async loadRemovals(commit: LoggedCommit): Promise<FileRemovals> {
    return this.steps[UNCOMMITTED.indexOf(commit)] ?? this.repository.loadRemovals(commit);
  }

  /** Keeps the `commits` that are not ancestors of the one that wrote `line`. */
  private async filterAfterLine(
    commits: LoggedCommit[],
    line: DocumentLine,
  ): Promise<LoggedCommit[]> {
    const lineCommit = await this.repository.blameLine(line);
    return commits.filter((commit) =>
      lineCommit ? !this.log.isAncestor(commit, lineCommit) : UNCOMMITTED.includes(commit),
    );
  }

  /** Follows a file from the commit that removed it from `path` through all later renames. */
  private async followRenames(path: string, first: LoggedCommit): Promise<EntryHistory> {
    const commit = UNCOMMITTED.includes(first)
      ? undefined
      : { id: first.id, subject: first.subject };
    const { to, uncertainty } = (await this.loadRemovals(first)).get(path) ?? {};
    if (to === undefined && !(await this.isRestored(path, first))) return { uncertainty, commit };
    const newPath = to ?? path;
    const next = this.listRemovals(newPath).find(
      (other) => other !== first && this.log.isAncestor(first, other),
    );
    return next
      ? { ...(await this.followRenames(newPath, next)), commit }
      : { to: newPath, commit };
  }

  /** Whether a later commit restored the file that `deletion` deleted, as a revert does. */
  private async isRestored(path: string, deletion: LoggedCommit): Promise<boolean> {
    const addition = this.log.added
      .get(path)
      ?.findLast((other) => this.log.isAncestor(deletion, other));
    if (addition === undefined) return false;
    const [before, after] = await Promise.all(
      [`${deletion.id}^`, addition.id].map((revision) =>
        this.repository.readTreeEntry(revision, path),
      ),
    );
    return before !== "" && before === after;
  }
}
