import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { asyncFileSystem } from "../../../src/node/asyncFileSystem";
import { getCliPath, run, runTreescribe } from "../../support/cli";
import { makeDirectory } from "../../support/directories";
import { linux } from "../../support/platform";

linux.describe("file system edge cases", () => {
  /** Runs the command after a line of shell. */
  const runAfterShellCommand = (line: string, cwd: string, ...args: string[]) =>
    run("bash", ["-c", `${line}; exec "$@"`, "-", process.execPath, getCliPath(), ...args], {
      cwd,
    });
  const createManyDirectories = (inEach: Record<string, string | object>) =>
    makeDirectory(
      Object.fromEntries(
        Array.from({ length: 3000 }, (_, at) =>
          Object.entries(inEach).map(([name, content]) => [`${at % 60}/${at}/${name}`, content]),
        ).flat(),
      ),
    );
  const createDirectoryChain = (levels: number) => {
    const cwd = makeDirectory();
    const code = `for (let at = 0; at < ${levels}; at++) { fs.mkdirSync("d"); process.chdir("d"); }`;
    run(process.execPath, ["-e", code], { cwd });
    return cwd;
  };

  it("a long walk matches tree's output", () => {
    const cwd = createManyDirectories({ é: "x", "bad\udcff": "" });
    fs.symlinkSync("é", path.join(cwd, "59/2999/link"));
    fs.chmodSync(path.join(cwd, "58/2998"), 0);
    for (const flags of ["-a", "-pugsD", "-U"]) {
      const options = { cwd, unprivileged: true };
      const [ours, theirs] = [
        runTreescribe([flags, "--inodes"], options),
        run("tree", [flags, "--inodes"], options),
      ];
      assert.ok(ours.bytes.equals(theirs.bytes) && ours.code === 2, flags);
    }
  });

  it("links to their neighbours count and sort as in tree", () => {
    const links = { a: "folder", b: "file", c: "a", d: "gone", e: "d", f: "./folder", g: "g" };
    const cwd = makeDirectory({ "folder/in": "", file: "xy" });
    fs.chmodSync(path.join(cwd, "file"), 0o755);
    for (const [name, target] of Object.entries(links))
      fs.symlinkSync(target, path.join(cwd, name));
    for (const flags of ["--dirsfirst", "-d", "-s", "-F"])
      assert.equal(runTreescribe([flags], { cwd }).out, run("tree", [flags], { cwd }).out, flags);
  });

  it("a collapsed directory keeps its … among directories with sizes", () => {
    const cwd = makeDirectory(["dist/js/a"]);
    const { out } = runTreescribe(["-d", "--du", "--collapse", "dist"], { cwd });
    assert.match(out, /dist\n.*…\n/);
  });

  it("the async file system lists a huge directory completely, including a late non-UTF-8 name", async () => {
    const names = Array.from({ length: 10_050 }, (_, at) => `f${at}`);
    const directory = makeDirectory(names);
    const listNames = async () =>
      (await asyncFileSystem.readDirectory(directory, { stats: false, diskOrder: false }))
        .map(({ name }) => name)
        .sort();
    assert.deepEqual(await listNames(), names.toSorted());
    fs.writeFileSync(Buffer.from(`${directory}/z\xff`, "latin1"), "");
    assert.deepEqual(await listNames(), [...names, "z\udcff"].sort());
  });

  it("works with a low limit on open files", () => {
    const cwd = createManyDirectories({ ".gitignore": "a", a: "", b: "" });
    for (const limit of [24, 40]) {
      const { out, err } = runAfterShellCommand(`ulimit -n ${limit}`, cwd, "--gitignore", "-F");
      assert.deepEqual([out.split("\n").at(-2), err], ["3061 directories, 3000 files", ""]);
    }
  });

  it("2,000 levels are listed, in any mode", () => {
    const cwd = createDirectoryChain(2000);
    for (const flags of ["-a", "--du", "--gitignore", "--condense", "-X"]) {
      const { out, code } = runTreescribe([flags, "--report"], { cwd });
      assert.deepEqual([/2001(?= dir|<)/.test(out), code], [true, 0], flags);
    }
  });

  it("a path longer than the system allows is a marked row", () => {
    const { out, code } = runTreescribe(["-i"], { cwd: createDirectoryChain(2100) });
    assert.deepEqual([out.includes("\nd  [error opening dir]\n"), code], [true, 2]);
  });

  it("a directory that can be read but not entered has marked rows", () => {
    const cwd = makeDirectory(["a/b"]);
    fs.chmodSync(path.join(cwd, "a"), 0o444);
    const { out, code } = runTreescribe(["-si", "a"], { cwd, unprivileged: true });
    assert.deepEqual([out.split("\n")[1], code], ["[          ?]  b  [error reading entry]", 2]);
  });

  it("pipes named as rule files are not opened", () => {
    const pipe = { pipe: true } as const;
    const cwd = makeDirectory({
      ".gitignore": pipe,
      ".treeignore": pipe,
      ".info": pipe,
      "a/.git": pipe,
    });
    assert.match(runTreescribe(["--tidy", "--info"], { cwd }).out, /\.gitignore\n/);
    assert.equal(runTreescribe(["--tidy", "a"], { cwd }).code, 0);
  });

  it("a full disk keeps the old file, and reports the error", () => {
    const cwd = makeDirectory({
      out: "old",
      ...Object.fromEntries(Array.from({ length: 300 }, (_, at) => [`file-${at}`, ""])),
    });
    const { err, code } = runAfterShellCommand("ulimit -f 1", cwd, "-o", "out");
    assert.deepEqual([err, code], ["treescribe: Cannot write out: file too large.\n", 1]);
    assert.deepEqual(
      [fs.readFileSync(path.join(cwd, "out"), "utf8"), fs.readdirSync(cwd).length],
      ["old", 301],
    );
    assert.match(
      runAfterShellCommand("exec >/dev/full", cwd).err,
      /^treescribe: Cannot write to standard output: no space left/,
    );
  });

  for (const signal of ["SIGKILL", "SIGTERM"] as const) {
    it(`${signal} during -o leaves the old file`, async () => {
      // Each level has two links to the next, so following them would take for ever.
      const links = Array.from({ length: 30 }, (_, at) =>
        ["a", "b"].map((name) => [`${at}/${name}`, { link: `../${at + 1}` }]),
      );
      const cwd = makeDirectory({ ...Object.fromEntries(links.flat()), "to/out": "old" });
      const watcher = fs.watch(path.join(cwd, "to"));
      const child = spawn(process.execPath, [getCliPath(), "-l", "0", "-o", "to/out"], { cwd });
      await once(watcher, "change");
      watcher.close();
      child.kill(signal);
      assert.deepEqual(await once(child, "exit"), [null, signal]);
      assert.equal(fs.readFileSync(path.join(cwd, "to/out"), "utf8"), "old");
      if (signal === "SIGTERM") assert.deepEqual(fs.readdirSync(path.join(cwd, "to")), ["out"]);
    });
  }
});
