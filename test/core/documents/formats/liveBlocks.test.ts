import assert from "node:assert/strict";
import * as prettier from "prettier";
import { joinDocumentLines, expectUpdate, updateInProject } from "../../../support/formats";

const project = { files: ["src/api/get.ts", "src/a&b.ts"] };
const TREE = ["src/", "├── api/", "│   └── get.ts", "└── a&b.ts"];
const indented = TREE.map((line) => `   ${line}`);
const LINKS = "src --style markdown --links --no-root";

describe("a live block is filled", () => {
  const blocks: [string, string[], string[]][] = [
    [
      "a.rst",
      [".. treescribe src", "", ".. code-block:: text", "", "End"],
      [".. treescribe src", "", ".. code-block:: text", "", ...indented, "", "End"],
    ],
    [
      "a.rst",
      [".. treescribe src", "", "Files::"],
      [".. treescribe src", "", "Files::", "", ...indented],
    ],
    [
      "a.adoc",
      ["// treescribe src", "....", "...."],
      ["// treescribe src", "....", ...TREE, "...."],
    ],
    [
      "a.md",
      ["<!-- treescribe src -->", "<pre></pre>"],
      ["<!-- treescribe src -->", "<pre>", ...TREE.with(3, "└── a&amp;b.ts"), "</pre>"],
    ],
    [
      "a.rst",
      [`.. treescribe ${LINKS}`],
      [
        `.. treescribe ${LINKS}`,
        "",
        "- ´api/ <src/api/>´__",
        "",
        "  - ´get.ts <src/api/get.ts>´__",
        "",
        "- ´a&b.ts <src/a%26b.ts>´__",
        "",
        ".. /treescribe",
      ],
    ],
    [
      "a.adoc",
      [`// treescribe ${LINKS}`, "// /treescribe"],
      [
        `// treescribe ${LINKS}`,
        "",
        "* link:src/api/[api/]",
        "** link:src/api/get.ts[get.ts]",
        "* link:src/a%26b.ts[a&b.ts]",
        "",
        "// /treescribe",
      ],
    ],
  ];
  for (const [name, before, after] of blocks)
    it(`in ${name}: ${before.join(" ")}`, () =>
      expectUpdate(project, name, joinDocumentLines(...before), joinDocumentLines(...after)));

  it("with brackets in a link of AsciiDoc", () =>
    expectUpdate(
      { files: ["src/[...all].ts"] },
      "a.adoc",
      joinDocumentLines(`// treescribe ${LINKS}`),
      joinDocumentLines(
        `// treescribe ${LINKS}`,
        "",
        "* link:src/%5B%2E%2E%2Eall%5D.ts[++[...all].ts++]",
        "",
        "// /treescribe",
      ),
    ));

  it("in <pre>, and updates a link that the user added", () => {
    const createDocument = (name: string) =>
      joinDocumentLines(
        "<!-- treescribe src -->",
        "<pre>",
        "src/",
        `└── <a href="src/${name}">${name}</a>`,
        "</pre>",
      );
    const moved = { "src/a.ts": "src/b.ts" };
    return expectUpdate(
      { files: ["src/b.ts"], moved },
      "a.md",
      createDocument("a.ts"),
      createDocument("b.ts"),
    );
  });

  it("with braces escaped in MDX", () =>
    expectUpdate(
      { files: ["src/{id}.ts"] },
      "a.mdx",
      joinDocumentLines(`{/* treescribe ${LINKS} */}`),
      joinDocumentLines(
        `{/* treescribe ${LINKS} */}`,
        "",
        "- [\\{id\\}.ts](src/%7Bid%7D.ts)",
        "",
        "{/* /treescribe */}",
      ),
    ));

  it("between the comments of a linter", () => {
    const createDocument = (...list: string[]) =>
      joinDocumentLines(
        `<!-- treescribe ${LINKS} -->`,
        "<!-- prettier-ignore-start -->",
        ...list,
        "<!-- prettier-ignore-end -->",
        "<!-- /treescribe -->",
      );
    return expectUpdate(
      { files: ["src/a.ts"] },
      "a.md",
      createDocument(),
      createDocument("", "- [a.ts](src/a.ts)", ""),
    );
  });

  it("and keeps a comment of a linked list in AsciiDoc", () => {
    const createDocument = (...list: string[]) =>
      joinDocumentLines(`// treescribe ${LINKS}`, "", ...list, "", "// /treescribe");
    const kept = "* link:src/b.ts[b.ts] is *the* one";
    return expectUpdate(
      { files: ["src/a.ts", "src/b.ts"] },
      "a.adoc",
      createDocument(kept),
      createDocument("* link:src/a.ts[a.ts]", kept),
    );
  });
});

describe("a live block formatted by Prettier", () => {
  const files = ["src/api/__init__.py", "src/api/it's $1 ~ & more.ts", "src/+page.ts", "src/1.0"];
  for (const [flags, language] of [
    ["--style json", "json"],
    ["--style yaml", "yaml"],
    ["--style html", "html"],
    ["--style markdown", "markdown"],
    ["--style markdown --links", ""],
  ]) {
    it(`is up to date with ${flags}, until a file is added`, async () => {
      const empty = joinDocumentLines(`<!-- treescribe src ${flags} -->`, `´´´${language}`, "´´´");
      const { text } = await updateInProject({ files }, "a.md", empty);
      const options = { parser: "markdown", tabWidth: 4, singleQuote: true, printWidth: 40 };
      const formatted = await prettier.format(text, options);
      assert.notEqual(formatted, text);
      await expectUpdate({ files }, "a.md", formatted, formatted);
      assert.match(
        (await updateInProject({ files: [...files, "src/new.ts"] }, "a.md", formatted)).text,
        /new\.ts/,
      );
    });
  }
});
