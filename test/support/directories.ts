import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { toSystemPath } from "../../src/node/location";
import { removeDirectory } from "./globalSetup.mjs";

/** Path to contents. A path that ends in `/` is a directory. */
export type Files = Record<string, string | Uint8Array | { link: string } | { pipe: true }>;

let scratch: string | undefined;
let made = 0;

/** A new directory, removed when the tests end. Any user can read it. */
export function makeDirectory(files: Files | string[] = {}, name = "root") {
  if (scratch === undefined) {
    const top = (scratch = fs.realpathSync.native(
      fs.mkdtempSync(path.join(os.tmpdir(), "treescribe-test-")),
    ));
    fs.chmodSync(top, 0o755);
    if (!process.env.VITEST) process.on("exit", () => removeDirectory(top));
  }
  const directory = path.join(scratch, String(made++), name);
  writeFiles(directory, files);
  return directory;
}

export function writeFiles(directory: string, files: Files | string[]) {
  fs.mkdirSync(directory, { recursive: true });
  const entries = Array.isArray(files)
    ? files.map((name) => [name, ""] as const)
    : Object.entries(files);
  for (const [name, content] of entries) {
    const file = path.join(directory, name);
    fs.mkdirSync(toSystemPath(name.endsWith("/") ? file : path.dirname(file)), { recursive: true });
    if (name.endsWith("/")) continue;
    if (typeof content === "string" || content instanceof Uint8Array)
      fs.writeFileSync(toSystemPath(file), content);
    else if ("link" in content) fs.symlinkSync(content.link, toSystemPath(file));
    else execFileSync("mkfifo", [file]);
  }
}

/** An indented template literal as text: without the margin, and with one final newline. */
export function dedent(text: string) {
  const lines = text.replace(/^\n/, "").trimEnd().split("\n");
  const margin = /\n( *)$/.exec(text)?.[1].length ?? 0;
  return `${lines.map((line) => line.slice(margin)).join("\n")}\n`;
}
