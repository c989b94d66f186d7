import assert from "node:assert/strict";
import { runTreescribe } from "../../support/cli";
import { makeDirectory } from "../../support/directories";

describe("patterns in the command", () => {
  const run = (...args: string[]) =>
    runTreescribe(args, {
      cwd: makeDirectory(["dist/a.js", "src/main.ts", "node_modules/x/i.js"]),
    });

  it("warns about one that matches nothing, after the whole tree and with exit code 0", () => {
    const { out, err, code } = run("--tidy", "--exclude", "dsit, src");
    assert.equal(out, "root/\n└── dist/\n    └── a.js\n");
    assert.equal(
      err,
      "treescribe: --exclude dsit matches nothing in this tree. Did you mean dist?\n",
    );
    assert.equal(code, 0);
  });

  it("has no warning for -I, -P, a default, or a match in another of the directories", () => {
    assert.equal(run("--tidy", "-I", "none", "-P", "none").err, "");
    assert.equal(run("dist", "src", "--include", "*.js,*.ts").err, "");
    assert.equal(run("missing", "--include", "*.js").err, "");
  });

  it("writes an ASCII elision in the tree style with an ASCII character set", () => {
    const { out } = run(
      "--charset",
      "ascii",
      "--noreport",
      "--collapse",
      "dist",
      "-I",
      "node_modules",
    );
    assert.equal(out, ".\n|-- dist\n|   `-- ...\n`-- src\n    `-- main.ts\n");
  });

  it("collapses a directory in XML, and counts it as one directory", () => {
    const { out } = run("--tidy", "--collapse", "node_modules", "-X", "--report");
    assert.match(out, /<directory name="node_modules">\s*<elision name="…">/);
    assert.match(out, /<directories>4<\/directories>\s*<files>2<\/files>/);
  });
});
