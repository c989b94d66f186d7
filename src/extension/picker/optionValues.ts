import * as vscode from "vscode";
import { getErrorMessage } from "../../core/base/errors";
import { CancelledError } from "../../core/base/scheduler";
import { getOption, getOptionLabel, type OptionName } from "../../core/options/optionTable";
import { splitPatterns } from "../../core/walk/filter/patternList";
import { escapeLabel, escapeNotification } from "../commands";
import { runCancellable } from "../progress";

const WARNING_TIMEOUT_MS = 700;

/** The options that the picker lists, in order. All others can be typed as flags. */
export const PICKER_OPTIONS: readonly OptionName[] = [
  "style",
  "maxDepth",
  "perFolder",
  "include",
  "exclude",
  "collapse",
  "gitignore",
  "hidden",
  "foldersOnly",
  "prune",
  "condense",
  "followLinks",
  "fileLimit",
  "sort",
  "reverse",
  "group",
  "columns",
  "sizeUnits",
  "folderSizes",
  "fullPaths",
  "folderSlash",
  "describe",
  "counts",
  "info",
  "report",
  "fence",
  "details",
];

export function describeValue(value: unknown): string {
  if (typeof value === "boolean") return value ? "on" : "off";
  return escapeLabel(value === 0 ? "no limit" : [value].flat().join(", ") || "none");
}

/** Renders the sample with `value`, and returns the warnings for patterns that match nothing. */
type ValuePreview = (value: unknown) => Promise<string[]>;

type SchemaChoices = { enum?: string[]; markdownEnumDescriptions?: string[] };

/** Asks for a new value of option `name`, and previews each candidate. Undefined if cancelled. */
export async function askForValue(
  name: OptionName,
  current: unknown,
  preview: ValuePreview,
): Promise<unknown> {
  if (typeof current === "boolean") return !current;
  const { type } = getOption(name);
  const { enum: names, markdownEnumDescriptions: descriptions } = (type.schema.items ??
    type.schema) as SchemaChoices;
  if (names === undefined) return askForText(name, current, preview);

  const items = names.map((label, index) => ({
    label,
    description: descriptions?.[index].replaceAll("`", ""),
    picked: Array.isArray(current) && current.includes(label),
  }));
  const prompt = { title: getOptionLabel(name), ignoreFocusOut: true };
  if (type.isList) {
    const picked = await vscode.window.showQuickPick(items, { ...prompt, canPickMany: true });
    return picked?.map(({ label }) => label);
  }
  items.sort((a, b) => Number(b.label === current) - Number(a.label === current));
  const onDidSelectItem = (item: vscode.QuickPickItem): void => void preview(item.label);
  return (await vscode.window.showQuickPick(items, { ...prompt, onDidSelectItem }))?.label;
}

async function askForText(
  name: OptionName,
  current: unknown,
  preview: ValuePreview,
): Promise<unknown> {
  const { type, help } = getOption(name);
  const parseScalar = typeof current === "number" ? Number : String;
  const parseValue = (text: string): unknown =>
    type.validate(type.isList ? parsePatternInput(text) : parseScalar(text));
  const input = await vscode.window.showInputBox({
    title: getOptionLabel(name),
    prompt: help.replaceAll("`", "") + (type.isList ? " Separate them with commas or spaces." : ""),
    value: Array.isArray(current) ? formatPatternInput(current) : String((current as string) || ""),
    ignoreFocusOut: true,
    async validateInput(text) {
      try {
        const value = parseValue(text);
        if (value === undefined) return `This must be ${type.expected}.`;
        // Enter waits for the validation, so a search of a large tree must time out.
        const [warning] = await runCancellable({ timeoutMs: WARNING_TIMEOUT_MS }, () =>
          preview(value),
        );
        const severity = vscode.InputBoxValidationSeverity.Warning;
        return warning && { message: escapeNotification(warning), severity };
      } catch (error) {
        return error instanceof CancelledError ? undefined : getErrorMessage(error);
      }
    },
  });
  return input === undefined ? undefined : parseValue(input);
}

/** A quoted name, or a run of characters in which spaces are escaped or inside braces. */
const TOKEN = /!?'[^']*'|!?"[^"]*"|(?:\{[^{}]*\}|\\[^]|\S)+/g;
const QUOTED = /^(!?)(?:'([^']*)'|"([^"]*)")$/;
const QUOTES = /^!?['"]|\s['"]/;

/**
 * Parses the patterns of an input box. Commas, bars and spaces separate them, and quotes or a
 * backslash preserve a space.
 */
function parsePatternInput(text: string): string[] {
  const lists = QUOTES.test(text) ? [text] : splitPatterns(text);
  return lists
    .flatMap((list) => list.match(TOKEN) ?? [])
    .flatMap((token) => {
      const [, sign, single, double] = QUOTED.exec(token) ?? [];
      return sign === undefined ? splitPatterns(token) : [sign + (single ?? double)];
    })
    .filter((pattern) => pattern !== "");
}

/** Formats `patterns` so that `parsePatternInput` returns them. */
function formatPatternInput(patterns: readonly string[]): string {
  const quotePattern = (pattern: string): string => {
    if (parsePatternInput(pattern).join() === pattern) return pattern;
    return pattern.includes("'") ? `"${pattern}"` : `'${pattern}'`;
  };
  return patterns.map(quotePattern).join(", ");
}
