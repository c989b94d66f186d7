import { fence } from "../../base/lexer";
import { stripMarkupComments, toPlainText } from "./plainText";

const FRONT_MATTER = /^(---|\+\+\+)\n([^]*?)\n(?:\1|\.{3})[ \t]*(?:\n|$)/;
const TITLE_FIELD = /^title *[:=] *(["']?)(.+)\1 *$/m;
/** HTML elements that contain no prose, and AsciiDoc's line comments. */
const NON_PROSE_ELEMENT =
  /<(style|script|template|details|table)\b[^]*?(?:<\/\1>|$)|(?<=^|\n)\/\/.*\n?/g;
const HEADING = /^(?:#{1,6}|={1,6}) +(.*?)(?: #+)?$|<h[1-6]\b[^<>]*>(.*?)(?:<\/h\d>|$)/;
const UNDERLINE = /^([-=~^*#])\1{2,}$/;
const MIN_TITLE_WORD_COUNT = 4;
const FENCE = new RegExp(`^${fence}`);
/** Lists, tables, alerts, directives, attributes, link definitions and imports. */
const NON_PROSE_BLOCK =
  /^(?:[-*+] |\d+[.)] |\||> ?\[!|:[:\w-]+:|!!! |\w+::|\[[^\]]+\]:|import |export )/;
/** The text of a Markdown link, which may be an image, or an HTML anchor element. */
const LINK_TEXT = /\[(?:[^[\]]|\[[^[\]]*\])*\](?=[([])|<a\b[^]*?(?:<\/a>|$)/g;
const INTRODUCTION_HEADING =
  /^(?:overview|about|introduction|description|summary|purpose|what(?:'s| is)\b.*)$/i;
/** A paragraph with one of these first words gives instructions rather than a description. */
const INSTRUCTION =
  /^(?:to|how to|getting started|see|please|note|warning|for|if|you|we|i|run|use|install|first|before|after|when|check|visit|read|refer|make sure|follow|welcome|thanks?|click|join|in order)\b/i;

/** Yields the headings and paragraphs of Markdown, reStructuredText or AsciiDoc, up to a fence. */
function* parseBlocks(head: string): Generator<{ text: string; isHeading: boolean }> {
  const [frontMatter = "", , fields = ""] = FRONT_MATTER.exec(head) ?? [];
  const title = TITLE_FIELD.exec(fields)?.[2];
  if (title) yield { text: title, isHeading: true };
  const body = stripMarkupComments(head.slice(frontMatter.length)).replace(NON_PROSE_ELEMENT, "");
  let lines: string[] = [];
  for (const rawLine of [...body.split("\n"), ""]) {
    const line = rawLine.trim();
    const heading = HEADING.exec(line);
    const isUnderline = UNDERLINE.test(line);
    const isListStart = /^[-*+] /.test(line);
    if (line === "" || heading || isUnderline || isListStart || FENCE.test(line)) {
      const text = lines.join("\n");
      const isHeading = isUnderline && lines.length === 1;
      const isCode = /^(?: {4}|\t)[^<]*$/.test(text);
      if (lines.length > 0 && !isCode && !NON_PROSE_BLOCK.test(text.trim()))
        yield { text, isHeading };
      if (heading) yield { text: heading[1] ?? heading[2], isHeading: true };
      if (FENCE.test(line)) return;
      lines = isListStart ? [line] : [];
    } else lines.push(rawLine);
  }
}

/** Returns the first heading, unless a paragraph precedes it. */
export function extractDocumentTitle(head: string): string[] {
  for (const { text, isHeading } of parseBlocks(head)) {
    if (isHeading) return [text];
    if (isProse(text)) break;
  }
  return [];
}

/**
 * Returns the first paragraph, unless it is in a section on another topic. The title is used only
 * if the file has nothing else: it is usually the directory's name, or a heading such as "Building".
 */
export function extractReadmeIntroduction(head: string): string[] {
  if (!head.trim().includes("\n") && HEADING.test(head.trim())) return extractDocumentTitle(head);
  let isPastTitle = false;
  for (const { text, isHeading } of parseBlocks(head)) {
    if (isHeading && INTRODUCTION_HEADING.test(toPlainText(text))) continue;
    if (isHeading && isPastTitle) break;
    if (isHeading) isPastTitle = true;
    else if (isProse(text)) return INSTRUCTION.test(toPlainText(text)) ? [] : [text];
  }
  return [];
}

/** Returns the title of a README if it is long enough to be a phrase, unlike a name or "Building". */
export function extractReadmeTitle(head: string): string[] {
  return extractDocumentTitle(head).filter((title) => {
    const text = toPlainText(title);
    return text.split(" ").length >= MIN_TITLE_WORD_COUNT && !INSTRUCTION.test(text);
  });
}

/** Returns false for badges and navigation rows, which have few letters outside their links. */
function isProse(text: string): boolean {
  const withoutLinks = toPlainText(text.replace(LINK_TEXT, "[]"));
  const letters = withoutLinks.replace(/[^a-z\u00c0-\u1fff\u3040-\ud7af]/gi, "");
  return letters.length >= 6 && !/ [|·•] /.test(toPlainText(text));
}
