import assert from "node:assert/strict";
import { runTreescribe } from "../../support/cli";
import { makeDirectory, writeFiles } from "../../support/directories";
import { withProgram } from "../../support/platform";
import { createTestRepository } from "../../support/repository";

const FILES = {
  "packages/billing/package.json": '{"description":"Bills an order"}',
  "packages/billing/index.js": "",
  "packages/stock/package.json": '{"description":"Counts the goods"}',
  "packages/stock/index.js": "",
};

describe("--overview", () => {
  it("prints commented rows without a marker, in a style given before or after it", () => {
    const cwd = makeDirectory(FILES);
    const { out } = runTreescribe(["--overview"], { cwd });
    assert.match(out, /├── billing\/ +# Bills an order\n/);
    assert.doesNotMatch(out, /treescribe/);
    assert.match(runTreescribe(["--style", "ascii", "--overview"], { cwd }).out, /\|-- billing\//);
    assert.match(runTreescribe(["--overview", "-J", "--fence"], { cwd }).out, /^```json\n/);
  });

  it("writes the marker's path relative to the working directory", () =>
    assert.match(
      runTreescribe(["--overview", "--fence", "packages"], { cwd: makeDirectory(FILES) }).out,
      /^<!-- treescribe packages --keep /,
    ));

  it("rejects an operand that is not one directory", () => {
    const cwd = makeDirectory(FILES);
    assert.match(runTreescribe(["--overview", "absent"], { cwd }).err, /absent/);
    assert.match(runTreescribe(["--overview", ".", "."], { cwd }).err, /one directory, but got 2/);
  });
});

withProgram("git").describe("--overview --fence", () => {
  it("passes --check until a package is added", () => {
    const { directory: cwd } = createTestRepository(FILES);
    writeFiles(cwd, { "README.md": runTreescribe(["--overview", "--fence"], { cwd }).out });
    assert.equal(runTreescribe(["--check"], { cwd }).code, 0);
    writeFiles(cwd, ["packages/returns/index.js"]);
    const { code, out } = runTreescribe(["--check"], { cwd });
    assert.equal(code, 1);
    assert.match(out, /returns/);
  });
});
