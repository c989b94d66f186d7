import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { findFencedBlocks, isInsideFence } from "../../../src/core/documents/formats/markdown";
import { canContainTree } from "../../../src/core/documents/formats/prefilter";
import { makeDirectory, writeFiles, type Files } from "../../support/directories";
import {
  checkDocumentText,
  toCodeBlock,
  toMarkedBlock,
  updateDocument,
} from "../../support/documents";
import { createIsolatedGit } from "../../support/git";
import { posix } from "../../support/platform";

async function expectUpdate(
  files: Files | string[] | string,
  before: string,
  after: string,
  lost: string[] = [],
  name?: string,
) {
  const directory = typeof files === "string" ? files : makeDirectory(files);
  assert.deepEqual(await updateDocument(directory, before, name), {
    text: after,
    lost,
    problems: [],
  });
  assert.deepEqual(await updateDocument(directory, after, name), {
    text: after,
    lost: [],
    problems: [],
  });
}

async function expectProblem(directory: string, text: string, problem: RegExp) {
  const result = await updateDocument(directory, text);
  assert.equal(result.text, text);
  assert.match(result.problems.join("\n"), problem, text);
}

const src = ["src/core/a.ts", "src/main.ts"];
const drawn = "src/\n├── core/\n└── main.ts";

describe("fences", () => {
  it("are parsed with their language, lines and prefix", () =>
    assert.deepEqual(findFencedBlocks("> 1. ~~~Tree x\r\n>    a\r\n>      b\r\n>    ~~~\r\n"), [
      {
        shape: "fence",
        language: "tree",
        fenceDelimiter: "~~~",
        line: 0,
        lines: ["a", "  b"],
        columns: [5, 5],
        prefix: ">    ",
        isClosed: true,
      },
    ]));

  it("contain only the lines between their delimiters", () => {
    const findFencedLines = (text: string) =>
      [0, 1, 2, 3].filter((line) => isInsideFence(text, line));
    assert.deepEqual(findFencedLines("```\na\n```\nb"), [1]);
    assert.deepEqual(findFencedLines("a\n```\n"), [2]);
  });

  it("are not parsed if the prefilter rejects the document", () => {
    const plain =
      "# treescribe\n\n| a | b |\n|---|---|\n\n- `--flag` in `src/`\n\n```js\nlet a = b / c;\n```\n";
    assert.equal(canContainTree(plain), false);
    for (const tree of [toMarkedBlock("."), "└─a", "> |-- a", "`-- a", "+-a", "src/\n  a"])
      assert.equal(canContainTree(plain + tree), true, tree);
  });
});

describe("a live block", () => {
  it("is filled from its marker", () =>
    expectUpdate(src, toMarkedBlock("src -L 1"), toMarkedBlock("src -L 1", drawn)));

  it("adds a row for a new file and keeps every comment, realigned", () =>
    expectUpdate(
      [...src, "src/a-longer-name.ts", "src/日本.md"],
      toMarkedBlock(
        "src -L 1",
        "src/ # all of it\n├── core/    # the engine\n│            # and more\n└── main.ts // starts it",
      ),
      toMarkedBlock(
        "src -L 1",
        `
        src/                  # all of it
        ├── core/             # the engine
        │                     # and more
        ├── a-longer-name.ts
        ├── main.ts           // starts it
        └── 日本.md
        `,
      ),
    ));

  it("closes a directory once", () =>
    expectUpdate(
      src,
      toMarkedBlock("src --collapse core"),
      toMarkedBlock("src --collapse core", "src/\n├── core/\n│   └── …\n└── main.ts"),
    ));

  it("shows dotfiles", () =>
    expectUpdate(
      [".editorconfig", ".github/ci.yml"],
      toMarkedBlock(""),
      toMarkedBlock("", "./\n├── .github/\n│   └── ci.yml\n└── .editorconfig"),
    ));

  it("preserves the text of its root line", async () => {
    for (const root of [".", "shop", "shop/", "📦 my shop", "<root>/"])
      await expectUpdate(
        ["a"],
        toMarkedBlock(".", `${root}\n├── a\n└── b`),
        toMarkedBlock(".", `${root}\n└── a`),
      );
    await expectUpdate(
      ["a"],
      toMarkedBlock(". --root x", "shop/\n└── a"),
      toMarkedBlock(". --root x", "x/\n└── a"),
    );
    await expectUpdate(
      ["a"],
      toMarkedBlock(". --no-root", "shop/\n└── a"),
      toMarkedBlock(". --no-root", "└── a"),
    );
    await expectUpdate(src, toMarkedBlock("src -L 1", "TODO"), toMarkedBlock("src -L 1", drawn));
  });

  it("parses the text after a name as its comment", () =>
    expectUpdate(
      src,
      toMarkedBlock(
        "src -L 1",
        "src/\n├── core - the engine\n├── old.ts   long gone\n└── main.ts (starts it)",
      ),
      toMarkedBlock("src -L 1", "src/\n├── core/ - the engine\n└── main.ts (starts it)"),
      ["long gone"],
    ));

  it("keeps a wrapped comment, and words after an arrow", () =>
    expectUpdate(
      [...src, "src/pay.ts"],
      toMarkedBlock(
        "src -L 1",
        "src/\n├── core/ -> engine\n└── main.ts  # one that\n               wraps",
      ),
      toMarkedBlock(
        "src -L 1",
        "src/\n├── core/ -> engine\n├── main.ts  # one that\n│              wraps\n└── pay.ts",
      ),
    ));

  it("reports each comment that it cannot keep, and keeps the others", () =>
    expectUpdate(
      src,
      toMarkedBlock(
        "src -L 1",
        "# Layout\nsrc/\n├── core/\n│   └── a.ts  # too deep\n├── b.go  # gone\n└── ...  # the rest",
      ),
      toMarkedBlock(
        "src -L 1",
        "# Layout\nsrc/\n├── core/\n│   └── a.ts  # too deep\n├── main.ts\n└── ...       # the rest",
      ),
      ["gone"],
    ));

  it("moves no comment to a similar entry without a record", () => {
    const text = toMarkedBlock(
      ".",
      ".\n├── lib/ # 1\n│   └── x.ts # 2\n├── guide.md # 3\n└── main.js # 4",
    );
    return expectUpdate(["core/x.ts", "docs/guide.md", "main.ts"], text, text);
  });

  it("replaces a comment with that of a .info file, and reports it", () =>
    expectUpdate(
      { ".info": "a\n\tnew\n", a: "" },
      toMarkedBlock(". --info -I .info", ".\n└── a  # old"),
      toMarkedBlock(". --info -I .info", ".\n└── a  # new"),
      ["old"],
    ));

  it("is written in a data format too", () =>
    expectUpdate(
      ["s/a"],
      toMarkedBlock("s -J -i", '[{"type":"directory","name":"s"}]\nx # note'),
      toMarkedBlock(
        "s -J -i",
        '[{"type":"directory","name":"s","contents":[{"type":"file","name":"a"}]}]',
      ),
      ["x # note"],
    ));

  it("works in lists, quotes and MDX, and after a blank line", async () => {
    const [empty, full] = [toMarkedBlock("src -L 1"), toMarkedBlock("src -L 1", drawn)];
    for (const [first, rest] of [
      ["- ", "  "],
      ["> ", "> "],
      ["10. > - ", "    >   "],
    ]) {
      const addPrefixes = (text: string) => first + text.replace(/\n(?=.)/g, `\n${rest}`);
      await expectUpdate(src, addPrefixes(empty), addPrefixes(full));
    }
    const addBlankLine = (text: string) => text.replace("-->\n", "-->\n\n");
    await expectUpdate(src, addBlankLine(empty), addBlankLine(full));
    const toMdx = (text: string) =>
      `<Tabs>\n${text
        .replace("<!--", "{/*")
        .replace("-->", "*/}")
        .replace(/^(?=.)/gm, "    ")}</Tabs>\n`;
    await expectUpdate(src, toMdx(empty), toMdx(full), [], "a.mdx");
  });

  it("is ignored inside a code example", async () => {
    const shown = toMarkedBlock("src");
    for (const text of [
      `\`\`\`\`md\n${shown}\`\`\`\`\n`,
      shown.replace(/^/gm, "    "),
      `<pre>\n${shown}</pre>\n`,
      `Use \`<!-- treescribe src -->\`:\n${toCodeBlock("")}`,
    ])
      await expectUpdate(src, text, text);
  });

  it("lengthens a fence that a name would close", () =>
    expectUpdate(
      ["s/```"],
      toMarkedBlock("s --style indent"),
      "<!-- treescribe s --style indent -->\n````text\ns/\n  ```\n````\n",
    ));

  it("links its entries", async () => {
    const directory = makeDirectory(["s/a # b"]);
    const [{ links }] = (
      await checkDocumentText(
        directory,
        `> ${toMarkedBlock("s", "s/\n└── a # b").replaceAll("\n", "\n> ")}`,
      )
    ).blocks;
    assert.deepEqual(
      links.map(({ line, start, end, absolutePath }) => [
        line,
        start,
        end,
        path.relative(directory, absolutePath),
      ]),
      [
        [2, 2, 3, "s"],
        [3, 6, 11, path.join("s", "a # b")],
      ],
    );
  });

  it("reports an invalid marker and stays unchanged", async () => {
    const directory = makeDirectory(src);
    await expectProblem(directory, toMarkedBlock("lib", drawn), /The directory lib does not exist/);
    await expectProblem(directory, toMarkedBlock("src/main.ts"), /is not a directory/);
    await expectProblem(directory, toMarkedBlock("src lib"), /names one directory/);
    await expectProblem(directory, toMarkedBlock("src --prun"), /Did you mean --prune/);
    await expectProblem(directory, toMarkedBlock("'src"), /quote is not closed/);
    await expectProblem(directory, toMarkedBlock("a".repeat(20_000)), /limit of 16,384/);
    await expectProblem(directory, "<!-- treescribe src -->\n\ntext\n", /No code fence/);
    await expectProblem(directory, `<details>\n${toMarkedBlock("src")}`, /No code fence/);
    await expectProblem(directory, "<!-- treescribe src -->\n```\nthe rest\n", /not closed/);
    await expectProblem(directory, "<!-- treescribe: src -->\n```\n```\n", /Remove the colon/);
    for (const note of ["<!-- treescribe: see below -->\n\ntext\n", "<!-- treescribe: open\n"])
      assert.deepEqual((await checkDocumentText(directory, note)).blocks, []);
  });
});

describe("a live block on every machine", () => {
  it("rejects flags whose output depends on the machine", async () => {
    const directory = makeDirectory(src);
    for (const flag of [
      "-D",
      "-u",
      "-g",
      "-p",
      "-s",
      "-h",
      "--du",
      "--inodes",
      "-t",
      "-c",
      "-U",
      "-F",
      "-x",
      "--sort size",
      "-N",
      "-S",
      "-C",
      "--icons=lf",
    ])
      await expectProblem(directory, toMarkedBlock(`src ${flag}`), /^A marker cannot/);
  });

  it("is the same in a working copy and in a fresh clone of another name", async () => {
    const { git } = createIsolatedGit();
    const library = makeDirectory(["inner.c"]);
    const directory = makeDirectory({
      ".gitignore": "*.log\n",
      "kept/.gitkeep": "",
      "src/a.ts": "",
      "src/forced.log": "",
    });
    for (const each of [library, directory]) {
      git(each, "init", "-q");
      git(each, "add", "-f", ".");
      if (each === directory)
        git(each, "-c", "protocol.file.allow=always", "submodule", "add", library, "vendor/lib");
      git(each, "commit", "-qm", "Start");
    }
    writeFiles(directory, [
      "empty/deeper/",
      "logs/today.log",
      "src/old/__pycache__/a.pyc",
      ".treescribe-1-2.tmp",
    ]);
    writeFiles(directory, { ".git/info/exclude": "kept\n" });
    const clone = path.join(makeDirectory(), "other-name");
    git(directory, "clone", "-q", directory, clone);
    const tree = `
      ./
      ├── kept/
      │   └── .gitkeep
      ├── src/
      │   ├── a.ts
      │   └── forced.log
      ├── vendor/
      │   └── lib/
      ├── .gitignore
      └── .gitmodules
      `;
    for (const each of [directory, clone]) {
      await expectUpdate(each, toMarkedBlock("."), toMarkedBlock(".", tree));
      await expectUpdate(
        each,
        toMarkedBlock(". -dL1"),
        toMarkedBlock(". -dL1", "./\n├── kept/\n├── src/\n└── vendor/"),
      );
    }
  });

  it("applies the ignore files of ancestors, and resolves globs against its directory", () =>
    expectUpdate(
      { ".gitignore": "*.log\n", "s/a.log": "", "s/b/c": "", "s/b/d": "" },
      toMarkedBlock("../s --exclude b/c"),
      toMarkedBlock("../s --exclude b/c", "s/\n└── b/\n    └── d"),
      [],
      "docs/a.md",
    ));
});

posix.describe("an untrusted document", () => {
  let directory: string;
  beforeAll(() => {
    const outer = makeDirectory({
      "secret/key": "",
      rules: "a.ts\n",
      "repo/src/sub/a.ts": "",
      "repo/src/out": { link: "../../secret" },
      "repo/src/.treeignore": { link: "../../rules" },
      "repo/inner": { link: "src/sub" },
      "repo/README.md": "",
      "repo/linked.md": { link: "../rules" },
    });
    createIsolatedGit().git((directory = path.join(outer, "repo")), "init", "-q");
  });

  it("cannot list paths outside its boundary", async () => {
    for (const way of [
      "..",
      "../secret",
      "../nothing",
      "../repo/src",
      "src/../..",
      "src/out",
      "src/out/../repo",
      "'..\\secret'",
    ])
      await expectProblem(directory, toMarkedBlock(way), /outside the repository/);
    for (const way of [path.dirname(directory), "~", "c:/"])
      await expectProblem(directory, toMarkedBlock(way), /must be relative/);
    await expectProblem(directory, toMarkedBlock(".git"), /git's own directory/);
    await assert.rejects(
      checkDocumentText(directory, toMarkedBlock("."), "linked.md"),
      /link that leads outside/,
    );
  });

  it("follows no symbolic link out of its boundary, for entries or for rules", async () => {
    const tree =
      "src/\n├── sub/\n│   └── a.ts\n├── .treeignore -> ../../rules\n└── out -> ../../secret";
    await expectUpdate(directory, toMarkedBlock("src -l"), toMarkedBlock("src -l", tree));
    await expectUpdate(
      directory,
      toMarkedBlock("inner"),
      toMarkedBlock("inner", "inner/\n└── a.ts"),
    );
  });

  it("cannot write, read other files or run anything", async () => {
    for (const flags of [
      "-o x",
      "-R -L 1",
      "--gitfile ../rules",
      "--infofile ../rules",
      "--hintro ../rules",
      "--update",
      "--changes",
    ])
      await expectProblem(directory, toMarkedBlock(`. ${flags}`), /only on the command line/);
    assert.equal(fs.existsSync(path.join(directory, "x")), false);
  });
});
