import assert from "node:assert/strict";
import { requireEveryWord } from "../../../src/core/documents/edit/removedText";
import { dedent, makeDirectory } from "../../support/directories";
import { checkDocumentText, toMarkedBlock, updateDocument } from "../../support/documents";

const files = ["src/core/cart.ts", "src/main.ts", "src/Makefile", "src/new.ts"];
const rows = ["src/", "├── core/", "│   └── cart.ts", "├── main.ts", "└── Makefile"];
const withNew = (text: string) => text.replace(/└── (Makefile.*)/, "├── $1\n└── new.ts");

async function expectUpdate(before: string, after: string, names = files) {
  const directory = makeDirectory(names);
  assert.deepEqual(await updateDocument(directory, before), {
    text: after,
    lost: [],
    problems: [],
  });
  assert.deepEqual(await updateDocument(directory, after), { text: after, lost: [], problems: [] });
}

async function expectError(text: string, problem: RegExp) {
  const result = await updateDocument(makeDirectory(files), text);
  assert.equal(result.text, text);
  assert.match(result.problems[0], problem);
}

describe("an update adds the new row and nothing else", () => {
  it("with a heading right under a row that has no comment", () => {
    const tree = rows.with(3, "├── main.ts      # start").toSpliced(1, 0, "│   # -- code --");
    const text = toMarkedBlock("src", tree.join("\n"));
    return expectUpdate(text, withNew(text));
  });

  const comments = [
    " builds it all",
    " - all of it",
    ": all",
    " (all)",
    "（全部）",
    "：全部",
    "全部",
    "#all",
    " #all",
    "// all",
    " -> all",
    " ← all",
    " ✅",
    ", mostly",
    " builds main.o",
    "   all",
    "\tall",
    " /* all */",
    " <!-- all -->",
    "*",
  ];
  for (const comment of comments) {
    it(`after ${JSON.stringify(`Makefile${comment}`)}`, () => {
      const text = toMarkedBlock("src", rows.join("\n") + comment);
      return expectUpdate(
        text,
        withNew(text).replace("\tall", "  all").replace("Makefile  all", "Makefile     all"),
      );
    });
  }

  const around: Record<string, [above: string, below: string]> = {
    "a title": ["Layout of the source\n\n", ""],
    "a title with no gap": ["Source layout\n", ""],
    "a caption": ["The source:\n", ""],
    "a Chinese title and legend": ["目录结构\n\n", "\n\n说明：目录以斜杠结尾。"],
    "a command": ["$ tree src -a\n", ""],
    "a comment and a rule": ["# Layout\n--------\n", "\n--------"],
    "a legend": ["", "\n\nLegend:\n* = generated\n- core/ is private\nmain.ts is the entry"],
    "a note that starts with a name": ["", "\ncore modules are private"],
    dots: ["", "\n..."],
  };
  for (const [title, [above, below]] of Object.entries(around)) {
    it(`with ${title}`, () => {
      const text = toMarkedBlock("src", above + rows.join("\n") + below);
      return expectUpdate(text, withNew(text));
    });
  }

  it("between spacers and headings, and before a row of dots", () =>
    expectUpdate(
      toMarkedBlock(
        "src",
        "src/\n│\n├── core/\n│   ├── cart.ts\n│   └── (more to come)\n│\n│   # Top\n├── main.ts\n├── Makefile\n└── ... and tests",
      ),
      toMarkedBlock(
        "src",
        "src/\n│\n├── core/\n│   ├── cart.ts\n│   └── (more to come)\n│\n│   # Top\n├── main.ts\n├── Makefile\n├── new.ts\n└── ... and tests",
      ),
    ));

  it("with icons and emphasis that the user chose", () => {
    const text = toMarkedBlock(
      "src",
      "src/\n├── **core/**\n│   └── 🛒 cart.ts\n├── `main.ts`\n└── Makefile",
    );
    return expectUpdate(text, withNew(text));
  });

  it("in a quote whose blank lines and line ends are uneven", () => {
    const createText = (last: string) =>
      `> <!-- treescribe src -L 1 -->\n> ~~~\n> src/\r\n>├── core/\n> ├── main.ts\r\n${last}>\n> A note.\n> ~~~\n`;
    return expectUpdate(
      createText("> └── Makefile\n"),
      createText("> ├── Makefile\r\n> └── new.ts\r\n"),
    );
  });
});

describe("the comments of a live block", () => {
  const uneven =
    "src/\n├── core/ # one\n│   └── cart.ts      // two\n├── main.ts  <- three\n└── Makefile";

  it("do not make it stale if they are misaligned", () =>
    expectUpdate(toMarkedBlock("src", uneven), toMarkedBlock("src", uneven), files.slice(0, -1)));

  it("are aligned when rows change, and keep their delimiters", () =>
    expectUpdate(
      toMarkedBlock("src", uneven),
      toMarkedBlock(
        "src",
        "src/\n├── core/        # one\n│   └── cart.ts  // two\n├── main.ts      <- three\n├── Makefile\n└── new.ts",
      ),
    ));

  it("stay in a column that they share", () => {
    const text = toMarkedBlock(
      "src",
      `src/\n├── core/${" ".repeat(21)}# one\n│   └── cart.ts\n├── main.ts${" ".repeat(19)}# two\n└── Makefile`,
    );
    return expectUpdate(text, withNew(text));
  });

  it("do not absorb a deleted name that has another name as its prefix", async () => {
    const text = toMarkedBlock(".", ".\n├── notes (old).md\n└── notes");
    const [{ removedTexts }] = (await checkDocumentText(makeDirectory(["notes"]), text)).blocks;
    assert.deepEqual(
      removedTexts.map(({ text }) => text),
      ["notes (old).md"],
    );
  });

  it("stay, with a row of words that was never a name", () => {
    const text = toMarkedBlock("src", `${withNew(rows.join("\n"))}\n└── ask Ana about this`);
    return expectUpdate(text.replace("└── new", "├── new"), text.replace("└── new", "├── new"));
  });
});

describe("a block that is not a tree is an error that names the line", () => {
  const open = `<!-- treescribe src -->\n\`\`\`\n${rows.join("\n")}\n`;
  const cases: Record<string, [string, RegExp]> = {
    commands: [toMarkedBlock("src", "npm ci\nnpm test"), /line 3 is "npm ci"/],
    "one command in sh": [
      "<!-- treescribe src -->\n```sh\n./configure\n```\n",
      /line 3 is ".\/configure"/,
    ],
    code: [toMarkedBlock("src", "function f() {\n  return 1;\n}"), /not a tree: line 3/],
    JSON: [toMarkedBlock("src", '{\n  "a": 1\n}'), /not a tree: line/],
    "a table": [toMarkedBlock("src", "+----+----+\n| id | n  |\n+----+----+"), /not a tree: line/],
    "a diagram": [toMarkedBlock("src", "┌─────┐\n│ API │\n└─────┘"), /not a tree: line/],
    steps: [toMarkedBlock("src", "- Install the tools\n- Run the tests"), /line 3 is "- Install/],
    "commands under a data format": [
      toMarkedBlock("src -J", "npm ci\nnpm test"),
      /line 3 is "npm ci"/,
    ],
    "a fence that runs to the end": [`${open}\n## Next\n`, /fence at line 2 is not closed\./],
    "a fence that runs to a labelled one": [
      `${open}\nRun:\n\n\`\`\`sh\nmake\n\`\`\`\n`,
      /line 2 is not closed before line 11/,
    ],
    "a fence that runs to a plain one": [
      `${open}\nRun:\n\n\`\`\`\nmake\n\`\`\`\n`,
      /line 2 is not closed before line 9/,
    ],
    "a fence that runs to the next marker": [
      `${open}\n${toMarkedBlock("src/core")}`,
      /line 2 is not closed before line 9/,
    ],
    "a fence closed too short": [
      `${open}\`\`\n\nRun:\n\n\`\`\`\nmake\n\`\`\`\n`,
      /line 8 does not close it/,
    ],
    "a long fence closed with three": [
      `${open.replace("```", "````")}\`\`\`\n`,
      /opens with ````, so line 8/,
    ],
  };
  for (const [title, [text, problem]] of Object.entries(cases))
    it(title, () => expectError(text, problem));
});

describe("requireEveryWord", () => {
  it("throws if a removed word is not reported", () => {
    const before = ["a.ts  # the the cart", "b.ts（説明）"];
    requireEveryWord(
      before,
      ["b.ts（説明） the"],
      [{ line: 0, kind: "comment", text: "a.ts the cart" }],
    );
    assert.throws(
      () => requireEveryWord(before, ["a.ts the cart", before[1]], []),
      /lose the word "the" of "a.ts/,
    );
    assert.throws(() => requireEveryWord(before, [before[0], "b.ts"], []), /lose the word "説"/);
  });
});

describe("a block with a budget", () => {
  const names = ["s/a/1", "s/a/2", "s/a/3", "s/b/1", "s/b/2", "s/c", "s/d"];
  const choices = [
    "s/\n├── b/\n│   ├── 2  # mine\n│   └── … 1 more file\n└── … 5 more files, 1 more folder",
    "s/\n├── a/ (3 files)\n├── d\n└── … 3 more files, 1 more folder",
  ];

  it("is up to date with any selection that is within the budget and has correct counts", async () => {
    for (const choice of choices)
      await expectUpdate(
        toMarkedBlock("s --fit 5", choice),
        toMarkedBlock("s --fit 5", choice),
        names,
      );
  });

  it("is stale with a wrong count, or over its budget", async () => {
    const directory = makeDirectory(names);
    for (const text of [
      toMarkedBlock("s --fit 5", choices[1].replace("3 more", "4 more")),
      toMarkedBlock("s --fit 3", choices[1]),
    ])
      assert.notEqual((await updateDocument(directory, text)).text, text);
  });

  it("keeps a commented row in a new selection", () =>
    expectUpdate(
      toMarkedBlock("s --fit 5", choices[0]),
      toMarkedBlock(
        "s --fit 5",
        "s/\n├── b/\n│   ├── 1\n│   └── 2  # mine\n└── … 6 more files, 1 more folder",
      ),
      [...names, "s/e"],
    ));
});

describe("a live list with links", () => {
  const marker = "<!-- treescribe docs --style markdown --links --no-root -->";
  const list = (...items: string[]) =>
    `${marker}\n\n${items.join("\n")}\n\n<!-- /treescribe -->\n\nEnd.\n`;
  const [a, b] = ["- [a.md](docs/a.md)", "- [b c.md](docs/b%20c.md)"];
  const names = ["docs/a.md", "docs/b c.md"];

  it("has an end marker instead of a fence", async () => {
    for (const below of ["", "\n\n```\n```", "\n<!-- /treescribe -->"])
      await expectUpdate(`${marker}${below}\n\nEnd.\n`, list(a, b), names);
  });

  it("preserves the user's text", () =>
    expectUpdate(
      list(`${a} – read first`, "", "See also the wiki."),
      list(`${a} – read first`, b, "", "See also the wiki."),
      names,
    ));

  it("works in a quote", () => {
    const toQuote = (text: string) => text.replace(/^(?=.)/gm, "> ").replace(/^$(?=\n)/gm, ">");
    return expectUpdate(toQuote(`${marker}\n\nEnd.\n`), toQuote(list(a, b)), names);
  });

  it("does not overwrite an existing list without an end marker", async () => {
    const text = dedent(`\n${marker}\n\n${a}\n- Buy milk\n`);
    const { problems } = await updateDocument(makeDirectory(names), text);
    assert.match(problems[0], /Put <!-- \/treescribe --> below its list/);
  });
});
