// The tokens of a handwritten tree: branch glyphs, code fences, comment delimiters and file
// extensions. Each is defined only here. Lower-case constants are pattern sources, for use in
// larger patterns.

/** Returns the match of the sticky `pattern` at `offset`. */
export function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

// Branch glyphs

/** Glyph classes. A tee starts the branch of a middle child, and a corner that of the last child. */
export const glyph = {
  bar: "[│|┃║¦┆┊╎]",
  tee: "[├┣╠╟┠┝╞┡]",
  corner: "[└╰┗╚╙┖┕╘]",
  /** The corner of a tree that is printed with its root last. */
  topCorner: "[┌╭]",
  dash: "[─━═┬┳╴—–]",
  /** The Unicode block "Box Drawing". */
  box: "[─-╿]",
} as const;

export const BAR = new RegExp(glyph.bar);
export const BOX_GLYPH = new RegExp(glyph.box);
/** Matches a branch that marks the last child, in Unicode or ASCII. */
export const CORNER = new RegExp(`^(?:${glyph.corner}|[\`\\\\])`);

const BRANCH = new RegExp(
  [
    String.raw`(?:(?:${glyph.tee}|${glyph.corner}|${glyph.topCorner})(${glyph.dash}+|-+(?=\s)|-{2,}|)`,
    "[|│+`\\\\']([─—–]+|-+)",
    String.raw`[|│\\](_+)`,
    String.raw`([─━]+|-{2,}(?=\s)))(?:[>►▶](?=\s))?\s*`,
  ].join("|"),
  "y",
);

/** Scans a branch such as `├── `, `|-- ` or `\___` at `offset`. `text` includes trailing space. */
export function scanBranch(
  line: string,
  offset: number,
): { text: string; dashCount: number } | undefined {
  const match = matchAt(BRANCH, line, offset);
  if (match === null) return undefined;
  return { text: match[0], dashCount: (match[1] ?? match[2] ?? match[3] ?? match[4]).length };
}

/** Matches a text that has a branch in any line: in Unicode, as an HTML entity or in ASCII. */
export const ANY_BRANCH = new RegExp(
  [
    glyph.tee,
    glyph.corner,
    "&(?:#9500|#9492|#x251[c4C]|boxvr|boxur);",
    "^[ \\t>|]{0,200}(?:[|+\\\\][-─_]{1,4} ?|\\| - |`-{1,4} )[\\w.]",
  ].join("|"),
  "m",
);

// Code fences

export const fence = "(?:`{3,}|~{3,})";
const FENCE = /^[\s>]*(?:[-*+] |\d+\. )?(`{3,}(?=[^`]*$)|~{3,}(?=[^~]*$))\s*(.*)$/;

/** Parses a line that opens or closes a code block, also inside a quote or a list item. */
export function parseFence(line: string): { delimiter: string; info: string } | undefined {
  const match = FENCE.exec(line.trimEnd());
  return match ? { delimiter: match[1], info: match[2] } : undefined;
}

export function isFence(line: string): boolean {
  return parseFence(line) !== undefined;
}

/** Whether `text` may contain a fence. With `language`, a pattern source, the fence must name it. */
export function containsFence(text: string, language = ""): boolean {
  return new RegExp(`^[ \\t>]*(?:[-*+] |\\d+\\. )?${fence}[ \\t]*${language}`, "im").test(text);
}

// Comment delimiters

export const delimiter = {
  /** Starts a comment that runs to the end of the row. */
  line: String.raw`#+|\/\/+|<-+|[←⟵⬅]\ufe0f?`,
  blockStart: String.raw`\/\*+|<!--`,
  blockEnd: String.raw`\*+\/|-->`,
  /** Separates a name from a description, but also occurs in names and in link targets. */
  weak: String.raw`<[-=]+|[-=]+>|[-–—]+(?=\s|$)|[–—]+|[→⟶⇒➜➡👈]\ufe0f?|[:：＃]`,
  /** Starts each line of a source comment that contains a tree. */
  margin: String.raw`\/\/[/!]?|#'?|\*|--|;+|%+|REM|::`,
} as const;

export const LINE_COMMENT_START = new RegExp(`^(?:${delimiter.line})`);
export const BLOCK_COMMENT_START = new RegExp(`^(?:${delimiter.blockStart})`);
export const BLOCK_COMMENT_END = new RegExp(`(?:${delimiter.blockEnd})$`);

// File extensions

/** An extension is all lower case or all upper case, so `Mr.Robot` and `v1.2` have none. */
export const extension = String.raw`\.(?:[a-z][a-z\d]{0,11}|[A-Z][A-Z\d]{0,4}|\d[a-z]{1,2})`;
const FINAL_EXTENSION = new RegExp(String.raw`[^\s.]${extension}$`);

/** Whether `name` ends in an extension. A dotfile such as `.env` has none. */
export function hasExtension(name: string): boolean {
  return FINAL_EXTENSION.test(name.slice(-16));
}

// Markdown tables

/** Matches a bar that is not escaped. */
export const TABLE_CELL_DELIMITER = /(?<!\\)\|/;
const TABLE_DELIMITER_ROW = /^\|? *:?-+:? *(?:\| *:?-+:? *)+\|?$|^\| *:?-{3,}:? *\|$/;

/** Whether `text` is the row of dashes below a table's header. */
export function isTableDelimiterRow(text: string): boolean {
  return text.length < 2000 && TABLE_DELIMITER_ROW.test(text);
}
