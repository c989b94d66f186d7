import assert from "node:assert/strict";
import fs from "node:fs";
import * as vscode from "vscode";
import { toMarkedBlock } from "../../support/documents";
import { openDocument, renameFiles, expectDiagnostics } from "../../support/documentsInEditor";
import {
  runCommand,
  setWorkspace,
  toWorkspaceUri,
  withWorkspaceFolder,
  withSettings,
} from "../../support/editor";
import { SlowFileSystem } from "../../support/slowFileSystem";
import { waitUntil } from "../../support/waitUntil";

const createKeptTree = (directory: string) =>
  toMarkedBlock(`${directory} --keep`, "src/\n├── orders.ts  # sold\n└── cart.ts    # basket");
const readDocument = async (name: string) =>
  (await vscode.workspace.openTextDocument(toWorkspaceUri(name))).getText();

/** Files that a test has just written reach the index when the watcher reports them. */
const renameWhenIndexed = (from: string, to: string, documentName: string) =>
  waitUntil(async () => {
    const before = fs.readFileSync(toWorkspaceUri(documentName).fsPath, "utf8");
    await renameFiles({ [from]: to });
    const isEdited = vscode.workspace.textDocuments.some(
      (document) =>
        document.uri.path === toWorkspaceUri(documentName).path && document.getText() !== before,
    );
    if (isEdited) return;
    fs.renameSync(toWorkspaceUri(to).fsPath, toWorkspaceUri(from).fsPath);
    assert.fail(`${documentName} was not edited.`);
  });

describe("a rename in the editor", () => {
  it("edits kept trees and live blocks, for several entries at once", async () => {
    const createLiveBlock = (rows: string) => toMarkedBlock("src -L 1", `src/\n${rows}`);
    const document = await openDocument(
      createKeptTree("src") + createLiveBlock("├── pay/  # money\n├── cart.ts\n└── orders.ts"),
    );
    await renameFiles({ "src/cart.ts": "src/till.ts", "src/pay": "src/fee" });
    assert.equal(
      document.getText(),
      createKeptTree("src").replace("cart", "till") +
        createLiveBlock("├── fee/  # money\n├── orders.ts\n└── till.ts"),
    );
  });

  it("edits closed documents, but none that the editor would alter or that git ignores", async () => {
    const mixed = `a\r\n\n${createKeptTree("src")}`;
    const latin = Buffer.from("caf\xe9\n\n<!-- treescribe src --keep -->\n- `cart.ts`\n", "latin1");
    await setWorkspace({
      "src/cart.ts": "",
      "src/orders.ts": "",
      ".gitignore": "out\n",
      "out/copy.md": createKeptTree("../src"),
      "a-latin.md": latin,
      "a-mixed.md": mixed,
      "a-broken.md": "<!-- treescribe src --keep -->\n```\nsrc/\n└── cart.ts\n",
      "z/closed.md": createKeptTree("../src").replaceAll("\n", "\r\n"),
    });
    await renameWhenIndexed("src/cart.ts", "src/till.ts", "z/closed.md");
    assert.equal(
      await readDocument("z/closed.md"),
      createKeptTree("../src").replace("cart", "till").replaceAll("\n", "\r\n"),
    );
    for (const name of ["out/copy.md", "a-latin.md", "a-mixed.md", "a-broken.md"])
      assert.match(await readDocument(name), /cart\.ts/, name);
  });

  it("follows a file to an ignored name, and back", async () => {
    const document = await openDocument(createKeptTree("src"), { ".gitignore": "*.bak\n" });
    await renameFiles({ "src/cart.ts": "src/cart.ts.bak" });
    await renameFiles({ "src/cart.ts.bak": "src/cart.ts" });
    assert.match(document.getText(), /└── cart\.ts +# basket\n/);
  });

  it("follows a row without an extension, and one beside a deleted row", async () => {
    const live = "src/\n├── pay/\n├── cart.ts  # basket\n├── gone.ts  # old\n└── orders.ts";
    const text =
      toMarkedBlock("src --keep", "src/\n└── cart  # basket") + toMarkedBlock("src -L 1", live);
    const document = await openDocument(text);
    await renameFiles({ "src/cart.ts": "src/dart.ts" });
    assert.equal(document.getText(), text.replaceAll("cart", "dart"));
  });

  it("is remembered for a tree that missed it, until another file takes the name", async () => {
    const document = await openDocument("", {
      "src/a.ts": "",
      "test/index.ts": "",
      "src/index.ts": "",
    });
    await renameFiles({ "src/a.ts": "src/z.ts", "src/orders.ts": "src/y.ts" });
    fs.rmSync(toWorkspaceUri("src/index.ts").fsPath);
    const rows = "src/\n├── a.ts  # first\n├── index.ts\n├── orders.ts\n└── cart.ts";
    await vscode.window.activeTextEditor!.edit((edit) =>
      edit.insert(new vscode.Position(0, 0), toMarkedBlock(". --keep", rows)),
    );
    const upToOrders = [
      /^0: /,
      "3: src/a.ts is now src/z.ts.",
      /^4: src\/index\.ts does not exist\./,
    ];
    await expectDiagnostics(document, ...upToOrders, "5: src/orders.ts is now src/y.ts.");
    const expectLastDiagnostic = (pattern: RegExp) =>
      waitUntil(
        () => assert.match(vscode.languages.getDiagnostics(document.uri).at(-1)!.message, pattern),
        3,
      );
    // The watcher may be late, so the file comes and goes until it was seen while it was there.
    await waitUntil(async () => {
      fs.writeFileSync(toWorkspaceUri("src/orders.ts").fsPath, "");
      await expectLastDiagnostic(/index\.ts/).finally(() =>
        fs.rmSync(toWorkspaceUri("src/orders.ts").fsPath),
      );
      await expectLastDiagnostic(/^src\/orders\.ts does not exist/);
    });
    await runCommand("update");
    // The other two rows stay, because their deletions were not recorded.
    assert.equal(document.getText(), toMarkedBlock(". --keep", rows.replace("a.ts", "z.ts")));
  });

  it("follows the marker's directory, and a document that is moved", async () => {
    const document = await openDocument(createKeptTree("src"));
    await renameFiles({ src: "lib" });
    assert.equal(document.getText(), createKeptTree("src").replaceAll("src", "lib"));
    await renameFiles({ [vscode.workspace.asRelativePath(document.uri, false)]: "docs/moved.md" });
    assert.equal(
      await readDocument("docs/moved.md"),
      createKeptTree("../src").replaceAll("src", "lib"),
    );
  });
});

describe("a rename on another file system", () => {
  it("is followed however slowly it answers, up to the editor's limit", async () => {
    const files = new SlowFileSystem("renames", {
      "README.md": createKeptTree("src"),
      "docs/closed.md": "",
      "src/cart.ts": "",
      "src/orders.ts": "",
    });
    files.allowRenames();
    const renameThere = (from: string, to: string) => {
      const edit = new vscode.WorkspaceEdit();
      edit.renameFile(files.getUri(from), files.getUri(to));
      return vscode.workspace.applyEdit(edit);
    };
    const provider = vscode.workspace.registerFileSystemProvider(files.scheme, files, {
      isCaseSensitive: true,
    });
    const { readDirectory } = files;
    let releaseListing = () => {};
    const answered = new Promise<void>((resolve) => (releaseListing = resolve));
    await setWorkspace([]);
    await withWorkspaceFolder(files.getUri(), async () => {
      const { document } = await vscode.window.showTextDocument(files.getUri("README.md"));
      await renameThere("src/cart.ts", "src/till.ts");
      assert.equal(document.getText(), createKeptTree("src").replace("cart", "till"));

      assert.ok(files.listedPaths.includes("/docs"));

      // Longer than a save may take.
      const slow = new Promise((resolve) => setTimeout(resolve, 1700));
      files.readDirectory = (uri) => slow.then(() => readDirectory.call(files, uri));
      await renameThere("src/till.ts", "src/bask.ts");
      assert.match(document.getText(), /bask\.ts/);

      files.readDirectory = (uri) => answered.then(() => readDirectory.call(files, uri));
      await withSettings({ "files.participants.timeout": 500 }, async () =>
        assert.ok(await renameThere("src/orders.ts", "src/sale.ts")),
      ).finally(releaseListing);
      assert.match(document.getText(), /orders\.ts/);
      await runCommand("update");
      assert.match(document.getText(), /sale\.ts +# sold/);
      await setWorkspace([]);
    }).finally(() => provider.dispose());
  });
});
