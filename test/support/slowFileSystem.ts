import * as vscode from "vscode";

/**
 * A file system provider that responds with a delay, and fails for any directory named `broken`.
 */
export class SlowFileSystem implements vscode.FileSystemProvider {
  private readonly changed = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  readonly onDidChangeFile = this.changed.event;
  /** The child names of each directory and the text of each file, by path. */
  private readonly nodes = new Map<string, Set<string> | string>([["/", new Set()]]);
  /** The directories that were listed, in order. */
  listedPaths: string[] = [];
  delayMs = 5;

  constructor(
    readonly scheme: string,
    files: Record<string, string>,
  ) {
    for (const [name, text] of Object.entries(files)) this.setNode(`/${name}`, text);
  }

  getUri = (path = "") => vscode.Uri.from({ scheme: this.scheme, path: `/${path}` });

  /** Creates or deletes files, and fires the change events. */
  setFilesExist(names: string[], exists: boolean) {
    for (const name of names) this.setNode(`/${name}`, exists ? "" : undefined);
    const type = exists ? vscode.FileChangeType.Created : vscode.FileChangeType.Deleted;
    this.changed.fire(names.map((name) => ({ type, uri: this.getUri(name) })));
  }

  /** Fires the event for a parent directory that `setFilesExist` created implicitly. */
  notifyDirectoryCreated(directory: string) {
    this.changed.fire([{ type: vscode.FileChangeType.Created, uri: this.getUri(directory) }]);
  }

  /** Enables renames, and makes writes succeed without effect. */
  allowRenames() {
    Object.assign(this, {
      writeFile() {},
      rename: (from: vscode.Uri, to: vscode.Uri) => {
        this.setFilesExist([from.path.slice(1)], false);
        this.setFilesExist([to.path.slice(1)], true);
      },
    });
  }

  private setNode(path: string, node: Set<string> | string | undefined) {
    const slashIndex = path.lastIndexOf("/");
    const directory = path.slice(0, slashIndex) || "/";
    if (!this.nodes.has(directory)) this.setNode(directory, new Set());
    (this.nodes.get(directory) as Set<string>)[node === undefined ? "delete" : "add"](
      path.slice(slashIndex + 1),
    );
    if (node === undefined) this.nodes.delete(path);
    else this.nodes.set(path, node);
  }

  private async getNode(uri: vscode.Uri) {
    await new Promise((resolve) => setTimeout(resolve, this.delayMs));
    const node = this.nodes.get(uri.path);
    if (node === undefined) throw vscode.FileSystemError.FileNotFound(uri);
    return node;
  }

  private getFileType = (node: unknown) =>
    typeof node === "string" ? vscode.FileType.File : vscode.FileType.Directory;

  async stat(uri: vscode.Uri) {
    const node = await this.getNode(uri);
    return {
      type: this.getFileType(node),
      size: typeof node === "string" ? node.length : 0,
      ctime: 0,
      mtime: 1,
    };
  }

  async readDirectory(uri: vscode.Uri) {
    this.listedPaths.push(uri.path);
    const names = await this.getNode(uri);
    if (uri.path.endsWith("/broken"))
      throw vscode.FileSystemError.Unavailable("The server is down");
    return [...names].map((name): [string, vscode.FileType] => [
      name,
      this.getFileType(this.nodes.get(vscode.Uri.joinPath(uri, name).path)),
    ]);
  }

  readFile = async (uri: vscode.Uri) => new TextEncoder().encode(String(await this.getNode(uri)));
  watch = () => new vscode.Disposable(() => undefined);

  private throwNoPermissions = () => {
    throw vscode.FileSystemError.NoPermissions();
  };
  createDirectory = this.throwNoPermissions;
  writeFile = this.throwNoPermissions;
  delete = this.throwNoPermissions;
  rename = this.throwNoPermissions;
}
