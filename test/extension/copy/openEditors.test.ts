import assert from "node:assert/strict";
import fs from "node:fs";
import * as vscode from "vscode";
import { runCopyCommand, setWorkspace, toWorkspaceUri } from "../../support/editor";

describe("Copy Open Editors as Tree", () => {
  beforeEach(() => setWorkspace({ ".gitignore": "*.log", "src/a.log": "", "src/b": "", gone: "" }));
  after(() => setWorkspace([]));

  it("includes each open file once, ignored or not, and no unsaved or deleted one", async () => {
    const show = (name: string, viewColumn = 1) =>
      vscode.window.showTextDocument(toWorkspaceUri(name), { preview: false, viewColumn });
    await show("src/a.log");
    await show("src/a.log", 2);
    await show("gone");
    fs.rmSync(toWorkspaceUri("gone").fsPath);
    await vscode.window.showTextDocument(await vscode.workspace.openTextDocument());
    assert.equal(await runCopyCommand("copyOpenEditors"), "workspace/\n└── src/\n    └── a.log\n");
    assert.equal(
      await runCopyCommand("copyOpenEditors", { style: "plus" }),
      "workspace/\n+-src/\n  +-a.log\n",
    );
  });

  it("does not change the clipboard when no file is open", async () =>
    assert.equal(await runCopyCommand("copyOpenEditors"), "before"));
});
