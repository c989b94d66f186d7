import { createDocumentBlock, getContinuationPrefix, isBlank } from "./documentBlock";
import type { DocumentBlock } from "./documentBlock";
import { countLineBreaks, type BlockCollector } from "./format";
import { unescapeAll } from "./markdownTokens";

const OPENING = /^<pre\b[^>]*>(?:\s*<code\b[^>]*>)?/i;
const CLOSING = /(?:<\/code>\s{0,200})?<\/pre>$/i;
const TAG = /<\/?([a-z]\w*)(?:\s[^<>]*)?>/gi;
const ENTITY = /&#?\w{1,32};/g;
/** Matches the branch glyphs and entities before a row's name. */
const BRANCHES = /^(?:&#?\w+;|[^\p{L}\p{N}<])*/u;

const decode = (text: string): string => text.replace(ENTITY, unescapeAll);

/** Decodes the entities in `rows`. `encode` restores each word that is not edited, and keeps tags. */
function decodeRows(rows: readonly string[]): { lines: string[]; encode: (row: string) => string } {
  const tagNames = new Set(rows.flatMap((row) => [...row.matchAll(TAG)].map(([, name]) => name)));
  const tag =
    tagNames.size > 0 ? String.raw`</?(?:${[...tagNames].join("|")})(?:\s[^<>]*)?>` : "[]";
  const tagOrWord = new RegExp(`(${tag})|(?:(?!${tag})[^ ])+`, "g");
  const mapWords = (row: string, convert: (word: string) => string): string =>
    row.replace(tagOrWord, (word, isTag) => (isTag ? word : convert(word)));
  const entities = (rows.join().match(ENTITY) ?? []).filter((entity) =>
    /^[^ -=?-~]$/.test(decode(entity)),
  );
  const entityByCharacter = new Map(
    [...entities, "&amp;", "&lt;"].map((entity) => [decode(entity), entity]),
  );
  const sourceByWord = new Map<string, string>();
  const decodeWord = (word: string): string => {
    sourceByWord.set(decode(word), word);
    return decode(word);
  };
  const encodeWord = (word: string): string =>
    sourceByWord.get(word) ?? word.replace(/[^]/gu, (text) => entityByCharacter.get(text) ?? text);
  const lines = rows.map((row) => mapWords(row, decodeWord));
  return { lines, encode: (row) => mapWords(row, encodeWord) };
}

/** Both comment syntaxes are accepted in Markdown and in MDX, as in Docusaurus. */
const COMMENT = String.raw`<!--(?<html>[^]*?)(?:-->|(?<open>$))|\{\s{0,80}/\*(?<script>[^]*?)(?:\*/\s*\}|(?<open2>$))`;
const IN_PARAGRAPH = new RegExp(
  String.raw`\\.|(?<!\`)(\`+)(?!\`)[^]{1,2000}?(?<!\`)\1(?!\`)|<code>.{0,2000}?</code>|${COMMENT}`,
  "g",
);
const IN_HTML = new RegExp(
  String.raw`<(pre|script|style|textarea|code)\b[^]*?(?:</\1>|$)|${COMMENT}`,
  "gi",
);
/** Starlight's `<FileTree>` tag may be between a marker and its list. */
const INVISIBLE_TEXT = /^\s*(?:<FileTree\b[^>]*>\s*)?$/;
/** Matches opening tags, such as the `<td>` of `<td><pre>`. */
const ONLY_TAGS_ON_ITS_LINE = /^\s*(?:<\w[^<>\n]*> *)*$/;
const INNER_MARKER = /\n[ \t]*(?:<!--|\{\/\*)(?=\s{0,80}treescribe\s)/;

/** Adds the comments and `<pre>` elements of a paragraph or HTML block to `collector`. */
export function collectHtmlBlocks(
  collector: BlockCollector,
  firstLine: number,
  text: string,
  isHtml: boolean,
): void {
  let [offset, line] = [0, firstLine];
  const advanceTo = (end: number): string => {
    const piece = text.slice(offset, end);
    [offset, line] = [end, line + countLineBreaks(piece)];
    return piece;
  };
  const addTextUpTo = (end: number, hidden = INVISIBLE_TEXT): string => {
    const [startLine, piece] = [line, advanceTo(end)];
    if (hidden.test(piece)) return "";
    collector.pendingComments = [];
    collector.addText(startLine, (collector.intro = piece));
    return piece;
  };
  for (const match of text.matchAll(isHtml ? IN_HTML : IN_PARAGRAPH)) {
    const { 0: matchedText, 1: tag, index, groups = {} } = match;
    const content: string | undefined = groups.html ?? groups.script;
    if (content !== undefined) {
      const before = addTextUpTo(index);
      const isUnclosed = (groups.open ?? groups.open2) !== undefined;
      const followsText = before.slice(before.lastIndexOf("\n") + 1).trim() !== "";
      let error: string | undefined;
      if (isUnclosed)
        error = `This marker is not closed. End it with ${matchedText[0] === "<" ? "-->" : "*/}"}.`;
      else if (followsText) error = "This marker follows other text. Put it on a line of its own.";
      // An unclosed comment extends to the end of the next marker, which is still recognized.
      const inner = /^\s*treescribe/.test(content) ? null : INNER_MARKER.exec(content);
      if (inner) advanceTo(index + matchedText.indexOf(content) + inner.index + 1);
      const body = inner ? content.slice(inner.index + inner[0].length) : content;
      collector.addComment(line, advanceTo(index + matchedText.length), body, error);
    } else if (isHtml && tag) {
      addTextUpTo(index, ONLY_TAGS_ON_ITS_LINE);
      const documentBlock = parsePreElement(collector.lines, line, match);
      if (documentBlock) collector.addBlock(documentBlock);
      else collector.pendingComments = [];
      advanceTo(index + matchedText.length);
    }
  }
  addTextUpTo(text.length);
}

/**
 * Parses an element that was matched in a run of HTML, if it is a `<pre>`. `line` is the line of its
 * opening tag. The block's lines have entities decoded, and keep their tags.
 */
function parsePreElement(
  source: readonly string[],
  line: number,
  match: RegExpExecArray,
): DocumentBlock | undefined {
  const { 0: element, index: start, input: text } = match;
  const [opening, closing] = [OPENING.exec(element)?.[0], CLOSING.exec(element)?.[0]];
  if (opening === undefined || closing === undefined) return undefined;
  // `text` lacks the margin of an enclosing list or quote, so count from the end of the line.
  const getColumn = (offset: number, index: number): number => {
    const lineEnd = text.indexOf("\n", offset);
    return source[index].length - ((lineEnd < 0 ? text.length : lineEnd) - offset);
  };
  const first = line + countLineBreaks(opening);
  const last = line + countLineBreaks(element.slice(0, -closing.length));
  const head = source[first].slice(0, getColumn(start + opening.length, first));
  const suffix = source[last].slice(getColumn(start + element.length - closing.length, last));
  const tagColumn = source[line].indexOf("<");
  const getPrefixBefore = (column: number): string =>
    getContinuationPrefix(source[line].slice(0, column));
  const prefix = getPrefixBefore(getColumn(text.lastIndexOf("\n", start) + 1, line));

  const inner = createDocumentBlock("block", source, [first, last + 1], prefix);
  const columns = inner.columns.with(0, head.length);
  const rows = columns.map((column, index) =>
    source[first + index].slice(column, first + index === last ? -suffix.length : undefined),
  );
  const [startsOnTagLine, endsOnTagLine] = [!isBlank(rows[0]), !isBlank(rows[rows.length - 1])];
  const skippedCount = startsOnTagLine ? 0 : 1;
  const sourceRows = rows.slice(skippedCount, endsOnTagLine ? undefined : -1);
  const { lines, encode } = decodeRows(sourceRows);
  const write = (edited: readonly string[]): string[] => {
    const encodedRows = edited.map(encode);
    // A browser ignores a line break directly after <pre>, but not after <code>.
    const staysOnTagLine = startsOnTagLine || (first === last && /<code/i.test(opening));
    if (!staysOnTagLine || edited.length === 0) encodedRows.unshift(startsOnTagLine ? "" : rows[0]);
    if (!endsOnTagLine) encodedRows.push(first === last ? "" : rows[rows.length - 1]);
    encodedRows[encodedRows.length - 1] += suffix;
    return encodedRows.map((row, index) => (index === 0 ? head + row : prefix + row));
  };
  return {
    ...inner,
    line: first - 1 + skippedCount,
    lines,
    // Entities in the branch glyphs shift the name's source column.
    columns: sourceRows.map((row, index) => {
      const branches = BRANCHES.exec(row)?.[0] ?? "";
      return columns[index + skippedCount] + branches.length - decode(branches).length;
    }),
    insertionPoint: { line, column: tagColumn, prefix: getPrefixBefore(tagColumn) },
    view: { from: first, to: last + 1, write },
  };
}
