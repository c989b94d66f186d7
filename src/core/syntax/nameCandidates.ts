import { hasExtension } from "../base/lexer";
import { isDefiniteName } from "./content/classifyText";
import { listContentSplits } from "./content/contentSplits";
import { expandNameShorthand, isBareWord, parseNameList } from "./content/nameLists";
import { matchMarkup, unescapeMarkdown, type MarkupSpan } from "./content/nameMarkup";
import {
  getContentText,
  getLabelText,
  hasSlash,
  splitContent,
  type RowContent,
} from "./content/rowContent";
import { splitTableRow } from "./lines/markdown";

/** A name or a path in a row. Offsets count from the start of the row's content. */
export interface NameCandidate {
  /** Unescaped, and with `/` between its components unless `keepsBackslashes` is set. */
  path: string;
  start: number;
  end: number;
  /** Where its markup starts, and where the markup and any trailing slash end. */
  open: number;
  close: number;
  hasSlash: boolean;
  /** The path is a link's address, and so is relative to the document. */
  isAddress?: boolean;
  /** For a name after the first of its row: where the separator before it starts. */
  separatorStart?: number;
  /** The end of `path` that lies outside the span, as the `.h` of `motor.c/h` does. */
  suffix?: string;
  /** The other suffixes of a shorthand such as `motor.c/h`. Each names one more entry. */
  otherSuffixes?: string[];
  /** The row's content, split at this name. */
  content?: RowContent;
}

export interface NameCandidates {
  /** Best first. A conversion takes the first, and a check takes the first that exists. */
  ranked: NameCandidate[];
  /** The name to report if none exists. Undefined if the row is only text, as a list item may be. */
  fallback: NameCandidate | undefined;
}

/** A link to a file in a row. */
interface Link extends Pick<NameCandidate, "path" | "start" | "end" | "open" | "close"> {
  kind: { impliedExtensions?: readonly string[]; isSiteRelative?: boolean };
  /** Set if the address is defined outside the row. */
  definition?: object;
}

/** The syntax of a tree's rows, and how many candidates the caller can verify. */
export interface NameContext {
  /** `open` is the markup before `name`. */
  unescape(name: string, open: string): string;
  findLinks?(text: string): Link[];
  keepsBackslashes?: boolean;
  /** The row is a list item or a table row, whose name may be in a code span or a link. */
  isItem?: boolean;
  /** Which ends of the name to propose besides the parsed one. Without a file system, `none`. */
  splits: "none" | "shortest" | "all";
}

/** Quotes, a verb before a code span, invisible characters, or the period that ends a sentence. */
const DECORATED_NAME =
  /^[\u200b\u200e\u2060\ufeff]*(?:(["'])(?<quoted>.+)\1|\p{L}+ `(?<code>[^`]+)`[^`]*|(?<plain>.+?)(?:(?<=\w\.[a-z]{1,5})[.?])?)[\u200b\u200e\u2060\ufeff]{0,9}$/du;
const MAY_BE_DECORATED = /["'`&\u200b\u200e\u2060\ufeff]|[.?]$/;
/** `org.shop.cart` for three directories, as a Java IDE shows them. */
const PACKAGE_NAME = /^[a-z]\w*(?:\.[a-z]\w*)+$/;
/** An icon, a bullet, an emoji shortcode or a garbled branch before a name. */
const ORNAMENT = /(?::[\w+-]+:|&#?\w+;|<img[^>]*>|[^!-~]|[-*>|+`'"](?![\w.]))/y;
const MAX_ORNAMENTS = 60;
/** A leader, or a symbol that no file name in a project has. */
const AFTER_NAME = /\.\.|--|__(?!\w*\.)|[=|]|[^ -~\p{L}\p{M}\p{N}]/u;
/** The start of a code span or a link, in any document format. */
const MARKUP_START = /`+|\[|<a\s|<code>|<<|:(?:doc|download|file):`|\b(?:link|xref):/g;
const THREE_WORDS = /\s.*\s/;
const LOWER_CASE_WORD = /^[a-z\d_.]\S*$/;
const SENTENCE_CONTINUATION = /^ \p{Ll}/u;
const MAX_DECORATED_LENGTH = 1000;

/**
 * Returns the names that `row` may start with. The text alone does not show whether `Makefile
 * builds it` is one name, so the other splits of the row rank first, longest name first.
 */
export function getNameCandidates(row: RowContent, context: NameContext): NameCandidates {
  if (context.isItem) return getItemCandidates(row, context);
  const parsed = createCandidate(row, 0, context);
  const ranked = splitRow(getContentText(row), 0, context);
  const undecorated = removeDecoration(parsed, row, context);
  if (undecorated) ranked.push(undecorated);
  return { ranked: ranked.length > 0 ? ranked : [parsed], fallback: parsed };
}

/** Returns less likely candidates for `row`, which count only if they name an existing entry. */
export function getSpeculativeCandidates(row: RowContent, context: NameContext): NameCandidate[] {
  const text = getContentText(row);
  const candidates: NameCandidate[] = [];
  for (const offset of getNameOffsets(text)) {
    const rest = text.slice(offset);
    const end = rest.slice(1).search(AFTER_NAME) + 1;
    const pieces = end > 0 ? [rest, rest.slice(0, end)] : [rest];
    for (const name of pieces.flatMap((piece) => splitRow(piece, offset, context))) {
      const offsets = { icon: name.open, open: name.start, name: name.end, close: name.close };
      name.content = splitContent(text, offsets);
      candidates.push(name);
      // A backslash may be an escape or part of the name, rather than a separator.
      const { name: rawName, open } = name.content;
      if (rawName.includes("\\"))
        for (const path of [unescapeMarkdown(rawName), context.unescape(rawName, open)])
          candidates.push({ ...name, path });
      if (PACKAGE_NAME.test(name.path))
        candidates.push({ ...name, path: name.path.replaceAll(".", "/") });
    }
  }
  return candidates;
}

/** Returns the first expansion of a shorthand such as `motor.c/h`. Its span is the shared stem. */
export function expandShorthand(name: NameCandidate): NameCandidate | undefined {
  const [path, ...others] = expandNameShorthand(name.path);
  if (others.length === 0) return undefined;
  let length = 0;
  const paths = [name.path, ...others];
  while (length < path.length && paths.every((other) => other[length] === path[length])) length++;
  length = Math.max(0, path.lastIndexOf(".", length - 1), path.lastIndexOf("/", length - 1) + 1);
  const [suffix, ...otherSuffixes] = [path, ...others].map((other) => other.slice(length));
  return { ...name, path, end: name.start + length, suffix, otherSuffixes };
}

/**
 * Returns the candidates of each name that follows `first` in `row`, as in `a.ts, b.ts`, and the
 * offset at which the last name ends.
 */
export function getFollowingNames(
  row: RowContent,
  first: NameCandidate,
  context: NameContext,
): { names: NameCandidates[]; end: number } {
  const text = getContentText(row);
  const stem = first.path.slice(0, first.path.length - (first.suffix ?? "").length);
  const expansions = (first.otherSuffixes ?? []).map((suffix) =>
    rankCandidates({ ...first, path: stem + suffix, suffix, separatorStart: first.end }),
  );
  const hasMarkup = first.open < first.start;
  const isBare =
    !hasMarkup && !first.hasSlash && isBareWord(first.path) && !isDefiniteName(first.path);
  const directory = first.isAddress ? "" : first.path.slice(0, first.path.lastIndexOf("/") + 1);
  const { names, end } = parseNameList(text, first.close, isBare);
  const listed = names.map((span) => {
    const { separatorStart } = span;
    const name = { ...createSpanCandidate(text, span.open, span, context), separatorStart };
    // The text of a link need not be the name of its file.
    const link = span.open < span.start ? findEmbeddedPath(text, context, span.open) : undefined;
    if (link?.isAddress && link.open === span.open)
      return rankCandidates({ ...link, separatorStart });
    if (directory === "" || name.path.includes("/")) return rankCandidates(name);
    // In `src/a.ts, b.ts`, the second name may be a sibling of the first.
    const sibling = { ...name, path: directory + name.path };
    return { ranked: [name, sibling], fallback: sibling };
  });
  return { names: [...expansions, ...listed], end };
}

function rankCandidates(...ranked: NameCandidate[]): NameCandidates {
  return { ranked, fallback: ranked.at(0) };
}

function splitRow(text: string, offset: number, context: NameContext): NameCandidate[] {
  if (context.splits === "none") return [];
  const splits = listContentSplits(text, context.splits === "shortest");
  return splits.map((content) => createCandidate(content, offset, context));
}

function createCandidate(content: RowContent, offset: number, context: NameContext): NameCandidate {
  const open = offset + content.icon.length;
  const start = open + content.open.length;
  const name = context.unescape(content.name, content.open);
  // The start of `\[id\].ts` is half an escape, and not the root directory.
  const isHalfEscape = name === "\\" && content.gap === "" && content.comment !== "";
  return {
    path: isHalfEscape || context.keepsBackslashes ? name : name.replaceAll("\\", "/"),
    start,
    end: start + content.name.length,
    open,
    close: offset + getLabelText(content).length,
    hasSlash: hasSlash(content),
    content: offset === 0 ? content : undefined,
  };
}

/** Creates the candidate for a `span` of `text` whose markup starts at `open`. */
function createSpanCandidate(
  text: string,
  open: number,
  span: MarkupSpan,
  context: NameContext,
): NameCandidate {
  const { start, end, close } = span;
  const path = context.unescape(text.slice(start, end), text.slice(open, start));
  return { path, start, end, open, close, hasSlash: hasSlash({ close: text.slice(end, close) }) };
}

/** Returns `parsed` without decoration and HTML entities, or undefined if it has none. */
function removeDecoration(
  parsed: NameCandidate,
  row: RowContent,
  context: NameContext,
): NameCandidate | undefined {
  if (row.name.length > MAX_DECORATED_LENGTH || !MAY_BE_DECORATED.test(row.name)) return undefined;
  const match = DECORATED_NAME.exec(row.name);
  const { quoted, code, plain } = match?.indices?.groups ?? {};
  if (!match || (code && !isDefiniteName(row.name.slice(...code)))) return undefined;
  const [start, end] = quoted ?? code ?? plain;
  const name = row.name.slice(start, end).replace(/\/$/, "");
  const path = context
    .unescape(name, code ? "`" : row.open)
    .replaceAll("&lt;", "<")
    .replaceAll("&gt;", ">")
    .replaceAll("&amp;", "&");
  if (path === "" || path === parsed.path) return undefined;
  return {
    ...parsed,
    path,
    start: parsed.start + start,
    end: parsed.start + start + name.length,
    hasSlash: parsed.hasSlash || name.length < end - start,
    content: undefined,
  };
}

/** The offsets at which a name may start: 0, and the end of each leading ornament. */
function getNameOffsets(text: string): number[] {
  const offsets = [0];
  ORNAMENT.lastIndex = 0;
  while (offsets.length < MAX_ORNAMENTS && ORNAMENT.test(text)) offsets.push(ORNAMENT.lastIndex);
  // Each letter of a non-Latin name matches ORNAMENT, so the first few offsets are all kept.
  return offsets.filter((offset, index) => index < 8 || offset === offsets.at(-1));
}

function getItemCandidates(row: RowContent, context: NameContext): NameCandidates {
  const text = getContentText(row);
  const { ranked, fallback: first } = getFirstCellCandidates(row, context);
  // A link without text, such as `link:cart.ts[]`, is named by its address.
  const link = first?.open === first?.start && context.findLinks?.(text).at(0);
  if (link && link.open === first?.open) return getLinkCandidates(link);
  if (first && (first.hasSlash || (isDefiniteName(first.path) && !THREE_WORDS.test(first.path))))
    return { ranked, fallback: first };

  // The first word of a sentence is no name, even if a directory has that name.
  const isStandalone = ({ open, start, close }: NameCandidate): boolean =>
    open < start || !SENTENCE_CONTINUATION.test(text.slice(close));
  const leading = ranked.filter((name) => isStandalone(name) || name.path.includes("/"));
  // In reStructuredText, the text of a link is in backticks too.
  const isCode = first && /`\+?$/.test(text.slice(0, first.start)) && text[first.end + 1] !== "<";
  if (isCode) return { ranked: leading, fallback: first };

  const isWord = first && isStandalone(first) && LOWER_CASE_WORD.test(first.path);
  const embedded = findEmbeddedPath(text, context, 0);
  if (embedded === undefined) return { ranked: leading, fallback: isWord ? first : undefined };
  return { ranked: isWord ? [...leading, embedded] : [embedded, ...leading], fallback: embedded };
}

/** The names that a list item, or the first cell of a table row, may start with. */
function getFirstCellCandidates(row: RowContent, context: NameContext): NameCandidates {
  const text = getContentText(row);
  const isTableRow = text.startsWith("|") || text.includes(" | ");
  const { text: cell, offset } = isTableRow ? splitTableRow(text)[0] : { text, offset: 0 };
  const ranked = splitRow(cell, offset, context);
  if (cell === text) return { ranked, fallback: createCandidate(row, 0, context) };
  const span = matchMarkup(text, offset > 0 ? offset : row.icon.length);
  return { ranked, fallback: span ? createSpanCandidate(text, offset, span, context) : ranked[0] };
}

/** Finds the first code span with a path, or the first link to a file, at or after `offset`. */
function findEmbeddedPath(
  text: string,
  context: NameContext,
  offset: number,
): NameCandidate | undefined {
  let links: Link[] | undefined;
  for (const { index } of text.matchAll(MARKUP_START)) {
    if (index < offset) continue;
    const span = matchMarkup(text, index);
    const name = span && createSpanCandidate(text, index, span, context);
    const isPath =
      name &&
      !/\s/.test(name.path) &&
      (name.hasSlash || name.path.includes("/") || hasExtension(name.path));
    if (isPath) return name;
    const isCode = text[index] === "`" && text[(span?.close ?? 0) - 1] === "`";
    offset = span?.close ?? index + 1;
    links ??= context.findLinks?.(text) ?? [];
    const link = links.find(({ open, start }) => start > index && open < offset);
    const address = link && !isCode && getLinkCandidates(link).fallback;
    if (address) return { ...address, open: index, close: Math.max(offset, link.close) };
  }
  return undefined;
}

function getLinkCandidates(link: Link): NameCandidates {
  const { path, kind, start, end, open, close, definition } = link;
  // The text does not show which directory is the root of the site.
  if (kind.isSiteRelative && path.startsWith("/")) return rankCandidates();
  const hasSlash = path.endsWith("/");
  const span = { start, end: end - (hasSlash && !definition ? 1 : 0), open, close };
  const suffixes = kind.impliedExtensions ?? [""];
  return rankCandidates(
    ...suffixes.map((suffix) => ({ ...span, path: path + suffix, hasSlash, isAddress: true })),
  );
}
