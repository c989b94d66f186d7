import { tryOrUndefined } from "../../base/errors";
import { joinShellArguments, splitShellArguments } from "../../options/shellArguments";
import { createLineEdit, type TextEdit } from "../edit/textEdits";
import type { DocumentFormat } from "../formats/format";
import { formatMarkerArguments, type Marker } from "./marker";
import { parseMarkerArguments } from "./markerFlags";

const SHELL_WORD = /(?:'[^']*'|"(?:[^"\\]|\\[^])*"|\\\s|\S)+/g;
/** Captures the `--flag=` or `-I` that a value is attached to, if any, and the value. */
const FLAG_AND_VALUE = /^(--[\w-]+=|-[IP](?=.)|)(.*)$/s;
const NAME = "treescribe";
const DOT_SEGMENT_FIRST = /^\.\.?(?:\/|$)/;

type Source = { lines: readonly string[]; format: DocumentFormat };

/** Formats `directory` as one marker argument, quoted if necessary. */
export function formatDirectoryArgument(directory: string, format: DocumentFormat): string {
  return format.comment.escape(formatMarkerArguments(directory, []));
}

/** Returns the edit that sets the marker's directory and preserves the text of its flags. */
export function replaceMarkerDirectory(
  marker: Marker,
  directory: string,
  source: Source,
): TextEdit {
  const token = marker.argumentText.matchAll(SHELL_WORD).find(isDirectoryOperand);
  const [oldDirectory = ""] = splitShellArguments(token?.[0] ?? "");
  const prefix = oldDirectory.startsWith("./") && !DOT_SEGMENT_FIRST.test(directory) ? "./" : "";
  const suffix = oldDirectory.endsWith("/") ? "/" : "";
  const text = formatMarkerArguments(prefix + directory + suffix, []);
  if (token === undefined) return replaceArgumentText(marker, 0, 0, ` ${text}`, source);
  return replaceArgumentText(marker, token.index, token[0].length, text, source);
}

/** Returns the edits that replace each flag value that is a key of `newValues`. Quotes are kept. */
export function replaceFlagValues(
  marker: Marker,
  newValues: ReadonlyMap<string, string>,
  source: Source,
): TextEdit[] {
  return [...marker.argumentText.matchAll(SHELL_WORD)].flatMap((token) => {
    const [, flag, quotedValue] = FLAG_AND_VALUE.exec(token[0]) ?? [];
    const [value] = splitShellArguments(quotedValue);
    const newValue = newValues.get(value);
    if (newValue === undefined || isDirectoryOperand(token)) return [];
    const quote = /^['"]/.exec(quotedValue)?.[0];
    const text =
      quote && !/['"\\]/.test(newValue) ? quote + newValue + quote : joinShellArguments([newValue]);
    return replaceArgumentText(marker, token.index, token[0].length, flag + text, source);
  });
}

/** Returns the edit that appends `flags` to the marker's arguments. */
export function appendMarkerFlags(marker: Marker, flags: string[], source: Source): TextEdit {
  const text = ` ${joinShellArguments(flags)}`;
  return replaceArgumentText(marker, marker.argumentText.trimEnd().length, 0, text, source);
}

/** Returns the edit that replaces `length` characters of `marker.argumentText` at `index`. */
function replaceArgumentText(
  marker: Marker,
  index: number,
  length: number,
  text: string,
  { lines, format }: Source,
): TextEdit {
  let firstLine = marker.line;
  while (!lines[firstLine].includes(NAME)) firstLine++;
  // In `argumentText`, continuation lines lack the margin of the enclosing list or quote.
  const rows = marker.argumentText.slice(0, index + length).split("\n");
  const [line, row] = [firstLine + rows.length - 1, rows[rows.length - 1]];
  const content = rows.length > 1 ? row.trimStart() : NAME + row;
  const endColumn = lines[line].indexOf(rows.length > 1 ? content : NAME) + content.length;
  return createLineEdit(line, endColumn - length, endColumn, format.comment.escape(text));
}

/**
 * Whether a token is the directory operand. A flag value can have the same text, so the token is
 * replaced with a probe and the arguments are parsed again.
 */
function isDirectoryOperand({ index, 0: word, input: text }: RegExpExecArray): boolean {
  const probe = "\0";
  const probedText = text.slice(0, index) + probe + text.slice(index + word.length);
  const isOperand = (): boolean =>
    parseMarkerArguments(probedText).directory === probe &&
    splitShellArguments(word)[0].replaceAll("\\", "/") === parseMarkerArguments(text).directory;
  return tryOrUndefined(isOperand) ?? false;
}
