import assert from "node:assert/strict";
import * as fc from "fast-check";
import { neutralLocale } from "../../../../src/core/base/locale";
import { Scheduler } from "../../../../src/core/base/scheduler";
import { buildChangesTree } from "../../../../src/core/import/changesTree";
import { tidyDefaults } from "../../../../src/core/options/optionTable";
import { renderTrees } from "../../../../src/core/render/render";
import { makeDirectory } from "../../../support/directories";
import { expectTree, renderTreeText } from "../../../support/engine";

const generateNames = (count: number, name: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => name(index + 1));

describe("rendering within a budget", () => {
  it("elides a run of similar names, and keeps the distinct one", () =>
    expectTree(
      [...generateNames(200, (index) => `img-${index}.png`), "index.ts"],
      `
      root/
      ├── img-1.png
      ├── img-2.png
      ├── index.ts
      └── … 198 more files
      `,
      { fit: 5 },
    ));

  it("shows a count on a collapsed directory, and an elision row in an expanded one", () =>
    expectTree(
      ["docs/a.md", "docs/b/c.md", "src/main.c", "src/a.png", "src/b.png", "x.png", "y.png"],
      `
      root/
      ├── docs/ (2 files)
      ├── src/
      │   ├── main.c
      │   └── … 2 more files
      └── … 2 more files
      `,
      { fit: 6 },
    ));

  it("never elides a single entry", () =>
    expectTree(["src/a.c", "src/b.c", "src/c.c", "z.png"], "root/\n├── src/ (3 files)\n└── z.png", {
      fit: 3,
    }));

  it("gives a spare line to a later entry, if the next needs two", () =>
    expectTree(
      ["src/main.c", "src/a.png", "src/b.png", "notes.md", "x.png", "y.png"],
      "root/\n├── src/ (3 files)\n├── notes.md\n└── … 2 more files",
      { fit: 4 },
    ));

  it("marks a count with + if the depth limit leaves it incomplete", async () => {
    const directory = makeDirectory(["a/x", "a/y", "a/deep/z", "b/p/1", "b/q/1", "b/q/2"]);
    const renderDirectoryRows = async (more: object) =>
      (await renderTreeText(directory, { fit: 3, ...more })).match(/ [ab]\/.*/g);
    assert.deepEqual(await renderDirectoryRows({ maxDepth: 2 }), [
      " a/ (2+ files)",
      " b/ (2+ folders)",
    ]);
    assert.deepEqual(await renderDirectoryRows({ maxDepth: 2, counts: true }), [
      " a/ (3 files)",
      " b/ (3 files)",
    ]);
    assert.deepEqual(await renderDirectoryRows({ foldersOnly: true }), [
      " a/ (1 folder)",
      " b/ (2 folders)",
    ]);
  });

  it("shows deeper names before the bulk of a long run", async () => {
    const text = await renderTreeText(
      makeDirectory([...generateNames(200, (index) => `${index}.png`), "src/lib/main.ts"]),
      { fit: 10 },
    );
    assert.match(text, /main\.ts/);
  });

  it("leaves a tree that fits as it is", () => expectTree(["a"], "root/\n└── a", { fit: 2 }));

  it("throws if the shortest output exceeds the budget", () =>
    assert.rejects(
      renderTreeText(makeDirectory(["a", "b"]), { fit: 3, fence: true }),
      /at its shortest, this tree takes 4 lines/,
    ));

  it("wraps Markdown in <details>, and escapes the title", () =>
    expectTree(
      ["a"],
      "<details>\n<summary>&lt;b&gt;</summary>\n\n```text\n<b>/\n└── a\n```\n\n</details>",
      { details: true, root: "<b>" },
    ));

  it("never exceeds the budget, and counts every omitted entry", async () => {
    const path = fc.tuple(
      fc.array(fc.constantFrom("a/", "b/", "v1/", "v2/", "v3/", "日本/"), { maxLength: 4 }),
      fc.constantFrom("f", "```", "😀"),
      fc.nat(40),
    );
    const paths = fc.uniqueArray(
      path.map(([directories, name, index]) => directories.join("") + name + index),
      { minLength: 1, maxLength: 120, size: "max" },
    );
    const options = fc.record({
      fit: fc.oneof(fc.constant(0), fc.integer({ min: 12, max: 80 })),
      fitChars: fc.oneof(fc.constant(0), fc.integer({ min: 300, max: 3000 })),
      style: fc.constantFrom("box", "plus", "tree", "paths", "markdown", "yaml", "json"),
      perFolder: fc.constantFrom(0, 0, 1, 3),
      fence: fc.boolean(),
      report: fc.boolean(),
    });
    const property = fc.property(paths, options, async (files, overrides) => {
      const root = buildChangesTree(
        "root",
        files.map((file) => ({ path: file, state: "added" })),
      );
      const context = { options: { ...tidyDefaults, ...overrides }, locale: neutralLocale };
      const { text, spans, totals } = await renderTrees([root], context, new Scheduler(), "spans");
      assert.ok(
        text.length <= (overrides.fitChars || Infinity) &&
          text.split("\n").length - 1 <= (overrides.fit || Infinity),
      );

      const directories = new Set(
        files.flatMap((file) => [...file.matchAll(/\//g)].map(({ index }) => file.slice(0, index))),
      );
      // Each count is about the directory at which it stands.
      const rows = spans.map(({ row }) => row);
      const listFilesUnder = (directory: string) =>
        files.filter((file) => file.startsWith(directory));
      const leaves = rows.filter(
        ({ entry, hasChildren, depth }) => depth > 0 && !hasChildren && entry.kind !== "elision",
      );
      for (const { entry, path } of rows) {
        if (entry.descendantCounts)
          assert.equal(entry.descendantCounts.files, listFilesUnder(`${path}/`).length);
        if (entry.kind !== "elision") continue;
        const directory = path.slice(0, -entry.name.length);
        const visible = rows.filter((row) => row.path.startsWith(directory) && row.entry !== entry);
        const omitted = listFilesUnder(directory).filter(
          (file) =>
            !visible.some(
              (row) => file === row.path || (file.startsWith(`${row.path}/`) && row.depth > 0),
            ),
        );
        assert.equal(Number(/(\d+) more file/.exec(entry.name)?.[1] ?? 0), omitted.length);
      }
      assert.ok(leaves.every(({ entry }) => entry.kind === "file" || entry.descendantCounts));
      assert.doesNotMatch(text, /(?:…|\.{3}) 1 more (?:file|folder)(?!,)/);
      assert.deepEqual([totals.files, totals.directories], [files.length, directories.size + 1]);
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });
});
