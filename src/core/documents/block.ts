import { computeRelativePath } from "../base/paths";
import type { RemovedText } from "./edit/removedText";
import type { TextEdit } from "./edit/textEdits";
import type { DocumentBlock } from "./formats/documentBlock";
import type { Marker } from "./markers/marker";
import type { EntryLink, EntryStatus, NameMatch } from "./resolve/match";

/** The change that an update makes to one row. Paths are relative to the marker's directory. */
export interface RowChange {
  kind: "added" | "removed" | "moved" | "sorted";
  path: string;
  /** The row's line before the update. Undefined for a new row. */
  line?: number;
  newPath?: string;
}

/** The result of updating a block. Line indexes are relative to the block's first line. */
export interface BlockUpdate {
  lines: string[];
  /** Edits of link definitions, which are outside the block. */
  definitionEdits?: TextEdit[];
  changes: RowChange[];
  removedTexts: RemovedText[];
  /** The names that resolve to an entry. */
  links: EntryLink[];
  /** The names without an entry. A live block lists only those that remain after the update. */
  missing: (EntryLink & { status: EntryStatus })[];
  /** The number of rows that cannot be checked, such as placeholders. */
  uncheckedRowCount: number;
}

/** The result of checking a marker's tree. Line indexes are relative to the document. */
export interface CheckedBlock extends Omit<BlockUpdate, "lines" | "definitionEdits"> {
  marker: Marker;
  isKept: boolean;
  /** The reason why the block cannot be checked or updated. */
  error?: string;
  /** Empty if the block is up to date. */
  edits: TextEdit[];
}

export function createEmptyUpdate(): Omit<BlockUpdate, "lines"> {
  return { changes: [], removedTexts: [], links: [], missing: [], uncheckedRowCount: 0 };
}

/** Converts the position of `link` from block coordinates to document coordinates. */
export function toDocumentPosition<Link extends EntryLink>(
  documentBlock: DocumentBlock,
  link: Link,
): Link {
  const column = documentBlock.columns[link.line];
  const line = documentBlock.line + 1 + link.line;
  return { ...link, line, start: column + link.start, end: column + link.end };
}

/** Returns the change that moves a name to `target`, or removes it if `target` is undefined. */
export function createRowChange(
  { row: { line }, absolutePath }: NameMatch,
  target: string | undefined,
  directory: string,
): RowChange {
  const path = computeRelativePath(directory, absolutePath) ?? absolutePath;
  if (target === undefined) return { kind: "removed", path, line };
  return { kind: "moved", path, line, newPath: computeRelativePath(directory, target) ?? target };
}
