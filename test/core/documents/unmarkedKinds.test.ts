import assert from "node:assert/strict";
import path from "node:path";
import { Scheduler } from "../../../src/core/base/scheduler";
import { guessTreeRoot } from "../../../src/core/documents/detect/findRoot";
import { markdown } from "../../../src/core/documents/formats/markdown";
import { canContainTree } from "../../../src/core/documents/formats/prefilter";
import { findDocuments } from "../../../src/core/documents/project/findDocuments";
import { ProjectIndex } from "../../../src/core/documents/project/projectIndex";
import { asyncFileSystem } from "../../../src/node/asyncFileSystem";
import { toLocation } from "../../../src/node/location";
import { createCommittedRepository, createDocumentScope } from "../../support/checkouts";
import { dedent, makeDirectory } from "../../support/directories";
import { checkDocumentText, toCodeBlock } from "../../support/documents";

const prependPrefix = (directory: string, names: string) =>
  names.split(" ").map((name) => directory + name);
const shop = [
  ...prependPrefix(
    "",
    "README.md LICENSE package.json Procfile deploy.sh prices.csv docs/guide.md",
  ),
  ...prependPrefix("src/", "index.ts cart.ts orders.ts invoice.ts step-1.ts"),
  ...prependPrefix("src/pay/", "stripe.ts tax.ts refund.ts"),
  ...prependPrefix("src/app/", "(store)/page.tsx [id]/page.tsx"),
  ...prependPrefix("examples/kiosk/", "till.py drawer.py receipt.py scanner.py screen.py"),
  ...prependPrefix("templates/plugin/", "hook.js loader.js runner.js schema.js store.js wizard.js"),
  ...prependPrefix("regions/north/", "rates.ts zones.ts carriers.ts customs.ts holidays.ts"),
  ...prependPrefix("regions/south/", "rates.ts zones.ts carriers.ts customs.ts holidays.ts"),
  ...prependPrefix("ledger/src/main/java/org/shop/ledger/", "audit/Log.java books/Book.java"),
  "photos/.gitkeep",
];

let top: string;

/** The findings, sure or not. The glance must let the text through too. */
async function listMissingPaths(text: string, name?: string, directory = top) {
  const { unmarked } = canContainTree(text)
    ? await checkDocumentText(directory, text, name)
    : { unmarked: [] };
  return unmarked.flatMap((tree) =>
    [...tree.missing, ...tree.uncertain].map(({ absolutePath }) =>
      path.relative(directory, absolutePath).replaceAll("\\", "/"),
    ),
  );
}

const testFlagged = (title: string, text: string, expected: string, name?: string) =>
  it(`flags ${title}`, async () =>
    assert.deepEqual(await listMissingPaths(text, name), expected.split(" ")));
const testUnflagged = (title: string, text: string, name?: string) =>
  it(`reports nothing for ${title}`, async () =>
    assert.deepEqual(await listMissingPaths(text, name), []));
const drawTree = (root: string, names: string) =>
  toCodeBlock([root, ...prependPrefix("├── ", names)].join("\n"));

describe("the unmarked check", () => {
  beforeAll(() => ({ top } = createCommittedRepository(shop)));

  describe("of lists, tables and flat listings", () => {
    const three = "- `src/cart.ts`: a\n- `src/orders.ts`: b\n- `src/invoice.ts`: c\n";
    testFlagged("a list", `${three}- \`src/coupons.ts\`: d\n`, "src/coupons.ts");
    testFlagged(
      "a path after a label",
      `${three}- Rabatte: \`src/coupons.ts\`\n`,
      "src/coupons.ts",
    );
    testFlagged(
      "a nested list",
      "- `src/` 源码\n  - `cart.ts` 购物车\n  - `orders.ts` 订单\n  - `coupons.ts` 优惠券\n",
      "src/coupons.ts",
    );
    testFlagged(
      "a list whose folder is in its heading",
      "## Paiement (src/pay/)\n\n1. **stripe.ts** - a\n2. **tax.ts** - b\n3. **paypal.ts** - c\n",
      "src/pay/paypal.ts",
    );
    testFlagged(
      "a table",
      "| Part | File |\n|--|--|\n| A | `src/cart.ts` |\n| B | `src/orders.ts` |\n| C | `src/mail.ts` |\n",
      "src/mail.ts",
    );
    testFlagged(
      "a flat listing",
      toCodeBlock("Procfile   - a\ndeploy.sh  - b\nprices.csv - c\nbackup.sh  - d"),
      "backup.sh",
    );
    testUnflagged(
      "a file that a sentence speaks of",
      `${three}- Later we add \`src/mail.ts\` too.\n`,
    );
    testUnflagged("a task", `${three.replaceAll("- ", "- [x] ")}- [ ] \`src/mail.ts\`\n`);
    testUnflagged("a word in code", `${three}- \`retries\`: how often\n`);
    testUnflagged("a setting's key", `${three}- \`server.port\`: where it listens\n`);
    testUnflagged(
      "the members of a module",
      "- `deploy.run`\n- `deploy.stop`\n- `deploy.undo`\n- `deploy.list`\n",
    );
    testUnflagged(
      "the words of a second link",
      `${three}- [Guide](docs/guide.md), [Terms](LICENSE)\n`,
    );
    testUnflagged("another project's name", `${three}- \`acme/payments\`: the client\n`);
    testUnflagged("a name from another folder", `${three}- \`refund.ts\`: money back\n`);
    testUnflagged("a site's address", `${three}- [Start](docs/start.html)\n`);
    const paths = "src/cart.ts\nsrc/orders.ts\nsrc/invoice.ts\nsrc/index.ts\nsrc/mail.ts";
    testFlagged("bare paths", toCodeBlock(paths), "src/mail.ts");
    testUnflagged("a command's output", toCodeBlock(`$ git diff --name-only\n${paths}`));
    testUnflagged("an ignore file", `In \`.prettierignore\`:\n\n${toCodeBlock(paths)}`);
    testUnflagged("ignore rules", toCodeBlock(`${paths}\n*.log`));
  });

  describe("of drawings", () => {
    testFlagged(
      "under any root",
      drawTree("my-repo/", "Procfile deploy.sh prices.csv old.sh"),
      "old.sh",
    );
    testFlagged(
      "route groups and parameters",
      drawTree("src/app/", "(store)/ [id]/ [id]/page.tsx (store)/page.tsx (admin)/ [slug]/"),
      "src/app/(admin) src/app/[slug]",
    );
    testFlagged(
      "a row whatever its comment says",
      toCodeBlock(
        "src/\n├── cart.ts\n├── orders.ts\n└── mail.ts  # add new mail if your cart is full",
      ),
      "src/mail.ts",
    );
    testFlagged(
      "a tree whatever its introduction says",
      `You will see, for example:\n\n${drawTree("src/", "cart.ts orders.ts mail.ts")}`,
      "src/mail.ts",
    );
    testFlagged(
      "uneven indentation",
      toCodeBlock(
        "├─ src\n|  └─ cart.ts\n|  └─ pay\n|    └─ tax.ts\n|    └─ paypal.ts\n├─ deploy.sh",
      ),
      "src/pay/paypal.ts",
    );
    testFlagged(
      "changed extensions, however many",
      drawTree("src/", "cart.js orders.js invoice.js"),
      "src/cart.js src/orders.js src/invoice.js",
    );
    testFlagged(
      "a tree that only its names lead to",
      drawTree(".", "till.py drawer.py receipt.py scanner.py screen.py scale.py"),
      "examples/kiosk/scale.py",
    );
    const region = drawTree(".", "rates.ts zones.ts carriers.ts customs.ts holidays.ts extras.ts");
    testUnflagged("a pattern that several folders follow", region);
    testUnflagged(
      "what a template makes",
      drawTree(".", "hook.js loader.js runner.js schema.js store.js wizard.js settings.js"),
    );
    const known = ".\n├── deploy.sh\n├── prices.csv\n├── Procfile\n";
    testUnflagged(
      "what a file holds",
      toCodeBlock(`${known}└── src/cart.ts\n    ├── docs\n    └── addItem`),
    );
    testUnflagged(
      "a folder that is filled later",
      toCodeBlock(`${known}└── photos/\n    └── shoes/`),
    );
    testUnflagged(
      "levels that are left out",
      toCodeBlock(`${known}└── ledger/\n    ├── audit/\n    └── books/`),
    );
    testUnflagged(
      "a folder drawn as a copy of the one before",
      toCodeBlock(
        "regions/\n├── north/\n│   ├── rates.ts\n│   └── zones.ts\n└── west/\n    └── rates.ts",
      ),
    );
    testFlagged(
      "below a package's name",
      toCodeBlock(
        "ledger/src/main/java\n└── org.shop.ledger\n    ├── audit\n    ├── books\n    └── loans",
      ),
      "ledger/src/main/java/org/shop/ledger/loans",
    );
    for (const name of ["docs/plans/mail.md", "docs/2024-05-01-mail.md"])
      testUnflagged(name, drawTree("src/", "cart.ts orders.ts mail.ts"), name);
  });

  describe("of reStructuredText", () => {
    const tree = "   src/\n   ├── cart.ts\n   ├── orders.ts\n   └── mail.ts\n\nThe end.\n";
    for (const opening of [
      "The layout::",
      "::",
      ".. code-block:: text\n   :caption: Files",
      "Files\n=====\n\n.. code::",
      "* The layout::",
    ])
      testFlagged(JSON.stringify(opening), `${opening}\n\n${tree}`, "src/mail.ts", "a.rst");
    testFlagged(
      "a list",
      dedent(`
        * \`\`src/\`\`

          * \`\`cart.ts\`\` - a
          * \`\`orders.ts\`\` - b
          * \`\`mail.ts\`\` - c
        `),
      "src/mail.ts",
      "a.rst",
    );
    testUnflagged("a comment", `..\n${tree}`, "a.rst");
    testUnflagged("an ignored tree", `.. treescribe-ignore\n\nThe layout::\n\n${tree}`, "a.rst");
    testUnflagged("an ignored file", `::\n\n${tree}\n.. treescribe-ignore-file\n`, "a.rst");
    testFlagged(
      "the tree after an ignored one",
      `.. treescribe-ignore\n\n::\n\n${tree}\n::\n\n${tree}`,
      "src/mail.ts",
      "a.rst",
    );
  });

  describe("with git's history", () => {
    it("flags a tree of which no entry remains, and placeholder names that were real files", async () => {
      const { top: directory, git } = createCommittedRepository(shop);
      git("rm", "-rq", "src/pay", "src/step-1.ts", "deploy.sh", "prices.csv");
      git("commit", "-m", "Less");
      const createRemovedTree = (text: string) => listMissingPaths(text, "README.md", directory);
      assert.deepEqual(await createRemovedTree(drawTree(".", "deploy.sh prices.csv")), [
        "deploy.sh",
        "prices.csv",
      ]);
      assert.deepEqual(await createRemovedTree(drawTree(".", "backup.sh stock.csv")), []);
      assert.deepEqual(await createRemovedTree(drawTree("src/pay/", "tax.ts stripe.ts")), [
        "src/pay",
      ]);
      assert.deepEqual(
        await createRemovedTree(drawTree("src/", "cart.ts orders.ts step-1.ts step-2.ts")),
        ["src/step-1.ts"],
      );
    });
  });

  it("guesses a directory for any tree, and none for other blocks", async () => {
    const files = new ProjectIndex(await createDocumentScope(top));
    const guessRoot = (text: string) => guessTreeRoot(files, markdown.parse(text).blocks[0]);
    const { boundary } = files.scope;
    assert.deepEqual(await guessRoot(drawTree("pay/", "tax.ts a.ts b.ts c.ts")), {
      directory: `${boundary}/src/pay`,
      found: 1,
    });
    assert.deepEqual(await guessRoot(drawTree(".", "a.ts b.ts")), {
      directory: boundary,
      found: 0,
    });
    assert.deepEqual(await guessRoot("- src\n- docs\n"), { directory: boundary, found: 2 });
    assert.equal(await guessRoot("- Buy milk\n- Walk the dog\n"), undefined);
    assert.equal(await guessRoot(toCodeBlock("const a = 1;\nrun(a);")), undefined);
  });

  it("searches the documents of coding agents, and reStructuredText apart from them", async () => {
    const names = [
      ".claude/skills/pay/SKILL.md",
      ".cursor/rules/layout.mdc",
      ".github/copilot-instructions.md",
      ".github/instructions/a.instructions.md",
      ".github/prompts/a.prompt.md",
    ];
    const directory = toLocation(makeDirectory([...names, "docs/a.rst", "notes.txt"]));
    const found = await findDocuments(
      { fileSystem: asyncFileSystem, scheduler: new Scheduler() },
      directory,
    );
    assert.deepEqual(found.documents.sort(), [...names, "docs/a.rst"]);
  });
});
