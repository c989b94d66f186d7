import assert from "node:assert/strict";
import path from "node:path";
import * as fc from "fast-check";
import { getBasename } from "../../../../src/core/base/paths";
import { expandBracesOrThrow, compileAlternatives } from "../../../../src/core/walk/filter/glob";
import {
  addRootRelativePatterns,
  toLiteralPattern,
  splitPatterns,
} from "../../../../src/core/walk/filter/patternList";
import { compileSearch, findSearchMatchRanges } from "../../../../src/core/walk/filter/search";
import {
  compileUserGlobs,
  findDecidingGlob,
  createPathMatcher,
} from "../../../../src/core/walk/filter/userGlobs";
import { formatVisibility, resolveVisibility } from "../../../../src/core/walk/visibility";
import { asyncFileSystem } from "../../../../src/node/asyncFileSystem";
import { makeDirectory } from "../../../support/directories";
import { createWalkOptions, listVisiblePaths } from "../../../support/engine";

const listVisible = async (files: string[], options, more = {}) =>
  (await listVisiblePaths(makeDirectory(files), options, more)).join(" ");
const listVisibleFiles = async (files: string[], options) =>
  (await listVisiblePaths(makeDirectory(files), options))
    .filter((each) => !each.endsWith("/"))
    .sort();

describe("user patterns: splitting", () => {
  for (const [list, patterns] of Object.entries({
    "dist,tmp": ["dist", "tmp"],
    " dist , tmp | my notes,,": ["dist", "tmp", "my notes"],
    "*.{js,ts},{a,{b,c}}|d": ["*.{js,ts}", "{a,{b,c}}", "d"],
    "[,|]x,y": ["[,|]x", "y"],
    "a\\,b,c": ["a\\,b", "c"],
    ".\\src\\,.\\dist\\": [".\\src\\", ".\\dist\\"],
    "a{,b": ["a{", "b"],
    "": [],
  }))
    it(`splits "${list}"`, () => assert.deepEqual(splitPatterns(list), patterns));
});

describe("user patterns: what they match", () => {
  const files = ["a,b", "dist/a.js", "src/gen/s.ts", "src/m.ts", "src/m.js", "tmp/t"];
  for (const [list, hidden] of Object.entries({
    "dist,tmp": ["dist/a.js", "tmp/t"],
    "dist | tmp": ["dist/a.js", "tmp/t"],
    "*.{js, ts}": ["dist/a.js", "src/gen/s.ts", "src/m.ts", "src/m.js"],
    "m.{js|ts}, tmp/": ["src/m.ts", "src/m.js", "tmp/t"],
    "a,b": ["a,b"],
    "src\\gen": ["src/gen/s.ts"],
    "src\\\\gen": ["src/gen/s.ts"],
    ".\\src\\gen\\,.\\tmp\\": ["src/gen/s.ts", "tmp/t"],
    "src\\**\\*.ts": ["src/gen/s.ts", "src/m.ts"],
    "src/gen\\s.ts": ["src/gen/s.ts"],
    [Array(12).fill("m.{js,x}").join()]: ["src/m.js"],
  }))
    it(`${list.slice(0, 30)} in exclude and include`, async () => {
      const rest = files.filter((file) => !hidden.includes(file));
      assert.deepEqual(await listVisibleFiles(files, { exclude: [list] }), rest.sort());
      assert.deepEqual(await listVisibleFiles(files, { include: [list] }), hidden.toSorted());
    });

  const routes = ["app/[id]/p.ts", "app/[[...slug]]/q.ts", "app/i/r.ts", "app/x.ts", "[id].vue"];
  for (const [list, kept] of Object.entries({
    "app/[id]": ["app/[id]/p.ts", "app/i/r.ts"],
    "app\\[id]\\p.ts": ["app/[id]/p.ts"],
    "app/\\[id\\]": ["app/[id]/p.ts"],
    "app/[id]/p.[jt]s": ["app/[id]/p.ts"],
    "[[...slug]], [id].vue": ["[id].vue", "app/[[...slug]]/q.ts"],
  }))
    it(`${list} finds a name in brackets`, async () =>
      assert.deepEqual(await listVisibleFiles(routes, { include: [list] }), kept));

  it("leaves -I and -P as tree has them", async () => {
    assert.equal(await listVisible(["a", "b", "a,b"], { dropPatterns: ["a,b"] }), "a b");
    assert.equal(await listVisible(["a", "b", "!a"], { keepPatterns: ["!a"] }), "!a");
  });

  it("starts a list at the tree's root too", async () => {
    const directory = makeDirectory(["[w]/a/x", "[w]/a/y", "[w]/b/z", "[w]/b/k,l", "[w]/c"]);
    const exclude = ["a/**, !a/x, b\\z", "b/k,l"].flatMap((list) =>
      addRootRelativePatterns(list, "[w]"),
    );
    const paths = await listVisiblePaths(
      path.join(directory, "[w]"),
      { exclude },
      { workspaceRelativeRoot: "[w]" },
    );
    assert.equal(paths.join(" "), "a/ a/x b/ c");
  });
});

describe("user patterns: !name", () => {
  const files = ["a.log", "keep.log", "out/a/keep.log", "out/a/x", "out/b/y", "out/z"];
  for (const [exclude, expected] of [
    [["*.log", "!keep.log", "x,y,z"], "out/ out/a/ out/a/keep.log out/b/ keep.log"],
    [["!keep.log", "*.log, /out"], "keep.log"],
    [["out/**", "!keep.log"], "out/ out/a/ out/a/keep.log a.log keep.log"],
    [["out/**, !out/b"], "out/ out/b/ out/b/y a.log keep.log"],
    [["out", "!out\\a\\x"], "out/ out/a/ out/a/x a.log keep.log"],
    [["out/**", "!out/a", "*.log"], "out/ out/a/ out/a/x"],
    [["out/**", "!none"], "a.log keep.log"],
    [["*", "!y"], "out/ out/b/ out/b/y"],
  ] as const)
    it(`exclude ${exclude.join(" ")}`, async () =>
      assert.equal(await listVisible(files, { exclude }), expected));

  it("shows the ancestors of an entry past the depth limit", async () =>
    assert.equal(await listVisible(files, { exclude: ["*,!y"], maxDepth: 1 }), "out/"));

  it("lists no directory that is excluded by name or contains no exception", async () => {
    const opened: string[] = [];
    const list = (at, wanted) => (
      opened.push(getBasename(at)),
      asyncFileSystem.readDirectory(at, wanted)
    );
    const more = { fileSystem: { ...asyncFileSystem, readDirectory: list } };
    await listVisible(files, { exclude: ["out,*.log,!keep.log"] }, more);
    await listVisible(files, { exclude: ["out/**,!out/b/y"] }, more);
    assert.deepEqual(opened, ["root", "root", "out", "b"]);
  });

  it("overrides a default only by name", async () => {
    const clutter = [
      ".git/x",
      ".venv/y",
      "node_modules/a/i",
      "node_modules/b/i",
      "Thumbs.db",
      "desktop.ini",
    ];
    assert.equal(await listVisible(clutter, { exclude: ["x,!*"] }), "");
    assert.equal(
      await listVisible(clutter, { exclude: ["!.venv, !node_modules/a"] }),
      ".venv/ .venv/y node_modules/ node_modules/a/ node_modules/a/i",
    );
  });

  it("removes entries from include and from a filter", async () => {
    assert.equal(await listVisible(files, { include: ["out, !a, !z"] }), "out/ out/b/ out/b/y");
    assert.equal(await listVisible(files, { include: ["!out"] }), "a.log keep.log");
    assert.equal(await listVisible(files, { filter: "LOG, y, !kee" }), "out/ out/b/ out/b/y a.log");
    assert.equal(await listVisible(files, { filter: "out\\z | a.l" }), "out/ out/z a.log");
  });

  for (const [asked, options, sentence] of [
    ["a.log", { exclude: ["tmp, *.log"] }, "a.log is hidden by exclude: *.log"],
    ["keep.log", { exclude: ["*.log,!keep.log"] }, "keep.log is not hidden."],
    ["out/z", { exclude: ["out,!out/b"] }, "out/z is hidden by exclude: out"],
    ["out/z", { exclude: ["out/**,!no"] }, "out/z is in out, which is hidden by exclude: out/**"],
    ["a.log", { include: ["*.log,!a.*"] }, "a.log is hidden by include: !a.*"],
  ] as const)
    it(`why: ${sentence}`, async () => {
      const verdict = await resolveVisibility(
        createWalkOptions(makeDirectory(files), options),
        asked,
      );
      assert.equal(formatVisibility(asked, verdict, String), sentence);
    });
});

describe("user patterns: properties", () => {
  const generateText = (...pieces: string[]) =>
    fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 6 }).map((all) => all.join(""));
  const name = generateText(..."abA,|! []{}\\*");
  const paths = fc.array(name, { minLength: 1, maxLength: 3 }).map((names) => names.join("/"));
  /** A path with some characters changed, so that it often still matches. */
  const sample = fc
    .tuple(paths, fc.iterator(fc.nat(14), { minLength: Infinity }), fc.boolean(), fc.boolean())
    .map(([path, choices, isDirectory, ignoreCase]) => {
      const change = (c: string) =>
        ["*", "?", `\\${c}`, `[${c},]`, `{${c},b}`, "**"][choices.next().value] ?? c;
      return { path, pattern: [...path].map(change).join(""), isDirectory, ignoreCase };
    });

  const compileGlob = (pattern: string, ignoreCase: boolean) =>
    compileAlternatives(pattern, expandBracesOrThrow(pattern), ignoreCase);

  it("a pattern keeps every match that it has as one glob", async () => {
    let matched = 0;
    const property = fc.property(sample, ({ path, pattern, isDirectory, ignoreCase }) => {
      if (!compileGlob(pattern, ignoreCase).matches(getBasename(path), path, isDirectory)) return;
      matched++;
      assert.ok(findDecidingGlob(compileUserGlobs([pattern], ignoreCase), path, isDirectory));
    });
    await fc.assert(property, { seed: 1, numRuns: 4000 });
    assert.ok(matched > 1000, `only ${matched} matched`);
  });

  it("a filter keeps every match that it has as one text or glob", async () => {
    const property = fc.property(sample, ({ path, pattern, isDirectory }) => {
      const searched = pattern.includes("/") ? path : getBasename(path);
      const matched =
        searched.toLowerCase().includes(pattern.toLowerCase()) ||
        (/[*?[{]/.test(pattern) &&
          compileGlob(pattern, true).matches(getBasename(path), path, isDirectory));
      assert.ok(!matched || findDecidingGlob(compileSearch(pattern), path, isDirectory));
      for (const [start, end] of findSearchMatchRanges(pattern, getBasename(path)))
        assert.ok(start < end && end <= getBasename(path).length);
    });
    await fc.assert(property, { seed: 2, numRuns: 2000 });
  });

  it("the pattern for a path is one pattern, and matches that path", async () => {
    const property = fc.property(paths, (path) => {
      // Expanding braces takes away the escape of a backslash.
      fc.pre(!(path.includes("\\") && path.includes("{")));
      assert.deepEqual(splitPatterns(toLiteralPattern(path)), [toLiteralPattern(path)]);
      assert.ok(createPathMatcher([toLiteralPattern(path)])(path, false));
    });
    await fc.assert(property, { seed: 3, numRuns: 1000 });
  });
});

describe("user patterns: a path without a walk", () => {
  const findMatching = (list: string) =>
    ["src/", "src/lib/", "src/a.md", "docs/", "README.md"]
      .filter((each) => createPathMatcher([list])(each.replace(/\/$/, ""), each.endsWith("/")))
      .join(" ");
  for (const [list, expected] of Object.entries({
    "*/": "src/ docs/",
    "*": "src/ docs/ README.md",
    "*/, !docs": "src/",
    "src/*/": "src/lib/",
    "*.md | lib/": "src/lib/ src/a.md README.md",
    "README.md/": "",
  }))
    it(list, () => assert.equal(findMatching(list), expected));
});

describe("user patterns: highlights of a filter", () => {
  for (const [filter, name, marked] of [
    ["an", "BAnana.ts", "B«Anan»a.ts"],
    ["cart, .ts, !test", "cart.test.ts", "«cart».test«.ts»"],
    ["*.{js,ts}", "a.ts.ts", "a.ts«.ts»"],
    ["use*.ts", "useCart.ts", "«use»Cart«.ts»"],
    ["*.ts", "a.tsx", "a.tsx"],
    ["src\\ma", "main.ts", "«ma»in.ts"],
    ["[id]", "[id].vue", "«[id]».vue"],
    ["b", "İ😀b", "İ😀«b»"],
    ["???", "abc", "«abc»"],
  ])
    it(`${filter} in ${name}`, () => {
      let generateText = name;
      for (const [start, end] of findSearchMatchRanges(filter, name).reverse())
        generateText = `${generateText.slice(0, start)}«${generateText.slice(start, end)}»${generateText.slice(end)}`;
      assert.equal(generateText, marked);
    });
});
