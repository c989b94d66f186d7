import assert from "node:assert/strict";
import { parseText } from "../../../src/core/import/parseText";
import { formatEntries, toText } from "../../support/text";

const parseRows = (...rows: string[]) => formatEntries(parseText(toText(...rows), "auto").roots);
/** The entries of one row, in a drawing that is plainly about files. */
const parseRow = (text: string) =>
  parseRows("app/", `├── ${text}`, "└── z.ts").slice("app/(".length, -", z.ts)".length);

describe("a handwritten row", () => {
  const notes: Record<string, string> = {
    "a.ts - the entry": "a.ts #the entry",
    "a.ts — uses b.ts": "a.ts #uses b.ts",
    "a.ts: entry": "a.ts #entry",
    "a.ts => entry": "a.ts #entry",
    "a.ts -> the entry": "a.ts #the entry",
    "a.ts starts it": "a.ts #starts it",
    "a.ts [new]": "a.ts #[new]",
    "a.ts# entry": "a.ts #entry",
    "a.ts\tentry": "a.ts #entry",
    "a.ts ✅ done": "a.ts #✅ done",
    "✅ a.ts": "a.ts",
    "a.ts【入口】": "a.ts #【入口】",
    "a.ts——入口": "a.ts #入口",
    "a.ts入口": "a.ts #入口",
    "My Notes.txt - mine": "My Notes.txt #mine",
    "Makefile builds main.o": "Makefile #builds main.o",
    ".env (secret)": ".env #(secret)",
    "src: the code": "src #the code",
    "s3 - uploads": "s3 #uploads",
    "docs - see README.md": "docs #see README.md",
    "src (Node.js + Express)": "src #(Node.js + Express)",
    "utils 工具函数": "utils #工具函数",
    "public     static assets": "public #static assets",
    "tests 🚧": "tests #🚧",
    "**src/** the code": "src/ #the code",
    "[`a.ts`](./a.ts): entry": "a.ts #entry",
    '"My File.txt"': "My File.txt",
    "a.ts, b.ts and c.ts  # all": "a.ts, b.ts, c.ts #all",
    "go.mod / go.sum": "go.mod, go.sum",
    "`a`, `b/`": "a, b/",
    "en, fr, de": "en, fr, de",
    "icon.{png,svg}": "icon.png, icon.svg",
    "link -> ../a.ts": "link->../a.ts",
  };
  for (const [text, expected] of Object.entries(notes))
    it(`parses ${JSON.stringify(text)}`, () => assert.equal(parseRow(text), expected));

  it("parses several names as several entries", () =>
    assert.equal(parseText(toText("app/", "└── en, fr, de"), "auto").roots[0].children?.length, 3));

  it("does not split names that look like comments", () => {
    for (const name of [
      "[id]",
      "(group)",
      "[...slug].tsx",
      "My Notes.txt",
      "01 - Intro.md",
      "2024 - Photos",
      "photo (1).jpg",
      "notes (old).md",
      "Program Files (x86)",
      "Tom & Jerry.mp4",
      "Soups, stews.pdf",
      "node.js tutorial.pdf",
      "第一章：简介.md",
      "资料（旧）",
      "C# notes.txt",
      "app/(shop)/page.tsx",
      "docs/说明.md",
    ]) {
      const [only] = parseText(toText("app/", `├── ${name}`, "└── z.ts"), "auto").roots[0]
        .children!;
      assert.deepEqual([only.name, only.comment], [name, undefined]);
    }
  });

  it("recognizes elision rows", () => {
    for (const text of [
      "(empty)",
      "[empty]",
      "...",
      "...more",
      "(other files)",
      "etc.",
      "more files here",
      "other pages…",
      "TODO: fill in",
    ])
      assert.equal(parseRow(text), `<${text}>`);
  });

  it("does not split the rows of an outline that names no files", () =>
    assert.equal(
      formatEntries(
        parseText(toText("Plan", "  Phase one - design", "  Goal: ship it"), "outline").roots,
      ),
      "Plan/(Phase one - design, Goal: ship it)",
    ));
});

describe("a pasted tree", () => {
  const TREE = "app/(src/(a.ts), b.ts)";
  const box = ["app/", "├── src/", "│   └── a.ts", "└── b.ts"];
  const cases: Record<string, string[]> = {
    "a chat's words and buttons": [
      "Sure! Here it is:",
      "",
      "css",
      "Copy",
      "Edit",
      ...box,
      "This keeps it tidy. Ask for more!",
    ],
    "a Chinese chat's button": ["text", "复制代码", ...box],
    "a legend": [...box, "", "Legend:", "* = generated"],
    "a heading over a list": [
      "### Project Structure",
      "",
      "- app/",
      "  - src/",
      "    - a.ts",
      "  - b.ts",
    ],
    numbers: ["1. app/", "   1. src/", "      1. a.ts", "   2. b.ts"],
    "check boxes": ["- [x] app/", "  - [x] src/", "    - [ ] a.ts", "  - [ ] b.ts"],
    "pairs of dashes": ["app/", "-- src/", "---- a.ts", "-- b.ts"],
    "dashes against the names": ["app/", "-src/", "--a.ts", "-b.ts"],
    arrows: ["app/", "↳ src/", "  ↳ a.ts", "↳ b.ts"],
    "slashes first": ["/app", "  /src", "    a.ts", "  b.ts"],
    "a child one column in": ["app/", "├─ src/", "|  └─ a.ts", "└─ b.ts"],
    "a diff": [
      "```diff",
      " app/",
      " ├── src/",
      "-│   ├── old.ts",
      "+│   └── a.ts",
      "+└── b.ts",
      "```",
    ],
    "a diff of an outline": [
      "```diff",
      "  app/",
      "    src/",
      "+     a.ts",
      "-     old.ts",
      "+   b.ts",
      "```",
    ],
    "Starlight's tag": [
      "<FileTree>",
      "",
      "- app/",
      "  - src/",
      "    - **a.ts**",
      "  - b.ts",
      "",
      "</FileTree>",
    ],
  };
  for (const [title, rows] of Object.entries(cases))
    it(`is parsed with ${title}`, () => assert.equal(parseRows(...rows), TREE));

  it("nests by one column under a last directory", () =>
    assert.equal(parseRows("└─ docs", " └─ a.md", " └─ b.md"), "docs/(a.md, b.md)"));

  it("reports the skipped lines", () =>
    assert.deepEqual(
      parseText(toText(...cases["a diff"]), "auto").skippedLines.map(({ line }) => line),
      [3],
    ));
});
