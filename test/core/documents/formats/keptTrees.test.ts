import assert from "node:assert/strict";
import {
  createNameContext,
  getBlockSyntax,
} from "../../../../src/core/documents/formats/blockSyntax";
import { parseBlockTree } from "../../../../src/core/documents/formats/documentBlock";
import { markdown } from "../../../../src/core/documents/formats/markdown";
import { getNameCandidates } from "../../../../src/core/syntax/nameCandidates";
import { expectUpdate, joinDocumentLines, updateInProject } from "../../../support/formats";

const KEEP = {
  md: "<!-- treescribe src --keep -->",
  mdx: "{/* treescribe src --keep */}",
  rst: ".. treescribe src --keep",
  adoc: "// treescribe src --keep",
};
type Extension = keyof typeof KEEP;

/** `src/cart.ts` is renamed. */
const expectRename = (extension: Extension, to: string, before: string[], after: string[]) =>
  expectUpdate(
    { files: ["src/main.ts", `src/${to}`], moved: { "src/cart.ts": `src/${to}` } },
    `a.${extension}`,
    joinDocumentLines(KEEP[extension], "", ...before),
    joinDocumentLines(KEEP[extension], "", ...after),
  );

describe("a renamed row is escaped", () => {
  const rows: [Extension, string, string, string][] = [
    ["md", "__init__.py", "- cart.ts", "- \\_\\_init\\_\\_.py"],
    ["md", "a&amp;b.ts", "- **cart.ts**", "- **a\\&amp;b.ts**"],
    ["mdx", "{id}.ts", "- cart.ts", "- \\{id\\}.ts"],
    ["mdx", "{id}.ts", "- ´cart.ts´", "- ´{id}.ts´"],
    ["rst", "a_.ts", "- cart.ts", "- a\\_.ts"],
    ["rst", "__init__.py", "- cart.ts", "- __init__.py"],
    ["rst", "a_.ts", "- ´´cart.ts´´", "- ´´a_.ts´´"],
    ["rst", "{id}.ts", "- :file:´cart.ts´", "- :file:´\\\\{id\\\\}.ts´"],
    ["adoc", "__init__.py", "- ´cart.ts´", "- ´++__init__.py++´"],
    ["adoc", "__init__.py", "- ´+cart.ts+´", "- ´+__init__.py+´"],
    ["adoc", "{id}.ts", "- cart.ts", "- ++{id}.ts++"],
    ["adoc", "a++.ts", "- ´cart.ts´", "- ´pass:c[a++.ts]´"],
  ];
  for (const [extension, to, before, after] of rows) {
    it(`in .${extension} as ${after}`, async () => {
      await expectRename(extension, to, ["- main.ts", before], ["- main.ts", after]);
      const back = {
        files: ["src/main.ts", "src/cart.ts"],
        moved: { [`src/${to}`]: "src/cart.ts" },
      };
      const createDocument = (row: string) =>
        joinDocumentLines(KEEP[extension], "", "- main.ts", row);
      await expectUpdate(back, `a.${extension}`, createDocument(after), createDocument(before));
    });
  }

  it("and a leading backslash escape is not parsed as the root directory", () => {
    const tree = parseBlockTree(
      markdown.parse(joinDocumentLines("- \\[id\\].ts")).blocks[0].documentBlock,
    );
    const paths = getNameCandidates(
      tree.entries[0],
      createNameContext(getBlockSyntax(tree), true),
    ).ranked.map(({ path }) => path);
    assert.deepEqual([paths.includes("[id].ts"), paths.includes("/")], [true, false]);
  });

  it("or is an error if its markup cannot represent the name", async () => {
    const project = { files: ["src/a`b.ts"], moved: { "src/cart.ts": "src/a`b.ts" } };
    const { problems } = await updateInProject(
      project,
      "a.md",
      joinDocumentLines(KEEP.md, "- ´cart.ts´"),
    );
    assert.match(problems[0], /cannot be written in backticks/);
  });

  it("in <pre>, where other words keep their entities", () =>
    expectRename(
      "md",
      "a&b.ts",
      [
        "<pre><code>src/",
        "&#9500;&#9472;&#9472; main.ts",
        "&#9492;&#9472;&#9472; cart.ts <- in &amp; out</code></pre>",
      ],
      [
        "<pre><code>src/",
        "&#9500;&#9472;&#9472; main.ts",
        "&#9492;&#9472;&#9472; a&amp;b.ts <- in &amp; out</code></pre>",
      ],
    ));
});

describe("a link follows a rename", () => {
  const links: [Extension, string, string][] = [
    ["md", '- [cart.ts](src/cart.ts#L3 "Cart")', '- [a b.ts](src/a%20b.ts#L3 "Cart")'],
    ["md", "- [cart.ts](<./src/cart.ts>)", "- [a b.ts](<./src/a b.ts>)"],
    ["md", "- ´cart.ts´ ![it](/src/cart.ts)", "- ´a b.ts´ ![it](/src/a%20b.ts)"],
    ["md", '- <a href="src/cart.ts">cart.ts</a>', '- <a href="src/a%20b.ts">a b.ts</a>'],
    ["md", "- <a href='src/cart.ts'>The cart</a>", "- <a href='src/a%20b.ts'>The cart</a>"],
    [
      "md",
      "- [´cart.ts´][C]\n\n[c]: src/cart.ts 'Cart'",
      "- [´a b.ts´][C]\n\n[c]: src/a%20b.ts 'Cart'",
    ],
    [
      "md",
      "- [The cart][c]\n\n[x]: y\n[c]:\n  <src/cart.ts>",
      "- [The cart][c]\n\n[x]: y\n[c]:\n  <src/a b.ts>",
    ],
    [
      "md",
      "- [´cart.ts´]\n\n[´cart.ts´]: src/cart.ts",
      "- [´a b.ts´][´cart.ts´]\n\n[´cart.ts´]: src/a%20b.ts",
    ],
    [
      "md",
      "- [cart.ts][]\n\n[cart.ts]: src/cart.ts",
      "- [a b.ts][cart.ts]\n\n[cart.ts]: src/a%20b.ts",
    ],
    ["rst", "- ´cart.ts <src/cart.ts>´_", "- ´a b.ts <src/a%20b.ts>´_"],
    ["rst", "- ´The cart <src/cart.ts>´__ holds it", "- ´The cart <src/a%20b.ts>´__ holds it"],
    ["rst", "- :download:´src/cart.ts´", "- :download:´src/a b.ts´"],
    ["rst", "- :download:´cart.ts </src/cart.ts>´", "- :download:´a b.ts </src/a b.ts>´"],
    [
      "rst",
      "- ´cart.ts´_\n\n.. _cart.ts: src/cart.ts",
      "- ´a b.ts <cart.ts_>´_\n\n.. _cart.ts: src/a%20b.ts",
    ],
    ["adoc", "- link:src/cart.ts[cart.ts]", "- link:src/a%20b.ts[a b.ts]"],
    ["adoc", "- link:src/cart.ts[]", "- link:src/a%20b.ts[]"],
    ["adoc", "- xref:src/cart.ts#top[The cart]", "- xref:src/a b.ts#top[The cart]"],
  ];
  for (const [extension, before, after] of links)
    it(`in .${extension}: ${before}`, () =>
      expectRename(extension, "a b.ts", ["- main.ts", before], ["- main.ts", after]));

  it("in Sphinx's :doc:, which has no extension", () =>
    expectUpdate(
      { files: ["src/use.rst", "src/start.rst"], moved: { "src/intro.rst": "src/start.rst" } },
      "a.rst",
      joinDocumentLines(KEEP.rst, "", "* :doc:´src/intro´", "* :doc:´Use <src/use>´"),
      joinDocumentLines(KEEP.rst, "", "* :doc:´src/start´", "* :doc:´Use <src/use>´"),
    ));

  it("in <pre>", () =>
    expectRename(
      "md",
      "a&b.ts",
      ["<pre>", "├── main.ts", '└── <a href="src/cart.ts">cart.ts</a>', "</pre>"],
      ["<pre>", "├── main.ts", '└── <a href="src/a%26b.ts">a&amp;b.ts</a>', "</pre>"],
    ));

  it("once, if two trees share its definition", () => {
    const createDocument = (name: string) => [
      `- [${name}][c]`,
      "",
      KEEP.md,
      `- [${name}][c]`,
      "",
      `[c]: src/${name}`,
    ];
    return expectRename("md", "bag.ts", createDocument("cart.ts"), createDocument("bag.ts"));
  });
});

describe("a kept list or table stays well formed", () => {
  /** `cart.ts` gets a longer name, `old.ts` is deleted, and `tax/vat.ts` is new. */
  const expectChanges = (extension: Extension, before: string[], after: string[]) => {
    const marker = KEEP[extension].replace("--keep", "--keep --add tax/vat.ts");
    const moved = { "src/cart.ts": "src/basketball.ts", "src/old.ts": "" };
    const project = { files: ["src/basketball.ts", "src/tax/vat.ts", "src/api/get.ts"], moved };
    const createDocument = (lines: string[]) =>
      joinDocumentLines(marker, "", ...lines, "", "The end.");
    return expectUpdate(project, `a.${extension}`, createDocument(before), createDocument(after));
  };

  it("as a nested list of reStructuredText", () =>
    expectChanges(
      "rst",
      ["* ´´api/´´", "", "  * ´´get.ts´´", "", "* ´´cart.ts´´", "* ´´old.ts´´"],
      [
        "* ´´api/´´",
        "",
        "  * ´´get.ts´´",
        "",
        "* ´´tax/´´",
        "",
        "  * ´´vat.ts´´",
        "",
        "* ´´basketball.ts´´",
      ],
    ));

  it("as a definition list", () =>
    expectChanges(
      "rst",
      ["´´cart.ts´´", "   Holds.", "", "´´old.ts´´", "   Was."],
      ["´´basketball.ts´´", "   Holds.", "´´tax/vat.ts´´", "   .."],
    ));

  it("as a grid table", () =>
    expectChanges(
      "rst",
      [
        "+-------------+------+",
        "| File        | What |",
        "+=============+======+",
        "| ´´cart.ts´´ | 购物 |",
        "|             | more |",
        "+-------------+------+",
        "| ´´old.ts´´  | was  |",
        "+-------------+------+",
      ],
      [
        "+-------------------+------+",
        "| File              | What |",
        "+===================+======+",
        "| ´´basketball.ts´´ | 购物 |",
        "|                   | more |",
        "+-------------------+------+",
        "| ´´tax/vat.ts´´    |      |",
        "+-------------------+------+",
      ],
    ));

  it("as a simple table", () =>
    expectChanges(
      "rst",
      [
        "=======  ====",
        "File     What",
        "=======  ====",
        "cart.ts  holds it",
        "old.ts   was",
        "=======  ====",
      ],
      [
        "=============  ====",
        "File           What",
        "=============  ====",
        "basketball.ts  holds it",
        "tax/vat.ts",
        "=============  ====",
      ],
    ));

  it("as a list table", () => {
    const head = [".. list-table::", "   :header-rows: 1", "", "   * - File", "     - What"];
    return expectChanges(
      "rst",
      [...head, "   * - ´´cart.ts´´", "     - Holds", "   * - ´´old.ts´´", "     - Was"],
      [...head, "   * - ´´basketball.ts´´", "     - Holds", "   * - ´´tax/vat.ts´´", "     -"],
    );
  });

  it("as a nested list of AsciiDoc", () =>
    expectChanges(
      "adoc",
      ["* ´api/´", "** ´get.ts´", "* ´cart.ts´ holds", "it all", "* ´old.ts´"],
      ["* ´api/´", "** ´get.ts´", "* ´tax/´", "** ´vat.ts´", "* ´basketball.ts´ holds", "it all"],
    ));

  it("as a description list", () =>
    expectChanges(
      "adoc",
      ["´cart.ts´:: Holds.", "´old.ts´::", "Was."],
      ["´basketball.ts´:: Holds.", "´tax/vat.ts´:: {empty}"],
    ));

  it("as a table with a line for each cell", () =>
    expectChanges(
      "adoc",
      ["|===", "|File |What", "", "|´cart.ts´", "|Holds", "", "|´old.ts´", "|Was", "|==="],
      ["|===", "|File |What", "", "|´basketball.ts´", "|Holds", "| ´tax/vat.ts´ |", "|==="],
    ));

  it("as a Markdown table whose columns do not line up", () => {
    const head = ["| File | What |", "| --- | --- |"];
    return expectChanges(
      "md",
      [...head, "| cart.ts | Holds |", "| old.ts | Was |"],
      [...head, "| basketball.ts | Holds |", "| tax/vat.ts | |"],
    );
  });

  it("with a bar in a cell escaped, even in code", () => {
    const { syntax } = markdown.parse(joinDocumentLines("| File |", "| --- |")).blocks[0]
      .documentBlock;
    assert.equal(syntax?.escape("a|b.ts", "`"), "a\\|b.ts");
    assert.equal(syntax?.unescape("a\\|b.ts", "`"), "a|b.ts");
  });

  it("as a list in an admonition", () =>
    expectUpdate(
      { files: ["src/a.ts", "src/c.ts"], moved: { "src/b.ts": "src/c.ts" } },
      "a.md",
      joinDocumentLines(
        "!!! note",
        "",
        `    ${KEEP.md}`,
        "",
        "    - a.ts",
        "    - b.ts",
        "",
        "- b.ts",
      ),
      joinDocumentLines(
        "!!! note",
        "",
        `    ${KEEP.md}`,
        "",
        "    - a.ts",
        "    - c.ts",
        "",
        "- b.ts",
      ),
    ));
});
