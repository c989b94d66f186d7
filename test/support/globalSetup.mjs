import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/**
 * Gives all workers one temporary directory, and returns the teardown that removes it. A worker
 * has too little time at its exit to remove its own files.
 */
export default function setup() {
  const directory = fs.realpathSync.native(fs.mkdtempSync(path.join(os.tmpdir(), "treescribe-")));
  // Some tests run the command as an unprivileged user.
  fs.chmodSync(directory, 0o1777);
  process.env.TMPDIR = process.env.TEMP = directory;
  return () => removeDirectory(directory);
}

export function removeDirectory(directory) {
  if (process.platform === "win32") return fs.rmSync(directory, { recursive: true, force: true });
  // Unlike fs.rmSync, these handle unreadable directories and paths longer than PATH_MAX.
  execFileSync("sh", [
    "-c",
    'rm -rf "$0" 2>&- || { chmod -R u+rwx "$0"; rm -rf "$0"; }',
    directory,
  ]);
}
