import assert from "node:assert/strict";
import { getCliPath, run } from "../../support/cli";
import { makeDirectory } from "../../support/directories";

describe("--check", () => {
  it("stays within a heap of 256 MB for a million list rows (slow)", () => {
    const cwd = makeDirectory({ "README.md": `- a.b\n- c.d\n${"- a\n".repeat(1_000_000)}` });
    const args = ["--max-old-space-size=256", getCliPath(), "--check"];
    const { code, err } = run(process.execPath, args, { cwd });
    assert.equal(code, 0, err);
    assert.match(err, /^treescribe: Checked no trees.*\n$/);
  });
});
