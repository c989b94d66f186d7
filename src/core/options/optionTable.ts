import type { Option } from "./option";
import { documentOptions, generalOptions, textInputOptions } from "./rows/commandOptions";
import { colorOptions, columnOptions, linkOptions } from "./rows/decorationOptions";
import { budgetOptions, formatOptions, mapOptions } from "./rows/formatOptions";
import { listingOptions, sortOptions } from "./rows/listingOptions";

/** All option definitions. Flags, settings, `--help` and the reference pages derive from it. */
const table = {
  ...listingOptions,
  ...sortOptions,
  ...formatOptions,
  ...columnOptions,
  ...colorOptions,
  ...budgetOptions,
  ...linkOptions,
  ...textInputOptions,
  ...documentOptions,
  ...generalOptions,
};

export const optionSections: Record<string, Record<string, Option<unknown>>> = {
  Listing: listingOptions,
  Sorting: sortOptions,
  Format: formatOptions,
  Columns: columnOptions,
  Colors: colorOptions,
  Budgets: budgetOptions,
  Links: linkOptions,
  "Text input": textInputOptions,
  Documents: documentOptions,
  General: generalOptions,
};

export type OptionName = keyof typeof table;
export type Options = { [Name in OptionName]: (typeof table)[Name]["defaultValue"] };

export const optionEntries = Object.entries(table) as [OptionName, Option<unknown>][];

export function getOption(name: OptionName): Option<unknown> {
  return table[name];
}

/** Returns the option's `label`, or else its first flag. */
export function getOptionLabel(name: OptionName): string {
  const { label, flags } = getOption(name);
  return label ?? flags.at(0)?.name ?? name;
}

function collectDefaults(getValue: (option: Option<unknown>) => unknown): Readonly<Options> {
  return Object.fromEntries(
    optionEntries.map(([name, option]) => [name, getValue(option)]),
  ) as Options;
}

/** The defaults of the command line. */
export const treeDefaults = collectDefaults((option) => option.defaultValue);

/** The defaults of the editor and of markers. */
export const tidyDefaults = collectDefaults((option) => option.tidyValue ?? option.defaultValue);

/** Returns `options` with the format of `--map`. The filters and any token budget are kept. */
export function withMapStyle(options: Options): Options {
  const fitTokens = options.fitTokens || mapOptions.fitTokens;
  return { ...options, ...NO_BUDGET, ...mapOptions, folderSlash: true, icons: "none", fitTokens };
}

export const NO_BUDGET = { fit: 0, fitChars: 0, fitTokens: 0 };
export type Budget = typeof NO_BUDGET;

export function hasBudget({ fit, fitChars, fitTokens }: Budget): boolean {
  return fit > 0 || fitChars > 0 || fitTokens > 0;
}
