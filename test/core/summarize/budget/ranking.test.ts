import assert from "node:assert/strict";
import type { Entry } from "../../../../src/core/base/entry";
import { Scheduler } from "../../../../src/core/base/scheduler";
import { rankEntries } from "../../../../src/core/summarize/budget/ranking";
import { loadAllDirectories } from "../../../../src/core/walk/loadDirectories";
import { makeDirectory } from "../../../support/directories";
import { expectTree, listVisiblePaths } from "../../../support/engine";

/** All paths in the order of their rank. Ties keep the order in which they are given. */
async function rankPaths(files: string[]): Promise<string[]> {
  const root: Entry = { name: ".", kind: "directory" };
  const paths = new Map<Entry, string>();
  for (const file of files) {
    let directory = root;
    file.split("/").forEach((name, index, names) => {
      const siblings = (directory.children ??= []);
      const existing = siblings.find((sibling) => sibling.name === name);
      directory = existing ?? { name, kind: index < names.length - 1 ? "directory" : "file" };
      if (!existing) siblings.push(directory);
      paths.set(directory, names.slice(0, index + 1).join("/"));
    });
  }
  const scheduler = new Scheduler();
  const ranked = await rankEntries(
    [root],
    await loadAllDirectories(root, scheduler),
    Infinity,
    scheduler,
  );
  assert.equal(ranked.length, paths.size);
  return ranked.map((entry) => paths.get(entry)!);
}

/** `later` is listed first, so a tie fails. */
async function expectBefore(earlier: string, later: string, others: string[] = []) {
  const ranked = await rankPaths([later, earlier, ...others]);
  assert.ok(ranked.indexOf(earlier) < ranked.indexOf(later), ranked.join(" "));
}

describe("ranking for a budget", () => {
  for (const [earlier, laters] of Object.entries({
    "README.md": ["cart.go", "README.fr.md", "LICENSE"],
    "Cargo.toml": ["rustfmt.toml", "Cargo.lock"],
    "main.zig": ["cart.zig"],
    "cart.unknown": ["notes.md", "vite.config.ts", "Procfile"],
    "notes.md": [".editorconfig", "cart_test.go", "test_cart.py", "CartTest.java", "cart.spec.ts"],
    "license.py": ["LICENSE.md", "__init__.py"],
    ".gitignore": ["package-lock.json", "go.sum", "logo.png", "cart.min.js"],
    "src/cart.c": ["shop/cart.c", "notes.md", ".gitignore"],
    "shop/cart.c": ["tests/cart.c", "shop-docs/cart.c", "assets/cart.c", "examples/cart.c"],
    "tests/cart.c": ["vendor/cart.c", ".cache/cart.c"],
  })) {
    it(`puts ${earlier} before ${laters.join(", ")}`, async () => {
      for (const later of laters) await expectBefore(earlier, later);
    });
  }

  it("expands the directory with more of the code first", async () => {
    const ranked = await rankPaths(["small/a/x.c", "big/a/x.c", "big/a/y.c", "big/a/z.c"]);
    assert.deepEqual(ranked.slice(0, 3), ["big", "small", "big/a"]);
  });

  it("expands a directory without code late, whatever its name", () =>
    expectBefore("b/x.c", "a/README.md"));

  it("follows a chain of single directories to its end", () =>
    expectBefore("src/com/example/shop/Cart.java", "notes.md"));

  it("ranks a top-level file before the directories of a fourth level", async () => {
    const ranked = await rankPaths([
      "src/a/b/c/x.c",
      "src/y.c",
      "src/a/y.c",
      "src/a/b/y.c",
      "a.md",
    ]);
    assert.ok(ranked.indexOf("a.md") < ranked.indexOf("src/a/b/c"), ranked.join(" "));
  });

  it("puts a file among many after one among few", () =>
    expectBefore(
      "few/a.c",
      "many/a.c",
      [..."bcdefgh"].map((name) => `many/${name}.c`),
    ));

  it("ranks two of a series of similar names normally, and the rest last", async () =>
    assert.deepEqual(await rankPaths(["v1.sql", "v2.sql", "v3.sql", "notes.md"]), [
      "v1.sql",
      "v2.sql",
      "notes.md",
      "v3.sql",
    ]));

  it("treats names that differ only in a hash as similar", async () => {
    const ranked = await rankPaths(["app-3fa9bc.js", "app-be71d0.js", "app-c4fe9a.js", "notes.md"]);
    assert.deepEqual(ranked.slice(2), ["notes.md", "app-c4fe9a.js"]);
  });

  it("does not count tests and vendored files as a directory's code", async () => {
    const tests = [..."abcdefgh"].map((name) => `one/tests/${name}.c`);
    const ranked = await rankPaths([...tests, "one/x.c", "two/docs/a.md", "two/x.c", "two/y.c"]);
    assert.ok(ranked.indexOf("two/docs") < ranked.indexOf("one/tests"), ranked.join(" "));
  });

  it("alternates between large directories of equal cost", () => {
    const files = [..."abcdefghijklmnop"].flatMap((name) => [`one/${name}.c`, `two/${name}.c`]);
    return rankPaths(files).then((ranked) =>
      assert.ok(ranked.indexOf("two/a.c") < ranked.indexOf("one/p.c")),
    );
  });

  const words = [..."abcdefgh"].flatMap((one) => [..."aeiou"].map((other) => one + other));
  const generateModules = (directory: string, count: number) =>
    words.slice(0, count).map((word) => `${directory}/${word}.py`);

  it("shows the largest of many packages, and leaves rows for the README and manifest", async () => {
    const files = words.flatMap((word) =>
      generateModules(`crates/${word}`, word === "hu" ? 30 : 1),
    );
    const text = (
      await listVisiblePaths(
        makeDirectory([...files, "Cargo.toml", "README.md", "a.yml", "b.yml"]),
        {
          fit: 20,
        },
      )
    ).join("\n");
    for (const row of [/^crates\/hu\//m, /^Cargo\.toml/m, /^README\.md/m]) assert.match(text, row);
  });

  it("expands the package with the project's name before a larger one", async () => {
    const generatePackages = (directory: string, size: number) =>
      [..."pqrstu"].flatMap((name) => generateModules(`${directory}/${name}`, size));
    const files = [
      ...generatePackages("src/shop", 2),
      ...generateModules("src/plugins", 2),
      ...generatePackages("ui/src", 4),
    ];
    const text = (await listVisiblePaths(makeDirectory(files, "shop"), { fit: 11 })).join("\n");
    assert.match(text, /^src\/shop\/u\//m);
  });

  it("gives the overview of a project", () =>
    expectTree(
      `.editorconfig .gitignore .github/workflows/ci.yml LICENSE README.md package.json
      package-lock.json docs/usage.md media/icon.png src/cli/main.ts src/cli/flags.ts
      src/core/cart.ts src/core/price.ts test/cart.test.ts`.split(/\s+/),
      `
      shop/
      ├── docs/ (1 file)
      ├── media/ (1 file)
      ├── src/
      │   ├── cli/ (2 files)
      │   └── core/ (2 files)
      ├── test/ (1 file)
      ├── package.json
      ├── README.md
      └── … 5 more files, 2 more folders
      `,
      { fit: 10 },
    ));
});

describe("ranking of similar siblings", () => {
  const codes = [..."abcdefghijklmnopqrstuvwxyz"].flatMap((last) => [
    `a${last}`,
    `b${last}`,
    `c${last}`,
  ]);
  for (const [title, toPath] of Object.entries({
    locales: (code: string) => `app/messages.${code}.ts`,
    migrations: (code: string) => `app/2024010${codes.indexOf(code)}_add_${code}.ts`,
    "plugins with the same layout": (code: string) => `app/plugin-${code}/index.ts`,
  })) {
    it(`ranks two ${title} before other code, and the rest after it`, async () => {
      const ranked = await rankPaths([...codes.map(toPath), "app/voucher.ts"]);
      const earlier = ranked.slice(0, ranked.indexOf("app/voucher.ts"));
      assert.equal(earlier.filter((path) => path.split("/").length === 2).length, 2);
    });
  }
});
