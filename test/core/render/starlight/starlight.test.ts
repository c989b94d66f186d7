import assert from "node:assert/strict";
import recorded from "./recorded.json";
import { renderTrickyPage } from "./trickyPage";

describe("the starlight style, parsed by MDX and Starlight", () => {
  it("matches the recorded input (if not, run scripts/recordStarlight.mjs)", async () =>
    assert.deepEqual((await renderTrickyPage()).text.split("\n"), recorded.lines));

  it("preserves every name, comment and depth", async () =>
    assert.deepEqual(recorded.rows, (await renderTrickyPage()).rows));

  it("protects names from smart punctuation", async () =>
    assert.deepEqual(
      recorded.smartNames,
      (await renderTrickyPage()).rows.map(({ name }) => name),
    ));
});
