import { isDirectory, type Entry, type EntryError } from "../base/entry";
import { getErrorMessage } from "../base/errors";
import type { ListOptions } from "../base/fileSystem";
import { getRelativePath, join } from "../base/paths";
import type { WalkOptions } from "../options/walkOptions";
import { EntrySelector, type DirectoryContext } from "./entrySelector";
import { enterFilters, type Filter } from "./filter/filter";
import { createFilters, loadCollapseMatcher } from "./filter/filterChain";
import type { CollapseMatcher } from "./filter/globFilters";
import {
  createEntryComparator,
  orderNeedsStats,
  sortEntries,
  type EntryComparator,
} from "./sort/sortEntries";

const OPEN_ERROR_TEXT = "error opening dir";
const LOOP_ERROR: EntryError = { kind: "loop", text: "recursive, not followed" };
const OUTSIDE_ERROR: EntryError = { kind: "outside", text: "leads outside, not followed" };
/** The number of entries that are filtered between two checks of the scheduler. */
const BATCH_SIZE = 256;

/** Returns the unlisted root. Each directory's `loadChildren` lists, filters and sorts it. */
export async function openTree(request: WalkOptions): Promise<Entry> {
  const root = request.inputTree ?? (await request.fileSystem.stat(request.rootPath));
  if (root === undefined) {
    const error = { kind: "missing", text: OPEN_ERROR_TEXT, cause: "it does not exist" } as const;
    return { name: request.rootPath, kind: "unknown", error };
  }
  if (isDirectory(root)) {
    const { selector } = new DirectoryLoader(request, root, await loadCollapseMatcher(request));
    selector.acceptRoot(await createFilters(request));
  } else if (!request.inputTree)
    root.error = { kind: "unreadable", text: OPEN_ERROR_TEXT, cause: "it is not a directory" };
  return root;
}

/**
 * Lists, filters and sorts one directory at a time. The methods return a promise only if they have
 * to wait, because a promise costs as much as loading a typical directory.
 */
class DirectoryLoader {
  readonly selector: EntrySelector;
  private readonly compare: EntryComparator;
  private readonly listOptions: ListOptions;

  constructor(
    private readonly request: WalkOptions,
    root: Entry,
    collapseMatcher: CollapseMatcher | undefined,
  ) {
    this.selector = new EntrySelector(request, root, collapseMatcher, this.load.bind(this));
    this.compare = createEntryComparator(request.options, request.locale);
    this.listOptions = getListOptions(request);
  }

  private load(context: DirectoryContext): Promise<void> | undefined {
    const { entry } = context;
    if (this.request.inputTree) return this.filter(context, entry.children ?? []);
    if (entry.kind !== "link" || !context.parent) return this.list(context);
    return checkLink(this.request, context).then(
      (error) => (error ? setError(entry, error) : this.list(context)),
      (error) => setOpenError(entry, error),
    );
  }

  private list(context: DirectoryContext): Promise<void> | undefined {
    let listing;
    try {
      listing = this.request.fileSystem.readDirectory(context.absolutePath, this.listOptions);
    } catch (error) {
      return setOpenError(context.entry, error);
    }
    if (Array.isArray(listing)) return this.filter(context, listing);
    return listing.then(
      (entries) => this.filter(context, entries),
      (error) => setOpenError(context.entry, error),
    );
  }

  private filter(context: DirectoryContext, entries: Entry[]): Promise<void> | undefined {
    const { scheduler } = this.request;
    const filters = enterFilters(context.filters, context, entries);
    const needsBatches = entries.length > BATCH_SIZE && scheduler.isCancellable;
    if (!Array.isArray(filters) || scheduler.shouldYield() || needsBatches)
      return this.filterInBatches(context, entries, filters);
    context.filters = filters;
    let count = 0;
    for (let index = 0; index < entries.length; index++)
      if (this.selector.accept(entries[index], context)) entries[count++] = entries[index];
    if (count < entries.length) entries.length = count;
    return this.finish(context, entries);
  }

  private async filterInBatches(
    context: DirectoryContext,
    entries: Entry[],
    filters: readonly Filter[] | Promise<readonly Filter[]>,
  ): Promise<void> {
    const { scheduler } = this.request;
    context.filters = await filters;
    const visible: Entry[] = [];
    for (let index = 0; index < entries.length; index++) {
      if (index % BATCH_SIZE === 0 && scheduler.shouldYield()) await scheduler.yield();
      if (this.selector.accept(entries[index], context)) visible.push(entries[index]);
    }
    await this.finish(context, visible);
  }

  /** Loads the undecided directories, and removes those without visible children. */
  private async resolveUndecided(context: DirectoryContext, entries: Entry[]): Promise<void> {
    const excluded = new Set<Entry>();
    for (const [directory, rule] of context.undecided ?? []) {
      // The promise resets the call stack, which a deep tree would overflow.
      await Promise.resolve().then(directory.loadChildren);
      if (directory.children?.length || directory.error?.kind === "limit") continue;
      excluded.add(directory);
      this.request.onHidden?.(join(context.path, directory.name), rule, directory);
    }
    context.undecided = undefined;
    const visible = entries.filter((entry) => !excluded.has(entry));
    await this.finish(context, visible);
  }

  /** Applies the file limit, sorts `entries` and stores them as the directory's children. */
  private finish(context: DirectoryContext, entries: Entry[]): Promise<void> | undefined {
    if (context.undecided) return this.resolveUndecided(context, entries);
    const { options, scheduler } = this.request;
    scheduler.entryCount += entries.length;
    if (options.fileLimit > 0 && entries.length > options.fileLimit) {
      const text = `${entries.length} entries exceeds filelimit, not opening dir`;
      return setError(context.entry, { kind: "limit", text });
    }
    const sorted = sortEntries(entries, this.compare, scheduler);
    if (Array.isArray(sorted)) return setChildren(context.entry, sorted);
    return sorted.then((children) => setChildren(context.entry, children));
  }
}

function setChildren(directory: Entry, children: Entry[]): undefined {
  directory.children = children;
  directory.loadChildren = undefined;
}

function setError(directory: Entry, error: EntryError): undefined {
  directory.error = error;
  directory.children = directory.loadChildren = undefined;
}

function setOpenError(directory: Entry, error: unknown): undefined {
  setError(directory, { kind: "unreadable", text: OPEN_ERROR_TEXT, cause: getErrorMessage(error) });
}

/** Returns the minimum of metadata that the options need. */
function getListOptions({ options, needsStats = false }: WalkOptions): ListOptions {
  const { columns, sort } = options;
  const needsSizes = options.folderSizes || columns.includes("size") || sort === "size";
  const needsAll =
    needsStats ||
    options.classify ||
    options.oneFileSystem ||
    columns.some((column) => column !== "size") ||
    (orderNeedsStats(options) && sort !== "size");
  return { stats: needsSizes || needsAll, onlySizes: !needsAll, diskOrder: sort === "none" };
}

/** Returns an error if `link` points to one of its ancestors, or outside `boundary`. */
async function checkLink(
  { fileSystem, boundary }: WalkOptions,
  link: DirectoryContext,
): Promise<EntryError | undefined> {
  const target = await fileSystem.realPath(link.absolutePath);
  const contains = (outer: string, inner: string | undefined): boolean =>
    inner !== undefined && getRelativePath(outer, inner) !== undefined;
  if (boundary !== undefined && !contains(boundary, target)) return OUTSIDE_ERROR;
  // Between two links the real path only grows, so checking each link's parent is sufficient.
  for (let current = link; current.parent !== undefined; current = current.parent) {
    if (current.entry.kind !== "link") continue;
    // Without real paths, a loop appears as a link with an ancestor link of the same name.
    const isLoop =
      target === undefined
        ? current !== link && current.entry.name === link.entry.name
        : contains(target, await fileSystem.realPath(current.parent.absolutePath));
    if (isLoop) return LOOP_ERROR;
  }
  return undefined;
}
