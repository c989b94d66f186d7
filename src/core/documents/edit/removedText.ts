import { UserError } from "../../base/errors";
import { isNameLike } from "../../syntax/content/parseContent";
import {
  getCommentText,
  getContentText,
  getLabelText,
  hasComment,
} from "../../syntax/content/rowContent";
import { quoteExcerpt } from "../../syntax/lines/textLines";
import { getAllRows } from "../../syntax/printTree";
import {
  printRow,
  type SyntaxEntry,
  type SyntaxRow,
  type SyntaxTree,
} from "../../syntax/syntaxTree";

/** Text that an update removes or replaces. `line` is its line before the update. */
export interface RemovedText {
  line: number;
  text: string;
  /** A `name` can be regenerated from the file system or git. The other kinds are user text. */
  kind: "name" | "comment" | "row";
  /** The reason for the removal, as a clause. */
  cause?: string;
  replacement?: string;
}

/** Returns a noun phrase for a message, such as `the comment "x": cause`. */
export function describeRemovedText({ text, kind, cause }: RemovedText): string {
  const quoted = `"${text.replaceAll("\n", " ")}"`;
  return `the ${kind === "comment" ? "comment" : "row"} ${quoted}${cause ? `: ${cause}` : ""}`;
}

/** Returns the sentence that reports a removal or replacement. */
export function formatRemovalReport(removed: RemovedText): string {
  if (removed.replacement !== undefined)
    return `Changed "${removed.text}" to "${removed.replacement}".`;
  return `${removed.kind === "name" ? "Removed" : "Dropped"} ${describeRemovedText(removed)}.`;
}

export function isUserText({ kind }: RemovedText): boolean {
  return kind !== "name";
}

/** Each non-ASCII letter is a word, because some scripts put no space after a name. */
const WORD = /[a-z\d]+|[\p{L}\p{N}\p{Extended_Pictographic}]/giu;

/** Returns the first word that is more frequent in `before` than in `after`, and its line. */
export function findFirstLostWord(
  before: readonly string[],
  after: readonly string[],
): { word: string; index: number } | undefined {
  const counts = new Map<string, number>();
  for (const text of after) {
    for (const [word] of text.matchAll(WORD)) counts.set(word, (counts.get(word) ?? 0) + 1);
  }
  for (const [index, text] of before.entries()) {
    for (const [word] of text.matchAll(WORD)) {
      const remainingCount = counts.get(word) ?? 0;
      if (remainingCount === 0) return { word, index };
      counts.set(word, remainingCount - 1);
    }
  }
  return undefined;
}

/** Throws if a word of `before` is in neither `after` nor `removedTexts`. */
export function requireEveryWord(
  before: readonly string[],
  after: readonly string[],
  removedTexts: readonly RemovedText[],
): void {
  const lost = findFirstLostWord(before, after.concat(removedTexts.map(({ text }) => text)));
  if (lost === undefined) return;
  throw new UserError("update-loses-text", {
    word: quoteExcerpt(lost.word),
    row: quoteExcerpt(before[lost.index].trim()),
  });
}

interface RowSnapshot {
  row: SyntaxRow;
  text: string;
  label: string;
  comment: string;
  isName: boolean;
}

/** Records the text of a tree before it is edited, and reports what the edits removed. */
export class RemovedTextTracker {
  private readonly snapshots: RowSnapshot[];
  private readonly causes = new Map<SyntaxRow, string>();
  private readonly replaced = new Set<SyntaxRow>();
  private readonly owners = new Map<SyntaxRow, SyntaxEntry>();

  constructor(private readonly tree: SyntaxTree) {
    this.snapshots = getAllRows(tree).map((row) => {
      const comment = hasComment(row) ? getCommentText(row) : "";
      const isName = row.role === "frame" || (row.role === "entry" && isNameLike(row));
      return { row, text: getContentText(row), label: getLabelText(row), comment, isName };
    });
    for (const entry of tree.entries)
      for (const row of entry.continuationRows) this.owners.set(row, entry);
  }

  /** Sets the cause to report if `entry` is removed. */
  explainRemoval(entry: SyntaxRow, cause: string): void {
    this.causes.set(entry, cause);
  }

  /** Sets the cause to report for the replaced comment of `entry`. */
  explainReplacement(entry: SyntaxRow, cause: string): void {
    this.causes.set(entry, cause);
    this.replaced.add(entry);
  }

  /** Marks a row such as `… 3 more files` as generated, so that its removal is not a warning. */
  markAsGenerated(row: SyntaxRow): void {
    const snapshot = this.snapshots[row.line];
    if (snapshot) snapshot.isName = true;
  }

  /** Records that the comment of `row` was appended to another row, so it is not reported. */
  markCommentAsMoved(row: SyntaxRow): void {
    const snapshot = this.snapshots[row.line];
    if (snapshot) snapshot.comment = "";
  }

  /** Returns the edited lines and the removed text. Throws if a word is in neither. */
  finish(): { lines: string[]; removedTexts: RemovedText[] } {
    const rows = getAllRows(this.tree);
    const remainingRows = new Set(rows);
    const removedTexts: RemovedText[] = [];
    const comments = new Map<SyntaxRow, RemovedText>();
    for (const { row, text: oldText, label, comment, isName } of this.snapshots) {
      const newText = remainingRows.has(row) ? getContentText(row) : "";
      if (newText === oldText || !findFirstLostWord([oldText], [newText])) continue;
      const owner = this.owners.get(row) ?? row;
      const [{ line }, cause] = [row, this.causes.get(owner)];
      if (remainingRows.has(row) && !this.replaced.has(owner)) {
        const isInLabel = !findFirstLostWord([comment], [row.comment]);
        const [text, replacement] = isInLabel
          ? [label, getLabelText(row)]
          : [oldText.trim(), newText.trim()];
        removedTexts.push({ line, text, kind: "name", replacement });
        continue;
      }
      if (!isName && label !== "" && newText === "") {
        removedTexts.push({ line, text: oldText, kind: "row", cause });
        continue;
      }
      if (findFirstLostWord([label], [newText]))
        removedTexts.push({ line, text: label, kind: "name", cause: comment ? undefined : cause });
      if (comment === "") continue;
      const kind = row.role === "frame" ? "name" : "comment";
      const removed: RemovedText = comments.get(owner) ?? { line, text: comment, kind, cause };
      if (comments.has(owner)) removed.text += `\n${comment}`;
      else removedTexts.push(removed);
      comments.set(owner, removed);
    }
    const lines = rows.map(printRow);
    const oldLines = this.snapshots.map(({ label, comment }) => `${label} ${comment}`);
    requireEveryWord(oldLines, lines, removedTexts);
    return { lines, removedTexts };
  }
}
