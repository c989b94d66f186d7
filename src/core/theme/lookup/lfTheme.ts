import type { Entry } from "../../base/entry";
import { isAbsolute, resolve } from "../../base/paths";
import { iterateThemeLines, quoteForMessage, validateCodes } from "../files/definitions";
import { DIRCOLORS_KEYWORDS } from "../files/dircolors";
import { createCodeWrapper, getEntryBasename, getModeKeys, isOrphan, KIND_KEYS } from "../theme";
import {
  splitDefinitions,
  type ColorDefinition,
  type ReportThemeError,
  type Theme,
} from "../theme";

const QUOTED_TEXT = /"([^"]*)"|'([^']*)'/g;
/** A word, whose quoted parts may contain spaces and `#`, or a comment, or an unclosed quote. */
const TOKEN = /(?:"[^"]*"|'[^']*'|[^\s"'#]+)+|#.*|["']/g;

/** Yields the words of each line of an lf file, without their quotes. */
export function* iterateLfLines(
  source: string,
  report: ReportThemeError,
): Generator<{ words: string[]; line: number }> {
  for (const { text, line } of iterateThemeLines(source)) {
    const tokens = (text.match(TOKEN) ?? []).filter((token) => token[0] !== "#");
    if (tokens.includes('"') || tokens.includes("'")) report("a quote is not closed", line);
    else yield { words: tokens.map((token) => token.replace(QUOTED_TEXT, "$1$2")), line };
  }
}

/** Parses lf's `colors` file, which has a key and a code on each line. */
export function parseLfColors(source: string, report: ReportThemeError): ColorDefinition[] {
  const definitions: ColorDefinition[] = [];
  for (const { words, line } of iterateLfLines(source, report)) {
    if (words.length === 2) definitions.push([words[0], words[1], line]);
    else report(`${quoteForMessage(words.join(" "))} is not a key and a code`, line);
  }
  return validateCodes(definitions, report);
}

/** Maps lf's keys to colors or icons. Patterns are looked up literally: they are not globs. */
export class LfTable<Value> {
  readonly values = new Map<string, Value>();
  /** Set by `ln target`: a link is treated as its target. */
  followsLinks = false;
  hasPaths = false;

  constructor(private readonly home: string | undefined) {}

  /** Deletes the key if `value` is undefined. */
  set(rawKey: string, value: Value | undefined): void {
    const isInHome = rawKey === "~" || rawKey.startsWith("~/");
    let key = isInHome && this.home ? this.home + rawKey.slice(1) : rawKey;
    if (isAbsolute(key)) [key, this.hasPaths] = [resolve("", key), true];
    if (key === "ln") this.followsLinks = false;
    if (value === undefined) this.values.delete(key);
    else this.values.set(key, value);
  }

  /** Returns the value of the first key that matches `entry`, in lf's order of precedence. */
  find(entry: Entry, absolutePath = ""): Value | undefined {
    const name = getEntryBasename(entry);
    const { kind, stats } = entry.link ?? entry;
    const isLink = entry.kind === "link" && !(this.followsLinks && entry.link);
    const type = getModeKeys(kind, stats)[0] ?? KIND_KEYS[kind ?? "unknown"];
    const dot = name.lastIndexOf(".");
    const keys = [
      absolutePath,
      kind === "directory" && `${name}/`,
      !Object.hasOwn(DIRCOLORS_KEYWORDS, name) && name,
      isOrphan(entry) ? "or" : isLink ? "ln" : type,
      `${name}*`,
      `*${name}`,
      `${name}.*`,
      dot > 0 && `${name.slice(0, dot)}.*`,
      dot >= 0 && kind !== "directory" && `*${name.slice(dot).toLowerCase()}`,
      "fi",
    ];
    for (const key of keys) {
      const value = key ? this.values.get(key) : undefined;
      if (value !== undefined) return value;
    }
    return undefined;
  }
}

const DEFAULTS = `ln=01;36 or=31;01 tw=01;34 ow=01;34 st=01;34 di=01;34 pi=33 so=01;35 bd=33;01
  cd=33;01 su=01;32 sg=01;32 ex=01;32 fi=00`;

/** Returns a theme that selects colors as lf does. `definitions` override lf's defaults. */
export function createLfTheme(definitions: readonly ColorDefinition[], home?: string): Theme {
  const table = new LfTable<string>(home);
  for (const [key, code] of splitDefinitions(DEFAULTS).concat(definitions)) {
    if (key === "ln" && code === "target") table.followsLinks = true;
    else table.set(key, code);
  }
  return {
    getCode(entry, part, absolutePath) {
      if (part === "name") return table.find(entry, absolutePath);
      const { target = "", kind, stats } = entry.link ?? {};
      return kind === undefined
        ? table.values.get("or")
        : table.find({ name: target, kind, stats });
    },
    wrap: createCodeWrapper(),
    // `ex` is always defined, and takes precedence over name patterns.
    needsStats: true,
    needsAbsolutePaths: table.hasPaths,
  };
}
