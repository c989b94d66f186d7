import assert from "node:assert/strict";
import { dedent, makeDirectory, writeFiles } from "../../support/directories";
import { checkDocumentText, toMarkedBlock, updateDocument } from "../../support/documents";
import { withProgram } from "../../support/platform";
import { createDistinctFiles, createTestRepository } from "../../support/repository";

const FILES = [
  "src/main.ts",
  "src/web/page.ts",
  "src/web/nav.ts",
  "src/api/tax.ts",
  "src/api/cart.ts",
  "src/other.ts",
  "docs/use.md",
];

function createShopRepository(more: Record<string, string> = {}) {
  const repository = createTestRepository({ ...createDistinctFiles(FILES), ...more });
  const { directory } = repository;
  const expect = async (before: string, after: string, lost: string[] = [], name?: string) => {
    assert.deepEqual(await updateDocument(directory, before, name), {
      text: after,
      lost,
      problems: [],
    });
    assert.deepEqual(await updateDocument(directory, after, name), {
      text: after,
      lost: [],
      problems: [],
    });
  };
  return { ...repository, expect };
}

const toKeptBlock = (tree: string, markerArguments = "src") =>
  toMarkedBlock(`${markerArguments} --keep`, tree);
const TREE = dedent(`
  the shop
  ├─ main.ts      start here
  ├─ web/         // seen
  │  └─ page.ts   // a page
  │
  └─ api
     ├─ tax.ts    // by country
     └─ cart.ts   // the basket
  `);

withProgram("git").describe("a kept tree", () => {
  it("is unchanged while it is up to date, in any style", async () => {
    const { expect } = createShopRepository({
      "src/[id]/(shop)/a b.ts": "",
      ".gitignore": "dist\nlogs/*\n",
    });
    for (const text of [
      toKeptBlock(TREE),
      toKeptBlock("src/\n|-- api/\n|     |-- cart.ts\n|    `-- ...\n|-- main.ts", "."),
      toKeptBlock("└── shop-main/\n    ├── docs/\n    └── src/api/cart.ts", "."),
      toKeptBlock("main.ts - one\napi/tax.ts, cart.ts - two\n[id]/(shop)/a b.ts"),
      toKeptBlock("/src\n  /api\n    cart.ts\n/docs", "."),
      toKeptBlock("src\\\n |--api\\\n |--main.ts"),
      toKeptBlock(
        ".\n├── dist/\n│   └── app.js\n├── logs/\n├── node_modules/\n├── *.md\n├── <name>/\n│   └── x.ts\n└── src/",
        ".",
      ),
      toKeptBlock(".\n├── out/\n│   └── a.js\n└── src/", ". --exclude out"),
    ])
      await expect(text, text);
  });

  it("reports every deleted entry", async () => {
    const { directory, remove } = createShopRepository();
    ["src/web", "src/api", "src/main.ts"].forEach(remove);
    const [{ missing }] = (await checkDocumentText(directory, toKeptBlock(TREE))).blocks;
    assert.deepEqual(
      missing.map(({ line }) => line),
      [3, 4, 5, 7, 8, 9],
    );
  });

  it("removes the row of a deleted entry, repairs the branches and reports the comments", async () => {
    const { remove, expect } = createShopRepository();
    remove("src/api");
    await expect(
      toKeptBlock(TREE),
      toKeptBlock(
        "the shop\n├─ main.ts      start here\n└─ web/         // seen\n   └─ page.ts   // a page",
      ),
      ["by country", "the basket"],
    );
  });

  it("removes a bare name followed by text if git recorded its deletion", async () => {
    const { remove, expect } = createShopRepository({ "src/Run me": "x" });
    remove("src/Run me");
    await expect(
      toKeptBlock("src\n├── main.ts\n├── Run me\n└── Your Things"),
      toKeptBlock("src\n├── main.ts\n└── Your Things"),
      ["Run me"],
    );
  });

  const ways: Record<string, (repository: ReturnType<typeof createShopRepository>) => void> = {
    "in the work tree": () => {},
    staged: ({ git }) => git("add", "-A"),
    committed: ({ commit }) => commit(),
  };
  for (const [way, finish] of Object.entries(ways)) {
    it(`follows renames and moves that are ${way}`, async () => {
      const repository = createShopRepository();
      repository.move("src/web", "src/screens");
      repository.move("src/api/tax.ts", "src/api/vat-and-duty.ts");
      repository.move("src/api/cart.ts", "src/jobs/mail/basket.ts");
      repository.move("src/main.ts", "src/api/main.ts");
      finish(repository);
      const status = repository.git("status", "--porcelain");
      await repository.expect(
        toKeptBlock(TREE),
        toKeptBlock(`
          the shop
          ├─ screens/            // seen
          │  └─ page.ts          // a page
          │
          ├─ api
          │  ├─ main.ts          start here
          │  └─ vat-and-duty.ts  // by country
          └─ jobs/
             └─ mail/
                └─ basket.ts     // the basket
          `),
      );
      assert.equal(repository.git("status", "--porcelain"), status);
    });
  }

  it("follows a chain of renames through commits, the index and the work tree", async () => {
    const { move, commit, git, expect } = createShopRepository();
    move("src/main.ts", "src/a.ts");
    commit();
    move("src/a.ts", "src/b.ts");
    commit();
    git("mv", "src/b.ts", "src/c.ts");
    move("src/c.ts", "src/last.ts");
    await expect(toKeptBlock(TREE), toKeptBlock(TREE.replace("main.ts", "last.ts")));
  });

  it("follows its first row, if that is an entry, and a change of case", async () => {
    const { git, expect } = createShopRepository();
    git("mv", "src", "lib");
    git("mv", "docs/use.md", "docs/USE.md");
    await expect(toKeptBlock("src/\n└── main.ts", "."), toKeptBlock("lib/\n└── main.ts", "."));
    await expect(
      toKeptBlock("docs/\n└── use.md", "docs"),
      toKeptBlock("docs/\n└── USE.md", "docs"),
    );
  });

  it("moves a file's row out of a deleted directory", async () => {
    const { move, remove, expect } = createShopRepository();
    move("src/web/page.ts", "src/page.ts");
    remove("src/web");
    await expect(
      toKeptBlock("src/\n├── web/  # seen\n│   └── page.ts  # a page\n└── main.ts"),
      toKeptBlock("src/\n├── main.ts\n└── page.ts      # a page"),
      ["seen"],
    );
  });

  it("does not follow a rename without a record", async () => {
    const { directory, remove, move, git, expect } = createShopRepository({
      "src/a.ts": "same",
      "src/b.ts": "same",
      "src/empty.py": "",
      "src/web/other.ts": "unlike",
    });
    move("src/a.ts", "src/c.ts");
    move("src/b.ts", "src/d.ts");
    ["src/empty.py", "src/other.ts"].forEach(remove);
    writeFiles(directory, ["src/web/new.py"]);
    move("src/api/tax.ts", "docs/tax.ts");
    git("add", "-A");
    const text = toKeptBlock(
      "src/\n├── a.ts  # twin\n├── empty.py  # void\n├── other.ts  # namesake\n├── api/tax.ts  # left\n└── main.ts",
    );
    await expect(text, toKeptBlock("src/\n├── a.ts  # twin\n└── main.ts"), [
      "void",
      "namesake",
      "left",
    ]);
  });

  it("is unchanged where there is no git to record a rename", async () => {
    const directory = makeDirectory(["src/main.tsx", "src/lib/tax.ts", "src/api/cart.ts"]);
    const text = toKeptBlock(
      "src/\n├── main.ts  # a\n└── api/\n    ├── cart.ts\n    └── tax.ts  # b",
    );
    assert.equal((await updateDocument(directory, text)).text, text);
  });

  it("updates one of several names on a row", async () => {
    const { remove, move, expect } = createShopRepository();
    remove("src/api/tax.ts");
    move("src/web/nav.ts", "src/web/menu.ts");
    await expect(
      toKeptBlock("api/\n  tax.ts, cart.ts  # money\nweb/\n  page.ts, nav.ts"),
      toKeptBlock("api/\n  cart.ts          # money\nweb/\n  page.ts, menu.ts"),
    );
  });

  it("adds the entries that --add matches, formatted like their siblings", async () => {
    const { expect } = createShopRepository({
      "src/jobs/mail.ts": "",
      "src/tmp/a": "",
      "src/dist/a": "",
      ".gitignore": "dist",
    });
    const markerArguments = "src --add '*/' --add 'api/*' --exclude tmp";
    await expect(
      toKeptBlock("src\n|-- api      # money\n|-- web\n|-- main.ts\n`-- ...", markerArguments),
      toKeptBlock(
        "src\n|-- api      # money\n|   |-- cart.ts\n|   `-- tax.ts\n|-- jobs\n|-- web\n|-- main.ts\n`-- ...",
        markerArguments,
      ),
    );
  });

  it("is an error if it is not a tree, or its marker has a rendering flag", async () => {
    const { directory } = createShopRepository();
    for (const [text, problem] of [
      [toKeptBlock("npm ci\nnpm test"), /not a tree: line 3/],
      [toKeptBlock(""), /No tree follows/],
      ["<!-- treescribe --keep -->\n- Buy some milk\n- Walk the dog\n", /names no files: line 2/],
      ["<!-- treescribe --keep -->\n\nText.\n", /No code block, list or table follows/],
      [toKeptBlock(TREE, "src -L 1"), /takes only --add, --describe, --exclude and --tracked/],
      [toMarkedBlock("src --add a"), /--add needs --keep/],
    ] as const)
      assert.match((await updateDocument(directory, text)).problems[0], problem);
  });
});

withProgram("git").describe("a kept list or table", () => {
  const toKeptItems = (text: string, markerArguments = ".") =>
    `<!-- treescribe ${markerArguments} --keep -->\n${dedent(text)}`;

  it("follows a rename in names and in links", async () => {
    const { git, expect } = createShopRepository();
    git("mv", "src/api", "src/my api");
    git("mv", "src/main.ts", "src/__main__.ts");
    await expect(
      toKeptItems(
        `
        * [api/](../src/api/) is the server
          * **cart.ts**: see [the tax](../src/api/tax.ts#L1)
        * Entry point: \`main.ts\`
        * [How it starts](../src/main.ts)
        * Tests live elsewhere.
        `,
        "../src",
      ),
      toKeptItems(
        `
        * [my api/](../src/my%20api/) is the server
          * **cart.ts**: see [the tax](../src/my%20api/tax.ts#L1)
        * Entry point: \`__main__.ts\`
        * [How it starts](../src/__main__.ts)
        * Tests live elsewhere.
        `,
        "../src",
      ),
      [],
      "docs/a.md",
    );
  });

  it("removes an item with its continuation lines, also at the end of the document", async () => {
    const { remove, expect } = createShopRepository();
    remove("src/main.ts");
    const first = "<!-- treescribe --keep -->\r\n1. `docs/` – words";
    await expect(`${first}\r\n2. \`src/main.ts\` – starts\r\n   the shop`, first, [
      "starts\nthe shop",
    ]);
  });

  it("adds an item formatted like the others", () =>
    createShopRepository().expect(
      toKeptItems(
        "\n- [`src/api/`](src/api/) – money\n- [`src/main.ts`](src/main.ts)\n",
        ". --add 'src/*/'",
      ),
      toKeptItems(
        "\n- [`src/api/`](src/api/) – money\n- [`src/web/`](src/web/)\n- [`src/main.ts`](src/main.ts)\n",
        ". --add 'src/*/'",
      ),
    ));

  it("keeps a table's columns through a rename, a removal and an addition", async () => {
    const { git, remove, expect } = createShopRepository();
    git("mv", "src/main.ts", "src/go.ts");
    remove("src/other.ts");
    await expect(
      toKeptItems(
        `
        | Part  | Path           | Notes |
        | ----- | -------------- | ----- |
        | Start | \`src/main.ts\`  | a \\| b |
        | Rest  | \`src/other.ts\` | none  |
        `,
        ". --add '*.md'",
      ),
      toKeptItems(
        `
        | Part  | Path           | Notes |
        | ----- | -------------- | ----- |
        | Start | \`src/go.ts\`    | a \\| b |
        |       | \`docs/use.md\`  |        |
        `,
        ". --add '*.md'",
      ),
      ["| Rest  | `src/other.ts` | none  |"],
    );
  });

  it("works in MDX, in a quote and in Starlight's tag", async () => {
    const { git, expect } = createShopRepository();
    git("mv", "src/main.ts", "src/go.ts");
    for (const [text, name] of [
      [
        "{/* treescribe src --keep */}\n<FileTree>\n\n- api/\n- main.ts the start\n\n</FileTree>\n",
        "a.mdx",
      ],
      ["> <!-- treescribe src --keep -->\n>\n> - api/\n>\n> - main.ts\n", "a.md"],
      ["<!-- treescribe src --keep -->\n\n    api/\n    main.ts\n", "a.md"],
    ])
      await expect(text, text.replace("main.ts", "go.ts"), [], name);
  });
});

withProgram("git").describe("a kept tree keeps its shape", () => {
  it("when a row with a wrapped comment moves", async () => {
    const { move, expect } = createShopRepository();
    move("src/main.ts", "src/web/start-here.ts");
    await expect(
      toKeptBlock(`
        src/
        ├── main.ts  # the start,
        │            # and the end
        └── web/
            └── page.ts
      `),
      toKeptBlock(`
        src/
        └── web/
            ├── page.ts
            └── start-here.ts # the start,
                              # and the end
      `),
    );
  });

  it("when its document has moved away from the directory that it lists", async () => {
    const text = toKeptBlock(".\n├── src/\n│   └── main.ts  # start\n└── docs/", ".");
    const { problems, text: after } = await updateDocument(
      createShopRepository().directory,
      text,
      "docs/README.md",
    );
    assert.match(problems[0], /none of this tree's entries, but "\.\." has/);
    assert.equal(after, text);
  });
});
