// The long format of `git status`: sections with a heading, hints and rows.
import {
  isAfterBlankLine,
  ParseError,
  splitBefore,
  type TextLine,
} from "../../syntax/lines/textLines";
import { parseStatusChange, RENAME_PATHS, unquoteGitPath } from "./gitChanges";
import { splitGitColumns } from "./lsColumns";
import { hasLine, type LinePaths, type OutputPath, type ProgramFormat } from "./programFormat";

const ROW =
  /^\s*(modified|typechange|new file|deleted|renamed|copied|both \w+|\w+ by (?:us|them)):\s+(\S.*)$/;
const HEADING =
  /^(?:Changes to be committed|Changes not staged for commit|Unmerged paths|(?:Untracked|Ignored) files):$/;
const STATUS_BY_HEADING = new Map([
  ["Untracked files:", "?"],
  ["Ignored files:", "!"],
]);
/** The heading above the steps of a rebase, which are not paths. */
const REBASE_HEADING = /^(?:Last|Next) commands? .*:$/;
const DEFINITE_LINE = /^(?:On branch \S+$|HEAD detached (?:at|from) |nothing to commit\b)/;
const BRANCH_INFO =
  /^(?:Your (?:branch|stash)|and have \d|No commits yet|Initial commit|Not currently on|no changes added|nothing added|You (?:have|are)|All conflicts fixed|(?:interactive )?rebase in progress|No commands|Untracked files not listed)/;
const ENGLISH_HINT =
  /^\((?:use|fix conflicts|all conflicts|commit or discard|see more)[ :].*["\w]\)$/;
const HINT_TO_STAGE = /^\s+\(use "git (?:add|restore|rm) .*\)$/;
/** A trailing slash, a quote or two extensions in the middle of a row. */
const SEVERAL_NAMES = /\/ | "|" |\.[a-z]{1,5} [^.]*\.[a-z]{1,5} /;
const SUBMODULE_STATE = / \((?:(?:new commits|modified content|untracked content)(?:, )?)+\)$/;

/** `git status` in English. */
export const gitStatusFormat: ProgramFormat = {
  name: "git status",
  hasBlankLines: true,
  matches: (output) =>
    hasLine(output, DEFINITE_LINE, HEADING, HINT_TO_STAGE) ||
    (output.lines.length > 0 && output.lines.every(({ text }) => ROW.test(text))),
  parse: ({ lines }) =>
    splitBefore(lines, ({ text }, index) => {
      const above = lines[index - 1].text;
      if (isEnglishHeading(text)) return true;
      if (isEnglishHeading(above) || ENGLISH_HINT.test(above.trim())) return false;
      return isAfterBlankLine(lines, index) || (/^\s/.test(above) && /^\S/.test(text));
    }).flatMap(parseEnglishSection),
};

function isEnglishHeading(text: string): boolean {
  return HEADING.test(text.trim()) || REBASE_HEADING.test(text.trim());
}

function parseEnglishSection(section: readonly TextLine[]): LinePaths[] {
  const heading = section[0].text.trim();
  if (REBASE_HEADING.test(heading)) return section.map(() => []);
  const status = STATUS_BY_HEADING.get(heading);
  if (status) {
    const rows = section.slice(1).filter(({ text }) => !ENGLISH_HINT.test(text.trim()));
    return parseUnlabeledRows(section, rows, parseStatusChange(status, "").comment);
  }
  return section.map(({ text }) => {
    const row = ROW.exec(text);
    if (row) return [parseStatusChange(row[1], row[2].replace(SUBMODULE_STATE, ""))];
    const patterns = [HEADING, ENGLISH_HINT, DEFINITE_LINE, BRANCH_INFO];
    return patterns.some((pattern) => pattern.test(text.trim())) ? [] : undefined;
  });
}

/** Parses a `section` of untracked or ignored files, whose `rows` may be arranged in columns. */
function parseUnlabeledRows(
  section: readonly TextLine[],
  rows: readonly TextLine[],
  comment: string | undefined,
): LinePaths[] {
  const cells = splitGitColumns(rows.map(({ text }) => text.trim()));
  const namesByRow = new Map(rows.map((row, index) => [row, cells[index]]));
  return section.map((line) =>
    (namesByRow.get(line) ?? []).map((name) => {
      const path = unquoteGitPath(name);
      if (path === name && SEVERAL_NAMES.test(name))
        throw new ParseError(line.number, "ambiguous-git-status-columns");
      return { path, comment, isAdditional: true };
    }),
  );
}

/** The first line, which is the only evidence of git in a status without hints. */
const ON_BRANCH =
  /^(?:Auf Branch|Em ramo|En la (?:branca|rama)|Na gałęzi|Pada cabang|På grenen|Sul branch|Sur la branche|Trên nhánh|Üzerinde bulunulan dal:|Στον κλάδο|На (?:клон|ветке)|Текущая ветка:|位[于於]分支|현재 브랜치) \S+$/;
/** In any language, a hint names a command. */
const COMMAND = /\bgit (?:add|restore|rm|reset|checkout|commit|push|pull|merge|rebase)\b/;
/** A hint or a rebase step. A row starts with a tab, which copying may turn into spaces. */
const HINT = /^ {2,3}\S|^\s*[(（].*\bgit /;
const ROW_INDENT = /^(?:\t| {4})/;
const COLON_AT_END = /\s?[:：]$/;
const LABELED_ROW = /^(\p{L}[\p{L}\p{M} .-]{1,40}?)\s?[:：]\s+(\S.*?)(?: \(([\p{L} ,]+)\))?$/u;

/** `git status` in another language, parsed by structure. Its labels become the comments. */
export const localizedGitStatusFormat: ProgramFormat = {
  name: "git status",
  hasBlankLines: true,
  isLocalized: true,
  matches: ({ lines }) =>
    stripCommentSpace(lines).some(
      ({ text }, index) =>
        ON_BRANCH.test(text) || (isHeadingAboveHint(lines, index) && !isEnglishHeading(text)),
    ),
  parse(output) {
    const lines = stripCommentSpace(output.lines);
    const paragraphs = splitBefore(lines, ({ text }, index) => {
      const above = lines[index - 1].text;
      // Older versions print a blank line between the hints and the rows.
      if (HINT.test(above)) return isAfterBlankLine(lines, index) && !ROW_INDENT.test(text);
      return isAfterBlankLine(lines, index) || (ROW_INDENT.test(above) && /^\S/.test(text));
    });
    return paragraphs.flatMap((paragraph, index) =>
      parseParagraph(paragraph, paragraphs[index - 1]),
    );
  },
};

/** Returns the paths of each line: `[]` for git's other text, and undefined for an unknown line. */
function parseParagraph(paragraph: TextLine[], previous: TextLine[] | undefined): LinePaths[] {
  const start = paragraph.findIndex((_, index) => isHeadingAt(paragraph, index));
  if (start < 0) {
    // "No commits yet" is recognized only by its position directly after the branch line.
    const isBelowBranch = previous?.length === 1 && ON_BRANCH.test(previous[0].text);
    const isFromGit =
      paragraph.some(({ text }) => ON_BRANCH.test(text) || COMMAND.test(text)) ||
      (isBelowBranch && paragraph.length === 1);
    return paragraph.map(() => (isFromGit ? [] : undefined));
  }
  const rows = removeHints(paragraph.slice(start + 1));
  const changeByRow = new Map(rows.map((row) => [row, parseLabeledRow(row)]));
  if (changeByRow.values().every(Boolean))
    return paragraph.map((line) => changeByRow.get(line) ?? []);
  return parseUnlabeledRows(
    paragraph,
    rows,
    paragraph[start].text.trim().replace(COLON_AT_END, ""),
  );
}

function parseLabeledRow({ text }: TextLine): OutputPath[] | undefined {
  const [, label, paths, submodule] = LABELED_ROW.exec(text.trim()) ?? [];
  if (!label) return undefined;
  const [, oldPath, path = paths] = RENAME_PATHS.exec(paths) ?? [];
  const detail = oldPath ? unquoteGitPath(oldPath) : submodule;
  const comment = detail ? `${label}: ${detail}` : label;
  return [{ path: unquoteGitPath(path), comment, isAdditional: true }];
}

/**
 * In a commit message template, git starts a row with `#` and a tab, and other lines with `# `.
 * Only the `#` was stripped as the margin, so this strips the space.
 */
function stripCommentSpace(lines: readonly TextLine[]): readonly TextLine[] {
  if (!lines.every(({ text }) => /^\s/.test(text))) return lines;
  return lines.map((line) => ({ ...line, text: line.text.replace(/^ /, "") }));
}

function isHeadingAboveHint(lines: readonly TextLine[], index: number): boolean {
  const below = lines[index + 1]?.text ?? "";
  return COLON_AT_END.test(lines[index].text) && /^\s*[(（]/.test(below) && COMMAND.test(below);
}

/** Whether the line at `index` is the last unindented line before the rows. */
function isHeadingAt(paragraph: readonly TextLine[], index: number): boolean {
  const { text } = paragraph[index];
  const row = paragraph.slice(index + 1, index + 9).find((line) => !HINT.test(line.text));
  if (!row || /^\s/.test(text) || HINT.test(text)) return false;
  return ROW_INDENT.test(row.text) || isHeadingAboveHint(paragraph, index);
}

/** Filters out the hints. A hint may continue on further lines, up to its closing parenthesis. */
function removeHints(lines: readonly TextLine[]): TextLine[] {
  let isInHint = false;
  return lines.filter(({ text }) => {
    const isHint = (isInHint && text[0] !== "\t") || HINT.test(text);
    isInHint = isHint && !")）".includes(text.slice(-1));
    return !isHint;
  });
}
