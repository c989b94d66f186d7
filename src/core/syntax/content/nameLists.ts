import { matchAt } from "../../base/lexer";
import { CATEGORY_BY_EXTENSION } from "../../theme/fileCategories";
import { isDefiniteName } from "./classifyText";
import { matchMarkup, type MarkupSpan } from "./nameMarkup";

/** `{cart,pay}.ts`, as a shell would expand it, and `cart.(h|cpp)`. */
const BRACE_LIST =
  /^([^{}]*)\{([\w.-]+(?:, ?[\w.-]+)+)\}([^{}]*)$|^([^()]+\.)\((\w+(?:[|/,] ?\w+)+)\)$/;
/** `cart.h/.cpp`, `cart.c/h` and `cart.ts/.test.ts`. */
const EXTENSION_LIST = /^(.*?[^/.])\.(\w+)((?: ?[/|+,&] ?\.\w+(?:\.\w+)?|[/|]\w+)+)$/;
const UNDOTTED = /[/|]\w/;
const DIRECTORY_AND_DOTFILE =
  /\.(?:\d+|d|com|org|net|io)\/|\W\.(?:env|git|venv|next|nuxt|idea|keep|ssh|yarn|tox|\w*rc\b|\w{5})/;
const EXTENSION_LETTERS = /^(.+\.)\[([chm]{2,3})\](pp|xx)?$/;
const MAX_SHORTHAND_LENGTH = 300;

/** A name after the first of its row. Offsets count from the start of the row's content. */
interface NameListItem extends MarkupSpan {
  separatorStart: number;
  open: number;
}

const SEPARATOR = /(?:,? (?:and|&) |, ?|[、，] ?| [/|+] | )/y;
const TOKEN = /[^\s,、，:：（]+/y;
const TRAILING_ELLIPSIS = /,? ?(?:\.{3}|…|etc\.?)(?=\s|$)/y;
/** What may follow the last name: the end of the row, or a clearly separated comment. */
const LIST_END = /$|\s\s|\s?[:：（]|\s[-–—#(←→<]|\s\/\/|\s\p{Extended_Pictographic}/uy;
const BARE_WORD = /^[a-z][\w-]*$/;
/** Only these continue a list after `a.js` and a space. `node.js tutorial.pdf` is one name. */
const WEB_FILE = /\.(?:[cm]?[jt]sx?|s?css|html|json|vue|map)$/;
const MAX_NAMES = 100;

/**
 * Parses the names after a row's first name, which ends at `offset`, as in `cart.ts, pay.ts`.
 * `acceptsBareWords` selects lists of plain words such as `en, fr, de`.
 */
export function parseNameList(
  text: string,
  offset: number,
  acceptsBareWords = false,
): { names: NameListItem[]; end: number } {
  const names: NameListItem[] = [];
  let end = offset;
  while (names.length < MAX_NAMES) {
    const separator = matchAt(SEPARATOR, text, end)?.[0];
    if (separator === undefined) break;
    const open = end + separator.length;
    const markup = separator === " " ? undefined : matchMarkup(text, open);
    const token = matchAt(TOKEN, text, open)?.[0] ?? "";
    const isName = acceptsBareWords
      ? separator === ", " && BARE_WORD.test(token) && token !== "etc"
      : /^[\w.[@+]/.test(token) && isDefiniteName(token);
    const isTitle = separator === " " && text.endsWith(".js", end) && !WEB_FILE.test(token);
    if ((!markup && !isName) || isTitle) break;
    const close = open + token.length;
    const name = markup ?? { start: open, end: close - (token.endsWith("/") ? 1 : 0), close };
    names.push({ separatorStart: end, open, ...name });
    end = name.close;
  }
  if (names.length > 0) end += matchAt(TRAILING_ELLIPSIS, text, end)?.[0].length ?? 0;
  const isList = names.at(0)?.open !== names.at(0)?.start || matchAt(LIST_END, text, end) !== null;
  return isList && names.length > 0 ? { names, end } : { names: [], end: offset };
}

export function isBareWord(text: string): boolean {
  return BARE_WORD.test(text);
}

/** Expands a shorthand such as `{cart,pay}.ts` or `cart.c/h`. Any other name yields only itself. */
export function expandNameShorthand(name: string): string[] {
  if (name.length > MAX_SHORTHAND_LENGTH) return [name];
  const list = BRACE_LIST.exec(name);
  if (list) {
    const [before, after] = [list[1] ?? list[4], list[3] ?? ""];
    return (list[2] ?? list[5]).split(/[|/,] ?/).map((alternative) => before + alternative + after);
  }
  const letters = EXTENSION_LETTERS.exec(name);
  if (letters) return [...letters[2]].map((letter) => letters[1] + letter + (letters[3] ?? ""));
  const [, stem, first, rest] = EXTENSION_LIST.exec(name) ?? [];
  if (stem === undefined) return [name];
  const others = rest.split(/ ?[/|+,&] ?\.?/).slice(1);
  const extensions = [first, ...others];
  const isDotted = !UNDOTTED.test(rest) && !DIRECTORY_AND_DOTFILE.test(name);
  if (!isDotted && !extensions.every(isSourceExtension)) return [name];
  return extensions.map((extension) => `${stem}.${extension}`);
}

/** `next.js/.env` and `three.js/lib` are paths, though `env` and `lib` are extensions too. */
function isSourceExtension(suffix: string): boolean {
  const extension = suffix.slice(suffix.lastIndexOf(".") + 1);
  const category = CATEGORY_BY_EXTENSION.get(extension) ?? "";
  return (
    ["code", "script", "markup", "styles", "text", "image", "font"].includes(category) ||
    ["json", "xml", "yaml", "yml", "ui", "map"].includes(extension)
  );
}
