import assert from "node:assert/strict";
import path from "node:path";
import {
  adoptTrees,
  applyEdits,
  convertToLiveBlock,
  createAdoptionPlan,
  createUpdatePlan,
} from "../../../../src/core/documents/service";
import { toLocation } from "../../../../src/node/location";
import { makeDirectory, writeFiles } from "../../../support/directories";
import {
  checkDocumentText,
  toCodeBlock,
  toMarkedBlock,
  updateDocument,
} from "../../../support/documents";
import { getFixesAtCursor } from "../../../support/fixes";

const KEEP = "Keep Tree in Sync";
const createShop = () =>
  makeDirectory(["src/cart.ts", "src/orders.ts", "src/pay/stripe.ts", "src/pay/tax.ts"]);
const getFixes = (text: string, name?: string) => getFixesAtCursor(createShop(), text, name);
/** An editor journal of `[from, to]` renames and `[from]` deletions in `directory`. */
const createJournal = (directory: string, ...changes: string[][]) => ({
  journal: changes.map((change) => {
    const [from, to] = change.map((file) => toLocation(path.join(directory, file)));
    return [{ from, to }];
  }),
});

describe("the fixes of a tree without a marker", () => {
  const typed = toCodeBlock("src/\n├── cart.ts  # the basket\n├── orders.ts\n└── tax.ts‸  # VAT");

  it("list row fixes first and marker fixes last", async () => {
    const { titles, fixes, findings } = await getFixes(typed);
    assert.deepEqual(titles, [
      "Change to pay/tax.ts",
      "Remove tax.ts from the Tree",
      KEEP,
      `${KEEP} and Add New Entries`,
      "Turn into a Live Block",
      "Do Not Check This Tree",
    ]);
    assert.deepEqual(
      fixes.map((fix) => fix.findings),
      [findings, findings, [], [], [], []],
    );
    assert.ok(!fixes.some(({ isPreferred }) => isPreferred));
  });

  it("prefer the destination that the editor recorded", async () => {
    const directory = createShop();
    const [from, to] = ["src/tax.ts", "src/pay/stripe.ts"].map((each) =>
      toLocation(path.join(directory, each)),
    );
    const [first] = (
      await getFixesAtCursor(directory, typed, undefined, { journal: [[{ from, to }]] })
    ).fixes;
    assert.deepEqual([first.title, first.isPreferred], ["Change to pay/stripe.ts", true]);
  });

  it("remove a row, and report its comment", async () => {
    const { after, fix } = await getFixes(typed);
    const title = "Remove tax.ts from the Tree";
    assert.equal(after(title), toCodeBlock("src/\n├── cart.ts  # the basket\n└── orders.ts"));
    assert.deepEqual(
      fix(title).reports.filter(({ isWarning }) => isWarning),
      [{ line: 4, text: 'Dropped the comment "VAT".', isWarning: true }],
    );
  });

  it("remove all that is missing, and keep the drawing", async () => {
    const { after } = await getFixes(
      toCodeBlock(`
        src/‸
        |-- gone.ts
        |-- cart.ts    // stays
        |-- orders.ts
        |-- pay/
        |   |-- stripe.ts
        |   \`-- tax.ts
        |
        |-- mail/      # goes
        |   \`-- send.ts
        \`-- last.ts
        `),
    );
    assert.equal(
      after("Remove All 3 Missing Entries"),
      toCodeBlock(
        "src/\n|-- cart.ts    // stays\n|-- orders.ts\n`-- pay/\n    |-- stripe.ts\n    `-- tax.ts",
      ),
    );
  });

  it("let a renamed row follow when all missing entries are removed", async () => {
    const directory = createShop();
    const text = toCodeBlock(
      "src/‸\n├── basket.ts  # mine\n├── old.ts\n├── orders.ts\n└── pay/\n    ├── stripe.ts\n    └── tax.ts",
    );
    const journal = createJournal(directory, ["src/basket.ts", "src/cart.ts"], ["src/old.ts"]);
    const { after } = await getFixesAtCursor(directory, text, undefined, journal);
    assert.equal(
      after("Remove All 2 Missing Entries"),
      text.replace("‸", "").replace("basket.ts", "cart.ts  ").replace("├── old.ts\n", ""),
    );
  });

  it("offer Remove first for a recorded deletion", async () => {
    const directory = createShop();
    const { titles } = await getFixesAtCursor(
      directory,
      typed,
      undefined,
      createJournal(directory, ["src/tax.ts"]),
    );
    assert.deepEqual(titles.slice(0, 2), ["Remove tax.ts from the Tree", "Change to pay/tax.ts"]);
  });

  const wrapped = `\n${" ".repeat(20)}# and duty`;
  for (const [before, target, expected] of [
    [
      "├── cart.ts     # a\n└── order.ts‸    # b",
      "orders.ts",
      "├── cart.ts     # a\n└── orders.ts   # b",
    ],
    ["├── cart.ts\n└── tax.ts‸", "pay/tax.ts", "├── pay/\n│   └── tax.ts\n└── cart.ts"],
    [
      "├── cart.ts     The basket\n└── order.ts‸    The orders",
      "orders.ts",
      "├── cart.ts     The basket\n└── orders.ts   The orders",
    ],
    [
      `├── pay/\n│   └── stripe.ts   # cards\n└── tax.ts‸          # VAT${wrapped}`,
      "pay/tax.ts",
      `└── pay/\n    ├── stripe.ts   # cards\n    └── tax.ts      # VAT${wrapped}`,
    ],
  ]) {
    it(`change a row to ${target}, in ${JSON.stringify(before)}`, async () => {
      const { after } = await getFixes(toCodeBlock(`src/\n${before}`));
      assert.equal(after(`Change to ${target}`), toCodeBlock(`src/\n${expected}`));
    });
  }

  it("fix a list", async () => {
    const { text, after } = await getFixes(
      "- `src/cart.ts`: the basket\n- `src/orders.ts`: sold\n- `src/pay/`: money\n- `src/tax.ts`‸: VAT\n",
    );
    assert.equal(after("Remove src/tax.ts from the Tree"), text.replace(/.*VAT\n/, ""));
    assert.equal(after("Change to src/pay/tax.ts"), text.replace("src/tax", "src/pay/tax"));
    assert.equal(after("Do Not Check This Tree"), `<!-- treescribe-ignore -->\n${text}`);
  });

  it("turn it into a live block with its depth, style and comments", async () => {
    const text = toCodeBlock("src\n|-- cart.ts  # the basket\n|-- orders.ts\n`-- gone.ts  # old");
    const directory = createShop();
    const journal = createJournal(directory, ["src/gone.ts"]);
    const { edits, reports } = await convertToLiveBlock(
      await checkDocumentText(directory, text, "docs/a.md", journal),
      0,
    );
    assert.equal(
      applyEdits(text, edits),
      toMarkedBlock(
        "../src -L 1 --style ascii",
        "src\n|-- pay/\n|-- cart.ts  # the basket\n`-- orders.ts",
      ),
    );
    assert.match(reports.find(({ isWarning }) => isWarning)!.text, /^Dropped the comment "old"/);
  });
});

describe("Keep Tree in Sync", () => {
  for (const [name, typed] of Object.entries({
    "a stale drawing": toCodeBlock("shop/\n└── src/\n    ├── cart.ts‸\n    └── tax.ts"),
    "a list": "- `src/cart.ts`: the basket\n- `src/pay/tax.ts`‸: VAT\n",
    "a table": "| Path | Use |\n| - | - |\n| `src/cart.ts`‸ | basket |\n| `src/pay/` | money |\n",
  })) {
    it(`is first on an up-to-date row of ${name}, and adds only the marker`, async () => {
      const { text, titles, after } = await getFixes(`Files:\n\n${typed}`);
      assert.equal(titles[0], KEEP);
      assert.equal(after(KEEP), text.replace("\n\n", "\n\n<!-- treescribe . --keep -->\n"));
      assert.ok(!(await getFixes(`<!-- treescribe . --keep -->\n${typed}`)).titles.includes(KEEP));
    });
  }

  it("is offered with --add too where a directory is shown in full, and then notices a new file", async () => {
    const directory = createShop();
    const full = `${KEEP} and Add New Entries`;
    const { after, titles } = await getFixesAtCursor(
      directory,
      toCodeBlock("src/pay/\n├── stripe.ts‸\n└── tax.ts"),
    );
    assert.deepEqual(titles.slice(0, 2), [KEEP, full]);
    writeFiles(directory, ["src/pay/vat.ts"]);
    assert.equal((await updateDocument(directory, after(KEEP))).text, after(KEEP));
    assert.match((await updateDocument(directory, after(full))).text, /└── vat\.ts/);
    assert.ok(!(await getFixes(toCodeBlock("src/\n├── cart.ts‸\n└── pay/"))).titles.includes(full));
  });

  it("marks a tree that adoption only names", async () => {
    const directory = createShop();
    writeFiles(directory, ["mkdocs.yml"]);
    const typed = toCodeBlock("src/\n├── cart.ts‸\n├── orders.ts\n├── coupons.ts\n└── refunds.ts");
    const { text, after, checked } = await getFixesAtCursor(directory, typed, "docs/tutorial.md");
    const options = { ...checked.files.scope, workspace: checked.files.scope.boundary };
    const { treeCount, skipped } = createAdoptionPlan(await adoptTrees(checked, options));
    assert.deepEqual([treeCount, skipped.map(({ line }) => line)], [0, [0]]);
    assert.equal(after(KEEP), `<!-- treescribe ../src --keep -->\n${text}`);
  });

  it("is not offered on prose or commands", async () => {
    assert.deepEqual((await getFixes("- Run it‸, e.g. daily.\n")).titles, []);
    assert.deepEqual((await getFixes(toCodeBlock("npm run x.y‸"))).titles, []);
  });
});

describe("the fixes of a marked tree", () => {
  const rows = "src/\n├── cart.ts\n├── old.ts    # legacy\n└── oders.ts  # sold";
  const insertCursor = (name: string) =>
    toMarkedBlock("src --keep", rows.replace(name, `${name}‸`));
  const UPDATE = "Update Tree (drops 1 comment)";

  const getFixesWithDeletions = (text: string, ...files: string[]) => {
    const directory = createShop();
    return getFixesAtCursor(
      directory,
      text,
      undefined,
      createJournal(directory, ...files.map((file) => [file])),
    );
  };

  it("start with Remove on a deleted file's row, for that row alone", async () => {
    const twoDeleted = insertCursor("old.ts").replace("oders.ts ", "mail.ts  ");
    const { text, fixes, after } = await getFixesWithDeletions(
      twoDeleted,
      "src/old.ts",
      "src/mail.ts",
    );
    assert.deepEqual(
      fixes.map(({ title, isPreferred }) => [title, isPreferred]),
      [
        ["Remove old.ts from the Tree", true],
        ["Update Tree (drops 2 comments)", false],
      ],
    );
    assert.equal(after(fixes[0].title), text.replace(/.*legacy\n/, ""));
  });

  it("start with Remove on a deleted file's row that has a similar sibling", async () => {
    const { titles } = await getFixesWithDeletions(
      insertCursor("old.ts").replace("old.ts", "orders.js"),
      "src/orders.js",
    );
    assert.deepEqual(titles, ["Remove orders.js from the Tree", "Change to orders.ts"]);
  });

  it("change or remove a row that the update would leave, before that update", async () => {
    const { text, titles, fixes, after } = await getFixesWithDeletions(
      insertCursor("oders.ts"),
      "src/old.ts",
    );
    assert.deepEqual(titles, ["Change to orders.ts", "Remove oders.ts from the Tree", UPDATE]);
    assert.ok(!fixes.some(({ isPreferred }) => isPreferred));
    assert.match(after(titles[0]), /└── orders\.ts +# sold\n/);
    assert.equal(after(titles[1]), text.replace("├── old", "└── old").replace(/.*sold\n/, ""));
  });

  it("remove a sentence that a live block leaves", async () => {
    const rows = "pay/\n├── stripe.ts\n├── tax.ts\n└── Each provider gets one file here.‸";
    const { fixes, after, findings } = await getFixes(toMarkedBlock("src/pay", rows));
    assert.deepEqual(
      findings.map(({ code, sure }) => [code, sure]),
      [["unknown", false]],
    );
    assert.equal(
      after(fixes[0].title),
      toMarkedBlock("src/pay", "pay/\n├── stripe.ts\n└── tax.ts"),
    );
  });

  it("say why it cannot be updated", async () => {
    const [fix] = (await getFixes(toMarkedBlock("nowhere", "a‸"))).fixes;
    assert.deepEqual(fix.request, { kind: "update", line: 0 });
  });

  it("report dropped comments, and unresolved rows at their new lines", async () => {
    const { checked } = await getFixesWithDeletions(
      insertCursor("old.ts") + toMarkedBlock("nowhere"),
      "src/old.ts",
    );
    const { reports, errors, treeCount } = await createUpdatePlan(checked);
    assert.deepEqual(
      reports.filter(({ isWarning }) => isWarning).map(({ line, text }) => `${line}: ${text}`),
      [
        '4: Dropped the comment "legacy": old.ts no longer exists.',
        "4: src/oders.ts does not exist. No rename or deletion of it is recorded. The row was not changed. Did you mean src/orders.ts?",
      ],
    );
    assert.deepEqual([treeCount, errors.map(({ line }) => line)], [1, [6]]);
  });
});

describe("the fixes in each format", () => {
  const rows = "src/\n├── cart.ts\n├── orders.ts\n└── tax.ts‸\n";
  for (const [name, [typed, comment]] of Object.entries({
    "a.mdx": [toCodeBlock(rows), "{/* WORDS */}\n"],
    "a.rst": [`.. code-block:: text\n\n${rows.replace(/^(?=.)/gm, "   ")}`, ".. WORDS\n\n"],
    "a.adoc": [`[source]\n----\n${rows}----\n`, "// WORDS\n"],
  })) {
    it(`are written as ${name} needs them`, async () => {
      const { text, after, fix, checked } = await getFixes(typed, name);
      const prependComment = (words: string, body = text) => comment.replace("WORDS", words) + body;
      const fixed = text.replace("├── orders", "└── orders").replace(/.*tax.ts\n/, "");
      assert.equal(after("Remove tax.ts from the Tree"), fixed);
      assert.equal(after("Do Not Check This Tree"), prependComment("treescribe-ignore"));
      assert.equal(after(KEEP), prependComment("treescribe src --keep"));
      const live = await convertToLiveBlock(checked, fix("Turn into a Live Block").request!.line);
      assert.equal(
        applyEdits(text, live.edits),
        prependComment("treescribe src -L 1", fixed.replace(/( *)├── cart/, "$1├── pay/\n$&")),
      );
    });
  }
});

describe("the fix that adds --add to a kept tree", () => {
  const TITLE = "Add New Entries to This Tree";
  const tree = "src/\n├── a.ts‸\n├── b.ts\n└── c.ts";
  const getKeptFixes = (flags: string) =>
    getFixesAtCursor(
      makeDirectory(["src/a.ts", "src/b.ts", "src/c.ts"]),
      toMarkedBlock(flags, tree),
    );

  it("keeps the other flags, and makes an update add a new file", async () => {
    const text = (await getKeptFixes("src --keep --exclude .env")).after(TITLE);
    assert.match(text, /^<!-- treescribe src --keep --exclude \.env --add \S+ -->\n/);
    const directory = makeDirectory(["src/a.ts", "src/b.ts", "src/c.ts", "src/d.ts"]);
    assert.match((await updateDocument(directory, text)).text, /└── d\.ts/);
  });

  it("is not offered for a marker with --add, or for a live block", async () => {
    for (const flags of ["src --keep --add a.ts", "src"])
      assert.deepEqual((await getKeptFixes(flags)).titles, []);
  });
});
