import { escapeUnprintable } from "../escape";
import type { FormatterFactory } from "../formatter";
import { LabelFormatter } from "../labels";

const COMMANDS: Record<string, string> = {
  "\\": "textbackslash",
  "~": "textasciitilde",
  "^": "textasciicircum",
  "<": "textless",
  ">": "textgreater",
  "|": "textbar",
  "`": "textasciigrave",
  "'": "textquotesingle",
};

/** ". " ends a dirtree item, repeated spaces collapse, and the others form ligatures. */
const UNSAFE_PAIRS = new Set([". ", "  ", "--", ",,"]);
const SPECIAL_IN_LATEX = /[\\~^<>|`'#$%&_{}., -]/g;

/** `next` is the text that follows `text`. Control characters are escaped even with `-N`. */
function escapeLatex(text: string, next = ""): string {
  return escapeUnprintable(text).replace(
    SPECIAL_IN_LATEX,
    (character, index: number, input: string) => {
      if (character in COMMANDS) return `\\${COMMANDS[character]}{}`;
      if ("#$%&_{}".includes(character)) return `\\${character}`;
      return UNSAFE_PAIRS.has(character + (input[index + 1] ?? next[0]))
        ? `${character}{}`
        : character;
    },
  );
}

/** Input for the `dirtree` package, which requires exactly one root per tree. */
export const createLatexFormatter: FormatterFactory = (writer, context) => {
  const labels = new LabelFormatter({ ...context, appearance: undefined });
  let rootCount = 0;
  return {
    writeRow(row) {
      const { entry, depth } = row;
      if (depth === 0) writer.write(`${rootCount++ > 0 ? "}\n" : ""}\\dirtree{%\n`);
      const name = labels.formatName(row);
      if (depth === 0 && context.options.root === false) return writer.write(".1 {}.\n");
      const prefix = labels.columns.formatAll(entry) + labels.formatPrefix(row);
      const suffix = labels.formatSuffix(row);
      const comment = escapeLatex(entry.comment?.replace(/\s+/g, " ") ?? "");
      writer.write(escapeLatex(`.${depth + 1} ${prefix}`, name));
      writer.writeName(escapeLatex(name, suffix), row);
      writer.write(`${escapeLatex(suffix)}${comment && `\\DTcomment{${comment}}`}.\n`);
    },
    end: (report) => writer.write(report ? `}\n% ${report.trim()}\n` : "}\n"),
  };
};
