import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import type { Entry } from "../core/base/entry";
import { UserError } from "../core/base/errors";
import { Scheduler } from "../core/base/scheduler";
import { fromBytes } from "../core/base/strayBytes";
import { hasBudget, type Options } from "../core/options/optionTable";
import type { WalkOptions } from "../core/options/walkOptions";
import type { RenderContext } from "../core/render/formatter";
import { getMermaidWarning, isMermaid } from "../core/render/mermaidLimits";
import { needsBuffering, renderTrees, streamTrees } from "../core/render/render";
import { toLocation } from "../node/location";
import { syncFileSystem } from "../node/syncFileSystem";
import { getUserConfigFiles } from "../node/userConfig";
import { loadTerminalAppearance } from "./colors/colorPolicy";
import { getEnvironmentLocale } from "./environmentLocale";
import { BufferedOutput, printError, STDOUT } from "./output";

class IncompleteListingError extends Error {}

/** Returns the trees to print. `temporaryFile` is the file being written for `-o`, if any. */
export type RootLoader = (temporaryFile: string) => Promise<Entry[]>;

/** Renders trees to the `-o` file, or else to `descriptor`. Returns the exit code. */
export async function printTrees(
  loadRoots: RootLoader,
  context: RenderContext,
  descriptor = STDOUT,
  transformText?: (bufferedText: string) => Promise<string>,
): Promise<number> {
  const file = context.options.output;
  const scheduler = createCommandScheduler(context.options);
  const renderTo = async (outputDescriptor: number, temporaryFile = ""): Promise<number> => {
    const output = new BufferedOutput(outputDescriptor);
    const trees = await loadRoots(temporaryFile);
    const result =
      needsBuffering(context.options) || context.options.copy || isMermaid(context.options)
        ? await renderTrees(trees, context, scheduler, "nothing")
        : undefined;
    if (result && transformText) result.text = await transformText(result.text);
    // Before printing, because a closed pipe ends the command.
    const isCopyFailure = result && context.options.copy && !(await tryCopyText(result.text));
    if (result) output.write(result.text);
    const totals = result?.totals ?? (await streamTrees(output, trees, context, scheduler, true));
    output.flush();
    const warning = result && getMermaidWarning(result, context.options);
    if (warning) printError(warning);
    if (totals.firstError && temporaryFile !== "" && existsSync(file))
      throw new IncompleteListingError(`${file} was not changed. ${totals.firstError}`);
    return totals.failures > 0 ? 2 : isCopyFailure ? 1 : 0;
  };
  if (file === "") return renderTo(descriptor);
  try {
    return await (await import("../node/atomicFile")).writeAtomically(file, renderTo);
  } catch (error) {
    if (!(error instanceof IncompleteListingError)) throw error;
    printError(error.message);
    return 2;
  }
}

/** Puts `text` on the clipboard, without colors. On failure, prints the cause and returns false. */
export async function tryCopyText(text: string): Promise<boolean> {
  const [{ writeText }, { stripVTControlCharacters }] = await Promise.all([
    import("tinyclip"),
    import("node:util"),
  ]);
  try {
    await writeText(stripVTControlCharacters(text));
    return true;
  } catch (error) {
    const cause = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
    const reason = cause.code === "ENOENT" ? `${cause.path} is not installed.` : cause.message;
    printError(`Cannot copy to the clipboard: ${reason}`);
    return false;
  }
}

/**
 * Yields only with `-o`, so that a signal handler can remove the temporary file, and under a
 * budget, so that `git log` does not block on a full pipe during the walk.
 */
export function createCommandScheduler(options: Options): Scheduler {
  const needsYield = options.output !== "" || hasBudget(options);
  return new Scheduler(needsYield ? new AbortController().signal : undefined, false);
}

export async function createCommandWalkOptions(
  operand: string,
  options: Options,
): Promise<WalkOptions> {
  const baseFileSystem = options.folderSizes
    ? (await import("../node/sizeWorker")).createSizeWorkerFileSystem()
    : syncFileSystem;
  const needsGitFiles = options.tracked || process.env.GIT_DIR;
  const gitFileSystem = needsGitFiles
    ? (await import("../node/gitFileSystem")).withGitSupport(baseFileSystem)
    : baseFileSystem;
  const fileSystem =
    (await loadTerminalAppearance(options))?.wrapFileSystem(gitFileSystem) ?? gitFileSystem;
  return {
    rootPath: toLocation(operand),
    options,
    locale: getEnvironmentLocale(),
    userConfig: getUserConfigFiles(),
    currentDirectory: await syncFileSystem.realPath("."),
    fileSystem,
    scheduler: createCommandScheduler(options),
    readRecentCommits: async (directory) =>
      (await import("../node/history/recentCommits")).createRecentCommitReader()(directory),
    warn: printError,
  };
}

export async function createCommandRenderContext(options: Options): Promise<RenderContext> {
  const hasOwners = options.columns.includes("owner") || options.columns.includes("group");
  return {
    options,
    locale: getEnvironmentLocale(),
    appearance: await loadTerminalAppearance(options),
    owners: hasOwners ? (await import("../node/owners")).createOwnerLookup() : undefined,
    htmlIntro: readHtmlFragment(options.htmlIntro),
    htmlOutro: readHtmlFragment(options.htmlOutro),
  };
}

function readHtmlFragment(file: string): string | undefined {
  try {
    return file === "" ? undefined : fromBytes(readFileSync(file));
  } catch (error) {
    throw new UserError("read-failed", { file, cause: error });
  }
}

/**
 * Makes the walk report `temporaryFile` under the name of the `-o` file, because `tree` lists the
 * file that it is writing. Does nothing if `temporaryFile` is "".
 */
export function maskTemporaryFile(walk: WalkOptions, temporaryFile: string): WalkOptions {
  if (temporaryFile === "") return walk;
  const { fileSystem, options } = walk;
  const [temporaryName, outputName] = [path.basename(temporaryFile), path.basename(options.output)];
  const readDirectory: typeof fileSystem.readDirectory = async (directory, listOptions) => {
    const entries = await fileSystem.readDirectory(directory, listOptions);
    const index = entries.findIndex(({ name }) => name === temporaryName);
    if (index < 0) return entries;
    if (entries.some(({ name }) => name === outputName)) return entries.toSpliced(index, 1);
    entries[index].name = outputName;
    return entries;
  };
  return { ...walk, fileSystem: { ...fileSystem, readDirectory } };
}
