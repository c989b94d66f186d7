import { UserError } from "../../base/errors";
import { BYTE_ORDER_MARK, splitLines } from "../../base/text";
import { unescapeOctal } from "../../syntax/content/nameMarkup";
import { getListMarker, parseAsciidocList, parseAsciidocTable } from "./asciidocItems";
import { createUrlLinkKind, toTableSyntax, verbatimSyntax, type InlineSyntax } from "./blockSyntax";
import {
  createDocumentBlock,
  getCommonIndent,
  getIndentWidth,
  skipBlankLines,
} from "./documentBlock";
import type { DocumentBlock } from "./documentBlock";
import { BlockReader, type DocumentFormat } from "./format";
import { unescapeAll } from "./markdownTokens";

const LINE_COMMENT = /^\/\/(?!\/)/;
/** A block's attributes or its title. */
const PREAMBLE = /^(?:\[.*\]|\.[^\s.].*)$/;
/** Attribute entries and conditional directives, which render nothing. */
const INVISIBLE_LINE = /^(?::!?\w[\w-]*!?:(?: |$)|(?:ifn?def|ifeval|endif)::)/;
const DELIMITER = /^(?:([-./+=*_])\1{3,}$|--$|```|[|,:!]={3,}$)/;
const HEADING = /^(?:={1,6}|#{1,6}) +(\S.*)/;
const UNDERLINE = /^([-=~^+])\1+$/;
const NESTED_CODE = /^([-.]{4,})$[^]*?^\1$/gm;
const CODE_STYLE = /^\[(?:source|listing|literal|,)/m;
const LANGUAGE = /^\[(?:source[^,\]\n]*)?, *([\w+#-]+)/m;

/** Matches paired formatting marks, attributes, macros and typographic replacements. */
const MARKUP =
  /([*#^~+`]).*\1|(?<![^\W_])_.*_(?![^\W_])|__.*__|\{[\w-]+\}|\w:\S*\[|\[\[|<<|\(\(|--|\.\.\.|[-=]>|<[-=]|\((?:C|R|TM)\)|&#?\w+;|\w'\w|::|;;|\\/;
const PASSTHROUGH = /^(?:pass:c?\[(.*)\]|(\+{1,3})(.+)\2)$/;
const IN_MACRO = /\[[^\]]*$/;

/** The text of a link macro. A bracket inside a passthrough does not end it. */
const MACRO_TEXT = String.raw`\+\+[^+]+\+\+|pass:c\[(?:[^\]\\]|\\.){1,999}\]|(?:[^\]\\]|\\.){0,999}`;

const urlMacro = createUrlLinkKind(
  new RegExp(
    String.raw`\b(?:link|image):{1,2}([^\s[\]#?]{1,999})(?:[#?][^\s[\]]{0,999})?\[(?:${MACRO_TEXT})\]`,
    "dg",
  ),
  /[\s[\]{}*^~+`]|--|\.\.\./,
);

/** Percent-encodes `__`, `--` and `...`, which AsciiDoc replaces even inside an address. */
function encodeReplacedSequences(address: string): string {
  return address
    .replaceAll("__", "%5F%5F")
    .replaceAll("--", "%2D%2D")
    .replaceAll("...", "%2E%2E%2E");
}

const CROSS_REFERENCES = [
  new RegExp(
    String.raw`\bxref:([^\s[\]#:][^[\]#:]{0,999}\.\w+)(?:#[^\s[\]]*)?\[(?:${MACRO_TEXT})\]`,
    "dg",
  ),
  /<<([^\s<>#,]+\.adoc)#?[^<>]*>>/dg,
];

const asciidocInline: InlineSyntax = {
  // A backslash is literal unless markup follows it, so a passthrough is more reliable.
  escape(name, open) {
    if (open.endsWith("+")) {
      if (/\+(?:\W|$)/.test(name))
        throw new UserError("name-not-escapable", { name, markup: "plus signs" });
      return name;
    }
    const inMacro = IN_MACRO.test(open);
    if (!MARKUP.test(name)) return inMacro ? name.replaceAll("]", "\\]") : name;
    return name.includes("+") ? `pass:c[${name.replaceAll("]", "\\]")}]` : `++${name}++`;
  },
  unescape(name, open) {
    if (open.endsWith("+")) return unescapeOctal(name);
    const [, inMacro, , betweenPlusSigns] = PASSTHROUGH.exec(name) ?? [];
    return unescapeOctal(betweenPlusSigns ?? inMacro?.replaceAll("\\]", "]") ?? unescapeAll(name));
  },
  links: [
    { ...urlMacro, write: (path, old) => encodeReplacedSequences(urlMacro.write(path, old)) },
    ...CROSS_REFERENCES.map((pattern) => ({
      pattern,
      read: String,
      write: String,
      isSiteRelative: true,
    })),
  ],
};

/**
 * Parses AsciiDoc. Asciidoctor.js is not used: it is larger than this program, drops comments, and
 * gives no end line for a block. Each `read` method returns the end index of the block it parsed.
 */
class AsciidocReader extends BlockReader {
  /** The source lines without trailing whitespace, as Asciidoctor reads them. */
  private readonly rows = this.lines.map((line) => line.replace(BYTE_ORDER_MARK, "").trimEnd());
  /** The attributes and the title of the next block, by line. */
  private readonly preamble = new Map<number, string>();

  read(index: number): number {
    const line = this.rows[index];
    if (LINE_COMMENT.test(line)) this.addComment(index, line, line.slice(2));
    else if (PREAMBLE.test(line)) {
      this.preamble.set(index, line);
      if (line[0] === ".") this.intro = line.slice(1);
    } else if (line !== "+" && !INVISIBLE_LINE.test(line)) {
      const attributes = [...this.preamble.values()].filter((text) => text[0] === "[").join("\n");
      const end = DELIMITER.test(line)
        ? this.readDelimitedBlock(index, attributes)
        : this.readUndelimitedBlock(index, attributes);
      this.preamble.clear();
      if (!line.startsWith("////")) this.pendingComments = [];
      return end;
    }
    return index + 1;
  }

  private readUndelimitedBlock(index: number, attributes: string): number {
    const { rows } = this;
    const [line, next = ""] = [rows[index], rows[index + 1]];
    const isUnderlined =
      /^\w/.test(line) && UNDERLINE.test(next) && Math.abs(next.length - line.length) < 2;
    if (isUnderlined || HEADING.test(line)) {
      [this.heading, this.intro] = [line.replace(HEADING, "$1"), ""];
      this.addText(index, line);
      return index + (isUnderlined ? 2 : 1);
    }
    if (!CODE_STYLE.test(attributes) && getListMarker(line)) return this.readList(index);
    const isCode = CODE_STYLE.test(attributes) || getIndentWidth(line) > 0;
    const endsParagraph = (text = ""): boolean =>
      /^\+?$/.test(text) || DELIMITER.test(text) || (!isCode && /^(?:\[.*\]$|\/\/)/.test(text));
    let end = index + 1;
    while (!endsParagraph(rows[end])) end++;
    if (isCode) {
      const prefix = getCommonIndent(rows.slice(index, end));
      const code = createDocumentBlock("indented", this.lines, [index, end], prefix);
      this.addBlockAt(index, { ...code, ...getCodeFields("", attributes) });
    } else this.addText(index, (this.intro = rows.slice(index, end).join("\n")));
    return end;
  }

  private readDelimitedBlock(index: number, attributes: string): number {
    const line = this.rows[index];
    const isCode = /^(?:-{4}|[.`])/.test(line) || (line === "--" && CODE_STYLE.test(attributes));
    // The content of a sidebar, example, quote or open block is parsed as ordinary blocks.
    if (!isCode && /^[-=*_]/.test(line)) return index + 1;
    const fenceDelimiter = getDelimiter(line);
    const closingIndex = this.rows.indexOf(fenceDelimiter, index + 1);
    const isClosed = closingIndex >= 0;
    const end = isClosed ? closingIndex : this.rows.length;
    const block = createDocumentBlock(isCode ? "fence" : "table", this.lines, [index + 1, end], "");
    const content = isCode ? "" : this.rows.slice(index + 1, end).join("\n");
    if (isCode) {
      const fields = getCodeFields(line.slice(fenceDelimiter.length).trim(), attributes);
      this.addBlockAt(index, { ...block, ...fields, fenceDelimiter, isClosed });
    } else if (line[0] === "|" && isClosed) {
      this.addText(
        index + 1,
        content.replace(NESTED_CODE, (code) => code.replace(/./g, "")),
      );
      const syntax = toTableSyntax(asciidocInline);
      this.addBlockAt(index, { ...parseAsciidocTable(block, attributes), syntax });
    } else if (line[0] === "/" && /^\s*treescribe\s.*$/.test(content))
      this.addText(index, `${line}\n${content}`);
    return end + 1;
  }

  private readList(start: number): number {
    const { rows } = this;
    const itemIndexes = new Set<number>();
    let end = start;
    for (let index = start; index < rows.length; index = skipBlankLines(rows, end)) {
      const [line, previous = ""] = [rows[index], rows[index - 1]];
      const isAttached = previous === "+" || PREAMBLE.test(previous);
      // An attached block ends the list, unless the list has a marker.
      if (/^\/\/\s*treescribe/.test(line) || (line === "+" && !this.pendingComments.length)) break;
      let last = index;
      if (DELIMITER.test(line))
        last = isAttached ? rows.indexOf(getDelimiter(line), index + 1) : -1;
      else if (getListMarker(line)) itemIndexes.add(index - start);
      else if (previous === "" || (PREAMBLE.test(line) && !isAttached)) break;
      if (last < 0) break;
      end = last + 1;
    }
    this.addText(start, rows.slice(start, end).join("\n"));
    const list = createDocumentBlock("list", this.lines, [start, end], "");
    this.addBlockAt(start, { ...parseAsciidocList(list, itemIndexes), syntax: asciidocInline });
    return end;
  }

  /** Adds the block that starts at the line `opener`, or at its preamble. */
  private addBlockAt(opener: number, documentBlock: DocumentBlock): void {
    const [line = opener] = this.preamble.keys();
    this.addBlock({ ...documentBlock, insertionPoint: { line, prefix: "" } });
  }
}

function getDelimiter(line: string): string {
  return line.startsWith("```") ? "```" : line;
}

/** `info` is the text after a Markdown-style fence. */
function getCodeFields(info: string, attributes: string): Partial<DocumentBlock> {
  const language = (info || (LANGUAGE.exec(attributes)?.[1] ?? "")).toLowerCase();
  return { language, syntax: { ...verbatimSyntax, links: asciidocInline.links } };
}

export const asciidoc: DocumentFormat = {
  name: "AsciiDoc",
  extensions: ["adoc", "asciidoc"],
  languageIds: ["asciidoc"],
  parse: (text) => new AsciidocReader(splitLines(text), asciidoc.comment).readBlocks(),
  comment: { open: "//", close: "", escape: String },
  inline: asciidocInline,
  formatHeading: (title) => `== ${title}`,
  formatCodeBlock(body, language) {
    let fence = "----";
    while (body.split("\n").includes(fence)) fence += "-";
    return `[source,${language}]\n${fence}\n${body}${fence}\n`;
  },
  linkedItem: {
    pattern: new RegExp(
      String.raw`^(?:\*+|-) (?<icon>.{0,99}?)link:(?<address>[^\s[]+)\[(?<name>${MACRO_TEXT})\]`,
      "d",
    ),
    formatBullet: (depth) => "*".repeat(depth + 1),
    getLinkMarkup: (address) => [`link:${encodeReplacedSequences(address)}[`, "]"],
  },
};
