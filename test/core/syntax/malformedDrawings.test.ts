import assert from "node:assert/strict";
import { listContentSplits } from "../../../src/core/syntax/content/contentSplits";
import { expandNameShorthand } from "../../../src/core/syntax/content/nameLists";
import { unescapeRowName } from "../../../src/core/syntax/content/rowContent";
import { parseSyntaxTree } from "../../../src/core/syntax/parse/parseTree";
import { parsePastedPaths } from "../../support/pastes";
import { toText } from "../../support/text";
import { printWithLineEndings } from "./printWithLineEndings";

function expectPaths(rows: string[], expected: string[]) {
  const text = toText(...rows);
  assert.deepEqual(parsePastedPaths(text), expected.sort());
  assert.equal(printWithLineEndings(parseSyntaxTree(text), text), text);
}

describe("a drawing whose runs of spaces were collapsed", () => {
  const drawing = [
    "kit/",
    "├── app/",
    "│   ├── main.go",
    "│   └── web/",
    "│       ├── css/",
    "│       │   └── site.css",
    "│       └── js/",
    "│           └── site.js",
    "├── go.mod",
    "└── docs/",
    "    ├── use.md",
    "    └── img/",
    "        └── logo.png",
  ];
  const collapsed = drawing.map((row) => row.replace(/ +/g, " "));
  const paths = parsePastedPaths(toText(...drawing));

  it("is nested by its bars", () => expectPaths(collapsed, paths));

  it("is nested with no space at the start of a row", () =>
    expectPaths(
      collapsed.map((row) => row.trim()),
      paths,
    ));

  it("is not confused with a repeated last branch", () => {
    expectPaths([".", "├── a/", "└── b/", "└── c.md"], ["a/", "b/", "c.md"]);
    expectPaths([".", "├── a/", "│   └── b/", "│   └── c.md"], ["a/b/", "a/c.md"]);
  });
});

describe("the text around a name in a row", () => {
  const rows: Record<string, string[]> = {
    "🐍tool.py": ["tool.py"],
    "🛠️Makefile": ["Makefile"],
    "🔒.env": [".env"],
    "🇫🇷fr.json": ["fr.json"],
    "🧪**a.ts**": ["a.ts"],
    ":file_folder: lib": ["lib/"],
    "😀.png": ["😀.png"],
    "(new) a.ts": ["a.ts # (new)"],
    "NEW: a.ts": ["a.ts # NEW:"],
    "**[NEW]** a.ts": ["a.ts # **[NEW]**"],
    "1️⃣one.md": ["one.md"],
    "(auto-generated)": ["(auto-generated) (elision)"],
    "a.ts . # the start": ["a.ts # the start"],
    "[draft] plan.md": ["[draft] plan.md"],
    "lib ........ shared code": ["lib # shared code"],
    "lib........shared": ["lib # shared"],
    "lib . . . . shared": ["lib # shared"],
    "lib ······ # shared": ["lib # shared"],
    "lib ──────> shared": ["lib # shared"],
    "lib ______ shared": ["lib # shared"],
    "lib……共享": ["lib # 共享"],
    "a.ts... the start": ["a.ts # the start"],
    "a.ts # one ---- two": ["a.ts # one ---- two"],
    "page---two.js": ["page---two.js"],
    "a....b.txt": ["a....b.txt"],
    "[[...slug]].tsx": ["[[...slug]].tsx"],
    "\\_\\_init\\_\\_.py": ["__init__.py"],
    "**init**.py": ["__init__.py"],
    "\\[id\\].tsx": ["[id].tsx"],
    '<a href="lib/"><b>lib/</b></a> shared': ["lib/ # shared"],
    "a.ts<br>": ["a.ts"],
    "a.c/h  # a pair": ["a.c", "a.h # a pair"],
    "a.hpp / .cpp": ["a.cpp", "a.hpp"],
    "// settings": ["// settings (elision)"],
  };
  for (const [row, paths] of Object.entries(rows))
    it(`is separated from the name in ${row}`, () =>
      expectPaths([".", `├── ${row}`, "└── z.ts"], [...paths, "z.ts"]));

  it("is a leader of any length if other rows have long ones", () =>
    expectPaths(
      [".", "├── lib........ code", "└── resources.. files"],
      ["lib # code", "resources # files"],
    ));

  it("is an HTML block, also on the lines of the rows", () =>
    expectPaths(
      ['<pre class="t"><code>kit', "└── lib", "&nbsp;&nbsp;&nbsp;&nbsp;└── a.ts</code></pre>"],
      ["kit/lib/a.ts"],
    ));

  it("is Markdown's backslash at the end of each line", () =>
    expectPaths(["kit/\\", "├── a.ts\\", "└── b.ts"], ["kit/a.ts", "kit/b.ts"]));

  it("is resolved against the file system if a backslash may be a separator", () =>
    assert.deepEqual(
      listContentSplits("pages\\_app.tsx").map((words) => unescapeRowName(words, false)),
      ["pages\\_app.tsx", "pages_app.tsx"],
    ));
});

describe("a name shorthand", () => {
  const names: Record<string, string[]> = {
    "a.h/.cpp/.inl": ["a.h", "a.cpp", "a.inl"],
    "ui/A.tsx/.test.tsx": ["ui/A.tsx", "ui/A.test.tsx"],
    "a.vert/.frag": ["a.vert", "a.frag"],
    "conf.d/.tmp": ["conf.d/.tmp"],
    "a.[ch]pp": ["a.cpp", "a.hpp"],
    "a.(ts|css)": ["a.ts", "a.css"],
    "next.js/.env": ["next.js/.env"],
    "example.com/go": ["example.com/go"],
    "three.js/src": ["three.js/src"],
  };
  for (const [name, all] of Object.entries(names))
    it(`expands ${name}`, () => assert.deepEqual(expandNameShorthand(name), all));
});
