import { UserError } from "../../base/errors";
import { formatCount, LINE_BREAK } from "../../base/text";
import { tidyDefaults, type OptionName, type Options } from "../../options/optionTable";
import { parseFlags } from "../../options/parseFlags";
import { splitShellArguments } from "../../options/shellArguments";
import { toFlags } from "../../options/toFlags";
import { textInputOptions } from "../../options/rows/commandOptions";
import { colorOptions } from "../../options/rows/decorationOptions";
import { DOCUMENT_LIMITS } from "../limits";

export interface MarkerConfig {
  /** Relative to the document's directory. */
  directory: string;
  options: Options;
}

const METADATA = "sizes, dates, owners and modes, which differ between clones";
const TREE_GLYPHS = ["├── ", "└── ", "│\u00a0\u00a0 ", "    "];
const KEPT_TREE_OPTIONS = new Set(["keep", "add", "exclude", "tracked", "describe"]);
const REPRODUCIBLE_ORDERS: readonly Options["sort"][] = ["natural", "name", "version", "extension"];

/** Completes "A marker cannot …" for the options that a block cannot have. */
const RESTRICTIONS: Partial<Record<OptionName, string>> = {
  columns: `show ${METADATA}`,
  folderSizes: `show ${METADATA}`,
  sort: "sort by size, time or file system order, which differ between clones",
  classify: "have -F: not every file system records which files are executable",
  oneFileSystem: "have -x: mounts differ between machines",
  charset: "choose a character set: the tree uses that of the document",
  unprintable: "have -N: a line break in a name would break the block",
  fence: "have --fence: the block has one",
  details: "have --details: put the element around the marker and its fence",
};
for (const name of Object.keys(colorOptions) as OptionName[])
  RESTRICTIONS[name] = "have colors or lf's icons, which depend on the machine";
for (const name of Object.keys(textInputOptions) as OptionName[])
  RESTRICTIONS[name] = "read text: it lists a directory";

function findForbiddenOptions(options: Options): OptionName[] {
  return (Object.keys(RESTRICTIONS) as OptionName[]).filter((name) => {
    if (name === "sort") return !REPRODUCIBLE_ORDERS.includes(options.sort);
    if (name === "icons") return options.icons === "lf";
    if (name === "unprintable") return options.unprintable === "raw";
    return JSON.stringify(options[name]) !== JSON.stringify(tidyDefaults[name]);
  });
}

/** Parses a marker's arguments. Throws for options whose output depends on the machine. */
export function parseMarkerArguments(argumentText: string): MarkerConfig {
  if (argumentText.length > DOCUMENT_LIMITS.markerLength) {
    const limit = formatCount(DOCUMENT_LIMITS.markerLength, "character");
    throw new UserError("marker-too-long", { limit });
  }
  const rules = { baseOptions: tidyDefaults, isRestricted: true };
  const words = splitShellArguments(argumentText);
  const { options, operands, explicitOptions } = parseFlags(words, rules);
  const [first, second] = operands;
  if (operands.length > 1) throw new UserError("marker-extra-operand", { first, second });
  if (options.add.length > 0 && !options.keep) throw new UserError("add-without-keep");
  if (options.keep && !explicitOptions.isSubsetOf(KEPT_TREE_OPTIONS))
    throw new UserError("render-flag-with-keep");
  const restriction = RESTRICTIONS[findForbiddenOptions(options)[0]];
  if (restriction) throw new UserError("marker-option-forbidden", { restriction });
  if (typeof options.root === "string" && LINE_BREAK.test(options.root))
    throw new UserError("multiline-root-name");
  // The `tree` style prints comments below their entries, so a block uses only its glyphs.
  if (options.style === "tree") Object.assign(options, { style: "custom", glyphs: TREE_GLYPHS });
  return { directory: (first || ".").replaceAll("\\", "/"), options };
}

/** Returns the flags for `options`, without those that a marker does not allow. */
export function toMarkerFlags(options: Options): string[] {
  const defaults = findForbiddenOptions(options).map((name) => [name, tidyDefaults[name]] as const);
  return toFlags({ ...options, ...Object.fromEntries(defaults) });
}
