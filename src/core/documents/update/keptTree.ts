import { isDirectory } from "../../base/entry";
import { UserError } from "../../base/errors";
import { computeRelativePath, getRelativePath, join, listPathPrefixes } from "../../base/paths";
import { tidyDefaults } from "../../options/optionTable";
import { isNegatedPattern, PATH_PATTERN, splitPatterns } from "../../walk/filter/patternList";
import { createPathMatcher } from "../../walk/filter/userGlobs";
import { createRowChange, type BlockUpdate } from "../block";
import { TreeEditor, type RenameTargets } from "../edit/treeEditor";
import { parseBlockTree } from "../formats/documentBlock";
import { resolveMarkerDirectory } from "../project/scope";
import { resolveMissingEntries } from "../resolve/entryStatus";
import { isFound, type EntryStatus, type NameMatch, type ResolvedTree } from "../resolve/match";
import { resolveTree } from "../resolve/resolveTree";
import { describeRows, findLinkRenames, summarizeMatches, walkDirectory } from "./markedTree";
import type { MarkedTree } from "./markedTree";
import { requireMatchingDirectory, requireResolvedRows } from "./validateTree";

/**
 * Updates a kept tree with minimal edits: removes deleted entries, follows renames, and adds the
 * entries that `--add` requires. Unresolved rows remain.
 */
export async function updateKeptTree(marked: MarkedTree): Promise<BlockUpdate> {
  const { files, config, documentBlock, onlyMoves } = marked;
  const { add, exclude } = config.options;
  const directory = await resolveMarkerDirectory(files.scope, config.directory);
  const tree = parseBlockTree(documentBlock);
  if (tree.entries.length === 0) throw new UserError("kept-tree-empty");
  const resolved = await resolveTree(files, tree, { directory, isList: !!documentBlock.depths });
  const toRelativePath = (path: string): string => computeRelativePath(directory, path) ?? path;
  const matchesExclude = createPathMatcher(exclude);
  const isExcluded = (path: string, isDirectory: boolean): boolean =>
    listPathPrefixes(path).some((prefix) => matchesExclude(prefix, isDirectory || prefix !== path));
  for (const match of resolved.matches) {
    if (!isExcluded(toRelativePath(match.absolutePath), match.isDirectory)) continue;
    if (match.state === "missing") match.state = "unchecked";
    match.isInexact = false;
  }
  await requireResolvedRows(files, resolved, documentBlock);
  await requireMatchingDirectory(files, resolved, documentBlock);

  /** For each absolute path that must have a row, whether it is a directory. */
  const toAdd = new Map<string, boolean>();
  if (!onlyMoves && add.length > 0) {
    const isAdded = createPathMatcher(add);
    const options = { ...tidyDefaults, maxDepth: getMaxMatchDepth(add) };
    const { rows } = await walkDirectory(files.scope, directory, options);
    for (const { entry, path } of rows.slice(1))
      if (isAdded(path, isDirectory(entry)) && !isExcluded(path, isDirectory(entry)))
        toAdd.set(join(directory, path), isDirectory(entry));
  }
  const required = [...toAdd.keys()];
  const statuses = await resolveMissingEntries(files, resolved, { ...marked, required });
  // A suggested entry gets no row of its own until the user has accepted or rejected it.
  for (const status of statuses.values())
    if (status.state === "unresolved") for (const path of status.suggestions) toAdd.delete(path);
  const names = summarizeMatches(resolved, statuses);

  const editor = new TreeEditor(resolved, documentBlock, files.scope);
  const targets = getRenameTargets(resolved, statuses);
  const changes = [...targets].map(([match, target]) => createRowChange(match, target, directory));
  for (const [match, status] of statuses) {
    if (status.state === "unresolved" || targets.get(match)) continue;
    const outcome =
      status.state === "renamed" ? `has moved to ${toRelativePath(status.to)}` : "no longer exists";
    editor.tracker.explainRemoval(match.row, `${toRelativePath(match.absolutePath)} ${outcome}`);
  }
  editor.retarget(targets);
  editor.followLinks(await findLinkRenames(marked, statuses));
  const added = editor.add(toAdd);
  await describeRows(marked, resolved, editor, added);
  for (const path of added.keys()) changes.push({ kind: "added", path: toRelativePath(path) });
  return { ...editor.finish(), ...names, changes };
}

/**
 * Returns the target of each deleted or renamed name. A renamed entry is removed if it left the
 * tree's directory or already has another row.
 */
function getRenameTargets(
  { matches, root }: ResolvedTree,
  statuses: ReadonlyMap<NameMatch, EntryStatus>,
): RenameTargets {
  const unchanged = matches.filter((match) => isFound(match) && !statuses.has(match));
  const sources = new Map(unchanged.map(({ absolutePath }) => [absolutePath, ""]));
  const targets = new Map<NameMatch, string | undefined>();
  for (const [match, status] of statuses) {
    if (status.state === "deleted") targets.set(match, undefined);
    if (status.state !== "renamed") continue;
    const [from, { to }] = [match.absolutePath, status];
    const isInside = match.name.isAddress || getRelativePath(root.directory, to);
    if (isInside && !sources.has(to)) sources.set(to, from);
    targets.set(match, isInside && sources.get(to) === from ? to : undefined);
  }
  return targets;
}

/** Returns the maximum depth that the patterns match. */
function getMaxMatchDepth(lists: readonly string[]): number {
  const patterns = lists.flatMap(splitPatterns).filter((pattern) => !isNegatedPattern(pattern));
  const hasFixedDepth = (pattern: string): boolean =>
    pattern === "*/" ||
    (PATH_PATTERN.test(pattern.replace(/\{.*\}/, "")) && !/\*\*|\\/.test(pattern));
  if (patterns.length === 0 || !patterns.every(hasFixedDepth)) return tidyDefaults.maxDepth;
  return Math.max(...patterns.map((pattern) => pattern.split("/").filter(Boolean).length));
}
