import type { Entry, EntryKind } from "../base/entry";
import { limits, SizeLimitError, UserError } from "../base/errors";
import { cachePerRun } from "../base/fileSystem";
import { getBasename, getRelativePath, isAbsolute, join } from "../base/paths";
import { fromBytes, toBytes } from "../base/strayBytes";
import type { WalkOptions } from "../options/walkOptions";
import {
  getNameComparisonKey,
  matchTrackedEntries,
  normalizeEntryNames,
  type TrackedEntry,
} from "./gitIndex";
import { matchesBlobId } from "./objectStore";
import { openRepository, type Repository } from "./repository";

/** The number of symbolic links that Linux follows while resolving one path. */
const MAX_LINK_COUNT = 40;
const WINDOWS_PATH = /^(?:[a-z]:|\/)\//i;

export interface CheckoutEntry {
  name: string;
  kind: EntryKind;
  /** The canonical absolute path: no symbolic links, and each name as the checkout has it. */
  location: string;
  parent?: CheckoutEntry;
  /** Undefined if the entry does not exist on disk. */
  onDisk?: { location: string; entry?: Entry };
  /** Undefined if git does not track the entry. */
  inGit?: TrackedEntry & { repository: Repository };
}

interface CheckoutDirectory {
  entries: readonly CheckoutEntry[];
  /** Keyed by each name and by its NFC form. */
  entriesByName: ReadonlyMap<string, CheckoutEntry>;
  /** The directory contains `.git`, and the enclosing repository tracks none of its files. */
  isRepository: boolean;
}

/**
 * A view of a work tree that does not depend on how it was checked out. It includes the entries
 * that a sparse checkout omits, shows links that were checked out as files as links, and takes
 * names from the index, or else in NFC. With `isTrackedOnly`, it shows exactly the index.
 */
export class Checkout {
  private readonly root: CheckoutEntry;
  private readonly directories = new Map<CheckoutEntry, Promise<CheckoutDirectory>>();
  private readonly contents = new Map<CheckoutEntry, Promise<Uint8Array | undefined>>();

  constructor(
    private readonly request: WalkOptions,
    location: string,
    private readonly isTrackedOnly: boolean,
  ) {
    this.root = { name: getBasename(location), kind: "directory", location, onDisk: { location } };
  }

  /** Resolves `absolutePath`. Undefined if it does not exist or leads outside the checkout. */
  async findEntry(absolutePath: string, followsLast: boolean): Promise<CheckoutEntry | undefined> {
    const names = getRelativePath(this.root.location, absolutePath)?.split("/").reverse();
    if (names === undefined) return undefined;
    let current = this.root;
    for (let name, linkCount = 0; (name = names.pop()) !== undefined;) {
      if (current.kind !== "directory") return undefined;
      if (name === "" || name === ".") continue;
      const next = name === ".." ? current.parent : await this.findChild(current, name);
      if (next === undefined) return undefined;
      if (next.kind !== "link" || (names.length === 0 && !followsLast)) {
        current = next;
        continue;
      }
      let target = await this.readLinkTarget(next);
      if (target === undefined || isAbsolute(target)) {
        target = await this.resolveLinkOnDisk(next);
        current = this.root;
      }
      if (target === undefined || ++linkCount > MAX_LINK_COUNT) return undefined;
      names.push(...target.split("/").reverse());
    }
    return current;
  }

  /** Converts each name of `realPath` to the checkout's case and form. Unknown names are kept. */
  async getCanonicalPath(realPath: string): Promise<string> {
    const names = getRelativePath(this.root.location, realPath)?.split("/");
    if (names === undefined) return realPath;
    let current = this.root;
    for (const [depth, name] of names.entries()) {
      const child = name && (await this.findChildIgnoringCase(current, name));
      if (!child) return join(current.location, names.slice(depth).join("/"));
      current = child;
    }
    return current.location;
  }

  /** Looks up `name` as Windows and macOS do. An exact match is preferred. */
  async findChildIgnoringCase(
    directory: CheckoutEntry,
    name: string,
  ): Promise<CheckoutEntry | undefined> {
    const listing = await this.readDirectory(directory).catch(() => undefined);
    const key = getNameComparisonKey(name, true);
    return (
      listing?.entriesByName.get(name) ??
      listing?.entries.find((entry) => getNameComparisonKey(entry.name, true) === key)
    );
  }

  /** Rejects if `directory` cannot be listed, with a `UserError` if git's data is unreadable. */
  readDirectory(directory: CheckoutEntry): Promise<CheckoutDirectory> {
    const listing = this.directories.get(directory) ?? this.loadDirectory(directory);
    this.directories.set(directory, listing);
    return listing;
  }

  /** Returns undefined if the file system does not report link targets. */
  async readLinkTarget(link: CheckoutEntry): Promise<string | undefined> {
    const bytes = await this.readFile(link, limits.ruleFileBytes);
    return bytes && fromBytes(bytes);
  }

  /** Returns the contents of a file, or the target of a link. */
  async readFile(entry: CheckoutEntry, maxBytes: number): Promise<Uint8Array | undefined> {
    if (!this.contents.has(entry)) this.contents.set(entry, this.loadContents(entry, maxBytes));
    const bytes = await this.contents.get(entry);
    if (bytes && bytes.length > maxBytes) throw new SizeLimitError(entry.location, maxBytes);
    return bytes;
  }

  private async findChild(parent: CheckoutEntry, name: string): Promise<CheckoutEntry | undefined> {
    try {
      const { entriesByName } = await this.readDirectory(parent);
      return entriesByName.get(name) ?? entriesByName.get(name.normalize());
    } catch (error) {
      if (error instanceof UserError) throw error;
      return undefined;
    }
  }

  /** Returns the real path of a link on disk, relative to the root. */
  private async resolveLinkOnDisk({ onDisk }: CheckoutEntry): Promise<string | undefined> {
    if (onDisk?.entry?.kind !== "link") return undefined;
    const realPath = await this.request.fileSystem.realPath(onDisk.location);
    return realPath && getRelativePath(this.root.location, realPath);
  }

  private async loadContents(entry: CheckoutEntry, limit: number): Promise<Uint8Array | undefined> {
    const { onDisk, inGit } = entry;
    const diskContents = await this.readFromDisk(entry, limit);
    if (!inGit || inGit.kind === "directory" || (onDisk && !this.isTrackedOnly))
      return diskContents;
    const id = inGit.repository.index.getObjectId(inGit);
    if (diskContents && (await matchesBlobId(id, diskContents))) return diskContents;
    return inGit.repository.index.readObject(inGit.path, id);
  }

  private async readFromDisk(
    { onDisk }: CheckoutEntry,
    limit: number,
  ): Promise<Uint8Array | undefined> {
    if (onDisk?.entry?.kind !== "link")
      return onDisk && this.request.fileSystem.readFile(onDisk.location, limit);
    const target = onDisk.entry.link?.target;
    if (target === undefined) return undefined;
    return toBytes(WINDOWS_PATH.test(onDisk.location) ? target.replaceAll("\\", "/") : target);
  }

  private async loadDirectory(directory: CheckoutEntry): Promise<CheckoutDirectory> {
    const { onDisk, inGit } = directory;
    const diskEntries = await this.listOnDisk(directory);
    const isExternal = directory.location === this.request.fileSystem.externalRepository?.workTree;
    const isRepository =
      inGit?.kind !== "directory" &&
      (isExternal || diskEntries.some(({ name }) => name === ".git"));
    const nested = isRepository && onDisk && (await openRepository(this.request, onDisk.location));
    const { repository, path } =
      inGit?.kind === "directory" ? inGit : { repository: nested, path: "" };
    const createChild = (name: string, kind: EntryKind, entry?: Entry): CheckoutEntry => {
      const childOnDisk = entry && onDisk && { location: join(onDisk.location, entry.name), entry };
      return { name, kind, location: "", parent: directory, onDisk: childOnDisk };
    };

    const tracked: CheckoutEntry[] = [];
    const unmatched = new Set(this.isTrackedOnly ? [] : diskEntries);
    if (repository) {
      const indexEntries = await repository.index.listDirectory(path);
      const matches = matchTrackedEntries(indexEntries, diskEntries, repository.ignoresCase);
      for (const indexEntry of indexEntries.values()) {
        const { name, kind, isSkipWorktree } = indexEntry;
        const diskEntry = matches.get(indexEntry);
        if (diskEntry) unmatched.delete(diskEntry);
        else if (!isSkipWorktree && !this.isTrackedOnly) continue;
        const child = createChild(name, kind === "submodule" ? "directory" : kind, diskEntry);
        child.inGit = { ...indexEntry, repository };
        if (diskEntry && !this.isTrackedOnly && !(await this.isLinkStoredAsFile(child)))
          child.kind = diskEntry.kind;
        tracked.push(child);
      }
    }
    const untracked = [...unmatched]
      .filter(({ name }) => name !== ".git")
      .map((entry) => createChild(entry.name, entry.kind, entry));
    normalizeEntryNames(untracked, tracked);

    const entries = [...tracked, ...untracked];
    const entriesByName = new Map(entries.map((entry) => [entry.name.normalize(), entry]));
    for (const entry of entries) {
      entry.location = join(directory.location, entry.name);
      entriesByName.set(entry.name, entry);
    }
    return { entries, entriesByName, isRepository };
  }

  private async listOnDisk({ onDisk }: CheckoutEntry): Promise<readonly Entry[]> {
    if (onDisk === undefined || (onDisk.entry && onDisk.entry.kind !== "directory")) return [];
    const { fileSystem } = this.request;
    return cachePerRun(fileSystem, "listing", onDisk.location, async () =>
      fileSystem.readDirectory(onDisk.location, { stats: false, diskOrder: false }),
    );
  }

  /** Where symbolic links are unsupported, git checks out a file that contains the target. */
  private async isLinkStoredAsFile(entry: CheckoutEntry): Promise<boolean> {
    const { inGit, onDisk } = entry;
    if (inGit?.kind !== "link" || onDisk?.entry?.kind !== "file") return false;
    if (!inGit.repository.supportsSymlinks) return true;
    // `core.symlinks` may be set in the user's config, which is not read here.
    const bytes = await this.readFromDisk(entry, limits.ruleFileBytes).catch(() => undefined);
    return bytes !== undefined && matchesBlobId(inGit.repository.index.getObjectId(inGit), bytes);
  }
}
