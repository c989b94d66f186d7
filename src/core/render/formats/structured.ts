import { getEntrySize, type Entry, type EntryKind } from "../../base/entry";
import type { Options } from "../../options/optionTable";
import type { ColumnFormatter } from "../columns";
import { escapeNonAscii, escapeXml } from "../escape";
import type { FormatterFactory } from "../formatter";
import { getCharset, UTF8_NAME } from "../glyphs";
import { LabelFormatter } from "../labels";
import type { Row } from "../rows";
import type { Totals } from "../totals";

/** The type names in the JSON and XML output of `tree`. */
export const TREE_TYPE_NAMES: Record<EntryKind, string> = {
  file: "file",
  directory: "directory",
  link: "link",
  pipe: "fifo",
  socket: "socket",
  block: "block",
  character: "char",
  unknown: "unknown",
  elision: "elision",
};

/** The value is null if the file system does not provide it. */
type Attribute = [name: string, value: string | number | bigint | boolean | null];

/** Returns the attributes that follow the name of a row. */
function getEntryAttributes(
  { entry, depth }: Row,
  columns: ColumnFormatter,
  hasHumanSizes: boolean,
): Attribute[] {
  const list: Attribute[] = [];
  const counts = entry.descendantCounts ?? entry.omittedCounts;
  const unlistedCount = entry.descendantCounts?.unlistedDirectories;
  if (entry.comment !== undefined) list.push(["info", entry.comment]);
  if (entry.change) list.push(["status", entry.change.state]);
  if (entry.change?.from !== undefined) list.push(["from", entry.change.from]);
  if (entry.change?.lines === "binary") list.push(["binary", true]);
  if (entry.lineCounts)
    list.push(["added", entry.lineCounts.added], ["removed", entry.lineCounts.removed]);
  if (entry.link && depth > 0) list.push(["target", entry.link.target ?? null]);
  if (counts) list.push(["directories", counts.directories], ["files", counts.files]);
  if (unlistedCount) list.push(["unopened", unlistedCount]);
  if (entry.kind === "elision" || entry.error?.kind === "missing") return list;
  for (const column of columns.enabled) {
    const { mode, uid, gid, modified } = entry.stats ?? {};
    const size = getEntrySize(entry);
    const format = (value: unknown): string | null =>
      value === undefined ? null : columns.formatCell(column, entry);
    if (column === "inode" || column === "device")
      list.push([column === "inode" ? "inode" : "dev", depth === 0 ? 0 : getId(entry, column)]);
    else if (column === "permissions") {
      const octal = mode === undefined ? null : (mode & 0o7777).toString(8).padStart(4, "0");
      list.push(["mode", octal], ["prot", format(mode)]);
    } else if (column === "date") list.push(["time", format(modified)]);
    else if (column === "owner") list.push(["user", format(uid)?.trim() ?? null]);
    else if (column === "group") list.push(["group", format(gid)?.trim() ?? null]);
    else list.push(["size", (hasHumanSizes ? format(size)?.trim() : size) ?? null]);
  }
  return list;
}

/** Returns the inode or device number. For a link, `tree` reports its target's, or 0 if it dangles. */
function getId({ link, stats }: Entry, field: "inode" | "device"): number | bigint | null {
  if (link === undefined) return stats?.[field] ?? null;
  return link.stats?.[field] ?? (stats?.[field] === undefined ? null : 0);
}

function getReportAttributes(totals: Totals, options: Options): Attribute[] {
  const list: Attribute[] = options.folderSizes ? [["size", totals.size]] : [];
  list.push(["directories", totals.directories]);
  if (!options.foldersOnly) list.push(["files", totals.files]);
  return [...list, ...Object.entries<number>({ ...totals.lineCounts })];
}

const PLAIN_JSON_STRING = /^[ !#-[\]-~]*$/;

/** An invalid UTF-8 byte becomes `\udc80` to `\udcff`, which Python's `os.fsencode` restores. */
function quoteJson(text: string): string {
  return PLAIN_JSON_STRING.test(text) ? `"${text}"` : JSON.stringify(text);
}

function formatJsonMembers(attributes: readonly Attribute[]): string {
  let text = "";
  for (const [name, value] of attributes)
    text += `,"${name}":${typeof value === "string" ? quoteJson(value) : value}`;
  return text;
}

/** The output of `tree -J`, but valid JSON even after errors. */
export const createJsonFormatter: FormatterFactory = (writer, context) => {
  const { options } = context;
  const labels = new LabelFormatter(context);
  const newline = options.noIndent ? "" : "\n";
  const getIndent = (depth: number): string => (options.noIndent ? "" : "  ".repeat(depth + 1));
  const formatClosing = ({ depth, isLast }: Row): string =>
    depth === 0 ? "}" : (isLast ? "}" : "},") + newline;
  let rootCount = 0;
  return {
    start: () => writer.write(`[${newline}`),
    writeRow(row) {
      const { entry, depth } = row;
      if (depth === 0 && rootCount++ > 0) writer.write(`,${newline}`);
      writer.write(`${getIndent(depth)}{"type":"${TREE_TYPE_NAMES[entry.kind]}","name":`);
      writer.writeName(quoteJson(labels.getRawName(row)), row);
      const hasHumanSizes = options.sizeUnits !== "bytes";
      let attributes = formatJsonMembers(getEntryAttributes(row, labels.columns, hasHumanSizes));
      if (row.hasChildren) return writer.write(`${attributes},"contents":[${newline}`);
      if (entry.error) attributes += `,"contents":[{"error": ${quoteJson(entry.error.text)}}]`;
      writer.write(attributes + formatClosing(row));
    },
    leaveDirectory: (row) => writer.write(`${getIndent(row.depth)}]${formatClosing(row)}`),
    end(report, totals) {
      writer.write(newline);
      if (report) {
        const counts = formatJsonMembers(getReportAttributes(totals, options));
        writer.write(`,${newline}${getIndent(0)}{"type":"report"${counts}}`);
      }
      writer.write(`${newline}]\n`);
    },
  };
};

/** The output of `tree -X`, but well-formed even after errors. */
export const createXmlFormatter: FormatterFactory = (writer, context) => {
  const { options } = context;
  const labels = new LabelFormatter(context);
  const charset = getCharset(context);
  const formatLine = (depth: number, text: string): string =>
    options.noIndent ? text : `${"  ".repeat(depth)}${text}\n`;
  const escape =
    charset === "" || UTF8_NAME.test(charset)
      ? escapeXml
      : (text: string): string => escapeNonAscii(escapeXml(text));
  return {
    start() {
      const encoding = charset && ` encoding="${escapeXml(charset)}"`;
      writer.write(formatLine(0, `<?xml version="1.0"${encoding}?>`) + formatLine(0, "<tree>"));
    },
    writeRow(row) {
      const { entry, depth } = row;
      const type = TREE_TYPE_NAMES[entry.kind];
      writer.write(`${options.noIndent ? "" : "  ".repeat(depth + 1)}<${type} name="`);
      writer.writeName(escape(labels.getRawName(row)), row);
      const attributes = getEntryAttributes(row, labels.columns, false)
        .map(([name, value]) => ` ${name}="${escape(String(value ?? "?"))}"`)
        .join("");
      const error = entry.error ? `<error>${escape(entry.error.text)}</error>` : "";
      if (row.hasChildren) writer.write(formatLine(0, `"${attributes}>`));
      else if (depth > 0) writer.write(formatLine(0, `"${attributes}>${error}</${type}>`));
      else writer.write(formatLine(0, `"${attributes}>${error}`) + formatLine(1, `</${type}>`));
    },
    leaveDirectory: ({ entry, depth }) =>
      writer.write(formatLine(depth + 1, `</${TREE_TYPE_NAMES[entry.kind]}>`)),
    end(report, totals) {
      if (report) {
        writer.write(formatLine(1, "<report>"));
        for (const [name, count] of getReportAttributes(totals, options))
          writer.write(formatLine(2, `<${name}>${count}</${name}>`));
        writer.write(formatLine(1, "</report>"));
      }
      writer.write("</tree>\n");
    },
  };
};
