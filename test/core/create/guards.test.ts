import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import type { Entry } from "../../../src/core/base/entry";
import { Scheduler } from "../../../src/core/base/scheduler";
import {
  executeCreationPlan,
  formatItemPath,
  planCreation,
} from "../../../src/core/create/creationPlan";
import {
  collectItemsToCreate,
  toTargetPlatform,
  validateFileName,
  type TargetPlatform,
} from "../../../src/core/create/itemsToCreate";
import { asyncFileSystem } from "../../../src/node/asyncFileSystem";
import * as maker from "../../../src/node/fileMaker";
import { toLocation } from "../../../src/node/location";
import { makeDirectory } from "../../support/directories";
import { posix } from "../../support/platform";

/** Each name is one row at the top, as in a tree with condensed directories. */
function collectItems(names: string[], platform: TargetPlatform = "posix") {
  const children = names.map((name): Entry => ({ name, kind: "file" }));
  return collectItemsToCreate(
    [{ name: ".", kind: "directory", children }],
    true,
    platform,
    new Scheduler(),
  );
}

const createPlan = async (directory: string, names: string[], platform: TargetPlatform = "posix") =>
  planCreation(
    await collectItems(names, platform),
    { fileSystem: asyncFileSystem, absolutePath: toLocation(directory), platform },
    new Scheduler(),
  );

describe("platform name rules", () => {
  const cases: [string, TargetPlatform, RegExp | undefined][] = [
    ["a\0b", "posix", /NUL/],
    ["n".repeat(255), "posix", undefined],
    ["a\udcff", "posix", undefined],
    ["a\udcff", "mac", /not valid Unicode/],
    ["a\tb", "windows", /control characters/],
    ["a ", "windows", /a space at the end/],
  ];
  for (const [name, platform, violation] of cases) {
    it(`${platform} ${violation ? "rejects" : "accepts"} ${JSON.stringify(name.slice(0, 9))}`, () =>
      assert.match(validateFileName(name, platform) ?? "", violation ?? /^$/));
  }

  it("are selected by the Node.js platform name", () =>
    assert.deepEqual(["win32", "darwin", "linux"].map(toTargetPlatform), [
      "windows",
      "mac",
      "posix",
    ]));

  // PATH_MAX is 1024 on macOS, with the final NUL.
  const maxMacPath = `${"folder7/".repeat(127)}file.md`;

  it("reject a path over the length limit", async () => {
    assert.equal((await collectItems([maxMacPath], "mac")).items.length, 128);
    await assert.rejects(collectItems([`${maxMacPath}x`], "mac"), /at most 1023 bytes/);
  });

  it("count the target directory toward the path length limit", () =>
    assert.rejects(createPlan(makeDirectory(), [maxMacPath], "mac"), /at most 1023 bytes/));
});

describe("planCreation", () => {
  it("treats a name with children as a directory, and skips a dot", async () =>
    assert.deepEqual((await collectItems(["a", "a/./b"])).items.map(formatItemPath), [
      "a/",
      "a/b",
    ]));

  it("detects existing files in existing directories", async () => {
    const { newItems, existingItems } = await createPlan(makeDirectory(["a/b/old"]), [
      "a/b/old",
      "a/b/new",
    ]);
    assert.deepEqual(newItems.map(formatItemPath), ["a/b/new"]);
    assert.deepEqual(existingItems.map(formatItemPath), ["a/", "a/b/", "a/b/old"]);
  });

  posix.it("rejects a nested link that resolves outside the target", () => {
    const root = makeDirectory({ "away/": "", "in/a/exit": { link: "../../away" } });
    return assert.rejects(createPlan(path.join(root, "in"), ["a/exit/x"]), /a link with that name/);
  });

  it("rejects a target that is a file or is inside one", async () => {
    const root = makeDirectory(["file"]);
    for (const target of ["file", "file/below"])
      await assert.rejects(createPlan(path.join(root, target), ["a"]), /file is not a directory/);
  });
});

describe("executeCreationPlan", () => {
  it("creates missing ancestors of the target, outermost first", async () => {
    const target = path.join(makeDirectory(), "one/two");
    const { failure } = await executeCreationPlan(
      await createPlan(target, ["a"]),
      toLocation(target),
      maker,
      new Scheduler(),
    );
    assert.deepEqual([failure, fs.readdirSync(target)], [undefined, ["a"]]);
  });

  posix.it("does not follow a link that replaced a planned directory", async () => {
    const [target, away] = [makeDirectory(), makeDirectory()];
    const planned = await createPlan(target, ["a/b"]);
    fs.symlinkSync(away, path.join(target, "a"));
    const { failure } = await executeCreationPlan(planned, target, maker, new Scheduler());
    assert.match(failure ?? "", /^Cannot create "a": EEXIST/);
    assert.deepEqual(fs.readdirSync(away), []);
  });

  it("stops when cancelled, and reports the created items", async () => {
    const target = makeDirectory();
    const controller = new AbortController();
    const createFile = (filePath: string) => (controller.abort(), maker.createFile(filePath));
    const planned = await createPlan(target, ["a", "b"]);
    const { failure } = await executeCreationPlan(
      planned,
      toLocation(target),
      { ...maker, createFile },
      new Scheduler(controller.signal),
    );
    assert.deepEqual(
      [failure, fs.readdirSync(target)],
      ["Cancelled. Already created: 1 file.", ["a"]],
    );
  });
});
