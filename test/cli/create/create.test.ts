import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { runTreescribe } from "../../support/cli";
import { makeDirectory } from "../../support/directories";
import { posix } from "../../support/platform";
import { toText } from "../../support/text";

const listContents = (directory: string) =>
  fs
    .readdirSync(directory, { recursive: true })
    .map((name) => String(name).replaceAll("\\", "/"))
    .sort();

const create = (cwd: string, input: string, ...flags: string[]) =>
  runTreescribe(["--from", "auto", "--create", "out", ...flags], { cwd, input });

describe("--create", () => {
  const drawing = toText("app/", "├── src/  # code", "│   └── a.ts", "├── empty/", "└── .env");
  const made = [
    "out/",
    "out/app/",
    "out/app/src/",
    "out/app/src/a.ts",
    "out/app/empty/",
    "out/app/.env",
  ];

  it("writes nothing if --dry-run is passed as the directory", () => {
    const cwd = makeDirectory();
    const { err, code } = runTreescribe(["--create", "--dry-run"], { cwd, input: drawing });
    assert.match(err, /--create needs a value: DIR\. --dry-run is a flag/);
    assert.deepEqual([code, listContents(cwd)], [1, []]);
  });

  it("lists with --dry-run what it then creates", () => {
    const cwd = makeDirectory();
    assert.equal(
      create(cwd, drawing, "--dry-run").out,
      toText(...made, "Would create 3 directories and 2 files in out."),
    );
    assert.deepEqual(listContents(cwd), []);
    assert.equal(
      create(cwd, drawing).out,
      toText(...made, "Created 3 directories and 2 files in out."),
    );
    assert.deepEqual(listContents(cwd), made.map((name) => name.replace(/\/$/, "")).sort());
    assert.ok(fs.statSync(path.join(cwd, "out/app/empty")).isDirectory());
  });

  it("keeps existing files, and applies filters and --no-root", () => {
    const cwd = makeDirectory({ "out/.env": "secret" });
    assert.match(create(cwd, drawing, "--no-root", "-I", "src").out, /1 entry already existed/);
    assert.deepEqual(listContents(cwd), ["out", "out/.env", "out/empty"]);
    assert.equal(fs.readFileSync(path.join(cwd, "out/.env"), "utf8"), "secret");
  });

  it("writes nothing if any path is rejected", () => {
    const cwd = makeDirectory({ "out/z": "" });
    for (const [bad, why] of [
      ["y/../../x", /leads out/],
      ["/x", /absolute/],
      ["z/x", /a file with that name/],
      [`y/${"n".repeat(256)}`, /at most 255/],
    ] as const) {
      const { code, err } = create(cwd, toText("a/b", bad));
      assert.match(err, why);
      assert.equal(code, 1);
      assert.deepEqual(listContents(cwd), ["out", "out/z"]);
    }
  });

  posix.it("follows a link only if its target is inside the output directory", () => {
    const cwd = makeDirectory({
      "away/": "",
      "out/real/": "",
      "out/in": { link: "real" },
      "out/exit": { link: "../away" },
      "out/dangling": { link: "../away/x" },
    });
    for (const bad of ["exit/x", "dangling/x"])
      assert.match(create(cwd, toText("a", bad)).err, /a link with that name/);
    assert.equal(create(cwd, toText("in/x", "dangling")).code, 0);
    assert.deepEqual(
      [listContents(path.join(cwd, "away")), listContents(path.join(cwd, "out/real"))],
      [[], ["x"]],
    );
    assert.ok(!fs.existsSync(path.join(cwd, "out/a")));
  });

  posix.it("lists exactly what was created before a failure", () => {
    const cwd = makeDirectory(["out/locked/"]);
    fs.chmodSync(path.join(cwd, "out"), 0o777);
    fs.chmodSync(path.join(cwd, "out/locked"), 0o555);
    const input = toText("a/b", "locked/c", "z");
    const { out, err, code } = runTreescribe(["--from", "auto", "--create", "out"], {
      cwd,
      input,
      unprivileged: true,
    });
    assert.deepEqual({ out, code }, { out: toText("out/a/", "out/a/b"), code: 2 });
    assert.match(err, /Cannot create "locked\/c": EACCES.*1 directory and 1 file/);
    assert.deepEqual(listContents(cwd), ["out", "out/a", "out/a/b", "out/locked"]);
  });
});
