import { getVisibleChildren, type Entry } from "../../../base/entry";
import { UserError } from "../../../base/errors";
import { computeRelativePath, getBasename, getDirname, join } from "../../../base/paths";
import { formatCount } from "../../../base/text";
import { hasBudget, NO_BUDGET, type Options } from "../../../options/optionTable";
import type { Appearance } from "../../../render/formatter";
import { COUNT_SUFFIX } from "../../../render/labels";
import { renderTrees, type RenderResult } from "../../../render/render";
import type { Row } from "../../../render/rows";
import {
  collapseWithCounts,
  countSubtrees,
  elideEntries,
  showsOmittedCounts,
} from "../../../summarize/budget/truncate";
import { EMPTY_CONTENT, type RowContent } from "../../../syntax/content/rowContent";
import { hasElidedContents } from "../../../walk/elidedDirectories";
import { DOCUMENT_LIMITS } from "../../limits";
import type { MarkerConfig } from "../../markers/markerFlags";
import { resolveMarkerDirectory, type DocumentScope } from "../../project/scope";
import { walkDirectory } from "../markedTree";

/** `… 3 more files, 1 more folder`, also after a path or in quotes. */
const COUNT_ROW = /(?:^"?|\/)(?:…|\.{3})(?: [\d,]+ more (?:file|folder)s?,?){1,2}"?$/;
const TRAILING_SLASHES_AND_DOTS = /(?:\/+\.?)+$/;
const OPENING_BRACKETS = /[([]*$/;

/** All entries that a marker selects, before any budget or cap. */
export interface Listing {
  scope: DocumentScope;
  options: Options;
  /** The absolute path of `root`. */
  directory: string;
  root: Entry;
  rows: Row[];
  /** Renders `root` or a variant of it, with the marker's options and `overrides`. */
  render(root: Entry, overrides?: Partial<Options>): Promise<Rendering>;
}

export type Rendering = RenderResult & { rows: ExpectedRow[] };

/** The overrides with which `Listing.render` omits no entry. */
export const NO_LIMITS: Partial<Options> = { ...NO_BUDGET, perFolder: 0 };

/** A row that a live block should have. */
export interface ExpectedRow {
  entry: Entry;
  absolutePath: string;
  /** Relative to the marker's directory, whose path is "". */
  path: string;
  /** The merge key: `path`, or `getElisionKey` of the directory for an elision. */
  key: string;
  /** The row of its directory, if that has one. */
  parent: ExpectedRow | undefined;
  label: RowContent;
  /** The lines of its comment from a `.info` file. */
  comments: readonly string[];
}

export async function listDirectory(
  scope: DocumentScope,
  marker: MarkerConfig,
  renderer = renderTrees,
): Promise<Listing> {
  const { options } = marker;
  const directory = await resolveMarkerDirectory(scope, marker.directory);
  const { root, rows, locale } = await walkDirectory(scope, directory, options);
  root.name = getRootName(marker);
  const linkBase = computeRelativePath(scope.directory, directory);
  const context = { locale, linkBase, appearance: await loadBlockAppearance(options) };
  const render: Listing["render"] = async (tree, overrides) => {
    const setup = { ...context, options: { ...options, ...overrides } };
    const result = await renderer([tree], setup, scope.scheduler, "spans");
    return { ...result, rows: getExpectedRows(directory, result) };
  };
  return { scope, options, directory, root, rows, render };
}

/** Depends on the marker alone, because a clone's directory can have any name. */
function getRootName({ directory, options }: MarkerConfig): string {
  if (typeof options.root === "string" && options.root !== "") return options.root;
  const name = getBasename(directory.replace(TRAILING_SLASHES_AND_DOTS, ""));
  // A Markdown list has no item for a root named ".".
  return name === "." && options.style === "markdown" ? "./" : name;
}

export async function loadBlockAppearance(options: Options): Promise<Appearance | undefined> {
  if (options.icons === "none") return undefined;
  const { createAppearance, getBuiltinIcons } = await import("../../../theme/appearance");
  return createAppearance({ ...options, forceColor: false }, { icons: getBuiltinIcons(options) });
}

/** Renders the entries whose relative paths are in `selection`, with counts for the others. */
export function renderSelection(listing: Listing, selection: Set<string>): Promise<Rendering> {
  const root = { ...listing.root };
  const showsCounts = showsOmittedCounts(listing.options);
  const pending = [{ directory: root, path: "" }];
  for (const { directory, path } of pending) {
    const { selected = [], omitted } = Object.groupBy(getVisibleChildren(directory), ({ name }) =>
      selection.has(join(path, name)) ? "selected" : "omitted",
    );
    directory.children = selected.map((child) => {
      const [childPath, children] = [join(path, child.name), getVisibleChildren(child)];
      if (children.length === 0 || hasElidedContents(child)) return child;
      if (!children.some(({ name }) => selection.has(join(childPath, name))))
        return collapseWithCounts(child, countSubtrees(children), showsCounts);
      const copy = { ...child };
      pending.push({ directory: copy, path: childPath });
      return copy;
    });
    if (omitted) directory.children.push(elideEntries(omitted, showsCounts));
  }
  return listing.render(root, NO_LIMITS);
}

/** Returns the rows or lines of a block. Throws if there are too many. */
export function requireLineLimit<Line>(lines: Line[]): Line[] {
  if (lines.length <= DOCUMENT_LIMITS.blockLines) return lines;
  const limit = formatCount(DOCUMENT_LIMITS.blockLines, "line");
  throw new UserError("live-block-too-long", { limit });
}

/** Whether the marker has a budget or a cap, so that entries may be omitted. */
export function isLimited(options: Options): boolean {
  return hasBudget(options) || options.perFolder > 0;
}

/** Whether rows are rendered without indentation. */
export function isFlat({ style, noIndent }: Options): boolean {
  return style === "paths" || (noIndent && style !== "markdown");
}

/** A directory has at most one elision, which keeps its key when its numbers change. */
export function getElisionKey(directoryPath: string): string {
  return `${directoryPath}/\0`;
}

function getExpectedRows(directory: string, { text, spans }: RenderResult): ExpectedRow[] {
  const ancestors: ExpectedRow[] = [];
  return spans.map(({ row: { entry, path, depth }, start, end, label }) => {
    const { prefix = "", suffix = "", comments = [] } = label ?? {};
    const icon = prefix.replace(OPENING_BRACKETS, "");
    const [open, name] = [prefix.slice(icon.length), text.slice(start, end)];
    ancestors[depth] = {
      entry,
      absolutePath: join(directory, path),
      path,
      key: entry.kind === "elision" ? getElisionKey(getDirname(path) ?? "") : path,
      parent: ancestors[depth - 1],
      label: { ...EMPTY_CONTENT, icon, open, name, close: suffix },
      comments,
    };
    return ancestors[depth];
  });
}

/** The rows of a complete listing, by absolute path and by rendered name. */
export class RowIndex {
  readonly rootRow: ExpectedRow | undefined;
  private readonly rowByPath = new Map<string, ExpectedRow>();
  /** By the path of the row that they are indented under, and their name. */
  private readonly rowsByName: Map<string, ExpectedRow[]>;

  constructor(
    readonly listing: Listing,
    readonly rows: readonly ExpectedRow[],
  ) {
    this.rootRow = rows.find(({ path }) => path === "");
    const entryRows = rows.filter((row) => row !== this.rootRow);
    this.rowsByName = Map.groupBy(entryRows, ({ parent, label }) =>
      getNameKey(isFlat(listing.options) ? "" : parent?.path, label.name),
    );
    for (const row of entryRows) {
      // A condensed row represents each of its directories.
      let path = row.absolutePath.normalize();
      for (let count = 0; count <= (row.entry.condensedCount ?? 0); count++) {
        this.rowByPath.set(path, row);
        path = getDirname(path) ?? "";
      }
    }
  }

  /** Returns the row of an entry below the marker's directory. */
  getRow(absolutePath: string | undefined): ExpectedRow | undefined {
    return this.rowByPath.get(absolutePath?.normalize() ?? "");
  }

  /** `parent` is an absolute path, or undefined at the top level. */
  readonly findByName = (name: string, parent?: string): readonly ExpectedRow[] => {
    const path = parent === undefined ? "" : this.getRow(parent)?.path;
    return (path !== undefined && this.rowsByName.get(getNameKey(path, name))) || [];
  };
}

/** A stored block may have `…` where an ASCII style renders `...`, so both have the same key. */
export function getNameKey(parentPath: string | undefined, name: string): string {
  return `${parentPath ?? ""}/${name.replace(/\.{3}$/, "…")}`.normalize();
}

export function isCountRow({ name }: { name: string }): boolean {
  return COUNT_ROW.test(name);
}

/** Makes the spellings of an elision comparable: `... 1,200 more files` becomes `… 1200 more files`. */
export function normalizeElision(text: string): string {
  return text.replace("...", "…").replace(/,(?=\d)/g, "");
}

/** The normalized part of a row that states counts, or "" if it has none. */
export function getCountText(row: RowContent): string {
  return normalizeElision((COUNT_ROW.exec(row.name) ?? COUNT_SUFFIX.exec(row.close))?.[0] ?? "");
}
