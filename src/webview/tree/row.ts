import { formatCount } from "../../core/base/text";
import { computeGapWidths, type TextRun } from "../../core/render/formats/svg";
import type { PreviewLine } from "../../extension/preview/messages";
import { createElement, createIcon } from "../elements";
import { measureTextWidth, NAME_RUN_INDEX, splitIntoRuns } from "../styledRuns";

/**
 * Creates the row of `line`, or a placeholder if it is not loaded. The row's text content equals
 * the line: the stylesheet adds everything else.
 */
export function createRowElement(line: PreviewLine | undefined, index: number): HTMLElement {
  const row = createElement("div", { className: "row", id: `line-${index}`, role: "treeitem" });
  row.dataset.number = String(index + 1);
  if (line === undefined) return Object.assign(row, { ariaBusy: "true", ariaLabel: "Loading" });

  const { name, after, clipped, entry } = line;
  const text = createElement("span", { className: "text" }, ...splitIntoRuns(line).map(createSpan));
  text.children[NAME_RUN_INDEX].className = "name";
  if (clipped) text.dataset.clipped = `${formatCount(clipped, "more character")}, copied in full`;
  row.append(text);
  // The label omits the branch glyphs, since `ariaLevel` conveys the depth.
  row.ariaLabel = (entry ? name + after : name).trim() || "Blank line";
  if (entry === undefined) return row;

  row.ariaLevel = String(entry.depth + 1);
  row.ariaPosInSet = String(entry.position);
  row.ariaSetSize = String(entry.siblingCount);
  // After a comment, the ellipsis would suggest that the comment is truncated.
  row.classList.toggle("hides-entries", entry.hidesEntries === true && !entry.comment);
  if (entry.folding !== undefined) {
    const { isOpen, mark } = entry.folding;
    row.ariaExpanded = String(isOpen);
    row.classList.toggle("folded", mark === "folded" && !isOpen);
    row.prepend(createIcon(isOpen ? "chevron-down" : "chevron-right", "twistie"));
  }
  const buttons = row.appendChild(createElement("span", { className: "buttons" }));
  if (entry.comment !== undefined)
    buttons.append(createIcon("comment", "add-comment", "Comment (F2)"));
  if (entry.excludePath !== undefined)
    buttons.append(createIcon("eye-closed", "exclude", "Exclude (Delete)"));
  return row;
}

function createSpan(run: TextRun): HTMLElement {
  const span = createElement("span", {}, run.text);
  if (run.toColumn !== undefined) {
    span.className = "gap";
    span.dataset.column = String(run.toColumn);
  }
  Object.assign(span.style, {
    color: run.color,
    background: run.background,
    fontWeight: run.bold ? "bold" : "",
    fontStyle: run.italic ? "italic" : "",
    textDecoration: run.decoration,
  });
  return span;
}

/** Sets the width of the gap before each comment in `container`, so that the comments align. */
export function alignCommentGaps(container: HTMLElement): void {
  const gaps = [...container.querySelectorAll<HTMLElement>(".gap")];
  if (gaps.length === 0 || container.offsetWidth === 0) return;
  const positions = gaps.map((gap) => ({
    column: Number(gap.dataset.column),
    width:
      gap.getBoundingClientRect().left - (gap.parentElement?.getBoundingClientRect().left ?? 0),
  }));
  const { fontSize, fontFamily } = getComputedStyle(container);
  const widths = computeGapWidths(positions, measureTextWidth("0", fontSize, fontFamily));
  gaps.forEach((gap, index) => (gap.style.width = `${widths[index]}px`));
}
