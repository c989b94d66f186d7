// Compares a description with the name of its entry, to reject one that adds nothing to the name.

const toWordSet = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

export const STOP_WORDS = toWordSet(`
  a an the this for of and is module package file class folder directory crate script component
  implementation init readme doc documentation overview introduction usage`);
/** Words that could describe any code, in the form that `splitWords` returns. */
const GENERIC_WORDS = toWordSet(`
  all some various other misc common shared general useful basic base main core internal public
  to in on with by from via or its used using use that can be related relating relative specific
  stuff thing etc handler feature extension processing struct trait additional help work purpose
  builder constant command codebase
  util utility utilitie helper tool toolbox function functionality classe object method type code
  logic library lib src source index mod project collection set system layer operation support
  interface definition defined define contain containing provide implement represent handle
  handling manage management manager working refactored new v2 test testing unit unittest suite`);
/** Words with a common prefix of this length may be forms of one word, such as log and logging. */
const MIN_STEM_LENGTH = 3;
const MAX_SUFFIX_LENGTH = 2;

/** Splits `text`, including camelCase, into lower-case words without a plural `s`. */
export function splitWords(text: string): string[] {
  const spaced = text.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase();
  const words = spaced.match(/[a-z\d\u00c0-\u1fff\u3040-\ud7af]+/g) ?? [];
  return words.map((word) => (STOP_WORDS.has(word) ? word : word.replace(/(?<=..)s$/, "")));
}

/** Whether `text` is a path, or consists only of stop words and the words of `names`. */
export function isOnlyName(text: string, names: readonly string[]): boolean {
  if (/^[\w@.-]*\w[/.]\w[\w/.-]*$/.test(text)) return true;
  const nameWords = names.flatMap(splitWords);
  return [text, text.toLowerCase()].some((variant) => {
    const words = splitWords(variant).filter((word) => !STOP_WORDS.has(word));
    return words.every((word) => nameWords.includes(word)) || nameWords.includes(words.join(""));
  });
}

/** Whether `text` has only generic words and forms of the words of `names`: "Logging utilities". */
export function restatesName(text: string, names: readonly string[]): boolean {
  return countNewWords(text, names) === 0;
}

/** Counts the words of `text` that are neither generic nor forms of the words of `names`. */
export function countNewWords(text: string, names: readonly string[]): number {
  const nameWords = names.flatMap(splitWords);
  const isFormOf = (word: string, nameWord: string): boolean => {
    const stemLength = Math.min(word.length, nameWord.length) - MAX_SUFFIX_LENGTH;
    const stem = word.slice(0, Math.max(stemLength, MIN_STEM_LENGTH));
    return stem.length < MIN_STEM_LENGTH
      ? word === nameWord
      : nameWord.startsWith(stem) || nameWord.endsWith(word);
  };
  const isNew = (word: string): boolean =>
    !STOP_WORDS.has(word) &&
    !GENERIC_WORDS.has(word) &&
    !nameWords.some((nameWord) => isFormOf(word, nameWord));
  // A name such as tRPC is one word only in lower case.
  const variants = [text, text.toLowerCase()].map((variant) => variant.replace(/'s\b/g, ""));
  // Chinese and Japanese have no spaces, and about two characters in a word.
  const countWords = (variant: string): number =>
    splitWords(variant.replace(/[\u3040-\u9fff]{2}/g, "$& ")).filter(isNew).length;
  return Math.min(...variants.map(countWords));
}
