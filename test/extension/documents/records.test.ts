import assert from "node:assert/strict";
import fs from "node:fs";
import * as vscode from "vscode";
import { toMarkedBlock, toCodeBlock } from "../../support/documents";
import {
  getCodeActions,
  applyCodeAction,
  openDocument,
  renameFiles,
  expectDiagnostics,
} from "../../support/documentsInEditor";
import { runCommand, toWorkspaceUri, getWorkspaceFolderUri } from "../../support/editor";
import { createIsolatedGit } from "../../support/git";

describe("edits that need a recorded change", () => {
  // The editor's records outlast a test, so each test has a directory of its own.
  const getKeptTree = (directory: string, ...rows: string[]) =>
    toMarkedBlock(`${directory} --keep`, [`${directory}/`, ...rows, "└── main.ts"].join("\n"));
  const deleteInEditor = async (path: string) => {
    const edit = new vscode.WorkspaceEdit();
    edit.deleteFile(toWorkspaceUri(path), { recursive: true });
    assert.ok(await vscode.workspace.applyEdit(edit));
  };

  it("removes the rows of a file and a directory that were deleted in the editor", async () => {
    const text = getKeptTree("one", "├── lib/", "│   └── a.ts", "├── cart.ts  # the basket");
    const document = await openDocument(text, {
      "one/lib/a.ts": "",
      "one/cart.ts": "",
      "one/main.ts": "",
    });
    await deleteInEditor("one/cart.ts");
    await deleteInEditor("one/lib");
    await runCommand("update", document.uri);
    assert.equal(document.getText(), getKeptTree("one"));
  });

  it("leaves the row of a file that was renamed outside the editor, and offers the new name", async () => {
    const text = getKeptTree("two", "├── card.ts  # the basket");
    const document = await openDocument(text, { "two/card.ts": "", "two/main.ts": "" });
    fs.renameSync(toWorkspaceUri("two/card.ts").fsPath, toWorkspaceUri("two/cart.ts").fsPath);
    await expectDiagnostics(document, /two\/card\.ts does not exist.*Did you mean .*cart\.ts\?/);
    await runCommand("update", document.uri);
    assert.equal(document.getText(), text);
    assert.equal((await getCodeActions(document, 3))[0].title, "Change to cart.ts");
    await applyCodeAction(document, 3, "Change to cart.ts");
    assert.equal(document.getText(), text.replace("card", "cart"));
  });

  it("renames a directory in the patterns of a marker", async () => {
    const markerArguments = "three --keep --add 'api/*.ts' --exclude /gen";
    const text = toMarkedBlock(markerArguments, "three/\n└── api/\n    └── a.ts");
    const document = await openDocument(text, { "three/api/a.ts": "", "three/gen/b.ts": "" });
    await renameFiles({ "three/api": "three/web" });
    await renameFiles({ "three/gen": "three/out" });
    assert.equal(document.getText(), text.replaceAll("api", "web").replace("/gen", "/out"));
  });

  it("follows a renamed row when it removes all missing entries", async () => {
    const names = ["alpha.ts", "beta.ts", "delta.ts", "gamma.ts", "kappa.ts", "omega.ts"];
    const getTree = (rows: string[]) =>
      toCodeBlock(["four/", ...rows.map((row) => `├── ${row}`), "└── main.ts"].join("\n"));
    const files = Object.fromEntries(
      [...names, "main.ts"].map((name) => [`four/${name}`, `// ${name}\n`]),
    );
    const document = await openDocument(getTree(names.with(0, "alpha.ts  # first")), files);
    const runGit = (...args: string[]) =>
      createIsolatedGit().git(getWorkspaceFolderUri().fsPath, ...args);
    runGit("init", "-q");
    runGit("add", ".");
    runGit("commit", "-qm", "Start");
    runGit("mv", "four/alpha.ts", "four/aleph.ts");
    runGit("rm", "-q", "four/beta.ts");
    await applyCodeAction(document, 3, "Remove All 2 Missing Entries");
    assert.equal(document.getText(), getTree(["aleph.ts  # first", ...names.slice(2)]));
  });
});
