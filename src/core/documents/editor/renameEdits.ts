import type { Entry } from "../../base/entry";
import { tryOrUndefined } from "../../base/errors";
import { RunCache, type FileSystem } from "../../base/fileSystem";
import { getBasename, getDirname, getRelativePath, join, resolve } from "../../base/paths";
import type { CheckedBlock } from "../block";
import { checkTrees, type CheckOptions } from "../checkTrees";
import { listLinkedPaths } from "../edit/links";
import { describeRemovedText, isUserText } from "../edit/removedText";
import { deduplicateEdits } from "../edit/textEdits";
import { formatUnresolvedCause } from "../finding";
import { getDocumentFormat } from "../formats/knownFormats";
import { findMarkers } from "../markers/marker";
import { parseMarkerArguments } from "../markers/markerFlags";
import { getMoveDestination, type Move } from "../project/moves";
import { resolveParentLinks, type Journal } from "./journal";
import type { UpdatePlan } from "./updatePlan";

type RenamePlan = Pick<UpdatePlan, "edits" | "reports">;

/** Plans one document. `document` is its absolute path before the moves. */
type RenamePlanner = (
  text: string,
  document: string,
  options: Pick<CheckOptions, "scheduler" | "workspace" | "isRestricted" | "format">,
) => Promise<RenamePlan>;

/**
 * Returns a planner of the edits that update marked trees for moves that are about to happen. A
 * block that the moves do not affect is unchanged, and one that cannot be updated is reported.
 */
export async function createRenamePlanner(
  fileSystem: FileSystem,
  requested: readonly Move[],
  journal: Journal = [],
): Promise<RenamePlanner> {
  const resolveLinks = (path: string): Promise<string> => resolveParentLinks(fileSystem, path);
  const moves: Move[] = [];
  for (const { from, to } of requested)
    moves.push({ from: await resolveLinks(from), to: await resolveLinks(to) });
  // Documents use NFC names, whatever the file system uses.
  const nfcMoves = moves.map(({ from, to }) => ({ from: from.normalize(), to: to.normalize() }));
  const stateBefore = { fileSystem, cache: new RunCache(), journal };
  const stateAfter = {
    fileSystem: createMovedFileSystem(fileSystem, moves),
    cache: new RunCache(),
    journal: [...journal, nfcMoves],
  };
  return async (text, document, { scheduler, workspace, isRestricted, format }) => {
    const options = {
      scheduler,
      workspace,
      isRestricted,
      format,
      unmarked: false,
      onlyMoves: true,
    };
    const oldPath = await resolveLinks(document);
    const destination = getMoveDestination(moves, oldPath);
    const formerDirectory = destination && getDirname(oldPath)?.normalize();
    const newPath = destination ?? oldPath;
    const after = await checkTrees(text, newPath, { ...options, ...stateAfter, formerDirectory });
    const isUnchanged = ({ edits, error, missing }: CheckedBlock): boolean =>
      edits.length === 0 && error === undefined && missing.length === 0;
    if (after.blocks.every(isUnchanged)) return { edits: [], reports: [] };
    const { blocks } = await checkTrees(text, oldPath, { ...options, ...stateBefore });
    const plans = after.blocks.map((block, index) => compareBlocks(blocks[index], block, nfcMoves));
    const edits = deduplicateEdits(plans.flatMap((plan) => plan.edits));
    return { edits, reports: plans.flatMap((plan) => plan.reports) };
  };
}

/** Returns a block's edits if they result from `moves`, and reports any that are withheld. */
function compareBlocks(before: CheckedBlock, after: CheckedBlock, moves: Move[]): RenamePlan {
  const { edits, removedTexts, error, missing, marker } = after;
  const toReports = (causes: string[]): RenamePlan["reports"] =>
    causes.map((cause) => {
      const text = `This tree did not follow the rename. ${cause}`;
      return { line: marker.line, text, isWarning: true };
    });
  if (error !== undefined) {
    const isMentioned = moves.some(({ from }) =>
      marker.documentBlock?.lines.some((line) => line.includes(getBasename(from))),
    );
    return { edits: [], reports: toReports(isMentioned || error !== before.error ? [error] : []) };
  }
  const isAffected = JSON.stringify(edits) !== JSON.stringify(before.edits);
  const losses = removedTexts
    .filter(isUserText)
    .map((removed) => `That would drop ${describeRemovedText(removed)}.`);
  if (isAffected && losses.length > 0) return { edits: [], reports: toReports(losses) };
  const unresolved = missing.flatMap(({ absolutePath, status }) =>
    status.state === "unresolved" && getMoveDestination(moves, absolutePath) !== undefined
      ? `The row of ${getBasename(absolutePath)} was not changed. ${formatUnresolvedCause(status)}`
      : [],
  );
  return { edits: isAffected ? edits : [], reports: toReports(unresolved) };
}

/**
 * Lists the absolute paths that a document's marked trees refer to: the markers' directories and
 * the rows' link targets. The result depends only on `text`, so it can be indexed.
 */
export function listReferencedPaths(
  text: string,
  document: string,
  format = getDocumentFormat(document),
): string[] {
  if (!text.includes("treescribe")) return [];
  const documentDirectory = getDirname(document) ?? document;
  const referencedPaths = new Set<string>();
  const markers = findMarkers(format.parse(text));
  for (const { argumentText, documentBlock } of markers) {
    const config = tryOrUndefined(() => parseMarkerArguments(argumentText));
    if (config === undefined) continue;
    const directory = resolve(documentDirectory, config.directory);
    referencedPaths.add(directory);
    for (const path of documentBlock ? listLinkedPaths(documentBlock) : []) {
      // A link with a leading slash is relative to the repository root, which is unknown here.
      const target = path.startsWith("/") ? "/" : resolve(documentDirectory, path);
      if (getRelativePath(directory, target) === undefined) referencedPaths.add(target);
    }
  }
  return [...referencedPaths];
}

/** Returns false only if `moves` cannot affect the document's trees, so that it need not be read. */
export function mayAffectDocument(
  moves: readonly Move[],
  document: string,
  referencedPaths: readonly string[],
): boolean {
  const findMove = (absolutePath: string): Move | undefined =>
    moves.find(({ from }) => getRelativePath(from, absolutePath) !== undefined);
  const documentMove = findMove(document);
  return referencedPaths.some(
    (absolutePath) =>
      findMove(absolutePath) !== documentMove ||
      moves.some(
        ({ from, to }) =>
          getRelativePath(absolutePath, from) !== undefined || getRelativePath(absolutePath, to),
      ),
  );
}

/** Returns a view of `fileSystem` after `moves`, including the directories that they would create. */
function createMovedFileSystem(fileSystem: FileSystem, moves: readonly Move[]): FileSystem {
  const reverseMoves = moves.map(({ from, to }) => ({ from: to, to: from }));
  /** Maps a path after the moves to the current one. Returns undefined if the moves vacate it. */
  const getOldPath = (absolutePath: string): string | undefined =>
    getMoveDestination(reverseMoves, absolutePath) ??
    (getMoveDestination(moves, absolutePath) ? undefined : absolutePath);
  /** The names in `directory` that are a move's destination or an ancestor of one. */
  const listAddedNames = (directory: string): Set<string> =>
    new Set(moves.flatMap(({ to }) => getRelativePath(directory, to)?.split("/", 1)[0] || []));

  const stat = async (absolutePath: string): Promise<Entry | undefined> => {
    const [oldPath, name] = [getOldPath(absolutePath), getBasename(absolutePath)];
    const entry = oldPath === undefined ? undefined : await fileSystem.stat(oldPath);
    if (entry) return { ...entry, name };
    return listAddedNames(absolutePath).size > 0 ? { name, kind: "directory" } : undefined;
  };

  return {
    stat,
    async readDirectory(absolutePath, fields) {
      const [oldPath, addedNames] = [getOldPath(absolutePath), listAddedNames(absolutePath)];
      const isNew =
        oldPath === undefined || (addedNames.size > 0 && !(await fileSystem.stat(oldPath)));
      if (isNew && addedNames.size === 0) throw new Error("there is no such directory");
      const unchanged = isNew
        ? []
        : (await fileSystem.readDirectory(oldPath, fields)).filter(({ name }) => {
            const next = getMoveDestination(moves, join(oldPath, name)) ?? join(oldPath, name);
            return !addedNames.has(name) && next === join(absolutePath, name);
          });
      const added = [...addedNames].map((name) => stat(join(absolutePath, name)));
      return unchanged.concat((await Promise.all(added)).flatMap((entry) => entry ?? []));
    },
    async readFile(absolutePath, limit) {
      const oldPath = getOldPath(absolutePath);
      return oldPath === undefined ? undefined : fileSystem.readFile(oldPath, limit);
    },
    async realPath(absolutePath) {
      const oldPath = getOldPath(absolutePath);
      const real = oldPath === undefined ? undefined : await fileSystem.realPath(oldPath);
      return real && (getMoveDestination(moves, real) ?? real);
    },
  };
}
