import assert from "node:assert/strict";
import * as vscode from "vscode";
import { openWithCursor, execute, runCommandOnText } from "../../support/editedText";
import { runCommand, setWorkspace, toWorkspaceUri } from "../../support/editor";
import { toText } from "../../support/text";
import { waitUntil } from "../../support/waitUntil";

describe("the tree language", () => {
  const tree = ["r/", "├── a/  # one", "│   ├── b", "│   └── c", "└── d"];
  const withCursorOnLine = (line: number) =>
    toText(...tree.map((text, index) => (index === line ? `${text}§` : text)));
  const getFoldingRanges = async (uri: vscode.Uri) =>
    (await execute<vscode.FoldingRange[]>("vscode.executeFoldingRangeProvider", uri)).map(
      ({ start, end }) => `${start}-${end}`,
    );
  const getLinks = async (document: vscode.TextDocument) =>
    (await execute<vscode.DocumentLink[]>("vscode.executeLinkProvider", document.uri)).map(
      ({ range, target }) =>
        `${document.getText(range)} ${vscode.workspace.asRelativePath(target!, false)}`,
    );

  const type = (text: string) => execute("default:type", { text });
  /** As the key binding does. It does not wait for the row, since the next key would not. */
  const pressEnter = async () => {
    await type("\n");
    void runCommand("entry.add");
  };
  const typeKeys = async (keys: string) => {
    for (const key of keys) await (key === "\n" ? pressEnter() : type(key));
  };
  const waitForText = (document: vscode.TextDocument, expected: string) =>
    waitUntil(() => assert.equal(document.getText(), expected));

  it("folds, and gives symbols", async () => {
    const { uri } = (await openWithCursor("a.tree", withCursorOnLine(0))).document;
    assert.deepEqual(await getFoldingRanges(uri), ["0-4", "1-3"]);
    const summarizeSymbol = ({ name, detail, children }: vscode.DocumentSymbol) => [
      name + detail,
      ...children.map(summarizeSymbol),
    ];
    const symbols = await execute<vscode.DocumentSymbol[]>(
      "vscode.executeDocumentSymbolProvider",
      uri,
    );
    assert.deepEqual(symbols.map(summarizeSymbol), [["r", ["aone", ["b"], ["c"]], ["d"]]]);
  });

  it("folds a large opened tree, and links its files", async () => {
    await setWorkspace(Array.from({ length: 1500 }, (_, index) => `big/d${index % 3}/${index}`));
    await runCommand("open", toWorkspaceUri("big"));
    const { document } = vscode.window.activeTextEditor!;
    assert.deepEqual(await getFoldingRanges(document.uri), [
      "0-1503",
      "1-501",
      "502-1002",
      "1003-1503",
    ]);
    const links = await getLinks(document);
    assert.deepEqual([links.length, links[0]], [1500, "0 big/d0/0"]);
  });

  it("links the files that exist, and folds, in a Markdown fence", async () => {
    const { document } = await openWithCursor(
      "a.md",
      toText("§> ```tree", ...tree.map((text) => `> ${text}`), "> ```"),
      ["r/a/b", "r/d/"],
    );
    const reveal = "treescribe.documents.reveal";
    assert.deepEqual(await getLinks(document), [`a ${reveal}`, "b r/a/b", `d ${reveal}`]);
    assert.ok((await getFoldingRanges(document.uri)).includes("2-4"));
  });

  it("links no name that leads up from the tree's directory", async () => {
    const text = toText(...tree, "    └── ../../x§");
    const { document } = await openWithCursor("a.tree", text, ["r/a/b", "r/d/", "x"]);
    assert.deepEqual(await getLinks(document), ["b r/a/b"]);
  });

  it("formats a tree in its own style, and an outline in the configured style", async () => {
    const formatText = async (text: string) => {
      const { document } = await openWithCursor("a.tree", `§${text}`);
      await execute("editor.action.formatDocument");
      return document.getText();
    };
    assert.equal(
      await formatText(toText("r", "`-- a // x", "|", "|   # next", "|--- bcd // y")),
      toText("r", "|-- a    // x", "|", "|   # next", "`-- bcd  // y"),
    );
    assert.equal(await formatText(toText("r", "  a", "  b")), toText("r", "├── a", "└── b"));
  });

  it("moves an entry with all below it, and the cursor with it", async () => {
    const editor = await openWithCursor(
      "a.tree",
      withCursorOnLine(1).replace("a/", "§a/").replace("one§", "one"),
    );
    await runCommand("entry.moveDown");
    assert.equal(
      editor.document.getText(),
      toText("r/", "├── d", "└── a/     # one", "    ├── b", "    └── c"),
    );
    assert.deepEqual([editor.selection.active.line, editor.selection.active.character], [2, 4]);
    await runCommand("entry.indent");
    assert.equal(
      editor.document.getText(),
      toText("r/", "└── d", "    └── a/     # one", "        ├── b", "        └── c"),
    );
    await Promise.all([runCommand("entry.outdent"), runCommand("entry.moveUp")]);
    assert.equal(
      editor.document.getText(),
      toText("r/", "├── a/     # one", "│   ├── b", "│   └── c", "└── d"),
    );
  });

  it("starts a new entry at the end of one, and else breaks the line", async () => {
    const { document } = await openWithCursor("a.tree", toText("r/", "└── a§"));
    await pressEnter();
    await execute("default:type", { text: "b/" });
    await waitUntil(async () => assert.equal(document.getText(), toText("r/", "├── a", "└── b/")));
    await pressEnter();
    await waitForText(document, toText("r/", "├── a", "└── b/", "    └── "));
    const other = (await openWithCursor("b.tree", toText("r/", "└── a§b"))).document;
    await pressEnter();
    await waitUntil(async () => assert.equal(other.getText(), toText("r/", "└── a", "b")));
  });

  it("keeps the order of keys that are typed before their rows get branches", async () => {
    const { document } = await openWithCursor("a.tree", toText("r/", "└── a§"));
    await typeKeys("\none.txt\nlib/\ntwo.txt");
    await waitForText(
      document,
      toText("r/", "├── a", "├── one.txt", "└── lib/", "    └── two.txt"),
    );
  });

  it("keeps the cursor in a row that is indented while its name is typed", async () => {
    const { document } = await openWithCursor(
      "a.tree",
      toText("r/", "├── a", "├── b§", "└── z$1}"),
    );
    const indented = runCommand("entry.indent");
    for (const key of "cd.txt") await type(key);
    await indented;
    await waitForText(document, toText("r/", "├── a", "│   └── bcd.txt", "└── z$1}"));
  });

  it("outdents a row that has no name yet", async () => {
    for (const following of [[], ["└── z"]]) {
      const [branch, guide] = following.length > 0 ? ["├──", "│"] : ["└──", " "];
      const rows = [`${branch} lib/`, `${guide}   ├── a`, `${guide}   └── §`];
      const { document } = await openWithCursor("a.tree", toText("r/", ...rows, ...following));
      await runCommand("entry.outdent");
      await type("b");
      await waitForText(
        document,
        toText("r/", "├── lib/", "│   └── a", `${branch} b`, ...following),
      );
    }
  });

  it("nests a row below the first directory of a new file", async () => {
    const { document } = await openWithCursor("a.tree", "§");
    await typeKeys("app/\nsrc/");
    await waitForText(document, "app/\n  src/");
  });

  it("formats a comment that wraps", async () => {
    const { document } = await openWithCursor(
      "a.tree",
      toText("§r", "├── a # one", "│       two", "├── bcd"),
    );
    await execute("editor.action.formatDocument");
    assert.equal(document.getText(), toText("r", "├── a    # one", "│          two", "└── bcd"));
  });

  it("outdents past the siblings below, and indents a selection", async () => {
    assert.equal(
      await runCommandOnText("a.tree", withCursorOnLine(2), "entry.outdent"),
      toText("r/", "├── a/     # one", "│   └── c", "├── b", "└── d"),
    );
    assert.equal(
      await runCommandOnText("a.tree", toText("r", "+-a", "+-§b", "+-c§", "+-d"), "entry.indent"),
      toText("r", "+-a", "| +-b", "| +-c", "+-d"),
    );
  });

  it("changes nothing if an entry cannot move", async () => {
    for (const [line, move] of [
      [2, "indent"],
      [2, "moveUp"],
      [3, "moveDown"],
      [4, "outdent"],
      [0, "moveDown"],
    ] as const)
      assert.equal(
        await runCommandOnText("a.tree", withCursorOnLine(line), `entry.${move}`),
        toText(...tree),
      );
  });
});
