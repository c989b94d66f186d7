import assert from "node:assert/strict";
import path from "node:path";
import { withDeletions, withMoves } from "../../../src/core/documents/editor/journal";
import { toLocation } from "../../../src/node/location";
import { makeDirectory } from "../../support/directories";
import { toMarkedBlock, updateDocument } from "../../support/documents";
import { posix, withProgram } from "../../support/platform";
import {
  createDistinctFiles,
  createTestRepository,
  getUpdateResult,
} from "../../support/repository";

const createKeptTree = (rows: string, flags = "") => toMarkedBlock(`src --keep${flags}`, rows);
const createKeptItems = (items: string) => `<!-- treescribe src --keep -->\n\n${items}\n`;

async function assertUpdate(directory: string, text: string, expected: string, options = {}) {
  const { text: actual, failures } = await getUpdateResult(directory, text, options);
  assert.deepEqual({ text: actual, failures }, { text: expected, failures: [] });
}

async function assertUnchanged(directory: string, text: string, failure: RegExp, options = {}) {
  const { text: actual, failures } = await getUpdateResult(directory, text, options);
  assert.equal(actual, text);
  assert.match(failures.join("\n"), failure);
}

withProgram("git").describe("a deleted file's row", () => {
  it("is unresolved while a sibling without a row has nearly its name", async () => {
    const { directory, remove, write } = createTestRepository(["src/ring.c", "src/main.c"]);
    remove("src/ring.c");
    write({ "src/ring.md": "Why it was dropped.\n" });
    const rows = "src/\n├── ring.c  # the buffer\n└── main.c";
    for (const flags of ["", " --add '*.md'"])
      await assertUnchanged(directory, createKeptTree(rows, flags), /Did you mean src\/ring\.md\?/);
    await assertUpdate(
      directory,
      createKeptTree(rows.replace("main.c", "ring.md")),
      createKeptTree("src/\n└── ring.md"),
    );
  });

  it("is removed if the similar sibling is ignored", async () => {
    const files = {
      ...createDistinctFiles(["src/cart.ts", "src/main.ts"]),
      ".gitignore": "*.js\n",
    };
    const { directory, remove, write } = createTestRepository(files);
    remove("src/cart.ts");
    write(["src/cart.js"]);
    const text = createKeptTree("src/\n├── cart.ts\n└── main.ts");
    await assertUpdate(directory, text, text.replace("├── cart.ts\n", ""));
  });

  it("stays if it starts a range, or has other names that are unresolved", async () => {
    const { directory, remove } = createTestRepository([
      "src/a1.png",
      "src/a3.png",
      "src/plot.py",
      "src/z",
    ]);
    ["src/a1.png", "src/plot.py"].forEach(remove);
    for (const row of ["a1.png ... a3.png  # frames", "plot.py + Chart.js  # draws"])
      await assertUnchanged(directory, createKeptTree(`src/\n├── ${row}\n└── z`), /not changed/);
  });

  it("is subtracted from tree's closing count", async () => {
    const { directory, remove } = createTestRepository(["src/lib/a.py", "src/main.py"]);
    remove("src/lib");
    await assertUpdate(
      directory,
      createKeptTree("src\n├── lib\n│   └── a.py\n└── main.py\n\n2 directories, 2 files"),
      createKeptTree("src\n└── main.py\n\n1 directory, 1 file"),
    );
  });

  it("fails the check in a shallow clone, even if its name looks like a placeholder", async () => {
    const { remove, commit, clone } = createTestRepository(["src/fileName.ts", "src/main.ts"]);
    remove("src/fileName.ts");
    commit();
    const text = createKeptTree("src/\n├── fileName.ts\n└── main.ts");
    await assertUnchanged(clone("--depth=1"), text, /fileName\.ts.*--unshallow/);
  });
});

describe("the editor's journal", () => {
  it("records the deletion of a file, of a directory, and of a renamed file", async () => {
    const directory = makeDirectory(["src/main.ts"]);
    const locate = (name: string) => toLocation(path.join(directory, "src", name));
    const text = createKeptTree("src/\n├── a.ts\n├── b.ts\n├── lib/c.ts\n└── main.ts");
    await assertUnchanged(directory, text, /No rename or deletion/);
    const renamed = withMoves([], [{ from: locate("b.ts"), to: locate("d.ts") }]);
    const journal = withDeletions(renamed, ["a.ts", "d.ts", "lib"].map(locate));
    await assertUpdate(directory, text, createKeptTree("src/\n└── main.ts"), { journal });
  });
});

withProgram("git").describe("a renamed file's row", () => {
  it("keeps its comment if the file replaced another that has a row", async () => {
    const { directory, move, commit } = createTestRepository(["src/db.py", "src/db_new.py"]);
    move("src/db_new.py", "src/db.py");
    commit();
    const text = createKeptTree("src/\n├── db.py      # slow\n└── db_new.py  # the rewrite");
    await assertUnchanged(directory, text, /renamed to db\.py, which already has a row/);
  });

  it("follows both files of `mixer.h / .cpp`", async () => {
    const { directory, move } = createTestRepository([
      "src/mixer.h",
      "src/mixer.cpp",
      "src/main.cpp",
    ]);
    const text = createKeptTree("src/\n├── mixer.h / .cpp  # audio\n└── main.cpp");
    await assertUpdate(directory, text, text);
    for (const extension of ["h", "cpp"]) move(`src/mixer.${extension}`, `src/blend.${extension}`);
    await assertUpdate(directory, text, text.replace("mixer", "blend"));
  });
});

withProgram("git").describe("a directory's row", () => {
  const text = createKeptTree("src/\n├── old/  # mine\n└── main.ts");
  const FILES = ["index.ts", "view.ts", "model.ts"];
  const createRepository = () =>
    createTestRepository([
      "src/main.ts",
      "src/lib/x.ts",
      ...FILES.map((name) => `src/old/${name}`),
    ]);

  it("follows if all surviving files went to one new directory", async () => {
    const { directory, move, remove } = createRepository();
    move("src/old/view.ts", "src/new/view.ts");
    remove("src/old");
    await assertUpdate(directory, text, text.replace("old", "new"));
  });

  it("is removed if only boilerplate survived", async () => {
    const { directory, move, remove, write } = createRepository();
    move("src/old/index.ts", "src/chart/index.ts");
    remove("src/old");
    write({ "src/chart/view.ts": "Draws lines on a canvas.\n" });
    await assertUpdate(directory, text, createKeptTree("src/\n└── main.ts"));
  });

  for (const targets of [
    ["new", "new", "lib"],
    ["lib", "lib", "lib"],
  ]) {
    it(`is unresolved if its files went to ${targets}, of which lib existed`, async () => {
      const { directory, move } = createRepository();
      FILES.forEach((name, index) => move(`src/old/${name}`, `src/${targets[index]}/${name}`));
      await assertUnchanged(directory, text, new RegExp(`Did you mean src/${targets[0]}\\?`));
    });
  }
});

withProgram("git").describe("a kept table", () => {
  it("has names only in its path column", async () => {
    const { directory, remove } = createTestRepository([
      "src/tax.ts",
      "src/tax.test.ts",
      "src/cart.ts",
    ]);
    remove("src/tax.test.ts");
    const text = createKeptItems(
      [
        "| File | Test | Owner |",
        "|---|---|---|",
        "| `cart.ts` | `sales.csv` | Ann |",
        "| `tax.ts` | `tax.test.ts` | Cy |",
        "| Nothing yet | `tax.test.ts` | Bo |",
      ].join("\n"),
    );
    await assertUpdate(directory, text, text);
  });
});

describe("a block is refused", () => {
  const createDirectory = () => makeDirectory(["src/cart.ts", "src/main.ts", "src/views.py"]);
  const createConflict = (ours: string, theirs: string) =>
    `<<<<<<< HEAD\n${ours}\n=======\n${theirs}\n>>>>>>> topic`;

  it("if it contains a merge conflict, or lies in one", async () => {
    const rows = `src/\n├── cart.ts\n${createConflict("└── main.ts # a", "└── main.ts # b")}`;
    const items = createConflict("- `main.ts` a", "- `main.ts` b");
    for (const text of [
      toMarkedBlock("src", rows),
      createKeptTree(rows, " --add '*'"),
      createKeptItems(`- \`cart.ts\`\n${items}`),
      createKeptItems(`- \`cart.ts\`\n\n${items}`),
      createConflict(toMarkedBlock("src", "src/\n└── cart.ts"), "No tree."),
    ])
      await assertUnchanged(createDirectory(), text, /Line \d+ is a merge conflict marker/);
  });

  it("but not for a conflict elsewhere in the document", async () => {
    const conflict = `${createConflict("Ours.", "Theirs.")}\n`;
    const text = `${conflict}\n${createKeptTree("src/\n└── cart.ts")}${conflict}`;
    await assertUpdate(createDirectory(), text, text);
  });

  it("if its fence holds program code, but not for the language tag alone", async () => {
    for (const [language, code] of [
      ["js", "import cart from './src';\ncart.total()"],
      ["python", "import views\nviews.serve()"],
      ["ini", "main.port\nmain.host"],
    ]) {
      for (const marker of ["src", "src --keep"]) {
        const text = toMarkedBlock(marker, code).replace("```text", `\`\`\`${language}`);
        await assertUnchanged(createDirectory(), text, /is not a tree/);
      }
    }
    const text = createKeptTree("cart.ts\nmain.ts").replace("```text", "```js");
    await assertUpdate(createDirectory(), text, text);
  });
});

withProgram("git").describe("a marker's patterns", () => {
  const FILES = ["src/lib/a.py", "src/tools/b.py", "src/tools/drafts/c.md", "src/main.py"];
  const createText = (flags: string) => createKeptTree("src/\n└── main.py", ` ${flags}`);
  const getMarker = async (directory: string, text: string) =>
    (await updateDocument(directory, text)).text.split("\n")[0];

  for (const [from, to, flags, expectedFlags] of [
    ["lib", "core", "--add 'lib/*.py, !.*'", "--add 'core/*.py, !.*'"],
    ["lib", "core", "--add '{lib,tools}/*.py'", "--add '{core,tools}/*.py'"],
    ["lib", "my lib", "--exclude=lib/", "--exclude='my lib/'"],
    ["tools", "bin", "--add 'tools/*.{py,md}'", "--add 'bin/*.{py,md}'"],
    ["tools/drafts", "tools/wip", '--add "**,!drafts"', '--add "**,!wip"'],
    ["tools/b.py", "c.py", "--exclude tools/b.py", "--exclude /c.py"],
  ]) {
    it(`follow ${from} to ${to} in ${flags}`, async () => {
      const { directory, move, commit } = createTestRepository({
        ...createDistinctFiles(FILES),
        "README.md": createText(flags),
      });
      move(`src/${from}`, `src/${to}`);
      commit();
      const expected = createText(expectedFlags).split("\n")[0];
      assert.equal(await getMarker(directory, createText(flags)), expected);
    });
  }

  it("keep an excluded directory out of a live block after its rename", async () => {
    const { directory, move } = createTestRepository(FILES);
    move("src/tools", "src/private");
    for (const flag of ["--exclude", "-I"]) {
      const text = toMarkedBlock(`src -L 1 ${flag} tools`, "src/\n├── lib/\n└── main.py");
      await assertUpdate(directory, text, text.replace("tools", "private"));
    }
  });

  for (const [flags, expectedFlags] of [
    ["--exclude drafts", "--exclude drafts,wip"],
    ["--exclude '{drafts,tmp}'", "--exclude '{drafts,wip,tmp}'"],
    ["-I drafts", "-I 'drafts|wip'"],
  ]) {
    it(`add the new name to ${flags} while another entry has the old one`, async () => {
      const { directory, move } = createTestRepository(
        createDistinctFiles(["src/drafts/a.md", "src/lib/drafts/b.md", "src/lib/c.py"]),
      );
      move("src/lib/drafts", "src/lib/wip");
      const createBlock = (markerFlags: string) =>
        toMarkedBlock(`src ${markerFlags}`, "src/\n└── lib/\n    └── c.py");
      for (const text of [createBlock(flags), createBlock(expectedFlags)])
        await assertUpdate(directory, text, createBlock(expectedFlags));
    });
  }

  it("ignore a rename that is older than the marker", async () => {
    const { directory, move, commit, write } = createTestRepository([
      "src/config.json",
      "src/main.py",
    ]);
    move("src/config.json", "src/config.example.json");
    commit();
    const text = createText("--exclude config.json");
    write({ "README.md": text });
    await assertUpdate(directory, text, text);
    commit();
    await assertUpdate(directory, text, text);
  });
});

posix.describe("a name with a backslash", () => {
  it("is read back from the AsciiDoc item that an update adds", async () => {
    const directory = makeDirectory(["src/main.ts", "src/a\\b.ts"]);
    const text = "// treescribe src --keep --add '*'\n* main.ts – start\n";
    const first = await updateDocument(directory, text, "README.adoc");
    assert.match(first.text, /a\\b\.ts/);
    assert.deepEqual(await updateDocument(directory, first.text, "README.adoc"), first);
  });
});
