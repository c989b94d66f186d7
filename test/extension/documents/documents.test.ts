import assert from "node:assert/strict";
import fs from "node:fs";
import * as vscode from "vscode";
import { writeFiles } from "../../support/directories";
import { toCodeBlock, toMarkedBlock } from "../../support/documents";
import {
  applyCodeAction,
  openDocument,
  expectSavedText,
  expectDiagnostics,
} from "../../support/documentsInEditor";
import {
  runCommand,
  toWorkspaceUri,
  withSettings,
  getWorkspaceFolderUri,
} from "../../support/editor";
import { waitUntil } from "../../support/waitUntil";

const { executeCommand } = vscode.commands;
const stale = toMarkedBlock("src -L 1", "src/\n├── cart.ts  # the basket\n└── old.ts");
const fresh = toMarkedBlock("src -L 1", "src/\n├── pay/\n├── cart.ts  # the basket\n└── orders.ts");
const typed = toCodeBlock("src/\n├── cart.ts  # the basket\n├── orders.ts\n└── tax.ts");
let fileCount = 0;

describe("live blocks in the editor", () => {
  const outOfDate = "0: This tree is out of date (added: pay, orders.ts; removed: old.ts).";

  it("get a diagnostic when stale, which the quick fix resolves", async () => {
    const document = await openDocument(stale);
    await expectDiagnostics(document, outOfDate);
    await applyCodeAction(document, 3, "Update Tree");
    assert.equal(document.getText(), fresh);
    await expectDiagnostics(document);
  });

  it("go stale when a file is deleted", async () => {
    const document = await openDocument(stale);
    await expectDiagnostics(document, outOfDate);
    await runCommand("update");
    await expectDiagnostics(document);
    // The watcher takes a moment to start, so the change is made until it is seen.
    await waitUntil(async () => {
      writeFiles(getWorkspaceFolderUri().fsPath, [`trigger-${fileCount++}`]);
      fs.rmSync(toWorkspaceUri("src/cart.ts").fsPath, { force: true });
      assert.equal(
        vscode.languages.getDiagnostics(document.uri)[0]?.message,
        "This tree is out of date (removed: cart.ts).",
      );
    });
    await applyCodeAction(document, 0, "Update Tree (drops 1 comment)");
    assert.equal(document.getText(), toMarkedBlock("src -L 1", "src/\n├── pay/\n└── orders.ts"));
  });

  it("have a CodeLens that updates just its own", async () => {
    const document = await openDocument(`${fresh}\n${stale}\n${stale}`);
    const lenses = await executeCommand<vscode.CodeLens[]>(
      "vscode.executeCodeLensProvider",
      document.uri,
    );
    assert.deepEqual(
      lenses.map(({ range }) => range.start.line),
      [8, 15],
    );
    await executeCommand(lenses[1].command!.command, ...lenses[1].command!.arguments!);
    assert.equal(document.getText(), `${fresh}\n${stale}\n${fresh}`);
  });

  it("are updated in one undo step, whatever the settings, keeping the file's form", async () => {
    const toCrlfDocument = (text: string) => `${text}\n${text}End`.replaceAll("\n", "\r\n");
    const document = await openDocument(`\ufeff${toCrlfDocument(stale)}`);
    const settings = {
      "treescribe.style": "ascii",
      "treescribe.exclude": ["pay"],
      "files.exclude": { "**/orders.ts": true },
    };
    await withSettings(settings, () => runCommand("update"));
    assert.equal(document.getText(), toCrlfDocument(fresh));
    await expectSavedText(document, `\ufeff${toCrlfDocument(fresh)}`);
    await executeCommand("undo");
    await waitUntil(() => assert.equal(document.getText(), toCrlfDocument(stale)));
  });

  it("get a warning for a certain finding, and a hint otherwise", async () => {
    const moved = toMarkedBlock("src --keep", "src/\n├── cart.ts\n└── tax.ts");
    const sentence = toMarkedBlock(
      "src/pay",
      "pay/\n├── tax.ts\n└── Each provider gets one file here.",
    );
    const document = await openDocument(moved + sentence + toMarkedBlock(".."));
    const { Error, Warning, Hint } = vscode.DiagnosticSeverity;
    await waitUntil(() =>
      assert.deepEqual(
        vscode.languages.getDiagnostics(document.uri).map(({ severity }) => severity),
        [Warning, Hint, Error],
      ),
    );
  });

  it("show what is wrong with a marker", async () => {
    const document = await openDocument(`${toMarkedBlock("..")}\n${toMarkedBlock(". -o x")}`);
    await expectDiagnostics(
      document,
      "0: .. is outside the workspace.",
      "4: -o works only on the command line.",
    );
  });

  it("are neither updated nor inserted where the encoding lacks their characters", () =>
    withSettings({ "files.encoding": "windows1252" }, async () => {
      const text = `\n${toMarkedBlock("src")}`;
      const document = await openDocument(text);
      assert.equal(document.encoding, "windows1252");
      await runCommand("update");
      await runCommand("insertLive", toWorkspaceUri("src"));
      assert.equal(document.getText(), text);
    }));

  it("are updated on save only if that is asked for", async () => {
    const document = await openDocument(stale);
    const save = async () => {
      await vscode.window.activeTextEditor!.edit((edit) =>
        edit.insert(new vscode.Position(document.lineCount, 0), "x"),
      );
      await document.save();
      return fs.readFileSync(document.uri.fsPath, "utf8").replace(/x+$/, "");
    };
    assert.equal(await save(), stale);
    await withSettings({ "treescribe.updateOnSave": true }, () =>
      waitUntil(async () => assert.equal(await save(), fresh)),
    );
  });

  it("are updated in the whole workspace, but for files that the editor would alter", async () => {
    const rebaseMarker = (text: string) => text.replace("treescribe src", "treescribe ../src");
    const mixed = `a\r\n\n${stale}`;
    const document = await openDocument(stale, {
      "docs/all.md": rebaseMarker(stale),
      "node_modules/all.md": rebaseMarker(stale),
      "mixed.md": mixed,
    });
    await runCommand("updateWorkspace");
    await expectSavedText(
      await vscode.workspace.openTextDocument(toWorkspaceUri("docs/all.md")),
      rebaseMarker(fresh),
    );
    const read = (name: string) => fs.readFileSync(toWorkspaceUri(name).fsPath, "utf8");
    assert.deepEqual(
      [document.getText(), read("node_modules/all.md"), read("mixed.md")],
      [fresh, rebaseMarker(stale), mixed],
    );
  });

  it("are inserted with the settings as flags, and are up to date at once", async () => {
    const document = await openDocument("");
    await withSettings({ "treescribe.maxDepth": 1, "treescribe.columns": ["date"] }, () =>
      runCommand("insertLive", toWorkspaceUri("src")),
    );
    assert.equal(
      document.getText(),
      toMarkedBlock("src -L 1", "src/\n├── pay/\n├── cart.ts\n└── orders.ts"),
    );

    const mdx = await openDocument("", {}, "mdx");
    await runCommand("insertLive", toWorkspaceUri("src/pay/tax.ts"));
    const tree = toCodeBlock("workspace/\n└── src/\n    └── pay/\n        └── tax.ts");
    const expected = `{/* treescribe . --prune --include /src/pay/tax.ts */}\n${tree}`;
    assert.equal(mdx.getText(), expected);
    await runCommand("update");
    assert.equal(mdx.getText(), expected);
  });

  it("are inserted with each pattern of a list starting at their directory", async () => {
    const document = await openDocument("");
    const exclude = ["src/*.ts, src/pay/tax.ts, !src/cart.ts"];
    await withSettings({ "treescribe.exclude": exclude }, () =>
      runCommand("insertLive", toWorkspaceUri("src")),
    );
    assert.match(document.getText(), /\nsrc\/\n├── pay\/\n└── cart\.ts\n```\n$/);
    assert.doesNotMatch(document.lineAt(0).text, /src\//);
  });
});

describe("unmarked trees in the editor", () => {
  it("flag a missing entry, unless the setting is off", async () => {
    const document = await openDocument(typed);
    await expectDiagnostics(document, /^4: src\/tax\.ts does not exist\./);
    await withSettings({ "treescribe.checkUnmarked": false }, () => expectDiagnostics(document));
  });

  for (const [title, expected] of Object.entries({
    "Remove tax.ts from the Tree": toCodeBlock("src/\n├── cart.ts  # the basket\n└── orders.ts"),
    "Turn into a Live Block": fresh,
  })) {
    it(`are fixed by "${title}"`, async () => {
      const document = await openDocument(typed);
      await applyCodeAction(document, 4, title);
      assert.equal(document.getText(), expected);
    });
  }

  it("have their entries linked, as live blocks do", async () => {
    const document = await openDocument(`${typed}\n${stale}`);
    const links = await executeCommand<vscode.DocumentLink[]>(
      "vscode.executeLinkProvider",
      document.uri,
    );
    const toFiles = links.filter(({ target }) => target?.scheme === "file");
    assert.deepEqual(
      toFiles
        .map(
          ({ range, target }) =>
            `${range.start.line} ${document.getText(range)} ${vscode.workspace.asRelativePath(target!, false)}`,
        )
        .sort(),
      ["10 cart.ts src/cart.ts", "2 cart.ts src/cart.ts", "3 orders.ts src/orders.ts"],
    );
  });
});
