import * as vscode from "vscode";
import { getErrorMessage, tryOrUndefined } from "../../core/base/errors";
import { getOptionLabel, type OptionName, type Options } from "../../core/options/optionTable";
import { diffOptions, readOptions, settingEntries } from "../../core/options/readSettings";
import { escapeLabel, showError, showStatus, waitForPick } from "../commands";
import { copyTarget } from "../copy/copy";
import { insertTree } from "../copy/insertTree";
import { openAsTree } from "../copy/openAsTree";
import { host } from "../host";
import { askForBudget, describeBudget } from "../prompts/askForBudget";
import {
  applyFlagText,
  getConfiguredOptions,
  withPruneForInclude,
} from "../settings/currentSettings";
import { getPresets, mergePreset, savePreset } from "../settings/presets";
import { anchorGlobs, type RenderTarget } from "../workspace/renderTarget";
import { getUriName } from "../workspace/uris";
import { askForValue, describeValue, PICKER_OPTIONS } from "./optionValues";
import { SampleEditor } from "./sample";

const LAST_CHOICE_KEY = "lastChoice";

/** What `exclude` treats as syntax and `-I` takes literally: commas, braces and a leading `!`. */
const EXCLUDE_SYNTAX = /\\.|[,{}]|(?<=^|\|)!/g;

interface PickerItem extends vscode.QuickPickItem {
  /** Returns the options to change, if any. The picker then reopens. */
  change?(): Partial<Options> | Promise<Partial<Options> | void>;
  /** Runs after the picker has closed. */
  finish?(target: RenderTarget): Promise<void>;
}

/** Implements "Copy as Tree…": a list of options that also accepts flags, above a live sample. */
export async function copyWith(target: RenderTarget): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  const finalActions: PickerItem[] = [
    { label: "$(copy) Copy", finish: copyTarget },
    { label: "$(go-to-file) Open in an Editor", finish: openAsTree },
  ];
  if (editor)
    finalActions.push({
      label: "$(insert) Insert at the Cursor",
      finish: (chosen) => insertTree(chosen, editor),
    });
  const sample = new SampleEditor(target);
  const createItems = (options: Options): PickerItem[] => [
    ...finalActions,
    ...createDefaultItems(target, options),
    { label: "Presets", kind: vscode.QuickPickItemKind.Separator },
    ...Object.keys(getPresets(target.uri)).map((name) => ({
      label: `$(bookmark) ${escapeLabel(name)}`,
      change: () => mergePreset(options, name, target.uri),
    })),
    {
      label: "$(save) Save as Preset…",
      change: async () => void (await savePreset(options, target.uri)),
    },
    { label: "Options", kind: vscode.QuickPickItemKind.Separator },
    ...createOptionItems(target, options, sample),
  ];
  const title = `Copy ${getUriName(target.uri)} as Tree`;
  let options = withLastChoice(target);
  let item: PickerItem | undefined;
  try {
    await sample.open();
    do {
      [item, options] = await showOptionPicker(title, createItems, options, sample);
      try {
        options = mergeDropPatterns({ ...options, ...(await item?.change?.()) });
      } catch (error) {
        showError(error);
      }
    } while (item?.change);
  } finally {
    await sample.close();
  }
  if (item?.finish === undefined) return;
  storeLastChoice(diffOptions(options, target.options));
  await item.finish({ ...target, options });
}

/** Returns the items that save or reset the options, if these differ from the target's. */
function createDefaultItems(target: RenderTarget, options: Options): PickerItem[] {
  const changed = Object.keys(diffOptions(options, target.options)) as OptionName[];
  const describeOptions = (names: readonly OptionName[]): string =>
    names.map((name) => `${getOptionLabel(name)}: ${describeValue(options[name])}`).join(" · ");
  const storable = settingEntries.map(([name]) => name).filter((name) => changed.includes(name));
  const flagsOnly = describeOptions(changed.filter((name) => !storable.includes(name)));
  const warning = flagsOnly && `Only for this copy, because it has no setting: ${flagsOnly}`;
  const saveItem: PickerItem = {
    label: "$(pin) Copy, and Make This the Default",
    description: describeOptions(storable),
    detail: warning || undefined,
    async finish(chosen) {
      await copyTarget(chosen);
      await saveAsDefaults(chosen, storable);
      // The settings now contain the choice, and a later change to them must take effect.
      storeLastChoice({});
      showStatus(`$(check) ${describeOptions(storable)} is now the default. ${warning}`);
    },
  };
  const resetItem: PickerItem = {
    label: "$(discard) Reset to the Default",
    description: flagsOnly,
    change() {
      storeLastChoice({});
      return target.options;
    },
  };
  return [...(storable.length > 0 ? [saveItem] : []), ...(changed.length > 0 ? [resetItem] : [])];
}

function createOptionItems(
  target: RenderTarget,
  options: Options,
  sample: SampleEditor,
): PickerItem[] {
  // An option that a flag or a preset changed gets a row too, so that every change is visible.
  const changed = Object.keys(diffOptions(options, target.options)) as OptionName[];
  const names = new Set([...PICKER_OPTIONS, ...changed.filter((name) => !name.startsWith("fit"))]);
  const items = [...names].map((name): PickerItem => ({
    label: getOptionLabel(name),
    description: describeValue(options[name]),
    async change() {
      const withValue = (value: unknown): Options => ({
        ...options,
        ...withPruneForInclude(options, { [name]: value }, target.uri),
      });
      const value = await askForValue(name, options[name], (next) => sample.show(withValue(next)));
      return withValue(value ?? options[name]);
    },
  }));
  return items.toSpliced(2, 0, {
    label: "Fit",
    description: describeBudget(options),
    change: askForBudget,
  });
}

/** Shows the picker until an item is accepted. Input that starts with a dash is parsed as flags. */
async function showOptionPicker(
  title: string,
  createItems: (options: Options) => PickerItem[],
  base: Options,
  sample: SampleEditor,
): Promise<[PickerItem | undefined, Options]> {
  const picker = vscode.window.createQuickPick<PickerItem>();
  const items = createItems(base);
  let options = base;
  Object.assign(picker, { title, items, ignoreFocusOut: true });
  picker.placeholder = "Pick an option, or type flags such as -L 2 -I dist";
  picker.onDidChangeValue((text) => {
    options = base;
    try {
      if (!text.trimStart().startsWith("-")) picker.items = items;
      else {
        options = mergeDropPatterns(applyFlagText(base, text));
        const label = "$(settings) Apply These Flags and Continue";
        const actions = createItems(options).filter((item) => item.finish);
        actions.push({ label, change: () => ({}) });
        picker.items = actions.map((item) => ({ ...item, alwaysShow: true }));
      }
      void sample.show(options);
    } catch (error) {
      const label = `$(error) ${escapeLabel(getErrorMessage(error))}`;
      picker.items = [{ label, alwaysShow: true }];
    }
  });
  void sample.show(base);
  const picked = await waitForPick(picker, (item) => item.change ?? item.finish);
  return [picked, options];
}

/** Moves the patterns of `-I` to `exclude`, which has a row in the picker and a setting. */
function mergeDropPatterns(options: Options): Options {
  const patterns = options.dropPatterns.map((pattern) =>
    pattern.replace(EXCLUDE_SYNTAX, (text) => (text.length > 1 ? text : `\\${text}`)),
  );
  return { ...options, exclude: [...new Set([...options.exclude, ...patterns])], dropPatterns: [] };
}

/** Returns the settings, overridden by the last choice and then by the command's options. */
function withLastChoice({ parts, options }: RenderTarget): Options {
  const settings = getConfiguredOptions(parts[0].uri);
  // The stored choice may have an option that this version does not support.
  const last = tryOrUndefined(() =>
    readOptions(host.context.workspaceState.get(LAST_CHOICE_KEY, {})),
  );
  return mergeDropPatterns({ ...settings, ...last, ...diffOptions(options, settings) });
}

/** `changes` omits the target's own options, such as the sidebar's filter. */
function storeLastChoice(changes: Partial<Options>): void {
  void host.context.workspaceState.update(LAST_CHOICE_KEY, changes);
}

/** Writes each option of `names` to the narrowest settings scope that defines it, or the user's. */
async function saveAsDefaults(
  { parts, options }: RenderTarget,
  names: OptionName[],
): Promise<void> {
  const { Global, Workspace, WorkspaceFolder } = vscode.ConfigurationTarget;
  const configuration = vscode.workspace.getConfiguration("treescribe", parts[0].uri);
  // Patterns in a setting must be relative to the workspace folder, not to the tree's root.
  const values = anchorGlobs(options, parts[0].uri);
  for (const name of names) {
    const { workspaceFolderValue, workspaceValue } = configuration.inspect(name) ?? {};
    const outerScope = workspaceValue === undefined ? Global : Workspace;
    const scope = workspaceFolderValue === undefined ? outerScope : WorkspaceFolder;
    await configuration.update(name, values[name], scope);
  }
}
