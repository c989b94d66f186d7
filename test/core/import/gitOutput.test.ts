import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { makeDirectory } from "../../support/directories";
import { createIsolatedGit } from "../../support/git";
import { expectPaste, expectParseError, parsePastedPaths } from "../../support/pastes";
import { toText } from "../../support/text";

function createRepository(files: Record<string, string>) {
  const cwd = makeDirectory(files);
  const isolated = createIsolatedGit();
  const runGit = (command: string, ...more: string[]) =>
    isolated.git(cwd, ...command.split(" "), ...more);
  const write = (file: string, text: string) => fs.writeFileSync(path.join(cwd, file), text);
  runGit("init -q -b main");
  runGit("add .");
  runGit("commit -qm Start");
  return { git: runGit, write };
}

describe("pastes of git's output", () => {
  function createChangedRepository() {
    const created = createRepository({
      "src/a.ts": "a\n",
      "src/old.ts": "old\n",
      "src/up.ts": "up\n",
      "src/ui/k": "k\n",
      "z.md": "z\n",
      "i.png": "\0a",
    });
    created.git("mv src/old.ts", "src/new é.ts");
    created.git("mv src/up.ts src/ui/up.ts");
    created.git("rm -q z.md");
    created.write("src/a.ts", "b\n");
    created.write("i.png", "\0b");
    created.write("My Notes.txt", "n\n");
    return created;
  }
  const renames = [
    "src/new é.ts # renamed from src/old.ts",
    "src/ui/up.ts # renamed from src/up.ts",
  ];
  const states = [
    ...renames,
    "src/a.ts # modified",
    "i.png # modified",
    "z.md # deleted",
    "My Notes.txt # untracked",
  ];
  const committed = states.map((state) => state.replace("untracked", "added"));
  const counted = [...renames, "src/a.ts", "i.png", "z.md", "My Notes.txt"];
  const summarized = [...renames, "src/a.ts", "i.png", "z.md # deleted", "My Notes.txt # added"];
  /** A terminal's copy has spaces for tabs. */
  const expandTabs = (text: string) =>
    text.replace(/([^\t\n]*)\t/g, (_, cell: string) => cell + " ".repeat(8 - (cell.length % 8)));

  for (const command of [
    "status",
    "status -s",
    "status -sb",
    "status --porcelain",
    "-c color.ui=always status",
    "-c advice.statusHints=false status",
    "-c status.displayCommentPrefix=true status",
  ]) {
    it(`parses git ${command}`, () => {
      const text = createChangedRepository().git(command);
      expectPaste(text, states);
      expectPaste(expandTabs(text), states);
    });
  }

  const commands: Record<string, string[]> = {
    "diff HEAD~ --stat": counted,
    "diff HEAD~ --stat --color": counted,
    "diff HEAD~ --numstat": counted,
    "diff HEAD~ --name-status": committed,
    "diff HEAD~ --raw": committed,
    "diff HEAD~ --stat --summary": summarized,
    "diff HEAD~ --compact-summary": summarized,
    "diff HEAD~ --summary": summarized.filter((each) => each.includes("#")),
    "show --stat": counted,
    "show --stat --oneline": counted,
    "show --name-status --format=fuller": committed,
    "show --name-only": counted.map((each) => each.split(" #")[0]),
  };
  for (const [command, expected] of Object.entries(commands)) {
    it(`parses git ${command}`, () => {
      const { git: runGit } = createChangedRepository();
      runGit("add .");
      runGit("commit -qm", "Change things\n\nfake.ts | 3 +++");
      expectPaste(runGit(command), expected);
    });
  }

  it("parses a status that was copied from a web page, with no-break spaces", () =>
    expectPaste(createChangedRepository().git("status").replaceAll(" ", "\u00a0"), states));

  it("parses a clean tree as no entries", () => {
    const { git: runGit } = createRepository({ a: "" });
    expectPaste(runGit("status"), []);
    expectPaste(runGit("status -sb"), []);
  });

  it("parses conflicts, in a merge and in a rebase", () => {
    const { git: runGit, write } = createRepository({ "a.ts": "a" });
    for (const branch of ["one", "two"]) {
      runGit(`checkout -q main -b ${branch}`);
      write("a.ts", branch);
      runGit("commit -qam", branch);
    }
    for (const action of ["merge", "rebase"]) {
      try {
        runGit(`${action} one`);
      } catch {
        // The conflict is what is wanted.
      }
      expectPaste(runGit("status"), ["a.ts # in conflict"]);
      expectPaste(runGit("status -s"), ["a.ts # in conflict"]);
      runGit(`${action} --abort`);
    }
  });

  it("parses a short status whose first space was lost, or whose rows all have one", () => {
    expectPaste(toText("M src/a.ts", " D b.ts"), ["src/a.ts # modified", "b.ts # deleted"]);
    expectPaste(toText(" M Makefile"), ["Makefile # modified"]);
  });

  it("rejects truncated paths, patches and machine-readable formats", () => {
    const file = "a/very/long/way/down/to/the/one/file/that/changed.ts";
    const { git: runGit, write } = createRepository({ [file]: "a\n" });
    write(file, "b\n");
    expectParseError(runGit("diff --stat=40"), /Line 1: git truncated this path/);
    expectParseError(runGit("diff"), /Line 1: a patch starts here/);
    expectParseError(runGit("show"), /Line 7: a patch starts here/);
    for (const command of [
      "status --porcelain=v2",
      "status -z",
      "diff --numstat -z",
      "ls-tree -r HEAD",
      "ls-files -s",
    ])
      expectParseError(runGit(command), /Line 1: .*(?:not a file name|paths or pairs)/);
  });

  it("parses untracked files in columns, and keeps a name with spaces", () => {
    const markUntracked = (...rows: string[]) =>
      parsePastedPaths(toText("Untracked files:", ...rows));
    const addLabel = (...names: string[]) => names.map((name) => `${name} # untracked`);
    assert.deepEqual(markUntracked("\ta.txt b.txt"), addLabel("a.txt", "b.txt"));
    assert.deepEqual(
      markUntracked("\tbin       to do.txt tmp/"),
      addLabel("bin", "tmp/", "to do.txt"),
    );
    assert.deepEqual(
      markUntracked("\tmy  file.txt", "\tto do.txt"),
      addLabel("my  file.txt", "to do.txt"),
    );
  });

  it("rejects a line that git does not print", () =>
    expectParseError(
      toText(" M a.ts", "?? b.ts", "what"),
      /Line 3: this is not a line of git status/,
    ));
});
