import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { getCliPath, run, runTreescribe } from "../../support/cli";
import { makeDirectory } from "../../support/directories";
import { createIsolatedGit } from "../../support/git";
import { linux, posix } from "../../support/platform";
import { toText } from "../../support/text";

function from(input: string | Uint8Array, flags: string) {
  const { out, err, code } = runTreescribe(["--from", ...flags.split(" ")], { input });
  assert.deepEqual({ err, code }, { err: "", code: 0 });
  return out;
}

describe("--from", () => {
  it("renders absolute paths in the plus style", () =>
    assert.equal(
      from(
        toText("/usr/lib/libc", "/usr/bin/find", "/home/ana/bashrc", "/usr/bin/bash"),
        "paths --style plus",
      ),
      toText(
        "ROOT",
        "+-home",
        "| +-ana",
        "|   +-bashrc",
        "+-usr",
        "  +-bin",
        "  | +-bash",
        "  | +-find",
        "  +-lib",
        "    +-libc",
      ),
    ));

  it("renders pairs with their files in parentheses", () =>
    assert.equal(
      from(toText("c:\\one\\two,2.txt", "c:\\one\\,1.txt"), "pairs --style compact --parens"),
      toText("c:", "└─one", "  ├─(1.txt)", "  └─two", "    └─(2.txt)"),
    ));

  it("sorts a list, hides nothing and omits the report by default", () => {
    const list = toText("b/x", ".a", "node_modules/y");
    assert.equal(
      from(list, "auto"),
      toText(".", "├── .a", "├── b", "│   └── x", "└── node_modules", "    └── y"),
    );
    assert.equal(
      from(list, "auto -U -L 1 -I node* --report"),
      toText(".", "├── b", "└── .a", "", "2 directories, 1 file"),
    );
    assert.equal(
      from(list, "auto --no-hidden -P y --prune --style paths"),
      toText("node_modules/", "node_modules/y"),
    );
  });

  it("keeps an outline's order by default", () => {
    const outline = toText("top", "  b", "  c", "    x", "  a");
    assert.equal(from(outline, "outline --style indent"), outline);
    assert.equal(from(outline, "auto --style paths --sort name"), toText("a", "b", "c/", "c/x"));
    assert.equal(from(outline, "auto --style paths --dirsfirst"), toText("c/", "c/x", "b", "a"));
  });

  it("applies only an ignore file named by --gitfile", () => {
    const cwd = makeDirectory({ ".gitignore": "a\n", ".treeignore": "a\n", rules: "b\n" });
    const listPaths = (...flags: string[]) =>
      runTreescribe(["--from", "paths", "--tidy", "--style", "paths", ...flags], {
        cwd,
        input: toText(".gitignore", "a", "b"),
      }).out;
    assert.equal(listPaths(), toText(".gitignore", "a", "b"));
    assert.equal(listPaths("--gitfile", "rules"), toText(".gitignore", "a"));
  });

  it("reads each operand, as PowerShell saves it too", () => {
    const cwd = makeDirectory({ one: Buffer.from("\ufeffé\\a\r\n", "utf16le") });
    const { out } = runTreescribe(["--from=auto", "--style=paths", "one", "-"], {
      cwd,
      input: "b",
    });
    assert.equal(out, toText("é/", "é/a", "b"));
  });

  it("names the file, the line and the cause, and prints no tree", () => {
    const cwd = makeDirectory({ "t.csv": toText("a,b", "a,b,c") });
    const assertFails = (args: string[], message: RegExp) => {
      const { out, err, code } = runTreescribe(args, { cwd, input: "" });
      assert.deepEqual({ out, code }, { out: "", code: 1 });
      assert.match(err, message);
    };
    assertFails(["--from", "pairs", "t.csv"], /t\.csv: Line 2: it has 3 fields/);
    assertFails(["--from", "auto", "gone"], /Cannot read gone: no such file/);
    assertFails(["--from", "auto", "."], /is a directory, expected a text file/);
    assertFails(["--from", "auto", "--dry-run"], /requires --create/);
    assertFails(["--from", "auto", "--fromfile"], /--fromfile cannot be combined with --from/);
  });
});

posix.describe("--from, on the output of other programs", () => {
  const files = {
    "a/b c.txt": "",
    "a/d/é.md": "",
    "a/l": { link: "../f" },
    "e/x": "",
    f: "",
    "g\th": "",
  };
  const expected = (cwd: string) => runTreescribe(["--style", "box"], { cwd }).out;

  for (const flags of [
    "",
    "-F",
    "-C",
    "-A",
    "-f",
    "-Q",
    "-psD",
    "-h --du",
    "-pu --metafirst",
    "--charset ascii",
    "-J",
    "-J -ps -i",
  ]) {
    it(`reads tree ${flags}`, () => {
      const cwd = makeDirectory(files);
      const { bytes } = run("tree", flags.split(" ").filter(Boolean), {
        cwd,
        env: { TERM: "xterm" },
      });
      assert.equal(runTreescribe(["--from", "auto"], { input: bytes }).out, expected(cwd));
    });
  }

  it("reads tree -S with --encoding cp437", () => {
    const cwd = makeDirectory(["a/b", "c"]);
    const input = run("tree", ["-S"], { cwd }).bytes;
    assert.equal(
      runTreescribe(["--from", "auto", "--encoding", "cp437"], { input }).out,
      expected(cwd),
    );
  });

  it("reads find and git, with and without NULs", () => {
    const cwd = makeDirectory(files);
    const plain = expected(cwd).replace(" -> ../f", "");
    assert.equal(from(run("find", [".", "-print0"], { cwd }).bytes, "auto"), plain);
    assert.equal(from(run("find", ["."], { cwd }).bytes, "paths"), plain);
    createIsolatedGit().git(cwd, "init", "-q");
    for (const more of [[], ["-z"]])
      assert.equal(from(run("git", ["ls-files", "-o", ...more], { cwd }).bytes, "auto"), plain);
  });

  posix.it("reads git's status, its name-status and ls -R", () => {
    const cwd = makeDirectory({ "src/a.ts": "a", "src/old.ts": "old text", "z.md": "z" });
    const { git } = createIsolatedGit();
    git(cwd, "init", "-q");
    git(cwd, "add", ".");
    git(cwd, "commit", "-qm", "Start");
    git(cwd, "mv", "src/old.ts", "src/new one.ts");
    git(cwd, "rm", "-q", "z.md");
    fs.writeFileSync(path.join(cwd, "src/a.ts"), "b");
    const convertProgramOutput = (program: string, ...args: string[]) =>
      from(run(program, args, { cwd }).out, "auto --style paths").replace(/ +#/g, " #");
    const changes = toText(
      "src/",
      "src/a.ts # modified",
      "src/new one.ts # renamed from src/old.ts",
      "z.md # deleted",
    );
    assert.equal(convertProgramOutput("git", "status", "-s"), changes);
    assert.equal(convertProgramOutput("git", "diff", "--name-status", "HEAD"), changes);
    assert.equal(convertProgramOutput("ls", "-R"), toText("src/", "src/a.ts", "src/new one.ts"));
  });

  it("renders a shuffled list as tree renders the same files", () => {
    const names = Array.from({ length: 600 }, (_, at) => {
      const mixed = (at * 7919) % 600;
      return `${[".a", "B", "a-b", "a", "中"][mixed % 5]}/d${mixed % 7}/${mixed} x.ts`;
    });
    const drawn = run("tree", ["-a", "--noreport"], { cwd: makeDirectory(names) }).out;
    assert.equal(from(toText(...names), "auto --style tree"), drawn);
  });
});

posix.describe("--fromfile", () => {
  const list = toText(
    "b/y.c",
    "/a/.h/x",
    "a//c/",
    "",
    "d ",
    " e",
    "l -> t",
    '"q"',
    "k  # c",
    "w\\x",
    "../up",
    "b/y.c",
  );

  for (const flags of [
    "",
    "-a",
    "-d",
    "-F",
    "-f",
    "-L 1",
    "-r",
    "--dirsfirst",
    "-pugsD",
    "--fflinks -F",
    "-C",
    "-J",
    "-X",
    "-P *.c",
    "--noreport -i",
  ]) {
    linux.it(`matches tree's output with ${flags || "no flag"}`, () => {
      const cwd = makeDirectory({ list });
      for (const operand of ["list", "."]) {
        const options = { cwd, input: operand === "." ? list : undefined, env: { TERM: "xterm" } };
        const args = ["--fromfile", operand, ...flags.split(" ").filter(Boolean)];
        assert.equal(runTreescribe(args, options).out, run("tree", args, options).out);
      }
    });
  }

  linux.it("marks a missing list as tree does", () => {
    const options = { cwd: makeDirectory({ list }) };
    assert.deepEqual(
      runTreescribe(["--fromfile", "gone", "list"], options),
      run("tree", ["--fromfile", "gone", "list"], options),
    );
  });

  it("has none of tree's bugs", () => {
    const { out } = runTreescribe(["--fromfile", "-U", "-I", "skip", "--style", "paths"], {
      input: toText("./z/b", "z", "skip/x", "a"),
    });
    assert.equal(out, toText("z/", "z/b", "a"));
  });

  it("points to --from paths when the paths have backslashes", () => {
    const runFromFile = (...rows: string[]) =>
      runTreescribe(["--fromfile"], { input: toText(...rows) });
    const { out, err, code } = runFromFile("src\\a.ts", "README.md");
    assert.match(err, /Use --from paths/);
    assert.match(out, /src\\a\.ts/);
    assert.equal(code, 0);
    assert.equal(runFromFile("src/a.ts", "src/b.ts", "w\\x").err, "");
  });

  it("reads tabs with --fromtabfile", () => {
    const drawn = runTreescribe(["--fromtabfile", "--fflinks"], {
      input: toText("b", "\tl -> t", "\tc/", "a"),
    }).out;
    assert.equal(
      drawn,
      run("tree", ["--fromfile", "--fflinks"], { input: toText("b/l -> t", "b/c/", "a") }).out,
    );
    assert.match(
      runTreescribe(["--fromtabfile"], { input: toText("a", "\t\tb") }).err,
      /Line 2: "b" has more tabs/,
    );
  });
});

describe("input that exceeds a limit", () => {
  const assertRejected = (text: string | Uint8Array, kind: string, message: RegExp) => {
    const cwd = makeDirectory({ text });
    const { code, err } = run(
      process.execPath,
      ["--max-old-space-size=400", getCliPath(), "--from", kind, "text"],
      { cwd },
    );
    fs.rmSync(path.join(cwd, "text"));
    assert.match(err, message);
    assert.equal(code, 1);
  };

  it("is rejected if it exceeds the size limit", () => {
    const cwd = makeDirectory({ text: "" });
    fs.truncateSync(path.join(cwd, "text"), 256 * 1024 * 1024 + 1);
    assert.match(
      runTreescribe(["--from", "auto", "text"], { cwd }).err,
      /larger than the limit of 256 MiB/,
    );
  });

  linux.it("is rejected if the stream is endless", () =>
    assert.match(runTreescribe(["--fromfile", "/dev/zero"]).err, /256 MiB/),
  );

  it("is rejected if it exceeds the line limit (slow)", () => {
    for (const kind of ["auto", "pairs", "outline"])
      assertRejected("a\n".repeat(5_000_001), kind, /limit of 5,000,000 entries/);
    assertRejected(`[${'{"name":"a"},'.repeat(5_000_001)}]`, "auto", /limit of 5,000,000 entries/);
  });

  it("is rejected if its implied directories exceed the entry limit (slow)", () =>
    assertRejected(
      toText(...Array.from({ length: 1300 }, (_, at) => at + "/a".repeat(4000))),
      "paths",
      /limit of 5,000,000 entries/,
    ));

  it("is rejected beyond the depth limit, and rendered at the limit", () => {
    assert.equal(from(`${"a/".repeat(4095)}z`, "paths -i").split("\n").length, 4098);
    assertRejected(
      `${"a/".repeat(4096)}z`,
      "auto",
      /Line 1: deeper than the limit of 4,096 levels/,
    );
    assertRejected(
      toText(...Array.from({ length: 4098 }, (_, at) => `${" ".repeat(at)}a`)),
      "auto",
      /Line 4098: deeper/,
    );
    assertRejected('[{"name":"a","contents":'.repeat(100_000), "auto", /deeper/);
    assertRejected("a".repeat(2_000_000), "auto", /Line 1: longer than the limit/);
  });
});
