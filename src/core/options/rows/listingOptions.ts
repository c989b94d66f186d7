import { defineOption, defineSwitch, defineTidySwitch, defineValueFlag } from "../option";
import {
  booleanType,
  createCountType,
  createEnumType,
  createListType,
  patternType,
  stringType,
} from "../valueTypes";

export const sortType = createEnumType(
  {
    natural: "Name (case-insensitive, natural order), as in the Explorer.",
    name: "Name (byte order, or the locale's order on the command line), as in `tree`.",
    version: "Version (byte order, with numbers compared by value), as in `tree -v`.",
    size: "Size, largest first.",
    modified: "Modification time (mtime), oldest first.",
    changed: "Change time (ctime), oldest first.",
    extension: "Extension, then name.",
    none: "Unsorted (file system order).",
  },
  { mtime: "modified", ctime: "changed" },
);

export const groupType = createEnumType({
  foldersFirst: "Directories before files.",
  filesFirst: "Files before directories.",
  mixed: "Files and directories together.",
});

/** The order of the entries in a directory. */
export const sortOptions = {
  sort: defineOption(sortType, "name", {
    tidyValue: "natural",
    label: "Sort",
    help: "The order of the entries in a directory.",
    flags: [
      { name: "--sort", valueName: "ORDER" },
      { name: "-v", switchValue: "version", help: "Sort by version." },
      { name: "-t", switchValue: "modified", help: "Sort by modification time." },
      {
        name: "-c",
        switchValue: "changed",
        implies: { dateOf: "changed" },
        help: "Sort by change time (ctime), and show that time with `-D`.",
      },
      { name: "-U", switchValue: "none", help: "Do not sort, reverse or group." },
    ],
  }),
  reverse: defineSwitch("-r", "Reverse the order.", { label: "Reverse" }),
  group: defineOption(groupType, "mixed", {
    tidyValue: "foldersFirst",
    label: "Group",
    help: "Whether directories come before or after files.",
    flags: [
      { name: "--dirsfirst", switchValue: "foldersFirst", help: "List directories before files." },
      { name: "--filesfirst", switchValue: "filesFirst", help: "List files before directories." },
      { name: "--mixed", switchValue: "mixed", help: "List files and directories together." },
    ],
  }),
};

const patterns = createListType(patternType);

/** Options that determine the entries of the tree. */
export const listingOptions = {
  maxDepth: defineOption(createCountType(1), 0, {
    label: "Depth",
    help: "Maximum depth of the tree. In settings, 0 means no limit.",
    flags: [
      { name: "-L", valueName: "LEVEL" },
      { name: "--all-levels", switchValue: 0, help: "Undo `-L`." },
    ],
  }),
  hidden: defineTidySwitch("-a", "--no-hidden", "Show dotfiles.", "Dotfiles"),
  foldersOnly: defineSwitch("-d", "Show directories only.", { label: "Directories only" }),
  prune: defineSwitch("--prune", "Omit directories that have no visible entries.", {
    label: "Prune empty",
  }),
  include: defineValueFlag("--include GLOB", patterns, [], {
    label: "Include",
    help: "Show only files that match one of these globs, or are in a directory that does. `!name` excludes an entry.",
  }),
  exclude: defineValueFlag("--exclude GLOB", patterns, [], {
    label: "Exclude",
    help: "Exclude entries that match one of these globs. `,` or `|` separates several, and `!name` re-includes an entry.",
  }),
  collapse: defineValueFlag("--collapse GLOB", patterns, [], {
    label: "Collapse",
    help: "Collapse directories that match one of these globs, and show them even if they are ignored.",
  }),
  defaultExclude: defineOption(patterns, [], {
    tidyValue: [
      ".git",
      "node_modules",
      "__pycache__",
      ".venv",
      ".DS_Store",
      "Thumbs.db",
      "desktop.ini",
    ],
    help: "Globs excluded from every tree. Remove one to show its entries.",
    flags: [
      { name: "--default-exclude", valueName: "GLOB", help: "Add a glob to the default excludes." },
      {
        name: "--no-default-exclude",
        switchValue: [],
        help: "Clear the default excludes, such as `node_modules`. Ignore files still apply.",
      },
    ],
  }),
  filter: defineValueFlag("--filter TEXT", patternType, "", {
    scope: "flag",
    label: "Filter",
    help: "Show only names that contain this text or match this glob, with their ancestors. `,` or `|` separates several.",
  }),
  keepPatterns: defineValueFlag("-P PATTERN", patterns, [], {
    scope: "flag",
    help: "Show only files that match the pattern. `|` separates alternatives.",
  }),
  dropPatterns: defineValueFlag("-I PATTERN", patterns, [], {
    scope: "flag",
    help: "Exclude entries that match the pattern. A trailing `/` matches directories only.",
  }),
  ignoreCase: defineSwitch("--ignore-case", "Match globs and patterns case-insensitively."),
  matchFolders: defineSwitch(
    "--matchdirs",
    "Show all contents of a directory whose name matches `-P`.",
    { scope: "flag" },
  ),
  gitignore: defineTidySwitch(
    "--gitignore",
    "--no-gitignore",
    "Exclude entries that git ignores.",
    "Use .gitignore",
  ),
  treeignore: defineTidySwitch(
    "--treeignore",
    "--no-treeignore",
    "Exclude entries matched by `.treeignore` files, which have the syntax of `.gitignore`.",
  ),
  gitFiles: defineOption(createListType(stringType), [], {
    scope: "terminal",
    help: "Read more ignore rules from this file.",
    flags: [{ name: "--gitfile", valueName: "FILE", implies: { gitignore: true } }],
  }),
  filesExclude: defineOption(booleanType, true, {
    help: "Exclude entries matched by the editor's `files.exclude` setting.",
    flags: [],
  }),
  followLinks: defineSwitch("-l", "Follow links to directories. A cycle is marked, not followed.", {
    needsTrust: true,
    label: "Follow links",
  }),
  oneFileSystem: defineSwitch("-x", "Do not enter other file systems."),
  fileLimit: defineValueFlag("--filelimit N", createCountType(), 0, {
    label: "File limit",
    help: "Do not expand directories with more entries than this. 0 means no limit.",
  }),
  condense: defineSwitch("--condense", "Merge a chain of single-child directories into one row.", {
    label: "Condense",
  }),
  describe: defineSwitch(
    "--describe",
    "Comment each row with the first sentence of its entry's manifest, README, doc comment or title. In a marker: only the rows that an update adds.",
    { label: "Describe" },
  ),
  counts: defineSwitch("--counts", "Show each directory's file count, including subdirectories.", {
    label: "File counts",
  }),
  info: defineSwitch("--info", "Show the comments of `.info` files.", { label: ".info files" }),
  infoFiles: defineOption(createListType(stringType), [], {
    scope: "terminal",
    help: "Read more comments from this file.",
    flags: [{ name: "--infofile", valueName: "FILE", implies: { info: true } }],
  }),
  tracked: defineSwitch(
    "--tracked",
    "Show only entries in git's index. With `--check` or `--update`, this applies to every tree, and `--check` reads the staged documents.",
    { scope: "flag" },
  ),
};
