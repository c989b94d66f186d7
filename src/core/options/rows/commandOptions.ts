import { defineOption, defineSwitch, defineValueFlag, withScope } from "../option";
import {
  booleanType,
  createEnumType,
  createListType,
  createStringType,
  patternType,
  stringType,
} from "../valueTypes";

/** The options that make the command read text instead of a directory. */
export const TEXT_INPUT_OPTIONS = [
  "from",
  "delimiter",
  "encoding",
  "fromFile",
  "fromTabFile",
  "create",
];

const shellType = createEnumType({ bash: "", zsh: "", fish: "", powershell: "" });

/** Options that select the command's mode or affect flag parsing. */
export const generalOptions = {
  ...withScope("flag", {
    tidy: defineSwitch("--tidy", "Start from the editor's defaults. Later flags override it."),
    toggleFlags: defineSwitch("--opt-toggle", "After this flag, repeating a switch turns it off."),
  }),
  ...withScope("terminal", {
    why: defineValueFlag("--why PATH", stringType, "", {
      conflictsWith: TEXT_INPUT_OPTIONS,
      help: "Print the rule that excludes this path. Exits with 1 if none does.",
    }),
    overview: defineSwitch(
      "--overview",
      "Print the project's main entries with comments, from the defaults of `--tidy`. With `--fence`, under a `--keep` marker.",
      { conflictsWith: ["why", "changes", "staged", ...TEXT_INPUT_OPTIONS] },
    ),
    changes: defineOption(stringType, "", {
      help: "Show only changed files: uncommitted ones, or all since the merge base with REF.",
      flags: [{ name: "--changes", valueName: "REF", switchValue: "HEAD" }],
    }),
    staged: defineOption(booleanType, false, {
      conflictsWith: ["adopt", "why", ...TEXT_INPUT_OPTIONS],
      help: "`--changes --tracked`, for hooks. With `--update` it also stages its own edits. File operands do not narrow it.",
      flags: [{ name: "--staged", switchValue: true, implies: { changes: "HEAD", tracked: true } }],
    }),
    stat: defineSwitch(
      "--stat",
      "With `--changes`, show the lines added and removed, as `+12 -3`.",
      { conflictsWith: ["check", ...TEXT_INPUT_OPTIONS] },
    ),
    output: defineValueFlag("-o FILE", stringType, "", {
      help: "Write the output to this file, atomically.",
    }),
    copy: defineSwitch("--copy", "Also put the output on the clipboard.", {
      conflictsWith: ["why", "create"],
    }),
    mcp: defineOption(stringType, "", {
      help: "Run a read-only MCP server on standard input and output, confined to this directory.",
      flags: [{ name: "--mcp", valueName: "DIRECTORY", switchValue: "." }],
    }),
    completions: defineValueFlag("--completions SHELL", shellType, "bash", {
      help: "Print the completion script for a shell.",
    }),
    help: defineSwitch("--help", "Show the common flags and examples."),
    helpAll: defineSwitch("--help-all", "Show every flag."),
    version: defineSwitch("--version", "Show the version."),
  }),
};

/** Trees inside documents. */
export const documentOptions = {
  ...withScope("terminal", {
    update: defineSwitch(
      "--update",
      "Update the live blocks and kept trees in the given documents or directories.",
      { conflictsWith: ["check", "adopt", "changes"] },
    ),
    check: defineSwitch(
      "--check",
      "Write nothing. Print a diff of each stale tree and the entries that no longer exist, and exit with 1 if there are any.",
    ),
    adopt: defineSwitch(
      "--adopt",
      "Add a `--keep` marker to each unmarked tree that clearly shows this repository, and update it.",
      { conflictsWith: ["check", "changes"] },
    ),
  }),
  ...withScope("flag", {
    keep: defineSwitch(
      "--keep",
      "In a marker: the entries of the tree below must exist, and the tree keeps its formatting.",
    ),
    add: defineValueFlag("--add GLOB", createListType(patternType), [], {
      help: "In a marker with `--keep`: matching entries must be in the tree, and an update adds them.",
    }),
  }),
  unmarked: defineOption(booleanType, true, {
    scope: "terminal",
    help: "With `--check`, skip trees that have no marker.",
    flags: [{ name: "--no-unmarked", switchValue: false }],
  }),
};

const inputFormatType = createEnumType({
  auto: "Detect the format.",
  paths: "One path on each line.",
  pairs: "A directory and a file in each row.",
  outline: "Levels by indentation, bullets or `#`.",
  drawing: "A tree drawn with lines.",
  json: "As `tree -J` writes.",
});

const nonEmptyStringType = createStringType("at least one character", (text) => text !== "");

/** Trees read from text. */
export const textInputOptions = withScope("terminal", {
  from: defineValueFlag("--from KIND", inputFormatType, "auto", {
    help: "Read the operands, or standard input, as text in this format.",
  }),
  delimiter: defineValueFlag("--delimiter TEXT", nonEmptyStringType, "", {
    help: "The path separator of the input, instead of `/` and `\\`.",
  }),
  encoding: defineValueFlag("--encoding NAME", nonEmptyStringType, "", {
    help: "The encoding of the text or documents, if not UTF-8.",
  }),
  fromFile: defineSwitch(
    "--fromfile",
    "Read paths from the operands, as `tree` does. `.` is standard input.",
    { conflictsWith: ["from", "fromTabFile", "delimiter"] },
  ),
  fromTabFile: defineSwitch(
    "--fromtabfile",
    "Read names indented with tabs from the operands, as `tree` does.",
    { conflictsWith: ["from", "delimiter"] },
  ),
  fileLinks: defineSwitch("--fflinks", "In a list, read `name -> target` as a link."),
  create: defineValueFlag("--create DIR", nonEmptyStringType, "", {
    conflictsWith: ["output"],
    help: "Create the input's files and directories in this directory. Nothing is overwritten.",
  }),
  dryRun: defineSwitch(
    "--dry-run",
    "Show what `--create` or `--adopt` would do, and write nothing.",
  ),
});
