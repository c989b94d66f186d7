import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { getBasename } from "../../../src/core/base/paths";
import { formatVisibility, resolveVisibility } from "../../../src/core/walk/visibility";
import { asyncFileSystem } from "../../../src/node/asyncFileSystem";
import { makeDirectory } from "../../support/directories";
import { toMarkedBlock, updateDocument } from "../../support/documents";
import { createWalkOptions, expectTree, renderTreeText } from "../../support/engine";
import { createIsolatedGit } from "../../support/git";

describe("collapse", () => {
  const files = {
    ".gitignore": "dist\n*.map\n",
    ".venv/v": "",
    "dist/js/a.map": "x".repeat(300),
    "node_modules/left/i.js": "",
    "src/lib/b.ts": "x".repeat(20),
    "src/lib/b.map": "x".repeat(7),
  };

  it("collapses directories, even ignored ones, and never lists or prunes them", async () => {
    const opened: string[] = [];
    const list = (at, wanted) => (
      opened.push(getBasename(at)),
      asyncFileSystem.readDirectory(at, wanted)
    );
    await expectTree(
      files,
      `
      root/
      ├── dist/
      │   └── …
      ├── node_modules/
      │   └── …
      └── src/
          └── lib/
              └── …
      `,
      { collapse: ["dist, node_modules|src\\lib"], include: ["*.none"], prune: true },
      { fileSystem: { ...asyncFileSystem, readDirectory: list } },
    );
    assert.deepEqual(opened, ["root", "src"]);
  });

  it("yields to exclude, to !name and to the depth limit; a star re-includes no dot directory", () =>
    expectTree(
      files,
      `
      root/
      ├── dist/
      │   └── …
      └── src/
          └── lib/
      `,
      { collapse: ["*, !src"], exclude: ["node_modules"], hidden: false, maxDepth: 2 },
    ));

  it("re-includes a dot directory by name, and condenses down to a collapsed one", () =>
    expectTree(
      files,
      `
      root/
      ├── .venv/
      │   └── …
      └── src/lib/
          └── …
      `,
      { collapse: [".venv,lib"], hidden: false, condense: true },
    ));

  it("stays in a search among directories", () =>
    expectTree(
      files,
      `
      root/
      └── dist/
          └── …
      `,
      { collapse: ["dist"], filter: "none", foldersOnly: true },
    ));

  it("expands an ancestor of a selected entry", () =>
    expectTree(
      files,
      `
      root/
      └── src/
          └── lib/
              └── b.ts
      `,
      { collapse: ["src"] },
      { selection: new Map([["src/lib", true]]) },
    ));

  it("measures the contents of a collapsed directory", async () => {
    const directory = makeDirectory(files);
    const sumSizes = (...paths: string[]) =>
      paths.reduce((sum, each) => sum + fs.statSync(path.join(directory, each)).size, 0);
    const options = { collapse: ["dist,src"], folderSizes: true, columns: ["size"], style: "json" };
    const [root] = JSON.parse(await renderTreeText(directory, options as object));
    const [dist, src] = root.contents;
    assert.deepEqual(dist.contents, [{ type: "elision", name: "…" }]);
    assert.equal(dist.size, sumSizes("dist", "dist/js") + 300);
    assert.equal(src.size, sumSizes("src", "src/lib") + 20);
    assert.equal(root.size, sumSizes(".", ".gitignore") + dist.size + src.size);
  });

  it("is reported by --why", async () => {
    const request = createWalkOptions(makeDirectory(files), { collapse: ["x,dist"] });
    const explainVisibility = async (asked) =>
      formatVisibility(asked, await resolveVisibility(request, asked), String);
    assert.equal(await explainVisibility("dist"), "dist is not hidden.");
    assert.equal(await explainVisibility("dist/js"), "dist/js is hidden by collapse: dist");
  });

  it("gives a live block the same rows in a fresh clone, and keeps their comments", async () => {
    const { git } = createIsolatedGit();
    const directory = makeDirectory(files);
    git(directory, "init");
    git(directory, "add", "src", ".gitignore");
    git(directory, "commit", "-m", "Start");
    const clone = makeDirectory();
    git(clone, "clone", directory, ".");
    const words = ". --collapse dist,src --no-hidden";
    const text = toMarkedBlock(words, "./\n└── src/   # the code\n    └── …\n");
    for (const each of [directory, clone]) {
      assert.deepEqual(await updateDocument(each, text), { text, lost: [], problems: [] });
      assert.match(
        (await updateDocument(each, toMarkedBlock(words))).text,
        /\/\n└── src\/\n {4}└── …\n```/,
      );
    }
  });
});
