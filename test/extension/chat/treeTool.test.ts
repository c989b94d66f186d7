import assert from "node:assert/strict";
import * as vscode from "vscode";
import { makeDirectory } from "../../support/directories";
import { setWorkspace, toWorkspaceUri, withSettings } from "../../support/editor";
import { posix } from "../../support/platform";

posix.describe("the #tree tool", () => {
  const invokeTool = async (input: object, tokenBudget?: number) => {
    const countTokens = async (text: string) => Buffer.byteLength(text);
    const tokenizationOptions = tokenBudget ? { tokenBudget, countTokens } : undefined;
    const { content } = await vscode.lm.invokeTool("treescribe_tree", {
      input,
      tokenizationOptions,
      toolInvocationToken: undefined,
    });
    return (content[0] as vscode.LanguageModelTextPart).value;
  };
  before(() => {
    const images = Array.from({ length: 300 }, (_, index) => [`img/${index}.png`, ""]);
    return setWorkspace({
      ...Object.fromEntries(images),
      "src/a.ts": "",
      out: { link: makeDirectory(["private.txt"]) },
    });
  });

  it("returns a directory's map", async () => {
    for (const path of ["src", "workspace/src", toWorkspaceUri("src").fsPath])
      assert.equal(await invokeTool({ path }), "src/\n  a.ts\n");
  });

  it("stays within the caller's token budget", async () => {
    const text = await invokeTool({}, 400);
    assert.ok(Buffer.byteLength(text) <= 400 && Buffer.byteLength(text) > 250, text);
    assert.match(text, / {4}…\n[^]*a\.ts/);
  });

  it("rejects a path outside the workspace", async () => {
    for (const path of ["..", "out", "/"])
      await assert.rejects(invokeTool({ path }), /in the workspace/);
  });

  it("does not follow links, even if followLinks is set", () =>
    withSettings({ "treescribe.followLinks": true }, async () =>
      assert.doesNotMatch(await invokeTool({ include: ["*.txt"] }), /private/),
    ));
});
