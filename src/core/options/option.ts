import { booleanType, type ValueType } from "./valueTypes";

export interface Flag<T> {
  /** `-a` or `--all`. */
  name: string;
  /** The placeholder for the flag's value in the help, such as `FILE`. Absent for a switch. */
  valueName?: string;
  /** The value set by the bare flag. With `valueName` too, a value is optional and needs `=`. */
  switchValue?: T;
  /** An option value that this flag does not override: `-N` wins over `-q` in either order. */
  yieldsTo?: T;
  /** Values for other options, applied unless those options were set explicitly. */
  implies?: Record<string, unknown>;
  /** Overrides the option's `help` for this flag. */
  help?: string;
}

export interface Option<T> {
  type: ValueType<T>;
  /** The default on the command line, which matches `tree`. */
  defaultValue: T;
  /** The default in the editor and under `--tidy`, where that differs. */
  tidyValue?: T;
  /**
   * Absent if the option is also a setting. `flag`: it has no setting. `terminal`: it writes files
   * or reads outside the listed directory, so the editor and markers reject its flags.
   */
  scope?: "flag" | "terminal";
  /** The setting can lead outside the workspace, so an untrusted workspace may not set it. */
  needsTrust?: boolean;
  /** The name of its control in the preview and in the option picker. */
  label?: string;
  /** Names of the options whose flags are rejected beside a flag of this one. */
  conflictsWith?: readonly string[];
  /** One or two sentences of Markdown. */
  help: string;
  flags: Flag<T>[];
}

export function defineOption<T>(
  type: ValueType<T>,
  initial: NoInfer<T>,
  properties: Omit<Option<NoInfer<T>>, "type" | "defaultValue">,
): Option<T> {
  return { type, defaultValue: initial, ...properties };
}

/** Defines an option with one flag that takes a value. `usage` is, for example, `-o FILE`. */
export function defineValueFlag<T>(
  usage: string,
  type: ValueType<T>,
  defaultValue: NoInfer<T>,
  properties: Omit<Option<NoInfer<T>>, "type" | "defaultValue" | "flags">,
): Option<T> {
  const [name, valueName] = usage.split(" ");
  return { type, defaultValue, ...properties, flags: [{ name, valueName }] };
}

/** Returns `options` with `scope` set on each. */
export function withScope<Table extends Record<string, Option<unknown>>>(
  scope: Option<unknown>["scope"],
  options: Table,
): Table {
  const entries = Object.entries(options).map(([name, option]) => [name, { ...option, scope }]);
  return Object.fromEntries(entries) as Table;
}

/** Defines a boolean option that is false unless the flag `name` is passed. */
export function defineSwitch(
  name: string,
  help: string,
  properties: Pick<Option<boolean>, "scope" | "needsTrust" | "label" | "conflictsWith"> = {},
): Option<boolean> {
  const flags = [{ name, switchValue: true }];
  return defineOption(booleanType, false, { help, flags, ...properties });
}

/** Defines a boolean option that is false by default, and true in the editor and with `--tidy`. */
export function defineTidySwitch(
  enableFlag: string,
  disableFlag: string,
  help: string,
  label?: string,
): Option<boolean> {
  const flags = [
    { name: enableFlag, switchValue: true },
    { name: disableFlag, switchValue: false, help: `Undo \`${enableFlag}\`.` },
  ];
  return defineOption(booleanType, false, { tidyValue: true, label, help, flags });
}
