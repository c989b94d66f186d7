import { TABLE_CELL_DELIMITER } from "../../base/lexer";
import { createDepthCounter, createView, isBlank, type DocumentBlock } from "./documentBlock";

const BULLET = /^\s*(\*{1,9}|-|\.{1,9}|\d{1,9}\.)[ \t]+(?=\S)/;
/** Matches the term of a description list. */
const TERM = /^(?!\/\/)\s*\S.{0,500}?(?<!:)(:{2,4}|;;)(?:\s|$)/;
const VIEW_ITEM = /^( *)\* /;

/** Returns the bullet or term delimiter of a list item. Equal markers mean the same level. */
export function getListMarker(line: string): string | undefined {
  return (
    BULLET.exec(line)?.[1].replace(/\d+/, "1") ??
    (line.includes("::") || line.includes(";;") ? TERM.exec(line)?.[1] : undefined)
  );
}

/**
 * Parses a list whose items are at `itemIndexes`. AsciiDoc encodes levels in markers (`*`, `**`),
 * so the block presents it as an indented list.
 */
export function parseAsciidocList(list: DocumentBlock, itemIndexes: Set<number>): DocumentBlock {
  const columns = [...list.columns];
  const depths = new Map<number, number>();
  const openMarkers: (string | undefined)[] = [];
  /** The first source line of each depth. */
  const templates: string[] = [];
  const lines = list.lines.map((line, index) => {
    if (!itemIndexes.has(index)) return line;
    const marker = getListMarker(line);
    if (!openMarkers.includes(marker)) openMarkers.push(marker);
    const depth = openMarkers.indexOf(marker);
    openMarkers.length = depth + 1;
    depths.set(index, depth);
    templates[depth] ??= line;
    const item = `${"  ".repeat(depth)}* ${line.replace(BULLET, "").trimStart()}`;
    columns[index] = line.length - item.length;
    return item;
  });
  const sourceByLine = new Map(lines.map((line, index) => [line, list.lines[index]]));
  const view = createView(list, (edited) => {
    const getDepth = createDepthCounter();
    return edited.map((line) => {
      const [bullet, indent] = VIEW_ITEM.exec(line) ?? [];
      if (bullet === undefined) return line;
      const depth = getDepth(indent.length);
      return sourceByLine.get(line) ?? formatItemLike(templates, depth, line.slice(bullet.length));
    });
  });
  return { ...list, lines, columns, depths, view };
}

/** Formats an item like the one of its depth in `templates`, or else by extending the deepest. */
function formatItemLike(templates: readonly string[], depth: number, content: string): string {
  const template = templates[depth] ?? templates.at(-1);
  const extraDepth = Math.max(0, depth + 1 - templates.length);
  const bullet = BULLET.exec(template)?.[0];
  const delimiter = `${getListMarker(template)}${":".repeat(extraDepth)}`;
  if (!bullet && TERM.test(content)) return content.replace(/(?::{2,4}|;;)(?=\s|$)/, delimiter);
  // Without a description, a term would share that of the next term.
  if (extraDepth === 0) return bullet ? bullet + content : `${content}${delimiter} {empty}`;
  return `${bullet?.replace(/[^*]/g, "") ?? ""}${"*".repeat(extraDepth)} ${content}`;
}

/** Parses the lines between two `|===` delimiters. The cells of a row may span several lines. */
export function parseAsciidocTable(table: DocumentBlock, attributes: string): DocumentBlock {
  const { lines } = table;
  const countCells = (line: string): number => line.split(TABLE_CELL_DELIMITER).length - 1;
  const columnCount =
    parseColumnCount(attributes) ?? countCells(lines.find((line) => !isBlank(line)) ?? "");
  const rowStarts: number[] = [];
  const continuationLines = new Set<string>();
  let count = 0;
  for (const [index, line] of lines.entries()) {
    if (line.startsWith("|") && count % columnCount === 0) rowStarts.push(index);
    else continuationLines.add(line);
    count += countCells(line);
  }
  const hasImplicitHeader =
    rowStarts[0] === 0 && countCells(lines[0]) === columnCount && isBlank(lines[1] ?? "x");
  if (/\bheader\b/.test(attributes) || (hasImplicitHeader && !attributes.includes("noheader")))
    rowStarts.shift();
  // A new row is padded to `columnCount` cells, or the next row's cells would shift into it.
  const view = createView(table, (edited) =>
    edited.map((line, index) => {
      if (edited.length === lines.length || continuationLines.has(line) || line[0] !== "|")
        return line;
      let cellCount = countCells(line);
      while (continuationLines.has(edited[++index])) cellCount += countCells(edited[index]);
      return line + " |".repeat(Math.max(0, columnCount - cellCount));
    }),
  );
  return { ...table, depths: new Map(rowStarts.map((index) => [index, 0])), view };
}

/** Parses the `cols` attribute: `cols="1,2"`, `cols=2` and `cols="2*"` all return 2. */
function parseColumnCount(attributes: string): number | undefined {
  const [, quoted, bare] = /\bcols=(?:["']([^"']*)|([^,\]]*))/.exec(attributes) ?? [];
  const specs: string | undefined = quoted ?? bare;
  if (specs === undefined || /^\d+$/.test(specs)) return specs ? Number(specs) : undefined;
  return specs
    .split(/[,;]/)
    .reduce((sum, spec) => sum + Number(/^\s*(\d+)\*/.exec(spec)?.[1] ?? 1), 0);
}
