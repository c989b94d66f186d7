import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { optionEntries } from "../../../src/core/options/optionTable";
import { run, runTreescribe } from "../../support/cli";
import { makeDirectory } from "../../support/directories";
import { createIsolatedGit } from "../../support/git";
import { linux, withProgram } from "../../support/platform";

/** What is typed before Tab, and the words of the line afterwards. */
const CASES = [
  ["--norep", "--noreport"],
  ["-a --dirsf", "-a --dirsfirst"],
  ["--style rou", "--style rounded"],
  ["--style=rou", "--style=rounded"],
  ["--icons=ne", "--icons=nerd"],
  ["--icons so", "--icons source"],
  ["--theme bui", "--theme builtin"],
  ["--completions pow", "--completions powershell"],
  ["--changes=fea", "--changes=feature"],
  ["-o REA", "-o README.md"],
  ["--check REA", "--check README.md"],
  ["--create sou", "--create source"],
  ["-L 2 sou", "-L 2 source"],
];
/** Only directories are offered as roots. PowerShell completes paths by itself. */
const DIRECTORIES_ONLY = [...CASES, ["no", "notes"]];
const FLAGS = optionEntries.flatMap(([, option]) => option.flags.map(({ name }) => name)).sort();

describe("--completions", () => {
  let cwd: string;
  beforeAll(() => {
    cwd = makeDirectory(["README.md", "source/a", "notes/a", "nothing.txt", "paths/a"]);
    const { git } = createIsolatedGit();
    git(cwd, "init", "-b", "feature");
    git(cwd, "commit", "--allow-empty", "-m", "first");
  });

  const writeCompletionScript = (shell: string, ending = "") => {
    const file = path.join(makeDirectory(), `completions${ending}`);
    fs.writeFileSync(file, runTreescribe(["--completions", shell]).out);
    return file;
  };

  /** Types each case, Tab and Enter into a shell on a terminal, where `treescribe` echoes its words. */
  const assertCompletions = (shell: string, setUp: string, cases = DIRECTORIES_ONLY) => {
    const echo = `treescribe() { echo "RAN""=$*"; }`;
    const typed = cases.map(([start]) => `treescribe ${start}\t`);
    const input = [setUp, echo, ...typed, "exit", ""].join("\n");
    const env = { TERM: "xterm", HOME: makeDirectory() };
    const { out } = run("script", ["-qec", shell, "/dev/null"], { cwd, env, input });
    return [...out.matchAll(/RAN=(.*?)\/?\r/g)].map(([, words]) => words);
  };
  const completed = DIRECTORIES_ONLY.map(([, whole]) => whole);

  it("rejects a shell that it does not know", () => {
    const { err, code } = runTreescribe(["--completions", "bsh"]);
    assert.match(err, /must be one of bash, zsh, fish, powershell, not "bsh"/);
    assert.equal(code, 1);
  });

  linux.describe("on a terminal", () => {
    it("completes in bash", () =>
      assert.deepEqual(
        assertCompletions("bash --norc -i", `. ${writeCompletionScript("bash")}`),
        completed,
      ));

    it("completes a literal value in bash, even if a directory has its name or a branch contains $", () => {
      const cases = [["--style pat\tend"], ["--style=pat\tend"], ["--changes=odd"]];
      createIsolatedGit().git(cwd, "branch", "odd$HOME");
      assert.deepEqual(
        assertCompletions("bash --norc -i", `. ${writeCompletionScript("bash")}`, cases),
        ["--style paths end", "--style=paths end", "--changes=odd$HOME"],
      );
    });

    withProgram("zsh").it("completes in zsh, sourced or from fpath", () => {
      const script = writeCompletionScript("zsh");
      const start = "autoload -U compinit; compinit -u -D";
      assert.deepEqual(assertCompletions("zsh -fi", `${start}; . ${script}`), completed);
      const directory = makeDirectory({ _treescribe: fs.readFileSync(script) });
      assert.deepEqual(assertCompletions("zsh -fi", `fpath+=${directory}; ${start}`), completed);
    });
  });

  withProgram("fish").it("completes in fish, and offers every flag", () => {
    const starts = [...DIRECTORIES_ONLY.map(([start]) => start), "-"];
    const asks = starts.map((start) => `complete -C 'treescribe ${start}'; echo END`);
    const script = [`source ${writeCompletionScript("fish")}`, ...asks].join("\n");
    const { out, err } = run("fish", ["-c", script], { cwd, env: { HOME: makeDirectory() } });
    const offers = out
      .split("END\n")
      .map((lines) => lines.match(/^[^\t\n]+?(?=\/?[\t\n])/gm) ?? []);
    assert.equal(err, "");
    DIRECTORIES_ONLY.forEach(([start, whole], at) =>
      assert.deepEqual(offers[at], [whole.split(" ").at(-1)], start),
    );
    const flags = offers[DIRECTORIES_ONLY.length].filter((flag) => !flag.endsWith("="));
    assert.deepEqual(flags.sort(), FLAGS);
  });

  withProgram("pwsh").it("completes in PowerShell, and offers every long flag", () => {
    const script = writeCompletionScript("powershell", ".ps1");
    assert.match(fs.readFileSync(script, "utf8"), /^[ -~\n]*$/);
    const asks = [...CASES.map(([start]) => start), "--"].map((start) => {
      const line = `treescribe ${start}`;
      return `(TabExpansion2 '${line}' ${line.length}).CompletionMatches.CompletionText -join ' '`;
    });
    const command = [`Get-Content ${script} | Out-String | Invoke-Expression`, ...asks].join("; ");
    const env = { ...process.env, HOME: makeDirectory(), POWERSHELL_TELEMETRY_OPTOUT: "1" };
    const { out, err } = run("pwsh", ["-NoProfile", "-Command", command], { cwd, env });
    const offers = out.split(/\r?\n/).map((line) => line.replace(/^\.[\\/]/, ""));
    assert.equal(err, "");
    CASES.forEach(([start, whole], at) => assert.equal(offers[at], whole.split(" ").at(-1), start));
    assert.deepEqual(
      offers[CASES.length].split(" ").sort(),
      FLAGS.filter((flag) => flag.startsWith("--")),
    );
  });
});
