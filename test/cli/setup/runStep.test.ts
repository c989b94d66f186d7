import assert from "node:assert/strict";
import { runStep } from "../../../scripts/setup/runStep.mjs";

describe("runStep", () => {
  const runScript = (script: string, options = {}) =>
    runStep("Doing the step", process.execPath, ["-e", script], { stdio: "pipe", ...options });

  it("returns the captured output", () => {
    assert.equal(runScript("console.log('done')").stdout, "done\n");
  });

  it("names the step, the exit code and the output if the process fails", () => {
    const script = "console.error(6 * 7); process.exit(3)";
    assert.throws(() => runScript(script), /Doing the step failed with exit code 3: .*\n42$/);
    assert.equal(runScript(script, { allowFailure: true }).status, 3);
  });

  it("kills a process that ignores SIGTERM after timeoutMs, even with allowFailure", () => {
    const script = "process.on('SIGTERM', () => {}); setTimeout(() => {}, 600_000)";
    assert.throws(
      () => runScript(script, { timeoutMs: 500, allowFailure: true }),
      /Doing the step timed out after 0.5 s/,
    );
  });

  it("names the step if the program does not exist", () => {
    assert.throws(
      () => runStep("Doing the step", "treescribe-missing-program", []),
      /Doing the step could not start \(ENOENT\)/,
    );
  });
});
