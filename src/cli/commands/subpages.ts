import { join } from "../../core/base/paths";
import type { WalkOptions } from "../../core/options/walkOptions";
import type { RenderContext } from "../../core/render/formatter";
import { visitRows, type Row } from "../../core/render/rows";
import { prepareTree } from "../../core/walk/prepareTree";
import {
  createCommandScheduler,
  maskTemporaryFile,
  printTrees,
  type RootLoader,
} from "../printTrees";

export const SUBPAGE_NAME = "00Tree.html";

/** `-R`: recursively writes a page into each directory at the depth limit. Returns the exit code. */
export async function writeSubpages(
  rootWalks: readonly WalkOptions[],
  context: RenderContext,
): Promise<number> {
  let exitCode = 0;
  const stack = [...rootWalks];
  for (let parent = stack.pop(); parent !== undefined; parent = stack.pop()) {
    for (const rootPath of await listDirectoriesAtDepthLimit(parent)) {
      // A subpage's links are relative to its own directory, regardless of `-H`.
      const options = { ...context.options, output: join(rootPath, SUBPAGE_NAME), htmlBase: "." };
      const walk = { ...parent, rootPath, options, scheduler: createCommandScheduler(options) };
      const loadRoots: RootLoader = async (temporaryFile) => [
        await prepareTree(maskTemporaryFile(walk, temporaryFile)),
      ];
      exitCode = Math.max(exitCode, await printTrees(loadRoots, { ...context, options }));
      stack.push(walk);
    }
  }
  return exitCode;
}

/** Skips links: their page would be written outside the tree, and a cycle would never end. */
async function listDirectoriesAtDepthLimit(walk: WalkOptions): Promise<string[]> {
  const paths: string[] = [];
  const visitRow = ({ entry, path }: Row): void => {
    if (entry.isCollapsed && entry.kind === "directory") paths.push(join(walk.rootPath, path));
  };
  await visitRows(await prepareTree(walk), { visitRow }, walk.scheduler, true);
  return paths;
}
