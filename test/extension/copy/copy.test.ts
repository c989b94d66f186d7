import assert from "node:assert/strict";
import path from "node:path";
import * as vscode from "vscode";
import { dedent, writeFiles } from "../../support/directories";
import {
  runCommand,
  runCopyCommand,
  setWorkspace,
  toWorkspaceUri,
  withWorkspaceFolder,
  withSettings,
  getWorkspaceFolderUri,
} from "../../support/editor";

const files = {
  ".gitignore": "*.log\n",
  "a.log": "",
  "src/main.ts": "",
  "src/lib/b.ts": "",
  "src/lib/c.js": "",
  "node_modules/x": "",
};
const src = "src/\n├── lib/\n│   ├── b.ts\n│   └── c.js\n└── main.ts\n";

describe("copying", () => {
  before(() => setWorkspace(files));

  it("copies a directory as the Explorer passes it", async () =>
    assert.equal(
      await runCopyCommand("copy", toWorkspaceUri("src"), [toWorkspaceUri("src")]),
      src,
    ));

  it("uses the workspace folder without an argument, or from the Explorer's empty area", async () => {
    const expected = "workspace/\n├── src/\n└── .gitignore\n";
    await withSettings({ "treescribe.maxDepth": 1 }, async () => {
      for (const args of [[], [getWorkspaceFolderUri(), []], [{}, []]])
        assert.equal(await runCopyCommand("copy", ...args), expected);
    });
  });

  it("fences for Markdown", async () =>
    assert.equal(
      await runCopyCommand("copyMarkdown", toWorkspaceUri("src")),
      `\`\`\`text\n${src}\`\`\`\n`,
    ));

  it("gives a file its path from the workspace folder, even if it is ignored", async () => {
    assert.equal(
      await runCopyCommand("copy", toWorkspaceUri("src/lib/b.ts")),
      "workspace/\n└── src/\n    └── lib/\n        └── b.ts\n",
    );
    assert.equal(await runCopyCommand("copy", toWorkspaceUri("a.log")), "workspace/\n└── a.log\n");
  });

  it("roots several entries at their common ancestor", async () => {
    const uris = [toWorkspaceUri("src/main.ts"), toWorkspaceUri("src/lib/b.ts")];
    assert.equal(
      await runCopyCommand("copy", uris[0], uris),
      "src/\n├── lib/\n│   └── b.ts\n└── main.ts\n",
    );
  });

  it("joins entries of two workspace folders", async () => {
    const second = vscode.Uri.joinPath(getWorkspaceFolderUri(), "../more/second");
    writeFiles(second.fsPath, ["x", "y"]);
    await withWorkspaceFolder(second, async () => {
      const uris = [toWorkspaceUri("src/main.ts"), second];
      assert.equal(
        await runCopyCommand("copy", uris[0], uris),
        dedent(`
        ${path.basename(path.dirname(getWorkspaceFolderUri().fsPath))}/
        ├── workspace/
        │   └── src/
        │       └── main.ts
        └── more/
            └── second/
                ├── x
                └── y
        `),
      );
    });
  });

  it("lists a selected directory that is itself excluded", async () =>
    assert.equal(
      await runCopyCommand("copy", toWorkspaceUri("node_modules")),
      "node_modules/\n└── x\n",
    ));

  it("follows files.exclude and its own globs from the workspace folder", () =>
    withSettings(
      { "files.exclude": { "src/lib/*.js": true }, "treescribe.exclude": ["src/main.ts"] },
      async () =>
        assert.equal(
          await runCopyCommand("copy", toWorkspaceUri("src")),
          "src/\n└── lib/\n    └── b.ts\n",
        ),
    ));

  it("does not change the clipboard when the directory does not exist", async () =>
    assert.equal(await runCopyCommand("copy", toWorkspaceUri("gone")), "before"));

  it("does not change the clipboard when a setting is invalid", () =>
    withSettings({ "treescribe.style": "boxy" }, async () => {
      assert.equal(await runCopyCommand("copy", toWorkspaceUri("src")), "before");
      await assert.rejects(
        Promise.resolve(runCommand("render", toWorkspaceUri("src"))),
        /treescribe\.style must be one of/,
      );
    }));

  it("leaves the later of two copies on the clipboard", async () => {
    await Promise.all([
      runCommand("copy", getWorkspaceFolderUri()),
      runCommand("copy", toWorkspaceUri("node_modules")),
    ]);
    assert.equal(await vscode.env.clipboard.readText(), "node_modules/\n└── x\n");
  });

  it("uses a preset from a key binding", () =>
    withSettings(
      {
        "treescribe.presets": {
          top: "-L 1 -d --style plus",
          bare: { root: false, maxDepth: 1, hidden: false },
        },
      },
      async () => {
        assert.equal(await runCopyCommand("copy", { preset: "top" }), "workspace/\n+-src/\n");
        assert.equal(await runCopyCommand("copy", { preset: "bare" }), "└── src/\n");
      },
    ));

  it("renders with options by the settings' names", async () => {
    const options = { style: "ascii", exclude: ["lib/*.js"], folderSlash: false, report: true };
    assert.equal(
      await runCommand("render", toWorkspaceUri("src"), options),
      "src\n|-- lib\n|   `-- b.ts\n`-- main.ts\n\n2 directories, 2 files\n",
    );
    await assert.rejects(
      Promise.resolve(runCommand("render", toWorkspaceUri("src"), { flags: "-o out" })),
      /only on the command line/,
    );
  });

  it("reports why an entry is hidden", async () => {
    assert.equal(
      await runCommand("why", toWorkspaceUri("a.log")),
      "a.log is hidden by .gitignore:1: *.log",
    );
    assert.match(
      await runCommand("why", toWorkspaceUri("node_modules/x")),
      /treescribe\.defaultExclude: node_modules$/,
    );
  });

  it("opens each format in its language", async () => {
    for (const style of ["json", "xml", "html", "yaml", "mermaid", "latex", "markdown"]) {
      await runCommand("open", toWorkspaceUri("src"), undefined, { style });
      const { document } = vscode.window.activeTextEditor!;
      assert.equal(document.languageId, style);
      assert.equal(
        document.getText(),
        await runCommand("render", toWorkspaceUri("src"), { style }),
      );
    }
  });
});

describe("inserting", () => {
  before(() => setWorkspace(["src/a.ts"]));
  const tree = "src/\n└── a.ts";
  for (const [title, language, before, after] of [
    ["plainly in text", "plaintext", "|", `${tree}\n`],
    ["with a fence in Markdown", "markdown", "a\n|\nb", `a\n\`\`\`text\n${tree}\n\`\`\`\nb`],
    ["without one inside a fence", "markdown", "~~~\n|\n~~~\n", `~~~\n${tree}\n~~~\n`],
    [
      "with one after a closed fence",
      "markdown",
      "```\nx\n```\n|\n",
      `\`\`\`\nx\n\`\`\`\n\`\`\`text\n${tree}\n\`\`\`\n`,
    ],
    ["inside a quote", "markdown", "> |\n", "> ```text\n> src/\n> └── a.ts\n> ```\n"],
    ["inside a comment", "typescript", "  // |\n", "  // src/\n  // └── a.ts\n"],
    ["on lines of its own", "plaintext", "a|b", `a\n${tree}\nb`],
  ]) {
    it(`inserts ${title}`, async () => {
      const document = await vscode.workspace.openTextDocument({
        language,
        content: before.replace("|", ""),
      });
      const cursor = document.positionAt(before.indexOf("|"));
      (await vscode.window.showTextDocument(document)).selection = new vscode.Selection(
        cursor,
        cursor,
      );
      await runCommand("insert", toWorkspaceUri("src"));
      assert.equal(document.getText().replaceAll("\r", ""), after);
    });
  }
});
