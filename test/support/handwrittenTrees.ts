import * as fc from "fast-check";

/** Trees as people type them: in every drawn style, with comments, notes and slips. */

const STYLES = {
  box: ["├── ", "└── ", "│   ", "    "],
  plus: ["+-", "+-", "| ", "  "],
  ascii: ["|-- ", "`-- ", "|   ", "    "],
  compact: ["├─", "└─", "│ ", "  "],
  rounded: ["├── ", "╰── ", "│   ", "    "],
  heavy: ["┣━━ ", "┗━━ ", "┃   ", "    "],
  treeprint: ["+--", "\\--", "|   ", "    "],
  tree: ["├── ", "└── ", "│\u00a0\u00a0 ", "    "],
  indent: ["  ", "  ", "  ", "  "],
  markdown: ["- ", "- ", "  ", "  "],
} as const;

const DIRECTORIES = ["api", "lib", "(shop)", "[id]", "my docs", "画像"];
const FILES = ["a.ts", "main.py", "Makefile", ".env", "My Notes.txt", "__init__.py", "説明.md"];
/** `§` stands for a word that no other row has. */
const COMMENTS = [
  "  # §",
  " // § and more",
  "   <- § it",
  " - the § one",
  " (the § one)",
  "（§）",
  ": § here",
  "  # § a # b",
  " → § x",
];
const ABOVE = ["Layout of § and more", "$ tree --§", "# The §", "The § files:"];
const BELOW = ["Legend: § ends in a slash", "(the § tests live elsewhere)", "All § is generated."];

export interface HandwrittenTree {
  style: keyof typeof STYLES;
  /** From the directory `s`. Directories that hold nothing are left out. */
  files: string[];
  lines: string[];
  /** The path that each line names, if it names one. */
  paths: (string | undefined)[];
  /** Each word that stands for something typed, and the path whose comment it is in, if any. */
  words: Map<string, string | undefined>;
}

export const handwrittenPaths = fc.uniqueArray(
  fc
    .tuple(fc.array(fc.constantFrom(...DIRECTORIES), { maxLength: 3 }), fc.constantFrom(...FILES))
    .map(([directories, file]) => [...directories, file].join("/")),
  { minLength: 1, maxLength: 9 },
);

export const handwrittenTrees: fc.Arbitrary<HandwrittenTree> = fc
  .tuple(
    fc.constantFrom(...(Object.keys(STYLES) as HandwrittenTree["style"][])),
    handwrittenPaths,
    fc.iterator(fc.noBias(fc.nat(999)), { minLength: Infinity }),
  )
  .map(([style, generated, randomNumbers]) => {
    const files = [...generated, "stays.ts"];
    const tree: HandwrittenTree = { style, files, lines: [], paths: [], words: new Map() };
    const pickIndex = (count: number) => randomNumbers.next().value % count;
    const addMarkedText = (texts: string[], path?: string) => {
      const word = `word${tree.words.size}x`;
      tree.words.set(word, path);
      return texts[pickIndex(texts.length)].replace("§", word);
    };
    const add = (line: string, path?: string) => (tree.lines.push(line), tree.paths.push(path));
    const [middle, last, bar, blank] = STYLES[style];
    const renderDirectory = (directory: string, indentGuides: string) => {
      const inside = files.filter((file) => file.startsWith(directory));
      const names = [
        ...new Set(inside.map((file) => /^[^/]+\/?/.exec(file.slice(directory.length))![0])),
      ];
      if (pickIndex(6) === 0) names.push("...");
      names.forEach((name, index) => {
        const isLast = index === names.length - 1;
        const path = (directory + name).replace(/\/$/, "");
        if (index > 0 && pickIndex(8) === 0) add((indentGuides + bar).trimEnd());
        const prefix = indentGuides + (isLast ? last : middle);
        if (name === "...")
          return add(
            `${prefix}... and ${addMarkedText(["§"], directory.slice(0, -1) || undefined)}`,
          );
        add(
          prefix +
            name +
            (pickIndex(2) ? addMarkedText(COMMENTS, path) : "") +
            (pickIndex(9) ? "" : " "),
          path,
        );
        if (name.endsWith("/"))
          renderDirectory(directory + name, indentGuides + (isLast ? blank : bar));
      });
    };
    if (pickIndex(3) === 0) [addMarkedText(ABOVE), ""].forEach((line) => add(line));
    add(`${style === "markdown" ? "- " : ""}s/${pickIndex(3) ? "" : addMarkedText(COMMENTS)}`, "");
    renderDirectory("", style === "markdown" ? "  " : "");
    if (pickIndex(3) === 0) ["", addMarkedText(BELOW)].forEach((line) => add(line));
    return tree;
  });

export const getPropertyOptions = (defaultRuns: number) => ({
  seed: Number(process.env.TREESCRIBE_SEED ?? 10),
  numRuns: Number(process.env.TREESCRIBE_RUNS ?? defaultRuns),
});

/** A line without its branches and with single spaces, which is all that an edit nearby may change. */
export const stripPadding = (line: string) =>
  line
    .replace(/^[\s│┃├└╰┣┗─━|`+\\-]+/, "")
    .replace(/\s+/g, " ")
    .trim();
