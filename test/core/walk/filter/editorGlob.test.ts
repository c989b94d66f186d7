import assert from "node:assert/strict";
import { getBasename } from "../../../../src/core/base/paths";
import { compileEditorGlob } from "../../../../src/core/walk/filter/editorGlob";
import { makeDirectory } from "../../../support/directories";
import { listVisiblePaths } from "../../../support/engine";

/** The expected values are those of the glob parser in VS Code 1.100.3. */
describe("globs of files.exclude", () => {
  const paths = ["dist", "dist/a.js", "src", "src/dist", "src/b.ts", "c.js"];
  const listHidden = (pattern: string, isOnWindows = false) => {
    const glob = compileEditorGlob(pattern, isOnWindows);
    return paths.filter((path) => glob.matches(getBasename(path), path, false)).join(" ");
  };
  for (const [pattern, expected] of Object.entries({
    dist: "dist",
    "/dist": "",
    "./dist": "",
    "dist/": "dist",
    "dist/**": "dist dist/a.js",
    "**/dist/": "dist src/dist",
    "*.js": "c.js",
    "**/*.js/": "dist/a.js c.js",
    "src/*/": "src/dist src/b.ts",
    "{dist,src/dist}": "dist src/dist",
    "**/*.{js, ts}": "dist/a.js c.js",
    "src\\dist": "",
    Dist: "",
    "**/[!d]*": "dist/a.js src src/b.ts c.js",
    "dist,src": "",
    "[z-a]*": "",
  }))
    it(pattern, () => assert.equal(listHidden(pattern), expected));

  it("a backslash separates names on Windows", () =>
    assert.equal(listHidden("src\\dist", true), "src/dist"));

  it("apply to a tree", async () => {
    const filesExclude = { "/dist": true, "out/": true, tmp: null, lib: false };
    const directory = makeDirectory(["dist/", "lib/", "out", "tmp/"]);
    assert.deepEqual(await listVisiblePaths(directory, {}, { filesExclude }), ["dist/", "lib/"]);
  });
});
