import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { createCommittedRepository } from "../../support/checkouts";
import { getCliPath, runTreescribe } from "../../support/cli";
import { makeDirectory, writeFiles } from "../../support/directories";
import { posix } from "../../support/platform";

describe("--tracked in the command", () => {
  it("excludes an untracked file, and --why reports that", () => {
    const { top: cwd } = createCommittedRepository(["a"]);
    writeFiles(cwd, ["scratch"]);
    assert.equal(runTreescribe(["--tracked", "--noreport"], { cwd }).out, ".\n└── a\n");
    const { out } = runTreescribe(["--tracked", "--why", "scratch"], { cwd });
    assert.equal(out, "scratch is hidden by --tracked\n");
  });

  posix.it("sees, in a hook, the index that git is about to commit", () => {
    const { top, git } = createCommittedRepository({ a: "" });
    const hook = `#!/bin/sh\n"${process.execPath}" "${getCliPath()}" --tracked --style paths >.git/seen\n`;
    writeFiles(top, { ".git/hooks/pre-commit": hook, a: "changed", b: "" });
    fs.chmodSync(path.join(top, ".git/hooks/pre-commit"), 0o755);
    git("add", "b");
    git("commit", "-m", "Only a", "a");
    const seen = fs.readFileSync(path.join(top, ".git/seen"), "utf8");
    assert.equal(seen, git("ls-tree", "--name-only", "HEAD"));
  });

  it("uses its own index in another repository's hook", () => {
    const env = {
      GIT_INDEX_FILE: path.join(createCommittedRepository(["other"]).top, ".git/index"),
    };
    const cwd = createCommittedRepository(["a"]).top;
    assert.equal(runTreescribe(["--tracked", "--style", "paths"], { cwd, env }).out, "a\n");
  });
});

describe("ignore files without a repository", () => {
  const files = {
    ".gitignore": "*.log\n/src/local.py\n",
    ".treeignore": "src/notes\n",
    ...Object.fromEntries(["a.log", "local.py", "main.py", "notes"].map((n) => [`src/${n}`, ""])),
  };
  const listNames = (cwd: string, directory: string) =>
    runTreescribe(["--tidy", "--style", "paths", directory], { cwd }).out.match(/[\w.]+$/gm);

  it("in the working directory apply to a subdirectory, for any spelling of its path", () => {
    const cwd = makeDirectory(files);
    for (const directory of ["src", "./src/", path.join(cwd, "src")])
      assert.deepEqual(listNames(cwd, directory), ["main.py"]);
  });

  it("do not apply outside the working directory", () => {
    const other = path.join(makeDirectory(files), "src");
    assert.deepEqual(listNames(makeDirectory(files), other), [
      "a.log",
      "local.py",
      "main.py",
      "notes",
    ]);
  });
});
