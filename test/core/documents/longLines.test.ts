import assert from "node:assert/strict";
import path from "node:path";
import { measureDisplayWidth } from "../../../src/core/base/displayWidth";
import { toLocation } from "../../../src/node/location";
import { makeDirectory } from "../../support/directories";
import { updateDocument } from "../../support/documents";
import { toText } from "../../support/text";

// A quadratic algorithm would take minutes on these lines, or run out of memory.
describe("a line that is a very long repetition of one string", () => {
  const runs = ["\t", "[", "a/", "|", "📁"].map((piece) => `${piece.repeat(200_000)}x`);
  const createDirectory = () => makeDirectory({ "src/a.ts": "", "src/b.ts": "" });

  it("stays as the comment of a live block's row", async () => {
    for (const run of runs) {
      const rows = ["src/", `├── a.ts # ${run}`, "├── b.ts # two", "└── gone.ts"];
      const text = toText("<!-- treescribe src -->", "```", ...rows, "```");
      const after = (await updateDocument(createDirectory(), text)).text;
      assert.deepEqual([after.includes(run), after.includes("gone")], [true, false]);
    }
  });

  it("stays as an item of a kept list", async () => {
    for (const run of runs) {
      const items = ["- `a.ts`", `- c ${run}`, "- `b.ts`"];
      const list = (...more: string[]) =>
        toText("<!-- treescribe src --keep -->", ...items, ...more);
      const directory = createDirectory();
      const journal = [[{ from: toLocation(path.join(directory, "src/gone.ts")) }]];
      const { text } = await updateDocument(directory, list("- `gone.ts`"), "README.md", {
        journal,
      });
      assert.ok(text === list());
    }
  });

  it("has the total display width of its parts", () => {
    const family = "👨‍👩‍👧";
    for (const before of ["", "a", "ab", "abc"])
      assert.equal(measureDisplayWidth(before + family.repeat(1000)), before.length + 2000);
  });
});
