import { fstatSync } from "node:fs";
import path from "node:path";
import { isDirectory, type FileSystemEntry } from "../../core/base/entry";
import {
  findCommonAncestor,
  getBasename,
  getDirname,
  getRelativePath,
} from "../../core/base/paths";
import { tidyDefaults, type Options } from "../../core/options/optionTable";
import type { ParsedArguments } from "../../core/options/parseFlags";
import type { PathSelection } from "../../core/options/pathSelection";
import type { WalkOptions } from "../../core/options/walkOptions";
import { prepareTree } from "../../core/walk/prepareTree";
import type { UnmatchedPatternTracker } from "../../core/walk/unmatchedPatterns";
import { toLocation } from "../../node/location";
import { resolvePathCase, syncFileSystem } from "../../node/syncFileSystem";
import { printError } from "../output";
import {
  createCommandRenderContext,
  createCommandWalkOptions,
  maskTemporaryFile,
  printTrees,
  type RootLoader,
} from "../printTrees";

/** The default mode: prints the tree of each operand. Returns the exit code. */
export async function runListCommand(parsed: ParsedArguments): Promise<number> {
  const { operands, selection } = await groupOperands(parsed);
  const descriptor = getDataDescriptor();
  const style = parsed.explicitOptions.has("style") ? parsed.options.style : "json";
  const options: Options = descriptor
    ? { ...parsed.options, style, noIndent: true }
    : parsed.options;
  const tracker = await createPatternTracker(options);
  const warnings = new Map<string, string>();
  const onHidden = createGitignoreListener(parsed, warnings);
  const walks: WalkOptions[] = [];
  for (const operand of operands) {
    const walk = { ...(await createCommandWalkOptions(operand, options)), onHidden };
    if (walks.length === 0) walk.selection = selection;
    walks.push(tracker?.watch(walk) ?? walk);
  }
  const context = await createCommandRenderContext(options);
  const subpages = options.rerun && options.maxDepth > 0 ? await import("./subpages") : undefined;
  context.htmlSubpage = subpages?.SUBPAGE_NAME;

  const loadRoots: RootLoader = async (temporaryFile) => {
    const roots = [];
    for (const [index, walk] of walks.entries()) {
      const label = usesOperandAsRootLabel(options) ? operands[index] : undefined;
      roots.push(await prepareTree(maskTemporaryFile(walk, temporaryFile), label));
    }
    if (options.hyperlink)
      context.appearance = (await import("./hyperlinks")).withHyperlinks(context, roots, operands);
    return roots;
  };
  const exitCode = await printTrees(loadRoots, context, descriptor);
  const subpagesExitCode = (await subpages?.writeSubpages(walks, context)) ?? 0;
  for (const { option, message } of (await tracker?.getWarnings()) ?? [])
    printError(`--${option} ${message}`);
  for (const warning of warnings.values()) printError(warning);
  return Math.max(exitCode, subpagesExitCode);
}

/**
 * Under `--tidy`, replaces a file or several operands with their common parent, to which `selection`
 * is relative. Operands that do not exist follow it, so that each is reported.
 */
async function groupOperands({
  operands,
  options,
}: ParsedArguments): Promise<{ operands: string[]; selection?: PathSelection }> {
  if (operands.length === 0) return { operands: ["."] };
  if (!options.tidy || options.rerun) return { operands };
  const missing: string[] = [];
  const entries = new Map<string, FileSystemEntry>();
  for (const operand of operands) {
    const entry = await syncFileSystem.stat(toLocation(operand));
    if (entry) entries.set(toLocation(path.resolve(operand)), entry);
    else missing.push(operand);
  }
  const paths = [...entries.keys()];
  const workingDirectory = toLocation(process.cwd());
  let parent = findCommonAncestor(paths);
  if (parent !== undefined && paths.length === 1) {
    if ([...entries.values()].every(isDirectory)) return { operands };
    // As in the editor, where a single file is shown under its workspace folder.
    parent = getRelativePath(workingDirectory, parent) ? workingDirectory : getDirname(parent);
  }
  // Paths on different drives have no common parent.
  if (parent === undefined) return { operands };
  const selection = new Map<string, boolean>();
  for (const absolutePath of paths)
    selection.set(resolvePathCase(parent, getRelativePath(parent, absolutePath) ?? ""), true);
  const root = getRelativePath(workingDirectory, parent) ?? parent;
  return { operands: [root || ".", ...missing], selection };
}

/** False with `-f` and `-R`, where the root label is a path prefix and must use `/`. */
export function usesOperandAsRootLabel({ root, rootByName, fullPaths, rerun }: Options): boolean {
  return root === true && !rootByName && !fullPaths && !rerun;
}

/** Returns a tracker for globs that match nothing, or undefined if no glob was passed. */
async function createPatternTracker(
  options: Options,
): Promise<UnmatchedPatternTracker | undefined> {
  const { include, exclude, collapse, filter, ignoreCase } = options;
  if ([include, exclude, collapse, filter].every(({ length }) => length === 0)) return undefined;
  const { UnmatchedPatternTracker } = await import("../../core/walk/unmatchedPatterns");
  return new UnmatchedPatternTracker(options, ignoreCase);
}

/**
 * After `--no-default-exclude`, returns a listener that adds to `warnings`, keyed by name, each
 * default exclude that an ignore file still hides.
 */
function createGitignoreListener(
  { options, explicitOptions }: ParsedArguments,
  warnings: Map<string, string>,
): WalkOptions["onHidden"] {
  if (!explicitOptions.has("defaultExclude")) return undefined;
  const names = tidyDefaults.defaultExclude.filter(
    (name) => !options.defaultExclude.includes(name),
  );
  return (hiddenPath, { origin, line }, { name }) => {
    if (line === undefined || !names.includes(name) || warnings.has(name)) return;
    const flag = getBasename(origin) === ".treeignore" ? "--no-treeignore" : "--no-gitignore";
    warnings.set(
      name,
      `${hiddenPath} is still hidden by ${origin}:${line}. Add ${flag} to show it.`,
    );
  };
}

/** `tree` writes compact JSON to the descriptor that STDDATA_FD names, or to 3, if it is open. */
function getDataDescriptor(): number | undefined {
  const { STDDATA_FD } = process.env;
  if (STDDATA_FD === undefined) return undefined;
  const descriptor = Math.max(0, parseInt(STDDATA_FD, 10)) || 3;
  try {
    // Node's internal descriptors are of none of these types.
    const stats = fstatSync(descriptor);
    const isOpen =
      stats.isFile() || stats.isFIFO() || stats.isSocket() || stats.isCharacterDevice();
    return isOpen ? descriptor : undefined;
  } catch {
    return undefined;
  }
}
