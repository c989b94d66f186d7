import { getDirname, getRelativePath, join } from "../../../base/paths";
import { joinLines } from "../../../base/text";
import type { Options } from "../../../options/optionTable";
import { COUNT_SUFFIX } from "../../../render/labels";
import { showsOmittedCounts } from "../../../summarize/budget/truncate";
import { listContentSplits } from "../../../syntax/content/contentSplits";
import { measureNameSuffix } from "../../../syntax/content/parseContent";
import {
  createCommentContent,
  getContentText,
  getLabelText,
  unescapeRowName,
  type RowContent,
} from "../../../syntax/content/rowContent";
import { resolveLineStyle, type LineStyle } from "../../../syntax/edit/lineStyle";
import { parseSyntaxTree } from "../../../syntax/parse/parseTree";
import type { SyntaxEntry, SyntaxTree } from "../../../syntax/syntaxTree";
import type { BlockTree } from "../../formats/blockSyntax";
import { resolveMissingEntries } from "../../resolve/entryStatus";
import { isFound, type EntryStatus, type NameMatch, type ResolvedTree } from "../../resolve/match";
import { resolveTree, ROOT_SCORE_BIAS } from "../../resolve/resolveTree";
import type { MarkedTree } from "../markedTree";
import { requireMatchingDirectory, requireResolvedRows, requireTree } from "../validateTree";
import { resolveFlatRows, type RowPaths } from "./flatRows";
import {
  getElisionKey,
  isCountRow,
  isFlat,
  isLimited,
  normalizeElision,
  type ExpectedRow,
  type RowIndex,
} from "./listing";

const LINK_TARGET = / -> .*/;

/** A row of a block's stored text, and the entry that it stands for. */
export interface StoredRow {
  row: SyntaxEntry;
  match?: NameMatch;
  /** Set if the name is not found. */
  status?: EntryStatus;
  /** The row that the marker lists for the entry, under its old or its new name. */
  expected?: ExpectedRow;
  /** The relative path of the entry after any rename. For a count row, that of its directory. */
  path?: string;
  /** The merge key, as in `ExpectedRow`. */
  key?: string;
  isCount?: boolean;
}

export interface ParsedBlock {
  resolved: ResolvedTree;
  statuses: Map<NameMatch, EntryStatus>;
  rows: StoredRow[];
  /** At least one row matches the listing, so the text is a tree of the marker's directory. */
  hasListedRow: boolean;
}

/** The glyphs of the marker's style. `hasRoot` is true if the tree has a root line. */
export function getLineStyle(options: Options, hasRoot: boolean): LineStyle {
  const bare: LineStyle = { glyphs: ["", "", "", ""], bareLevels: Infinity, indent: "" };
  if (options.style === "markdown")
    return { ...bare, glyphs: ["- ", "- ", "  ", "  "], bareLevels: 0 };
  return (!isFlat(options) && resolveLineStyle(options.style, options.glyphs, hasRoot)) || bare;
}

/**
 * Parses a live block, and finds the entry of each row. The listing `index` decides where a name
 * ends and its comment starts. Throws if the text is not a tree of the marker's directory.
 */
export async function parseBlock(marked: MarkedTree, index: RowIndex): Promise<ParsedBlock> {
  const { files, documentBlock } = marked;
  const { directory, options } = index.listing;
  const [middle, last] = getLineStyle(options, true).glyphs;
  const branches = [middle, last].filter((glyph) => glyph.trim() !== "");
  const tree = parseRows(marked, index, branches);
  const target = { directory, isList: false, findRenderedEntries: index.findByName };
  const matched = await resolveTree(files, tree, target, getRootBias(tree, index));
  const named = withContents(matched, (row, match) => {
    let content = match?.state === "unchecked" ? undefined : match?.name.content;
    if (row === matched.root.rootRow)
      content = listSplits(row).find(({ name }) => name === index.rootRow?.label.name);
    return options.counts || isLimited(options) ? splitCount(content ?? row) : (content ?? row);
  });
  const flatPaths = await resolveFlatRows(files, named, index);
  // Under a budget or a cap, an entry without a row is not necessarily new.
  const required = (isLimited(options) ? [] : index.rows)
    .filter(({ entry }) => entry.kind === "file")
    .map(({ absolutePath }) => absolutePath);
  const statuses = await resolveMissingEntries(files, named, { ...marked, required });
  const resolved = withContents(named, (row, match) => {
    const expected = index.getRow(match && getCurrentPath(match, statuses.get(match)));
    return expected ? splitLinkTarget(row, expected.label) : row;
  });

  await requireResolvedRows(files, resolved, documentBlock);
  const rows = identifyRows(resolved, statuses, index, flatPaths);
  const hasListedRow = rows.some(
    ({ row, expected }) => expected && (expected.path !== "" || row.name === expected.label.name),
  );
  if (!hasListedRow) {
    requireTree(resolved.tree, documentBlock, branches);
    if (!resolved.matches.every(isFound))
      await requireMatchingDirectory(files, resolved, documentBlock);
  }
  return { resolved, statuses, rows, hasListedRow };
}

/** The absolute path that the entry of `match` has now, or undefined if it is missing. */
export function getCurrentPath(match: NameMatch, status?: EntryStatus): string | undefined {
  if (status?.state === "renamed") return status.to;
  return !status && isFound(match) ? match.absolutePath : undefined;
}

/** Finds the entry and the merge key of each row. */
function identifyRows(
  { tree, root, matches }: ResolvedTree,
  statuses: ParsedBlock["statuses"],
  index: RowIndex,
  flatPaths: RowPaths,
): StoredRow[] {
  const rows = new Map(tree.entries.map((row) => [row, createStoredRow(row)]));
  if (root.rootRow) rows.set(root.rootRow, createStoredRow(root.rootRow, index.rootRow));
  for (const match of matches) {
    const status = statuses.get(match);
    const currentPath = getCurrentPath(match, status);
    const stored = createStoredRow(match.row, index.getRow(currentPath));
    const path = stored.path ?? getRelativePath(root.directory, currentPath ?? match.absolutePath);
    rows.set(match.row, { ...stored, match, status, path });
  }
  for (const row of tree.entries.filter(({ role }) => role === "elision")) {
    const parent = row.parent && row.parent !== root.rootRow ? rows.get(row.parent) : undefined;
    rows.set(row, identifyElision(row, index, parent, flatPaths.get(row.line)));
  }
  return [...rows.values()];
}

function createStoredRow(row: SyntaxEntry, expected?: ExpectedRow): StoredRow {
  return { row, expected, path: expected?.path, key: expected?.key };
}

/**
 * Identifies a count row, the `…` of a collapsed directory, or a file whose name reads as an
 * elision. `flatPath` is its path in a block without levels.
 */
function identifyElision(
  row: SyntaxEntry,
  index: RowIndex,
  parent?: StoredRow,
  flatPath?: string,
): StoredRow {
  const { directory, options, root } = index.listing;
  const expected = flatPath
    ? index.getRow(join(directory, flatPath))
    : index.findByName(row.name, parent?.expected?.absolutePath).at(0);
  const isMapElision = !expected && row.name === "…" && !showsOmittedCounts(options);
  if (!isCountRow(row) && !isMapElision) return createStoredRow(row, expected);
  // A top-level count row may start with its directory, as in `src/… 3 more files`.
  const prefix = getDirname(row.name.replace(/^"/, "")) ?? "";
  const prefixPath = index.getRow(join(directory, prefix))
    ? prefix
    : getRelativePath(root.name, prefix);
  const path = flatPath ?? (parent ? parent.expected?.path : (prefixPath ?? ""));
  return path === undefined ? { row } : { row, path, key: getElisionKey(path), isCount: true };
}

function parseRows({ documentBlock }: MarkedTree, index: RowIndex, branches: string[]): BlockTree {
  const { lines, syntax } = documentBlock;
  const { style, glyphs } = index.listing.options;
  const entryRows = index.rows.filter(({ entry }) => entry.kind !== "elision");
  const names = new Set(entryRows.map(({ label }) => label.name.normalize()));
  // With -Q, a count row is in quotes, and would be parsed as a legend.
  const startsWithName = (text: string): boolean =>
    normalizeElision(text).startsWith('"… ') ||
    names.has(text) ||
    listContentSplits(text).some(({ name }) => names.has(name.normalize()));
  const parsed = parseSyntaxTree(joinLines(lines), {
    glyphs: style === "custom" ? glyphs : undefined,
    knownNames: { branches, startsWithName },
  });
  const tree = copyTree(parsed, (row) => {
    const count = /…|\.{3}/.test(getContentText(row)) && [row, ...listSplits(row)].find(isCountRow);
    return count ? { ...count, role: "elision" } : row;
  });
  return { ...tree, syntax, originalLines: lines };
}

/** Returns the score bias for parsing the first row as the root, or null if it cannot be one. */
function getRootBias(tree: SyntaxTree, { rootRow, listing }: RowIndex): number | null {
  const [first] = tree.roots;
  if (first?.role !== "entry") return null;
  const isAlone = tree.roots.filter(({ role }) => role === "entry").length === 1;
  const hasChildren = first.children.length > 0;
  const expectsFlatRoot = rootRow && isFlat(listing.options);
  const hasRootShape = first.branch === "" || tree.hasRoot || (isAlone && hasChildren);
  if (!hasRootShape || !(hasChildren || isAlone || expectsFlatRoot)) return null;
  const isOutline = tree.style === "indent" || tree.style === "markdown";
  const isLikely = expectsFlatRoot || (tree.hasRoot && (rootRow || !isOutline));
  if (!isLikely) return ROOT_SCORE_BIAS.entryLayout;
  return first.name === rootRow?.label.name ? ROOT_SCORE_BIAS.sameName : ROOT_SCORE_BIAS.rootLayout;
}

/** Returns a copy of `tree` whose entries have the fields that `getChanges` returns. */
function copyTree(
  tree: SyntaxTree,
  getChanges: (row: SyntaxEntry) => Partial<SyntaxEntry>,
): SyntaxTree {
  const copies = new Map<SyntaxEntry | undefined, SyntaxEntry>();
  for (const row of tree.entries)
    copies.set(row, { ...row, ...getChanges(row), parent: copies.get(row.parent) });
  const getCopy = (row: SyntaxEntry): SyntaxEntry => copies.get(row) ?? row;
  for (const copy of copies.values()) copy.children = copy.children.map(getCopy);
  return { ...tree, entries: [...copies.values()], roots: tree.roots.map(getCopy) };
}

/** Splits each row anew in a copy of the tree, and points the matches at that copy. */
function withContents(
  { tree, root, matches }: ResolvedTree,
  split: (row: SyntaxEntry, match?: NameMatch) => RowContent,
): ResolvedTree {
  const matchByLine = new Map(matches.map((match) => [match.row.line, match]));
  const copy = copyTree(tree, (row) => split(row, matchByLine.get(row.line)));
  for (const row of copy.entries) Object.assign(matchByLine.get(row.line) ?? {}, { row });
  return { tree: copy, root: { ...root, rootRow: root.rootRow && copy.roots[0] }, matches };
}

function listSplits(row: RowContent): RowContent[] {
  return listContentSplits(getContentText(row));
}

/** The parser reads the generated ` (30 files)` as the start of a comment. */
function splitCount(row: RowContent): RowContent {
  const rest = row.gap + row.commentMarker + row.comment;
  const count = COUNT_SUFFIX.exec(rest);
  return count?.index === 0 ? extendLabel(row, rest, count[0].length) : row;
}

/** ` -> target` is part of the label of a link, and starts a comment on any other row. */
function splitLinkTarget(row: RowContent, expected: RowContent): RowContent {
  const target = LINK_TARGET.exec(expected.close)?.[0] ?? "";
  if (!LINK_TARGET.test(row.close) && target === "") return row;
  const label = { ...row, close: row.close.replace(LINK_TARGET, "") };
  const rest = getContentText(row).slice(getLabelText(label).length);
  const isExpected = rest.startsWith(target) && !/\S/.test(rest.charAt(target.length));
  const rules = { isProgramOutput: true, arrowsAreComments: false };
  return extendLabel(label, rest, isExpected ? target.length : measureNameSuffix(rest, "", rules));
}

/** Appends the first `length` characters of `rest` to the label. The others become the comment. */
function extendLabel(row: RowContent, rest: string, length: number): RowContent {
  const { gap, commentMarker, comment } = createCommentContent(rest.slice(length));
  return { ...row, close: row.close + rest.slice(0, length), gap, commentMarker, comment };
}

/** The name on the root line, which each path starts with under `-f`. */
export function parseRootName(lines: readonly string[]): string | undefined {
  const knownNames = { branches: [], startsWithName: () => false };
  const { entries, style } = parseSyntaxTree(lines.join("\n"), { knownNames });
  const [first, second] = entries;
  if (first === undefined) return undefined;
  const name = unescapeRowName(first, style === "markdown").replace(/^"(.+)"$/, "$1");
  return !second || unescapeRowName(second, true).includes(`${name}/`) ? name : undefined;
}
