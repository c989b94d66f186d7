import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { run, runTreescribe } from "../../support/cli";
import { makeDirectory, type Files } from "../../support/directories";
import { linux } from "../../support/platform";

linux.describe("bugs of tree that are not reproduced", () => {
  /** Runs without root privileges. A directory named `locked` cannot be read. */
  const list = (files: Files | string[], flags: string) => {
    const cwd = makeDirectory(files);
    if (fs.existsSync(path.join(cwd, "locked"))) fs.chmodSync(path.join(cwd, "locked"), 0);
    return { cwd, ...runTreescribe(flags.split(" "), { cwd, unprivileged: true }) };
  };
  const listRows = (files: Files | string[], flags: string) =>
    list(files, `-if --noreport ${flags}`).out.split("\n").slice(1, -1);
  const runDu = (cwd: string, directory: string) =>
    Number.parseInt(run("du", ["-sb", directory], { cwd }).out);
  const sized = { "a/b/big": "x".repeat(5000), "a/small": "x", c: "xx" };

  it("--gitignore agrees with git", () =>
    assert.deepEqual(
      listRows(
        { ".gitignore": "/a\n[!k]*.o\n", a: "", "d/a": "", "d/k.o": "", "d/m.o": "" },
        "--gitignore",
      ),
      ["./d", "./d/a", "./d/k.o"],
    ));

  it("--du reports the root's size", () => {
    const { cwd, out } = list(sized, "--du");
    assert.match(out, new RegExp(` ${runDu(cwd, ".")} bytes used in 3 directories, 3 files\n$`));
  });

  for (const flags of ["-L 1", "-d"]) {
    it(`--du ${flags} counts everything`, () => {
      const { cwd, out } = list(sized, `--du -J ${flags}`);
      const [root] = JSON.parse(out);
      assert.deepEqual([root.size, root.contents[0].size], [runDu(cwd, "."), runDu(cwd, "a")]);
      assert.doesNotMatch(out, /small/);
    });
  }

  it("--du exits 2 on an unreadable directory", () =>
    assert.equal(list(["locked/a"], "--du").code, 2));
  it("an unreadable root exits 2", () => assert.equal(list(["locked/a"], "locked").code, 2));
  it("-h keeps its column's width", () =>
    assert.deepEqual(listRows({ a: "x".repeat(10_230) }, "-h"), ["[ 10K]  ./a"]));
  it("an empty root is one directory", () =>
    assert.equal(list([], ".").out, ".\n\n1 directory, 0 files\n"));
  it("--prune shows full directories at the limit", () =>
    assert.deepEqual(listRows(["a/b/c", "a/d/e/"], "--prune -L 2"), ["./a", "./a/b"]));
  it("--prune shows unreadable directories", () =>
    assert.deepEqual(listRows(["locked/a"], "--prune"), ["./locked  [error opening dir]"]));

  it("-J is valid JSON after any error", () => {
    const files = { file: "", "empty/": "", "locked/a": "", "loop/up": { link: ".." } };
    const errorOf = (flags: string, pick = (root) => root) =>
      pick(JSON.parse(list(files, `-J ${flags}`).out)[0]).contents?.[0].error;
    assert.equal(errorOf("file"), "error opening dir");
    assert.equal(errorOf("missing file"), "error opening dir");
    assert.equal(errorOf("empty"), undefined);
    assert.equal(
      errorOf("-l loop", (root) => root.contents[0]),
      "recursive, not followed",
    );
    assert.equal(
      errorOf("--du", (root) => root.contents[2]),
      "error opening dir",
    );
  });

  it("-lf follows two links to one directory, under their own names", () =>
    assert.deepEqual(listRows({ "d/x": "", l: { link: "d" }, m: { link: "d" } }, "-l"), [
      "./d",
      "./d/x",
      "./l -> d",
      "./l/x",
      "./m -> d",
      "./m/x",
    ]));

  it("--matchdirs shows all of a matched directory", () =>
    assert.deepEqual(listRows(["m/x", "m/d/y", "n/z"], "-P m --matchdirs --prune"), [
      "./m",
      "./m/d",
      "./m/d/y",
      "./m/x",
    ]));

  it("patterns match paths", () => {
    assert.deepEqual(listRows(["a", "b", "d/a"], "-P **/a"), ["./a", "./d", "./d/a"]);
    assert.deepEqual(listRows(["a/b", "a/c"], "-I a/c"), ["./a", "./a/b"]);
  });

  it("? matches a character, not a byte", () =>
    assert.deepEqual(listRows(["é", "ab"], "-P ?"), ["./é"]));
  it("-F doubles no slash", () => assert.match(list(["s/a"], "-F s/").out, /^s\/\n/));
  it("-U takes --dirsfirst without a crash", () =>
    assert.deepEqual(listRows(["a/b"], "-U --dirsfirst"), ["./a", "./a/b"]));

  it("--info matches a path", () =>
    assert.match(
      list({ ".info": "d/f\n\tnote\n", "d/f": "" }, "--info").out,
      /└── f\n {9}\{ note\n/,
    ));
});
