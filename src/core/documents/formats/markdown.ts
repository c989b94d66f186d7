import type { Token } from "markdown-it";
import { BYTE_ORDER_MARK, splitLines } from "../../base/text";
import { createFence } from "../../render/fence";
import { DOCUMENT_LIMITS } from "../limits";
import {
  angledAddress,
  markdownInline,
  normalizeLinkLabel,
  plainAddress,
  toTableSyntax,
  type InlineSyntax,
  type LinkDefinition,
} from "./blockSyntax";
import {
  createDepthCounter,
  createDocumentBlock,
  findUnfencedDrawing,
  getContinuationPrefix,
  type DocumentBlock,
} from "./documentBlock";
import { BlockCollector, type DocumentFormat, type ParsedDocument } from "./format";
import { collectHtmlBlocks } from "./markdownHtml";
import { visitMarkdownTokens } from "./markdownTokens";
import { hasBranches } from "./prefilter";

const OPENS_LIST_OR_TABLE = /^(?:\w+_list|table)_open$/;
const COMMENT_OR_ELEMENT = /<!--|\/\*|<pre\b|<FileTree\b/i;
const DEFINITION =
  /[ \t]*\[((?:[^\\[\]]|\\.){1,999})\]:[ \t]*\n?[ \t]*(?:<([^<>#?\n]*)|([^\s#?]*)).*\n?/dy;

/** A list or table whose closing token has not been read yet. */
interface OpenBlock {
  level: number;
  addItem(token: Token, line: number): void;
  close(): void;
}

class MarkdownReader extends BlockCollector {
  private readonly definitions = new Map<string, LinkDefinition>();
  /** A nested list without a marker is only part of the outer list, so it is not in here. */
  private readonly openBlocks: OpenBlock[] = [];
  private previousType = "";
  /** The exclusive end line of the tokens read so far. */
  private end = 0;
  /** The number of open MkDocs admonitions and tabs. */
  private admonitionDepth = 0;

  addToken(token: Token, inline: InlineSyntax): void {
    const { type, map } = token;
    if (map) this.end = Math.max(this.end, token.nesting === 0 ? map[1] : map[0] + 1);
    if (map && (type === "fence" || type === "code_block"))
      this.addBlock(createCodeBlock(token, map, this.lines));
    // A table cell's token has no line map.
    else if (type === "inline" || type === "html_block")
      this.addTextToken(token, map?.[0] ?? this.end - 1);
    else if (map && OPENS_LIST_OR_TABLE.test(type)) this.openBlock(token, map[0], inline);
    else if (!type.startsWith("paragraph")) {
      this.pendingComments = [];
      if (map) for (const open of this.openBlocks) open.addItem(token, map[0]);
      if (token.level === this.openBlocks.at(-1)?.level) this.openBlocks.pop()?.close();
      if (type.startsWith("admonition")) this.admonitionDepth += token.nesting;
    }
    this.previousType = type;
  }

  private addTextToken({ content: text, type }: Token, line: number): void {
    const [isParagraph, isHeading] = [
      this.previousType === "paragraph_open",
      this.previousType === "heading_open",
    ];
    const isBlock = isParagraph || type === "html_block";
    if (isBlock && COMMENT_OR_ELEMENT.test(text))
      return collectHtmlBlocks(this, line, text, type === "html_block");
    const drawing =
      isParagraph && hasBranches(text) && findUnfencedDrawing(this.lines, [line, this.end]);
    if (drawing) this.addBlock(drawing);
    this.pendingComments = [];
    this.addText(line, text);
    if (isHeading) [this.heading, this.intro] = [text, ""];
    else if (!(isBlock && this.addDefinitions(text, line))) this.intro = text;
  }

  /** Records the link definitions that `text` starts with. Returns false if it has none. */
  private addDefinitions(text: string, line: number): boolean {
    if (text[0] !== "[") return false;
    let endOffset = (DEFINITION.lastIndex = 0);
    for (let match; (match = DEFINITION.exec(text)); endOffset = DEFINITION.lastIndex) {
      const [definitionText, label, angled, plain] = match;
      const [start] = match.indices?.[2] ?? match.indices?.[3] ?? [0];
      if (text.slice(match.index, start).includes("\n")) line++;
      const rest = definitionText.slice(start - match.index).trimEnd();
      const column = this.lines[line].lastIndexOf(rest);
      const kind = angled === undefined ? plainAddress : angledAddress;
      const address = angled ?? plain;
      // The first definition of a label wins. Footnotes are not link definitions.
      const key = normalizeLinkLabel(label);
      if (address && column >= 0 && label[0] !== "^" && !this.definitions.has(key))
        this.definitions.set(key, { line, column, address, kind });
      line++;
    }
    return endOffset > 0;
  }

  private openBlock({ type, level }: Token, start: number, inline: InlineSyntax): void {
    const isTable = type === "table_open";
    if (!isTable && this.pendingComments.length === 0 && this.openBlocks.length > 0) return;
    const [addBlock, getDepth] = [this.startBlock(), createDepthCounter()];
    const depths = new Map<number, number>();
    const addItem = (token: Token, line: number): void => {
      const isItem = isTable
        ? token.type === "tr_open" && line > start
        : token.type === "list_item_open";
      // Two bullets on one line open two lists, but form one row.
      if (isItem && line - start <= DOCUMENT_LIMITS.blockLines && !depths.has(line - start))
        depths.set(line - start, getDepth(token.level));
    };
    const close = (): void => {
      // The delimiter row below a table's header has no token.
      const end = Math.max(this.end, isTable ? start + 2 : 0);
      const block = createDocumentBlock(isTable ? "table" : "list", this.lines, [start, end]);
      const syntax = {
        ...(isTable ? toTableSyntax(inline) : inline),
        definitions: this.definitions,
      };
      // In an admonition, MkDocs parses a list directly below a comment as paragraph text.
      const spacedPoint = { line: start, prefix: block.prefix, needsBlankLines: true };
      addBlock({
        ...block,
        depths,
        syntax,
        insertionPoint: this.admonitionDepth > 0 ? spacedPoint : undefined,
      });
    };
    this.openBlocks.push({ level, addItem, close });
  }
}

// A closing delimiter can occur in a marker only inside quotes, where `escape` splits it with the
// empty string `''`.

export const markdown: DocumentFormat = {
  name: "Markdown",
  // `.mdc` is for Cursor's rules.
  extensions: ["md", "mdc", "markdown", "mdown", "mkd"],
  fileNames: [".cursorrules", ".clinerules", ".windsurfrules", "llms.txt"],
  // VS Code has separate language ids for the prompts and instructions of coding agents.
  languageIds: ["markdown", "prompt", "instructions", "chatagent", "chatmode", "skill"],
  parse: (text) => parseMarkdownDocument(text, markdown),
  comment: { open: "<!--", close: "-->", escape: (text) => text.replace(/--(?=!?>)/g, "--''") },
  inline: markdownInline,
  formatHeading: (title) => `## ${title}`,
  formatCodeBlock(body, language) {
    const { open, close } = createFence(body, language);
    return open + body + close;
  },
};

export const mdx: DocumentFormat = {
  ...markdown,
  name: "MDX",
  extensions: ["mdx"],
  fileNames: [],
  languageIds: ["mdx"],
  parse: (text) => parseMarkdownDocument(text, mdx),
  comment: { open: "{/*", close: "*/}", escape: (text) => text.replaceAll("*/", "*''/") },
  inline: {
    ...markdownInline,
    // A brace opens a JavaScript expression.
    escape(name, open) {
      const escaped = markdownInline.escape(name, open);
      return open.includes("`") ? escaped : escaped.replace(/[{}]/g, "\\$&");
    },
  },
};

/** Returns the fenced code blocks of a Markdown document, including those in lists and quotes. */
export function findFencedBlocks(text: string): DocumentBlock[] {
  const blocks = /```|~~~/.test(text) ? markdown.parse(text).blocks : [];
  return blocks.map(({ documentBlock }) => documentBlock).filter(({ shape }) => shape === "fence");
}

/** Whether the zero-based `line` is between the fences of a code block. */
export function isInsideFence(markdown: string, line: number): boolean {
  return findFencedBlocks(`${markdown}\n`).some(
    (fence) => line > fence.line && line <= fence.line + fence.lines.length,
  );
}

function parseMarkdownDocument(text: string, format: DocumentFormat): ParsedDocument {
  const reader = new MarkdownReader(splitLines(text), format.comment);
  const terminated = text.replace(BYTE_ORDER_MARK, "") + (reader.lines.at(-1) === "" ? "" : "\n");
  const dialect = format === mdx ? "mdx" : "commonMark";
  visitMarkdownTokens(terminated, dialect, (token) => reader.addToken(token, format.inline));
  return reader;
}

function createCodeBlock(
  { content, info, markup }: Token,
  [start, end]: readonly number[],
  source: readonly string[],
): DocumentBlock {
  const line = markup === "" ? start - 1 : start;
  const rows = content.split("\n").slice(0, -1);
  const columns = rows.map((row, index) => findStartColumn(row, source[line + 1 + index] ?? ""));
  return {
    shape: markup === "" ? "indented" : "fence",
    language: (/^[^\s{,]*/.exec(info.trim())?.[0] ?? "").toLowerCase(),
    fenceDelimiter: markup,
    line,
    lines: columns.map((column, index) => source[line + 1 + index].slice(column)),
    columns,
    prefix: getContinuationPrefix(
      source[start].slice(0, markup ? source[start].indexOf(markup) : columns[0]),
    ),
    isClosed: markup === "" || end - line === rows.length + 2,
  };
}

/**
 * Returns the column at which `row` starts in its source `line`. It compares from the end, because
 * markdown-it replaces NUL with U+FFFD and a partial tab in the prefix with spaces.
 */
function findStartColumn(row: string, line: string): number {
  let column = line.length;
  for (let index = row.length - 1; index >= 0 && column > 0; index--, column--) {
    if (line[column - 1] !== row[index] && line[column - 1] !== "\0") break;
  }
  return column;
}
