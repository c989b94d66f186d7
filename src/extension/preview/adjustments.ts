import { getRelativePath } from "../../core/base/paths";
import type { Options } from "../../core/options/optionTable";
import { withPathsSelected, type PathSelection } from "../../core/options/pathSelection";

/**
 * The per-entry adjustments, under their persisted keys: collapsed directories, directories expanded
 * beyond the depth limit, excluded entries, and entries whose description was deleted.
 */
export const MARKS = ["folded", "opened", "leftOut", "undescribed"] as const;
export type Mark = (typeof MARKS)[number];

export type Comments = readonly (readonly [path: string, text: string])[];

/** The user's changes in the preview. Paths are relative to the tree's root. */
export interface Adjustments extends Record<Mark, readonly string[]> {
  /** Overrides of the settings. */
  options: Partial<Options>;
  comments: Comments;
}

export const NO_MARKS = { folded: [], opened: [], leftOut: [], undescribed: [] } as const;
export const NO_ADJUSTMENTS: Adjustments = { ...NO_MARKS, options: {}, comments: [] };

const MAX_UNDO_STEPS = 200;
const COMMENT_PREFIX = /^(?:(?:#+|\/\/)(?:\s+|$))+/;

/** Removes a leading `# ` or `// `, since the renderer adds its own. `#12` is unchanged. */
export function stripCommentPrefix(text: string): string {
  return text.trim().replace(COMMENT_PREFIX, "");
}

/** Returns the `selection` of the part at `partPath`, without the root-relative `excludedPaths`. */
export function excludeFromSelection(
  selection: PathSelection | undefined,
  excludedPaths: readonly string[],
  partPath: string,
): PathSelection | undefined {
  const paths = excludedPaths.flatMap((path) => getRelativePath(partPath, path) ?? []);
  if (paths.length === 0) return selection;
  return withPathsSelected(selection ?? new Map([["", true]]), paths, false);
}

/** The current adjustments, with undo and redo. */
export class UndoHistory {
  private readonly undoStack: Adjustments[] = [];
  private redoStack: Adjustments[] = [];
  private lastEditId: string | undefined;

  constructor(public current: Adjustments) {}

  get canUndo(): boolean {
    return this.undoStack.length > 0;
  }

  get canRedo(): boolean {
    return this.redoStack.length > 0;
  }

  /** Consecutive changes with the same `editId` form one undo step. */
  change(changes: Partial<Adjustments>, editId?: string): void {
    const next = { ...this.current, ...changes };
    if (JSON.stringify(next) === JSON.stringify(this.current)) return;
    if (editId === undefined || editId !== this.lastEditId) this.undoStack.push(this.current);
    if (this.undoStack.length > MAX_UNDO_STEPS) this.undoStack.shift();
    [this.current, this.redoStack, this.lastEditId] = [next, [], editId];
  }

  /** Setting "folded" or "opened" clears the other, which would cancel it out. */
  setMark(mark: Mark, path: string, isOn: boolean): void {
    if (this.current[mark].includes(path) === isOn) return;
    const omitPath = (name: Mark): string[] => this.current[name].filter((other) => other !== path);
    const isExclusive = isOn && (mark === "folded" || mark === "opened");
    this.change({
      ...(isExclusive && { folded: omitPath("folded"), opened: omitPath("opened") }),
      [mark]: isOn ? [...this.current[mark], path] : omitPath(mark),
    });
  }

  /** Blank `text` removes the comment, and if `isDescribed`, the generated description too. */
  setComment(path: string, text: string, editId?: string, isDescribed = false): void {
    const comment = stripCommentPrefix(text);
    const comments = this.current.comments.filter(([other]) => other !== path);
    const undescribed = this.current.undescribed.filter((other) => other !== path);
    if (comment !== "") comments.push([path, comment]);
    else if (isDescribed) undescribed.push(path);
    this.change({ comments: comments.sort(([a], [b]) => (a < b ? -1 : 1)), undescribed }, editId);
  }

  /** Undoes the last step if it has `editId`. */
  cancelEdit(editId: string): void {
    if (editId === this.lastEditId) this.undo();
  }

  undo(): void {
    this.restoreStep(this.undoStack, this.redoStack);
  }

  redo(): void {
    this.restoreStep(this.redoStack, this.undoStack);
  }

  private restoreStep(source: Adjustments[], destination: Adjustments[]): void {
    const next = source.pop();
    if (next === undefined) return;
    destination.push(this.current);
    [this.current, this.lastEditId] = [next, undefined];
  }
}
