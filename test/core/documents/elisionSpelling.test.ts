import assert from "node:assert/strict";
import { makeDirectory } from "../../support/directories";
import { toMarkedBlock, updateDocument } from "../../support/documents";

describe("the elision rows of a live block", () => {
  const names = Array.from({ length: 1002 }, (_, index) => `src/${1000 + index}.ts`);
  let directory: string;
  beforeAll(() => void (directory = makeDirectory([...names, "docs/api/a.md"])));
  const update = async (text: string) => (await updateDocument(directory, text)).text;

  for (const [flags, expected, stored] of [
    ["docs --style ascii --collapse api", "docs/\n`-- api/\n    `-- ...", "…"],
    ["docs --style plus --collapse api", "docs/\n+-api/\n  +-...", "…"],
    ["src --style ascii --per-folder 1", "src/\n|-- 1000.ts\n`-- ... 1,001 more files", "… 1001"],
    ["src --style ascii --fit 3", "src/\n|-- 1000.ts\n`-- ... 1,001 more files", "… 1001"],
    ["src --per-folder 1", "src/\n├── 1000.ts\n└── … 1,001 more files", "… 1001"],
  ]) {
    it(`follow the style, and group thousands: ${flags}`, async () => {
      const block = toMarkedBlock(flags, expected);
      assert.equal(await update(toMarkedBlock(flags)), block);
      assert.equal(await update(block), block);
    });

    it(`remain as an earlier version stored them: ${flags}`, async () => {
      const block = toMarkedBlock(flags, expected.replace(/(?:…|\.{3})(?: 1,001)?/, stored));
      assert.equal(await update(block), block);
    });
  }

  it("are corrected, with their comment, if the count is wrong", async () => {
    const toBlock = (row: string) =>
      toMarkedBlock("src --style ascii --per-folder 1", `src/\n|-- 1000.ts\n\`-- ${row}  # data`);
    for (const row of ["… 1200 more files", "... 1,200 more files"])
      assert.equal(await update(toBlock(row)), toBlock("... 1,001 more files"));
  });
});
