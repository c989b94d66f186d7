import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import * as fc from "fast-check";
import { Scheduler } from "../../../../src/core/base/scheduler";
import {
  compareBytes,
  compareNaturally,
  compareVersions,
} from "../../../../src/core/walk/sort/compareNames";
import { sortEntries } from "../../../../src/core/walk/sort/sortEntries";
import { makeDirectory } from "../../../support/directories";
import { listVisiblePaths } from "../../../support/engine";

describe("sorting", () => {
  const check = async (options, expected: string) => {
    const directory = makeDirectory({ "a10.b": "1", "a2.c": "123", "B.a": "12", "m/": "" });
    ["B.a", "m", "a2.c", "a10.b"].forEach((name, at) =>
      fs.utimesSync(path.join(directory, name), at, at * 100),
    );
    assert.equal((await listVisiblePaths(directory, options)).join(" "), expected);
  };
  it("is natural with directories first", () => check({}, "m/ a2.c a10.b B.a"));
  it("sorts by bytes", () => check({ sort: "name", group: "mixed" }, "B.a a10.b a2.c m/"));
  it("sorts by version", () =>
    check({ sort: "version", group: "filesFirst" }, "B.a a2.c a10.b m/"));
  it("sorts by size", () => check({ sort: "size" }, "m/ a2.c B.a a10.b"));
  it("sorts by time", () => check({ sort: "modified", group: "mixed" }, "B.a m/ a2.c a10.b"));
  it("sorts by extension", () => check({ sort: "extension" }, "m/ B.a a10.b a2.c"));
  it("reverses within the groups", () => check({ reverse: true }, "m/ B.a a10.b a2.c"));

  it("orders versions as strverscmp(3) documents", () => {
    const order = ["000", "00", "01", "010", "09", "0", "1", "9", "10"];
    assert.deepEqual([...order].reverse().sort(compareVersions), order);
  });

  const name = fc.string({
    unit: fc.oneof(
      fc.constantFrom(..."aAbB0019._-"),
      fc.string({ minLength: 1, maxLength: 1 }),
      fc.constantFrom(..."é\u0301٣～😀\t"),
    ),
  });
  const pair = fc.tuple(name, name, name).map(([start, a, b]) => [start + a, start + b]);

  it("agrees with the Explorer's collator", async () => {
    const { compare } = new Intl.Collator("en", { numeric: true });
    const assertSameOrder = ([a, b]) =>
      compare(a, b) === 0 || Math.sign(compareNaturally(a, b)) === compare(a, b);
    await fc.assert(fc.property(pair, assertSameOrder), { seed: 1, numRuns: 20_000 });
  });

  // VS Code's `compareAndDisambiguateByLength`, in src/vs/base/common/comparers.ts
  it("puts the shorter name first where the collator sees no difference, as the Explorer does", () => {
    assert.equal(new Intl.Collator("en", { numeric: true }).compare("a1", "a01"), 0);
    assert.deepEqual(["a2", "a001", "a01", "a1"].sort(compareNaturally), [
      "a1",
      "a01",
      "a001",
      "a2",
    ]);
  });

  it("orders names that tie in the Explorer the same way, however the disk lists them", () => {
    for (const names of [
      ["01a1", "1a01"],
      ["1a01", "01a1"],
    ])
      assert.deepEqual(names.sort(compareNaturally), ["01a1", "1a01"]);
  });

  it("agrees with the order of UTF-8 bytes", async () => {
    const assertSameOrder = ([a, b]) =>
      Math.sign(compareBytes(a, b)) === Buffer.compare(Buffer.from(a), Buffer.from(b));
    await fc.assert(fc.property(pair, assertSameOrder), { seed: 1, numRuns: 5000 });
  });

  it("sorts a huge directory incrementally to the same order", async () => {
    const entries = Array.from({ length: 11_000 }, (_, at) => ({
      name: `${(at * 7919) % 1000}`,
      at,
    }));
    const order = (a, b) => a.name - b.name;
    assert.deepEqual(
      await sortEntries([...entries], order, new Scheduler(new AbortController().signal)),
      entries.sort(order),
    );
  });
});
