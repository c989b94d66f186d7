import assert from "node:assert/strict";
import * as fc from "fast-check";
import { applyEdits, replaceBlockLines } from "../../../../src/core/documents/edit/textEdits";
import { documentFormats } from "../../../../src/core/documents/formats/knownFormats";
import { findMarkers } from "../../../../src/core/documents/markers/marker";

const PIECES = [
  ...[
    "",
    "",
    "",
    "Words",
    "Files::",
    "```",
    "----",
    "....",
    "////",
    "|===",
    "+",
    "[source]",
    "===",
  ],
  ...[
    "- a.ts",
    "* ``a.ts``",
    "** a.ts",
    "* - a.ts",
    "a.ts:: b",
    "| a.ts | b |",
    "|a.ts",
    "``a.ts``",
  ],
  ...[
    "+------+---+",
    "=====  =",
    "a.ts   b",
    ".. code::",
    ".. list-table::",
    "..",
    "| --- | --- |",
  ],
  ...["<pre>", "</pre>", "<pre><code>a.ts", "a.ts</code></pre>", "└── a.ts", "!!! note", "[a]: b"],
  ...["<!-- treescribe -->", "{/* treescribe", "*/}", "-->", ".. treescribe", "// treescribe"],
];
const line = fc.tuple(
  fc.constantFrom("", "", "", "  ", "    ", "\t", "> "),
  fc.constantFrom(...PIECES),
);
const jumble = fc
  .array(line, { maxLength: 14 })
  .map((all) => all.map((each) => each.join("")).join("\n"));

describe("randomly generated markup", () => {
  for (const format of documentFormats) {
    it(`parses as ${format.name}, and a rename in a block loses no word`, () =>
      fc.assert(
        fc.property(jumble, (text) => {
          const parsed = format.parse(text);
          const { lines, blocks } = parsed;
          for (const { line } of findMarkers(parsed)) assert.ok(line < lines.length);
          const splitWords = (all: string) => all.match(/[a-z]+/gi) ?? [];
          for (const { documentBlock } of blocks) {
            const renamed = documentBlock.lines.map((each) => each.replace("a.ts", "renamed.ts"));
            const after = applyEdits(text, replaceBlockLines(documentBlock, renamed, lines));
            assert.deepEqual(splitWords(after.replaceAll("renamed.ts", "a.ts")), splitWords(text));
          }
        }),
        { seed: 7, numRuns: 2000 },
      ));
  }
});
