import * as vscode from "vscode";
import { diffOptions } from "../../core/options/readSettings";
import { showError } from "../commands";
import { getConfiguredOptions } from "../settings/currentSettings";
import type { RenderTarget } from "../workspace/renderTarget";
import { NO_ADJUSTMENTS } from "./adjustments";
import { PreviewPanel } from "./panel";
import { parseSavedState } from "./savedState";
import type { PreviewState } from "./session";

const VIEW_TYPE = "treescribe.preview";
const GROUP_ORDINALS = "First Second Third Fourth Fifth Sixth Seventh Eighth".split(" ");
/** If VS Code does not deserialize the tab in this time, a new preview opens. */
const RESTORE_TIMEOUT_MS = 15_000;

/** A window has at most one preview. */
export let activePanel: PreviewPanel | undefined;
/** Attempted once, since only a tab from before activation can be serialized. */
let tabRestoration: Promise<void> | undefined;
let onRestored: (() => void) | undefined;

export async function openPreview({ options, ...target }: RenderTarget): Promise<void> {
  const overrides = diffOptions(options, getConfiguredOptions(target.parts[0].uri));
  const state = { target, adjustments: { ...NO_ADJUSTMENTS, options: overrides } };
  const editor = vscode.window.activeTextEditor;
  if (activePanel === undefined) await (tabRestoration ??= revealSerializedTab());
  if (activePanel) {
    activePanel.editor ??= editor;
    return activePanel.show(state);
  }
  const column = editor ? vscode.ViewColumn.Beside : vscode.ViewColumn.Active;
  attachPanel(vscode.window.createWebviewPanel(VIEW_TYPE, "Preview", column), state);
}

/**
 * After a reload, VS Code deserializes a preview tab, and its state, only when it becomes visible.
 * No API reveals a tab, so this uses workbench commands.
 */
async function revealSerializedTab(): Promise<void> {
  const isPreview = ({ input }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputWebview && input.viewType.endsWith(VIEW_TYPE);
  const group = vscode.window.tabGroups.all.find(({ tabs }) => tabs.some(isPreview));
  const ordinal = group && GROUP_ORDINALS[group.viewColumn - 1];
  if (group === undefined || ordinal === undefined) return;
  const restored = new Promise<void>((resolve) => {
    onRestored = resolve;
    setTimeout(resolve, RESTORE_TIMEOUT_MS);
  });
  const { executeCommand } = vscode.commands;
  await executeCommand(`workbench.action.focus${ordinal}EditorGroup`);
  await executeCommand("workbench.action.openEditorAtIndex", group.tabs.findIndex(isPreview));
  await restored;
}

export function restorePreview(view: vscode.WebviewPanel, state: unknown): void {
  // If the window was saved with two previews, the one that is revealed last remains.
  activePanel?.view.dispose();
  try {
    attachPanel(view, parseSavedState(state));
  } catch (error) {
    view.dispose();
    showError(error);
  }
  onRestored?.();
}

function attachPanel(view: vscode.WebviewPanel, state: PreviewState): void {
  activePanel = new PreviewPanel(view, state);
  view.onDidDispose(() => {
    if (activePanel?.view === view) activePanel = undefined;
  });
}
