import { getRelativePath } from "../../../base/paths";
import { hasSameLines } from "../../../base/text";
import type { Options } from "../../../options/optionTable";
import { showsOmittedCounts } from "../../../summarize/budget/truncate";
import {
  createCommentContent,
  EMPTY_CONTENT,
  getCommentText,
  getLabelText,
  hasComment,
  hasSlash,
  type RowContent,
} from "../../../syntax/content/rowContent";
import { alignComments, detectCommentColumn } from "../../../syntax/edit/alignComments";
import { replaceContentRange, setContent } from "../../../syntax/edit/entryEdits";
import { applyLineStyle } from "../../../syntax/edit/lineStyle";
import { createSyntaxEntry } from "../../../syntax/parse/buildTree";
import { printLines } from "../../../syntax/printTree";
import { getNameRange, type SyntaxEntry, type SyntaxTree } from "../../../syntax/syntaxTree";
import { createRowChange, type BlockUpdate, type RowChange } from "../../block";
import type { RemovedTextTracker } from "../../edit/removedText";
import { TreeEditor, type Arrangement } from "../../edit/treeEditor";
import type { NameMatch } from "../../resolve/match";
import { describeRows, findLinkRenames, summarizeMatches, type MarkedTree } from "../markedTree";
import { isCountRow, isFlat, loadBlockAppearance, normalizeElision } from "./listing";
import type { ExpectedRow } from "./listing";
import { getCurrentPath, getLineStyle, type ParsedBlock, type StoredRow } from "./parseBlock";
import { isCommented, type Retention } from "./retainedRows";

/** Matches the opening of emphasis, inline code, a tag or a link. */
const MARKUP = /^(?:[*`]+|(?:<\w[^<>]*>)+|[*`]*\[[*`]*)$/;
const ESCAPING_BACKSLASH = /\\(?=[^\w\s])/g;

type Block = ParsedBlock & Retention;
/** For each expected row, the stored or new row that represents it. */
type MergedRows = Map<ExpectedRow, SyntaxEntry>;

/** Merges `rows` and the closing line `report` into `block`, and preserves the user's text. */
export async function mergeRows(
  marked: MarkedTree,
  block: Block,
  rows: readonly ExpectedRow[],
  report: string | undefined,
): Promise<BlockUpdate> {
  const { documentBlock, files, config } = marked;
  const { options } = config;
  const { resolved, statuses, retained, unresolved } = block;
  const { tree, root } = resolved;
  const hasRootLine = rows[0]?.path === "";
  const names = summarizeMatches(resolved, unresolved);
  if (root.rootRow && hasRootLine) {
    const range = { line: root.rootRow.line, ...getNameRange(root.rootRow) };
    names.links.unshift({ ...range, absolutePath: root.directory, isDirectory: true });
  }

  const editor = new TreeEditor(resolved, documentBlock, files.scope);
  const column = detectCommentColumn(tree);
  editor.followLinks(await findLinkRenames(marked, statuses));
  const renamed = new Map<NameMatch, string>();
  for (const [match, status] of statuses)
    if (status.state === "renamed" && retained.has(match.row)) renamed.set(match, status.to);
  editor.retarget(renamed);
  // The bullets, indentation and escapes of an existing list are left to the user's formatter.
  const isList = options.style === "markdown" && tree.style === "markdown" && block.hasListedRow;
  const replacesIcons = options.icons !== "none" || (await hasGeneratedIcons(block.rows, options));
  // A single word in a new block, such as "TODO", is a placeholder for the tree, not its root line.
  const isOneWord = root.rootRow && tree.entries.length === 1 && !hasSlash(root.rootRow);
  const isPlaceholder = isOneWord && root.rootRow?.name !== "." && rows.length > 1;
  const userRootRow = options.root === true && !isPlaceholder ? root.rootRow : undefined;

  const rowsByKey = Map.groupBy(block.rows, ({ key }) => key);
  const merged: MergedRows = new Map();
  for (const expected of rows) {
    // Several rows have one key if they are condensed into one, or name the same entry.
    const candidates = rowsByKey.get(expected.key)?.map(({ row }) => row) ?? [];
    const stored = candidates.find(isCommented) ?? candidates.at(0);
    const row = stored ?? createSyntaxEntry(expected.label, { margin: tree.margin });
    if (stored && stored !== userRootRow) setLabel(stored, expected.label, replacesIcons, isList);
    for (const other of candidates) if (other !== row) moveComment(other, row, editor.tracker);
    setInfoComment(row, expected.comments, editor.tracker);
    merged.set(expected, row);
  }
  moveCountComments(block, merged, editor.tracker);
  const changes = listChanges(block, merged);
  for (const { row, expected } of block.rows)
    if (expected || isGeneratedElision(row, options)) editor.tracker.markAsGenerated(row);
  editor.arrange(getArrangement(block, merged, options));

  const added = new Map<string, SyntaxEntry>();
  for (const [{ path, absolutePath }, row] of merged)
    if (path !== "" && row.line < 0 && !hasComment(row)) added.set(absolutePath, row);
  await describeRows(marked, resolved, editor, added);
  setReport(tree, report);
  if (!isList) applyLineStyle(tree, getLineStyle(options, hasRootLine));
  if (!hasSameLines(printLines(tree), documentBlock.lines) && options.style !== "markdown")
    alignComments(tree, column);
  return { ...editor.finish(), ...names, changes };
}

/** Sets the label of `row` to `expected`, but keeps an icon or emphasis that the user chose. */
function setLabel(row: RowContent, expected: RowContent, setsIcon = false, isList = false): void {
  const hasMarkup = expected.open === "" && MARKUP.test(row.open);
  const { open, close } = hasMarkup && !expected.close.includes(" -> ") ? row : expected;
  const unescape = (name: string): string => name.replace(ESCAPING_BACKSLASH, "");
  const keepsName =
    isCountRow(row) || row.name === "…"
      ? normalizeElision(row.name) === normalizeElision(expected.name)
      : (hasMarkup || isList) && unescape(row.name) === unescape(expected.name);
  const { icon } = setsIcon ? expected : row;
  const { name } = keepsName ? row : expected;
  const [oldText, text] = [getLabelText(row), icon + open + name + close];
  if (text !== oldText) replaceContentRange(row, 0, oldText.length, text);
  setContent(row, { icon, open, name, close });
}

/** Replaces the comment of `row` with `lines` from a `.info` file, if there are any. */
function setInfoComment(
  row: SyntaxEntry,
  lines: readonly string[],
  tracker: RemovedTextTracker,
): void {
  if (lines.length === 0) return;
  const normalize = (texts: readonly string[]): string =>
    texts.join(" ").replace(/\s+/g, " ").trim();
  const oldLines = [row, ...row.continuationRows].map(getCommentText);
  if (hasComment(row) && normalize(oldLines) === normalize(lines)) return;
  tracker.explainReplacement(row, `${row.name} has a different comment in a .info file`);
  const [{ gap, commentMarker, comment }, ...rest] = lines.map((line) =>
    createCommentContent(` # ${line}`.trimEnd()),
  );
  setContent(row, { gap, commentMarker, comment });
  row.continuationRows = rest.map((content) =>
    createSyntaxEntry(content, { role: "comment", margin: row.margin }),
  );
  row.branchPosition = undefined;
}

/** Appends the comment of `source`, a row that is about to be removed, to that of `target`. */
function moveComment(source: SyntaxEntry, target: SyntaxEntry, tracker: RemovedTextTracker): void {
  if (!isCommented(source)) return;
  const { gap, commentMarker, comment } = source;
  if (!hasComment(target)) setContent(target, { gap, commentMarker, comment });
  else if (hasComment(source))
    setContent(target, { comment: `${target.comment}; ${getCommentText(source)}` });
  target.continuationRows = [...target.continuationRows, ...source.continuationRows];
  target.branchPosition = undefined;
  source.continuationRows = [];
  tracker.markCommentAsMoved(source);
}

/** The comment of an obsolete count row moves to its directory's row, or else stays on a `…` row. */
function moveCountComments(block: Block, merged: MergedRows, tracker: RemovedTextTracker): void {
  const rowByKey = new Map([...merged].map(([{ key }, row]) => [key, row]));
  for (const { row, isCount, key = "", path = "" } of block.rows) {
    if (!isCount || rowByKey.has(key) || !isCommented(row)) continue;
    const directoryRow = rowByKey.get(path);
    if (directoryRow) moveComment(row, directoryRow, tracker);
    else {
      setLabel(row, { ...EMPTY_CONTENT, name: "…" });
      block.retained.add(row);
    }
  }
}

function getArrangement(block: Block, merged: MergedRows, options: Options): Arrangement {
  const { root, matches } = block.resolved;
  const rows: Arrangement["rows"] = new Map([[undefined, []]]);
  let newRoot: SyntaxEntry | undefined;
  for (const [{ parent, path }, row] of merged) {
    rows.get(parent && !isFlat(options) ? merged.get(parent) : undefined)?.push(row);
    rows.set(row, []);
    if (path === "" && !isFlat(options)) newRoot = row;
  }
  const extras = new Set<SyntaxEntry>();
  for (const { row, match, status } of block.rows) {
    // Text that names no entry: the user's `...`, and rows below a retained row that are not checked.
    const isText =
      row.role === "entry"
        ? row.parent && extras.has(row.parent) && !status && match?.state !== "found"
        : !isGeneratedElision(row, options);
    if (!rows.has(row) && (block.retained.has(row) || isText)) extras.add(row);
  }
  const pathByRow = new Map(matches.map(({ row, absolutePath }) => [row, absolutePath]));
  return {
    rows,
    extras,
    getSuccessor(directory) {
      // A new root line becomes the parent of the top-level rows.
      const isTopLevel = directory ? directory === root.rootRow : newRoot?.line === -1;
      return isTopLevel ? newRoot : directory;
    },
    getRemovalCause(row) {
      const path = getRelativePath(root.directory, pathByRow.get(row) ?? "") ?? row.name;
      return `${row === root.rootRow ? "the root line" : path} is no longer in the tree`;
    },
  };
}

function listChanges({ rows, resolved, retained }: Block, merged: MergedRows): RowChange[] {
  const keptRows = new Set(merged.values()).union(retained);
  const changes = new Map<SyntaxEntry, RowChange>();
  for (const { row, match, status } of rows) {
    if (!match || (keptRows.has(row) && status?.state !== "renamed")) continue;
    const target = keptRows.has(row) ? getCurrentPath(match, status) : undefined;
    changes.set(row, createRowChange(match, target, resolved.root.directory));
  }
  const lastLineByParent = new Map<SyntaxEntry | undefined, number>();
  for (const [{ entry, path }, row] of merged) {
    if (path === "" || entry.kind === "elision" || changes.has(row)) continue;
    const { line, parent } = row;
    if (line < 0) changes.set(row, { kind: "added", path });
    else if (line >= (lastLineByParent.get(parent) ?? 0)) lastLineByParent.set(parent, line);
    else changes.set(row, { kind: "sorted", path, line });
  }
  return [...changes.values()];
}

/** With `--parens`, the generated row `(two content)` parses as an elision but names a file. */
function isGeneratedElision(row: SyntaxEntry, options: Options): boolean {
  if (row.name === "…" && !showsOmittedCounts(options)) return true;
  return isCountRow(row) || (row.role === "elision" && options.parens && /^\(.+\)$/.test(row.name));
}

/** Whether each row has the icon that `--icons` renders. Those are removed along with the flag. */
async function hasGeneratedIcons(rows: readonly StoredRow[], options: Options): Promise<boolean> {
  const listed = rows.flatMap(({ row: { icon }, expected }) =>
    expected?.path && expected.entry.kind !== "elision" ? { ...expected, icon } : [],
  );
  if (listed.length === 0 || listed.some(({ icon }) => icon === "")) return false;
  const position = { depth: 1, isLast: false, hasChildren: false };
  for (const icons of ["emoji", "nerd"] as const) {
    const appearance = await loadBlockAppearance({ ...options, icons });
    if (listed.every((row) => appearance?.getIcon?.({ ...row, ...position }) === row.icon))
      return true;
  }
  return false;
}

/** Adds or replaces the line of totals below `tree`, or removes it if `report` is undefined. */
function setReport(tree: SyntaxTree, report: string | undefined): void {
  const rows = tree.entries.length > 0 ? tree.tail : tree.head;
  const index = rows.findIndex(({ role }) => role === "frame");
  const content = createCommentContent(report ?? "");
  if (index >= 0 && report !== undefined) setContent(rows[index], content);
  else if (index >= 0 && rows[index - 1]?.role === "spacer") rows.splice(index - 1, 2);
  else if (index >= 0) rows.splice(index, 1);
  else if (report !== undefined)
    tree.tail.unshift(
      createSyntaxEntry(EMPTY_CONTENT, { role: "spacer" }),
      createSyntaxEntry(content, { role: "frame" }),
    );
}
