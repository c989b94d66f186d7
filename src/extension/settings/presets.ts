import * as vscode from "vscode";
import { formatSuggestion } from "../../core/base/suggestions";
import type { Options } from "../../core/options/optionTable";
import { diffOptions, InvalidSettingError, readOptions } from "../../core/options/readSettings";
import { characterBudgets } from "../../core/options/rows/formatOptions";
import { escapeLabel, showStatus } from "../commands";
import { applyFlagText, getConfiguredOptions, getEditorSetting } from "./currentSettings";
import type { Presets } from "./editorSettings";

const BUILT_IN_PRESETS: Record<string, Partial<Options>> = {
  Overview: { maxDepth: 2 },
  "Folders only": { foldersOnly: true },
  "For an issue": { fence: true, details: true, fitChars: characterBudgets["GitHub issue"] },
  "For a chat": { fence: true, details: false, fitChars: characterBudgets["Chat message"] },
};

/** Returns the user's presets, followed by the built-in ones that they do not replace. */
export function getPresets(scope: vscode.Uri | undefined): Presets {
  const userPresets = getEditorSetting("presets", scope);
  const builtIn = Object.entries(BUILT_IN_PRESETS).filter(
    ([name]) => findName(userPresets, name) === undefined,
  );
  return { ...userPresets, ...Object.fromEntries(builtIn) };
}

/** Applies the preset `name` to `base`. Throws if it is unknown or invalid. */
export function applyPreset(base: Options, name: string, scope: vscode.Uri | undefined): Options {
  const presets = getPresets(scope);
  const key = findName(presets, name);
  if (key === undefined) {
    const hint = formatSuggestion(name, Object.keys(presets));
    throw new InvalidSettingError("presets", "unknown-preset", { name, hint });
  }
  const preset = presets[key];
  try {
    return typeof preset === "string"
      ? applyFlagText(base, preset)
      : { ...base, ...readOptions(preset) };
  } catch (error) {
    throw new InvalidSettingError("presets", "invalid-preset", { name: key, cause: error });
  }
}

/** Like `applyPreset`, but preserves the `exclude` patterns that the user added to `current`. */
export function mergePreset(current: Options, name: string, scope: vscode.Uri): Options {
  const settings = getConfiguredOptions(scope);
  const added = current.exclude.filter((pattern) => !settings.exclude.includes(pattern));
  const options = applyPreset(current, name, scope);
  return { ...options, exclude: [...new Set([...options.exclude, ...added])] };
}

/** Returns the key of `presets` that matches `name`, ignoring case if there is no exact match. */
function findName(presets: Presets, name: string): string | undefined {
  if (Object.hasOwn(presets, name)) return name;
  return Object.keys(presets).find((key) => key.toLowerCase() === name.toLowerCase());
}

/** Asks for a name, and saves the difference from the settings as a preset. Returns the name. */
export async function savePreset(options: Options, scope: vscode.Uri): Promise<string | undefined> {
  const existing = getPresets(scope);
  const severity = vscode.InputBoxValidationSeverity.Warning;
  const warning = { message: "This replaces the preset of that name.", severity };
  const input = await vscode.window.showInputBox({
    title: "Save as Preset",
    prompt: "A name for these options",
    ignoreFocusOut: true,
    validateInput: (text) => (Object.hasOwn(existing, text.trim()) ? warning : undefined),
  });
  const name = input?.trim();
  if (!name) return undefined;
  const configuration = vscode.workspace.getConfiguration("treescribe", scope);
  const userPresets = configuration.inspect<Presets>("presets")?.globalValue;
  const presets = { ...userPresets, [name]: diffOptions(options, getConfiguredOptions(scope)) };
  await configuration.update("presets", presets, vscode.ConfigurationTarget.Global);
  showStatus(`$(check) Saved the preset "${escapeLabel(name)}"`);
  return name;
}

/** Applies a command's argument: a `preset`, then `flags`, then options by the settings' names. */
export function applyCommandOptions(
  options: Options,
  argument: object,
  scope: vscode.Uri | undefined,
): Options {
  const { preset, flags, ...named } = argument as { preset?: string; flags?: string };
  if (preset !== undefined) options = applyPreset(options, String(preset), scope);
  if (flags !== undefined) options = applyFlagText(options, String(flags));
  return { ...options, ...readOptions(named) };
}
