import { isTraversed, type Entry } from "../../base/entry";
import { join, listPathPrefixes } from "../../base/paths";
import {
  collectAncestorPaths,
  findInheritedValue,
  isPathSelected,
  withPathsSelected,
  type PathSelection,
} from "../../options/pathSelection";
import type { FilterRule, WalkOptions } from "../../options/walkOptions";
import { hasElidedContents } from "../elidedDirectories";
import { LazyTree } from "../lazyTree";
import { getOmissionReason } from "./omissions";

/** The file limit is off because a search can show entries of a directory that exceeds it. */
const OPTION_OVERRIDES = { condense: false, folderSizes: false, counts: false, fileLimit: 0 };

export interface EntryCheckState {
  /** Everything that the view shows of the entry is checked. */
  isChecked: boolean;
  /** A copy includes some of the entry's descendants, but not all. */
  isPartial: boolean;
}

/** The effect of the checked paths, from which a view renders checkboxes and a copy its rows. */
export interface ResolvedSelection {
  /** For a walk with `filtersSelection` and no search. Undefined if there is nothing to copy. */
  picks: PathSelection | undefined;
  /** The checked paths that a filter hides, which are not copied, each with its reason. */
  hidden: Map<string, string>;
  /** The paths that are copied but do not match the search. A directory implies its contents. */
  unmatched: string[];
  /** The checked paths that no longer exist. */
  deletedPaths: string[];
  getCheckState(path: string): EntryCheckState;
}

interface CheckRow {
  path: string;
  entry: Entry;
  parent: CheckRow | undefined;
  /** Checked directly or through an ancestor. */
  isSelected: boolean;
  /** The row has child rows, from which `coverage` is derived. */
  hasChildren: boolean;
  /** How many of the entry's visible descendants are checked. */
  coverage: "all" | "some" | "none";
}

/** An entry of the full tree, with its counterpart in the search results, if any. */
interface SearchPair {
  path: string;
  entry: Entry;
  match: Entry | undefined;
}

/**
 * Resolves checkboxes against the entries that a view shows without its search. Checking a row in
 * search results selects only those results, and a search never removes an entry from a copy.
 */
export class CheckableTree {
  private constructor(
    private readonly fullTree: LazyTree,
    /** The same object as `fullTree` if there is no search. */
    private readonly searchTree: LazyTree,
    private readonly excludingRules: ReadonlyMap<string, FilterRule>,
  ) {}

  static async open(view: WalkOptions): Promise<CheckableTree> {
    const options = { ...view.options, ...OPTION_OVERRIDES };
    const request = { ...view, options, needsStats: false, onHidden: undefined };
    const rules = new Map<string, FilterRule>();
    const fullTree = await LazyTree.open({
      ...request,
      options: { ...options, filter: "" },
      onHidden: (path, rule) => void rules.set(path, rule),
    });
    const searchTree = options.filter ? await LazyTree.open(request) : fullTree;
    return new CheckableTree(fullTree, searchTree, rules);
  }

  /** Returns `checks` after the checkbox of `path` has been set to `isChecked`. */
  async setChecked(
    checks: PathSelection,
    path: string,
    isChecked: boolean,
  ): Promise<PathSelection> {
    if (this.searchTree === this.fullTree) return withPathsSelected(checks, [path], isChecked);
    if (!(await this.hasSearchResults())) return checks;
    return withPathsSelected(checks, await this.findResultPaths(path), isChecked);
  }

  async resolveSelection(checks: PathSelection): Promise<ResolvedSelection> {
    const rows = await computeRows(this.fullTree, checks);
    const selection = toSelection(rows.values(), checks);
    const hidden = new Map<string, string>();
    const deletedPaths: string[] = [];
    const { fileSystem, rootPath } = this.fullTree.request;
    for (const [path, isChecked] of checks) {
      if (rows.has(path)) continue;
      // An unchecked entry stays excluded even if other options make it visible.
      if (!isChecked) selection.set(path, false);
      else if (!(await fileSystem.stat(join(rootPath, path)))) deletedPaths.push(path);
      else hidden.set(path, getOmissionReason(this.findExcludingRule(path, rows)));
    }
    const hasSearch = this.searchTree !== this.fullTree;
    const hasResults = hasSearch && (await this.hasSearchResults());
    const viewRows = hasResults ? await computeRows(this.searchTree, selection) : rows;
    return {
      picks: rows.get("")?.coverage === "none" ? undefined : selection,
      hidden,
      deletedPaths,
      unmatched: hasSearch ? await this.findUnmatchedPaths(rows) : [],
      getCheckState: (path) => ({
        isChecked: findInheritedValue(viewRows, path)?.coverage === "all",
        isPartial: rows.get(path)?.coverage === "some",
      }),
    };
  }

  private findExcludingRule(path: string, rows: ReadonlyMap<string, CheckRow>): FilterRule {
    const ancestor = findInheritedValue(rows, path)?.entry;
    if (ancestor?.isCollapsed) return { origin: "maxDepth" };
    if (ancestor && hasElidedContents(ancestor)) return { origin: "collapse" };
    const rule = findInheritedValue(this.excludingRules, path);
    return rule ?? { origin: ancestor?.kind === "link" ? "followLinks" : "prune" };
  }

  private async hasSearchResults(): Promise<boolean> {
    return (await listCheckable(this.searchTree, this.searchTree.root)).length > 0;
  }

  /** Returns the fewest paths that cover exactly the search results at and below `path`. */
  private async findResultPaths(path: string): Promise<string[]> {
    let start: SearchPair | undefined = this.rootPair;
    for (const prefix of listPathPrefixes(path))
      start &&= (await this.listPairs(start)).find((pair) => pair.path === prefix);
    const results = start?.match ? [start] : [];
    const unmatchedPaths: string[] = [];
    for (const result of results) {
      const children = await this.listPairs(result);
      // A directory that the search shows without children is itself the result.
      if (!children.some(({ match }) => match)) continue;
      for (const child of children) {
        if (child.match) results.push(child);
        else unmatchedPaths.push(child.path);
      }
    }
    const partialPaths = collectAncestorPaths(unmatchedPaths);
    const covered = new Map<string, boolean>();
    for (const { path } of results)
      if (!partialPaths.has(path) && !isPathSelected(covered, path)) covered.set(path, true);
    return [...covered.keys()];
  }

  private async findUnmatchedPaths(rows: ReadonlyMap<string, CheckRow>): Promise<string[]> {
    const paths: string[] = [];
    const queue = [this.rootPair];
    for (const pair of queue) {
      const coverage = findInheritedValue(rows, pair.path)?.coverage;
      if (coverage === "all" && pair.match === undefined) paths.push(pair.path);
      else if (coverage !== "none")
        for (const child of await this.listPairs(pair)) queue.push(child);
    }
    return paths;
  }

  private get rootPair(): SearchPair {
    return { path: "", entry: this.fullTree.root, match: this.searchTree.root };
  }

  private async listPairs(parent: SearchPair): Promise<SearchPair[]> {
    const results = await listCheckable(this.searchTree, parent.match);
    const resultsByName = new Map(results.map((entry) => [entry.name, entry]));
    return (await listCheckable(this.fullTree, parent.entry)).map((entry) => ({
      path: join(parent.path, entry.name),
      entry,
      match: resultsByName.get(entry.name),
    }));
  }
}

/**
 * Returns, by path and parents first, the root and the children of all ancestors of `checks`. Other
 * entries inherit from their nearest ancestor here. Hidden entries do not affect `coverage`.
 */
async function computeRows(tree: LazyTree, checks: PathSelection): Promise<Map<string, CheckRow>> {
  const rows = new Map<string, CheckRow>();
  const addRow = (path: string, entry: Entry, parent?: CheckRow): void => {
    const isSelected = checks.get(path) ?? parent?.isSelected ?? false;
    const coverage = isSelected ? "all" : "none";
    rows.set(path, { path, entry, parent, isSelected, hasChildren: false, coverage });
  };
  const ancestorPaths = collectAncestorPaths(checks.keys());
  addRow("", tree.root);
  for (const row of rows.values()) {
    if (!ancestorPaths.has(row.path)) continue;
    for (const entry of await listCheckable(tree, row.entry))
      addRow(join(row.path, entry.name), entry, row);
  }
  for (const { parent, coverage } of [...rows.values()].reverse()) {
    if (parent === undefined) continue;
    parent.coverage = !parent.hasChildren || parent.coverage === coverage ? coverage : "some";
    parent.hasChildren = true;
  }
  return rows;
}

/** Returns the children that have a checkbox. A file or a collapsed directory has none. */
async function listCheckable(tree: LazyTree, directory: Entry | undefined): Promise<Entry[]> {
  if (directory === undefined || !isTraversed(directory)) return [];
  const { scheduler } = tree.request;
  if (scheduler.shouldYield()) await scheduler.yield();
  return (await tree.getChildren(directory)).filter(({ kind }) => kind !== "elision");
}

/** Selects the visible checked rows, but no directory whose visible children are all unchecked. */
function toSelection(rows: Iterable<CheckRow>, checks: PathSelection): Map<string, boolean> {
  const ancestorPaths = collectAncestorPaths(checks.keys());
  const selection = new Map<string, boolean>();
  for (const { path, isSelected, coverage, hasChildren } of rows) {
    const isIncluded = isSelected && coverage !== "none";
    // A collapsed directory with unchecked contents is pruned unless it is selected explicitly.
    const isPinned = isIncluded && !hasChildren && ancestorPaths.has(path);
    if (isPinned || isIncluded !== isPathSelected(selection, path)) selection.set(path, isIncluded);
  }
  return selection;
}
