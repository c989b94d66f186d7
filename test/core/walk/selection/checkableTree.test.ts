import assert from "node:assert/strict";
import type { Options } from "../../../../src/core/options/optionTable";
import { withPathRenamed } from "../../../../src/core/options/pathSelection";
import { renderTrees } from "../../../../src/core/render/render";
import { prepareTree } from "../../../../src/core/walk/prepareTree";
import { CheckableTree } from "../../../../src/core/walk/selection/checkableTree";
import {
  countLimitOmissions,
  formatOmissionCounts,
} from "../../../../src/core/walk/selection/omissions";
import { makeDirectory } from "../../../support/directories";
import { createWalkOptions, listVisiblePaths } from "../../../support/engine";
import { createIsolatedGit } from "../../../support/git";

describe("CheckableTree", () => {
  const files = {
    ".gitignore": ".env\n",
    ".treeignore": "/docs/\n",
    ".env": "",
    "docs/guide.md": "",
    "src/cart.ts": "",
    "src/lib/sum.ts": "",
  };
  async function resolveChecks(
    ticks: Record<string, boolean>,
    options: Partial<Options> = {},
    directory = makeDirectory(files),
  ) {
    const tree = await CheckableTree.open(createWalkOptions(directory, options));
    const read = await tree.resolveSelection(new Map(Object.entries(ticks)));
    const more = { selection: read.picks, filtersSelection: true };
    const copy = read.picks
      ? await listVisiblePaths(directory, { ...options, filter: "" }, more)
      : [];
    return { ...read, copy: copy.join(" ") };
  }

  it("reports why each checked path is hidden, and distinguishes deleted paths", async () => {
    const ticks = { ".env": true, "docs/guide.md": true, "src/lib/sum.ts": true, "src/old": true };
    const { hidden, deletedPaths, copy } = await resolveChecks(ticks, { maxDepth: 2 });
    assert.deepEqual(Object.fromEntries(hidden), {
      ".env": "ignored by git",
      "docs/guide.md": "hidden by .treeignore",
      "src/lib/sum.ts": "past the depth limit",
    });
    assert.deepEqual([deletedPaths, copy], [["src/old"], ""]);
  });

  it("does not expand a collapsed directory", async () => {
    const { copy, hidden } = await resolveChecks(
      { "src/lib": true, "src/lib/sum.ts": true },
      { collapse: ["lib"] },
    );
    assert.equal(copy, "src/ src/lib/ src/lib/…");
    assert.deepEqual([...hidden], [["src/lib/sum.ts", "in a collapsed directory"]]);
  });

  it("keeps a checked directory at the depth limit from being pruned", async () => {
    const { copy } = await resolveChecks(
      { src: true, "src/lib/sum.ts": false },
      { prune: true, maxDepth: 2 },
    );
    assert.equal(copy, "src/ src/lib/ src/cart.ts");
  });

  it("counts what a search hides of a checked directory", async () =>
    assert.deepEqual((await resolveChecks({ src: true }, { filter: "cart" })).unmatched, [
      "src/lib",
    ]));

  it("moves with an entry into a directory with a different check state", () => {
    const before = new Map(Object.entries({ src: true, "src/lib/a": false }));
    assert.deepEqual(Object.fromEntries(withPathRenamed(before, "src/lib", "lib")), {
      src: true,
      lib: true,
      "lib/a": false,
    });
  });

  it("shows only the tracked files of an ignored directory, checked or as the root", async () => {
    const directory = makeDirectory({
      ".gitignore": "conf\n",
      "conf/in/a.json": "",
      "conf/in/key": "",
    });
    const { git } = createIsolatedGit();
    git(directory, "init");
    git(directory, "add", "-f", "conf/in/a.json");
    assert.equal(
      (await resolveChecks({ conf: true }, {}, directory)).copy,
      "conf/ conf/in/ conf/in/a.json",
    );
    assert.deepEqual(
      await listVisiblePaths(`${directory}/conf/in`, {}, { filtersSelection: true }),
      ["a.json"],
    );
    assert.deepEqual(await listVisiblePaths(`${directory}/conf/in`), ["a.json", "key"]);
  });

  it("shows only the exceptions of an excluded directory that is the root", async () => {
    const directory = makeDirectory(["dist/js/a.js", "dist/js/b.js"]);
    const options = { exclude: ["dist", "!dist/js/a.js"] };
    const more = { workspaceRelativeRoot: "dist/js", filtersSelection: true };
    assert.deepEqual(await listVisiblePaths(`${directory}/dist/js`, options, more), ["a.js"]);
  });
});

describe("a file that is selected explicitly", () => {
  it("stays among directories only, also when they are measured", async () => {
    const picks = new Map([["src/a", true]]);
    const directory = makeDirectory(["src/a", "src/b"]);
    const paths = await listVisiblePaths(
      directory,
      { foldersOnly: true, folderSizes: true },
      { selection: picks },
    );
    assert.match(paths.join("\n"), /src\/\n.*src\/a$/);
  });
});

describe("omission by limits", () => {
  for (const [options, named, words] of [
    [{}, 7, ""],
    [{ perFolder: 2 }, 4, "3 over the limit per directory"],
    [{ maxDepth: 1 }, 2, "1 directory not expanded (depth limit 1)"],
  ] as const) {
    it(`is counted for ${JSON.stringify(options)}`, async () => {
      const request = createWalkOptions(
        makeDirectory(["a/1", "a/2", "a/3", "a/4", "a/5", "b"]),
        options,
      );
      const { totals } = await renderTrees(
        [await prepareTree(request)],
        request,
        request.scheduler,
      );
      assert.equal(totals.visibleEntryCount, named);
      assert.equal(formatOmissionCounts(countLimitOmissions(totals, request.options)), words);
    });
  }
});
