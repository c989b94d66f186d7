import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import * as fc from "fast-check";
import { makeDirectory, writeFiles } from "../../support/directories";
import { listVisiblePaths } from "../../support/engine";
import { createIsolatedGit } from "../../support/git";
import { posix } from "../../support/platform";

async function listFiles(directory: string, personal) {
  const paths = await listVisiblePaths(directory, { defaultExclude: [] }, { userConfig: personal });
  return paths.filter((each) => !each.endsWith("/")).sort();
}

function createRepository(files, homeFiles = {}) {
  const { git, listed, personal } = createIsolatedGit(homeFiles);
  const top = makeDirectory();
  git(top, "init", "-q", "-b", "main");
  writeFiles(top, files);
  const assertMatchesGit = async (directory = top) =>
    assert.deepEqual(await listFiles(directory, personal), listed(directory));
  return { top, git, listed, personal, agrees: assertMatchesGit };
}

const createEmptyFiles = (...names: string[]) =>
  Object.fromEntries(names.map((name) => [name, ""]));

posix.describe("git's ignore rules, against git", () => {
  const names = createEmptyFiles(
    "a",
    "b",
    "ab",
    "a b",
    "a ",
    "#a",
    "!a",
    "a*",
    "[a]",
    "a-",
    "]",
    "é",
    "1",
    "Icon\r",
    "d/a",
    "d/b",
    "d/e/a",
    "x/d/a",
    "a\\b",
  );
  const cases = [
    ...[
      "a",
      "/a",
      "d/",
      "a/",
      "d/a",
      "/d/*",
      "d/**",
      "**/d/a",
      "d/**/a",
      "**",
      "*/",
      "*/a",
      "d/***/a",
      "?",
      "??",
    ],
    ...[
      "[!a]",
      "[^a]",
      "[a-c]",
      "[]]",
      "a[-]",
      "[[:digit:]]",
      "[[:alpha:][:digit:]]",
      "[[:nope:]]",
      "[a",
      "[c-a]",
      "[a\\]]",
    ],
    ...[
      "\\#a",
      "#a",
      "\\!a",
      "a\\*",
      "\\[a]",
      "a\\",
      "a\\\\b",
      "a  ",
      "a\\ ",
      " a",
      "Icon[\r]",
      "Icon\r\r\n",
      "/",
      "!",
      "//a",
      "d//a",
    ],
    ...[
      "a\r\nb\r\n",
      "\ufeffa",
      "*\n!a",
      "!a\n*",
      "d/\n!d/a",
      "d/*\n!d/a",
      "*\n!*/\n!a",
      "/*\n!/d\n/d/*\n!/d/e",
    ],
  ];
  it("matches git on each edge case", async () => {
    const { top, agrees: assertMatchesGit } = createRepository(names);
    for (const rules of cases) {
      fs.writeFileSync(path.join(top, ".gitignore"), rules);
      await assertMatchesGit().catch((error) =>
        assert.fail(`${JSON.stringify(rules)}: ${error.message}`),
      );
    }
  });

  it("matches git on random rules in nested files", async () => {
    const parts = ["a", "b", "ab", "B.c"];
    const files = parts.flatMap((x) => [
      `${x}.c`,
      ...parts.flatMap((y) => [`${x}/${y}.c`, `${x}/${y}/a`, `${x}/${y}/b.c`]),
    ]);
    const { top, git, agrees: assertMatchesGit } = createRepository(createEmptyFiles(...files));
    const segment = fc.constantFrom(
      ...parts,
      "*",
      "**",
      "?",
      "*.c",
      "a*",
      "*b*",
      "[ab]",
      "[!a]*",
      "b.C",
      "[A-Z]*",
      "?.?",
    );
    const rule = fc
      .tuple(
        fc.constantFrom("", "", "!"),
        fc.constantFrom("", "", "/"),
        fc.array(segment, { minLength: 1, maxLength: 3 }),
        fc.constantFrom("", "", "/", " "),
      )
      .map(([not, anchor, segments, end]) => not + anchor + segments.join("/") + end);
    const places = [
      ".git/info/exclude",
      ".gitignore",
      "a/.gitignore",
      "a/b/.gitignore",
      "b/.gitignore",
    ];
    const texts = fc.tuple(...places.map(() => fc.array(rule, { maxLength: 4 })));
    const property = fc.property(texts, fc.boolean(), async (rules, folds) => {
      places.forEach((place, at) => fs.writeFileSync(path.join(top, place), rules[at].join("\n")));
      git(top, "config", "core.ignorecase", String(folds));
      await assertMatchesGit();
    });
    await fc.assert(property, { seed: 1, numRuns: 250 });
  });

  it("lets a nested file re-include a directory", () =>
    createRepository({
      ".gitignore": "build/\n",
      "a/.gitignore": "!build/\n",
      ...createEmptyFiles("a/build/x", "build/y"),
    }).agrees());

  it("reads the files of ancestors up to the work tree root", () => {
    const { top, agrees: assertMatchesGit } = createRepository({
      ".gitignore": "a/b/x\n*.o\n",
      "a/.gitignore": "!k.o\n",
      ...createEmptyFiles("a/b/x", "a/b/y", "a/b/k.o", "a/b/m.o"),
    });
    return assertMatchesGit(path.join(top, "a/b"));
  });

  it("reads the default global file", () =>
    createRepository(createEmptyFiles("a", "b"), { ".config/git/ignore": "a\n" }).agrees());

  it("reads core.excludesFile, through includes", async () => {
    const home = {
      ".gitconfig": '[include]\n\tpath = one\n[includeIf "gitdir:/elsewhere/"]\npath=three',
      one: '[includeIf "gitdir:root/"] path = two',
      two: '[Core]\n excludesFile = "~/my ignore" # mine\n',
      three: "[core]\nexcludesfile = /dev/null",
      "my ignore": "a\n",
    };
    const {
      top,
      listed,
      agrees: assertMatchesGit,
    } = createRepository(createEmptyFiles("a", "b"), home);
    assert.deepEqual(listed(top), ["b"]);
    await assertMatchesGit();
  });

  it("includes a file for the remotes that a condition names", async () => {
    const formatCondition = (host: string) =>
      `[includeIf "hasconfig:remote.*.url:https://${host}/**"]`;
    const home = {
      ".gitconfig": `${formatCondition("work.example")}\npath = one\n${formatCondition("home.example")}\npath = two`,
      one: "[core]\nexcludesFile = ~/ignore",
      two: "[core]\nexcludesFile = /dev/null",
      ignore: "a\n",
    };
    const {
      top,
      git,
      listed,
      agrees: assertMatchesGit,
    } = createRepository(createEmptyFiles("a", "b"), home);
    git(top, "remote", "add", "origin", "https://work.example/shop/cart");
    assert.deepEqual(listed(top), ["b"]);
    await assertMatchesGit();
  });

  // Git is not asked, since older versions take the prefix for part of the path.
  it("uses an optional path only if it exists", async () => {
    const paths = ["~/first", ":(optional)~/second", ":(optional)~/missing"];
    const config = `[core]\n${paths.map((each) => `excludesFile = ${each}\n`).join("")}`;
    const home = { ".gitconfig": config, first: "a\n", second: "b\n" };
    const { top, personal } = createRepository(createEmptyFiles("a", "b"), home);
    assert.deepEqual(await listFiles(top, personal), ["a"]);
  });

  it("reads info/exclude from a worktree", async () => {
    const { top, git, agrees: assertMatchesGit } = createRepository({ ".git/info/exclude": "a\n" });
    const second = path.join(top, "../second");
    git(top, "commit", "--allow-empty", "-m", "Start");
    git(top, "worktree", "add", second);
    writeFiles(second, ["a", "b"]);
    await assertMatchesGit(second);
  });

  it("resets the rules in a nested repository", async () => {
    const { top, git, listed, personal } = createRepository({
      ".gitignore": "*.o\n",
      "in/.gitignore": "x\n",
      ...createEmptyFiles("a.o", "in/b.o", "in/x"),
    });
    git(path.join(top, "in"), "init", "-q");
    const inner = listed(path.join(top, "in")).map((name) => `in/${name}`);
    assert.deepEqual(await listFiles(top, personal), [".gitignore", ...inner]);
  });

  for (const version of ["2", "4"]) {
    it(`shows tracked files that a rule names, from an index of version ${version}`, async () => {
      const {
        top,
        git,
        agrees: assertMatchesGit,
      } = createRepository({
        ".gitignore": "*.o\nout/\n",
        ...createEmptyFiles(
          "a.o",
          "é.o",
          "c.o",
          "out/a/kept",
          "out/a/not",
          "out/b/not",
          "out.txt",
          "later",
        ),
      });
      git(top, "add", "-f", "a.o", "é.o", "out/a/kept", "out.txt");
      git(top, "update-index", "--index-version", version);
      git(top, "add", "--intent-to-add", "later");
      await assertMatchesGit();
    });
  }

  it("does not treat a link to a directory as a directory, nor follow a linked .gitignore", () =>
    createRepository({
      ".gitignore": "l/\n",
      "d/a": "",
      l: { link: "d" },
      rules: "a\n",
      "d/.gitignore": { link: "../rules" },
    }).agrees());
});
