import { hasExtension } from "../../base/lexer";
import { getBasename, listAncestorDirectories } from "../../base/paths";
import { toDocumentPosition, type CheckedBlock } from "../block";
import { getFirstLine, getLastLine } from "../formats/documentBlock";
import type { ParsedDocument } from "../formats/format";
import { findIgnoredBlocks } from "../markers/marker";
import type { ProjectIndex } from "../project/projectIndex";
import { hasOverlap, toEntryLink, type EntryLink } from "../resolve/match";
import type { SourceDocument } from "./confidence";
import {
  INLINE_PATH,
  isCommonName,
  isHistoricalDocument,
  isVendored,
  mayContainInlinePath,
} from "./conventions";
import type { UnmarkedTree } from "./unmarkedTrees";

/** If the code still names such a file after its deletion, it is a file in the user's project. */
const DATA_FILE = /\.(?:txt|md|json|ya?ml|toml|ini|csv)$/;
const CREATING_COMMANDS = new Set(["cp", "mv", "ln", "mkdir", "touch"]);

/** A path in inline code. Its range excludes a leading `./` and a trailing slash. */
export interface InlinePath extends EntryLink {
  /** The directory that the path is relative to. */
  baseDirectory: string;
}

/**
 * Returns the paths in inline code that existed when their line was last edited, and that git
 * records as renamed or deleted since. Names that a tree already accounts for are skipped.
 */
export async function findStaleInlinePaths(
  { files, document, text }: SourceDocument,
  parsed: ParsedDocument,
  markedBlocks: readonly CheckedBlock[],
  trees: readonly UnmarkedTree[],
): Promise<InlinePath[]> {
  const { scope, history } = files;
  if (
    !history.git ||
    !mayContainInlinePath(text, document) ||
    isHistoricalDocument(scope, document) ||
    isVendored(scope)
  )
    return [];
  const treeNames = trees.flatMap(({ documentBlock, found, missing }) =>
    [...found, ...missing].map((match) => toDocumentPosition(documentBlock, toEntryLink(match))),
  );
  const treeNamesByLine = Map.groupBy(treeNames, ({ line }) => line);
  const stalePaths: InlinePath[] = [];
  let createdPaths: Set<string | undefined> | undefined;
  for (const line of listProseLines(parsed, markedBlocks)) {
    if (scope.scheduler.shouldYield()) await scope.scheduler.yield();
    for (const match of parsed.lines[line].matchAll(INLINE_PATH)) {
      const [, opening, path, slash] = match;
      const start = match.index + opening.length;
      const end = start + path.length;
      if (treeNamesByLine.get(line)?.some((name) => hasOverlap(name, { line, start, end })))
        continue;
      const isDirectory = slash === "/";
      for (const candidate of await resolveMissingPath(files, path, isDirectory)) {
        if (!(await history.wasRemoved(candidate.absolutePath))) continue;
        const commit = await history.blameLine({ document, text, line });
        if (!commit?.contains(candidate.absolutePath)) continue;
        if ((createdPaths ??= collectCreatedPaths(parsed.lines)).has(path)) break;
        if (DATA_FILE.test(path) && (await history.git.isUsedInCode(path))) break;
        stalePaths.push({ ...candidate, line, start, end, isDirectory });
        break;
      }
    }
  }
  return stalePaths;
}

/** Returns the paths that a shell command in `lines` creates, and that so need not exist. */
function collectCreatedPaths(lines: readonly string[]): Set<string | undefined> {
  const commands = lines
    .map((line) => line.trim().replace(/^\$ /, "").split(/\s+/))
    .filter((words) => CREATING_COMMANDS.has(words[0]) || words.slice(1).at(-2) === ">");
  return new Set(commands.map((words) => words.at(-1)));
}

/** Lists the indexes of the lines outside code blocks, marked trees and ignored blocks. */
function listProseLines(parsed: ParsedDocument, markedBlocks: readonly CheckedBlock[]): number[] {
  const ignored = findIgnoredBlocks(parsed);
  if (ignored.ignoresFile) return [];
  const isProse = parsed.lines.map(() => true);
  const skippedBlocks = [
    ...markedBlocks.flatMap(({ marker }) => marker.documentBlock ?? []),
    ...parsed.blocks
      .map(({ documentBlock }) => documentBlock)
      .filter(({ depths, line }) => !depths || ignored.lines.has(line)),
  ];
  for (const block of skippedBlocks)
    isProse.fill(false, getFirstLine(block), getLastLine(block) + 1);
  return [...isProse.keys()].filter((line) => isProse[line]);
}

/**
 * Resolves `path` from the document's directory and each ancestor, nearest first. Returns nothing if
 * it exists in one of them, is ignored, or is not recognizable as a path. It does not run git.
 */
async function resolveMissingPath(
  files: ProjectIndex,
  path: string,
  isDirectory: boolean,
): Promise<Pick<InlinePath, "baseDirectory" | "absolutePath">[]> {
  const [firstSegment, secondSegment] = path.split("/");
  let isPath = isDirectory || hasExtension(getBasename(path));
  // A common name without a directory, such as `scripts/`, may refer to any project.
  if (secondSegment === undefined && (!isPath || isCommonName(path))) return [];
  const candidates = [];
  const { boundary, directory } = files.scope;
  for (const baseDirectory of listAncestorDirectories(boundary, directory)) {
    const result = await files.lookUp(baseDirectory, path);
    if (result === undefined) continue;
    const { entry, absolutePath } = result;
    if (entry || (await files.isExcluded(absolutePath, true))) return [];
    // The first segment of `owner/project` or `text/html` is not a directory.
    isPath ||= (await files.lookUp(baseDirectory, firstSegment))?.entry !== undefined;
    candidates.push({ baseDirectory, absolutePath });
  }
  if (secondSegment !== undefined) return isPath ? candidates : [];
  // A name without a directory is still correct after a move, and `cart.total` is not a file name.
  const isName = isDirectory || (await files.hasKnownExtension(path));
  return isName && !(await files.mayExistElsewhere(path)) ? candidates : [];
}
