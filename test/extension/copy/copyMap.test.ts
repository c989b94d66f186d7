import assert from "node:assert/strict";
import { countTokens } from "gpt-tokenizer/encoding/o200k_base";
import { writeFiles } from "../../support/directories";
import {
  getWorkspaceFolderUri,
  runCopyCommand,
  setWorkspace,
  toWorkspaceUri,
  withSettings,
} from "../../support/editor";
import { createIsolatedGit } from "../../support/git";

describe("Copy as Map for Chat", () => {
  before(async () => {
    const modules = Array.from({ length: 900 }, (_, index) => `src/${index.toString(36)}x.ts`);
    await setWorkspace([...modules, "src/zz.ts", "lib/deep/a.ts"]);
    const directory = getWorkspaceFolderUri().fsPath;
    const { git } = createIsolatedGit();
    git(directory, "init");
    for (const version of ["1", "2", "3"]) {
      writeFiles(directory, { "src/zz.ts": version });
      git(directory, "add", "-A");
      git(directory, "commit", "-m", version);
    }
  });
  after(() => setWorkspace([]));

  it("copies the selection in the indent style, condensed", async () =>
    assert.equal(
      await runCopyCommand("copyMap", toWorkspaceUri("lib")),
      "lib/\n  deep/\n    a.ts\n",
    ));

  it("names the edited file within 2,000 tokens", async () => {
    const text = await runCopyCommand("copyMap", getWorkspaceFolderUri());
    assert.match(text, /^workspace\/\n {2}lib\/deep\/\n[^]* {4}zz\.ts\n {4}…\n$/);
    assert.ok(countTokens(text) <= 2000 && countTokens(text) > 1900, text);
  });

  it("uses the fitTokens setting as the budget", () =>
    withSettings({ "treescribe.fitTokens": 100 }, async () => {
      const text = await runCopyCommand("copyMap", getWorkspaceFolderUri());
      assert.ok(countTokens(text) <= 100 && countTokens(text) > 80, text);
    }));
});
