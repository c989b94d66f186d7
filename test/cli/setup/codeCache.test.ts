import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { getCliPath, run } from "../../support/cli";
import { makeDirectory } from "../../support/directories";

describe("the command's code cache", () => {
  const probe = `
    const vm = require("vm");
    vm.Script = class extends vm.Script {
      constructor(...given) {
        super(...given);
        console.error("rejected:", this.cachedDataRejected);
      }
    };`;
  function listAfter(change: (cache: string) => void) {
    const top = makeDirectory({ "probe.cjs": probe, "shop/a": "" });
    fs.cpSync(path.dirname(getCliPath()), path.join(top, "dist"), { recursive: true });
    for (const cache of fs.globSync(path.join(top, "dist/cli/*.cache"))) change(cache);
    const args = ["--require", "./probe.cjs", "dist/cli.js", "--tidy", "--style", "plus", "shop"];
    const { out, err } = run(process.execPath, args, { cwd: top });
    assert.equal(out, "shop/\n+-a\n");
    return [...new Set(err.trim().split("\n"))].join();
  }

  it("is accepted by the Node.js that built it, for each chunk that --tidy loads", () =>
    assert.equal(
      listAfter(() => undefined),
      "rejected: false",
    ));

  it("covers all the code that the command loads at startup, except for the bundler's helpers", () => {
    const directory = path.dirname(getCliPath());
    const chunks = fs.readFileSync(getCliPath(), "utf8").match(/cli\/chunk-\w+\.js/g)!;
    const largeChunks = new Set(
      chunks.filter((chunk) => fs.statSync(path.join(directory, chunk)).size > 4096),
    );
    assert.deepEqual([...largeChunks], [chunks[0]]);
  });

  it("is not needed", () => {
    assert.equal(listAfter(fs.rmSync), "rejected: undefined");
    assert.equal(
      listAfter((cache) => fs.writeFileSync(cache, "junk".repeat(99))),
      "rejected: true",
    );
  });
});
