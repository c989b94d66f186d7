import assert from "node:assert/strict";
import path from "node:path";
import { format } from "prettier";
import { Scheduler } from "../../../src/core/base/scheduler";
import {
  adoptTrees,
  applyEdits,
  checkTrees,
  type AdoptionRun,
} from "../../../src/core/documents/service";
import { asyncFileSystem } from "../../../src/node/asyncFileSystem";
import { createGitHistory } from "../../../src/node/history/gitHistory";
import { toLocation } from "../../../src/node/location";
import { toMarkedBlock, toCodeBlock } from "../../support/documents";
import { withProgram } from "../../support/platform";
import {
  getUpdateResult,
  createTestRepository,
  createDistinctFiles,
} from "../../support/repository";

async function adoptText(directory: string, text: string, name = "README.md", run?: AdoptionRun) {
  const options = {
    fileSystem: asyncFileSystem,
    scheduler: new Scheduler(),
    history: createGitHistory(),
  };
  const document = toLocation(path.join(directory, name));
  const checked = await checkTrees(text, document, { ...options, unmarked: true });
  const adoption = await adoptTrees(checked, options, run);
  assert.equal(applyEdits(text, adoption.edits), adoption.text);
  return adoption;
}

/** A repository whose README has this tree. */
function createBakery(files: string[], tree: string) {
  const text = `# Bakery\n\n${toCodeBlock(tree)}`;
  const repository = createTestRepository({ ...createDistinctFiles(files), "README.md": text });
  const createMarker = async () => (await adoptText(repository.directory, text)).adopted[0]?.marker;
  return { ...repository, text, marker: createMarker };
}

const HEADING = "## Layout\n\n";
const OVENS = ["ovens/deck/heat.py", "ovens/rack/spin.py", "ovens/tunnel/belt.py"];
const OVENS_TREE = "ovens/\n├── deck/    # stone\n├── rack/\n└── tunnel/";

withProgram("git").describe("adopting a tree", () => {
  it("adds a marker, updates the tree, and is idempotent", async () => {
    const { directory, move, commit, text } = createBakery(OVENS, OVENS_TREE);
    move("ovens/deck", "ovens/dome");
    commit();
    const once = await adoptText(directory, text);
    assert.equal(
      once.text,
      `# Bakery\n\n${toMarkedBlock("ovens --keep --add '*/,!.*'", OVENS_TREE.replace("deck", "dome"))}`,
    );
    assert.deepEqual((await getUpdateResult(directory, once.text)).findings, []);
    assert.deepEqual((await adoptText(directory, once.text)).edits, []);
  });

  it("requires a new subdirectory of a fully listed directory, but no dot entry or file", async () => {
    const { directory, write, text } = createBakery([...OVENS, "ovens/.cache/x"], OVENS_TREE);
    const once = await adoptText(directory, text);
    write(["ovens/wood/log.py", "ovens/.idea/x", "ovens/notes.txt", "ovens/deck/door/x"]);
    assert.deepEqual((await getUpdateResult(directory, once.text)).reports, [
      "Added a row for wood.",
    ]);
  });

  it("requires nothing in a directory that is partially listed or has an ellipsis", async () => {
    assert.equal(
      await createBakery([...OVENS, "ovens/wood/x"], OVENS_TREE).marker(),
      "<!-- treescribe ovens --keep -->",
    );
    const dotted = `${OVENS_TREE.replace("└──", "├──")}\n└── ...`;
    assert.equal(await createBakery(OVENS, dotted).marker(), "<!-- treescribe ovens --keep -->");
  });

  it("adds entries newer than the rows, but no conventionally omitted files", async () => {
    const files = ["__init__.py", "knead.py", "proof.py", "shape.py", "crust.png"].map(
      (name) => `dough/${name}`,
    );
    const { directory, write, commit, text } = createBakery(
      files,
      "dough/\n├── knead.py\n├── proof.py\n└── shape.py",
    );
    write(["dough/rest.py"]);
    commit();
    const tree = "dough/\n├── knead.py\n├── proof.py\n├── rest.py\n└── shape.py";
    assert.equal(
      (await adoptText(directory, text)).text,
      `# Bakery\n\n${toMarkedBlock("dough --keep --add '/*.py,!.*,!__init__.py'", tree)}`,
    );
  });

  it("writes one short pattern for several full directories", async () => {
    const drawTree = (directories: string[], stem: string) =>
      directories
        .map(
          (each) =>
            `${stem}├── ${each}/\n${stem}│   ├── ${each}er.go\n${stem}│   └── ${each}ing.go`,
        )
        .join("\n");
    const createFilePaths = (directories: string[]) =>
      directories.flatMap((each) => ["er", "ing"].map((end) => `hall/${each}/${each}${end}.go`));
    for (const [directories, add] of [
      [["mix", "roll"], "hall/*/,hall/{mix,roll}/*.go"],
      [["mix", "roll", "toast"], "hall/*/,hall/{mix,roll,toast}/*.go"],
    ] as const) {
      const tree = `.\n├── hall/\n${drawTree([...directories], "│   ")}\n└── bakefile`;
      const {
        directory,
        text,
        marker: createMarker,
        write,
      } = createBakery([...createFilePaths([...directories]), "bakefile"], tree);
      assert.equal(await createMarker(), `<!-- treescribe . --keep --add '${add},!.*' -->`);
      const once = await adoptText(directory, text);
      write(["hall/mix/whisk.go", "other.go"]);
      assert.deepEqual((await getUpdateResult(directory, once.text)).reports, [
        "Added a row for hall/mix/whisk.go.",
      ]);
    }
  });

  it("writes the marker in the document's own syntax, and leaves older markers' trees", async () => {
    const { directory } = createTestRepository(OVENS);
    const rst = `Layout::\n\n${OVENS_TREE.replace(/^/gm, "    ")}\n`;
    assert.match(
      (await adoptText(directory, rst, "README.rst")).text,
      /^\.\. treescribe ovens --keep/,
    );
    const stale = toMarkedBlock("ovens -L 1", "ovens/\n└── deck/");
    assert.ok(
      (await adoptText(directory, `${toCodeBlock(OVENS_TREE)}\n${stale}`)).text.endsWith(
        `-->\n${toCodeBlock(OVENS_TREE)}\n${stale}`,
      ),
    );
  });

  it("adopts a list that describes the layout, and skips links to other pages", async () => {
    const pages = ["mixing", "resting", "baking"].map((name) => `guides/${name}.md`);
    const { directory } = createTestRepository([...OVENS, ...pages]);
    const getAdoptedLines = async (items: string[]) =>
      (await adoptText(directory, HEADING + items.map((item) => `- ${item}\n`).join(""))).adopted
        .length;
    assert.equal(await getAdoptedLines(OVENS.map((file) => `\`${file}\` – a part`)), 1);
    assert.equal(await getAdoptedLines(pages.map((file) => `[${file}](${file})`)), 0);
  });

  it("skips steps, commands, bare words and import graphs, although they name files", async () => {
    const files = ["knead", "proof", "shape", "score"].map((name) => `${name}.py`);
    const { directory } = createTestRepository(files);
    const count = async (text: string) =>
      (await adoptText(directory, HEADING + text)).adopted.length;
    const list = (item: (file: string, at: number) => string) => files.map(item).join("\n");
    assert.equal(await count(list((file) => `- \`${file}\`: a part`)), 1);
    assert.equal(await count(list((file, at) => `${at + 1}. \`${file}\`: edit it`)), 0);
    assert.equal(await count(list((file) => `- \`${file.slice(0, -3)}\`: a command`)), 0);
    assert.equal(await count(toCodeBlock(list((file) => `./${file}`))), 1);
    assert.equal(await count(toCodeBlock(list((file) => `# Then\n# run\n./${file}`))), 0);
    const graph = "knead.py\n├── proof.py\n├── score.py\n└── shape.py\nshape.py\n└── score.py";
    assert.equal(await count(toCodeBlock(graph)), 0);
  });

  it("skips an accurate tree in working notes, or on a site's page if only a search matches it", async () => {
    const tree = toCodeBlock("deck/\n├── heat.py\n├── steam.py\n├── stone.py\n└── vent.py");
    const files = ["heat", "steam", "stone", "vent"].map((name) => `ovens/deck/${name}.py`);
    const { directory, write, commit } = createTestRepository(files);
    const page = `---\ntitle: Ovens\n---\n\n${tree}`;
    const documents = {
      "ovens/WORK.md": HEADING + tree,
      "ovens/layout.md": tree,
      "site/a.md": page,
    };
    write(documents);
    commit();
    const counts = [];
    for (const [name, text] of Object.entries(documents)) {
      const adoption = await adoptText(directory, text, name);
      counts.push([adoption.adopted.length, adoption.skipped.length]);
    }
    assert.deepEqual(counts, [
      [0, 1],
      [1, 0],
      [0, 1],
    ]);
  });

  it("removes no row that was written after its file was deleted", async () => {
    const files = [...OVENS, "ovens/wood/log.py"];
    const { directory, remove, write, commit } = createTestRepository(createDistinctFiles(files));
    remove("ovens/wood/log.py");
    commit();
    const text = `${HEADING}It makes these for you:\n\n${files.map((file) => `- \`${file}\`\n`).join("")}`;
    write({ "README.md": text });
    commit();
    const adoption = await adoptText(directory, text);
    assert.deepEqual([adoption.text, adoption.skipped.length], [text, 1]);
  });

  it("keeps a row whose comment was written by the commit that deleted its entry", async () => {
    const names = [..."abcdefghijk"].map((letter) => `oven_${letter}.py`);
    const formatText = (comment: string) =>
      HEADING +
      toCodeBlock(
        `ovens/\n${names.map((name) => `├── ${name}\n`).join("")}└── wood/  # ${comment}`,
      );
    const { directory, remove, write, commit } = createTestRepository({
      ...createDistinctFiles([...names, "wood/log.py"].map((name) => `ovens/${name}`)),
      "docs/ovens.md": formatText("fired with logs"),
    });
    const text = formatText("created on first use");
    remove("ovens/wood");
    write({ "docs/ovens.md": text });
    commit();
    const adoption = await adoptText(directory, text, "docs/ovens.md");
    assert.deepEqual([adoption.text, adoption.remainingFindings], [text, []]);
  });

  it("reports a stale row that remains in a list, since it fails the check", async () => {
    const files = [...OVENS, "ovens/wood/log.py"];
    const text = files.map((file, at) => `${at + 1}. \`${file}\`\n`).join("");
    const { directory, remove, commit } = createTestRepository({
      ...createDistinctFiles(files),
      "README.md": text,
    });
    remove("ovens/wood/log.py");
    commit();
    const { remainingFindings } = await adoptText(directory, text);
    assert.deepEqual(
      remainingFindings.map(({ path }) => path),
      ["ovens/wood/log.py"],
    );
  });

  it("does not exclude tests from a tree that lists tests", async () => {
    const files = ["knead", "proof", "shape"].map((name) => `dough/${name}.test.ts`);
    const tree = "dough/\n├── knead.test.ts\n└── proof.test.ts";
    assert.equal(await createBakery(files, tree).marker(), "<!-- treescribe dough --keep -->");
  });

  it("skips a tree of which no entry exists", async () => {
    const { directory, move, commit, text } = createBakery(OVENS, OVENS_TREE);
    move("ovens", "templates/ovens2");
    commit();
    assert.deepEqual((await adoptText(directory, text)).adopted, []);
  });

  const getSkipReasons = async (...args: Parameters<typeof adoptText>) =>
    (await adoptText(...args)).skipped.map(({ reason }) => reason);

  it("names each skipped tree with the reason", async () => {
    const { directory } = createTestRepository([...OVENS, "examples/basic/main.py"]);
    const tree = toCodeBlock(OVENS_TREE);
    const items = OVENS.map((file) => `- \`${file}\`: a part\n`).join("");
    for (const [text, reasons, name] of [
      [tree, []],
      [`<!-- treescribe-ignore -->\n${tree}`, []],
      [`<!-- prettier-ignore-start -->\n${tree}<!-- prettier-ignore-end -->\n`, []],
      [`<!-- toc -->\n<!-- toc-end -->\n${tree}<!-- list -->\n<!-- list-end -->\n`, []],
      [`<!-- tree:start -->\n${tree}<!-- tree:end -->\n`, ["generated"]],
      [`<!-- DO NOT EDIT -->\n# Bakery\n\n${tree}`, ["generated"]],
      [`---\ntitle: Ovens\n---\n\n${HEADING}${tree}`, ["published"], "guide.md"],
      [`---\ntitle: Ovens\n---\n\n${HEADING}${tree}`, [], "contributing.md"],
      [`## Suggested layout\n\n${tree}`, ["sample"]],
      [toCodeBlock(OVENS_TREE.replace(/\/.*/g, "/ (120 lines)")), ["sample"]],
      [tree, ["sample"], "examples/basic/README.md"],
      [tree, ["historical"], "CHANGELOG.md"],
      [toCodeBlock("garden/\n├── roses/\n└── tulips/"), ["unmatched"]],
      [toCodeBlock("request\n├── parse it\n└── answer it"), []],
      [`## Related files\n\n${items}`, ["no-layout-heading"]],
      [`## Heating\n\n${tree}`, ["no-layout-heading"], "heating.md"],
      [`${HEADING}${items}- Never edit \`ovens/deck/\` by hand\n`, ["not-paths"]],
    ] as const)
      assert.deepEqual(await getSkipReasons(directory, text, name), reasons, text);
  });

  it("marks only the first copy of a tree, also in a second run", async () => {
    const { directory, text } = createBakery(OVENS, OVENS_TREE);
    let readme = text;
    for (const adoptedCount of [1, 0]) {
      const run = { markedPaths: [] };
      const adoption = await adoptText(directory, readme, "README.md", run);
      assert.equal(adoption.adopted.length, adoptedCount);
      assert.deepEqual(await getSkipReasons(directory, text, "README.de.md", run), ["copy"]);
      readme = adoption.text;
    }
  });

  it("lists a row without a record instead of marking or excluding it", async () => {
    const { directory, text } = createBakery(
      OVENS,
      OVENS_TREE.replace("├── rack/", "├── rack/\n├── kiln/"),
    );
    const { edits, skipped, remainingFindings } = await adoptText(directory, text);
    assert.deepEqual(
      [edits, skipped.map(({ reason }) => reason), remainingFindings.map(({ path }) => path)],
      [[], ["manual-edit"], ["ovens/kiln"]],
    );
  });

  it("adds at most three later entries to a directory, and reports other omissions", async () => {
    const toPaths = (from: number, to: number) =>
      [..."abcdefghijklmnopqrst"].slice(from, to).map((letter) => `dough/${letter}_step.py`);
    const tree = ["dough/", ...toPaths(0, 16).map((file) => `├── ${path.basename(file)}`)];
    const { directory, text, write, commit } = createBakery(toPaths(0, 16), tree.join("\n"));
    write(toPaths(16, 19));
    commit();
    assert.match((await adoptText(directory, text)).text, /--add[^]*s_step\.py/);
    write(toPaths(19, 20));
    commit();
    const adoption = await adoptText(directory, text);
    assert.equal(adoption.text, text.replace("```", "<!-- treescribe dough --keep -->\n```"));
    assert.deepEqual(
      adoption.reports.map((report) => report.text),
      ["The tree omits q_step.py, r_step.py, s_step.py, t_step.py."],
    );
  });

  it("drops the patterns that would make the marker longer than 100 characters", async () => {
    const directories = ["sourdough_starters/wholemeal_variants", "laminated_pastries/buttery"];
    const rows = directories.flatMap((name) => [
      `├── ${name}/`,
      "│   ├── mix.py",
      "│   └── rest.py",
    ]);
    const files = directories.flatMap((name) => [`${name}/mix.py`, `${name}/rest.py`]);
    assert.equal(
      await createBakery(files, [".", ...rows].join("\n")).marker(),
      `<!-- treescribe . --keep --add '${directories[0]}/*.py,!.*' -->`,
    );
  });

  it("adds an item without the colon that its siblings have inside their emphasis", async () => {
    const items = ["deck", "rack", "tunnel"].map((name) => `- **\`ovens/${name}/\`:** An oven.\n`);
    const text = HEADING + items.join("");
    const { directory, write, commit } = createTestRepository({
      ...createDistinctFiles(OVENS),
      "README.md": text,
    });
    write(["ovens/wood/log.py"]);
    commit();
    assert.match((await adoptText(directory, text)).text, /^- \*\*`ovens\/wood\/`\*\*$/m);
  });

  it("follows a tree whose directory moved into a workspace", async () => {
    const tree = `${OVENS_TREE}\nrecipes/\n└── bread/`;
    const { directory, text, move, remove, commit } = createBakery(
      [...OVENS, "recipes/bread/rye.txt"],
      tree,
    );
    remove("recipes/bread/rye.txt");
    commit();
    move("ovens", "apps/shop/ovens");
    commit();
    const adoption = await adoptText(directory, text);
    assert.match(adoption.text, /treescribe \. --keep[^]*apps\/[^]*# stone/);
    assert.deepEqual((await getUpdateResult(directory, adoption.text)).findings, []);
  });

  it("marks the base package of a tree whose root line is src", async () => {
    const names = ["billing", "delivery", "kneading", "proofing"];
    const files = names.map((name) => `src/main/java/org/bakery/${name}/Service.java`);
    const tree = ["src", ...names.map((name) => `├── ${name} -- a module`)].join("\n");
    assert.match(await createBakery(files, tree).marker(), /src\/main\/java\/org\/bakery --keep/);
  });

  it("skips a report by its name, or if it was never revised while the code moved on", async () => {
    const { directory, write, commit } = createTestRepository(OVENS);
    const text = HEADING + toCodeBlock(OVENS_TREE);
    write({ "BAKING.md": text, "DELIVERY-SUMMARY.md": text, "ARCHITECTURE.md": text });
    commit();
    assert.deepEqual(await getSkipReasons(directory, text, "BAKING.md"), []);
    assert.deepEqual(await getSkipReasons(directory, text, "DELIVERY-SUMMARY.md"), ["report"]);
    write(["ovens/deck/steam.py"]);
    commit();
    assert.deepEqual(await getSkipReasons(directory, text, "BAKING.md"), ["report"]);
    assert.deepEqual(await getSkipReasons(directory, text, "ARCHITECTURE.md"), []);
    write({ "BAKING.md": `${text}\nPreheat first.\n` });
    commit();
    assert.deepEqual(await getSkipReasons(directory, `${text}\nPreheat first.\n`, "BAKING.md"), []);
  });

  it("skips a nested document that is synchronized from another repository", async () => {
    const skill = OVENS.map((file) => `skills/bake/${file}`);
    const { directory, write, commit } = createTestRepository([...OVENS, ...skill]);
    const text = toCodeBlock(OVENS_TREE);
    assert.deepEqual(await getSkipReasons(directory, text, "ovens/README.md"), []);
    assert.deepEqual(await getSkipReasons(directory, text, "skills/bake/README.md"), ["imported"]);
    write({ "ovens/AGENTS.md": text });
    commit("docs: sync with the code");
    assert.deepEqual(await getSkipReasons(directory, text, "ovens/AGENTS.md"), []);
    write({ "ovens/README.md": text, "README.md": text });
    commit("chore: sync ovens to 1.38.0");
    assert.deepEqual(await getSkipReasons(directory, text, "ovens/README.md"), ["imported"]);
    assert.deepEqual(await getSkipReasons(directory, text), []);
  });

  it("draws the bars of moved rows in a drawing whose top level has none", async () => {
    const names = ["deck", "rack", "tunnel", "wood"];
    const files = [...names.map((name) => `ovens/${name}/${name}.py`), "ovens/deck/door/hinge.py"];
    const createTree = (doorRows: string[]) =>
      ["├── ovens", "    ├── deck", ...doorRows, "    ├── rack", "    ├── tunnel", "    └── wood"]
        .concat("└── recipes")
        .join("\n");
    const { directory, text, move, commit } = createBakery(
      [...files, "recipes/rye.txt"],
      createTree(["    │   └── door"]),
    );
    move("ovens/deck/door", "ovens/deck/front/door");
    commit();
    const expected = createTree(["    │   └── front", "    │       └── door"]);
    assert.ok((await adoptText(directory, text)).text.includes(expected));
  });

  it("skips a tree whose update would disconnect a branch", async () => {
    const tree = "ovens/\n├── deck/\n├── rack/\n└── tunnel/\n        └── belt.py";
    const { directory, text, write, commit } = createBakery(
      OVENS,
      tree.replace("deck/", "deck/\n    └── heat.py"),
    );
    write(["ovens/wood/log.py"]);
    commit();
    assert.deepEqual(await getSkipReasons(directory, text), ["irregular"]);
  });

  it("adds at most one bare row to a commented tree, and none to a group of two", async () => {
    const names = [..."abcdef"].map((letter) => `${letter}_step.py`);
    const files = names.map((name) => `dough/${name}`);
    const rows = names.map((name) => `├── ${name}  # a step`);
    const { directory, text, write, commit, marker } = createBakery(
      files,
      `dough/\n${rows.join("\n")}`,
    );
    write(["dough/rest.py"]);
    commit();
    assert.match(await marker(), /--add/);
    write(["dough/score.py"]);
    commit();
    assert.equal(await marker(), "<!-- treescribe dough --keep -->");
    const described = await adoptText(directory, text, "README.md", {
      describe: true,
      markedPaths: [],
    });
    assert.match(described.text, /rest\.py[^]*score\.py/);

    const pair = createBakery(OVENS.slice(0, 2), "ovens/\n├── deck/\n└── rack/");
    pair.write(OVENS.slice(2));
    pair.commit();
    assert.equal(await pair.marker(), "<!-- treescribe ovens --keep -->");
  });

  it("separates the marker from its block as the repository's formatter does", async () => {
    const { directory } = createTestRepository([...OVENS, ".prettierrc"]);
    const items = OVENS.map((file) => `- \`${file}\`: a part\n`).join("");
    for (const block of [toCodeBlock(OVENS_TREE), items]) {
      const { text, adopted } = await adoptText(directory, HEADING + block);
      assert.equal(adopted.length, 1);
      assert.equal(await format(text, { parser: "markdown" }), text);
    }
  });

  it("skips the document of a test's input project", async () => {
    const prefix = "test/resources/bakery";
    const files = createDistinctFiles(OVENS.map((file) => `${prefix}/${file}`));
    const { directory } = createTestRepository(files);
    const text = HEADING + toCodeBlock(OVENS_TREE);
    const { skipped } = await adoptText(directory, text, `${prefix}/README.md`);
    assert.deepEqual(
      skipped.map(({ reason }) => reason),
      ["sample"],
    );
  });

  it("skips an example", async () => {
    const { directory } = createTestRepository(OVENS);
    const text = `Make a project like this:\n\n${toCodeBlock("my-oven/\n├── oven.toml\n└── src/\n    └── glow.py")}`;
    assert.deepEqual((await adoptText(directory, text, "docs/plugins.md")).adopted, []);
  });
});

withProgram("git").describe("--describe in a marker", () => {
  const files = {
    "d/knead.py": '"""Works the dough."""\n',
    "d/rest.py": '"""Lets the <dough> rise."""\n',
  };

  it("comments only the rows that an update adds, as the typed ones are commented", async () => {
    const { directory, write } = createTestRepository(files);
    const cases = [
      [
        toMarkedBlock("d --keep --add '*.py' --describe", "d/\n└── knead.py     // mine"),
        "└── rest.py      // Lets the <dough> rise",
      ],
      [
        toMarkedBlock("d --describe", "d/\n└── knead.py  # mine"),
        "└── rest.py   # Lets the <dough> rise",
      ],
      [
        "<!-- treescribe d --keep --add '*.py' --describe -->\n- `knead.py`: mine\n",
        "- `rest.py`: Lets the \\<dough> rise",
      ],
    ];
    const texts: string[] = [];
    for (const [before, row] of cases) {
      const { text } = await getUpdateResult(directory, before);
      assert.ok(text.includes(row) && !text.includes("Works"), text);
      texts.push(text);
    }
    write({ "d/rest.py": '"""Other words here."""\n' });
    for (const text of texts)
      assert.deepEqual((await getUpdateResult(directory, text)).findings, []);
  });
});
