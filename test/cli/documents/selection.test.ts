import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { runTreescribe } from "../../support/cli";
import { toCodeBlock } from "../../support/documents";
import { posix } from "../../support/platform";
import { createDistinctFiles, createTestRepository } from "../../support/repository";

const FILES = ["dough/knead.py", "dough/proof.py", "dough/shape.py", "ovens/deck.py"];
const TREE =
  "bakery/\n├── dough/\n│   ├── knead.py\n│   ├── proof.py\n│   └── shape.py\n└── ovens/\n    └── deck.py\n";
const OUTLINE = "dough/\n  knead.py\n  proof.py\n  shape.py\novens/\n  deck.py\n";
const MARKER = "<!-- treescribe . --keep -->\n";

/** Creates a repository with `documents`, and then renames `dough/proof.py`. */
function createStaleRepository(documents: Record<string, string>) {
  const repository = createTestRepository({ ...createDistinctFiles(FILES), ...documents });
  repository.move("dough/proof.py", "dough/rise.py");
  repository.commit("Rename");
  return {
    run: (args: string) => runTreescribe(args.split(" "), { cwd: repository.directory }),
    readFile: (file: string) => fs.readFileSync(path.join(repository.directory, file), "utf8"),
  };
}

posix.describe("the trees that --check reads", () => {
  it.each([
    ["README.md", `# Layout\n\n${TREE}\nMore text.\n`, 6],
    ["README.md", `The files are:\n${TREE}and no others.\n`, 5],
    [".cursorrules", toCodeBlock(TREE), 5],
    [".clinerules", TREE, 4],
    [".windsurfrules", TREE, 4],
    ["llms.txt", toCodeBlock(TREE), 5],
  ])("finds the drawing in %s (%#)", (name, text, line) => {
    const { code, out } = createStaleRepository({ [name]: text }).run("--check");
    assert.deepEqual([code, out], [1, `${name}:${line}: dough/proof.py\n`]);
  });

  it.each([
    ["structure.txt", TREE, 4],
    ["structure.txt", `\ufeffThe project's files\n\n${TREE}\n`.replaceAll("\n", "\r\n"), 6],
    ["structure.txt", toCodeBlock(TREE), 5],
    ["layout.tree", `\ufeff${OUTLINE}`, 3],
  ])("reads %s only if it is named, and adds no marker to it (%#)", (name, text, line) => {
    const { run, readFile } = createStaleRepository({ [name]: text });
    assert.equal(run("--check").code, 0);
    const { code, out } = run(`--check ${name}`);
    assert.deepEqual([code, out], [1, `${name}:${line}: dough/proof.py\n`]);
    if (!text.includes("```")) run(`--adopt ${name}`);
    assert.equal(readFile(name), text);
  });

  it("rejects a text file that is not a tree", () => {
    const { run } = createStaleRepository({ "notes.txt": "Buy flour\nBuy salt\n" });
    const { code, err } = run("--check notes.txt");
    assert.equal(code, 2);
    assert.match(err, /notes\.txt: Not a document/);
  });

  it("updates a paragraph below a --keep marker", () => {
    const { run, readFile } = createStaleRepository({ "README.md": MARKER + TREE });
    assert.equal(run("--update").code, 0);
    assert.equal(readFile("README.md"), MARKER + TREE.replace("proof", "rise"));
  });
});

posix.describe("excluded documents", () => {
  const text = toCodeBlock(TREE);
  const documents = { "README.md": text, "old/README.md": text };

  it.each(["--check", "--check --tracked", "--check README.md old/README.md"])(
    "%s skips what .treeignore or --exclude matches",
    (args) => {
      const expected = "README.md:5: dough/proof.py\n";
      const { run } = createStaleRepository(documents);
      assert.match(run(args).out, /^old\/README\.md:5/m);
      assert.equal(run(`${args} --exclude old`).out, expected);
      const ignoring = createStaleRepository({ ...documents, ".treeignore": "/old/\n" });
      assert.equal(ignoring.run(args).out, expected);
    },
  );

  it.each([
    ["--update", MARKER + text],
    ["--adopt", text],
  ])("%s leaves an excluded document unchanged", (flag, original) => {
    const { run, readFile } = createStaleRepository({ "README.md": original });
    assert.match(run(`${flag} README.md --exclude *.md`).err, /README\.md: Skipped/);
    run(`${flag} --exclude README.md`);
    assert.equal(readFile("README.md"), original);
    run(flag);
    assert.match(readFile("README.md"), /rise\.py/);
  });
});
