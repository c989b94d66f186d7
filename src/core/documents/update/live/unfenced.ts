import { UserError } from "../../../base/errors";
import type { Options } from "../../../options/optionTable";
import { isMarkdownStyle } from "../../../render/styles";
import {
  createDepthCounter,
  createDocumentBlock,
  getContinuationPrefix,
  getLastLine,
  isBlank,
  isCodeBlock,
  withPrefix,
  type DocumentBlock,
} from "../../formats/documentBlock";
import { toMarkdownListView } from "../../formats/linkedLists";
import { unescapeAll } from "../../formats/markdownTokens";
import { formatEndMarker, type Marker } from "../../markers/marker";
import type { DocumentContext } from "../markedTree";

const BLANK = /^[\s>]*$/;
/** Another tool's comment in any format, such as `<!-- prettier-ignore-start -->`. */
const OTHER_COMMENT = /^[\s>]*(?:<!--.*-->|\{\s*\/\*.*\*\/\s*\}|\/\/(?!\/).*|\.\. (?!.*::).*)\s*$/;
const CLOSING_COMMENT = /-end\b|enable|restore/;
const ITEM = /^(\s*)[-*+]\s+(.*)/;

/** Whether the style has links or components, which work only outside a fence. */
export function needsNoFence({ style, markdownLinks }: Options): boolean {
  return isMarkdownStyle(style) && (style !== "markdown" || markdownLinks);
}

/**
 * Returns the list between `marker` and its end marker, or an empty block that inserts both when it
 * is written. Undefined if the block is code. A fence that is not empty stays fenced.
 */
export function findUnfencedBlock(
  { lines, format }: DocumentContext,
  marker: Marker,
  options: Options,
): DocumentBlock | undefined {
  const { documentBlock: next, lastLine, endLine } = marker;
  const fence = next && isCodeBlock(next) ? next : undefined;
  if (options.keep || !isMarkdownStyle(options.style)) return undefined;
  if (fence && !(needsNoFence(options) && fence.lines.every(isBlank))) return undefined;
  if (endLine === undefined && next?.shape === "list")
    throw new UserError("ambiguous-block-end", { endMarker: formatEndMarker(format) });
  if (format.linkedItem && !(options.style === "markdown" && options.markdownLinks))
    throw new UserError("style-needs-code-block", { format: format.name });

  const opening = lines[marker.line];
  const prefix = getContinuationPrefix(opening.slice(0, opening.search(/<!--|\{|\.\.|\/\//)));
  const isPadding = (text: string): boolean => BLANK.test(text) || OTHER_COMMENT.test(text);
  let [from, to] = [lastLine + 1, (!fence && endLine) || lastLine + 1];
  while (from < to && isPadding(lines[from])) from++;
  while (from < to && isPadding(lines[to - 1])) to--;
  const list = toMarkdownListView(createDocumentBlock("plain", lines, [from, to], prefix), format);
  if (from < to) {
    const write = (rows: readonly string[]): string[] =>
      normalizeList(rows) === normalizeList(list.lines)
        ? lines.slice(from, to)
        : list.view.write(rows);
    return { ...list, view: { from, to, write } };
  }

  // A new list replaces an empty fence, or else the blank lines between the comments of other tools.
  from = lastLine + 1;
  to = fence ? getLastLine(fence) + 1 : (endLine ?? from);
  for (let index = from; index < (fence?.line ?? to); index++) {
    if (from > lastLine + 1 && CLOSING_COMMENT.test(lines[index])) {
      if (!fence) to = index;
      break;
    }
    if (OTHER_COMMENT.test(lines[index])) from = index + 1;
  }
  const closing = endLine !== undefined && fence ? [] : [""];
  if (endLine === undefined) closing.push(formatEndMarker(format));
  // A line comment that touches a paragraph would be parsed as part of it.
  if (endLine === undefined && !format.comment.close && !BLANK.test(lines[to] ?? ""))
    closing.push("");
  const write = (rows: readonly string[]): string[] => [
    prefix.trimEnd(),
    ...list.view.write(rows),
    ...withPrefix(prefix, closing),
  ];
  return { ...list, view: { from, to, write } };
}

/** Normalizes the indentation, bullets, blank lines and escapes that formatters change. */
export function normalizeList(lines: readonly string[]): string {
  const getDepth = createDepthCounter();
  const items = lines.map((line) =>
    line.replace(
      ITEM,
      (_, indent: string, text) => `\0${getDepth(indent.replaceAll("\t", "    ").length)} ${text}`,
    ),
  );
  return unescapeAll(items.join(" ")).replace(/\s+/g, " ").trim();
}
