import assert from "node:assert/strict";
import * as vscode from "vscode";
import { toMarkedBlock } from "../support/documents";
import { setWorkspace, toWorkspaceUri } from "../support/editor";
import { computeMedian, report, measureDurationAndStall } from "./measure";

const PACKAGES = 1000;
const ROUNDS = 7;
const KEYSTROKES = 30;
const { executeCommand } = vscode.commands;
const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

/** A README with a kept tree in each package, and one on top that shows twenty of them. */
function createMonorepo() {
  const files: Record<string, string> = { "loose/a0.txt": "" };
  const rows: string[] = [];
  for (let at = 0; at < PACKAGES; at++) {
    const tree = `p${at}/\n└── src/\n    ├── a0.txt    # the entry\n    └── more.txt  # the rest`;
    files[`packages/p${at}/README.md`] = `# p${at}\n\n${toMarkedBlock(". --keep", tree)}`;
    files[`packages/p${at}/src/a0.txt`] = files[`packages/p${at}/src/more.txt`] = "";
    if (at < 20) rows.push(`├── p${at}/  # a package`);
  }
  const trees = toMarkedBlock("packages --keep", `packages/\n${rows.join("\n")}\n└── ...`);
  const prose = "A line of prose, as long as most are in a README.\n".repeat(200);
  return { ...files, "README.md": `# Monorepo\n\n${trees}\n${prose}` };
}

/** The median time of a rename in this directory, with the edits that come with it. */
async function measureRenames(directory: string) {
  const times: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const edit = new vscode.WorkspaceEdit();
    edit.renameFile(
      toWorkspaceUri(`${directory}/a${round}.txt`),
      toWorkspaceUri(`${directory}/a${round + 1}.txt`),
    );
    const start = performance.now();
    await vscode.workspace.applyEdit(edit);
    times.push(performance.now() - start);
    await sleep(500);
  }
  return computeMedian(times);
}

/** Not tests: Mocha is only the way into the extension host. */
describe("in a workspace of 1,000 documents", () => {
  let editor: vscode.TextEditor;
  before(async () => {
    await setWorkspace(createMonorepo());
    editor = await vscode.window.showTextDocument(toWorkspaceUri("README.md"));
    // The editor's own extensions start, and the index of markers is built.
    await sleep(15_000);
  });
  after(() => setWorkspace([]));

  it("keystroke", async () => {
    const { document } = editor;
    const { stall } = await measureDurationAndStall(async () => {
      for (let round = 0; round < KEYSTROKES; round++) {
        await editor.edit((edit) => edit.insert(new vscode.Position(40, 0), "x"));
        await executeCommand("vscode.executeCodeLensProvider", document.uri);
        await sleep(100);
      }
    });
    report("Longest stall for a keystroke in a README, among 1,000", stall, undefined, 50);
  });

  it("rename", async () => {
    let [shown, unshown] = [0, 0];
    const { stall } = await measureDurationAndStall(async () => {
      unshown = await measureRenames("loose");
      shown = await measureRenames("packages/p7/src");
    });
    const edited = await vscode.workspace.openTextDocument(toWorkspaceUri("packages/p7/README.md"));
    assert.ok(edited.getText().includes(`a${ROUNDS}.txt`));
    report("A rename that edits a kept tree, against one that concerns none", shown, unshown);
    report("Longest stall in those renames", stall, undefined, 50);
  });
});
