import { measureDisplayWidth } from "../../base/displayWidth";
import { escapeXml } from "../escape";

/** A part of a line with a single style. Colors are CSS values. */
export interface TextRun {
  text: string;
  color?: string;
  background?: string;
  bold?: boolean;
  italic?: boolean;
  /** A value of the CSS property `text-decoration`. */
  decoration?: string;
  /** Set on the spaces before a comment: the zero-based column at which they end. */
  toColumn?: number;
}

export interface SvgImage {
  svg: string;
  width: number;
  height: number;
}

const FONT_SIZE = 20;
/** Common monospace fonts are at most this wide, and their box glyphs join at this line height. */
const COLUMN_WIDTH = 0.61 * FONT_SIZE;
const LINE_HEIGHT = 23;
const BASELINE = 18;
const MARGIN = 28;
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;

/** The rendered `width` of the text before a comment's gap, and the comment's `column`. */
export interface CommentPosition {
  width: number;
  column: number;
}

/**
 * Returns the gap widths that align the comments. Spaces cannot, since many scripts are not rendered
 * in multiples of `columnWidth`. If a name would overlap its comment, all comments shift right.
 */
export function computeGapWidths(
  positions: readonly CommentPosition[],
  columnWidth: number,
): number[] {
  const gaps = positions.map(({ width, column }) => column * columnWidth - width);
  const shift = Math.max(0, columnWidth - Math.min(...gaps));
  return gaps.map((gap) => gap + shift);
}

/** Renders `lines` as a self-contained SVG image with selectable text. */
export function renderSvg(
  lines: readonly (readonly TextRun[])[],
  style: { background: string; color: string; fontFamily: string },
  measure: (text: string, fontSize: number) => number,
): SvgImage {
  const measureRuns = (runs: readonly TextRun[]): number =>
    measure(runs.map(({ text }) => text).join(""), FONT_SIZE);
  const positions = lines.flatMap((runs) =>
    runs.flatMap(({ toColumn: column }, index) =>
      column === undefined ? [] : { column, width: measureRuns(runs.slice(0, index)) },
    ),
  );
  const commentStarts = computeGapWidths(positions, COLUMN_WIDTH).map(
    (gap, index) => positions[index].width + gap,
  );

  const shapes: string[] = [];
  let right = 0;
  lines.forEach((runs, index) => {
    const top = MARGIN + index * LINE_HEIGHT;
    let left = 0;
    let isComment = false;
    let spans = "";
    for (const run of runs.filter(({ text }) => text !== "")) {
      // Another viewer's font may be wider than the one that was measured.
      const width = Math.max(measureRuns([run]), measureDisplayWidth(run.text) * COLUMN_WIDTH);
      if (run.background) {
        const box = { x: MARGIN + left, y: top, width, height: LINE_HEIGHT };
        shapes.push(`<rect${formatAttributes({ ...box, fill: run.background })}/>`);
      }
      const runAttributes = formatAttributes({
        // In any font, a name must stay on its background and a comment in its column.
        x: run.background || isComment ? MARGIN + left : undefined,
        "unicode-bidi": RIGHT_TO_LEFT.test(run.text) ? "isolate" : undefined,
        fill: run.color,
        "font-weight": run.bold ? "bold" : undefined,
        "font-style": run.italic ? "italic" : undefined,
        "text-decoration": run.decoration,
      });
      spans += runAttributes
        ? `<tspan${runAttributes}>${escapeXml(run.text)}</tspan>`
        : escapeXml(run.text);
      isComment = run.toColumn !== undefined;
      left = (isComment ? commentStarts.shift() : undefined) ?? left + width;
    }
    right = Math.max(right, left);
    shapes.push(`<text x="${MARGIN}" y="${top + BASELINE}" xml:space="preserve">${spans}</text>`);
  });

  const width = Math.ceil(right) + 2 * MARGIN;
  const height = lines.length * LINE_HEIGHT + 2 * MARGIN;
  const rootAttributes = formatAttributes({
    xmlns: "http://www.w3.org/2000/svg",
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    fill: style.color,
    "font-family": style.fontFamily,
    "font-size": FONT_SIZE,
  });
  const backdrop = `<rect${formatAttributes({ width, height, rx: 8, fill: style.background })}/>`;
  return {
    svg: [`<svg${rootAttributes}>`, backdrop, ...shapes, "</svg>\n"].join("\n"),
    width,
    height,
  };
}

function formatAttributes(values: Record<string, string | number | undefined>): string {
  const formatValue = (value: string | number): string | number =>
    typeof value === "number" ? Number(value.toFixed(1)) : escapeXml(value);
  return Object.entries(values)
    .map(([name, value]) => (value === undefined ? "" : ` ${name}="${formatValue(value)}"`))
    .join("");
}
