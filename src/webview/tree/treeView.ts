import type {
  CursorAnchor,
  LineEntry,
  LineWindow,
  PreviewLine,
  RenderSummary,
} from "../../extension/preview/messages";
import { notifyScreenReader } from "../elements";
import { onMessage, saveState, sendMessage, webviewState } from "../extensionApi";
import { CommentBox } from "./commentBox";
import { alignCommentGaps, createRowElement } from "./row";
import { VirtualScroller } from "./virtualScroller";

const HORIZONTAL_STEP_PX = 80;
/** How many lines around the viewport have a row, must be loaded, and are requested at once. */
const MARGINS = { rows: 12, loaded: 60, requested: 180 };

/** Displays the rendered text as rows that the user can collapse, exclude and comment on. */
export class PreviewTreeView {
  private readonly scroller = new VirtualScroller();
  readonly element = this.scroller.element;
  readonly commentBox = new CommentBox(this.element);
  /** The latest render. It is displayed only when its lines have arrived, to avoid flicker. */
  private summary: RenderSummary | undefined;
  /** The displayed lines, which are those near the viewport. */
  private range: LineWindow | undefined;
  private isRequestPending = false;
  /** Keyed by the JSON of the index and the line. */
  private rows = new Map<string, HTMLElement>();
  private cursorLine = webviewState.cursor ?? 0;
  /** The entry that the user last moved to. It is retained while hidden, so the cursor can return. */
  private cursorAnchor: CursorAnchor | undefined = webviewState.cursorRow;
  /** The scroll position to apply after the next render. */
  private pendingTopLine: number | undefined = webviewState.topLine;

  constructor(private readonly onDisplayed: (summary: RenderSummary) => void) {
    const { element } = this;
    Object.assign(element, { role: "tree", tabIndex: 0, ariaLabel: "Tree preview" });
    element.ariaDescription =
      "Enter collapses a directory. F2 adds a comment. Delete excludes an entry. Control+Z undoes.";
    element.dataset.vscodeContext = JSON.stringify({ preventDefaultContextMenuItems: true });
    element.addEventListener("scroll", () => this.renderRows(), { passive: true });
    element.addEventListener("scrollend", () => this.savePosition());
    element.addEventListener("click", (event) => this.handleClick(event));
    element.addEventListener("keydown", (event) => this.handleKey(event));
    onMessage("lines", (range) => this.receiveLines(range));
    new ResizeObserver(() => this.renderRows()).observe(element);
    // VS Code stores the theme and the font in the `style` attribute.
    new MutationObserver(() => {
      this.rows.clear();
      this.renderRows();
    }).observe(document.documentElement, { attributeFilter: ["style"] });
  }

  reset(): void {
    this.commentBox.close();
    this.cursorLine = this.pendingTopLine = 0;
    this.cursorAnchor = { path: "" };
  }

  /** Requests the visible lines of a new render, and the cursor's line in it. */
  loadRender(summary: RenderSummary): void {
    this.summary = summary;
    const lines = this.scroller.listLines(MARGINS.requested, summary.lines, this.pendingTopLine);
    this.requestLines(lines, this.cursorAnchor);
  }

  private requestLines(indexes: number[], cursor?: CursorAnchor): void {
    this.isRequestPending = true;
    sendMessage({ type: "lines", first: indexes[0] ?? 0, count: indexes.length, cursor });
  }

  private receiveLines(range: LineWindow): void {
    const { summary, scroller, cursorAnchor } = this;
    if (range.renderId !== summary?.renderId) return;
    if (range.renderId !== this.range?.renderId) {
      // The cursor has moved since the request.
      if (cursorAnchor && range.cursor?.path !== cursorAnchor.path) return this.loadRender(summary);
      const wasCursorVisible = this.range !== undefined && scroller.isVisible(this.cursorLine);
      this.onDisplayed(summary);
      this.element.dataset.renderId = String(summary.renderId);
      scroller.resize(summary.lines, summary.columnCount);
      if (this.pendingTopLine !== undefined) scroller.topLine = this.pendingTopLine;
      this.pendingTopLine = undefined;
      this.setCursorLine((cursorAnchor && range.cursor?.line) ?? this.cursorLine);
      if (wasCursorVisible) scroller.reveal(this.cursorLine);
    }
    this.range = range;
    this.isRequestPending = false;
    this.renderRows();
  }

  private getLine(index: number): PreviewLine | undefined {
    return this.range?.lines[index - this.range.first];
  }

  private renderRows(): void {
    const { scroller, rows: previousRows } = this;
    const isLoaded = scroller.listLines(MARGINS.loaded).every((index) => this.getLine(index));
    if (!isLoaded && !this.isRequestPending)
      this.requestLines(scroller.listLines(MARGINS.requested));

    const indexes = scroller.listLines(MARGINS.rows);
    this.rows = new Map();
    const rows = indexes.map((index) => {
      const key = JSON.stringify([index, this.getLine(index)]);
      const row = previousRows.get(key) ?? createRowElement(this.getLine(index), index);
      row.ariaSelected = String(index === this.cursorLine);
      this.rows.set(key, row);
      return row;
    });
    scroller.setRows(indexes[0] ?? 0, rows);
    alignCommentGaps(scroller.rowContainer);
    this.cursorAnchor ??= this.findCursorAnchor();
    const edited = indexes.findIndex((index) =>
      this.commentBox.isEditing(this.getLine(index)?.entry),
    );
    if (edited >= 0) this.commentBox.moveToRow(rows[edited]);
    const active = this.getLine(this.cursorLine) && rows[indexes.indexOf(this.cursorLine)];
    if (active) this.element.setAttribute("aria-activedescendant", active.id);
    else this.element.removeAttribute("aria-activedescendant");
  }

  private handleClick(event: MouseEvent): void {
    const target = event.target as Element;
    const row = target.closest<HTMLElement>(".row");
    if (row === null) return;
    this.moveCursor(Number(row.dataset.number) - 1);
    const entry = this.getLine(this.cursorLine)?.entry;
    const isDoubleClick = event.detail === 2 && entry?.folding === undefined;
    if (event.altKey || target.matches(".exclude")) excludeEntry(entry);
    else if (target.matches(".add-comment") || isDoubleClick) {
      this.commentBox.open(entry);
      this.renderRows();
    } else toggleExpansion(entry);
  }

  /** Handles the keys of VS Code's trees, and those that edit a row. */
  private handleKey(event: KeyboardEvent): void {
    // Most keyboard layouts need Shift or AltGr for "#".
    if (event.key !== "#" && (event.altKey || event.ctrlKey || event.metaKey)) return;
    const key = event.shiftKey && event.key !== "#" ? `Shift+${event.key}` : event.key;
    const { cursorLine: line, element } = this;
    const entry = this.getLine(line)?.entry;
    const isOpen = entry?.folding?.isOpen;
    const pageSize = Math.floor(this.scroller.linesPerPage);
    const targetLine = {
      ArrowDown: line + 1,
      ArrowUp: line - 1,
      ArrowLeft: entry?.parentLine ?? line,
      ArrowRight: isOpen || entry?.depth === 0 ? line + 1 : line,
      PageDown: line + pageSize,
      PageUp: line - pageSize,
      Home: 0,
      End: Infinity,
    }[key];
    const toggles = key === (isOpen ? "ArrowLeft" : "ArrowRight") && isOpen !== undefined;
    if (key === "Enter" || key === " " || toggles) toggleExpansion(entry);
    else if (key === "Delete" || key === "Backspace") excludeEntry(entry);
    else if (key === "F2" || key === "#") this.commentBox.open(entry);
    else if (key === "Shift+ArrowLeft") element.scrollLeft -= HORIZONTAL_STEP_PX;
    else if (key === "Shift+ArrowRight") element.scrollLeft += HORIZONTAL_STEP_PX;
    else if (targetLine === undefined) return;
    if (!key.startsWith("Shift+")) this.moveCursor(toggles ? line : (targetLine ?? line));
    event.preventDefault();
    event.stopPropagation();
  }

  private setCursorLine(line: number): void {
    this.cursorLine = Math.max(0, Math.min(line, this.scroller.lineCount - 1));
  }

  private moveCursor(line: number): void {
    this.setCursorLine(line);
    this.cursorAnchor = this.findCursorAnchor();
    this.scroller.reveal(this.cursorLine);
    this.renderRows();
    this.savePosition();
  }

  /** Returns the nearest entry at or above the cursor, or undefined if its line is not loaded. */
  private findCursorAnchor(): CursorAnchor | undefined {
    for (let index = this.cursorLine; index >= 0; index--) {
      const line = this.getLine(index);
      if (line === undefined) return undefined;
      if (line.entry) return { path: line.entry.path, beside: line.entry.beside };
    }
    return { path: "" };
  }

  private savePosition(): void {
    const { cursorLine, cursorAnchor, scroller } = this;
    saveState({ cursor: cursorLine, cursorRow: cursorAnchor, topLine: scroller.topLine });
  }
}

function toggleExpansion(entry: LineEntry | undefined): void {
  if (entry?.folding === undefined) return;
  const { mark, isOpen } = entry.folding;
  sendMessage({ type: "mark", mark, path: entry.path, isOn: mark === "folded" ? isOpen : !isOpen });
}

function excludeEntry(entry: LineEntry | undefined): void {
  if (entry?.excludePath === undefined) return;
  sendMessage({ type: "mark", mark: "leftOut", path: entry.excludePath, isOn: true });
  notifyScreenReader(`Excluded ${entry.excludePath}`);
}
