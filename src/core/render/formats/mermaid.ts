import { isTraversed } from "../../base/entry";
import { escapeUnprintable } from "../escape";
import type { FormatterFactory } from "../formatter";
import { TREE_VIEW_INDENT } from "../glyphs";
import { LabelFormatter } from "../labels";

const SPECIAL_IN_FLOWCHART =
  /[^\p{L}\p{N}\p{M}\p{Emoji_Presentation}\x80-\x9f ./-]|^[ -]| $|(?<= ) |(?<=^\d+|www)\.|(?<=direction) /gu;

/**
 * Labels are parsed as Markdown and HTML, so special characters become entity codes.
 * C1 controls are not escaped, since HTML reads their codes as Windows-1252.
 */
function escapeNodeLabel(text: string): string {
  return text.toWellFormed().replace(SPECIAL_IN_FLOWCHART, toEntityCode);
}

/** A flowchart from left to right. */
export const createFlowchartFormatter: FormatterFactory = (writer, context) => {
  const { options } = context;
  const labels = new LabelFormatter(context);
  /** The id of the most recent node at each depth. */
  const nodeIds: string[] = [];
  let nodeCount = 0;
  return {
    start: () => writer.write("flowchart LR\n"),
    writeRow(row) {
      const { entry, depth } = row;
      const name = labels.getRawName(row);
      if (labels.isHiddenRoot(row)) return;
      const slash =
        options.folderSlash && entry.kind === "directory" && !name.endsWith("/") ? "/" : "";
      const annotation = labels.formatAnnotation(row);
      nodeIds[depth] = `n${nodeCount++}`;
      writer.write(
        `  ${nodeIds[depth - 1] ? `${nodeIds[depth - 1]} --> ` : ""}${nodeIds[depth]}["`,
      );
      writer.writeName(escapeNodeLabel(name) || " ", row);
      writer.write(`${slash}${annotation && `<br>${escapeNodeLabel(annotation)}`}"]\n`);
    },
    end(report) {
      if (report) writer.write(`  %% ${report.trim()}\n`);
    },
  };
};

const BARE_NAME = /^[\p{L}\p{N}\p{M}_./@+[\]-]+$/u;
/** Mermaid matches these at the start of a line, even as the prefix of a word. */
const KEYWORD = /^(?:title|accTitle|accDescr|treeView-beta)/;
/**
 * Text that Mermaid preprocesses, even inside quotes: an entity code or its internal placeholders,
 * a directive, box-drawing glyphs, HTML (a tag, a character reference or an
 * attribute), the backtick of a Markdown string, and `\n`, which is a line break.
 */
const PREPROCESSED = /[<&`]|\\(?=n)|#(?=\w+;)|ﬂ(?=°)|¶(?=ß)|%(?=%\{)|[─━│┃└┗├┣]|=(?="|$)/g;
/** After the word `style`, Mermaid reads this as a color and drops the line's last semicolon. */
const COLON_BEFORE_HASH = /:(?=\S*#)/g;

const toEntityCode = (character: string): string => `#${character.codePointAt(0)};`;

/** Quoted strings have no escapes, so `quote` and preprocessed text become entity codes. */
function escapeTreeViewText(text: string, quote = ""): string {
  const escaped = text.replace(PREPROCESSED, toEntityCode);
  return (quote ? escaped.replaceAll(quote, toEntityCode) : escaped).replace(
    COLON_BEFORE_HASH,
    toEntityCode,
  );
}

function chooseQuote(name: string): string {
  if (BARE_NAME.test(name) && !KEYWORD.test(name)) return "";
  return name.includes('"') && !name.includes("'") ? "'" : '"';
}

/** Mermaid's tree view. It renders its own root, so a root named `.` is omitted. */
export const createTreeViewFormatter: FormatterFactory = (writer, context) => {
  const labels = new LabelFormatter(context);
  let firstDepth = 0;
  return {
    start: () => writer.write("treeView-beta\n"),
    writeRow(row) {
      const { entry, depth } = row;
      const name = escapeUnprintable(labels.getRawName(row));
      if (depth === 0) firstDepth = labels.isImplicitRoot(row) && !entry.error ? 1 : 0;
      if (depth < firstDepth) return;
      const slash = isTraversed(entry) && !name.endsWith("/") ? "/" : "";
      const quote = chooseQuote(name);
      const annotation = escapeTreeViewText(labels.formatAnnotation(row));
      writer.write(TREE_VIEW_INDENT.repeat(depth - firstDepth + 1) + quote);
      writer.writeName(escapeTreeViewText(name, quote), row);
      writer.write(`${slash}${quote}${annotation && ` ## ${annotation}`}\n`);
    },
    end(report) {
      if (report) writer.write(`%% ${report.trim()}\n`);
    },
  };
};
