import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import * as vscode from "vscode";
import { createFlatFixture, createNestedFixture } from "./fixtures";
import {
  env,
  flattenString,
  computeMedian,
  report,
  root,
  measureDurationAndStall,
} from "./measure";

const ROUNDS = 5;
const render = (directory: string, token?: vscode.CancellationToken) =>
  Promise.resolve(
    vscode.commands.executeCommand<string>(
      "treescribe.render",
      vscode.Uri.file(directory),
      {},
      token,
    ),
  );

/** The same tree in a plain Node.js process, once that is warm. */
function measureInNode(directory: string) {
  const code = `require(process.argv[1]).timeTidyTree(process.argv[2]).then((result) => console.log(JSON.stringify(result)))`;
  const options = {
    env: { ...env, ELECTRON_RUN_AS_NODE: "1", TREESCRIBE_ROOT: root },
    encoding: "utf8",
    maxBuffer: Infinity,
  } as const;
  return JSON.parse(
    spawnSync(
      process.execPath,
      ["-e", code, path.join(root, ".cache/bench.cjs"), directory],
      options,
    ).stdout,
  );
}

/** Not tests: Mocha is only the way into the extension host. */
describe("in VS Code", () => {
  // The host is still starting its own extensions.
  before(() => new Promise((resolve) => setTimeout(resolve, 5000)));

  it("render", async () => {
    const directory = createNestedFixture(150_000);
    assert.ok((await render(directory)) === measureInNode(directory).text);
    const rounds = [];
    for (let round = 0; round < ROUNDS; round++) {
      let text = "";
      const other = measureInNode(directory).time;
      const { time, stall } = await measureDurationAndStall(
        async () => (text = await render(directory)),
      );
      const use = (await measureDurationAndStall(async () => flattenString(text))).time;
      rounds.push({ other, time: time + use, stall, use });
    }
    const getSamples = (name: string) => rounds.map((round) => round[name]);
    report(
      "`treescribe.render`, against the same work outside VS Code",
      computeMedian(getSamples("time")),
      computeMedian(getSamples("other")),
      1.3,
    );
    report(
      "Longest stall of the extension host in those runs",
      Math.max(...getSamples("stall")),
      undefined,
      50,
    );
    report("The caller's first read of that text", computeMedian(getSamples("use")));
    const wide = createFlatFixture(100_000);
    const { stall } = await measureDurationAndStall(() => render(wide));
    report("Longest stall for 100,000 in one directory", stall, undefined, 50);
  });

  it("cancel", async () => {
    const delays: number[] = [];
    for (let round = 1; round <= ROUNDS; round++) {
      const source = new vscode.CancellationTokenSource();
      const due = performance.now() + round * 25;
      setTimeout(() => source.cancel(), round * 25);
      await assert.rejects(render(createNestedFixture(150_000), source.token), /Cancelled/);
      delays.push(performance.now() - due);
    }
    report("Slowest cancel", Math.max(...delays), undefined, 100);
  });
});
