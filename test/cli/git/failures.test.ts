import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { getCliPath, run, runTreescribe } from "../../support/cli";
import { makeDirectory, type Files } from "../../support/directories";
import { toCodeBlock, toMarkedBlock } from "../../support/documents";
import { linux, posix } from "../../support/platform";
import { createDistinctFiles, createTestRepository } from "../../support/repository";

const TREE = "src/\n├── cart.ts\n├── main.ts\n└── tax.ts";
const SOURCES = createDistinctFiles(["src/cart.ts", "src/main.ts", "src/tax.ts"]);

function createShop(extraFiles: Files = {}) {
  const repository = createTestRepository({
    ...SOURCES,
    "README.md": toMarkedBlock("src", TREE),
    ...extraFiles,
  });
  const cwd = repository.directory;
  return {
    ...repository,
    runCommand: (args: string, env = {}) => runTreescribe(args.split(" "), { cwd, env }),
    readFile: (file: string) => fs.readFileSync(path.join(cwd, file), "utf8"),
  };
}

posix.describe("error handling", () => {
  it("finishes, and keeps its exit code, when its output is closed", () => {
    const { directory: cwd, write, readFile } = createShop({ "z.md": toMarkedBlock("src", TREE) });
    write(["src/vat.ts"]);
    const getExitCode = (flag: string) => {
      const script = `exec 3>&1; { "$@" 2>&1; echo $? >&3; } | true`;
      return run("sh", ["-c", script, "sh", process.execPath, getCliPath(), flag], { cwd }).out;
    };
    assert.deepEqual([getExitCode("--check"), getExitCode("--update")], ["1\n", "0\n"]);
    assert.match(readFile("z.md"), /vat\.ts/);
  });

  for (const subcommand of ["log", "diff", "diff-tree", "blame"]) {
    it(`reports that git ${subcommand} failed`, () => {
      const { runCommand, move, commit } = createShop({
        "README.md": "",
        "layout.md": toCodeBlock(TREE),
      });
      move("src/tax.ts", "src/vat.ts");
      commit();
      const realGit = run("sh", ["-c", "command -v git"]).out.trim();
      const binDirectory = makeDirectory();
      const failure = `*" ${subcommand} "*) echo "fatal: disk error" >&2; exit 128`;
      const script = `#!/bin/sh\ncase " $* " in ${failure};; esac\nexec ${realGit} "$@"\n`;
      fs.writeFileSync(path.join(binDirectory, "git"), script, { mode: 0o755 });
      const { code, err } = runCommand("--check", { PATH: `${binDirectory}:${process.env.PATH}` });
      assert.deepEqual([code, /Git says: disk error/.test(err)], [2, true], err);
    });
  }

  for (const ignoreFile of [".gitignore", "src/private/.gitignore", "src/.treeignore"]) {
    it(`stops if ${ignoreFile} is unreadable`, () => {
      const readme = toMarkedBlock("src --keep --add '*'", TREE);
      const files = { ...SOURCES, "README.md": readme, "src/private/pay": "", [ignoreFile]: "pay" };
      const cwd = makeDirectory(files);
      fs.chmodSync(path.join(cwd, ignoreFile), 0);
      for (const args of [["--tidy"], ["--check", "README.md"]]) {
        const { code, out, err } = runTreescribe(args, { cwd, unprivileged: true });
        assert.notEqual(code, 0);
        assert.match(err, /Cannot read the ignore file .*permission denied/);
        assert.doesNotMatch(out, /pay/);
      }
    });
  }

  it("rejects an operand that is not a document, unless it has a marker", () => {
    const { runCommand } = createShop({ LAYOUT: toMarkedBlock("src", TREE) });
    const { code, err } = runCommand("--check src/cart.ts");
    assert.deepEqual([code, /src\/cart\.ts: Not a document/.test(err)], [2, true]);
    assert.equal(runCommand("--check LAYOUT").code, 0);
  });

  it("keeps the file of -o if the listing fails", () => {
    const { runCommand, readFile } = createShop({ "tree.txt": "old" });
    for (const operands of ["scr", "src scr", "README.md"]) {
      const { code, err } = runCommand(`${operands} -o tree.txt`);
      assert.deepEqual([code, readFile("tree.txt")], [2, "old"]);
      assert.match(err, /tree\.txt was not changed\. Cannot list/);
    }
  });

  it("takes a flag as a value only after =", () => {
    const { runCommand } = createShop({ "-a": "" });
    for (const args of ["-o --tidy", "-o --tdiy", "-I -a", "--root -L2", "--create --dry-run"])
      assert.match(runCommand(args).err, /needs a value: .* is a flag/);
    assert.doesNotMatch(runCommand("-I=-a").out, /-a/);
    assert.match(runCommand("--root -_-").out, /^-_-\n/);
  });
});

posix.describe("the repository", () => {
  it("is not written by --check or --changes, which run no hook", () => {
    const { directory, runCommand, move, git } = createShop();
    move("src/tax.ts", "src/vat.ts");
    fs.utimesSync(path.join(directory, "src/main.ts"), 1e9, 1e9);
    const hookPath = path.join(directory, ".git/hooks/post-index-change");
    fs.writeFileSync(hookPath, "#!/bin/sh\ntouch hook-ran\n", { mode: 0o755 });
    git("config", "hook.probe.event", "post-index-change");
    git("config", "hook.probe.command", "touch hook-ran");
    const listFiles = () =>
      run("sh", ["-c", "find . -type f | sort | xargs cksum"], { cwd: directory });
    const before = listFiles().out;
    assert.match(runCommand("--check").out, /\+└── vat\.ts/);
    assert.equal(runCommand("--check --changes").code, 1);
    assert.equal(
      runCommand("--changes").out,
      ".\n└── src\n    ├── tax.ts  # deleted\n    └── vat.ts  # added\n",
    );
    assert.equal(listFiles().out, before);
  });

  it("gives the same results under any diff and blame settings", () => {
    const lines = (name: string) => `${name} line\n`.repeat(30);
    const { runCommand, git, write, remove, commit } = createShop({
      "README.md": toCodeBlock(TREE),
      "src/cart.ts": lines("cart"),
      "src/tax.ts": lines("tax"),
    });
    ["src/cart.ts", "src/tax.ts"].forEach(remove);
    write({ "src/basket.ts": `${lines("cart")}x\n`, "src/vat.ts": `${lines("tax")}x\n` });
    commit();
    const getResults = () => ["--changes=HEAD~1", "--check"].map((args) => runCommand(args));
    const expected = getResults();
    git("config", "diff.renameLimit", "1");
    git("config", "diff.orderFile", "missing");
    git("config", "blame.ignoreRevsFile", "missing");
    assert.deepEqual(getResults(), expected);
  });

  it("gets no row for an entry that git add -A skips, and no quote from one", () => {
    const readme = toMarkedBlock("src --describe", TREE);
    const { runCommand, write, readFile } = createShop({ "README.md": readme });
    write({
      ".git/info/exclude": "src/pay/README.md",
      "src/pay/README.md": "Plans for the takeover.",
      "src/pay/card.ts": "",
      "src/salary.txt": "",
      "src/socket": { pipe: true },
    });
    runCommand("--update", { HOME: makeDirectory({ ".config/git/ignore": "salary.txt" }) });
    const expectedTree = TREE.replace("\n", "\n├── pay/\n│   └── card.ts\n");
    assert.equal(readFile("README.md"), toMarkedBlock("src --describe", expectedTree));
  });

  it("shows a nested repository as a directory in changes, and obeys .treeignore", () => {
    const { runCommand, write, git } = createShop({ "src/.treeignore": "private/" });
    write(["vendor/a.ts", "src/private/layoffs.md"]);
    git("init", "-q", "vendor");
    assert.match(runCommand("--tidy --changes --stat").out, /^root\/\n└── vendor\/ +# added\n$/);
  });

  it("cannot start an MDX expression in a Markdown list", () => {
    assert.match(createShop({ "{id}.tsx": "" }).runCommand("--style markdown").out, /- \\\{id\}/);
  });

  it("cannot issue a workflow command through a diff", () => {
    const readme = `${toMarkedBlock("src", "src/\n└── tax.ts")}::warning::text\n:::note\n`;
    const { out } = createShop({ "README.md": readme, "src/vat.ts": "" }).runCommand("--check");
    assert.match(out, /\n \\u003a:warning::text\n :::note\n/);
  });

  linux.it("appears verbatim in a diff on a terminal, except in GitHub Actions", () => {
    const readme = `${toMarkedBlock("src", "src/\n└── tax.ts")}::warning::text\n`;
    const cwd = createShop({ "README.md": readme }).directory;
    const args = ["-qec", `'${process.execPath}' '${getCliPath()}' --check`, "/dev/null"];
    assert.match(run("script", args, { cwd }).out, /\n ::warning::text/);
    assert.match(
      run("script", args, { cwd, env: { GITHUB_ACTIONS: "true" } }).out,
      /\n \\u003a:warning::text/,
    );
  });
});
