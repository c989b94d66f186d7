import assert from "node:assert/strict";
import path from "node:path";
import { tidyDefaults, type Options } from "../../../src/core/options/optionTable";
import { buildCommandLine, EditorExcludes } from "../../../src/extension/preview/commandLine";
import { getCliPath, run } from "../../support/cli";
import { makeDirectory } from "../../support/directories";
import { posix } from "../../support/platform";
import { renderPreview } from "../../support/renderPreview";

const SPECIAL_NAMES = [
  "[id]",
  "{a,b}",
  "it's",
  "a b",
  "*",
  "back\\slash",
  "$(x)",
  "-x",
  "!x",
  "#x",
  "a|b",
  "a,b",
  "100%",
  "end ",
];

posix.describe("the preview's command line", () => {
  let root: string;
  beforeAll(() => {
    const odd = [...SPECIAL_NAMES, "i", "a"].map((name) => `odd/${name}/f`);
    root = makeDirectory([...odd, "src/a/b/c", "src/a/d", "src/lib/a/e", "src/x.js", "src/x.ts"]);
  });

  async function compare(options: Partial<Options>, marks = {}, base = "", filesExclude = {}) {
    const directory = path.join(root, base);
    const editorExcludes = new EditorExcludes();
    const more = { workspaceRelativeRoot: base, filesExclude, onHidden: editorExcludes.record };
    const { text: shown, applied } = await renderPreview(directory, { options, ...marks }, more);
    const { text, caveats } = buildCommandLine({
      options: { ...tidyDefaults, ...options },
      settings: tidyDefaults,
      appliedAdjustments: applied,
      editorExcludes,
      relativePath: base,
      absolutePath: directory,
      isOnDisk: true,
      isSelection: false,
      shell: "sh",
    });
    const script = `treescribe() { "$NODE" "$CLI" "$@"; }; ${text}`;
    const env = { NODE: process.execPath, CLI: getCliPath() };
    return { shown, caveats, printed: run("sh", ["-c", script], { cwd: root, env }).out };
  }

  async function expectSame(...args: Parameters<typeof compare>) {
    const { shown, printed, caveats } = await compare(...args);
    assert.deepEqual([printed, caveats], [shown, []]);
  }

  it("prints what is shown, with collapsed and omitted entries", async () => {
    const marks = { folded: ["src/a/b", "odd"], leftOut: ["src/x.js", "src/lib/a"] };
    for (const options of [
      {},
      { style: "json", report: true },
      { fit: 7 },
      { prune: true, include: ["*.ts", "c"] },
      { folderSizes: true },
      { perFolder: 1, collapse: ["lib"] },
      { maxDepth: 1 },
      { fitChars: 150, details: true },
      { condense: true, columns: ["size"], sizeUnits: "si" },
      { include: ["*.ts", "a"], maxDepth: 3, fence: true },
    ] satisfies Partial<Options>[]) {
      await expectSame(options, marks);
    }
  });

  it("escapes special names so that they match nothing else", async () => {
    const paths = SPECIAL_NAMES.map((name) => `odd/${name}`);
    await expectSame({}, { folded: paths });
    await expectSame({}, { leftOut: paths });
  });

  it("moves globs to a directory below the workspace, and stands in for files.exclude", () =>
    expectSame({ exclude: ["src/a/*, !src/a/d"], collapse: ["src/a/b"] }, {}, "src", {
      "**/*.js": true,
      "src/lib/a/e": true,
    }));

  it("lists the adjustments that have no flag", async () => {
    const marks = { opened: ["src"], comments: [["src", "Code"]] };
    const { caveats } = await compare({ maxDepth: 1 }, marks);
    assert.match(caveats.join(), /omits the comments.*expands no directory/);
  });
});
