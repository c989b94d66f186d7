import assert from "node:assert/strict";
import { parseText } from "../../../src/core/import/parseText";
import { expectPaste, expectParseError, parsePastedPaths } from "../../support/pastes";
import { programOutputs } from "../../support/programOutputs";
import { toText } from "../../support/text";

const parseNames = (text: string) => parsePastedPaths(text).map((path) => path.split(" # ")[0]);
const LONG = "a-very-long-name-of-a-file-that-goes-on-and-on-and-on.ts";

describe("git status in another language", () => {
  it("yields the same paths as in English", () => {
    for (const text of [programOutputs.turkishStatus, programOutputs.chineseStatus])
      assert.deepEqual(parseNames(text), parseNames(programOutputs.status));
  });

  it("uses the localized labels as comments, in any frame", () => {
    expectPaste(programOutputs.polishRebase, ["a.ts # oba zmienione", "u.txt # Nieśledzone pliki"]);
    expectPaste(programOutputs.germanFirstStatus, ["a.ts # Unversionierte Dateien"]);
    assert.ok(
      parsePastedPaths(programOutputs.chineseStatus).includes("src/pay.ts # 重命名: src/old.ts"),
    );
  });

  it("is parsed if its tabs were converted to spaces", () =>
    assert.deepEqual(
      parsePastedPaths(programOutputs.turkishStatus.replaceAll("\t", "        ")),
      parsePastedPaths(programOutputs.turkishStatus),
    ));

  it("is parsed if its blank lines were lost", () =>
    assert.deepEqual(
      parsePastedPaths(programOutputs.chineseStatus.replace(/\n+/g, "\n")),
      parsePastedPaths(programOutputs.chineseStatus),
    ));

  it("has no entries if nothing changed", () => expectPaste(programOutputs.frenchCleanStatus, []));
});

describe("npm pack", () => {
  it("yields only the files of the package", () => {
    const paths = parsePastedPaths(programOutputs.npmPack);
    assert.equal(
      `total files: ${paths.length}`,
      /total files: \d+/.exec(programOutputs.npmPack)?.[0],
    );
    assert.ok(paths.includes("my docs/a b.md"));
    expectPaste(programOutputs.npmPack, paths);
  });
});

describe("Get-ChildItem -Recurse", () => {
  it("is relative to the first directory, and joins a wrapped name", () => {
    const paths = parsePastedPaths(programOutputs.childItems);
    for (const path of ["empty/", "link -> README.md", "to do.txt", "src/api/", `src/${LONG}`])
      assert.ok(paths.includes(path), path);
    expectPaste(programOutputs.unixChildItems, [LONG, "api/tax.ts", "cart.ts", "pay.ts"]);
  });

  it("locates the names after a date in wide characters", () =>
    expectPaste(programOutputs.koreanChildItems, ["api/"]));

  it("rejects collapsed columns, and a line wrap that may hide a space", () => {
    expectParseError(
      programOutputs.childItems.replace(/ +/g, " "),
      /Line 6: its name is not under "Name"/,
    );
    expectParseError(
      programOutputs.childItems.replace("a-very", "a very"),
      /the terminal wrapped this name/,
    );
  });
});

describe("a Markdown table", () => {
  it("yields its paths, with the other cells as comments", () =>
    expectPaste(
      toText(
        "| No | Path | Why |",
        "|--:|:--|---|",
        "| 1 | `src/a.ts` | x \\| y |",
        "| | [docs/](docs) | |",
      ),
      ["src/a.ts # 1; x | y", "docs/"],
    ));

  it("joins a column of directories to one of files", () =>
    expectPaste(toText("Folder | File", "--- | ---", "src/ui | `a.ts`"), ["src/ui/a.ts"]));

  it("nests rows that have branches", () =>
    expectPaste(toText("| Path |", "| --- |", "| app/ |", "| └── a.ts |"), ["app/a.ts"]));

  it("is rejected without paths, or with a second table", () => {
    const table = ["| Name | Age |", "| --- | --- |", "| Ana | 31 |"];
    expectParseError(toText(...table), /Line 1: this table has no column of paths/);
    expectParseError(toText(...table, "", ...table), /Line 5: a second table/);
  });
});

describe("a handwritten flat list of paths", () => {
  const getChildren = (text: string, kind: "auto" | "outline" = "auto") =>
    parseText(text, kind).roots[0].children?.map(({ name }) => name);

  it("is nested with bullets, and with one comment among many rows", () => {
    assert.deepEqual(getChildren(toText("- `src/a.ts`", "- src\\b.ts", "- c.md")), ["src", "c.md"]);
    const many = Array.from({ length: 30 }, (_, at) => `src/${at}.ts`);
    assert.ok(parsePastedPaths(toText(...many, "src/z.ts (new)")).includes("src/z.ts # (new)"));
  });

  it("keeps Windows' backslash before an underscore", () =>
    assert.deepEqual(parsePastedPaths(toText("- src\\a.ts", "- src\\_b.ts")), [
      "src/_b.ts",
      "src/a.ts",
    ]));

  it("stays flat as an outline, and if it is not about files", () => {
    assert.deepEqual(getChildren(toText("- a/b.ts", "- c"), "outline"), ["a/b.ts", "c"]);
    assert.deepEqual(getChildren(toText("- and/or", "- but")), ["and/or", "but"]);
  });

  it("skips a closing phrase", () =>
    assert.deepEqual(parsePastedPaths(toText("a/b.ts", "c.ts", "", "Happy coding")), [
      "a/b.ts",
      "c.ts",
    ]));
});

describe("file count suffixes", () => {
  it("mark a directory, and become its comment", () => {
    for (const text of [
      toText("docs/ (3 files)", "src/a.ts"),
      toText(".", "├── docs (3 files)", "└── src", "    └── a.ts"),
      toText(".", "├── docs (3 files)", "└── src", "    └── a.ts", "", "2 directories, 1 file"),
    ])
      assert.deepEqual(parsePastedPaths(text), ["docs/ # (3 files)", "src/a.ts"]);
  });
});

describe("a drawing processed by another program", () => {
  const drawing = toText(".", "├── src", "│   └── café.ts", "└── 说明.md");
  const decodeAs = (encoding: string) => new TextDecoder(encoding).decode(Buffer.from(drawing));

  it("is rejected if its UTF-8 was decoded as a code page", () => {
    const encodings = ["windows-1252", "macintosh", "ibm866", "koi8-r", "gbk", "shift_jis"];
    for (const text of [...encodings.map(decodeAs), drawing.replace(/[─-╿]/g, "?")])
      expectParseError(text, /Line 2: its branch lines were garbled/);
  });

  it("is reversed if its root is last", () =>
    expectPaste(toText("   ┌─ a.md", "┌─ docs", "├─ b.rs", "kit", "", "1 directory, 2 files"), [
      "kit/docs/a.md",
      "kit/b.rs",
    ]));

  it("skips the program's messages after it", () => {
    for (const words of ["\n OK  Wrote 1 file", "Done in 0.3s", "\nThe file a.js is large"])
      assert.deepEqual(parsePastedPaths(toText("kit", "└─ a.js", words)), ["kit/a.js"]);
  });
});
