import * as vscode from "vscode";
import { activateExtension, type Api } from "./activate";

export function activate(context: vscode.ExtensionContext): Api {
  const api = activateExtension({
    context,
    loadNodeServices: async () => (await import("./nodeServices")).nodeServices,
  });
  // `npm start` sets this.
  if (process.env.TREESCRIBE_SHOW_VIEW)
    void vscode.commands.executeCommand("treescribe.view.focus");
  return api;
}
