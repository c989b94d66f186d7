import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { getCliPath } from "../../support/cli";
import { makeDirectory } from "../../support/directories";
import { toMarkedBlock } from "../../support/documents";
import { posix } from "../../support/platform";

posix.describe("a real SIGTERM while a file is replaced", () => {
  const stale = toMarkedBlock("src", "src/\n└── old.ts");
  /** Runs the command, which gets the signal inside the blocking call `during`. */
  function runWithSignal(during: string, args: string[]) {
    const cwd = makeDirectory({ "a.md": stale, "b.md": stale, "src/new.ts": "" });
    const hook = `const fs = require("fs"), real = fs.${during};
      fs.${during} = (...given) => (process.kill(process.pid, "SIGTERM"), real(...given));`;
    const preload = path.join(makeDirectory({ "hook.js": hook }), "hook.js");
    const { signal } = spawnSync(process.execPath, ["-r", preload, getCliPath(), ...args], { cwd });
    assert.deepEqual([signal, fs.readdirSync(cwd)], ["SIGTERM", ["a.md", "b.md", "src"]]);
    return ["a.md", "b.md"].map((name) => fs.readFileSync(path.join(cwd, name), "utf8"));
  }

  it("ends the command before the rename, and the old text stays", () => {
    assert.deepEqual(runWithSignal("fsyncSync", ["--update"]), [stale, stale]);
    assert.deepEqual(runWithSignal("fsyncSync", ["-o", "a.md"]), [stale, stale]);
  });

  it("ends the command after the rename that it came in, and before the next document", () => {
    const fresh = stale.replace("old.ts", "new.ts");
    assert.deepEqual(runWithSignal("renameSync", ["--update"]), [fresh, stale]);
  });
});
