import assert from "node:assert/strict";
import path from "node:path";
import { run, runTreescribe } from "../../support/cli";
import { makeDirectory, writeFiles } from "../../support/directories";
import { posix } from "../../support/platform";

const HIDE_NOTES = "[core]\nexcludesFile = ~/ignore\n";
const includeIf = (condition: string) =>
  `printf '[includeIf "${condition}"]\\npath = ~/included\\n' > ~/.gitconfig`;
/** A table that git 2.56 wrote, in which HEAD points to `topic/one`. */
const REFTABLE =
  "UkVGVAEAEAAAAAAAAAAAAQAAAAAAAAAJcgAAhgAjSEVBRAQUcmVmcy9oZWFkcy90b3BpYy9vbmUAeXJlZnMvaGVhZHMvbWFpbgGEG8TDPcdbzbFWH2opZenz1zFHJwtJdG9waWMvb25lA4QbxMM9x1vNsVYfaill6fPXMUcnAAAcAAA4AAJnAADYeNpjyPRwdXRh+A8BPxhIAYxcDA2ORalpxfoZqYkpxfq5iZl5MJO+k2gSd4NgSX5BZrJ+fl4qzIxvpLqGgYWBwYmBCQAEFyRaUkVGVAEAEAAAAAAAAAAAAQAAAAAAAAAJAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAIYAAAAAAAAAAI6IEkM=";
const USE_REFTABLE = `mkdir .git/reftable; echo ${REFTABLE} | base64 -d > .git/reftable/a.ref
  echo a.ref > .git/reftable/tables.list; git config core.repositoryFormatVersion 1
  git config extensions.refStorage reftable; echo 'ref: refs/heads/.invalid' > .git/HEAD`;
const COPY_WORKTREE_CONFIG = "cp ~/included .git/config.worktree";

/** Whether `notes` is ignored after a script. Git from `minVersion` on must agree. */
const scenarios: [title: string, isIgnored: boolean, script: string, minVersion?: number][] = [
  ["worktree:", true, includeIf("worktree:shop"), 56],
  ["worktree/i:", true, includeIf("worktree/i:~/SHOP"), 56],
  ["another worktree:", false, includeIf("worktree:other")],
  ["onbranch: under reftable", true, `${USE_REFTABLE}; ${includeIf("onbranch:topic/")}`, 45],
  ["another branch under reftable", false, `${USE_REFTABLE}; ${includeIf("onbranch:.inv*")}`, 45],
  ["gitdir: through a link", true, `ln -s shop ~/link; cd ~/link; ${includeIf("gitdir:link/")}`],
  ["a linked .git", true, `mv .git ~/real; ln -s ~/real .git; ${includeIf("gitdir:~/real")}`],
  ["a linked home", true, `ln -s . ~/self; export HOME=~/self; ${includeIf("gitdir:~/shop/")}`],
  [
    "GIT_CONFIG_COUNT",
    true,
    "export GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0=core.excludesFile GIT_CONFIG_VALUE_0=~/ignore",
  ],
  ["git -c", true, `export GIT_CONFIG_PARAMETERS="'include.path'='~/included'"`],
  ["an empty GIT_CONFIG_GLOBAL", false, "cp ~/included ~/.gitconfig; export GIT_CONFIG_GLOBAL="],
  ["GIT_DIR", true, "echo notes > .git/info/exclude; mv .git ~/real; export GIT_DIR=~/real"],
  ["config.worktree without its extension", false, COPY_WORKTREE_CONFIG],
  ["config.worktree", true, `${COPY_WORKTREE_CONFIG}; git config extensions.worktreeConfig true`],
];

posix.describe("git's configuration", () => {
  for (const [title, isIgnored, script, minVersion = 0] of scenarios) {
    it(`${title} ${isIgnored ? "applies" : "does not apply"} an excludes file`, () => {
      const HOME = makeDirectory({ ignore: "notes", included: HIDE_NOTES });
      writeFiles(HOME, ["shop/main", "shop/notes"]);
      const options = { cwd: path.join(HOME, "shop"), env: { HOME } };
      const setup = run("sh", ["-ec", `git init -q; ${script}; env -0`], options);
      const env = Object.fromEntries(
        setup.out
          .split("\0")
          .filter(Boolean)
          .map((pair) => pair.split(/=(.*)/s)),
      );
      const expected = isIgnored ? "main\n" : "main\nnotes\n";
      const args = ["--tidy", "--style", "paths"];
      assert.equal(runTreescribe(args, { ...options, env }).out, expected, setup.err);
      if (Number(run("git", ["--version"]).out.split(".")[1]) < minVersion) return;
      const listArgs = ["ls-files", "-co", "--exclude-standard"];
      assert.equal(run("git", listArgs, { ...options, env }).out, expected);
    });
  }
});
