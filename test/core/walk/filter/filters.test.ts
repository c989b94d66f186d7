import assert from "node:assert/strict";
import path from "node:path";
import { formatVisibility, resolveVisibility } from "../../../../src/core/walk/visibility";
import { asyncFileSystem } from "../../../../src/node/asyncFileSystem";
import { makeDirectory } from "../../../support/directories";
import { createWalkOptions, expectTree, listVisiblePaths } from "../../../support/engine";

const project = [
  ".env",
  "README.md",
  "docs/a.md",
  "empty/",
  "src/a.ts",
  "src/a.js",
  "src/lib/b.ts",
];
const check = async (options, expected: string, more = {}, files: object = project) =>
  assert.equal((await listVisiblePaths(makeDirectory(files), options, more)).join(" "), expected);

describe("filters", () => {
  it("stops at a depth", () => check({ maxDepth: 1 }, "docs/ empty/ src/ .env README.md"));
  it("hides dotfiles", () => check({ maxDepth: 1, hidden: false }, "docs/ empty/ src/ README.md"));
  it("shows directories only", () => check({ foldersOnly: true }, "docs/ empty/ src/ src/lib/"));
  it("includes by glob, at any depth", () =>
    check({ include: ["*.{ts,tsx}"], prune: true }, "src/ src/lib/ src/lib/b.ts src/a.ts"));
  it("includes all of a named directory", () =>
    check({ include: ["docs"], prune: true }, "docs/ docs/a.md"));
  it("anchors a glob that has a slash", () =>
    check({ exclude: ["a/x"] }, "a/ b/ b/a/ b/a/x", {}, ["a/x", "b/a/x"]));
  it("prunes past the depth limit", () =>
    check({ include: ["b.ts"], prune: true, maxDepth: 1 }, "src/"));
  it("keeps a search's ancestors", () => check({ filter: "B.T" }, "src/ src/lib/ src/lib/b.ts"));
  it("searches by glob", () => check({ filter: "*.md" }, "docs/ docs/a.md README.md"));
  it("searches among directories only", () =>
    check({ filter: "lib", foldersOnly: true }, "src/ src/lib/"));

  it("never opens an excluded directory", async () => {
    const opened: string[] = [];
    const list = (location, wanted) => (
      opened.push(path.basename(location)),
      asyncFileSystem.readDirectory(location, wanted)
    );
    await check({ exclude: ["src/**", "docs"] }, "empty/ .env README.md", {
      fileSystem: { ...asyncFileSystem, readDirectory: list },
    });
    assert.deepEqual(opened, ["root", "empty"]);
  });

  it("applies the default excludes unless they are disabled", async () => {
    const files = ["node_modules/x", "app/__pycache__/y", ".DS_Store", ".git/z"];
    await check({}, "app/", {}, files);
    await check(
      { defaultExclude: [".git", ".DS_Store"] },
      "app/ app/__pycache__/ app/__pycache__/y node_modules/ node_modules/x",
      {},
      files,
    );
  });

  it("follows files.exclude: anchored, switched off, and with a sibling", () => {
    const filesExclude = {
      lib: true,
      "**/*.md": false,
      docs: true,
      "**/*.js": { when: "$(basename).ts" },
    };
    return check(
      {},
      "empty/ src/ src/lib/ src/lib/b.ts src/a.ts src/c.js .env README.md",
      { filesExclude },
      [...project, "src/c.js"],
    );
  });

  for (const [how, encode] of Object.entries({
    plain: (text) => text,
    "with a mark and CRLF": (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
    "in UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  })) {
    it(`follows a .treeignore saved ${how}`, () =>
      check(
        { hidden: false },
        "a/ a/keep.log",
        {},
        {
          ".treeignore": encode("*.log\n\né\n"),
          "a/.treeignore": encode("!keep.log\n"),
          "a/keep.log": "",
          "b.log": "",
          é: "",
        },
      ));
  }

  it("shows a directory whose files are all ignored, unless pruning", async () => {
    const files = { ".gitignore": "*.log\n", "logs/a.log": "" };
    await check({}, "logs/ .gitignore", {}, files);
    await check({ prune: true }, ".gitignore", {}, files);
  });

  it("excludes an ignored file that has the same name as the root", () =>
    expectTree(
      { ".gitignore": "shop\n", shop: "", "main.go": "" },
      `
      shop/
      ├── .gitignore
      └── main.go
      `,
    ));

  for (const rule of ["dist", "dist/", "dist/**", "*"]) {
    it(`lists a selected directory that matches the rule ${rule}`, async () => {
      const directory = makeDirectory({
        ".gitignore": `*.map\n${rule}\n`,
        "dist/js/a.js": "",
        "dist/js/a.map": "",
      });
      const options = { exclude: [`**/${rule}`].slice(rule === "*" ? 1 : 0) };
      assert.deepEqual(
        await listVisiblePaths(path.join(directory, "dist/js"), options, {
          workspaceRelativeRoot: "dist/js",
        }),
        ["a.js"],
      );
    });
  }

  it("shows selected entries regardless of the filters", () => {
    const picks = new Map([
      [".env", true],
      ["src/lib", true],
    ]);
    return check(
      { hidden: false, maxDepth: 1, exclude: ["src"] },
      "src/ src/lib/ src/lib/b.ts .env",
      { selection: picks },
    );
  });

  it("omits deselected entries", () =>
    check({}, "src/ src/a.js src/a.ts", {
      selection: new Map([
        ["src", true],
        ["src/lib", false],
      ]),
    }));

  it("rejects patterns and files that exceed the limits", async () => {
    await assert.rejects(
      listVisiblePaths(makeDirectory({ ".gitignore": `\n${"a".repeat(4097)}` })),
      /\.gitignore:2: .*4,096 characters/,
    );
    await assert.rejects(
      listVisiblePaths(makeDirectory({ ".treeignore": "#".repeat(9 << 20) })),
      /\.treeignore .* 8 MiB/,
    );
    await assert.rejects(
      listVisiblePaths(makeDirectory(), { exclude: ["{a,b}".repeat(30)] }),
      /limit of 256/,
    );
  });
});

describe("why", () => {
  const files = { ".gitignore": "# built\ndist/\n", "dist/a.js": "", "src/a.ts": "", "empty/": "" };
  const explainVisibility = async (asked: string, options = {}) => {
    const request = createWalkOptions(makeDirectory(files), options);
    return formatVisibility(asked, await resolveVisibility(request, asked), (name) => name).replace(
      `${request.rootPath}/`,
      "",
    );
  };
  for (const [asked, options, sentence] of [
    ["dist/a.js", {}, "dist/a.js is in dist, which is hidden by .gitignore:2: dist/"],
    ["src/a.ts", { exclude: ["*.ts"] }, "src/a.ts is hidden by exclude: *.ts"],
    ["src/a.ts", { maxDepth: 1 }, "src/a.ts is hidden by maxDepth: 1"],
    ["empty", { prune: true }, "empty is hidden by prune"],
    ["src/a.ts", {}, "src/a.ts is not hidden."],
    ["src/b.ts", {}, "src/b.ts does not exist."],
  ] as const) {
    it(`says: ${sentence}`, async () =>
      assert.equal(await explainVisibility(asked, options), sentence));
  }
});
