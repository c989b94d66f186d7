import assert from "node:assert/strict";
import path from "node:path";
import * as vscode from "vscode";
import { makeDirectory } from "../../support/directories";
import { toMarkedBlock } from "../../support/documents";
import { expectSavedText, expectDiagnostics } from "../../support/documentsInEditor";
import { runCommand, withWorkspaceFolder } from "../../support/editor";
import { createIsolatedGit } from "../../support/git";
import { waitUntil } from "../../support/waitUntil";

describe("a kept tree in a repository", () => {
  const createKeptTree = (rows: string) => toMarkedBlock("src --keep", `src/\n${rows}`);
  for (const state of ["staged", "committed"]) {
    it(`follows a git mv that is ${state}, with its comment`, async () => {
      const root = makeDirectory({
        "README.md": createKeptTree("├── cart.ts  # the basket\n└── tax.ts"),
        "src/cart.ts": "export const cart = [];\n",
        "src/tax.ts": "",
      });
      const runGit = (...args: string[]) => createIsolatedGit().git(root, ...args);
      runGit("init", "-q");
      runGit("add", ".");
      runGit("commit", "-qm", "Start");
      runGit("mv", "src/cart.ts", "src/till.ts");
      if (state === "committed") runGit("commit", "-qm", "Rename");
      const document = await vscode.workspace.openTextDocument(path.join(root, "README.md"));
      await waitUntil(() =>
        assert.match(
          vscode.languages.getDiagnostics(document.uri).at(-1)?.message ?? "",
          /^src\/cart\.ts is now src\/till\.ts\./,
        ),
      );
      await runCommand("update", document.uri);
      await expectSavedText(document, createKeptTree("├── till.ts  # the basket\n└── tax.ts"));
    });
  }
});

describe("a workspace that is a subdirectory of its repository", () => {
  it("is checked again when git's index changes", async () => {
    const readme = toMarkedBlock(". --keep --tracked", ".\n├── a.ts\n└── b.ts");
    const root = makeDirectory({ "shop/README.md": readme, "shop/a.ts": "", "shop/b.ts": "" });
    const runGit = (...args: string[]) => createIsolatedGit().git(root, ...args);
    runGit("init", "-q");
    runGit("add", "shop/a.ts");
    const directory = vscode.Uri.file(path.join(root, "shop"));
    await withWorkspaceFolder(directory, async () => {
      const document = await vscode.workspace.openTextDocument(
        vscode.Uri.joinPath(directory, "README.md"),
      );
      await expectDiagnostics(document, /^4: shop\/b\.ts does not exist.* Run git add\./);
      // The watcher takes a moment to start, so the index is written until that is seen.
      await waitUntil(async () => {
        runGit("rm", "-q", "--cached", "shop/a.ts");
        runGit("add", ".");
        await waitUntil(
          () => assert.deepEqual(vscode.languages.getDiagnostics(document.uri), []),
          2,
        );
      });
    });
  });
});
