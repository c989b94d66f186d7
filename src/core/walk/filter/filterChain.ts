/** Imports the pattern matchers on demand, so that a plain listing does not load them. */
import { isDirectory } from "../../base/entry";
import type { FilterRule, WalkOptions } from "../../options/walkOptions";
import { measuresDirectories } from "../counts";
import type { Filter } from "./filter";
import type { CollapseMatcher } from "./globFilters";

const DOTFILE_RULE: FilterRule = { origin: "hidden" };
const FILE_RULE: FilterRule = { origin: "foldersOnly" };

/** An entry is visible if no filter excludes it. The first that does is reported as the reason. */
export async function createFilters(request: WalkOptions): Promise<Filter[]> {
  const { options } = request;
  const filters: Filter[] = [];
  if (!options.hidden) {
    // A path list may contain "..", which is not a dotfile.
    filters.push({
      findExcludingRule: ({ name }) =>
        name.startsWith(".") && name !== ".." ? DOTFILE_RULE : undefined,
    });
  }
  // Sizes and counts need the files, so `completeTree` removes them after measuring.
  if (options.foldersOnly && !measuresDirectories(options))
    filters.push({ findExcludingRule: (entry) => (isDirectory(entry) ? undefined : FILE_RULE) });
  const { defaultExclude, exclude, dropPatterns, include, keepPatterns, filter } = options;
  const lists = [defaultExclude, exclude, dropPatterns, include, keepPatterns, filter];
  if (request.filesExclude || lists.some((list) => list.length > 0))
    filters.push(...(await import("./globFilters")).createGlobFilters(request));
  if (options.gitignore || options.treeignore || options.tracked)
    filters.push(...(await (await import("./ignoreFilters")).createIgnoreFilters(request)));
  if (options.info) filters.push(await (await import("./infoFiles")).createInfoFilter(request));
  return filters;
}

export async function loadCollapseMatcher(
  request: WalkOptions,
): Promise<CollapseMatcher | undefined> {
  if (request.options.collapse.length === 0) return undefined;
  return (await import("./globFilters")).createCollapseMatcher(request);
}
