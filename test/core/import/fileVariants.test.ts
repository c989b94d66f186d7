import assert from "node:assert/strict";
import { parsePastedPaths } from "../../support/pastes";
import { toText } from "../../support/text";

describe("variants of saved lists", () => {
  it("parses a table by its header, though a row starts with a space", () =>
    assert.deepEqual(parsePastedPaths(toText("folder,file", " src ,main.ts", "docs,guide.md")), [
      "docs/guide.md",
      "src/main.ts",
    ]));

  it("parses JSON's types in any letter case", () => {
    assert.deepEqual(parsePastedPaths('[{"path":"a/empty","type":"Directory"}]'), ["a/empty/"]);
    assert.deepEqual(
      parsePastedPaths('{"name":"a","type":"DIRECTORY","contents":[{"name":"b","type":"File"}]}'),
      ["a/b"],
    );
  });
});
