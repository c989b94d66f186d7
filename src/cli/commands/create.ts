import type { Entry } from "../../core/base/entry";
import { join, TRAILING_SLASHES } from "../../core/base/paths";
import { Scheduler } from "../../core/base/scheduler";
import { formatCount } from "../../core/base/text";
import {
  describeItems,
  executeCreationPlan,
  planCreation,
  formatItemPath,
} from "../../core/create/creationPlan";
import { collectItemsToCreate, type CreationItem } from "../../core/create/itemsToCreate";
import type { Options } from "../../core/options/optionTable";
import { escapeUnprintable } from "../../core/render/escape";
import { asyncFileSystem } from "../../node/asyncFileSystem";
import * as maker from "../../node/fileMaker";
import { toLocation } from "../../node/location";
import { printError, print } from "../output";

/** `--create`: creates the entries of `roots` and prints their paths. Returns the exit code. */
export async function createFiles(roots: readonly Entry[], options: Options): Promise<number> {
  const outputDirectory = toLocation(options.create).replace(TRAILING_SLASHES, "");
  const { system } = maker;
  const scheduler = new Scheduler();
  const requestedItems = await collectItemsToCreate(
    roots,
    options.root !== false,
    system,
    scheduler,
  );
  const plan = await planCreation(
    requestedItems,
    { fileSystem: asyncFileSystem, absolutePath: outputDirectory, platform: system },
    scheduler,
  );
  const formatPaths = (ancestors: readonly string[], items: readonly CreationItem[]): string =>
    [
      ...ancestors.map((directory) => `${directory}/`),
      ...items.map((item) => join(outputDirectory, formatItemPath(item))),
    ]
      .map((path) => `${escapeUnprintable(path)}\n`)
      .join("");
  for (const path of plan.skippedPaths)
    printError(`Skipped ${path}: not a regular file or directory.`);

  const existingNote =
    plan.existingItems.length > 0
      ? ` ${formatCount(plan.existingItems.length, "entry", "entries")} already existed.`
      : "";
  const destination =
    outputDirectory === "." ? "this directory" : escapeUnprintable(outputDirectory);
  const summary = `${describeItems(plan.newItems)} in ${destination}.${existingNote}\n`;
  if (options.dryRun)
    return print(`${formatPaths(plan.missingAncestors, plan.newItems)}Would create ${summary}`);
  const { createdItems, createdAncestors, failure } = await executeCreationPlan(
    plan,
    outputDirectory,
    maker,
    scheduler,
  );
  print(formatPaths(createdAncestors, createdItems) + (failure ? "" : `Created ${summary}`));
  if (failure) printError(failure);
  return failure ? 2 : 0;
}
