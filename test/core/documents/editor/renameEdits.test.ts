import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { Scheduler } from "../../../../src/core/base/scheduler";
import { applyEdits } from "../../../../src/core/documents/edit/textEdits";
import {
  createRenamePlanner,
  listReferencedPaths,
  mayAffectDocument,
} from "../../../../src/core/documents/editor/renameEdits";
import { getDocumentFormat } from "../../../../src/core/documents/formats/knownFormats";
import { getMoveDestination } from "../../../../src/core/documents/project/moves";
import { asyncFileSystem } from "../../../../src/node/asyncFileSystem";
import { toLocation } from "../../../../src/node/location";
import { makeDirectory } from "../../../support/directories";
import { checkDocumentText, toMarkedBlock, updateDocument } from "../../../support/documents";
import { createIsolatedGit } from "../../../support/git";

const files = {
  "src/cart.ts": "export const cart = [];\n",
  "src/orders.ts": "export const orders = {};\n",
  "src/pay/tax.ts": "export const tax = 0.2;\n",
  "docs/guide.md": "# Guide\n",
};
const tree =
  "src/\n├── orders.ts  # sold\n├── cart.ts    # basket\n└── pay/       # money\n    └── tax.ts";

/** The text after the edits for these renames, which are then really made. */
async function applyRenames(
  text: string,
  renames: Record<string, string>,
  name = "README.md",
  more = {},
) {
  const directory = makeDirectory({ ...files, ...more, [name]: text });
  const toAbsolutePath = (each: string) => toLocation(path.join(directory, each));
  const moves = Object.entries(renames).map(([from, to]) => ({
    from: toAbsolutePath(from),
    to: toAbsolutePath(to),
  }));
  const around = { scheduler: new Scheduler(), workspace: toLocation(directory) };
  const { edits } = await (
    await createRenamePlanner(asyncFileSystem, moves)
  )(text, toAbsolutePath(name), around);
  if (edits.length === 0) return text;
  assert.ok(
    mayAffectDocument(
      moves,
      toAbsolutePath(name),
      listReferencedPaths(text, toAbsolutePath(name), getDocumentFormat(name)),
    ),
  );
  for (const { from, to } of moves) {
    fs.mkdirSync(path.dirname(to), { recursive: true });
    fs.renameSync(from, to);
  }
  const result = applyEdits(text, edits);
  const now = path.relative(
    directory,
    getMoveDestination(moves, toAbsolutePath(name)) ?? toAbsolutePath(name),
  );
  for (const { error, missing } of (await checkDocumentText(directory, result, now)).blocks) {
    assert.equal(error, undefined);
    assert.ok(missing.every(({ absolutePath }) => absolutePath.includes("gone")));
  }
  return result;
}

/** What is said of the trees that cannot follow a rename. */
async function getMissedReports(text: string, from: string, to: string) {
  const directory = makeDirectory({ ...files, "src/motor.c": "", "src/motor.h": "" });
  const toAbsolutePath = (each: string) => toLocation(path.join(directory, each));
  const editsFor = await createRenamePlanner(asyncFileSystem, [
    { from: toAbsolutePath(from), to: toAbsolutePath(to) },
  ]);
  const around = { scheduler: new Scheduler(), workspace: toLocation(directory) };
  return (await editsFor(text, toAbsolutePath("README.md"), around)).reports
    .map((each) => each.text)
    .join();
}

describe("a tree that cannot follow a rename", () => {
  const kept = toMarkedBlock("src --keep", tree);

  it("is reported with the cause", async () => {
    assert.match(
      await getMissedReports(kept, "src/cart.ts", "docs/cart.ts"),
      /would drop the comment "basket"/,
    );
    const unclosed = kept.slice(0, -4);
    assert.match(await getMissedReports(unclosed, "src/cart.ts", "src/till.ts"), /is not closed/);
    const shared = toMarkedBlock("src --keep", "src/\n├── cart.ts\n└── motor.c/h");
    assert.match(
      await getMissedReports(shared, "src/motor.c", "src/engine.c"),
      /row of motor\.c was not changed/,
    );
  });

  it("is not one that follows, or that the rename does not concern", async () => {
    assert.equal(await getMissedReports(kept, "src/cart.ts", "src/till.ts"), "");
    assert.equal(await getMissedReports(kept.slice(0, -4), "src/motor.c", "src/engine.c"), "");
  });
});

describe("the edits for a rename", () => {
  const kept = toMarkedBlock("src --keep", tree);

  it("rename a row in place, and leave other stale rows", async () => {
    const text = kept.replace("├── orders.ts", "├── gone.ts    # stale\n├── orders.ts");
    assert.equal(
      await applyRenames(text, { "src/cart.ts": "src/bag.ts" }),
      text.replace("cart.ts ", "bag.ts  "),
    );
  });

  it("follow a change of case, and two names that are swapped for new ones at once", async () => {
    assert.equal(
      await applyRenames(kept, { "src/cart.ts": "src/Cart.ts", "src/pay": "src/fee" }),
      kept.replace("cart", "Cart").replace("pay", "fee"),
    );
  });

  it("move a row into a directory that does not exist yet", async () => {
    assert.match(
      await applyRenames(kept, { "src/cart.ts": "src/shop/cart.ts" }),
      /── shop\/\n.{4}└── cart\.ts +# basket\n/,
    );
  });

  it("keep a live block's comment, at the row's new place", async () => {
    const live = toMarkedBlock("src -L 1", "src/\n├── pay/\n├── cart.ts  # basket\n└── orders.ts");
    assert.equal(
      await applyRenames(live, { "src/cart.ts": "src/till.ts" }),
      toMarkedBlock("src -L 1", "src/\n├── pay/\n├── orders.ts\n└── till.ts  # basket"),
    );
  });

  it("leave a stale block that does not show the entry", async () => {
    const text =
      toMarkedBlock("src -L 1", "src/\n└── cart.ts") +
      toMarkedBlock("src --keep", "src/\n└── cart.js");
    assert.equal(await applyRenames(text, { "src/pay/tax.ts": "src/pay/vat.ts" }), text);
  });

  it("follow it in a live block that has a deleted, commented row", async () => {
    const rows = "src/\n├── pay/\n├── cart.ts  # basket\n├── gone.ts  # old\n└── orders.ts";
    const text = await applyRenames(toMarkedBlock("src -L 1", rows), {
      "src/cart.ts": "src/dart.ts",
    });
    assert.equal(text, toMarkedBlock("src -L 1", rows.replace("cart", "dart")));
  });

  it("follow a row that leaves out the extension", async () => {
    const text = toMarkedBlock("src --keep", "src/\n├── cart  # basket\n└── orders");
    assert.equal(
      await applyRenames(text, { "src/cart.ts": "src/till.ts" }),
      text.replace("cart", "till"),
    );
  });

  it("never drop a comment", async () => {
    const text =
      kept + toMarkedBlock("src -L 1", "src/\n├── pay/\n├── cart.ts  # basket\n└── orders.ts");
    assert.equal(await applyRenames(text, { "src/cart.ts": "docs/cart.ts" }), text);
  });

  it("follow the marker's directory, with the root line and the flags as they were typed", async () => {
    const text = `${toMarkedBlock("--exclude src  --keep ./src/", tree)}\n${toMarkedBlock("src/pay", "pay/\n└── tax.ts  # VAT")}`;
    assert.equal(
      await applyRenames(text, { src: "my lib" }),
      text
        .replace("./src/", "'./my lib/'")
        .replace("\nsrc/", "\nmy lib/")
        .replace("src/pay", "'my lib/pay'"),
    );
  });

  it("find the directory on a marker's second line, in a quote, and in MDX", async () => {
    const quoted = "> <!-- treescribe --keep\n>   src -->\n> - `cart.ts`\n";
    assert.equal(await applyRenames(quoted, { src: "lib" }), quoted.replace("src", "lib"));
    const mdx = "{/* treescribe src --keep */}\n- `cart.ts`\n";
    assert.equal(await applyRenames(mdx, { src: "lib" }, "a.mdx"), mdx.replace("src", "lib"));
  });

  it("leave a root line of another name, and an entry that has the directory's name", async () => {
    const other = toMarkedBlock("src --keep", "app/\n└── cart.ts");
    assert.equal(await applyRenames(other, { src: "lib" }), other.replace("src", "lib"));
    const inner = toMarkedBlock("src --keep", "src/\n└── inner.ts");
    assert.equal(
      await applyRenames(inner, { src: "lib" }, "README.md", { "src/src/inner.ts": "" }),
      inner.replace("src", "lib"),
    );
  });

  it("rename the root line of a document that moves with its directory", async () => {
    const text = toMarkedBlock(". --keep", "src/\n└── cart.ts");
    assert.equal(
      await applyRenames(text, { src: "lib" }, "src/README.md"),
      text.replace("src", "lib"),
    );
  });

  it("point the markers and links of a moved document back", async () => {
    const list =
      "<!-- treescribe --keep -->\n- [src/cart.ts](src/cart.ts): see [the guide](docs/guide.md#top)\n";
    assert.equal(
      await applyRenames(`${kept}\n${list}`, { "README.md": "docs/README.md" }),
      `${toMarkedBlock("../src --keep", tree)}\n<!-- treescribe .. --keep -->\n- [src/cart.ts](../src/cart.ts): see [the guide](guide.md#top)\n`,
    );
  });

  it("point links into a renamed marker's directory", async () => {
    const list = "<!-- treescribe src --keep -->\n- [cart.ts](src/cart.ts)\n- [pay/](./src/pay/)\n";
    assert.equal(await applyRenames(list, { src: "lib" }), list.replaceAll("src", "lib"));
  });

  it("point a live list's links, its root line's too, into the renamed directory", async () => {
    const list =
      "<!-- treescribe src/pay --style markdown --links -->\n\n- [pay/](src/pay/)\n  - [tax.ts](src/pay/tax.ts)\n\n<!-- /treescribe -->\n";
    assert.equal(await applyRenames(list, { "src/pay": "src/fee" }), list.replaceAll("pay", "fee"));
  });

  it("leave a flag's value that reads the same as the directory", async () => {
    const text = toMarkedBlock("--keep --exclude src src", ".\n└── cart.ts");
    assert.equal(await applyRenames(text, { src: "lib" }), text.replace("src src", "src lib"));
  });

  it("need not read a document whose trees lie elsewhere, or move with it", () => {
    const moves = [{ from: "/r/packages", to: "/r/apps" }];
    assert.equal(mayAffectDocument(moves, "/r/packages/a/README.md", ["/r/packages/a"]), false);
    assert.equal(mayAffectDocument(moves, "/r/README.md", ["/r/docs"]), false);
  });
});

describe("an update after the marker's directory was renamed", () => {
  const text =
    toMarkedBlock("src --keep", tree) + toMarkedBlock("src/pay", "pay/\n└── tax.ts  # VAT");
  const { git } = createIsolatedGit();
  const createRepository = () => {
    const directory = makeDirectory(files);
    git(directory, "init", "-q");
    git(directory, "add", ".");
    git(directory, "commit", "-qm", "Start");
    return directory;
  };

  for (const state of ["staged", "committed"]) {
    it(`follows it when that is ${state}, and a file that was renamed with it`, async () => {
      const directory = createRepository();
      git(directory, "mv", "src", "lib");
      git(directory, "mv", "lib/cart.ts", "lib/till.ts");
      if (state === "committed") git(directory, "commit", "-qm", "Rename");
      const expected = text.replaceAll("src", "lib").replace("cart", "till");
      assert.deepEqual(await updateDocument(directory, text), {
        text: expected,
        lost: [],
        problems: [],
      });
    });
  }

  it("is rejected if the directory was deleted", async () => {
    const directory = createRepository();
    git(directory, "rm", "-rq", "src");
    assert.deepEqual((await updateDocument(directory, text)).problems, [
      "The directory src does not exist.",
      "The directory src/pay does not exist.",
    ]);
  });
});
