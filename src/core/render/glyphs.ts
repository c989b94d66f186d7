import type { GlyphList } from "../options/valueTypes";
import type { RenderContext } from "./formatter";
import type { Row } from "./rows";

const HIGH_BYTES = /[\x80-\xff]/g;
export const UTF8_NAME = /^utf-?8$/i;

const UTF_8: GlyphList = ["├── ", "└── ", "│\u00a0\u00a0 ", "    "];
const encodeJis = (code: string): string => `\x1b$B(${code}\x1b(B`;

/** The glyphs of `tree` in each character set, by the set's registered names. */
const CHARSETS: [RegExp, GlyphList][] = [
  [UTF8_NAME, UTF_8],
  [
    /^(iso[-_]8859-[13789](:19\d\d)?|latin[135]|l[135]|ibm819|cp819|elot_928|ecma-118|greek8?|hebrew|csisolatin([135]|greek|hebrew)|iso-ir-1(00|09|26|38|48))$/i,
    createGlyphs("|--", "&middot;--", "|  "),
  ],
  [/^(shift_jis|ms_kanji|csshiftjis)$/i, createGlyphs("\x84\xa5", "\x84\xa4", "\x84\xa0 ")],
  [/^(euc-jp|cseucpkdfmtjapanese)$/i, createGlyphs("\xa8\xa7", "\xa8\xa6", "\xa8\xa2 ")],
  [/^(euc-kr|cseuckr)$/i, createGlyphs("\xa6\xa7", "\xa6\xa6", "\xa6\xa2 ")],
  [
    /^(iso-2022-jp(-2)?|csiso2022jp2?)$/i,
    createGlyphs(encodeJis("'"), encodeJis("&"), `${encodeJis('"')} `),
  ],
  [
    /^((ibm|cp|csibm|cspcp)?(437|85[025]|86[3569])|(ibm|cp|ccsid)00858|cp-gr|cspc8codepage437|cspc850multilingual)$/i,
    createGlyphs("\xc3\xc4\xc4", "\xc0\xc4\xc4", "\xb3  "),
  ],
  [/^(cs)?gb2312$/i, createGlyphs("\xa9\xc0", "\xa9\xb8", "\xa9\xa6 ")],
  [/^(cs)?big5$/i, createGlyphs("\xa2\x75", "\xa2\x7c", "\xa2\x78 ")],
  [/^(koi8-[ru]|cskoi8r)$/i, createGlyphs("\x86\x80\x80", "\x84\x80\x80", "\x81  ")],
];

export const GLYPH_SETS = {
  box: ["├── ", "└── ", "│   ", "    "],
  plus: ["+-", "+-", "| ", "  "],
  ascii: ["|-- ", "`-- ", "|   ", "    "],
  compact: ["├─", "└─", "│ ", "  "],
  rounded: ["├── ", "╰── ", "│   ", "    "],
  heavy: ["┣━━ ", "┗━━ ", "┃   ", "    "],
  treeprint: ["+--", "\\--", "|   ", "    "],
  indent: ["  ", "  ", "  ", "  "],
} as const satisfies Record<string, GlyphList>;

const MAX_CACHED_DEPTH = 12;

/** The line prefixes of the children of one directory. */
interface Prefixes {
  indentGuides: string;
  branch: string;
  last: string;
  /** Caches the prefixes of the next level: below a middle child, and below the last child. */
  nested: [Prefixes?, Prefixes?];
}

/** Renders the indent guides and the branch before each row's name. */
export class BranchRenderer {
  /** The prefixes of the most recent row at each depth. */
  private readonly prefixes: Prefixes[] = [];
  private readonly first: Prefixes;

  constructor(
    private readonly glyphs: GlyphList,
    /** Rows with a smaller depth have no branch. */
    private readonly firstDepth = 1,
    private readonly margin = "",
  ) {
    this.first = this.createPrefixes(margin);
  }

  /** Must be called for each row, in pre-order. */
  getPrefix(row: Row): string {
    const { depth } = row;
    if (depth < this.firstDepth) return this.margin;
    const prefixes = this.getPrefixes(depth);
    if (row.hasChildren) {
      const nested =
        prefixes.nested[+row.isLast] ?? this.createPrefixes(this.getContinuationPrefix(row));
      if (depth < MAX_CACHED_DEPTH) prefixes.nested[+row.isLast] = nested;
      this.prefixes[depth + 1] = nested;
    }
    return row.isLast ? prefixes.last : prefixes.branch;
  }

  /** Returns the prefix for a continuation line of the row. */
  getContinuationPrefix({ depth, isLast }: Row): string {
    return depth < this.firstDepth
      ? this.margin
      : this.getPrefixes(depth).indentGuides + this.glyphs[isLast ? 3 : 2];
  }

  private getPrefixes(depth: number): Prefixes {
    return depth === this.firstDepth ? this.first : this.prefixes[depth];
  }

  private createPrefixes(indentGuides: string): Prefixes {
    // Unlike `+`, `join` returns a flat string, which is faster to copy into each row.
    const [branch, last] = [0, 1].map((index) => [indentGuides, this.glyphs[index]].join(""));
    return { indentGuides, branch, last, nested: [undefined, undefined] };
  }
}

/** Creates glyphs from the bytes of a legacy character set. See base/strayBytes.ts. */
function createGlyphs(branch: string, last: string, bar: string): GlyphList {
  const encode = (text: string): string =>
    text.replace(HIGH_BYTES, (byte) => String.fromCharCode(0xdc00 + byte.charCodeAt(0)));
  return [`${encode(branch)} `, `${encode(last)} `, `${encode(bar)} `, "    "];
}

/** Returns `options.charset`, or else "UTF-8" in a UTF-8 locale and "" in any other. */
export function getCharset({ options, locale }: RenderContext): string {
  return options.charset || (locale.utf8 ? "UTF-8" : "");
}

export function getTreeGlyphs(context: RenderContext): GlyphList {
  const charset = getCharset(context);
  return CHARSETS.find(([names]) => names.test(charset))?.[1] ?? GLYPH_SETS.ascii;
}

/** Whether the style's glyphs are not Unicode, so that an elision is written as `...`. */
export function hasAsciiGlyphs(context: RenderContext): boolean {
  const { style } = context.options;
  return style === "tree"
    ? getTreeGlyphs(context) !== UTF_8
    : ["ascii", "plus", "treeprint"].includes(style);
}

/** Returns the brace that `tree` prints before one line of a comment. */
export function getCommentBrace(glyphs: GlyphList, lineIndex: number, lineCount: number): string {
  if (glyphs !== UTF_8) return "[";
  if (lineCount === 1) return "{";
  if (lineIndex === 0) return "⎧";
  if (lineIndex === lineCount - 1) return "⎩";
  return lineIndex === 1 ? "⎨" : "⎪";
}

/** The indentation of one level in Mermaid's tree view. */
export const TREE_VIEW_INDENT = "    ";
