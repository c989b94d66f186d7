import { escapeMarkdown } from "../../render/formats/markdown";
import { createDepthCounter, createView, isBlank } from "./documentBlock";
import type { DocumentBlock, View } from "./documentBlock";
import type { DocumentFormat, LinkedItem } from "./format";
import { unescapeAll } from "./markdownTokens";

const MARKDOWN_ITEM = /^( *)[-*+] (?:(.*?)\[((?:[^\\[\]]|\\.)*)\]\((\S*)\))?(.*)$/;
/** Matches inline code, an escape, a JavaScript expression of MDX, or a single brace. */
const CODE_OR_BRACES = /`[^`]*`|\\.|\{[^{}]*\}|[{}]/g;

type ListView = DocumentBlock & { view: View };

/** Presents a list in `format` as Markdown, in which live lists are rendered, and converts it back. */
export function toMarkdownListView(list: DocumentBlock, format: DocumentFormat): ListView {
  if (format.linkedItem) return toLinkedItemView(list, format, format.linkedItem);
  if (format.inline.escape("{", "") === "{")
    return { ...list, view: createView(list, (rows) => [...rows]) };
  // MDX escapes braces, except in the expressions that the list already contains.
  const unescape = (token: string): string => token.replace(/^\\(?=[{}])/, "");
  const escape = (token: string): string => {
    const isExpression = token.length > 1 && list.lines.some((line) => line.includes(` ${token}`));
    return /^[`\\]/.test(token) || isExpression ? token : token.replace(/[{}]/g, "\\$&");
  };
  const lines = list.lines.map((line) => line.replace(CODE_OR_BRACES, unescape));
  const sourceByLine = new Map(lines.map((line, index) => [line, list.lines[index]]));
  const toSource = (line: string): string =>
    sourceByLine.get(line) ?? line.replace(CODE_OR_BRACES, escape);
  return { ...list, lines, view: createView(list, (rows) => rows.map(toSource)) };
}

function toLinkedItemView(
  list: DocumentBlock,
  { inline }: DocumentFormat,
  item: LinkedItem,
): ListView {
  const getSourceDepth = createDepthCounter();
  const columns = [...list.columns];
  const lines = list.lines.map((line, index) => {
    const bullet = /^ *[-*+]+(?= )/.exec(line)?.[0];
    if (bullet === undefined) return line;
    const viewBullet = `${"  ".repeat(getSourceDepth(bullet.length))}-`;
    const match = item.pattern.exec(line);
    if (!match?.groups) return viewBullet + line.slice(bullet.length);
    const { icon, name, address } = match.groups;
    const before = `${viewBullet} ${icon}[`;
    columns[index] += (match.indices?.groups?.name[0] ?? 0) - before.length;
    const plainName = inline.unescape(name, item.getLinkMarkup(address)[0]);
    const target = address.replace(/%(?:5F|2D|2E)/g, decodeURIComponent);
    return `${before}${escapeMarkdown(plainName)}](${target})${line.slice(match[0].length)}`;
  });
  const view = createView(list, (edited) => {
    const getDepth = createDepthCounter();
    const rows = edited.flatMap((line) => {
      const [, indent, icon, name, address, rest] = MARKDOWN_ITEM.exec(line) ?? [];
      if (indent === undefined) return isBlank(line) ? [] : ["", line];
      const bullet = item.formatBullet(getDepth(indent.length));
      if (address === undefined) return `${bullet} ${rest}`;
      const [open, close] = item.getLinkMarkup(address);
      return `${bullet} ${icon}${open}${inline.escape(unescapeAll(name), open)}${close}${rest}`;
    });
    return item.postprocess?.(rows) ?? rows;
  });
  return { ...list, lines, columns, view };
}
