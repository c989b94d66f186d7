import { matchAt } from "../../base/lexer";
import { findIconEnd, matchMarkup } from "./nameMarkup";
import { findErrorSuffix } from "./parseContent";
import { splitContent, unescapeRowName, type RowContent } from "./rowContent";

/** What may directly follow a name: a space, punctuation, or text in another script. */
const BOUNDARY =
  /[/\\]?(?:$|[\s#:;,(*†<[←→—–\u3000-\u303f\uff00-\uff65]|\p{Extended_Pictographic}|\/\/|\.(?:\s|$)|(?<![.-])(?:\.{2,3}\s|\.{4}|-{4}|[…·─]))|(?<=\w)(?=[\u3040-\u9fff\uac00-\ud7af])/uy;
const BRACKETS = [
  ["(", ")"],
  ['"', '"'],
  ['("', '")'],
];
const MAX_NAME_LENGTH = 4096;
const MAX_SPLITS = 48;
const MAX_FAST_SPLITS = 3;
const SLASH_BEFORE_BRACKET = /^[/\\][([*<]/;
const BRACKETED_TEXT = /^ +\\?\[[^\]]*\]/;

/**
 * Returns every way to split a row's content, longest name first. The text does not show whether
 * `Makefile builds it` is one name, so a caller with file system access takes the first that
 * exists. `fastMode` tries only the shortest few names.
 */
export function listContentSplits(text: string, fastMode = false): RowContent[] {
  const splits: RowContent[] = [];
  const maxCount = fastMode ? MAX_FAST_SPLITS : MAX_SPLITS;
  for (const icon of listIconEnds(text)) {
    const addSplit = (open: number, name: number, close: number): void => {
      close += measureErrorSuffix(text, close);
      splits.push(splitContent(text, { icon, open, name, close }));
    };
    for (const end of listNameEnds(text, icon, maxCount))
      addSplit(icon, end, end + measureSlash(text, end));
    const markup = matchMarkup(text, icon);
    if (markup) {
      const { start, end, close } = markup;
      const ends =
        text[start - 1] === "`" ? [end] : listNameEnds(text.slice(0, end), start, maxCount);
      for (const name of ends) addSplit(start, name, close);
    }
    // Names as `--parens`, `-Q` or both print them.
    for (const [opener, closer] of BRACKETS) {
      const open = icon + opener.length;
      for (const end of text.startsWith(opener, icon) ? listNameEnds(text, open, maxCount) : []) {
        if (text.endsWith(closer, end))
          addSplit(open, end - closer.length, end + measureSlash(text, end));
      }
    }
  }
  return splits.flatMap((content) => {
    if (content.name === "") return [];
    const literal = { ...content, isLiteral: true };
    const hasEscapes = unescapeRowName(literal, false) !== unescapeRowName(content, false);
    return hasEscapes ? [literal, content] : content;
  });
}

/** Returns the possible ends of the icon, including 0: a name may start with an emoji. */
function listIconEnds(text: string): Set<number> {
  const last = findIconEnd(text, true);
  return new Set([0, Math.min(last, text.indexOf(" ") + 1), last]);
}

/** Returns the offsets at which a name that begins at `start` may end, in descending order. */
function listNameEnds(text: string, start: number, maxCount: number): number[] {
  const ends: number[] = [];
  const last = Math.min(text.length, start + MAX_NAME_LENGTH);
  for (let offset = start + 1; offset <= last && ends.length < maxCount; offset++) {
    const before = text[offset - 1];
    if (/\s/.test(before) || (before === "/" && offset > start + 1)) continue;
    const boundary = matchAt(BOUNDARY, text, offset)?.[0];
    // `app/(shop)` and `app/[id]` are paths.
    if (boundary !== undefined && !SLASH_BEFORE_BRACKET.test(boundary)) ends.push(offset);
  }
  return ends.reverse();
}

function measureSlash(text: string, offset: number): number {
  const isComment = text.startsWith("//", offset) && text[offset + 2] !== "/";
  return (text[offset] === "/" && !isComment) || text[offset] === "\\" ? 1 : 0;
}

function measureErrorSuffix(text: string, offset: number): number {
  if (text[offset] !== " ") return 0;
  const bracket = BRACKETED_TEXT.exec(text.slice(offset))?.[0] ?? "";
  return findErrorSuffix(bracket) ? bracket.length : 0;
}
