import assert from "node:assert/strict";
import * as fc from "fast-check";
import { fromBytes, toBytes } from "../../../src/core/base/strayBytes";

describe("names that are not UTF-8", () => {
  it("any bytes survive as a name", () =>
    fc.assert(
      fc.property(fc.uint8Array(), (bytes) => assert.deepEqual(toBytes(fromBytes(bytes)), bytes)),
      { seed: 1, numRuns: 3000 },
    ));
});
