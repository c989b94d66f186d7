import { limits } from "../../base/errors";
import { formatCount } from "../../base/text";
import { matchesWildcard } from "../../git/wildmatch";
import type { ColorDefinition, ReportThemeError } from "../theme";
import { iterateThemeLines, quoteForMessage } from "./definitions";

/** The environment variables that select the sections of a dir_colors file. */
export interface TerminalVariables {
  TERM?: string;
  COLORTERM?: string;
}

/** The keywords for each key of `LS_COLORS`. */
export const DIRCOLORS_KEYWORDS = {
  no: "NORMAL NORM",
  fi: "FILE",
  rs: "RESET",
  di: "DIR",
  ln: "LINK LNK SYMLINK",
  or: "ORPHAN",
  mi: "MISSING",
  pi: "FIFO PIPE",
  so: "SOCK",
  bd: "BLK BLOCK",
  cd: "CHR CHAR",
  do: "DOOR",
  ex: "EXEC",
  lc: "LEFT LEFTCODE",
  rc: "RIGHT RIGHTCODE",
  ec: "END ENDCODE",
  su: "SUID SETUID",
  sg: "SGID SETGID",
  st: "STICKY",
  ow: "OTHER_WRITABLE OWR",
  tw: "STICKY_OTHER_WRITABLE OWT",
  ca: "CAPABILITY",
  mh: "MULTIHARDLINK",
  cl: "CLRTOEOL",
};

const KEY_BY_KEYWORD = new Map(
  Object.entries(DIRCOLORS_KEYWORDS).flatMap(([key, words]) =>
    words.split(" ").map((word) => [word, key]),
  ),
);
const SECTION = /^(COLOR)?TERM$/i;
const SLACKWARE = /^(COLOR|OPTIONS|EIGHTBIT)$/i;
/** Captures the first word, and the text up to an unescaped `#`. */
const THEME_LINE = /^(\S+)(.*?)(?:(?<!\\)#|$)/s;

export function isDircolorsKeyword(word: string): boolean {
  return KEY_BY_KEYWORD.has(word.toUpperCase()) || SECTION.test(word) || SLACKWARE.test(word);
}

/** Parses the sections of a dir_colors file that apply to `terminal`. Escapes are not decoded. */
export function parseDircolors(
  source: string,
  terminal: TerminalVariables,
  report: ReportThemeError,
): ColorDefinition[] {
  const definitions: ColorDefinition[] = [];
  let isSectionActive = true;
  let isInSectionHeader = false;
  for (const { text, line } of iterateThemeLines(source)) {
    const [, word, rest] = THEME_LINE.exec(text) ?? ["", text, ""];
    const value = rest.trim();
    const key = getKey(word);
    if (value === "" && key !== "lc" && key !== "rc" && key !== "ec") {
      report(`${quoteForMessage(word)} has no value`, line);
    } else if (key === undefined && SECTION.test(word)) {
      const name = word.length === 4 ? terminal.TERM || "none" : (terminal.COLORTERM ?? "");
      const isTooLong = value.length > limits.patternLength;
      if (isTooLong) {
        const limit = formatCount(limits.patternLength, "character");
        report(`the pattern is longer than the limit of ${limit}`, line);
      }
      // A section applies if any of its header lines matches.
      isSectionActive =
        (isInSectionHeader && isSectionActive) || (!isTooLong && matchesWildcard(value, name));
      isInSectionHeader = true;
    } else {
      isInSectionHeader = false;
      if (key === undefined && !SLACKWARE.test(word))
        report(`${quoteForMessage(word)} is not a keyword`, line);
      else if (key !== undefined && isSectionActive) definitions.push([key, value, line]);
    }
  }
  if (definitions.length === 0 && !isSectionActive)
    report(`no section applies to the terminal ${quoteForMessage(terminal.TERM || "none")}`);
  return definitions;
}

function getKey(word: string): string | undefined {
  if (word[0] === "*") return word;
  return word[0] === "." ? `*${word}` : KEY_BY_KEYWORD.get(word.toUpperCase());
}
