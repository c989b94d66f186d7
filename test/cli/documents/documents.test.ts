import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { getCliPath, run, runTreescribe } from "../../support/cli";
import { makeDirectory, writeFiles, type Files } from "../../support/directories";
import { toCodeBlock, toMarkedBlock } from "../../support/documents";
import { createIsolatedGit } from "../../support/git";
import { linux, posix } from "../../support/platform";

/** A check ends with a line on what it covered. */
const stripSummary = (err: string) => err.replace(/treescribe: Checked .*\n$/, "");

const stale = `# Shop\n\n${toMarkedBlock("src", "src/\n├── cart.ts  # the basket\n└── old.ts")}\nEnd`;
const fresh = `# Shop\n\n${toMarkedBlock("src", "src/\n├── cart.ts  # the basket\n└── orders.ts")}\nEnd`;

function createProject(files: Files = { "README.md": stale }) {
  const cwd = makeDirectory({ "src/cart.ts": "", "src/orders.ts": "", ...files });
  const read = (name = "README.md") => fs.readFileSync(path.join(cwd, name));
  return { cwd, read, cli: (...args: string[]) => runTreescribe(args, { cwd }) };
}

describe("--check and --update", () => {
  it("find this project's own documents true", () => {
    const cwd = process.env.TREESCRIBE_ROOT!;
    const read = (name: string) => fs.readFileSync(path.join(cwd, name), "utf8");
    assert.match(read("README.md"), /^<!-- treescribe \. --keep -->$/m);
    assert.match(read("docs/architecture.md"), /^<!-- treescribe /m);
    const { out, err, code } = runTreescribe(["--check"], { cwd });
    assert.deepEqual({ out, err: stripSummary(err), code }, { out: "", err: "", code: 0 });
  });

  it("report a deleted file, and remove its row", () => {
    const commented = stale.replace("old.ts", "old.ts   # legacy");
    const { cli, cwd, read } = createProject({ "README.md": commented, "src/old.ts": "old" });
    const { git } = createIsolatedGit();
    git(cwd, "init", "-q");
    git(cwd, "add", ".");
    git(cwd, "commit", "-qm", "Start");
    git(cwd, "rm", "-q", "src/old.ts");
    const check = cli("--check", "README.md");
    assert.equal(check.code, 1);
    assert.match(check.out, /^-└── old.ts {3}# legacy\n(?:.*\n)?\+└── orders.ts$/m);
    assert.match(
      check.err,
      /README.md:3: This tree is out of date \(added: orders.ts; removed: old.ts\)/,
    );
    assert.equal(String(read()), commented);

    const update = cli("--update", "README.md");
    assert.deepEqual(
      [update.code, update.out, String(read())],
      [0, "README.md: updated 1 tree\n", fresh],
    );
    assert.match(
      update.err,
      /README.md:7: Dropped the comment "legacy": old.ts is no longer in the tree/,
    );
    for (const flag of ["--check", "--update"]) {
      const { code, out, err } = cli(flag, "README.md");
      assert.deepEqual([code, out, stripSummary(err)], [0, "", ""]);
    }
  });

  it("print a diff that git applies, for a small change and a huge one", () => {
    for (const count of [0, 2100]) {
      const { cli, cwd } = createProject({ "README.md": `${toMarkedBlock("src", "src/")}\n` });
      writeFiles(
        cwd,
        Array.from({ length: count }, (_, at) => `src/${at}`),
      );
      assert.equal(
        run("git", ["apply", "-p0"], { cwd, input: cli("--check", "README.md").out }).err,
        "",
      );
      assert.equal(cli("--check", "README.md").code, 0);
    }
  });

  it("report the missing entries of an unmarked tree, except with --no-unmarked", () => {
    const text = `# Shop\n${toCodeBlock("src/\n├── cart.ts\n├── orders.ts\n└── old.ts")}`;
    const { cli, read } = createProject({ "README.md": text });
    const { code, out } = cli("--check", "README.md");
    assert.deepEqual([code, out], [1, "README.md:6: src/old.ts\n"]);
    assert.equal(cli("--check", "--no-unmarked", "README.md").code, 0);
    assert.deepEqual([cli("--update", "README.md").code, String(read())], [0, text]);
  });

  it("check the trees of reStructuredText, and name a marker in the syntax of another format", () => {
    const tree = ["shop/", "├── src/", "│   ├── cart.ts", "│   ├── pay.ts", "│   └── old.ts"];
    const rows = [...tree, "└── package.json"].map((row) => `    ${row}\n`).join("");
    const guide = `<!-- treescribe . -->\n\nThe layout::\n\n${rows}`;
    const sources = { "src/cart.ts": "", "src/pay.ts": "", "package.json": "" };
    const cwd = makeDirectory({ ...sources, "guide.rst": guide });
    const { out, code } = runTreescribe(["--check"], { cwd });
    assert.deepEqual({ out, code }, { out: "guide.rst:9: src/old.ts\n", code: 1 });
    assert.match(
      runTreescribe(["--update", "guide.rst"], { cwd }).err,
      /guide.rst:1: .*\.\. treescribe/,
    );
    assert.equal(fs.readFileSync(path.join(cwd, "guide.rst"), "utf8"), guide);
  });

  it("use the temporary index of git commit -a for --tracked", () => {
    const cwd = makeDirectory({
      "README.md": toMarkedBlock("src", "src/\n└── a.ts"),
      "src/a.ts": "",
    });
    const { git } = createIsolatedGit();
    git(cwd, "init", "-q");
    git(cwd, "add", ".");
    const [own, pending] = ["index", "index.lock"].map((name) => path.join(cwd, ".git", name));
    const before = fs.readFileSync(own);
    writeFiles(cwd, { "src/b.ts": "" });
    git(cwd, "add", ".");
    fs.renameSync(own, pending);
    fs.writeFileSync(own, before);
    assert.equal(runTreescribe(["--check", "--tracked"], { cwd }).code, 0);
    const inHook = runTreescribe(["--check", "--tracked"], {
      cwd,
      env: { GIT_INDEX_FILE: pending },
    });
    assert.match(inHook.err, /added: b\.ts/);
  });

  it("show a directory that is excluded by default, if the marker asks for it", () => {
    const files = { "app/a.js": "", "app/node_modules/pad.js": "" };
    for (const [flag, inside] of [
      ["--collapse node_modules", /node_modules\/\n│ {3}└── …/],
      ["--exclude '!node_modules'", /node_modules\/\n│ {3}└── pad\.js/],
    ] as const) {
      const cwd = makeDirectory({ ...files, "README.md": toMarkedBlock(`app ${flag}`) });
      runTreescribe(["--update"], { cwd });
      assert.match(fs.readFileSync(path.join(cwd, "README.md"), "utf8"), inside);
    }
  });

  it("search directories, and continue after a document that fails", () => {
    const inner = stale.replace("treescribe src", "treescribe ../src");
    const files = {
      "a.md": toMarkedBlock("gone"),
      "docs/b.mdx": inner,
      "node_modules/c.md": inner,
      "out/d.md": inner,
    };
    const { cli } = createProject({ ...files, ".gitignore": "out\n" });
    const { code, out, err } = cli("--update");
    assert.deepEqual([code, out], [1, `${path.join("docs", "b.mdx")}: updated 1 tree\n`]);
    assert.match(err, /a.md:1: The directory gone does not exist/);
    const missing = cli("--check", "nothing.md", "docs");
    assert.deepEqual(
      [missing.code, stripSummary(missing.err)],
      [2, "treescribe: nothing.md: There is no such file.\n"],
    );
  });

  it("reject flags that do not apply", () => {
    const { cli } = createProject();
    assert.match(cli("--update", "--check").err, /cannot be combined/);
    assert.match(cli("--update", "-L", "1").err, /Put them in the block's marker/);
    assert.match(cli("--no-unmarked").err, /requires --check/);
  });

  it("ignore the locale, the current directory, and a global ignore rule for tracked files", () => {
    const { cwd } = createProject({ "README.md": fresh });
    const { git, env } = createIsolatedGit({ ".config/git/ignore": "*.ts\n" });
    git(cwd, "init", "-q");
    git(cwd, "add", "--force", ".");
    const other = { ...env, LC_ALL: "C", TREE_CHARSET: "ascii", CLICOLOR_FORCE: "1" };
    const { code, err } = runTreescribe(["--check", "../README.md"], {
      cwd: path.join(cwd, "src"),
      env: other,
    });
    assert.deepEqual([code, stripSummary(err)], [0, ""]);
  });

  it("keep line ends, marks and encodings", () => {
    const forms: ((text: string) => Buffer)[] = [
      (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
      (text) => Buffer.from(text.replaceAll("\n", "\r")),
      (text) => Buffer.from(`a\r\nb\r${text}\r\n`),
      (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
      (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
    ];
    for (const form of forms) {
      const { cli, read } = createProject({ "README.md": form(stale) });
      assert.equal(cli("--update", "README.md").code, 0);
      assert.deepEqual(read(), form(fresh));
    }
  });

  it("escape control characters from a document", () => {
    const { out, err } = createProject({
      "README.md": stale.replace("the basket", "\x07\x1b]0;x").replace("End", "\x1b[2J"),
    }).cli("--check");
    assert.match(out, /\\033\[2J/);
    assert.doesNotMatch(out + err, /[\x07\x1b]/);
  });

  posix.it("keep a file's mode, and a link to it", () => {
    const { cli, cwd, read } = createProject({
      "real.md": stale,
      "README.md": { link: "real.md" },
    });
    fs.chmodSync(path.join(cwd, "real.md"), 0o640);
    cli("--update", "README.md");
    assert.equal(String(read("real.md")), fresh);
    assert.equal(fs.statSync(path.join(cwd, "real.md")).mode & 0o777, 0o640);
    assert.ok(fs.lstatSync(path.join(cwd, "README.md")).isSymbolicLink());
  });

  posix.it("do not write a directory that cannot be read into a block", () => {
    const { cwd } = createProject({ "README.md": stale, "src/locked/a": "" });
    fs.chmodSync(path.join(cwd, "src/locked"), 0);
    const { code, out, err } = runTreescribe(["--check"], { cwd, unprivileged: true });
    assert.deepEqual([code, out], [2, ""]);
    assert.match(err, /README.md:3: Cannot list locked/);
  });

  linux.it("leave the document unchanged if the disk is full", () => {
    const text = stale + "x".repeat(100_000);
    const { cwd, read } = createProject({ "README.md": text });
    const script = `trap "" XFSZ; ulimit -f 8; exec "$@"`;
    const { code, err } = run(
      "sh",
      ["-c", script, "sh", process.execPath, getCliPath(), "--update"],
      {
        cwd,
      },
    );
    assert.deepEqual([code, String(read()), fs.readdirSync(cwd)], [2, text, ["README.md", "src"]]);
    assert.match(err, /^[^\n]*Cannot write README.md[^\n]*\n$/);
  });

  linux.it("leave the old document or the new one when killed while writing", async () => {
    const padding = `\n\n${"x".repeat(8_000_000)}`;
    for (const signal of ["SIGKILL", "SIGTERM"] as const) {
      const { cwd, read, cli } = createProject({ "README.md": stale + padding });
      const child = spawn(process.execPath, [getCliPath(), "--update"], { cwd, stdio: "ignore" });
      let written: string | null = null;
      const watcher = fs.watch(cwd, (_, name) => {
        written ??= name;
        child.kill(signal);
      });
      await once(child, "exit");
      watcher.close();
      assert.match(written ?? "", /^\.treescribe-.*\.tmp$/);
      assert.ok([stale + padding, fresh + padding].includes(String(read())));
      if (signal === "SIGTERM") assert.deepEqual(fs.readdirSync(cwd), ["README.md", "src"]);
      cli("--update");
      assert.ok(String(read()) === fresh + padding);
    }
  });
});
