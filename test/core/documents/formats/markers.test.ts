import assert from "node:assert/strict";
import { applyEdits, insertLineAbove } from "../../../../src/core/documents/edit/textEdits";
import { getDocumentFormat } from "../../../../src/core/documents/formats/knownFormats";
import { canContainTree } from "../../../../src/core/documents/formats/prefilter";
import {
  findIgnoredBlocks,
  formatIgnoreComment,
  formatMarker,
  findMarkers,
} from "../../../../src/core/documents/markers/marker";
import { joinDocumentLines } from "../../../support/formats";

const FENCE = ["´´´text", "src/", "´´´"];
const parseMarkers = (name: string, text: string) =>
  findMarkers(getDocumentFormat(name).parse(text));

describe("a marker", () => {
  const followed: [string, ...string[]][] = [
    ["a.md", "<!-- treescribe src -->", "<!-- prettier-ignore -->", ...FENCE],
    ["a.md", "<!-- treescribe src -->", "", "<!-- markdownlint-disable", "MD013 -->", "", ...FENCE],
    ["a.md", "<!-- prettier-ignore --><!-- treescribe src -->", ...FENCE],
    ["a.md", "{/* treescribe src */}", ...FENCE],
    ["a.md", "<details>", "<!-- treescribe src -->", "<pre>", "src/", "</pre>", "</details>"],
    [
      "a.md",
      '??? tip "Files"',
      "    <!-- treescribe src -->",
      ...FENCE.map((line) => `    ${line}`),
    ],
    [
      "a.md",
      '=== "A"',
      "",
      "    !!! note",
      "",
      ...["<!-- treescribe src -->", ...FENCE].map((line) => `        ${line}`),
    ],
    ["a.mdx", "{ /* treescribe src */ }", "{/* prettier-ignore */}", ...FENCE],
    ["a.mdx", "Words", "{", "  /* treescribe src */", "}", "", ...FENCE],
    ["a.mdx", "<!-- treescribe src -->", ...FENCE],
    ["a.rst", ".. treescribe src", "", ".. other comment", "", "The files::", "", "  src/"],
    [
      "a.rst",
      ".. note::",
      "",
      "   .. treescribe",
      "      src",
      "   .. code:: text",
      "",
      "      src/",
    ],
    [
      "a.adoc",
      "====",
      "// treescribe src",
      "// vale off",
      "",
      ".Files",
      "[source]",
      "----",
      "src/",
      "----",
      "====",
    ],
    ["a.adoc", "Title", "-----", "", "Words", "//treescribe src", "....", "src/", "...."],
  ];
  for (const [name, ...lines] of followed) {
    it(`finds its tree in ${name}: ${lines.slice(0, 2).join(" ")}`, () => {
      for (const text of [
        joinDocumentLines(...lines),
        `\ufeff${joinDocumentLines(...lines).replaceAll("\n", "\r\n")}`,
      ]) {
        const seen = parseMarkers(name, text).map((each) => [
          each.argumentText.trim(),
          each.error,
          each.documentBlock?.lines,
        ]);
        assert.deepEqual(seen, [["src", undefined, ["src/"]]]);
      }
    });
  }

  const refused: [string, RegExp, ...string[]][] = [
    ["a.md", /line of its own/, "The files <!-- treescribe src -->"],
    ["a.md", /line of its own/, "## Files <!-- treescribe src -->"],
    ["a.md", /line of its own/, "| a |", "| - |", "| <!-- treescribe src --> |"],
    ["a.md", /not closed/, "<!-- treescribe src ->"],
    ["a.md", /"Treescribe" is not/, "<!-- Treescribe src -->"],
    ["a.md", /"treescribe-ingore" is not/, "<!-- treescribe-ingore -->"],
    ["a.md", /"- treescribe" is not/, "<!--- treescribe src --->"],
    ["a.md", /<!-- treescribe DIRECTORY -->/, "<!– treescribe src –>"],
    ["a.md", /<!-- treescribe DIRECTORY -->/, "[//]: # (treescribe src)"],
    ["a.md", /<!-- treescribe DIRECTORY -->/, ".. treescribe src"],
    ["a.md", /<!-- treescribe-ignore -->/, "// treescribe-ignore"],
    ["a.mdx", /\{\/\* treescribe DIRECTORY/, "{/_ treescribe src _/}"],
    ["a.mdx", /not closed/, "{/* treescribe src }"],
    ["a.rst", /\.\. treescribe DIRECTORY/, "<!-- treescribe src -->"],
    ["a.rst", /after a blank line/, "Words", ".. treescribe src"],
    ["a.rst", /\.\. treescribe DIRECTORY/, "..treescribe src"],
    ["a.rst", /two colons/, ".. treescribe:: src"],
    ["a.rst", /part of the comment/, ".. treescribe src", "", "   src/"],
    ["a.adoc", /\/\/ treescribe DIRECTORY/, "<!-- treescribe src -->"],
    ["a.adoc", /\/\/ treescribe DIRECTORY/, ".. treescribe src"],
    ["a.adoc", /\/\/ treescribe DIRECTORY/, "////", "treescribe src", "////"],
  ];
  for (const [name, why, ...lines] of refused) {
    it(`is an error in ${name}: ${lines.join(" ")}`, () => {
      const text = joinDocumentLines(...lines, "", ...FENCE);
      assert.ok(canContainTree(text));
      assert.match(parseMarkers(name, text)[0]?.error ?? "", why);
    });
  }

  const examples: [string, ...string[]][] = [
    ["a.md", "Type ´<!-- treescribe src -->´, or ´´.. treescribe src´´, or \\<!-- treescribe -->."],
    ["a.md", "´´´´md", "<!-- treescribe src -->", "´´´´"],
    ["a.md", "    <!-- treescribe src -->"],
    ["a.md", "!!! note", "", "        <!-- treescribe src -->"],
    ["a.md", "<pre>", "<!-- treescribe src -->", "</pre>"],
    ["a.md", "<!-- Treescribe keeps this up to date -->"],
    ["a.md", "See https://treescribe.example and [it](../treescribe)."],
    ["a.mdx", "Type ´{/* treescribe src */}´."],
    ["a.rst", "Type ´´<!-- treescribe src -->´´, or::", "", "   .. treescribe src"],
    ["a.rst", ".. code-block:: rst", "", "   .. treescribe src"],
    ["a.adoc", "Type ´<!-- treescribe src -->´, or", "", "----", "// treescribe src", "----"],
    ["a.adoc", "////", "// treescribe src", "////"],
  ];
  for (const [name, ...lines] of examples) {
    it(`is ignored as an example in ${name}: ${lines.join(" ")}`, () =>
      assert.deepEqual(parseMarkers(name, joinDocumentLines(...lines, "", ...FENCE)), []));
  }
});

describe("a comment inserted above a block", () => {
  const blocks: [string, ...string[]][] = [
    ["a.md", "Words", "<pre><code>src/", "a.ts</code></pre>"],
    ["a.md", "- <pre>", "  src/", "  </pre>"],
    ["a.md", "<table><tr>", "<td><pre>", "src/", "</pre></td>"],
    ["a.md", "!!! note", "    - ´src/´"],
    ["a.mdx", "Words", ...FENCE],
    ["a.rst", "Files", "=====", "The files,", "all of them::", "", "  src/"],
    ["a.rst", "* The files::", "", "    src/"],
    ["a.rst", ".. note::", "", "   .. code-block::", "      :caption: Files", "", "      src/"],
    ["a.rst", ".. table:: Files", "", "   === ===", "   a   b", "   === ==="],
    ["a.adoc", "* Step", "+", ".Files", "[source]", "----", "src/", "----"],
    ["a.adoc", "Words", "", " src/", " a.ts"],
  ];
  for (const [name, ...lines] of blocks) {
    it(`applies to it in ${name}: ${lines.slice(0, 2).join(" ")}`, () => {
      const [format, text] = [getDocumentFormat(name), joinDocumentLines(...lines)];
      const parts = format.parse(text);
      const { documentBlock } =
        parts.blocks.findLast((each) => each.documentBlock.shape !== "list") ?? parts.blocks[0];
      const put = (comment: string) =>
        applyEdits(text, [insertLineAbove(documentBlock, comment, parts.lines)]);
      assert.deepEqual(
        parseMarkers(name, put(formatMarker(".", format)))[0].documentBlock?.lines,
        documentBlock.lines,
      );
      assert.equal(findIgnoredBlocks(format.parse(put(formatIgnoreComment(format)))).lines.size, 1);
    });
  }
});

describe("a tree that is commented out", () => {
  const comments = { "a.md": ["<!--", "-->"], "a.mdx": ["{/*", "*/}"], "a.adoc": ["////", "////"] };
  for (const [name, [open, close]] of Object.entries(comments)) {
    it(`is not a block in ${name}`, () =>
      assert.deepEqual(
        getDocumentFormat(name).parse(joinDocumentLines(open, "", ...FENCE, "", close)).blocks,
        [],
      ));
  }
});
