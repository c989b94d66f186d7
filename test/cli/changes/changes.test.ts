import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import { createChangedRepository, changedRows } from "../../support/changes";
import { createCommittedRepository } from "../../support/checkouts";
import { runTreescribe } from "../../support/cli";
import { makeDirectory, writeFiles } from "../../support/directories";
import { createIsolatedGit } from "../../support/git";
import { withProgram } from "../../support/platform";

withProgram("git").describe("--changes", () => {
  it("marks what is added, modified, deleted and renamed", () => {
    const cwd = makeDirectory();
    createChangedRepository(cwd);
    assert.equal(runTreescribe(["--changes", "--tidy"], { cwd }).out, `root/\n${changedRows}`);
    assert.equal(
      runTreescribe(["--changes", "src"], { cwd }).out,
      "src\n├── edit.ts   # modified\n└── moved.ts  # renamed from old.ts\n",
    );
    assert.match(runTreescribe(["--changes"], { cwd }).out, /\.env +# added/);
  });

  it("compares with where the branch began, not with what came to REF since", () => {
    const cwd = makeDirectory();
    const git = createChangedRepository(cwd);
    for (const args of ["checkout -b topic", "add -A", "commit -m Topic", "checkout main"])
      git(...args.split(" "));
    writeFiles(cwd, ["later"]);
    for (const args of ["add later", "commit -m Later", "checkout topic"]) git(...args.split(" "));
    assert.equal(runTreescribe(["--changes=main", "--tidy"], { cwd }).out, `root/\n${changedRows}`);
    assert.equal(runTreescribe(["--changes=main~..main"], { cwd }).out, ".\n└── later  # added\n");
  });

  it("works before the first commit", () => {
    const cwd = makeDirectory(["a"]);
    createIsolatedGit().git(cwd, "init");
    assert.equal(runTreescribe(["--changes"], { cwd }).out, ".\n└── a  # added\n");
  });

  it("reports the cause of each error", () => {
    const cwd = makeDirectory();
    assert.match(runTreescribe(["--changes"], { cwd }).err, /not a git repository/);
    createChangedRepository(cwd);
    assert.match(runTreescribe(["--changes=nope"], { cwd }).err, /no branch or commit "nope"/);
    assert.match(
      runTreescribe(["--changes=--output=a..b"], { cwd }).err,
      /is not a branch or commit/,
    );
  });
});

withProgram("git").describe("--changes in a shallow clone", () => {
  const MINE = ".\n└── mine  # added\n";
  /** `work` and `main` have each gained a file since they diverged. `merged` is a merge of the two. */
  const createBranches = () => {
    const { top, git, gitIn } = createCommittedRepository(["old"]);
    const commit = (name: string) => {
      writeFiles(top, { [name]: name });
      git("add", name);
      git("commit", "-m", name);
    };
    commit("shared");
    git("checkout", "-b", "work");
    commit("mine");
    git("checkout", "main");
    commit("theirs");
    git("checkout", "-b", "merged");
    git("merge", "work");
    const clone = (flags: string) => {
      const cwd = makeDirectory();
      git("clone", ...flags.split(" "), pathToFileURL(top).href, cwd);
      return { cwd, changes: (ref: string) => runTreescribe([`--changes=${ref}`], { cwd }) };
    };
    return { git, gitIn, commit, clone };
  };

  for (const [flags, ref, right] of [
    ["--no-single-branch", "origin/main", MINE],
    ["--no-single-branch", "origin/main...HEAD", MINE],
    ["--single-branch", "origin/main", MINE],
    ["--single-branch", "HEAD~1..HEAD", MINE],
  ]) {
    it(`rejects ${ref} after ${flags}, and succeeds after the suggested fetch`, () => {
      const { gitIn, clone } = createBranches();
      const { cwd, changes } = clone(`--depth 1 -b work ${flags}`);
      const { code, out, err } = changes(ref);
      assert.deepEqual([code, out], [1, ""]);
      const [, fetch] = /is shallow.* run: git (.*)/.exec(err) ?? assert.fail(err);
      gitIn(cwd, ...fetch.replaceAll('"', "").split(" "));
      assert.equal(changes(ref).out, right);
    });
  }

  it("succeeds if the history includes the merge base", () => {
    assert.equal(
      createBranches().clone("--depth 2 -b work --no-single-branch").changes("origin/main").out,
      MINE,
    );
  });

  it("succeeds for a pull request's merge commit, a range, and HEAD", () => {
    const { changes } = createBranches().clone("--depth 1 -b merged --no-single-branch");
    assert.equal(changes("origin/main").out, MINE);
    assert.equal(changes("origin/main..HEAD").out, MINE);
    assert.equal(changes("HEAD").code, 0);
  });

  it("rejects an older merge base if a newer one is beyond the shallow boundary", () => {
    const { git, commit, clone } = createBranches();
    git("checkout", "-b", "side", "main~1");
    commit("side");
    git("checkout", "work");
    git("merge", "main");
    git("checkout", "main");
    for (const name of ["later1", "later2", "later3"]) commit(name);
    git("merge", "side");
    git("branch", "-D", "side", "merged");
    const { err } = clone("--depth 3 -b work --no-single-branch").changes("origin/main");
    assert.match(err, /is shallow/);
  });
});
