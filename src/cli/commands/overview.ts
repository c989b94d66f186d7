import path from "node:path";
import { isDirectory } from "../../core/base/entry";
import { UserError } from "../../core/base/errors";
import { getRelativePath, join } from "../../core/base/paths";
import { getDocumentFormat, resolveDocumentScope } from "../../core/documents/service";
import { optionEntries, type Options } from "../../core/options/optionTable";
import type { ParsedArguments } from "../../core/options/parseFlags";
import { getStyle } from "../../core/render/styles";
import {
  createOverviewMarker,
  createOverviewTree,
} from "../../core/summarize/overview/projectOverview";
import { withGitSupport } from "../../node/gitFileSystem";
import { toLocation } from "../../node/location";
import { syncFileSystem } from "../../node/syncFileSystem";
import { createCommandRenderContext, createCommandWalkOptions, printTrees } from "../printTrees";

/** `--overview`: prints the project overview of a directory. Returns the exit code. */
export async function runOverviewCommand(parsed: ParsedArguments): Promise<number> {
  const { operands, explicitOptions } = parsed;
  // Unlike with `--tidy`, a flag overrides these defaults wherever it is.
  const defaults = optionEntries
    .filter(([name, { tidyValue }]) => tidyValue !== undefined && !explicitOptions.has(name))
    .filter(([name, { defaultValue }]) => parsed.options[name] === defaultValue)
    .map(([name, { tidyValue }]) => [name, tidyValue] as const);
  const options: Options = { ...parsed.options, ...Object.fromEntries(defaults) };
  if (operands.length > 1)
    throw new UserError("overview-operand-count", { count: operands.length });
  const [operand = "."] = operands;
  const fileSystem = withGitSupport(syncFileSystem);
  const directory = await fileSystem.realPath(toLocation(path.resolve(operand)));
  const entry = directory && (await fileSystem.stat(directory));
  if (!entry || !isDirectory(entry)) throw new UserError("not-a-directory", { path: operand });
  const {
    scheduler,
    userConfig,
    readRecentCommits,
    currentDirectory = directory,
  } = await createCommandWalkOptions(operand, options);
  const resolveScope = (workspace: string): ReturnType<typeof resolveDocumentScope> =>
    resolveDocumentScope(join(workspace, "\0"), { fileSystem, scheduler, userConfig, workspace });
  const scope = await resolveScope(directory);
  const root = await createOverviewTree(scope, directory, options, readRecentCommits);

  // The marker is for a README in the working directory, if that can refer to `directory`.
  const addMarker = async (text: string): Promise<string> => {
    const isReachable = scope.repository
      ? getRelativePath(scope.repository.root, currentDirectory) !== undefined
      : getRelativePath(currentDirectory, directory) !== undefined;
    const markerScope = isReachable ? await resolveScope(currentDirectory) : scope;
    const format = getDocumentFormat("README.md");
    return `${await createOverviewMarker(markerScope, directory, text, format)}\n${text}`;
  };
  const hasMarker =
    options.fence && !options.details && getStyle(options.style).language === "text";
  const context = await createCommandRenderContext({ ...options, describe: false });
  return printTrees(async () => [root], context, undefined, hasMarker ? addMarker : undefined);
}
