import assert from "node:assert/strict";
import { changedRowsWithLines, createChangedRepository } from "../../support/changes";
import { writeFiles } from "../../support/directories";
import {
  runCopyCommand,
  setWorkspace,
  toWorkspaceUri,
  withSettings,
  getWorkspaceFolderUri,
} from "../../support/editor";

describe("Copy Changes as Tree", () => {
  const toCodeBlock = (text: string) => `\`\`\`text\n${text}\`\`\`\n`;
  const allChanges = toCodeBlock(`workspace/\n${changedRowsWithLines}`);
  const copyGroup = (id: string, ...paths: string[]) =>
    runCopyCommand("copyChanges", {
      id,
      resourceStates: paths.map((path) => ({ resourceUri: toWorkspaceUri(path) })),
    });
  let git: ReturnType<typeof createChangedRepository>;
  before(async () => {
    await setWorkspace([]);
    git = createChangedRepository(getWorkspaceFolderUri().fsPath);
  });
  after(() => setWorkspace([]));

  it("copies the repository's changes, fenced", async () => {
    for (const args of [[], [{ id: "git", rootUri: getWorkspaceFolderUri() }]])
      assert.equal(await runCopyCommand("copyChanges", ...args), allChanges);
  });

  it("includes the files that the settings hide from other trees", () =>
    withSettings(
      {
        "treescribe.exclude": ["*.ts"],
        "treescribe.hidden": false,
        "files.exclude": { gone: true },
      },
      async () => assert.equal(await runCopyCommand("copyChanges"), allChanges),
    ));

  it("compares the Changes group with the index, and puts a chain of directories on one row", async () => {
    const root = getWorkspaceFolderUri().fsPath;
    writeFiles(root, { "a/b/new": "1\n", same: "staged" });
    git("add", "a", "same");
    writeFiles(root, { "a/b/new": "1\n2\n3\n", same: "3" });
    assert.match(git("status", "--short"), /^AM a\/b\/new$[^]*^MM same$/m);
    const formatRows = (first: string, second: string) =>
      toCodeBlock(`workspace/\n├── a/b/\n│   └── new  # ${first}\n└── same     # ${second}\n`);
    assert.equal(
      await copyGroup("workingTree", "a/b/new", "same"),
      formatRows("modified +2 -0", "modified +1 -1"),
    );
    assert.equal(
      await copyGroup("index", "a/b/new", "same"),
      formatRows("added +1 -0", "modified +1 -1"),
    );
  });

  it("shows an untracked nested repository as a directory", async () => {
    createChangedRepository(toWorkspaceUri("vendored").fsPath);
    assert.match(await runCopyCommand("copyChanges"), /── vendored\/ +# /);
  });

  it("uses the repository that a directory contains", async () => {
    await setWorkspace(["notes/a"]);
    assert.equal(await runCopyCommand("copyChanges"), "before");
    createChangedRepository(toWorkspaceUri("work/shop").fsPath);
    assert.equal(
      await runCopyCommand("copyChanges"),
      toCodeBlock(`shop/\n${changedRowsWithLines}`),
    );
  });
});
