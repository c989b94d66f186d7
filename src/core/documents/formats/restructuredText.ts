import { UserError } from "../../base/errors";
import { BYTE_ORDER_MARK, splitLines } from "../../base/text";
import { unescapeOctal } from "../../syntax/content/nameMarkup";
import { createUrlLinkKind, normalizeLinkLabel } from "./blockSyntax";
import type { InlineSyntax, LinkDefinition, LinkKind } from "./blockSyntax";
import {
  createDocumentBlock,
  getCommonIndent,
  getIndentWidth,
  isBlank,
  skipBlankLines,
  withPrefix,
  type DocumentBlock,
} from "./documentBlock";
import { BlockReader, type DocumentFormat } from "./format";
import {
  insertBlankLinesBetweenLevels,
  parseBorderedTable,
  parseBulletList,
  parseDefinitionList,
  parseListTable,
  RST_BULLET,
} from "./restructuredItems";

const DIRECTIVE = /^\s*\.\. +([\w:+.-]+?) ?::(?: +(\S*)|$)/;
const CODE = /^(?:code-block|code|sourcecode|code-tab|parsed-literal)$/i;
/** Directives whose content is skipped. Any other, such as a note or a tab, contains blocks. */
const OPAQUE = /^(?:raw|math|toctree|graphviz|mermaid|doctest|test\w+|ipython|plot|csv-table)$/i;
const TARGET = /^\s*\.\. +_`?([^`]+?)`?:(?: +([^\s#?]*)|$)/d;
const COMMENT = /^\s*\.\.(?:\s|$)/;
const OPTION = /^\s+:[\w-]+:(?: |$)/;
const UNDERLINE = /^([=\-~^"'`#*+])\1{2,}\s*$/;
const TERM = /^\s*(?:`|\*\*|:\w+:`)/;

const DIRECTIVE_ERROR = "A marker is a comment. Remove the two colons.";
const INDENTED_BODY_ERROR =
  'What is indented below this marker is part of the comment, and is not shown. Put ".. code-block:: text" above it.';

/**
 * Matches characters to escape. A trailing underscore makes a word a link, unless the word also
 * starts with one. Two hyphens become a dash.
 */
const SPECIAL = /[\\`*|]|(?<=(?:^|[^\w])[^\W_]\w*)_(?![^\W_])|^[-+](?= )|(?<=-)-/g;
/** Matches characters to escape in the text of a role or link. */
const SPECIAL_IN_ROLE = /[\\`<]/g;

const unescape = (text: string): string => text.replace(/\\(.)/g, "$1");

/** Returns the link kind of the Sphinx role `name`, whose target is a path without encoding. */
function createRoleKind(name: string): LinkKind {
  return {
    pattern: new RegExp(`:${name}:\`(?:[^\`<]*<)?((?:[^\`<>\\\\]|\\\\.)+)>?\``, "dg"),
    read: unescape,
    write: (path) => path.replace(SPECIAL_IN_ROLE, "\\$&"),
    isSiteRelative: true,
  };
}

/** Docutils removes spaces from an address, and parses a trailing underscore as a reference. */
const embeddedAddress = createUrlLinkKind(
  /`(?:[^`<]*\s)?<([^`<>#?]+)(?:[#?][^`<>]*)?(?<!_)>`__?/dg,
  /[\s`<>]/,
  unescape,
);

const restructuredInline: InlineSyntax = {
  escape(name, open) {
    if (open.endsWith("``")) {
      if (/``|^\s|\s$/.test(name))
        throw new UserError("name-not-escapable", { name, markup: "backticks" });
      return name;
    }
    if (!open.endsWith("`")) return name.replace(SPECIAL, "\\$&");
    const escaped = name.replace(SPECIAL_IN_ROLE, "\\$&");
    // In these roles, braces delimit a variable.
    return /:(?:file|samp):/.test(open) ? escaped.replace(/[{}]/g, "\\\\$&") : escaped;
  },
  unescape: (name, open) =>
    unescapeOctal(open.endsWith("``") ? name : unescape(name).replace(/\\(?=[{}])/g, "")),
  links: [
    embeddedAddress,
    createRoleKind("download"),
    { ...createRoleKind("doc"), impliedExtensions: [".rst", ".md", ".ipynb"] },
  ],
  references: {
    pattern: /`(?<text>[^`<>]*[^`<>\s])(?:\s<(?<label>[^`<>]+)_>)?`__?/dg,
    withLabel: (text, label) => `\`${text} <${label}_>\`_`,
    withAddress: (text, address) => `\`${text} <${address}>\`__`,
  },
};

/**
 * Parses reStructuredText. The JavaScript libraries are unmaintained, or give no positions for a
 * directive's content. Each `read` method returns the end index of the block it parsed.
 */
class RestructuredReader extends BlockReader {
  private readonly rows = this.lines.with(0, this.lines[0].replace(BYTE_ORDER_MARK, ""));
  private readonly syntax = {
    ...restructuredInline,
    definitions: new Map<string, LinkDefinition>(),
  };
  /** The line of each `.. table::` directive, by the line at which its table starts. */
  private readonly captions = new Map<number, number>();

  read(index: number): number {
    const line = this.rows[index];
    if (COMMENT.test(line)) return this.readExplicitMarkup(index);
    if (RST_BULLET.test(line) && !startsCodeBlock(line)) return this.readList(index, false);
    const table = parseBorderedTable(this.rows, index);
    if (table) return this.addItemBlock(this.captions.get(index) ?? index, table);
    return this.isTerm(index) ? this.readList(index, true) : this.readParagraph(index);
  }

  /** Returns the end index of the lines from `from` that satisfy `belongs`, skipping blank lines. */
  private findRunEnd(from: number, belongs: (row: string, index: number) => boolean): number {
    let end = from;
    for (let index = from; index < this.rows.length; index++) {
      if (isBlank(this.rows[index])) continue;
      if (!belongs(this.rows[index], index)) break;
      end = index + 1;
    }
    return end;
  }

  private readExplicitMarkup(index: number): number {
    const { rows } = this;
    const target = TARGET.exec(rows[index]);
    if (target) {
      const [[, label, address], [column] = [0]] = [target, target.indices?.[2]];
      const definition = { line: index, column, address, kind: embeddedAddress };
      if (address && !address.endsWith("_"))
        this.syntax.definitions.set(normalizeLinkLabel(label), definition);
      return index + 1;
    }
    const margin = getIndentWidth(rows[index]);
    const end = this.findRunEnd(index + 1, (row) => getIndentWidth(row) > margin);
    const [, name, argument = ""] = DIRECTIVE.exec(rows[index]) ?? [];
    if (name === undefined) return this.readComment(index, end);
    let body = index + 1;
    while (body < end && OPTION.test(rows[body])) body++;
    if (CODE.test(name)) {
      const syntax = name === "parsed-literal" ? this.syntax : undefined;
      return this.readCode(index, body, margin, { language: argument.toLowerCase(), syntax });
    }
    const from = skipBlankLines(rows, body);
    if (name === "list-table" && from < end) {
      const list = createDocumentBlock("list", rows, [from, end], getCommonIndent([rows[from]]));
      return this.addItemBlock(index, parseListTable(list, rows.slice(index, body).join("\n")));
    }
    if (name === "table") this.captions.set(from, index);
    else this.pendingComments = [];
    if (/^treescribe/i.test(name))
      this.addComment(index, rows[index], "treescribe", DIRECTIVE_ERROR);
    return OPAQUE.test(name) ? end : body;
  }

  private readComment(index: number, end: number): number {
    let next = index + 1;
    while (next < end && !isBlank(this.rows[next])) next++;
    const text = this.rows.slice(index, next).join("\n").trim();
    // An empty comment ends the previous block and has no body.
    if (text === "..") return next;
    const error = next < end && !text.includes("-ignore") ? INDENTED_BODY_ERROR : undefined;
    this.addComment(index, text, text.slice(2), error);
    return end;
  }

  /** Reads the code that the directive or paragraph from line `opener` up to `after` introduces. */
  private readCode(opener: number, after: number, margin: number, fields = {}): number {
    const { rows } = this;
    const to = this.findRunEnd(after, (row) => getIndentWidth(row) > margin);
    const from = Math.min(to, skipBlankLines(rows, after));
    const prefix = from < to ? getCommonIndent(rows.slice(from, to)) : " ".repeat(margin + 3);
    // The first content of an empty block needs blank lines around it.
    const closing = isBlank(rows[to] ?? "") ? [] : [""];
    const write = (lines: readonly string[]): string[] => [
      "",
      ...withPrefix(prefix, lines),
      ...closing,
    ];
    const code = createDocumentBlock("block", rows, [from, to], prefix);
    this.addBlockAt(opener, {
      ...code,
      ...fields,
      view: from < to ? undefined : { from, to, write },
    });
    return to;
  }

  private readParagraph(start: number): number {
    const { rows } = this;
    let end = start + 1;
    // A line with more indentation starts a definition, which is a separate block.
    const bullet = RST_BULLET.exec(rows[start])?.[0];
    const margin = bullet?.length ?? getIndentWidth(rows[start]);
    const isContinuation = (line = ""): boolean =>
      !isBlank(line) && getIndentWidth(line) <= margin && !(bullet && RST_BULLET.test(line));
    while (isContinuation(rows[end])) if (UNDERLINE.test(rows[end++])) break;
    const [text, last] = [rows.slice(start, end).join("\n"), rows[end - 1]];
    this.addText(start, text);
    if (UNDERLINE.test(last)) [this.heading, this.intro] = [rows[Math.max(start, end - 2)], ""];
    else if (last.trim() !== "::") this.intro = text;
    if (startsCodeBlock(last)) return this.readCode(start, end, margin);
    this.pendingComments = [];
    return end;
  }

  /** Reads a bullet list, or with `hasTerms` a definition list. */
  private readList(start: number, hasTerms: boolean): number {
    const margin = getIndentWidth(this.rows[start]);
    const hasMarker = this.pendingComments.length > 0;
    const end = this.findRunEnd(start + 1, (row, index) => {
      // A nested code block or marker ends the list, so that it is read as a separate block.
      if (/^\s*\.\.\s+treescribe/.test(row)) return false;
      if (!hasMarker && (startsCodeBlock(row) || (hasTerms && COMMENT.test(row)))) return false;
      if (getIndentWidth(row) !== margin) return getIndentWidth(row) > margin;
      return hasTerms ? this.isTerm(index) : RST_BULLET.test(row);
    });
    const list = createDocumentBlock(
      "list",
      this.rows,
      [start, end],
      getCommonIndent([this.rows[start]]),
    );
    const isTerm = (index: number): boolean => this.isTerm(start + index);
    return this.addItemBlock(
      start,
      hasTerms ? parseDefinitionList(list, isTerm) : parseBulletList(list),
    );
  }

  private isTerm(index: number): boolean {
    const [line, next = ""] = [this.rows[index], this.rows[index + 1]];
    return TERM.test(line) && !isBlank(next) && getIndentWidth(next) > getIndentWidth(line);
  }

  /** Adds a list or a table, and returns its end index. */
  private addItemBlock(opener: number, block: DocumentBlock): number {
    this.addText(block.line + 1, block.lines.join("\n"));
    this.addBlockAt(opener, {
      ...block,
      syntax: { ...this.syntax, isTable: block.shape === "table" },
    });
    return block.line + 1 + block.lines.length;
  }

  private addBlockAt(line: number, block: DocumentBlock): void {
    const prefix = getCommonIndent([this.rows[line]]);
    this.addBlock({ ...block, insertionPoint: { line, prefix, needsBlankLines: true } });
  }
}

export const restructuredText: DocumentFormat = {
  name: "reStructuredText",
  extensions: ["rst"],
  languageIds: ["restructuredtext"],
  parse: (text) => new RestructuredReader(splitLines(text), restructuredText.comment).readBlocks(),
  comment: { open: "..", close: "", escape: String },
  inline: restructuredInline,
  formatHeading: (title) => `${title}\n${"-".repeat(title.length)}`,
  formatCodeBlock: (body, language) =>
    `\n.. code-block:: ${language}\n\n${body.replace(/^(?=.)/gm, "   ")}`,
  linkedItem: {
    pattern: /^ *[-*+] (?<icon>[^`]*)`(?<name>(?:[^`\\]|\\.)+) <(?<address>[^<>]+)>`__?/d,
    formatBullet: (depth) => `${"  ".repeat(depth)}-`,
    // An anonymous link (two underscores) allows the same text to have several targets.
    getLinkMarkup: (address) => ["`", ` <${address.replace(/_$/, "%5F")}>\`__`],
    postprocess: insertBlankLinesBetweenLevels,
  },
};

function startsCodeBlock(line: string): boolean {
  return line.trimEnd().endsWith("::") || CODE.test(DIRECTIVE.exec(line)?.[1] ?? "");
}
