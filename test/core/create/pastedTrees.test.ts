import assert from "node:assert/strict";
import { flattenEntries } from "../../../src/core/base/entry";
import { Scheduler } from "../../../src/core/base/scheduler";
import { inferEmptyDirectories } from "../../../src/core/create/ambiguity";
import { collectItemsToCreate } from "../../../src/core/create/itemsToCreate";
import { parseText } from "../../../src/core/import/parseText";
import { expectParseError, parsePastedPaths } from "../../support/pastes";
import { toText } from "../../support/text";

describe("the entries of a pasted tree", () => {
  const cases: Record<string, [rows: string[], expected: string[]]> = {
    "a comment after a long extension or a known name": [
      ["db/schema.graphql # types", "db/Dockerfile <- image"],
      ["db/Dockerfile # image", "db/schema.graphql # types"],
    ],
    "a wrapping element": [["<files>", "src/", "  a.ts", "</files>"], ["src/a.ts"]],
    "a banner": [["=====", "Layout", "=====", "src/", "  a.ts"], ["src/a.ts"]],
    "the output of tree | tac": [
      ["    └── b.ts", "└── src", "│   └── a.md", "├── docs", "."],
      ["docs/a.md", "src/b.ts"],
    ],
    "Windows' tree without its header": [
      ["├───bin", "└───src"],
      ["bin/", "src/"],
    ],
    "a directory named etc": [
      ["├── etc", "└── a.md"],
      ["a.md", "etc"],
    ],
    "a slash before a dot directory": [
      ["/.github", "  a.yml", "b.md"],
      [".github/a.yml", "b.md"],
    ],
    "colons after all names": [
      ["app", "├── main.go: starts it", "└── Procfile: the processes"],
      ["app/Procfile # the processes", "app/main.go # starts it"],
    ],
    "a bold directory above links": [
      ["- __src__", "  - [a.ts](src/a.ts)", "- __tests__", "  - [b.ts](__tests__/b.ts)"],
      ["__tests__/b.ts", "src/a.ts"],
    ],
    "descriptions in Chinese": [["app 应用", "  db 数据库"], ["app/db # 数据库"]],
    "metadata before the root": [
      ["[4096]  .", "└── [  12]  a.md", "", "1 directory, 1 file"],
      ["a.md"],
    ],
  };
  for (const [title, [rows, expected]] of Object.entries(cases))
    it(`are parsed with ${title}`, () =>
      assert.deepEqual(parsePastedPaths(toText(...rows)), expected));

  it("must all be file names, unless allowsTextRows is set", () => {
    const text = toText("app", "├── a.ts", "├── 4 unlisted", "└── b.ts");
    expectParseError(text, /Line 3: "4 unlisted" is not a file name: it starts with a count/);
    assert.equal(parseText(text, "auto", { allowsTextRows: true }).roots[0].children?.length, 3);
  });
});

describe("the summary line of tree", () => {
  const withSummary = (summary: string, ...names: string[]) =>
    toText(".", ...names.map((name) => `├── ${name}`), "└── z.md", "", summary);

  it("identifies empty directories, whether or not it counts the root", () => {
    for (const summary of ["2 directories, 2 files", "1 directory, 2 files"])
      assert.deepEqual(parsePastedPaths(withSummary(summary, "Makefile", "tmp")), [
        "Makefile",
        "tmp/",
        "z.md",
      ]);
  });

  it("is an error if it does not show which names are directories", () => {
    const parsed = parseText(withSummary("2 directories, 2 files", "run", "tmp"), "auto");
    assert.match(parsed.summaryError?.message ?? "", /Line 6: .* 2 files, but 3 names/);
  });

  it("is an error if rows are missing", () => {
    const parsed = parseText(withSummary("1 directory, 5 files", "a.md"), "auto");
    assert.match(parsed.summaryError?.message ?? "", /Line 5: .* 6 entries, but the tree has 3/);
  });

  it("exempts names from the grammar only if it matches", () => {
    assert.deepEqual(parsePastedPaths(withSummary("1 directory, 2 files", "a|b")), ["a|b", "z.md"]);
    expectParseError(withSummary("1 directory, 9 files", "a|b"), /Line 2: .* not a file name/);
  });
});

describe("inferEmptyDirectories", () => {
  const getDirectories = (...rows: string[]) => {
    const parsed = parseText(toText(...rows), "auto");
    inferEmptyDirectories(parsed);
    return flattenEntries(parsed.roots)
      .filter(({ kind, children }) => kind === "directory" && !children)
      .map(({ name }) => name)
      .sort();
  };

  it("marks lower-case names, except scripts and well-known files", () =>
    assert.deepEqual(
      getDirectories(
        "app",
        "  hooks",
        "  .github",
        "  .env",
        "  LICENSE-MIT",
        "  gradlew",
        "  bin",
        "    serve",
      ),
      [".github", "hooks"],
    ));

  it("marks nothing in a tree whose directories have a slash", () =>
    assert.deepEqual(getDirectories("app", "  lib/", "  serve"), ["lib"]));
});

describe("the paths to create", () => {
  const getPaths = async (...rows: string[]) => {
    const { roots } = parseText(toText(...rows), "auto");
    return (await collectItemsToCreate(roots, true, "posix", new Scheduler())).items.map(
      ({ path }) => path,
    );
  };

  it("omit a file that git reports as deleted", async () =>
    assert.deepEqual(await getPaths(" M a.ts", " D b.ts", "D  c.ts", "?? c.ts"), ["a.ts", "c.ts"]));

  it("split a typed Windows path at its backslashes", async () =>
    assert.deepEqual(await getPaths("app", "└── src\\main.ts"), [
      "app",
      "app/src",
      "app/src/main.ts",
    ]));
});
