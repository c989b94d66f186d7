import { createElement } from "../elements";

/** Browsers limit an element's height. Above this, scroll offsets are scaled. */
const MAX_HEIGHT_PX = 8_000_000;

/** A scroll container for any number of lines, of which only the visible ones are in the DOM. */
export class VirtualScroller {
  readonly rowContainer = createElement("div", { role: "none" });
  private readonly content = createElement(
    "div",
    { className: "content", role: "none" },
    this.rowContainer,
  );
  readonly element = createElement("div", { className: "tree" }, this.content);
  lineCount = 0;

  resize(lineCount: number, columnCount: number): void {
    this.lineCount = lineCount;
    this.content.style.height = `min(${lineCount} * var(--line), ${MAX_HEIGHT_PX}px)`;
    this.element.style.setProperty("--columns", String(columnCount));
    this.element.style.setProperty("--digits", String(String(lineCount).length));
  }

  get linesPerPage(): number {
    return this.element.clientHeight / this.lineHeight;
  }

  /** The first visible line. It is fractional if that line is partly scrolled out. */
  get topLine(): number {
    return (this.element.scrollTop * this.scrollScale) / this.lineHeight;
  }

  set topLine(line: number) {
    this.element.scrollTop = (line * this.lineHeight) / this.scrollScale;
  }

  /** Returns the indexes of the visible lines, and of `margin` lines above and below them. */
  listLines(margin: number, lineCount = this.lineCount, topLine = this.topLine): number[] {
    const start = Math.max(
      0,
      Math.floor(Math.min(topLine, lineCount - this.linesPerPage)) - margin,
    );
    const end = Math.min(lineCount, Math.ceil(topLine + this.linesPerPage) + margin + 1);
    return Array.from({ length: end - start }, (_, offset) => start + offset);
  }

  /** Displays `rows` from `firstLine` on. Retained rows are not moved, which would abort a click. */
  setRows(firstLine: number, rows: readonly Element[]): void {
    const { rowContainer } = this;
    for (const row of [...rowContainer.children]) if (!rows.includes(row)) row.remove();
    rows.forEach((row, index) => {
      const current = rowContainer.children.item(index);
      if (current !== row) rowContainer.insertBefore(row, current);
    });
    const offset = this.element.scrollTop + (firstLine - this.topLine) * this.lineHeight;
    rowContainer.style.transform = `translateY(${Math.round(offset)}px)`;
  }

  isVisible(line: number): boolean {
    return line + 1 > this.topLine && line < this.topLine + this.linesPerPage;
  }

  reveal(line: number): void {
    if (line < this.topLine) this.topLine = line;
    else if (line + 1 > this.topLine + this.linesPerPage)
      this.topLine = line + 1 - this.linesPerPage;
  }

  private get lineHeight(): number {
    return parseFloat(getComputedStyle(this.element).lineHeight);
  }

  private get scrollScale(): number {
    const { clientHeight } = this.element;
    const totalHeight = this.lineCount * this.lineHeight;
    return Math.max(1, (totalHeight - clientHeight) / (MAX_HEIGHT_PX - clientHeight));
  }
}
