import assert from "node:assert/strict";
import * as vscode from "vscode";
import { execute } from "../../support/editedText";
import { getWorkspaceFolderUri, runCommand, setWorkspace } from "../../support/editor";
import { createIsolatedGit } from "../../support/git";
import { waitUntil } from "../../support/waitUntil";

describe("Keep All Trees in Sync", () => {
  after(() => setWorkspace([]));

  it("lists every row that needs a manual edit", async () => {
    const names = ["gas/burner", "gas/valve", "wood/ash", "wood/fire", "wood/flue", "wood/stack"];
    const paths = [...names, "wood/log", "gas/pipe"].map((name) => `ovens/${name}.py`);
    await setWorkspace({
      "README.md": paths.map((path, index) => `${index + 1}. \`${path}\`\n`).join(""),
      ...Object.fromEntries(paths.map((path) => [path, `# ${path}\n`])),
    });
    const runGit = (...args: string[]) =>
      createIsolatedGit().git(getWorkspaceFolderUri().fsPath, ...args);
    runGit("init", "-q");
    runGit("add", ".");
    runGit("commit", "-qm", "Start");
    runGit("rm", "-q", ...paths.slice(-2));
    runGit("commit", "-qm", "Remove two files");
    await runCommand("adopt");
    // Show All is the only primary action. It opens the list in an untitled document.
    await waitUntil(async () => {
      await execute("notification.acceptPrimaryAction");
      const text = vscode.window.activeTextEditor?.document.getText() ?? "";
      assert.match(text, /README\.md:7: .*log\.py.*\n.*README\.md:8: .*pipe\.py/);
    });
  });
});
