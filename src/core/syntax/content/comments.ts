import { BLOCK_COMMENT_END, BLOCK_COMMENT_START, delimiter, hasExtension } from "../../base/lexer";
import { isDefiniteName, isElision } from "./classifyText";
import { unescapeOctal } from "./nameMarkup";

const LEADER = /(?<=[^\s<])\s{0,80}(?:<(?===))?(?:([.·•…─—_=-])(?: ?\1)+|…|(?<= )[.-](?= #))>?/g;
const LEADER_AT_START =
  /^(?:([.·•…─—_=-])(?:(?: ?\1){3,}>?|(?: ?\1)+>?(?=\s+\S))|…+(?=\s*\S)|[.-](?= #))\s?/;
const MIN_DEFINITE_LEADER_LENGTH = 4;
const MAX_ROW_LENGTH = 1000;

const ONLY_LINE_DELIMITER = new RegExp(`^(?:${delimiter.line})$`);

export interface CommentMatch {
  /** The end of the label before the comment. */
  end: number;
  markerStart: number;
  marker: string;
  text: string;
}

/** A delimiter after the name, or any text after a directory's slash and a gap. */
const COMMENT_START = new RegExp(
  String.raw`(?<=\S)(?:\s+(${delimiter.line}|\/\*(?=[\s*]|.{0,400}\*\/$)|<!--)|\s{2,}(--?|[–—])(?=\s)|(?<=\/)\s(--?|[–—])(?=\s)|(?<=\/)\s{2,}(?![\s[]))`,
  "g",
);
const COMMENT_ROW = /^(?:#+|\/\/|\/\*|<!--)(?: |$)|^[-=─]{2,} .* [-=─]{2,}$/;
const COMMENT_LINE = /^(#|\/\/|[{⎧⎨⎪⎩[](?=\s))(?:\s|$)/;

export function findComment(content: string): CommentMatch | undefined {
  COMMENT_START.lastIndex = 0;
  for (let match = COMMENT_START.exec(content); match; match = COMMENT_START.exec(content)) {
    const marker = match[1] ?? match[2] ?? match[3] ?? "";
    const end = match.index;
    const textStart = end + match[0].length;
    const markerStart = textStart - marker.length;
    const isNumberSign = markerStart - end === 1 && marker[0] === "#";
    if (isNumberSign && isPartOfName(content, end, textStart)) continue;
    const text = stripCommentEnd(marker, content.slice(textStart).replace(/^ /, ""));
    return { end, markerStart, marker, text: unescapeOctal(text) };
  }
  return undefined;
}

export function stripCommentEnd(marker: string, text: string): string {
  return BLOCK_COMMENT_START.test(marker) ? text.replace(BLOCK_COMMENT_END, "").trim() : text;
}

/** Whether a `#` belongs to the name, as in `issue #12` and `Track # 1.mp3`. */
function isPartOfName(content: string, end: number, after: number): boolean {
  if (isDefiniteName(content.slice(0, end))) return false;
  return content[after] !== " " || (!content.includes(" ", after + 1) && hasExtension(content));
}

/** Parses a line that has only a comment: a continuation row, or a line of `tree --info`. */
export function parseCommentLine(content: string): { marker: string; text: string } | undefined {
  const match = COMMENT_LINE.exec(content);
  if (match === null || (match[1] === "[" && content.includes("]"))) return undefined;
  return { marker: match[1], text: unescapeOctal(content.slice(match[0].length)) };
}

/** A stricter `findComment` for program output, in which a name may contain any delimiter. */
export function findDefiniteComment(content: string): CommentMatch | undefined {
  const comment = /\s[#/<←]/.test(content) ? findComment(content) : undefined;
  if (comment === undefined || !ONLY_LINE_DELIMITER.test(comment.marker)) return undefined;
  const { markerStart, end, marker } = comment;
  if ((content[markerStart + marker.length] ?? " ") !== " ") return undefined;
  const hasGap = markerStart - end > 1 || content[end] === "\t";
  return hasGap || isDefiniteName(content.slice(0, end)) ? comment : undefined;
}

/** Whether a row has a comment instead of a name, as in `├── # Settings`. `# 1.mp3` is a name. */
export function isCommentRow(content: string): boolean {
  return COMMENT_ROW.test(content) && (content.includes(" ", 3) || !hasExtension(content));
}

/**
 * Returns the end of the name before a leader, the dots or dashes between a name and its comment.
 * `a...b` and `page---two.js` are names, so a short leader counts only after a definite name, or if
 * other rows have long ones (`hasLeaders`).
 */
export function findLeader(text: string, hasLeaders: boolean): number | undefined {
  if (text.length > MAX_ROW_LENGTH || isElision(text.slice(0, 5))) return undefined;
  for (const { 0: run, index } of text.matchAll(LEADER)) {
    const [name, after] = [text.slice(0, index), text.slice(index + run.length)];
    const leader = run.replaceAll(" ", "").replaceAll("…", "...");
    const isLong = leader.length >= MIN_DEFINITE_LEADER_LENGTH;
    if (after === "") return isLong && (hasLeaders || isDefiniteName(name)) ? index : undefined;
    if (after[0] === " ") {
      if (isLong || hasLeaders || isDefiniteName(name)) return index;
    } else if (isLong && (hasLeaders || run[0] === " " || ".·".includes(leader[0]))) {
      if (after.includes(" ") || !isDefiniteName(after)) return index;
    } else if (isLong && hasExtension(name) && after.includes(" ") && !isDefiniteName(after))
      return index;
  }
  return undefined;
}

/** Returns the length of the leader at the start of `text`, including one trailing space. */
export function measureLeader(text: string): number {
  return LEADER_AT_START.exec(text)?.[0].length ?? 0;
}
