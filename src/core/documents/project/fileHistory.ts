import { getBasename, getDirname, getRelativePath, join } from "../../base/paths";
import { getMoveDestination, isMove, type Move, type RecordedChange } from "./moves";

export interface Commit {
  id: string;
  subject: string;
}

/** What git records about an entry that was removed from its path. */
export interface EntryHistory {
  /** The entry's current absolute path. Absent if it was deleted, or if `uncertainty` is set. */
  to?: string;
  /** For a directory that was not renamed: the directory that most of its files moved to. */
  candidate?: string;
  /** A message that says why git cannot distinguish a deletion from a rename, with the remedy. */
  uncertainty?: string;
  /** The commit that removed the entry from the path. Absent if the removal is uncommitted. */
  commit?: Commit;
}

/** A line of a document. A reused name refers to the file that had it when the line was written. */
export interface DocumentLine {
  document: string;
  /** The document's text, which may differ from the saved one. */
  text: string;
  /** Zero-based. */
  line: number;
}

/** The repository's state at one commit. */
export interface CommitSnapshot {
  commit: string;
  subject: string;
  /** The position in the log. An older commit has a higher index. */
  logIndex: number;
  /** The commit has no parent, so its contents may be older than the history. */
  isRootCommit: boolean;
  contains(absolutePath: string): boolean;
}

/** Queries on the history of one repository. A trace is undefined if no removal is recorded. */
export interface GitQueries {
  /** Whether an entry was ever renamed or deleted at this path. It is cheaper than `traceEntry`. */
  wasRemoved(absolutePath: string): Promise<boolean>;
  traceEntry(absolutePath: string, line?: DocumentLine): Promise<EntryHistory | undefined>;
  /** Traces the file that had this path when `line` was written, if another file has it now. */
  traceReplacedFile(absolutePath: string, line: DocumentLine): Promise<EntryHistory | undefined>;
  /** The names of the files ever renamed or deleted in `directory`. */
  listRemovedNames(directory: string): Promise<string[]>;
  /** The commit that last changed `line`. Undefined if it is uncommitted or unknown. */
  blameLine(line: DocumentLine): Promise<CommitSnapshot | undefined>;
  /** Whether one commit, other than the root commit, added this file and no other changed it. */
  isUnchangedSinceAdded(absolutePath: string): Promise<boolean>;
  /** Whether a tracked file that is not a document has `path` as a string literal. */
  isUsedInCode(path: string): Promise<boolean>;
  /** Why the history is incomplete, with the remedy. Undefined if it is complete. */
  getLimitation(): Promise<string | undefined>;
}

/** Returns the queries for the repository at the absolute path `root`. */
export type GitHistory = (root: string) => GitQueries;

const GIT_UNAVAILABLE_MESSAGE =
  "Git is run only in a trusted workspace on a real disk, so the history is unavailable.";

/** Sources of rename information: git history, and changes observed in the editor. */
export interface HistoryProviders {
  /** Absent where git cannot be run. */
  history?: GitHistory;
  /** The editor's renames and deletions, oldest first, in one list per operation. */
  journal?: readonly (readonly RecordedChange[])[];
}

/** Combines git's history with the editor's journal. */
export class FileHistory {
  /** Undefined outside a repository, and where git cannot be run. */
  readonly git: GitQueries | undefined;

  /** `root` is the repository root, or undefined outside a repository. */
  constructor(
    private readonly root: string | undefined,
    private readonly providers: HistoryProviders,
    private readonly movedDirectory?: Move,
  ) {
    this.git = root === undefined ? undefined : providers.history?.(root);
  }

  /** Returns a history that also looks up each entry below `to` at its old path below `from`. */
  withMovedDirectory(movedDirectory: Move): FileHistory {
    return new FileHistory(this.root, this.providers, movedDirectory);
  }

  /** Returns the path to which the editor moved the entry that was at `absolutePath`. */
  getEditorDestination(absolutePath: string): string | undefined {
    return this.getEditorRecord(absolutePath)?.to;
  }

  /** Whether the editor deleted the entry that was at `absolutePath`, also after renaming it. */
  isDeletedInEditor(absolutePath: string): boolean {
    const record = this.getEditorRecord(absolutePath);
    return record !== undefined && !isMove(record);
  }

  /** The net effect of the editor's last change to `absolutePath` and of the changes after it. */
  private getEditorRecord(absolutePath: string): RecordedChange | undefined {
    const { journal = [] } = this.providers;
    const affects = (changes: readonly RecordedChange[], path: string): boolean =>
      changes.some(({ from }) => getRelativePath(from, path) !== undefined);
    for (const from of this.listPathAliases(absolutePath)) {
      const lastIndex = journal.findLastIndex((changes) => affects(changes, from));
      if (lastIndex < 0) continue;
      let to: string | undefined = from;
      for (const changes of journal.slice(lastIndex))
        if (to !== undefined && affects(changes, to))
          to = getMoveDestination(changes.filter(isMove), to);
      return { from, to };
    }
    return undefined;
  }

  /** Whether git, as opposed to the editor, recorded a rename or deletion at this path. */
  async wasRemoved(absolutePath: string): Promise<boolean> {
    for (const path of this.listPathAliases(absolutePath))
      if (await this.git?.wasRemoved(path)) return true;
    return false;
  }

  /** Whether the editor or git recorded a rename or deletion at this path. */
  async hasRemovalRecord(absolutePath: string): Promise<boolean> {
    return this.getEditorRecord(absolutePath) !== undefined || this.wasRemoved(absolutePath);
  }

  /** Returns the entry's new path as recorded by the editor, or else by git. */
  async findDestination(absolutePath: string): Promise<string | undefined> {
    return this.getEditorDestination(absolutePath) ?? (await this.traceEntry(absolutePath))?.to;
  }

  /** Returns git's record of a removal at this path, if it has one. */
  async traceEntry(absolutePath: string, line?: DocumentLine): Promise<EntryHistory | undefined> {
    let result: EntryHistory | undefined;
    for (const path of this.listPathAliases(absolutePath))
      result ??= await this.git?.traceEntry(path, line);
    return result;
  }

  /** Lists the names that the editor or git removed from `directory`. */
  async listRemovedNames(directory: string): Promise<string[]> {
    const changes = (this.providers.journal ?? []).flat().toReversed();
    const names = changes.flatMap(({ from }) =>
      getDirname(from) === directory ? getBasename(from) : [],
    );
    return names.concat((await this.git?.listRemovedNames(directory)) ?? []);
  }

  async blameLine(line: DocumentLine): Promise<CommitSnapshot | undefined> {
    return this.git?.blameLine(line);
  }

  async getLimitation(): Promise<string | undefined> {
    return this.root === undefined || this.git
      ? this.git?.getLimitation()
      : GIT_UNAVAILABLE_MESSAGE;
  }

  /** Returns `absolutePath`, and its old path if it is below the `withMovedDirectory` target. */
  listPathAliases(absolutePath: string): string[] {
    const { from = "", to } = this.movedDirectory ?? {};
    const relativePath = to === undefined ? undefined : getRelativePath(to, absolutePath);
    return relativePath ? [absolutePath, join(from, relativePath)] : [absolutePath];
  }
}
