import { measureDisplayWidth } from "../../base/displayWidth";
import { isTraversed } from "../../base/entry";
import { join } from "../../base/paths";
import { escapeUnprintable } from "../escape";
import type { FormatterFactory, OutputWriter, RowLabel } from "../formatter";
import { BranchRenderer, GLYPH_SETS } from "../glyphs";
import { formatCountSuffix, LabelFormatter } from "../labels";
import type { Row } from "../rows";

/** The styles that differ only in their four branch glyphs. */
export const createGlyphFormatter: FormatterFactory = (writer, context, hasComments) => {
  const { style, root, noIndent, columnsFirst, glyphs: customGlyphs } = context.options;
  const glyphs = style in GLYPH_SETS ? GLYPH_SETS[style as keyof typeof GLYPH_SETS] : customGlyphs;
  const firstDepth = root === false ? (style === "indent" ? 2 : 1) : style === "treeprint" ? 0 : 1;
  const branches = noIndent
    ? new BranchRenderer(glyphs, Infinity)
    : new BranchRenderer(glyphs, firstDepth, style === "treeprint" ? " " : "");
  const labels = new LabelFormatter(context);
  const lines = new LineWriter(writer, hasComments());
  return {
    writeRow(row) {
      let name = labels.formatName(row);
      if (labels.isHiddenRoot(row)) return;
      if (row.depth === 0 && style === "plus" && root === true && row.entry.name === "/")
        name = "ROOT";
      const metadata = labels.columns.formatAll(row.entry);
      const branch = branches.getPrefix(row);
      const head = columnsFirst ? metadata + branch : branch + metadata;
      let continuation = "";
      if (row.entry.comment !== undefined) {
        const indent = columnsFirst ? " ".repeat(metadata.length) : "";
        const bar = row.hasChildren && !noIndent ? glyphs[2] : "";
        continuation = (indent + branches.getContinuationPrefix(row) + bar).trimEnd();
      }
      const prefix = labels.formatPrefix(row);
      lines.add({ row, head, prefix, name, suffix: labels.formatSuffix(row), continuation });
    },
    end: (report) => lines.end(report),
  };
};

/** One path per line, relative to the root. */
export const createPathsFormatter: FormatterFactory = (writer, context, hasComments) => {
  const { options, appearance } = context;
  const { escapeName, columns } = new LabelFormatter(context);
  const lines = new LineWriter(writer, hasComments());
  let basePath = "";
  return {
    writeRow(row) {
      const { entry, depth } = row;
      if (depth === 0) basePath = options.fullPaths ? entry.name : "";
      if (depth === 0 && !entry.error) return;
      const path = escapeName(depth === 0 ? entry.name : join(basePath, row.path));
      const prefix = appearance?.getIcon?.(row) ?? "";
      const name = appearance?.colorize?.(path, row, "name") ?? path;
      const error = entry.error ? `  [${entry.error.text}]` : "";
      const suffix = (isTraversed(entry) ? "/" : "") + formatCountSuffix(entry) + error;
      lines.add({ row, head: columns.formatAll(entry), prefix, name, suffix, continuation: "" });
    },
    end: (report) => lines.end(report),
  };
};

interface TextLine extends RowLabel {
  row: Row;
  /** The branches and columns before `prefix`. */
  head: string;
  name: string;
  /** The start of each additional line of the row's comment. */
  continuation: string;
}

const COMMENT_GAP = 2;

/** Writes lines and aligns their comments after the widest line, which requires `isBuffered`. */
class LineWriter {
  private readonly buffer: TextLine[] = [];

  constructor(
    private readonly writer: OutputWriter,
    private readonly isBuffered: boolean,
  ) {}

  add(line: TextLine): void {
    if (this.isBuffered) this.buffer.push(line);
    else this.write(line, "");
  }

  end(report: string | undefined): void {
    const widths = this.buffer.map(({ head, prefix, name, suffix }) =>
      measureDisplayWidth(head + prefix + name + suffix),
    );
    const column = widths.reduce((max, width) => Math.max(max, width), 0) + COMMENT_GAP;
    this.buffer.forEach((line, lineIndex) => {
      const comments =
        line.row.entry.comment?.replaceAll("\t", " ").split("\n").map(escapeUnprintable) ?? [];
      const padded = comments.map((comment, index) => {
        const start = index === 0 ? "" : `\n${line.continuation}`;
        const width = index === 0 ? widths[lineIndex] : measureDisplayWidth(line.continuation);
        return `${start}${" ".repeat(column - width)}# ${comment}`.trimEnd();
      });
      this.write({ ...line, comments }, padded.join(""));
    });
    if (report) this.writer.write(`\n${report}\n`);
  }

  private write(line: TextLine, comment: string): void {
    this.writer.write(line.head + line.prefix);
    this.writer.writeName(line.name, line.row, line);
    this.writer.write(`${line.suffix}${comment}\n`);
  }
}
