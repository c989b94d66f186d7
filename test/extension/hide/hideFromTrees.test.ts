import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import * as vscode from "vscode";
import { makeDirectory } from "../../support/directories";
import {
  runCommand,
  setWorkspace,
  toWorkspaceUri,
  withSettings,
  getWorkspaceFolderUri,
} from "../../support/editor";
import { posix } from "../../support/platform";

describe("Hide from Trees", () => {
  const readBytes = (name: string) => fs.readFileSync(toWorkspaceUri(name).fsPath);
  const renderPaths = (name = "") =>
    runCommand<string>("render", toWorkspaceUri(name), {
      style: "paths",
      root: false,
      hidden: false,
    });
  after(() => setWorkspace([]));

  posix.it("escapes special characters, so that a rule hides only its entry", async () => {
    const names = ["[id]", "*", "!a", "#a", "a ", "a\\b", "?"];
    await setWorkspace([...names, "i", "a", "ab", "sub/[id]"]);
    const uris = names.map((name) =>
      getWorkspaceFolderUri().with({ path: `${toWorkspaceUri("").path}/${name}` }),
    );
    await runCommand("hide", uris[0], uris);
    assert.equal(await renderPaths(), "sub/\nsub/[id]\na\nab\ni\n");
    await runCommand("undoHide");
    assert.equal(fs.existsSync(toWorkspaceUri(".treeignore").fsPath), false);
  });

  for (const [title, text, encode] of [
    ["CRLF and no last line end", "# mine\r\nx", (text: string) => Buffer.from(text)],
    ["a BOM", "\ufeff# mine\r\nx\r\n", (text: string) => Buffer.from(text)],
    ["UTF-16", "\ufeff# mine\r\nx\r\n", (text: string) => Buffer.from(text, "utf16le")],
  ] as const) {
    it(`adds to the nearest file, with ${title}, and restores its bytes on undo`, async () => {
      const directory = title.replace(/\W/g, "");
      const file = `${directory}/.treeignore`;
      await setWorkspace({
        [file]: encode(text),
        [`${directory}/in/é`]: "",
        [`${directory}/in/b`]: "",
      });
      await runCommand("hide", toWorkspaceUri(`${directory}/in/é`));
      assert.deepEqual(readBytes(file), encode(`${text.trimEnd()}\r\n/in/é\r\n`));
      assert.equal(await renderPaths(`${directory}/in`), "b\n");
      await runCommand("undoHide");
      assert.deepEqual(readBytes(file), encode(text));
    });
  }

  it("keeps rules that were added later on undo", async () => {
    await setWorkspace(["one/.git/", "one/a", "one/b"]);
    await runCommand("hide", toWorkspaceUri("one/a"));
    fs.appendFileSync(toWorkspaceUri("one/.treeignore").fsPath, "b\n");
    await runCommand("undoHide");
    assert.equal(String(readBytes("one/.treeignore")), "/.treeignore\nb\n");
  });

  it("does not delete a file that it did not create", async () => {
    await setWorkspace({ "two/.treeignore": "/.treeignore\n", "two/a": "" });
    await runCommand("hide", toWorkspaceUri("two/a"));
    await runCommand("undoHide");
    assert.equal(String(readBytes("two/.treeignore")), "/.treeignore\n");
  });

  it("neither deletes nor saves a file that has unsaved changes", async () => {
    await setWorkspace(["three/.git/", "three/a"]);
    await runCommand("hide", toWorkspaceUri("three/a"));
    const editor = await vscode.window.showTextDocument(toWorkspaceUri("three/.treeignore"));
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), "\n"));
    await runCommand("undoHide");
    assert.equal(editor.document.getText(), "\n/.treeignore\n");
    assert.equal(String(readBytes("three/.treeignore")), "/.treeignore\n/a\n");
  });

  it("does not save unsaved changes, and adds a rule once", async () => {
    await setWorkspace({ "five/.treeignore": "", "five/a": "" });
    const editor = await vscode.window.showTextDocument(toWorkspaceUri("five/.treeignore"));
    await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), "half typ"));
    await runCommand("hide", toWorkspaceUri("five/a"));
    await runCommand("hide", toWorkspaceUri("five/a"));
    assert.equal(editor.document.getText(), "half typ\n/a\n");
    assert.equal(String(readBytes("five/.treeignore")), "");
  });

  it("adds no rule for an entry that is already hidden", async () => {
    await setWorkspace({ "six/.treeignore": "*.md\n", "six/a.md": "", "six/in/b": "" });
    for (const path of ["six/in", "six/in", "six/in/b", "six/a.md"])
      await runCommand("hide", toWorkspaceUri(path));
    assert.equal(String(readBytes("six/.treeignore")), "*.md\n/in/\n");
  });

  posix.it("does not write through a symbolic link, as the file or as an ancestor", async () => {
    const outside = makeDirectory({ profile: "mine\n", ".treeignore": "mine\n", b: "" });
    await setWorkspace({
      "four/.treeignore": { link: path.join(outside, "profile") },
      "four/a": "",
      out: { link: outside },
    });
    await runCommand("hide", toWorkspaceUri("four/a"));
    await runCommand("hide", toWorkspaceUri("out/b"));
    assert.deepEqual([readBytes("out/profile"), readBytes("out/.treeignore")].map(String), [
      "mine\n",
      "mine\n",
    ]);
  });

  it("writes no rule for a workspace folder, or if treeignore is disabled", async () => {
    await setWorkspace(["a"]);
    await runCommand("hide", getWorkspaceFolderUri());
    await withSettings({ "treescribe.treeignore": false }, () =>
      runCommand("hide", toWorkspaceUri("a")),
    );
    assert.deepEqual(fs.readdirSync(getWorkspaceFolderUri().fsPath), ["a"]);
  });
});
