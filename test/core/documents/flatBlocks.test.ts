import assert from "node:assert/strict";
import { makeDirectory, writeFiles } from "../../support/directories";
import { toMarkedBlock, updateDocument } from "../../support/documents";
import { createTestRepository } from "../../support/repository";

/** A block with `-i`, whose rows are given with commas between them. */
const toFlatBlock = (flags: string, rows: string) =>
  toMarkedBlock(`s -i ${flags}`.trim(), `\n${rows.replaceAll(", ", "\n")}\n`);

const collapseCommentGaps = (text: string) => text.replace(/ +#/g, " #");

describe("a block without levels, in which a name could mean several entries", () => {
  it("keeps each comment on its entry and on its count row when a number changes", async () => {
    const directory = makeDirectory(["s/a/lib/x", "s/a/m", "s/a/n", "s/lib/x", "s/y", "s/z"]);
    const createRows = (more: number) =>
      `s/, a/, lib/ (1 file) # inner, … ${more} more files # of a, lib/ (1 file) # outer, … 2 more files # of s`;
    const text = toFlatBlock("--fit 6", createRows(2));
    assert.equal((await updateDocument(directory, text)).text, text);
    writeFiles(directory, ["s/a/o"]);
    const after = await updateDocument(directory, text);
    assert.deepEqual(
      [collapseCommentGaps(after.text), after.lost],
      [toFlatBlock("--fit 6", createRows(3)), []],
    );
  });

  it("is up to date if a name occurs both with and without a count", async () => {
    const directory = makeDirectory([
      "s/api/lib/x",
      "s/api/y",
      "s/lib/lib/x",
      "s/lib/lib/y",
      "s/lib/z",
    ]);
    const text = toFlatBlock("--fit 5 --no-slash", "s, api (2 files), lib, lib (2 files), z");
    assert.deepEqual(await updateDocument(directory, text), { text, lost: [], problems: [] });
  });

  it("does not give a comment to a new entry of the same name", async () => {
    const directory = makeDirectory(["s/a/b", "s/a/x", "s/c/d", "s/x"]);
    const after = await updateDocument(directory, toFlatBlock("", "s/, a/, b, c/, d, x # outer"));
    assert.equal(
      collapseCommentGaps(after.text),
      toFlatBlock("", "s/, a/, b, x, c/, d, x # outer"),
    );
  });

  it("reports the comment of a deleted entry, and gives it to no other", async () => {
    const { directory, remove, commit } = createTestRepository(["s/a/b/x", "s/a/x", "s/x"]);
    remove("s/a/b");
    commit();
    const after = await updateDocument(
      directory,
      toFlatBlock("", "s/, a/, b/, x # gone, x, x # outer"),
    );
    assert.equal(collapseCommentGaps(after.text), toFlatBlock("", "s/, a/, x, x # outer"));
    assert.match(after.lost.join(), /gone/);
  });

  it("follows a renamed directory with its comments", async () => {
    const { directory, move, commit } = createTestRepository(["s/a/x", "s/b/x"]);
    move("s/a", "s/c");
    commit();
    const after = await updateDocument(
      directory,
      toFlatBlock("", "s/, a/, x # first, b/, x # second"),
    );
    assert.equal(
      collapseCommentGaps(after.text),
      toFlatBlock("", "s/, b/, x # second, c/, x # first"),
    );
  });

  it("keeps the comments of a directory when an earlier one gains a subdirectory of that name", async () => {
    const directory = makeDirectory(["s/a/b/x", "s/a/lib/z", "s/lib/q"]);
    const after = await updateDocument(
      directory,
      toFlatBlock("", "s/, a/, b/, x, lib/ # outer, q # mine"),
    );
    assert.equal(
      collapseCommentGaps(after.text),
      toFlatBlock("", "s/, a/, b/, x, lib/, z, lib/ # outer, q # mine"),
    );
  });
});
