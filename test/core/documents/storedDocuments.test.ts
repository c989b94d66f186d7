import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { makeDirectory, writeFiles } from "../../support/directories";
import { checkDocumentText, updateDocument } from "../../support/documents";
import { posix } from "../../support/platform";
import { createDistinctFiles, createTestRepository } from "../../support/repository";

// `--update` of the commits aa082f1 (format 1), 27b4a2f (format 2) and 4ff3080 (format 3) wrote the
// fixtures for the files below. They must never be edited.

const ODD_NAMES = {
  "s/.info": "*.md\n\tRead this\n\tfirst\n",
  "s/api/v1/[id].ts": "",
  "s/api/v1/__init__.py": "",
  "s/a # b": "",
  "s/docs/My Notes.md": "",
  "s/docs/日本語.md": "",
  "s/Makefile": "",
  "s/- dash": "",
};
const REPEATED_NAMES = `api/lib/index.ts api/src/api/a.ts api/index.ts lib/lib/lib/a.ts a.ts
  lib/src/index.ts lib/a.ts only/way/a.ts src/lib/index.ts src/src/a.ts src/test test/index.ts
  index.ts`
  .split(/\s+/)
  .map((file) => `s/${file}`);
const PROJECT = `docs/a.md docs/README.md docs/api/b.md src/main.c src/cart.c src/ui/a.c src/ui/b.c
  src/ui/README.md src/a.png src/b.png test/a.c test/b.c LICENSE Makefile notes.md README.md
  x.png`.split(/\s+/);
const REPOSITORY =
  `.venv Thumbs.db desktop.ini api/k.ts lib/m.js a,b.txt [id]/page.ts z.ts page1.ts`
    .split(" ")
    .map((file) => `s/${file}`);

/** The flags of blocks that cannot have a comment of the user's on each row. */
const WITHOUT_COMMENTS =
  /-J|-X|--info|--keep|--style (?:json|xml|yaml|html|latex|mermaid|starlight)/;

const readFixture = (name: string) =>
  fs.readFileSync(path.join(process.env.TREESCRIBE_ROOT!, `test/core/${name}.txt`), "utf8");

/** Appends a unique comment to every `interval`-th row, and returns the comments with the text. */
function addComments(fixture: string, interval: number) {
  const comments: string[] = [];
  let [rowCount, acceptsComments] = [0, false];
  const text = fixture.replace(/.+/g, (line) => {
    if (line.includes("<!--")) acceptsComments = !WITHOUT_COMMENTS.test(line);
    const isRow = acceptsComments && !/<!--|```|~~~|^[> ]*$|^\d+ director/.test(line);
    if (!isRow || rowCount++ % interval !== 0) return line;
    comments.push(`n${comments.length}n`);
    return `${line}  # ${comments.at(-1)}`;
  });
  return { text, comments };
}

/** The absolute path of the entry on each line that has one of `comments`. Count rows have none. */
async function getCommentedPaths(directory: string, text: string, comments: string[]) {
  const lines = text.split("\n");
  const links = (await checkDocumentText(directory, text)).blocks.flatMap((block) => block.links);
  const pathByLine = new Map(links.map(({ line, absolutePath }) => [line, absolutePath]));
  return comments.map((comment) =>
    pathByLine.get(lines.findIndex((line) => line.includes(comment))),
  );
}

function testMigration(fixture: string, createDirectory: () => string, newFile: string) {
  for (const interval of [1, 3]) {
    it(`migrates ${fixture} in one update, with a comment on 1 row in ${interval}`, async () => {
      const directory = createDirectory();
      const { text, comments } = addComments(readFixture(fixture), interval);
      const pathsBefore = await getCommentedPaths(directory, text, comments);
      assert.ok(pathsBefore.some(Boolean));
      for (const newFiles of [[], [newFile]]) {
        writeFiles(directory, newFiles);
        const result = await updateDocument(directory, text);
        assert.deepEqual([result.lost, result.problems], [[], []]);
        for (const comment of comments) assert.equal(result.text.split(comment).length, 2, comment);
        const pathsAfter = await getCommentedPaths(directory, result.text, comments);
        assert.deepEqual(
          pathsAfter.map((entryPath, index) => pathsBefore[index] && entryPath),
          pathsBefore,
        );
        assert.deepEqual(await updateDocument(directory, result.text), result);
      }
    });
  }
}

describe("a stored document", () => {
  for (const fixture of ["format1/blocks", "format1/budgets", "format2/budgets"])
    testMigration(`documents/${fixture}`, () => makeDirectory(ODD_NAMES), "s/api/v1/new.ts");
  for (const fixture of [
    "format1/flat",
    "format2/flat",
    "format3/flat",
    "format3/blocks",
    "format3/budgets",
  ])
    testMigration(`documents/${fixture}`, () => makeDirectory(REPEATED_NAMES), "s/only/way/new.ts");
  for (const commit of ["aa082f1", "27b4a2f"])
    testMigration(`summarize/budget/stored/${commit}`, () => makeDirectory(PROJECT), "test/c.c");

  for (const fixture of ["blocks", "budgets", "flat"]) {
    it(`is up to date as format3/${fixture}, also with comments or CRLF`, async () => {
      const directory = makeDirectory(REPEATED_NAMES);
      const stored = readFixture(`documents/format3/${fixture}`);
      for (const text of [stored, stored.replaceAll("\n", "\r\n"), addComments(stored, 1).text])
        assert.deepEqual(await updateDocument(directory, text), { text, lost: [], problems: [] });
    });
  }

  for (const fixture of ["budgets", "flat"]) {
    it(`is stale in each block of format3/${fixture} after a file is added or deleted`, async () => {
      const withoutFile = REPEATED_NAMES.filter((file) => file !== "s/test/index.ts");
      for (const files of [[...REPEATED_NAMES, "s/only/way/new.ts"], withoutFile]) {
        const stored = readFixture(`documents/format3/${fixture}`);
        const { blocks } = await checkDocumentText(makeDirectory(files), stored);
        const unchanged = blocks.filter(({ edits }) => edits.length === 0);
        assert.ok(blocks.length > 0);
        assert.deepEqual(
          unchanged.map(({ marker, error }) => [marker.argumentText, error]),
          [],
        );
      }
    });
  }
});

posix.describe("a stored document in a repository with symbolic links", () => {
  const links = { "s/alias": { link: "api" }, "s/only/way": { link: "../lib" } };
  const createDirectory = () =>
    createTestRepository({ ...createDistinctFiles(REPOSITORY), ...links }).directory;
  for (const format of ["format1", "format2"])
    testMigration(`documents/${format}/repository`, createDirectory, "s/api/new.ts");
});
