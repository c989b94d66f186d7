import type { Entry } from "../../base/entry";
import type { FilterRule } from "../../options/walkOptions";

export interface FilterDirectory {
  entry: Entry;
  absolutePath: string;
  /** Relative to the root, whose path is "". */
  path: string;
}

/** An immutable filter with the rules that apply in one directory. */
export interface Filter {
  /** Returns the filter for the unfiltered `entries` of the root or of a visible subdirectory. */
  enter?(directory: FilterDirectory, entries: readonly Entry[]): Filter | Promise<Filter>;
  findExcludingRule?(entry: Entry, path: string): FilterRule | undefined;
  /** Adds data, such as a comment, to a visible entry. */
  annotate?(entry: Entry, path: string): void;
}

/** Calls `enter` on each filter from `startIndex` on. Returns the same array if none changes. */
export function enterFilters(
  filters: readonly Filter[],
  directory: FilterDirectory,
  entries: readonly Entry[],
  startIndex = 0,
): readonly Filter[] | Promise<readonly Filter[]> {
  for (let index = startIndex; index < filters.length; index++) {
    const entered = filters[index].enter?.(directory, entries) ?? filters[index];
    if (entered instanceof Promise)
      return entered.then((filter) =>
        enterFilters(filters.with(index, filter), directory, entries, index + 1),
      );
    if (entered !== filters[index]) filters = filters.with(index, entered);
  }
  return filters;
}
