import assert from "node:assert/strict";
import { asyncFileSystem } from "../../../src/node/asyncFileSystem";
import { makeDirectory } from "../../support/directories";
import { listVisiblePaths } from "../../support/engine";
import { posix } from "../../support/platform";

posix.describe("following links on a file system without real paths", () => {
  const source = { ...asyncFileSystem, realPath: async () => undefined };
  const options = { followLinks: true, maxDepth: 6 };

  it("stops at a link that is its own ancestor", async () =>
    assert.deepEqual(
      await listVisiblePaths(makeDirectory({ self: { link: "." } }), options, {
        fileSystem: source,
      }),
      ["self/", "self/self  [recursive, not followed]"],
    ));

  it("follows none where there is a boundary", async () => {
    const boundary = makeDirectory({ out: { link: makeDirectory(["secret"]) } });
    assert.deepEqual(await listVisiblePaths(boundary, options, { fileSystem: source, boundary }), [
      "out  [leads outside, not followed]",
    ]);
  });
});
