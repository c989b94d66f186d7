import assert from "node:assert/strict";
import fs from "node:fs";
import {
  runCommand,
  runCopyCommand,
  setWorkspace,
  toWorkspaceUri,
  withWorkspaceFolder,
} from "../../support/editor";
import { toText } from "../../support/text";

describe("a workspace folder inside another", () => {
  const getUris = () => ["packages/web", "packages/api"].map(toWorkspaceUri);
  beforeEach(() => setWorkspace(["packages/api/a.ts", "packages/web/b.ts", "packages/c.ts"]));
  after(() => setWorkspace([]));

  it("is copied with its sibling below their common ancestor", async () => {
    const [web, api] = getUris();
    await withWorkspaceFolder(api, async () =>
      assert.equal(
        await runCopyCommand("copy", web, [web, api]),
        toText("packages/", "├── api/", "│   └── a.ts", "└── web/", "    └── b.ts"),
      ),
    );
  });

  it("is hidden by a rule in the outer folder", async () => {
    const [, api] = getUris();
    await withWorkspaceFolder(api, async () => {
      await runCommand("hide", api, [api]);
      const rules = fs.readFileSync(toWorkspaceUri(".treeignore").fsPath, "utf8");
      assert.equal(rules, toText("/.treeignore", "/packages/api/"));
      assert.equal(
        await runCommand("render", toWorkspaceUri("packages"), { style: "paths" }),
        toText("web/", "web/b.ts", "c.ts"),
      );
      await runCommand("undoHide");
    });
  });
});
