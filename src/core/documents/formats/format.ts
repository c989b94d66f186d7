import { skipBlankLines, type DocumentBlock } from "./documentBlock";
import type { InlineSyntax } from "./blockSyntax";

const MARKER_KEYWORD = /treescribe/i;
const STARTS_WITH_KEYWORD = /^[\s*!-]{0,80}(?:\/\s?)?treescribe/i;
const ANY_MARKER = /^\/?treescribe(?!-ignore)/;
/** Matches a comment opener of any format, even a malformed one, followed by a marker keyword. */
const MISPLACED_MARKER =
  /(?<!\\)(?:<!?[-–—]{1,9}|\/\\?[*_]{1,2}|\{#|^[ \t]{0,80}(?:\.\.|\/{2,4}|%|\[[^\]\n]{0,20}\]: ?(?:#|<>) ?["'(]))\s{0,80}(\/?treescribe(?:-ignore(?:-file)?)?(?=[\s:)"]|--|\*\/|$))/im;
const CODE_SPAN =
  /(?<!`)(`+)(?!`)[^]{1,2000}?(?<!`)\1(?!`)|<code>.{0,2000}?<\/code>|\B\+\S.{0,2000}?\+\B/g;

/** Collects a parser's blocks, and associates each marker comment with the block below it. */
export class BlockCollector implements ParsedDocument {
  readonly markerComments: MarkerComment[] = [];
  readonly blocks: BlockInContext[] = [];
  heading = "";
  intro = "";
  /** The marker comments since the last visible content. */
  pendingComments: MarkerComment[] = [];

  constructor(
    readonly lines: readonly string[],
    private readonly comment: CommentSyntax,
  ) {}

  /** Records a marker comment. Other comments, such as `prettier-ignore`, are skipped. */
  addComment(line: number, text: string, content: string, error?: string): void {
    if (!STARTS_WITH_KEYWORD.test(content)) return;
    const body = content.trimStart();
    // Of two consecutive markers, only the second gets the block.
    if (ANY_MARKER.test(body))
      this.pendingComments = this.pendingComments.filter(({ body }) => !ANY_MARKER.test(body));
    const comment = { line, lastLine: line + countLineBreaks(text), body, error };
    this.markerComments.push(comment);
    this.pendingComments.push(comment);
  }

  /** Records an error if the visible `text` contains a marker outside inline code. */
  addText(line: number, text: string): void {
    if (!MARKER_KEYWORD.test(text)) return;
    const maskedText = text.replace(CODE_SPAN, (code) => code.replace(/./g, "`"));
    const match = MISPLACED_MARKER.exec(maskedText);
    if (match === null) return;
    const body = match[1].toLowerCase();
    const { open, close } = this.comment;
    const example =
      `${open} ${body === "treescribe" ? "treescribe DIRECTORY" : body} ${close}`.trimEnd();
    const markerLine = line + countLineBreaks(maskedText.slice(0, match.index + match[0].length));
    const blankLineHint = open === ".." ? ", after a blank line" : "";
    const error = `This is not read as a marker. Write it as ${example} on a line of its own${blankLineHint}.`;
    this.markerComments.push({ line: markerLine, lastLine: markerLine, body, error });
  }

  /** Starts a block at the current position. Call the result with the complete block. */
  startBlock(): (documentBlock: DocumentBlock) => void {
    const [{ heading, intro }, comments] = [this, this.pendingComments.splice(0)];
    return (documentBlock) => {
      this.blocks.push({ documentBlock, heading, intro });
      for (const comment of comments) comment.documentBlock = documentBlock;
    };
  }

  addBlock(documentBlock: DocumentBlock): void {
    this.startBlock()(documentBlock);
  }
}

/** A parser that reads a document one block at a time. */
export abstract class BlockReader extends BlockCollector {
  /** Reads the block that starts at line `index`, and returns its end index. */
  abstract read(index: number): number;

  readBlocks(): ParsedDocument {
    for (let index = skipBlankLines(this.lines, 0); index < this.lines.length;)
      index = skipBlankLines(this.lines, this.read(index));
    return this;
  }
}

/** A comment that starts with `treescribe`, or visible text that looks like one. */
export interface MarkerComment {
  readonly line: number;
  readonly lastLine: number;
  /** The text from `treescribe` on, without the comment delimiters. */
  readonly body: string;
  /** The reason why the comment is invalid. */
  readonly error?: string;
  /** The block below it, if only blank lines and other tools' comments are in between. */
  documentBlock?: DocumentBlock;
}

/** A block with the text that introduces it. */
export interface BlockInContext {
  documentBlock: DocumentBlock;
  /** The last heading before it. */
  heading: string;
  /** The last paragraph before it. */
  intro: string;
}

export interface ParsedDocument {
  readonly lines: readonly string[];
  readonly markerComments: readonly MarkerComment[];
  /** Sorted by end line. A nested list is included only if it has a marker. */
  readonly blocks: readonly BlockInContext[];
}

/** A markup language in which documents are written. */
export interface DocumentFormat {
  readonly name: string;
  /** In lower case, without the dot. */
  readonly extensions: readonly string[];
  /** File names that have this format without one of `extensions`. */
  readonly fileNames?: readonly string[];
  /** VS Code language identifiers. */
  readonly languageIds: readonly string[];
  parse(text: string): ParsedDocument;
  readonly comment: CommentSyntax;
  readonly inline: InlineSyntax;
  /** Wraps `body`, whose lines end in LF, in a code block that can directly follow a marker. */
  formatCodeBlock(body: string, language: string): string;
  /** Returns a second-level heading, without a final line break. */
  formatHeading(title: string): string;
  /** Undefined if the format uses Markdown's list syntax. */
  readonly linkedItem?: LinkedItem;
}

/** The syntax of a list item with a link, as a live block writes it. */
export interface LinkedItem {
  /** Has the groups `icon`, `name` and `address`, and the flag `d`. */
  readonly pattern: RegExp;
  formatBullet(depth: number): string;
  /** Returns the markup before and after the name in a link to `address`. */
  getLinkMarkup(address: string): [open: string, close: string];
  postprocess?(lines: readonly string[]): string[];
}

export interface CommentSyntax {
  readonly open: string;
  /** Empty if a comment ends with its line. */
  readonly close: string;
  /** Escapes marker arguments so that they cannot close the comment, and parse as before. */
  escape(text: string): string;
}

export function countLineBreaks(text: string): number {
  return text.split("\n").length - 1;
}
