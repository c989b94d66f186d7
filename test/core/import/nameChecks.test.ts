import assert from "node:assert/strict";
import { detectLineFormat } from "../../../src/core/import/detectFormat";
import { parseText } from "../../../src/core/import/parseText";
import { detectTableLayout } from "../../../src/core/import/tables/csvTable";
import { splitFramedText } from "../../../src/core/syntax/lines/frame";
import { expectPaste, expectParseError, parsePastedPaths } from "../../support/pastes";
import { toText } from "../../support/text";

describe("text without file names", () => {
  const cases: Record<string, string[]> = {
    "du, copied from a terminal": ["4.0K    src", "16K     docs"],
    "counts of one width": ["12 src/a.ts", "34 src/b.ts"],
    "grep -n": ["src/a.ts:2:TODO one", "src/b.ts:7:x"],
    grep: ["src/a.ts:import x", "src/b.ts:TODO"],
    dir: [" Directory of C:\\kit", "", "03/04/2025  10:15 AM    <DIR>          src"],
    "rsync -i": [".d..t...... ./", ">f.st...... a.txt", ">f+++++++++ src/b.txt"],
    "docker diff": ["C /var", "A /var/log"],
    "a build's steps": ["copying src/a.py -> build/lib", "copying setup.py -> build"],
    dust: ["4.0K   ┌── a.ts", "8.0K ┌─┴ src"],
    "rsync -v": ["sending incremental file list", "a.ts", "b.ts", "total size is 0  speedup is 0"],
    "cp -v": ["'a.ts' -> 'out/a.ts'", "'b.ts' -> 'out/b.ts'"],
    "the inside of an array": ['"src/a.ts",', '"src/b.ts",', '"README.md"'],
    breadcrumbs: ["src > ui > Button.tsx", "src > index.ts"],
    "bsdtar -xv": ["x kit/a.ts", "x kit/b.ts"],
    "git log --oneline": ["0b19ea2 Set the reading apart", "294d780 Give trees a folder"],
    "a log": ["2025-03-04 10:15:00 INFO started", "2025-03-04 10:15:01 WARN slow"],
    "a stack trace": [
      "TypeError: x is not a function",
      "    at f (src/a.js:1:2)",
      "    at g (src/b.js:3:4)",
    ],
    "an error among paths": ["./a", "./b", "find: './c': Permission denied", "./d"],
    prose: ["Sorry, I cannot see your project.", "Could you paste it?"],
    "wrapped prose": ["this is the first line of a paragraph that goes on and", "ends here"],
    "Chinese prose": ["抱歉，我看不到你的项目。"],
    JavaScript: ["function total(items) {", "  return items.length;", "}"],
    Python: ["import os", "", "def main():", "    print(os.name)"],
    CSS: ["a {", "  color: red;", "}"],
    HTML: ["<ul>", "  <li>a</li>", "</ul>"],
    ripgrep: ["src/a.ts", "12:const x", "src/b.ts", "src/c.ts"],
    "a commit above its files": ["1a2b3c4 Fix it", "a.ts", "b.ts", "c.ts"],
    "sizes in aligned columns": ["Name    Size", "a.ts    12", "b.ts    14"],
    "a Markdown page": ["# Title", "Some text goes here.", "## Use", "Run it with care."],
    SQL: ["SELECT a, b", "FROM t", "WHERE a = 1;"],
    "shell commands": ["mkdir -p src/ui", "touch src/a.ts"],
    "a .env file": ["PORT=80", "HOST=box"],
    "web addresses": ["https://example.com/a"],
    "paths and sizes with no header": ["src/a.ts,120", "src/b.ts,7"],
    "a table of people": ["name,age", "Ana,31", "Bo,45"],
  };
  for (const [title, rows] of Object.entries(cases))
    it(`rejects ${title}`, () =>
      expectParseError(toText(...rows), /Line \d+: .* is not a file name: /));

  it("detects a diagnostic late in a long list", () => {
    const paths = Array.from({ length: 3000 }, (_, at) => `a/${at}`);
    expectParseError(
      toText(...paths, "find: 'b': Permission denied"),
      /Line 3001: .* it contains ":"/,
    );
  });

  it("rejects the error output of a supported program", () =>
    expectParseError(toText("$ ls x", "ls: cannot access 'x'"), /Line 2: the program failed/));

  it("accepts any line as a path if the format is explicit", () =>
    assert.equal(parseText("24 total\n", "paths").roots[0].children?.[0].name, "24 total"));
});

describe("real names", () => {
  const lists = [
    ["My Notes.txt", "2024 Report.pdf", "01 - Intro.md", "[id]", "(group)", "a,b.txt"],
    ["1 intro.md", "2 setup.md"],
    ["2023 taxes/a.pdf", "2024 taxes/b.pdf"],
    ["CD 1/a.mp3", "CD 2/b.mp3"],
    ["A Study in Scarlet.epub", "D Major.mp3", "M Train.pdf"],
    ["$ money.txt", "100% done.md", "me@example.com.pdf", "icon@2x.png"],
    ["Acme Inc.", "photo (1).jpg", "report.docx - Shortcut.lnk", "node.js tutorial.pdf"],
    ["Screenshot 2025-03-04 at 10.15.00.png", "logs/2025-03-04T10:15:00.log"],
    ["year=2024/month=03/a.parquet", "{{name}}/a.py", "[...slug].tsx"],
    ["path", "path/a.go", "file", "name"],
    ["[", "<name>", "zip"],
    ["meeting notes/a.md", "meeting notes/b.md"],
    ["*.log", ".env*"],
    ["Copy code.txt", "bash", "total"],
    ["Music/Artist - Album/01 Who Are You?.mp3", "4K Videos/a.mp4"],
  ];
  for (const names of lists) {
    it(`keeps ${names.join(", ")}`, () => {
      assert.deepEqual(
        parsePastedPaths(toText(...names)),
        names.filter((name) => name !== "path").sort(),
      );
      if (names.some((name) => /[,/]/.test(name))) return;
      assert.deepEqual(
        parsePastedPaths(toText("top", ...names.map((name) => `  ${name}`))).length,
        names.length,
      );
    });
  }
});

describe("prompts", () => {
  const prompts = [
    "$ ",
    "me@box:~/my kit$ ",
    "(venv) [me@box kit]$ ",
    "root@1f2e:/app# ",
    "bash-5.2$ ",
    "Mac:kit me$ ",
    "me@Mac kit % ",
    "➜  kit git:(main) ✗ ",
    "me@box ~/kit (main)> ",
    "~/kit> ",
    "# ",
    "kit$ ",
    "PS C:\\my kit> ",
    "C:\\kit>",
    "kit on main via v20\n❯ ",
    "me@PC MINGW64 ~/kit (main)\n$ ",
    "┌──(me㉿kali)-[~]\n└─$ ",
  ];
  for (const prompt of prompts) {
    it(`are skipped: ${JSON.stringify(prompt)}`, () =>
      assert.deepEqual(
        parsePastedPaths(`${prompt}cd kit\n${prompt}find .\n./a/b\n./c\n${prompt}`),
        ["a/b", "c"],
      ));
  }

  it("include root's prompt with any command if the paste ends in #", () =>
    assert.deepEqual(parsePastedPaths(toText("# jar tf a.jar", "a/B.class", "#")), ["a/B.class"]));

  it("are skipped after a long list", () => {
    const paths = Array.from({ length: 3000 }, (_, at) => `a/${at}`);
    assert.equal(parsePastedPaths(toText("% find a", ...paths, "me@Mac kit %")).length, 3000);
    assert.equal(
      parsePastedPaths(toText("See below.", "```", ...paths, "```", "Thanks!")).length,
      3000,
    );
  });

  it("are rejected between two outputs", () =>
    expectParseError(toText("$ ls", "a", "$ ls src", "b"), /Line 3: another command starts here/));

  it("do not prevent reporting the prose around a list", () => {
    const text = toText(
      "I changed these files.",
      "a/b.ts",
      "c.ts",
      "",
      "Let me know what you think.",
    );
    expectPaste(text, ["a/b.ts", "c.ts"]);
    assert.deepEqual(
      parseText(text, "auto").skippedLines.map(({ line }) => line),
      [0, 4],
    );
  });
});

describe("a flat list with handwritten comments", () => {
  for (const row of [
    "src/a.ts - the entry",
    "src/a.ts (tests)",
    "src/a.ts: the entry, and more",
    "`src/a.ts`",
    "**src/a.ts**",
    "src/a.ts ✅",
    "📄 src/a.ts",
    "src/a.ts    the entry",
    "1. src/a.ts",
  ])
    it(`is an outline: ${row}`, () => {
      const framed = splitFramedText(toText("src/b.ts", row, "c.md"));
      assert.equal(detectLineFormat(framed, detectTableLayout(framed.lines)), "outline");
    });
});
