import * as vscode from "vscode";
import { formatCount } from "../../core/base/text";
import { getMermaidWarning } from "../../core/render/mermaidLimits";
import { formatOmissionCounts, type OmissionCounts } from "../../core/walk/selection/omissions";
import { escapeLabel } from "../commands";
import type { TargetRenderResult } from "../render/renderPipeline";
import type { RenderTarget } from "../workspace/renderTarget";
import { getUriName } from "../workspace/uris";

const TIMEOUT_MS = 10_000;

/** The current status message. Each new one replaces it, since it describes an earlier copy. */
let statusMessage: vscode.Disposable | undefined;

/** Shows `summary` and the counts of omitted entries in the status bar. */
export function showResultStatus(
  summary: string | undefined,
  omitted: OmissionCounts | undefined,
): void {
  const sentences = summary ? [summary] : [];
  if (omitted?.size) sentences.push(`Omitted: ${formatOmissionCounts(omitted)}`);
  statusMessage?.dispose();
  if (sentences.length === 0) return;
  const icon = summary === undefined ? "info" : "check";
  statusMessage = vscode.window.setStatusBarMessage(
    `$(${icon}) ${sentences.join(". ")}`,
    TIMEOUT_MS,
  );
}

/** Reports what `result` omits and Mermaid's limits. With `verb`, also says "Copied 4 entries of app". */
export function reportResult(
  { uri, options }: RenderTarget,
  result: TargetRenderResult,
  verb?: "Copied" | "Inserted",
): void {
  const { visibleEntryCount, failures } = result.totals;
  const counts = `${formatCount(visibleEntryCount, "entry", "entries")} of ${escapeLabel(getUriName(uri))}`;
  const suffix = failures > 0 ? `; ${failures} not opened` : "";
  showResultStatus(verb && `${verb} ${counts}${suffix}`, result.omitted);
  const warning = getMermaidWarning(result, options);
  if (warning !== undefined) void vscode.window.showWarningMessage(warning);
}
