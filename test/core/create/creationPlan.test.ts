import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { Scheduler } from "../../../src/core/base/scheduler";
import {
  executeCreationPlan,
  formatItemPath,
  planCreation,
} from "../../../src/core/create/creationPlan";
import { collectItemsToCreate, type TargetPlatform } from "../../../src/core/create/itemsToCreate";
import { parseText } from "../../../src/core/import/parseText";
import { asyncFileSystem } from "../../../src/node/asyncFileSystem";
import * as maker from "../../../src/node/fileMaker";
import { toLocation } from "../../../src/node/location";
import { makeDirectory } from "../../support/directories";
import { toText } from "../../support/text";

const collectItems = (text: string, system: TargetPlatform = "posix") =>
  collectItemsToCreate(parseText(text, "auto").roots, true, system, new Scheduler());

describe("collectItemsToCreate", () => {
  it("splits condensed rows, merges duplicates, and skips links and elisions", async () => {
    const { items, skippedPaths } = await collectItems(
      toText("app", "├── a/b/", "├── a", "├── l -> x", "├── ...", "└── f"),
    );
    assert.deepEqual(items.map(formatItemPath), ["app/", "app/a/", "app/a/b/", "app/f"]);
    assert.deepEqual(skippedPaths, ["app/l", "app/..."]);
  });

  it("treats a placeholder root as the target directory", async () => {
    for (const root of ["/", "<project>/", "<your project name>"]) {
      const { items } = await collectItems(toText(root, "├── src/", "│   └── a.ts", "└── b"));
      assert.deepEqual(items.map(formatItemPath), ["src/", "src/a.ts", "b"], root);
    }
  });

  it("skips placeholders and their descendants, but not names in brackets", async () => {
    const { items, skippedPaths } = await collectItems(
      toText("app/", "├── <feature>/", "│   └── a.ts", "├── [id]/", "│   └── *.tsx", "└── b.ts"),
    );
    assert.deepEqual(items.map(formatItemPath), ["app/", "app/[id]/", "app/b.ts"]);
    assert.deepEqual(skippedPaths, ["app/<feature>", "app/<feature>/a.ts", "app/[id]/*.tsx"]);
  });

  it("rejects every form of path outside the target", async () => {
    for (const text of [
      "../a",
      "a/../../b",
      "/etc/x",
      "c:\\x",
      "\\\\srv\\pub\\x",
      "~/x",
      ".\n└── ..\\x",
      ".\n└── /etc/x",
      '[{"name":"a/../../x"}]',
    ])
      await assert.rejects(collectItems(text), /leads out|absolute/, text);
  });

  it("rejects names that Windows forbids, only on Windows", async () => {
    for (const name of ["a<b", "a:b", "a?", "a*b", "a|b", "dot.", "CON", "nul.txt", "Com1.a.b"]) {
      await assert.rejects(collectItems(`["x/${name}"]`, "windows"), /Windows/, name);
      assert.equal((await collectItems(`["x/${name}"]`)).items.length, 2);
    }
    assert.equal((await collectItems("x/console.log", "windows")).items.length, 2);
  });

  it("rejects names that collide on the platform", async () => {
    await assert.rejects(
      collectItems(toText("x/a", "x/A"), "windows"),
      /is the same path as "x\/a"/,
    );
    await assert.rejects(collectItems(toText("x/é", "x/e\u0301"), "mac"), /is the same path as/);
    assert.equal((await collectItems(toText("x/a", "x/A"))).items.length, 3);
  });

  it("enforces the name length limit and the item count limit", async () => {
    await assert.rejects(collectItems(`x/${"é".repeat(128)}`), /at most 255 bytes/);
    const names = Array.from({ length: 100_000 }, (_, at) => at).join("\n");
    assert.equal((await collectItems(names)).items.length, 100_000);
    await assert.rejects(collectItems(`${names}\nmore`), /limit of 100,000 entries/);
  });
});

describe("file creation", () => {
  it("preserves a file created after planning, and reports the created items", async () => {
    const directory = makeDirectory();
    const targetPath = toLocation(directory);
    const plan = await planCreation(
      await collectItems(toText("a/b", "c", "d")),
      { fileSystem: asyncFileSystem, absolutePath: targetPath, platform: maker.system },
      new Scheduler(),
    );
    fs.writeFileSync(path.join(directory, "c"), "mine");
    const { createdItems, failure } = await executeCreationPlan(
      plan,
      targetPath,
      maker,
      new Scheduler(),
    );
    assert.deepEqual(createdItems.map(formatItemPath), ["a/", "a/b"]);
    assert.match(failure!, /^Cannot create "c": EEXIST.* 1 directory and 1 file\.$/);
    assert.deepEqual(fs.readdirSync(directory), ["a", "c"]);
    assert.equal(fs.readFileSync(path.join(directory, "c"), "utf8"), "mine");
  });
});
