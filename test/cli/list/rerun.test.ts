import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { run, runTreescribe } from "../../support/cli";
import { makeDirectory } from "../../support/directories";
import { linux, posix } from "../../support/platform";

const FLAGS = ["-R", "-H", ".", "-L"];

const listPages = (directory: string) =>
  fs
    .readdirSync(directory, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith("00Tree.html"))
    .sort();

describe("-R", () => {
  linux.it(
    "writes a page into each folder at the depth limit, and so on down, as tree does",
    () => {
      const [ours, theirs] = [0, 1].map(() => makeDirectory(["a/b/c/d/e", "a/file"]));
      runTreescribe([...FLAGS, "2"], { cwd: ours });
      run("tree", [...FLAGS, "2"], { cwd: theirs });
      assert.deepEqual(listPages(ours), ["a/b/00Tree.html", "a/b/c/d/00Tree.html"]);
      assert.deepEqual(listPages(ours), listPages(theirs));
    },
  );

  posix.it("writes nothing through a link, even with -l", () => {
    const top = makeDirectory({ "away/a": "", "in/exit": { link: "../away" }, "in/own/b": "" });
    runTreescribe(["-l", ...FLAGS, "1"], { cwd: path.join(top, "in") });
    assert.deepEqual(listPages(top), ["in/own/00Tree.html"]);
  });

  it("shows no temporary file on a page", () => {
    const cwd = makeDirectory(["a/b"]);
    runTreescribe(["-a", ...FLAGS, "1"], { cwd });
    const page = fs.readFileSync(path.join(cwd, "a/00Tree.html"), "utf8");
    assert.match(page, />00Tree\.html</);
    assert.doesNotMatch(page, /\.tmp/);
  });

  posix.it("fails if a directory on a later page cannot be read", () => {
    const cwd = makeDirectory(["a/b/locked/c"]);
    fs.chmodSync(path.join(cwd, "a/b"), 0o777);
    fs.chmodSync(path.join(cwd, "a/b/locked"), 0);
    assert.equal(runTreescribe([...FLAGS, "2"], { cwd, unprivileged: true }).code, 2);
  });
});

describe("-o into the listed directory", () => {
  it("lists a file that it replaces once", () => {
    const cwd = makeDirectory(["a", "out"]);
    runTreescribe(["-a", "--style", "paths", "--noreport", "-o", "out"], { cwd });
    assert.equal(fs.readFileSync(path.join(cwd, "out"), "utf8"), "a\nout\n");
  });
});
