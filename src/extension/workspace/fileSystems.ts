import * as vscode from "vscode";
import { isDirectory, type Entry, type EntryKind } from "../../core/base/entry";
import { getErrorMessage, SizeLimitError } from "../../core/base/errors";
import type { FileSystem } from "../../core/base/fileSystem";
import { getBasename, getRelativePath, join } from "../../core/base/paths";
import type { NodeServices } from "../host";
import { host } from "../host";
import { findInWorkspace, getUriPath } from "./uris";

const STAT_BATCH_SIZE = 16;

/** Returns the file system and path of `uri`: `node:fs` if possible, or else `workspace.fs`. */
export async function resolveFileSystem(
  uri: vscode.Uri,
): Promise<{ fileSystem: FileSystem; absolutePath: string; services?: NodeServices }> {
  const services = uri.scheme === "file" ? await host.loadNodeServices?.() : undefined;
  return services
    ? { fileSystem: services.disk, absolutePath: services.toAbsolutePath(uri), services }
    : { fileSystem: createVirtualFileSystem(uri), absolutePath: getUriPath(uri) };
}

/** Returns the entry at `uri`, or undefined if it does not exist. */
export async function statUri(uri: vscode.Uri): Promise<Entry | undefined> {
  const { fileSystem, absolutePath } = await resolveFileSystem(uri);
  return fileSystem.stat(absolutePath);
}

export async function isDirectoryUri(uri: vscode.Uri): Promise<boolean> {
  const entry = await statUri(uri);
  return entry !== undefined && isDirectory(entry);
}

/** Returns the absolute path of `uri`, with symbolic links resolved if it exists. */
export async function getRealUriPath(uri: vscode.Uri): Promise<string> {
  const { fileSystem, absolutePath } = await resolveFileSystem(uri);
  return (await fileSystem.realPath(absolutePath)) ?? absolutePath;
}

/** Returns whether `uri` is still inside its workspace folder once symbolic links are resolved. */
export async function isRealPathInWorkspace(uri: vscode.Uri): Promise<boolean> {
  const directory = findInWorkspace(uri)?.directory;
  if (directory === undefined) return false;
  const root = await getRealUriPath(directory);
  return getRelativePath(root, await getRealUriPath(uri)) !== undefined;
}

/** Adapts `workspace.fs` for the scheme and authority of `baseUri`. */
function createVirtualFileSystem(baseUri: vscode.Uri): FileSystem {
  const { fs } = vscode.workspace;
  const toUri = (path: string): vscode.Uri => baseUri.with({ path });
  const statPath = async (path: string): Promise<Entry> => {
    const { type, size, mtime } = await fs.stat(toUri(path));
    // `FileStat.ctime` is the creation time, not the change time, so it is not used.
    const stats = { size, modified: mtime || undefined };
    return { ...createEntry(getBasename(path), type), stats };
  };
  const tryStatPath = (path: string): Promise<Entry | undefined> =>
    statPath(path).catch(() => undefined);

  return {
    async readDirectory(path, fields) {
      const entries = (await fs.readDirectory(toUri(path))).map(([name, type]) =>
        createEntry(name, type),
      );
      const addStats = async (entry: Entry): Promise<void> => {
        try {
          entry.stats = (await statPath(join(path, entry.name))).stats;
        } catch (error) {
          const cause = getErrorMessage(error);
          entry.error = { kind: "unreadable", text: "error reading entry", cause };
        }
      };
      for (let index = 0; fields.stats && index < entries.length; index += STAT_BATCH_SIZE) {
        await Promise.all(entries.slice(index, index + STAT_BATCH_SIZE).map(addStats));
      }
      return entries;
    },
    stat: tryStatPath,
    async readFile(path, limit) {
      const entry = await tryStatPath(path);
      if ((entry?.link ?? entry)?.kind !== "file") return undefined;
      if ((entry?.stats?.size ?? 0) > limit) throw new SizeLimitError(path, limit);
      return fs.readFile(toUri(path));
    },
    realPath: async () => undefined,
  };
}

function createEntry(name: string, type: vscode.FileType): Entry {
  const { File, Directory, SymbolicLink } = vscode.FileType;
  const kind: EntryKind | undefined =
    type & Directory ? "directory" : type & File ? "file" : undefined;
  return type & SymbolicLink
    ? { name, kind: "link", link: { kind } }
    : { name, kind: kind ?? "unknown" };
}

/** Returns the git executable that VS Code uses, or undefined for the one on the PATH. */
export function getGitExecutable(): string | undefined {
  try {
    const git = vscode.extensions.getExtension<{ getAPI(version: 1): { git: { path: string } } }>(
      "vscode.git",
    );
    if (git?.isActive) return git.exports.getAPI(1).git.path;
  } catch {
    // The Git extension throws where it is turned off, or has found no git.
  }
  return [vscode.workspace.getConfiguration("git").get<string | string[]>("path") ?? []].flat()[0];
}

/** Returns undefined unless `uri` is trusted and on disk: a git config can run any program. */
export async function loadGitServices(uri: vscode.Uri): Promise<NodeServices | undefined> {
  return vscode.workspace.isTrusted && uri.scheme === "file"
    ? host.loadNodeServices?.()
    : undefined;
}
