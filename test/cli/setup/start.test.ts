import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { makeDirectory } from "../../support/directories";
import { posix } from "../../support/platform";

posix.describe("npm start", () => {
  /** What a stand-in for `code` in this directory was run with, if it was. */
  function startWith(directory: string, variables = {}) {
    const top = makeDirectory({
      [`${directory}/code`]: '#!/bin/sh\necho "$TREESCRIBE_SHOW_VIEW $*" > ran',
    });
    fs.chmodSync(path.join(top, directory, "code"), 0o755);
    const env = {
      ...process.env,
      VSCODE_IPC_HOOK_CLI: undefined,
      PATH: `${path.join(top, directory)}:${process.env.PATH}`,
      TREESCRIBE_VSCODE: "desktop",
      ...variables,
    };
    const script = path.join(process.env.TREESCRIBE_ROOT!, "scripts/start.mjs");
    const { stderr } = spawnSync(process.execPath, [script, top], { cwd: top, env });
    const ran = path.join(top, "ran");
    return fs.existsSync(ran) ? fs.readFileSync(ran, "utf8") : String(stderr);
  }

  it("opens a desktop VS Code on our view", () =>
    assert.match(startWith("bin"), /^1 --new-window --skip-welcome --extensionDevelopmentPath=/));

  it("does not mistake a remote terminal's code for the desktop program", () => {
    assert.match(startWith("bin/remote-cli"), /No desktop `code`/);
    assert.match(startWith("bin", { VSCODE_IPC_HOOK_CLI: "unused" }), /No desktop `code`/);
  });
});
