import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { makeDirectory } from "./directories";
import { createTreeAdapter } from "./treeAdapter";

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
  input?: string | Uint8Array;
  /** Run without root privileges, so that permissions are enforced. */
  unprivileged?: boolean;
}

const NOBODY = 65534;
let cli: string | undefined;

/** The built command, copied to where any user can run it. */
export function getCliPath() {
  if (cli === undefined) {
    const directory = makeDirectory();
    fs.cpSync(path.join(process.env.TREESCRIBE_ROOT!, "dist"), directory, {
      recursive: true,
      filter: (file) => !file.endsWith(".map"),
    });
    cli = path.join(directory, "cli.js");
  }
  return cli;
}

let treeVersion: string | undefined;

/** Runs a program in a bare environment with a UTF-8 locale. Any `tree` gives the bytes of 2.1.0. */
export function run(program: string, args: string[], options: RunOptions = {}) {
  if (program !== "tree") return runAsItIs(program, args, options);
  treeVersion ??= /v([\d.]+)/.exec(runAsItIs("tree", ["--version"]).out)![1];
  const old = createTreeAdapter(treeVersion, {
    args,
    cwd: options.cwd ?? ".",
    charset: options.env?.TREE_CHARSET ?? "",
  });
  const result = runAsItIs("tree", old.args, options);
  const bytes = old.mend(result.bytes);
  return { ...result, bytes, out: bytes.toString() };
}

function runAsItIs(
  program: string,
  args: string[],
  { cwd, env, input, unprivileged }: RunOptions = {},
) {
  const user = unprivileged && process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  const bare = {
    PATH: process.env.PATH,
    HOME: "/nonexistent",
    GIT_CONFIG_NOSYSTEM: "1",
    LC_ALL: "C.UTF-8",
  };
  const result = spawnSync(program, args, {
    cwd,
    input,
    env: { ...bare, ...env },
    maxBuffer: 1 << 30,
    timeout: 25_000,
    ...user,
  });
  if (result.error) throw result.error;
  return {
    code: result.status,
    bytes: result.stdout,
    out: result.stdout.toString(),
    err: result.stderr.toString(),
  };
}

export function runTreescribe(args: string[], options?: RunOptions) {
  return run(process.execPath, [getCliPath(), ...args], options);
}
