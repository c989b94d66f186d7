import assert from "node:assert/strict";
import path from "node:path";
import { getRelativePath } from "../../../../src/core/base/paths";
import { Scheduler } from "../../../../src/core/base/scheduler";
import {
  collectFindings,
  createLiveBlock,
  DirectoryIndex,
  getDocumentFormat,
  getDocumentCompletions,
  resolveTreeLinks,
} from "../../../../src/core/documents/service";
import { tidyDefaults } from "../../../../src/core/options/optionTable";
import { parseSyntaxTree } from "../../../../src/core/syntax/parse/parseTree";
import { asyncFileSystem } from "../../../../src/node/asyncFileSystem";
import { toLocation } from "../../../../src/node/location";
import { makeDirectory } from "../../../support/directories";
import { checkDocumentText, toCodeBlock, toMarkedBlock } from "../../../support/documents";
import { posix } from "../../../support/platform";

const createShop = () =>
  makeDirectory({
    ".gitignore": "dist\n",
    "my docs/a.txt": "",
    "src/cart.ts": "",
    "src/dist/a.js": "",
    "src/orders.ts": "",
    "src/pay/tax.ts": "/** @file Works out the duty on an order. */\n",
  });

describe("completion in documents", () => {
  /** What is offered at the ‸, as the text that it would put in. */
  async function getCompletions(typed: string, name = "README.md") {
    const before = typed.slice(0, typed.indexOf("‸")).split("\n");
    const { files } = await checkDocumentText(createShop(), "", name);
    const found = await getDocumentCompletions(
      files,
      { text: typed.replace("‸", ""), format: getDocumentFormat(name) },
      { line: before.length - 1, column: before.at(-1)!.length },
    );
    return found?.items.map(({ insertText }) => insertText) ?? [];
  }

  it("offers the names of a row's directory that the tree lacks and git does not ignore", async () => {
    const lacking = ["pay/", "orders.ts"];
    assert.deepEqual(
      await getCompletions(toMarkedBlock("src --keep", "src/\n├── cart.ts\n└── ‸")),
      lacking,
    );
    assert.deepEqual(await getCompletions(toMarkedBlock("src", "src/\n└── pay/\n    └── t‸")), [
      "tax.ts",
    ]);
    const rst = ".. treescribe src --keep\n\n::\n\n   src/\n   ├── cart.ts\n   └── ‸\n";
    assert.deepEqual(await getCompletions(rst, "a.rst"), lacking);
    const adoc = "// treescribe src --keep\n----\nsrc/\n├── cart.ts\n└── ‸\n----\n";
    assert.deepEqual(await getCompletions(adoc, "a.adoc"), lacking);
  });

  it("offers them in a list of each format", async () => {
    for (const [name, list] of Object.entries({
      "a.md": "<!-- treescribe . --keep -->\n- `src/cart.ts`\n- `src/pay/‸`\n",
      "a.rst": ".. treescribe . --keep\n\n- ``src/cart.ts``\n- ``src/pay/‸``\n",
      "b.rst": ".. treescribe . --keep\n\n- :file:`src/cart.ts`\n- :file:`src/pay/‸`\n",
      "a.adoc": "// treescribe . --keep\n* `src/cart.ts`\n* `src/pay/‸`\n",
      "b.adoc": "// treescribe src --keep\n* `pay/`\n** `‸`\n",
    }))
      assert.deepEqual(await getCompletions(list, name), ["tax.ts"], name);
  });

  it("offers nothing in prose, in a comment, or in a tree without a marker", async () => {
    const marked = toMarkedBlock("src --keep", "src/\n└── cart.ts");
    assert.deepEqual(await getCompletions(`${marked}\nSee src/‸`), []);
    assert.deepEqual(await getCompletions(marked.replace(".ts", ".ts  # the ‸")), []);
    assert.deepEqual(await getCompletions(`${marked}\n${toCodeBlock("src/\n└── ‸")}`), []);
    assert.deepEqual(await getCompletions(toCodeBlock("<!-- treescribe src -‸")), []);
    assert.deepEqual(await getCompletions("::\n\n   .. treescribe ‸\n", "a.rst"), []);
    assert.deepEqual(await getCompletions("// treescribe ‸"), []);
  });

  it("offers directories in the marker of each format", async () => {
    for (const [name, marker] of Object.entries({
      "a.md": "<!-- treescribe ‸ -->",
      "a.mdx": "{/* treescribe ‸ */}",
      "a.rst": ".. treescribe ‸",
      "a.adoc": "// treescribe ‸",
    }))
      assert.deepEqual(await getCompletions(marker, name), [".", "'my docs'", "src"], name);
    assert.deepEqual(await getCompletions("<!-- treescribe src/‸"), ["pay"]);
  });

  it("offers the flags that the marker can have, then their values", async () => {
    const expectCompletions = async (marker: string) => {
      const flags = await getCompletions(marker);
      const some = ["--keep", "-L", "--style", "--add", "--tracked", "-o", "-s", "--du", "--check"];
      return some.filter((name) => flags.includes(name));
    };
    assert.deepEqual(await expectCompletions("<!-- treescribe src --keep --‸ -->"), [
      "--add",
      "--tracked",
    ]);
    assert.deepEqual(await expectCompletions("<!-- treescribe src ‸ -->"), [
      "--keep",
      "-L",
      "--style",
      "--tracked",
    ]);
    assert.deepEqual((await getCompletions("<!-- treescribe src --sort=‸ -->")).sort(), [
      "extension",
      "name",
      "natural",
      "version",
    ]);
  });
});

describe("a new live block", () => {
  /** It goes on the blank line between two paragraphs, and must be current at once. */
  async function insertLiveBlock(name: string, options = {}, text = "Above\n\nBelow\n", line = 1) {
    const top = createShop();
    const { files, format } = await checkDocumentText(top, text, name);
    const directory = toLocation(path.join(top, "src/pay"));
    const request = {
      text,
      format,
      line,
      directory,
      options: { ...tidyDefaults, ...options },
    };
    const result = text.replace("\n\n", `\n${await createLiveBlock(files.scope, request)}`);
    const checked = await checkDocumentText(top, result, name);
    assert.deepEqual([checked.blocks.length, await collectFindings(checked)], [1, []]);
    return result;
  }
  const links = { style: "markdown", markdownLinks: true };

  it("has the code block of its format", async () => {
    assert.equal(
      await insertLiveBlock("a.md"),
      `Above\n${toMarkedBlock("src/pay", "pay/\n└── tax.ts")}Below\n`,
    );
    assert.equal(
      await insertLiveBlock("a.rst"),
      "Above\n\n.. treescribe src/pay\n\n.. code-block:: text\n\n   pay/\n   └── tax.ts\n\nBelow\n",
    );
    assert.equal(
      await insertLiveBlock("a.adoc"),
      "Above\n\n// treescribe src/pay\n[source,text]\n----\npay/\n└── tax.ts\n----\n\nBelow\n",
    );
  });

  it("has the links of its format, and an end marker", async () => {
    assert.match(
      await insertLiveBlock("a.rst", links),
      /\n {2}- `tax\.ts <src\/pay\/tax\.ts>`__\n\n\.\. \/tr/,
    );
    assert.match(
      await insertLiveBlock("a.adoc", links),
      /\n\*\* link:src\/pay\/tax\.ts\[tax\.ts]\n\n\/\/ \/tr/,
    );
  });

  it("describes its rows, if that is asked for", async () => {
    assert.match(
      await insertLiveBlock("a.md", { describe: true }),
      /tax\.ts +# Works out the duty/,
    );
  });

  it("lists a selected file in an excluded directory", async () => {
    const top = makeDirectory(["a.ts", "src/b.ts", "src/ui/cart.ts", "src/ui/menu.ts"]);
    const { files, format } = await checkDocumentText(top, "");
    const picks = new Map(Object.entries({ "src/ui/cart.ts": true, "src/ui": false, src: true }));
    const request = {
      text: "",
      format,
      line: 0,
      directory: toLocation(top),
      options: tidyDefaults,
    };
    const text = await createLiveBlock(files.scope, { ...request, selection: picks, name: "shop" });
    assert.equal(
      text.replace(/.*\n/, ""),
      toCodeBlock("shop/\n└── src/\n    ├── ui/\n    │   └── cart.ts\n    └── b.ts"),
    );
  });

  it("throws inside a code block", async () => {
    await assert.rejects(insertLiveBlock("a.adoc", {}, "----\n\n----\n"), /out of the code block/);
    await assert.rejects(insertLiveBlock("a.md", {}, "```\n\n```\n"), /out of the code block/);
  });
});

describe("the links of a standalone tree", () => {
  async function listLinks(top: string, text: string, isRestricted = false, starts = [""]) {
    const directories = starts.map((start) => {
      const location = toLocation(path.join(top, start));
      return {
        files: new DirectoryIndex(
          { fileSystem: asyncFileSystem, absolutePath: location },
          new Scheduler(),
          isRestricted,
        ),
      };
    });
    const { links = [] } = (await resolveTreeLinks(parseSyntaxTree(text), directories)) ?? {};
    return links.map(
      ({ line, start, end, absolutePath }) =>
        `${text.split("\n")[line].slice(start, end)} ${getRelativePath(toLocation(top), absolutePath)}`,
    );
  }

  it("lead to the files that exist, ignored or not, from the directory that fits", async () => {
    const tree = "src/\n├── cart.ts  # basket\n├── dist/\n│   └── a.js\n└── gone.ts";
    const expected = ["cart.ts src/cart.ts", "a.js src/dist/a.js"];
    assert.deepEqual(await listLinks(createShop(), tree, false, ["my docs", ""]), expected);
    assert.deepEqual(await listLinks(createShop(), tree, false, ["src"]), expected);
  });

  it("never point to a parent directory", async () => {
    const tree = ".\n├── tax.ts\n├── ../cart.ts\n└── ../dist/\n    └── a.js";
    assert.deepEqual(await listLinks(createShop(), tree, false, ["src/pay"]), [
      "tax.ts src/pay/tax.ts",
    ]);
    const back = "src/\n└── pay/\n    ├── tax.ts\n    └── ../cart.ts";
    assert.deepEqual(await listLinks(createShop(), back), ["tax.ts src/pay/tax.ts"]);
  });

  posix.it("pass through a link, but not in Restricted Mode", async () => {
    const top = makeDirectory({
      "beside/b.txt": "",
      "app/a.txt": "",
      "app/out": { link: "../beside" },
    });
    const tree = ".\n├── a.txt\n└── out/\n    └── b.txt";
    assert.deepEqual(await listLinks(top, tree, false, ["app"]), [
      "a.txt app/a.txt",
      "b.txt app/out/b.txt",
    ]);
    assert.deepEqual(await listLinks(top, tree, true, ["app"]), ["a.txt app/a.txt"]);
  });
});
