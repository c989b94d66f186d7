import { BSD_COLORS } from "../options/rows/decorationOptions";
import { iterateThemeLines, validateCodes } from "./files/definitions";
import { DIRCOLORS_KEYWORDS, isDircolorsKeyword, parseDircolors } from "./files/dircolors";
import type { TerminalVariables } from "./files/dircolors";
import { isLsKey, parseBsdColors, parseLsColors, parseVariable } from "./files/variables";
import { createLfTheme, parseLfColors } from "./lookup/lfTheme";
import { createLsTheme } from "./lookup/lsTheme";
import type { ColorDefinition, ReportThemeError, Theme } from "./theme";

export type ThemeFormat = "dircolors" | "LS_COLORS" | "LSCOLORS" | "lf" | "LF_COLORS";

interface ParsedTheme {
  format: ThemeFormat;
  /** Escapes are not decoded. */
  definitions: ColorDefinition[];
}

/** A shell assignment of a color variable, such as the output of `dircolors -b`. */
const ASSIGNMENT = /^(?:export |setenv )?(LS_?|LF_|TREE_)COLORS[= ](?:'([^']*)'|"([^"]*)"|(\S*))/m;

/** The number of characters used to detect the format. Real themes have under 100,000. */
const SAMPLE_LENGTH = 200_000;

/** Detects the format of `text` and parses it. */
export function parseTheme(
  text: string,
  terminal: TerminalVariables,
  report: ReportThemeError,
  allowsEscapes = true,
): ParsedTheme {
  const assignment = ASSIGNMENT.exec(text);
  const body = assignment ? (assignment[2] ?? assignment[3] ?? assignment[4]) : text;
  const isLf = assignment?.[1] === "LF_";
  const sample = Array.from(iterateThemeLines(body.slice(0, SAMPLE_LENGTH)), (line) => line.text);
  const format = isLf ? "variable" : detectFormat(sample);
  if (format === "LSCOLORS") return { format, definitions: parseBsdColors(sample[0], report) };
  if (format === "lf") return { format, definitions: parseLfColors(body, report) };
  if (format === "dircolors") {
    const definitions = parseDircolors(body, terminal, report);
    return { format, definitions: validateCodes(definitions, report, allowsEscapes) };
  }
  const variable = Array.from(iterateThemeLines(body), (line) => line.text.replace(/\\$/, "")).join(
    ":",
  );
  // Other programs add two-letter keys to LS_COLORS. A longer key is a file name.
  const isLfKey = (key: string): boolean => isLfPattern(key) || (!isLsKey(key) && key.length > 2);
  return isLf || parseVariable(variable).some(([key]) => isLfKey(key))
    ? { format: "LF_COLORS", definitions: validateCodes(parseVariable(variable, report), report) }
    : { format: "LS_COLORS", definitions: parseLsColors(variable, report, allowsEscapes) };
}

/** Decides by the majority of `lines`, so that one invalid line does not change the format. */
function detectFormat(lines: readonly string[]): "dircolors" | "lf" | "LSCOLORS" | "variable" {
  if (lines.length === 1 && BSD_COLORS.test(lines[0])) return "LSCOLORS";
  const words = lines.map((line) => line.split(/\s/, 1)[0]);
  const count = (test: (word: string) => boolean): number => words.filter(test).length;
  if (count((word) => word.includes("=")) * 2 > words.length) return "variable";
  const lfLineCount = count((word) => Object.hasOwn(DIRCOLORS_KEYWORDS, word) || isLfPattern(word));
  return lfLineCount > count(isDircolorsKeyword) ? "lf" : "dircolors";
}

/** Whether only lf supports `key`: a path, a directory name or a name prefix. */
function isLfPattern(key: string): boolean {
  const [first, last] = [key[0], key[key.length - 1]];
  return first === "~" || first === "/" || last === "/" || (last === "*" && key !== "*");
}

/** Builds a theme with lf's lookup rules for lf's formats, and those of `ls` for the others. */
export function buildTheme({ format, definitions }: ParsedTheme, home?: string): Theme {
  if (format === "lf" || format === "LF_COLORS") return createLfTheme(definitions, home);
  // BSD has no separate color for a sticky directory.
  return createLsTheme(format === "LSCOLORS" ? [["st", "00"], ...definitions] : definitions);
}
