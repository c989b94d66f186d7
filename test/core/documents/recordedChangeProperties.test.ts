import assert from "node:assert/strict";
import * as fc from "fast-check";
import { updateDocument } from "../../support/documents";
import { getPropertyOptions } from "../../support/handwrittenTrees";
import { withProgram } from "../../support/platform";
import { createTestRepository } from "../../support/repository";

const FILES = [
  "api/cart.ts",
  "api/tax.ts",
  "lib/plot.py",
  "lib/sum.py",
  "lib/views.py",
  "Makefile",
  "messages_en.json",
  "ui/[id].tsx",
  "ui/説明.md",
];
/** It has a row in every document and never changes, so no document becomes empty. */
const STABLE_FILE = "zone.txt";
const DELETED_FILE = "legacy.ts";

/** Words that resemble names: of existing, deleted, similar and unrelated files, and code. */
const WORDS = [
  ...["cart.ts", "sum.py", DELETED_FILE, "card.ts", "messages_es.json", "sales.csv", "Chart.js"],
  ...[
    "`report.pdf`",
    "views.serve()",
    "api/",
    "lib",
    "and",
    "the",
    "e.g.",
    "+",
    "...",
    "説明",
    "2",
  ],
];
const text = fc.array(fc.constantFrom(...WORDS), { minLength: 1, maxLength: 4 });
const rows = fc.uniqueArray(
  fc.record({
    file: fc.constantFrom(...FILES),
    separator: fc.constantFrom("  # ", " // ", " - ", "   <- ", ": ", " → "),
    texts: fc.tuple(text, text).map((pair) => pair.map((words) => words.join(" "))),
  }),
  { selector: ({ file }) => file, minLength: 1 },
);
type Row = typeof rows extends fc.Arbitrary<(infer Element)[]> ? Element : never;

const formatComment = ({ separator, texts }: Row) => separator + texts[0];

function renderTree(fileRows: Row[]) {
  const lines = ["```text", "src/"];
  const groups = [...Map.groupBy(fileRows, ({ file }) => /^.*\//.exec(file)?.[0] ?? "")];
  for (const [directory, children] of groups) {
    if (directory) lines.push(`├── ${directory}`);
    children.forEach((row, index) => {
      const branch = directory ? `│   ${index < children.length - 1 ? "├" : "└"}── ` : "├── ";
      lines.push(branch + row.file.slice(directory.length) + formatComment(row));
    });
  }
  return [...lines, `└── ${STABLE_FILE}`, "```"];
}

const RENDERERS: Record<string, (fileRows: Row[]) => string[]> = {
  tree: renderTree,
  list: (fileRows) => [
    ...fileRows.map((row) => `- \`${row.file}\`${formatComment(row)}`),
    `- \`${STABLE_FILE}\``,
  ],
  table: (fileRows) => [
    "| File | Writes | Use |",
    "|---|---|---|",
    ...fileRows.map(({ file, texts }) => `| \`${file}\` | ${texts[0]} | ${texts[1]} |`),
    `| \`${STABLE_FILE}\` | none | none |`,
  ],
};

const toDocument = (lines: string[]) =>
  ["# Shop", "", "<!-- treescribe src --keep -->", "", ...lines, ""].join("\n");
/** The removal of a last child changes its sibling's branch. */
const normalizeBranches = (document: string) => document.replaceAll("└", "├");

withProgram("git").describe("an update of a correct document with random comments", () => {
  let repository: ReturnType<typeof createTestRepository>;
  beforeAll(() => {
    const unlistedFiles = ["api/keep", "lib/keep", "ui/keep"];
    const files = [...FILES, ...unlistedFiles, STABLE_FILE, DELETED_FILE];
    repository = createTestRepository(files.map((file) => `src/${file}`));
    repository.remove(`src/${DELETED_FILE}`);
    repository.commit();
  });

  for (const [kind, render] of Object.entries(RENDERERS)) {
    it(`leaves a ${kind} byte for byte`, async () => {
      await fc.assert(
        fc.property(rows, async (fileRows) => {
          const document = toDocument(render(fileRows));
          const expected = { text: document, lost: [], problems: [] };
          assert.deepEqual(await updateDocument(repository.directory, document), expected);
        }),
        getPropertyOptions(60),
      );
    });

    it(`changes only the affected row of a ${kind} after a rename or a deletion`, async () => {
      await fc.assert(
        fc.property(rows, fc.nat(), fc.boolean(), async (fileRows, seed, isRename) => {
          const { file } = fileRows[seed % fileRows.length];
          const oldName = file.replace(/^.*\//, "");
          const newName = `sea-${oldName}`;
          const document = toDocument(render(fileRows));
          // The row of `file` is the one that differs when that file has another name.
          const renamedRows = fileRows.map((row) =>
            row.file === file ? { ...row, file: file.replace(oldName, newName) } : row,
          );
          const renamedLines = toDocument(render(renamedRows)).split("\n");
          const lineIndex = document.split("\n").findIndex((line, i) => line !== renamedLines[i]);

          const command = isRename
            ? ["mv", `src/${file}`, `src/${file.replace(oldName, newName)}`]
            : ["rm", "-q", `src/${file}`];
          repository.git("--literal-pathspecs", ...command);
          const { text: actual } = await updateDocument(repository.directory, document).finally(
            () => repository.git("reset", "-q", "--hard"),
          );

          if (isRename) {
            // A comment in the same column as that of the renamed row moves with it.
            const oldLines = document.split("\n");
            const getCommentColumn = (line: string) => /\w\.\w+ +(?=\S)/d.exec(line)?.indices[0][1];
            const column = getCommentColumn(oldLines[lineIndex]);
            const isAffected = (index: number) =>
              index === lineIndex || (column && getCommentColumn(oldLines[index]) === column);
            const collapseSpaces = (lines: string[]) =>
              lines.map((line, index) => (isAffected(index) ? line.replace(/ +/g, " ") : line));
            assert.deepEqual(collapseSpaces(actual.split("\n")), collapseSpaces(renamedLines));
          } else {
            const expected = renamedLines.toSpliced(lineIndex, 1).join("\n");
            assert.equal(normalizeBranches(actual), normalizeBranches(expected));
          }
        }),
        getPropertyOptions(20),
      );
    });
  }
});
