import type { Entry } from "../../base/entry";
import { stripTrailingSlash } from "../../base/paths";
import { STARTS_WITH_QUOTE } from "../../base/text";
import type { FramedText } from "../../syntax/lines/frame";
import {
  createDepthLimitError,
  createLineError,
  ParseError,
  quoteExcerpt,
  textLimits,
  type TextLine,
} from "../../syntax/lines/textLines";
import { createFramedResult, type ParsedText } from "../parsedText";
import { isElisionName, setLinkTarget } from "../paths/pathList";
import { stripParentPaths } from "./jsonTree";

/** An unquoted name with a space must end in an extension or a colon, or it has a comment. */
const ROW =
  /^( *)(- )?(?:\? )?("(?:[^"\\]|\\.)*"|'(?:[^']|'')*'|[^\s"'#*`[{|─-╿-][^\s:]*(?:(?: [\p{L}\p{N}][^\s:]*){1,8}(?:(?<=\.\w+)|(?=:)))?)(:(?: \[\]| \{\})?)?(?: +# ?(.*))?$/u;
/** The colon on its own line after a long explicit key. */
const LATE_COLON = /^ +:(?: \[\])?(?: # .*)?$/;
const IGNORED_LINE = /^\s*#(?: |$)|^---$|^\[\]$/;
/** A comment line, other than the report. */
const TITLE = /^\s*# (?!\d+ director)/;

/** Whether the lines are YAML in which a directory is a key and a file is a list item. */
export function isYamlTree(lines: readonly TextLine[]): boolean {
  const rows = lines
    .filter(({ text }) => !IGNORED_LINE.test(text) && !LATE_COLON.test(text))
    .map(({ text }) => ROW.exec(text));
  if (!rows.every((row) => row !== null && (row[2] || row[4]))) return false;
  // A first line with a colon, above a flat list, is a caption.
  return rows.some(
    (row, index) =>
      row && (STARTS_WITH_QUOTE.test(row[3]) || (row[4] && (index > 0 || row[2] || rows[1]?.[1]))),
  );
}

export function parseYamlTree(framed: FramedText): ParsedText {
  const root: Entry = { name: ".", kind: "directory" };
  const ancestors = [{ column: -1, entry: root }];
  for (const line of framed.lines) {
    const { text, number } = line;
    if (IGNORED_LINE.test(text) || LATE_COLON.test(text)) continue;
    const row = ROW.exec(text);
    if (!row) throw createLineError(line, "yaml-invalid-entry");
    const [, indent, dash = "", scalar, colon, comment] = row;
    // A key's items may have the same indentation as the key.
    const column = indent.length + dash.length;
    while (column <= ancestors[ancestors.length - 1].column) ancestors.pop();
    if (ancestors.length > textLimits.levels) throw createDepthLimitError(number);
    const directory = ancestors[ancestors.length - 1].entry;
    if (directory.kind === "file" || directory.kind === "elision")
      throw new ParseError(number, "yaml-child-of-file", { parent: quoteExcerpt(directory.name) });
    const name = parseScalar(scalar, number);
    const isDirectory =
      colon !== undefined || text.startsWith("? ", column) || stripTrailingSlash(name) !== name;
    const kind = isDirectory ? "directory" : isElisionName(name) ? "elision" : "file";
    const entry: Entry = { name: stripTrailingSlash(name), kind };
    if (comment?.startsWith("-> ")) setLinkTarget(entry, comment.slice(3));
    else if (comment) entry.comment = comment;
    if (entry.link && isDirectory) entry.link.kind = "directory";
    (directory.children ??= []).push(entry);
    ancestors.push({ column, entry });
  }
  const [only, other] = root.children ?? [];
  const roots = stripParentPaths([other === undefined && only.kind === "directory" ? only : root]);
  const titles = framed.lines.filter(({ text }) => TITLE.test(text));
  return createFramedResult("yaml", framed, roots, titles);
}

function parseScalar(scalar: string, line: number): string {
  if (scalar.length === 2 && STARTS_WITH_QUOTE.test(scalar))
    throw new ParseError(line, "empty-name");
  if (scalar[0] === "'") return scalar.slice(1, -1).replaceAll("''", "'");
  try {
    return scalar[0] === '"' ? (JSON.parse(scalar) as string) : scalar;
  } catch {
    throw new ParseError(line, "yaml-unknown-escape", { text: quoteExcerpt(scalar) });
  }
}
