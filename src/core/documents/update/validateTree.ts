import { UserError } from "../../base/errors";
import { computeRelativePath, getRelativePath, listAncestorDirectories } from "../../base/paths";
import { isDefiniteName } from "../../syntax/content/classifyText";
import { getContentText, hasSlash } from "../../syntax/content/rowContent";
import { quoteExcerpt } from "../../syntax/lines/textLines";
import { printRow, type SyntaxRow, type SyntaxTree } from "../../syntax/syntaxTree";
import type { DocumentBlock } from "../formats/documentBlock";
import { hasBranches } from "../formats/prefilter";
import type { ProjectIndex } from "../project/projectIndex";
import { isFound, type ResolvedTree } from "../resolve/match";
import { countFoundMatches, resolveTree } from "../resolve/resolveTree";

const MAX_SEARCHED_NAMES = 20;
const TEXT_LANGUAGE = /^(?:|te?xt|tree|none|plain(?:text)?|markdown|md)$/;
/** Matches characters that are common in tables, diagrams and source code, but rare in names. */
const NON_NAME = /[─-╿|;{}=]|^[-+*#<>]+$/;

/**
 * Throws if the block is not a tree but, for example, commands or a diagram. Call it only if no row
 * matches an entry. `branches` are the glyphs of the marker's style.
 */
export function requireTree(tree: SyntaxTree, block: DocumentBlock, branches: string[] = []): void {
  const row = findNonTreeRow(tree, block.language, branches);
  if (row) throw new UserError("marker-above-non-tree", locateRow(row, block));
}

/**
 * Throws if a fence has a programming language and no branches, unless at least half of its rows
 * name an entry exactly or have a recorded rename or deletion.
 */
export async function requireResolvedRows(
  files: ProjectIndex,
  { matches }: ResolvedTree,
  documentBlock: DocumentBlock,
): Promise<void> {
  const { language, lines } = documentBlock;
  if (TEXT_LANGUAGE.test(language) || lines.some(hasBranches)) return;
  const unresolved: SyntaxRow[] = [];
  for (const match of matches) {
    // The identifier `main` matches `main.ts`, but only loosely.
    const isResolved = isFound(match)
      ? !match.isInexact
      : await files.history.hasRemovalRecord(match.absolutePath);
    const isIgnored = match.state === "unchecked" && !match.isPlaceholder;
    if (!isResolved && !isIgnored) unresolved.push(match.row);
  }
  if (unresolved.length * 2 > matches.length)
    throw new UserError("marker-above-non-tree", locateRow(unresolved[0], documentBlock));
}

/** Returns the 1-based line and an excerpt of `row`, for an error message. */
function locateRow(row: SyntaxRow, block: DocumentBlock): { line: number; text: string } {
  return { line: block.line + 2 + row.line, text: quoteExcerpt(printRow(row).trim()) };
}

function findNonTreeRow(
  tree: SyntaxTree,
  language: string,
  branches: string[],
): SyntaxRow | undefined {
  const { entries, head } = tree;
  if (entries.length === 0) return head.find((row) => row.role === "caption");
  const branchRows = entries.filter(({ branch }) => branch !== "");
  if (branchRows.length > 0 && branchRows.every(({ branch }) => branches.includes(branch)))
    return undefined;
  const hasBranchStyle = tree.style !== "indent" && tree.style !== "markdown";
  if (hasBranchStyle)
    return branchRows.find((row) => row.role === "entry" && NON_NAME.test(row.name));
  const hasDirectory = entries.some(hasSlash);
  // Users also tag trees as `sh`, so the language decides only if no row is a directory.
  if (!TEXT_LANGUAGE.test(language) && !hasDirectory) return entries[0];
  const invalidRow = entries.find((row) => {
    if (hasSlash(row)) return false;
    const [isDefinite, isIndented] = [isDefiniteName(row.name), row.indentGuides !== ""];
    const isCommand =
      !isDefinite && !isIndented && row.commentMarker === "" && /\s/.test(getContentText(row));
    if (isCommand || row.role === "elision") return isCommand;
    const isPhrase = /\s/.test(row.name) && !isDefinite && !(hasDirectory && isIndented);
    return isPhrase || NON_NAME.test(row.name);
  });
  const isOneWord = entries.length === 1 && head.length === 0 && tree.tail.length === 0;
  const looksLikeFiles =
    hasDirectory || isOneWord || entries.some(({ name }) => isDefiniteName(name));
  return invalidRow ?? (looksLikeFiles ? undefined : entries[0]);
}

/**
 * Throws if no name is found and none has a recorded rename or deletion. The block is then not a
 * tree, or the marker names the wrong directory, and an update would empty it.
 */
export async function requireMatchingDirectory(
  files: ProjectIndex,
  resolved: ResolvedTree,
  documentBlock: DocumentBlock,
): Promise<void> {
  const { tree, matches } = resolved;
  const { history, scope } = files;
  if (countFoundMatches(resolved) > 0) return;
  for (const { absolutePath } of matches) if (await history.hasRemovalRecord(absolutePath)) return;
  if (documentBlock.depths === undefined) requireTree(tree, documentBlock);
  else if (matches.length === 0)
    throw new UserError("marker-above-non-paths", locateRow(tree.entries[0], documentBlock));
  const directory = await findMatchingDirectory(files, resolved);
  const path = directory && (computeRelativePath(scope.directory, directory) || ".");
  if (path) throw new UserError("marker-directory-mismatch", { path });
  // A tree of only placeholders and ignored entries is valid in any directory.
  if (matches.some(({ state }) => state === "missing"))
    throw new UserError("marker-directory-empty-match", {
      hint: (await history.getLimitation()) ?? "Check the directory that it names.",
    });
}

/** Returns the directory with the most entries of the tree, if it has more than half. */
async function findMatchingDirectory(
  files: ProjectIndex,
  { tree, root, matches }: ResolvedTree,
): Promise<string | undefined> {
  const directories = listAncestorDirectories(files.scope.boundary, root.directory).slice(1);
  for (const { absolutePath } of matches.slice(0, MAX_SEARCHED_NAMES)) {
    const path = getRelativePath(root.directory, absolutePath) ?? "";
    for (const other of path ? await files.findByPathSuffix(path) : [])
      directories.push(other.slice(0, -1 - path.length));
  }
  let best: { directory?: string; count: number } = { count: 0 };
  for (const directory of new Set(directories)) {
    const target = { directory, isList: root.isList, usesHistory: false };
    const candidate = await resolveTree(files, tree, target);
    const count = countFoundMatches(candidate);
    if (count > best.count && count * 2 > candidate.matches.length) best = { directory, count };
  }
  return best.directory;
}
