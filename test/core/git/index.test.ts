import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import * as fc from "fast-check";
import { ObjectStore, type RangeReadableFileSystem } from "../../../src/core/git/objectStore";
import { asyncFileSystem } from "../../../src/node/asyncFileSystem";
import { withGitSupport } from "../../../src/node/gitFileSystem";
import { toLocation } from "../../../src/node/location";
import { listBlockPaths, createCommittedRepository } from "../../support/checkouts";
import { makeDirectory, writeFiles } from "../../support/directories";
import { listVisiblePaths } from "../../support/engine";
import { posix } from "../../support/platform";

const filterFiles = (paths: string[]) => paths.filter((each) => !each.endsWith("/")).sort();

describe("--tracked", () => {
  const name = fc.constantFrom("a", "a.b", "a-b", "a0", "b", "\u00e9", "z".repeat(30));
  const file = fc.tuple(fc.array(name, { maxLength: 3 }), name);
  const paths = fc
    .array(file, { minLength: 300, maxLength: 300 })
    .map((all) => [
      ...new Set(all.map(([directories, last]) => [...directories, `${last}.x`].join("/"))),
    ]);
  const layouts = [2, 3, 4].flatMap((version) =>
    [false, true].map((isSplit) => ({ version, isSplit })),
  );

  layouts.forEach(({ version, isSplit }, seed) => {
    it(`lists what git does, in version ${version}${isSplit ? ", split" : ""}`, async () => {
      const [all] = await fc.sample(paths, { seed, numRuns: 1 });
      const format = seed % 3 === 0 ? "sha256" : "sha1";
      const { top, git } = createCommittedRepository(all.slice(20), `--object-format=${format}`);
      git("config", "splitIndex.maxPercentChange", "100");
      git("update-index", `--index-version=${version}`, ...(isSplit ? ["--split-index"] : []));
      const sorted = all.slice(20).sort();
      const changed = sorted.filter((_, at) => at % 7 === 0);
      writeFiles(top, Object.fromEntries([...all.slice(0, 20), ...changed].map((f) => [f, "x"])));
      git("add", ...all.slice(0, 10), ...changed);
      if (version > 2) git("add", "--intent-to-add", ...all.slice(10, 13));
      // A long run of deleted entries is compressed in the split index's bitmap.
      git("rm", "--cached", "-f", ...sorted.slice(3, 140));
      const expected = git("ls-files", "-z").split("\0").slice(0, -1).sort();
      assert.deepEqual(filterFiles(await listVisiblePaths(top, { tracked: true })), expected);
      assert.deepEqual(filterFiles(await listBlockPaths(top, { tracked: true })), expected);
    });
  });

  it("reads a path that is too long for the index's length field", async () => {
    const { top, git } = createCommittedRepository(["a", "z"]);
    const id = git("rev-parse", "HEAD:a").trim();
    const long = `${"m".repeat(200)}/`.repeat(21) + "end";
    git("update-index", "--add", "--cacheinfo", `100644,${id},${long}`);
    assert.deepEqual(filterFiles(await listBlockPaths(top, { tracked: true })), ["a", long, "z"]);
  });

  it("lists a file in conflict once", async () => {
    const { top, git } = createCommittedRepository({ a: "0" });
    for (const branch of ["one", "two"]) {
      git("checkout", "-b", branch, "main");
      writeFiles(top, { a: branch });
      git("commit", "-am", branch);
    }
    assert.throws(() => git("merge", "one"));
    assert.deepEqual(await listVisiblePaths(top, { tracked: true }), ["a"]);
    assert.deepEqual(await listBlockPaths(top, { tracked: true }), ["a"]);
  });

  it("uses a worktree's own index, from a subdirectory too", async () => {
    const { top, git, gitIn } = createCommittedRepository(["src/a"]);
    const other = makeDirectory();
    git("worktree", "add", other);
    for (const each of [top, other]) writeFiles(each, ["src/b", "src/c/d"]);
    gitIn(other, "add", "src/b");
    assert.deepEqual(await listVisiblePaths(path.join(other, "src"), { tracked: true }), [
      "a",
      "b",
    ]);
    assert.deepEqual(await listVisiblePaths(path.join(top, "src"), { tracked: true }), ["a"]);
  });

  it("finds a tracked name that is decomposed on disk", async () => {
    const { top } = createCommittedRepository({ ".gitignore": "*.log", "\u00e9/\u00e9.log": "" });
    fs.rmSync(path.join(top, "\u00e9"), { recursive: true });
    writeFiles(top, ["e\u0301/e\u0301.log"]);
    for (const tracked of [true, false]) {
      const expected = ["e\u0301/", "e\u0301/e\u0301.log", ".gitignore"];
      assert.deepEqual(await listVisiblePaths(top, { tracked }), expected);
    }
  });

  posix.it("follows a link to the tracked files behind it", async () => {
    const { top } = createCommittedRepository({ "a/x": "", "in/link": { link: "../a" } });
    writeFiles(top, ["a/scratch"]);
    const paths = await listVisiblePaths(path.join(top, "in"), {
      tracked: true,
      followLinks: true,
    });
    assert.deepEqual(filterFiles(paths).slice(-1), ["link/x"]);
    assert.ok(!paths.includes("link/scratch"));
  });

  it("is rejected outside a repository, and with a damaged index", async () => {
    await assert.rejects(
      listVisiblePaths(makeDirectory(["a"]), { tracked: true }),
      /needs a git repository/,
    );
    const { top } = createCommittedRepository(["a"]);
    writeFiles(top, { ".git/index": "junk" });
    await assert.rejects(
      listVisiblePaths(top, { tracked: true }),
      /Cannot read .*index: invalid signature/,
    );
    const warnings: string[] = [];
    assert.deepEqual(await listVisiblePaths(top, {}, { warn: (text) => warnings.push(text) }), [
      "a",
    ]);
    assert.match(warnings.join(), /invalid signature ".+", expected "DIRC"/);
  });
});

describe("git's objects", () => {
  for (const byOffset of [true, false]) {
    it(`are read from a pack whose deltas refer to their base by ${byOffset ? "offset" : "id"}`, async () => {
      const lines = Array.from({ length: 9000 }, (_, at) => `line ${at * 7919}\n`);
      const { top, git } = createCommittedRepository({ a: lines.join("") });
      const versions = new Map<string, string>();
      for (let round = 1; round <= 6; round++) {
        lines.splice(round * 150, round, `changed in round ${round}\n`);
        writeFiles(top, { a: lines.join("") });
        git("commit", "-am", "More");
        versions.set(git("rev-parse", "HEAD:a").trim(), lines.join(""));
      }
      git("-c", `repack.useDeltaBaseOffset=${byOffset}`, "repack", "-adf");
      const bases = git("cat-file", "--batch-all-objects", "--batch-check=%(deltabase)");
      assert.match(bases, /[1-9a-f]/);
      const inParts: RangeReadableFileSystem = {
        ...withGitSupport(asyncFileSystem),
        readFile: async (at, limit) =>
          at.endsWith(".pack") ? assert.fail() : asyncFileSystem.readFile(at, limit),
      };
      for (const source of [asyncFileSystem, inParts]) {
        const store = new ObjectStore(source, toLocation(path.join(top, ".git/objects")), 20);
        for (const [id, text] of versions)
          assert.equal(Buffer.from((await store.read(Buffer.from(id, "hex")))!).toString(), text);
        assert.equal(await store.read(new Uint8Array(20)), undefined);
      }
    });
  }
});
