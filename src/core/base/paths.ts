/**
 * All paths use `/` as the separator. A file system path is `/a/b`, `c:/a/b`, `//server/share/a` or
 * relative. Paths within a tree are relative to its root, whose own path is "".
 */

const FILE_SYSTEM_ROOT = /^(?:\/\/[^/]+\/[^/]+\/?|[a-z]:\/|\/)/i;
const DRIVE_LETTER = /^[a-z]:/i;
/** Either separator, for external input that may come from Windows. */
export const PATH_SEPARATOR = /[/\\]/;
/** The last dot of a name and the text after it, unless the name starts with that dot. */
export const LAST_EXTENSION = /(?<=.)\.[^.]*$/;
/** Does not match the slash of `/` or `c:/`. */
export const TRAILING_SLASHES = /(?<=[^/:])\/+$/;
/** A `./` or `/` at the start, or a lone `.`. */
export const LEADING_DOT_OR_SLASH = /^\.?(?:\/|$)/;
const SLASH_AFTER_NAME = /(?<=.)\/$/;

export function join(directory: string, name: string): string {
  if (directory === "" || name === "") return directory + name;
  return getDirectoryPrefix(directory) + name;
}

/** Returns `directory` with a trailing slash, or "" for "". */
export function getDirectoryPrefix(directory: string): string {
  return directory === "" || directory.endsWith("/") ? directory : `${directory}/`;
}

export function isAbsolute(path: string): boolean {
  return FILE_SYSTEM_ROOT.test(path);
}

export function hasDriveLetter(path: string): boolean {
  return DRIVE_LETTER.test(path);
}

/** Returns `src` for `src/`. The root `/` is unchanged. */
export function stripTrailingSlash(path: string): string {
  return path.replace(SLASH_AFTER_NAME, "");
}

/** Returns the parent of `path`, or undefined for a file system root and for "". */
export function getDirname(path: string): string | undefined {
  const rootLength = FILE_SYSTEM_ROOT.exec(path)?.[0].length ?? 0;
  if (path.length <= rootLength) return undefined;
  return path.slice(0, Math.max(rootLength, path.lastIndexOf("/")));
}

export function getBasename(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1) || path;
}

/** Returns `target` relative to `base`: "" if they are equal, undefined if it is outside. */
export function getRelativePath(base: string, target: string): string | undefined {
  if (target === base) return "";
  const prefix = getDirectoryPrefix(base);
  return target.startsWith(prefix) ? target.slice(prefix.length) : undefined;
}

/** Returns `a`, `a/b` and `a/b/c` for `a/b/c`. */
export function listPathPrefixes(path: string): string[] {
  let prefix = "";
  return path === "" ? [] : path.split("/").map((name) => (prefix = join(prefix, name)));
}

/** Returns `directory` and its ancestors up to `root`, or [] if it is outside `root`. */
export function listAncestorDirectories(root: string, directory: string): string[] {
  const directories: string[] = [];
  for (
    let current: string | undefined = directory;
    current && getRelativePath(root, current) !== undefined;
    current = getDirname(current)
  )
    directories.push(current);
  return directories;
}

/** Resolves `path` against `directory` and normalizes `.` and `..`, without following links. */
export function resolve(directory: string, path: string): string {
  const fullPath = isAbsolute(path) ? path : join(directory, path);
  const root = FILE_SYSTEM_ROOT.exec(fullPath)?.[0] ?? "";
  const names: string[] = [];
  for (const name of fullPath.slice(root.length).split("/")) {
    if (name === "" || name === ".") continue;
    if (name !== "..") names.push(name);
    else if (names.length > 0 && names.at(-1) !== "..") names.pop();
    else if (root === "") names.push(name);
  }
  return join(root, names.join("/"));
}

/** Returns `to` relative to `from`, using `..` where needed. Undefined if they share no root. */
export function computeRelativePath(from: string, to: string): string | undefined {
  let parentSteps = "";
  for (
    let current: string | undefined = from;
    current !== undefined;
    current = getDirname(current)
  ) {
    const relativePath = getRelativePath(current, to);
    if (relativePath !== undefined) return join(parentSteps, relativePath);
    parentSteps = join(parentSteps, "..");
  }
  return undefined;
}

/** Returns the deepest path that equals or contains each of `paths`, if there is one. */
export function findCommonAncestor(paths: readonly string[]): string | undefined {
  let ancestor: string | undefined = paths[0];
  for (const path of paths) {
    while (ancestor !== undefined && getRelativePath(ancestor, path) === undefined) {
      ancestor = getDirname(ancestor);
    }
  }
  return ancestor;
}

/** For paths in documents, where `/src` is relative to the root of a tree or site. */
export function stripLeadingSlashes(path: string): string {
  return path.replace(/^\/+/, "");
}
