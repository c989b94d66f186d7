import { ANY_BRANCH } from "../../base/lexer";

/** `treescribe` right after the opening of a comment in any markup, even a mistyped one. */
const MARKER = /treescribe(?<=(?:[-–—*_/%("']|\{#|\.\.)\s{0,80}treescribe)/i;
/** The root directory row of an indented tree. */
const DIRECTORY_ROW = /^[ \t>]{0,200}[\w.-]{1,200}\/(?:[ \t]|$)/m;
/** A list item or table row that starts with inline code, or contains a path or an extension. */
const ITEM_WITH_NAME =
  /^[ \t>]{0,200}(?:(?:[-+•]|[*.]{1,9}|\d{1,9}[.)]) |\||(?=`))(?:[ *[]{0,8}``?\+?[\w.]|.{0,300}?(?:\w[/\\]|[\w`* ]\.[a-z]))/gm;
/** A row of a flat listing starts with a path or a file's name. */
const ROW_WITH_NAME = /^[^\w\n\r.]{0,200}[\w-]{0,200}(?:\/|\.[a-z])/gm;

/** A linear-time prefilter. If it returns false, the document need not be parsed. */
export function canContainTree(text: string): boolean {
  if (MARKER.test(text) || hasBranches(text) || DIRECTORY_ROW.test(text)) return true;
  return canListFiles(text) || matchesTwice(ROW_WITH_NAME, text);
}

export function canContainMarker(text: string): boolean {
  return MARKER.test(text);
}

export function hasBranches(text: string): boolean {
  return ANY_BRANCH.test(text);
}

/** Whether at least two list items or table rows in `text` look like file names. */
export function canListFiles(text: string): boolean {
  return matchesTwice(ITEM_WITH_NAME, text);
}

function matchesTwice(pattern: RegExp, text: string): boolean {
  pattern.lastIndex = 0;
  return pattern.test(text) && pattern.test(text);
}
