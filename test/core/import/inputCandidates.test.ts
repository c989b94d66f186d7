import assert from "node:assert/strict";
import {
  findInputAtCursor,
  findInputInClipboard,
  type InputCandidates,
} from "../../../src/core/import/find/inputCandidates";
import type { TextType } from "../../../src/core/import/find/paragraphs";
import { parsePastedText } from "../../../src/core/import/find/treeRanges";
import { programOutputs } from "../../support/programOutputs";
import { formatEntries } from "../../support/text";

/** The texts that are offered, with a `?` first if the user is asked. */
const formatCandidates = ({ candidates, isUnambiguous }: InputCandidates) =>
  (isUnambiguous ? [] : ["?"]).concat(candidates.map(({ text }) => text.replace(/^\n+|\s+$/g, "")));

/** The cursor is at `§`, or else at the end. */
async function findCandidates(
  marked: string,
  { clipboard = "", type = "text", searchesWholeDocument = false } = {},
) {
  const lines = marked.replace("§", "").split("\n");
  const cursor = marked.split("§")[0].split("\n").length - 1;
  const context = {
    lines,
    cursor,
    type: type as TextType,
    searchesWholeDocument,
    readClipboard: async () => clipboard,
  };
  return formatCandidates(await findInputAtCursor(context, {}));
}

const DRAWING = "kit/\n├── src/\n│   └── a.ts\n└── b.md";
const OTHER = "web/\n└── c.css";
const ANSWER = `Here is a layout:\n\n\`\`\`sh\nmkdir kit\nnpm init\n\`\`\`\n\n\`\`\`\n${DRAWING}\n\`\`\`\n\n- \`src/\` holds the code\n- \`b.md\` explains it\n\nHappy coding`;

describe("findInputAtCursor", () => {
  const fullTexts: Record<string, string> = {
    ...programOutputs,
    "ls -R": ".:\nb.md\nsrc\n\n./src:\na.ts\nmy ui\n\n./src/my ui:",
    "git show --stat": `commit ${"a1".repeat(20)}\nAuthor: A <a@b>\n\n    Add it.\n\n a.ts | 1 +\n 1 file changed`,
    "tree and its report": ".\n└── a.ts\n\n1 directory, 1 file",
    "an outline with gaps": "kit\n\n  src\n    a.ts\n\n  docs\n    b.md\n\nLICENSE",
    "an outline that names no files": "Fruit\n  apple\n\nNuts\n\nVegetables\n  leek",
    "an outline with spaces in its names":
      "Home\n  a.txt\n\n  My Photos\n  Old mail\n\nWork\n  b.txt",
    "a drawing with gaps": "kit/\n\n├── src/\n│   └── a.ts\n\n└── docs/\n\n    └── b.md",
    "several drawn folders": `${DRAWING}\n\n${OTHER}\n\nREADME.md`,
    "groups of paths": "src/a.ts\nsrc/b.ts\n\ndocs/c.md (new)\ndocs/d.md",
    "a loose list": "- src/\n\n  - a.ts\n\n- b.md",
  };
  for (const [title, text] of Object.entries(fullTexts)) {
    it(`returns all of ${title}, from each of its lines and from below it`, async () => {
      const fullText = text.replace(/^\n+|\s+$/g, "");
      const rows = fullText.split("\n");
      for (const [at, row] of rows.entries()) {
        const marked = rows.with(at, `§${row}`).join("\n");
        const around = `These are my notes.\n\n${marked}\n\nThat is all for now.`;
        assert.deepEqual(await findCandidates(around), [fullText], `line ${at + 1}`);
      }
      assert.deepEqual(await findCandidates(`${fullText}\n\n`, { clipboard: `${fullText}\n\n` }), [
        fullText,
      ]);
    });
  }

  it("returns one command's output if the cursor is at the next prompt", async () =>
    assert.deepEqual(
      await findCandidates(`$ ls\nx.ts\n$ git status\n${programOutputs.status}\n$ `),
      [programOutputs.status.trimEnd()],
    ));

  it("stops at another tree, an explanation or a file's contents", async () => {
    for (const next of [
      DRAWING,
      `After:\n${OTHER}`,
      ".\n└── x.ts",
      "- `a.ts` starts it\n- `b.md` explains it",
      "a.ts\n\n```\nlet a;\n```",
      "b.md explains how to start it.",
    ])
      assert.deepEqual(await findCandidates(`§${DRAWING}\n\n${next}`), [DRAWING], next);
  });

  it("stays inside a comment, and spans its blank lines", async () =>
    assert.deepEqual(
      await findCandidates("f();\n// §a/\n//   b.ts\n//\n// c/\n//   d.ts\ng();", { type: "code" }),
      ["// a/\n//   b.ts\n//\n// c/\n//   d.ts"],
    ));

  it("returns the clipboard on a blank line, unless program output precedes it", async () => {
    assert.deepEqual(await findCandidates("x\n§\ny", { clipboard: OTHER }), [OTHER]);
    assert.deepEqual(await findCandidates("Layout:\n\n", { clipboard: OTHER }), [OTHER]);
    assert.deepEqual(await findCandidates(programOutputs.status, { clipboard: OTHER }), [
      programOutputs.status.trimEnd(),
    ]);
    assert.deepEqual(await findCandidates("a/b.ts\nc.ts\n\n\n\n\n", { clipboard: OTHER }), [OTHER]);
  });

  it("is ambiguous below a tree if the clipboard has another tree", async () =>
    assert.deepEqual(await findCandidates(`${DRAWING}\n`, { clipboard: OTHER }), [
      "?",
      DRAWING,
      OTHER,
    ]));

  it("throws in prose that has no tree nearby", () =>
    assert.rejects(findCandidates("This is a paragraph of text."), /paragraph of prose/));
});

describe("the tree in a chat's answer", () => {
  it("is found from the end of the answer, with or without fences", async () => {
    for (const text of [ANSWER, `${ANSWER}\n`, ANSWER.replace(/```.*\n/g, "")])
      assert.deepEqual(
        await findCandidates(text, { searchesWholeDocument: true, clipboard: text }),
        [DRAWING],
      );
  });

  it("is its drawing, and not a table that explains it", async () => {
    const text = `${DRAWING}\n\n| File | Why |\n|---|---|\n| a.ts | x |\n\nHappy coding`;
    assert.deepEqual(await findCandidates(text, { searchesWholeDocument: true }), [DRAWING]);
  });

  it("is the first candidate if the answer ends in a list", async () =>
    assert.deepEqual(
      (
        await findCandidates(ANSWER.replace("\n\nHappy coding", ""), {
          searchesWholeDocument: true,
        })
      ).slice(0, 2),
      ["?", DRAWING],
    ));

  it("needs confirmation to be edited if it is far from the cursor", async () =>
    assert.deepEqual(await findCandidates(ANSWER), ["?", DRAWING, "Happy coding"]));

  it("is ambiguous if there are two", async () => {
    const text = `${ANSWER}\n\n\`\`\`\n${OTHER}\n\`\`\`\n\nPick the one that you like.`;
    assert.deepEqual(await findCandidates(text, { searchesWholeDocument: true }), [
      "?",
      DRAWING,
      OTHER,
    ]);
    assert.deepEqual(formatCandidates(findInputInClipboard(text, {})), ["?", DRAWING, OTHER, text]);
    assert.throws(() => parsePastedText(text, {}), /a second code block/);
  });

  it("is found in the clipboard and by the command, which reports the skipped lines", () => {
    assert.deepEqual(formatCandidates(findInputInClipboard(ANSWER, {})), [DRAWING]);
    const { roots, skippedLines } = parsePastedText(ANSWER, {});
    assert.equal(formatEntries(roots), "kit/(src/(a.ts), b.md)");
    assert.equal(skippedLines.at(-1)?.text, "Happy coding");
  });
});
