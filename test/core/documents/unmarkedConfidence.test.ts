import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { findLastEdit } from "../../../src/core/documents/detect/confidence";
import type { NameMatch } from "../../../src/core/documents/resolve/match";
import { createCommittedRepository } from "../../support/checkouts";
import { makeDirectory, writeFiles, type Files } from "../../support/directories";
import { checkDocumentText, toCodeBlock } from "../../support/documents";

const modules = "cart orders invoice refund stock tariff voucher ledger courier mail".split(" ");
const toSourcePaths = (names: string[]) => names.map((name) => `src/${name}.ts`);
const drawTree = (root: string, paths: string[]) =>
  toCodeBlock([root, ...paths.map((each) => `├── ${each}`)].join("\n"));
const formatList = (paths: string[]) => paths.map((each) => `- \`${each}\`: a part\n`).join("");
const four = toSourcePaths(["cart", "orders", "invoice", "mail"]);

/** Makes a commit of each step after the first one: files to write, or a path to delete. */
function createChangedShop(...steps: (Files | string)[]) {
  const shop = createCommittedRepository(toSourcePaths(modules));
  for (const step of steps) {
    if (typeof step === "string") shop.git("rm", "-rq", step);
    else writeFiles(shop.top, step);
    shop.git("add", "-A");
    shop.git("commit", "-m", "Next");
  }
  return shop;
}

const checkPage = (top: string, name: string) =>
  checkDocumentText(top, fs.readFileSync(path.join(top, name), "utf8"), name);

/** Each finding's name, with `?` if it is unsure. */
async function listFindings({ top }: { top: string }, name = "README.md") {
  const names = (matches: NameMatch[], sign: string) =>
    matches.map(({ absolutePath }) => path.basename(absolutePath) + sign);
  const { unmarked } = await checkPage(top, name);
  return unmarked.flatMap((tree) => [...names(tree.missing, ""), ...names(tree.uncertain, "?")]);
}

const findAfterDeletion = (name: string, text: string, more: Files = {}) =>
  listFindings(createChangedShop({ [name]: text, ...more }, "src/mail.ts"), name);

describe("the confidence of a finding", () => {
  it("is sure of a listed file only if it existed when its line was written", async () => {
    assert.deepEqual(await findAfterDeletion("README.md", formatList(four)), ["mail.ts"]);
    const later = createChangedShop("src/mail.ts", { "README.md": formatList(four) });
    assert.deepEqual(await listFindings(later), ["mail.ts?"]);
  });

  it("is sure of a README's drawing whose rows were edited after the deletion", async () => {
    const shop = createChangedShop("src/mail.ts", {
      "README.md": drawTree(".", four),
      "a.md": drawTree(".", four),
    });
    assert.deepEqual(await listFindings(shop), ["mail.ts"]);
    assert.deepEqual(await listFindings(shop, "a.md"), ["mail.ts?"]);
  });

  it("is uncertain for a list of two paths", async () =>
    assert.deepEqual(await findAfterDeletion("README.md", formatList(four.slice(2))), [
      "mail.ts?",
    ]));

  it("is sure of a name that never existed only among many existing ones", async () => {
    const findAmongNames = (paths: string[]) =>
      listFindings(createChangedShop({ "README.md": drawTree(".", [...paths, "src/gift.ts"]) }));
    assert.deepEqual(await findAmongNames(four), ["gift.ts?"]);
    assert.deepEqual(await findAmongNames(toSourcePaths(modules)), ["gift.ts"]);
  });

  it("is sure on a published page only if the tree was accurate when written", async () => {
    const partly = drawTree(".", [...four, "src/gift.ts"]);
    assert.deepEqual(await findAfterDeletion("docs/a.md", partly), ["mail.ts", "gift.ts?"]);
    const pages: [string, Files][] = [
      [partly, { "mkdocs.yml": "" }],
      [partly, { "docs/.vitepress/config.ts": "" }],
      [`---\ntitle: Start\n---\n\n${partly}`, {}],
    ];
    for (const [text, more] of pages)
      assert.deepEqual(await findAfterDeletion("docs/a.md", text, more), ["mail.ts?", "gift.ts?"]);
    const site = { "mkdocs.yml": "" };
    assert.deepEqual(await findAfterDeletion("docs/a.md", drawTree(".", four), site), ["mail.ts"]);
    assert.deepEqual(await findAfterDeletion("README.md", partly, site), ["mail.ts", "gift.ts?"]);
  });

  it("reports nothing for a tutorial whose files the repository once contained", async () => {
    const shop = createChangedShop(
      { "docs/a.mdx": drawTree(".", four), "a.md": drawTree(".", four) },
      "src",
    );
    assert.deepEqual(await listFindings(shop, "docs/a.mdx"), []);
    assert.equal(
      (await listFindings(shop, "a.md")).filter((each) => !each.endsWith("?")).length,
      4,
    );
  });

  it("is uncertain for a list in working notes until they are revised", async () => {
    const [name, text] = ["docs/tasks/mail.md", formatList(four)];
    assert.deepEqual(await findAfterDeletion(name, text), ["mail.ts?"]);
    assert.deepEqual(await findAfterDeletion("docs/tasks/README.md", text), ["mail.ts"]);
    const revised = createChangedShop(
      { [name]: text },
      { [name]: `${text}\nMore.\n` },
      "src/mail.ts",
    );
    assert.deepEqual(await listFindings(revised, name), ["mail.ts"]);
  });

  it("skips historical documents and plans", async () => {
    const names = ["security-audit.md", "MAIL_PLAN.md", "blog/mail.md", "a/20240501/mail.md"];
    const files = Object.fromEntries(names.map((name) => [name, drawTree(".", four)]));
    const shop = createChangedShop({ ...files, "planets.md": drawTree(".", four) }, "src/mail.ts");
    for (const name of names) assert.deepEqual(await listFindings(shop, name), [], name);
    assert.deepEqual(await listFindings(shop, "planets.md"), ["mail.ts"]);
  });

  it("uses only the text without git, with one commit and in a shallow clone", async () => {
    const withGift = [...four, "src/gift.ts"];
    const documents = {
      "a.md": drawTree("clone/", withGift),
      "b.md": formatList(withGift),
      "c.md": drawTree("your-plugin/", withGift),
      "d.mdx": drawTree(".", withGift),
      "e.mdx": drawTree(
        "src/",
        withGift.map((each) => path.basename(each)),
      ),
    };
    const files = { ...Object.fromEntries(four.map((name) => [name, ""])), ...documents };
    const [full, shallow] = [createChangedShop(documents), makeDirectory([], "shop")];
    full.gitIn(shallow, "clone", "-q", "--depth=1", pathToFileURL(full.top).href, ".");
    for (const top of [
      makeDirectory(files, "shop"),
      createCommittedRepository(files).top,
      shallow,
    ]) {
      const all = await Promise.all(
        Object.keys(documents).map((name) => listFindings({ top }, name)),
      );
      assert.deepEqual(all, [["gift.ts"], ["gift.ts?"], ["gift.ts?"], ["gift.ts?"], ["gift.ts"]]);
    }
  });

  it("is sure of an accurate tree, unless it is one example of several", async () => {
    const copies = ["north", "south"].flatMap((region) =>
      ["rates", "zones", "customs", "holidays"].map((name) => `regions/${region}/${name}.ts`),
    );
    const text =
      drawTree(".", four) + drawTree(".", ["rates.ts", "zones.ts", "customs.ts", "holidays.ts"]);
    const { unmarked } = await checkDocumentText(
      createCommittedRepository([...four, ...copies]).top,
      text,
    );
    assert.deepEqual(await Promise.all(unmarked.map((tree) => tree.canAdopt())), [true, false]);
  });
});

describe("the last edit of a block", () => {
  it("is the commit of its newest line, with that commit's files", async () => {
    const shop = createChangedShop(
      { "README.md": drawTree(".", four.slice(0, 2)), "old/a.ts": "", "tools/a.sh": "" },
      "old",
      { "README.md": drawTree(".", four) },
      { "README.md": `${drawTree(".", four)}\nMore.\n`, "src/gift.ts": "" },
      "tools",
    );
    const page = await checkPage(shop.top, "README.md");
    const edit = await findLastEdit(page, page.unmarked[0].documentBlock);
    assert.equal(edit?.commit, String(shop.git("rev-parse", "HEAD~2")).trim());
    const paths = ["src/cart.ts", "src/gift.ts", "old", "tools"];
    const had = paths.filter((each) => edit?.contains(`${page.files.scope.boundary}/${each}`));
    assert.deepEqual(had, ["src/cart.ts", "tools"]);

    const typed = await checkDocumentText(shop.top, drawTree(".", toSourcePaths(modules)));
    assert.equal(await findLastEdit(typed, typed.unmarked[0].documentBlock), undefined);
  });
});
