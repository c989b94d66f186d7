import assert from "node:assert/strict";
import childProcess, { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import path from "node:path";
import { getWindowsDevicePath, writeAtomically } from "../../../src/node/atomicFile";
import { getCliPath, run, runTreescribe } from "../../support/cli";
import { makeDirectory } from "../../support/directories";
import { toMarkedBlock } from "../../support/documents";
import { linux, posix } from "../../support/platform";

const OLD = "the old text\n";
const OTHER_USER = 4321;

/** A script for `node -r`, which runs before the command and may replace functions of `fs`. */
const writePreloadScript = (code: string) =>
  path.join(makeDirectory({ "hook.js": `const fs = require("fs");\n${code}` }), "hook.js");

describe("writing a file", () => {
  afterEach(() => {
    vi.restoreAllMocks();
    syncBuiltinESMExports();
  });
  const createOldFile = () => path.join(makeDirectory({ file: OLD }), "file");
  const createHardLinkedFile = () => {
    const file = createOldFile();
    fs.linkSync(file, `${file}2`);
    return file;
  };
  const put = (file: string, text: string) =>
    writeAtomically(file, (descriptor) => fs.writeSync(descriptor, text));
  const readText = (file: string) => fs.readFileSync(file, "utf8");
  const listSiblings = (file: string) => fs.readdirSync(path.dirname(file)).sort();
  const createNoSpaceError = () =>
    Object.assign(new Error("ENOSPC: no space, write"), { syscall: "write" });

  for (const text of ["", "short\n", "a text that is longer than the old one\n"]) {
    it(`keeps its hard links, at ${text.length} bytes`, async () => {
      const file = createHardLinkedFile();
      await put(file, text);
      assert.deepEqual([readText(file), readText(`${file}2`)], [text, text]);
      assert.deepEqual(listSiblings(file), ["file", "file2"]);
    });
  }

  for (const [kind, make] of Object.entries({
    plain: createOldFile,
    "hard-linked": createHardLinkedFile,
  })) {
    it(`leaves a ${kind} file as it is until all is written, and if that fails`, async () => {
      const file = make();
      const before = listSiblings(file);
      const writing = writeAtomically(file, (descriptor) => {
        fs.writeSync(descriptor, "half");
        assert.equal(readText(file), OLD);
        throw createNoSpaceError();
      });
      await assert.rejects(writing, { message: `Cannot write ${file}: no space.` });
      assert.deepEqual([readText(file), listSiblings(file)], [OLD, before]);
    });

    posix.it(`keeps a ${kind} file's mode, owner and group`, async () => {
      const file = make();
      // Only root can make a file of another user. Anyone else may have a second group.
      if (process.getuid!() === 0) fs.chownSync(file, OTHER_USER, OTHER_USER + 1);
      else fs.chownSync(file, process.getuid!(), process.getgroups!().at(-1)!);
      fs.chmodSync(file, 0o640);
      const facts = ({ uid, gid, mode } = fs.statSync(file)) => ({ uid, gid, mode });
      const before = facts();
      await put(file, "new");
      assert.deepEqual([readText(file), facts()], ["new", before]);
    });

    linux.it(`keeps a ${kind} file's extended attributes`, async ({ skip }) => {
      // Node.js cannot set or read them, and GNU's tar is on every Linux.
      const file = createOldFile();
      const runTar = (args: string[], input?: Buffer) =>
        execFileSync("tar", args, { cwd: path.dirname(file), input, stdio: "pipe" });
      const note = "SCHILY.xattr.user.note";
      const hasNote = () => runTar(["--xattrs", "-cf-", "file"]).includes(`${note}=kept`);
      const archive = runTar(["--format=pax", `--pax-option=${note}:=kept`, "-cf-", "file"]);
      runTar(["--xattrs", "--overwrite", "-xf-"], archive);
      if (!hasNote()) skip("needs extended attributes in the temporary directory");
      if (make === createHardLinkedFile) fs.linkSync(file, `${file}2`);
      await put(file, "new");
      assert.ok(hasNote());
    });
  }

  linux.it(
    "replaces a plain file in one step, from a temporary file that is on the disk",
    async () => {
      const file = createOldFile();
      const reader = fs.openSync(file, "r");
      const sync = vi
        .spyOn(fs, "fsyncSync")
        .mockImplementation(() => assert.equal(readText(file), OLD));
      await put(file, "new");
      assert.deepEqual([fs.readFileSync(reader, "utf8"), sync.mock.calls.length], [OLD, 1]);
      fs.closeSync(reader);
    },
  );

  posix.it("stays the same file where its owner cannot be given to a new one", async () => {
    const file = createOldFile();
    const { ino } = fs.statSync(file);
    vi.spyOn(fs, "fchownSync").mockImplementation(() => assert.fail("not permitted"));
    await put(file, "new");
    assert.deepEqual([readText(file), fs.statSync(file).ino], ["new", ino]);
  });

  it("stays the same file where its attributes cannot be copied", async () => {
    const file = createOldFile();
    const { ino } = fs.statSync(file);
    vi.spyOn(childProcess, "spawnSync").mockImplementation(() => ({ status: 1 }));
    syncBuiltinESMExports();
    await put(file, "new");
    assert.deepEqual([readText(file), fs.statSync(file).ino], ["new", ino]);
  });

  it("does not overwrite a file that has the temporary file's name", async () => {
    const file = createOldFile();
    const other = path.join(path.dirname(file), `.treescribe-${process.pid}-1.tmp`);
    fs.writeFileSync(other, OLD);
    vi.spyOn(Date, "now").mockImplementation(() => 1);
    await assert.rejects(put(file, "new"), /already exists/);
    assert.deepEqual([readText(file), readText(other)], [OLD, OLD]);
  });

  linux.it("keeps the set-user bit, which a user's write clears", () => {
    const file = createOldFile();
    const cwd = path.dirname(file);
    if (process.getuid!() === 0) fs.chownSync(file, 65534, 65534);
    fs.chmodSync(file, 0o4755);
    fs.chmodSync(cwd, 0o777);
    assert.equal(runTreescribe(["-o", "file"], { cwd, unprivileged: true }).code, 0);
    assert.equal(fs.statSync(file).mode & 0o7777, 0o4755);
  });

  posix.it("keeps the temporary copy of a private file private", async () => {
    const file = createHardLinkedFile();
    fs.chmodSync(file, 0o600);
    assert.equal(await writeAtomically(file, (to) => fs.fstatSync(to).mode & 0o777), 0o600);
  });

  /** Makes the writes into the old file fail, each after a few bytes, for which `fails` says so. */
  const failWrites = (fails: (count: number) => boolean) => {
    const real = fs.writeSync;
    let count = 0;
    vi.spyOn(fs, "writeSync").mockImplementation(
      (to: number, bytes: Buffer, at?: number, length = 0) => {
        if (at === undefined) return real(to, bytes);
        if (fails(++count)) throw createNoSpaceError();
        return real(to, bytes, at, Math.min(length, 8), at);
      },
    );
  };
  const LONGER = "A NEW TEXT, WHICH IS LONGER";

  for (const failing of [1, 2, 3, 4]) {
    it(`restores a hard-linked file when write ${failing} into it fails`, async () => {
      const file = createHardLinkedFile();
      failWrites((count) => count === failing);
      await assert.rejects(put(file, LONGER), /no space\.$/);
      assert.deepEqual([readText(file), listSiblings(file)], [OLD, ["file", "file2"]]);
    });
  }

  it("touches no old byte of a hard-linked file when the disk fills up", async () => {
    const file = createHardLinkedFile();
    failWrites((count) => count > 1);
    await assert.rejects(put(file, LONGER), /no space\.$/);
    assert.equal(readText(file), OLD);
  });

  it("names the backup file if the old content cannot be restored", async () => {
    const file = createHardLinkedFile();
    failWrites((count) => count > 3);
    const message = await put(file, LONGER).catch((error: Error) => error.message);
    assert.equal(readText(/new content is in (.*)\.$/.exec(`${message}`)![1]), LONGER);
  });

  posix.it("follows dangling links", async () => {
    const top = makeDirectory({
      "deep/er/second": { link: "../real" },
      short: { link: "deep/er" },
      first: { link: "short/second" },
    });
    await put(path.join(top, "first"), "new");
    assert.equal(readText(path.join(top, "deep/real")), "new");
    assert.ok(fs.lstatSync(path.join(top, "first")).isSymbolicLink());
  });

  posix.it("rejects a loop of links, and a link into a missing directory", async () => {
    const top = makeDirectory({ loop: { link: "loop" }, lost: { link: "no/file" } });
    await assert.rejects(put(path.join(top, "loop"), ""), /too many symbolic links/);
    await assert.rejects(put(path.join(top, "lost"), ""), /no such file/);
    assert.deepEqual(fs.readdirSync(top), ["loop", "lost"]);
  });

  posix.it("rejects a file that is read-only, though its directory is not", () => {
    const file = createOldFile();
    const cwd = path.dirname(file);
    if (process.getuid!() === 0) fs.chownSync(file, 65534, 65534);
    fs.chmodSync(file, 0o444);
    fs.chmodSync(cwd, 0o777);
    assert.match(
      runTreescribe(["-o", "file"], { cwd, unprivileged: true }).err,
      /permission denied/,
    );
    assert.equal(readText(file), OLD);
  });

  posix.it("writes into a pipe, and leaves it one", async () => {
    const pipe = path.join(makeDirectory({ pipe: { pipe: true } }), "pipe");
    const reader = fs.openSync(pipe, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    await put(pipe, "new");
    assert.deepEqual([fs.readFileSync(reader, "utf8"), fs.statSync(pipe).isFIFO()], ["new", true]);
    fs.closeSync(reader);
  });

  for (const sent of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    posix.it(`leaves nothing behind when it gets ${sent}`, () => {
      const file = createOldFile();
      // The signal comes once the temporary file is full.
      const hook = writePreloadScript(`const real = fs.fsyncSync;
        fs.fsyncSync = (to) => (real(to), process.emit("${sent}", "${sent}"));`);
      const args = ["-r", hook, getCliPath(), "-o", file, path.dirname(file)];
      const { signal } = spawnSync(process.execPath, args);
      assert.deepEqual([signal, readText(file), listSiblings(file)], [sent, OLD, ["file"]]);
    });
  }

  it("stops listening for signals once it is done", async () => {
    const before = process.listenerCount("SIGTERM");
    await put(createOldFile(), "new");
    assert.equal(process.listenerCount("SIGTERM"), before);
  });

  posix.it("gives a new file the mode that any other new file gets", async () => {
    const usual = createOldFile();
    await put(`${usual}2`, "new");
    assert.equal(fs.statSync(`${usual}2`).mode, fs.statSync(usual).mode);
  });

  it("syncs a hard-linked file before it deletes the temporary file", async () => {
    const file = createHardLinkedFile();
    const seen: [string, number][] = [];
    vi.spyOn(fs, "fsyncSync").mockImplementation(() =>
      seen.push([readText(file), listSiblings(file).length]),
    );
    await put(file, "new");
    assert.deepEqual(seen.at(-1), ["new", 3]);
  });

  it("treats NUL as a device on Windows, and as a file name elsewhere", () => {
    for (const name of ["NUL", "nul", "NUL:", "out\\Nul", "d:/out/nul", "\\\\.\\NUL"])
      assert.equal(getWindowsDevicePath(name, "win32"), "\\\\.\\NUL");
    for (const name of ["null", "annul", "nul\\a"])
      assert.equal(getWindowsDevicePath(name, "win32"), undefined);
    assert.equal(getWindowsDevicePath("NUL", "linux"), undefined);
    const cwd = makeDirectory();
    const { code, out } = runTreescribe(["-o", "NUL"], { cwd });
    const made = process.platform === "win32" ? [] : ["NUL"];
    assert.deepEqual([code, out, fs.readdirSync(cwd)], [0, "", made]);
  });
});

describe("a document that is modified during --update", () => {
  it("keeps the concurrent modification", () => {
    const stale = toMarkedBlock("src", "src/\n└── old.ts");
    const cwd = makeDirectory({ "README.md": stale, "src/new.ts": "" });
    // The same length, so that only the contents tell.
    const saved = stale.replace("old.ts", "own.ts");
    // The save comes after the document was read, as the temporary file is opened.
    const hook = writePreloadScript(`const real = fs.openSync;
      fs.openSync = (file, ...rest) => {
        if (String(file).endsWith(".tmp")) fs.writeFileSync("README.md", ${JSON.stringify(saved)});
        return real(file, ...rest);
      };`);
    const { code, out, err } = run(process.execPath, ["-r", hook, getCliPath(), "--update"], {
      cwd,
    });
    assert.match(err, /README.md.* changed during the update, and was not written/);
    assert.deepEqual([code, out, fs.readdirSync(cwd)], [2, "", ["README.md", "src"]]);
    assert.equal(fs.readFileSync(path.join(cwd, "README.md"), "utf8"), saved);
  });
});
