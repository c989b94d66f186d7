import assert from "node:assert/strict";
import { tidyDefaults, type Options } from "../../../src/core/options/optionTable";
import { styleType } from "../../../src/core/options/rows/formatOptions";
import { computeGapWidths } from "../../../src/core/render/formats/svg";
import { makeDirectory } from "../../support/directories";
import { renderPreview } from "../../support/renderPreview";

describe("an image of the preview", () => {
  it("has the tree without its fence or <details>, in every style", async () => {
    const directory = makeDirectory(["a/b", "```"]);
    for (const style of Object.keys(styleType.choices) as Options["style"][]) {
      const { text: plain } = await renderPreview(directory, { options: { style } });
      for (const frame of [{}, { fence: true }, { details: true }]) {
        const options = { ...tidyDefaults, style, ...frame };
        const { text, lineIndex } = await renderPreview(directory, { options });
        const { first, count } = lineIndex.getContentRange(options);
        assert.deepEqual(text.split("\n").splice(first, count), plain.split("\n").slice(0, -1));
      }
    }
  });

  it("ends each gap at the comments' column, or past a name that is rendered too wide", () => {
    const computeGaps = (...widths: number[]) =>
      computeGapWidths(
        widths.map((width) => ({ width, column: 10 })),
        10,
      );
    assert.deepEqual(computeGaps(40, 73), [60, 27]);
    assert.deepEqual(computeGaps(40, 125), [95, 10]);
  });
});
