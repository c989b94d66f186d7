import { hasExtension } from "../../base/lexer";
import { isDefiniteName } from "../../syntax/content/classifyText";
import { getContentText } from "../../syntax/content/rowContent";
import type { NameMatch } from "./match";

/** A lower-case word or a number after one space. */
const SENTENCE_CONTINUATION = /^[ \u00a0][a-z\d]/;
const WEB_LINK = /^[`*]*\]\((?:[a-z][\w+.-]*:|\/\/)([^)\s]*)/i;
const HAS_LETTERS = /[\p{L}\d]/u;

/** `*.ts`, `<name>`, `{id}`, `$HOME`, `~/x`, `[your-language]`. */
const WILDCARD = /[*?<>{}|%=:;"'`…]|\.\.\.(?![\w-]+\])|\$[A-Z{(]|^~|\[\w+[- ][\w -]+\]/;
/** What remains of `*Driver.*` once its asterisks are parsed as emphasis. */
const FINAL_DOT = /\w\.$/;

/** Conventional placeholder names. */
const PATTERN_NAMES = [
  // xxx.ts, NNN-title.md, YYYY-MM
  /x{3}|X{2}|N{2}|YYYY/,
  // step_N, post-1.md, but not v1
  /(?:[_.-][nNX]|[a-uw-z](?:1|[_-][12]))(?:\.|$)/,
  // ComponentName.tsx, feature-name
  /[a-z](?:Name|[-_]name)(?:\.|$)/,
  // YourPage.tsx, my-plugin
  /^(?:[Mm]y|[Yy]our|[Ss]ome)[A-Z_-]/,
  /^(?:foo|bar|baz)(?:\.|$)/,
];

/** A 2 at the end of a word, and the rest of the path. */
const TRAILING_TWO = /(?<=[a-uw-z])2(?:[./].*)?$/;

/** A space, or a script that is written without spaces. */
const PROSE = /[\s\u3040-\u9fff\uac00-\ud7af]/;

/** Whether the missing `path` may be a placeholder or prose rather than a real name. */
export function isPossiblePlaceholder(path: string, siblingNames: ReadonlySet<string>): boolean {
  if ((PROSE.test(path) && !hasExtension(path)) || WILDCARD.test(path)) return true;
  if (isPatternName(path) || FINAL_DOT.test(path)) return true;
  // `page2.tsx` is a placeholder next to `page1.tsx`. A lone `oauth2.ts` is not.
  const firstInSeries = path.replace(TRAILING_TWO, "1");
  return (
    firstInSeries !== path && [...siblingNames].some((other) => other.startsWith(firstInSeries))
  );
}

/** Whether `path` has a conventional placeholder name. A real file may have one too. */
export function isPatternName(path: string): boolean {
  return path.split("/").some((name) => PATTERN_NAMES.some((pattern) => pattern.test(name)));
}

/**
 * Whether a missing name is surely a name, rather than part of a sentence or a description.
 * `isBelowFile` is true if its row is nested under a file, where it describes that file's contents.
 */
export function isEntryName(
  { row, name }: NameMatch,
  isListItem: boolean,
  isBelowFile: boolean,
): boolean {
  const text = getContentText(row);
  const url = WEB_LINK.exec(text.slice(name.end))?.[1];
  if (isBelowFile || (url !== undefined && !url.includes(name.path))) return false;
  if (name.isAddress) return true;
  const startsRow =
    name.separatorStart !== undefined || !HAS_LETTERS.test(text.slice(row.icon.length, name.open));
  if (!startsRow) return name.hasSlash || name.path.includes("/");
  if (
    name.open < name.start ||
    name.hasSlash ||
    !SENTENCE_CONTINUATION.test(text.slice(name.close))
  )
    return true;
  // `Node.js` and `Next.js` are products.
  return !isListItem && isDefiniteName(name.path) && !/^[A-Z]\w+\.js$/.test(name.path);
}
