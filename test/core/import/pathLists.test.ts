import assert from "node:assert/strict";
import { decodeValidText } from "../../../src/core/base/text";
import { parseText } from "../../../src/core/import/parseText";
import { formatEntries, expectParsed, toText } from "../../support/text";

const expectRejection = (text: string, kind: Parameters<typeof parseText>[1], message: RegExp) =>
  assert.throws(() => parseText(text, kind), message);

describe("path lists", () => {
  const cases: Record<string, [string, string]> = {
    "duplicates and implied folders": [toText("a/b", "a", "a/b", "c/d/"), "./(a/(b), c/(d/))"],
    "./, doubled separators and . alone": [toText(".", "./a//b", "a/./c"), "./(a/(b, c))"],
    "absolute paths": [toText("/usr/bin", "//usr/lib"), "//(usr/(bin, lib))"],
    "a drive, in either case, with mixed separators": [
      toText("c:\\a/b", "C:/a\\\\c\\"),
      "c:/(a/(b, c/))",
    ],
    "a share": [toText("\\\\srv\\pub\\a", "\\\\?\\UNC\\srv\\pub\\b"), "\\\\srv\\pub/(a, b)"],
    "several roots": [toText("c:\\a", "d:\\b", "/c", "d"), "c:/(a), d:/(b), //(c), ./(d)"],
    "relative Windows paths that look like escapes": [
      toText("logs\\2024\\a", "img\\001.png"),
      "./(logs/(2024/(a)), img/(001.png))",
    ],
    "a backslash in a POSIX name": [toText("/etc/a\\x2db"), "//(etc/(a\\x2db))"],
    "NUL after each path": ["a/b\nc\0a/ d\\e \0", "./(a/(b\nc,  d\\e ))"],
    "git's quotes": [
      toText('"caf\\303\\251/a\\tb"', '"q\\"\\\\"', "x"),
      './(café/(a\tb), q"\\, x)',
    ],
    "Explorer's quotes": [toText('"C:\\new\\a b.txt"', '"C:\\temp"'), "C:/(new/(a b.txt), temp)"],
    "stray spaces and blank rows": [
      toText("src/a.ts ", "", "  src/b.ts", " ", "\tREADME.md"),
      "./(src/(a.ts, b.ts), README.md)",
    ],
    comments: [
      toText("a/  # one", "    # two", "a/b.ts // three"),
      "./(a/ #one\ntwo(b.ts #three))",
    ],
    "names that look like comments, branches or bullets": [
      toText("a/issue #1", "a/Track # 1.mp3", "#/x", "+-y", "[id]/z"),
      "./(a/(issue #1, Track # 1.mp3), #/(x), +-y, [id]/(z))",
    ],
    "a comma in one name": [toText("a/b,c", "a/d", "e"), "./(a/(b,c, d), e)"],
    "a fence inside a quote": [toText("> ```", "> a/b", "> ```"), "./(a/(b))"],
    "names of Object's own": [toText("__proto__/constructor"), "./(__proto__/(constructor))"],
  };
  for (const [title, [text, tree]] of Object.entries(cases))
    it(`parses ${title}`, () => expectParsed("paths", text, tree));

  it("splits at a custom delimiter instead of slashes", () => {
    expectParsed("paths", toText("com.x.A", "com.y"), "./(com/(x/(A), y))", { delimiter: "." });
    expectParsed("paths", toText("std::io", "std::a/b"), "./(std/(io, a/b))", { delimiter: "::" });
  });

  it("parses links if the links option is set", () =>
    expectParsed("paths", toText("a/l -> ../b"), "./(a/(l->../b))", { links: true }));

  it("skips a title, and reports it", () => {
    const parsed = parseText(toText("Changed files:", "a/b"), "auto");
    assert.equal(formatEntries(parsed.roots), "./(a/(b))");
    assert.deepEqual(parsed.skippedLines, [{ line: 0, text: "Changed files:" }]);
  });

  it("detects an outline whose first indented line comes late", () => {
    const names = Array.from({ length: 1500 }, (_, at) => `n${at}`);
    assert.equal(parseText(toText(...names, "  inner"), "auto").kind, "outline");
  });

  it("rejects a NUL among lines", () => {
    expectRejection(toText("a", "b\0c", "d"), "auto", /Line 2: .*NUL/);
    expectRejection(toText("a,b", "c,d\0"), "auto", /Line 2: .*NUL/);
  });
});

describe("pairs", () => {
  const tree = "./(src/(a.ts, lib/(b.ts)))";
  const cases: Record<string, string> = {
    commas: toText("src,a.ts", "src/lib,b.ts"),
    "tabs and a header": toText("Folder\tFile", "src\ta.ts", "src\\lib\\\tb.ts"),
    "semicolons and quotes": toText('"src";"a.ts"', '"src/lib";b.ts;'),
    "columns in another order, and one more": toText(
      "Name,Size,Directory",
      "a.ts,1,src",
      "b.ts,2,src/lib",
    ),
    "a title, Excel's sep line and empty rows": toText(
      "sep=;",
      "My files;",
      ";",
      "folder;file",
      "src; a.ts ",
      "",
      "src/lib;b.ts",
      ";",
    ),
  };
  for (const [title, text] of Object.entries(cases))
    it(`parses ${title}`, () => expectParsed("pairs", text, tree));

  it("parses quoted separators, a directory alone and a file alone", () =>
    expectParsed(
      "pairs",
      toText('a,"x, ""y"".md"', "b,", ",c", "a,z"),
      './(a/(x, "y".md, z), b/, c)',
    ));

  it("splits only the directory at a delimiter", () =>
    expectParsed("pairs", toText("com.x\tA.java"), "./(com/(x/(A.java)))", { delimiter: "." }));

  it("reports the ignored columns", () =>
    assert.deepEqual(parseText(toText("folder,file,Size", "a,b,1"), "auto").notes, [
      'Ignored columns: "Size"',
    ]));

  it("reports the line of a malformed row", () => {
    expectRejection(toText("a,b", "a,b,c"), "pairs", /Line 2: it has 3 fields, not 2/);
    expectRejection(toText("a,b", "", 'a,"b'), "pairs", /Line 3: a quote is not closed/);
    expectRejection(toText("a,b", "a/c.txt"), "pairs", /Line 2: a directory and a file need/);
  });

  it("throws if both paths and pairs are plausible", () => {
    expectRejection(toText("a/x,1", "a/y,2", "a/z"), "auto", /Line 3: .*paths or pairs/);
    expectRejection(toText("cv/Doe, Jo.pdf", "cv/Roe, Al.pdf"), "auto", /Line 1: .*paths or pairs/);
    expectRejection(
      toText("ana\tsrc/a.ts", "bo\tsrc/b.ts"),
      "auto",
      /second field contains the paths/,
    );
  });
});

describe("JSON", () => {
  it("parses kinds, links, comments and errors, and ignores other fields", () =>
    expectParsed(
      "json",
      `[{"type":"directory","name":"r","x":[{"y":1}],"contents":[{"type":"link","name":"l","target":"t"},
       {"type":"directory","name":"d","info":"hi","contents":[{"error": "error opening dir"}]}]},
       {"type":"report","directories":2}]`,
      "r/(l->t, d/!unreadable #hi)",
    ));

  it("reports the line of a syntax error", () => {
    expectRejection('[\n{"type":"file"}]', "auto", /Line 2: an entry has no "name"/);
    expectRejection('[\n{"name":"a",\n"contents":[', "auto", /Line 3: .*not its end/);
    expectRejection('[{"name":"a"}]\n[{"name":"b"}]', "json", /Line 2: .*nothing more/);
    expectRejection("[1]", "json", /Line 1: the JSON needs an entry/);
  });
});

describe("decodeValidText", () => {
  it("decodes UTF-8, and UTF-16 with a byte-order mark", () => {
    const text = "\ufeffé/中\r\nb\r\n";
    const utf16 = Buffer.from(text, "utf16le");
    for (const bytes of [Buffer.from(text), utf16, Buffer.from(utf16).swap16()])
      assert.equal(decodeValidText(bytes), text);
  });

  it("accepts NUL-separated names", () =>
    assert.equal(decodeValidText(Buffer.from("a\0b\0c\0")), "a\0b\0c\0"));

  it("returns undefined for other encodings", () => {
    for (const bytes of [Buffer.from("café", "latin1"), Buffer.from("a\nb\n", "utf16le")])
      assert.equal(decodeValidText(bytes), undefined);
  });
});
