import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import * as fc from "fast-check";
import { UserError } from "../../../src/core/base/errors";
import type { Options } from "../../../src/core/options/optionTable";
import { styleType } from "../../../src/core/options/rows/formatOptions";
import { NO_ADJUSTMENTS, UndoHistory } from "../../../src/extension/preview/adjustments";
import { CachedFileSystem } from "../../../src/extension/render/cachedFileSystem";
import { parseWebviewMessage } from "../../../src/extension/preview/messages";
import { RenderQueue } from "../../../src/extension/preview/renderQueue";
import { asyncFileSystem } from "../../../src/node/asyncFileSystem";
import { toLocation } from "../../../src/node/location";
import { makeDirectory, writeFiles } from "../../support/directories";
import { renderTreeText } from "../../support/engine";
import { renderPreview } from "../../support/renderPreview";

describe("the cache of the preview and the sidebar", () => {
  const countNodes = ({ children = new Map() }): number =>
    children.values().reduce((sum, child) => sum + countNodes(child), 1);
  const getSize = (cache: CachedFileSystem) => countNodes(cache["root"]);

  function createCache(directory: string) {
    const listed: string[] = [];
    const list: typeof asyncFileSystem.readDirectory = (absolutePath, listOptions) => {
      listed.push(path.relative(directory, absolutePath));
      return asyncFileSystem.readDirectory(absolutePath, listOptions);
    };
    const cache = new CachedFileSystem(
      { ...asyncFileSystem, readDirectory: list },
      toLocation(directory),
    );
    const renderTree = async (options: Partial<Options> = {}) => {
      listed.length = 0;
      return renderTreeText(directory, options, { fileSystem: cache });
    };
    return { cache, listed, renderTree };
  }

  it("lists again only for stats that it lacks, or a directory that changed", async () => {
    const directory = makeDirectory(["a/b/c", "d/e"]);
    const { cache, listed, renderTree } = createCache(directory);
    await renderTree();
    for (const options of [{ maxDepth: 1 }, { condense: true }, { reverse: true }, {}]) {
      assert.equal(await renderTree(options), await renderTreeText(directory, options));
      assert.deepEqual(listed, []);
    }
    writeFiles(directory, ["d/f"]);
    assert.equal(cache.invalidate("d/f", false), true);
    assert.match(await renderTree(), / f\n/);
    assert.deepEqual(listed, ["d"]);
    await renderTree({ columns: ["size"] });
    assert.equal(listed.length, 4);
  });

  it("reads a description again only after its file is edited", async () => {
    const directory = makeDirectory({ "cart.py": '"""Adds up the basket."""\n' });
    const { cache, renderTree } = createCache(directory);
    await renderTree({ describe: true });
    writeFiles(directory, { "cart.py": '"""Takes the payment."""\n' });
    assert.match(await renderTree({ describe: true }), /# Adds up the basket/);
    assert.equal(cache.invalidate("cart.py", true), true);
    assert.match(await renderTree({ describe: true }), /# Takes the payment/);
  });

  it("neither requests a render nor grows for changes that affect no row", async () => {
    const { cache, renderTree } = createCache(
      makeDirectory({ "node_modules/a": "", "a/b/c": "", "x.log": "", ".gitignore": "*.log" }),
    );
    await renderTree();
    assert.equal(cache.invalidate("a/b/c", true), false);
    await renderTree({ maxDepth: 1 });
    const size = getSize(cache);
    for (let index = 0; index < 50_000; index++)
      assert.equal(
        cache.invalidate(`node_modules/${index % 2 ? "" : "deep/"}${index}`, false),
        false,
      );
    assert.equal(getSize(cache), size);
    // Only the first render listed this directory, so only the first event discards anything.
    assert.equal(cache.invalidate("a/b/new", false), true);
    await renderTree({ maxDepth: 1 });
    assert.equal(cache.invalidate("a/b/newer", false), false);
    cache.clear();
    await renderTree();
    assert.equal(cache.invalidate("x.log", true), false);
    assert.equal(cache.invalidate(".gitignore", true), true);
  });

  it("shrinks when a directory is deleted, with or without an event", async () => {
    const directory = makeDirectory(["keep"]);
    const { cache, renderTree } = createCache(directory);
    await renderTree();
    const size = getSize(cache);
    for (const invalidate of [() => cache.invalidate("out", false), () => cache.clear()]) {
      writeFiles(directory, ["out/a/b/c", "out/d/e"]);
      invalidate();
      await renderTree();
      assert.ok(getSize(cache) > size);
      fs.rmSync(path.join(directory, "out"), { recursive: true });
      invalidate();
      await renderTree();
      assert.equal(getSize(cache), size);
    }
  });

  it("matches an uncached walk after any changes, rendering only when invalidated", async () => {
    const segments = fc.array(fc.constantFrom("a", "b", ".gitignore"), {
      minLength: 1,
      maxLength: 3,
    });
    const step = fc.record({ segments, contents: fc.constantFrom(undefined, "", "a\n", "b/\n") });
    const options = fc.record({
      maxDepth: fc.nat(2),
      prune: fc.boolean(),
      folderSizes: fc.boolean(),
    });
    const property = fc.property(fc.array(step), options, async (steps, options) => {
      const directory = makeDirectory();
      const { cache, renderTree } = createCache(directory);
      let rendered = await renderTree(options);
      for (const { segments, contents } of steps) {
        const paths = segments.map((_, index) => segments.slice(0, index + 1).join("/"));
        const kinds = paths.map((item) => asyncFileSystem.stat(`${directory}/${item}`));
        const found = (await Promise.all(kinds)).map((entry) => entry?.kind);
        const last = paths[paths.length - 1];
        if (found.slice(0, -1).includes("file")) continue;
        let needsRender: boolean[];
        if (contents === undefined || found.at(-1) === "directory") {
          fs.rmSync(path.join(directory, last), { recursive: true, force: true });
          needsRender = found.at(-1) ? [cache.invalidate(last, false)] : [];
        } else {
          writeFiles(directory, { [last]: contents });
          needsRender = paths.map(
            (item, index) => found[index] !== "directory" && cache.invalidate(item, !!found[index]),
          );
        }
        if (needsRender.includes(true)) rendered = await renderTree(options);
        assert.equal(rendered, await renderTreeText(directory, options));
      }
    });
    await fc.assert(property, { seed: 5, numRuns: 150 });
  });
});

describe("the preview's lines", () => {
  const indexLines = async (
    files: string[],
    options: Partial<Options> = {},
    folded: string[] = [],
  ) => (await renderPreview(makeDirectory(files), { options, folded })).lineIndex;

  it("concatenate to the text in every style", async () => {
    for (const style of Object.keys(styleType.choices) as Options["style"][]) {
      const lineIndex = await indexLines(["a/b/c", "a/😀", "d"], {
        style,
        report: true,
        fence: true,
      });
      const lines = await lineIndex.getLines(0, 1000);
      const text = lines.map(({ before, name, after }) => `${before}${name}${after}\n`).join("");
      assert.equal(text, lineIndex.result.text);
      assert.equal(lineIndex.counts.characters, [...text].length);
      assert.equal(lines.find(({ entry }) => entry?.path === "a/b")?.entry?.folding?.isOpen, true);
    }
  });

  it("describe the exclusion, expansion and position of each row", async () => {
    const lineIndex = await indexLines(["a/b/c", "d/e", "f/"], { condense: true }, ["d"]);
    assert.deepEqual(
      (await lineIndex.getLines(0, 9)).map(({ entry: e }) => [
        e?.excludePath,
        e?.folding?.isOpen,
        e?.parentLine,
        e?.siblingCount,
      ]),
      [
        [undefined, undefined, undefined, 1],
        ["a", true, 0, 3],
        ["a/b/c", undefined, 1, 1],
        ["d", false, 0, 3],
        [undefined, undefined, 3, 1],
        ["f", undefined, 0, 3],
      ],
    );
  });

  it("clip a very long line, and count what is left", async () => {
    const files = Array.from({ length: 200 }, (_, index) => `${index}`);
    const lineIndex = await indexLines(files, { style: "json", noIndent: true });
    const [{ before, name, after, clipped = 0 }] = await lineIndex.getLines(0, 1);
    assert.equal((before + name + after).length, 2000);
    assert.equal(2000 + clipped + 1, lineIndex.result.text.length);
  });
});

describe("the preview's adjustments", () => {
  it("undoes typing in one field as one step", () => {
    const history = new UndoHistory(NO_ADJUSTMENTS);
    history.setMark("folded", "a", true);
    for (const glob of ["*", "*.", "*.ts"])
      history.change({ options: { include: [glob] } }, "include");
    history.undo();
    assert.deepEqual(history.current, { ...NO_ADJUSTMENTS, folded: ["a"] });
    history.redo();
    assert.deepEqual(history.current.options, { include: ["*.ts"] });
  });

  it("excludes a directory although an entry in it was selected", async () => {
    const directory = makeDirectory(["a/b", "c", "d"]);
    const picks = new Map(["a/b", "c"].map((item) => [item, true]));
    const { text } = await renderPreview(directory, { leftOut: ["a"] }, { selection: picks });
    assert.equal(text, "root/\n└── c\n");
  });

  it("renders once more for any number of changes during a render", async () => {
    const finish: (() => void)[] = [];
    const signals: AbortSignal[] = [];
    const queue = new RenderQueue((signal) => {
      signals.push(signal);
      return new Promise((resolve) => finish.push(resolve));
    });
    queue.restart();
    queue.restart();
    for (let index = 0; index < 1000; index++) queue.schedule();
    assert.deepEqual(
      signals.map(({ aborted }) => aborted),
      [true, false],
    );
    for (let round = 0; round < 2; round++) {
      finish.forEach((resolve) => resolve());
      await new Promise(setImmediate);
    }
    assert.deepEqual(
      signals.map(({ aborted }) => aborted),
      [true, true, false],
    );
  });

  it("rejects malformed messages", () => {
    const mark = { type: "mark", mark: "folded", path: "a", isOn: true };
    assert.deepEqual(parseWebviewMessage(mark), mark);
    for (const message of [
      null,
      "ready",
      { type: "constructor" },
      { ...mark, mark: "options" },
      { ...mark, path: 1 },
      { type: "comment", path: "a", text: 1, editId: "" },
      { type: "action", action: "delete" },
      { type: "lines", first: -1, count: 1 },
      { type: "lines", first: 0, count: 1, cursor: { path: 1 } },
      { type: "lines", first: 0, count: 100_000 },
      { type: "set", options: [], isTyped: false },
      { type: "image", format: "exe", bytes: new Uint8Array(1) },
    ]) {
      assert.throws(() => parseWebviewMessage(message), UserError);
    }
  });
});
