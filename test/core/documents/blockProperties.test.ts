import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import * as fc from "fast-check";
import { decodeInput, encodeOutput } from "../../../src/cli/encoding";
import { getDocumentFormat } from "../../../src/core/documents/formats/knownFormats";
import { findFencedBlocks } from "../../../src/core/documents/formats/markdown";
import { formatMarker, formatMarkerArguments } from "../../../src/core/documents/markers/marker";
import { splitShellArguments } from "../../../src/core/options/shellArguments";
import { makeDirectory, writeFiles } from "../../support/directories";
import { checkDocumentText, updateDocument } from "../../support/documents";
import { posix } from "../../support/platform";

const getRunParameters = (defaultCount: number) => ({
  seed: 6,
  numRuns: Number(process.env.TREESCRIBE_RUNS ?? defaultCount),
});
const generateJoinedText = (pieces: string[], maxLength: number) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((item) => item.join(""));

const name = fc.constantFrom(
  ...[
    "a",
    "b.ts",
    "c.ts",
    "index.js",
    "日本語.md",
    "😀",
    "two words",
    "a # b",
    "#x",
    "- dash",
    "-- x",
  ],
  ...[
    "...",
    "[id].tsx",
    "(group)",
    "a -> b",
    "├── x",
    "```",
    "__init__.py",
    " lead",
    "a\nb",
    "x  y",
    "a\\040",
  ],
);
const paths = fc.array(
  fc.array(name, { minLength: 1, maxLength: 3 }).map((steps) => steps.join(".d/")),
  { minLength: 1, maxLength: 8 },
);
const flags = fc
  .tuple(
    fc.constantFrom(
      ..."box box ascii plus compact rounded heavy treeprint indent paths markdown tree".split(" "),
    ),
    fc.constantFrom(
      ...[
        "",
        "",
        "",
        "-L 2",
        "--no-root",
        "--no-slash",
        "--condense",
        "--report",
        "--parens",
        "-Q",
        "-f",
        "--links",
        "-d",
      ],
      ...[
        "--icons",
        "--icons=nerd",
        "--fit 6",
        "--collapse '*.d'",
        "--per-folder 2",
        "--counts",
        "--fit-chars 150",
        "--root 'my # root'",
      ],
    ),
  )
  // A list with links leaves its fence, and has tests of its own.
  .filter(([style, more]) => style !== "markdown" || more !== "--links")
  .map(([style, more]) => `s --style ${style} ${more}`);
const comment = fc.constantFrom(
  "plain",
  "a # b",
  "see x.ts",
  "C:\\040 \\ ",
  "日本",
  "`code` *b*",
  "<- -> //",
);
const container = fc.constantFrom(
  ["", ""],
  ["> ", "> "],
  ["- ", "  "],
  ["1. > ", "   > "],
  [">- ", ">   "],
);
const prose = generateJoinedText(
  ["# T\n", "text  \n", "\r\n", "\r", "\t\n", "<!-- c -->\n", "é\0", "\n```\nx\n```\n"],
  6,
);

posix.describe("an update of any block", () => {
  it("is idempotent, loses no comment, and touches nothing outside the block", () =>
    fc.assert(
      fc.property(
        fc.record({
          before: paths,
          added: paths,
          gone: fc.nat(),
          flags,
          comment,
          container,
          head: prose,
          tail: prose,
        }),
        fc.constantFrom("\n", "\r\n"),
        async (
          { before, added, gone, flags, comment, container: [first, rest], head, tail },
          end,
        ) => {
          // Where no row exists any more, odd names cannot be told from text that is no tree.
          const directory = makeDirectory([...before, "stays/z.ts"].map((item) => `s/${item}`));
          const opening = `\ufeff${head}\n\n${first}<!-- treescribe ${flags} -->${end}${rest}~~~text${end}`;
          const closing = `${rest}~~~\n\n${tail}`;
          const getBlockContent = (text: string) => {
            assert.ok(text.startsWith(opening) && text.endsWith(closing), text);
            return text.slice(opening.length, -closing.length);
          };
          const filled = await updateDocument(directory, opening + closing);
          assert.deepEqual(filled.problems, []);
          assert.equal((await updateDocument(directory, filled.text)).text, filled.text);

          const comments: string[] = [];
          const commented = getBlockContent(filled.text).replace(/[^\r\n]+/g, (line) => {
            if (/^[> ]*$|\d+ director/.test(line)) return line;
            comments.push(`${comment} n${comments.length}n`);
            return `${line}  # ${comments.at(-1)}`;
          });
          const unchanged = await updateDocument(directory, opening + commented + closing);
          if (!flags.includes("--fit")) assert.deepEqual(unchanged.lost, []);

          fs.rmSync(path.join(directory, "s", before[gone % before.length]));
          writeFiles(path.join(directory, "s"), added);
          const { text, lost, problems } = await updateDocument(
            directory,
            opening + commented + closing,
          );
          assert.deepEqual(problems, []);
          const all = getBlockContent(text) + lost.join("\n");
          for (const comment of comments) {
            // A Markdown list escapes its comments.
            const sought = flags.includes("markdown") ? comment.split(" ").at(-1)! : comment;
            assert.equal(all.split(sought).length, 2, `${sought} in\n${all}`);
          }
          assert.doesNotMatch(getBlockContent(text).replaceAll(end, ""), /[\r\n]/);
          assert.deepEqual(await updateDocument(directory, text), { text, lost: [], problems: [] });
        },
      ),
      getRunParameters(150),
    ));
});

describe("markers", () => {
  it("with random arguments return an update or an error, and never throw", () => {
    const directory = makeDirectory(["s/a", "s/b/c"]);
    const pieces = [
      ...[
        "<!-- treescribe s -->\n```\n",
        "{/* treescribe */}\n~~~\n",
        "<!-- treescribe ",
        " -->\n",
        "{/* treescribe ",
        " */}\n",
        "```\n",
        "```\n",
        "~~~\n",
      ],
      ...[
        "\n",
        "\r\n",
        "\r",
        "> ",
        "- ",
        "    ",
        "\t",
        "s",
        "s/\n",
        "..",
        " -L ",
        "1",
        " --",
        "'",
        '"',
        "\\",
        "\0",
        "\ufeff",
        "├── ",
        "└── a",
        " # c",
        "<div>",
        "\u2028",
      ],
    ];
    return fc.assert(
      fc.property(generateJoinedText(pieces, 14), async (text) => {
        const once = await updateDocument(directory, text);
        assert.equal((await updateDocument(directory, once.text)).text, once.text);
        assert.equal(findFencedBlocks(once.text).length, findFencedBlocks(text).length);
      }),
      { ...getRunParameters(1500), examples: [["<!-- treescribe s -->\r```\r```"]] },
    );
  });

  it("round-trip through formatting and parsing", () => {
    const directory = makeDirectory();
    const word = generateJoinedText(
      ["-->", "--!>", "*/", "}", "**/", "'", '"', " ", "\\", "a", "-", "<!--"],
      5,
    );
    return fc.assert(
      fc.property(fc.array(word), fc.constantFrom("a.md", "a.mdx"), async (words, name) => {
        const text = `${formatMarker(formatMarkerArguments("s", words), getDocumentFormat(name))}\n\`\`\`\n\`\`\`\n`;
        const [{ marker }] = (await checkDocumentText(directory, text, name)).blocks;
        assert.deepEqual(splitShellArguments(marker.argumentText), ["s", ...words]);
      }),
      getRunParameters(200),
    );
  });
});

describe("a document's bytes", () => {
  it("are either invalid or preserved by decoding and encoding", () =>
    fc.assert(
      fc.property(
        fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff]),
        fc.oneof(
          fc.uint8Array(),
          fc.string({ unit: "binary" }).map((text) => Buffer.from(text)),
        ),
        async (mark, rest) => {
          const bytes = Uint8Array.from([...mark, ...rest]);
          const { text, error } = await decodeInput(bytes, "");
          if (!error) assert.deepEqual([...(await encodeOutput(text, bytes, ""))], [...bytes]);
        },
      ),
      getRunParameters(1000),
    ));
});
