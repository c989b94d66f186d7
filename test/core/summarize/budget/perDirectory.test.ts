import assert from "node:assert/strict";
import type { Entry } from "../../../../src/core/base/entry";
import { neutralLocale } from "../../../../src/core/base/locale";
import { Scheduler } from "../../../../src/core/base/scheduler";
import { tidyDefaults } from "../../../../src/core/options/optionTable";
import { styleType } from "../../../../src/core/options/rows/formatOptions";
import { renderTrees } from "../../../../src/core/render/render";
import { elideEntries } from "../../../../src/core/summarize/budget/truncate";
import { makeDirectory } from "../../../support/directories";
import { expectTree, renderTreeText } from "../../../support/engine";

const createFile = (name: string): Entry => ({ name, kind: "file" });

describe("the entry limit per directory", () => {
  it("shows the first entries, and counts the rest at any depth", () =>
    expectTree(
      ["a/1", "a/2", "a/3", "a/4", "b/1", "c/d/1", "c/2", "z"],
      `
      root/
      ├── a/
      │   ├── 1
      │   ├── 2
      │   └── … 2 more files
      ├── b/
      │   └── 1
      └── … 3 more files, 2 more folders

      5 directories, 8 files
      `,
      { perFolder: 2, report: true },
    ));

  it("never elides one entry alone", () =>
    expectTree(["a/1", "b/1", "b/2"], "a/\na/1\nb/\nb/1\nb/2", { perFolder: 1, style: "paths" }));

  it("counts nothing past the depth limit", () =>
    expectTree(["a/1", "b/1", "c/1"], "root/\n├── a/\n└── … 2 more folders", {
      perFolder: 1,
      maxDepth: 1,
    }));

  it("applies in every style", async () => {
    const directory = makeDirectory(["first", "second", "third"]);
    for (const style of Object.keys(styleType.choices)) {
      const text = await renderTreeText(directory, { style, perFolder: 1 });
      assert.match(text, /first[^]*2 more files/, style);
      assert.doesNotMatch(text, /second|third/, style);
    }
  });

  it("shares one elision with a budget", () =>
    expectTree([..."abcdefgh"], "root/\n├── a\n├── b\n└── … 6 more files", {
      perFolder: 4,
      fit: 4,
    }));

  it("keeps an existing elision row, and does not mutate its input", async () => {
    const children = [
      { name: "... old ones", kind: "elision" } as Entry,
      ...[..."abc"].map(createFile),
    ];
    const root: Entry = { name: "r", kind: "directory", children };
    const context = { options: { ...tidyDefaults, perFolder: 1 }, locale: neutralLocale };
    const { text } = await renderTrees([root], context, new Scheduler());
    assert.equal(text, "r/\n├── ... old ones\n├── a\n└── … 2 more files\n");
    assert.equal(root.children?.length, 4);
  });

  it("counts each directory of a condensed row, and nothing in a collapsed one", () => {
    const condensed: Entry = {
      name: "a/b",
      kind: "directory",
      condensedCount: 1,
      children: [createFile("x")],
    };
    const closed: Entry = {
      name: "c",
      kind: "directory",
      isCollapsed: true,
      children: [createFile("y")],
    };
    assert.equal(elideEntries([condensed, closed]).name, "… 1 more file, 3 more folders");
  });
});
