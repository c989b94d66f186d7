import fs from "node:fs";
import path from "node:path";

/**
 * Treescribe has the bytes of tree 2.1.0. Each later version changed a few, and these rules undo
 * just those changes, so that every comparison runs with whichever tree the machine has.
 */

/** One run of tree. Its output is in Latin-1, one character for each byte. */
interface Call {
  args: string[];
  cwd: string;
  /** The value of `TREE_CHARSET`. */
  charset: string;
}

interface Change {
  since: string;
  applies(call: Call): boolean;
  args?(args: string[]): string[];
  output?(text: string, call: Call): string;
}

/** Short flags may be bundled. */
const has = (args: string[], letter: string) =>
  args.some((word) => /^-[a-zA-Z]+$/.test(word) && word.includes(letter));
const isHtml = ({ args }: Call) => args.includes("-H");
const findBaseIndex = (args: string[]) => args.indexOf("-H") + 1;

const CHANGES: Change[] = [
  // The root of a list has the size 0, where it had that of the file.
  {
    since: "2.1.1",
    applies: ({ args }) => args.includes("--fromfile") && has(args, "s"),
    output: (text, { args, cwd }) => {
      const { size } = fs.statSync(path.resolve(cwd, args[args.indexOf("--fromfile") + 1]));
      return text.replace(/ {10}0(?=[ \]])/, String(size).padStart(11));
    },
  },
  // Links hold the root's name unless the base has a dash, and the first row shows it.
  {
    since: "2.2.0",
    applies: isHtml,
    args: (args) => args.map((word, at) => (at === findBaseIndex(args) ? `-${word}` : word)),
    output: (text, { args }) =>
      text.replace(
        /^(\t?(?:\[[^\]]*\](?:&nbsp;)*)?<a(?: [^>]*)?>)[^<]*/m,
        (_, start) => start + args[findBaseIndex(args)],
      ),
  },
  // Links have other characters percent-encoded, and a byte above 127 as a negative number.
  {
    since: "2.2.0",
    applies: isHtml,
    output: (text) =>
      text.replace(/(?<= href=")[^]*?(?=">)/g, (address) =>
        unescape(address.replaceAll("&amp;", "&").replaceAll("%FFFFFF", "%"))
          .replace(/[^\w.~/!$&'()*+,;=@:-]/g, (byte) => escape(byte))
          .replaceAll("&", "&amp;"),
      ),
  },
  // Each step of an HTML row's lines ends in a no-break space, and a blank step has a fourth.
  {
    since: "2.3.0",
    applies: isHtml,
    output: (text) =>
      text.replace(/(?<=^\t)(?:(?:[^\s&<[][^&<[]*|(?:&nbsp;){3})&nbsp;)+/gm, (lines) =>
        lines.replace(/([^&]+|(?:&nbsp;){3})&nbsp;/g, "$1 "),
      ),
  },
  // JSON's report starts on the line of the comma before it.
  {
    since: "2.3.0",
    applies: ({ args }) => has(args, "J"),
    output: (text) => text.replace(/^,(?= )/m, ",\n"),
  },
  // JSON and XML are indented by four spaces.
  {
    since: "2.3.0",
    applies: ({ args }) => has(args, "J") || has(args, "X"),
    output: (text) => text.replace(/^(?: {4})+/gm, (indent) => indent.slice(indent.length / 2)),
  },
  // XML without indentation is one line since 2.3.0. Treescribe prints that line, and ends it.
  {
    since: "2.1.0",
    applies: ({ args }) => has(args, "X") && has(args, "i"),
    output: (text) => `${text.replace(/>\n(?=<|$)/g, ">")}\n`,
  },
  // Line graphics are switched on for each step of a row, and comments lost their braces.
  {
    since: "2.3.0",
    applies: ({ args }) => has(args, "A"),
    output: (text) =>
      text.replace(
        /(?:\x1b\(0[tqmx ]{3}\x1b\(B | {4}(?=(?: {4})*\x1b\(0))+/g,
        (lines) => `\x1b(0${lines.replace(/\x1b\([0B]/g, "")}\x1b(B`,
      ),
  },
  // The lines of East Asian character sets are two dashes longer.
  ...(
    [
      [/^shift_jis$/i, "\x84\xa0", "\x84\x9f"],
      [/^euc-jp$/i, "\xa8\xa2", "\xa8\xa1"],
      [/^euc-kr$/i, "\xa6\xa2", "\xa6\xa1"],
      [/^iso-2022-jp$/i, '\x1b$B("\x1b(B', "\x1b$B(!"],
      [/^gb2312$/i, "\xa9\xa6", "\xa9\xa4"],
      [/^big5$/i, "\xa2\x78", "\xa2\x77"],
    ] as const
  ).map(([name, bar, dash]) => ({
    since: "2.3.0",
    applies: ({ charset }: Call) => name.test(charset),
    output: (text: string) => text.replaceAll(dash + dash, "").replaceAll(`${bar}  `, `${bar} `),
  })),
  // A list's `..` is hidden as a dotfile.
  {
    since: "2.3.0",
    applies: ({ args }) => args.includes("--fromfile") && !has(args, "a"),
    args: (args) => ["-a", "-I", ".[^.]*", ...args],
  },
];

/** Returns the arguments and the output fix that make tree `version` behave like 2.1.0. */
export function createTreeAdapter(version: string, call: Call) {
  const isFrom = (other: string) => version.localeCompare(other, "en", { numeric: true }) >= 0;
  const changes = CHANGES.filter(({ since, applies }) => isFrom(since) && applies(call));
  return {
    args: changes.reduce((words, change) => change.args?.(words) ?? words, call.args),
    mend: (bytes: Buffer) =>
      Buffer.from(
        changes.reduce(
          (text, change) => change.output?.(text, call) ?? text,
          bytes.toString("latin1"),
        ),
        "latin1",
      ),
  };
}
