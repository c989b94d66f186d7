import type * as vscode from "vscode";
import { activateExtension, type Api } from "./activate";

export function activate(context: vscode.ExtensionContext): Api {
  return activateExtension({ context });
}
