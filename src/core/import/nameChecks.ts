import { isDefiniteName } from "../syntax/content/classifyText";
import { ParseError, quoteExcerpt, type TextLine } from "../syntax/lines/textLines";
import { findPathViolation } from "../syntax/nameGrammar";

/** A name or a path that was parsed from text that does not quote its names. */
export interface ParsedName {
  path: string;
  line: number;
  isDirectory?: boolean;
}

/** A size or a count. A year, or a number with a leading zero, may start a name. */
const AMOUNT = String.raw`(?!(?:19|20)\d\d\s|0\d)(?<amount>\d[\d.,]*)(?: ?[kKMGT]i?)?B?`;
/** A status letter or tag, or a verb as in `copying` and `removed`. */
const STATUS = /^(?:\S|\[.+\]|[A-Z]{4,}|[A-Za-z]{2,}(?:ing|ed))$/;
const LABELED_PATH = new RegExp(
  String.raw`^\s*(?:${AMOUNT}(?:\s+\d+)*|(?<label>[a-zA-Z]+(?: [a-z]+)?|[?!~]|\[[\w+ -]+\])(?= ))\s+(?<path>[a-z._/'‘]\S*)(?: (?:->|to) \S+| \(.*\))?$`,
);
const SOURCE_DIRECTORY = /^(?:src|lib|dist)\//;
const COMMAND =
  /^\s*(?:cd|mkdir|touch|rm|sudo|npm|npx|pip|git|docker|echo|curl|import) [-\w.~"']\S*(?: |$)(?<!\.(?:md|txt|pdf|docx?))/;
const MAX_CHECKED_LENGTH = 400;

/** Creates the error for an invalid file name. `reason` is a clause such as "it is a sentence". */
export function createNameError(
  { path, line }: ParsedName,
  reason: string,
  format: "paths" | "pairs" | "outline" | "drawing" = "paths",
): ParseError {
  const hint =
    format === "paths" || format === "pairs"
      ? `To accept any name, use --from ${format}.`
      : `Correct the line, or use --from ${format} to render it as it is.`;
  const name = quoteExcerpt(path.trim());
  return new ParseError(line, "invalid-file-name", { name, reason, hint });
}

export function assertName(name: ParsedName): void {
  const violation = findPathViolation(name.path, name.isDirectory);
  if (violation) throw createNameError(name, violation);
}

/** Throws for the first invalid name if more than `allowedCount` of `names` are invalid. */
export function assertNames(
  names: readonly ParsedName[],
  format: Parameters<typeof createNameError>[2],
  allowedCount = 0,
): void {
  const invalid = names.flatMap((name) => {
    const violation = findPathViolation(name.path, name.isDirectory);
    return violation ? { name, violation } : [];
  });
  if (invalid.length > allowedCount)
    throw createNameError(invalid[0].name, invalid[0].violation, format);
}

/**
 * Throws if most lines are a label and a path, as in `12 src/a.ts` or `copying src/a.py`, or are
 * commands. Each such line alone is a valid name, so only the whole list shows the column.
 */
export function assertNoLabelColumn(lines: readonly TextLine[]): void {
  const texts = lines.map(({ text }) => text.slice(0, MAX_CHECKED_LENGTH));
  const fail = (index: number, reason: string): never => {
    throw createNameError({ path: texts[index], line: lines[index].number }, reason);
  };
  const commands = texts.filter((text) => COMMAND.test(text));
  if (commands.length > 0 && commands.length * 2 >= texts.length)
    fail(texts.indexOf(commands[0]), "it is a command");

  const rows = texts.flatMap((text, index) => {
    const groups: Partial<Record<string, string>> = LABELED_PATH.exec(text)?.groups ?? {};
    const { amount, label = "", path } = groups;
    return path ? { index, amount, label, path } : [];
  });
  if (rows.length * 2 <= texts.length) return;
  // `1 intro.md` and `2 setup.md` are numbered names.
  const amounts = [...new Set(rows.flatMap(({ amount }) => (amount ? parseFloat(amount) : [])))];
  const isNumbered = amounts.every((amount) => amount <= amounts.length && amount % 1 === 0);
  const hasPath = rows.some(({ path }) => path.includes("/"));
  if (!isNumbered && (hasPath || rows.some(({ path }) => isDefiniteName(path))))
    fail(rows[0].index, "it starts with a size or a count");
  // The first word of `shared docs/a.md` belongs to the name: no other directory follows it.
  const labels = new Set(rows.map(({ label }) => label));
  const directories = new Set(rows.map(({ label, path }) => `${label} ${path.split("/", 1)[0]}`));
  const isLabel =
    directories.size > labels.size ||
    rows.every(({ path }) => SOURCE_DIRECTORY.test(path)) ||
    (rows.every(({ label }) => STATUS.test(label)) &&
      (labels.size > 1 || rows[0].label.length === 1));
  if (amounts.length === 0 && hasPath && isLabel) fail(rows[0].index, "it starts with a label");
}
