import assert from "node:assert/strict";
import * as vscode from "vscode";
import { Scheduler } from "../../../src/core/base/scheduler";
import type { Options } from "../../../src/core/options/optionTable";
import { NO_ADJUSTMENTS } from "../../../src/extension/preview/adjustments";
import { PreviewSession, type PreviewState } from "../../../src/extension/preview/session";
import { makeDirectory } from "../../support/directories";
import {
  runCommand,
  setWorkspace,
  toWorkspaceUri,
  withWorkspaceFolder,
} from "../../support/editor";
import { waitUntil } from "../../support/waitUntil";

/** Without Node.js services, as in a browser, everything goes through the editor's file system. */

async function withSession(
  target: PreviewState["target"],
  options: Partial<Options>,
  test: (session: PreviewSession, renderText: () => Promise<string>) => Promise<void>,
) {
  const session = new PreviewSession(
    { target, adjustments: { ...NO_ADJUSTMENTS, options } },
    () => {},
  );
  const renderText = async () => (await session.render(new Scheduler())).result.text;
  await test(session, renderText).finally(() => session.dispose());
}

describe("the preview's panel", () => {
  const listPreviewTabs = () =>
    vscode.window.tabGroups.all
      .flatMap((group) => group.tabs)
      .filter(({ input }) => input instanceof vscode.TabInputWebview)
      .map(({ label }) => label);
  afterEach(() => vscode.commands.executeCommand("workbench.action.closeAllEditors"));

  it("is one panel, which each use points at its directory", async () => {
    await setWorkspace(["a/x", "b/y"]);
    for (const name of ["a", "b"]) {
      await runCommand("preview", toWorkspaceUri(name));
      await waitUntil(() => assert.deepEqual(listPreviewTabs(), [`Preview ${name}`]));
    }
  });

  it("collapses and excludes across workspace folders", async () => {
    const root = vscode.Uri.file(makeDirectory(["one/a/x", "one/b", "two/a/x", "two/b"]));
    const parts = ["one", "two"].map((name) => ({ uri: vscode.Uri.joinPath(root, name) }));
    await withSession({ uri: root, parts }, { style: "paths" }, async (session, renderText) => {
      session.history.change({ folded: ["one/a"], leftOut: ["two/b"] });
      assert.equal(await renderText(), "one/\none/a/\none/a/…\none/b\ntwo/\ntwo/a/\ntwo/a/x\n");
      session.history.change({ folded: ["two"], leftOut: [] });
      assert.equal(await renderText(), "one/\none/a/\none/a/x\none/b\ntwo/\ntwo/…\n");
      const { command } = await session.render(new Scheduler());
      assert.match(command.caveats.join(), /not the selection/);
    });
  });

  it("follows a directory outside the workspace, and an ignore file above its root", async () => {
    const outside = vscode.Uri.file(makeDirectory(["a"]));
    const write = (uri: vscode.Uri, text: string) =>
      vscode.workspace.fs.writeFile(uri, Buffer.from(text));
    const paths = { style: "paths" } as const;
    await withSession({ uri: outside, parts: [{ uri: outside }] }, paths, async (_, renderText) => {
      assert.equal(await renderText(), "a\n");
      await waitUntil(async () => {
        await write(vscode.Uri.joinPath(outside, `new${Date.now()}`), "");
        assert.match(await renderText(), /^a\nnew/);
      });
    });

    const root = vscode.Uri.file(makeDirectory({ "src/a": "", "src/b": "", ".treeignore": "" }));
    const uri = vscode.Uri.joinPath(root, "src");

    await withWorkspaceFolder(root, () =>
      withSession({ uri, parts: [{ uri }] }, paths, async (_, renderText) => {
        assert.equal(await renderText(), "a\nb\n");
        await waitUntil(async () => {
          await write(vscode.Uri.joinPath(root, ".treeignore"), "a\n");
          assert.equal(await renderText(), "b\n");
        });
      }),
    );
  });
});
