import * as vscode from "vscode";
import { getErrorMessage, UserError } from "../core/base/errors";
import { CancelledError } from "../core/base/scheduler";
import { InvalidSettingError } from "../core/options/readSettings";
import { logError, showLog } from "./log";

export type Command = (...args: unknown[]) => unknown;
/** Maps the label of each button to its action. */
export type Buttons = Record<string, () => unknown>;

/** Registers `treescribe.NAME` for each key of `commands`. Errors are shown to the user. */
export function registerCommands(commands: Record<string, Command>): vscode.Disposable {
  const registered = Object.entries(commands).map(([name, command]) =>
    vscode.commands.registerCommand(`treescribe.${name}`, async (...args: unknown[]) => {
      try {
        return await command(...args);
      } catch (error) {
        return showError(error, `Command treescribe.${name}`);
      }
    }),
  );
  return vscode.Disposable.from(...registered);
}

/** Logs `error` as a failure of `operation`, and shows it in a notification. */
export function showError(error: unknown, operation = "Operation"): void {
  logError(operation, error);
  const message = getErrorMessage(error);
  if (error instanceof CancelledError)
    showStatus("$(circle-slash) Cancelled. Nothing was changed.");
  else if (error instanceof InvalidSettingError)
    showNotification("Error", message, {
      "Open Setting": () => openSetting(`treescribe.${error.setting}`),
    });
  else
    showNotification("Error", message, error instanceof UserError ? {} : { "Show Log": showLog });
}

/** Shows `message` as plain text. An error of a button's action is shown too. */
export function showNotification(
  severity: "Information" | "Warning" | "Error",
  message: string,
  buttons: Buttons = {},
): void {
  vscode.window[`show${severity}Message`](escapeNotification(message), ...Object.keys(buttons))
    .then((label) => label && buttons[label]())
    .then(undefined, showError);
}

export function showStatus(message: string): void {
  vscode.window.setStatusBarMessage(message, 5000);
}

const STATUS_ITEM_TIMEOUT_MS = 60_000;
const statusItems = new Map<string, vscode.Disposable>();

/** Shows a status bar button for a minute. It replaces the one with the same `id`. */
export function showStatusItem(
  id: string,
  properties: Pick<vscode.StatusBarItem, "name" | "text" | "tooltip" | "command"> &
    Partial<vscode.StatusBarItem>,
): vscode.Disposable {
  statusItems.get(id)?.dispose();
  const item = vscode.window.createStatusBarItem(id, vscode.StatusBarAlignment.Left);
  Object.assign(item, properties).show();
  statusItems.set(id, item);
  setTimeout(() => item.dispose(), STATUS_ITEM_TIMEOUT_MS);
  return item;
}

/** Shows `picker` until an item that passes `isSelectable` is accepted, and then disposes of it. */
export function waitForPick<Item extends vscode.QuickPickItem>(
  picker: vscode.QuickPick<Item>,
  isSelectable: (item: Item) => unknown = () => true,
): Promise<Item | undefined> {
  return new Promise<Item | undefined>((resolve) => {
    picker.onDidAccept(() => {
      const item = picker.selectedItems.at(0);
      if (item && isSelectable(item)) resolve(item);
    });
    picker.onDidHide(() => resolve(undefined));
    picker.show();
  }).finally(() => picker.dispose());
}

/** Escapes `[text](command:…)`, which a notification would render as a link. */
export function escapeNotification(text: string): string {
  return text.replaceAll("](", "]\u200b(");
}

/** Escapes `$(name)`, which a label or status message would render as an icon. */
export function escapeLabel(text: string): string {
  return text.replaceAll("$(", "\\$(");
}

/** Opens setting `id` in the workspace settings if it is set there, or else in the user's. */
export async function openSetting(id: string): Promise<void> {
  const isInWorkspace =
    vscode.workspace.getConfiguration().inspect(id)?.workspaceValue !== undefined;
  const command = `workbench.action.open${isInWorkspace ? "Workspace" : ""}Settings`;
  await vscode.commands.executeCommand(command, { query: `@id:${id}` });
}

const shownWarnings = new Set<string>();

export function warnOnce(message: string): void {
  if (!shownWarnings.has(message)) showNotification("Warning", message);
  shownWarnings.add(message);
}

/** Sets the `when`-clause context key `treescribe.KEY`. */
export async function setContextKey(key: string, value: unknown): Promise<void> {
  await vscode.commands.executeCommand("setContext", `treescribe.${key}`, value);
}
