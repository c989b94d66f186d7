import * as vscode from "vscode";
import { formatCount } from "../../core/base/text";
import { hasBudget, NO_BUDGET, type Budget, type Options } from "../../core/options/optionTable";
import { characterBudgets } from "../../core/options/rows/formatOptions";
import { withProgress } from "../progress";
import { openTargetTree } from "../render/renderPipeline";
import { withTargetOptions, type RenderTarget } from "../workspace/renderTarget";
import { getUriName } from "../workspace/uris";
import { readTreeLevels } from "./askForDirectory";

const POSITIVE_INTEGER = /^[1-9]\d*$/;
/** The number of lines that fit on a reader's screen. */
const SCREEN_LINES = 40;
const MAX_COUNTED_ENTRIES = 5000;
const MAX_DEPTH_CHOICES = 4;

const BUDGET_UNITS = { fit: "line", fitChars: "character", fitTokens: "token" };

export function describeBudget(budget: Budget): string {
  const limits = (Object.keys(BUDGET_UNITS) as (keyof Budget)[]).map(
    (name) => budget[name] > 0 && formatCount(budget[name], BUDGET_UNITS[name]),
  );
  return limits.filter(Boolean).join(", ") || "no limit";
}

export async function askForBudget(): Promise<Budget | undefined> {
  const items: (vscode.QuickPickItem & { budget?: Budget; optionName?: keyof Budget })[] = [
    ...Object.entries(characterBudgets).map(([label, fitChars]) => {
      const budget = { ...NO_BUDGET, fitChars };
      return { label, description: describeBudget(budget), budget };
    }),
    { label: "Lines…", optionName: "fit" },
    { label: "Characters…", optionName: "fitChars" },
    { label: "Tokens…", optionName: "fitTokens" },
    { label: "No Limit", budget: NO_BUDGET },
  ];
  const prompt = { title: "Fit the Tree", ignoreFocusOut: true };
  const item = await vscode.window.showQuickPick(items, prompt);
  if (item?.optionName === undefined) return item?.budget;
  const input = await vscode.window.showInputBox({
    ...prompt,
    prompt: `How many ${BUDGET_UNITS[item.optionName]}s at most?`,
    validateInput: (text) =>
      POSITIVE_INTEGER.test(text) ? undefined : "This must be a whole number.",
  });
  return input === undefined ? undefined : { ...NO_BUDGET, [item.optionName]: Number(input) };
}

/** Offers a depth limit or a budget if the tree is long. Returns undefined if the user cancels. */
export async function askToShorten(target: RenderTarget): Promise<RenderTarget | undefined> {
  if (hasBudget(target.options) || target.options.perFolder > 0) return target;
  const { levels, isComplete } = await withProgress("Counting the entries", async (scheduler) =>
    readTreeLevels(await openTargetTree(target, scheduler), MAX_COUNTED_ENTRIES),
  );
  let total = target.options.root === false ? 0 : 1;
  const lineCountsByDepth = levels.map((level) => (total += level.length));
  if (total <= SCREEN_LINES) return target;

  const totalText = isComplete
    ? formatCount(total, "line")
    : `more than ${formatCount(MAX_COUNTED_ENTRIES, "line")}`;
  const depths = lineCountsByDepth.slice(0, Math.min(MAX_DEPTH_CHOICES, levels.length - 1));
  const choices: (vscode.QuickPickItem & { options?: Partial<Options> })[] = [
    {
      label: `Fit to ${SCREEN_LINES} Lines`,
      description: "counts what it omits",
      options: { fit: SCREEN_LINES },
    },
    ...depths.map((lines, index) => ({
      label: `Depth ${index + 1}`,
      description: `gives ${formatCount(lines, "line")}`,
      options: { maxDepth: index + 1 },
    })),
    { label: "Another Budget…" },
    { label: "The Whole Tree", description: `gives ${totalText}`, options: {} },
  ];
  const choice = await vscode.window.showQuickPick(choices, {
    title: `The tree of ${getUriName(target.uri)} has ${totalText}`,
    placeHolder: "How much of it?",
  });
  const options = choice && (choice.options ?? (await askForBudget()));
  return options && withTargetOptions(target, options);
}
