import { addToGroup } from "../../base/collections";
import { tryOrUndefined } from "../../base/errors";
import { computeRelativePath, getBasename, getDirname, getRelativePath } from "../../base/paths";
import { createCommentContent, getContentText } from "../../syntax/content/rowContent";
import { trackAlignment } from "../../syntax/edit/alignComments";
import {
  removeEntries,
  replaceContentRange,
  setChildren,
  setContent,
} from "../../syntax/edit/entryEdits";
import { formatSyntaxTree } from "../../syntax/edit/lineStyle";
import { isSummaryLine } from "../../syntax/lines/frame";
import { printLines } from "../../syntax/printTree";
import { flattenSyntaxEntries, type SyntaxEntry, type SyntaxTree } from "../../syntax/syntaxTree";
import { ROOT_ANCHOR } from "../../walk/filter/patternList";
import { parseBlockTree, type DocumentBlock } from "../formats/documentBlock";
import type { DocumentScope } from "../project/scope";
import type { NameMatch, ResolvedTree } from "../resolve/match";
import { followLinks } from "./links";
import { RemovedTextTracker, type RemovedText } from "./removedText";
import { createCommentWriter, replaceName } from "./rowFormatting";
import { insertRowsAfter, RowPlacer, type Directory } from "./rowPlacer";
import type { TextEdit } from "./textEdits";

const SUMMARY_COUNT = /(\d+) (director|file)(?:y|ies|s)?/g;
const PLURALS = { directory: "directories", file: "files" };

/** The new absolute path of each name, or undefined to remove the name. */
export type RenameTargets = ReadonlyMap<NameMatch, string | undefined>;

type RowCounts = Record<"directory" | "file", number>;

/** The target structure of a tree. Existing rows keep their comments and surrounding lines. */
export interface Arrangement {
  /** The ordered children of each row. The key of the top level is undefined. */
  rows: Map<Directory, SyntaxEntry[]>;
  /** Existing rows without an entry, such as `...`. They remain as long as their directory does. */
  extras: ReadonlySet<SyntaxEntry>;
  /** Returns the row that replaces `directory` as the parent of its extras. */
  getSuccessor(directory: Directory): Directory;
  /** Returns the reason for the removal of `row`, as a clause. */
  getRemovalCause(row: SyntaxEntry): string;
}

/** Edits a tree in a document. All edits use this class, so that all removed text is reported. */
export class TreeEditor {
  readonly tracker: RemovedTextTracker;
  /** Sets the comments of new rows. */
  readonly setComments: (comments: ReadonlyMap<SyntaxEntry, string>) => void;
  private readonly placer: RowPlacer;
  private readonly restoreAlignment?: ReturnType<typeof trackAlignment>;
  private readonly renamedRows = new Set<SyntaxEntry>();
  private readonly countsBefore: RowCounts;
  private isEdited = false;
  private definitionEdits: TextEdit[] = [];

  constructor(
    private readonly resolved: ResolvedTree,
    private readonly documentBlock: DocumentBlock,
    private readonly scope: DocumentScope,
  ) {
    this.tracker = new RemovedTextTracker(resolved.tree);
    this.setComments = createCommentWriter(resolved.tree);
    this.placer = new RowPlacer(resolved, scope.directory);
    this.countsBefore = this.countRows();
    if (!resolved.root.isList) this.restoreAlignment = trackAlignment(resolved.tree);
  }

  /** Renames, moves or removes names. A name that stays in its directory keeps its position. */
  retarget(targets: RenameTargets): void {
    this.isEdited ||= targets.size > 0;
    for (const [match, absolutePath] of targets)
      if (absolutePath) this.placer.setPath(match, absolutePath);
    const names = Map.groupBy(this.resolved.matches, ({ row }) => row);
    /** The removed rows, including the descendants that are removed with them. */
    const removedRows = new Set<SyntaxEntry | undefined>();
    for (const row of this.resolved.tree.entries) {
      const matches = names.get(row) ?? [];
      const remaining = matches.filter((match) => !targets.has(match) || targets.get(match));
      const isOrphan = removedRows.has(row.parent);
      const hasEntry = remaining.some((match) => match.state === "found" || targets.has(match));
      const losesEveryName = matches.length > 0 && remaining.length === 0;
      const isRemovedWithParent = isOrphan && !hasEntry && remaining.length === matches.length;
      if (losesEveryName) this.placer.remove(row);
      if (losesEveryName || isRemovedWithParent) removedRows.add(row);
      else if (isOrphan || matches.some((match) => targets.has(match)))
        this.retargetRow(matches, remaining, targets, isOrphan);
    }
    this.placer.flush();
  }

  /** Adds and returns a row for each of `entries` (path to `isDirectory`) that has none. */
  add(entries: ReadonlyMap<string, boolean>): Map<string, SyntaxEntry> {
    const rows = new Map<string, SyntaxEntry>();
    for (const [absolutePath, isDirectory] of entries)
      if (!this.placer.hasRow(absolutePath))
        rows.set(absolutePath, this.placer.add(absolutePath, isDirectory));
    this.isEdited ||= rows.size > 0;
    this.placer.flush();
    return rows;
  }

  /** Replaces the tree's rows with `rows` and the remaining `extras`. */
  arrange({ rows, extras, getSuccessor, getRemovalCause }: Arrangement): void {
    const { tree } = this.resolved;
    // Parents come first, so an extra row is positioned before its children.
    for (const directory of new Set([...extras].map(({ parent }) => parent))) {
      const entries = rows.get(getSuccessor(directory));
      if (entries === undefined) continue;
      const oldRows = directory?.children ?? tree.roots;
      rows.set(getSuccessor(directory), insertExtras(entries, oldRows, extras));
      for (const row of oldRows) if (extras.has(row)) rows.set(row, []);
    }
    const removed = tree.entries.filter((entry) => !rows.has(entry));
    for (const entry of removed)
      if (entry.role === "entry") this.tracker.explainRemoval(entry, getRemovalCause(entry));
    const moved = [...rows].flatMap(([directory, entries]) =>
      entries.filter(
        (entry) =>
          entry.line >= 0 && getSuccessor(entry.parent) !== directory && directory !== undefined,
      ),
    );
    removeEntries(tree, removed.concat(moved));
    for (const [directory, entries] of rows) setChildren(tree, directory, entries);
  }

  /** Rewrites the links whose targets are in `moves`, a map from old to new absolute path. */
  followLinks(moves: ReadonlyMap<string, string>): void {
    this.definitionEdits = followLinks(this.resolved.tree, moves, this.scope);
  }

  finish(): { lines: string[]; removedTexts: RemovedText[]; definitionEdits: TextEdit[] } {
    if (this.isEdited) {
      this.restoreAlignment?.(this.renamedRows);
      this.updateClosingCount();
      ensureDepthsRoundTrip(this.resolved.tree, this.documentBlock);
    }
    return { ...this.tracker.finish(), definitionEdits: this.definitionEdits };
  }

  /** Counts the rows below the root line. */
  private countRows(): RowCounts {
    const { tree, root } = this.resolved;
    const rows = flattenSyntaxEntries(tree.roots).filter(
      (row) => row.role === "entry" && row !== root.rootRow,
    );
    const directoryCount = rows.filter((row) => this.placer.isDirectory(row)).length;
    return { directory: directoryCount, file: rows.length - directoryCount };
  }

  /** Adjusts tree's closing `3 directories, 5 files` by the rows that were added and removed. */
  private updateClosingCount(): void {
    const row = this.resolved.tree.tail.find((tailRow) => isSummaryLine(getContentText(tailRow)));
    if (row === undefined) return;
    const [before, after] = [this.countsBefore, this.countRows()];
    const text = getContentText(row);
    const newText = text.replace(SUMMARY_COUNT, (_, oldCount: string, noun: string) => {
      const key = noun === "file" ? "file" : "directory";
      const count = Math.max(0, Number(oldCount) + after[key] - before[key]);
      return `${count} ${count === 1 ? key : PLURALS[key]}`;
    });
    if (newText !== text) replaceContentRange(row, 0, text.length, newText);
  }

  /** Applies `targets` to the row with the names `matches`, of which `remaining` still exist. */
  private retargetRow(
    matches: NameMatch[],
    remaining: NameMatch[],
    targets: RenameTargets,
    isOrphan: boolean,
  ): void {
    const [{ row }] = matches;
    this.renamedRows.add(row);
    const getTarget = (match: NameMatch): string => targets.get(match) ?? match.absolutePath;
    const getBase = ({ parent, baseDirectory }: NameMatch): string =>
      parent?.absolutePath === baseDirectory
        ? (targets.get(parent) ?? baseDirectory)
        : baseDirectory;
    const canStay = (match: NameMatch): boolean =>
      !isOrphan && !(targets.has(match) && this.mustMove(match, getBase(match), getTarget(match)));
    // The row stays if any name still belongs there. Otherwise it moves with its first name.
    const [first] = remaining;
    const isMoving = !remaining.some(canStay);
    const isSibling = (match: NameMatch): boolean =>
      getDirname(getTarget(match)) === getDirname(getTarget(first));
    const retained = remaining.filter(isMoving ? isSibling : canStay);
    const base = isMoving ? this.placer.move(row, getTarget(first), first.isDirectory) : undefined;
    const rest = getContentText(row).slice(matches[matches.length - 1].name.close);
    const { gap, commentMarker, comment } = createCommentContent(rest);
    for (const match of remaining.filter((other) => !retained.includes(other))) {
      const newRow = this.placer.add(getTarget(match), match.isDirectory);
      // The comment applies to each name of the row. A new table row already has its cells.
      if (newRow.comment === "") setContent(newRow, { gap, commentMarker, comment });
    }
    // Edit from right to left, so that the remaining offsets stay valid.
    for (const match of matches.toReversed()) {
      const { name } = match;
      if (!retained.includes(match)) {
        if (name.open > retained[0].name.open)
          replaceContentRange(row, name.separatorStart ?? name.open, name.close, "");
        else replaceContentRange(row, name.open, matches[matches.indexOf(match) + 1].name.open, "");
      } else if (isMoving || targets.has(match))
        this.rewriteName(match, base ?? getBase(match), getTarget(match));
    }
  }

  /** Whether a row must move to name `target`. A multi-segment path is edited in place. */
  private mustMove({ name }: NameMatch, base: string, target: string): boolean {
    if (name.isAddress) return false;
    const path = getRelativePath(base, target);
    if (path === undefined) return true;
    const isSingleSegment = !name.path.replace(ROOT_ANCHOR, "").includes("/");
    return this.placer.isNested && path.includes("/") && isSingleSegment;
  }

  private rewriteName({ row, name }: NameMatch, base: string, absolutePath: string): void {
    // `followLinks` rewrites addresses, and the shared stem of several names is rewritten once.
    if (name.isAddress || (name.otherSuffixes && name.separatorStart !== undefined)) return;
    const { suffix } = name;
    const fullPath = computeRelativePath(base, absolutePath) ?? getBasename(absolutePath);
    const path = suffix && fullPath.endsWith(suffix) ? fullPath.slice(0, -suffix.length) : fullPath;
    replaceName(this.resolved.tree, row, name, path);
  }
}

/**
 * Normalizes the branches of an edited tree if it would otherwise parse with other depths, which
 * can happen with very uneven indentation.
 */
function ensureDepthsRoundTrip(tree: SyntaxTree, documentBlock: DocumentBlock): void {
  if (documentBlock.depths || tree.roots.length === 0) return;
  const serializeShape = ({ roots }: SyntaxTree): string =>
    flattenSyntaxEntries(roots)
      .map(({ children }) => children.length)
      .join();
  const reparsed = tryOrUndefined(() =>
    parseBlockTree({ ...documentBlock, lines: printLines(tree) }),
  );
  if (reparsed === undefined || serializeShape(reparsed) !== serializeShape(tree))
    formatSyntaxTree(tree);
}

/** Inserts each extra after the row that it followed, or last if no entry followed it. */
function insertExtras(
  entries: readonly SyntaxEntry[],
  oldRows: readonly SyntaxEntry[],
  extras: ReadonlySet<SyntaxEntry>,
): SyntaxEntry[] {
  const remaining = new Set(entries);
  const lastEntry = oldRows.findLastIndex((entry) => !extras.has(entry));
  const after = new Map<SyntaxEntry | undefined, SyntaxEntry[]>();
  let previous: SyntaxEntry | undefined;
  for (const entry of oldRows.slice(0, lastEntry + 1)) {
    if (remaining.has(entry)) previous = entry;
    else if (extras.has(entry)) addToGroup(after, previous, entry);
  }
  return insertRowsAfter(entries, after).concat(oldRows.slice(lastEntry + 1));
}
