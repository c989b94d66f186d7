import assert from "node:assert/strict";
import path from "node:path";
import * as fc from "fast-check";
import { CancelledError, Scheduler } from "../../../src/core/base/scheduler";
import { renderTrees } from "../../../src/core/render/render";
import { loadVisibleChildren } from "../../../src/core/walk/completeTree";
import { openTree } from "../../../src/core/walk/openTree";
import { asyncFileSystem } from "../../../src/node/asyncFileSystem";
import { makeDirectory } from "../../support/directories";
import {
  createWalkOptions,
  expectTree,
  listVisiblePaths,
  renderTreeText,
} from "../../support/engine";
import { posix } from "../../support/platform";

posix.describe("links", () => {
  const loops = { "a/up": { link: "../../r" }, "b/up": { link: "../../r" }, top: { link: "/" } };

  it("are not followed by default", () =>
    expectTree(
      { ...loops, gone: { link: "nowhere" } },
      `
      r/
      ├── a/
      │   └── up -> ../../r
      ├── b/
      │   └── up -> ../../r
      ├── top -> /
      └── gone -> nowhere
      `,
    ));

  it("are marked where they loop", () =>
    expectTree(
      loops,
      `
      r/
      ├── a/
      │   └── up -> ../../r  [recursive, not followed]
      ├── b/
      │   └── up -> ../../r  [recursive, not followed]
      └── top -> /  [recursive, not followed]
      `,
      { followLinks: true },
    ));

  it("are marked in a cycle of two", () =>
    expectTree(
      { "a/b": { link: "../b" }, "b/a": { link: "../a" } },
      `
      r/
      ├── a/
      │   └── b/ -> ../b
      │       └── a -> ../a  [recursive, not followed]
      └── b/
          └── a/ -> ../a
              └── b -> ../b  [recursive, not followed]
      `,
      { followLinks: true },
    ));

  it("do not lead past a boundary", async () => {
    const boundary = path.join(
      makeDirectory({ "in/out": { link: "../secret" }, "secret/x": "" }),
      "in",
    );
    assert.deepEqual(await listVisiblePaths(boundary, { followLinks: true }, { boundary }), [
      "out  [leads outside, not followed]",
    ]);
  });
});

describe("the walk", () => {
  it("marks a directory that cannot be listed, and goes on", () => {
    const list = (location, wanted) =>
      asyncFileSystem.readDirectory(location.replace(/\/a$/, "/vanished"), wanted);
    return expectTree(
      ["a/x", "b/y"],
      `
      root/
      ├── a/  [error opening dir]
      └── b/
          └── y
      `,
      { prune: true },
      { fileSystem: { ...asyncFileSystem, readDirectory: list } },
    );
  });

  it("requests no stats unless an option needs them", async () => {
    const needsStats = async (options) => {
      let stats = false;
      const list = (location, wanted) => (
        (stats ||= wanted.stats),
        asyncFileSystem.readDirectory(location, wanted)
      );
      await renderTreeText(makeDirectory(["a/b"]), options, {
        fileSystem: { ...asyncFileSystem, readDirectory: list },
      });
      return stats;
    };
    assert.deepEqual([await needsStats({}), await needsStats({ sort: "size" })], [false, true]);
  });

  it("lists directories concurrently, also when the root was listed beforehand", async () => {
    let [running, most] = [0, 0];
    const list = (location, wanted) => {
      most = Math.max(most, ++running);
      return Promise.resolve(asyncFileSystem.readDirectory(location, wanted)).finally(
        () => running--,
      );
    };
    const request = createWalkOptions(
      makeDirectory(["a/", "b/", "c/"]),
      {},
      { fileSystem: { ...asyncFileSystem, readDirectory: list } },
    );
    const root = await openTree(request);
    await root.loadChildren!();
    await renderTrees([root], request, request.scheduler);
    assert.equal(most, 3);
  });

  it("condenses chains of single directories, and still counts them", () =>
    expectTree(
      ["a/b/c/x", "a/b/c/y", "d/e"],
      `
      root/
      ├── a/b/c/
      │   ├── x
      │   └── y
      └── d/
          └── e

      5 directories, 3 files
      `,
      { condense: true, report: true },
    ));

  it("stops when cancelled", async () => {
    const controller = new AbortController();
    const list = (location, wanted) => (
      controller.abort(),
      asyncFileSystem.readDirectory(location, wanted)
    );
    await assert.rejects(
      renderTreeText(
        makeDirectory(["a/b"]),
        {},
        {
          fileSystem: { ...asyncFileSystem, readDirectory: list },
          scheduler: new Scheduler(controller.signal),
        },
      ),
      CancelledError,
    );
  });

  it("gives the same rows one directory at a time as all at once", async () => {
    const file = fc.tuple(
      fc.array(fc.constantFrom("a/", "b/", ".c/"), { maxLength: 4 }),
      fc.constantFrom("", "x.ts", "y.md"),
    );
    const options = fc.record({
      maxDepth: fc.nat(3),
      prune: fc.boolean(),
      condense: fc.boolean(),
      hidden: fc.boolean(),
      foldersOnly: fc.boolean(),
      folderSizes: fc.boolean(),
      filter: fc.constantFrom("", "", "x", "b"),
      exclude: fc.constantFrom([], ["*.md"]),
    });
    const property = fc.property(
      fc.array(file, { maxLength: 6 }),
      options,
      async (files, chosen) => {
        const directory = makeDirectory(
          files.map(([directories, name]) => `./${directories.join("")}${name}`),
        );
        const request = createWalkOptions(directory, chosen);
        const loadLazily = async (entry, above: string): Promise<string[]> => {
          const rows: string[] = [];
          for (const child of await loadVisibleChildren(entry, request, above === "")) {
            const row = above + child.name + (child.kind === "directory" ? "/" : "");
            rows.push(row, ...(await loadLazily(child, row)));
          }
          return rows;
        };
        const whole = (await listVisiblePaths(directory, chosen)).map((row) =>
          row.replace(/^\[.*\] {2}/, ""),
        );
        assert.deepEqual(await loadLazily(await openTree(request), ""), whole);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
