import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { createCommittedRepository } from "../../support/checkouts";
import { runTreescribe } from "../../support/cli";
import { writeFiles } from "../../support/directories";
import { withProgram } from "../../support/platform";

withProgram("git").describe("--changes --stat", () => {
  const TEN = "0123456789".replace(/./g, "line $&\n");
  const createChanges = () => {
    const { top, git } = createCommittedRepository({
      "src/edit.ts": "a\nb\nc\n",
      "src/old.ts": TEN,
      "src/same.ts": "only moved\n",
      "gone.md": "1\n2\n",
      "logo.png": "\0a",
    });
    git("mv", "src/old.ts", "src/new é.ts");
    git("mv", "src/same.ts", "src/still.ts");
    fs.rmSync(path.join(top, "gone.md"));
    writeFiles(top, {
      "src/edit.ts": "a\nx\ny\nc\n",
      "src/new é.ts": `${TEN}more\n`,
      "src/open.txt": "no final\r\nline end",
      "logo.png": "\0b",
      "new.bin": "a\n\0",
      empty: "",
      long: "line\n".repeat(30_000),
    });
    return { top, git };
  };
  const ROWS = `\
.
├── empty         # added
├── gone.md       # deleted +0 -2
├── logo.png      # modified (binary)
├── long          # added +30000 -0
├── new.bin       # added (binary)
└── src
    ├── edit.ts   # modified +2 -1
    ├── new é.ts  # renamed from src/old.ts +1 -0
    ├── open.txt  # added +2 -0
    └── still.ts  # renamed from src/same.ts
`;

  it("counts untracked files as git does once they are added, and then committed", () => {
    const { top: cwd, git } = createChanges();
    assert.equal(runTreescribe(["--changes", "--stat"], { cwd }).out, ROWS);
    git("add", "-A");
    assert.equal(runTreescribe(["--changes", "--stat"], { cwd }).out, ROWS);
    git("commit", "-m", "Change");
    assert.equal(runTreescribe(["--changes=HEAD~..HEAD", "--stat"], { cwd }).out, ROWS);
  });

  it("counts in a subdirectory", () => {
    const { out } = runTreescribe(["--changes", "--stat", "src"], { cwd: createChanges().top });
    assert.match(out, /edit\.ts +# modified \+2 -1\n[^]*open\.txt +# added \+2 -0\n/);
  });

  it.each([
    [["-L", "1"], /src +# \+5 -1\n/],
    [["-L", "1", "--exclude", "*.txt"], /src +# \+3 -1\n/],
    [["-d"], /src +# \+5 -1\n/],
    [["--collapse", "src"], /src\n.*… +# \+5 -1\n/],
    [["--per-folder", "1", "src"], /… 3 more files +# \+3 -0\n/],
    [["--fit", "3"], /src \(4 files\) +# \+5 -1\n.*… 5 more files +# \+30000 -2\n/],
    [["--fit", "5", "--report"], /\n2 directories, 9 files, \+30005 -3\n$/],
  ])("sums the lines that %j hides", (args, expected) => {
    const { out } = runTreescribe(["--changes", "--stat", ...args], { cwd: createChanges().top });
    assert.match(out, expected);
  });

  it("has JSON fields for the status and the line counts", () => {
    const { out } = runTreescribe(["--changes", "--stat", "-J"], { cwd: createChanges().top });
    const [{ contents }, report] = JSON.parse(out) as [
      { contents: { added: number; contents: object[] }[] },
      object,
    ];
    assert.deepEqual(contents[2], {
      type: "file",
      name: "logo.png",
      info: "modified (binary)",
      status: "modified",
      binary: true,
    });
    assert.equal(contents[5].added, 5);
    assert.deepEqual(contents[5].contents[1], {
      type: "file",
      name: "new é.ts",
      info: "renamed from src/old.ts +1 -0",
      status: "renamed",
      from: "src/old.ts",
      added: 1,
      removed: 0,
    });
    const totals = { directories: 2, files: 9, added: 30_005, removed: 3 };
    assert.deepEqual(report, { type: "report", ...totals });
  });

  it("writes a report that --from skips", () => {
    const args = ["--changes", "--stat", "--report"];
    const input = runTreescribe(args, { cwd: createChanges().top }).out;
    assert.equal(runTreescribe(["--from", "auto"], { input }).out, ROWS);
  });

  it("is rejected without --changes", () => {
    for (const args of [["--stat"], ["--check", "--changes", "--stat"]]) {
      const { code, err } = runTreescribe(args);
      assert.equal(code, 1);
      assert.match(err, /--stat requires --changes|--stat cannot be combined with --check/);
    }
  });
});
