import assert from "node:assert/strict";
import path from "node:path";
import { pathToFileURL } from "node:url";
import * as fc from "fast-check";
import { splitHostAndPath } from "../../src/cli/commands/hyperlinks";
import { getEnvironmentLocale } from "../../src/cli/environmentLocale";
import type { FileSystem } from "../../src/core/base/fileSystem";
import {
  computeRelativePath,
  findCommonAncestor,
  getDirname,
  resolve,
} from "../../src/core/base/paths";
import { asyncFileSystem } from "../../src/node/asyncFileSystem";
import { toLocation } from "../../src/node/location";
import { dedent, makeDirectory } from "../support/directories";
import { renderTreeText } from "../support/engine";
import { posix } from "../support/platform";

const normalizeWindowsPath = (windowsPath: string) => toLocation(windowsPath, "win32");

describe("Windows paths", () => {
  it("have one spelling", () => {
    assert.deepEqual(
      ["C:\\a\\b", "\\\\?\\C:\\a", "\\\\?\\UNC\\host\\share\\a", "\\\\host\\share\\a"].map(
        normalizeWindowsPath,
      ),
      ["c:/a/b", "c:/a", "//host/share/a", "//host/share/a"],
    );
    assert.equal(toLocation("a\\b", "linux"), "a\\b");
  });

  it("match node:path for resolve, dirname and relative", async () => {
    const steps = fc
      .array(fc.constantFrom("a", "b", ".", ".."), { maxLength: 5 })
      .map((names) => names.join("\\"));
    const property = fc.property(
      fc.constantFrom("C:\\", "\\\\host\\share\\"),
      steps,
      steps,
      (top, one, other) => {
        const [a, b] = [one, other].map((each) => path.win32.resolve(top, each));
        assert.equal(
          resolve(normalizeWindowsPath(top), normalizeWindowsPath(one)),
          normalizeWindowsPath(a),
        );
        assert.equal(
          getDirname(normalizeWindowsPath(a)),
          a === top ? undefined : normalizeWindowsPath(path.win32.dirname(a)),
        );
        assert.equal(
          computeRelativePath(normalizeWindowsPath(a), normalizeWindowsPath(b)),
          normalizeWindowsPath(path.win32.relative(a, b)),
        );
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it("share no ancestor across drives", () => {
    assert.equal(findCommonAncestor(["c:/a/b", "c:/a/c"]), "c:/a");
    assert.equal(findCommonAncestor(["c:/a", "d:/a"]), undefined);
  });

  it("render in UTF-8 without a locale", () =>
    assert.equal(getEnvironmentLocale({}, "win32").utf8, true));

  for (const top of ["C:\\", "\\\\host\\share\\"]) {
    posix.it(
      `give a true tree on ${top}: rules above the root, any case, CRLF and a junction`,
      async () => {
        const real = makeDirectory({
          ".git/HEAD": "",
          ".git/config": "[core]\r\n\tignorecase = true\r\n",
          ".gitignore": "*.LOG\r\n/app/Out/\r\n",
          "app/a.log": "",
          "app/out/x": "",
          "app/junction": { link: ".." },
        });
        // A real directory, mounted as a drive or share whose real paths Windows spells its own way.
        const onDisk = (location: string) =>
          location.replace(normalizeWindowsPath(top).slice(0, -1), real);
        const source: FileSystem = {
          readDirectory: (location, wanted) =>
            asyncFileSystem.readDirectory(onDisk(location), wanted),
          stat: (location) => asyncFileSystem.stat(onDisk(location)),
          readFile: (location, limit) => asyncFileSystem.readFile(onDisk(location), limit),
          realPath: async (location) =>
            normalizeWindowsPath(
              path.win32.join(
                top,
                (await asyncFileSystem.realPath(onDisk(location)))!.slice(real.length),
              ),
            ),
        };
        const personal = {
          home: normalizeWindowsPath(top),
          gitConfigs: [],
          gitIgnore: "none",
          info: "none",
        };
        assert.equal(
          await renderTreeText(
            normalizeWindowsPath(`${top}app`),
            { followLinks: true },
            { fileSystem: source, userConfig: personal },
          ),
          dedent(`
        app/
        └── junction -> ..  [recursive, not followed]
        `),
        );
      },
    );
  }
});

describe("a terminal link", () => {
  it("has the host and path of Node's own address for a Windows path", () => {
    for (const file of ["D:\\proj\\main.ts", "\\\\server\\share\\main.ts"]) {
      const { host, pathname } = pathToFileURL(file, { windows: true });
      assert.deepEqual(splitHostAndPath(normalizeWindowsPath(file), "laptop"), { host, pathname });
    }
  });
});
