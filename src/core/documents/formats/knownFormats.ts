import { containsFence } from "../../base/lexer";
import { getBasename } from "../../base/paths";
import { BYTE_ORDER_MARK, splitLines } from "../../base/text";
import { asciidoc } from "./asciidoc";
import { createDocumentBlock, findUnfencedDrawing } from "./documentBlock";
import type { DocumentFormat } from "./format";
import { markdown, mdx } from "./markdown";
import { canContainMarker, canContainTree } from "./prefilter";
import { restructuredText } from "./restructuredText";

/** Markdown is last, so that an `.mdx` file is MDX even if its editor language is Markdown. */
export const documentFormats: readonly DocumentFormat[] = [
  mdx,
  restructuredText,
  asciidoc,
  markdown,
];

const PLAIN_TEXT_EXTENSION = /\.(?:txt|tree)$/i;

/** A file that is one tree. With a marker or a fence, it is parsed as Markdown. */
const plainText: DocumentFormat = {
  ...markdown,
  parse(text) {
    if (canContainMarker(text) || containsFence(text)) return markdown.parse(text);
    const lines = splitLines(text);
    const range = [0, lines.length] as const;
    const prefix = BYTE_ORDER_MARK.exec(text)?.[0] ?? "";
    const documentBlock =
      findUnfencedDrawing(lines, range) ?? createDocumentBlock("plain", lines, range, prefix);
    return { lines, markerComments: [], blocks: [{ documentBlock, heading: "", intro: "" }] };
  },
};

/** Returns the format that matches the file's name, its extension or `languageId`, if any. */
export function findDocumentFormat(
  absolutePath: string,
  languageId = "",
): DocumentFormat | undefined {
  const extension = /\.(\w+)$/.exec(absolutePath)?.[1].toLowerCase() ?? "";
  return documentFormats.find(
    ({ extensions, fileNames, languageIds }) =>
      extensions.includes(extension) ||
      fileNames?.includes(getBasename(absolutePath)) ||
      languageIds.includes(languageId),
  );
}

/** Like `findDocumentFormat`, but defaults to plain text for `.txt` and `.tree`, and else to Markdown. */
export function getDocumentFormat(absolutePath: string, languageId?: string): DocumentFormat {
  const fallback = PLAIN_TEXT_EXTENSION.test(absolutePath) ? plainText : markdown;
  return findDocumentFormat(absolutePath, languageId) ?? fallback;
}

/** Whether a named file can be checked: it has a known format or a marker, or is a plain-text tree. */
export function isDocument(absolutePath: string, text: string): boolean {
  if (findDocumentFormat(absolutePath) || canContainMarker(text)) return true;
  return PLAIN_TEXT_EXTENSION.test(absolutePath) && canContainTree(text);
}

export function isMarkdownFormat(format: DocumentFormat | undefined): boolean {
  return format === markdown || format === mdx;
}
