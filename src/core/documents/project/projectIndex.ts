import { addToGroup } from "../../base/collections";
import type { Entry } from "../../base/entry";
import { UserError } from "../../base/errors";
import { RunCache } from "../../base/fileSystem";
import {
  getBasename,
  getDirname,
  getRelativePath,
  join,
  LAST_EXTENSION,
  resolve,
} from "../../base/paths";
import type { CheckoutEntry } from "../../git/checkout";
import { IgnoreStack } from "../../git/ignoreFile";
import { openRepository, readGitignore } from "../../git/repository";
import { tidyDefaults } from "../../options/optionTable";
import type { WalkOptions } from "../../options/walkOptions";
import { DOCUMENT_LIMITS } from "../limits";
import { createConfinedFileSystem } from "./cloneFileSystem";
import { FileHistory } from "./fileHistory";
import { createNeutralWalkOptions, getScopeCheckout, isInScope, type DocumentScope } from "./scope";

const LEADING_PARENT_SEGMENTS = /^(?:\.\.(?:\/|$))*/;

/** The result of resolving a path from a tree. */
export interface LookupResult {
  absolutePath: string;
  /** Absent if no entry exists at the path. */
  entry?: Entry;
  /** The entry is spelled otherwise: `readme.md` for `README.md`, or `LICENSE` for `LICENSE.txt`. */
  isInexact?: boolean;
  /** A directory exists on disk, but contains no file that a clone would have. */
  isEmptyDirectory?: boolean;
}

type Listing = ReadonlyMap<string, Entry>;

const MAX_SAME_NAME_COUNT = 40;
const DEFAULT_EXCLUDED_NAMES = new Set(
  tidyDefaults.defaultExclude.map((name) => name.toLowerCase()),
);
/** A name that no file has, so only a rule for all of a directory, such as `logs/*`, matches it. */
const ANY_NAME = "\0";

/** Looks up the files in a document's scope. A run reads each directory once. */
export class ProjectIndex {
  private readonly walkOptions: WalkOptions;
  private readonly cache: RunCache;

  constructor(
    readonly scope: DocumentScope,
    readonly history = new FileHistory(scope.repository?.root, {}),
  ) {
    const fileSystem = createConfinedFileSystem(scope, scope.boundary);
    this.walkOptions = createNeutralWalkOptions({ ...scope, fileSystem }, scope.boundary);
    const topic = scope.tracked ? "tracked project index" : "project index";
    this.cache = scope.cache.getOrCompute(topic, scope.boundary, () => new RunCache());
  }

  /** Returns an index of only the files in git's index if `tracked`, and otherwise of all files. */
  withTracked(tracked: boolean): ProjectIndex {
    return new ProjectIndex({ ...this.scope, tracked }, this.history);
  }

  /** Maps the NFC names in `directory` to their entries. Returns undefined if it cannot be listed. */
  listDirectory(directory: string): Promise<Listing | undefined> {
    return this.getOrCompute("entries by name", directory, async () => {
      if (this.scope.repository?.isSubmodule(directory)) return undefined;
      try {
        const fields = { stats: false, diskOrder: false };
        const entries = await this.walkOptions.fileSystem.readDirectory(directory, fields);
        return new Map(entries.map((entry) => [entry.name.normalize(), entry]));
      } catch (error) {
        if (error instanceof UserError) throw error;
        return undefined;
      }
    });
  }

  /** Resolves `path` from `directory`. Returns undefined if its existence cannot be determined. */
  async lookUp(directory: string, path: string): Promise<LookupResult | undefined> {
    const [prefix] = LEADING_PARENT_SEGMENTS.exec(path) ?? [""];
    const names = path
      .slice(prefix.length)
      .split("/")
      .filter((name) => name !== "" && name !== ".");
    const result: LookupResult = {
      absolutePath: prefix === "" ? directory : resolve(directory, prefix),
    };
    if (!isInScope(this.scope, result.absolutePath) || names.includes("..")) return undefined;
    for (const [index, name] of names.entries()) {
      if (result.entry?.kind === "link") return undefined;
      const isFile = result.entry && result.entry.kind !== "directory";
      const listing = isFile ? EMPTY_LISTING : await this.listDirectory(result.absolutePath);
      if (listing === undefined) return undefined;
      const exact = listing.get(name.normalize());
      result.entry = exact ?? findInexactEntry(listing, name);
      if (!result.entry)
        return { absolutePath: join(result.absolutePath, names.slice(index).join("/")) };
      result.absolutePath = join(result.absolutePath, result.entry.name);
      result.isInexact ||= exact === undefined;
    }
    const { entry, absolutePath } = result;
    if (entry?.kind !== "directory") return entry && result;
    // Only the disk can show whether an ignored directory exists.
    const exists =
      (await this.existsInClone(absolutePath)) || (await this.isExcluded(absolutePath, true));
    return exists ? result : { absolutePath, isEmptyDirectory: true };
  }

  /** Whether an entry exists at exactly this path. */
  async has(absolutePath: string): Promise<boolean> {
    const { boundary } = this.scope;
    const result = await this.lookUp(boundary, getRelativePath(boundary, absolutePath) ?? "..");
    return result?.entry !== undefined && !result.isInexact;
  }

  /** Whether a clone has `directory`: git stores none without a file. */
  private existsInClone(directory: string): Promise<boolean> {
    return this.getOrCompute("exists in clone", directory, async () => {
      const listing = this.scope.repository && (await this.listDirectory(directory));
      if (listing === undefined) return true;
      for (const { name, kind } of listing.values()) {
        const path = join(directory, name);
        const isTracked = (await getScopeCheckout(this.scope).findEntry(path, false))?.inGit;
        if (!isTracked && (await this.isExcluded(path, false))) continue;
        if (kind !== "directory" || (await this.existsInClone(path))) return true;
      }
      return false;
    });
  }

  /** Whether git or `--tidy` ignores this path, or all its contents, so that checkouts may differ. */
  async isExcluded(absolutePath: string, mayBeDirectory: boolean): Promise<boolean> {
    if (DEFAULT_EXCLUDED_NAMES.has(getBasename(absolutePath).toLowerCase())) return true;
    return this.isIgnored(mayBeDirectory ? join(absolutePath, ANY_NAME) : absolutePath);
  }

  /** Whether git ignores this path, whether or not it exists. */
  async isIgnored(absolutePath: string, isDirectory = true): Promise<boolean> {
    const path = getRelativePath(this.root, absolutePath);
    if (!path) return false;
    const rules = await this.loadIgnoreRules(getDirname(path) ?? "");
    return (
      rules === undefined || rules.findIgnoringRule(getBasename(path), isDirectory) !== undefined
    );
  }

  private get root(): string {
    return this.scope.repository?.root ?? this.scope.boundary;
  }

  /** Loads the rules for `directory`, which is relative to the root. Undefined if it is ignored. */
  private loadIgnoreRules(directory: string): Promise<IgnoreStack | undefined> {
    return this.getOrCompute("ignore rules", directory, async () => {
      const parent = getDirname(directory);
      const parentRules =
        parent === undefined ? new IgnoreStack() : await this.loadIgnoreRules(parent);
      const name = getBasename(directory);
      if (!parentRules || parentRules.findIgnoringRule(name, true)) return undefined;
      const file = join(join(this.root, directory), ".gitignore");
      return parentRules.enter(name).withFile(await readGitignore(this.walkOptions, file, false));
    });
  }

  /** Returns the absolute paths of the entries named `name` in any case, shallowest first. */
  async findByName(name: string): Promise<readonly string[]> {
    return (await this.getPathsByName()).get(foldCase(name)) ?? [];
  }

  /**
   * Returns the absolute paths that end in `path`. A very common name returns none: it is no
   * evidence, and scanning its entries for each tree would be linear in the repository's size.
   */
  async findByPathSuffix(path: string): Promise<readonly string[]> {
    const suffix = `/${path.replace(/^\.?\/|\/$/g, "")}`;
    const paths = await this.findByName(getBasename(suffix));
    return paths.length > MAX_SAME_NAME_COUNT ? [] : paths.filter((path) => path.endsWith(suffix));
  }

  /** Whether `path` exists below some directory, or its name is too common to check. */
  async mayExistElsewhere(path: string): Promise<boolean> {
    const isCommon = (await this.findByName(getBasename(path))).length > MAX_SAME_NAME_COUNT;
    return isCommon || (await this.findByPathSuffix(path)).length > 0;
  }

  /** Whether any entry has the extension of `name`. A key such as `server.port` usually fails. */
  async hasKnownExtension(name: string): Promise<boolean> {
    return (await this.getNameTokens()).has(
      `*${LAST_EXTENSION.exec(name)?.[0].toLowerCase() ?? ""}`,
    );
  }

  /** Returns each entry's name, its stem, and its extension as `*.ts`, in lower case. */
  getNameTokens(): Promise<ReadonlySet<string>> {
    return this.getOrCompute("name tokens", "", async () => {
      const tokens = new Set<string>();
      for (const name of (await this.getPathsByName()).keys()) {
        const stem = stripLastExtension(name);
        tokens
          .add(name)
          .add(stem)
          .add(`*${name.slice(stem.length)}`);
      }
      return tokens;
    });
  }

  /** Indexes the paths of a fresh clone by lower-case name, up to `DOCUMENT_LIMITS.searchedEntries`. */
  getPathsByName(): Promise<ReadonlyMap<string, readonly string[]>> {
    return this.getOrCompute("paths by name", "", async () => {
      const { boundary, scheduler, repository } = this.scope;
      const checkout = getScopeCheckout(this.scope);
      const index = new Map<string, string[]>();
      const root = await checkout.findEntry(boundary, true);
      const directories = root ? [root] : [];
      let count = 0;
      for (const directory of directories) {
        const listing = await checkout.readDirectory(directory).catch(() => undefined);
        if (!listing || (repository && listing.isRepository && directory !== root)) continue;
        for (const entry of listing.entries) {
          const { name, kind, location, inGit } = entry;
          if (tidyDefaults.defaultExclude.includes(name)) continue;
          if (!inGit && !(await this.wouldGitAdd(entry))) continue;
          if (kind === "directory" && inGit?.kind !== "submodule") directories.push(entry);
          addToGroup(index, foldCase(name), location);
          count++;
        }
        if (count > DOCUMENT_LIMITS.searchedEntries) break;
        if (scheduler.shouldYield()) await scheduler.yield();
      }
      return index;
    });
  }

  /** Whether `git add -A` would add this untracked entry, given the user's own ignore files too. */
  private async wouldGitAdd({ location, kind }: CheckoutEntry): Promise<boolean> {
    const [{ userConfig }, isDirectory] = [this.scope, kind === "directory"];
    const repository = await openRepository({ ...this.walkOptions, userConfig }, this.root);
    const path = getRelativePath(this.root, location) ?? "";
    if (repository?.stack.findIgnoringRule(path, isDirectory)) return false;
    return !(await this.isIgnored(location, isDirectory)) && this.has(location);
  }

  /** Caches a value derived from these files for the rest of the run. */
  getOrCompute<T>(topic: string, key: string, compute: () => T): T {
    return this.cache.getOrCompute(topic, key, compute);
  }
}

const EMPTY_LISTING: Listing = new Map();
const inexactNamesByListing = new WeakMap<Listing, Map<string, Entry>>();

/** Finds the entry named `name` in another case, or the file named `name` plus an extension. */
function findInexactEntry(listing: Listing, name: string): Entry | undefined {
  let names = inexactNamesByListing.get(listing);
  if (names === undefined) {
    inexactNamesByListing.set(listing, (names = new Map<string, Entry>()));
    // Sorted, so that the result does not depend on the disk's order.
    const entries = [...listing.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
    for (const entry of entries)
      if (entry.kind !== "directory") names.set(stripLastExtension(foldCase(entry.name)), entry);
    for (const entry of entries) names.set(foldCase(entry.name), entry);
  }
  return names.get(foldCase(name));
}

/** Whether `lookUp` would match `rowName` with an entry named `name`. */
export function matchesInexactly(name: string, rowName: string): boolean {
  return [name, stripLastExtension(name)].some((path) => foldCase(path) === foldCase(rowName));
}

function foldCase(name: string): string {
  return name.normalize().toLowerCase();
}

export function stripLastExtension(name: string): string {
  return name.replace(LAST_EXTENSION, "");
}
