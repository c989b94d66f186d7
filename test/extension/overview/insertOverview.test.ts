import assert from "node:assert/strict";
import * as vscode from "vscode";
import { openDocument } from "../../support/documentsInEditor";
import { runCommand } from "../../support/editor";
import { waitUntil } from "../../support/waitUntil";

describe("Project overview", () => {
  const files = { "src/cart.ts": "/** Holds the basket. */\n\nexport {};\n" };
  const insertAt = async (text: string, line: number, extension = "md") => {
    const document = await openDocument(text, files, extension);
    vscode.window.activeTextEditor!.selection = new vscode.Selection(line, 0, line, 0);
    await runCommand("insertOverview");
    return document;
  };

  it("goes in at the cursor, and one undo takes it out", async () => {
    const document = await insertAt("## Layout\n\n", 2);
    assert.match(
      document.getText(),
      /^## Layout\n\n<!-- treescribe \. --keep.* -->\n```text\nworkspace\/\n[^]*cart\.ts +# Holds the basket\n[^]*```\n$/,
    );
    await vscode.commands.executeCommand("undo");
    assert.equal(document.getText(), "## Layout\n\n");
  });

  it("stands apart from the paragraphs of reStructuredText", async () => {
    const document = await insertAt("Before.\n\nAfter.\n", 1, "rst");
    assert.match(
      document.getText(),
      /^Before\.\n\nProject structure\n-{17}\n\n\.\. treescribe \. --keep.*\n[^]*\n\nAfter\.\n$/,
    );
  });

  it("gets a heading and is scrolled into view", async () => {
    const document = await insertAt("Text.\n\n".repeat(150), 300);
    assert.equal(document.lineAt(300).text, "## Project structure");
    const inserted = new vscode.Range(300, 0, document.lineCount - 2, 0);
    await waitUntil(() =>
      assert.ok(vscode.window.activeTextEditor!.visibleRanges[0].contains(inserted)),
    );
  });

  it("is not put inside a code fence", async () =>
    assert.equal((await insertAt("```\n\n```\n", 1)).getText(), "```\n\n```\n"));
});
