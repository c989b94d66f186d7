import assert from "node:assert/strict";
import { parseText } from "../../../src/core/import/parseText";
import { expectPaste, expectParseError, parsePastedPaths } from "../../support/pastes";
import { toText } from "../../support/text";

const PATHS = ["lib/a.js", "lib/b.js"];
const expectPaths = (rows: string[], paths: string[]) =>
  assert.deepEqual(parsePastedPaths(toText(...rows)), paths);

// The garbled rows are what Python's codecs make of the drawings.
describe("garbled branch lines", () => {
  it("are decoded if they are HTML entities", () => {
    for (const branch of ["&#9492;&#9472;&#9472;", "&boxur;&boxh;"])
      expectPaths(["kit", `${branch} a.js`], ["kit/a.js"]);
  });

  it("are rejected by their pattern, in any code page", () => {
    for (const row of [
      "ΓöùΓöüΓöü a.js",
      "Б■■Б■─Б■─ a.js",
      "έΦεέΦΑέΦΑ a.js",
      "Ōö£ŌöĆŌöĆ a.js",
      "АДДДlib",
      "ŔÄÄÄlib",
    ])
      expectParseError(toText("kit", row), /Line 2: its branch lines were garbled/);
  });

  it("are not detected in words with repeated characters", () =>
    expectPaths(["мамама 1.txt", "хахахахах 2.txt"], ["мамама 1.txt", "хахахахах 2.txt"]));
});

describe("the lines around a list of paths", () => {
  for (const prompt of ["vscode ➜ /workspaces/kit (main) $ ", "kit git:(main) ✗ ", "kit $ ", ""])
    it(`may be the prompt "${prompt}"`, () =>
      expectPaths([`${prompt}find . -type f`, ...PATHS, prompt], PATHS));

  it("may be counts, a pager's prompt or a column header, which are reported", () => {
    for (const last of ["2 files", "... (12 more files)", "^C", "(END)"])
      expectPaths([...PATHS, last], PATHS);
    expectPaths(["FullName", "--------", ...PATHS], PATHS);
    const { skippedLines } = parseText(toText("Found 2 files", ...PATHS), "auto");
    assert.equal(skippedLines[0].text, "Found 2 files");
  });
});

describe("another program's table or log", () => {
  it("is rejected", () => {
    expectParseError(toText("┌──────┐", "│ a.js │", "└──────┘"), /Line 1: .* the border of a box/);
    expectParseError(toText("Name Length", "---- ------", "docs"), /Line 2: .* is not a file name/);
    expectParseError(
      toText("mode of './a.js' retained as 0644 (rw-r--r--)"),
      /Line 1: .* is not a file name/,
    );
  });
});

describe("text next to a name", () => {
  for (const row of [
    "✓ a.ts",
    "+ a.ts",
    "[ ] a.ts",
    ":memo: a.ts",
    "\u200ba.ts",
    "a.ts.",
    "a.ts______the start",
    "Created `a.ts`",
    '<font color="red">a.ts</font>',
  ])
    it(`is not part of the name in ${row}`, () =>
      assert.equal(parsePastedPaths(toText("kit/", `└── ${row}`))[0].split(" # ")[0], "kit/a.ts"));

  it("may be a long arrow, or a dash as a bullet", () => {
    expectPaths(["kit/", "├── lib <====== code", "└── a.ts"], ["kit/a.ts", "kit/lib # code"]);
    expectPaths(["– lib/a.js", "– lib/b.js"], PATHS);
  });

  it("is not a number sign", () => expectPaths(["№ 5.pdf"], ["№ 5.pdf"]));
});

describe("a list or table of paths in groups", () => {
  it("skips their bold titles", () => {
    expectPaths(["**New files:**", "- lib/a.js", "", "**Changed:**", "  - lib/b.js"], PATHS);
    expectPaths(["| File |", "| --- |", "| lib/a.js |", "| lib/b.js |", "| **Total** |"], PATHS);
  });

  it("does not duplicate a directory that its files repeat", () =>
    expectPaths(["- lib/", "  - lib/a.js", "  - lib/b.js", "- z.md"], [...PATHS, "z.md"]));

  it("parses several files in one cell", () => {
    expectPaths(["| File |", "| --- |", "| `lib/a.js`<br>`lib/b.js` |"], PATHS);
    expectPaths(
      ["Folder | Files", "--- | ---", "lib/ | a.js, b.js", "/ | z.md"],
      [...PATHS, "z.md"],
    );
  });
});

// As git 2 prints it.
describe("git status", () => {
  it("shows both states of a file that was removed only from the index", () => {
    const long = ["Changes to be committed:", "\tdeleted:    a.ts", "", "Untracked files:"];
    expectPaste(toText(...long, "\ta.ts"), ["a.ts # deleted, untracked"]);
    expectPaste(toText("D  a.ts", "?? a.ts"), ["a.ts # deleted, untracked"]);
  });

  it("is parsed in another language with # before each line", () =>
    expectPaths(
      [
        "# Auf Branch main",
        "# Zum Commit vorgemerkte Änderungen:",
        "#\tgelöscht:       a.ts",
        "#",
        "# Unversionierte Dateien:",
        "#\ta.ts",
      ],
      ["a.ts # gelöscht, Unversionierte Dateien"],
    ));

  it("is rejected if dense columns make the end of a name ambiguous", () =>
    expectParseError(
      toText("Untracked files:", "\tdocs/ my notes.txt z.md"),
      /Line 2: .*--no-column/,
    ));
});

describe("npm pack --json", () => {
  it("yields the files, and not the archive", () => {
    const files = PATHS.map((path) => ({ path, size: 0, mode: 420 }));
    const pack = { name: "kit", shasum: "30b0", filename: "kit-1.0.0.tgz", files, bundled: [] };
    for (const json of [[pack], pack]) expectPaths([JSON.stringify(json, null, 2)], PATHS);
  });
});
