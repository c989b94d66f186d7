import { isTraversed } from "../../base/entry";
import { join } from "../../base/paths";
import { encodeUrlPath, escapeUnprintable } from "../escape";
import type { FormatterFactory } from "../formatter";
import { LabelFormatter } from "../labels";

/** Characters that Markdown, MDX or GitHub interpret: anywhere, at word edges or at an item's start. */
const MARKUP =
  /[\\`*[\]{<|~$]|&(?=#?\w+;)|(?<![^\W_])_|_(?![^\W_])|^[#>+=-]|(?<=^\d+)[.)](?=\s|$)|(?<!^|-)>/g;

export function escapeMarkdown(text: string): string {
  return text.replace(MARKUP, "\\$&");
}

/** A nested list. A root named `.` is omitted. */
export const createMarkdownFormatter: FormatterFactory = (writer, context) => {
  const { options, linkBase = "" } = context;
  const appearance = { getIcon: context.appearance?.getIcon };
  const labels = new LabelFormatter({
    ...context,
    appearance,
    options: { ...options, folderSlash: true },
  });
  let firstDepth = 0;
  return {
    writeRow(row) {
      const { entry, depth } = row;
      const name = escapeMarkdown(labels.formatName(row));
      if (depth === 0) firstDepth = labels.isImplicitRoot(row) && !entry.error ? 1 : 0;
      if (depth < firstDepth) return;
      const metadata = labels.columns.formatAll(entry).trim();
      let suffix = escapeMarkdown(`x${labels.formatSuffix(row)}`).slice(1);
      const isLinked = options.markdownLinks && entry.kind !== "elision";
      if (isLinked) {
        const slash = isTraversed(entry) ? "/" : "";
        const url = encodeUrlPath(join(linkBase, row.path) || ".") + slash;
        const linkedSlash = suffix.startsWith("/") ? "/" : "";
        suffix = `${linkedSlash}](${url})${suffix.slice(linkedSlash.length)}`;
      }
      const prefix = labels.formatPrefix(row) + (isLinked ? "[" : "");
      const comment = entry.comment?.replace(/\s+/g, " ").trim();
      const comments = comment ? [escapeMarkdown(escapeUnprintable(comment))] : [];
      writer.write(
        `${"  ".repeat(depth - firstDepth)}- ${metadata && `\`${metadata}\` `}${prefix}`,
      );
      writer.writeName(name, row, { prefix, suffix: suffix, comments });
      writer.write(`${[suffix, ...comments].join(" # ")}\n`);
    },
    end(report) {
      if (report) writer.write(`\n${report.trim()}\n`);
    },
  };
};

const BARE_STARLIGHT_NAME = /^[+@]?[\p{L}\p{N}.][\p{L}\p{N}\p{M}./-]*$/u;
/** Words that would become a dash, an ellipsis, a link or a numbered list. */
const REWRITTEN_WORD = /--|\.\.|www\.|^\d+\.$/i;
/** Characters that MDX, its GitHub extensions or Starlight's directives interpret in a comment. */
const MDX_MARKUP = /[\\`*_[\]<{}~|$&]|:(?=\S)|(?<=www)\./gi;

/** Returns backtick runs longer than any in `name`, padded if it starts or ends with one or a space. */
function getCodeSpanDelimiters(name: string): [open: string, close: string] {
  let backticks = "`";
  while (name.includes(backticks)) backticks += "`";
  const space = /^[` ]|[` ]$/.test(name) && name.trim() !== "" ? " " : "";
  return [backticks + space, space + backticks];
}

/** MDX for Starlight's `<FileTree>`. A root named `.` is omitted, unless the list would be empty. */
export const createStarlightFormatter: FormatterFactory = (writer, context) => {
  const labels = new LabelFormatter(context);
  let firstDepth = 0;
  return {
    start: () => writer.write("<FileTree>\n\n"),
    writeRow(row) {
      const { entry, depth } = row;
      const rawName = labels.getRawName(row);
      if (depth === 0) firstDepth = labels.isImplicitRoot(row) && row.hasChildren ? 1 : 0;
      if (depth < firstDepth) return;
      writer.write(`${"  ".repeat(depth - firstDepth)}- `);
      if (entry.kind === "elision") {
        // Starlight reads `…` as a placeholder, and the text after it as a comment.
        writer.writeName(escapeUnprintable(rawName).replace(MDX_MARKUP, "\\$&"), row);
      } else {
        const name = escapeUnprintable(labels.escapeName(rawName));
        const slash = isTraversed(entry) && !name.endsWith("/") ? "/" : "";
        const isBare = BARE_STARLIGHT_NAME.test(name) && !REWRITTEN_WORD.test(name);
        const [open, close] = isBare ? ["", ""] : getCodeSpanDelimiters(name + slash);
        writer.write(open);
        writer.writeName(name, row);
        writer.write(slash + close);
      }
      const annotation = labels.formatAnnotation(row).replace(MDX_MARKUP, "\\$&");
      writer.write(`${annotation && ` ${annotation}`}\n`);
    },
    end(report) {
      writer.write("\n</FileTree>\n");
      if (report) writer.write(`\n${report.trim()}\n`);
    },
  };
};
