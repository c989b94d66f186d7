// How `ls` quotes names, and how it and git arrange them in columns.
import { delimiter, hasExtension } from "../../base/lexer";
import { STARTS_WITH_QUOTE } from "../../base/text";
import { isDefiniteName } from "../../syntax/content/classifyText";
import { unquoteGit } from "../../syntax/content/nameMarkup";

const PIECE = String.raw`'[^']*'|\$'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|\\'`;
/** A name as GNU `ls` quotes it in a terminal: `'a b'`, `"it's"`, `'a'$'\t''b'`. */
export const LS_QUOTED_NAME = `(?:${PIECE})+`;
const FULLY_QUOTED = new RegExp(`^${LS_QUOTED_NAME}$`);
const PIECES = new RegExp(PIECE, "g");
const BACKSLASH_ESCAPE = /\\(?: |[0-3][0-7]{2})/;

export function isLsQuoted(text: string): boolean {
  return FULLY_QUOTED.test(text);
}

/** Decodes a name with the quotes of `ls` or the escapes of `ls -b`. */
export function unquoteLs(text: string): string {
  if (!isLsQuoted(text)) return BACKSLASH_ESCAPE.test(text) ? unescapeC(text) : text;
  return text.replace(PIECES, (piece) => {
    if (piece[0] === "\\") return "'";
    return piece[0] === "'"
      ? piece.slice(1, -1)
      : unescapeC(piece.slice(piece[0] === "$" ? 2 : 1, -1));
  });
}

/** Decodes C escapes, and escaped spaces and single quotes. Invalid text is returned unchanged. */
export function unescapeC(text: string): string {
  const gitEscaped = text.replace(/\\(.)/g, (escape, next: string) =>
    " '".includes(next) ? next : escape,
  );
  return unquoteGit(gitEscaped) ?? text;
}

const CELL = new RegExp(String.raw`${LS_QUOTED_NAME}[/*@|=]?(?=\s|$)|\S+(?: \S+)*`, "g");
const MAX_COLUMN_WIDTH = 256;
/** A path or a comment, which never occurs in the columns of `ls`. */
const PATH_OR_COMMENT = new RegExp(
  String.raw`\/.|^(?:${delimiter.line}|${delimiter.weak}|\|)(?: |$)|^\(.* .*\)$`,
  "u",
);
const FINAL_QUOTES_AND_MARKS = /['"*@]+$/;
const QUOTES_AND_MARK = /^['"]|['"]?[/*@|=]?$/g;
const NEITHER_LETTER_NOR_DIGIT = /[^\p{L}\p{N}]/gu;

/** Splits each row of one directory's listing into names. */
export function splitLsColumns(rows: readonly string[]): string[][] {
  const uniform = rows.some((row) => /[\t'"]/.test(row)) ? undefined : splitUniformColumns(rows);
  return uniform ?? rows.map((row) => row.match(CELL) ?? []);
}

/** Splits rows that git may have arranged in columns. */
export function splitGitColumns(rows: readonly string[]): string[][] {
  const words = rows.map((row) => row.split(/ +/));
  const isName = (word: string): boolean => isDefiniteName(word.replaceAll('"', ""));
  if (words[0]?.length > 1 && words.flat().every(isName)) return words;
  const isDense = rows.some((row) => row.includes("  ")) && isLsColumnLayout(rows);
  return splitUniformColumns(rows) ?? (isDense ? splitLsColumns(rows) : rows.map((row) => [row]));
}

/** Splits columns that are one wider than the longest name, as git and macOS print them. */
function splitUniformColumns(rows: readonly string[]): string[][] | undefined {
  if (!rows.some((row) => row.includes("  "))) return undefined;
  for (let width = 2; width < Math.min(rows[0].length, MAX_COLUMN_WIDTH); width++) {
    // Each cell starts with its name, and all but the last end in padding.
    const layout = new RegExp(`^(?:\\S.{${width - 2}} )*\\S.{0,${width - 1}}$`);
    if (!rows.every((row) => layout.test(row))) continue;
    const cell = new RegExp(`.{1,${width}}`, "g");
    const cells = rows.map((row) => (row.match(cell) ?? []).map((text) => text.trim()));
    if (!cells.flat().some((name) => name.includes("  "))) return cells;
  }
  return undefined;
}

/** Whether `rows` are `ls` columns of unique sorted names, not a table or a commented list. */
export function isLsColumnLayout(rows: readonly string[]): boolean {
  const cells = splitLsColumns(rows);
  const rowMajor = cells.flat();
  const count = cells[0].length;
  if (count < 2 || cells.some((row) => row.length > count)) return false;
  if (new Set(rowMajor).size < rowMajor.length) return false;
  if (rowMajor.some((cell) => PATH_OR_COMMENT.test(cell))) return false;
  const isName = (cell = ""): boolean =>
    hasExtension(cell.replace(FINAL_QUOTES_AND_MARKS, "")) || cell.endsWith("/");
  const isTextCell = (cell: string): boolean =>
    cell.includes(" ") && !isName(cell) && !STARTS_WITH_QUOTE.test(cell);
  if (rowMajor.filter(isTextCell).length * 3 >= rowMajor.length) return false;
  // Two columns may be directories and their files, or files and one-word comments.
  if (count === 2 && rows[0].includes("\t") && !cells.some(([first]) => hasExtension(first)))
    return false;
  if (count === 2 && rows.length > 1 && !cells.some((row) => isName(row[1]))) return false;
  const columnMajor = cells[0].flatMap((_, column) => cells.flatMap((row) => row[column] ?? []));
  return isSorted(columnMajor) || isSorted(rowMajor);
}

/**
 * Whether `cells` are nearly sorted: by bytes, ignoring case, or ignoring case and punctuation. The
 * tolerance allows directories to come first.
 */
function isSorted(cells: readonly string[]): boolean {
  const names = cells.map((cell) => cell.replace(QUOTES_AND_MARK, ""));
  const foldName = (name: string): string => name.normalize("NFD").toLowerCase();
  const keys = [
    names,
    names.map(foldName),
    names.map((name) => foldName(name).replace(NEITHER_LETTER_NOR_DIGIT, "")),
  ];
  const countInversions = (key: string[]): number =>
    key.filter((name, index) => index > 0 && name < key[index - 1]).length;
  return keys.some((key) => countInversions(key) <= Math.floor(names.length / 8));
}
