import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { RunCache, type FileSystem } from "../../../src/core/base/fileSystem";
import { createConfinedFileSystem } from "../../../src/core/documents/project/cloneFileSystem";
import { resolveMarkerDirectory } from "../../../src/core/documents/project/scope";
import { asyncFileSystem } from "../../../src/node/asyncFileSystem";
import {
  listBlockPaths,
  createCommittedRepository,
  createDocumentScope,
} from "../../support/checkouts";
import { makeDirectory, writeFiles } from "../../support/directories";
import { linux, posix } from "../../support/platform";

const [COMPOSED, DECOMPOSED] = ["caf\u00e9", "cafe\u0301"];

posix.describe("a block on any checkout", () => {
  const files = {
    ".gitignore": "*.log\n",
    "README.md": "",
    "src/api/cart.ts": "cart",
    "src/api/to-web": { link: "../web" },
    "src/main.ts": "main",
    "src/start.ts": { link: "main.ts" },
    "src/web/.gitignore": "*.css\n",
    "src/web/.treeignore": "secret.ts\n",
    "src/web/deep/forced.css": "css",
    "src/web/deep/sample.log": "log",
    "src/web/index.ts": { link: "page.ts" },
    "src/web/nowhere": { link: "../../../elsewhere" },
    "src/web/page.ts": "page",
    "src/web/secret.ts": "secret",
  };
  const expected = [
    "api/",
    "api/cart.ts",
    "api/to-web -> ../web (directory)",
    "main.ts",
    "start.ts -> main.ts (file)",
    "web/",
    "web/.gitignore",
    "web/.treeignore",
    "web/deep/",
    "web/deep/forced.css",
    "web/deep/sample.log",
    "web/index.ts -> page.ts (file)",
    "web/nowhere -> ../../../elsewhere (nothing)",
    "web/page.ts",
  ];
  const sparseIndex = "sparse-checkout set --sparse-index src/api";
  /** The flags of `git clone`, and then git's commands in the clone. */
  const checkouts: Record<string, string[]> = {
    "a plain clone": [""],
    "no links": ["-c core.symlinks=false"],
    "no links, by the user's own config": [
      "-c core.symlinks=false",
      "config --unset core.symlinks",
    ],
    "index version 4": ["", "update-index --index-version 4"],
    "a split index": ["", "update-index --split-index"],
    "a sparse checkout": ["", "sparse-checkout set src/api"],
    "a sparse checkout of the top": ["--sparse"],
    "a sparse checkout by patterns": ["", "sparse-checkout set --no-cone cart.ts"],
    "a sparse checkout, split": ["", "update-index --split-index", "sparse-checkout set src/api"],
    "a sparse index": ["", sparseIndex],
    "a sparse index of the top": ["", "sparse-checkout set --sparse-index"],
    "a sparse index, version 4": ["-c index.version=4", sparseIndex],
    "a sparse index, packed": ["--no-local", sparseIndex],
    "a sparse index, with borrowed objects": ["--shared", sparseIndex],
    "a sparse index and no links": ["-c core.symlinks=false", sparseIndex],
  };

  for (const format of ["sha1", "sha256"]) {
    let origin: ReturnType<typeof createCommittedRepository> | undefined;
    for (const [name, [flags, ...commands]] of Object.entries(checkouts)) {
      it(`is the same with ${name} (${format})`, async () => {
        const { git, gitIn } = (origin ??= createCommittedRepository(
          files,
          `--object-format=${format}`,
        ));
        const clone = makeDirectory();
        git("clone", ...flags.split(" ").filter(Boolean), ".", clone);
        for (const command of commands) gitIn(clone, ...command.split(" "));
        for (const tracked of [false, true]) {
          assert.deepEqual(await listBlockPaths(clone, { directory: "src", tracked }), expected);
          assert.deepEqual(
            await listBlockPaths(clone, { directory: "src/api/to-web/deep", tracked }),
            ["forced.css", "sample.log"],
          );
        }
      });
    }
  }

  it("is the same in a sparse worktree", async () => {
    const { git, gitIn } = createCommittedRepository(files);
    const other = makeDirectory();
    git("worktree", "add", other);
    gitIn(other, ...sparseIndex.split(" "));
    assert.ok(!fs.existsSync(path.join(other, "src/web")));
    assert.deepEqual(await listBlockPaths(other, { directory: "src" }), expected);
  });

  it("follows a link that was checked out as a file, and sees it changed", async () => {
    const { top, git } = createCommittedRepository({
      "a/x": "",
      "b/y": "",
      "in/link": { link: "../a" },
    });
    git("config", "core.symlinks", "false");
    fs.rmSync(path.join(top, "in/link"));
    writeFiles(top, { "in/link": "../b" });
    const blockOptions = { directory: "in", options: { followLinks: true } };
    assert.deepEqual(await listBlockPaths(top, blockOptions), [
      "link -> ../b (directory)",
      "link/y",
    ]);
    const staged = await listBlockPaths(top, { ...blockOptions, tracked: true });
    assert.deepEqual(staged, ["link -> ../a (directory)", "link/x"]);
  });

  it("shows a file that has replaced a link as a file", async () => {
    const { top } = createCommittedRepository({ a: "", b: { link: "a" } });
    fs.rmSync(path.join(top, "b"));
    writeFiles(top, { b: "words" });
    assert.deepEqual(await listBlockPaths(top), ["a", "b"]);
  });

  it("treats cyclic links as dangling", async () => {
    const { top } = createCommittedRepository({ a: { link: "b" }, b: { link: "a" } });
    assert.deepEqual(await listBlockPaths(top), ["a -> b (nothing)", "b -> a (nothing)"]);
  });

  it("skips an ignore file that a partial clone lacks, and rejects for a required object", async () => {
    const { top, git, gitIn } = createCommittedRepository({
      "a/.gitignore": "x\n",
      "a/one": "1",
      "b/.treeignore": "two\n",
      "b/two": "2",
      "c/link": { link: "../a" },
    });
    git("config", "uploadpack.allowFilter", "true");
    const clone = makeDirectory();
    gitIn(top, "clone", "--sparse", "--filter=blob:none", pathToFileURL(top).href, clone);
    assert.deepEqual(await listBlockPaths(clone, { directory: "a" }), [".gitignore", "one"]);
    await assert.rejects(
      listBlockPaths(clone, { directory: "b" }),
      /Cannot read the contents of b\/.treeignore/,
    );
    await assert.rejects(
      listBlockPaths(clone, { directory: "c" }),
      /Cannot read the contents of c\/link/,
    );
  });
});

describe("names in a block", () => {
  it("are in NFC, whatever their form on disk and in the index", async () => {
    for (const inIndex of [COMPOSED, DECOMPOSED]) {
      for (const onDisk of [COMPOSED, DECOMPOSED]) {
        const { top } = createCommittedRepository({
          ".gitignore": "*.log",
          [`${inIndex}/${inIndex}.log`]: "",
        });
        fs.rmSync(path.join(top, inIndex), { recursive: true });
        writeFiles(top, [`${onDisk}/${onDisk}.log`, `${onDisk}/new ${onDisk}`]);
        const inside = [`${COMPOSED}.log`, `new ${COMPOSED}`];
        for (const directory of [COMPOSED, DECOMPOSED])
          assert.deepEqual(await listBlockPaths(top, { directory }), inside);
        assert.deepEqual(await listBlockPaths(top, { document: `${onDisk}/README.md` }), inside);
        const linked = await listBlockPaths(top, {
          options: { markdownLinks: true },
          tracked: true,
        });
        assert.deepEqual(linked, [".gitignore", `${inIndex}/`, `${inIndex}/${inIndex}.log`]);
      }
    }
  });

  it("are in NFC without a repository", async () => {
    assert.deepEqual(await listBlockPaths(makeDirectory([DECOMPOSED])), [COMPOSED]);
  });

  linux.it("stay distinct if both forms exist", async () => {
    const { top } = createCommittedRepository([COMPOSED]);
    writeFiles(top, [DECOMPOSED]);
    assert.deepEqual(await listBlockPaths(top), [DECOMPOSED, COMPOSED]);
  });

  it("have the index's case where git ignores case", async () => {
    const { top, git } = createCommittedRepository(["docs/Guide.md"]);
    git("config", "core.ignorecase", "true");
    fs.rmSync(path.join(top, "docs"), { recursive: true });
    writeFiles(top, ["DOCS/guide.md"]);
    assert.deepEqual(await listBlockPaths(top), ["docs/", "docs/Guide.md"]);
    assert.deepEqual(await listBlockPaths(top, { document: "DOCS/guide.md" }), ["Guide.md"]);
  });

  it("must have the right case in a marker, also on a disk that ignores it", async () => {
    const top = makeDirectory(["lib/a"]);
    const toDiskCase = (location: string) => location.replace(/LIB$/, "lib");
    const source: FileSystem = {
      ...asyncFileSystem,
      stat: (location) => asyncFileSystem.stat(toDiskCase(location)),
      realPath: (location) => asyncFileSystem.realPath(toDiskCase(location)),
    };
    for (const around of [{}, { fileSystem: source }]) {
      await assert.rejects(resolveMarkerDirectory(await createDocumentScope(top, around), "LIB"), {
        message: "The directory LIB does not exist. LIB is spelled lib.",
      });
    }
  });
});

describe("a block of tracked files", () => {
  it("contains the staged and the intent-to-add files", async () => {
    const { top, git } = createCommittedRepository(["deleted", "kept", "unstaged"]);
    writeFiles(top, { ".treeignore": "kept", intended: "", "new/scratch": "", staged: "" });
    git("add", "staged");
    git("add", "--intent-to-add", "intended");
    git("rm", "deleted");
    fs.rmSync(path.join(top, "unstaged"));
    const expected = git("ls-files").trim().split("\n");
    assert.deepEqual(await listBlockPaths(top, { tracked: true }), expected);
    assert.deepEqual(await listBlockPaths(top, { options: { tracked: true } }), expected);
    for (const blockOptions of [{ tracked: true }, { options: { tracked: true } }])
      await assert.rejects(
        listBlockPaths(top, { ...blockOptions, directory: "new" }),
        /tracks nothing in new/,
      );
  });

  it("obeys the .treeignore that is staged", async () => {
    const { top } = createCommittedRepository({ ".treeignore": "a\n", a: "", b: "" });
    writeFiles(top, { ".treeignore": "b\n" });
    assert.deepEqual(await listBlockPaths(top, { tracked: true }), [".treeignore", "b"]);
    assert.deepEqual(await listBlockPaths(top), [".treeignore", "a"]);
  });

  it("is rejected without a repository", () =>
    assert.rejects(
      listBlockPaths(makeDirectory(["a"]), { tracked: true }),
      /needs a git repository/,
    ));
});

describe("a block whose git data is unreadable", () => {
  it("is rejected if the index is corrupt, has a newer version, or lacks its shared index", async () => {
    const { top, git } = createCommittedRepository(["a", "b"]);
    const index = path.join(top, ".git/index");
    const whole = fs.readFileSync(index);
    fs.writeFileSync(index, whole.subarray(0, 100));
    await assert.rejects(listBlockPaths(top), /Cannot read .*index: the file is truncated/);
    fs.writeFileSync(index, Buffer.from(whole).fill(5, 7, 8));
    await assert.rejects(listBlockPaths(top), /unsupported version 5/);
    fs.writeFileSync(
      index,
      Buffer.from(whole.toString("latin1").replace("TREE", "tree"), "latin1"),
    );
    await assert.rejects(listBlockPaths(top), /unsupported extension "tree"/);
    fs.writeFileSync(index, whole);
    git("update-index", "--split-index");
    fs.rmSync(path.join(top, git("rev-parse", "--shared-index-path").trim()));
    await assert.rejects(listBlockPaths(top), /sharedindex\.\w+ is missing/);
  });

  it("is rejected inside a submodule that is not checked out", async () => {
    const { top, git } = createCommittedRepository(["a"]);
    git(
      "-c",
      "protocol.file.allow=always",
      "submodule",
      "add",
      createCommittedRepository(["x"]).top,
      "sub",
    );
    const outer = [".gitmodules", "a", "sub/"];
    for (const tracked of [false, true]) {
      assert.deepEqual(await listBlockPaths(top, { tracked }), outer);
      assert.deepEqual(await listBlockPaths(top, { tracked, directory: "sub" }), ["x"]);
    }
    git("submodule", "deinit", "-f", "sub");
    writeFiles(top, ["sub/stray"]);
    assert.deepEqual(await listBlockPaths(top), outer);
    await assert.rejects(
      listBlockPaths(top, { directory: "sub" }),
      /submodule sub is not checked out/,
    );
  });
});

describe("the documents of one run", () => {
  it("read each directory and each of git's files once", async () => {
    const names = ["a", "b", "c"];
    const { top } = createCommittedRepository({
      ".gitignore": "*.log",
      ".treeignore": "*.tmp",
      ...Object.fromEntries(names.map((name) => [`packages/${name}/src/main.ts`, ""])),
    });
    const calls: string[] = [];
    const source: FileSystem = {
      ...asyncFileSystem,
      readDirectory: (location, wanted) => (
        calls.push(location),
        asyncFileSystem.readDirectory(location, wanted)
      ),
      readFile: (location, limit) => (
        calls.push(location),
        asyncFileSystem.readFile(location, limit)
      ),
    };
    const around = { fileSystem: source, cache: new RunCache() };
    for (const name of [...names, ...names]) {
      const document = `packages/${name}/README.md`;
      assert.deepEqual(await listBlockPaths(top, { ...around, document }), ["src/", "src/main.ts"]);
      const scope = await createDocumentScope(top, around, document);
      await createConfinedFileSystem(scope, scope.directory).readDirectory(scope.directory, {
        stats: false,
        diskOrder: false,
      });
    }
    assert.ok(calls.some((location) => location.endsWith(".git/index")));
    assert.deepEqual(calls, [...new Set(calls)]);
  });

  it("list no directory other than their ancestors", async () => {
    const { top } = createCommittedRepository(["packages/a/x", "packages/b/y", "tools/z"]);
    const listed: string[] = [];
    const list: FileSystem["readDirectory"] = (location, wanted) => {
      listed.push(path.basename(location));
      return asyncFileSystem.readDirectory(location, wanted);
    };
    await listBlockPaths(top, {
      fileSystem: { ...asyncFileSystem, readDirectory: list },
      document: "packages/a/README.md",
    });
    assert.deepEqual(listed, ["shop", "packages", "a"]);
  });
});
