import { UserError } from "../base/errors";
import { findClosestMatch } from "../base/suggestions";
import type { Flag, Option } from "./option";
import {
  getOption,
  optionEntries,
  treeDefaults,
  type OptionName,
  type Options,
} from "./optionTable";

export interface ParsedArguments {
  options: Options;
  /** The options that a flag set directly, not through `implies` or `--tidy`. */
  explicitOptions: ReadonlySet<OptionName>;
  operands: string[];
}

interface FlagParserOptions {
  /** The option values before any flag is applied. Defaults to `treeDefaults`. */
  baseOptions?: Readonly<Options>;
  /** Reject the flags that write files or read outside the listed directory. */
  isRestricted?: boolean;
  /**
   * Repairs shell quoting. `args` is an operand or a flag's value, followed by all later arguments.
   * `valueName` is the flag's placeholder, such as `FILE`, or `OPERAND`.
   */
  fixArguments?(args: readonly string[], valueName: string): readonly string[];
}

interface FlagDefinition {
  name: OptionName;
  option: Option<unknown>;
  flag: Flag<unknown>;
}

const flagsByName = new Map<string, FlagDefinition>(
  optionEntries.flatMap(([name, option]) =>
    option.flags.map((flag) => [flag.name, { name, option, flag }] as const),
  ),
);

const UNSUPPORTED_TREE_FLAGS = ["--acl", "--selinux", "--compress"];
/** One letter of a group such as `-adL2`, with the digits that may follow `L`. */
const SHORT_FLAG = /(L(?=\d)|[^])((?<=L)\d+)?/gu;

/** For a flag or a value, the names that other tools use. They are suggested but not accepted. */
const COMMON_SYNONYMS: Record<string, readonly string[]> = {
  "--style": ["--format", "--output-format"],
  "--style markdown": ["--markdown", "--md"],
  "--style ascii": ["--ascii"],
  "--style yaml": ["--yaml"],
  "--exclude": ["--ignore"],
  "--version": ["-V"],
  "-L": ["--depth", "--max-depth", "--maxdepth", "--level", "--levels"],
  "-J": ["--json"],
  "-X": ["--xml"],
  "-H": ["--html"],
  "-a": ["--all", "--hidden"],
  "-d": ["--dirs-only", "--only-dirs"],
  "-o": ["--output", "--out"],
  "-C": ["--color"],
  "-n": ["--no-color"],
  "-r": ["--reverse"],
  "-s": ["--size"],
  markdown: ["md"],
  modified: ["date", "time"],
};

/** Whether `argument` is a long flag or a group of known short flags. As a value, it needs `=`. */
export function isFlag(argument: string): boolean {
  if (argument.startsWith("--")) return /^--[a-z]/i.test(argument);
  const matches = argument.startsWith("-") ? [...argument.slice(1).matchAll(SHORT_FLAG)] : [];
  return matches.length > 0 && matches.every(([, letter]) => flagsByName.has(`-${letter}`));
}

/** Parses `args` as `tree` does: flags may follow operands until `--`, and short flags combine. */
export function parseFlags(
  args: readonly string[],
  parserOptions: FlagParserOptions = {},
): ParsedArguments {
  return new FlagParser(args, parserOptions).parse();
}

class FlagParser {
  private readonly explicitOptions = new Set<OptionName>();
  private readonly values: Record<OptionName, unknown>;
  private index = 0;

  constructor(
    private args: readonly string[],
    private readonly parserOptions: FlagParserOptions,
  ) {
    this.values = { ...(parserOptions.baseOptions ?? treeDefaults) };
  }

  parse(): ParsedArguments {
    const operands: string[] = [];
    let acceptsFlags = true;
    while (this.index < this.args.length) {
      const argument = this.args[this.index++];
      if (!acceptsFlags || !argument.startsWith("-") || argument === "-")
        operands.push(this.fixArgument(argument, "OPERAND"));
      else if (argument === "--") acceptsFlags = false;
      else this.parseFlag(argument);
    }
    const { explicitOptions } = this;
    const options = this.values as Options;
    if (!options.help && !options.helpAll) assertNoConflicts(explicitOptions);
    if (explicitOptions.has("sort") && options.sort === "none") {
      options.reverse = false;
      options.group = "mixed";
    }
    return { options, explicitOptions, operands };
  }

  /** In a group, each flag that needs a value consumes the next argument, as in `-Lo 2 out`. */
  private parseFlag(argument: string): void {
    if (argument.startsWith("--") || /^-.=/.test(argument)) {
      const [name, value] = argument.split(/=([^]*)/);
      return this.applyFlag(name, argument, value);
    }
    for (const [, letter, digits] of argument.slice(1).matchAll(SHORT_FLAG))
      this.applyFlag(`-${letter}`, argument, digits);
  }

  /** Applies `fixArguments` to the argument just read and to the remaining ones. */
  private fixArgument(argument: string, valueName: string): string {
    if (this.parserOptions.fixArguments === undefined) return argument;
    const remaining = this.args.slice(this.index);
    this.args = this.parserOptions.fixArguments([argument, ...remaining], valueName);
    this.index = 1;
    return this.args[0];
  }

  /** `argument` is the whole argument that contains `flagName` and any `attachedValue`. */
  private applyFlag(flagName: string, argument: string, attachedValue?: string): void {
    const definition = flagsByName.get(flagName);
    if (definition === undefined) throw createUnknownFlagError(flagName, argument);
    const { name, option, flag } = definition;
    if (this.parserOptions.isRestricted && option.scope === "terminal")
      throw new UserError("command-line-only-flag", { flag: flagName });
    if (flag.valueName === undefined && attachedValue !== undefined)
      throw new UserError("unexpected-flag-value", { flag: flagName });

    const isSwitch = flag.switchValue !== undefined && attachedValue === undefined;
    const value = isSwitch
      ? flag.switchValue
      : this.parseValue(definition, attachedValue ?? this.consumeValue(flag));
    this.explicitOptions.add(name);
    if (flag.yieldsTo !== undefined && this.values[name] === flag.yieldsTo) return;
    if (isSwitch && this.values.toggleFlags && this.tryToggleOff(name, value)) return;
    this.setValue(name, value);
    if (name === "tidy" || flag.implies?.tidy)
      for (const [otherName, { tidyValue }] of optionEntries)
        if (tidyValue !== undefined) this.setValue(otherName, tidyValue);
    for (const otherName of Object.keys(flag.implies ?? {}) as OptionName[]) {
      // The last flag that implies a style wins, as in `tree`.
      const isOverridable = otherName === "style" || !this.explicitOptions.has(otherName);
      if (isOverridable || getOption(otherName).type.isList)
        this.setValue(otherName, flag.implies?.[otherName]);
    }
  }

  private consumeValue({ name, valueName = "" }: Flag<unknown>): string {
    const argument = this.args.at(this.index++);
    if (argument === undefined)
      throw new UserError("missing-flag-value", { flag: name, valueName });
    if (isFlag(argument))
      throw new UserError("flag-as-flag-value", { flag: name, valueName, word: argument });
    return argument;
  }

  private parseValue({ option: { type }, flag }: FlagDefinition, argument: string): unknown {
    const text = this.fixArgument(argument, flag.valueName ?? "");
    const value = type.parse(text);
    if (value !== undefined) return value;
    const choices = (type.schema.enum as string[] | undefined) ?? [];
    const synonym = findBySynonym(text);
    throw new UserError("invalid-flag-value", {
      flag: flag.name,
      expected: type.expectedItem ?? type.expected,
      value: text.length > 40 ? `${text.slice(0, 40)}…` : text,
      hint: formatHint(choices.find((name) => name === synonym) ?? findClosestMatch(text, choices)),
    });
  }

  /** For a list option, appends the items of `value`. An empty `value` clears the list. */
  private setValue(name: OptionName, value: unknown): void {
    const appends = getOption(name).type.isList && (value as unknown[]).length > 0;
    this.values[name] = appends
      ? [...new Set([...(this.values[name] as unknown[]), ...(value as unknown[])])]
      : value;
  }

  /** For `--opt-toggle`: unsets `value` if the option has it. Returns whether it did. */
  private tryToggleOff(name: OptionName, value: unknown): boolean {
    const current = this.values[name];
    if (Array.isArray(current) && Array.isArray(value)) {
      if (!current.includes(value[0])) return false;
      this.values[name] = current.filter((item) => item !== value[0]);
    } else {
      if (current !== value) return false;
      this.values[name] = typeof value === "boolean" ? !value : getOption(name).defaultValue;
      if (name === "sizeUnits") this.tryToggleOff("columns", ["size"]);
    }
    return true;
  }
}

function assertNoConflicts(names: ReadonlySet<OptionName>): void {
  for (const name of names) {
    const { flags, conflictsWith } = getOption(name);
    const conflict = [...names].find((candidate) => conflictsWith?.includes(candidate));
    if (conflict === undefined) continue;
    const otherFlag = getOption(conflict).flags[0].name;
    throw new UserError("conflicting-flags", { flag: flags[0].name, otherFlag });
  }
}

function createUnknownFlagError(flag: string, argument: string): UserError {
  if (UNSUPPORTED_TREE_FLAGS.includes(flag))
    return new UserError("unsupported-tree-flag", { flag });
  // A long flag with a single dash, such as `-depth`, is parsed as a group of short flags.
  const longName = flag.startsWith("--") ? flag : argument.length > 3 ? `-${argument}` : undefined;
  const longNames = [...flagsByName.keys()].filter((name) => name.startsWith("--"));
  const suggestion =
    findBySynonym(longName ?? flag) ??
    (longName && findClosestMatch(longName, longNames)) ??
    [flag.toLowerCase(), flag.toUpperCase()].find((name) => flagsByName.has(name));
  return new UserError("unknown-flag", { flag, hint: formatHint(suggestion) });
}

function findBySynonym(synonym: string): string | undefined {
  return Object.keys(COMMON_SYNONYMS).find((name) => COMMON_SYNONYMS[name].includes(synonym));
}

function formatHint(suggestion: string | undefined): string {
  return suggestion === undefined ? "" : ` Did you mean ${suggestion}?`;
}
