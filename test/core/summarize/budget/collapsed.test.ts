import assert from "node:assert/strict";
import { makeDirectory } from "../../../support/directories";
import { toMarkedBlock, updateDocument } from "../../../support/documents";
import { renderTreeText } from "../../../support/engine";

describe("a collapsed directory under a budget", () => {
  const files = ["docs/a.md", "README.md", "src/gen/a.c", "src/a.c", "src/b.c", "src/c.c", "z.txt"];
  const collapse = ["docs", "gen"];

  it("is rendered with its … row, or omitted", async () => {
    const directory = makeDirectory(files);
    const rendered = new Set<string>();
    for (let fit = 2; fit <= 11; fit++) {
      const text = await renderTreeText(directory, { collapse, fit });
      assert.ok(text.split("\n").length - 1 <= fit, text);
      for (const [, name, next] of text.matchAll(/(docs|gen)\/\n(?=(.*))/g)) {
        assert.match(next, /└── …$/, text);
        rendered.add(name);
      }
    }
    assert.deepEqual([...rendered].sort(), collapse);
  });

  it("is unchanged by a second update of a live block", async () => {
    const directory = makeDirectory(files);
    const { text } = await updateDocument(
      directory,
      toMarkedBlock(". --collapse docs,gen --fit 6"),
    );
    assert.match(text, /docs\/\n│ {3}└── …\n/);
    assert.deepEqual(await updateDocument(directory, text), { text, lost: [], problems: [] });
  });
});
