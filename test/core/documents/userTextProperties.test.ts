import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import * as fc from "fast-check";
import { formatRemovalReport } from "../../../src/core/documents/edit/removedText";
import { applyEdits } from "../../../src/core/documents/edit/textEdits";
import { makeDirectory, writeFiles } from "../../support/directories";
import { checkDocumentText } from "../../support/documents";
import {
  getPropertyOptions,
  handwrittenPaths,
  handwrittenTrees,
  stripPadding,
} from "../../support/handwrittenTrees";

const splitWords = (text: string) => text.match(/[\p{L}\p{N}]+/gu) ?? [];

async function update(directory: string, text: string) {
  const [{ edits, removedTexts, error }] = (
    await checkDocumentText(directory, text, "README.md", { history: undefined })
  ).blocks;
  assert.equal(error, undefined, text);
  return {
    text: applyEdits(text, edits),
    report: removedTexts.map(formatRemovalReport).join("\n"),
  };
}

describe("an update of a handwritten tree", () => {
  for (const kind of ["live block", "kept tree"]) {
    it(`keeps or reports every word of a ${kind}, and is idempotent`, () =>
      fc.assert(
        fc.property(
          handwrittenTrees,
          handwrittenPaths,
          fc.nat(),
          fc.constantFrom(["", ""], ["> ", "> "], ["- ", "  "]),
          fc.constantFrom("\n", "\r\n"),
          async ({ style, files, lines, paths, words }, added, which, [first, rest], lineEnd) => {
            const directory = makeDirectory(files.map((file) => `s/${file}`));
            const flags = kind === "kept tree" ? "--keep --add 'main.py'" : `--style ${style}`;
            const text = [`<!-- treescribe s ${flags} -->`, "~~~", ...lines, "~~~"]
              .map((line, at) => (at === 0 ? first : rest) + line + lineEnd)
              .join("");
            if (kind === "kept tree")
              assert.deepEqual(await update(directory, text), { text, report: "" });

            const gone = files[which % (files.length - 1)]
              .split("/")
              .slice(0, 1 + (which % 3))
              .join("/");
            fs.rmSync(path.join(directory, "s", gone), { recursive: true });
            writeFiles(path.join(directory, "s"), added);
            const once = await update(directory, text);
            const everywhere = new Set(splitWords(once.text + once.report));
            for (const word of splitWords(text))
              assert.ok(everywhere.has(word), `${word} of\n${text}in\n${once.text}`);
            for (const [word, owner] of words) {
              if (owner === undefined || fs.existsSync(path.join(directory, "s", owner)))
                assert.ok(
                  once.text.includes(word) && !once.report.includes(word),
                  `${word} of\n${text}in\n${once.text}`,
                );
            }
            const now = once.text
              .split(lineEnd)
              .map((line) => stripPadding(line.slice(rest.length)));
            paths.forEach((each, at) => {
              if (
                each === undefined ||
                !fs.existsSync(path.join(directory, "s", each)) ||
                style === "markdown"
              )
                return;
              assert.ok(
                now.includes(stripPadding(lines[at])),
                `${lines[at]} of\n${text}in\n${once.text}`,
              );
            });
            assert.deepEqual(
              await update(directory, once.text),
              { text: once.text, report: "" },
              `${text}then\n${once.text}`,
            );
          },
        ),
        getPropertyOptions(150),
      ));
  }
});
