import { BOX_GLYPH, glyph, hasExtension } from "../base/lexer";
import { PATH_SEPARATOR } from "../base/paths";
import { CATEGORY_BY_EXTENSION, getLowerCaseExtension } from "../theme/fileCategories";
import { isElision, isProse } from "./content/classifyText";

// The grammar of a file name, for text whose format does not quote names. It is conservative: a
// name is a few words of any script, separated by single spaces, with an extension at its end.

/** Matches every text that contains an invalid name, and few others. */
export const MAY_VIOLATE_GRAMMAR = /[^\p{L}\p{M}\p{N}_./\\@+\r\n-]|---|\w\.\.|\.{4}|[a-z]_$/mu;

/** Template variables, and the uses of `:` and `?` that occur in real names. */
const LITERAL_PART =
  /<[\p{L}\d][\p{L}\d _.-]{0,80}>|\{[{%].{0,200}?[}%]\}|\w::\w|^:\w|:Zone\.Identifier$|\?(?=\.\w+$)|^\[$|^\w{1,3}\)/gu;
const TIME_SEPARATOR = /(?<=\d):(?=\d\d)/g;
/** A gap, three consecutive numbers that are not a date, or a leading size. */
const COLUMNS = /\t|\s\s|(?:^| )(?:(?!(?:19|20)\d\d |0\d)\d+ ){3}|^\d+[.,]\d ?[kKMGT]i?B? /;
const FORBIDDEN_CHARACTER = new RegExp(
  String.raw`[\p{Cc}<>|"?:\x60\ufffd←-⇿➔-➾⟵-⟿]|${glyph.box}|[;,]$|^#(?!\d|.*#$|$)`,
  "u",
);
const MARKUP =
  /\*\*\S.*\*\*|\]\(\S+\)$|&(?:nbsp|#\w+);|^~~.+~~$|^(?:_|\[\[|“).*\w\.[a-z]+(?:_|\]\]|”)$/;
const LEADER = /^[-.=~*·•…\s]{3,}$|^(?=.*\s).*[-.·=_]{4}/;
const RANGE = /\d(?:\.{2,3}|…|~)[a-z_-]*\d/i;
const WORD = /^(?!--?[a-z]|\*)(?:.*[\p{L}\p{N}\p{So}\p{Sc}]|[-–—&+$@·]$)/u;
const NUMBER_SIGN = / # (?=\d)/;
/** What a file manager appends to the name of a copy or a shortcut. */
const COPY_SUFFIX = /(?: \(\d+\)| (?:- )?copy(?: \d+)?)+(?:\.\w+)?$|(?: - \S+)?\.lnk$/i;
/** A count or a commit hash. A year, or a number with a leading zero, may start a name. */
const VALUE_BEFORE_WORDS =
  /^(?!(?:19|20)\d\d |0\d)\d[\d.,]*[kKMG]?B? \p{Ll}|^(?=\d*[a-f])(?=[a-f]*\d)[\da-f]{7,} /u;
const ASSIGNMENT_OR_CALL = /^[A-Z_]{2,}=|\w\((?:\w+\.\w+)?\)$/;
const SENTENCE_PUNCTUATION = /[。，；：]/;
const LONG_LOWER_CASE_WORD = /^\p{Ll}{4}/u;
const MAX_LOWER_CASE_WORDS = 2;
const MAX_CHECKED_LENGTH = 400;

/**
 * Returns why `path` is not a path of file names, as a clause such as `it contains "|"`, or
 * undefined if it is one. `isDirectory` states that its last component is known to be a directory.
 */
export function findPathViolation(path: string, isDirectory = false): string | undefined {
  if (!MAY_VIOLATE_GRAMMAR.test(path)) return undefined;
  const names = path.split(PATH_SEPARATOR);
  for (const [index, name] of names.entries()) {
    const isLeaf = !isDirectory && index === names.length - 1;
    const violation = findNameViolation(name.slice(0, MAX_CHECKED_LENGTH), isLeaf);
    if (violation) return violation;
  }
  return undefined;
}

function findNameViolation(text: string, isLeaf: boolean): string | undefined {
  if (text === "..." || !MAY_VIOLATE_GRAMMAR.test(text)) return undefined;
  let name = text.replace(LITERAL_PART, "x").replace(NUMBER_SIGN, " ");
  if (hasExtension(name) || !name.includes(" ")) name = name.replace(TIME_SEPARATOR, "");
  if (COLUMNS.test(name)) return "it has several columns";
  if (MARKUP.test(name)) return "it contains markup";
  const forbidden = FORBIDDEN_CHARACTER.exec(name)?.[0];
  if (forbidden && BOX_GLYPH.test(forbidden)) return "it contains a branch or the border of a box";
  if (forbidden) return `it contains ${JSON.stringify(forbidden)}`;
  if (LEADER.test(name)) return "it contains a run of dots or dashes";
  if (RANGE.test(name)) return "it is a range of names";
  if (!hasBalancedBrackets(name)) return "its brackets are unbalanced";
  if (name !== name.trim()) return "it has a space next to a slash";
  if (isLeaf && ASSIGNMENT_OR_CALL.test(name) && !hasExtension(name)) return "it is source code";
  if (SENTENCE_PUNCTUATION.test(name) && !hasExtension(name)) return "it is a sentence";

  const words = name.replace(COPY_SUFFIX, "").split(" ");
  if (words.length === 1) return undefined;
  const symbol = words.find((word) => !WORD.test(word));
  if (symbol) return `it contains ${JSON.stringify(symbol)} as a word`;
  const file = words.slice(0, -1).find((word) => endsFileName(word, name));
  if (file) return `it continues after the file name ${JSON.stringify(file)}`;
  if (!isLeaf || hasExtension(name)) return undefined;
  if (VALUE_BEFORE_WORDS.test(name)) return "it starts with a count or a hash";
  const lowerCaseCount = words.filter((word) => LONG_LOWER_CASE_WORD.test(word)).length;
  return isProse(name) || isElision(name) || lowerCaseCount > MAX_LOWER_CASE_WORDS
    ? "it is a sentence"
    : undefined;
}

function hasBalancedBrackets(name: string): boolean {
  const countBrackets = (bracket: string): number => name.split(bracket).length;
  return ["()", "[]", "{}"].every(([open, close]) => countBrackets(open) === countBrackets(close));
}

/** Whether `word` of `name` is a complete file name. In `node.js tutorial.pdf` it is a product. */
function endsFileName(word: string, name: string): boolean {
  const file = word.replace(/[,;]$/, "");
  const suffix = getLowerCaseExtension(file);
  if (!hasExtension(file) || file.length < suffix.length + 2 || /^[A-Z.]+$/.test(file))
    return false;
  if (hasExtension(name) && suffix === getLowerCaseExtension(name)) return true;
  return CATEGORY_BY_EXTENSION.has(suffix) && !/^(?:js|com|org|net|ai)$/.test(suffix);
}
