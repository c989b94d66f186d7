import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import type { FileSystem } from "../../../src/core/base/fileSystem";
import { createConfinedFileSystem } from "../../../src/core/documents/project/cloneFileSystem";
import { resolveMarkerDirectory } from "../../../src/core/documents/project/scope";
import { asyncFileSystem } from "../../../src/node/asyncFileSystem";
import { toLocation } from "../../../src/node/location";
import {
  listBlockPaths,
  createCommittedRepository,
  createDocumentScope,
} from "../../support/checkouts";
import { makeDirectory, writeFiles } from "../../support/directories";
import { createIsolatedGit } from "../../support/git";
import { posix } from "../../support/platform";

const LISTING_FIELDS = { stats: false, diskOrder: false };

posix.describe("what a document may see", () => {
  /** `inner` holds links to the `private` directory beside it. */
  const createNestedRepository = (repository?: string) => {
    const outer = makeDirectory({
      "private/secret": "a\n",
      "inner/a": "",
      "inner/own/b": "",
      "inner/near": { link: "own" },
      "inner/out": { link: "../private" },
      "inner/out-file": { link: "../private/secret" },
      "inner/.treeignore": { link: "../private/secret" },
    });
    const inner = path.join(outer, "inner");
    writeFiles(inner, {
      whole: { link: path.join(outer, "private") },
      "whole-near": { link: path.join(inner, "own") },
    });
    if (repository !== undefined) createIsolatedGit().git(path.join(outer, repository), "init");
    return { outer, inner };
  };
  const boundaries = {
    "its repository": () => ({
      ...createNestedRepository("inner"),
      isRestricted: false,
      isWide: true,
    }),
    "the workspace, without a repository": () => ({
      ...createNestedRepository(),
      isRestricted: false,
      isWide: false,
    }),
    "the workspace in Restricted Mode": () => ({
      ...createNestedRepository("."),
      isRestricted: true,
      isWide: false,
    }),
  };

  for (const [name, make] of Object.entries(boundaries)) {
    describe(`ends at ${name}`, () => {
      const setUp = () => {
        const { outer, inner, isRestricted, isWide } = make();
        return {
          outer,
          inner,
          around: { isRestricted, workspace: toLocation(isWide ? outer : inner) },
        };
      };

      it("for -l, which follows only the links that stay inside", async () => {
        const { outer, inner, around } = setUp();
        assert.deepEqual(
          await listBlockPaths(inner, { ...around, options: { followLinks: true } }),
          [
            ".treeignore -> ../private/secret (nothing)",
            "a",
            "near -> own (directory)",
            "near/b",
            "out -> ../private (nothing)",
            "out-file -> ../private/secret (nothing)",
            "own/",
            "own/b",
            `whole -> ${outer}/private (nothing)`,
            `whole-near -> ${inner}/own (directory)`,
            "whole-near/b",
          ],
        );
      });

      it("for a marker's directory, with one answer whether or not it exists", async () => {
        const { outer, inner, around } = setUp();
        const scope = await createDocumentScope(inner, around);
        for (const directory of ["..", "../private", "../none", "../inner/own", "own/../.."])
          await assert.rejects(resolveMarkerDirectory(scope, directory), /is outside the/);
        for (const directory of ["out", "whole", "out-file", "out/none"])
          await assert.rejects(
            resolveMarkerDirectory(scope, directory),
            /leads nowhere, or outside the/,
          );
        for (const directory of [`${outer}/private`, "~", "c:/a"])
          await assert.rejects(resolveMarkerDirectory(scope, directory), /must be relative/);
        await assert.rejects(resolveMarkerDirectory(scope, ".git"), /git's own directory/);
        await assert.rejects(resolveMarkerDirectory(scope, "a"), /is not a directory/);
      });

      it("for every file system call", async () => {
        const { outer, inner, around } = setUp();
        writeFiles(outer, ["private/.gitignore"]);
        const source = createConfinedFileSystem(await createDocumentScope(inner, around), inner);
        for (const directory of [`${inner}/out`, `${inner}/whole`, `${outer}/private`]) {
          await assert.rejects(async () => source.readDirectory(directory, LISTING_FIELDS));
          assert.equal(await source.realPath(directory), undefined);
          for (const file of [`${directory}/secret`, `${directory}/.gitignore`]) {
            assert.equal(await source.stat(file), undefined);
            assert.equal(await source.readFile(file, 100), undefined);
          }
        }
        for (const link of ["out-file", ".treeignore"])
          assert.equal(await source.readFile(`${inner}/${link}`, 100), undefined);
      });

      it("for a document that is itself a link", async () => {
        const { inner, around } = setUp();
        await assert.rejects(
          createDocumentScope(inner, around, "out-file"),
          /is a link that leads outside/,
        );
      });
    });
  }

  it("is the whole repository in a trusted workspace", async () => {
    const { inner } = createNestedRepository(".");
    assert.deepEqual(await listBlockPaths(inner, { workspace: inner, directory: "out" }), [
      "secret",
    ]);
  });

  it("is nothing in Restricted Mode, for a document outside the workspace", async () => {
    const around = { isRestricted: true, workspace: makeDirectory() };
    await assert.rejects(
      createDocumentScope(createNestedRepository(".").inner, around),
      /only documents in the workspace/,
    );
  });

  it("obeys the repository's ignore files above the workspace in Restricted Mode", async () => {
    const outer = makeDirectory({ ".gitignore": "*.log\n", "inner/a": "", "inner/b.log": "" });
    createIsolatedGit().git(outer, "init");
    const inner = path.join(outer, "inner");
    assert.deepEqual(await listBlockPaths(inner, { isRestricted: true, workspace: inner }), ["a"]);
  });

  it("is not widened by a link on disk where git has a directory", async () => {
    const { top } = createCommittedRepository(["sub/a"]);
    const outside = makeDirectory({ a: "secret" });
    fs.rmSync(path.join(top, "sub"), { recursive: true });
    writeFiles(top, { sub: { link: outside } });
    const touched: string[] = [];
    const list: FileSystem["readDirectory"] = (at, wanted) => (
      touched.push(at),
      asyncFileSystem.readDirectory(at, wanted)
    );
    const around = { tracked: true, fileSystem: { ...asyncFileSystem, readDirectory: list } };
    assert.deepEqual(await listBlockPaths(top, around), ["sub/", "sub/a"]);
    assert.deepEqual(touched, [top]);
  });

  it("does not resolve a symlink that was checked out as a file", async () => {
    const { top, git } = createCommittedRepository({ link: { link: "/" } });
    git("config", "core.symlinks", "false");
    fs.rmSync(path.join(top, "link"));
    git("checkout", "link");
    assert.deepEqual(await listBlockPaths(top), ["link -> / (nothing)"]);
  });

  it("rejects a file over the size limit that is only in git", async () => {
    const { top, git } = createCommittedRepository({ "sub/.info": "four" });
    git("sparse-checkout", "set");
    const source = createConfinedFileSystem(await createDocumentScope(top), top);
    await assert.rejects(source.readFile(`${top}/sub/.info`, 3), /larger than the limit/);
  });

  it("hides symlinked rule files, nested repositories, git's files and temporary files", async () => {
    const top = makeDirectory({
      ".treeignore": { link: "rules" },
      rules: "a\n",
      "src/a": "",
      "src/.treescribe-1-2.tmp": "",
      "src/other/x": "",
      "src/to-git": { link: "../.git" },
    });
    for (const each of [".", "src/other"]) createIsolatedGit().git(path.join(top, each), "init");
    const options = { directory: "src", options: { followLinks: true, defaultExclude: [] } };
    assert.deepEqual(await listBlockPaths(top, options), ["a", "to-git -> ../.git (nothing)"]);
  });
});
