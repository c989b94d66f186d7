import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { runGit, streamGit } from "../../../src/node/git";
import { readChanges } from "../../../src/node/gitChanges";
import { createCommittedRepository } from "../../support/checkouts";
import { getCliPath, runTreescribe } from "../../support/cli";
import { makeDirectory, writeFiles } from "../../support/directories";
import { posix } from "../../support/platform";

posix.describe("git, started inside a hook", () => {
  /** What `--changes FOLDER` prints when git itself runs it as the pre-commit hook. */
  function captureHookOutput(commit: () => void, top: string, directory: string) {
    const out = path.join(makeDirectory(), "out");
    const hook = path.join(top, ".git/hooks/pre-commit");
    const command = `"${process.execPath}" "${getCliPath()}" --changes --no-root "${directory}"`;
    fs.writeFileSync(hook, `#!/bin/sh\n${command} > "${out}" 2>&1\n`, { mode: 0o755 });
    commit();
    return fs.readFileSync(out, "utf8");
  }
  function createLinkedWorktree() {
    const { top, git, gitIn } = createCommittedRepository(["src/a", "src/b", "top"]);
    const linked = path.join(makeDirectory(), "linked");
    git("worktree", "add", linked);
    writeFiles(linked, { "src/a": "edited" });
    return { top, commit: () => void gitIn(linked, "commit", "-am", "Edit") };
  }

  it("lists a directory below the top of a linked worktree", () => {
    const { top, commit } = createLinkedWorktree();
    assert.equal(captureHookOutput(commit, top, "src"), "└── a  # modified\n");
  });

  it("ignores the hook's GIT_DIR and index in another repository", () => {
    const { top, commit } = createLinkedWorktree();
    const other = createCommittedRepository(["one"]).top;
    writeFiles(other, ["two"]);
    assert.equal(captureHookOutput(commit, top, other), "└── two  # added\n");
  });

  it("reads the index that is about to be committed, from a directory below the top", () => {
    const { top: cwd, git } = createCommittedRepository({ "src/a": "", ".gitignore": "*.log" });
    const index = path.join(cwd, ".git/index");
    writeFiles(cwd, ["src/forced.log"]);
    git("add", "-f", "src/forced.log");
    fs.copyFileSync(index, `${index}.next`);
    git("reset");
    const env = { GIT_INDEX_FILE: ".git/index.next" };
    assert.equal(
      runTreescribe(["--changes", "src"], { cwd, env }).out,
      "src\n└── forced.log  # added\n",
    );
  });

  it("finds a repository that is kept apart from its files", () => {
    const { top: cwd } = createCommittedRepository(["src/a"]);
    fs.renameSync(path.join(cwd, ".git"), path.join(cwd, "../store"));
    writeFiles(cwd, ["src/b"]);
    const env = { GIT_DIR: "../store", GIT_WORK_TREE: "." };
    assert.equal(runTreescribe(["--changes", "src"], { cwd, env }).out, "src\n└── b  # added\n");
    assert.match(
      runTreescribe(["--changes", makeDirectory()], { cwd, env }).err,
      /not a git repos/,
    );
  });
});

describe("starting git", () => {
  it("does not report a touched file as changed under diff.autoRefreshIndex=false", async () => {
    const { top, git } = createCommittedRepository({ a: "same" });
    git("config", "diff.autoRefreshIndex", "false");
    fs.utimesSync(path.join(top, "a"), 1, 1);
    assert.equal(git("diff", "--name-only"), "a\n");
    assert.deepEqual(await readChanges(top, {}), []);
  });

  it("reads the log as UTF-8 whatever i18n.logOutputEncoding says", async () => {
    const { top, git } = createCommittedRepository(["a"]);
    git("commit", "--allow-empty", "-m", "Café");
    git("config", "i18n.logOutputEncoding", "UTF-16");
    assert.equal(await runGit(top, ["log", "-1", "--format=%s"]), "Café\n");
  });

  it("writes the input to git's stdin", async () => {
    const { top, git } = createCommittedRepository({ a: "é\n" });
    const id = await runGit(top, ["hash-object", "--stdin"], { input: "é\n" });
    assert.equal(id, git("rev-parse", "HEAD:a"));
  });

  it("can be stopped before the end of the output, or aborted", async () => {
    const { top } = createCommittedRepository({ big: "x".repeat(1 << 20) });
    // A terabyte in all, so a reader that waited for the end would never finish.
    const [args, input] = [["cat-file", "--batch"], "HEAD:big\n".repeat(1 << 20)] as const;
    for await (const chunk of streamGit(top, args, { input })) {
      assert.match(chunk.toString(), /^\w+ blob 1048576\n/);
      break;
    }
    const stop = new AbortController();
    await assert.rejects(async () => {
      for await (const chunk of streamGit(top, args, { input, signal: stop.signal }))
        stop.abort(new Error(`Enough after ${chunk.length} bytes`));
    }, /Enough/);
  });

  it("names a missing program, and forwards git's error message", async () => {
    const directory = makeDirectory();
    await assert.rejects(runGit(directory, [], { program: "no-such-git" }), /it is not installed/);
    await assert.rejects(runGit(directory, ["status"]), /Git says: not a git repository/);
  });
});
