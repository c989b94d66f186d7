import childProcess from "node:child_process";
import { syncBuiltinESMExports } from "node:module";

// There is no git for Wine, so a test that starts git is reported as skipped.
const execFileSync = (globalThis.originalExecFileSync ??= childProcess.execFileSync);
beforeEach(({ skip }) => {
  childProcess.execFileSync = (command, ...rest) =>
    command === "git" ? skip("needs git") : execFileSync(command, ...rest);
  syncBuiltinESMExports();
});
