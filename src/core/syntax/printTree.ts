import { measureDisplayWidth } from "../base/displayWidth";
import { BAR } from "../base/lexer";
import { hasComment } from "./content/rowContent";
import {
  flattenSyntaxEntries,
  getEntryRows,
  NO_ROWS,
  printRow,
  type SyntaxEntry,
  type SyntaxRow,
  type SyntaxTree,
} from "./syntaxTree";

type Position = NonNullable<SyntaxEntry["branchPosition"]>;

/** Returns the rows from the first entry to the last, with up-to-date branches. */
export function getBodyRows(tree: SyntaxTree): SyntaxRow[] {
  fixBranches(tree);
  return flattenSyntaxEntries(tree.roots).flatMap(getEntryRows);
}

export function getAllRows(tree: SyntaxTree): SyntaxRow[] {
  const body = getBodyRows(tree);
  return tree.head.concat(body, tree.tail);
}

export function printLines(tree: SyntaxTree): string[] {
  return getAllRows(tree).map(printRow);
}

/**
 * Updates the branches that edits have invalidated, and no others, so irregular formatting is
 * preserved. A new or moved entry copies the prefix of its siblings.
 */
export function fixBranches(tree: SyntaxTree): void {
  reassignCaptions(tree);
  const stack: (SyntaxEntry | undefined)[] = [undefined];
  while (stack.length > 0) {
    const parent = stack.pop();
    const children = parent?.children ?? tree.roots;
    let template = children.find(({ branchPosition }) => branchPosition !== undefined);
    children.forEach((entry, index) => {
      const position = index === children.length - 1 ? "last" : "middle";
      if (entry.branchPosition === undefined) assignPrefix(tree, entry, position, template);
      else if (entry.branchPosition !== position) updateBranchPosition(tree, entry, position);
      entry.branchPosition = position;
      if (entry.branch !== "" || template?.branch === "") template = entry;
      if (entry.children.length > 0) stack.push(entry);
    });
  }
}

/** Moves the captions of each detached entry to the next entry that was not moved. */
function reassignCaptions(tree: SyntaxTree): void {
  if (tree.detachedEntries.size === 0) return;
  const present = new Set(flattenSyntaxEntries(tree.roots));
  const movedSubtrees = new Set<SyntaxEntry | undefined>();
  let orphanedRows: SyntaxRow[] = [];
  for (const entry of tree.entries) {
    const isDetached = tree.detachedEntries.has(entry) || !present.has(entry);
    if (isDetached || movedSubtrees.has(entry.parent)) movedSubtrees.add(entry);
    if (isDetached) {
      orphanedRows = joinRows(orphanedRows, entry.leadingRows);
      entry.leadingRows = NO_ROWS;
    } else if (orphanedRows.length > 0 && !movedSubtrees.has(entry)) {
      const isOutdented = orphanedRows.some(
        ({ indentGuides }) => indentGuides.trimEnd().length > entry.indentGuides.length + 1,
      );
      for (const row of orphanedRows)
        if (BAR.test(row.indentGuides)) setIndentGuides(row, entry.indentGuides + tree.glyphs[2]);
      if (isOutdented) orphanedRows = orphanedRows.filter(isNotSpacer);
      entry.leadingRows = joinRows(orphanedRows, entry.leadingRows);
      orphanedRows = [];
    }
  }
  // No branch follows these rows, so their bars are removed.
  const captions = trimTrailingSpacers(orphanedRows);
  for (const row of captions)
    setIndentGuides(row, row.indentGuides.replace(new RegExp(BAR, "g"), " "));
  tree.tail = captions.concat(tree.tail);
  tree.detachedEntries.clear();
}

function isNotSpacer({ role }: SyntaxRow): boolean {
  return role !== "spacer";
}

/** Concatenates two row lists, without doubling the spacers where they meet. */
function joinRows(first: readonly SyntaxRow[], second: readonly SyntaxRow[]): SyntaxRow[] {
  return (second[0]?.role === "spacer" ? trimTrailingSpacers(first) : first).concat(second);
}

function trimTrailingSpacers(rows: readonly SyntaxRow[]): SyntaxRow[] {
  return rows.slice(0, rows.findLastIndex(isNotSpacer) + 1);
}

/** Sets the indent guides of a non-entry row. A continuation row keeps its text column. */
export function setIndentGuides(row: SyntaxRow, guides: string): void {
  if (row.role === "comment") {
    const column = measureDisplayWidth(row.indentGuides + row.gap);
    row.indentGuides = guides.trimEnd();
    row.gap = " ".repeat(Math.max(1, column - measureDisplayWidth(row.indentGuides)));
  } else row.indentGuides = row.role === "spacer" ? guides.trimEnd() : guides;
}

function adaptBranch({ glyphs }: SyntaxTree, branch: string, position: Position): string {
  const [middle, last] = glyphs;
  if (branch === "" || middle === last) return branch;
  return (position === "last" ? last : middle)[0] + branch.slice(1);
}

/** Updates the branch, and the bar below it, of an entry that became or ceased to be last. */
function updateBranchPosition(tree: SyntaxTree, entry: SyntaxEntry, position: Position): void {
  if (entry.branch === "") return;
  entry.branch = adaptBranch(tree, entry.branch, position);
  const [, , bar, blank] = tree.glyphs;
  if (bar === blank) return;
  const column = entry.indentGuides.length;
  const glyph = (position === "last" ? blank : bar)[0];
  const rows = flattenSyntaxEntries([entry]).flatMap(getEntryRows);
  for (const row of rows.slice(entry.leadingRows.length + 1)) {
    const guides = row.role === "comment" ? row.indentGuides + row.gap : row.indentGuides;
    const oldGlyph = guides.charAt(column);
    if (oldGlyph !== " " && !BAR.test(oldGlyph)) continue;
    setIndentGuides(row, guides.slice(0, column) + glyph + guides.slice(column + 1));
  }
}

function assignPrefix(
  tree: SyntaxTree,
  entry: SyntaxEntry,
  position: Position,
  template: SyntaxEntry | undefined,
): void {
  const { parent } = entry;
  const width = measureDisplayWidth(entry.indentGuides + entry.branch);
  const isFirstRoot = template === undefined && parent === undefined;
  const source = (isFirstRoot ? tree.entries[0] : template) ?? getPrefixUnderBareRoot(tree, parent);
  const step = tree.glyphs[parent?.branchPosition === "last" ? 3 : 2];
  entry.indentGuides = source?.indentGuides ?? (parent ? parent.indentGuides + step : "");
  entry.branch = adaptBranch(tree, source?.branch ?? tree.glyphs[0], position);
  const shift = measureDisplayWidth(entry.indentGuides + entry.branch) - width;
  if (tree.style === "markdown") {
    // Continuation rows must stay indented inside their list item.
    for (const row of entry.continuationRows)
      row.gap = row.gap && " ".repeat(Math.max(0, row.gap.length + shift));
  } else {
    if (hasComment(entry) && entry.gap.length > 1 && entry.line >= 0)
      entry.gap = " ".repeat(Math.max(2, entry.gap.length - shift));
    const ownGuide = entry.branch === "" ? "" : tree.glyphs[position === "last" ? 3 : 2];
    const childGuide = entry.children.length > 0 ? tree.glyphs[2] : "";
    for (const row of entry.continuationRows)
      setIndentGuides(row, entry.indentGuides + ownGuide + childGuide);
    for (const row of entry.leadingRows)
      if (BAR.test(row.indentGuides)) setIndentGuides(row, entry.indentGuides + tree.glyphs[2]);
  }
  for (const child of entry.children) child.branchPosition = undefined;
}

/** Returns the prefix for a child of a branchless `parent`, which starts at the left edge. */
function getPrefixUnderBareRoot(
  { entries, glyphs, style }: SyntaxTree,
  parent: SyntaxEntry | undefined,
): Pick<SyntaxEntry, "indentGuides" | "branch"> | undefined {
  if (parent?.branch !== "" || style === "indent") return undefined;
  const defaultPrefix = { indentGuides: parent.indentGuides, branch: glyphs[0] };
  return entries.find(({ branch }) => branch !== "") ?? defaultPrefix;
}
