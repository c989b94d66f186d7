import assert from "node:assert/strict";
import path from "node:path";
import { findUnmatchedPatterns } from "../../../src/core/walk/unmatchedPatterns";
import { asyncFileSystem } from "../../../src/node/asyncFileSystem";
import { makeDirectory } from "../../support/directories";
import { createWalkOptions } from "../../support/engine";

describe("warnings for patterns that match nothing", () => {
  const files = ["a,b", "app/x.log", "dist/a.map", "src/gen/s.ts", "src/__pycache__/m.pyc"];
  const getWarnings = async (typed, options = {}) =>
    (
      await findUnmatchedPatterns(
        createWalkOptions(makeDirectory(files), { ...options, ...typed }),
        typed,
      )
    ).map(({ pattern, suggestion }) => `${pattern} → ${suggestion ?? ""}`);

  for (const [typed, expected, options] of [
    [{ exclude: ["dsit, app"] }, ["dsit → dist"]],
    [{ exclude: ["dsit/**", "**/gne/"] }, ["dsit/** → dist/**", "**/gne/ → **/gen/"]],
    [{ exclude: ["Dist", "tmp"] }, ["Dist → dist", "tmp → "]],
    [{ exclude: ["*.log, !y.log"] }, ["!y.log → !x.log"]],
    [
      { include: ["*.lgo", "lib\\deep\\s.ts"] },
      ["*.lgo → *.log", "lib\\deep\\s.ts → src/gen/s.ts"],
    ],
    [{ exclude: ["x.log/"] }, ["x.log/ → x.log"]],
    [{ collapse: ["x.log,src"] }, ["x.log → "]],
    [{ filter: "GE, zzz" }, ["zzz → "]],
    [{ exclude: ["dsit"] }, ["dsit → dist"], { maxDepth: 1 }],
    [{ exclude: ["a,b"] }, []],
    [{ exclude: ["dist,*.map", "__pycache__", "*.pyc"] }, []],
    [{ include: ["s.ts"] }, [], { maxDepth: 1 }],
    [{ include: ["DIST"] }, [], { ignoreCase: true }],
    [{}, [], { exclude: ["stored"] }],
  ] as const)
    it(`${JSON.stringify({ ...typed, ...options })}`, async () =>
      assert.deepEqual(await getWarnings(typed, options), expected));

  it("accepts paths relative to the workspace folder or the root", async () => {
    const request = createWalkOptions(
      path.join(makeDirectory(files), "src"),
      {},
      { workspaceRelativeRoot: "src" },
    );
    assert.deepEqual(
      await findUnmatchedPatterns(request, { include: ["src", "src/gen", "gen/s.ts"] }),
      [],
    );
  });

  it("stops searching an infinite hidden directory", async () => {
    const endless = [..."abcdefghij"].map((name) => ({ name, kind: "directory" as const }));
    const list = (at, wanted) =>
      at.includes("/dist") ? endless : asyncFileSystem.readDirectory(at, wanted);
    const typed = { exclude: ["dist", "none", "dist/a/a/a/a/a/a/z"] };
    const request = createWalkOptions(makeDirectory(files), typed, {
      fileSystem: { ...asyncFileSystem, readDirectory: list },
    });
    assert.deepEqual(
      (await findUnmatchedPatterns(request, typed)).map((note) => note.message),
      ["none matches nothing in this tree."],
    );
  });
});
