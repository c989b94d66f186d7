import { measureDisplayWidth } from "../../base/displayWidth";
import { BLOCK_COMMENT_START, isTableDelimiterRow, TABLE_CELL_DELIMITER } from "../../base/lexer";
import { escapeUnprintable } from "../../render/escape";
import { EMPTY_CONTENT, getContentText, type RowContent } from "../../syntax/content/rowContent";
import { detectCommentColumn, getLabelEndColumn } from "../../syntax/edit/alignComments";
import { replaceContentRange, setContent } from "../../syntax/edit/entryEdits";
import { findMostCommon } from "../../syntax/parse/buildTree";
import { fixBranches } from "../../syntax/printTree";
import type { SyntaxEntry, SyntaxTree } from "../../syntax/syntaxTree";
import { getBlockSyntax, type BlockSyntax } from "../formats/blockSyntax";
import type { NameMatch } from "../resolve/match";

const EMPTY_CELL = /\|(\s+)(?=\|)/;
const TABLE_CELL = /(?:\\\||[^|])+/g;
/** Captures the slash and the closing markup after a name, without a symbolic link's target. */
const CLOSE = /^([/\\]?):?(.*?)(?:\/?| -> .*)$/;
/** The colon that separates a name from its comment inside emphasis, as in "**`cart`:**". */
const COLON_IN_EMPHASIS = /[:：](?=[*_]+$)/;
/** The fragment and title after an address, which a new row must not copy from its template. */
const FRAGMENT_AND_TITLE = /^(?:[#?][^\s)>"'[]*)?(?: "[^"]*"(?=\)))?/;
/** The rest of a name like `{a,b}.ts`, up to its markup. */
const OTHER_NAMES = /^[^`*\]<]*/;
const GENERIC_ICON = /^[📁📂📄📜]/u;

/** Formats `path` with the prefix and separators of `oldName`, escaped for the markup `open`. */
export function formatPathLike(
  path: string,
  open: string,
  oldName: string,
  tree: SyntaxTree,
): string {
  const syntax = getBlockSyntax(tree);
  const plain = syntax.unescape(oldName, open);
  const start = /^\.?[/\\]/.exec(plain)?.[0] ?? "";
  const isWindows = /\\\w/.test(plain) && !plain.includes("/");
  return syntax.escape(start + (isWindows ? path.replaceAll("/", "\\") : path), open);
}

/** Replaces `name` in `row` with `path`, formatted like the old name. */
export function replaceName(
  tree: SyntaxTree,
  row: SyntaxEntry,
  name: NameMatch["name"],
  path: string,
): void {
  const text = getContentText(row);
  const [open, oldName] = [text.slice(name.open, name.start), text.slice(name.start, name.end)];
  const newName = formatPathLike(escapeUnprintable(path), open, oldName, tree);
  if (newName !== oldName) replaceContentRange(row, name.start, name.end, newName);
}

/** An existing row, before any edit, whose formatting a new row copies. */
export interface TemplateRow {
  match: NameMatch;
  text: string;
}

/** Returns the content of a new row, formatted like `templates`, of which the nearest is first. */
export function createRowContent(
  templates: readonly TemplateRow[],
  { path, address, isDirectory }: { path: string; address: string; isDirectory: boolean },
  tree: SyntaxTree,
): RowContent {
  const named = templates.filter(({ match }) => !match.name.isAddress);
  const sameKind = named.find(({ match }) => match.isDirectory === isDirectory);
  const slash = isDirectory && (sameKind?.match.name.hasSlash ?? true) ? "/" : "";
  const syntax = getBlockSyntax(tree);
  const toRowContent = (template: TemplateRow | undefined, content: RowContent): RowContent =>
    template && syntax.isTable ? formatTableRow(template, content, isCompact(tree)) : content;
  if (named.length === 0)
    return toRowContent(templates[0], {
      ...EMPTY_CONTENT,
      name: syntax.escape(escapeUnprintable(path), ""),
      close: slash,
    });
  const { match, text } = sameKind ?? named[0];
  const { name } = match;
  const after = text.slice(name.end, name.close).replace(name.otherSuffixes ? OTHER_NAMES : "", "");
  const [, templateSlash = "", markup = ""] =
    CLOSE.exec(after.replace(COLON_IN_EMPHASIS, "")) ?? [];
  const target = address + (isDirectory ? "/" : "");
  const opening = text.slice(name.open, name.start);
  const [open, closingMarkup] = replaceLinkTarget(opening, markup, target, syntax);
  const hasIcons = templates.every((template) => template.match.row.icon !== "");
  const content = {
    ...EMPTY_CONTENT,
    icon: hasIcons ? chooseIcon(sameKind?.match.row.icon, isDirectory) : "",
    open,
    name: formatPathLike(escapeUnprintable(path), open, text.slice(name.start, name.end), tree),
    close: (slash && (templateSlash || slash)) + closingMarkup,
  };
  return toRowContent(sameKind ?? named[0], content);
}

/** Returns the markup `open` and `close` with the address of any link replaced by `target`. */
function replaceLinkTarget(
  open: string,
  close: string,
  target: string,
  syntax: BlockSyntax,
): string[] {
  const { links, references } = syntax;
  let text = `${open}\0${close}`;
  // A new row has no link definition, so a reference link becomes an inline link.
  if (references)
    text = text.replace(references.pattern, (_, label: string) =>
      references.withAddress(label, "x"),
    );
  for (const kind of links) {
    const [start, end] = [...text.matchAll(kind.pattern)].at(0)?.indices?.[1] ?? [];
    if (start === undefined) continue;
    const path = kind.impliedExtensions ? target.replace(/\.\w+$/, "") : target;
    const prefix = text.startsWith("./", start) && !path.startsWith("../") ? "./" : "";
    const rest = text.slice(end).replace(FRAGMENT_AND_TITLE, "");
    text = text.slice(0, start) + prefix + kind.write(path, "") + rest;
  }
  return text.split("\0");
}

/** Reuses only a generic `icon`, because a specific one describes another entry. */
function chooseIcon(icon: string | undefined, isDirectory: boolean): string {
  return icon && GENERIC_ICON.test(icon) ? icon : isDirectory ? "📁 " : "📄 ";
}

/** Whether the tree is a Markdown table without alignment. Linters then require single spaces. */
function isCompact({ head: [header, delimiterRow], entries }: SyntaxTree): boolean {
  if (!delimiterRow || !isTableDelimiterRow(getContentText(delimiterRow).trim())) return false;
  return [header, ...entries.slice(0, 20)].every((row) => !getContentText(row).includes("  "));
}

/** Returns a table row like `template`, with `content` in the cell of its name and no other text. */
function formatTableRow(
  { text: template, match }: TemplateRow,
  content: RowContent,
  isUnaligned: boolean,
): RowContent {
  const offset = match.name.open;
  const clearCells = (text: string): string =>
    text.replace(TABLE_CELL, (cell) => " ".repeat(isUnaligned ? 1 : measureDisplayWidth(cell)));
  const start = template.lastIndexOf("|", offset) + 1;
  const end = template.slice(offset).search(TABLE_CELL_DELIMITER);
  const cell = template.slice(start, end < 0 ? undefined : offset + end);
  const icon = clearCells(template.slice(0, start)).replace(/^ +/, "| ") + (start > 0 ? " " : "");
  const padding =
    measureDisplayWidth(cell) - measureDisplayWidth(getContentText(content)) - (start > 0 ? 1 : 0);
  const rest = end < 0 ? "" : clearCells(template.slice(offset + end)).trimEnd();
  const gap = rest && " ".repeat(Math.max(1, isUnaligned ? 1 : padding));
  return { ...content, icon, gap, comment: rest };
}

/**
 * Returns a function that sets comments on new rows, with the delimiter and column of the existing
 * comments. Call it before any edit.
 */
export function createCommentWriter(
  tree: SyntaxTree,
): (comments: ReadonlyMap<SyntaxEntry, string>) => void {
  const isList = tree.style === "markdown";
  const commentedRows = tree.entries.filter(
    ({ commentMarker, comment }) => comment !== "" && !BLOCK_COMMENT_START.test(commentMarker),
  );
  const commonestMarker = findMostCommon(commentedRows.map(({ commentMarker }) => commentMarker));
  const mark = commonestMarker || (isList ? "– " : "# ");
  const isAttached = commentedRows.some((row) => row.commentMarker === mark && row.gap === "");
  const { column = 0 } = detectCommentColumn(tree);
  return (comments) => {
    const syntax = getBlockSyntax(tree);
    fixBranches(tree);
    for (const [row, description] of comments) {
      const comment = syntax.escape(description, "");
      if (syntax.isTable) {
        const fillCell = (_: string, blank: string): string =>
          `|${` ${comment} `.padEnd(blank.length)}`;
        setContent(row, { comment: row.comment.replace(EMPTY_CELL, fillCell) });
        continue;
      }
      const width = getLabelEndColumn(row);
      const gap = isAttached ? 0 : isList ? 1 : Math.max(column > width ? 1 : 2, column - width);
      setContent(row, { gap: " ".repeat(gap), commentMarker: mark, comment });
    }
  };
}
