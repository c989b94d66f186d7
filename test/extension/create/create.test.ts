import assert from "node:assert/strict";
import fs from "node:fs";
import * as vscode from "vscode";
import { readTreeInput } from "../../../src/extension/editTree/textAtCursor";
import { runAndAcceptFirstItem, openWithCursor } from "../../support/editedText";
import { runCommand, setWorkspace, toWorkspaceUri } from "../../support/editor";
import { toText } from "../../support/text";

describe("Create Files from Tree", () => {
  const exists = (path: string) => fs.existsSync(toWorkspaceUri(path).fsPath);

  it("creates the tree in the document's directory, and overwrites nothing", async () => {
    await openWithCursor("a.tree", toText("§app/", "├── src/", "│   └── a.ts", "└── keep"), [
      "app/",
    ]);
    fs.writeFileSync(toWorkspaceUri("app/keep").fsPath, "mine");
    await runAndAcceptFirstItem("create");
    assert.ok(exists("app/src/a.ts"));
    assert.equal(fs.readFileSync(toWorkspaceUri("app/keep").fsPath, "utf8"), "mine");
  });

  it("fills the clicked directory from the clipboard, if the tree is named after it", async () => {
    await openWithCursor("a.txt", "§other", ["app/"]);
    await vscode.env.clipboard.writeText(toText("app/", "  a.ts"));
    await runAndAcceptFirstItem("create", toWorkspaceUri("app"), [toWorkspaceUri("app")]);
    assert.deepEqual(fs.readdirSync(toWorkspaceUri("app").fsPath), ["a.ts"]);
  });

  it("fills the clicked directory from an open chat answer, if the clipboard has no tree", async () => {
    const tree = ["```", "app/", "├── a.ts", "└── b.ts", "```"];
    await openWithCursor("a.md", toText("§Here it is:", "", ...tree, "", "Done."), ["app/"]);
    await vscode.env.clipboard.writeText("Thanks, that is what I needed.");
    await runAndAcceptFirstItem("create", toWorkspaceUri("app"), [toWorkspaceUri("app")]);
    assert.deepEqual(fs.readdirSync(toWorkspaceUri("app").fsPath), ["a.ts", "b.ts"]);
  });

  it("suggests no command-line flag for text that is not a tree", async () => {
    await vscode.env.clipboard.writeText("a.ts:12:TODO\nb.ts:3:TODO\n");
    await assert.rejects(readTreeInput(undefined, { rules: {} }), {
      message: /is not a file name: .* select or copy only the tree\.$/,
    });
  });

  it("finds the tree in a chat's answer, over its blank lines", async () => {
    const tree = ["/app", "├── a/", "│   └── b.ts", "", "└── c/", "    └── d.ts"];
    await openWithCursor(
      "a.md",
      toText("Here it is:", "", ...tree, "", "```sh", "npm i", "```", "", "Happy coding§"),
    );
    await runAndAcceptFirstItem("create");
    assert.ok(exists("app/a/b.ts") && exists("app/c/d.ts") && !exists("Happy coding"));
  });

  it("undoes a creation, but keeps existing and edited files", async () => {
    await openWithCursor("a.txt", toText("§old/a.ts", "new/b.ts", "used/c.ts", "typed.ts"), [
      "old/",
    ]);
    await runAndAcceptFirstItem("create");
    fs.writeFileSync(toWorkspaceUri("used/c.ts").fsPath, "mine");
    const editor = await vscode.window.showTextDocument(toWorkspaceUri("typed.ts"));
    await editor.edit((builder) => builder.insert(new vscode.Position(0, 0), "unsaved"));
    await runCommand("undoCreate");
    const remaining = ["old", "old/a.ts", "new", "used/c.ts", "typed.ts"].filter(exists);
    assert.deepEqual(remaining, ["old", "used/c.ts", "typed.ts"]);
  });

  it("creates nothing if a file has children", async () => {
    await openWithCursor("a.txt", toText("§app/", "└── a.ts", "    └── b.ts"));
    await runAndAcceptFirstItem("create");
    assert.ok(!exists("app"));
  });

  it("creates nothing if a path escapes the target directory", async () => {
    await openWithCursor("a.txt", toText("§a/b", "z/../../c"));
    await runAndAcceptFirstItem("create");
    assert.ok(!exists("a") && !exists("z") && !exists("../c"));
  });

  it("creates nothing from malformed text", async () => {
    await setWorkspace(["app/"]);
    await vscode.env.clipboard.writeText(toText("a/", "    b", "  c"));
    await runAndAcceptFirstItem("create", toWorkspaceUri("app"), [toWorkspaceUri("app")]);
    assert.deepEqual(fs.readdirSync(toWorkspaceUri("app").fsPath), []);
  });

  it("works on a virtual file system, and overwrites nothing there either", async () => {
    const { File, Directory } = vscode.FileType;
    const fileTypes = new Map([
      ["/", Directory],
      ["/keep", File],
    ]);
    const written: string[] = [];
    const failUnexpectedCall = () => assert.fail("not needed");
    const registration = vscode.workspace.registerFileSystemProvider("textfs", {
      onDidChangeFile: new vscode.EventEmitter<vscode.FileChangeEvent[]>().event,
      watch: () => new vscode.Disposable(() => {}),
      stat(uri) {
        // Someone else makes this file after the plan, as soon as its directory is there.
        if (fileTypes.has("/a")) fileTypes.set("/a/late", File);
        if (!fileTypes.has(uri.path)) throw vscode.FileSystemError.FileNotFound(uri);
        return { type: fileTypes.get(uri.path)!, ctime: 0, mtime: 0, size: 0 };
      },
      createDirectory: (uri) => void fileTypes.set(uri.path, Directory),
      writeFile: (uri) => void (fileTypes.set(uri.path, File), written.push(uri.path)),
      readDirectory: failUnexpectedCall,
      readFile: failUnexpectedCall,
      delete: failUnexpectedCall,
      rename: failUnexpectedCall,
    });
    try {
      await setWorkspace([]);
      await vscode.env.clipboard.writeText(toText("a/b", "a/late", "keep"));
      await runAndAcceptFirstItem("create", vscode.Uri.parse("textfs:/"));
      assert.deepEqual([fileTypes.get("/a"), written], [Directory, ["/a/b"]]);
    } finally {
      registration.dispose();
    }
  });
});
