import * as fc from "fast-check";
import { readGitIndex } from "../../../src/core/git/gitIndex";
import { ObjectStore } from "../../../src/core/git/objectStore";
import { asyncFileSystem } from "../../../src/node/asyncFileSystem";

describe("a corrupt git index", () => {
  it("reports no unlisted path as tracked", async () => {
    const property = fc.property(
      fc.constantFrom(2, 3, 4),
      fc.uint8Array({ maxLength: 400, size: "max" }),
      async (version, rest) => {
        const bytes = Buffer.concat([
          Buffer.from(`DIRC\0\0\0${String.fromCharCode(version)}`),
          rest,
        ]);
        const source = { ...asyncFileSystem, readFile: async () => bytes };
        const index = await readGitIndex(source, ".git", new ObjectStore(source, ".git", 20), 20);
        return !index.isTracked("some/file", false);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});
