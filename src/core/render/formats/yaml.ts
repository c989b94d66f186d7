import { isTraversed } from "../../base/entry";
import type { FormatterFactory } from "../formatter";
import { LabelFormatter } from "../labels";

const PLAIN_SCALAR = /^\.?[a-z_][\w./-]*$/i;
/** Plain scalars that YAML 1.1 or 1.2 does not parse as strings. */
const RESERVED =
  /^(y|n|yes|no|on|off|true|false|null|\.inf|\.nan|e[-+]?\d+|\.?_[\d_]*(e[-+]?\d+)?|\.e[-+]?\d+)$/i;
const MAX_SIMPLE_KEY_LENGTH = 1000;
const UNPRINTABLE_IN_YAML = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;

function formatScalar(text: string): string {
  if (PLAIN_SCALAR.test(text) && !RESERVED.test(text)) return text;
  const toUnicodeEscape = (character: string): string =>
    `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(UNPRINTABLE_IN_YAML, toUnicodeEscape);
}

/** A file is a scalar, a directory maps its name to a sequence, and annotations are comments. */
export const createYamlFormatter: FormatterFactory = (writer, context) => {
  const labels = new LabelFormatter(context);
  const firstDepth = context.options.root === false ? 1 : 0;
  let isEmpty = true;
  return {
    writeRow(row) {
      const name = formatScalar(labels.getRawName(row));
      if (labels.isHiddenRoot(row)) return;
      const indent = "    ".repeat(Math.max(0, row.depth - firstDepth));
      const isMap = isTraversed(row.entry);
      const isLong = isMap && name.length > MAX_SIMPLE_KEY_LENGTH;
      const value = isMap ? `${isLong ? `\n${indent}  ` : ""}:${row.hasChildren ? "" : " []"}` : "";
      const annotation = labels.formatAnnotation(row);
      writer.write(`${indent}- ${isLong ? "? " : ""}`);
      writer.writeName(name, row);
      writer.write(`${value}${annotation && ` # ${annotation}`}\n`);
      isEmpty = false;
    },
    end(report) {
      if (isEmpty) writer.write("[]\n");
      if (report) writer.write(`# ${report.trim()}\n`);
    },
  };
};
