import assert from "node:assert/strict";
import path from "node:path";
import { dedent, makeDirectory, writeFiles } from "../../support/directories";
import { checkDocumentText, toCodeBlock, toMarkedBlock } from "../../support/documents";
import { createIsolatedGit } from "../../support/git";
import { posix } from "../../support/platform";

let directory: string;
const from = (location: string) => path.relative(directory, location).replaceAll("\\", "/");

async function listMissingPaths(text: string, name?: string) {
  const { unmarked: typed } = await checkDocumentText(directory, text, name);
  return typed.flatMap((tree) => tree.missing.map(({ absolutePath }) => from(absolutePath)));
}

const stale = `
  shop/
  ├── src/
  │   ├── cart.ts     # the basket
  │   └── coupons.ts
  └── README.md
  `;

describe("a tree without a marker", () => {
  beforeAll(() => {
    directory = makeDirectory(
      [
        ...["README.md", "LICENSE.txt", "package.json", "docs/guide.md", "docs/img/logo.png"],
        ...["src/index.ts", "src/cart.ts", "src/orders.ts", "src/pay/stripe.ts", "src/pay/tax.ts"],
      ],
      "shop",
    );
    writeFiles(directory, { ".gitignore": "secrets.json\n/site/\n" });
    createIsolatedGit().git(directory, "init", "-q");
  });

  it("has its missing entries flagged, though it is partial", async () =>
    assert.deepEqual(await listMissingPaths(toCodeBlock(stale)), ["src/coupons.ts"]));

  it("is found however it was drawn", async () => {
    for (const text of [
      toCodeBlock(".\n|-- src\n|   |-- cart.ts\n|   `-- coupons.ts\n`-- docs"),
      toCodeBlock("$ tree src\nsrc\n├── cart.ts\n└── coupons.ts\n\n1 directory, 2 files"),
      toCodeBlock("src/\n  cart.ts\n  coupons.ts\n  pay/"),
      toCodeBlock("📁 src\n├── 📄 cart.ts - the basket\n└── 📄 coupons.ts - discounts"),
      toCodeBlock("├── src/cart.ts\n├── src/coupons.ts\n└── docs/guide.md"),
      dedent(stale).replace(/^(?=.)/gm, "    "),
      toCodeBlock(stale).replace(/^(?=.)/gm, "> "),
    ])
      assert.deepEqual(await listMissingPaths(text), ["src/coupons.ts"], text);
  });

  it("is matched to its directory, wherever the document lies", async () => {
    assert.deepEqual(await listMissingPaths(toCodeBlock(stale), "docs/guide.md"), [
      "src/coupons.ts",
    ]);
    for (const root of ["src/pay/", "../src/pay", "pay/"]) {
      const text = toCodeBlock(`${root}\n├── tax.ts\n└── paypal.ts`);
      assert.deepEqual(await listMissingPaths(text, "docs/guide.md"), ["src/pay/paypal.ts"], root);
    }
    const own = toCodeBlock(".\n├── stripe.ts\n├── tax.ts\n└── paypal.ts");
    assert.deepEqual(await listMissingPaths(own, "src/pay/README.md"), ["src/pay/paypal.ts"]);
  });

  it("has a missing directory flagged once", async () =>
    assert.deepEqual(
      await listMissingPaths(
        toCodeBlock(
          "src/\n├── cart.ts\n├── orders.ts\n└── mail/\n    ├── send.ts\n    └── queue.ts",
        ),
      ),
      ["src/mail"],
    ));

  it("reports nothing for placeholders, or for what a clone may lack", async () => {
    const rows = [
      "...",
      "…",
      "*.ts",
      "*Driver.*",
      "<name>.ts",
      "{id}/",
      "[your-page].tsx",
      "other files",
      "YourPage.tsx",
      "ComponentName.tsx",
      "foo.ts",
      "dist/",
      "node_modules/",
      "secrets.json",
      "site/",
      "LICENSE",
      "readme.md",
    ];
    for (const row of rows) {
      const text = toCodeBlock(
        dedent(stale).replace("└── README", `├── ${row}\n├── docs/guide.md\n└── README`),
      );
      assert.deepEqual(await listMissingPaths(text), ["src/coupons.ts"], row);
    }
  });

  it("reports nothing if it describes something else", async () => {
    const generic =
      "├── src/\n│   ├── index.ts\n│   └── routes.ts\n├── package.json\n└── README.md";
    for (const text of [
      toCodeBlock(`my-app/\n${generic}`),
      toCodeBlock(`<project>/\n${generic}`),
      toCodeBlock(`dir/\n${generic}`),
      toCodeBlock(`dist/\n${generic}`),
      `Running it will create:\n\n${toCodeBlock(`.\n${generic}`)}`,
      `## Example\n\n${toCodeBlock(`.\n${generic}`)}`,
      toCodeBlock("blog/\n├── posts/\n│   └── first.md\n├── config.toml\n└── README.md"),
      toCodeBlock("src/\n├── components/\n├── App.tsx\n└── index.ts"),
      `~~~markdown\n<!-- treescribe -->\n${toCodeBlock(stale)}~~~\n`,
      toCodeBlock("shop@1.0.0\n├── express@4.18.2\n└── lodash@4.17.21"),
    ])
      assert.deepEqual(await listMissingPaths(text), [], text);
    assert.deepEqual(await listMissingPaths(toCodeBlock(stale), "CHANGELOG.md"), []);
  });

  it("is skipped below an ignore comment", async () => {
    const text = toCodeBlock(stale);
    assert.deepEqual(await listMissingPaths(`<!-- treescribe-ignore -->\n\n${text}\n${text}`), [
      "src/coupons.ts",
    ]);
    assert.deepEqual(await listMissingPaths(`{/* treescribe-ignore */}\n${text}`, "a.mdx"), []);
    assert.deepEqual(await listMissingPaths(`${text}\n<!-- treescribe-ignore-file -->\n`), []);
    assert.deepEqual(await listMissingPaths(toMarkedBlock(".", stale)), []);
  });

  posix.it("tells nothing of what lies outside the repository", async () => {
    writeFiles(path.dirname(directory), ["private/key.pem", "private/notes.txt"]);
    writeFiles(directory, { "docs/out": { link: "../../private" } });
    for (const root of ["../private", "docs/out", path.join(directory, "../private")]) {
      const { unmarked: typed } = await checkDocumentText(
        directory,
        toCodeBlock(`${root}/\n├── key.pem\n├── notes.txt\n└── id`),
      );
      assert.deepEqual(typed, [], root);
    }
  });
});
