import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { runTreescribe } from "../../support/cli";
import { dedent, makeDirectory } from "../../support/directories";
import { posix } from "../../support/platform";

describe("the command's own flags", () => {
  const files = {
    ".gitignore": "*.log\n",
    "a.log": "",
    "src/b10.ts": "",
    "src/b9.ts": "",
    "node_modules/x": "",
  };
  const out = (...args: string[]) =>
    runTreescribe(args, { cwd: makeDirectory(files, "shop"), env: { LC_ALL: "C" } }).out;

  it("--tidy renders the editor's tree, in any locale", () =>
    assert.equal(
      out("--tidy"),
      dedent(`
      shop/
      ├── src/
      │   ├── b9.ts
      │   └── b10.ts
      └── .gitignore
      `),
    ));

  it("--no-default-exclude warns if an ignore file still hides node_modules", () => {
    const cwd = makeDirectory({ ...files, ".gitignore": "*.log\nnode_modules\n" });
    const list = (...flags: string[]) => runTreescribe(["--tidy", ...flags], { cwd });
    assert.match(
      list("--no-default-exclude").err,
      /^treescribe: node_modules is still hidden by \S*\.gitignore:2\. Add --no-gitignore to show it\.\n$/,
    );
    const { out, err } = list("--no-default-exclude", "--no-gitignore");
    assert.match(out, /node_modules/);
    assert.equal(err + list().err, "");
  });

  it("--style omits the report, and --report restores it", () => {
    assert.equal(
      out("src", "--style=plus", "--parens", "--slash"),
      "src/\n+-(b10.ts)\n+-(b9.ts)\n",
    );
    assert.match(out("src", "--style", "plus", "--report"), /\n\n1 directory, 2 files\n$/);
  });

  it("--root, --no-root and --fence frame the tree", () => {
    assert.equal(out("--tidy", "-d", "--root", "app", "--fence"), "```text\napp/\n└── src/\n```\n");
    assert.equal(out("--tidy", "-d", "--no-root"), "└── src/\n");
  });

  it("--why names the rule, and exits 1 if there is none", () => {
    assert.match(
      out("--tidy", "--why", "a.log"),
      /^a\.log is hidden by (\.\/)?\.gitignore:1: \*\.log\n$/,
    );
    assert.equal(out("-I", "b9*", "--why", "src/b9.ts"), "src/b9.ts is hidden by -I: b9*\n");
    assert.equal(runTreescribe(["--why", "a.log"], { cwd: makeDirectory(files) }).code, 1);
  });

  posix.it("marks an unreadable directory, lists the rest and exits 2", () => {
    const cwd = makeDirectory(["a/x", "b/y"]);
    fs.chmodSync(path.join(cwd, "a"), 0);
    const { out, code } = runTreescribe(["--tidy"], { cwd, unprivileged: true });
    assert.deepEqual([out, code], ["root/\n├── a/  [error opening dir]\n└── b/\n    └── y\n", 2]);
  });
});
