import assert from "node:assert/strict";
import fs from "node:fs";
import { runInCmd } from "../support/cmd";
import { makeDirectory } from "../support/directories";

describe("Windows' paths and files", () => {
  let cwd: string;
  beforeAll(() => {
    const clutter = ["Thumbs.db", "desktop.ini", "src/desktop.ini"];
    cwd = makeDirectory(["src/core/a.ts", "src/main.ts", "src/b.md", "my dir/x", ...clutter]);
  });
  const listFiles = (line: string) => {
    const { out, err } = runInCmd(`--tidy --style paths ${line}`, cwd);
    assert.equal(err, "");
    return out.split("\n").filter((path) => /[^/]$/.test(path));
  };

  it("--tidy excludes the files that Windows Explorer creates", () =>
    assert.deepEqual(listFiles(""), ["my dir/x", "src/core/a.ts", "src/b.md", "src/main.ts"]));

  it("a glob may have backslashes", () => {
    assert.deepEqual(listFiles("--exclude src\\core"), listFiles("--exclude src/core"));
    assert.ok(!listFiles("--exclude src\\core").includes("src/core/a.ts"));
    assert.deepEqual(listFiles("--include src\\*.ts"), ["src/main.ts"]);
    assert.deepEqual(listFiles('--include ".\\my dir\\" -a'), ["my dir/x"]);
  });

  it("-o NUL writes nothing", () => {
    for (const name of ["NUL", "nul", ".\\NUL"]) {
      const top = makeDirectory(["a"]);
      assert.deepEqual(runInCmd(`-o ${name}`, top), { code: 0, out: "", err: "" });
      assert.deepEqual(fs.readdirSync(top), ["a"]);
    }
  });

  it("a marker that misspells a directory's case fails, and names the right spelling", () => {
    const block = "<!-- treescribe LIB -->\n```text\nLIB/\n└── a\n```\n";
    const { code, out, err } = runInCmd(
      "--check",
      makeDirectory({ "lib/a": "", "README.md": block }),
    );
    assert.notEqual(code, 0);
    assert.match(out + err, /\blib\b/);
  });

  it("--fromfile reads paths with backslashes, or points to --from paths", () => {
    const top = makeDirectory({ list: "src\\core\\a.ts\r\nsrc\\main.ts\r\n" });
    const { out, err } = runInCmd("--fromfile list", top);
    assert.ok(out.includes("── core\n") || err.includes("--from paths"), out + err);
  });
});
