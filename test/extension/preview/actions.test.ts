import assert from "node:assert/strict";
import * as vscode from "vscode";
import { Scheduler } from "../../../src/core/base/scheduler";
import { host } from "../../../src/extension/host";
import { runPreviewAction } from "../../../src/extension/preview/actions";
import { NO_ADJUSTMENTS } from "../../../src/extension/preview/adjustments";
import { parseSavedState, serializeState } from "../../../src/extension/preview/savedState";
import { PreviewSession } from "../../../src/extension/preview/session";
import { dedent } from "../../support/directories";
import { getWorkspaceFolderUri, setWorkspace, toWorkspaceUri } from "../../support/editor";

// The tests bundle their own copy of the modules, which no activation gives a stored state.
Object.assign(host, { context: { workspaceState: new Map() } });

const FULL_TREE = dedent(`
  workspace/
  ├── empty/
  ├── src/
  │   ├── lib/
  │   │   └── cart.ts
  │   └── main.ts
  └── README.md
  `);
const addFence = (text: string) => `\`\`\`text\n${text}\`\`\`\n`;

describe("the preview's presets and actions", () => {
  let session: PreviewSession;
  const render = () => session.render(new Scheduler());
  const run = (action: Parameters<typeof runPreviewAction>[1], editor?: vscode.TextEditor) =>
    runPreviewAction({ session, editor, update() {}, postMessage() {} }, action);
  const copyText = async (action: Parameters<typeof runPreviewAction>[1] = "copy") => {
    await run(action);
    return vscode.env.clipboard.readText();
  };

  beforeEach(async () => {
    await setWorkspace(["empty/", "src/lib/cart.ts", "src/main.ts", "README.md"]);
    const uri = getWorkspaceFolderUri();
    session = new PreviewSession(
      { target: { uri, parts: [{ uri }] }, adjustments: NO_ADJUSTMENTS },
      () => {},
    );
  });
  afterEach(() => session.dispose());

  it("has presets from the start", async () => {
    for (const [name, text] of Object.entries({
      Overview: FULL_TREE.replace(/.*cart.*\n/, ""),
      "Folders only": "workspace/\n├── empty/\n└── src/\n    └── lib/\n",
      "For an issue": `<details>\n<summary>workspace</summary>\n\n${addFence(FULL_TREE)}\n</details>\n`,
      "For a chat": addFence(FULL_TREE),
    })) {
      session.selectPreset("");
      session.selectPreset(name);
      assert.equal(await copyText(), text);
    }
  });

  it("applies one preset on top of another, and names all that apply until an option changes", async () => {
    assert.deepEqual(session.getControlState().activePresets, []);
    for (const [name, ...expected] of [
      ["For an issue", "For an issue"],
      ["For a chat", "For a chat"],
      ["Overview", "Overview", "For a chat"],
      ["For a chat", "Overview", "For a chat"],
    ]) {
      session.selectPreset(name);
      assert.deepEqual(session.getControlState().activePresets, expected);
    }
    assert.equal(await copyText(), addFence(FULL_TREE.replace(/.*cart.*\n/, "")));
    session.setOptions({ reverse: true });
    assert.equal(session.getControlState().activePresets, undefined);
  });

  it("copies a folded directory so that it differs from an empty one", async () => {
    session.history.setMark("folded", "src", true);
    assert.equal(await copyText(), "workspace/\n├── empty/\n├── src/\n│   └── …\n└── README.md\n");
    assert.equal(await copyText("copyCommand"), "treescribe --tidy --collapse ./src");
  });

  it("collapses, caps each directory, and names a pattern that matches nothing", async () => {
    session.setOptions({ collapse: ["lib", "sorc"] });
    assert.equal(await copyText(), FULL_TREE.replace("cart.ts", "…"));
    assert.deepEqual((await render()).notes, [
      "Collapse: sorc matches no directory in this tree. Did you mean src?",
    ]);
    assert.equal(await copyText("copyCommand"), "treescribe --tidy --collapse lib --collapse sorc");
    session.setOptions({ perFolder: 1 });
    assert.match(await copyText(), /^workspace\/\n├── empty\/\n└── … \d more/);
  });

  it("copies one fenced text within a line budget, and leaves the options as they were", async () => {
    session.setOptions({ fit: 6 });
    const plain = await copyText();
    const markdown = await copyText("copyMarkdown");
    assert.match(markdown, /^```text\n(.+\n){1,4}```\n$/);
    assert.equal(await copyText(), plain);
  });

  it("inserts links that start at the document", async () => {
    await vscode.workspace.fs.writeFile(toWorkspaceUri("empty/guide.md"), new Uint8Array());
    session.setOptions({ style: "markdown", markdownLinks: true });
    const editor = await vscode.window.showTextDocument(toWorkspaceUri("empty/guide.md"));
    await run("insert", editor);
    assert.match(editor.document.getText(), /\]\(\.\.\/src\/main\.ts\)/);
  });

  it("prunes the directories without a match while there is an include pattern", async () => {
    session.setOptions({ include: ["main.*"] });
    assert.equal(await copyText(), "workspace/\n└── src/\n    └── main.ts\n");
    session.setOptions({ include: [] });
    assert.equal(await copyText(), FULL_TREE);
  });

  it("copies the styles for documentation sites as Markdown", async () => {
    session.setOptions({ style: "starlight" });
    assert.match(await copyText("copyMarkdown"), /^<FileTree>\n/);
    session.setOptions({ style: "mermaid-tree" });
    assert.match(await copyText("copyMarkdown"), /^```mermaid\ntreeView-beta\n/);
  });

  it("gives a live block its comments in a repository that has an empty directory", async () => {
    await vscode.workspace.fs.writeFile(
      toWorkspaceUri(".git/HEAD"),
      Buffer.from("ref: refs/heads/main\n"),
    );
    session.history.setComment("src/main.ts", "Starts it");
    session.history.setMark("folded", "src/lib", true);
    const editor = await vscode.window.showTextDocument(toWorkspaceUri("README.md"));
    await run("insertLive", editor);
    const tree = dedent(`
      workspace/
      ├── src/
      │   ├── lib/
      │   │   └── …
      │   └── main.ts  # Starts it
      └── README.md
      `);
    const marker = "<!-- treescribe . --collapse /src/lib -->";
    assert.equal(editor.document.getText(), `${marker}\n${addFence(tree)}`);
    await setWorkspace([]);
  });

  it("gives a live block the descriptions that it shows, and the typed comments over them", async () => {
    await setWorkspace({
      "a.py": '"""Adds up the basket."""',
      "b.py": '"""Takes the payment."""',
      "c.py": '"""Says nothing of use."""',
      "x.md": "",
    });
    session.setOptions({ describe: true, counts: true });
    session.history.setComment("a.py", "Mine");
    session.history.setComment("c.py", "", undefined, true);
    assert.match(JSON.stringify((await render()).command), /keeps the descriptions deleted/);
    const editor = await vscode.window.showTextDocument(toWorkspaceUri("x.md"));
    await run("insertLive", editor);
    assert.match(
      editor.document.getText(),
      /a\.py +# Mine\n.*b\.py +# Takes the payment\n.*c\.py\n/,
    );
    await setWorkspace([]);
  });

  it("reports what the selection omits, also after a reload", async () => {
    const target = { ...session.target, omitted: new Map([["ignored by git", 2]]) };
    const saved = serializeState({ target, adjustments: NO_ADJUSTMENTS });
    const restored = parseSavedState({ saved });
    assert.deepEqual(serializeState(restored), saved);
    session.dispose();
    session = new PreviewSession(restored, () => {});
    session.setOptions({ perFolder: 1 });
    const { notes, result } = await render();
    assert.deepEqual(notes, ["Omitted from the selection: 2 ignored by git."]);
    assert.deepEqual([...result.omitted.values()], [2, 5]);
  });

  it("opens the state that version 0.1.0 saved", () => {
    const uri = "file:///shop";
    const marks = { folded: ["src"], opened: ["src"], leftOut: [".env"] };
    const parts = [{ uri, picks: [["src", true]] }];
    const saved = { uri, parts, options: { maxDepth: 1 }, ...marks };
    const { target, adjustments } = parseSavedState({ saved, cursor: 3 });
    assert.deepEqual([...target.parts[0].selection!], [["src", true]]);
    assert.deepEqual(adjustments, { ...NO_ADJUSTMENTS, options: { maxDepth: 1 }, ...marks });
  });
});
