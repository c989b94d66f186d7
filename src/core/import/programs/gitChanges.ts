// Git's lists with one changed path on each line.
import { isSurroundingText } from "../../syntax/content/classifyText";
import { unquoteGit } from "../../syntax/content/nameMarkup";
import { ParseError, quoteExcerpt, type TextLine } from "../../syntax/lines/textLines";
import { assertName } from "../nameChecks";
import { hasLine, type LinePaths, type OutputPath, type ProgramFormat } from "./programFormat";

/** The state for git's status letters, or for the word in a status or a summary. */
const STATES: [RegExp, string][] = [
  [/U|AA|DD|both| by /, "in conflict"],
  [/D|delete|gone/, "deleted"],
  [/R|rename/, "renamed"],
  [/[AC]|new|create|cop/, "added"],
  [/\?/, "untracked"],
  [/!/, "ignored"],
];
/** The statuses after which git prints two paths. */
const RENAMED_OR_COPIED = /[RC]|renamed|copied/;
export const RENAME_PATHS = /^("(?:[^"\\]|\\.)*"|.+?) -> (.+)$/;

/** Returns `path` with the state for git's `status`. A rename has an `oldPath`. */
function createChangedPath(status: string, path: string, oldPath?: string): OutputPath {
  const state = STATES.find(([pattern]) => pattern.test(status))?.[1] ?? "modified";
  const comment = oldPath ? `${state} from ${unquoteGitPath(oldPath)}` : state;
  return { path: unquoteGitPath(path), comment, isAdditional: /[?!]/.test(status) };
}

/** Like `createChangedPath`, for `git status`, which prints a rename as `old -> new`. */
export function parseStatusChange(status: string, paths: string): OutputPath {
  const renamed = RENAMED_OR_COPIED.test(status) ? RENAME_PATHS.exec(paths) : null;
  return createChangedPath(status, renamed?.[2] ?? paths, renamed?.[1]);
}

/** Decodes a path that git printed, which is quoted if it has unusual characters. */
export function unquoteGitPath(text: string): string {
  const quoted = /^"(.*)"$/.exec(text)?.[1];
  return quoted === undefined ? text : (unquoteGit(quoted) ?? quoted);
}

/** Copying often loses the space before a status letter, so the letters may be in either column. */
const SHORT_ROW = /^ ?([MTADRCU][MTADRCUm?]?|\?\??|!!|m) +(\S.*)$/;
/** `CD 1/` and `A Study.pdf` are names, so at least one row must match this stricter pattern. */
const DEFINITE_SHORT_ROW =
  /^(?: [MTADRm] |[MTADRC] {2}|\?\? |!! |(?:MM|AM|RM|MD|AD|AA|DD|U[UAD]|[AD]U|[MD?]) (?:"|[a-z._]\S*$|\S+\.md$))/;
const BRANCH_LINE = /^## (?:No commits yet on \S+|HEAD \(no branch\)|\S+(?: \[[^\]]+\])?)$/;
/** A branch line with no rows below it must match this, or it could be a Markdown heading. */
const DEFINITE_BRANCH_LINE = /^## (?:No commits yet|HEAD \(|(?:main|master)$|\S+\.\.\.\S)/;
/** If every row starts with a space, that space was stripped as part of the margin. */
const SPACE_IN_MARGIN = /^(?:> | {4})* $/;
const STATUS_COMMAND = /^git (?:status|st)\b/;

/** `git status` with `-s`, `-sb` or `--porcelain`. */
export const shortGitStatusFormat: ProgramFormat = {
  name: "git status --short",
  matches(output) {
    const texts = output.lines
      .map(({ text }) => text)
      .filter((text) => SHORT_ROW.test(text) || !isSurroundingText(text));
    const isStatusCommand = STATUS_COMMAND.test(output.command);
    const rows = BRANCH_LINE.test(texts[0] ?? "") ? texts.slice(1) : texts;
    if (rows.length === 0)
      return texts.length === 1 && (isStatusCommand || DEFINITE_BRANCH_LINE.test(texts[0]));
    const count = rows.filter((text) => SHORT_ROW.test(text)).length;
    if (hasLine(output, DEFINITE_SHORT_ROW)) return count * 2 > rows.length;
    return (
      count === rows.length &&
      (isStatusCommand || rows !== texts || SPACE_IN_MARGIN.test(output.margin))
    );
  },
  parse: ({ lines }) =>
    lines.map(({ text }) => {
      const row = SHORT_ROW.exec(text);
      if (row) return [parseStatusChange(row[1], row[2])];
      return BRANCH_LINE.test(text) ? [] : undefined;
    }),
};

// Text copied from a terminal has spaces where git printed a tab.
const STAT = /^ ?(\S(?:.*\S)?) +\| +(?:\d+(?: [+-]+)?|Bin(?: \d+ -> \d+ bytes)?|Unmerged)$/;
const NUMSTAT = /^(?:\d+|-)(?:\t| {2,})(?:\d+|-)(?:\t| {2,})([^\s][^\t]*)$/;
const NAME_STATUS = /^(?::\d{6} \d{6} \w+ \w+ )?([MTADU]{1,2}|[RCM]\d{1,3})(?:\t| {3,})(\S.*)$/;
const SUMMARY =
  /^ ?(?:(create|delete) mode \d{6}|mode change \d{6} => \d{6}) (.+)$|^ ?(rename|copy|rewrite) (.+) \(\d+%\)$/;
const TOTAL = /^ ?\d+ files? changed(?:, \d+ \w+\([+-]\))*$/;
const COMMIT = /^commit [0-9a-f]{7,64}(?: \(.*\))?$/;
/** The other lines of `show`, `log`, `commit` and `pull` that name no file. */
const COMMIT_INFO =
  /^(?:(?:Author|Commit)(?:Date)?: |Date: |Merge: |Notes:$|[0-9a-f]{7,64} \S|\[.+ [0-9a-f]{7,}\] |Updating \w+\.\.\w+$|Fast-forward$|Merge made by | mode change \d+ => \d+$)/;
const PATCH = /^(?:diff --(?:git|cc) |@@ -\d+(?:,\d+)? \+\d)/;
const COMPACT_STATE = / \((new|gone|mode)(?: [+-][lx])?\)$/;
const BRACES = /^(.*\/)?\{(.*) => (.*)\}(\/.*)?$/;
const MESSAGE_INDENT = /^(?: {4}|\t)/;

/** `git diff`, `show` and `log` with `--stat`, `--numstat`, `--name-status`, `--summary` or `--name-only`. */
export const gitDiffFormat: ProgramFormat = {
  name: "git's list of changes",
  hasBlankLines: true,
  matches(output) {
    const patterns = [STAT, NUMSTAT, NAME_STATUS, COMMIT_INFO];
    const isKnown = ({ text }: TextLine): boolean =>
      patterns.some((pattern) => pattern.test(text)) || isSurroundingText(text);
    if (hasLine(output, TOTAL, COMMIT, SUMMARY, PATCH)) return true;
    return output.lines.every(isKnown) && hasLine(output, STAT, NUMSTAT, NAME_STATUS);
  },
  parse(output) {
    let isInMessage = false;
    const linePaths = output.lines.map(({ text, number }): LinePaths => {
      if (PATCH.test(text)) throw new ParseError(number, "patch-as-input");
      isInMessage &&= MESSAGE_INDENT.test(text) || COMMIT_INFO.test(text);
      isInMessage ||= COMMIT.test(text);
      if (isInMessage || TOTAL.test(text)) return [];
      const change = parseChangeLine(text, number);
      if (change) return [change];
      return COMMIT_INFO.test(text) ? [] : undefined;
    });
    if (linePaths.some((paths) => paths?.length) || !hasLine(output, COMMIT)) return linePaths;
    // With `--name-only`, each other line is a path.
    return output.lines.map(({ text, number }, index) => {
      const path = unquoteGitPath(text);
      if (!linePaths[index] && path === text) assertName({ path, line: number });
      return linePaths[index] ?? [{ path }];
    });
  },
};

function parseChangeLine(text: string, line: number): OutputPath | undefined {
  const [, letters, paths] = NAME_STATUS.exec(text) ?? [];
  if (letters) {
    if (!RENAMED_OR_COPIED.test(letters))
      return paths.includes("\t") ? undefined : createChangedPath(letters, paths);
    const [oldPath, path] = paths.split(text.includes("\t") ? "\t" : / {2,}/);
    // Two paths separated by a single space are ambiguous.
    return path === undefined ? undefined : createChangedPath(letters, path, oldPath);
  }
  const [, action = "mode", actionPath, verb, verbPaths] = SUMMARY.exec(text) ?? [];
  if (actionPath) return createChangedPath(action, actionPath);
  if (verb) return parseRename(verb, verbPaths) ?? createChangedPath(verb, verbPaths);

  const statPath = (NUMSTAT.exec(text) ?? STAT.exec(text))?.[1];
  if (statPath === undefined) return undefined;
  if (statPath.startsWith("...") && !NUMSTAT.test(text))
    throw new ParseError(line, "truncated-git-path", { path: quoteExcerpt(statPath) });
  const state = COMPACT_STATE.exec(statPath)?.[1];
  const path = statPath.replace(COMPACT_STATE, "");
  return (
    parseRename("R", path) ??
    (state ? createChangedPath(state, path) : { path: unquoteGitPath(path) })
  );
}

/** Parses `old => new` or `src/{old => new}/a.ts`, where either side may be empty. */
function parseRename(status: string, text: string): OutputPath | undefined {
  if (!text.includes(" => ")) return undefined;
  const [, prefix = "", oldPart, newPart, suffix = ""] = BRACES.exec(text) ?? [];
  const expandBraces = (part: string): string => prefix + part + suffix.slice(part === "" ? 1 : 0);
  const [oldPath, path] =
    oldPart === undefined ? text.split(" => ") : [oldPart, newPart].map(expandBraces);
  return createChangedPath(status, path, oldPath);
}
