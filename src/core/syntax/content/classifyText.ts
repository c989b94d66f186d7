import { hasExtension } from "../../base/lexer";
import { PATH_SEPARATOR } from "../../base/paths";
import { LOWER_CASE_FIRST } from "../../base/text";
import { isAfterBlankLine, type TextLine } from "../lines/textLines";

const SENTENCE_END = /\s\S*(?<!\.|\b(?:Inc|Ltd|Co|Jr|Sr|etc))[.!?:]$|^[^/\\]{3,}[。！？：]$/;
const LOWER_CASE_WORD = / (?:\p{Ll}|I\b)/u;
const GREETING = /^(?:Thanks|Thank you|Sure|Hi|Hello|Any ideas|Enjoy|Cheers|Good luck)[.!?,]$/;
const MIN_PROSE_WORDS = 9;
const DIAGNOSTIC =
  /^(?:fatal|error|warning|hint|usage|\w*(?:Error|Exception)|ls|find|tar|bsdtar|unzip|du|grep|cat|-?bash|zsh|fish|sh): \S|^npm (?:notice|warn|error|ERR!)|^Traceback \(|^(?:sending|receiving|building) (?:incremental )?file list|^total size is \d|^sent [\d,.]+\w? bytes|: .{0,300}(?:No such file|Permission denied|not permitted|not found)|is not recognized as /i;
const CODE_LANGUAGE =
  /^(?:plain ?text|plain|text|txt|bash|sh|shell|zsh|console|powershell|json|ya?ml|xml|csv|diff|markdown|tree)$/i;
const COPY_BUTTON =
  /^(?:[a-z]*Copy ?(?:code|edit)|Copy to clipboard|(?:复制|複製)(?:代码|程式碼)|コード?を?コピー(?:する)?|코드 복사)$/i;
const BUTTON_OR_NAME = /^(?:Copy|Edit|Download|Copied!?|复制|複製|编辑)$/;

const DOTFILE = /^\.[\w-]+$/;
const KNOWN_FILE =
  /^(?:(?!Profile)[A-Z][a-z]+file|(?:make|just)file|LICEN[CS]E|README|CHANGELOG|CONTRIBUTING|COPYING|NOTICE|AUTHORS|CODEOWNERS|VERSION|CNAME)$/;

/** Chinese, Japanese and Korean, in which a comment may follow a name without a space. */
export const EAST_ASIAN = /[\u3040-\u9fff\uac00-\ud7af]/;

const DOTS = /^(?:\.{3}|\. \. \.|[…⋮⋯]|。{3})|^(?:(?! #| {2}).)*\/…(?: \d|$)/;
const BRACKETED_WORDS =
  /^[([（【<](?:\.{3}|…|empty|none|(?:auto|git)?-?(?:generated|ignored)|omitted|unchanged|etc\.?|空|[^()[\]<>]+ [^()[\]<>]+)[)\]）】>]$/i;
const ETCETERA =
  /^(?:etc\.?|(?:and|\+) ?(?:\d+ )?(?:more|others?|so on)\b.*|\d+ (?:more|other) \w+|\p{L}[\p{L} ]*(?:\.{3}|…))$/iu;

/** Text instead of a name, such as `other files` or `TODO: more`. */
const PLACEHOLDER_TEXT = /^(?:(?:[Mm]ore|[Oo]thers?|[Aa]dditional)(?: [a-z]+)+|(?:NOTE|TODO):.*)$/;

/** Whether `text` has an extension or a final slash, or is a dotfile or like `Makefile`. */
export function isDefiniteName(text: string): boolean {
  if (/\S[/\\]$/.test(text.slice(-2)) || hasExtension(text)) return true;
  const name = text.slice(text.lastIndexOf("/") + 1);
  return DOTFILE.test(name) || KNOWN_FILE.test(name);
}

/** Whether `label` is a placeholder for omitted entries: `...`, `… 3 more`, `(empty)`. */
export function isElision(label: string): boolean {
  if (label.length > 1000) return false;
  if (DOTS.test(label)) return label.includes(" ") || !hasExtension(label);
  return (
    (BRACKETED_WORDS.test(label) && !hasExtension(label.slice(0, -1))) ||
    ETCETERA.test(label) ||
    PLACEHOLDER_TEXT.test(label)
  );
}

export function countWords(text: string): number {
  return text.trim().split(/\s+/).length;
}

/** Whether `text` has at least two words and ends in sentence punctuation. */
export function endsAsSentence(text: string): boolean {
  return SENTENCE_END.test(text.slice(-400));
}

/** Whether `text` is a sentence or a line of a wrapped paragraph. `Acme Inc.` is neither. */
export function isProse(text: string): boolean {
  if (GREETING.test(text)) return true;
  const words = text.split(" ", 20);
  if (words[0] === "" || PATH_SEPARATOR.test(words[0])) return false;
  const isClause = words.length > 2 && LOWER_CASE_WORD.test(text);
  if (endsAsSentence(text)) return isClause || text.charCodeAt(text.length - 1) > 127;
  if (words.length < MIN_PROSE_WORDS || !isPhrase(text)) return false;
  return words.filter((word) => LOWER_CASE_FIRST.test(word)).length * 3 > words.length * 2;
}

/** Whether `text` introduces a list, as "Project layout:" does. A drive such as `c:` does not. */
export function isCaption(text: string): boolean {
  return text.length > 2 && text.endsWith(":") && !PATH_SEPARATOR.test(text);
}

/** Whether `text` has several words, and no slash, `#` or extension. */
export function isPhrase(text: string): boolean {
  return text.includes(" ") && !/[/\\#]/.test(text) && !hasExtension(text);
}

/** Whether `text` is an error, a warning or a status message of a common program. */
export function isDiagnosticLine(text: string): boolean {
  return DIAGNOSTIC.test(text.slice(0, 1000));
}

/** Whether `text` is prose, a caption or a diagnostic, which may surround any program's output. */
export function isSurroundingText(text: string): boolean {
  return isProse(text) || isCaption(text) || isDiagnosticLine(text);
}

/** Whether the line at `index` is a last phrase after a blank line, such as "Happy coding". */
export function isClosingPhrase(lines: readonly TextLine[], index: number): boolean {
  const isLast = index > 0 && index === lines.length - 1;
  return isLast && isAfterBlankLine(lines, index) && isPhrase(lines[index].text.trim());
}

/** Whether `text` is the language label that a chat page shows above a code block. */
export function isCodeLanguage(text: string): boolean {
  return CODE_LANGUAGE.test(text);
}

/**
 * Whether `text` is the label of a button above a chat page's code block. A word such as `Download`
 * may be a directory, so it counts only if its position is that of a button (`isInToolbar`).
 */
export function isCopyButton(text: string, isInToolbar: boolean): boolean {
  return COPY_BUTTON.test(text) || (isInToolbar && BUTTON_OR_NAME.test(text));
}

/** Whether more than half of `values` satisfy `predicate`. */
export function isMajority<T>(values: readonly T[], predicate: (value: T) => boolean): boolean {
  return values.filter((value) => predicate(value)).length * 2 > values.length;
}
