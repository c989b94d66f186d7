import { isDirectory } from "../base/entry";
import { getErrorMessage } from "../base/errors";
import type { FileSystem } from "../base/fileSystem";
import { getDirname, getRelativePath, join } from "../base/paths";
import { CancelledError, type Scheduler } from "../base/scheduler";
import { formatCount } from "../base/text";
import { quoteExcerpt } from "../syntax/lines/textLines";
import {
  createCreationError,
  validatePathLength,
  type CreationItem,
  type ItemsToCreate,
  type TargetPlatform,
} from "./itemsToCreate";

export interface CreationTarget {
  fileSystem: FileSystem;
  absolutePath: string;
  platform: TargetPlatform;
}

export interface CreationPlan {
  /** The absolute paths of the target and its ancestors that do not exist, outermost first. */
  missingAncestors: string[];
  newItems: CreationItem[];
  existingItems: CreationItem[];
  skippedPaths: string[];
}

/** Compares `items` with the file system, without writing. Throws on any foreseeable conflict. */
export async function planCreation(
  { items, skippedPaths }: ItemsToCreate,
  target: CreationTarget,
  scheduler: Scheduler,
): Promise<CreationPlan> {
  const { fileSystem, absolutePath, platform } = target;
  const plan: CreationPlan = {
    missingAncestors: await findMissingAncestors(target),
    newItems: [],
    existingItems: [],
    skippedPaths,
  };
  const existingDirectories = new Set(plan.missingAncestors.length === 0 ? [""] : []);
  const realTarget = await fileSystem.realPath(absolutePath);
  for (const item of items) {
    if (scheduler.shouldYield()) await scheduler.yield();
    const { path } = item;
    const itemPath = join(absolutePath, path);
    const violation = validatePathLength(itemPath, platform);
    if (violation) throw createCreationError(path, violation);
    const stats = existingDirectories.has(getDirname(path) ?? "")
      ? await fileSystem.stat(itemPath)
      : undefined;
    (stats ? plan.existingItems : plan.newItems).push(item);
    if (stats === undefined || !item.isDirectory) continue;
    if (stats.kind === "link") {
      const realItem = await fileSystem.realPath(itemPath);
      if (!realTarget || !realItem || getRelativePath(realTarget, realItem) === undefined)
        throw createCreationError(`${path}/`, "a link with that name resolves outside the target");
    }
    if (!isDirectory(stats)) throw createCreationError(`${path}/`, "a file with that name exists");
    existingDirectories.add(path);
  }
  return plan;
}

async function findMissingAncestors(target: CreationTarget): Promise<string[]> {
  const { fileSystem, absolutePath } = target;
  const missing: string[] = [];
  for (let ancestor: string | undefined = absolutePath; ancestor; ancestor = getDirname(ancestor)) {
    const stats = await fileSystem.stat(ancestor);
    if (stats && !isDirectory(stats))
      throw createCreationError(absolutePath, `${ancestor} is not a directory`);
    if (stats) break;
    missing.unshift(ancestor);
  }
  return missing;
}

/** Returns counts such as "2 directories and 1 file". */
export function describeItems(items: readonly CreationItem[]): string {
  const directoryCount = items.filter((item) => item.isDirectory).length;
  const files = formatCount(items.length - directoryCount, "file");
  if (directoryCount === 0) return files;
  const directories = formatCount(directoryCount, "directory", "directories");
  return directoryCount === items.length ? directories : `${directories} and ${files}`;
}

export function formatItemPath({ path, isDirectory: hasSlash }: CreationItem): string {
  return hasSlash ? `${path}/` : path;
}

/** Creates one entry in an existing directory. Both methods reject if the path exists. */
export interface FileCreator {
  createDirectory(absolutePath: string): Promise<void>;
  createFile(absolutePath: string): Promise<void>;
}

export interface CreationResult {
  createdItems: CreationItem[];
  /** The plan's `missingAncestors` that were created. */
  createdAncestors: string[];
  /** The error message if creation stopped early. */
  failure?: string;
}

/** Executes `plan` until it fails or is cancelled. Never throws, so the created items are known. */
export async function executeCreationPlan(
  plan: CreationPlan,
  targetPath: string,
  creator: FileCreator,
  scheduler: Scheduler,
): Promise<CreationResult> {
  const result: CreationResult = { createdItems: [], createdAncestors: [] };
  let current = "";
  try {
    for (current of plan.missingAncestors) {
      await creator.createDirectory(current);
      result.createdAncestors.push(current);
    }
    for (const item of plan.newItems) {
      if (scheduler.shouldYield()) await scheduler.yield();
      current = item.path;
      const itemPath = join(targetPath, item.path);
      await (item.isDirectory ? creator.createDirectory(itemPath) : creator.createFile(itemPath));
      scheduler.entryCount = result.createdItems.push(item);
    }
  } catch (error) {
    const reason =
      error instanceof CancelledError
        ? "Cancelled"
        : `Cannot create ${quoteExcerpt(current)}: ${getErrorMessage(error)}`;
    result.failure = `${reason.replace(/\.$/, "")}. Already created: ${describeItems(result.createdItems)}.`;
  }
  return result;
}
