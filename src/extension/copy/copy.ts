import * as vscode from "vscode";
import { UserError } from "../../core/base/errors";
import { CancelledError, LatestRun } from "../../core/base/scheduler";
import { formatCount } from "../../core/base/text";
import type { Options } from "../../core/options/optionTable";
import { characterBudgets } from "../../core/options/rows/formatOptions";
import { countOmissionReasons, formatOmissionCounts } from "../../core/walk/selection/omissions";
import { showStatusItem } from "../commands";
import { getSidebar } from "../extension";
import type { TargetRenderResult } from "../render/renderPipeline";
import { withClipboard } from "../workspace/clipboard";
import { statUri } from "../workspace/fileSystems";
import {
  createRenderTarget,
  withTargetOptions,
  type RenderTarget,
} from "../workspace/renderTarget";
import { deduplicateUris, findInWorkspace, getTabFiles, getWorkspaceUris } from "../workspace/uris";
import { renderWithSizeCheck } from "./openAsTree";
import { getCheckedSelection, resolveRenderTarget } from "./selection";
import { reportResult } from "./status";

const ISSUE_BUDGET = characterBudgets["GitHub issue"];

/** Copies the same tree again within a budget of `fitChars` characters. */
type Refit = (fitChars: number) => Promise<unknown>;

/** Each copy aborts the pending one, so that the latest wins. */
export const clipboardRun = new LatestRun();
let fitOffer: { refit: Refit; item: vscode.Disposable } | undefined;

/** Copies the tree of the resources that `args` select, with its options changed by `restyle`. */
export async function copySelection(
  args: readonly unknown[],
  restyle = (options: Options): Options => options,
): Promise<void> {
  const claim = clipboardRun.restart();
  const target = await resolveRenderTarget(args, true);
  if (target === undefined) return;
  await copyTarget({ ...target, options: restyle(target.options) }, claim);
}

/** Copies the sidebar's tree, or its checked entries if it shows checkboxes. */
export async function copySidebar(): Promise<void> {
  const { state } = getSidebar();
  const claim = clipboardRun.restart();
  const parts = getWorkspaceUris().map((uri) => ({ uri }));
  if (parts.length === 0) throw new UserError("no-workspace-folder");
  const selection = state.hasCheckboxes
    ? await getCheckedSelection()
    : { parts, overrides: state.getOverrides() };
  if (selection === undefined) throw new UserError("no-checked-entries");
  await copyTarget(createRenderTarget(selection), claim);
}

/** Enables the code fence, except for the `markdown` style, which is Markdown already. */
export function withMarkdownFence(options: Options): Options {
  return { ...options, fence: options.style !== "markdown" };
}

export async function copyTarget(
  target: RenderTarget,
  claim = clipboardRun.restart(),
): Promise<void> {
  const isLatest = (): boolean => claim.signal === clipboardRun.signal;
  try {
    const result = await renderWithSizeCheck(target, "Copy", { controller: claim });
    if (result === undefined || !isLatest()) return;
    await copyResult(target, result, (fitChars) =>
      copyTarget(withTargetOptions(target, { fitChars })),
    );
  } catch (error) {
    if (isLatest() || !(error instanceof CancelledError)) throw error;
  }
}

/** Writes `result` to the clipboard and reports it. Offers `refit` if it is too long for an issue. */
export async function copyResult(
  target: RenderTarget,
  result: TargetRenderResult,
  refit: Refit,
): Promise<void> {
  await withClipboard((clipboard) => clipboard.writeText(result.text));
  reportResult(target, result, "Copied");
  fitOffer?.item.dispose();
  fitOffer = undefined;
  if (result.text.length <= ISSUE_BUDGET) return;
  const item = showStatusItem("fit", {
    name: "Treescribe: Fit the Copy",
    text: "$(fold) Fit to a GitHub Issue",
    tooltip: `The copy has ${formatCount(result.text.length, "character")}, more than fits a GitHub issue. Click to copy a tree that fits.`,
    backgroundColor: new vscode.ThemeColor("statusBarItem.warningBackground"),
    command: "treescribe.fitCopy",
  });
  fitOffer = { refit, item };
}

export async function fitCopy(): Promise<void> {
  fitOffer?.item.dispose();
  await fitOffer?.refit(ISSUE_BUDGET);
}

/** Copies a tree of the files that are open in tabs, rooted at their workspace folders. */
export async function copyOpenEditors([argument]: readonly unknown[]): Promise<void> {
  const files = vscode.window.tabGroups.all.flatMap((group) => group.tabs).flatMap(getTabFiles);
  const selections = new Map<vscode.Uri, Map<string, boolean>>();
  const reasons: string[] = [];
  for (const uri of deduplicateUris(files)) {
    const location = findInWorkspace(uri);
    if (uri.scheme === "untitled") reasons.push("never saved");
    else if (location === undefined) reasons.push("outside the workspace");
    else if ((await statUri(uri)) === undefined) reasons.push("deleted");
    else {
      const selection = selections.get(location.directory) ?? new Map<string, boolean>();
      selections.set(location.directory, selection.set(location.path, true));
    }
  }
  const parts = [...selections].map(([uri, selection]) => ({ uri, selection }));
  const omitted = countOmissionReasons(reasons);
  if (parts.length === 0) {
    const others = omitted.size > 0 ? `, only ${formatOmissionCounts(omitted)}` : "";
    throw new UserError("no-open-workspace-files", { omitted: others });
  }
  // A menu passes its context object, which contains no options.
  const isFromMenu = argument instanceof vscode.Uri || "groupId" in Object(argument);
  const options = isFromMenu ? {} : (Object(argument) as object);
  await copyTarget(createRenderTarget({ parts, omitted, argument: options }));
}
