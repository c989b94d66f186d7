import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { UserError } from "../core/base/errors";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** Windows treats these names as devices in any directory, but Node.js would create files. */
const WINDOWS_DEVICE = /(?:^|[\\/:])(nul|con|prn|aux|(?:com|lpt)[1-9]):?$/i;

/**
 * Replaces the contents of `file` and preserves its metadata. `write` fills a temporary file, which
 * is renamed over `file`, or copied into it if a rename would lose a hard link or the owner. On
 * failure the old contents remain. A device or pipe is written directly. `beforeCommit` runs once
 * the new contents are on disk, and may throw to abort.
 */
export async function writeAtomically<T>(
  file: string,
  write: (descriptor: number, temporaryFile: string) => T | Promise<T>,
  beforeCommit?: () => Promise<void>,
): Promise<T> {
  let temporaryFile: string | undefined;
  let descriptor: number | undefined;
  const removeTemporaryFile = (): void =>
    void (temporaryFile && fs.rmSync(temporaryFile, { force: true }));
  const onSignal = (signal: NodeJS.Signals): void => {
    removeTemporaryFile();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.once(signal, onSignal);
  try {
    const device = getWindowsDevicePath(file);
    if (device) return await write((descriptor = fs.openSync(device, fs.constants.O_WRONLY)), "");
    const original = fs.statSync(file, { throwIfNoEntry: false });
    if (original && !original.isFile())
      return await write((descriptor = fs.openSync(file, "w")), "");
    const target = resolveLinkChain(file);
    if (original) fs.accessSync(target, fs.constants.W_OK);
    const directory = fs.realpathSync.native(path.dirname(target));
    const name = path.join(directory, `.treescribe-${process.pid}-${Date.now()}.tmp`);
    descriptor = fs.openSync(name, "wx", original ? 0o600 : 0o666);
    temporaryFile = name;
    const canReplace =
      !original || copyOwnerAndAttributes(descriptor, temporaryFile, target, original);
    const result = await write(descriptor, temporaryFile);
    // Writing clears the setuid and setgid bits.
    if (original && canReplace) fs.fchmodSync(descriptor, original.mode & 0o7777);
    fs.fsyncSync(descriptor);
    fs.closeSync(descriptor);
    descriptor = undefined;
    await flushSignals();
    await beforeCommit?.();
    if (canReplace) fs.renameSync(temporaryFile, target);
    else {
      // If the old contents cannot be restored either, the temporary file is kept as a backup.
      overwriteInPlace(target, name, () => (temporaryFile = undefined));
    }
    return result;
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new UserError("write-failed", { file, cause: error });
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
    removeTemporaryFile();
    await flushSignals();
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}

/**
 * Runs the handlers of signals that arrived during a blocking call, which are lost if their
 * listener is removed first. The event loop polls for signals between two iterations.
 */
async function flushSignals(): Promise<void> {
  await setImmediate();
  await setImmediate();
}

/** Returns the device path for a reserved Windows name such as `nul`, or else undefined. */
export function getWindowsDevicePath(
  file: string,
  platform = process.platform,
): string | undefined {
  const name = platform === "win32" ? WINDOWS_DEVICE.exec(file)?.[1] : undefined;
  return name && `\\\\.\\${name.toUpperCase()}`;
}

/** Follows symbolic links, even to a missing target. An earlier `stat` has rejected any loop. */
function resolveLinkChain(file: string): string {
  let current = file;
  while (fs.lstatSync(current, { throwIfNoEntry: false })?.isSymbolicLink()) {
    const target = fs.readlinkSync(current);
    // Not `path.join`: the system must resolve a `..` that follows a link to a directory.
    current = path.isAbsolute(target) ? target : `${path.dirname(current)}${path.sep}${target}`;
    current = path.join(fs.realpathSync.native(path.dirname(current)), path.basename(current));
  }
  return current;
}

/**
 * Copies the owner, ACLs and extended attributes of `target` to the temporary file, and returns
 * whether that succeeded. Node.js has no API for the last two, so GNU `cp` copies them.
 */
function copyOwnerAndAttributes(
  descriptor: number,
  temporaryFile: string,
  target: string,
  original: fs.Stats,
): boolean {
  if (original.nlink > 1 || process.platform !== "linux") return false;
  try {
    fs.fchownSync(descriptor, original.uid, original.gid);
  } catch {
    // Only root may change a file's owner.
    return false;
  }
  const args = ["--attributes-only", "--preserve=mode,xattr", "--", target, temporaryFile];
  return spawnSync("/bin/cp", args, { stdio: "ignore" }).status === 0;
}

/**
 * Copies `source` into `target`, keeping its inode. It is synchronous, so no signal handler can
 * interrupt it. On failure it restores the old bytes, or else calls `onRestoreFailure` and throws.
 */
function overwriteInPlace(target: string, source: string, onRestoreFailure: () => void): void {
  const [original, newBytes] = [fs.readFileSync(target), fs.readFileSync(source)];
  const descriptor = fs.openSync(target, "r+");
  const writeRange = (bytes: Buffer, from: number, to: number): void => {
    while (from < to) from += fs.writeSync(descriptor, bytes, from, to - from, from);
  };
  let overwrittenLength = 0;
  try {
    // The file is extended first, so a full disk fails before an old byte is overwritten.
    writeRange(newBytes, original.length, newBytes.length);
    overwrittenLength = original.length;
    writeRange(newBytes, 0, Math.min(original.length, newBytes.length));
    fs.ftruncateSync(descriptor, newBytes.length);
    fs.fsyncSync(descriptor);
  } catch (error) {
    try {
      fs.ftruncateSync(descriptor, original.length);
      writeRange(original, 0, overwrittenLength);
    } catch {
      onRestoreFailure();
      throw new UserError("overwrite-failed", { file: target, cause: error, backupFile: source });
    }
    throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}
