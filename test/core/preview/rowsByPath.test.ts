import assert from "node:assert/strict";
import { Scheduler } from "../../../src/core/base/scheduler";
import { parseMarkerArguments } from "../../../src/core/documents/markers/markerFlags";
import { resolveDocumentScope } from "../../../src/core/documents/project/scope";
import { renderNewBlock } from "../../../src/core/documents/update/live/updateBlock";
import { tidyDefaults } from "../../../src/core/options/optionTable";
import {
  NO_ADJUSTMENTS,
  UndoHistory,
  type Adjustments,
} from "../../../src/extension/preview/adjustments";
import { LiveBlockRenderer } from "../../../src/extension/preview/liveBlockRenderer";
import { asyncFileSystem } from "../../../src/node/asyncFileSystem";
import { toLocation } from "../../../src/node/location";
import { makeDirectory } from "../../support/directories";
import { updateDocument } from "../../support/documents";
import { createIsolatedGit } from "../../support/git";
import { renderPreview } from "../../support/renderPreview";

describe("the preview's cursor", () => {
  /** Returns the path of the cursor after `changes`, if it was on `path`. */
  async function getCursorPath(path: string, changes: Partial<Adjustments>) {
    const directory = makeDirectory(["a/b/x", "a/b/y", "a/b/z", "c/only", "d"]);
    const before = await (await renderPreview(directory, {})).lineIndex.getLines(0, 99);
    const { lineIndex } = await renderPreview(directory, changes);
    const line = lineIndex.findCursorLine(before.find(({ entry }) => entry?.path === path)!.entry!);
    return lineIndex.getRow(line!)?.path;
  }

  it("stays on its entry when the rows above it change", async () => {
    for (const changes of [
      { folded: ["a"] },
      { folded: ["a"], options: { fit: 6 } },
      { leftOut: ["a"] },
      { options: { reverse: true, details: true, style: "json" } },
    ] satisfies Partial<Adjustments>[])
      assert.equal(await getCursorPath("c", changes), "c");
    assert.equal(await getCursorPath("a", { options: { condense: true } }), "a/b");
  });

  it("moves to a sibling if its entry disappears, or else to the nearest directory", async () => {
    assert.equal(await getCursorPath("a/b/y", { leftOut: ["a/b/y"] }), "a/b/z");
    assert.equal(await getCursorPath("a/b/z", { leftOut: ["a/b/z"] }), "a/b/y");
    assert.equal(await getCursorPath("a", { leftOut: ["a"] }), "c");
    assert.equal(await getCursorPath("c/only", { leftOut: ["c/only"] }), "c");
    assert.equal(await getCursorPath("a/b/y", { folded: ["a"] }), "a");
  });
});

describe("a click on a directory", () => {
  it("folds or opens it, and keeps its row, however tight the budget", async () => {
    const code = Array.from({ length: 30 }, (_, index) => `src/part${index}.ts`);
    const directory = makeDirectory([
      ...code,
      "vendor/old/a",
      "vendor/old/b",
      "vendor/x",
      "vendor/y",
    ]);
    const folded = await renderPreview(directory, { options: { fit: 8 }, folded: ["vendor/old"] });
    assert.match(folded.text, /old\/\n.*…\n/);
    assert.equal(folded.tree.pinnedPath, "vendor/old");
    const options = { fit: 11, maxDepth: 1 };
    const opened = await renderPreview(directory, { options, opened: ["src", "vendor"] });
    assert.match(opened.text, /src\/\n.*part0[^]*vendor\/.*\n.*old\//);
  });

  it("clears the opposite mark", () => {
    const history = new UndoHistory(NO_ADJUSTMENTS);
    history.setMark("folded", "src", true);
    history.setMark("opened", "src", true);
    assert.deepEqual(history.current, { ...NO_ADJUSTMENTS, opened: ["src"] });
    history.setMark("folded", "src", true);
    assert.deepEqual(history.current, { ...NO_ADJUSTMENTS, folded: ["src"] });
  });
});

describe("a live block from the preview", () => {
  const code = Array.from({ length: 20 }, (_, index) => `src/part${index}.ts`);
  const files = ["empty/", "one/two/x", ...code, "z.lock"];

  /** Also checks that an update finds the block current. */
  async function renderBlock(flags: string, changes: Partial<Adjustments>) {
    const directory = makeDirectory(files);
    createIsolatedGit().git(directory, "init", "-q");
    const markerArguments = parseMarkerArguments(`. ${flags}`);
    const options = { ...tidyDefaults, ...markerArguments.options, ...changes.options };
    const { lineIndex, applied } = await renderPreview(directory, { ...changes, options });
    const renderer = new LiveBlockRenderer(lineIndex.result, options, applied.comments);
    const scope = await resolveDocumentScope(`${toLocation(directory)}/README.md`, {
      fileSystem: asyncFileSystem,
      scheduler: new Scheduler(),
    });
    const text = (await renderNewBlock(scope, markerArguments, renderer.render)).join("\n");
    const document = `<!-- treescribe . ${flags} -->\n\`\`\`\n${text}\n\`\`\`\n`;
    assert.deepEqual(await updateDocument(directory, document), {
      text: document,
      lost: [],
      problems: [],
    });
    return { text, notes: renderer.notes };
  }
  const comments = [
    ["src/part9.ts", "Ninth"],
    ["z.lock", "Pins"],
  ] as const;
  const NO_EMPTY = "Entries not in the block: empty (empty or ignored, so not in a fresh clone).";

  it("has each comment on its entry, though its rows differ from the preview's", async () => {
    for (const flags of ["", "--style paths", "--style ascii -r", "--style markdown", "--fit 9"]) {
      const { text, notes } = await renderBlock(flags, { comments });
      assert.match(text, /part9\.ts +# Ninth$/m, flags);
      assert.match(text, /z\.lock +# Pins$/m, flags);
      assert.equal(notes[0], NO_EMPTY);
    }
  });

  it("lists the omitted entries and comments, with the cause", async () => {
    const getNotes = async (flags: string, changes: Partial<Adjustments>) =>
      (await renderBlock(`${flags} -I empty`, changes)).notes;
    assert.deepEqual(await getNotes("", { comments }), []);
    assert.deepEqual(await getNotes("-L 1", { comments, opened: ["src"] }), [
      "Entries not in the block: src/part0.ts, src/part1.ts, src/part2.ts and 17 more (beyond the depth limit).",
      "Comments not in the block: src/part9.ts (beyond the depth limit).",
    ]);
    assert.deepEqual(await getNotes("--per-folder 3", { comments }), [
      "Entries not in the block: src/part9.ts (truncated to fit).",
      "Comments not in the block: src/part9.ts (truncated to fit).",
    ]);
    assert.deepEqual(await getNotes("--condense", { comments: [["one", "Outer"]] }), [
      "Comments not in the block: one (condensed into one row).",
    ]);
    assert.match(
      (await getNotes("--style json", { comments })).join(),
      /part9\.ts, z\.lock .*regenerated/,
    );
    assert.match((await getNotes("", { options: { columns: ["size"] } })).join(), /sizes/);
  });
});
