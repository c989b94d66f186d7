import { fromBytes } from "../../base/strayBytes";

/** Only the escapes that the text styles and `tree` write, so that `logs\2024` is unchanged. */
const OCTAL =
  /(?:\\[23][0-7]{2}){2,64}|\\2005[01]|\\[23][0-7]{2}(?!\d)|\\0[0-3][0-7]|\\177|\\040|\\ /g;
const C_ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const WINDOWS_PATH = /^(?:[a-z]:|\.|\\)\\(?!040)/i;
const ESCAPE_OR_PLAIN_TEXT = /\\[0-3][0-7]{2}|\\[^]?|[^\\]+/g;
const MARKDOWN_ESCAPE = /\\([!-/:-@[-`{-~])/g;
const encoder = new TextEncoder();

const METADATA = /^(?:\[[^\]]*\] {2}(?=\S)|`\[[^\]]*\]` )/;
/** A file or directory icon, or a tag such as `[NEW]`, which is never part of a name. */
const FILE_ICON =
  /^(?:[📁📂🗂🗀🗁📄📃📜📦🗋🗎🖹▸▹►▾▼]\ufe0f?\s*|[•◦★☆] |\p{Co}\s*|:(?:(?:open_)?file_folder|page_facing_up): ?|(?:new|updated|modified): |\*{0,2}[[(](?:new|added|modif(?:y|ied)|(?:updat|chang|delet|remov|renam|mov)ed?|edit|existing|optional|dir|folder|file|[+~*])[\])]\*{0,2} (?![-#(]))(?=\S)(?!#\s)/iu;
/** An emoji may directly precede the name, unless it is the whole stem, as in `😀.png`. */
const ANY_ICON =
  /^(?:(?:[\p{Extended_Pictographic}\p{Regional_Indicator}]|\d\ufe0f?\u20e3)[\p{Extended_Pictographic}\p{Regional_Indicator}\p{Emoji_Modifier}\ufe0e\ufe0f\u200d]{0,8}(?:\s+|(?=[\p{L}\p{N}_*`[(@+]|\.(?!(?:png|svg|gif|jpe?g|webp|txt|md)\b)\w))){1,3}(?=\S)(?!#\s)/u;
/** A symbol, a checkbox or an emoji shortcode, which counts as an icon only before a space. */
const SYMBOL = /^(?:[■-➿→–—+~*]|\[[ xXDF]\]|:[a-z_\d]{2,40}:) (?=[^\s#])/u;
const MAY_HAVE_ICON = /^(?:[^\w.]|\w{3,8}: |\d[^\0-\x7f])/;
const DIRECTORY_ICON = /[📁📂🗂🗀🗁]|file_folder:|\[(?:dir|folder)\]/iu;
const DIRECTORY_MODE = /(?:^|[ [])d[-r][-w][-xsS][-r]/;

const LINK_TEXT = String.raw`((?:[^\\[\]]|\\.|\[[^[\]]{0,255}\]){1,4096})`;
/** Markup with literal content. In each pattern, the last group is the content. */
const LITERAL_MARKUP = [
  // reStructuredText: a link with text, and a role.
  /(?::(?:doc|download):)?`((?:[^`<\\]|\\.)*[^`<\s]) <[^`<>]+>`(?:__?|(?<=^:.*))/,
  /:(?:file|code|samp|literal):`((?:[^`\\]|\\.)+)`/,
  // AsciiDoc: code without substitutions.
  /`\+(?!\+)([^`]+)\+`/,
  /`` ?((?:[^`]|`(?!`))+?) ?``/,
  /`([^`]+)`(?:__?(?!\w))?/,
].map(({ source }) => source);
/** Markup that may contain more markup: links, bold and italic text, and their HTML forms. */
const NESTABLE_MARKUP = [
  String.raw`\[${LINK_TEXT}\](?:\((?:<[^<>]*>|(?:\\.|[^()\s\\]|\([^()\s]*\))*)(?: "[^"]*")?\)|\[[^[\]]*\](?![\w.]))`,
  // A shortcut reference link. `[id]` and `[...slug]` are names.
  /\[(`[^`]+`|\w[\w./-]*(?:\w\.\w+|\/))\](?![(/])/.source,
  String.raw`(?:link:|xref:|https?://)[^\s[\]]+\[${LINK_TEXT}\]`,
  /\*\*([^*]+)\*\*|\*([^*\s][^*]*)\*(?![^\s/:])/.source,
  /<(?<tag>[abiu]|strong|em|code|span|font|kbd|mark)\b[^<>]*>(.+?)<\/\k<tag>>/.source,
];
const LAYER = new RegExp(`^(?:${[...LITERAL_MARKUP, ...NESTABLE_MARKUP].join("|")})`, "d");
const OPENS_LAYER = /^(?:[[`*<:]|link:|xref:|http)/;
const MAX_LAYERS = 3;
const NAME_CONTINUATION = /^(?:\w|\.\w)/;
const SLASH_OR_COLON_AT_END = /(?<=.)\/?:?$/;

/** Returns the end of the metadata and the icon. Only with `acceptsAny` is any emoji an icon. */
export function findIconEnd(text: string, acceptsAny: boolean): number {
  if (!MAY_HAVE_ICON.test(text)) return 0;
  const metadataLength = METADATA.exec(text)?.[0].length ?? 0;
  const rest = text.slice(metadataLength);
  const icon = acceptsAny
    ? (ANY_ICON.exec(rest) ?? FILE_ICON.exec(rest) ?? SYMBOL.exec(rest))
    : FILE_ICON.exec(rest);
  return metadataLength + (icon?.[0].length ?? 0);
}

export function startsWithEmoji(text: string): boolean {
  return FILE_ICON.test(text) || ANY_ICON.test(text) || SYMBOL.test(text);
}

/** Whether an icon or a mode column marks its entry as a directory. */
export function isDirectoryIndicator(icon: string): boolean {
  return icon !== "" && (DIRECTORY_ICON.test(icon) || DIRECTORY_MODE.test(icon));
}

/** The offsets of a name inside markup. */
export interface MarkupSpan {
  start: number;
  /** Before a slash or a colon that is inside the markup. */
  end: number;
  /** After the markup, and a slash that follows it. */
  close: number;
}

export function matchMarkup(text: string, offset: number): MarkupSpan | undefined {
  let [start, end, close] = [offset, text.length, -1];
  for (let count = 0; count < MAX_LAYERS; count++) {
    if (!OPENS_LAYER.test(text.slice(start, start + 5))) break;
    const layer = LAYER.exec(text.slice(start, end));
    const inside = layer?.indices?.findLast(Boolean);
    if (!layer || !inside) break;
    if (count === 0) close = offset + layer[0].length;
    [start, end] = [start + inside[0], start + inside[1]];
    if (/^[`:]/.test(layer[0])) break;
  }
  // `[id](x).ts` is a name.
  if (close < 0 || NAME_CONTINUATION.test(text.slice(close, close + 2))) return undefined;
  end -= SLASH_OR_COLON_AT_END.exec(text.slice(start, end))?.[0].length ?? 0;
  return { start, end, close: close + (text[close] === "/" ? 1 : 0) };
}

/** Decodes the octal and space escapes that the text styles write in names. */
export function unescapeOctal(text: string): string {
  if (!text.includes("\\") || WINDOWS_PATH.test(text)) return text;
  return text.replace(OCTAL, (escape) => {
    if (escape === "\\ ") return " ";
    const codes = Array.from(escape.matchAll(/\d+/g), ([digits]) => parseInt(digits, 8));
    const isCharacter = codes.length === 1 && (codes[0] < 0xa0 || codes[0] > 0xff);
    return isCharacter ? String.fromCharCode(codes[0]) : fromBytes(Uint8Array.from(codes));
  });
}

/** Decodes the inside of a path that git quoted. Returns undefined if it has an invalid escape. */
export function unquoteGit(text: string): string | undefined {
  const bytes: number[] = [];
  for (const [piece] of text.matchAll(ESCAPE_OR_PLAIN_TEXT)) {
    if (piece[0] !== "\\") encoder.encode(piece).forEach((byte) => bytes.push(byte));
    else if (piece.length === 4) bytes.push(parseInt(piece.slice(1), 8));
    else if (piece[1] === "\\" || piece[1] === '"') bytes.push(piece.charCodeAt(1));
    else if (piece[1] in C_ESCAPES) bytes.push(C_ESCAPES[piece[1]]);
    else return undefined;
  }
  return fromBytes(Uint8Array.from(bytes));
}

export function unescapeMarkdown(text: string): string {
  return text.replace(MARKDOWN_ESCAPE, "$1");
}
