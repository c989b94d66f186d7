import type { Entry, EntryKind } from "../../base/entry";
import { isDefiniteName } from "../../syntax/content/classifyText";
import { parseCommentLine } from "../../syntax/content/comments";
import { unescapeMarkdown, unescapeOctal } from "../../syntax/content/nameMarkup";
import { findErrorSuffix, parseLinkTarget } from "../../syntax/content/parseContent";
import {
  createCommentContent,
  getCommentText,
  getContentText,
  hasComment,
  hasSlash,
  unescapeRowName,
  type RowContent,
} from "../../syntax/content/rowContent";
import {
  expandShorthand,
  getFollowingNames,
  getNameCandidates,
  type NameContext,
} from "../../syntax/nameCandidates";
import {
  getEntryEndLine,
  isMarkedAsDirectory,
  type SyntaxEntry,
  type SyntaxRow,
  type SyntaxTree,
} from "../../syntax/syntaxTree";
import { appendChild } from "../parsedText";
import {
  appendComment,
  findCountSuffix,
  IN_DOUBLE_QUOTES,
  isPlaceholderName,
} from "../paths/pathList";

export interface ConvertedEntry {
  entry: Entry;
  row: SyntaxEntry;
  /** Undefined at the top level. */
  parent: Entry | undefined;
  isRoot: boolean;
}

/** A directory written as `/src`. */
const SLASH_FIRST = /^\/(\.?[^/.]+)$/;
const SEVERAL_WORDS = /^\p{L}\S* \p{Ll}+ \p{Ll}/u;
const TAG = /^\**[[(]?(?!dir|folder|file)[\w+~*]+[\]):]\** $/i;
const SEPARATING_BACKSLASH = /(?<!\\)\\\p{L}/u;
const VERB_BEFORE_CODE = /^\p{L}+ `$/u;
const RELATIVE_WINDOWS_PATH = /^[\w.-]+(?:\\[a-z][\w-]+)+\.\w+$/i;
const TITLE = /^\p{Lu}[\p{L} &-]+$/u;
const REMOVED_IN_DIFF = /(?:^|[\s>])-\s*$/;

/** Converts rows to entries. `root` is named `.` if the text has no root row. */
export function convertSyntaxTree(tree: SyntaxTree): {
  root: Entry;
  converted: ConvertedEntry[];
  skippedRows: SyntaxRow[];
} {
  const implicitRoot: Entry = { name: ".", kind: "directory", children: [] };
  const converted: ConvertedEntry[] = [];
  const skippedRows = tree.head.filter(({ role }) => role === "caption");
  const entryByRow = new Map<SyntaxEntry | undefined, Entry>([[undefined, implicitRoot]]);
  const marksDirectories = tree.entries.some(
    (row) => (row.parent ?? !tree.hasRoot) && hasSlash(row),
  );
  // Next to `src\a.ts`, the backslash of `src\_b.ts` is a separator and not a Markdown escape.
  const isLiteral = tree.entries.some(({ name }) => SEPARATING_BACKSLASH.test(name));
  const listsPaths = tree.entries.some(({ name, open }) => /\w\/\w/.test(name) && open !== "**");
  /** Returns the comment lines for the next entry. Those adjacent to the previous one go to it. */
  const collectHeadings = (rows: readonly SyntaxRow[]): string[] => {
    const previous = converted.at(-1);
    let end = previous ? getEntryEndLine(previous.row) : -2;
    return rows.flatMap((row) => {
      if (row.role !== "caption") return [];
      const text = parseCommentLine(getContentText(row))?.text;
      if (text === undefined) skippedRows.push(row);
      else if (previous && (rows === tree.tail || row.line === ++end))
        appendComment(previous.entry, text);
      else return text;
      return [];
    });
  };

  for (const row of tree.entries) {
    const headings = collectHeadings(row.leadingRows);
    const parent = REMOVED_IN_DIFF.test(row.margin) ? undefined : entryByRow.get(row.parent);
    if (!parent || (listsPaths && isGroupTitle(row))) {
      skippedRows.push(row);
      if (parent) entryByRow.set(row, parent);
      continue;
    }
    const { entries, comment } = convertRow(tree, row, isLiteral);
    const last = entries[entries.length - 1];
    // A tag such as `[NEW]` before the name becomes part of the comment.
    const tags = TAG.test(row.icon) ? [row.icon.trim()] : [];
    const continuations = row.continuationRows
      .map(({ commentMarker, comment }) => commentMarker + comment)
      .map((text) => parseCommentLine(text)?.text ?? text);
    for (const line of [...headings, ...tags, ...comment, ...continuations])
      appendComment(last, line);
    if (row.children.length > 0) entryByRow.set(row, last);
    const isText = marksDirectories && isPlaceholderText(row);
    for (const entry of entries) {
      appendChild(parent, entry);
      if (!tree.printedBy && (isText || isPlaceholderName(entry.name))) entry.isPlaceholder = true;
      converted.push({
        entry,
        row,
        parent: row.parent && parent,
        isRoot: tree.hasRoot && !row.parent,
      });
    }
  }
  collectHeadings(tree.tail);
  const [firstRoot, other] = implicitRoot.children ?? [];
  const root = tree.hasRoot && firstRoot && !other ? firstRoot : implicitRoot;
  if (tree.style === "plus" && root.name === "ROOT") root.name = "/";
  if (/^[./]$/.test(root.name)) root.kind = "directory";
  if (root.name === "/") root.isPlaceholder = true;
  stripDecorations(converted, tree.printedBy?.startsWith("tree") ?? false);
  return { root, converted, skippedRows };
}

/**
 * Whether a row is text such as `(generated)` or `your pages go here`. Valid only if the tree marks
 * its directories with slashes, since otherwise such a row may be a directory.
 */
function isPlaceholderText(row: SyntaxEntry): boolean {
  const { name, open, close, gap, commentMarker, children, parent } = row;
  if (open + close !== "" || children.length > 0 || isDefiniteName(name) || name.includes("."))
    return false;
  if (IN_PARENS.test(name)) return parent?.children.length === 1;
  const text = gap === " " && commentMarker === "" ? getContentText(row) : name;
  return name.includes(" ") || SEVERAL_WORDS.test(text);
}

/** Whether a row is a title such as `**New files:**` or `**Total**` in a list or table of paths. */
function isGroupTitle({ open, name, close, branch, parent, children }: SyntaxEntry): boolean {
  if (branch !== "" || parent || open !== "**" || hasSlash({ close })) return false;
  if (!TITLE.test(name) || isDefiniteName(name)) return false;
  return children.length === 0 || close.includes(":");
}

/** Returns the entries that `row` names, and the lines of their comment. */
function convertRow(
  tree: SyntaxTree,
  row: SyntaxEntry,
  isLiteral: boolean,
): { entries: Entry[]; comment: string[] } {
  const isMarkdown = tree.style === "markdown";
  const unescapeText = (text: string): string =>
    unescapeOctal(isMarkdown ? unescapeMarkdown(text) : text);
  const getCommentLines = (content: RowContent): string[] =>
    hasComment(content) ? [unescapeText(getCommentText(content))] : [];
  let comment = getCommentLines(row);
  if (row.role === "elision")
    return { entries: [{ name: unescapeText(row.name), kind: "elision" }], comment };
  const context: NameContext = {
    unescape: (name, open) => unescapeRowName({ open, name, isLiteral }, isMarkdown && !isLiteral),
    // A handwritten `src\a.ts` is a Windows path, but a printed name may contain a backslash.
    keepsBackslashes: tree.printedBy !== undefined || !RELATIVE_WINDOWS_PATH.test(row.name),
    splits: "none",
  };
  const { ranked, fallback } = getNameCandidates(row, context);
  // A program prints no decoration.
  const name = (tree.printedBy && fallback) || ranked[0];
  const first = createNamedEntry(name.path, name.hasSlash || isMarkedAsDirectory(tree, row));
  const target = parseLinkTarget(row.close);
  const error = findErrorSuffix(row.close)?.error;
  if (error) Object.assign(first, { error, kind: "directory" });
  if (target !== undefined) {
    const kind = target.endsWith("/") || hasSlash(row) ? "directory" : "file";
    Object.assign(first, { kind: "link", link: { target: unescapeText(target), kind } });
  }
  const count = findCountSuffix(row.comment === "" ? first.name : row.gap + row.comment);
  if (count && row.comment === "") {
    first.name = first.name.slice(0, -count.length);
    comment = [count.trim()];
  }
  if (count && comment[0] === count.trim()) first.kind = first.link ? "link" : "directory";
  if (tree.printedBy || (count && row.comment === "")) return { entries: [first], comment };

  // `__lib__` is bold rather than a name like `__tests__` if a link below it leads into `lib`.
  const unbolded = /^__(.+)__$/.exec(first.name)?.[1];
  const linkedDirectories = row.children.flatMap(({ close }) => close.split(/[(/]/));
  if (unbolded && linkedDirectories.includes(unbolded)) first.name = unbolded;
  const usesSlashFirst =
    row.parent ??
    ((!tree.hasRoot && row.children.length > 0) ||
      row.children.some(({ name }) => SLASH_FIRST.test(name)));
  const directory = usesSlashFirst && SLASH_FIRST.exec(first.name)?.[1];
  if (directory) Object.assign(first, { name: directory, kind: first.link ? "link" : "directory" });
  const renamed = { ...name, path: first.name };
  const mayExpand = row.children.length === 0 || first.name.includes("{");
  const expanded = (mayExpand && expandShorthand(renamed)) || renamed;
  const { names, end } = getFollowingNames(row, expanded, context);
  const entries = [expanded, ...names.map((other) => other.ranked[0])].map((other) =>
    other.start === name.start
      ? { ...first, name: other.path }
      : createNamedEntry(other.path, other.hasSlash),
  );
  const text = getContentText(row);
  // In "Update `a.ts` first", the text around the name is its comment.
  const before = text.slice(name.open, name.start);
  const description = VERB_BEFORE_CODE.test(before)
    ? [before.slice(0, -2) + text.slice(text.indexOf("`", name.end) + 1, name.close)]
    : [];
  const rest = end > name.close ? createCommentContent(text.slice(end)) : row;
  // `src:` has a comment marker but no comment.
  const isEmpty = rest.commentMarker.trim() === ":" && rest.comment === "";
  return { entries, comment: isEmpty ? description : [...description, ...getCommentLines(rest)] };
}

function createNamedEntry(name: string, isDirectory: boolean): Entry {
  return { name, kind: isDirectory ? "directory" : "file" };
}

const KIND_BY_INDICATOR: Record<string, EntryKind> = { "*": "file", "|": "pipe", "=": "socket" };
const IN_PARENS = /^\([^]+\)$/;
const QUOTED_TARGET = /^"([^]*)"\/?$/;

/** Strips what `-Q`, `--parens`, `-F` and `-f` add, if all rows agree with that flag. */
function stripDecorations(converted: readonly ConvertedEntry[], isFromTree: boolean): void {
  const rows = converted.filter(({ entry }) => entry.kind !== "elision");
  const descendants = rows.filter(({ isRoot }) => !isRoot);
  const files = descendants.filter(({ entry }) => entry.kind !== "directory");
  if (isFromTree && rows.some(({ row }) => hasSlash(row))) files.forEach(applyTypeIndicator);
  const isParenthesized = ({ entry }: ConvertedEntry): boolean => IN_PARENS.test(entry.name);
  const bare = files.filter((row) => !isParenthesized(row));
  const isFileName = ({ entry }: ConvertedEntry): boolean => entry.name.includes(".", 1);
  if (files.filter(isParenthesized).some(isFileName) && !bare.some(isFileName)) {
    for (const row of files.filter(isParenthesized)) trimName(row, 1, 1);
    for (const { entry } of bare) if (entry.kind === "file") entry.kind = "directory";
  }
  if (rows.length > 1 && rows.every(({ entry }) => IN_DOUBLE_QUOTES.test(entry.name))) {
    for (const row of rows) {
      trimName(row, 1, 1);
      const { link } = row.entry;
      if (link?.target) link.target = link.target.replace(QUOTED_TARGET, "$1");
    }
  }
  // A list without a root may repeat each directory in the paths of its files, too.
  const hasNestedFiles = files.some(({ parent }) => parent);
  const nested = descendants.filter(({ parent }) => parent || !hasNestedFiles);
  const prefixes = nested.map(({ parent }) => `${parent?.name.replace(/\/$/, "")}/`);
  if (nested.every(({ entry }, index) => entry.name.startsWith(prefixes[index])))
    nested.forEach((row, index) => trimName(row, prefixes[index].length, 0));
}

function applyTypeIndicator(row: ConvertedEntry): void {
  const { entry } = row;
  const kind = KIND_BY_INDICATOR[entry.name.slice(-1)];
  if (kind === undefined || entry.link || entry.name.length === 1) return;
  entry.kind = kind;
  if (kind === "file") entry.stats = { mode: 0o755 };
  trimName(row, 0, 1);
}

function trimName({ entry }: ConvertedEntry, left: number, right: number): void {
  if (entry.name.length <= left + right) return;
  entry.name = entry.name.slice(left, entry.name.length - right);
}
