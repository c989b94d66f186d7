import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const DEFINITION =
  /^export (?:declare |abstract |async )*(?:function\*?|const|let|class|interface|type|enum) (\w+)/gm;

describe("the source", () => {
  it("defines each exported name in one file, so a search for it finds one thing", () => {
    const homes = new Map<string, Set<string>>();
    for (const file of readdirSync("src", { recursive: true, encoding: "utf8" })) {
      if (!file.endsWith(".ts")) continue;
      for (const [, name] of readFileSync(join("src", file), "utf8").matchAll(DEFINITION))
        homes.set(name, (homes.get(name) ?? new Set<string>()).add(file.replaceAll("\\", "/")));
    }
    const doubles = [...homes].filter(([, files]) => files.size > 1);
    // VS Code asks this name of each entry point.
    assert.deepEqual(doubles, [
      ["activate", new Set(["extension/browser.ts", "extension/node.ts"])],
    ]);
  });
});
