import { hasStrayBytes } from "../../core/base/strayBytes";
import type { Options } from "../../core/options/optionTable";
import { joinShellArguments } from "../../core/options/shellArguments";
import { toFlags } from "../../core/options/toFlags";
import type { FilterRule } from "../../core/options/walkOptions";
import { toLiteralPattern } from "../../core/walk/filter/patternList";
import { rebasePatternsToRoot } from "../workspace/rootPatterns";
import type { Adjustments } from "./adjustments";
import type { CommandLine } from "./messages";

export type Shell = "sh" | "cmd" | "PowerShell";

const MAX_EDITOR_EXCLUDES = 30;
const NAME_AT_ANY_DEPTH = /^\*\*\/([^/]+)$/;
/** A flag, name or count that no shell alters. PowerShell would parse `1kb` as a number. */
const NEEDS_NO_QUOTES = /^(--?[a-z][\w-]*(=[\w-]+)?|(\.?\/|[a-z_])[\w./:-]*|0|[1-9]\d*)$/i;
/** What sh, cmd or PowerShell interprets inside double quotes. */
const SPECIAL_IN_DOUBLE_QUOTES = /["$`%!“”„\n\r]|\\(\\|$)/;
const PROGRAM_NAME = /([^/\\]*?)(\.exe)?$/;

const QUOTERS: Record<Shell, (argument: string) => string> = {
  sh: (argument) => joinShellArguments([argument]),
  PowerShell: (argument) => `'${argument.replace(/['‘’‚‛]/g, "$&$&")}'`,
  // A caret escapes `%` only outside quotes. Backslashes are special only before a quote.
  cmd: (argument) =>
    argument
      .split("%")
      .map((part) => part && `"${part.replace(/(\\+)(?="|$)/g, "$1$1").replaceAll('"', '""')}"`)
      .join("^%"),
};

/** Collects globs for the entries that `files.exclude` hid, since the command does not read it. */
export class EditorExcludes {
  readonly globs = new Set<string>();
  isComplete = true;

  readonly record = (path: string, { origin, pattern = "" }: FilterRule): void => {
    if (origin !== "files.exclude") return;
    const glob = NAME_AT_ANY_DEPTH.exec(pattern)?.[1] ?? toExactGlob(path);
    if (this.globs.size < MAX_EDITOR_EXCLUDES) this.globs.add(glob);
    else if (!this.globs.has(glob)) this.isComplete = false;
  };
}

interface CommandLineInput {
  options: Options;
  settings: Options;
  appliedAdjustments: Adjustments;
  /** A collapsed directory that the preview shows although the budget omits it. */
  pinnedPath?: string;
  editorExcludes: EditorExcludes;
  /** The root's path relative to its workspace folder, if it is in one. */
  relativePath: string | undefined;
  absolutePath: string;
  isOnDisk: boolean;
  isSelection: boolean;
  /** The shell of the default terminal. */
  shell: Shell;
}

/** Returns the command that prints the preview's text when it is run in the workspace folder. */
export function buildCommandLine(input: CommandLineInput): CommandLine {
  const { options, settings, editorExcludes, relativePath, shell } = input;
  const { folded, opened, leftOut, undescribed, comments } = input.appliedAdjustments;
  const caveats = new Set<string>();
  const addCaveatIf = (condition: unknown, text: string): void => {
    if (condition) caveats.add(`The command ${text}.`);
  };
  const hasLinks = options.markdownLinks && options.style === "markdown";
  addCaveatIf(!input.isOnDisk, "cannot read this file system");
  addCaveatIf(input.isSelection, "prints the whole directory, not the selection");
  addCaveatIf(!editorExcludes.isComplete, "shows some entries that files.exclude hides");
  addCaveatIf(relativePath && hasLinks, "makes links relative to the directory, not the workspace");
  addCaveatIf(comments.length > 0, "omits the comments added here");
  addCaveatIf(options.describe && undescribed.length > 0, "keeps the descriptions deleted here");
  addCaveatIf(opened.length > 0, "expands no directory beyond the depth limit");
  addCaveatIf(input.pinnedPath, `omits ${input.pinnedPath} to fit the budget`);
  addCaveatIf(
    ![...folded, ...leftOut].every(hasExactGlob),
    "has no glob for a collapsed or excluded name",
  );

  const rebaseOption = (name: "include" | "exclude" | "collapse" | "defaultExclude"): string[] =>
    options[name].flatMap((list) =>
      rebasePatternsToRoot(list, relativePath, "./", (pattern, path) => {
        const differs = settings[name].includes(list) || path.startsWith("*");
        addCaveatIf(differs, `matches ${pattern} relative to the directory, not the workspace`);
      }),
    );
  const exclude = [
    ...rebaseOption("exclude"),
    ...editorExcludes.globs,
    ...leftOut.map(toExactGlob),
  ];
  const flags = toFlags({
    ...options,
    include: rebaseOption("include"),
    exclude: [...new Set(exclude)],
    collapse: [...rebaseOption("collapse"), ...folded.map(toExactGlob)],
    defaultExclude: rebaseOption("defaultExclude"),
  });
  const directory = (relativePath ?? input.absolutePath).replace(/^-/, "./-");
  const args = ["treescribe", "--tidy", ...flags, ...(directory === "" ? [] : [directory])];
  const { text, isPortable } = quoteCommand(args, shell);
  addCaveatIf(!isPortable && shell !== "sh", `is quoted for ${shell}, your default shell`);
  return { text, caveats: [...caveats] };
}

/** The glob starts with `./`, because Git Bash converts a leading slash to a Windows path. */
function toExactGlob(path: string): string {
  return `.${toLiteralPattern(path)}`;
}

/** Brace expansion drops escapes, so no glob matches a name with both a brace and a backslash. */
function hasExactGlob(path: string): boolean {
  return !hasStrayBytes(path) && !(path.includes("\\") && path.includes("{"));
}

export function detectShell(programPath: string): Shell {
  const name = PROGRAM_NAME.exec(programPath.toLowerCase())?.[1] ?? "";
  return name === "cmd" ? "cmd" : /^(pwsh|powershell)/.test(name) ? "PowerShell" : "sh";
}

/**
 * Quotes `args` so that sh, cmd and PowerShell all parse them alike. An argument for which that is
 * impossible is quoted for `shell`, and `isPortable` is then false.
 */
export function quoteCommand(
  args: readonly string[],
  shell: Shell,
): { text: string; isPortable: boolean } {
  const isSpecial = (argument: string): boolean => SPECIAL_IN_DOUBLE_QUOTES.test(argument);
  const quoted = args.map((argument) => {
    if (NEEDS_NO_QUOTES.test(argument)) return argument;
    return isSpecial(argument) ? QUOTERS[shell](argument) : `"${argument}"`;
  });
  return { text: quoted.join(" "), isPortable: !args.some(isSpecial) };
}
