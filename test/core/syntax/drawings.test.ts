import assert from "node:assert/strict";
import { parseText } from "../../../src/core/import/parseText";
import { parseSyntaxTree } from "../../../src/core/syntax/parse/parseTree";
import { getNameRange } from "../../../src/core/syntax/syntaxTree";
import { expectParsed, toText } from "../../support/text";

const TREE = "top/(a/(b, c), d)";

describe("outlines", () => {
  const cases: Record<string, string> = {
    "one space": toText("top", " a", "  b", "  c", " d"),
    "four spaces, with slips": toText("top", "    a", "        b", "         c", "   d"),
    "widths that differ": toText("top", "  a", "      b", "      c", "  d"),
    tabs: toText("top", "\ta", "\t\tb", "\t\tc", "\td"),
    "tabs and spaces": toText("top", "    a", "\t\tb", "\t    c", "\td"),
    dashes: toText("- top", "  - a", "    - b", "    - c", "  - d"),
    stars: toText("* top", "    * a", "        * b", "        * c", "    * d"),
    "a list under a folder": toText("top/", "- a", "  - b", "  - c", "- d"),
    "# levels": toText("# top", "## a", "### b", "### c", "", "## d"),
    "# levels with lists": toText("# top", "## a", "- b", "- c", "## d"),
    "Markdown's links, code and bold": toText(
      "- **top/**",
      "  - [a/](a/)",
      "    - `b`",
      "    - [`c`](a/c)",
      "  - d",
    ),
    "a shell comment": toText("  # top", "  #   a", "  #     b", "  #     c", "  #", "  #   d"),
    "CR line ends": "top\r  a\r    b\r    c\r  d",
  };
  for (const [title, text] of Object.entries(cases))
    it(`parses ${title}`, () => expectParsed("outline", text, TREE));

  it("keeps duplicates and the order", () => {
    expectParsed("outline", toText("top", "  mid", "    x", "    x"), "top/(mid/(x, x))");
    expectParsed("outline", toText("z", "  y", "a"), "./(z/(y), a)");
  });

  it("parses descriptions in a Markdown list", () =>
    expectParsed(
      "outline",
      toText("- `src/`: the code", "- \\_a\\_.py # it"),
      "./(src/ #the code, _a_.py #it)",
    ));

  it("reports that a link address was omitted", () =>
    assert.match(
      parseText(toText("- a", "- [b](https://example.com)"), "auto").notes[0],
      /line 2/,
    ));

  it("rejects a line halfway between two levels", () =>
    assert.throws(
      () => parseText(toText("a", "    b", "  c"), "auto"),
      /Line 3: it is indented by 2, halfway/,
    ));
});

describe("drawings", () => {
  const box = ["top", "├── a", "│   ├── b", "│   └── c", "└── d"];
  const cases: Record<string, string> = {
    "uneven dashes and columns": toText("top", "|- a", "|  |--- b", "|   `-- c", " +-- d"),
    "dashes for depth": toText("top", "|-- a", "|---- b", "|---- c", "|-- d"),
    "spacer lines": toText("top", "│", "├── a", "│   │", "│   ├── b", "│   └── c", "│", "└── d"),
    "wrong connectors": toText("top", "└── a", "    └── b", "│   ├── c", "├── d"),
    "spaces that a web page collapsed": toText("top", "├── a", "│ ├── b", "│ └── c", "└── d"),
    "npm's forks": toText("top", "├─┬ a", "│ ├── b", "│ └── c", "└── d"),
    underscores: toText("top", "|____a", "| |____b", "| |____c", "|____d"),
    icons: toText("📦top", " ┣ 📂a", " ┃ ┣ 📜b", " ┃ ┗ 📜c", " ┗ 📜d"),
    "any icons, if all have one": toText(
      "top",
      "├── 🧪 a",
      "│   ├── ⚙️ b",
      "│   └── 🐍 c",
      "└── 📝 d",
    ),
    "a prompt and a report": toText("$ tree top", ...box, "", "2 directories, 3 files"),
    "a fence among words": toText("Here it is.", "", "```text", ...box, "```", "Any questions?"),
    "a title": toText("Project layout:", ...box),
    "a fence in a quote": toText(...["```", ...box, "```"].map((line) => `> ${line}`)),
    "a line comment": toText(...box.map((line) => `\t// ${line}`)),
    "a block comment": toText("/**", ...box.map((line) => ` * ${line}`), " */"),
    "a name typed into the middle": toText("top", "├── a", "│   ├── b", "c", "└── d"),
  };
  for (const [title, text] of Object.entries(cases))
    it(`parses ${title}`, () => expectParsed("drawing", text, TREE));

  it("parses ten levels, and preserves a run of spaces", () => {
    const names = [..."abcdefghi", "my   file.txt"];
    const text = toText("top", ...names.map((name, depth) => `${"    ".repeat(depth)}└── ${name}`));
    expectParsed("drawing", text, `top/(${names.join("/(")}${")".repeat(10)}`);
  });

  it("parses comments after each marker, and elisions", () =>
    expectParsed(
      "drawing",
      toText(
        ".",
        "├── a # one",
        "├── b // two",
        "├── c <- three",
        "├── d ← four",
        "├── e/   five",
        "│   ...",
        "├── [...slug]",
        "└── … 3 more files",
      ),
      "./(a #one, b #two, c #three, d #four, e/ #five(<...>), [...slug], <… 3 more files>)",
    ));

  it("parses a comment that wraps, and a heading after a gap", () =>
    expectParsed(
      "drawing",
      toText(
        ".",
        "├── a.md  <- one that",
        "│            goes on",
        "│            and on",
        "│",
        "│   # Next",
        "└── b  # two",
      ),
      "./(a.md #one that\ngoes on\nand on, b #Next\ntwo)",
    ));

  it("parses text after a name as its comment, and reports it", () => {
    const rows = ["s/ → one", "a.py - two", "b.md    three", "c.py: four", "d.py (five)", "/lib"];
    const names = ["Mr.Robot - Pilot.mkv", "Node.js - Notes/", "a.pdf (1)", "Vue.js Guide"];
    const text = toText(".", ...[...rows, ...names].map((row) => `├── ${row}`));
    const described = "s/ #one, a.py #two, b.md #three, c.py #four, d.py #(five), lib/";
    expectParsed("drawing", text, `./(${described}, ${names.join(", ")})`);
    assert.match(parseText(text, "auto").notes[0], /comment, first in line 2/);
    expectParsed("drawing", toText(".", "└── a.py - b", "", "1 directory, 1 file"), "./(a.py - b)");
  });

  it("infers from the summary of tree -d that all entries are directories", () =>
    expectParsed("drawing", toText(".", "├── a", "└── b", "", "3 directories"), "./(a/, b/)"));

  it("parses several top-level entries without branches", () =>
    expectParsed(
      "drawing",
      toText("a.md", "src/", "|-- b", "lib/", "|-- c"),
      "./(a.md, src/(b), lib/(c))",
    ));

  const windows = [
    "C:.",
    "│   a.txt",
    "│",
    "├───src",
    "│   │   b.txt",
    "│   │",
    "│   └───empty",
    "└───z",
    "        c.txt",
    "        d",
  ];
  const header = ["Folder PATH listing for volume OS", "Volume serial number is 1A2B-3C4D"];
  const listed = "C:./(a.txt, src/(b.txt, empty/), z/(c.txt, d))";

  it("parses Windows' tree /F and /F /A", () => {
    const ascii = windows.map((line) =>
      line.replace(/./g, (c) => ({ "│": "|", "├": "+", "└": "\\", "─": "-" })[c] ?? c),
    );
    for (const rows of [windows, ascii]) {
      expectParsed("drawing", toText(...header, ...rows).replaceAll("\n", "\r\n"), listed);
      expectParsed("drawing", toText(...rows), listed);
    }
  });

  it("parses Windows' tree of a directory without directories", () =>
    expectParsed(
      "drawing",
      toText(...header, "C:.", "    a.txt", "", "No subfolders exist ", ""),
      "C:./(a.txt)",
    ));

  it("rejects two code blocks", () =>
    assert.throws(
      () => parseText(toText("```", "a", "```", "```", "b", "```"), "auto"),
      /Line 4: a second code block/,
    ));

  it("records the position of each name and comment", () => {
    const text = ["> top/", "> └── 📄 a.ts  # hi"];
    const { entries, margin, style, hasRoot } = parseSyntaxTree(toText("", ...text));
    const { start, end } = getNameRange(entries[1]);
    const { line, indentGuides, branch, icon, gap, commentMarker, comment } = entries[1];
    assert.deepEqual(
      [line, text[1].slice(start, end), indentGuides, branch, icon, gap, commentMarker, comment],
      [2, "a.ts", "", "└── ", "📄 ", "  ", "# ", "hi"],
    );
    assert.deepEqual([margin, style, hasRoot], ["> ", "box", true]);
  });
});
