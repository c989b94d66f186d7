import { measureDisplayWidth } from "../../base/displayWidth";
import { getVisibleChildren, type Entry } from "../../base/entry";
import { UserError } from "../../base/errors";
import { tryListDirectory } from "../../base/fileSystem";
import { neutralLocale } from "../../base/locale";
import { getBasename, getDirname, getRelativePath, join } from "../../base/paths";
import { inferKeepArguments } from "../../documents/adopt/keepArguments";
import type { DocumentFormat } from "../../documents/formats/format";
import { formatMarker } from "../../documents/markers/marker";
import { createCloneWalkOptions } from "../../documents/project/cloneFileSystem";
import { ProjectIndex } from "../../documents/project/projectIndex";
import type { DocumentScope } from "../../documents/project/scope";
import { tidyDefaults, type Options } from "../../options/optionTable";
import type { RecentCommitReader } from "../../options/walkOptions";
import { renderTrees } from "../../render/render";
import { condenseOnce } from "../../walk/completeTree";
import { loadAllDirectories } from "../../walk/loadDirectories";
import { prepareTree } from "../../walk/prepareTree";
import { classifyDirectory, isManifest } from "../budget/entryRoles";
import { collectDocumentedComments } from "./documentedComments";
import { selectOverviewRows } from "./overviewRows";
import { RowCommenter } from "./rowComments";

const MAX_ROW_WIDTH = 100;
const MIN_ROW_COUNT = 12;
const INDENT_WIDTH = "├── ".length;
const COMMENT_PREFIX_WIDTH = "  # ".length;

/** Returns a marker and a described tree of the project that contains the document of `scope`. */
export async function createProjectOverview(
  scope: DocumentScope,
  format: DocumentFormat,
): Promise<string> {
  const directory = await findProjectDirectory(scope);
  const root = await createOverviewTree(scope, directory, tidyDefaults, scope.readRecentCommits);
  const context = { options: tidyDefaults, locale: neutralLocale };
  const { text } = await renderTrees([root], context, scope.scheduler);
  const block = format.formatCodeBlock(text, "text");
  return `${await createOverviewMarker(scope, directory, block, format)}\n${block}`;
}

/** Returns the `--keep` marker for `text`, a code block with the overview of `directory`. */
export async function createOverviewMarker(
  scope: DocumentScope,
  directory: string,
  text: string,
  format: DocumentFormat,
): Promise<string> {
  const source = {
    files: new ProjectIndex(scope),
    document: join(scope.directory, "README"),
    text,
  };
  const [{ documentBlock }] = format.parse(text).blocks;
  const { basic, withAdd } = await inferKeepArguments(source, documentBlock, directory, true);
  return formatMarker(withAdd ?? basic, format);
}

/** Returns the main entries of `directory`, as it is in a fresh clone, with their comments. */
export async function createOverviewTree(
  scope: DocumentScope,
  directory: string,
  options: Options,
  readRecentCommits?: RecentCommitReader,
): Promise<Entry> {
  const overrides = { describe: true, condense: false };
  const walkOptions = await createCloneWalkOptions(scope, directory, { ...options, ...overrides });
  const fullTree = await prepareTree({ ...walkOptions, readRecentCommits }, getBasename(directory));
  await loadAllDirectories(fullTree, scope.scheduler);
  const paths = mapRelativePaths(fullTree);
  const files = [...paths].flatMap(([{ kind }, path]) => (kind === "file" ? path : []));
  const documented = await collectDocumentedComments(scope, walkOptions, files);

  const entriesByPath = new Map(paths.entries().map(([entry, path]) => [path, entry]));
  const commenter = new RowCommenter(entriesByPath, documented, walkOptions, scope.fileSystem);
  const findDescribed = async (siblings: Entry[]): Promise<Entry[]> => {
    const siblingPaths = siblings.map((entry) => paths.get(entry) ?? "");
    await commenter.loadDescriptions(siblingPaths);
    return siblings.filter((_, index) => commenter.getComment(siblingPaths[index]));
  };
  const root = await selectOverviewRows(fullTree, findDescribed, scope.scheduler);
  if (root.isCollapsed) throw new UserError("empty-overview", { directory: root.name });
  root.describeRows = undefined;

  // A comment ends a chain such as `src/main/java`, so comments are also set before condensing.
  for (const [row, path] of listRows(root)) {
    await commenter.loadDescriptions([path]);
    row.comment = commenter.getComment(path);
  }
  const queue = [...getVisibleChildren(root)];
  for (const row of queue) {
    while (condenseOnce(row));
    queue.push(...getVisibleChildren(row));
  }
  do await fitComments(root, commenter);
  while (collapseUncommentedDirectory(root));
  return root;
}

/** Gives each row the best comment that fits in MAX_ROW_WIDTH. */
async function fitComments(root: Entry, commenter: RowCommenter): Promise<void> {
  const maxWidth = MAX_ROW_WIDTH - measureLabelWidth(root) - COMMENT_PREFIX_WIDTH;
  const partLists = new Set<string | undefined>();
  for (const [row, path] of listRows(root)) {
    row.comment = commenter.getComment(path, maxWidth);
    if (row.comment || !row.isCollapsed || row.kind !== "directory") continue;
    // A repeated list shows a layout that directories share, not their purpose.
    const partList = await commenter.listParts(path, maxWidth);
    if (!partLists.has(partList)) row.comment = partList;
    partLists.add(partList);
  }
}

/** Returns the descendants of `root` with their relative paths, without elision rows. */
function listRows(root: Entry): [row: Entry, path: string][] {
  return [...mapRelativePaths(root)].filter(([row]) => row !== root && row.kind !== "elision");
}

/**
 * Collapses the deepest directory whose rows mostly have no comment, since one row that lists them
 * says as much. Keeps the top-level sources and MIN_ROW_COUNT rows. Returns whether it found one.
 */
function collapseUncommentedDirectory(root: Entry): boolean {
  const rows = listRows(root).map(([row]) => row);
  const directory = rows.findLast((row) => {
    const children = getVisibleChildren(row).filter(({ kind }) => kind !== "elision");
    const isTopLevelSource =
      getVisibleChildren(root).includes(row) &&
      (classifyDirectory(row.name) === "sources" || row.name === root.name);
    return (
      !isTopLevelSource &&
      rows.length - children.length >= MIN_ROW_COUNT &&
      children.every((child) => getVisibleChildren(child).length === 0) &&
      children.filter(({ comment }) => comment).length * 2 < children.length
    );
  });
  if (directory) directory.isCollapsed = true;
  return directory !== undefined;
}

/** Returns the relative path of `root` and of each visible descendant, in breadth-first order. */
function mapRelativePaths(root: Entry): Map<Entry, string> {
  const paths = new Map([[root, ""]]);
  for (const [entry, path] of paths)
    for (const child of getVisibleChildren(entry)) paths.set(child, join(path, child.name));
  return paths;
}

/** Returns the width of the widest row of `entry` and its descendants, without comments. */
function measureLabelWidth(entry: Entry): number {
  return Math.max(
    measureDisplayWidth(entry.name) + Number(entry.kind === "directory"),
    ...getVisibleChildren(entry).map((child) => INDENT_WIDTH + measureLabelWidth(child)),
  );
}

/** Returns the document's nearest ancestor with a manifest, or else `scope.boundary`. */
async function findProjectDirectory(scope: DocumentScope): Promise<string> {
  const { fileSystem, directory, boundary } = scope;
  for (let path = directory; getRelativePath(boundary, path); path = getDirname(path) ?? boundary) {
    // A site in `docs/` may have a manifest, but it documents the project above it.
    if (classifyDirectory(getBasename(path)) === "support") continue;
    const entries = await tryListDirectory(fileSystem, path);
    if (entries?.some(({ name }) => isManifest(name))) return path;
  }
  return boundary;
}
