import { getVisibleChildren, type Entry } from "../../core/base/entry";
import { getRelativePath, join } from "../../core/base/paths";
import { hasBudget } from "../../core/options/optionTable";
import type { WalkOptions } from "../../core/options/walkOptions";
import { renderTrees, type RenderResult } from "../../core/render/render";
import type { Row } from "../../core/render/rows";
import { completeTree, shouldPrune } from "../../core/walk/completeTree";
import { elideContents, hasElidedContents } from "../../core/walk/elidedDirectories";
import { excludeFromSelection, type Adjustments, type Comments } from "./adjustments";
import type { LineEntry } from "./messages";
import { formatOmissionNotes, type OmissionCause } from "./notes";

/** The first walk has summed the sizes and counts, so a second pass must not add them again. */
const WITHOUT_TOTALS = { folderSizes: false, counts: false };
/** This many children of an opened directory are favored, or a budget could omit all of them. */
const FAVORED_CHILD_COUNT = 3;

/** Applies adjustments to a tree. Call `adjustWalkOptions` for each part, then `render`. */
export class AdjustedTree {
  /** The marks that took effect. A mark on a hidden directory has none. */
  private readonly folded = new Set<string>();
  private readonly opened = new Set<string>();
  /** The last folded directory, if the budget would otherwise have omitted it. */
  pinnedPath: string | undefined;
  /** Keyed by the path of each part relative to the root. */
  private readonly walkOptionsByPart = new Map<string, WalkOptions>();
  private root: Entry = { name: "", kind: "directory" };

  constructor(private readonly adjustments: Adjustments) {}

  /** Applies the exclusions. Defers condensing to `render`, as it depends on marks and comments. */
  adjustWalkOptions(walkOptions: WalkOptions, partPath: string): WalkOptions {
    this.walkOptionsByPart.set(partPath, walkOptions);
    const selection = excludeFromSelection(
      walkOptions.selection,
      this.adjustments.leftOut,
      partPath,
    );
    return { ...walkOptions, selection, options: { ...walkOptions.options, condense: false } };
  }

  private async applyAdjustments(root: Entry): Promise<void> {
    this.root = root;
    const { opened, folded, comments } = this.adjustments;
    // Sorting puts a directory before its descendants.
    for (const path of opened.toSorted()) await this.openDirectory(path);
    for (const path of folded.toSorted()) await this.foldDirectory(path);
    await attachComments(root, comments);
    for (const [partPath, walkOptions] of this.walkOptionsByPart) {
      const part = await findVisibleEntry(root, partPath);
      if (part === undefined) continue;
      this.removeDescriptions(part, partPath);
      const options = { ...walkOptions.options, ...WITHOUT_TOTALS, prune: false, filter: "" };
      if (options.condense) await completeTree(part, { ...walkOptions, options });
    }
    const favoredPaths = comments.map(([path]) => path);
    for (const path of this.opened) {
      const directory = await findVisibleEntry(root, path);
      await directory?.loadChildren?.();
      const children = directory?.children?.slice(0, FAVORED_CHILD_COUNT) ?? [];
      favoredPaths.push(...children.map(({ name }) => join(path, name)));
    }
    await markFavored(root, favoredPaths);
  }

  /** Folding lowers a directory's rank. Renders again if a budget omits the one just folded. */
  readonly render: typeof renderTrees = async ([root], context, scheduler) => {
    await this.applyAdjustments(root);
    const result = await renderTrees([root], context, scheduler, "spans");
    const lastFolded = this.adjustments.folded.at(-1) ?? "";
    if (!hasBudget(context.options) || !this.folded.has(lastFolded)) return result;
    if (result.spans.some(({ row }) => row.path === lastFolded)) return result;
    this.pinnedPath = lastFolded;
    await markFavored(root, [lastFolded]);
    return renderTrees([root], context, scheduler, "spans");
  };

  /** Returns the subset of the adjustments that affects the text of `result`. */
  getAppliedAdjustments({ spans }: RenderResult): Adjustments {
    const { adjustments, folded, opened } = this;
    const commentedPaths = new Set(
      spans.filter(({ row }) => row.entry.comment).map(({ row }) => row.path),
    );
    const comments = adjustments.comments.filter(([path]) => commentedPaths.has(path));
    return { ...adjustments, comments, folded: [...folded], opened: [...opened] };
  }

  /** Returns notes on the selected and the commented entries that have no row in `result`. */
  async getOmissionNotes({ spans }: RenderResult): Promise<string[]> {
    const commentedPaths = this.adjustments.comments.map(([path]) => path);
    const selectedPaths = [...this.walkOptionsByPart].flatMap(([partPath, { selection = [] }]) =>
      [...selection].flatMap(([path, isSelected]) =>
        isSelected && path ? join(partPath, path) : [],
      ),
    );
    if (commentedPaths.length + selectedPaths.length === 0) return [];
    const rowPaths = new Set(spans.map(({ row }) => row.path));
    const findCause = async (path: string): Promise<OmissionCause | undefined> => {
      if (rowPaths.has(path)) return undefined;
      const isExcluded = this.adjustments.leftOut.some((base) => containsPath(base, path));
      return isExcluded ? "excluded" : findAbsenceCause(this.root, path);
    };
    return [
      ...(await formatOmissionNotes("Selected but not shown", selectedPaths, async (path) => {
        const cause = await findCause(path);
        // A condensed row still names each of its directories.
        return cause === "condensed" ? undefined : cause;
      })),
      ...(await formatOmissionNotes("Comments saved but not shown", commentedPaths, findCause)),
    ];
  }

  /** Returns how `row` can be excluded and folded. It may read the directory: pass only visible rows. */
  async getRowActions({ entry, path, depth, hasChildren }: Row): Promise<Partial<LineEntry>> {
    const partPaths = [...this.walkOptionsByPart.keys()];
    if (
      depth === 0 ||
      entry.kind === "elision" ||
      !partPaths.some((base) => containsPath(base, path))
    )
      return {};
    const suffixLength = entry.condensedCount ? entry.name.length - entry.name.indexOf("/") : 0;
    const excludePath = partPaths.includes(path)
      ? undefined
      : path.slice(0, path.length - suffixLength);
    const cause = await this.findCollapseCause(entry, path);
    let folding: LineEntry["folding"];
    if (this.folded.has(path)) folding = { mark: "folded", isOpen: false };
    else if (this.opened.has(path)) folding = { mark: "opened", isOpen: true };
    else if (cause === "depth") folding = { mark: "opened", isOpen: false };
    else if (hasChildren && !hasElidedContents(entry)) folding = { mark: "folded", isOpen: true };
    return { excludePath, folding, hidesEntries: cause !== undefined };
  }

  /** Returns what hides the children of `entry`: the depth limit, or an option such as a budget. */
  private async findCollapseCause(
    entry: Entry,
    path: string,
  ): Promise<"depth" | "option" | undefined> {
    if (!entry.isCollapsed) return undefined;
    if (hasElidedContents(entry)) return "option";
    // A budget collapses a copy of the directory, and leaves the original expanded.
    if (entry.children && !(await findVisibleEntry(this.root, path))?.isCollapsed) return "option";
    await entry.loadChildren?.();
    return entry.children?.length === 0 ? undefined : "depth";
  }

  private removeDescriptions(part: Entry, partPath: string): void {
    const { describeRows } = part;
    if (describeRows === undefined) return;
    const paths = new Set(
      this.adjustments.undescribed.map((path) => getRelativePath(partPath, path)),
    );
    part.describeRows = async (rows) =>
      (await describeRows(rows)).map((text, index) =>
        paths.has(rows[index].path) ? undefined : text,
      );
  }

  private async openDirectory(path: string): Promise<void> {
    const directory = await findVisibleEntry(this.root, path);
    if (!directory?.isCollapsed) return;
    directory.isCollapsed = false;
    this.opened.add(path);
    const parts = [...this.walkOptionsByPart];
    const walkOptions = parts.findLast(([partPath]) => getRelativePath(partPath, path))?.[1];
    if (walkOptions === undefined || !shouldPrune(walkOptions.options)) return;
    const options = { ...walkOptions.options, ...WITHOUT_TOTALS, condense: false };
    await completeTree(directory, { ...walkOptions, options });
  }

  private async foldDirectory(path: string): Promise<void> {
    const directory = await findVisibleEntry(this.root, path);
    if (directory === undefined || directory.isCollapsed) return;
    await directory.loadChildren?.();
    if (getVisibleChildren(directory).length === 0) return;
    elideContents(directory);
    this.folded.add(path);
  }
}

function containsPath(base: string, path: string): boolean {
  return getRelativePath(base, path) !== undefined;
}

/** Returns the visible entries from `root` toward `path`, and the path of the last one. */
async function walkToPath(
  root: Entry,
  path: string,
): Promise<[entries: Entry[], lastPath: string]> {
  const entries = [root];
  let lastPath = "";
  for (let directory = root; lastPath !== path;) {
    if (!directory.isCollapsed) await directory.loadChildren?.();
    const remainder = getRelativePath(lastPath, path) ?? "";
    // The name of a condensed entry spans several path segments.
    const child = getVisibleChildren(directory).find(
      ({ kind, name }) => kind !== "elision" && containsPath(name, remainder),
    );
    if (child === undefined) break;
    entries.push((directory = child));
    lastPath = join(lastPath, child.name);
  }
  return [entries, lastPath];
}

async function findVisibleEntry(root: Entry, path: string): Promise<Entry | undefined> {
  const [entries, lastPath] = await walkToPath(root, path);
  return lastPath === path ? entries.at(-1) : undefined;
}

/** Sets each comment on its entry, replacing any existing one. */
export async function attachComments(root: Entry, comments: Comments): Promise<void> {
  for (const [path, text] of comments) {
    const entry = await findVisibleEntry(root, path);
    if (entry) entry.comment = text;
  }
}

/** Gives `paths` priority under a budget. Call it after condensing, which merges entries. */
export async function markFavored(root: Entry, paths: readonly string[]): Promise<void> {
  for (const path of paths) {
    const [entries, lastPath] = await walkToPath(root, path);
    if (lastPath === path) for (const entry of entries) entry.isFavored = true;
  }
}

/** Returns why the render of `root` has no row for `path`. */
export async function findAbsenceCause(root: Entry, path: string): Promise<OmissionCause> {
  if (path === "") return "rootLine";
  const [entries, lastPath] = await walkToPath(root, path);
  const ancestor = entries[entries.length - 1];
  if (lastPath === path) return "budget";
  if (ancestor.isCollapsed) return "depth";
  if (hasElidedContents(ancestor)) return "collapsed";
  const isCondensed = ({ name }: Entry): boolean => containsPath(path, join(lastPath, name));
  return getVisibleChildren(ancestor).some(isCondensed) ? "condensed" : "unlisted";
}
