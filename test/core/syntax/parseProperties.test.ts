import assert from "node:assert/strict";
import * as fc from "fast-check";
import type { Entry } from "../../../src/core/base/entry";
import { UserError } from "../../../src/core/base/errors";
import { neutralLocale } from "../../../src/core/base/locale";
import { Scheduler } from "../../../src/core/base/scheduler";
import { decodeText } from "../../../src/core/base/text";
import { parseText } from "../../../src/core/import/parseText";
import { parsePathFile, parseTabFile } from "../../../src/core/import/treeFiles";
import { tidyDefaults, type Options } from "../../../src/core/options/optionTable";
import { renderTrees } from "../../../src/core/render/render";
import { getLabelText } from "../../../src/core/syntax/content/rowContent";
import { formatSyntaxTree } from "../../../src/core/syntax/edit/lineStyle";
import { parseSyntaxTree } from "../../../src/core/syntax/parse/parseTree";
import { printRow } from "../../../src/core/syntax/syntaxTree";
import { formatEntries } from "../../support/text";
import { printWithLineEndings } from "./printWithLineEndings";

const seed = Number(process.env.TREESCRIBE_SEED ?? 4);
const runs = Number(process.env.TREESCRIBE_RUNS ?? 150);
const glyphs = ["o> ", "*> ", ":  ", "   "] as const;

const createTextArbitrary = (pieces: string[], maxLength: number) =>
  fc.array(fc.constantFrom(...pieces), { minLength: 1, maxLength }).map((each) => each.join(""));

/** Any but the names that docs/text.md lists as reading like something else. */
const name = fc.oneof(
  fc.constantFrom(
    "-x",
    "--y",
    "__init__.py",
    "[id].tsx",
    "(app)",
    "#a#",
    ".env",
    "+page",
    "a b",
    "a   b",
    " a",
    "a ",
    "a\nb",
    "a\tb",
    "issue #1",
    "😀",
    "1. x",
    "*.ts",
    "a,b",
    "ROOT",
  ),
  createTextArbitrary([..."abZ09é中._-+#*[]()&<>'~$@=", "a b", "🌕x"], 6)
    .map((rest) => `n${rest}`)
    // After an extension, or several words on, a typed note starts.
    .filter((each) => !/\.[a-zA-Z\d]+[^\w.-]| .* /.test(each)),
);
const comment = createTextArbitrary(
  ["a", "the b", "中", "x # y", "p -> q", "u // v", "`c`", "[d]", "é\nf"],
  3,
);

function createTreeArbitrary(withLinks: boolean): fc.Arbitrary<Entry> {
  const extras = { name, comment: fc.option(comment, { nil: undefined, freq: 2 }) };
  const { children } = fc.letrec<{ entry: Entry; children: Entry[] }>((tie) => ({
    children: fc.uniqueArray(tie("entry"), {
      minLength: 1,
      maxLength: 4,
      selector: (each) => each.name,
    }),
    entry: fc.oneof(
      { maxDepth: 5 },
      fc.record({ ...extras, kind: fc.constantFrom("file", "file", "directory") }),
      withLinks
        ? fc.record({
            ...extras,
            kind: fc.constant("link"),
            link: fc.record({ target: name.map((each) => `../${each}`) }),
          })
        : fc.record({ ...extras, kind: fc.constant("file") }),
      fc.constant<Entry>({ name: "… 2 more files", kind: "elision" }),
      fc.record({ ...extras, kind: fc.constant("directory"), children: tie("children") }),
    ),
  }));
  return fc.record({
    name: fc.constantFrom(".", "my app"),
    kind: fc.constant("directory"),
    children,
  });
}

async function renderTree(root: Entry, options: Partial<Options>) {
  const setup = { options: { ...tidyDefaults, glyphs, ...options }, locale: neutralLocale };
  return (await renderTrees([root], setup, new Scheduler())).text;
}

describe("rendering and parsing a tree", () => {
  const styles = [
    "box",
    "plus",
    "ascii",
    "compact",
    "rounded",
    "heavy",
    "treeprint",
    "custom",
    "indent",
    "tree",
    "markdown",
    "paths",
    "json",
  ] as const;
  for (const style of styles) {
    it(`round-trips in the ${style} style`, () =>
      fc.assert(
        fc.property(createTreeArbitrary(style !== "paths"), async (tree) => {
          const anchor: Entry = {
            name: "z",
            kind: "directory",
            children: [{ name: "y", kind: "file" }],
          };
          const root = {
            ...tree,
            name: style === "paths" ? "." : tree.name,
            children: [...tree.children!, anchor],
          };
          let expected = formatEntries([root]);
          if (["plus", "ascii", "treeprint"].includes(style))
            expected = expected.replaceAll("…", "...");
          // Markdown has one line for a comment.
          if (style === "markdown") expected = expected.replaceAll("é\nf", "é f");
          // In its own bytes, `tree` escapes neither a space at a name's edge nor a mark of `-F`.
          fc.pre(style !== "tree" || !/" a"|[ *=]"/.test(JSON.stringify(root)));
          const parsed = parseText(
            await renderTree(root, { style, report: style === "tree" || style === "json" }),
            // `auto` rejects names outside the name grammar.
            style === "paths" || style === "json"
              ? style
              : ["indent", "markdown"].includes(style)
                ? "outline"
                : "drawing",
            { glyphs },
          );
          assert.equal(formatEntries(parsed.roots), expected);
          assert.deepEqual(parsed.skippedLines, []);
          if (parsed.syntaxTree && style !== "tree") assert.equal(parsed.syntaxTree.style, style);
        }),
        { seed, numRuns: runs },
      ));
  }

  for (const style of styles.slice(0, 9)) {
    it(`leaves a correct drawing in the ${style} style unchanged when restyled`, () =>
      fc.assert(
        fc.property(createTreeArbitrary(true), async (tree) => {
          const text = await renderTree(
            { ...tree, children: [...tree.children!, { name: "z", kind: "file" }] },
            { style },
          );
          const written = parseSyntaxTree(text, { glyphs });
          formatSyntaxTree(written);
          assert.equal(printWithLineEndings(written, text), text);
        }),
        { seed, numRuns: Math.ceil(runs / 3) },
      ));
  }
});

describe("any text", () => {
  const pieces = [
    ...'\n\n\n\n\r\t\0 /\\,;"#*-+|`>[]{}():.…ab',
    ...[
      "  ",
      "    ",
      "├── ",
      "└── ",
      "│   ",
      "+---",
      "- ",
      "# ",
      "## ",
      "// ",
      " -> ",
      "```",
      "/*",
      "*/",
      "...",
      "c:",
      "\\\\",
      "\\040",
      "\\303",
      "📁",
      "\x1b[1m",
      "\x1b(0",
      "\ud800",
    ],
    ...[
      '{"name":"a"',
      '"contents":[',
      '"type":',
      "folder,file",
      "sep=;",
      "1 directory, 1 file",
      "x 1234-ABCD",
      "[d]  ",
      "  [error opening dir]",
      "o> ",
      "*> ",
    ],
  ];
  const runOrReject = (work: () => unknown) => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return undefined;
    }
  };

  it("is rejected, or prints unchanged and keeps each entry when restyled", () =>
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 40, size: "max" }), (parts) => {
        const text = parts.join("");
        for (const kind of ["auto", "paths", "pairs", "json"] as const)
          runOrReject(() => parseText(text, kind, { glyphs, links: true }));
        runOrReject(() => parsePathFile(text, true));
        runOrReject(() => parseTabFile(text, true));
        runOrReject(() => {
          const tree = parseSyntaxTree(text, { glyphs });
          assert.equal(printWithLineEndings(tree, text), text);
          const labels = tree.entries.map(getLabelText);
          const rows = formatSyntaxTree(tree).filter(
            ({ role }) => role === "entry" || role === "elision",
          );
          assert.equal(rows.length, labels.length);
          rows.forEach((row, at) => assert.ok(printRow(row).includes(labels[at])));
        });
      }),
      { seed, numRuns: runs * 30 },
    ));

  it("is decoded or rejected, for any bytes", () =>
    fc.assert(
      fc.property(
        fc.uint8Array({ maxLength: 60 }),
        (bytes) => void runOrReject(() => parseText(decodeText(bytes), "auto")),
      ),
      { seed, numRuns: runs * 10 },
    ));

  // Work that grew with the square of these would take minutes.
  it("is parsed when a line is a very long repetition of one token", () => {
    for (const piece of new Set(pieces)) {
      const run = piece.repeat(100_000 / piece.length);
      for (const text of [`${run}x\nb`, `- a${run}x`, `.\n└── a${run}x`]) {
        for (const kind of ["auto", "paths", "pairs"] as const)
          runOrReject(() => parseText(text, kind));
      }
    }
  });
});
