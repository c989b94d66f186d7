import { isTraversed, type Entry } from "../base/entry";
import { UserError } from "../base/errors";
import { join, PATH_SEPARATOR } from "../base/paths";
import type { Scheduler } from "../base/scheduler";
import { toBytes } from "../base/strayBytes";
import { formatCount } from "../base/text";
import { isAbsoluteName, isCurrentDirectory } from "../import/paths/pathTree";
import { visitRows, type Row } from "../render/rows";
import { quoteExcerpt } from "../syntax/lines/textLines";

const FORBIDDEN_ON_WINDOWS = /[<>:"\\|?*\0-\x1f]/;

export type TargetPlatform = "windows" | "mac" | "posix";

const MAX_NAME_LENGTH = 255;
const MAX_PATH_LENGTH: Record<TargetPlatform, number> = { windows: 32_000, mac: 1023, posix: 4095 };
const DEVICE = /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[1-9¹²³]) *(?:\.|$)/i;

const MAX_ITEM_COUNT = 100_000;
const SLASH_BEFORE_ONE_NAME = /^\/(?=[^/\\]+$)/;
const HOME_PREFIX = /^~(?:[/\\]|$)/;

export interface CreationItem {
  path: string;
  isDirectory: boolean;
  /** The source entry. Undefined for an implied parent directory. */
  entry?: Entry;
}

export interface ItemsToCreate {
  /** Each directory precedes its contents. Paths are relative to the target directory. */
  items: CreationItem[];
  /** The paths of links, devices, placeholders and `...` rows, which are not created. */
  skippedPaths: string[];
}

/** Whether `root` denotes the target directory itself, as `.`, `/` and `<project>` do. */
export function isTargetRoot(root: Entry): boolean {
  return isCurrentDirectory(root) || (root.isPlaceholder === true && isTraversed(root));
}

/** A root written as `/my-project` names the project's directory, not an absolute path. */
export function getRootDirectoryName({ name }: Entry): string {
  return name.replace(SLASH_BEFORE_ONE_NAME, "");
}

export function createCreationError(path: string, reason: string): UserError {
  return new UserError("cannot-create", { path: quoteExcerpt(path), reason });
}

/** Lists the items that `roots` describe. With `includesRoots`, a named root is an item too. */
export async function collectItemsToCreate(
  roots: readonly Entry[],
  includesRoots: boolean,
  platform: TargetPlatform,
  scheduler: Scheduler,
): Promise<ItemsToCreate> {
  const items = new Map<string, CreationItem>();
  const skippedPaths: string[] = [];
  /** The path of the most recent row at each depth. */
  const pathByDepth: string[] = [];
  /** The depth of the skipped row whose descendants are being visited. */
  let skippedDepth = Infinity;

  const addItem = (path: string, isDirectory: boolean, entry?: Entry): void => {
    const existing = items.get(getPathIdentity(path, platform));
    if (existing && existing.path !== path) {
      throw createCreationError(
        path,
        `on this platform it is the same path as ${quoteExcerpt(existing.path)}`,
      );
    }
    if (existing) existing.isDirectory ||= isDirectory;
    else items.set(getPathIdentity(path, platform), { path, isDirectory, entry });
    if (items.size <= MAX_ITEM_COUNT) return;
    const limit = formatCount(MAX_ITEM_COUNT, "entry", "entries");
    throw new UserError("too-many-entries-to-create", { limit });
  };

  const visitRow = ({ entry, depth }: Row): void => {
    let path = (pathByDepth[depth] = pathByDepth[depth - 1] ?? "");
    if (depth <= skippedDepth) skippedDepth = Infinity;
    if (depth === 0 && (!includesRoots || isTargetRoot(entry))) return;
    const fullPath = join(path, entry.name);
    const isCreatable = !entry.isPlaceholder && (entry.kind === "file" || isTraversed(entry));
    if (depth > skippedDepth || !isCreatable) {
      skippedDepth = Math.min(skippedDepth, depth);
      skippedPaths.push((pathByDepth[depth] = fullPath));
      return;
    }
    const rowName = depth === 0 ? getRootDirectoryName(entry) : entry.name;
    if (isAbsoluteName(rowName) || HOME_PREFIX.test(fullPath))
      throw createCreationError(entry.name, "it is an absolute path");
    if (entry.name.split(PATH_SEPARATOR).includes(".."))
      throw createCreationError(fullPath, '".." leads out of its directory');
    const names = rowName.split("/").filter((name) => name !== "" && name !== ".");
    names.forEach((name, index) => {
      path = join(path, name);
      const violation = validateFileName(name, platform) ?? validatePathLength(path, platform);
      if (violation) throw createCreationError(path, violation);
      if (index < names.length - 1) addItem(path, true);
      else addItem(path, isTraversed(entry), entry);
    });
    pathByDepth[depth] = path;
  };
  for (const root of roots) await visitRows(root, { visitRow }, scheduler);
  return { items: [...items.values()], skippedPaths };
}

export function toTargetPlatform(platform: string): TargetPlatform {
  return platform === "win32" ? "windows" : platform === "darwin" ? "mac" : "posix";
}

/** Returns the reason why `name` is invalid on `platform`, or undefined if it is valid. */
export function validateFileName(name: string, platform: TargetPlatform): string | undefined {
  if (name.includes("\0")) return "a name cannot contain a NUL";
  const length = platform === "posix" ? toBytes(name).length : name.length;
  if (length > MAX_NAME_LENGTH) {
    return `a name can have at most ${MAX_NAME_LENGTH} ${platform === "posix" ? "bytes" : "characters"}`;
  }
  if (platform !== "posix" && /\p{Cs}/u.test(name)) return "its name is not valid Unicode";
  if (platform !== "windows") return undefined;
  const forbidden = FORBIDDEN_ON_WINDOWS.exec(name)?.[0];
  if (forbidden)
    return `Windows forbids ${forbidden < " " ? "control characters" : forbidden} in names`;
  if (/[. ]$/.test(name)) return "Windows forbids a dot or a space at the end of a name";
  return DEVICE.test(name) ? "Windows reserves that name for a device" : undefined;
}

/** Returns the reason why `path` is too long on `platform`, or undefined if it is not. */
export function validatePathLength(path: string, platform: TargetPlatform): string | undefined {
  const maxLength = MAX_PATH_LENGTH[platform];
  const isLong = path.length * 3 > maxLength && toBytes(path).length > maxLength;
  return isLong ? `a path can have at most ${maxLength} bytes` : undefined;
}

/** Returns a key that is equal for paths that `platform` treats as the same. */
function getPathIdentity(path: string, platform: TargetPlatform): string {
  if (platform === "posix") return path;
  return (platform === "mac" ? path.normalize() : path).toLowerCase();
}
