import { defineOption, defineSwitch, defineTidySwitch, defineValueFlag } from "../option";
import {
  booleanType,
  createCountType,
  createEnumType,
  glyphListType,
  stringOrBooleanType,
  stringType,
} from "../valueTypes";

/** Character budgets by destination. An issue's limit is 65,536, including its other text. */
export const characterBudgets = { "GitHub issue": 60_000, "Chat message": 2000 } as const;

/** What `--map` sets after `--tidy`. */
export const mapOptions = { style: "indent", condense: true, fitTokens: 2000 } as const;

/** Options that limit the size of the output. */
export const budgetOptions = {
  fit: defineValueFlag("--fit LINES", createCountType(), 0, {
    label: "Lines",
    help: "Shorten the output to this many lines, with counts of omitted entries. 0 means no limit.",
  }),
  fitChars: defineValueFlag("--fit-chars N", createCountType(), 0, {
    label: "Characters",
    help: "Shorten the output to this many characters: 60000 for a GitHub issue, 2000 for a chat message.",
  }),
  fitTokens: defineOption(createCountType(), 0, {
    label: "Tokens",
    help: "Shorten the output to this many `o200k_base` tokens. 0 means no limit.",
    flags: [
      { name: "--fit-tokens", valueName: "N" },
      {
        name: "--map",
        valueName: "TOKENS",
        switchValue: mapOptions.fitTokens,
        implies: { tidy: true, ...mapOptions },
        help: "A map for a language model: `--tidy --style indent --condense --fit-tokens 2000`.",
      },
    ],
  }),
  perFolder: defineValueFlag("--per-folder N", createCountType(), 0, {
    label: "Per directory",
    help: "Show this many entries of each directory, then a row that counts the rest. 0 means no limit.",
  }),
  details: defineSwitch(
    "--details",
    "Wrap Markdown in a `<details>` element, so that it starts collapsed.",
    { scope: "flag", label: "In <details>" },
  ),
};

const styles = {
  box: "`├── name`",
  plus: "`+-name`",
  ascii: "`|-- name`",
  compact: "`├─name`",
  rounded: "`╰── name`",
  heavy: "`┣━━ name`",
  treeprint: "`+--name`",
  custom: "The four strings of the `glyphs` setting.",
  indent: "Two spaces for each level.",
  paths: "One path on each line.",
  markdown: "A nested Markdown list.",
  tree: "The exact output of the `tree` command, including no-break spaces.",
  json: "As `tree -J`.",
  xml: "As `tree -X`.",
  html: "As `tree -H`.",
  yaml: "Nested YAML lists.",
  mermaid: "A Mermaid flowchart.",
  latex: "For LaTeX's `dirtree` package.",
  "mermaid-tree": "A Mermaid tree view.",
  starlight: "MDX for Starlight's `<FileTree>` component.",
};

export const styleType = createEnumType(styles);

/** Options that determine how the tree is rendered. */
export const formatOptions = {
  style: defineOption(styleType, "tree", {
    tidyValue: "box",
    label: "Style",
    help: "The style or format of the tree.",
    flags: [
      {
        name: "--style",
        valueName: "NAME",
        implies: { report: false },
        help: "Render in this style or format, without the report.",
      },
      { name: "-J", switchValue: "json", help: "Write JSON." },
      { name: "-X", switchValue: "xml", help: "Write XML." },
    ],
  }),
  glyphs: defineOption(glyphListType, ["├── ", "└── ", "│   ", "    "], {
    help: "The `custom` style: branch, last branch, continuation and blank.",
    flags: [
      { name: "--glyphs", valueName: "A,B,C,D", implies: { style: "custom", report: false } },
    ],
  }),
  root: defineOption(stringOrBooleanType, true, {
    label: "Root line",
    help: "The first line: `true` for the directory's name, `false` for none, or any text.",
    flags: [
      { name: "--root", valueName: "NAME", help: "Rename the first line." },
      { name: "--no-root", switchValue: false, help: "Omit the first line." },
    ],
  }),
  rootByName: defineOption(booleanType, false, {
    tidyValue: true,
    scope: "flag",
    help: "Show the directory's name on the first line, instead of the operand.",
    flags: [{ name: "--root-by-name", switchValue: true }],
  }),
  folderSlash: defineTidySwitch(
    "--slash",
    "--no-slash",
    "Append a slash to directory names.",
    "Trailing slash",
  ),
  parens: defineSwitch("--parens", "Put parentheses around files."),
  classify: defineSwitch("-F", "Mark directories `/`, executables `*`, pipes `|` and sockets `=`."),
  fullPaths: defineSwitch("-f", "Show each entry's full path.", { label: "Full paths" }),
  quote: defineSwitch("-Q", "Put names in double quotes."),
  unprintable: defineOption(createEnumType({ octal: "", question: "", raw: "" }), "octal", {
    scope: "flag",
    help: "How unprintable characters in names are shown.",
    flags: [
      {
        name: "-q",
        switchValue: "question",
        yieldsTo: "raw",
        help: "Show unprintable characters as `?`.",
      },
      { name: "-N", switchValue: "raw", help: "Show unprintable characters as they are." },
    ],
  }),
  noIndent: defineSwitch("-i", "Omit branch lines and indentation. JSON and XML go on one line."),
  charset: defineOption(stringType, "", {
    scope: "flag",
    help: "The character set of `tree`'s branch lines, and of HTML and XML.",
    flags: [
      { name: "--charset", valueName: "NAME" },
      { name: "-S", switchValue: "IBM437", help: "Draw the lines in code page 437." },
    ],
  }),
  ansiLines: defineSwitch("-A", "Draw the lines with the terminal's line graphics.", {
    scope: "terminal",
  }),
  report: defineOption(booleanType, true, {
    tidyValue: false,
    label: "Report line",
    help: "End with the counts of directories and files.",
    flags: [
      { name: "--report", switchValue: true },
      { name: "--noreport", switchValue: false, help: "Omit the counts." },
    ],
  }),
  fence: defineSwitch(
    "--fence",
    "Wrap the tree in a Markdown code fence. The `starlight` style takes none.",
    { scope: "flag", label: "Code fence" },
  ),
};
