import assert from "node:assert/strict";
import { parseText } from "../../../src/core/import/parseText";
import { textLimits } from "../../../src/core/syntax/lines/textLines";

describe("the entry limit", () => {
  const { entries } = textLimits;
  beforeAll(() => Object.assign(textLimits, { entries: 50 }));
  afterAll(() => Object.assign(textLimits, { entries }));

  const texts = {
    lines: (count: number) => Array.from({ length: count }, (_, at) => `f${at}.ts\n`).join(""),
    JSON: (count: number) =>
      JSON.stringify(Array.from({ length: count }, (_, at) => ({ name: `f${at}.ts` }))),
    "the folders that one line implies": (count: number) => `${"d/".repeat(count - 1)}f.ts\n`,
  };
  for (const [kind, textOf] of Object.entries(texts)) {
    it(`applies to ${kind}`, () => {
      assert.ok(parseText(textOf(49), "auto").roots.length > 0);
      assert.throws(() => parseText(textOf(52), "auto"), /limit of 50 entries/);
    });
  }
});
