import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { parse as parseYaml } from "yaml";
import type { FileSystem } from "../../../../src/core/base/fileSystem";
import { Scheduler } from "../../../../src/core/base/scheduler";
import type { Options } from "../../../../src/core/options/optionTable";
import { describeEntries } from "../../../../src/core/summarize/describe/describeEntries";
import { asyncFileSystem } from "../../../../src/node/asyncFileSystem";
import { toLocation } from "../../../../src/node/location";
import { makeDirectory, type Files } from "../../../support/directories";
import { expectTree, renderTreeText } from "../../../support/engine";
import { posix } from "../../../support/platform";

const toDocstring = (sentence: string) => `"""${sentence}."""\n`;

/** The described tree, and the names of the files that were opened for it. */
async function renderAndTrackReads(files: Files, options: Partial<Options> = {}) {
  const opened: string[] = [];
  const fileSystem: FileSystem = {
    ...asyncFileSystem,
    readFile: (absolutePath, limit) => (
      opened.push(`all of ${absolutePath}`),
      asyncFileSystem.readFile(absolutePath, limit)
    ),
    readFileStart: (absolutePath, bytes) => (
      opened.push(absolutePath),
      asyncFileSystem.readFileStart!(absolutePath, bytes)
    ),
  };
  const directory = makeDirectory(files);
  const plain = { gitignore: false, treeignore: false, describe: true };
  const text = await renderTreeText(directory, { ...plain, ...options }, { fileSystem });
  const rootPath = toLocation(fs.realpathSync.native(directory));
  return {
    text,
    opened: opened.map((openedPath) => openedPath.replace(`${rootPath}/`, "")).sort(),
  };
}

describe("a described tree", () => {
  it("omits a sentence that an entry shares with its parent or a sibling", () =>
    expectTree(
      {
        "package.json": `{"description":"A small store"}`,
        "till/__init__.py": toDocstring("The point of sale"),
        "till/a.py": toDocstring("Part of the store"),
        "till/b.py": toDocstring("Part of the store"),
        "till/ledger.py": toDocstring("Records openedPath sale"),
      },
      `
      root/                # A small store
      ├── till/            # The point of sale
      │   ├── __init__.py
      │   ├── a.py
      │   ├── b.py
      │   └── ledger.py    # Records openedPath sale
      └── package.json
      `,
      { describe: true },
    ));

  it("prefers a manifest to a README, and a README to a docstring", async () => {
    const last = { "a/__init__.py": toDocstring("From the docstring") };
    const readme = { ...last, "a/README.md": "From the introduction text." };
    const all = { ...readme, "a/pyproject.toml": `[project]\ndescription = "From the manifest"` };
    assert.match(
      (await renderAndTrackReads(readme, { maxDepth: 1 })).text,
      /a\/ +# From the introduction/,
    );
    assert.match(
      (await renderAndTrackReads(all, { maxDepth: 1 })).text,
      /a\/ +# From the manifest/,
    );
  });

  it("falls back to another source if packages share their manifest's sentence", async () => {
    const manifest = `[package]\ndescription = "An inner part of the store"`;
    const files = {
      "a/Cargo.toml": manifest,
      "b/Cargo.toml": manifest,
      "b/src/lib.rs": "//! Prints bills",
    };
    assert.match(
      (await renderAndTrackReads(files, { maxDepth: 1 })).text,
      /a\/\n.*b\/ +# Prints bills\n/,
    );
  });

  it("prefers a .info comment, and does not read the entry", async () => {
    const files = { "a.py": toDocstring("Its own words"), ".info": "a.py\n\tmy words\n" };
    const { text, opened } = await renderAndTrackReads(files, { info: true });
    assert.match(text, /a\.py +# my words\n/);
    assert.ok(!opened.includes("a.py"));
  });

  it("reads only the head of visible files", async () => {
    const names = [..."abcdefghijklmnopqrstuvwxyz"].map((letter) => `${letter}.py`);
    const files = Object.fromEntries(
      names.map((name, index) => [name, toDocstring(`Step ${index} of it`)]),
    );
    for (const options of [{ fit: 5 }, { perFolder: 3 }, { include: ["[abc].py"] }])
      assert.deepEqual((await renderAndTrackReads(files, options)).opened, [
        "a.py",
        "b.py",
        "c.py",
      ]);
  });

  it("counts descriptions towards the budget", async () => {
    const files = Object.fromEntries(
      [..."abcdefgh"].map((x) => [`${x}.py`, toDocstring(`Does ${x}${x}`)]),
    );
    const { text } = await renderAndTrackReads(files, { fitChars: 100 });
    assert.ok(text.length <= 100 && text.includes("# Does aa"), text);
    const lines = (await renderAndTrackReads(files, { fit: 6, style: "tree" })).text.split("\n");
    assert.deepEqual([lines.length - 1, lines.filter((line) => /Does/.test(line)).length], [6, 2]);
  });

  it("opens no file that looks like a secret", async () => {
    const secrets = `.env.sh secrets.py db-credentials.js passwords.md api_keys.ts config/keys.js
      token.sh secrets/a.py .ssh/README.md bin/id_rsa id_ed25519`.split(/\s+/);
    const files = Object.fromEntries([...secrets, "tokenizer.py"].map((name) => [name, "# a b"]));
    assert.deepEqual((await renderAndTrackReads(files)).opened, ["tokenizer.py"]);
  });

  it("escapes descriptions in every style", async () => {
    const words = `Is 1 < 2 & "x" 100% b[0] a_b`;
    const files = { "a.py": toDocstring(words), "b.py": toDocstring("Turns \x1b[31m red") };
    const renderStyle = async (style: Options["style"]) =>
      (await renderAndTrackReads(files, { style })).text;
    assert.equal(JSON.parse(await renderStyle("json"))[0].contents[0].info, words);
    assert.deepEqual(parseYaml(await renderStyle("yaml")), [{ root: ["a.py", "b.py"] }]);
    for (const style of ["html", "xml"] as const)
      assert.ok((await renderStyle(style)).includes("Is 1 &lt; 2 &amp; &quot;x&quot; 100%"));
    assert.ok((await renderStyle("markdown")).includes(String.raw`1 \< 2 & "x" 100% b\[0\] a_b`));
    assert.ok((await renderStyle("latex")).includes(String.raw`100\% b[0] a\_b`));
    assert.doesNotMatch(await renderStyle("box"), /red/);
  });

  posix.it("follows no link to a file, and reads nothing outside its boundary", async () => {
    const rootPath = fs.realpathSync(
      makeDirectory({
        "out/a.py": toDocstring("Lies outside"),
        "out/README.md": "Lies outside too.",
        "in/b.py": toDocstring("Lies inside"),
      }),
    );
    fs.symlinkSync("../out", path.join(rootPath, "in/door"));
    fs.symlinkSync("../out/README.md", path.join(rootPath, "in/README.md"));
    fs.symlinkSync("../out/a.py", path.join(rootPath, "in/c.py"));
    assert.deepEqual((await renderTreeText(`${rootPath}/in`, { describe: true })).match(/#.*/g), [
      "# Lies inside",
    ]);

    const entries = [
      { absolutePath: `${rootPath}/in/b.py`, kind: "file" },
      { absolutePath: `${rootPath}/in/door/a.py`, kind: "file" },
      { absolutePath: `${rootPath}/out`, kind: "directory" },
    ] as const;
    const describeWithin = async (boundary: string) => [
      ...(
        await describeEntries(asyncFileSystem, entries, { boundary, scheduler: new Scheduler() })
      ).values(),
    ];
    assert.deepEqual(await describeWithin(`${rootPath}/in`), ["Lies inside"]);
    assert.equal((await describeWithin(rootPath)).length, 3);
  });
});
