import assert from "node:assert/strict";
import { UserError } from "../../src/core/base/errors";
import { ParseError } from "../../src/core/syntax/lines/textLines";

describe("an error with a code", () => {
  it("inserts its data literally", () => {
    const error = new UserError("path-outside-root", { path: "{root}$&", root: "src" });
    assert.equal(error.message, "{root}$& is not inside src.");
    assert.equal(error.code, "path-outside-root");
    assert.deepEqual(error.data, { path: "{root}$&", root: "src" });
  });

  it("keeps a system error as its cause, and prints it without the code and the call", () => {
    const cause = new Error("EACCES: permission denied, open 'a.txt'");
    const error = new UserError("read-failed", { file: "a.txt", cause });
    assert.equal(error.message, "Cannot read a.txt: permission denied.");
    assert.equal(error.cause, cause);
  });

  it("prints the full message of a wrapped error, with a 1-based line number", () => {
    const error = new UserError("input-failed", {
      file: "a.txt",
      cause: new ParseError(2, "empty-name"),
    });
    assert.equal(error.message, "a.txt: Line 3: the name is empty.");
  });
});
