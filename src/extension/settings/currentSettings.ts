import * as vscode from "vscode";
import { UserError } from "../../core/base/errors";
import { tidyDefaults, type Options } from "../../core/options/optionTable";
import { parseFlags } from "../../core/options/parseFlags";
import { readOptions, readSetting, settingEntries } from "../../core/options/readSettings";
import { splitShellArguments } from "../../core/options/shellArguments";
import { editorSettings } from "./editorSettings";

type EditorSettings = typeof editorSettings;

/** Returns the value of the setting `treescribe.NAME`. Throws if it is invalid. */
export function getEditorSetting<Name extends keyof EditorSettings>(
  name: Name,
  scope?: vscode.Uri,
): EditorSettings[Name]["defaultValue"] {
  const value = vscode.workspace.getConfiguration("treescribe", scope).get(name);
  const { type } = editorSettings[name];
  return readSetting<unknown>(name, type, value) as EditorSettings[Name]["defaultValue"];
}

/** Returns the options that the settings specify for `scope`. Throws if a setting is invalid. */
export function getConfiguredOptions(scope: vscode.Uri | undefined): Options {
  const configuration = vscode.workspace.getConfiguration("treescribe", scope);
  const values = settingEntries.map(([name]) => [name, configuration.get(name)] as const);
  return { ...tidyDefaults, ...readOptions(Object.fromEntries(values)) };
}

/**
 * Returns `changes` with `prune` enabled by the first `include` pattern, and reset when the last is
 * removed. Otherwise empty directories would outnumber the matches.
 */
export function withPruneForInclude(
  current: Options,
  changes: Partial<Options>,
  scope: vscode.Uri,
): Partial<Options> {
  const hasInclude = (changes.include ?? current.include).length > 0;
  if (hasInclude === current.include.length > 0) return changes;
  return { prune: hasInclude || getConfiguredOptions(scope).prune, ...changes };
}

/** Applies the command-line flags in `line` to `base`. Throws on an operand. */
export function applyFlagText(base: Options, line: string): Options {
  const { options, operands } = parseFlags(splitShellArguments(line), {
    baseOptions: base,
    isRestricted: true,
  });
  if (operands.length > 0) throw new UserError("unexpected-operand", { operand: operands[0] });
  return options;
}
