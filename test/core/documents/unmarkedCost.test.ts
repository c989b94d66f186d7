import assert from "node:assert/strict";
import { RunCache } from "../../../src/core/base/fileSystem";
import { Scheduler } from "../../../src/core/base/scheduler";
import { checkTrees } from "../../../src/core/documents/checkTrees";
import { asyncFileSystem } from "../../../src/node/asyncFileSystem";
import { toLocation } from "../../../src/node/location";
import { makeDirectory } from "../../support/directories";
import { toCodeBlock } from "../../support/documents";

/** Counts every answer that a run takes from its cache or computes, and so every look at a directory. */
class CountingCache extends RunCache {
  count = 0;

  override getOrCompute<T>(topic: string, key: string, make: () => T): T {
    this.count++;
    return super.getOrCompute(topic, key, make);
  }
}

/** Checks this text as the README of each of so many packages. */
async function measureCost(packages: number, text: string) {
  const directories = Array.from({ length: packages }, (_, index) => `packages/p${index}`);
  const workspace = toLocation(
    makeDirectory(
      directories.flatMap((directory) => [`${directory}/src/cart.ts`, `${directory}/src/tax.ts`]),
    ),
  );
  const cache = new CountingCache();
  let [queryCount, missing] = [0, 0];
  const history = () => ({ traceEntry: () => (queryCount++, Promise.resolve(undefined)) });
  const options = {
    fileSystem: asyncFileSystem,
    scheduler: new Scheduler(),
    workspace,
    unmarked: true,
    cache,
    history,
  };
  for (const directory of directories) {
    const { unmarked } = await checkTrees(text, `${workspace}/${directory}/README.md`, options);
    missing += unmarked[0]?.missing.length ?? 0;
  }
  return { looks: cache.count, questions: queryCount, missing };
}

describe("the cost of the unmarked check", () => {
  const tree = "src/\n├── cart.ts\n├── tax.ts";
  for (const [kind, text, missing] of [
    ["true trees", tree, 0],
    ["stale trees", `${tree}\n└── mail.ts`, 1],
    ["trees that match nothing", "src/\n├── cart.ts\n├── x.rs\n├── y.rs\n└── z.rs", 0],
  ] as const) {
    it(`is linear in the size of a monorepo of ${kind}`, async () => {
      const [few, many] = [
        await measureCost(20, toCodeBlock(text)),
        await measureCost(200, toCodeBlock(text)),
      ];
      assert.equal(many.missing, 200 * missing);
      assert.ok(many.looks <= 12 * few.looks, `${few.looks}, then ${many.looks}`);
    });
  }

  it("includes no git query if nothing is missing", async () =>
    assert.equal((await measureCost(1, toCodeBlock(`${tree}\n├── *.css\n└── ...`))).questions, 0));
});
