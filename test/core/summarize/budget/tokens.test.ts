import assert from "node:assert/strict";
import * as fc from "fast-check";
import { countTokens } from "gpt-tokenizer/encoding/o200k_base";
import { loadTokenCounter } from "../../../../src/core/summarize/budget/tokens";

describe("token counting", () => {
  it("equals the count of the whole text", async () => {
    const countByLine = await loadTokenCounter();
    const parts = [
      "\n",
      "\r\n",
      " ",
      "  ",
      "/",
      "…",
      "├── ",
      "main.ts",
      "쿠폰",
      "😀",
      "12",
      "'s",
      "<|endoftext|>",
    ];
    const property = fc.property(fc.array(fc.constantFrom(...parts)), (items) => {
      const text = items.join("");
      assert.equal(countByLine(text), countTokens(text, { disallowedSpecial: new Set() }));
    });
    await fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});
