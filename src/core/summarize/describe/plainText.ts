const CODE_SPAN =
  /(?::[\w:]+:)?(`{1,2})~?([^`]+)\1_{0,2}|\{@(?:code|literal|link\w*) +#?([^{}]*)\}/g;
const ENTITIES: Record<string, string> = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  apos: "'",
  nbsp: " ",
  mdash: "—",
  ndash: "–",
};
const TAG_NAMES =
  "a|b|i|p|u|hr|em|tt|div|img|kbd|pre|sub|sup|ul|li|h[1-6]|code|samp|span|small|center|strong|source|picture";

/** Fast path: most comments contain no markup. */
const NO_MARKUP = /^[a-zA-Z\d \t\n.,;'"()/-]*$/;
const MARKUP_REPLACEMENTS: [RegExp, string][] = [
  [/^[ \t]*> ?/gm, ""],
  [/!\[[^[\]]*\](?:\([^()]*\)|\[[^[\]]*\])?/g, ""],
  [/\[([^[\]]*)\](?:\((?:[^()]|\([^()]*\))*\)|\[[^[\]]*\])/g, "$1"],
  [/(?<![\w\\])\[([\0\w' -]+)\]/g, "$1"],
  [/<(?:br|p|li) ?\/?>/g, "\n"],
  [new RegExp(`</?(?:${TAG_NAMES})(?:\\s[^<>]*)?/?>`, "g"), ""],
  [/(?<!\/)\*\*|\*\*(?!\/)|(?<![\w\\/*])\*(?=\S)([^*]+)(?<=\S)\*(?!\w)/g, "$1"],
  [/(?<![\w\\])(_{1,2})(?=[^\s_])([^_]+)\1(?![\w.]\w)/g, "$2"],
  [/(?<!\S):[a-z_]+:(?!\S)|(?<!\S)\|[\w-]+\|(?!\S)| *\{#[\w-]+\}/g, ""],
  [/\\([!-/:-@[-`{-~])/g, "$1"],
];
/** Emoji, dingbats, joiners and zero-width characters. */
const PICTOGRAPHS =
  /[\ud83c-\ud83e][\udc00-\udfff]|[\u2600-\u27bf\u2b00-\u2bff]|\ufe0f|\u200b|\u200d/g;
/** A line break in Chinese or Japanese text does not stand for a space. */
const CJK_LINE_BREAK = /(?<=[\u3000-\u9fff\uff00-\uffef])\n\s*(?=[\u3000-\u9fff])/g;

/** Text that is not rendered. A comment may be unterminated, since only a file's head is read. */
const MARKUP_COMMENT = new RegExp(
  [
    // HTML, MDX, Liquid and Jinja, Hugo, and Obsidian.
    /<!--[^]*?(?:-->|(?![^]))|\{\s*\/\*[^]*?(?:\*\/\s*\}|(?![^]))/,
    /\{%-?\s*comment\b[^]*?(?:endcomment\s*-?%\}|(?![^]))|\{#(?![\w-]+\})[^]*?(?:#\}|(?![^]))/,
    /\{\{-?\s*\/\*[^]*?(?:\}\}|(?![^]))|^%%[^]*?(?:%%|(?![^]))|%% .*? %%/,
    // An element with the attribute `hidden` or the style `display: none`.
    /<(?<tag>\w+)\b[^<>]*?(?:\shidden\b|display: ?none)[^]*?(?:<\/\k<tag>>|(?![^]))/,
    // reStructuredText's comments and directives, with their indented blocks.
    /^(?<indent> *)\.\.(?: .*)?$(?:\n+\k<indent>[ \t].*)*/,
    // AsciiDoc's comment blocks and paragraphs, and Markdown's unused link definitions.
    /^\/{4,}$[^]*?(?:^\/{4,}$|(?![^]))|^\[comment\]\n--$[^]*?(?:^--$|(?![^]))/,
    /^\[(?:comment\]$|[^\]\n]*\]: *(?:#|<>))(?:.|\n(?!\n))*/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gm",
);

export function stripMarkupComments(text: string): string {
  return text.replace(MARKUP_COMMENT, "");
}

/** Strips Markdown, reStructuredText, Javadoc and HTML, and joins lines. Code spans stay verbatim. */
export function toPlainText(markup: string): string {
  if (NO_MARKUP.test(markup)) return markup.replace(/\s+/g, " ").trim();
  const codeSpans: string[] = [];
  let text = markup.replace(CODE_SPAN, (_, __, code?: string, tagged?: string) => {
    const content = code?.replace(/ <[^<>]+>$/, "") ?? tagged ?? "";
    return `\0${codeSpans.push(content) - 1}\0`;
  });
  for (const [pattern, replacement] of MARKUP_REPLACEMENTS)
    text = text.replace(pattern, replacement);
  return text
    .replace(/&(\w+);/g, (entity, name: string) =>
      Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : entity,
    )
    .replace(/&#(\d{2,4});/g, (_, code: string) => String.fromCharCode(Number(code)))
    .replace(/\0(\d+)\0/g, (match, index: string) => codeSpans[Number(index)] ?? match)
    .replace(PICTOGRAPHS, "")
    .replace(CJK_LINE_BREAK, "")
    .replace(/\s+/g, " ")
    .trim();
}
