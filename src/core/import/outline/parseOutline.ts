import { isDirectory, type Entry } from "../../base/entry";
import { delimiter, hasExtension } from "../../base/lexer";
import { formatCount } from "../../base/text";
import { isDefiniteName } from "../../syntax/content/classifyText";
import type { TreeSummary } from "../../syntax/lines/frame";
import { getLineIndex, ParseError, quoteExcerpt } from "../../syntax/lines/textLines";
import { parseSyntaxTree } from "../../syntax/parse/parseTree";
import { getEntryEndLine, printRow, type SyntaxTree } from "../../syntax/syntaxTree";
import type { ParsedName } from "../nameChecks";
import { createParsedText, type ParsedText, type ParseTextOptions } from "../parsedText";
import { appendComment, markPlaceholders } from "../paths/pathList";
import { buildTreeFromPaths, isCurrentDirectory, splitRoot } from "../paths/pathTree";
import { convertSyntaxTree, type ConvertedEntry } from "./convertEntries";

/** The comment delimiters that cannot be part of a name. */
const DEFINITE_DELIMITER = new RegExp(`^(?:${delimiter.line}|${delimiter.blockStart})`);
const WEB_LINK = /[^\\]\]\(\w+:/;

/** Parses a drawing or an outline into entries, and verifies them against a summary line. */
export function parseOutline(
  text: string,
  kind: "drawing" | "outline",
  options: ParseTextOptions,
): ParsedText {
  const syntaxTree = parseSyntaxTree(text, { glyphs: options.glyphs });
  const { entries, hasRoot, margin } = syntaxTree;
  const { root, skippedRows, converted } = convertSyntaxTree(syntaxTree);
  const skippedLines = skippedRows.map((row) => ({ line: row.line, text: printRow(row).trim() }));
  if (entries.length === 0 || (root.name === "." && root.children?.length === 0))
    return { ...createParsedText(kind), skippedLines };
  const [only, other] = root.children ?? [];
  const roots = [!hasRoot && other === undefined && only.children ? only : root];
  const [firstLine, lastLine] = [entries[0].line, getEntryEndLine(entries[entries.length - 1])];
  const isComplete = converted.every(({ entry }) => entry.kind !== "elision");
  const summary = isComplete ? syntaxTree.summary : undefined;
  const countError = summary && compareEntryCount(converted.length, summary, syntaxTree);
  const summaryError = countError ?? (summary && markEmptyDirectories(converted, summary));
  // The names in unedited output of `tree` exist, whatever they look like.
  const isVerified = summary ? !countError : syntaxTree.hasVolumeHeader;
  return {
    kind,
    roots,
    firstLine,
    lastLine,
    margin,
    skippedLines,
    notes: describeInferences(text, syntaxTree).concat(countError?.message ?? []),
    syntaxTree,
    summaryError,
    getUnquotedNames: () => (isVerified ? [] : listUnquotedNames(converted)),
  };
}

function listUnquotedNames(converted: readonly ConvertedEntry[]): ParsedName[] {
  return converted.flatMap(({ entry, isRoot, row: { line } }) => {
    const { name, kind, isPlaceholder, children } = entry;
    if (kind === "elision" || isCurrentDirectory(entry) || (isPlaceholder && !children)) return [];
    const path = isRoot ? splitRoot(name, line, true).path : name;
    return { path, line, isDirectory: kind === "directory" };
  });
}

/** Returns an error if `tree`'s summary line counts more or fewer entries than were parsed. */
function compareEntryCount(
  actualCount: number,
  summary: TreeSummary,
  { roots }: SyntaxTree,
): ParseError | undefined {
  const expected = summary.directoryCount + (summary.fileCount ?? 0);
  // Whether `tree` counts a root depends on its version.
  const rootCount = roots.filter(({ branch }) => branch === "").length;
  if (actualCount >= expected && actualCount <= expected + rootCount) return undefined;
  const expectedCount = formatCount(expected, "entry", "entries");
  return new ParseError(summary.line, "summary-entry-count", { expectedCount, actualCount });
}

/**
 * Marks the entries without children that the summary's file count proves to be directories.
 * Returns an error if it shows that some are directories, but not which.
 */
function markEmptyDirectories(
  converted: readonly ConvertedEntry[],
  { line, fileCount = 0 }: TreeSummary,
): ParseError | undefined {
  const leaves = converted.flatMap(({ entry, isRoot }) =>
    isRoot || isDirectory(entry) ? [] : entry,
  );
  const missingCount = leaves.length - fileCount;
  const unknown = leaves.filter(({ kind, name }) => kind === "file" && !hasExtension(name));
  const candidates = [unknown, unknown.filter(({ name }) => !isDefiniteName(name))];
  const directories = candidates.find(({ length }) => length === missingCount);
  const linkCount = leaves.filter(({ link }) => link).length;
  if (missingCount === 0 || (missingCount <= linkCount && unknown.length === 0)) return undefined;
  if (directories && linkCount === 0) {
    for (const entry of directories) entry.kind = "directory";
    return undefined;
  }
  const expectedCount = formatCount(fileCount, "file");
  return new ParseError(line, "summary-file-count", { expectedCount, actualCount: leaves.length });
}

/** Returns notes about heuristic decisions, so that the user can notice a wrong one. */
function describeInferences(text: string, { style, entries }: SyntaxTree): string[] {
  const notes: string[] = [];
  const inferred = entries.find(
    ({ comment, open, gap, commentMarker }) =>
      comment && gap && !open && !DEFINITE_DELIMITER.test(commentMarker),
  );
  if (inferred) {
    const position = `line ${inferred.line + 1}, after ${quoteExcerpt(inferred.name)}`;
    notes.push(`Text after a name was parsed as a comment, first in ${position}.`);
  }
  const offset = style === "markdown" ? text.search(WEB_LINK) : -1;
  if (offset >= 0)
    notes.push(`Link addresses were omitted, first in line ${getLineIndex(text, offset) + 1}.`);
  return notes;
}

export const INNER_SLASH = /[^\s/\\][/\\][^\s/\\]/;

/** Nests a flat outline of paths, such as a bulleted list. Returns any other input unchanged. */
export function expandFlatPaths(parsed: ParsedText): ParsedText {
  const rows = parsed.roots[0]?.name === "." ? (parsed.roots[0].children ?? []) : parsed.roots;
  const isPath = ({ name }: Entry): boolean => INNER_SLASH.test(name);
  const isOfFiles = rows.some(({ name, kind }) => kind === "directory" || isDefiniteName(name));
  if (!isOfFiles || !rows.some(isPath) || rows.some(({ children }) => children)) return parsed;
  const roots = buildTreeFromPaths((visit) =>
    rows.forEach(({ name, kind, comment, link, isPlaceholder }) => {
      const initialize = (entry: Entry): void => {
        if (comment) appendComment(entry, comment);
        if (entry.kind === "file") Object.assign(entry, { kind, link, isPlaceholder });
      };
      visit({ ...splitRoot(name, parsed.firstLine, true), initialize });
    }),
  );
  markPlaceholders(roots);
  return { ...parsed, kind: "paths", roots, syntaxTree: undefined };
}
