import type { EntryError } from "../../base/entry";
import { hasExtension } from "../../base/lexer";
import { LOWER_CASE_FIRST } from "../../base/text";
import { countWords, EAST_ASIAN, isDefiniteName, isElision } from "./classifyText";
import { findComment, findLeader, isCommentRow } from "./comments";
import type { DetectedConventions } from "./conventions";
import { expandNameShorthand, isBareWord, parseNameList } from "./nameLists";
import { findIconEnd, matchMarkup, unescapeMarkdown } from "./nameMarkup";
import { EMPTY_CONTENT, splitContent, type RowContent } from "./rowContent";

/** The separators between a name and a comment that has no comment delimiter. */
const SEPARATORS = {
  gap: /\s{2,}|[\t\u3000]/,
  dash: /\s[-–—]{1,3}\s|\s?—+/,
  arrow: /\s?(?:=>|-->|[→⟶⇒➜➡])/,
  colon: /\s?:(?:\s|$)/,
  bracket: /\s?[([（【]/,
  wide: /\s?[：＃，、；]/,
  emoji: /\s?\p{Extended_Pictographic}/u,
  attached: /#|\/\/|<-|[←,;]|\*$|(?<=[\w/])(?=[\u3040-\u9fff\uac00-\ud7af])/,
  space: /\s/,
};
type Separator = keyof typeof SEPARATORS;

const SEPARATOR_KINDS = Object.keys(SEPARATORS) as Separator[];
const ANY_SEPARATOR = new RegExp(
  SEPARATOR_KINDS.map((kind) => `(${SEPARATORS[kind].source})`).join("|"),
  "gu",
);
const MAX_ROW_LENGTH = 1000;
const COPY_NUMBER = /^\s?[(（]\d+[)）]/;
const BRACKETS_TO_THE_END = /^\s?[([（【].*[)\]）】][^\p{L}\p{N}/]*$/u;
const TITLE_CASE = /^(?:[\p{Lu}\d]\S*\s*)+$/u;
const PRODUCT_NAME = /\p{Lu}\w*\.js$/u;
/** A typical directory name in source code, or a path. */
const IDENTIFIER = /^[a-z_@][^\s,]*$|^\S+\/\S+$/;
const ENDS_IN_NUMBER = /(?:^|\s)[\d.-]+$/;
const PATH_CONTINUATION = /[/\\]|\.\w+$/;
const NEXT_SEPARATOR = /\s\s|\s[-–—]\s|\s\(/;
const ASCII = /^[ -~]+$/;

interface SeparatorMatch {
  kind: Separator;
  name: string;
  rest: string;
  /** The text after the separator. `rest` includes the separator. */
  comment: string;
  /** Other rows have comments in the same column. */
  isAligned: boolean;
}

const ERROR_PATTERNS: [RegExp, EntryError["kind"]][] = [
  [/^error opening dir$/, "unreadable"],
  [/^recursive, not followed$/, "loop"],
  [/^\d+ entries exceeds filelimit/, "limit"],
  [/^[^]{0,40}\boutside\b/, "outside"],
];
const ARROW = /^\s+-> /;

const PLAIN_NAME = /^(?!.*[.-]{4})[\w.-]*[\w-]$/;
const NAME_END = /\s|\.{4}|(?<=[\w/])[*`]/;
const ENDS_AS_DIRECTORY = /[^]\/$|[^\\:]\\$/;
const LETTER_DIGIT_OR_DOTS = /[\p{L}\p{N}]|^[./]+$/u;

/** Splits a row's content, which starts at `column`, into its most likely parts. */
export function parseRowContent(
  text: string,
  conventions: DetectedConventions,
  column = 0,
): RowContent {
  if (PLAIN_NAME.test(text) || isCommentRow(text)) return { ...EMPTY_CONTENT, name: text };
  // In "✅ cart.ts" the emoji is an icon, but in "🎉 Party" it may be part of the name.
  const afterEmoji = text.slice(findIconEnd(text, true)).split(NAME_END, 1)[0];
  const { hasIcons, hasLeaders, isProgramOutput } = conventions;
  const icon = findIconEnd(text, hasIcons || (!isProgramOutput && isDefiniteName(afterEmoji)));
  const markup = isProgramOutput ? undefined : matchMarkup(text, icon);
  if (markup) {
    const { start, end, close } = markup;
    // The markup may contain a comment too, as in **cart.ts - the basket**.
    const inner = text[start - 1] === "`" ? "" : text.slice(start, end);
    const name = start + (findUnmarkedComment(inner, conventions, column + start) ?? end - start);
    const suffix = measureNameSuffix(text.slice(close), text.slice(start, name), conventions);
    return splitContent(text, { icon, open: start, name, close: close + suffix });
  }
  const rest = text.slice(icon);
  const leader = isProgramOutput ? undefined : findLeader(rest, hasLeaders);
  const labelEnd = Math.min(findComment(rest)?.end ?? Infinity, leader ?? Infinity);
  const beforeComment = rest.slice(0, labelEnd);
  if (isElision(beforeComment)) {
    const end = icon + beforeComment.length;
    return splitContent(text, { icon, open: icon, name: end, close: end });
  }
  const body = stripErrorSuffix(beforeComment);
  const arrow = body.indexOf(" -> ");
  const beforeArrow = arrow > 0 ? body.slice(0, arrow).trimEnd() : body;
  const isSingleName = isProgramOutput || expandNameShorthand(beforeArrow).length > 1;
  const comment = isSingleName
    ? undefined
    : findUnmarkedComment(beforeArrow, conventions, column + icon);
  const label = beforeArrow.slice(0, comment);
  const name = icon + label.length - (ENDS_AS_DIRECTORY.test(label.slice(-2)) ? 1 : 0);
  const suffix =
    comment === undefined ? measureNameSuffix(rest.slice(label.length), label, conventions) : 0;
  return splitContent(text, { icon, open: icon, name, close: icon + label.length + suffix });
}

/** Whether the parsed name could be a file name rather than prose. */
export function isNameLike({ name, close, open }: RowContent): boolean {
  if (close !== "" || open.includes("`")) return true;
  return /\s/.test(name) ? hasExtension(name) : LETTER_DIGIT_OR_DOTS.test(name);
}

export function parseEntryError(text: string): EntryError | undefined {
  const kind = ERROR_PATTERNS.find(([pattern]) => pattern.test(text))?.[1];
  return kind && { kind, text };
}

/** Parses the bracketed error that `tree` appends to a label. `start` is before its space. */
export function findErrorSuffix(label: string): { error: EntryError; start: number } | undefined {
  if (!label.endsWith("]")) return undefined;
  const index = Math.max(label.lastIndexOf(" ["), label.lastIndexOf(" \\["));
  const error =
    index < 0 ? undefined : parseEntryError(unescapeMarkdown(label.slice(index + 1)).slice(1, -1));
  if (!error || (error.kind === "outside" && !label.includes(" -> "))) return undefined;
  return { error, start: label.slice(0, index).trimEnd().length };
}

function stripErrorSuffix(label: string): string {
  return label.slice(0, findErrorSuffix(label)?.start);
}

/** Returns the length of the link target or error at the start of the text `after` a name. */
export function measureNameSuffix(
  after: string,
  name: string,
  conventions: Pick<DetectedConventions, "isProgramOutput" | "arrowsAreComments">,
): number {
  if (after === "") return 0;
  const suffix = after.slice(0, (findComment(`.${after}`)?.end ?? after.length + 1) - 1);
  const arrow = ARROW.exec(suffix);
  if (arrow === null) return stripErrorSuffix(suffix) === "" ? suffix.length : 0;
  // `main.ts -> entry` is a comment: a link to a file has the file's extension.
  const isWord = hasExtension(name) && /^\p{L}+$/u.test(suffix.slice(arrow[0].length));
  return !conventions.isProgramOutput && (conventions.arrowsAreComments || isWord)
    ? 0
    : suffix.length;
}

export function parseLinkTarget(close: string): string | undefined {
  const index = close.indexOf(" -> ");
  if (index < 0) return undefined;
  const label = stripErrorSuffix(close);
  return label.slice(index + 4).trim();
}

/**
 * Returns the end of the name if a comment without a delimiter, or a second name, follows it.
 * `column` is the column at which `text` starts.
 */
function findUnmarkedComment(
  text: string,
  conventions: DetectedConventions,
  column: number,
): number | undefined {
  if (text.length > MAX_ROW_LENGTH) return undefined;
  for (const match of text.matchAll(ANY_SEPARATOR)) {
    const { index } = match;
    if (index === 0) continue;
    const end = index + match[0].length;
    const split: SeparatorMatch = {
      kind: SEPARATOR_KINDS[match.slice(1).findIndex((group) => group !== undefined)],
      name: text.slice(0, index),
      rest: text.slice(index),
      comment: text.slice(end),
      isAligned: conventions.commentColumns.has(column + end),
    };
    const isDefinite = isDefiniteName(split.name);
    if (!isDefinite && !conventions.isAboutFiles) continue;
    const startsList = isDefinite || (isBareWord(split.name) && split.rest.startsWith(", "));
    if (startsList && parseNameList(text, index, !isDefinite).names.length > 0) return index;
    if (isDefinite ? endsDefiniteName(split) : endsBareName(split, conventions)) return index;
  }
  return undefined;
}

/** Whether a definite name such as `cart.ts` or `src/` ends at the separator. */
function endsDefiniteName(split: SeparatorMatch): boolean {
  const { kind, name, rest, comment, isAligned } = split;
  if (/[/\\]$/.test(name)) return endsAtSlash(split);
  if (COPY_NUMBER.test(rest)) return false;
  if (kind === "gap" || kind === "arrow" || kind === "colon" || isAligned) return true;
  // `Node.js - Notes/`, `Node.js Basics.pdf` and `Vue.js Guide` are names.
  const isTitle = TITLE_CASE.test(comment);
  if (isDefiniteName(comment) && (isTitle || !comment.includes(" "))) return false;
  return !(kind === "space" && isTitle && PRODUCT_NAME.test(name));
}

/** `app/(shop)/page.tsx` and `docs/说明.md` are paths, but `src/（源代码）` has a comment. */
function endsAtSlash({ kind, rest }: SeparatorMatch): boolean {
  if (kind === "colon" || /^[\s（：＃]/.test(rest)) return true;
  return /^[#,;【]/.test(rest) && !PATH_CONTINUATION.test(rest);
}

/** Whether a plain word such as `src` ends at the separator. `notes (old).md` is one name. */
function endsBareName(split: SeparatorMatch, { hasComments }: DetectedConventions): boolean {
  const { kind, name, rest, comment, isAligned } = split;
  const isIdentifier = IDENTIFIER.test(name);
  const isLowerCasePhrase = LOWER_CASE_FIRST.test(comment) && countWords(comment) > 1;
  const [next] = comment.split(NEXT_SEPARATOR, 1);
  /** The text after the separator ends like a file or directory name. */
  const continuesName =
    (hasExtension(next) || next.endsWith("/")) && !(isIdentifier && isLowerCasePhrase);
  switch (kind) {
    case "gap":
      if (isAligned || rest.startsWith("\t")) return true;
      return continuesName ? countWords(comment) > 2 : hasComments || countWords(comment) > 1;
    case "dash":
      if (continuesName || ENDS_IN_NUMBER.test(name)) return false;
      return isIdentifier || hasComments || !TITLE_CASE.test(comment);
    case "arrow":
    case "colon":
      if (continuesName) return isIdentifier && comment.includes(" ");
      return isIdentifier || hasComments || kind === "arrow";
    case "bracket":
      if (!BRACKETS_TO_THE_END.test(rest) || COPY_NUMBER.test(rest)) return false;
      if (!/^\s/.test(rest)) return /^[（【]/.test(rest) && ASCII.test(name);
      return isIdentifier || comment.includes(" ") || (hasComments && !name.includes(" "));
    case "wide":
      return ASCII.test(name) && !continuesName;
    case "emoji":
      return /^\s/.test(rest) && !continuesName;
    case "attached":
      return false;
    case "space":
      if (!isIdentifier || hasExtension(comment) || comment.endsWith("/") || next !== comment)
        return false;
      return EAST_ASIAN.test(comment[0] ?? "") || countWords(comment) > (hasComments ? 1 : 3);
  }
}
