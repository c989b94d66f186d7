import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { quoteCommand } from "../../src/extension/preview/commandLine";
import { makeDirectory } from "../support/directories";
import { PORTABLE_ARGUMENTS, SHELL_SPECIFIC_ARGUMENTS } from "../support/shellArguments";

describe("the preview's command line in cmd", () => {
  it("reaches the command unchanged, through a batch file as npm installs one", () => {
    const cwd = makeDirectory({
      "treescribe.cmd": `@"${process.execPath}" words.js %*\r\n`,
      "words.js": "console.log(JSON.stringify(process.argv.slice(2)))",
    });
    // Percent signs cannot be tried: Wine's cmd drops text after one, even if it names no variable.
    const all = [...PORTABLE_ARGUMENTS, ...SHELL_SPECIFIC_ARGUMENTS];
    const words = all.filter((word) => !word.includes("%"));
    const { text } = quoteCommand(["treescribe", ...words], "cmd");
    const { stdout, stderr } = spawnSync(text, { cwd, shell: true, encoding: "utf8" });
    assert.equal(stdout.trim(), JSON.stringify(words), stderr);
  });
});
