import { addToGroup } from "../../base/collections";
import {
  computeRelativePath,
  getBasename,
  getDirname,
  getRelativePath,
  join,
  listPathPrefixes,
} from "../../base/paths";
import { EMPTY_CONTENT, getContentText, hasSlash } from "../../syntax/content/rowContent";
import {
  createDetachedEntry,
  removeEntries,
  setChildren,
  setContent,
} from "../../syntax/edit/entryEdits";
import type { SyntaxEntry } from "../../syntax/syntaxTree";
import { compareBytes, compareNaturally } from "../../walk/sort/compareNames";
import type { NameMatch, ResolvedTree } from "../resolve/match";
import { createRowContent, type TemplateRow } from "./rowFormatting";

/** A row with the path that its entry has after the edits. */
interface PlacedRow {
  row: SyntaxEntry;
  absolutePath: string;
  isDirectory: boolean;
  match?: NameMatch;
}

/** The parent of a row, and the absolute path that its name is relative to. */
type RowPosition = { parent: Directory; base: string };

interface Conventions {
  hasPaths: boolean;
  templates: TemplateRow[];
}

type RowComparator = (a: PlacedRow, b: PlacedRow) => number;

/** The orders that a drawing may have: each comparison of names, with or without directories first. */
const ORDERS = [compareNaturally, compareBytes].flatMap((compare): RowComparator[] => [
  (a, b) =>
    Number(b.isDirectory) - Number(a.isDirectory) || compare(a.absolutePath, b.absolutePath),
  (a, b) => compare(a.absolutePath, b.absolutePath),
]);

const MAX_TEMPLATE_COUNT = 100;
const MULTI_SEGMENT_PATH = /[^./]\/./;

/** A row that has children, or undefined for the top level. */
export type Directory = SyntaxEntry | undefined;

/**
 * Indexes rows by path, and finds the position of a new or moved row. Changes are queued until
 * `flush`, so that each directory is sorted once.
 */
export class RowPlacer {
  /** Whether the tree has levels, rather than a full path on each row. */
  readonly isNested: boolean;
  private readonly byPath = new Map<string, PlacedRow>();
  private readonly byRow = new Map<SyntaxEntry, PlacedRow>();
  private readonly ancestorPaths = new Set<string>();
  private readonly templates = new Map<SyntaxEntry, TemplateRow>();
  private readonly fallbackTemplates: TemplateRow[];
  private readonly conventionsByParent = new Map<Directory, Conventions>();
  private readonly pendingRemovals = new Set<SyntaxEntry>();
  private readonly pendingInsertions = new Map<Directory, PlacedRow[]>();

  /** Link addresses are relative to `documentDirectory`. */
  constructor(
    private readonly resolved: ResolvedTree,
    private readonly documentDirectory: string,
  ) {
    const { tree, root, matches } = resolved;
    this.isNested =
      matches.some(({ parent }) => parent) || (!root.isList && tree.style !== "indent");
    for (const match of matches) {
      if (match.state === "found") this.setPath(match, match.absolutePath);
      if (!this.templates.has(match.row))
        this.templates.set(match.row, { match, text: getContentText(match.row) });
    }
    this.fallbackTemplates = [...this.templates.values()].slice(0, MAX_TEMPLATE_COUNT);
  }

  /** Records that `match` now names this path. Call it before the row's text is edited. */
  setPath(match: NameMatch, absolutePath: string): void {
    const placed = { row: match.row, absolutePath, isDirectory: match.isDirectory, match };
    if (this.byPath.get(match.absolutePath)?.match === match)
      this.byPath.delete(match.absolutePath);
    if (!this.byPath.has(absolutePath)) this.byPath.set(absolutePath, placed);
    let ancestor = getDirname(absolutePath);
    for (; ancestor && !this.ancestorPaths.has(ancestor); ancestor = getDirname(ancestor))
      this.ancestorPaths.add(ancestor);
    if (match.name.separatorStart === undefined) this.byRow.set(match.row, placed);
    if (match.childDirectory !== undefined && absolutePath === match.absolutePath)
      this.byPath.set(match.childDirectory, placed);
  }

  /** Whether a row names this path or one of its descendants. */
  hasRow(absolutePath: string): boolean {
    return this.byPath.has(absolutePath) || this.ancestorPaths.has(absolutePath);
  }

  isDirectory(row: SyntaxEntry): boolean {
    return this.byRow.get(row)?.isDirectory ?? (hasSlash(row) || row.children.length > 0);
  }

  remove(row: SyntaxEntry): void {
    this.pendingRemovals.add(row);
  }

  /** Moves `row` to its entry's directory, and returns the base directory of its new name. */
  move(row: SyntaxEntry, absolutePath: string, isDirectory: boolean): string {
    this.remove(row);
    return this.queueInsertion({ row, absolutePath, isDirectory }).base;
  }

  /** Adds a row for an entry, formatted like its siblings. */
  add(absolutePath: string, isDirectory: boolean): SyntaxEntry {
    const row = createDetachedEntry(this.resolved.tree, EMPTY_CONTENT);
    const placed = { row, absolutePath, isDirectory };
    this.formatRow(placed, this.queueInsertion(placed));
    return row;
  }

  flush(): void {
    const { tree } = this.resolved;
    // The rows that are about to be removed are evidence of the order too.
    const insertions = [...this.pendingInsertions].map(([parent, newRows]) => {
      return { parent, newRows, order: detectRowOrder(this.getPlacedChildren(parent)) };
    });
    removeEntries(tree, [...this.pendingRemovals]);
    for (const { parent, newRows, order } of insertions) {
      const rows = parent?.children ?? tree.roots;
      setChildren(
        tree,
        parent,
        insertNewRows(rows, this.getPlacedChildren(parent), newRows, order),
      );
    }
    this.pendingRemovals.clear();
    this.pendingInsertions.clear();
  }

  /** Queues a row under its deepest ancestor that has one, and adds any missing ancestor rows. */
  private queueInsertion(placed: PlacedRow): RowPosition {
    const { directory: rootDirectory, rootRow } = this.resolved.root;
    let [parent, base] = [rootRow, rootDirectory];
    const prefixes = listPathPrefixes(getRelativePath(rootDirectory, placed.absolutePath) ?? "");
    for (const prefix of prefixes.slice(0, -1)) {
      const ancestor = this.byPath.get(join(rootDirectory, prefix));
      if (!ancestor || this.byRow.get(ancestor.row) !== ancestor) continue;
      if (ancestor.row !== placed.row && (this.isNested || ancestor.row.children.length > 0))
        [parent, base] = [ancestor.row, join(rootDirectory, prefix)];
    }
    const segments = getRelativePath(base, placed.absolutePath)?.split("/").slice(0, -1) ?? [];
    for (const segment of this.isNested && !this.getConventions(parent).hasPaths ? segments : []) {
      const row = createDetachedEntry(this.resolved.tree, EMPTY_CONTENT);
      const directory = { row, absolutePath: join(base, segment), isDirectory: true };
      addToGroup(this.pendingInsertions, parent, directory);
      this.formatRow(directory, { parent, base });
      [parent, base] = [row, directory.absolutePath];
    }
    addToGroup(this.pendingInsertions, parent, placed);
    return { parent, base };
  }

  /** Sets the content of a new row, formatted like the nearest existing row of the same kind. */
  private formatRow(placed: PlacedRow, { parent, base }: RowPosition): void {
    const { row, absolutePath, isDirectory } = placed;
    const path = getRelativePath(base, absolutePath) ?? getBasename(absolutePath);
    const address = computeRelativePath(this.documentDirectory, absolutePath) ?? path;
    const { templates } = this.getConventions(parent);
    const { tree } = this.resolved;
    setContent(row, createRowContent(templates, { path, address, isDirectory }, tree));
    this.byPath.set(absolutePath, placed);
    this.byRow.set(row, placed);
  }

  /** Returns the formatting conventions of the existing rows under `parent`. */
  private getConventions(parent: Directory): Conventions {
    const cached = this.conventionsByParent.get(parent);
    if (cached) return cached;
    const siblings = this.getPlacedChildren(parent);
    const hasPaths = siblings.some(({ match }) => MULTI_SEGMENT_PATH.test(match?.name.path ?? ""));
    const templates = siblings
      .slice(0, MAX_TEMPLATE_COUNT)
      .flatMap(({ row }) => this.templates.get(row) ?? [])
      .concat(this.fallbackTemplates);
    this.conventionsByParent.set(parent, { hasPaths, templates });
    return { hasPaths, templates };
  }

  private getPlacedChildren(parent: Directory): PlacedRow[] {
    return (parent?.children ?? this.resolved.tree.roots).flatMap(
      (row) => this.byRow.get(row) ?? [],
    );
  }
}

/** Returns the comparator by which `namedRows` are sorted, if there is one. */
function detectRowOrder(namedRows: readonly PlacedRow[]): RowComparator | undefined {
  const isInOrder = (order: RowComparator): boolean =>
    namedRows.every((namedRow, index) => index === 0 || order(namedRows[index - 1], namedRow) <= 0);
  return namedRows.length > 1 ? ORDERS.find(isInOrder) : undefined;
}

/**
 * Returns `rows` with `newRows` inserted by `order`. Without an order, a new row follows the last
 * of `namedRows` of the same kind, and precedes a trailing `...`.
 */
function insertNewRows(
  rows: readonly SyntaxEntry[],
  namedRows: readonly PlacedRow[],
  newRows: readonly PlacedRow[],
  order: RowComparator | undefined,
): SyntaxEntry[] {
  const lastRow = rows.findLast(({ role }) => role === "entry");
  const [lastFile, lastDirectory] = [false, true].map(
    (kind) => namedRows.findLast(({ isDirectory }) => isDirectory === kind)?.row ?? lastRow,
  );
  const after = new Map<SyntaxEntry | undefined, SyntaxEntry[]>();
  let nextIndex = 0;
  for (const namedRow of newRows.toSorted(order ?? ORDERS[0])) {
    while (order && nextIndex < namedRows.length && order(namedRows[nextIndex], namedRow) <= 0)
      nextIndex++;
    const lastOfKind = namedRow.isDirectory ? lastDirectory : lastFile;
    const previous = order ? namedRows[nextIndex - 1]?.row : lastOfKind;
    addToGroup(after, previous, namedRow.row);
  }
  return insertRowsAfter(rows, after);
}

/** Returns `rows`, each followed by its rows in `after`. Those for undefined come first. */
export function insertRowsAfter(
  rows: readonly SyntaxEntry[],
  after: ReadonlyMap<Directory, SyntaxEntry[]>,
): SyntaxEntry[] {
  return [undefined, ...rows].flatMap((row) => (row ? [row] : []).concat(after.get(row) ?? []));
}
