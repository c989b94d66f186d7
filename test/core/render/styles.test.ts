import assert from "node:assert/strict";
import MarkdownIt from "markdown-it";
import { makeDirectory } from "../../support/directories";
import { expectTree, renderTreeText } from "../../support/engine";
import { posix } from "../../support/platform";

const files = ["a/b/c", "a/b/d", "a/e", "f"];
const plain = { root: ".", folderSlash: false };

describe("styles", () => {
  const examples = {
    box: [".", "├── a", "│   ├── b", "│   │   ├── c", "│   │   └── d", "│   └── e", "└── f"],
    ascii: [".", "|-- a", "|   |-- b", "|   |   |-- c", "|   |   `-- d", "|   `-- e", "`-- f"],
    plus: [".", "+-a", "| +-b", "| | +-c", "| | +-d", "| +-e", "+-f"],
    compact: [".", "├─a", "│ ├─b", "│ │ ├─c", "│ │ └─d", "│ └─e", "└─f"],
    rounded: [".", "├── a", "│   ├── b", "│   │   ├── c", "│   │   ╰── d", "│   ╰── e", "╰── f"],
    heavy: [".", "┣━━ a", "┃   ┣━━ b", "┃   ┃   ┣━━ c", "┃   ┃   ┗━━ d", "┃   ┗━━ e", "┗━━ f"],
    treeprint: [
      " \\--.",
      "     +--a",
      "     |   +--b",
      "     |   |   +--c",
      "     |   |   \\--d",
      "     |   \\--e",
      "     \\--f",
    ],
    indent: [".", "  a", "    b", "      c", "      d", "    e", "  f"],
    paths: ["a/", "a/b/", "a/b/c", "a/b/d", "a/e", "f"],
    markdown: ["- a/", "  - b/", "    - c", "    - d", "  - e", "- f"],
  };
  for (const [style, lines] of Object.entries(examples)) {
    it(`renders ${style}`, async () =>
      assert.equal(
        await renderTreeText(makeDirectory(files), { ...plain, style }),
        `${lines.join("\n")}\n`,
      ));
  }

  it("starts in column 1 without a root", async () => {
    const renderFirstLines = async (style) =>
      (await renderTreeText(makeDirectory(files), { ...plain, root: false, style })).split("\n", 2);
    assert.deepEqual(await renderFirstLines("indent"), ["a", "  b"]);
    assert.deepEqual(await renderFirstLines("treeprint"), [" +--a", " |   +--b"]);
    assert.deepEqual(await renderFirstLines("box"), ["├── a", "│   ├── b"]);
  });

  it("continues no bar below a last branch", () =>
    expectTree(
      ["a/x", "z/y/1", "z/y/2"],
      `
      root/
      ├── a/
      │   └── x
      └── z/
          └── y/
              ├── 1
              └── 2
      `,
    ));

  it("renders custom glyphs and parentheses", () =>
    expectTree(
      ["a/x", "b"],
      `
      root/
      >a/
      :=(x)
      =(b)
      `,
      { style: "custom", glyphs: [">", "=", ":", "."], parens: true },
    ));

  it("makes the fence longer than any run of backticks", () =>
    expectTree(["a````b"], "`````text\nroot/\n└── a````b\n`````", { fence: true }));

  it("aligns comments by display width", () =>
    expectTree(
      { ".info": "日本語\n\twide\nab\n\tone\n\ttwo\n", 日本語: "", ab: "" },
      `
      root/
      ├── ab      # one
      │           # two
      └── 日本語  # wide
      `,
      { info: true, hidden: false },
    ));

  posix.it("escapes line breaks, control characters and trailing spaces in names", () =>
    expectTree(
      ["a\nb", "c\x1b[31m", "d ", "e\u2028"],
      `
      root/
      ├── a\\012b
      ├── c\\033[31m
      ├── d\\040
      └── e\\20050
      `,
    ),
  );

  posix.it("escapes Markdown syntax in names", async () => {
    const names = [
      "# x",
      "*a*",
      "- y",
      "1. z",
      "<b>",
      "[id].tsx",
      "__init__.py",
      "`c`",
      "a&amp;b",
      "a\\b",
      "a_b",
      "~~s~~",
    ];
    const text = await renderTreeText(makeDirectory(names), {
      style: "markdown",
      root: false,
      sort: "name",
    });
    const parser = new MarkdownIt({ html: true });
    const items = names.map((name) => `<li>${parser.utils.escapeHtml(name)}</li>\n`);
    assert.equal(parser.render(text), `<ul>\n${items.join("")}</ul>\n`);
  });

  it("links Markdown entries, percent-encoded", () =>
    expectTree(
      ["a b/é(1).md"],
      `
      - [root/](./)
        - [a b/](a%20b/)
          - [é(1).md](a%20b/%C3%A9%281%29.md)
      `,
      { style: "markdown", markdownLinks: true },
    ));
});
