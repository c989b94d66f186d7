import { defineOption, defineSwitch, defineValueFlag } from "../option";
import {
  booleanType,
  createEnumType,
  createListType,
  createStringType,
  stringType,
} from "../valueTypes";
import { TEXT_INPUT_OPTIONS } from "./commandOptions";

/** Links in Markdown, HTML and terminals. */
export const linkOptions = {
  markdownLinks: defineSwitch("--links", "In the `markdown` style, link each entry to its file.", {
    label: "Links",
  }),
  htmlBase: defineOption(stringType, ".", {
    help: "The base URL of HTML links.",
    flags: [
      {
        name: "-H",
        valueName: "BASE",
        implies: { style: "html" },
        help: "Write HTML, with links that start with BASE.",
      },
    ],
  }),
  htmlTitle: defineValueFlag("-T TITLE", stringType, "Directory Tree", {
    help: "The HTML page's title and heading.",
  }),
  htmlLinks: defineOption(booleanType, true, {
    help: "Link the entries in HTML.",
    flags: [{ name: "--nolinks", switchValue: false, help: "Omit links from HTML." }],
  }),
  htmlIntro: defineValueFlag("--hintro FILE", stringType, "", {
    scope: "terminal",
    help: "Start the HTML with this file instead.",
  }),
  htmlOutro: defineValueFlag("--houtro FILE", stringType, "", {
    scope: "terminal",
    help: "End the HTML with this file instead.",
  }),
  rerun: defineSwitch(
    "-R",
    "With `-L`, also write a `00Tree.html` into each directory at the depth limit.",
    { scope: "terminal", conflictsWith: TEXT_INPUT_OPTIONS },
  ),
  hyperlink: defineSwitch("--hyperlink", "Make names clickable in the terminal.", {
    scope: "terminal",
  }),
  scheme: defineValueFlag("--scheme SCHEME", stringType, "file://", {
    scope: "terminal",
    help: "The URL scheme for `--hyperlink`.",
  }),
  authority: defineValueFlag("--authority HOST", stringType, "", {
    scope: "terminal",
    help: "The host for `--hyperlink`, instead of this machine's name. `.` omits it.",
  }),
};

export const columnType = createEnumType({
  inode: "Inode number",
  device: "Device number",
  permissions: "Type and permissions",
  owner: "Owner",
  group: "Group",
  size: "Size",
  date: "Date",
});

const sizeUnitsType = createEnumType({
  bytes: "`1536`",
  binary: "`1.5K`, in powers of 1,024",
  si: "`1.5k`, in powers of 1,000",
});
const timeType = createEnumType({
  modified: "Modification time (mtime).",
  changed: "Change time (ctime).",
});

/** Metadata columns, rendered in brackets before each name. */
export const columnOptions = {
  columns: defineOption(createListType(columnType), [], {
    label: "Columns",
    help: "Metadata to show before each name. A value that the file system lacks is shown as `?`.",
    flags: [
      { name: "-p", switchValue: ["permissions"], help: "Show type and permissions." },
      { name: "-u", switchValue: ["owner"], help: "Show the owner." },
      { name: "-g", switchValue: ["group"], help: "Show the group." },
      { name: "-s", switchValue: ["size"], help: "Show the size in bytes." },
      { name: "-D", switchValue: ["date"], help: "Show the date." },
      { name: "--inodes", switchValue: ["inode"], help: "Show the inode number." },
      { name: "--device", switchValue: ["device"], help: "Show the device number." },
    ],
  }),
  sizeUnits: defineOption(sizeUnitsType, "bytes", {
    label: "Size units",
    help: "The units of the size column.",
    flags: [
      {
        name: "-h",
        switchValue: "binary",
        yieldsTo: "si",
        implies: { columns: ["size"] },
        help: "Show sizes as `1.5K`.",
      },
      {
        name: "--si",
        switchValue: "si",
        implies: { columns: ["size"] },
        help: "Like `-h`, in powers of 1,000.",
      },
    ],
  }),
  folderSizes: defineSwitch(
    "--du",
    "Show sizes. A directory's size is the total of all its descendants.",
    { label: "Directory sizes" },
  ),
  dateOf: defineValueFlag("--date-of TIME", timeType, "modified", {
    help: "Which time the date column shows.",
  }),
  timeFormat: defineOption(stringType, "", {
    help: "The date column's format, as for `strftime`: `%Y-%m-%d`.",
    flags: [{ name: "--timefmt", valueName: "FORMAT", implies: { columns: ["date"] } }],
  }),
  columnsFirst: defineSwitch("--metafirst", "Put the columns at the start of the line.", {
    label: "At line start",
  }),
};

const THEME_NAMES = ["auto", "environment", "dircolors", "builtin", "lf", "none"];
/** The eleven pairs of letters of BSD's `LSCOLORS`, or macOS's twelve. */
export const BSD_COLORS = /^([a-hx]{2}){11,12}$/i;

export const themeType = createStringType(
  `one of ${THEME_NAMES.join(", ")}, or a value of LS_COLORS or LSCOLORS`,
  (text) => THEME_NAMES.includes(text) || text.includes("=") || BSD_COLORS.test(text),
  { examples: THEME_NAMES },
);

const iconSets = createEnumType({
  none: "No icons.",
  emoji: "Emoji, which need no special font.",
  nerd: "The glyphs of a Nerd Font.",
  lf: "Your icons for the file manager lf.",
});

const iconsType: typeof iconSets = {
  ...iconSets,
  validate: (value) =>
    iconSets.validate(value === true ? "emoji" : value === false ? "none" : value),
};

/** Colors and icons. */
export const colorOptions = {
  forceColor: defineSwitch(
    "-C",
    "Always use color: with escape codes in text, with classes in HTML.",
    { scope: "flag" },
  ),
  // Only the command line enables this, so that documents never get escape codes by default.
  autoColor: defineOption(booleanType, false, {
    scope: "flag",
    help: "Use color on a terminal, or if `CLICOLOR_FORCE` is set.",
    flags: [{ name: "-n", switchValue: false, help: "Disable color, unless `-C` is given." }],
  }),
  theme: defineValueFlag("--theme NAME", themeType, "auto", {
    label: "Colors",
    help: "The color theme: `auto`, `environment`, `dircolors`, `builtin`, `lf`, `none`, or a value such as `di=01;34:*.md=33`.",
  }),
  themeFile: defineValueFlag("--colors FILE", stringType, "", {
    scope: "terminal",
    help: "Read the colors from this dircolors or lf file.",
  }),
  icons: defineOption(iconsType, "none", {
    label: "Icons",
    help: "The icons before names.",
    flags: [
      {
        name: "--icons",
        valueName: "SET",
        switchValue: "emoji",
        help: "Put icons before names: emoji, unless a set is named.",
      },
    ],
  }),
};
