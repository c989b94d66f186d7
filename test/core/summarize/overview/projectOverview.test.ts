import assert from "node:assert/strict";
import path from "node:path";
import { Scheduler } from "../../../../src/core/base/scheduler";
import { getDocumentFormat } from "../../../../src/core/documents/formats/knownFormats";
import { resolveDocumentScope } from "../../../../src/core/documents/project/scope";
import { createProjectOverview } from "../../../../src/core/summarize/overview/projectOverview";
import { asyncFileSystem } from "../../../../src/node/asyncFileSystem";
import { toLocation } from "../../../../src/node/location";
import { makeDirectory, writeFiles } from "../../../support/directories";
import { checkDocumentText, toMarkedBlock, updateDocument } from "../../../support/documents";
import { createTestRepository } from "../../../support/repository";

async function createOverview(directory: string, name = "README.md") {
  const document = toLocation(path.join(directory, name));
  const rules = {
    fileSystem: asyncFileSystem,
    scheduler: new Scheduler(),
    workspace: toLocation(directory),
  };
  return createProjectOverview(
    await resolveDocumentScope(document, rules),
    getDocumentFormat(document),
  );
}

const SHOP = {
  ".github/ci.yml": "",
  ".gitignore": "secret-plans/\n",
  "secret-plans/a.py": "",
  LICENSE: "",
  "pyproject.toml": `[project]\ndescription = "A small store"\n`,
  "docs/README.md": "How the store is run.\n",
  "src/shop/__init__.py": "",
  "src/shop/cart.py": `"""Holds the basket."""`,
  "src/shop/ledger.py": `"""Records each sale."""`,
  "src/shop/logo.png": "",
  "tests/test_cart.py": "",
};

describe("a project overview", () => {
  it("lists and describes the main entries below a marker", async () =>
    assert.equal(
      await createOverview(makeDirectory(SHOP, "shop")),
      toMarkedBlock(
        ". --keep --add '*/,src/shop/*.py,!.*,!__init__.py' --describe",
        `
        shop/
        ├── docs/           # How the store is run
        ├── src/shop/       # A small store
        │   ├── cart.py     # Holds the basket
        │   └── ledger.py   # Records each sale
        ├── tests/          # Test suites: cart
        └── pyproject.toml  # Python project metadata and tool settings
        `,
      ),
    ));

  for (const [name, start] of Object.entries({
    "README.md": "<!-- treescribe . --keep ",
    "docs/a.mdx": "{/* treescribe .. --keep ",
    "README.rst": ".. treescribe . --keep ",
    "docs/a.adoc": "// treescribe .. --keep ",
  })) {
    it(`is unchanged in ${name} until git records the deletion of a listed file`, async () => {
      const { directory, remove, commit } = createTestRepository(SHOP);
      const text = await createOverview(directory, name);
      assert.ok(text.startsWith(start), text);
      writeFiles(directory, ["tests/test_more.py"]);
      assert.deepEqual(await updateDocument(directory, text, name), {
        text,
        lost: [],
        problems: [],
      });
      assert.match(text, /cart\.py/);
      remove("src/shop/cart.py");
      commit();
      assert.doesNotMatch((await updateDocument(directory, text, name)).text, /cart\.py/);
    });
  }

  it("covers the package that contains the document, but not a site in docs", async () => {
    const directory = makeDirectory([
      "packages/till/package.json",
      "packages/till/src/a.ts",
      "docs/package.json",
    ]);
    assert.match(
      await createOverview(directory, "packages/till/README.md"),
      /treescribe \. [^]*\ntill\/\n/,
    );
    assert.match(
      await createOverview(directory, "docs/layout.md"),
      /treescribe \.\. [^]*\nroot\/\n/,
    );
  });

  it("shows the largest of many similar directories as their representative", async () => {
    const words = [..."abcdefghijkl"].flatMap((one) => [..."aeiou"].map((other) => one + other));
    const files = words.flatMap((word) =>
      words.slice(0, word === "lu" ? 6 : 2).map((name) => `crates/${word}/${name}.rs`),
    );
    const directory = makeDirectory([...files, "Cargo.toml"]);
    const text = await createOverview(directory);
    assert.deepEqual(text.match(/(?<=── )\w+\//g), ["crates/", "lu/"]);
    assert.match(text, /\n│ {3}└── …\n/);
    const { blocks } = await checkDocumentText(directory, text);
    assert.deepEqual(
      blocks.map(({ edits, missing }) => [edits, missing]),
      [[[], []]],
    );
  });

  it("takes a comment from the entry, then from a document, then from the conventions", async () => {
    const text = await createOverview(
      makeDirectory({
        "courier/README.md": "Sends the nightly invoices.",
        "scripts/release.sh": "",
        "terminal/a.js": "",
        "migrations/1.sql": "",
        "locales/notes.txt": "",
        "AGENTS.md":
          "- `courier/`: Posts letters\n- `terminal/`: talks to the card reader\n- `scripts/` - Publishes a release\n",
      }),
    );
    assert.match(text, /courier\/ +# Sends the nightly invoices\n/);
    assert.match(text, /terminal\/ +# Talks to the card reader\n/);
    assert.match(text, /scripts\/ +# Publishes a release\n/);
    assert.match(text, /migrations\/ +# Versioned database schema changes\n/);
    assert.doesNotMatch(text, /locales\/ +#/);
  });

  const SALE = "Adds up a sale";
  const GO_DOC = `package a\n\n// Checkout adds up a sale.\ntype Checkout struct {\n${"\tline Line\n".repeat(9)}}\n`;
  // prettier-ignore
  it.each([
    ["a restated name", "log/", { "log/README.md": "Logging utilities." }, undefined],
    ["the project's name", "core/", { "core/README.md": "Core classes of Shop." }, undefined],
    ["a statement", "chart/", { "chart/README.md": "The old files have moved." }, undefined],
    ["a statement about a product", "chart/", { "chart/README.md": "Shop ships with a default chart." }, undefined],
    ["a sentence about its code", "till/", { "till/README.md": "Code relating to the cash drawer." }, "The cash drawer"],
    ["a padded name", "till/", { "till/README.md": "Code relating to tills, constants etc." }, undefined],
    ["the names of its siblings", "till/", { "till/README.md": "aa bb cc dd" }, undefined],
    ["parts that repeat its name", "actions/", { "actions/actionPay.js": "aaa", "actions/refund_action.js": "aa", "actions/print.js": "a" }, "Includes Pay, refund and print"],
    ["a file's name with one more word", "till.py", { "src/till.py": '"""Nice till utilities."""' }, undefined],
    ["a convention, if its README says less", "patches/", { "patches/README.md": "Patches via pnpm.", "patches/a.patch": "" }, "Local changes to dependencies"],
    ["a package's short description", "till/", { "till/package.json": '{"description":"Till printer"}' }, "Till printer"],
    ["a sentence with a glob", "till/", { "till/README.md": "Receipts in sales/**/*.csv for **each** day." }, "Receipts in sales/**/*.csv for each day"],
    ["Kotlin's source sets", "svg/", { "svg/androidMain/A.kt": "", "svg/jsMain/A.kt": "", "svg/jvmMain/A.kt": "" }, undefined],
    ["a command's name", "till/", { "till/till.go": "// Package till provides the till command.\npackage till\n" }, undefined],
    ["a note on a change", "till/", { "till/README.md": "Kept the newer printer driver." }, undefined],
    ["a sentence that cannot be cut after its gerund", "till/", { "till/README.md": `Primitives for managing, caching and syncing ${"very ".repeat(20)}remote data.` }, undefined],
    ["a comment on the index file", "till/", { "till/index.ts": "// Barrel for the drawer\n\n" }, undefined],
    ["a README on another topic", "docs/", { "docs/README.md": "A store for bakers." }, undefined],
    ["a list in a document that is no guide", "till/", { "till/a.js": "", "bin/a": "", "web/a.js": "", "review.md": "- `till/`: Needs more tests\n- `bin/`: Too slow\n- `web/`: Looks fine\n" }, undefined],
    ["a Rust module file", "till/", { "src/till.rs": `//! ${SALE}.\n`, "src/till/a.rs": "", "src/tax/a.rs": "" }, SALE],
    ["the main type", "pay.go", { "src/pay.go": GO_DOC }, SALE],
    ["a class after 8 KiB", "pay.py", { "src/pay.py": `${"import os\n".repeat(900)}class Pay:\n    """${SALE}."""\n` }, SALE],
    ["one of several functions", "pay.rs", { "src/pay.rs": `/// ${SALE}.\npub fn total() {\n${"    add();\n".repeat(9)}}\npub fn refund() {}\n` }, undefined],
    ["a conventional name", "vendor/", { "vendor/zip/a.c": "", "vendor/zip/b.c": "" }, "Copies of third-party code"],
    ["a conventional name with parts", "scripts/", { "scripts/lint.sh": "a", "scripts/release.sh": "a; b", "scripts/utils.sh": "" }, "Development scripts: release and lint"],
  ])("comments a row from %s", async (_, name, files, expected) => {
    const filler = Object.fromEntries([..."abcdefghijklmnopqrst"].map((letter) => [`${letter}${letter}/a.txt`, ""]));
    const text = await createOverview(makeDirectory({ ...filler, ...files }, "shop"));
    const row = text.split("\n").find((line) => line.includes(`── ${name}`));
    assert.ok(row, text);
    assert.equal(row.split("  # ")[1], expected);
  });

  it("collapses a directory of undescribed entries to a list of its parts", async () => {
    const filler = [..."abcdefghijkl"].map((letter) => `${letter}${letter}/a.txt`);
    const parts = ["search/a.kt", "search/b.kt", "bookmarks/a.kt", "topic/a.kt"];
    const text = await createOverview(
      makeDirectory([...filler, ...parts.map((part) => `feature/${part}`)]),
    );
    assert.match(text, /feature\/ +# Includes search, bookmarks and topic\n├── ff/);
  });

  it("lists every package of a workspace, although none has a description", async () => {
    const names = [..."abcdefghijklmnop"].map((letter) => letter.repeat(3));
    const files = names.flatMap((name) => [`crates/${name}/Cargo.toml`, `crates/${name}/lib.rs`]);
    const text = await createOverview(makeDirectory(files));
    assert.deepEqual(text.match(/(?<=── )\w{3}(?=\/)/g), names);
  });

  it("shortens a comment to a whole phrase in a row of at most 100 columns", async () => {
    const readme =
      "Reconciles the receipts of every till, which is done when the shop has closed for the day.";
    const text = await createOverview(
      makeDirectory({ "nightly-reconciliation/README.md": readme }),
    );
    assert.match(text, /# Reconciles the receipts of every till\n/);
  });

  it("opens the project's sources, and not a larger project inside it", async () => {
    const vendored = [..."abcdefgh"].map((name) => `tensor/src/${name}/${name}.c`);
    const files = ["tensor/CMakeLists.txt", "vendor/zip/zip.c", "src/speech.c", ...vendored];
    const text = await createOverview(makeDirectory(files));
    assert.deepEqual(text.match(/(?<=── )\S+/g), ["src/", "speech.c", "tensor/", "vendor/"]);
  });

  it("shows the documents of a project that has no code", async () =>
    assert.match(
      await createOverview(makeDirectory({ "notes/a.md": "# First steps", "notes/b.md": "" })),
      /a\.md +# First steps/,
    ));

  it("throws if there are no entries to show", () =>
    assert.rejects(createOverview(makeDirectory(["README.md"])), /nothing to give an overview of/));
});
