import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { getCliPath, run, runTreescribe } from "../../support/cli";
import { makeDirectory, writeFiles, type Files } from "../../support/directories";
import { toMarkedBlock } from "../../support/documents";
import { posix } from "../../support/platform";
import { createDistinctFiles, createTestRepository } from "../../support/repository";

const projectRoot = process.env.TREESCRIBE_ROOT!;
const README = `# Shop\n\n${toMarkedBlock("src", "src/\n├── cart.ts\n└── main.ts")}`;
const UPDATED_README = README.replace("└── main.ts", "├── main.ts\n└── tax.ts");

function createShop(extraFiles: Files = {}) {
  const sources = createDistinctFiles(["src/cart.ts", "src/main.ts"]);
  const repository = createTestRepository({ ...sources, "README.md": README, ...extraFiles });
  const { directory: cwd, git, write } = repository;
  return {
    ...repository,
    runCommand: (...args: string[]) => runTreescribe(args, { cwd }),
    readWorkTree: () => fs.readFileSync(path.join(cwd, "README.md"), "utf8"),
    stageNewFile: () => (write(["src/tax.ts"]), git("add", "src/tax.ts")),
  };
}

posix.describe("--staged", () => {
  it("checks the staged text, whatever the work tree has", () => {
    const { runCommand, stageNewFile, write, git, remove } = createShop();
    stageNewFile();
    write({ "README.md": UPDATED_README });
    assert.equal(runCommand("--check", "--tracked").code, 1);
    remove("README.md");
    assert.match(runCommand("--check", "--staged", "src/tax.ts", "deleted.ts").out, /\+└── tax/);
    write({ "README.md": UPDATED_README });
    git("add", "README.md");
    write({ "README.md": README });
    assert.equal(runCommand("--check", "--staged").code, 0);
  });

  it("is narrowed by a directory operand", () => {
    const { runCommand, stageNewFile } = createShop({ "docs/guide.md": "" });
    stageNewFile();
    assert.equal(runCommand("--check", "--staged", "docs").code, 0);
  });

  it("stages its own edits and no others, and keeps the work tree's line ends", () => {
    const { runCommand, stageNewFile, write, git, readWorkTree } = createShop();
    const addDraft = (text: string) => `Draft\n${text}Draft\n`.replaceAll("\n", "\r\n");
    stageNewFile();
    write({ "README.md": addDraft(README), "src/untracked.ts": "" });
    assert.equal(runCommand("--update", "--staged").out, "README.md: updated 1 tree\n");
    assert.equal(git("show", ":README.md"), UPDATED_README);
    assert.equal(readWorkTree(), addDraft(UPDATED_README));
  });

  it("stages nothing under pre-commit, which could then not restore the unstaged changes", () => {
    const { directory: cwd, stageNewFile, git, readWorkTree } = createShop();
    stageNewFile();
    runTreescribe(["--update", "--staged"], { cwd, env: { PRE_COMMIT: "1" } });
    assert.deepEqual([git("show", ":README.md"), readWorkTree()], [README, UPDATED_README]);
  });

  it.each([
    [["src/tax.ts"], {}],
    [[], { NO_COLOR: "true" }],
  ])("leaves a modified document alone as a task of lint-staged (%j, %j)", (operands, env) => {
    const { directory: cwd, stageNewFile, write, git, readWorkTree } = createShop();
    const update = () => runTreescribe(["--update", "--staged", ...operands], { cwd, env }).code;
    const draft = `${README}\nDraft\n`;
    write({ "README.md": draft });
    assert.equal(update(), 0);
    stageNewFile();
    assert.deepEqual([update(), git("show", ":README.md"), readWorkTree()], [1, README, draft]);
  });

  it("does not mark a merge conflict as resolved", () => {
    const { runCommand, stageNewFile, write, git, commit } = createShop();
    git("checkout", "-qb", "topic");
    write({ "README.md": `Theirs\n${README}` });
    commit();
    git("checkout", "-q", "main");
    write({ "README.md": `Ours\n${README}` });
    commit();
    assert.throws(() => git("merge", "topic"));
    stageNewFile();
    const { code, err } = runCommand("--update", "--staged");
    assert.deepEqual([code, /unmerged/.test(err)], [2, true]);
    assert.match(git("status", "--short"), /^UU README/m);
  });

  it("updates both indexes of `git commit FILE`", () => {
    const { directory, stageNewFile, git } = createShop();
    const hook = `#!/bin/sh\n"${process.execPath}" "${getCliPath()}" --update --staged\n`;
    fs.writeFileSync(path.join(directory, ".git/hooks/pre-commit"), hook, { mode: 0o755 });
    stageNewFile();
    git("commit", "-qm", "Add tax", "src/tax.ts");
    assert.equal(git("show", "HEAD:README.md"), UPDATED_README);
    assert.equal(git("status", "--short"), "");
  });

  it("alone, lists the staged changes", () => {
    const { runCommand, git, write } = createShop();
    git("rm", "-q", "src/cart.ts");
    write({ "src/main.ts": "changed", "new.ts": "" });
    assert.equal(runCommand("--staged").out, ".\n└── src\n    └── cart.ts  # deleted\n");
  });
});

/** The contents of the code blocks under a heading of the manual. */
function readRecipe(heading: string) {
  const manual = fs.readFileSync(path.join(projectRoot, "docs/documents.md"), "utf8");
  const section = manual.split(`\n### ${heading}\n`)[1].split("\n##")[0];
  return [...section.matchAll(/^```\w+\n([^]*?)^```/gm)].map(([, code]) => code);
}

const hookManagers = [
  { name: "husky", configFile: ".husky/pre-commit", installCommand: "husky" },
  { name: "lint-staged", configFile: ".lintstagedrc.json", installCommand: "true" },
  { name: "lefthook", configFile: "lefthook.yml", installCommand: "lefthook install" },
];

for (const { name, configFile, installCommand } of hookManagers) {
  const [recipe, hookCommand] = readRecipe(name);

  /** A repository with the real tool installed. `runShell` has it and the command on its PATH. */
  function createHookedShop(mode: string) {
    const shop = createShop({
      [configFile]: recipe.replace("--check", mode),
      ".gitignore": "node_modules\n",
      "package.json": "{}",
    });
    const { directory: cwd, git } = shop;
    const binDirectory = makeDirectory();
    const script = `#!/bin/sh\nexec "${process.execPath}" "${getCliPath()}" "$@"\n`;
    fs.writeFileSync(path.join(binDirectory, "treescribe"), script, { mode: 0o755 });
    writeFiles(cwd, { node_modules: { link: path.join(projectRoot, "node_modules") } });
    if (hookCommand) {
      const hookPath = path.join(cwd, ".git/hooks/pre-commit");
      fs.writeFileSync(hookPath, `#!/bin/sh\n${hookCommand}`, { mode: 0o755 });
    }
    git("config", "user.name", "Test");
    git("config", "user.email", "test@example.com");
    const PATH = `${binDirectory}:${cwd}/node_modules/.bin:${process.env.PATH}`;
    const env = { PATH, HOME: makeDirectory(), npm_config_offline: "true" };
    const runShell = (command: string) => run("sh", ["-c", `exec 2>&1; ${command}`], { cwd, env });
    assert.equal(runShell(installCommand).code, 0);
    return { ...shop, runShell };
  }

  posix.describe(`the manual's recipe for ${name}`, () => {
    it("is the one that --adopt prints", () => {
      const unmarked = README.replace(/<!--.*\n/, "");
      const { out } = createShop({ [configFile]: "", "README.md": unmarked }).runCommand("--adopt");
      assert.ok(out.endsWith(`\n\n${recipe}`), out);
    });

    it("stops a commit until the updated document is staged (slow)", () => {
      const { runShell, git } = createHookedShop("--check");
      git("rm", "-q", "src/cart.ts");
      assert.match(runShell("git commit -m Delete").out, /-├── cart\.ts/);
      assert.equal(runShell("treescribe --update && git commit -m Delete").code, 1);
      assert.equal(git("rev-list", "--count", "HEAD"), "1\n");
      const { code, out } = runShell("git commit -am Delete");
      assert.equal(code, 0, out);
    }, 120_000);

    it("commits the update of a document without unstaged changes (slow)", () => {
      const { runShell, stageNewFile, git } = createHookedShop("--update");
      stageNewFile();
      const { code, out } = runShell("git commit -m Add");
      assert.equal(code, 0, out);
      assert.equal(git("show", "HEAD:README.md"), UPDATED_README);
      assert.equal(git("status", "--short"), "");
    }, 120_000);

    for (const isPartlyStaged of [false, true]) {
      it(`commits the update of a ${isPartlyStaged ? "partly staged" : "modified"} document (slow)`, () => {
        const { runShell, stageNewFile, write, git, readWorkTree } = createHookedShop("--update");
        const stagedPrefix = isPartlyStaged ? "Staged\n" : "";
        stageNewFile();
        write({ "README.md": stagedPrefix + README });
        git("add", "README.md");
        write({ "README.md": `${stagedPrefix}${README}\nDraft\n` });
        if (name === (isPartlyStaged ? "lefthook" : "lint-staged")) {
          assert.match(runShell("git commit -m Add").out, new RegExp(`because ${name} would`));
          assert.equal(git("show", ":README.md"), stagedPrefix + README);
          assert.equal(readWorkTree(), `${stagedPrefix}${README}\nDraft\n`);
          assert.equal(runShell("treescribe --update --staged").code, 0);
        }
        const { code, out } = runShell("git commit -m Add");
        assert.equal(code, 0, out);
        assert.equal(git("show", "HEAD:README.md"), stagedPrefix + UPDATED_README);
        assert.equal(readWorkTree(), `${stagedPrefix}${UPDATED_README}\nDraft\n`);
      }, 120_000);
    }
  });
}
