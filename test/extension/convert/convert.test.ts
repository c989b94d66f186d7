import assert from "node:assert/strict";
import * as vscode from "vscode";
import {
  runAndAcceptFirstItem,
  acceptItemsUntilDone,
  openWithCursor,
  execute,
  runCommandOnText,
} from "../../support/editedText";
import { runCommand, setWorkspace, withSettings } from "../../support/editor";
import { programOutputs } from "../../support/programOutputs";
import { toText } from "../../support/text";
import { waitUntil } from "../../support/waitUntil";

describe("Convert to Tree", () => {
  it("converts the block at the cursor inside its comment, as one undo step", async () => {
    const text = toText(
      "f();",
      "  // top",
      "  //   §a  <- why",
      "  //     b",
      "  //   c",
      "  g();",
    );
    const { document } = await openWithCursor("a.js", text);
    await runCommand("convert");
    assert.equal(
      document.getText(),
      toText(
        "f();",
        "  // top",
        "  // ├── a      <- why",
        "  // │   └── b",
        "  // └── c",
        "  g();",
      ),
    );
    await execute("undo");
    await waitUntil(() => assert.equal(document.getText(), text.replace("§", "")));
  });

  it("labels an untracked file from git status", async () =>
    assert.match(
      await runCommandOnText("a.txt", "§ M src/a.ts\n?? src/b.ts\n§", "convert"),
      /b\.ts +# untracked\n/,
    ));

  it("repairs connectors, and keeps CRLF", async () =>
    assert.equal(
      await runCommandOnText("a.txt", "§r\r\n└── a\r\n|  +- b\r\n├── c\r\n", "convert"),
      "r\r\n├── a\r\n│   └── b\r\n└── c\r\n",
    ));

  it("converts a tree to an outline and to paths", async () => {
    const drawing = toText("§r/", "├── b/  # x", "│   └── c", "└── a");
    assert.equal(
      await runCommandOnText("a.txt", drawing, "convert", { style: "indent" }),
      toText("r/", "  b/   # x", "    c", "  a"),
    );
    assert.equal(
      await runCommandOnText("a.txt", drawing, "convert", { style: "paths" }),
      toText("r/", "r/b/   # x", "r/b/c", "r/a"),
    );
  });

  it("renders selected paths in the style of the settings, and hides none of them", () =>
    withSettings({ "treescribe.style": "ascii", "treescribe.maxDepth": 1 }, async () =>
      assert.equal(
        await runCommandOnText(
          "a.txt",
          toText("before", "§z", "node_modules/x", "§after"),
          "convert",
        ),
        toText("before", "./", "|-- node_modules/", "|   `-- x", "`-- z", "after"),
      ),
    ));

  it("fences a list in Markdown, but not what is in a fence", async () => {
    assert.equal(
      await runCommandOnText("a.md", toText("# T", "- §a", "  - b"), "convert"),
      toText("# T", "```text", "a", "└── b", "```"),
    );
    assert.equal(
      await runCommandOnText("a.md", toText("> ```", "> §a", ">   b", "> ```"), "convert"),
      toText("> ```", "> a", "> └── b", "> ```"),
    );
  });

  it("uses the clipboard on a blank line, or with no editor", async () => {
    await vscode.env.clipboard.writeText("a\n  b");
    assert.equal(await runCommandOnText("a.txt", "x\n§\ny", "convert"), "x\na\n└── b\ny");
    await setWorkspace([]);
    await runCommand("convert");
    const { document } = vscode.window.activeTextEditor!;
    assert.deepEqual([document.languageId, document.getText()], ["tree", "a\n└── b\n"]);
  });

  it("replaces all of a pasted git status, also below its last line end", async () => {
    for (const end of ["§", "\n\n§"]) {
      const paste = programOutputs.status.trimEnd();
      await vscode.env.clipboard.writeText(paste + end.slice(0, -1));
      const text = await runCommandOnText("a.txt", `My notes\n\n${paste}${end}`, "convert");
      assert.match(text, /^My notes\n\n\.\/\n(?:[├│└].*\n){8}└── to do\.txt +# untracked\s*$/);
    }
  });

  it("reads an outline that contains blank lines", async () =>
    assert.equal(
      await runCommandOnText(
        "a.txt",
        toText("r", "  a", "    b.ts", "", "  c", "    §d.ts"),
        "convert",
      ),
      toText("r", "├── a", "│   └── b.ts", "└── c", "    └── d.ts"),
    ));

  it("asks for the style", async () => {
    const { document } = await openWithCursor("a.txt", "§a\n  b");
    await runAndAcceptFirstItem("convertWith");
    assert.equal(document.getText(), "a\n└── b");
  });

  it("does not edit a document that changed during the style prompt", async () => {
    const editor = await openWithCursor("a.txt", "§a\n  b");
    const converting = runCommand("convertWith");
    await editor.edit((builder) => builder.insert(new vscode.Position(0, 0), "typed\n"));
    await acceptItemsUntilDone(converting);
    assert.equal(editor.document.getText(), "typed\na\n  b");
  });

  it("does not change a paragraph of prose", async () => {
    const text = toText("Some prose here, with a comma.", "And/or a second line.");
    const { document } = await openWithCursor("a.md", `§${text}`);
    await runCommand("convert");
    assert.equal(document.getText(), text);
  });

  it("does not change malformed text", async () =>
    assert.equal(await runCommandOnText("a.txt", "§a\n    b\n  c", "convert"), "a\n    b\n  c"));
});
