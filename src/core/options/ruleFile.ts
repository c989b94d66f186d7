import { getErrorMessage, IoError, limits, UserError } from "../base/errors";
import { formatCount } from "../base/text";
import type { WalkOptions } from "./walkOptions";

/**
 * Returns undefined if the file is missing. If it is unreadable, only warns, unless `isIgnoreFile`:
 * then it rejects, since ignored entries would become visible.
 */
export async function readRuleFile(
  walkOptions: WalkOptions,
  path: string,
  { isIgnoreFile = false } = {},
): Promise<Uint8Array | undefined> {
  try {
    return await walkOptions.fileSystem.readFile(path, limits.ruleFileBytes);
  } catch (error) {
    if (error instanceof UserError) throw error;
    if (isIgnoreFile) throw new IoError("ignore-file-unreadable", { file: path, cause: error });
    walkOptions.warn?.(`Cannot read ${path}: ${getErrorMessage(error)}`);
    return undefined;
  }
}

/** Reads a file named by a flag. Rejects if it is missing; a device such as /dev/null is empty. */
export async function readNamedFile(walkOptions: WalkOptions, path: string): Promise<Uint8Array> {
  const bytes = await readRuleFile(walkOptions, path);
  if (bytes !== undefined) return bytes;
  if ((await walkOptions.fileSystem.stat(path))?.kind === "character") return new Uint8Array();
  throw new UserError("not-a-regular-file", { file: path });
}

export function checkPatternLength(pattern: string, file: string, line: number): void {
  if (pattern.length <= limits.patternLength) return;
  const limit = formatCount(limits.patternLength, "character");
  throw new UserError("pattern-too-long", { file, line, limit });
}
