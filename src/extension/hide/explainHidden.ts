import * as vscode from "vscode";
import { UserError } from "../../core/base/errors";
import { getRelativePath } from "../../core/base/paths";
import type { FilterRule } from "../../core/options/walkOptions";
import { formatVisibility, resolveVisibility } from "../../core/walk/visibility";
import { openSetting, showNotification, type Buttons } from "../commands";
import { getSidebar } from "../extension";
import { createEditorWalkOptions } from "../render/editorSetup";
import { getConfiguredOptions } from "../settings/currentSettings";
import { askForWorkspaceFolder, getSelectedUris } from "../workspace/renderTarget";
import { findInWorkspace, getUriName, resolveUserPath, withAbsolutePath } from "../workspace/uris";

/** Returns the id of the setting that `origin` names. One with a dot is a setting of VS Code. */
function toSettingId(origin: string): string {
  return origin.includes(".") ? origin : `treescribe.${origin}`;
}

/** Shows the rule that hides an entry, with a button to open it. Returns the message. */
export async function explainHidden(args: readonly unknown[]): Promise<string | undefined> {
  const uri = getSelectedUris(args)[0] ?? (await askForPath());
  if (uri === undefined) return undefined;
  const location = findInWorkspace(uri);
  if (location === undefined)
    throw new UserError("path-outside-workspace", { path: getUriName(uri) });
  const { view, state } = getSidebar();
  const overrides = view.isVisible ? state.getOverrides() : {};
  const options = getConfiguredOptions(location.directory);
  const walkOptions = await createEditorWalkOptions(location.directory, options);
  const sidebarOptions = { ...walkOptions, options: { ...options, ...overrides } };
  const inSidebar = await resolveVisibility(sidebarOptions, location.path);
  // The sidebar may show ignored entries, which other trees still hide.
  const visibility =
    inSidebar.state === "shown" ? await resolveVisibility(walkOptions, location.path) : inSidebar;
  const isSidebarOption = (name: string): boolean => visibility === inSidebar && name in overrides;

  const rule = visibility.state === "hidden" ? visibility.rule : undefined;
  const origin = rule && getRelativePath(walkOptions.rootPath, rule.origin);
  const message = formatVisibility(
    location.path || getUriName(uri),
    visibility.state === "hidden" && origin
      ? { ...visibility, rule: { ...rule, origin } }
      : visibility,
    (name) => (isSidebarOption(name) ? "the sidebar's filter" : `the setting ${toSettingId(name)}`),
  );
  const hasSource = rule !== undefined && !isSidebarOption(rule.origin);
  showNotification("Information", message, hasSource ? createRuleButton(rule, uri) : {});
  return message;
}

function createRuleButton({ origin, line }: FilterRule, uri: vscode.Uri): Buttons {
  if (line === undefined) return { "Open Setting": () => openSetting(toSettingId(origin)) };
  const [file, selection] = [
    withAbsolutePath(uri, origin),
    new vscode.Range(line - 1, 0, line - 1, 0),
  ];
  return { "Open Rule": () => vscode.window.showTextDocument(file, { selection }) };
}

async function askForPath(): Promise<vscode.Uri | undefined> {
  const active = vscode.window.activeTextEditor?.document.uri;
  const location = active && findInWorkspace(active);
  const directory = location?.directory ?? (await askForWorkspaceFolder());
  if (directory === undefined) return undefined;
  const path = await vscode.window.showInputBox({
    title: "Why Is This Hidden?",
    prompt: `A path in ${getUriName(directory)}`,
    value: location?.path,
  });
  return path ? resolveUserPath(directory, path) : undefined;
}
