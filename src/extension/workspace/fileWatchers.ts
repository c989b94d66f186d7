import * as vscode from "vscode";

const DEBOUNCE_MS = 200;
const MAX_WAIT_MS = 1500;

const RULE_FILE = /(^|\/)(\.gitignore|\.treeignore|\.info|\.git\/(index|config|info\/exclude))$/;

/** Calls `run` `DEBOUNCE_MS` after the last `schedule`, or `MAX_WAIT_MS` after the first. */
export class Debouncer implements vscode.Disposable {
  private timer: ReturnType<typeof setTimeout> | undefined;
  private deadline: number | undefined;

  constructor(private readonly run: () => void) {}

  schedule(): void {
    this.deadline ??= Date.now() + MAX_WAIT_MS;
    const delay = Math.min(DEBOUNCE_MS, this.deadline - Date.now());
    // Restarting an overdue timer on each event would postpone it indefinitely.
    if (delay <= 0) return;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.deadline = undefined;
      this.run();
    }, delay);
  }

  dispose(): void {
    clearTimeout(this.timer);
  }
}

/** `isEdit` is true if only a file's contents changed. */
type FileListener = (uri: vscode.Uri, isEdit: boolean) => void;

const workspaceFileChanged = new vscode.EventEmitter<Parameters<FileListener>>();
let workspaceWatcher: vscode.Disposable | undefined;

/** Subscribes to the shared watcher of all workspace folders, which is never disposed of. */
export function watchWorkspace(listener: FileListener): vscode.Disposable {
  workspaceWatcher ??= watchPattern("**", (...event) => workspaceFileChanged.fire(event));
  return workspaceFileChanged.event((event) => listener(...event));
}

/**
 * Subscribes to the files that the user creates, renames or deletes in the editor. These events
 * precede those of `watchWorkspace`, and ignore `files.watcherExclude`.
 */
export function watchFileOperations(listener: (uri: vscode.Uri) => void): vscode.Disposable {
  const { onDidCreateFiles, onDidDeleteFiles, onDidRenameFiles } = vscode.workspace;
  return vscode.Disposable.from(
    onDidCreateFiles(({ files }) => files.forEach(listener)),
    onDidDeleteFiles(({ files }) => files.forEach(listener)),
    onDidRenameFiles(({ files }) =>
      files.flatMap((file) => [file.oldUri, file.newUri]).forEach(listener),
    ),
  );
}

/** Creates a watcher for files that `watchWorkspace` does not cover. */
export function watchPattern(
  pattern: vscode.GlobPattern,
  listener: FileListener,
): vscode.Disposable {
  const watcher = vscode.workspace.createFileSystemWatcher(pattern);
  watcher.onDidCreate((uri) => listener(uri, false));
  watcher.onDidDelete((uri) => listener(uri, false));
  watcher.onDidChange((uri) => listener(uri, true));
  return watcher;
}

/** Returns whether the contents of the file at `path` affect which entries a tree shows. */
export function isRuleFile(path: string): boolean {
  return RULE_FILE.test(path);
}

export function isInGitDirectory(path: string): boolean {
  return `/${path}`.includes("/.git/");
}
