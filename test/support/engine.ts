import assert from "node:assert/strict";
import { neutralLocale } from "../../src/core/base/locale";
import { Scheduler } from "../../src/core/base/scheduler";
import { tidyDefaults, type Options } from "../../src/core/options/optionTable";
import type { WalkOptions } from "../../src/core/options/walkOptions";
import { renderTrees } from "../../src/core/render/render";
import { prepareTree } from "../../src/core/walk/prepareTree";
import { asyncFileSystem } from "../../src/node/asyncFileSystem";
import { toLocation } from "../../src/node/location";
import { dedent, makeDirectory, type Files } from "./directories";

/** Returns walk options with the tidy defaults, and by default without user configuration. */
export function createWalkOptions(
  directory: string,
  options: Partial<Options> = {},
  more: Partial<WalkOptions> = {},
): WalkOptions {
  const all = { ...tidyDefaults, ...options };
  return {
    fileSystem: asyncFileSystem,
    rootPath: toLocation(directory),
    options: all,
    locale: neutralLocale,
    scheduler: new Scheduler(),
    ...more,
  };
}

export async function renderTreeText(
  directory: string,
  options: Partial<Options> = {},
  more: Partial<WalkOptions> = {},
) {
  const request = createWalkOptions(directory, options, more);
  return (await renderTrees([await prepareTree(request)], request, request.scheduler, "nothing"))
    .text;
}

/** Returns the visible paths in order. Directories end with a slash. */
export async function listVisiblePaths(
  directory: string,
  options: Partial<Options> = {},
  more: Partial<WalkOptions> = {},
) {
  return (await renderTreeText(directory, { style: "paths", unprintable: "raw", ...options }, more))
    .split("\n")
    .slice(0, -1);
}

/** The files are made in a directory named as the expected tree's first line, or else `root`. */
export async function expectTree(
  files: Files | string[],
  expected: string,
  options: Partial<Options> = {},
  more: Partial<WalkOptions> = {},
) {
  const text = dedent(expected);
  const name = options.style ? undefined : /^(\w+)\/\n/.exec(text)?.[1];
  assert.equal(await renderTreeText(makeDirectory(files, name), options, more), text);
}
