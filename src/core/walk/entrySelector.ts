import { isDirectory, type Entry } from "../base/entry";
import { join } from "../base/paths";
import { collectAncestorPaths } from "../options/pathSelection";
import { isExplicitlySelected, type FilterRule, type WalkOptions } from "../options/walkOptions";
import { measuresDirectories } from "./counts";
import { elideAfterMeasuring, elideContents } from "./elidedDirectories";
import type { Filter, FilterDirectory } from "./filter/filter";
import type { CollapseMatcher } from "./filter/globFilters";

export const NOT_SELECTED_RULE: FilterRule = { origin: "picks" };

/** A directory that is being listed, with the state that it inherits from its ancestors. */
export interface DirectoryContext extends FilterDirectory {
  parent: DirectoryContext | undefined;
  /** The parent's filters until the directory has been listed, then its own. */
  filters: readonly Filter[];
  /** The number of visible levels below the directory. */
  remainingDepth: number;
  isSelected: boolean;
  /** Excluded subdirectories that stay visible if a negated pattern matches a descendant. */
  undecided: Map<Entry, FilterRule> | undefined;
  /** Loads the subdirectory bound to `this`. One closure serves all: there may be millions. */
  loadChild: ((this: Entry) => Promise<void> | undefined) | undefined;
}

/** Decides which entries are visible, and sets `loadChildren` on the traversable ones. */
export class EntrySelector {
  /** The explicitly selected paths and their ancestors. */
  private readonly explicitPaths: ReadonlySet<string> | undefined;
  private readonly maxDepth: number;
  /** Asynchronous loads, so that a second call of `loadChildren` awaits the same promise. */
  private readonly pendingLoads = new WeakMap<Entry, Promise<void>>();

  constructor(
    private readonly request: WalkOptions,
    private readonly root: Entry,
    private readonly collapseMatcher: CollapseMatcher | undefined,
    private readonly loadDirectory: (context: DirectoryContext) => Promise<void> | undefined,
  ) {
    const paths = [...(request.selection ?? [])].flatMap(([path, isOn]) => (isOn && path) || []);
    if (paths.length > 0) this.explicitPaths = new Set([...collectAncestorPaths(paths), ...paths]);
    this.maxDepth = request.options.maxDepth || Infinity;
  }

  acceptRoot(filters: readonly Filter[]): void {
    const { rootPath, selection } = this.request;
    const context: DirectoryContext = {
      entry: this.root,
      absolutePath: rootPath,
      path: "",
      parent: undefined,
      filters,
      remainingDepth: this.maxDepth,
      isSelected: selection === undefined || selection.get("") === true,
      undecided: undefined,
      loadChild: undefined,
    };
    this.root.loadChildren = () => this.loadOnce(context);
  }

  /** Returns whether `entry` is visible. If so, also annotates it and prepares it for traversal. */
  accept(entry: Entry, parent: DirectoryContext): boolean {
    const { explicitPaths, request } = this;
    const { filters } = parent;
    const path = getChildPath(parent, entry);
    const isSelected = request.selection?.get(path) ?? parent.isSelected;
    const isExplicit = explicitPaths?.has(path) ?? false;
    const skipsFilters = isExplicit && !request.filtersSelection;
    const collapse = skipsFilters ? undefined : this.collapseMatcher?.(entry, path);
    let childFilters = filters;
    let undecidedRule: FilterRule | undefined;
    if (isExplicit) entry.isPinned = true;
    if (!skipsFilters && entry.kind !== "elision") {
      // A directory at the depth limit is expanded only to reach an explicitly selected entry.
      const isPastLimit = parent.remainingDepth <= 0 && explicitPaths?.has(parent.path);
      const isIncluded = isExplicit || (isSelected && (!isPastLimit || request.filtersSelection));
      let rule = isIncluded ? undefined : NOT_SELECTED_RULE;
      for (let index = 0; rule === undefined && index < filters.length; index++) {
        rule = filters[index].findExcludingRule?.(entry, path);
        if (rule === undefined) continue;
        if (collapse?.overrides(rule)) childFilters = childFilters.with(index, {});
        else if (rule.hasExceptions && !collapse) undecidedRule ??= rule;
        else break;
        rule = undefined;
      }
      if (rule !== undefined) {
        request.onHidden?.(path, undecidedRule ?? rule, entry);
        return false;
      }
    }
    for (let index = 0; index < filters.length; index++) filters[index].annotate?.(entry, path);
    if (undecidedRule) (parent.undecided ??= new Map()).set(entry, undecidedRule);
    if (collapse) entry.isPinned = true;
    if (!this.shouldTraverse(entry, skipsFilters && !isSelected)) return true;
    if (!skipsFilters && this.getRemainingDepth(path, parent) <= 0) entry.isCollapsed = true;
    if (collapse) this.elide(entry, parent, childFilters);
    else entry.loadChildren = (parent.loadChild ??= this.createChildLoader(parent)).bind(entry);
    return true;
  }

  private shouldTraverse(entry: Entry, isAncestorOfSelection: boolean): boolean {
    const { options, inputTree } = this.request;
    if (inputTree) return entry.kind === "directory" || entry.children !== undefined;
    if (!isDirectory(entry) || entry.error) return false;
    if (entry.kind === "link" && !options.followLinks && !isAncestorOfSelection) return false;
    return !options.oneFileSystem || getDevice(entry) === getDevice(this.root);
  }

  /** Hides the contents of `entry`. They are read, through a copy, only for sizes and counts. */
  private elide(entry: Entry, parent: DirectoryContext, filters: readonly Filter[]): void {
    if (!measuresDirectories(this.request.options)) return elideContents(entry);
    const copy = { ...entry };
    copy.loadChildren = () => this.loadOnce({ ...this.createContext(copy, parent), filters });
    let measurement: Promise<void> | undefined;
    entry.loadChildren = () => (measurement ??= elideAfterMeasuring(entry, copy, this.request));
  }

  private createChildLoader(parent: DirectoryContext): NonNullable<DirectoryContext["loadChild"]> {
    const load = (entry: Entry): Promise<void> | undefined =>
      this.loadOnce(this.createContext(entry, parent));
    return function () {
      return load(this);
    };
  }

  private loadOnce(context: DirectoryContext): Promise<void> | undefined {
    const { entry } = context;
    if (entry.loadChildren === undefined) return undefined;
    const pendingLoad = this.pendingLoads.get(entry) ?? this.loadDirectory(context);
    if (pendingLoad) this.pendingLoads.set(entry, pendingLoad);
    return pendingLoad;
  }

  private createContext(entry: Entry, parent: DirectoryContext): DirectoryContext {
    const path = getChildPath(parent, entry);
    return {
      entry,
      absolutePath: join(parent.absolutePath, entry.name),
      path,
      parent,
      filters: parent.filters,
      remainingDepth: this.getRemainingDepth(path, parent),
      isSelected: this.request.selection?.get(path) ?? parent.isSelected,
      undecided: undefined,
      loadChild: undefined,
    };
  }

  private getRemainingDepth(path: string, parent: DirectoryContext): number {
    return isExplicitlySelected(this.request, path) ? this.maxDepth : parent.remainingDepth - 1;
  }
}

function getChildPath(parent: DirectoryContext, { name }: Entry): string {
  return parent.path === "" ? name : `${parent.path}/${name}`;
}

function getDevice(entry: Entry): number | undefined {
  return (entry.link?.stats ?? entry.stats)?.device;
}
