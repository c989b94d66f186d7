import assert from "node:assert/strict";
import { applyPatch } from "diff";
import { formatUnifiedDiff } from "../../../src/cli/documents/log";

const createRows = (prefix: string) =>
  Array.from({ length: 3000 }, (_, index) => `${prefix}${index}`).join("\n");

describe("a diff with too many changes to align", () => {
  it.each([
    ["in the middle", `top\n${createRows("a")}\nend`, `top\n${createRows("b")}\nend`],
    ["from the first line", `${createRows("a")}\nend`, `${createRows("b")}\nend`],
    ["up to the last line", `top\n${createRows("a")}`, `top\n${createRows("b")}`],
    ["after the last line", "top", `top\n${createRows("b")}`],
  ])("applies as a patch if they are %s", (_, before, after) => {
    const patch = formatUnifiedDiff("README.md", before, after);
    assert.equal(applyPatch(`${before}\n`, patch), `${after}\n`);
  });
});
