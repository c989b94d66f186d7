import type { NameCandidate } from "../../syntax/nameCandidates";
import { getPrefixText, type SyntaxEntry, type SyntaxTree } from "../../syntax/syntaxTree";
import type { Commit } from "../project/fileHistory";
import type { LookupResult } from "../project/projectIndex";

/** A name in a tree, and the result of looking it up in the project. */
export interface NameMatch extends LookupResult {
  row: SyntaxEntry;
  name: NameCandidate;
  /** The directory that the name is relative to. */
  baseDirectory: string;
  /** A placeholder, an ignored path and a path that cannot be listed are `unchecked`. */
  state: "found" | "missing" | "unchecked";

  /** The state is `unchecked` because the name may be a placeholder. */
  isPlaceholder?: boolean;
  isDirectory: boolean;
  /** The match of the nearest row above it that names a directory. */
  parent: NameMatch | undefined;
  /** The directory that contains the row's children, if the row skips levels or is a heading. */
  childDirectory?: string;
}

/** The directory that a tree describes, and the options for matching its rows. */
export interface TreeRoot {
  directory: string;
  /** The row that represents `directory`, if there is one. */
  rootRow: SyntaxEntry | undefined;
  /** The tree is a list or a table, whose rows may be sentences. */
  isList: boolean;
  /** Use history to select among the name candidates of a row that matches nothing on disk. */
  usesHistory?: boolean;
  /** For a live block: the entries in the directory `parent` that its style renders as `name`. */
  findRenderedEntries?(name: string, parent: string | undefined): readonly LookupResult[];
}

/** A tree with each of its names matched, in the order of the text. */
export interface ResolvedTree {
  tree: SyntaxTree;
  root: TreeRoot;
  matches: NameMatch[];
}

/** The range of a name in a document, and the entry that it refers to. */
export interface EntryLink {
  line: number;
  start: number;
  end: number;
  absolutePath: string;
  isDirectory: boolean;
}

type TextRange = Pick<EntryLink, "line" | "start" | "end">;

/**
 * The status of an entry that a row names and that does not exist. An update edits the rows of
 * `renamed` and `deleted` entries, for which git or the editor has a record, and no others.
 */
export type EntryStatus =
  | { state: "renamed"; to: string; commit?: Commit }
  | { state: "deleted"; candidate?: string; commit?: Commit }
  | UnresolvedStatus;

export interface UnresolvedStatus {
  state: "unresolved";
  cause: UnresolvedCause;
  commit?: Commit;
  /** The path or the git limitation that `cause` refers to. */
  detail?: string;
  /** The absolute paths of the entries to suggest. */
  suggestions: string[];
  /** The row is a name rather than text, and so fails a check. */
  isName: boolean;
  /** A deletion is recorded, but removing the row may be the wrong edit. */
  isDeleted?: boolean;
}

/** Why a row cannot be updated. `finding.ts` has the message of each code. */
export type UnresolvedCause =
  | "no-record"
  | "incomplete-history"
  | `target-${"missing" | "untracked" | "outside" | "listed"}`
  | `possible-${"replacement" | "text"}`
  | `unresolved-${"sibling" | "child"}`
  | "range-exists"
  | "untracked"
  | "empty-directory"
  | "shared-name"
  | "has-comment";

/** Returns the link for a match, with a range relative to its block. */
export function toEntryLink({ row, name, absolutePath, isDirectory }: NameMatch): EntryLink {
  const offset = getPrefixText(row).length;
  const [start, end] = [offset + name.start, offset + name.end];
  return { line: row.line, start, end, absolutePath, isDirectory };
}

export function hasOverlap(a: TextRange, b: TextRange): boolean {
  return a.line === b.line && a.start < b.end && b.start < a.end;
}

export function isFound({ state }: NameMatch): boolean {
  return state === "found";
}
