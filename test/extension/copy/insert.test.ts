import assert from "node:assert/strict";
import { openWithCursor, runCommandOnText } from "../../support/editedText";
import { runCommand, toWorkspaceUri } from "../../support/editor";

describe("a tree in a document that is not Markdown", () => {
  const insertInto = async (name: string, text: string, options = {}) => {
    const { document } = await openWithCursor(name, text, ["src/a.ts"]);
    await runCommand("insert", toWorkspaceUri("src"), options);
    return document.getText();
  };
  const directive = ".. code-block:: text\n\n   src/\n   └── a.ts\n";

  it("gets a reStructuredText code block, with blank lines around it", async () => {
    assert.equal(await insertInto("a.rst", "One.\n§\nTwo.\n"), `One.\n\n${directive}\nTwo.\n`);
    assert.equal(await insertInto("a.rst", "One.\n\n§", { fence: true }), `One.\n\n${directive}`);
  });

  it("gets an AsciiDoc source block", async () => {
    const block = "[source,text]\n----\nsrc/\n└── a.ts\n----\n";
    assert.equal(await insertInto("a.adoc", "One.\n§"), `One.\n\n${block}`);
  });

  it("gets no second block inside a code block", async () => {
    assert.equal(await insertInto("a.rst", ".. code-block:: text\n\n   §"), directive);
    assert.equal(await insertInto("a.adoc", "----\n§\n----\n"), "----\nsrc/\n└── a.ts\n----\n");
  });

  it("gets a code block from Convert to Tree too", async () => {
    const text = await runCommandOnText("a.rst", "One.\n\n§src/a.ts\nsrc/b.ts§\nTwo.\n", "convert");
    assert.equal(
      text,
      "One.\n\n.. code-block:: text\n\n   ./\n   └── src/\n       ├── a.ts\n       └── b.ts\n\nTwo.\n",
    );
  });

  it("gets no code block in plain text", async () =>
    assert.equal(await insertInto("a.txt", "§"), "src/\n└── a.ts\n"));
});
