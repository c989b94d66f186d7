import type { Flag, Option } from "./option";
import { optionSections } from "./optionTable";

const DESCRIPTION_COLUMN = 26;
/** A run of words that fits between `DESCRIPTION_COLUMN` and column 80. */
const WRAPPED_LINE = /\S.{0,53}(?=\s|$)|\S+/g;

const USAGE = "usage: treescribe [FLAG…] [--] [DIRECTORY…]";

const SHORT_HELP = `${USAGE}

Lists directories as trees, and keeps the trees in documents in sync. It accepts
the flags of tree(1), and by default prints the same output.

Examples:
  treescribe --tidy -L 2             Two levels, without ignored files
  treescribe --tidy --fence src      A code block, ready to paste
  treescribe --changes=main          The files changed on this branch
  treescribe --check                 Find outdated trees in documents
  git ls-files | treescribe --from paths
                                     Render a list of paths

Listing:
  --tidy                  Hide ignored files, show dotfiles, directories first.
  -L LEVEL                Limit the depth.
  -a                      Show dotfiles.
  -d                      Show directories only.
  --exclude GLOB          Exclude matching entries.
  --changes[=REF]         Show only the files that git reports as changed.
  --why PATH              Print the rule that excludes a path.

Output:
  --style NAME            Use a style such as box, ascii, markdown or json.
  --describe              Add a comment to each row from its README or docs.
  --fit LINES             Shorten the output to this many lines.
  --fence                 Wrap the tree in a Markdown code fence.
  -o FILE                 Write to a file.

Text input:
  --from KIND             Read paths, an outline or a tree; auto detects which.
  --create DIR            Create the input's files and directories.

Trees in documents:
  --check                 Report outdated trees, and exit with 1 on any.
  --update                Update the trees that have a marker.
  --adopt                 Add markers to existing trees.

Run treescribe --help-all for every flag.
`;

/** Returns the flag with its value placeholder, such as `-L LEVEL` or `--icons[=SET]`. */
export function formatFlagUsage({ name, valueName, switchValue }: Flag<unknown>): string {
  if (valueName === undefined) return name;
  return switchValue === undefined ? `${name} ${valueName}` : `${name}[=${valueName}]`;
}

/** Returns the flag's help in Markdown, followed by its valid values if it takes an enum. */
export function formatFlagDescription(flag: Flag<unknown>, option: Option<unknown>): string {
  const choices = flag.valueName && (option.type.schema.enum as string[] | undefined);
  const list = choices ? ` One of ${choices.map((name) => `\`${name}\``).join(", ")}.` : "";
  return (flag.help ?? option.help) + list;
}

/** Returns the text of `--help-all` if `showsAllFlags`, or else that of `--help`. */
export function formatHelp(showsAllFlags: boolean): string {
  if (!showsAllFlags) return SHORT_HELP;
  const sections = Object.entries(optionSections).map(([title, options]) => {
    const rows = Object.values(options).flatMap((option) =>
      option.flags.map((flag) => formatHelpRow(flag, option)),
    );
    return [`${title}:`, ...rows].join("\n");
  });
  return `${[USAGE, ...sections].join("\n\n")}\n`;
}

function formatHelpRow(flag: Flag<unknown>, option: Option<unknown>): string {
  const lines = formatFlagDescription(flag, option).replaceAll("`", "").match(WRAPPED_LINE) ?? [];
  const usage = `  ${formatFlagUsage(flag)} `.padEnd(DESCRIPTION_COLUMN);
  return usage + lines.join(`\n${" ".repeat(DESCRIPTION_COLUMN)}`);
}
