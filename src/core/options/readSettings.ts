import type { ErrorArguments } from "../base/errorMessages";
import { UserError } from "../base/errors";
import { formatSuggestion } from "../base/suggestions";
import { optionEntries, type Options } from "./optionTable";
import type { ValueType } from "./valueTypes";

export class InvalidSettingError extends UserError {
  constructor(
    /** The setting's name without the `treescribe.` prefix. */
    readonly setting: string,
    ...args: ErrorArguments
  ) {
    super(...args);
  }
}

/** The options that are settings too. */
export const settingEntries = optionEntries.filter(([, option]) => option.scope === undefined);

/** Returns the normalized `value` of the setting `name`. Throws if it is not of `type`. */
export function readSetting<T>(name: string, type: ValueType<T>, value: unknown): T {
  const validated = type.validate(value);
  if (validated !== undefined) return validated;
  const details = {
    name,
    expected: type.expected,
    value: String(JSON.stringify(value)).slice(0, 60),
  };
  throw new InvalidSettingError(name, "invalid-setting", details);
}

/** Validates option values from settings, a preset or a command argument. Throws if invalid. */
export function readOptions(values: object): Partial<Options> {
  const allowed = optionEntries.filter(([, option]) => option.scope !== "terminal");
  const types = new Map<string, ValueType<unknown>>(
    allowed.map(([name, { type }]) => [name, type]),
  );
  const options: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined) continue;
    const type = types.get(name);
    if (type === undefined) {
      const hint = formatSuggestion(name, types.keys());
      throw new InvalidSettingError(name, "unknown-option", { name, hint });
    }
    options[name] = readSetting(name, type, value);
  }
  return options;
}

/** Returns the options whose values differ between `options` and `base`. */
export function diffOptions(options: Options, base: Readonly<Options>): Partial<Options> {
  const isChanged = (name: keyof Options): boolean =>
    JSON.stringify(options[name]) !== JSON.stringify(base[name]);
  return Object.fromEntries(
    optionEntries.filter(([name]) => isChanged(name)).map(([name]) => [name, options[name]]),
  );
}
