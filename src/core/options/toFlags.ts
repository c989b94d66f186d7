import type { Option } from "./option";
import { optionEntries, tidyDefaults, type OptionName, type Options } from "./optionTable";
import { isFlag, parseFlags } from "./parseFlags";
import { diffOptions } from "./readSettings";

/** Returns flags that turn the tidy defaults into `options`. Options without a flag are skipped. */
export function toFlags(options: Options): string[] {
  const args: string[] = [];
  const getRemainingChanges = (): Partial<Options> =>
    diffOptions(options, parseFlags(args, { baseOptions: tidyDefaults }).options);
  // A flag may imply others, so a second pass restores what the first one changed.
  for (let pass = 0; pass < 2; pass++) {
    for (const [name, option] of optionEntries) {
      // A list flag appends, so it cannot be repeated.
      if (!hasEffect(name, options) || (pass > 0 && option.type.isList)) continue;
      if (name in getRemainingChanges()) args.push(...formatOption(option, options[name]));
    }
  }
  return args;
}

/**
 * Whether the option affects the output. If not, its flag is omitted, because the flag would imply
 * a style or a column.
 */
function hasEffect(name: OptionName, options: Options): boolean {
  const columns = options.columns;
  if (name === "glyphs") return options.style === "custom";
  if (name === "htmlBase") return options.style === "html";
  if (name === "sizeUnits") return options.folderSizes || columns.includes("size");
  return name !== "timeFormat" || columns.includes("date");
}

function formatOption(option: Option<unknown>, value: unknown): string[] {
  const formatValue = (target: unknown, text: string): string[] => {
    const matchingSwitch = option.flags.find(
      (flag) => !flag.implies?.tidy && JSON.stringify(flag.switchValue) === JSON.stringify(target),
    );
    if (matchingSwitch !== undefined) return [matchingSwitch.name];
    const flag = option.flags.find((candidate) => candidate.valueName !== undefined);
    if (flag === undefined) return [];
    return flag.switchValue === undefined && !isFlag(text)
      ? [flag.name, text]
      : [`${flag.name}=${text}`];
  };
  if (!option.type.isList) return formatValue(value, String(value));
  const resetArgs = option.tidyValue === undefined ? [] : formatValue([], "");
  return [...resetArgs, ...(value as string[]).flatMap((item) => formatValue([item], item))];
}
