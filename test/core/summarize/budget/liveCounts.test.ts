import assert from "node:assert/strict";
import { makeDirectory, writeFiles } from "../../../support/directories";
import { toMarkedBlock, updateDocument } from "../../../support/documents";

const FILES = `docs/a.md docs/README.md docs/api/b.md src/main.c src/cart.c src/ui/a.c src/ui/b.c
  src/ui/README.md src/a.png src/b.png test/a.c test/b.c LICENSE Makefile notes.md README.md
  x.png`.split(/\s+/);

describe("counts in live blocks", () => {
  for (const flags of [
    "--counts -L 1",
    "--fit 5",
    "--fit 5 --style markdown",
    "--fit 4 --style paths",
    "--fit 5 --no-slash",
  ]) {
    it(`are updated with ${flags}, and keep the user's comment`, async () => {
      const directory = makeDirectory(FILES);
      const first = (await updateDocument(directory, toMarkedBlock(`. ${flags}`))).text;
      const text = first.replace(/test\/? \(2 files\)/, "$&  # my words");
      assert.notEqual(text, first);
      assert.deepEqual(await updateDocument(directory, text), { text, lost: [], problems: [] });
      writeFiles(directory, ["test/c.c"]);
      const after = await updateDocument(directory, text);
      assert.deepEqual([after.lost, after.problems], [[], []]);
      assert.match(after.text, /test\/? \(3 files\) +# my words\n/);
      assert.doesNotMatch(after.text, /\) \(/);
    });
  }

  it("are kept as user text if the marker renders no counts", async () => {
    const text = toMarkedBlock("test", "test/ (about 9 files)\n├── a.c (9 files)\n└── b.c");
    assert.equal((await updateDocument(makeDirectory(FILES), text)).text, text);
  });
});
