import { withFallback } from "../../base/errors";
import {
  computeRelativePath,
  getBasename,
  getDirname,
  getRelativePath,
  isAbsolute,
  join,
  resolve,
} from "../../base/paths";
import { getNameCandidates } from "../../syntax/nameCandidates";
import { getEntryRows, printRow } from "../../syntax/syntaxTree";
import {
  HAS_WILDCARD,
  ROOT_ANCHOR,
  splitPatterns,
  toLiteralPattern,
} from "../../walk/filter/patternList";
import type { CheckedBlock } from "../block";
import { followLinks, listLinkedPaths, resolveLinkPath } from "../edit/links";
import { replaceName } from "../edit/rowFormatting";
import { createNameContext, getBlockSyntax } from "../formats/blockSyntax";
import { parseBlockTree, type DocumentBlock } from "../formats/documentBlock";
import type { Marker } from "../markers/marker";
import { replaceFlagValues, replaceMarkerDirectory } from "../markers/markerEdits";
import type { MarkerConfig } from "../markers/markerFlags";
import { ProjectIndex } from "../project/projectIndex";
import { isInScope, resolveMarkerDirectory } from "../project/scope";
import type { ResolvedTree } from "../resolve/match";
import { resolveTree } from "../resolve/resolveTree";
import type { DocumentContext, MarkedTree } from "./markedTree";

const GLOB_OPTIONS = ["add", "exclude", "include", "collapse"] as const;
/** Captures a negation sign with a leading slash, and the rest of a pattern. */
const SIGN_AND_BODY = /^(!?(?:\.?\/)?)(.*)$/s;
/** Captures the text before, in and after the first `{a,b}` of a pattern. */
const BRACE_LIST = /^([^{}\\]*)\{([^{}\\]+)\}(.*)$/s;

interface PatternContext extends DocumentContext {
  marker: Marker;
  /** The absolute path that patterns are relative to. */
  directory: string;
  /** False for tree's `-I` and `-P`, whose patterns match base names. */
  allowsPaths: boolean;
  /** The patterns that the option already has, with brace lists expanded. */
  existing: ReadonlySet<string>;
}

/** The block has as many lines as the original. `edits` change the marker and link definitions. */
type FollowedBlock = Pick<MarkedTree, "files" | "config" | "documentBlock"> &
  Pick<CheckedBlock, "edits" | "removedTexts" | "changes">;

/** Applies recorded moves to what a marker names: its directory and its patterns. */
export async function followMoves(
  context: DocumentContext,
  marker: Marker,
  config: MarkerConfig,
  block: DocumentBlock,
): Promise<FollowedBlock> {
  const followed = await followDirectory(context, marker, config, block);
  const { files, edits, removedTexts } = followed;
  const directory = resolve(files.scope.directory, followed.config.directory);
  const options = { ...config.options };
  const newValues = new Map<string, string>();
  for (const name of [...GLOB_OPTIONS, "dropPatterns", "keepPatterns"] as const) {
    const allowsPaths = name !== "dropPatterns" && name !== "keepPatterns";
    const existing = new Set(options[name].flatMap(splitPatterns).flatMap(expandFirstBraceList));
    const patternContext = { ...context, files, marker, directory, allowsPaths, existing };
    for (const text of options[name]) {
      const replacement = await renamePatternList(text, patternContext);
      if (replacement !== text) newValues.set(text, replacement);
    }
    options[name] = options[name].map((value) => newValues.get(value) ?? value);
  }
  edits.push(...replaceFlagValues(marker, newValues, context));
  for (const [text, replacement] of newValues)
    removedTexts.push({ line: marker.line, kind: "name", text, replacement });
  return { ...followed, config: { ...followed.config, options } };
}

/** Updates a block's marker, root line and links for a recorded move of its directory or document. */
async function followDirectory(
  context: DocumentContext,
  marker: Marker,
  config: MarkerConfig,
  documentBlock: DocumentBlock,
): Promise<FollowedBlock> {
  const { files, formerDirectory = files.scope.directory } = context;
  const { scope, history } = files;
  const unchanged = { files, config, documentBlock, edits: [], removedTexts: [], changes: [] };
  const isDirectory = (path: string): Promise<string | false> =>
    withFallback(resolveMarkerDirectory(scope, path), false as const);
  const findCurrentPath = async (path: string): Promise<string> =>
    (isInScope(scope, path) && !(await files.has(path)) && (await history.findDestination(path))) ||
    path;
  const from = resolve(formerDirectory, config.directory);
  if (isAbsolute(config.directory) || !isInScope(scope, from)) return unchanged;
  if (formerDirectory === scope.directory && (await isDirectory(config.directory)))
    return unchanged;
  const to = await findCurrentPath(from);
  const directory = computeRelativePath(scope.directory, to) || ".";
  if (!(await isDirectory(directory))) return unchanged;

  const movedFiles = new ProjectIndex(scope, history.withMovedDirectory({ from, to }));
  const tree = parseBlockTree(documentBlock);
  const target = { directory: to, isList: !!documentBlock.depths };
  renameRoot(await resolveTree(movedFiles, tree, target), (path) => {
    if (path === getBasename(from)) return getBasename(to);
    if (resolve(formerDirectory, path) === from) return directory;
    return resolve(scope.boundary, path) === from ? getRelativePath(scope.boundary, to) : undefined;
  });
  // A link that stays correct is in the map too, or else it would follow one of its ancestors.
  const linkTargets = new Map<string, string>();
  for (const path of listLinkedPaths(documentBlock)) {
    const formerTarget = resolveLinkPath(path, { ...scope, directory: formerDirectory });
    linkTargets.set(resolveLinkPath(path, scope), await findCurrentPath(formerTarget));
  }
  const hasStaleLink = linkTargets.entries().some(([current, intended]) => current !== intended);
  const edits = hasStaleLink ? followLinks(tree, linkTargets, scope) : [];
  const lines = [...documentBlock.lines];
  for (const row of tree.entries.flatMap(getEntryRows)) lines[row.line] = printRow(row);
  const followed = { files: movedFiles, documentBlock: { ...documentBlock, lines } };
  if (resolve(scope.directory, config.directory) === to)
    return { ...unchanged, ...followed, edits };
  return {
    ...followed,
    config: { ...config, directory },
    edits: [replaceMarkerDirectory(marker, directory, context), ...edits],
    changes: [{ kind: "moved", path: config.directory }],
    removedTexts: [
      { line: marker.line, kind: "name", text: config.directory, replacement: directory },
    ],
  };
}

/** Renames the root row, at the first name in it for which `getNewName` has a result. */
function renameRoot(
  { tree, root: { rootRow, isList } }: ResolvedTree,
  getNewName: (path: string) => string | undefined,
): void {
  if (rootRow === undefined) return;
  const { ranked, fallback } = getNameCandidates(
    rootRow,
    createNameContext(getBlockSyntax(tree), isList),
  );
  for (const name of ranked.concat(fallback ?? [])) {
    const path = name.path.replace(ROOT_ANCHOR, "");
    const newName = !name.isAddress && path !== "." && path !== "" && getNewName(path);
    if (newName && newName !== path) replaceName(tree, rootRow, name, newName);
    if (newName) return;
  }
}

/** Renames each pattern in the flag value `list`, and keeps the separators between them. */
async function renamePatternList(list: string, context: PatternContext): Promise<string> {
  let [result, rest] = ["", list];
  for (const pattern of splitPatterns(list)) {
    const renamed = await renamePattern(pattern, context);
    result += rest.slice(0, rest.indexOf(pattern)) + renamed.join(context.allowsPaths ? "," : "|");
    rest = rest.slice(rest.indexOf(pattern) + pattern.length);
  }
  return result + rest;
}

function expandFirstBraceList(pattern: string): string[] {
  const [, before, list, after] = BRACE_LIST.exec(pattern) ?? [];
  return list?.split(",").map((item) => before + item + after) ?? [pattern];
}

/** Returns the patterns that replace `pattern`: the pattern itself if nothing was renamed. */
async function renamePattern(pattern: string, context: PatternContext): Promise<string[]> {
  const [, before, list, after] = BRACE_LIST.exec(pattern) ?? [];
  if (list === undefined) return renameLiteralPrefix(pattern, context);
  const expanded = expandFirstBraceList(pattern);
  const renamed: string[] = [];
  for (const item of expanded) renamed.push(...(await renamePattern(item, context)));
  // The list is kept if the rename changed at most the text before it, or only its items.
  const newBefore = renamed[0].slice(0, renamed[0].length - expanded[0].length + before.length);
  const prefixed = newBefore + pattern.slice(before.length);
  if (renamed.join() === expandFirstBraceList(prefixed).join()) return [prefixed];
  if (!renamed.every((item) => item.startsWith(before) && item.endsWith(after))) return renamed;
  const items = renamed.map((item) => item.slice(before.length, item.length - after.length));
  return [`${before}{${items.join(",")}}${after}`];
}

/** Applies renames to the segments of `pattern` that precede its first wildcard. */
async function renameLiteralPrefix(pattern: string, context: PatternContext): Promise<string[]> {
  const { files, directory } = context;
  const [, sign, body] = SIGN_AND_BODY.exec(pattern) ?? [];
  const segments = body.split("/");
  const literalCount = segments.findIndex((name) => name === "" || HAS_WILDCARD.test(name));
  const literal = segments.slice(0, literalCount < 0 ? undefined : literalCount).join("/");
  if (literal === "") return [pattern];
  const path = literal.replace(/\\(.)/g, "$1");
  const matchesAnyDepth = (text: string): boolean => !sign.endsWith("/") && !/\/./.test(text);
  const isBaseName = matchesAnyDepth(body);
  const exists = await files.has(join(directory, path));
  if ((exists && !isBaseName) || (await files.isExcluded(join(directory, path), true)))
    return [pattern];

  const isBelow = (other: string): boolean => getRelativePath(directory, other) !== undefined;
  const allPaths = isBaseName ? [...(await files.getPathsByName()).values()].flat() : [];
  const parents = new Set([directory, ...allPaths.flatMap((other) => getDirname(other) ?? [])]);
  const newPatterns = new Set<string>();
  for (const parent of parents.values().filter(isBelow)) {
    const destination = await findRename(context, join(parent, path));
    const newPath = destination && getRelativePath(directory, destination);
    if (!newPath || (await files.has(join(parent, path)))) continue;
    const name = isBaseName || !context.allowsPaths ? getBasename(newPath) : newPath;
    const newBody = toLiteralPattern(name).slice(1) + body.slice(literal.length);
    newPatterns.add(sign + (!isBaseName && matchesAnyDepth(newBody) ? "/" : "") + newBody);
  }
  // The old pattern stays while another entry has its name.
  const isNameInUse = exists || (isBaseName && (await files.findByName(path)).some(isBelow));
  if (newPatterns.size > 0 && !isNameInUse) return [...newPatterns];
  return [pattern, ...newPatterns.difference(context.existing)];
}

/**
 * The recorded destination of `path`, unless it was renamed before the marker was written: then the
 * pattern means another entry, such as a file that each user creates.
 */
async function findRename(context: PatternContext, path: string): Promise<string | undefined> {
  const { document, text, files, marker } = context;
  const { history } = files;
  const editorPath = history.getEditorDestination(path);
  if (editorPath !== undefined && (await files.has(editorPath))) return editorPath;
  const { to, commit } = (await history.traceEntry(path)) ?? {};
  if (to === undefined || !(await files.has(to))) return undefined;
  if (commit === undefined) return to;
  const markerCommit = await history.blameLine({ document, text, line: marker.line });
  return markerCommit && history.listPathAliases(path).some(markerCommit.contains) ? to : undefined;
}
