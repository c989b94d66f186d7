import { measureDisplayWidth } from "../../base/displayWidth";
import {
  EMPTY_CONTENT,
  getContentText,
  getLabelText,
  hasSlash,
  splitContent,
  type RowContent,
} from "../content/rowContent";
import { createSyntaxEntry } from "../parse/buildTree";
import { getSiblings, type SyntaxEntry, type SyntaxTree } from "../syntaxTree";

/** The moves that the key bindings of a `.tree` file apply to an entry. */
export type MoveDirection = "indent" | "outdent" | "moveUp" | "moveDown";

// Edits of a syntax tree. Branches are not updated until the tree is printed.

export function createDetachedEntry(tree: SyntaxTree, content: RowContent): SyntaxEntry {
  return createSyntaxEntry(content, { margin: tree.margin });
}

/** Replaces fields of a row's content, which are read-only outside this function. */
export function setContent(row: RowContent, changes: Partial<RowContent>): void {
  Object.assign(row, changes);
}

/** Sets the children of `parent`, or the roots. Reparented entries get a new branch. */
export function setChildren(
  tree: SyntaxTree,
  parent: SyntaxEntry | undefined,
  children: readonly SyntaxEntry[],
): void {
  for (const child of children) {
    if (child.parent !== parent) Object.assign(child, { parent, branchPosition: undefined });
  }
  if (parent) parent.children = children;
  else tree.roots = children;
}

/** Inserts `entry` into `parent`: after `previous`, or as the first child. */
export function insertEntry(
  tree: SyntaxTree,
  entry: SyntaxEntry,
  parent: SyntaxEntry | undefined,
  previous: SyntaxEntry | undefined,
): void {
  const siblings = parent?.children ?? tree.roots;
  const index = previous ? siblings.indexOf(previous) + 1 : 0;
  setChildren(tree, parent, siblings.toSpliced(index, 0, entry));
}

/** Removes `entries` and their descendants. Their captions stay in the tree. */
export function removeEntries(tree: SyntaxTree, entries: readonly SyntaxEntry[]): void {
  const removed = new Set(entries);
  for (const parent of new Set(entries.map((entry) => entry.parent))) {
    const remaining = (parent?.children ?? tree.roots).filter((entry) => !removed.has(entry));
    setChildren(tree, parent, remaining);
  }
  for (const entry of entries) tree.detachedEntries.add(entry);
}

const STARTS_WITH_WORD = /^[\p{L}\p{N}]/u;
/** The gap before an aligned comment or the next table cell. */
const COLUMN_GAP = / {2,}(?=\S)| (?=#|\/\/|<-|←|\|)/;

/** Replaces a range of a row's content with `text`. Aligned text after it keeps its column. */
export function replaceContentRange(
  entry: RowContent,
  start: number,
  end: number,
  text: string,
): void {
  const oldText = getContentText(entry);
  const lengthDelta = text.length - (end - start);
  let rest = oldText.slice(end);
  const gap = COLUMN_GAP.exec(rest);
  if (gap) {
    const paddedWidth =
      gap[0].length + measureDisplayWidth(oldText.slice(start, end)) - measureDisplayWidth(text);
    const after = rest.slice(gap.index + gap[0].length);
    const minWidth = STARTS_WITH_WORD.test(after) ? 2 : 1;
    const width = gap[0].length > 1 ? Math.max(minWidth, paddedWidth) : 1;
    rest = rest.slice(0, gap.index) + " ".repeat(width) + after;
  }
  const shiftOffset = (offset: number): number =>
    offset <= start ? offset : Math.max(start, offset + lengthDelta);
  const icon = entry.icon.length;
  const open = icon + entry.open.length;
  const offsets = {
    icon: shiftOffset(icon),
    open: shiftOffset(open),
    name: shiftOffset(open + entry.name.length),
    close: shiftOffset(getLabelText(entry).length),
  };
  setContent(entry, splitContent(oldText.slice(0, start) + text + rest, offsets));
}

/** Inserts an unnamed entry on the line after `entry`: as a child if `entry` is a directory. */
export function insertEmptyEntry(tree: SyntaxTree, entry: SyntaxEntry): SyntaxEntry {
  const emptyEntry = createDetachedEntry(tree, EMPTY_CONTENT);
  const isRoot = tree.hasRoot && entry.parent === undefined;
  if (hasSlash(entry) || isRoot || entry.children.length > 0)
    insertEntry(tree, emptyEntry, entry, undefined);
  else insertEntry(tree, emptyEntry, entry.parent, entry);
  return emptyEntry;
}

/**
 * Moves `first` and its following siblings up to `lastLine` by one step. Returns an error message
 * if the move is impossible. With `keepsRoot`, no entry becomes a sibling of the root.
 */
export function moveSiblings(
  tree: SyntaxTree,
  first: SyntaxEntry,
  lastLine: number,
  direction: MoveDirection,
  keepsRoot: boolean,
): string | undefined {
  const { parent } = first;
  const siblings = getSiblings(tree, first);
  const firstIndex = siblings.indexOf(first);
  const block = [first, ...siblings.slice(firstIndex + 1).filter(({ line }) => line <= lastLine)];
  const rest = siblings.toSpliced(firstIndex, block.length);
  const insertBlock = (directory: SyntaxEntry | undefined, index: number): undefined => {
    setChildren(tree, parent, rest);
    const children = directory?.children ?? tree.roots;
    setChildren(tree, directory, children.slice(0, index).concat(block, children.slice(index)));
  };
  const [previous, next] = [rest[firstIndex - 1], rest[firstIndex]];
  if (direction === "moveUp")
    return previous ? insertBlock(parent, firstIndex - 1) : "The entry is first in its directory.";
  if (direction === "moveDown")
    return next ? insertBlock(parent, firstIndex + 1) : "The entry is last in its directory.";
  if (direction === "indent") {
    if (previous?.role !== "entry") return "There is no previous sibling to move the entry into.";
    return insertBlock(previous, previous.children.length);
  }
  if (parent === undefined || (keepsRoot && parent.parent === undefined))
    return "The entry is at the top level.";
  return insertBlock(parent.parent, getSiblings(tree, parent).indexOf(parent) + 1);
}
