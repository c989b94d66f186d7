import { extension, glyph, hasExtension } from "../base/lexer";
import { PATH_SEPARATOR } from "../base/paths";
import { isDefiniteName, isMajority } from "../syntax/content/classifyText";
import {
  findComment,
  findDefiniteComment,
  findLeader,
  parseCommentLine,
} from "../syntax/content/comments";
import { expandNameShorthand } from "../syntax/content/nameLists";
import { findIconEnd } from "../syntax/content/nameMarkup";
import type { FramedText } from "../syntax/lines/frame";
import { ParseError, type TextLine } from "../syntax/lines/textLines";
import { parseLinePrefixes, type ParsedLine } from "../syntax/parse/linePrefix";
import { assertNames, createNameError } from "./nameChecks";
import { INNER_SLASH } from "./outline/parseOutline";
import type { InputFormat } from "./parsedText";
import { splitRoot } from "./paths/pathTree";
import { splitFields, type TableLayout } from "./tables/csvTable";

/** A size or a count. A year, or a number with a leading zero, may be a directory. */
const AMOUNT = /^(?!(?:19|20)\d\d$|0\d)\d[\d.,]* ?(?:[kKMGT]i?)?B?$/;
/** A row of several fields that has a field in CSV quotes. */
const QUOTED_ROW = /^"[^]*"[,;\t].|.[,;\t]"[^]*"$/;
const DOMAIN = /^(?:com|org|net|io)\./;
/** As in `Smith, John.pdf`. */
const PROSE_SEPARATOR = /^[^"]*[^/\\][,;] /;

export class AmbiguousFormatError extends ParseError {}

/** Returns the format of lines of names. Throws `AmbiguousFormatError` if paths or pairs both fit. */
export function detectLineFormat(
  framed: FramedText,
  layout: TableLayout,
): Exclude<InputFormat, "json"> {
  const nestedFormat = framed.hasVolumeHeader ? "drawing" : detectNestedFormat(framed.lines);
  if (nestedFormat) return nestedFormat;
  if (isAnnotatedList(framed.lines)) return "outline";
  return isPairList(framed.lines.slice(layout.above.length), layout.separator) ? "pairs" : "paths";
}

/** Whether the lines are directory-file pairs. Throws if they have columns of another kind. */
function isPairList(lines: readonly TextLine[], separator: string): boolean {
  if (!lines.some(({ text }) => text.includes(separator))) return false;
  const rows = lines
    .filter(({ text }) => !parseCommentLine(text.trimStart()))
    .map(({ number, text }) => {
      const path = text.slice(0, findDefiniteComment(text)?.end);
      return { line: number, path, fields: splitFields(path, separator) ?? [path] };
    });
  const pairs = rows.filter(({ fields }) => fields.length > 1);
  if (pairs.length * 2 <= rows.length) return false;
  // Prose and code have commas and semicolons too.
  const unquotedNames = rows
    .filter(({ path }) => !QUOTED_ROW.test(path))
    .flatMap(({ fields, line }) => fields.map((field) => splitRoot(field, line, true)));
  assertNames(unquotedNames, "pairs");
  const throwAmbiguous = (reason: string, { line } = pairs[0]): never => {
    throw new AmbiguousFormatError(line, "ambiguous-paths-or-pairs", { reason });
  };
  const unsplit = separator !== "\t" && rows.find(({ path }) => !path.includes(separator));
  if (unsplit) throwAmbiguous(`it has no "${separator}", though most lines do`, unsplit);
  const [left, right] = [0, 1].map((index) => pairs.map(({ fields }) => fields[index]));
  const isAmount = (field: string): boolean => AMOUNT.test(field);
  const isFile = (field: string): boolean =>
    !/[/\\]$/.test(field) && isDefiniteName(field) && !DOMAIN.test(field);
  const isFileFirst = isMajority(left, isFile) && !isMajority(right, hasExtension);
  if (isMajority(left, isAmount) || isMajority(right, isAmount) || isFileFirst)
    throw createNameError(pairs[0], "it has several columns", "pairs");
  if (!PATH_SEPARATOR.test(left.join()) && PATH_SEPARATOR.test(right.join()))
    throwAmbiguous("the second field contains the paths");
  if (separator !== "\t" && pairs.every(({ path }) => PROSE_SEPARATOR.test(path)))
    throwAmbiguous(`"${separator} " may be part of a name`);
  return true;
}

const DEFINITE_BRANCH = new RegExp(String.raw`${glyph.box}|-\s`);
const ICON_OR_DIRECTORY_COMMENT = /^[📁📂📄]|\/\s\s/u;

/** Returns whether the lines are a drawing or an outline, or undefined for a flat list. */
export function detectNestedFormat(textLines: TextLine[]): "drawing" | "outline" | undefined {
  const lines = parseLinePrefixes(textLines).filter((line) => !line.isCommentOnly);
  const branches = lines.filter(({ kind }) => kind === "branch");
  const bare = lines.filter(({ kind, column }) => kind === "none" && column === 0);
  const isMostlyPrefixed = bare.length <= Math.max(1, lines.length / 2);
  const hasDefiniteBranch = branches.some(({ marker }) => DEFINITE_BRANCH.test(marker));
  if (hasDefiniteBranch || (isMostlyPrefixed && branches.length > 0)) return "drawing";
  if (lines.some(({ kind }) => kind === "heading")) return "outline";
  if (isMostlyPrefixed && lines.some(({ kind }) => kind === "bullet")) return "outline";
  const hasPaths = lines.some((line) => INNER_SLASH.test(getNameText(line)));
  if (isIndented(lines, hasPaths)) return "outline";
  const isDescribed = lines.some(({ body }) => ICON_OR_DIRECTORY_COMMENT.test(body));
  return !hasPaths && isDescribed ? "outline" : undefined;
}

function getNameText({ body }: ParsedLine): string {
  return body.slice(0, findComment(body)?.end);
}

/** Leading space counts as indentation only if the previous line could be the path's parent. */
function isIndented(lines: readonly ParsedLine[], hasPaths: boolean): boolean {
  return lines.some((line, index) => {
    const previous = lines[index - 1];
    if (previous === undefined || line.column <= previous.column) return false;
    if (line.text[0] === "\t" && previous.text.includes("\t", previous.contentStart)) return false;
    if (!hasPaths) return true;
    const [outer, inner] = [getNameText(previous), getNameText(line)];
    const getFirstComponent = (path: string): string => path.split(PATH_SEPARATOR, 1)[0];
    if (hasExtension(outer) && (INNER_SLASH.test(outer) || INNER_SLASH.test(inner))) return false;
    if (INNER_SLASH.test(inner) && getFirstComponent(outer) === getFirstComponent(inner))
      return false;
    return line.column - previous.column > 1 || !INNER_SLASH.test(outer + inner);
  });
}

/** A path that ends in an extension or a slash, then a delimiter or a gap, then a comment. */
const COMMENTED = new RegExp(
  String.raw`^[^\s:]*(?:${extension}|\/)(?:\s+(?:--?|[–—→]|=>)\s+|:\s+|\s+(?=\(\D.*\)$)|\s{2,}|\s*(?=[（：]|\p{Extended_Pictographic})| (?=\p{Ll}+ \p{Ll}))(\S.*)$`,
  "u",
);
const MARKED_UP =
  /^(?:[-*+•] |\d+[.)] (?:`|\*\*|[\w.-]+\/\S*\.\w+(?: |$))|`[^`]+`|\*\*[^*/][^*]*\*\*|\[[^\]]+\]\([^)]+\)(?:[\s:]|$)|(?:\p{Extended_Pictographic}\ufe0f? ?|[■-➿→–—] )[\w.]\S*(?:\.\w+|\/)(?: |$))/u;
const MAX_LENGTH = 400;
/** In a long program output, a few names may look annotated by chance. */
const MIN_ANNOTATED_RATIO = 1 / 10;
const MAX_HANDWRITTEN_LINES = 100;
const PATH_OR_SIZE = /[\t/\\]|^[\d\s.,]+[kKMG]?B?$/;

/** Whether a flat list is handwritten, with comments or markup that are not part of its paths. */
function isAnnotatedList(lines: readonly TextLine[]): boolean {
  const { length } = lines.filter(({ text }) => isAnnotated(text.trim().slice(0, MAX_LENGTH)));
  const minCount = lines.length <= MAX_HANDWRITTEN_LINES ? 1 : lines.length * MIN_ANNOTATED_RATIO;
  return length >= minCount;
}

function isAnnotated(line: string): boolean {
  const text = line.slice(0, findDefiniteComment(line)?.end);
  const hasLeader = (findLeader(text, false) ?? 0) > 0 && !hasExtension(text);
  if (hasLeader || expandNameShorthand(text).length > 1 || findIconEnd(text, false) > 0)
    return true;
  const comment = COMMENTED.exec(text)?.[1];
  // `report.docx - Shortcut.lnk` is one name, and a size or another path is a column.
  if (comment !== undefined)
    return comment.split(" ").length > 3 || !(hasExtension(comment) || PATH_OR_SIZE.test(comment));
  return MARKED_UP.test(text);
}
