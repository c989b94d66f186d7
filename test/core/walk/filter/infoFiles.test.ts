import assert from "node:assert/strict";
import { makeDirectory } from "../../../support/directories";
import { renderTreeText } from "../../../support/engine";

describe("an .info file", () => {
  const collectWarnings = async (text: string) => {
    const warnings: string[] = [];
    const warn = (message: string) => void warnings.push(message);
    await renderTreeText(makeDirectory({ ".info": text, "a.md": "" }), { info: true }, { warn });
    return warnings;
  };

  it("gets a warning if an editor has turned its tabs into spaces", async () =>
    assert.match(
      (await collectWarnings("# Notes\na.md\n    The guide\n")).join(),
      /\.info:3: .* a tab/,
    ));

  it("gets none for an indented pattern that has a comment", async () =>
    assert.deepEqual(await collectWarnings("b.md\n  a.md\n\tThe guide\n"), []));
});
