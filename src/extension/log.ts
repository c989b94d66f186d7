import * as vscode from "vscode";
import { UserError } from "../core/base/errors";
import { CancelledError } from "../core/base/scheduler";

let channel: vscode.LogOutputChannel | undefined;

/** Creates the "Treescribe" channel of the Output view. */
export function createLog(): vscode.Disposable {
  return (channel = vscode.window.createOutputChannel("Treescribe", { log: true }));
}

export function showLog(): void {
  channel?.show();
}

/** Logs a `UserError` as a warning and other errors with their stack. Ignores cancellation. */
export function logError(operation: string, error: unknown): undefined {
  if (error instanceof UserError) channel?.warn(`${operation} failed: ${error.message}`);
  else if (!(error instanceof CancelledError)) channel?.error(`${operation} failed:`, error);
}

/** Returns a `catch` handler that logs the error without showing it to the user. */
export function createErrorLogger(operation: string): (error: unknown) => undefined {
  return (error) => logError(operation, error);
}
