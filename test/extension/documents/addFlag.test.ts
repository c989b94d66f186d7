import assert from "node:assert/strict";
import * as vscode from "vscode";
import { toCodeBlock } from "../../support/documents";
import { openDocument } from "../../support/documentsInEditor";
import { execute } from "../../support/editedText";
import { runCommand } from "../../support/editor";
import { waitUntil } from "../../support/waitUntil";

describe("Add New Entries in the notification of Keep Tree in Sync", () => {
  it("adds --add after the document has changed", async () => {
    const tree = "src/\n├── pay/\n│   └── tax.ts\n├── cart.ts\n├── orders.ts\n└── users.ts";
    const document = await openDocument(toCodeBlock(tree), { "src/users.ts": "" });
    await runCommand("keep");
    assert.equal(document.lineAt(0).text, "<!-- treescribe src --keep -->");
    await vscode.window.activeTextEditor!.edit((builder) =>
      builder.insert(new vscode.Position(0, 0), "# Shop\n\n"),
    );
    await runCommand("update");
    await execute("notification.acceptPrimaryAction");
    await waitUntil(() =>
      assert.match(document.lineAt(2).text, /^<!-- treescribe src --keep --add \S+ -->$/),
    );
  });
});
