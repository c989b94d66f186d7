// The controls of the options pane. Each sends its changes, and displays the state that comes back.
import {
  getOption,
  getOptionLabel,
  type OptionName,
  type Options,
} from "../../core/options/optionTable";
import { columnType } from "../../core/options/rows/decorationOptions";
import { characterBudgets } from "../../core/options/rows/formatOptions";
import { splitPatterns } from "../../core/walk/filter/patternList";
import type { ControlState } from "../../extension/preview/messages";
import { createElement, createToolButton, setShadowAria } from "../elements";
import { onMessage, sendAction, sendMessage } from "../extensionApi";

const INPUT_DEBOUNCE_MS = 200;
const THOUSANDS_SEPARATOR = /,(?=\d{3}\b)/g;
const COLUMNS = ["size", "date", "permissions", "owner", "group", "inode", "device"] as const;

/** The labels that are not just the capitalized value. */
const VALUE_LABELS: Record<string, string | undefined> = {
  ascii: "ASCII",
  custom: "Custom glyphs",
  markdown: "Markdown list",
  tree: "tree (classic)",
  json: "JSON",
  xml: "XML",
  html: "HTML",
  yaml: "YAML",
  "mermaid-tree": "Mermaid tree view",
  starlight: "Starlight FileTree",
  latex: "LaTeX",
  natural: "Name",
  name: "Name (byte order)",
  modified: "Modification time",
  changed: "Change time (ctime)",
  "sort none": "Unsorted",
  foldersFirst: "Directories first",
  filesFirst: "Files first",
  bytes: "Bytes (1536)",
  binary: "Binary (1.5K)",
  si: "SI (1.5k)",
  nerd: "Nerd Font",
  lf: "From lf",
  auto: "Automatic",
  dircolors: "dircolors",
  builtin: "Built-in",
  group: "Owner's group",
};

const PLACEHOLDERS: Partial<Record<OptionName, string>> = {
  maxDepth: "All levels",
  perFolder: "All entries",
  include: "e.g. *.ts, src/**",
  exclude: "e.g. *.test.ts, docs",
  collapse: "e.g. node_modules, dist",
};

/** Creates the grid items that edit the option `name`, according to its type. */
export function createOptionField(name: OptionName): HTMLElement | HTMLElement[] {
  const { type, defaultValue, help } = getOption(name);
  const caption = { label: getOptionLabel(name), title: help.replaceAll("`", "") };
  if (name === "columns") return COLUMNS.map(createColumnCheckbox);
  if (typeof defaultValue === "boolean") {
    const isChecked = (options: Options): boolean => options[name] !== false;
    return createCheckbox(caption, isChecked, (value) => ({ [name]: value }));
  }
  const values = (type.schema.enum ?? type.schema.examples) as string[] | undefined;
  if (values === undefined) return createTextField(name, caption);
  const choices = values.map((value) => ({ value, label: getValueLabel(name, value) }));
  return createSelect(
    caption,
    ({ options }) => [options[name] as string, choices],
    (value) => sendOptions({ [name]: value }),
  );
}

export function createPresetField(): HTMLElement {
  // A value is the preset's name after a colon, since a preset may be named "custom".
  return createSelect(
    { label: "Preset", title: "Changes only the options that the preset specifies.", isWide: true },
    ({ presets, activePresets }) => {
      const toChoice = (name: string): Choice => ({
        value: `:${name}`,
        label: name || "Your settings",
      });
      const choices = ["", ...presets].map(toChoice);
      if (activePresets && activePresets.length <= 1) return [`:${activePresets.join()}`, choices];
      const label = activePresets?.join(" + ") ?? "Custom (not saved)";
      return ["custom", [...choices, { value: "custom", label }]];
    },
    (value) => value !== "custom" && sendMessage({ type: "preset", name: value.slice(1) }),
    createToolButton("save", "Save as Preset…", () => sendAction("savePreset")),
  );
}

/** Creates the dropdown that sets `fitChars` to one of `characterBudgets`, or to no limit. */
export function createBudgetField(): HTMLElement {
  const budgets = Object.entries({ "No character limit": 0, ...characterBudgets });
  const choices = budgets.map(([label, limit]) => ({ value: String(limit), label }));
  const title = "Shortens the text to the character limit of its destination.";
  return createSelect(
    { label: "Budget", title, isWide: true },
    ({ options }) => [String(options.fitChars), choices],
    (value) => sendOptions({ fitChars: Number(value) }),
  );
}

type Caption = { label: string; title: string; isWide?: boolean };
type Choice = { value: string; label: string };

function getValueLabel(name: OptionName, value: string): string {
  const label = VALUE_LABELS[`${name} ${value}`] ?? VALUE_LABELS[value];
  return label ?? value[0].toUpperCase() + value.slice(1);
}

function sendOptions(options: Partial<Options>, isTyped = false): void {
  sendMessage({ type: "set", options, isTyped });
}

function addCaption({ label, title, isWide }: Caption, ...controls: HTMLElement[]): HTMLElement {
  const onclick = (): void => controls[0].focus();
  return createElement(
    "div",
    { className: isWide ? "field wide" : "field" },
    createElement("span", { className: "label", ariaHidden: "true", title, onclick }, label),
    createElement("div", { className: "control" }, ...controls),
  );
}

function createCheckbox(
  caption: Caption,
  isChecked: (options: Options) => boolean,
  getChanges: (isChecked: boolean, options: Options) => Partial<Options>,
): HTMLElement {
  const checkbox = createElement("vscode-checkbox", caption);
  onMessage("controls", ({ options }) => {
    checkbox.checked = isChecked(options);
    checkbox.onchange = () => sendOptions(getChanges(checkbox.checked, options));
    // After a click, the inner input would report a stale state to screen readers.
    void setShadowAria(checkbox, "input", { ariaChecked: String(checkbox.checked) });
  });
  return checkbox;
}

function createColumnCheckbox(name: Options["columns"][number]): HTMLElement {
  return createCheckbox(
    { label: getValueLabel("columns", name), title: columnType.choices[name] },
    ({ columns }) => columns.includes(name),
    (isChecked, { columns }) => ({
      columns: isChecked ? [...columns, name] : columns.filter((column) => column !== name),
    }),
  );
}

/** Creates a drop-down list. A value that is not among the choices is listed as "Custom". */
function createSelect(
  caption: Caption,
  getChoices: (state: ControlState) => [selected: string, choices: Choice[]],
  onChange: (value: string) => void,
  ...buttons: HTMLElement[]
): HTMLElement {
  const select = createElement("vscode-single-select", { label: caption.label });
  select.addEventListener("change", () => onChange(select.value));
  let previousJson = "";
  onMessage("controls", (state) => {
    const [selected, choices] = getChoices(state);
    const isListed = choices.some(({ value }) => value === selected);
    const options = isListed ? choices : [...choices, { value: selected, label: "Custom" }];
    // The list may be open, so it is rebuilt only if it has changed.
    if (JSON.stringify(options) !== previousJson) select.options = options;
    previousJson = JSON.stringify(options);
    select.value = selected;
  });
  return addCaption(caption, select, ...buttons);
}

/** Creates a field for a list of patterns or a count (empty for 0), and the element for its error. */
function createTextField(name: OptionName, { label, title }: Caption): HTMLElement[] {
  const { type } = getOption(name);
  const placeholder = PLACEHOLDERS[name] ?? "No limit";
  const input = createElement("vscode-textfield", { label, placeholder, spellcheck: false });
  const error = createElement("div", { className: "field-error", role: "alert" });
  const parseValue = (text: string): unknown =>
    type.isList ? splitPatterns(text) : Number(text.replace(THOUSANDS_SEPARATOR, ""));
  const formatValue = (value: unknown): string =>
    Array.isArray(value) ? value.join(", ") : String((value as number) || "");
  let timer: ReturnType<typeof setTimeout> | undefined;
  let appliedText = "";
  const setError = (message: string): void => {
    input.invalid = message !== "";
    error.textContent = message;
  };
  const commitInput = (): void => {
    if (timer === undefined) return;
    clearTimeout(timer);
    timer = undefined;
    const value = type.validate(parseValue(input.value));
    setError(value === undefined ? `${label} must be ${type.expected}.` : "");
    if (value === undefined) return;
    appliedText = formatValue(value);
    sendOptions({ [name]: value }, true);
  };
  input.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(commitInput, INPUT_DEBOUNCE_MS);
  });
  // Losing the focus commits immediately, so that a click on Copy includes the input.
  input.addEventListener("focusout", commitInput);
  input.addEventListener("change", commitInput);
  onMessage("controls", ({ options }) => {
    if (document.hasFocus() && document.activeElement === input) return;
    // Invalid input and its error remain until it is fixed, or a preset or undo sets the option.
    if (error.textContent && formatValue(options[name]) === appliedText) return;
    input.value = appliedText = formatValue(options[name]);
    setError("");
  });
  return [addCaption({ label, title, isWide: type.isList }, input), error];
}
