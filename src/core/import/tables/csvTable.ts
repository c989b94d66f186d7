// CSV and TSV: pairs of a directory and a file, or a table whose header names a column of paths.
import { hasExtension } from "../../base/lexer";
import { PATH_SEPARATOR } from "../../base/paths";
import {
  isCaption,
  isClosingPhrase,
  isMajority,
  isPhrase,
  isProse,
} from "../../syntax/content/classifyText";
import type { FramedText } from "../../syntax/lines/frame";
import {
  createLineError,
  ParseError,
  quoteExcerpt,
  type TextLine,
} from "../../syntax/lines/textLines";
import { createFramedResult, type ParsedText } from "../parsedText";
import {
  buildTreeFromPaths,
  isAbsoluteName,
  splitRoot,
  type ListedPath,
  type PathIterator,
} from "../paths/pathTree";

/** Column indexes. With `directory`, `path` is the column of the file names. */
export interface PathColumns {
  path: number;
  directory?: number;
}

export interface TableLayout extends PathColumns {
  separator: string;
  /** The column names, if there is a header row. */
  header?: string[];
  /** The lines above the header, or above the data if there is none. */
  above: TextLine[];
}

const SEPARATOR_NAMES: Record<string, string> = { "\t": "tab", ";": "semicolon", ",": "comma" };
export const MAX_HEADER_INDEX = 12;
const SAMPLE_SIZE = 200;

// Column names, most specific first.
const DIRECTORY_NAMES = [
  /^(?:parent|(?:parent)?(?:folder|directory|dir)(?:name|path)?s?|ordner|verzeichnis|dossier|carpeta)$/,
  /^(?:path|location|pfad|chemin|ruta)$/,
];
const FILE_NAMES = [
  /^(?:files?|filename|basename|datei|dateiname|fichier|archivo)$/,
  /^(?:name|nom|nombre)$/,
];
const PATH_NAME =
  /^(?:(?:full|file|relative|rel|absolute)?path(?:name)?|fullname|pfad|chemin|ruta)$/;
const PATH_NAMES = [PATH_NAME, /^(?:files?|filename|location|key|name)$/];
const KIND_NAME = /^(?:type|kind|isdir(?:ectory)?|isfolder|psiscontainer)$/;

const DIRECTORY_VALUE = /^(?:d|dir|directory|(?:file )?folder|tree|true)$/i;
const TOTAL = /^(?:(?:Grand )?Total|TOTAL|Sum):?$/;
const EXCEL_SEPARATOR_LINE = /^"?sep=([,;\t]?)"?$/i;
/** Excel's and PowerShell's first lines, and an empty row. */
const PREAMBLE = /^"?sep=|^#TYPE |^[,;\s]+$/i;
const DIRECTORY_FIELD = /^[^:]*$|[/\\]/;
const FILE_FIELD = /^[^\s@/:]+\.[a-z]\w*$/i;
const THREE_WORDS = / .* /;
const PATH_CHARACTER = /[/\\.:]/;

/** Detects the layout from the first lines. With `isPairs`, a column of full paths is ruled out. */
export function detectTableLayout(allLines: readonly TextLine[], isPairs = false): TableLayout {
  const lines = allLines.slice(0, SAMPLE_SIZE);
  const declared = EXCEL_SEPARATOR_LINE.exec(lines[0]?.text ?? "");
  const separators = declared ? [declared[1] || "\t"] : Object.keys(SEPARATOR_NAMES);
  const tables = separators.map((separator) => ({
    separator,
    rows: lines.map(({ text }) => splitFields(text, separator) ?? []),
  }));
  for (let index = 0; index < Math.min(lines.length, MAX_HEADER_INDEX); index++) {
    const above = lines.slice(0, index);
    const isBelowTitles = above.every(({ text }) => /[ ,;\t]/.test(text));
    const isAboveIndent = /^\s/.test(lines[index + 1]?.text ?? "");
    for (const { separator, rows } of tables) {
      const [rowsAbove, header, data] = [rows.slice(0, index), rows[index], rows.slice(index + 1)];
      // Below rows of data, `dir,file` is one more row. Above an indented row, `path` is a root.
      if (rowsAbove.some(isPair) || (header.length === 1 && isAboveIndent)) continue;
      const mayHavePaths =
        !isPairs && isBelowTitles && ![...rowsAbove, header].flat().some(hasExtension);
      const columns =
        findPairColumns(header, data) ?? (mayHavePaths && findPathColumn(header, data));
      if (columns) return { ...columns, separator, header, above };
    }
  }
  const countSplitRows = ({ rows }: (typeof tables)[0]): number =>
    rows.filter((row) => row.length > 1).length;
  const [{ separator }] = tables.sort((a, b) => countSplitRows(b) - countSplitRows(a));
  const start = declared ? 1 : 0;
  const titleCount = startsWithTitle(lines.slice(start), separator) ? 1 : 0;
  return { separator, directory: 0, path: 1, above: lines.slice(0, start + titleCount) };
}

/** Finds the columns of a header that names both directories and files. */
export function findPairColumns(header: string[], rows: string[][]): PathColumns | undefined {
  const [directory, file] = [findColumn(header, DIRECTORY_NAMES), findColumn(header, FILE_NAMES)];
  if (directory === undefined || file === undefined) return undefined;
  // Next to a column of files, `Path` may contain the full paths or only their directories.
  const path = findColumn(header, PATH_NAMES) ?? file;
  const listed = rows.filter((row) => row[path]);
  const endsInFile = (row: string[]): boolean =>
    row[path].split(PATH_SEPARATOR).at(-1) === row[file];
  const hasFullPaths = path !== file && listed.length > 0 && listed.every(endsInFile);
  return hasFullPaths ? { path } : { path: file, directory };
}

function findPathColumn(header: string[], rows: string[][]): PathColumns | undefined {
  const path = findColumn(header, PATH_NAMES);
  if (path === undefined) return undefined;
  const paths = rows.flatMap((row) => row[path] || []);
  const isDefinite = findColumn(header, [PATH_NAME]) !== undefined;
  if (header.length > 1) return isDefinite || isMajority(paths, isPath) ? { path } : undefined;
  // A plain list may start with a directory named `path`.
  if (!isDefinite || paths.some((field) => field.startsWith(header[0]))) return undefined;
  const isColumn =
    rows.every((row) => row.length < 2) && paths.some((field) => /[/\\]./.test(field));
  return isColumn ? { path } : undefined;
}

/** Returns the column that matches the earliest of `patterns`, ignoring case and separators. */
function findColumn(header: readonly string[], patterns: RegExp[]): number | undefined {
  const names = header.map((name) => name.toLowerCase().replace(/[\s_-]/g, ""));
  const columns = patterns.map((pattern) => names.findIndex((name) => pattern.test(name)));
  return columns.find((column) => column >= 0);
}

function isPath(field: string): boolean {
  return PATH_SEPARATOR.test(field) || hasExtension(field);
}

function isPair(fields: readonly string[]): boolean {
  return fields.length === 2 && DIRECTORY_FIELD.test(fields[0]) && FILE_FIELD.test(fields[1]);
}

/** Whether the first line is a sentence, or an unrecognized header above absolute paths. */
function startsWithTitle([first, ...rest]: readonly TextLine[], separator: string): boolean {
  if (rest.length === 0) return false;
  if (!first.text.includes(separator)) return isCaption(first.text) || isPhrase(first.text);
  const isAbsolute = ({ text }: TextLine): boolean =>
    isAbsoluteName(splitFields(text, separator)?.[0] ?? "");
  return !PATH_CHARACTER.test(first.text) && rest.every(isAbsolute);
}

/**
 * Splits a row with CSV quoting into trimmed fields, without trailing empty ones. Returns undefined
 * if a quote is not closed.
 */
export function splitFields(row: string, separator: string): string[] | undefined {
  const fields = row.includes('"')
    ? splitQuotedFields(row, separator)
    : row.split(separator).map((field) => field.trim());
  while (fields?.at(-1) === "") fields.pop();
  return fields;
}

function splitQuotedFields(row: string, separator: string): string[] | undefined {
  const fields: string[] = [];
  for (let offset = 0; offset <= row.length; offset++) {
    while (row[offset] === " ") offset++;
    let quoted = "";
    if (row[offset] === '"') {
      let close = row.indexOf('"', offset + 1);
      while (close >= 0 && row[close + 1] === '"') close = row.indexOf('"', close + 2);
      if (close < 0) return undefined;
      quoted = row.slice(offset + 1, close).replaceAll('""', '"');
      offset = close + 1;
    }
    const next = row.indexOf(separator, offset);
    const end = next < 0 ? row.length : next;
    fields.push(quoted + row.slice(offset, end).trim());
    offset = end;
  }
  return fields;
}

/** Parses the rows of a table. `delimiter` splits the directory of a pair instead of slashes. */
export function parseCsvTable(
  framed: FramedText,
  layout: TableLayout,
  delimiter?: string,
): ParsedText {
  const { lines } = framed;
  const { separator, header = [], above, path, directory } = layout;
  const isPairs = directory !== undefined;
  const kindColumn = (isPairs ? undefined : findColumn(header, [KIND_NAME])) ?? -1;
  const skipped = above.filter(({ text }) => !PREAMBLE.test(text));

  const parsePairRow = (line: TextLine, fields: string[]): ListedPath | undefined => {
    const [parent, file] = [fields[directory ?? 0] ?? "", fields[path] ?? ""];
    // A trailing tab has already been trimmed.
    if (!line.text.includes(separator) && (separator !== "\t" || hasExtension(line.text)))
      throw createLineError(line, "missing-field-separator");
    if (parent === "" && file === "") return undefined;
    if (delimiter === undefined)
      return splitRoot(parent ? `${parent}/${file}` : file, line.number, true);
    return { root: ".", path: `${parent.replaceAll(delimiter, "\0")}\0${file}`, line: line.number };
  };
  const parsePathRow = (
    line: TextLine,
    fields: string[],
    index: number,
  ): ListedPath | undefined => {
    const { text, number } = line;
    if (fields.length === 0 || /^-+$/.test(fields[0])) return undefined;
    const isUnsplit = header.length > 1 && !text.includes(separator);
    const isText = isUnsplit && THREE_WORDS.test(text) && !isPath(text);
    const isTotal = index === lines.length - 1 && TOTAL.test(fields[0]);
    if (isTotal || (isUnsplit && (isProse(text) || isClosingPhrase(lines, index))))
      return void skipped.push(line);
    if (isText) throw createLineError(line, "missing-field-separator");
    if (!fields[path])
      throw new ParseError(number, "empty-path-field", { column: quoteExcerpt(header[path]) });
    const isDirectory = DIRECTORY_VALUE.test(fields[kindColumn] ?? "");
    return splitRoot(fields[path] + (isDirectory ? "/" : ""), number, true);
  };
  const visitRows: PathIterator = (visit) => {
    for (let index = above.length + (layout.header ? 1 : 0); index < lines.length; index++) {
      const fields = splitRow(lines[index], layout);
      const listed = (isPairs ? parsePairRow : parsePathRow)(lines[index], fields, index);
      if (listed) visit(listed);
    }
  };
  const roots = buildTreeFromPaths(visitRows, isPairs && delimiter !== undefined ? "\0" : "/");

  const parsed = createFramedResult(isPairs ? "pairs" : "paths", framed, roots, skipped);
  if (!isPairs) parsed.program = "this table";
  const usedColumns = [path, directory, kindColumn];
  const unused = header.filter((name, index) => name && !usedColumns.includes(index)).join(", ");
  if (unused) parsed.notes.push(`Ignored columns: ${quoteExcerpt(unused)}`);
  return parsed;
}

/** Returns the fields of a data row. Throws if it has too many, or an unclosed quote. */
function splitRow({ text, number }: TextLine, { separator, header }: TableLayout): string[] {
  const fields = splitFields(text, separator);
  if (fields === undefined) throw new ParseError(number, "unclosed-quote-in-line");
  const expectedCount = header?.length ?? 2;
  if (fields.length <= expectedCount) return fields;
  const data = { actualCount: fields.length, expectedCount, separator: SEPARATOR_NAMES[separator] };
  throw new ParseError(number, "too-many-fields", data);
}
