import { hasStrayBytes, toBytes } from "../core/base/strayBytes";

const LONG_PATH_PREFIX = /^\/\/\?\/(UNC\/)?/;
const UPPERCASE_DRIVE = /^[A-Z]:/;

/** Normalizes a system path for core. On Windows: forward slashes and a lowercase drive letter. */
export function toLocation(path: string, platform: string = process.platform): string {
  if (platform !== "win32") return path;
  return path
    .replaceAll("\\", "/")
    .replace(LONG_PATH_PREFIX, (_, isShare?: string) => (isShare ? "//" : ""))
    .replace(UPPERCASE_DRIVE, (drive) => drive.toLowerCase());
}

/** Returns a buffer if `path` contains bytes that are not UTF-8. */
export function toSystemPath(path: string): string | Buffer {
  const isBytes = process.platform !== "win32" && hasStrayBytes(path);
  return isBytes ? Buffer.from(toBytes(path)) : path;
}
