import assert from "node:assert/strict";
import { runTreescribe } from "../../support/cli";
import { makeDirectory } from "../../support/directories";
import { posix } from "../../support/platform";
import { toText } from "../../support/text";

const create = (input: string) =>
  runTreescribe(["--from", "auto", "--create", "."], { cwd: makeDirectory(), input });

describe("what --create reports", () => {
  it("names the rows that it skips", () =>
    assert.match(create(toText(".", "├── a", "└── l -> a")).err, /Skipped l: not a regular file/));

  posix.it("contains no escape code from a name", () =>
    assert.match(create(JSON.stringify(["a\x1b[31mb"])).out, /^\.\/a\\033\[31mb\n/),
  );
});
