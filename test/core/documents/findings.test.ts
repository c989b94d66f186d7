import assert from "node:assert/strict";
import { toCodeBlock } from "../../support/documents";
import { getFixesAtCursor } from "../../support/fixes";
import { createDistinctFiles, createTestRepository } from "../../support/repository";

const FILES = ["dough/knead.py", "dough/proof.py", "dough/shape.py", "ovens/deck.py", "bake.py"];

/** Commits `text` as `name`. `‸` marks the cursor's line, and is not written. */
function createRepository(text: string, name = "README.md", files = FILES) {
  const document = { [name]: text.replace("‸", "") };
  const repository = createTestRepository({ ...createDistinctFiles(files), ...document });
  const check = (currentText = text) => getFixesAtCursor(repository.directory, currentText, name);
  const listFindings = async (currentText = text) =>
    (await check(currentText)).findings.map(
      ({ code, sure, line, path }) => `${line} ${code}${sure ? "" : " (hint)"} ${path}`,
    );
  return { ...repository, check, listFindings };
}

describe("paths in inline code", () => {
  it("reports a renamed path, and its fix keeps the prefix and the line number", async () => {
    const { move, commit, check } = createRepository("See `./dough/proof.py:12` first.‸\n");
    move("dough/proof.py", "dough/rise.py");
    commit();
    const { findings, after } = await check();
    assert.deepEqual(
      findings.map(({ sure, movedTo }) => [sure, movedTo]),
      [[true, "dough/rise.py"]],
    );
    assert.equal(after("Change to dough/rise.py"), "See `./dough/rise.py:12` first.\n");
  });

  it("resolves paths from the document's directory and from its ancestors", async () => {
    const text = "Run `proof.py`.\n\nThen read `ovens/`.\n";
    const { remove, listFindings } = createRepository(text, "dough/AGENTS.md");
    remove("dough/proof.py");
    remove("ovens");
    assert.deepEqual(await listFindings(), ["0 missing dough/proof.py", "2 missing ovens"]);
  });

  it("skips the documents of vendored code", async () => {
    const name = "vendor/zip/README.md";
    const files = [...FILES, "vendor/zip/build.py"];
    const { remove, commit, listFindings } = createRepository("Run `build.py`.\n", name, files);
    remove("vendor/zip/build.py");
    commit();
    assert.deepEqual(await listFindings(), []);
  });

  it("accepts a line that was edited after the deletion", async () => {
    const { remove, commit, write, listFindings } = createRepository("Use `dough/proof.py`.\n");
    remove("dough/proof.py");
    commit();
    const text = "Do not restore `dough/proof.py`, or add `dough/new.py`.\n";
    assert.deepEqual(await listFindings(text), []);
    write({ "README.md": text });
    commit();
    assert.deepEqual(await listFindings(text), []);
  });

  it("accepts the name of a moved file, and a file that is now ignored", async () => {
    const text = "Run `bake.py`, which writes `ovens/deck.py`.\n";
    const { move, remove, write, commit, listFindings } = createRepository(text);
    move("bake.py", "dough/bake.py");
    remove("ovens/deck.py");
    write({ ".gitignore": "deck.py\n" });
    commit();
    assert.deepEqual(await listFindings(), []);
  });

  it("skips a common name without a directory", async () => {
    const text = "A plugin has `scripts/`.\n\nOurs are in `scripts/mix.py`.\n";
    const { remove, listFindings } = createRepository(text, "README.md", ["scripts/mix.py"]);
    remove("scripts");
    assert.deepEqual(await listFindings(), ["2 missing scripts/mix.py"]);
  });

  it.each([
    ["a code block", "README.md", toCodeBlock("echo `dough/proof.py`")],
    ["an ignored list", "README.md", "<!-- treescribe-ignore -->\n- Use `dough/proof.py`.\n"],
    ["an ignored file", "README.md", "<!-- treescribe-ignore-file -->\n\nUse `dough/proof.py`.\n"],
    ["a document that is not a guide", "design.md", "Use `dough/proof.py`.\n"],
  ])("skips %s", async (_, name, text) => {
    const { remove, listFindings } = createRepository(text, name);
    remove("dough/proof.py");
    assert.deepEqual(await listFindings(), []);
  });

  it.each(["cp template.py dough/proof.py", "git show main:proof.py > dough/proof.py"])(
    "accepts a path that the document creates with %s",
    async (command) => {
      const text = `Skip this if \`dough/proof.py\` exists.\n\n${toCodeBlock(command)}`;
      const { remove, listFindings } = createRepository(text);
      remove("dough/proof.py");
      assert.deepEqual(await listFindings(), []);
    },
  );

  it("accepts a deleted data file while the code has its path as a string", async () => {
    const text = "Write `dough/recipe.txt`.\n";
    const repository = createRepository(text, "README.md", [...FILES, "dough/recipe.txt"]);
    repository.remove("dough/recipe.txt");
    repository.write({ "notes.md": 'See "dough/recipe.txt".\n' });
    repository.commit();
    assert.deepEqual(await repository.listFindings(), ["0 missing dough/recipe.txt"]);
    repository.write({ "bake.py": 'open("dough/recipe.txt")\n' });
    repository.commit();
    assert.deepEqual(await repository.listFindings(), []);
  });

  it("reports a path in a list of files once", async () => {
    const { remove, listFindings } = createRepository(FILES.map((f) => `- \`${f}\`\n`).join(""));
    remove("dough/proof.py");
    assert.deepEqual(await listFindings(), ["1 missing dough/proof.py"]);
  });
});

describe("omitted entries", () => {
  const TREE = "./\n├── dough/‸\n│   ├── knead.py\n│   ├── proof.py\n│   └── shape.py\n└── ovens/";

  it("gives a hint at the directory's row, with a fix that adds the row", async () => {
    const { write, check, listFindings } = createRepository(toCodeBlock(TREE));
    write(["dough/rest.py"]);
    assert.deepEqual(await listFindings(), ["2 omitted (hint) dough/rest.py"]);
    const { text, after } = await check();
    assert.equal(after("Add rest.py to the Tree"), text.replace("proof.py", "$&\n│   ├── rest.py"));
  });

  it("skips a directory of which the tree shows a sample", async () => {
    const { write, listFindings } = createRepository(toCodeBlock(TREE));
    write(["dough/fold.py", "dough/mix.py", "dough/rest.py", "dough/score.py"]);
    assert.deepEqual(await listFindings(), []);
  });

  it("does not report the target of a rename", async () => {
    const { move, commit, listFindings } = createRepository(toCodeBlock(TREE));
    move("dough/proof.py", "dough/rise.py");
    commit();
    assert.deepEqual(await listFindings(), ["4 missing dough/proof.py"]);
  });
});

describe("missing entries", () => {
  it("finds the directory from the end of its path in the prose", async () => {
    const names = ["rye.py", "spelt.py", "emmer.py", "kamut.py"];
    const text = `See \`recipes/breads/\`.\n\n${toCodeBlock(`.\n├── ${names.join("\n├── ")}\n└── oat.py`)}`;
    const paths = [...names, "oat.py"].map((name) => `kitchen/recipes/breads/${name}`);
    const { remove, commit, listFindings } = createRepository(text, "docs/bread.md", paths);
    paths.slice(0, 4).forEach(remove);
    commit();
    const expected = paths.slice(0, 4).map((path, index) => `${index + 4} missing ${path}`);
    assert.deepEqual(await listFindings(), expected);
  });

  it("reads a bracketed name as a placeholder, unless the project has such names", async () => {
    const text = toCodeBlock(
      "./\n├── dough/\n│   ├── [kind]/\n│   ├── knead.py\n│   ├── proof.py\n│   └── shape.py\n└── bake.py",
    );
    const { write, listFindings } = createRepository(text);
    assert.deepEqual(await listFindings(), []);
    write(["ovens/[id].py"]);
    assert.deepEqual(await listFindings(), ["3 missing dough/[kind]"]);
  });

  it("reports a file with sub-items as a file", async () => {
    const text = FILES.map((name) => `- \`${name}\`\n  - Written by the baker\n`).join("");
    const { remove, check } = createRepository(text, "layout.md");
    remove("dough/proof.py");
    const messages = (await check()).findings.map(({ message }) => message);
    assert.deepEqual(messages, ["dough/proof.py does not exist."]);
  });

  it("reads directory names in underscore bold", async () => {
    const rows = ["knead.py", "proof.py", "shape.py"].map((name) => `  - [${name}](dough/${name})`);
    const text = `- __dough__\n${rows.join("\n")}\n- __ovens__\n  - deck.py\n- bake.py\n`;
    const { remove, listFindings } = createRepository(text, "layout.md");
    remove("ovens");
    assert.deepEqual(await listFindings(), ["4 missing ovens"]);
  });
});
