import { isTableDelimiterRow } from "../../base/lexer";
import { isDefiniteName } from "../../syntax/content/classifyText";
import { listContentSplits } from "../../syntax/content/contentSplits";
import { hasSlash } from "../../syntax/content/rowContent";
import { joinNumberedLines, type FramedText } from "../../syntax/lines/frame";
import { splitTableRow } from "../../syntax/lines/markdown";
import {
  createLineError,
  isAfterBlankLine,
  ParseError,
  type TextLine,
} from "../../syntax/lines/textLines";
import { parseLinePrefixes } from "../../syntax/parse/linePrefix";
import { expandFlatPaths, parseOutline } from "../outline/parseOutline";
import { addSkippedLines, type ParsedText } from "../parsedText";
import { findPairColumns, MAX_HEADER_INDEX, type PathColumns } from "./csvTable";

export const MARKDOWN_TABLE = "a Markdown table";
const BREAK = / ?<br ?\/?> ?/gi;
const ROOT = /^\.?\/?$/;

/** Returns the index of the header row of a Markdown table in `lines`, or -1. */
export function findMarkdownTableHeader(lines: readonly TextLine[]): number {
  return lines
    .slice(0, MAX_HEADER_INDEX)
    .findIndex(
      ({ text }, index) => text.includes("|") && isTableDelimiterRow(lines[index + 1]?.text ?? ""),
    );
}

/** Parses the path column as an outline, with the other cells as comments. */
export function parseMarkdownTable({ lines, margin, outsideLines }: FramedText): ParsedText {
  const headerIndex = findMarkdownTableHeader(lines);
  const end = lines.findIndex((_, index) => index > headerIndex && isAfterBlankLine(lines, index));
  const [header, underline, ...rows] = lines.slice(headerIndex, end < 0 ? undefined : end);
  const second = lines.slice(headerIndex + 2).find(({ text }) => isTableDelimiterRow(text));
  if (second) throw new ParseError(second.number - 1, "second-table");
  const columns = findPathColumns(header, rows.map(getCellTexts));
  const outlineRows = rows.map((row) => ({
    ...row,
    text: toOutlineRow(getCellTexts(row), columns),
  }));
  const parsed = expandFlatPaths(parseOutline(joinNumberedLines(outlineRows), "outline", {}));
  const { directory } = columns;
  const blank = directory !== undefined && rows.find((row) => !getCellTexts(row)[directory]);
  if (blank && blank !== rows[0])
    parsed.notes.push(`Line ${blank.number + 1} has no directory, so its file is at the root.`);
  const [firstLine, lastLine] = [header.number, (rows.at(-1) ?? underline).number];
  const outsideRows = lines.filter(({ number }) => number <= firstLine || number > lastLine);
  addSkippedLines(parsed, [...outsideLines, ...outsideRows]);
  return { ...parsed, program: MARKDOWN_TABLE, syntaxTree: undefined, margin, firstLine, lastLine };
}

function toOutlineRow(cells: readonly string[], { path, directory = -1 }: PathColumns): string {
  const parentPath = stripEmphasis(cells[directory]);
  let name = (cells[path] ?? "").replace(BREAK, ", ");
  if (!ROOT.test(parentPath)) {
    const listed = stripEmphasis(name).split(", ");
    // `Smith, John.pdf` is one name.
    const files = listed.every(isDefiniteName) ? listed : [stripEmphasis(name)];
    name = files.map((file) => `\`${parentPath.replace(/\/$/, "")}/${file}\``).join(", ");
  }
  const comments = cells.filter((cell, index) => cell && index !== path && index !== directory);
  return comments.length > 0 ? `${name}  # ${comments.join("; ")}` : name;
}

function getCellTexts({ text }: TextLine): string[] {
  return splitTableRow(text).map((cell) => cell.text.replaceAll("\\|", "|"));
}

function stripEmphasis(cell = ""): string {
  return cell.replace(/[`*]/g, "");
}

/** Finds the directory and file columns by header, or else the first column of mostly paths. */
function findPathColumns(header: TextLine, rows: readonly string[][]): PathColumns {
  const [names, ...plainRows] = [getCellTexts(header), ...rows].map((row) =>
    row.map(stripEmphasis),
  );
  const hasPaths = (_: string, column: number): boolean =>
    rows.filter((row) => isPath(row[column] ?? "")).length * 2 >= Math.max(1, rows.length);
  const columns = findPairColumns(names, plainRows) ?? { path: names.findIndex(hasPaths) };
  if (columns.path < 0) throw createLineError(header, "table-without-path-column");
  return columns;
}

function isPath(cell: string): boolean {
  const [{ body }] = parseLinePrefixes([{ number: 0, offset: 0, text: cell }]);
  return listContentSplits(body)
    .filter(({ name }) => !name.includes(" "))
    .some((split) => hasSlash(split) || isDefiniteName(split.name) || /\w\/\w/.test(split.name));
}
