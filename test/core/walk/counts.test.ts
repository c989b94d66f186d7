import assert from "node:assert/strict";
import { loadVisibleChildren } from "../../../src/core/walk/completeTree";
import { openTree } from "../../../src/core/walk/openTree";
import { makeDirectory } from "../../support/directories";
import { createWalkOptions, expectTree, renderTreeText } from "../../support/engine";

describe("--counts", () => {
  const files = ["docs/a.md", "empty/", "src/api/v1/a.c", "src/api/v1/b.c", "src/c.c", "src/c.log"];

  it("counts past the depth limit, but not excluded entries", () =>
    expectTree(
      files,
      `
      root/ (4 files)
      ├── docs/ (1 file)
      ├── empty/ (0 files)
      └── src/ (3 files)
      `,
      { counts: true, maxDepth: 1, exclude: ["*.log"] },
    ));

  it("counts the files that -d does not show, in collapsed directories too", () =>
    expectTree(
      files,
      `
      root/ (5 files)
      ├── docs/ (1 file)
      │   └── …
      ├── empty/ (0 files)
      └── src/ (4 files)
          └── api/ (2 files)
              └── v1/ (2 files)
      `,
      { counts: true, foldersOnly: true, collapse: ["docs"] },
    ));

  it("marks the count as a lower bound if a directory was not listed", async () =>
    assert.match(
      await renderTreeText(makeDirectory(["a", "big/1", "big/2", "big/3"]), {
        counts: true,
        fileLimit: 2,
      }),
      /^root\/ \(1\+ files\)\n├── big\/ {2}\[3 entries/,
    ));

  it("is in every style", async () => {
    const directory = makeDirectory(files);
    const [root] = JSON.parse(await renderTreeText(directory, { counts: true, style: "json" }));
    assert.deepEqual([root.files, root.directories], [5, 5]);
    assert.match(
      await renderTreeText(directory, { counts: true, style: "xml" }),
      /"src"[^>]* files="4"/,
    );
    const styles = "tree paths markdown html yaml mermaid mermaid-tree starlight latex".split(" ");
    for (const style of styles as "tree"[])
      assert.match(await renderTreeText(directory, { counts: true, style }), /src.*4 files/, style);
  });

  it("adds no files to a view of directories", async () => {
    const request = createWalkOptions(makeDirectory(["a", "b/"]), {
      counts: true,
      foldersOnly: true,
    });
    const rows = await loadVisibleChildren(await openTree(request), request, true);
    assert.deepEqual(
      rows.map(({ name }) => name),
      ["b"],
    );
  });
});
