import type { EntryKind } from "../../base/entry";
import { delimiter, glyph } from "../../base/lexer";
import { STARTS_WITH_QUOTE } from "../../base/text";
import {
  isCaption,
  isClosingPhrase,
  isDiagnosticLine,
  isPhrase,
  isProse,
} from "../../syntax/content/classifyText";
import {
  createLineError,
  isAfterBlankLine,
  splitBefore,
  type TextLine,
} from "../../syntax/lines/textLines";
import { assertNames, assertNoLabelColumn, createNameError } from "../nameChecks";
import {
  isLsColumnLayout,
  isLsQuoted,
  LS_QUOTED_NAME,
  splitLsColumns,
  unescapeC,
  unquoteLs,
} from "./lsColumns";
import {
  hasLine,
  type LinePaths,
  type OutputPath,
  type ProgramFormat,
  type ProgramOutput,
} from "./programFormat";

/** An inode and a block count may precede the mode, and an attribute indicator may follow it. */
const MODE = /^ *(?:[\d.,]+[KMG]? +){0,2}([-dlhpsbc])((?:[-r][-w][-xsStT]){3})[.+@]? /;
const TIME = String.raw`\d\d?[:.]\d\d(?::\d\d(?:\.\d+)?)?(?: [AP]M)?(?: [+-]\d{4})?`;
const YEAR = String.raw`(?:19|20)\d\d[年년]?`;
const DAY = String.raw`(?:0?[1-9]|[12]\d|3[01])[.日일]?`;
const MONTH = String.raw`(?:[\p{L}\p{M}]{2,10}\.?|\d\d?[月월]|Thg +\d\d?)`;
const DAY_AND_MONTH = `(?:${MONTH} +${DAY}|${DAY} +${MONTH})`;
const DATES = [
  // `ls -lT` on macOS
  String.raw`${DAY_AND_MONTH} +\d\d:\d\d:\d\d ${YEAR}`,
  // An owner and a group may look like a month and a day, and a size like a year.
  `${DAY_AND_MONTH} +(?:${TIME}|${YEAR}(?! +${DAY_AND_MONTH} +(?:${TIME}|${YEAR}) ))`,
  String.raw`\d{1,4}[-/.]\d\d?[-/.]\d{1,4}(?:[ T_]+${TIME})?`,
  String.raw`\d\d-\d\d ${TIME}`,
  String.raw`\d\d?(?:\. ?| +)\d\d?\.? +(?:\d\d:\d\d| ${YEAR})`,
];
const SIZE_AND_DATE = new RegExp(
  String.raw` (?:0x[\da-f]+|\d[\d.,]{0,20}[BkKMGTP]?) +(?:${DATES.join("|")}) +(?=\S)`,
  "u",
);
/** The remainder of a date in an unknown format. */
const REST_OF_DATE = /^(?:\d\d?:\d\d\S*|[A-Z]{1,3}T|UTC) /;
/** "total 24", in any language. */
const TOTAL = /^\p{L}[\p{L}\p{M}]*:? \d[\d.,]* ?[BkKMGT]?$/u;
/** GNU tar joins the owner and the group, and bsdtar prints a link count of 0. */
const FROM_TAR = /^\S+ +(?:\S+\/\S+|0) /;
const LINK = new RegExp(`^(${LS_QUOTED_NAME}|.+?)@? -> (.+)$`);
/** For each type letter of a mode: the kind, and the indicator that `-F` appends to the name. */
const FILE_TYPES: { letter: string; kind?: EntryKind; indicator?: string }[] = [
  { letter: "-", indicator: "*" },
  { letter: "d", kind: "directory", indicator: "/" },
  { letter: "l", kind: "link", indicator: "@" },
  { letter: "p", kind: "pipe", indicator: "|" },
  { letter: "s", kind: "socket", indicator: "=" },
  { letter: "b", kind: "block" },
  { letter: "c", kind: "character" },
];
const TARGET_INDICATOR = /(?<=.)[/*]$/;
const HARD_LINK_TARGET = / link to .+$/;
const EXECUTABLE = /[xst]/;

/** Rows that start with a mode: `ls -l` on any system, `tar -tv` and `find -ls`. */
export const longListingFormat: ProgramFormat = {
  name: "a long listing",
  hasBlankLines: true,
  matches: (output) =>
    hasLine(output, MODE) || (output.lines.length === 1 && output.lines[0].text === "total 0"),
  parse(output) {
    const headers = findDirectoryHeaders(output, ({ text }) => !MODE.test(text));
    return prependDirectories(output, headers, parseLongRow);
  },
};

function parseLongRow(line: TextLine): LinePaths {
  const { text } = line;
  const [mode, letter, permissions] = MODE.exec(text) ?? [];
  if (!mode) return TOTAL.test(text) ? [] : undefined;
  const date = SIZE_AND_DATE.exec(text.slice(mode.length - 1, mode.length + 200));
  let name = date ? text.slice(mode.length - 1 + date.index + date[0].length) : "";
  if (name === "" || REST_OF_DATE.test(name))
    throw createLineError(line, "unknown-long-listing-format");
  const unquote = FROM_TAR.test(text) ? unescapeC : unquoteLs;
  const { kind, indicator } = FILE_TYPES.find((type) => type.letter === letter) ?? {};
  const link = kind === "link" && LINK.exec(name);
  if (link)
    return [{ path: unquote(link[1]), target: unquote(link[2].replace(TARGET_INDICATOR, "")) }];
  if (letter === "h") name = name.replace(HARD_LINK_TARGET, "");
  const hasIndicator =
    name.length > 1 && name.at(-1) === indicator && (kind || EXECUTABLE.test(permissions));
  return [{ path: unquote(hasIndicator ? name.slice(0, -1) : name), kind }];
}

const LS_COMMAND = /^(?:sudo )?(?:ls|l|la)(?: [^|]*)?$/;
/** `-i` and `-s` put a number before each name. */
const NUMBERS_FIRST = / -[a-zA-Z1]*[is]/;
/** An indicator of `ls -F`. `src/*` is a pattern, and `**bold**` is markup. */
const DEFINITE_INDICATOR = /^[^*]*[^*/\s.][*@]$/;
/** Indentation, a bullet, a branch or a comment, which `ls` never prints. */
const HANDWRITTEN_ROW = new RegExp(
  String.raw`^(?:\s\s|\t|[-*+•#] |(?:${glyph.box}|[|\x60+\\])[-─ ])|\s(?:${delimiter.line}) `,
);
const STAR_OF_PATTERN = /\*\S/;
const DOT_DIRECTORY = /^\.\.?\/?$/;
const COLUMN_GAP = /\S(?:\t|\s\s)/;
const ONE_PER_LINE_FLAG = / -\w*1/;
const CLASSIFY_FLAG = / -\w*F/;
const HEADER = /^\S.*:$/;
const HEADER_FROM_DOT = /^\.[/:]/;
const ONE_WORD_DIRECTORY = /^[^\s.][^\s/]*\/$/;

/** `ls` without `-l`: with columns, the headers of `-R`, the indicators of `-F`, or quotes. */
export const lsFormat: ProgramFormat = {
  name: "ls",
  matches(output) {
    const headers = findLsHeaders(output);
    const rows = splitSections(output, headers)
      .flat()
      .map(({ text }) => text);
    if (rows.some((row) => HANDWRITTEN_ROW.test(row))) return false;
    if (LS_COMMAND.test(output.command)) return true;
    if (headers.size > 0) return !rows.some((row) => row.slice(0, -1).includes("/"));
    // `*.log` shows that the asterisks are wildcards.
    if (rows.length === 0 || rows.some((row) => STAR_OF_PATTERN.test(row))) return false;
    if (rows.some((row) => COLUMN_GAP.test(row))) return isLsColumnLayout(rows);
    const hasDots = /^\.\/?$/.test(rows[0]) && rows.some((row) => row === ".." || row === "../");
    const isShellQuoted = (row: string): boolean =>
      row[0] === "'" && isLsQuoted(row.replace(/\/$/, ""));
    return hasDots || rows.some((row) => DEFINITE_INDICATOR.test(row) || isShellQuoted(row));
  },
  parse(output) {
    const { command } = output;
    const headers = findLsHeaders(output);
    const sections = splitSections(output, headers);
    const rows = sections.flat();
    if (NUMBERS_FIRST.test(command) && rows.length > 0)
      throw createNameError({ path: rows[0].text, line: rows[0].number }, "it has several columns");
    assertNoLabelColumn(rows);
    const cells = sections.flatMap((section) => {
      const texts = section.map(({ text }) => text);
      const split = splitLsColumns(texts);
      // The first row has the most columns, so if it has just one, later gaps are part of names.
      const isSplit = !ONE_PER_LINE_FLAG.test(command) && split[0].length > 1;
      return isSplit ? split : texts.map((text) => [text.trim()]);
    });
    const hasIndicators =
      CLASSIFY_FLAG.test(command) ||
      cells.flat().some((cell) => DEFINITE_INDICATOR.test(cell) || cell.endsWith("/"));
    const parseCell = (cell: string): OutputPath => {
      const type =
        hasIndicators &&
        cell.length > 1 &&
        FILE_TYPES.find(({ indicator }) => indicator === cell.at(-1));
      return type
        ? { path: unquoteLs(cell.slice(0, -1)), kind: type.kind }
        : { path: unquoteLs(cell) };
    };
    const unquotedNames = rows.flatMap(({ number }, index) =>
      cells[index]
        .filter((cell) => !isLsQuoted(cell.replace(/[/*@|=]$/, "")))
        .map((cell) => ({ path: parseCell(cell).path, line: number })),
    );
    // A prompt or a directory header shows that `ls` printed the names, so a few may be unusual.
    const isConfirmed = headers.size > 0 || LS_COMMAND.test(command);
    assertNames(unquotedNames, "paths", isConfirmed ? Math.floor(unquotedNames.length / 3) : 0);
    const cellsByRow = new Map(rows.map((row, index) => [row, cells[index]]));
    return prependDirectories(output, headers, (line) => cellsByRow.get(line)?.map(parseCell));
  },
};

/** Maps each header line, such as `./src:`, to its directory. */
type Headers = Map<TextLine, string>;

function findLsHeaders(output: ProgramOutput): Headers {
  const { lines, command } = output;
  const canBeHeader = ({ text }: TextLine, index: number): boolean =>
    isAfterBlankLine(lines, index) ||
    HEADER_FROM_DOT.test(text) ||
    isCaption(lines[index - 1].text);
  const headers = findDirectoryHeaders(output, canBeHeader);
  // A single header, in the first line, is a caption, as "Files:" is.
  const isTitle = headers.size === 1 && headers.has(lines[0]) && isCaption(lines[0].text);
  if (isTitle && !LS_COMMAND.test(command)) headers.clear();
  return headers;
}

function findDirectoryHeaders(
  { lines, command }: ProgramOutput,
  canBeHeader: (line: TextLine, index: number) => boolean,
): Headers {
  const headers = lines.filter((line, index) => HEADER.test(line.text) && canBeHeader(line, index));
  const directories = headers.map(({ text }) => unquoteLs(text.slice(0, -1)).replace(/\/?$/, "/"));
  // "Here are my files:" is a caption, unless other headers or the command name it as a directory.
  const isDirectory = ({ text }: TextLine, index: number): boolean =>
    !(isCaption(text) && isPhrase(text) && !STARTS_WITH_QUOTE.test(text)) ||
    directories[index + 1]?.startsWith(directories[index]) ||
    (!isProse(text) && directories.slice(0, 3).some((other) => ONE_WORD_DIRECTORY.test(other))) ||
    command.includes(text.slice(0, -1));
  const entries = headers.map((line, index) => [line, directories[index]] as const);
  return new Map(entries.filter(([line], index) => isDirectory(line, index)));
}

/** Splits the rows at `headers` into non-empty sections, without the text around the listing. */
function splitSections({ lines }: ProgramOutput, headers: Headers): TextLine[][] {
  const withoutText = lines.filter((line, index) => {
    const { text } = line;
    if (headers.has(line)) return true;
    if (isDiagnosticLine(text) || (headers.size > 0 && isClosingPhrase(lines, index))) return false;
    const isEdge = index === 0 || (index === lines.length - 1 && isAfterBlankLine(lines, index));
    return !(isEdge && (isProse(text) || isCaption(text)));
  });
  return splitBefore(withoutText, (line) => headers.has(line))
    .map((section) => section.filter((line) => !headers.has(line)))
    .filter((section) => section.length > 0);
}

/** Parses each row, and prepends the directory of its header to its names. */
function prependDirectories(
  { lines }: ProgramOutput,
  headers: Headers,
  parseRow: (line: TextLine) => LinePaths,
): LinePaths[] {
  let directory = "";
  return lines.map((line) => {
    directory = headers.get(line) ?? directory;
    if (headers.has(line)) return [{ path: directory }];
    return parseRow(line)
      ?.filter(({ path }) => !DOT_DIRECTORY.test(path))
      .map((name) => ({ ...name, path: directory + name.path }));
  });
}
