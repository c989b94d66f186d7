import assert from "node:assert/strict";
import { quoteCommand, type Shell } from "../../../src/extension/preview/commandLine";
import { run } from "../../support/cli";
import { makeDirectory } from "../../support/directories";
import { posix, withProgram } from "../../support/platform";
import { PORTABLE_ARGUMENTS, SHELL_SPECIFIC_ARGUMENTS } from "../../support/shellArguments";

describe("the preview's command line in a real shell", () => {
  const args = [...PORTABLE_ARGUMENTS, ...SHELL_SPECIFIC_ARGUMENTS, "‘curly’", "“curly”"];
  const formatCommand = (shell: Shell) => quoteCommand(["treescribe", ...args], shell).text;

  posix.it("reaches the command unchanged from sh", () => {
    const script = `treescribe() { printf '%s\\n' "$@"; }; ${formatCommand("sh")}`;
    assert.equal(run("sh", ["-c", script]).out, `${args.join("\n")}\n`);
  });

  withProgram("pwsh").it("reaches the command unchanged from PowerShell", () => {
    // A function gets its arguments as the script does that npm installs for PowerShell.
    const script = `function treescribe { $args -join "\`n" }; ${formatCommand("PowerShell")}`;
    const encoded = Buffer.from(script, "utf16le").toString("base64");
    const env = { ...process.env, HOME: makeDirectory(), POWERSHELL_TELEMETRY_OPTOUT: "1" };
    const { out } = run("pwsh", ["-NoProfile", "-EncodedCommand", encoded], { env });
    assert.equal(out.trimEnd(), args.join("\n"));
  });
});
