import assert from "node:assert/strict";
import { makeDirectory } from "../../../support/directories";
import { listVisiblePaths } from "../../../support/engine";

describe("the files that Windows Explorer creates", () => {
  const files = ["Desktop.ini", "a/thumbs.db", "a/my-thumbs.db", "a/DESKTOP.INI", "Node_Modules"];
  const others = ["a/", "a/my-thumbs.db", "Node_Modules"];

  it("are excluded in any letter case, unlike the other defaults", async () =>
    assert.deepEqual(await listVisiblePaths(makeDirectory(files)), others));

  it("are re-included by name, or when the defaults are off", async () => {
    const directory = makeDirectory(["Desktop.ini"]);
    for (const options of [
      { exclude: ["!Desktop.ini"] },
      { exclude: ["!desktop.ini"] },
      { defaultExclude: [] },
    ])
      assert.deepEqual(await listVisiblePaths(directory, options), ["Desktop.ini"]);
  });
});
