import assert from "node:assert/strict";
import type { Options } from "../../../src/core/options/optionTable";
import { styleType } from "../../../src/core/options/rows/formatOptions";
import {
  NO_ADJUSTMENTS,
  UndoHistory,
  type Adjustments,
} from "../../../src/extension/preview/adjustments";
import { detectShell, quoteCommand } from "../../../src/extension/preview/commandLine";
import { dedent, makeDirectory, type Files } from "../../support/directories";
import { renderTreeText } from "../../support/engine";
import { renderPreview } from "../../support/renderPreview";

async function expectPreview(files: Files | string[], changes: Partial<Adjustments>, text: string) {
  assert.equal((await renderPreview(makeDirectory(files), changes)).text, dedent(text));
}

describe("a comment typed in the preview", () => {
  it("is in the text of every style", async () => {
    const directory = makeDirectory(["a/b/c"]);
    for (const style of Object.keys(styleType.choices) as Options["style"][]) {
      const { text } = await renderPreview(directory, {
        options: { style },
        comments: [["a/b/c", "Mine"]],
      });
      assert.match(text, /Mine/, style);
    }
  });

  it("overrides a .info file, and keeps its directory from being condensed", () =>
    expectPreview(
      { "a/b/c/d": "", e: "", ".info": "e\n\tTheirs\n" },
      {
        options: { info: true, condense: true, hidden: false },
        comments: [
          ["", "Top"],
          ["a", "Outer"],
          ["a/b/c", "Inner"],
          ["e", "Mine"],
        ],
      },
      `
      root/          # Top
      ├── a/         # Outer
      │   └── b/c/   # Inner
      │       └── d
      └── e          # Mine
      `,
    ));

  it("overrides a description, also under a budget, and leaves the others", async () => {
    const directory = makeDirectory({
      "a.py": '"""Adds up the basket."""',
      "b.py": '"""Takes the payment."""',
    });
    for (const fit of [0, 3]) {
      const options = { describe: true, fit };
      const { text } = await renderPreview(directory, { options, comments: [["a.py", "Mine"]] });
      assert.match(text, /a\.py +# Mine\n.*b\.py +# Takes the payment/);
    }
  });

  it("removes the description when it is emptied, until that is restored", async () => {
    const directory = makeDirectory({
      "a.py": '"""Adds up the basket."""',
      "b.py": '"""Takes the payment."""',
    });
    const history = new UndoHistory({ ...NO_ADJUSTMENTS, options: { describe: true } });
    const renderText = async () => (await renderPreview(directory, history.current)).text;
    const described = await renderText();
    for (const typed of ["Adds", ""]) history.setComment("a.py", typed, "first", true);
    assert.equal(await renderText(), "root/\n├── a.py\n└── b.py  # Takes the payment\n");
    history.setMark("undescribed", "a.py", false);
    assert.equal(await renderText(), described);
    for (const typed of ["", "Mine"]) history.setComment("a.py", typed, "second", true);
    assert.deepEqual(history.current.undescribed, []);
  });

  it("keeps its row under a budget or a cap, regardless of its rank", async () => {
    const code = Array.from({ length: 30 }, (_, index) => `src/part${index}.ts`);
    const directory = makeDirectory([
      ...code,
      "vendor/a",
      "vendor/old/a",
      "vendor/old/z.png",
      "z.lock",
    ]);
    const comments = [
      ["vendor/old/z.png", "Logo"],
      ["z.lock", "Pins"],
    ] as const;
    for (const options of [{ fit: 10 }, { fitChars: 240 }, { perFolder: 2 }]) {
      const { text, applied } = await renderPreview(directory, { options, comments });
      assert.deepEqual(applied.comments, comments, text);
      assert.match(text, /… \d+ more/);
    }
    const { text } = await renderPreview(directory, {
      options: { perFolder: 1 },
      comments: [["src/part7.ts", "Mine"]],
    });
    assert.match(text, /part7\.ts +# Mine\n.*… 29 more files/);
  });

  it("is named in a note, with the cause, whenever the text lacks it", async () => {
    const directory = makeDirectory(["a/x", "a/y", "a/z", "b"]);
    const getNotes = async (changes: Partial<Adjustments>) =>
      (await renderPreview(directory, { ...changes, comments: [["a/z", "Last"]] })).notes;
    assert.deepEqual(await getNotes({}), []);
    for (const [changes, cause] of [
      [{ folded: ["a"] }, "in a collapsed directory"],
      [{ leftOut: ["a"] }, "excluded in the preview"],
      [{ options: { maxDepth: 1 } }, "beyond the depth limit"],
      [{ options: { exclude: ["z"] } }, "filtered out or deleted"],
      [{ options: { fit: 3 } }, "truncated to fit"],
    ] satisfies [Partial<Adjustments>, string][]) {
      assert.deepEqual(await getNotes(changes), [`Comments saved but not shown: a/z (${cause}).`]);
    }
  });

  it("has its leading comment delimiters stripped", () => {
    const getStoredComment = (typed: string) => {
      const history = new UndoHistory(NO_ADJUSTMENTS);
      history.setComment("a", typed);
      return history.current.comments[0]?.[1];
    };
    for (const typed of ["# text", " ##  text", "# # text", "// text"])
      assert.equal(getStoredComment(typed), "text");
    for (const typed of ["#12 is fixed here", "C# sources"])
      assert.equal(getStoredComment(typed), typed);
    assert.equal(getStoredComment("#"), undefined);
  });

  it("is one undo step, and cancelling reverts only the current edit", () => {
    const history = new UndoHistory(NO_ADJUSTMENTS);
    for (const text of ["O", "On", "One "]) history.setComment("a", text, "first");
    history.cancelEdit("untouched");
    history.setComment("a", "Two", "second");
    history.cancelEdit("second");
    assert.deepEqual(history.current.comments, [["a", "One"]]);
    history.undo();
    assert.deepEqual([history.current.comments, history.canUndo], [[], false]);
  });
});

describe("a selected entry that the preview lacks", () => {
  it("is listed in a note, with the cause", async () => {
    const directory = makeDirectory(["a/b/c/x", "d", "e", "f", "g"]);
    const selection = new Map(["a/b", "d", "e", "f", "old"].map((path) => [path, true]));
    const getNotes = async (options: Partial<Options>) =>
      (await renderPreview(directory, { options }, { selection: selection })).notes;
    const deletedNote = "Selected but not shown: old (filtered out or deleted).";
    assert.deepEqual(await getNotes({ condense: true, exclude: ["d"] }), [deletedNote]);
    assert.deepEqual(await getNotes({ perFolder: 1 }), [
      "Selected but not shown: d, e, f (truncated to fit).",
      deletedNote,
    ]);
  });
});

describe("a directory opened past the depth limit", () => {
  it("shows one more level, and its neighbours none", () =>
    expectPreview(
      ["a/b/c/d", "a/e", "f/g"],
      { options: { maxDepth: 1 }, opened: ["a/b", "a"] },
      `
      root/
      ├── a/
      │   ├── b/
      │   │   └── c/
      │   └── e
      └── f/
      `,
    ));

  it("is filtered and shaped as with a deeper limit", async () => {
    const directory = makeDirectory(["a/b/c.ts", "a/empty/", "a/d.ts", "a/e.js", "a/f/g.js"]);
    for (const options of [
      { prune: true, include: ["*.ts"] },
      { filter: ".ts" },
      { folderSizes: true, sort: "size" },
      { folderSizes: true, foldersOnly: true },
      { condense: true, exclude: ["*.*s", "empty", "f"] },
      { perFolder: 2, report: true },
      { counts: true, prune: true },
      { counts: true, foldersOnly: true },
      { counts: true, condense: true, exclude: ["*.*s", "empty", "f"] },
    ] satisfies Partial<Options>[]) {
      const { text } = await renderPreview(directory, {
        options: { ...options, maxDepth: 1 },
        opened: ["a"],
      });
      assert.equal(text, await renderTreeText(directory, { ...options, maxDepth: 2 }));
    }
  });

  it("is offered only where there is something to show", async () => {
    const directory = makeDirectory([
      "empty/",
      "full/a",
      "full/b",
      "full/c",
      "hidden/node_modules/a",
    ]);
    const getRowStates = async (options: Partial<Options>) =>
      (await (await renderPreview(directory, { options })).lineIndex.getLines(1, 3)).map(
        ({ entry }) => [entry?.hidesEntries, entry?.folding?.mark],
      );
    const plain = [false, undefined];
    assert.deepEqual(await getRowStates({ maxDepth: 1 }), [plain, [true, "opened"], plain]);
    assert.deepEqual(await getRowStates({ fit: 5 }), [plain, [true, undefined], plain]);
  });
});

describe("the quoting of the preview's command line", () => {
  it("is the same for every shell where it can be", () => {
    const words = ["--fit", "25", "./a b/\\[id\\]", "*.ts", "it's", "a,b", "@x", "1kb", "a&b"];
    const text = `--fit 25 "./a b/\\[id\\]" "*.ts" "it's" "a,b" "@x" "1kb" "a&b"`;
    for (const shell of ["sh", "cmd", "PowerShell"] as const)
      assert.deepEqual(quoteCommand(words, shell), { text, isPortable: true });
  });

  it("is otherwise that of the default terminal", () => {
    const quoteFor = (program: string) =>
      quoteCommand(["$it's", "%OS%", "a b\\"], detectShell(program));
    assert.deepEqual(quoteFor("C:\\Windows\\System32\\CMD.exe"), {
      text: `"$it's" ^%"OS"^% "a b\\\\"`,
      isPortable: false,
    });
    for (const program of ["C:\\v1.0\\powershell.exe", "/usr/bin/pwsh"])
      assert.equal(quoteFor(program).text, `'$it''s' '%OS%' 'a b\\'`);
    assert.equal(quoteFor("/bin/bash").text, `'$it'\\''s' %OS% 'a b\\'`);
  });
});
