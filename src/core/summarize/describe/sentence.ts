import { measureDisplayWidth } from "../../base/displayWidth";
import { toPlainText, stripMarkupComments } from "./plainText";
import { containsCredential } from "./secrets";
import { isOnlyName, restatesName, splitWords, STOP_WORDS } from "./words";

/** Widths are in terminal columns. */
const MAX_WIDTH = 100;
const MIN_PHRASE_WIDTH = 20;
/** Before a restrictive clause, a shorter phrase has lost the point: "Creates a store enhancer". */
const MIN_UNRESTRICTED_WIDTH = 30;
const MAX_PARAGRAPH_LENGTH = 1000;

const SENTENCE_END =
  /(?<!\b(?:e\.?g|i\.?e|etc|vs|approx|resp|esp|incl|cf|a\.k\.a|[A-Z])|\.)[.!?](?=\s|$)|[。！？]/;
const PARENTHETICAL = / \([^()]*\)|（[^（）]*）/g;
/** The positions at which a sentence can end early, safest first. */
const PHRASE_ENDS = [
  /[;:] | [-–—]+ |—|[，；：]|,? (?=(?:which|where|such as|including|so|like|contains|because|while|e\.g\.) )|, (?=(?:with|for|\w{2,}(?:ing|ed)) \w+ )/g,
  /,? (?=(?:that|with|without|using|via|based on|(?:used|built|written|powered|designed) (?:by|in|on|to|for|with)) )/g,
  / (?=(?:for|in|across|through|when) )/g,
];
/** Text that needs a complement: it ends in a function word or a participle, or inside a clause. */
const INCOMPLETE_PHRASE =
  /\b(?:an?|the|of|for|to|in|on|and|or|with|from|by|as|at|into|that|which|when|where|while|if|is|are|be|it|so|such|both|only|all|you|can|ready|\w+(?:ed|[ai]ble|ly)|(?:for|of|by) \w+ing)$|\b(?:is|are) (?:an? )?\S+$|\b(?:that|which|who|where|when|if|to|lets?|allows?|makes?|you)(?: \S+){1,2}$|^(?:if|when|while|because|since|although|in|for|with|as)\b|, (?!.*\b(?:and|or) ).*$/i;
/** A subject that only refers to the entry, with its verb. */
const SELF_REFERENCE =
  /^(?:(?:this|the) (?:[\w/.-]+ )?(?:(?:sub)?(?:directory|folder|package|module)|crate|file|library|repo(?:sitory)?) |this )(?:is|contains|provides|holds|houses) (?=\S+ \S)(?!\w+ed |not |where )|^this (?:directory|folder|package|module|crate|file|script|class|function) (?=\w+s )(?!is |has )/i;
/** A name, which may be the entry's, as the subject of a sentence. */
const LEADING_NAME =
  /^(?:Package (\S+) (?:(?:is|contains|provides) (?=\S+ \S)(?!\w+ed |not |where ))?|((?:\S+ ){1,4}?)(?:is (?=an? |the )|(?:contains|provides) (?=\S+ \S)|(?=(?:implements|defines|represents) )))/;
const LICENSE =
  /copyright|©|all rights reserved|\blicen[cs]ed\b|\b(?:mit|apache|bsd|gpl|gnu|mozilla|public|the|this|an?)\b.{0,25}\blicen[cs]e\b|^licen[cs]e\b|warrant(?:y|ies)|permission is hereby|redistribut|free software|permission notice|public domain|this file is part of|proprietary/i;
/** Matches the later paragraphs of a license, which need not contain the word. */
const LICENSE_CONTINUATION =
  /licen[cs]|software|permission|liab|notice|terms|contributors|:\/\/|^(?:[-*]|\d\.) /i;
/** Text from generators and templates, and notes such as TODO. */
const BOILERPLATE =
  /^(?:todo|fixme|xxx|hack|note|status|warning|important|usage|examples?|deprecated|see|args|credits?|run with)\b ?[:(]|^(?:todo|fixme|see|do not|table of contents?)\b|^(?:code )?(?:adapted|imported|copied|forked|ported|inlined|taken|vendored|based) (?:from|on)\b|^v?\d+\.\d+|(?:\bv|^version )\d+\.\d+\.\d+$|do not (?:edit|modify)|auto-?generated|\bgenerated (?:by|with|using)\b|bootstrapped with|description (?:goes )?here|^this template |^demo project for spring|^generic single-database|^(?:my |a short |no )?(?:package |project )?description/i;
/** Code, a URL, a placeholder, or unrecognized markup. */
const NOT_PROSE =
  /^(?:[-*+$>#@{[(|]|\d+[.)] |import |(?:const|let|var) |(?:python3?|npm|npx|bash|node|cargo|uv) (?:-|run |\S+[./]))|[;{]$|\w ?= ?\S|\$\{|\{[{%@]|:\/\/|\]\(|<\/|\/>|`/i;
/** Control characters, bidirectional overrides and mojibake. */
const UNSAFE = /[\0-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ufffd]|[\xa1-\xff]{4}/;
/** A first word that is followed by a colon, a dash or the start of Chinese or Japanese text. */
const LABEL = /^(\S+)(?::| [-–—]+) (?=\S)|^[a-z][a-z\d]*(?:-[a-z\d]+)+(?=[\u3040-\u9fff])/;
/** A title of a few words before a dash, such as "Cart module - ". */
const TITLE_LABEL = /^(\w+(?: \w+){1,3}) [-–—] (?=\S+ \S+ \S)/;

/**
 * Returns the first sentence after any license and title, or undefined if it is unusable as a
 * description. `names` has the entry's name, then those of its nearest ancestors.
 */
export function extractDescription(
  paragraphs: readonly string[],
  names: readonly string[],
): string | undefined {
  let [hasSkippedTitle, hasSkippedLicense] = [false, false];
  for (const paragraph of paragraphs) {
    const markup = stripMarkupComments(paragraph.slice(0, MAX_PARAGRAPH_LENGTH));
    const text = stripNameLabel(toPlainText(markup), names);
    const sentence = selectSentence(text, names[0]);
    const isLicense: boolean =
      LICENSE.test(sentence) || (hasSkippedLicense && LICENSE_CONTINUATION.test(text));
    hasSkippedLicense ||= isLicense;
    if (sentence === "" || isLicense) continue;
    // A title that repeats the name often precedes the description. Later paragraphs are details.
    if (isOnlyName(text, names) && !hasSkippedTitle) {
      hasSkippedTitle = true;
      continue;
    }
    const description = shortenToPhrase(stripLeadingName(sentence, names), MAX_WIDTH);
    if (description === undefined) break;
    if (
      isOnlyName(description, names) ||
      restatesName(description, names) ||
      containsCredential(sentence)
    )
      break;
    const rejected = [/[:：]$/, BOILERPLATE, NOT_PROSE, UNSAFE];
    return rejected.some((pattern) => pattern.test(description)) ? undefined : description;
  }
  return undefined;
}

/** Returns the first sentence, or the second if only that is about `name`, as in "This plugin…". */
function selectSentence(text: string, name: string): string {
  const [first, second = ""] = text.split(SENTENCE_END, 2).map((sentence) => sentence.trim());
  if (!second.startsWith("This ")) return first;
  const keywords = splitWords(name).filter((word) => !STOP_WORDS.has(word));
  const mentionsName = keywords.includes(splitWords(second)[1]);
  return mentionsName && !splitWords(first).some((word) => keywords.includes(word))
    ? second
    : first;
}

/** Turns "cart.py - Adds up a sale" into "Adds up a sale". */
function stripNameLabel(text: string, names: readonly string[]): string {
  const title = TITLE_LABEL.exec(text);
  if (
    title &&
    splitWords(`${title[1]} ${title[1].toLowerCase()}`).includes(splitWords(names[0])[0])
  )
    return capitalize(text.slice(title[0].length));
  const label = LABEL.exec(text);
  return label && isOnlyName(label[1] ?? label[0], names) ? text.slice(label[0].length) : text;
}

/** Turns "This directory contains the rules" and "Package tax is the rules" into "The rules". */
function stripLeadingName(sentence: string, names: readonly string[]): string {
  const [subject = "", packageName, name = packageName] = LEADING_NAME.exec(sentence) ?? [];
  const hasLeadingName =
    name !== undefined &&
    (restatesName(name, names) || (/^\S+ $/.test(name) && splitWords(name).includes(names[0])));
  const rest = hasLeadingName
    ? sentence.slice(subject.length)
    : sentence.replace(SELF_REFERENCE, "");
  return rest === sentence || /^(?:is|are) /.test(rest) ? sentence : capitalize(rest);
}

/** Capitalizes the first word, unless it is an identifier such as `gRPC` or `cart.ts`. */
export function capitalize(text: string): string {
  return text.replace(/^[a-z](?=[a-z-]*(?:[ ,]|$))/, (letter) => letter.toUpperCase());
}

/** Returns `sentence`, or its longest start that is a whole phrase, in at most `maxWidth` columns. */
export function shortenToPhrase(sentence: string, maxWidth: number): string | undefined {
  if (measureDisplayWidth(sentence) <= maxWidth) return sentence;
  const text = sentence.replace(PARENTHETICAL, "");
  if (measureDisplayWidth(text) <= maxWidth) return text;
  const isWholePhrase = (phrase: string, minWidth: number): boolean => {
    const width = measureDisplayWidth(phrase);
    const isBalanced = !/\([^)]*$/.test(phrase) && phrase.split('"').length % 2 === 1;
    const fits = width >= minWidth && width <= maxWidth;
    return fits && isBalanced && !INCOMPLETE_PHRASE.test(phrase);
  };
  return PHRASE_ENDS.values()
    .map((pattern) => [...text.matchAll(pattern)].map(({ index }) => text.slice(0, index)))
    .map((phrases, index) =>
      phrases.findLast((phrase) =>
        isWholePhrase(phrase, index === 0 ? MIN_PHRASE_WIDTH : MIN_UNRESTRICTED_WIDTH),
      ),
    )
    .find(Boolean);
}
