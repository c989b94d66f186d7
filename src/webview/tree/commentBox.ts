import type { LineEntry } from "../../extension/preview/messages";
import { createElement } from "../elements";
import { sendMessage } from "../extensionApi";

const MIN_WIDTH_PX = 180;
const MARGIN_PX = 12;

/**
 * The input for a row's comment. It overlays the tree, so a render does not remove it, and sends
 * every change, so no text exists only in the webview.
 */
export class CommentBox {
  readonly element = createElement("input", {
    className: "comment-box",
    ariaLabel: "Comment",
    placeholder: "Comment",
    hidden: true,
  });
  private edit: { editId: string; path: string } | undefined;

  constructor(private readonly tree: HTMLElement) {
    this.element.addEventListener("input", () => {
      if (this.edit) sendMessage({ type: "comment", ...this.edit, text: this.element.value });
    });
    this.element.addEventListener("keydown", (event) => this.handleKey(event));
    this.element.addEventListener("blur", () => this.close());
  }

  open(entry: LineEntry | undefined): void {
    if (entry?.comment === undefined) return;
    this.edit = { editId: crypto.randomUUID(), path: entry.path };
    Object.assign(this.element, { hidden: false, value: entry.comment.replaceAll("\n", " ") });
    this.element.focus();
  }

  close(): void {
    this.edit = undefined;
    this.element.hidden = true;
  }

  isEditing(entry: LineEntry | undefined): boolean {
    return entry?.comment !== undefined && entry.path === this.edit?.path;
  }

  /** Positions the input over `row`, after the name if that leaves MIN_WIDTH_PX. */
  moveToRow(row: HTMLElement): void {
    const { tree } = this;
    const treeRect = tree.getBoundingClientRect();
    const { top, height } = row.getBoundingClientRect();
    const nameRight = (row.querySelector(".name") ?? row).getBoundingClientRect().right;
    const right = tree.clientWidth - MARGIN_PX;
    const left = Math.max(0, Math.min(nameRight - treeRect.left + MARGIN_PX, right - MIN_WIDTH_PX));
    const offsetY = Math.max(0, Math.min(top - treeRect.top, tree.clientHeight - height));
    Object.assign(this.element.style, {
      top: `${tree.offsetTop + offsetY - 1}px`,
      left: `${left}px`,
      width: `${right - left}px`,
      height: `${height + 2}px`,
    });
  }

  private handleKey(event: KeyboardEvent): void {
    if (event.isComposing || !["Enter", "Escape"].includes(event.key)) return;
    if (event.key === "Escape" && this.edit)
      sendMessage({ type: "cancelEdit", editId: this.edit.editId });
    event.preventDefault();
    event.stopPropagation();
    this.tree.focus({ preventScroll: true });
  }
}
