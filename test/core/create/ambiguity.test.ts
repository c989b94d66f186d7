import assert from "node:assert/strict";
import { Scheduler } from "../../../src/core/base/scheduler";
import { assertCreatable, findAmbiguousFiles } from "../../../src/core/create/ambiguity";
import { formatItemPath } from "../../../src/core/create/creationPlan";
import { collectItemsToCreate } from "../../../src/core/create/itemsToCreate";
import { parseText } from "../../../src/core/import/parseText";
import { toText } from "../../support/text";

async function listCreatedPaths(...rows: string[]) {
  const parsed = parseText(toText(...rows), "auto");
  assertCreatable(parsed);
  return (await collectItemsToCreate(parsed.roots, true, "posix", new Scheduler())).items.map(
    formatItemPath,
  );
}

describe("assertCreatable", () => {
  it("rejects a file with children", async () => {
    await assert.rejects(
      listCreatedPaths("kit/", "└── a.py", "    └── b.py"),
      /line 2, "a.py" looks like a file/,
    );
    await assert.rejects(listCreatedPaths("README.md", "  b.md"), /looks like a file/);
    await assert.rejects(
      listCreatedPaths("kit/", "└── go.mod/main.go"),
      /"go.mod" looks like a file/,
    );
  });

  it("rejects a last directory whose next row may be its child", () =>
    assert.rejects(
      listCreatedPaths("kit/", "├── a.md", "└── src/", "└── b.ts"),
      /line 3, .*inside it or beside/,
    ));

  it("rejects an invalid name, unless the format quotes names or is a path list", () => {
    const outline = parseText(toText("a", "  b | c"), "outline");
    assert.throws(() => assertCreatable(outline), /line 2 is not a file name: it contains "\|"/);
    assert.doesNotThrow(() => assertCreatable(parseText("b | c", "paths")));
    assert.doesNotThrow(() => assertCreatable(parseText('["b | c"]', "auto")));
  });

  it("accepts directories that are named like files", async () => {
    for (const directory of ["chart.js/", "conf.d", "example.org", "Shop.Data", "v1.2", ".github"])
      assert.equal(
        (await listCreatedPaths("next.js", `└── ${directory}`, "    └── a.ts")).length,
        3,
        directory,
      );
    const many = Array.from({ length: 1000 }, (_, at) => `├── ${at}.md`);
    assert.equal(
      (await listCreatedPaths(".", ...many, "└── chart.js", "    └── a.js")).length,
      1002,
    );
    assert.equal((await listCreatedPaths("app", "└── feed.xml", "    └── route.ts")).length, 3);
  });
});

describe("a tree from a chat", () => {
  it("treats a root with a leading slash as a directory name", async () =>
    assert.deepEqual(await listCreatedPaths("/my.app", "└── a.ts"), ["my.app/", "my.app/a.ts"]));

  it("skips placeholder text among its rows", async () =>
    assert.deepEqual(
      await listCreatedPaths(
        ".",
        "├── # Built",
        "├── out/",
        "│   └── (generated)",
        "├── your pages go here",
        "└── [NEW] a.js",
      ),
      ["out/", "a.js"],
    ));

  it("reports files whose names could be directories as ambiguous", () => {
    const listAmbiguousFiles = (...rows: string[]) =>
      [...findAmbiguousFiles(parseText(toText(...rows), "auto"))].map(({ name }) => name);
    const names = ["hooks", ".github", "lib/", "a.ts", "Makefile", ".gitignore", ".env"];
    assert.deepEqual(listAmbiguousFiles("kit", ...names.map((name) => `  ${name}`)), [
      "hooks",
      ".github",
    ]);
    assert.deepEqual(listAmbiguousFiles("-rw-r--r-- 1 me me 0 Mar  4  2025 hooks"), []);
  });
});
