import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { runTreescribe } from "../../support/cli";
import { makeDirectory } from "../../support/directories";
import { toCodeBlock, toMarkedBlock } from "../../support/documents";
import { posix } from "../../support/platform";
import { createDistinctFiles, createTestRepository } from "../../support/repository";

const FILES = [
  "dough/knead.py",
  "dough/proof.py",
  "dough/shape.py",
  "ovens/deck.py",
  "ovens/rack.py",
];
const TREE =
  "bakery/\n├── dough/\n│   ├── knead.py\n│   ├── proof.py\n│   └── shape.py\n└── ovens/\n    ├── deck.py\n    └── ...";

function createBakeryRepository(text = toCodeBlock(TREE), name = "README.md") {
  const repository = createTestRepository({ ...createDistinctFiles(FILES), [name]: text });
  const run = (args: string, env = {}) =>
    runTreescribe(args.split(" "), { cwd: repository.directory, env });
  const read = (file = name) => fs.readFileSync(path.join(repository.directory, file), "utf8");
  return { ...repository, run, read };
}

posix.describe("--check", () => {
  it("counts omitted entries without failing, and names those that the change added", () => {
    const { run, write, commit, git } = createBakeryRepository();
    write(["dough/rest.py", "ovens/stone.py"]);
    git("add", "-A");
    const staged = run("--check --staged");
    assert.deepEqual([staged.code, staged.out], [0, ""]);
    assert.match(staged.err, /README\.md:3: dough\/rest\.py has no row/);
    commit();
    const { code, err } = run("--check");
    assert.equal(code, 0);
    assert.ok(err.endsWith("up to date. 1 omitted entry (listed by -J).\n"), err);
    write(["dough/notes.txt"]);
    git("add", "-A");
    assert.doesNotMatch(run("--check --staged").err, /has no row/);
  });

  it("names the commit and the new place, ends with what it covered, and gives the same as JSON", () => {
    const { run, move, commit, git, write } = createBakeryRepository(
      toCodeBlock(TREE),
      "docs/layout.md",
    );
    move("dough/proof.py", "dough/rise.py");
    write({ "docs/plugins.md": toCodeBlock("my-app/\n├── app.toml\n└── glow.rs") });
    commit("Say rise");
    const id = git("rev-parse", "HEAD").trim();
    const { code, out, err } = run("--check");
    assert.deepEqual([code, out], [1, "docs/layout.md:5: ../dough/proof.py\n"]);
    const message = `dough/proof.py is now dough/rise.py. It was moved in ${id.slice(0, 7)} (Say rise).`;
    assert.ok(err.startsWith(`treescribe: docs/layout.md:5: ${message}\n`), err);
    assert.ok(err.endsWith("Checked 1 tree (6 rows): 1 problem. Not checked: 1 tree.\n"), err);
    const [document, movedTo] = ["docs/layout.md", "dough/rise.py"];
    assert.deepEqual(JSON.parse(run("--check -J").out), [
      {
        code: "missing",
        document,
        line: 5,
        path: "dough/proof.py",
        sure: true,
        message,
        movedTo,
        commit: id,
      },
    ]);
  });

  it("names the hook inside a hook", () => {
    const { run, remove } = createBakeryRepository(toMarkedBlock(". --keep", TREE));
    remove("dough/proof.py");
    assert.match(run("--check").err, /Run treescribe --update\./);
    assert.match(run("--check", { PRE_COMMIT: "1" }).err, /Run the hook treescribe-update/);
  });

  it("prints no GitHub workflow command", () => {
    const text = `::error::a\n${toMarkedBlock(". --keep", `${TREE}  ##[error]b`)}::warning::c\n`;
    const { run, remove } = createBakeryRepository(text, "::notice::.md");
    remove("ovens/deck.py");
    assert.doesNotMatch(run("--check").out, /^::/m);
    const { out, err } = run("--check", { GITHUB_ACTIONS: "true" });
    assert.match(out, /warning::c/);
    assert.doesNotMatch(out + err, /^\s*::|##\[/m);
  });
});

posix.describe("--check --changes", () => {
  it("reports only this change, and with --tracked only staged changes", () => {
    const { run, remove, commit, git } = createBakeryRepository();
    git("branch", "base");
    remove("dough/knead.py");
    commit();
    assert.deepEqual([run("--check --changes").code, run("--check").code], [0, 1]);
    remove("dough/shape.py");
    assert.equal(run("--check --changes").out, "README.md:6: dough/shape.py\n");
    assert.equal(run("--check --changes --tracked").code, 0);
    git("add", "-A");
    assert.equal(run("--check --changes --tracked").out, "README.md:6: dough/shape.py\n");
    assert.equal(
      run("--check --changes=base").out,
      "README.md:4: dough/knead.py\nREADME.md:6: dough/shape.py\n",
    );
  });

  it("reports a directory that the change empties", () => {
    const { run, git } = createBakeryRepository();
    git("rm", "-rq", "ovens");
    assert.equal(run("--check --changes --tracked").out, "README.md:7: ovens/\n");
  });

  it("does not report deletions from the other branch of a merge", () => {
    const { run, git, remove, write, commit } = createBakeryRepository();
    git("checkout", "-qb", "side");
    remove("dough/knead.py");
    commit();
    git("checkout", "-q", "main");
    write(["x"]);
    commit();
    git("merge", "-q", "--no-commit", "side");
    assert.equal(run("--check --changes --tracked").code, 0);
  });

  it("reports an invalid branch or a missing repository once", () => {
    const { run, write } = createBakeryRepository();
    write({ "more.md": toCodeBlock(TREE) });
    const { code, err } = run("--check --changes=nowhere");
    assert.deepEqual([code, err.match(/no branch or commit "nowhere"/g)?.length], [2, 1]);
    const loose = runTreescribe(["--check", "--changes"], {
      cwd: makeDirectory({ "a.md": toCodeBlock(TREE) }),
    });
    assert.match(loose.err, /needs a git repository/);
  });
});

posix.describe("--update", () => {
  it("applies certain edits, reports the cause for the others, and exits 1", () => {
    const { run, move, read } = createBakeryRepository(
      toMarkedBlock(". --keep", TREE.replace("shape.py", "rack.py")),
    );
    move("dough/knead.py", "dough/fold.py");
    const { code, err } = run("--update");
    assert.equal(code, 1);
    assert.match(
      err,
      /README\.md:7: dough\/rack\.py does not exist\..* The row was not changed\..*ovens\/rack\.py\?/,
    );
    assert.match(read(), /fold\.py[^]*rack\.py/);
  });

  it("leaves the documents of other repositories, and with --tracked those that git does not track", () => {
    const text = toMarkedBlock(". --keep", TREE);
    const { run, git, write, read } = createBakeryRepository(text);
    git("worktree", "add", "-q", "work/side");
    git("-C", "work/side", "rm", "-q", "dough/knead.py");
    git("rm", "-q", "dough/proof.py");
    write({ "NOTES.md": text });
    assert.equal(run("--update --tracked").out, "README.md: updated 1 tree\n");
    assert.equal(run("--update").out, "NOTES.md: updated 1 tree\n");
    assert.equal(read("work/side/README.md"), text);
  });
});

posix.describe("--adopt", () => {
  it("describes the rows that it adds, if asked to", () => {
    const { run, read, write, commit } = createBakeryRepository();
    write({ "dough/rest.py": '"""Lets the dough rise."""\n' });
    commit();
    run("--adopt --describe");
    assert.match(read(), /--describe -->[^]*rest\.py +# Lets the dough rise/);
  });

  it("shows its diff in a dry run, then writes it, prints the hook, and is idempotent", () => {
    const { run, read } = createBakeryRepository();
    assert.match(run("--adopt --dry-run").out, /^\+<!-- treescribe \. --keep --add /m);
    assert.equal(read(), toCodeBlock(TREE));
    assert.match(
      run("--adopt").out,
      /^README\.md: adopted 1 tree\n[^]*entry: treescribe --check --staged/,
    );
    const once = read();
    assert.deepEqual([run("--adopt").out, read(), run("--check").code], ["", once, 0]);
  });
});
