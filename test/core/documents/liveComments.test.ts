import assert from "node:assert/strict";
import { makeDirectory } from "../../support/directories";
import { toMarkedBlock, updateDocument } from "../../support/documents";
import { createTestRepository, getUpdateResult } from "../../support/repository";

/** A block in the `indent` style, whose rows are separated by `|`. */
const createBlock = (flags: string, rows: string) =>
  toMarkedBlock(`s --style indent ${flags}`.trim(), `\n${rows.replaceAll("|", "\n")}\n`);

/** Asserts the result of an update, apart from the comment column, and that it is idempotent. */
async function assertUpdate(
  directory: string,
  flags: string,
  rows: string,
  expectedRows: string,
  lost: string[] = [],
) {
  const result = await updateDocument(directory, createBlock(flags, rows));
  assert.deepEqual(
    { ...result, text: result.text.replace(/(?<=\S) +#/g, " #") },
    { text: createBlock(flags, expectedRows), lost, problems: [] },
  );
  assert.deepEqual(await updateDocument(directory, result.text), { ...result, lost: [] });
}

describe("a row of a live block whose entry is missing without a record", () => {
  it("is removed if it has no comment", () =>
    assertUpdate(
      makeDirectory(["s/a.py", "s/cart.py"]),
      "",
      "s/|  a.py|  card.py",
      "s/|  a.py|  cart.py",
    ));

  it("is removed and reported if no new entry could be the same one", () =>
    assertUpdate(
      makeDirectory(["s/cart.py", "s/logo.png"]),
      "",
      "s/|  card.py # planned|  cart.py",
      "s/|  cart.py|  logo.png",
      ["planned"],
    ));

  for (const [newFile, newRows] of [
    ["cart.py", ""],
    ["payments.py", ""],
    ["card.rs", ""],
    ["lib/card.py", "|  lib/"],
  ]) {
    it(`is unresolved, in every update, while ${newFile} has no row`, async () => {
      const directory = makeDirectory(["s/a.py", "s/z.png", `s/${newFile}`]);
      const rows = "s/|  a.py|  card.py # mine";
      await assertUpdate(directory, "", rows, `s/${newRows}|  a.py|  z.png|  card.py # mine`);
      const { failures } = await getUpdateResult(directory, createBlock("", rows));
      assert.equal(failures.length, 1);
      assert.ok(failures[0].includes(`s/${newFile}`), failures[0]);
    });
  }

  it("stays with its directory's row if it may have moved to an existing directory", () => {
    const rows = "s/|  lib/|    a.md|  old/|    x.ts # mine";
    return assertUpdate(makeDirectory(["s/lib/a.md", "s/lib/x.ts"]), "", rows, rows);
  });
});

describe("a commented row of a live block", () => {
  const files = ["s/a/1", "s/a/2", "s/a/3", "s/b/1", "s/b/2", "s/c", "s/d"];

  it("is removed after a recorded deletion, although a similar entry has a row", async () => {
    const { directory, remove } = createTestRepository(["s/card.py", "s/cart.py"]);
    remove("s/card.py");
    await assertUpdate(directory, "", "s/|  card.py # mine|  cart.py", "s/|  cart.py", ["mine"]);
  });

  it("outranks the budget", () =>
    assertUpdate(
      makeDirectory(files),
      "--fit 3",
      "s/|  a/|    1|    2 # two|    3|  b/|    1|    2|  c|  d # four",
      "s/|  a/|    2 # two|    … 2 more files|  d # four|  … 3 more files, 1 more folder",
    ));

  it("outranks the cap", () =>
    assertUpdate(
      makeDirectory(["s/a", "s/b", "s/c", "s/d"]),
      "--per-folder 1",
      "s/|  c # three|  d # four",
      "s/|  c # three|  d # four|  … 2 more files",
    ));

  it("stays while a default exclude or a flag hides its entry", () =>
    assertUpdate(
      makeDirectory(["s/.venv", "s/Thumbs.db", "s/a/1", "s/a/2", "s/b"]),
      "-L 1",
      "s/|  a/|    1 # deep|    2|  .venv # hidden|  b|  Thumbs.db",
      "s/|  a/|    1 # deep|  .venv # hidden|  b",
    ));

  it("stays if git ignores its entry, whether or not this checkout has it", async () => {
    const { directory, write } = createTestRepository({ ".gitignore": ".env\n", "s/a": "" });
    const rows = "s/|  .env # secrets|  a";
    await assertUpdate(directory, "", rows, rows);
    write(["s/.env"]);
    await assertUpdate(directory, "", rows, rows);
  });

  it("follows a recorded rename of an entry that a flag hides", async () => {
    const { directory, move, commit } = createTestRepository(["s/a/old.ts", "s/a/z.ts"]);
    move("s/a/old.ts", "s/a/new.ts");
    commit();
    await assertUpdate(directory, "-L 1", "s/|  a/|    old.ts # mine", "s/|  a/|    new.ts # mine");
  });

  it("keeps both comments when it is condensed with another", () =>
    assertUpdate(
      makeDirectory(["s/a/b/x"]),
      "--condense",
      "s/|  a/ # one|    b/ # two|      x",
      "s/|  a/b/ # one; two|    x",
    ));

  it("passes the comment of an obsolete count row to its directory's row", () =>
    assertUpdate(
      makeDirectory(["s/a/1", "s/a/2", "s/b"]),
      "--fit 9",
      "s/|  a/ # one|    … 3 more files # two|  … 4 more files # three",
      "s/ # three|  a/ # one; two|    1|    2|  b",
    ));

  it("keeps the comment of an obsolete count row if its directory has no row", () =>
    assertUpdate(
      makeDirectory(["s/a", "s/b"]),
      "--fit 9 --no-root",
      "a|… 4 more files # rest",
      "a|b|… # rest",
    ));
});

describe("a live block that is not a tree of its directory", () => {
  const cases = {
    "a tree of other files": createBlock("", "app/|  views.py|  urls.py"),
    "a workflow under --style yaml": toMarkedBlock(
      "s --style yaml",
      "- name: main\n  run: make all",
    ),
    "a manifest under -J": toMarkedBlock("s -J", '[\n  { "name": "shop", "version": "1.0.0" }\n]'),
    "a flowchart under --style mermaid": toMarkedBlock(
      "s --style mermaid",
      "flowchart LR\n  user --> server",
    ),
  };
  for (const [title, text] of Object.entries(cases)) {
    it(`is an error and stays unchanged if it contains ${title}`, async () => {
      const result = await updateDocument(makeDirectory(["s/main", "s/lib/a.ts"]), text);
      assert.deepEqual([result.text, result.problems.length], [text, 1]);
    });
  }

  it("is regenerated in a data format if only its root is left", async () => {
    const text = toMarkedBlock("s --style yaml", "- s:\n    - one.py\n    - two.py");
    const result = await updateDocument(makeDirectory(["s/main"]), text);
    assert.equal(result.text, toMarkedBlock("s --style yaml", "- s:\n    - main"));
  });
});
