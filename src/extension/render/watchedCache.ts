import * as vscode from "vscode";
import { getBasename } from "../../core/base/paths";
import { resolveFileSystem } from "../workspace/fileSystems";
import { Debouncer, watchPattern, watchWorkspace } from "../workspace/fileWatchers";
import {
  findInWorkspace,
  getParentUri,
  getRelativeUriPath,
  withAbsolutePath,
} from "../workspace/uris";
import { CachedFileSystem } from "./cachedFileSystem";

/** VS Code drops events in a burst, so this many clear the cache at the next change. */
const MAX_EVENT_COUNT = 500;

/**
 * The file system of a view of the directory `uri`. Calls `onChange`, debounced, when something
 * that was read from it has changed. Events in directories that were not listed have no effect.
 */
export class WatchedCache implements vscode.Disposable {
  readonly fileSystem: Promise<CachedFileSystem>;
  private cache: CachedFileSystem | undefined;
  private readonly watcher: vscode.Disposable;
  /** Undefined once this is disposed of. */
  private externalWatchers: Map<string, vscode.Disposable> | undefined = new Map();
  private readonly debouncer: Debouncer;
  private eventCount = 0;

  /** `onStale` is called before `onChange`, and also without delay for each change. */
  constructor(uri: vscode.Uri, onChange: () => void, onStale?: () => void) {
    // The ignore files between the workspace folder and `uri` apply too.
    const root = findInWorkspace(uri)?.directory ?? uri;
    this.fileSystem = resolveFileSystem(root).then(({ fileSystem, absolutePath }) => {
      const watchFile = (path: string): void =>
        this.watchExternalFile(withAbsolutePath(root, path));
      return (this.cache = new CachedFileSystem(fileSystem, absolutePath, watchFile));
    });
    this.debouncer = new Debouncer(() => {
      if (this.eventCount >= MAX_EVENT_COUNT) this.clear();
      this.eventCount = 0;
      onStale?.();
      onChange();
    });
    const handleEvent = (changed: vscode.Uri, isEdit: boolean): void => {
      const path = getRelativeUriPath(root, changed);
      this.eventCount++;
      if (path === undefined || !this.cache?.invalidate(path, isEdit)) return;
      onStale?.();
      this.debouncer.schedule();
    };
    this.watcher = findInWorkspace(root)
      ? watchWorkspace(handleEvent)
      : watchPattern(new vscode.RelativePattern(root, "**"), handleEvent);
  }

  clear(): void {
    this.cache?.clear();
  }

  dispose(): void {
    const watchers = this.externalWatchers?.values() ?? [];
    vscode.Disposable.from(this.debouncer, this.watcher, ...watchers).dispose();
    this.externalWatchers = undefined;
  }

  /** Watches a file outside the cache, such as the global gitignore file. */
  private watchExternalFile(file: vscode.Uri): void {
    if (this.externalWatchers?.has(file.path)) return;
    const pattern = new vscode.RelativePattern(getParentUri(file), getBasename(file.path));
    this.externalWatchers?.set(
      file.path,
      watchPattern(pattern, () => this.debouncer.schedule()),
    );
  }
}
