import type { GlyphList } from "../../options/valueTypes";
import { escapeUnprintable } from "../escape";
import type { FormatterFactory } from "../formatter";
import { BranchRenderer, getCommentBrace, getTreeGlyphs } from "../glyphs";
import { LabelFormatter } from "../labels";
import type { Row } from "../rows";

/** The VT100's line graphics, between `ESC ( 0` and `ESC ( B`. */
const VT100: GlyphList = ["tqq ", "mqq ", "x   ", "    "];

/** The `tree` style, whose output is byte-identical to that of the `tree` program. */
export const createTreeFormatter: FormatterFactory = (writer, context) => {
  const { options } = context;
  const glyphs = getTreeGlyphs(context);
  const branches = new BranchRenderer(options.ansiLines ? VT100 : glyphs);
  const wrapVt100 = (lines: string): string =>
    options.ansiLines && lines !== "" ? `\x1b(0${lines}\x1b(B` : lines;
  const labels = new LabelFormatter(context);

  const writeComment = (comment: string, row: Row, indent: number): void =>
    comment.split("\n").forEach((line, index, lines) => {
      const brace = getCommentBrace(glyphs, index, lines.length);
      const text = line.split("\t").map(escapeUnprintable).join("\t");
      writer.write(
        `${" ".repeat(indent)}${wrapVt100(branches.getContinuationPrefix(row))} ${brace} ${text}\n`,
      );
    });

  return {
    writeRow(row) {
      const { entry } = row;
      const name = labels.formatName(row);
      if (labels.isHiddenRoot(row)) return;
      const metadata = labels.columns.formatAll(entry);
      const guides = branches.getPrefix(row);
      const branch = options.noIndent ? "" : wrapVt100(guides);
      const linePrefix = options.columnsFirst ? metadata + branch : branch + metadata;
      writer.write(linePrefix + labels.formatPrefix(row));
      writer.writeName(name, row);
      writer.write(`${labels.formatSuffix(row)}\n`);
      if (entry.comment !== undefined)
        writeComment(entry.comment, row, options.columnsFirst ? metadata.length : 0);
    },
    end(report) {
      if (report) writer.write(`\n${report}\n`);
    },
  };
};
