import { flattenEntries, type Entry } from "../../base/entry";
import { getBasename, PATH_SEPARATOR } from "../../base/paths";
import { COUNT_SUFFIX } from "../../render/labels";
import { isCaption, isMajority, isPhrase, isProse } from "../../syntax/content/classifyText";
import { findDefiniteComment, isCommentRow, parseCommentLine } from "../../syntax/content/comments";
import { unescapeOctal, unquoteGit } from "../../syntax/content/nameMarkup";
import { isAfterBlankLine, type TextLine } from "../../syntax/lines/textLines";
import { MAY_VIOLATE_GRAMMAR } from "../../syntax/nameGrammar";
import { clearLines } from "../cleanPaste";
import { assertName, createNameError } from "../nameChecks";
import {
  addSkippedLines,
  createParsedText,
  type ParsedText,
  type ParseTextOptions,
} from "../parsedText";
import {
  buildTreeFromPaths,
  isWindowsRooted,
  splitRoot,
  type ListedPath,
  type PathIterator,
} from "./pathTree";
import { isNulSeparated, splitLineRecords, splitNulRecords } from "./records";

/** A status, a count or a mode before a path, as `git … -z` and `du -0` print them. */
const FIELD_BEFORE_NUL =
  /^(?:(?: [MTADR]|[MTADRC] |\?\?|MM|UU|##) |(?:[MAD]|R\d{3})\0|[\d.]+[KMG]?\t|:?\d{6} \w+ )/;
const STARTS_WITH_PATH = /^\S*(?:\/|\.\w)/;
/** A count or a truncation notice that a program or its pager prints above or below a list. */
const COUNT_LINE =
  /^(?:(?:Found|Total:?|\.{3}(?: and)?|…) )?\(?\d+ (?:more )?(?:files?|folders?|director(?:y|ies)|items?|entries|results?|matches|more)(?:, \d+ \w+)*(?: found)?\)?$|^(?:\^C|\(END\)|--More--)$/;
/** PowerShell's header above one column. */
const PROPERTY_HEADER = /^(?:FullName|Name|Path)\n-{4,8}$/;

/** A line without any of these is a literal path, which is the fast path. */
const MAY_BE_DECORATED = /[\s"\\…]|\.\.\.$/;
const ELISION = /^(?:\.\.\.|…)(?: [\d,]+ more .*)?$/;
export const IN_DOUBLE_QUOTES = /^"([^]+)"$/;
/** `<name>`, `*.ts` or `test_*.py`. Brackets are excluded, since `[id]` is a real name. */
const PLACEHOLDER = /<[\p{L}\d][\p{L}\d _.-]{0,80}>|(?:^|\/)\*{1,2}$|\*\.\w|\w\.\*$/u;
const ELLIPSIS = /…|\.\.\./;
const BACKSLASH_WITHOUT_OCTAL = /\\(?![0-3][0-7]{2})/;
/** A space, a tab, a line break or the escape character. */
const DEFINITE_ESCAPE = /\\0(?:40|1[125]|33)/;
/** As in `photos\2024`, which only looks like an escape. */
const NUMBERED_WINDOWS_NAME = /\\[1-3]\d{3}/;

/**
 * Parses a list of paths, one on each line or before each NUL. With `checksNames`, an unquoted path
 * that violates the name grammar throws.
 */
export function parsePathList(
  text: string,
  options: ParseTextOptions = {},
  checksNames = false,
): ParsedText {
  const { delimiter } = options;
  const isExact = isNulSeparated(text);
  const records = isExact ? splitNulRecords(text) : splitLineRecords(text);
  const parsed = createParsedText("paths", records.margin);
  parsed.isExact = isExact;
  const isEscaped = !isExact && hasOnlyEscapes(text);
  const titles = findTitleLines(records.head);
  const lastTitle = titles.at(-1)?.number ?? -1;
  addSkippedLines(parsed, [...records.outsideLines, ...titles]);

  const splitPath = (path: string, line: number, splitsAtBackslash: boolean): ListedPath => {
    if (delimiter === undefined) return splitRoot(path, line, splitsAtBackslash);
    return { root: delimiter === "/" && path[0] === "/" ? "/" : ".", path, line };
  };
  const checkPath = (listed: ListedPath): ListedPath => {
    if (checksNames && !isElisionName(getBasename(listed.path)))
      assertName({ ...listed, path: listed.path.replaceAll(delimiter ?? "/", "/") });
    return listed;
  };
  const parseDecorated = (text: string, line: number): ListedPath => {
    const comment = findDefiniteComment(text);
    let path = text.slice(0, comment?.end);
    const count = findCountSuffix(path);
    if (count) path = `${path.slice(0, -count.length)}/`;
    const arrow = options.links ? path.indexOf(" -> ") : -1;
    const target = arrow > 0 ? path.slice(arrow + 4) : undefined;
    if (arrow > 0) path = path.slice(0, arrow);
    const quoted = IN_DOUBLE_QUOTES.exec(path)?.[1];
    const fromGit = quoted && !isWindowsRooted(quoted) ? unquoteGit(quoted) : undefined;
    path = fromGit ?? quoted ?? (isEscaped ? unescapeOctal(path) : path);
    const listed = splitPath(path, line, fromGit === undefined && !isEscaped);
    if (!quoted && !(isEscaped && text.includes("\\"))) checkPath(listed);
    if (!comment && !count && target === undefined && !ELLIPSIS.test(path)) return listed;
    listed.initialize = (entry) => {
      if (count) appendComment(entry, count.trim());
      if (comment) appendComment(entry, comment.text);
      if (target !== undefined) setLinkTarget(entry, target);
      if (entry.kind === "file" && isElisionName(entry.name)) entry.kind = "elision";
    };
    return listed;
  };

  const forEachPath: PathIterator = (visit) => {
    let previous: ListedPath | undefined;
    records.forEach((record, line) => {
      if (line <= lastTitle) return;
      const isPlain = isExact || !MAY_BE_DECORATED.test(record);
      const text = isPlain ? record : record.trimStart();
      const comment = !isPlain && isCommentRow(text) ? parseCommentLine(text) : undefined;
      if (comment && previous)
        visit({ ...previous, initialize: (entry) => appendComment(entry, comment.text) });
      else {
        previous = isPlain ? checkPath(splitPath(text, line, false)) : parseDecorated(text, line);
        visit(previous);
      }
      parsed.firstLine = Math.min(parsed.firstLine, line);
      parsed.lastLine = line;
    });
  };
  parsed.roots = buildTreeFromPaths(forEachPath, delimiter);
  return parsed;
}

export function isPlaceholderName(name: string): boolean {
  return PLACEHOLDER.test(name);
}

export function markPlaceholders(roots: readonly Entry[]): void {
  for (const entry of flattenEntries(roots))
    if (isPlaceholderName(entry.name)) entry.isPlaceholder = true;
}

export function isElisionName(name: string): boolean {
  return ELISION.test(name);
}

/** Returns the suffix such as ` (3 files)` that the text styles append to a directory name. */
export function findCountSuffix(text: string): string | undefined {
  const end = text.slice(text.lastIndexOf(" ("));
  return COUNT_SUFFIX.exec(end)?.[0] === end ? end : undefined;
}

export function setLinkTarget(entry: Entry, target: string): void {
  entry.link = { target, kind: entry.children ? "directory" : undefined };
  entry.kind = "link";
}

export function appendComment(entry: Entry, text: string): void {
  entry.comment = entry.comment === undefined ? text : `${entry.comment}\n${text}`;
}

/** Whether every backslash is an escape of the `paths` style rather than a path separator. */
function hasOnlyEscapes(text: string): boolean {
  if (!text.includes("\\") || BACKSLASH_WITHOUT_OCTAL.test(text)) return false;
  return DEFINITE_ESCAPE.test(text) || (text.includes("/") && !NUMBERED_WINDOWS_NAME.test(text));
}

/** Returns the leading lines that are comments, captions, or phrases followed by a blank line. */
function findTitleLines(head: readonly TextLine[]): TextLine[] {
  const count = head.findIndex(({ text, number }, index) => {
    const next = head[index + 1];
    if (next === undefined) return true;
    const isSeparated = next.number > number + 1 && PATH_SEPARATOR.test(next.text);
    return !(isCommentRow(text.trimStart()) || isCaption(text) || (isSeparated && isPhrase(text)));
  });
  return head.slice(0, count);
}

/** Parses text that was detected as a path list. Throws if a line is not a valid path. */
export function parseDetectedPathList(text: string, options: ParseTextOptions): ParsedText {
  const hasHeader = text.slice(0, 200).includes("----");
  if (!hasHeader && !MAY_VIOLATE_GRAMMAR.test(text)) return parsePathList(text, options);
  const { head } = splitLineRecords(text);
  const header = PROPERTY_HEADER.test(`${head[0]?.text}\n${head[1]?.text}`) ? head.slice(0, 2) : [];
  const surrounding = [...header, ...findSurroundingProse(head.slice(header.length))];
  const parsed = parsePathList(clearLines(text, surrounding), options, true);
  addSkippedLines(parsed, surrounding);
  if (/[*<]/.test(text)) markPlaceholders(parsed.roots);
  return parsed;
}

/** Returns the sentences and counts above and below a list, if most of its lines are paths. */
function findSurroundingProse(lines: readonly TextLine[]): TextLine[] {
  const isClosing = (index: number): boolean =>
    index === lines.length - 1 && index > 0 && isAfterBlankLine(lines, index);
  const isCountLine = (index: number): boolean =>
    (index === 0 || index === lines.length - 1) && COUNT_LINE.test(lines[index].text);
  const inner = lines.flatMap(({ text }, index) =>
    isProse(text) || isCountLine(index) || (isClosing(index) && isPhrase(text)) ? [] : index,
  );
  const [first, last] = [inner[0], inner[inner.length - 1]];
  if (!isMajority(inner, (index) => STARTS_WITH_PATH.test(lines[index].text))) return [];
  const isSeparated = lines[last + 1]?.number > lines[last].number + 1;
  const below = lines.filter((_, index) => index > last && (isSeparated || isCountLine(index)));
  return [...lines.slice(0, first), ...below];
}

/** Throws if the NUL-separated records have other fields besides the path. */
export function checkNulSeparated(text: string): void {
  if (FIELD_BEFORE_NUL.test(text))
    throw createNameError({ path: text.split("\0", 1)[0], line: 0 }, "it has several columns");
}
