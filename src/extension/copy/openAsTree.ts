import * as vscode from "vscode";
import { CancelledError } from "../../core/base/scheduler";
import { toBytes } from "../../core/base/strayBytes";
import { formatCount } from "../../core/base/text";
import type { Options } from "../../core/options/optionTable";
import { getStyle } from "../../core/render/styles";
import { supportsEscapeCodes } from "../../core/theme/appearance";
import { withProgress } from "../progress";
import { askForBudget } from "../prompts/askForBudget";
import { renderTarget, type TargetRenderResult } from "../render/renderPipeline";
import { getEditorSetting } from "../settings/currentSettings";
import { loadEditorTheme } from "../theme/editorTheme";
import { registerOpenedTree } from "../workspace/openedTrees";
import { withTargetOptions, type RenderTarget } from "../workspace/renderTarget";
import { joinUri } from "../workspace/uris";
import { reportResult } from "./status";

export function getOutputLanguage(options: Options): string {
  const { language } = getStyle(options.style);
  return options.fence ? "markdown" : language === "text" ? "tree" : language;
}

export async function openAsTree(target: RenderTarget): Promise<void> {
  const theme = await loadEditorTheme(target.options, target.uri);
  const stats = theme.needsStats && supportsEscapeCodes(target.options) && { needsStats: true };
  const result = await withProgress("Rendering the tree", (scheduler) =>
    renderTarget(target, scheduler, {
      retention: "spans",
      adjust: (walk) => ({ ...walk, ...stats }),
    }),
  );
  await showRenderResult(target, result);
}

/** Opens `result` in an untitled document, and registers that for colors and links. */
export async function showRenderResult(
  target: RenderTarget,
  result: TargetRenderResult,
): Promise<void> {
  const language = getOutputLanguage(target.options);
  const document = await vscode.workspace.openTextDocument({ content: result.text, language });
  registerOpenedTree({ document, target, result });
  await vscode.window.showTextDocument(document);
  reportResult(target, result);
}

/** Returns a sentence about `subject` if `result` exceeds `treescribe.confirmAbove`. */
export function findSizeWarning(
  subject: string,
  { uri }: RenderTarget,
  { totals }: TargetRenderResult,
): string | undefined {
  const limit = getEditorSetting("confirmAbove", uri);
  if (limit === 0 || totals.rowCount <= limit) return undefined;
  return `${subject} has ${formatCount(totals.rowCount, "entry", "entries")}, more than treescribe.confirmAbove allows.`;
}

/**
 * Renders `target` with progress. If it exceeds `treescribe.confirmAbove`, asks whether to continue,
 * fit, open or save it. Returns the result to copy or insert, or undefined if there is none.
 */
export async function renderWithSizeCheck(
  target: RenderTarget,
  verb: "Copy" | "Insert",
  { document, controller }: { document?: vscode.Uri; controller?: AbortController },
): Promise<TargetRenderResult | undefined> {
  const render = (title: string, budget = {}): Promise<TargetRenderResult> =>
    withProgress(
      title,
      (scheduler) => renderTarget(withTargetOptions(target, budget), scheduler, { document }),
      controller,
    );
  const result = await render(verb === "Copy" ? "Copying the tree" : "Rendering the tree");
  const message = findSizeWarning("This tree", target, result);
  if (message === undefined) return result;
  const [proceed, fit, open, save] = [`${verb} Anyway`, "Fit…", "Open", "Save…"];
  const choice = await vscode.window.showWarningMessage(message, fit, open, save, proceed);
  if (choice === proceed) return result;
  const budget = choice === fit ? await askForBudget() : undefined;
  if (budget) return render("Fitting the tree", budget);
  if (choice === open) await openAsTree(target);
  else if (choice === save) {
    const uri = await vscode.window.showSaveDialog({ defaultUri: joinUri(target.uri, "tree.txt") });
    if (uri) await vscode.workspace.fs.writeFile(uri, toBytes(result.text));
  } else throw new CancelledError();
  return undefined;
}
