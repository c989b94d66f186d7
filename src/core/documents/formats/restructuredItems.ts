import { measureDisplayWidth } from "../../base/displayWidth";
import {
  createDepthCounter,
  createDocumentBlock,
  createView,
  getIndentWidth,
  isBlank,
  skipBlankLines,
  type DocumentBlock,
  type View,
} from "./documentBlock";

export const RST_BULLET = /^\s*(?:[-*+•]|(?:\d{1,9}|#)[.)]) +(?=\S)/;
const ROW_START = /^\* +- /;
/** The start of a list table's row in the view, which omits the dash of the first cell. */
const VIEW_ROW_START = /^\* +/;
const GRID_BORDER = /^\s*\+(?:[-=]+\+)+\s*$/;
const SIMPLE_BORDER = /^\s*=+(?: +=+)+\s*$/;
const CELL = /\|((?:``.+?``|\\.|[^|])*)/g;

/** Creates a view that writes the result of `toSource` without leading and trailing blank lines. */
function createListView(list: DocumentBlock, toSource: View["write"]): View {
  return createView(list, (lines) => {
    const rows = toSource(lines);
    return rows.slice(skipBlankLines(rows, 0), rows.findLastIndex((row) => !isBlank(row)) + 1);
  });
}

export function parseBulletList(list: DocumentBlock): DocumentBlock {
  const depths = new Map<number, number>();
  const getDepth = createDepthCounter();
  let codeMargin = Infinity;
  list.lines.forEach((line, index) => {
    if (isBlank(line) || getIndentWidth(line) > codeMargin) return;
    const bullet = RST_BULLET.exec(line)?.[0];
    if (bullet) depths.set(index, getDepth(getIndentWidth(line)));
    codeMargin = /::(?: \w+)?\s*$/.test(line) ? (bullet?.length ?? getIndentWidth(line)) : Infinity;
  });
  // A list without blank lines between its levels keeps that layout.
  const isSpaced = insertBlankLinesBetweenLevels(list.lines).length === list.lines.length;
  const view = isSpaced ? createListView(list, insertBlankLinesBetweenLevels) : undefined;
  return { ...list, depths, view };
}

/** reStructuredText requires a blank line before and after a nested list. */
export function insertBlankLinesBetweenLevels(lines: readonly string[]): string[] {
  let level: number | undefined;
  return lines.flatMap((line, index) => {
    if (!RST_BULLET.test(line)) return line;
    const isNewLevel = level !== undefined && level !== getIndentWidth(line);
    level = getIndentWidth(line);
    return isNewLevel && !isBlank(lines[index - 1]) ? ["", line] : line;
  });
}

/** Parses a list of terms, each with its definition indented below it. */
export function parseDefinitionList(
  list: DocumentBlock,
  isTerm: (index: number) => boolean,
): DocumentBlock {
  const getDepth = createDepthCounter();
  const terms = [...list.lines.entries()].filter(([index]) => isTerm(index));
  const depths = new Map(terms.map(([index, line]) => [index, getDepth(getIndentWidth(line))]));
  // A term requires a definition, so a new term gets an empty comment.
  const addEmptyDefinitions = (lines: readonly string[]): string[] =>
    lines.flatMap((line, index) => {
      const next = lines[index + 1] ?? "";
      if (!/^\S/.test(line) || /^\s+\S/.test(next)) return line;
      return isBlank(next) ? [line, "   .."] : [line, "   ..", ""];
    });
  return { ...list, depths, view: createListView(list, addEmptyDefinitions) };
}

/** Parses a `list-table`. Each row is an item, and its other cells are continuation lines. */
export function parseListTable(list: DocumentBlock, options: string): DocumentBlock {
  const rowStarts = list.lines.flatMap((line, index) => (ROW_START.test(line) ? index : []));
  const headerRowCount = Number(/:header-rows: *(\d+)/.exec(options)?.[1] ?? 0);
  const dashColumn = list.lines[rowStarts[0]]?.indexOf("-") ?? 2;
  const emptyCell = "-".padStart(dashColumn + 1);
  const emptyCells = list.lines
    .slice(0, rowStarts[1])
    .flatMap((line) => (line.startsWith(emptyCell) ? emptyCell : []));
  const toSource = (lines: readonly string[]): string[] =>
    lines.flatMap((line, index) => {
      if (!VIEW_ROW_START.test(line)) return line;
      const row = line.replace(VIEW_ROW_START, `${"*".padEnd(dashColumn)}- `);
      const next = skipBlankLines(lines, index + 1);
      const isNew = next === lines.length || VIEW_ROW_START.test(lines[next]);
      return isNew ? [row, ...emptyCells] : row;
    });
  return {
    ...list,
    lines: list.lines.map((line) => line.replace(ROW_START, (start) => start.replace("-", " "))),
    depths: new Map(rowStarts.slice(headerRowCount).map((index) => [index, 0])),
    view: createListView(list, toSource),
  };
}

/**
 * Parses a grid table or a simple table into rows with a bar before each cell. Columns are
 * positional, so writing renders the whole table. Returns undefined if cells span columns.
 */
export function parseBorderedTable(
  source: readonly string[],
  start: number,
): DocumentBlock | undefined {
  const isGrid = GRID_BORDER.test(source[start]);
  const isBorder = (line: string): boolean => (isGrid ? GRID_BORDER : SIMPLE_BORDER).test(line);
  const end = isBorder(source[start]) && (isGrid ? findGridEnd : findSimpleTableEnd)(source, start);
  if (!end) return undefined;
  const table = createDocumentBlock("table", source, [start, end]);
  const runs = [...table.lines[0].matchAll(/[-=]+/g)];
  const edges = runs.map(({ index }) => index - 1);
  const isRow = (line: string): boolean => !isBorder(line) && !isBlank(line);
  const lines = table.lines.map((line) => (isRow(line) ? insertBars(line, edges, isGrid) : line));
  if (!lines.every((line) => line !== undefined)) return undefined;

  const headerEnd =
    lines.slice(1, -1).findIndex((line) => isBorder(line) && line.includes("=")) + 1;
  const headerRowCount = lines.slice(0, headerEnd).filter((line) => !isBorder(line)).length;
  const hasFirstCell = (line: string): boolean => !isBlank(splitCells(line)[0] ?? "");
  const depths = new Map<number, number>();
  const startsRowByLine = new Map<string, boolean>();
  for (const [index, line] of lines.entries()) {
    const startsRow = isRow(line) && (isGrid ? isBorder(lines[index - 1]) : hasFirstCell(line));
    startsRowByLine.set(line, startsRow && startsRowByLine.get(line) !== false);
    if (startsRow && index > headerEnd) depths.set(index, 0);
  }
  const view = createView(table, (edited) => {
    const rows = edited.filter((line) => !isBorder(line));
    const { formatBorder, texts } = layOutTable(rows, runs, isGrid);
    const outerBorder = formatBorder(isGrid ? "-" : "=");
    const body = texts.flatMap((text, index) => {
      const startsRow = startsRowByLine.get(rows[index]) ?? hasFirstCell(rows[index]);
      if (index > 0 && index === headerRowCount) return [formatBorder("="), text];
      return index > 0 && isGrid && startsRow ? [outerBorder, text] : text;
    });
    return [outerBorder, ...body, outerBorder];
  });
  // The view of a simple table has a bar before the first cell, where the source has nothing.
  const columns = table.columns.map(
    (column, index) => column - (!isGrid && isRow(lines[index]) ? 1 : 0),
  );
  return { ...table, lines, columns, depths, view };
}

/** Pads `rows` to the columns `runs` of the old border. A column grows if a cell does not fit. */
function layOutTable(
  rows: readonly string[],
  runs: readonly RegExpExecArray[],
  isGrid: boolean,
): { texts: string[]; formatBorder: (character: string) => string } {
  const last = runs.length - 1;
  const table = rows.map((row) => {
    const cells = splitCells(isGrid ? row.trimEnd().slice(0, -1) : row.replace(/^\|\s*/, "|"));
    // Extra cells come from a bar in the text, and join the last one.
    return runs.map((_, index) =>
      cells
        .slice(index, index < last ? index + 1 : undefined)
        .join("|")
        .trimEnd(),
    );
  });
  const widths = runs.map(([{ length }], index) => {
    const width = table.reduce((max, cells) => Math.max(max, measureDisplayWidth(cells[index])), 0);
    // The last column of a simple table may extend past its border.
    if (width <= length || (!isGrid && index === last)) return length;
    return isGrid ? width + 1 : width;
  });
  const gap = " ".repeat(isGrid ? 0 : runs[1].index - runs[0][0].length);
  const joinCells = (cells: string[], bar: string): string =>
    isGrid ? bar + cells.join(bar) + bar : cells.join(gap).trimEnd();
  const padCell = (cell: string, index: number): string =>
    cell.padEnd(widths[index] + cell.length - measureDisplayWidth(cell));
  return {
    texts: table.map((cells) => joinCells(cells.map(padCell), "|")),
    formatBorder: (character) =>
      joinCells(
        widths.map((width) => character.repeat(width)),
        "+",
      ),
  };
}

function findGridEnd(source: readonly string[], start: number): number | undefined {
  let end = start + 1;
  while (/^\s*[+|]/.test(source[end] ?? "")) end++;
  return end > start + 2 && GRID_BORDER.test(source[end - 1]) ? end : undefined;
}

/** Returns the end index of a simple table: it has two borders, or three with a header. */
function findSimpleTableEnd(source: readonly string[], start: number): number | undefined {
  let borderCount = 0;
  for (let index = start + 1; index < source.length && borderCount < 2; index++) {
    if (!SIMPLE_BORDER.test(source[index])) continue;
    if (isBlank(source[index + 1] ?? "")) return index + 1;
    borderCount++;
  }
  return undefined;
}

/** Puts a bar at each of the display columns `edges`. Returns undefined if text crosses one. */
function insertBars(line: string, edges: readonly number[], isGrid: boolean): string | undefined {
  let [result, column] = [isGrid ? "" : "|", 0];
  for (const character of line) {
    const isEdge = edges.includes(column) && measureDisplayWidth(character) > 0;
    if (isEdge && character !== (isGrid ? "|" : " ")) return undefined;
    result += isEdge ? "|" : character;
    column += measureDisplayWidth(character);
  }
  return result;
}

function splitCells(row: string): string[] {
  return [...row.matchAll(CELL)].map(([, cell]) => cell);
}
