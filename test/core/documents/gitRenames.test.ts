import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { collectFindings } from "../../../src/core/documents/service";
import { createGitHistory } from "../../../src/node/history/gitHistory";
import { toLocation } from "../../../src/node/location";
import { makeDirectory, writeFiles } from "../../support/directories";
import { checkDocumentText, toMarkedBlock } from "../../support/documents";
import { posix, withProgram } from "../../support/platform";
import { createTestRepository, getUpdateResult } from "../../support/repository";

const createKeptTree = (tree: string, words = ".") => toMarkedBlock(`${words} --keep`, tree);
const list = (items: string, words = ".") => `<!-- treescribe ${words} --keep -->\n\n${items}\n`;

async function expectText(directory: string, before: string, after: string, more = {}) {
  const { text, failures } = await getUpdateResult(directory, before, more);
  assert.deepEqual({ text, failures }, { text: after, failures: [] });
}

async function expectUnknown(directory: string, text: string, cause: RegExp, more = {}) {
  const outcome = await getUpdateResult(directory, text, more);
  assert.equal(outcome.text, text);
  assert.match(outcome.failures.join("\n"), cause);
}

withProgram("git").describe("an accurate tree with unusual formatting", () => {
  let directory: string;
  beforeAll(() => {
    const java = ["mill/Mill.java", "oven/Oven.java"].map(
      (each) => `jvm/main/java/org/bakery/${each}`,
    );
    ({ directory } = createTestRepository([
      ...java,
      "fw/pump.c",
      "fw/pump.h",
      "fw/rye_mix/a.py",
      "go.mod",
      "go.sum",
      "ui/app.ts",
    ]));
  });
  const trees: Record<string, string> = {
    "two endings on one stem": createKeptTree(".\n└── fw/\n    └── pump.c/h  # water"),
    "a list in braces": createKeptTree(".\n└── go.{mod,sum}"),
    "icons and shortcodes": createKeptTree(".\n├── ✦✦go.mod\n└── :art: ui/\n    └── ⟦⟧app.ts"),
    "leaders and an invisible sign": createKeptTree(
      ".\n├── go.mod....the module\n└── go.sum\u200b",
    ),
    "Markdown's escapes": createKeptTree("fw/\n└── rye\\_mix/\n    └── a.py", "fw"),
    "descriptions as rows": createKeptTree(
      ".\n└── ui\n    ├── all that one sees\n    └── app.ts\n        └── render",
    ),
    "levels that are left out": createKeptTree(
      ".\n├── jvm/\n│   ├── mill/\n│   └── oven/\n└── ui/",
    ),
    "a package with one dot": createKeptTree(
      "java/\n└── org.bakery/\n    └── mill/",
      "jvm/main/java",
    ),
    "a heading above loose files": createKeptTree(
      ".\n├── Modules\n│   ├── go.mod\n│   └── go.sum\n└── ui/",
    ),
    "a row that slipped a level": createKeptTree(".\n├── go.mod\n└── ui/\n└── app.ts"),
    "sentences in a list": list(
      "- `ui/app.ts` – the page\n  - Vue.js draws it\n  - Reads `import.meta`\n- [Deno.land](https://example.com) hosts it",
    ),
    "a sentence in a live block": toMarkedBlock(
      "ui",
      "ui/\n└── app.ts\n    └── draws the whole page",
    ),
  };
  for (const [title, text] of Object.entries(trees))
    it(`stays and passes, with ${title}`, () => expectText(directory, text, text));

  it("is rejected with the matching directory, if that is below the marker's", () =>
    expectUnknown(
      directory,
      createKeptTree("jvm\n├── mill -- grinds\n└── oven -- bakes", "jvm"),
      /but "jvm\/main\/java\/org\/bakery" has/,
    ));

  it("is rejected if no directory matches", () =>
    expectUnknown(
      directory,
      createKeptTree(".\n├── tin.ts\n└── lid.ts"),
      /none of this tree's entries/,
    ));
});

withProgram("git").describe("a name that git never had", () => {
  let directory: string;
  beforeAll(
    () =>
      ({ directory } = createTestRepository([
        "a/flour-mill.ts",
        "a/index.ts",
        "b/c/scale.ts",
        "b/c/index.ts",
        "week01/x",
      ])),
  );
  const withRow = (row: string) => createKeptTree(`.\n└── a/\n    ├── ${row}\n    └── index.ts`);

  it("stays and fails the check, even if no entry resembles it", () =>
    expectUnknown(
      directory,
      withRow("tray.ts  # flat"),
      /No rename or deletion of it is recorded/,
    ));

  it("stays if a similar entry exists, and that entry is suggested", async () => {
    await expectUnknown(directory, withRow("scale.ts"), /Did you mean b\/c\/scale.ts\?/);
    await expectUnknown(directory, withRow("mill.ts"), /Did you mean a\/flour-mill.ts\?/);
    await expectUnknown(directory, withRow("flour-mil.js"), /Did you mean a\/flour-mill.ts\?/);
    await expectUnknown(directory, withRow("part01-09/"), /No rename or deletion/);
  });

  it("stays if one letter differs from an entry's name", async () => {
    await expectUnknown(directory, withRow("flour-mil.ts"), /Did you mean a\/flour-mill.ts\?/);
    await expectUnknown(
      directory,
      createKeptTree(".\n├── a/\n└── week02/"),
      /Did you mean week01\?/,
    );
  });

  it("stays without git, and suggests an entry of the same name unless that is common", async () => {
    const directory = makeDirectory(["a/tray.ts", "a/index.ts", "b.ts"]);
    await expectUnknown(
      directory,
      createKeptTree(".\n├── tray.ts\n└── b.ts"),
      /Did you mean a\/tray.ts\?/,
    );
    await expectUnknown(directory, createKeptTree(".\n├── index.ts\n└── b.ts"), /not changed\.$/);
  });

  it("stays under --tracked while its file is only on the disk", async () => {
    const { directory, write } = createTestRepository(["a.ts"]);
    write(["draft.ts"]);
    await expectUnknown(
      directory,
      createKeptTree(".\n├── a.ts\n└── draft.ts", ". --tracked"),
      /Run git add/,
    );
  });
});

withProgram("git").describe("a comment stays with its file", () => {
  const TREE = "s/\n├── rye.ts  # dark\n└── oat.ts  # light";
  const bakery = (text = createKeptTree(TREE, "s")) => {
    const repository = createTestRepository({
      "s/rye.ts": "rye\n",
      "s/oat.ts": "oat\n",
      "s/z": "z\n",
      "README.md": text,
    });
    const rename = (from: string, to: string) => (
      repository.move(`s/${from}`, `s/${to}`),
      repository.commit()
    );
    return { ...repository, rename, text };
  };

  it("when its first name is used again and then freed", async () => {
    const { directory, rename, write, commit, text } = bakery();
    rename("rye.ts", "one.ts");
    write({ "s/rye.ts": "another\n" });
    commit();
    rename("rye.ts", "two.ts");
    await expectText(directory, text, text.replace("rye", "one"));
  });

  it("when a new file has its name, and the old one is about to get a row", async () => {
    const live = toMarkedBlock("s", "s/\n├── oat.ts  # light\n├── rye.ts  # dark\n└── z");
    for (const before of [live, createKeptTree(TREE, "s --add '*.ts'")]) {
      const { directory, rename, write, commit } = bakery(before);
      rename("rye.ts", "one.ts");
      write({ "s/rye.ts": "another\n" });
      commit();
      const { text } = await getUpdateResult(directory, before);
      assert.match(text, /one\.ts {2}# dark\n/);
      assert.match(text, /── rye\.ts\n/);
    }
  });

  it("when it is deleted, restored as it was, and then renamed", async () => {
    for (const [contents, after] of [
      ["rye\n", TREE.replace("rye", "one")],
      ["another\n", "s/\n└── oat.ts  # light"],
    ]) {
      const { directory, rename, remove, write, commit, text } = bakery();
      remove("s/rye.ts");
      commit();
      write({ "s/rye.ts": contents });
      commit();
      rename("rye.ts", "one.ts");
      await expectText(directory, text, createKeptTree(after, "s"));
    }
  });

  for (const way of ["two commits", "one commit", "the index"]) {
    it(`when another row's file takes its name, in ${way}`, async () => {
      const { directory, move, commit, git, text } = bakery();
      move("s/rye.ts", "s/old.ts");
      if (way === "two commits") commit();
      move("s/oat.ts", "s/rye.ts");
      if (way === "the index") git("add", "-A");
      else commit();
      await expectText(
        directory,
        text,
        createKeptTree("s/\n├── old.ts  # dark\n└── rye.ts  # light", "s"),
      );
    });
  }

  it("through a rename in a merge, despite a file of the same name on the other branch", async () => {
    const { directory, git, write, remove, move, commit, rename, text } = bakery();
    git("branch", "side");
    rename("rye.ts", "bun.ts");
    git("checkout", "-q", "side");
    write(["s/bun.ts"]);
    commit();
    remove("s/bun.ts");
    commit();
    git("checkout", "-q", "main");
    git("merge", "-q", "--no-commit", "side");
    move("s/oat.ts", "s/pie.ts");
    commit();
    await expectText(directory, text, text.replace("rye", "bun").replace("oat", "pie"));
  });

  it("when one of a row's two names moves away", async () => {
    const { directory, move } = createTestRepository(["a/rye.ts", "a/oat.ts", "b/x.ts"]);
    move("a/oat.ts", "b/oat.ts");
    await expectText(
      directory,
      createKeptTree(".\n├── a/\n│   └── rye.ts, oat.ts # grain\n└── b/"),
      createKeptTree(".\n├── a/\n│   └── rye.ts # grain\n└── b/\n    └── oat.ts # grain"),
    );
  });

  it("when both files of a shared stem are renamed, and waits if only one is", async () => {
    const { directory, move } = createTestRepository(["pump.c", "pump.h", "z.c"]);
    const text = createKeptTree(".\n├── pump.c/h  # water\n└── z.c");
    move("pump.c", "hose.c");
    await expectUnknown(directory, text, /shares one name with another entry/);
    move("pump.h", "hose.h");
    await expectText(directory, text, text.replace("pump", "hose"));
  });

  it("when its row has no extension, or an icon against the name", async () => {
    const { directory, rename } = bakery();
    rename("rye.ts", "bun.ts");
    for (const row of ["rye", "✦rye.ts"]) {
      const text = createKeptTree(`s/\n├── ${row}  # dark\n└── oat.ts`, "s");
      await expectText(directory, text, text.replace("rye", "bun"));
    }
  });

  it("through renames that only the editor saw, also back from an ignored name", async () => {
    const { directory } = createTestRepository({
      "s/rye.ts": "rye\n",
      "s/oat.ts": "oat\n",
      ".gitignore": "*.bak\n",
    });
    const toAbsolutePath = (name: string) => toLocation(path.join(directory, "s", name));
    for (const between of ["bun.ts", "rye.ts.bak"]) {
      const journal = [
        [{ from: toAbsolutePath("rye.ts"), to: toAbsolutePath(between) }],
        [{ from: toAbsolutePath(between), to: toAbsolutePath("rye.ts") }],
      ];
      const text = createKeptTree(`s/\n├── ${between} # dark\n└── oat.ts`, "s");
      await expectText(directory, text, text.replace(between, "rye.ts"), { journal });
    }
  });

  it("and each moved or added row is reported", async () => {
    const { directory, move, write } = bakery();
    move("s/rye.ts", "s/deep/rye.ts");
    write(["s/new.py"]);
    for (const text of [createKeptTree(TREE, "s --add '*.py'"), toMarkedBlock("s", TREE)]) {
      const { reports } = await getUpdateResult(directory, text);
      assert.ok(reports.includes("rye.ts is now deep/rye.ts, and its row was moved."), text);
      assert.ok(reports.includes("Added a row for new.py."), text);
    }
  });
});

posix.describe("where git cannot answer", () => {
  const TREE = "s/\n├── oat.ts\n└── sha2.ts  # hashes";
  const words = Array.from({ length: 40 }, (_, toAbsolutePath) => `line ${toAbsolutePath}\n`).join(
    "",
  );
  let origin: ReturnType<typeof createTestRepository>;
  beforeAll(() => {
    origin = createTestRepository({ "s/oat.ts": "oat\n", "s/sha2.ts": words });
    origin.remove("s/sha2.ts");
    origin.write({ "s/digest.ts": `${words}more\n` });
    origin.commit();
  });
  const expectRemedy = async (directory: string, remedy: RegExp, more = {}) => {
    for (const text of [createKeptTree(TREE, "s"), toMarkedBlock("s", TREE)])
      await expectUnknown(directory, text, remedy, more);
  };
  const FOLLOWED = [
    createKeptTree(TREE, "s"),
    createKeptTree("s/\n├── oat.ts\n└── digest.ts # hashes", "s"),
  ] as const;

  it("a shallow clone keeps the row and reports the remedy", () =>
    expectRemedy(origin.clone("--depth=1"), /shallow.*git fetch --unshallow/));

  for (const filter of ["blob:none", "tree:0"]) {
    it(`a clone with the filter ${filter} reports a remedy that works`, async () => {
      const clone = origin.clone(`--filter=${filter}`);
      await expectRemedy(clone, /partial.*Run git fetch --refetch --no-filter\./);
      origin.git("-C", clone, "fetch", "-q", "--refetch", "--no-filter");
      await expectText(clone, ...FOLLOWED);
    });
  }

  it("a repository of another owner reports the safe.directory remedy", async () => {
    const program = path.join(makeDirectory(), "git");
    writeFiles(path.dirname(program), {
      git: '#!/bin/sh\nGIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1 GIT_TEST_ASSUME_DIFFERENT_OWNER=1 exec git "$@"\n',
    });
    fs.chmodSync(program, 0o755);
    await expectRemedy(origin.directory, /another owner.*safe\.directory/, {
      history: createGitHistory(program),
    });
  });

  it("a host that cannot run git reports that", () =>
    expectRemedy(origin.directory, /trusted workspace/, { history: undefined }));

  it("a live block still drops a row that is only a name", () =>
    expectText(
      origin.clone("--depth=1"),
      toMarkedBlock("s", "s/\n├── oat.ts\n└── sha2.ts"),
      toMarkedBlock("s", "s/\n├── digest.ts\n└── oat.ts"),
    ));
});

withProgram("git").describe("a kept tree gets the same result as in a fresh clone", () => {
  it("when a directory holds only what git ignores, or nothing", async () => {
    const { directory, move, write, commit, clone } = createTestRepository({
      "old/a.py": "a\n",
      "b.py": "b\n",
      ".gitignore": "*.log\n",
    });
    move("old/a.py", "new/a.py");
    commit();
    write(["old/__pycache__/a.pyc", "old/run.log", "spare/"]);
    const text = createKeptTree(".\n├── old/  # code\n└── b.py");
    for (const each of [directory, clone()])
      await expectText(each, text, text.replace("old", "new"));
    await expectUnknown(
      directory,
      createKeptTree(".\n├── spare/\n└── b.py"),
      /contains no file.*\.gitkeep/,
    );
  });
});

withProgram("git").describe("rows whose neighbours could mislead an update", () => {
  let directory: string;
  beforeAll(() => {
    ({ directory } = createTestRepository(["s/oat/a", "s/rye/a", "s/spelt/a", "s/z.ts", "top.ts"]));
  });

  it("a new row copies no names from a row in braces, and a second update adds nothing", async () => {
    const before = list("- `s/{oat,rye}/`: grains", ". --add 's/*/'");
    const after = list("- `s/{oat,rye}/`: grains\n- `s/spelt/`", ". --add 's/*/'");
    await expectText(directory, before, after);
    await expectText(directory, after, after);
  });

  it("all rows stay below a directory that stays for one of them", () => {
    const tree = ".\n├── s/\n│   └── z.ts\n└── kinds/\n    ├── millet/  # small\n    └── spelt/";
    return expectUnknown(directory, createKeptTree(tree), /kinds/);
  });

  it("a marker whose path is relative to the repository root gets the path from its document suggested", async () => {
    const [finding] = await collectFindings(
      await checkDocumentText(path.join(directory, "s/rye"), createKeptTree("a", "s/oat")),
    );
    assert.match(finding.message, /does not exist.* try \.\.\/oat\.$/);
  });

  it("a ../ path in a drawing may be relative to the document", async () => {
    const text = createKeptTree("oat/\n└── a\n\n../z.ts", "..");
    const checked = await checkDocumentText(path.join(directory, "s/oat"), text);
    assert.deepEqual(await collectFindings(checked), []);
  });
});
