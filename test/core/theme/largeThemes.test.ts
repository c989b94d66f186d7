import assert from "node:assert/strict";
import * as fc from "fast-check";
import { loadThemeText } from "../../../src/core/theme/loadTheme";
import { SuffixTable } from "../../../src/core/theme/lookup/suffixTable";

const LINES = 400_000;

describe("a theme of several MiB", () => {
  const load = (generateLine: (index: number) => string) => {
    const text = Array.from({ length: LINES }, (_, index) => generateLine(index)).join("");
    const warnings: string[] = [];
    const theme = loadThemeText(text, "big", {
      env: {},
      warn: (warning) => warnings.push(warning),
    });
    return { warnings, getCode: (name: string) => theme.getCode({ name, kind: "file" }, "name") };
  };

  for (const [format, generateLine] of Object.entries({
    dircolors: (index: number) => `.e${index} 38;5;${index % 256}\n`,
    LS_COLORS: (index: number) => `*.e${index}=38;5;${index % 256}:`,
    lf: (index: number) => `a.e${index}* 38;5;${index % 256}\r\n`,
  })) {
    it(`is parsed completely as ${format}`, () => {
      const { warnings, getCode } = load(generateLine);
      assert.deepEqual(warnings, []);
      assert.deepEqual(["a.e0", "a.e399999"].map(getCode), ["38;5;0", "38;5;127"]);
    });
  }

  it("reports its first errors in line order, and counts the rest", () => {
    const { warnings } = load((index) => (index % 2 === 0 ? ".a red\n" : "oops\n"));
    const lines = warnings[0].split("\n");
    assert.deepEqual(lines.slice(0, 2), [
      'big:1: "red" is not a color code such as 01;34.',
      'big:2: "oops" has no value.',
    ]);
    assert.deepEqual(lines.slice(9), [
      'big:10: "oops" has no value.',
      "big: and 399,990 more errors.",
    ]);
  });
});

describe("a theme that defines lc last", () => {
  it("keeps values that are not color codes, in order", () => {
    const text = "*.a=red:*.a=31:*.b=32:*.b=blue:lc=<";
    const theme = loadThemeText(text, "own", { env: {}, warn: assert.fail });
    const getCode = (name: string) => theme.getCode({ name, kind: "file" }, "name");
    assert.deepEqual(["x.a", "x.b"].map(getCode), ["31", "blue"]);
  });
});

describe("suffixes", () => {
  it("return the code of the last matching rule", async () => {
    // Some of these differ only in the bit that the hash leaves out.
    const text = fc.string({ unit: fc.constantFrom(..."aA.@`é"), maxLength: 4 });
    const property = fc.property(fc.array(text, { maxLength: 40 }), text, (endings, name) => {
      const suffixes = new SuffixTable();
      endings.forEach((end, index) => suffixes.define(`*${end}`, `${index}`));
      const last = endings.map((end) => name.endsWith(end)).lastIndexOf(true);
      assert.equal(suffixes.findCode(name), last < 0 ? undefined : `${last}`);
    });
    await fc.assert(property, { seed: 3, numRuns: 300 });
  });
});
