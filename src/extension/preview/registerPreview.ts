import * as vscode from "vscode";
import { registerCommands } from "../commands";
import { createTargetCommand } from "../copy/registerCopyCommands";

export function registerPreview(): vscode.Disposable {
  /** Undefined until a preview is opened or restored. */
  let loaded: Promise<typeof import("./openPreview")> | undefined;
  const loadPreview = (): NonNullable<typeof loaded> => (loaded ??= import("./openPreview"));
  return vscode.Disposable.from(
    registerCommands({
      preview: createTargetCommand(async () => (await loadPreview()).openPreview),
    }),
    // Stored comments follow renames even while no preview is open.
    vscode.workspace.onDidRenameFiles(async ({ files }) => {
      const { moveStoredComments } = await import("./commentStore");
      const preview = await loaded;
      const haveMoved = moveStoredComments(files);
      preview?.activePanel?.followRenames(files, haveMoved);
    }),
    vscode.window.registerWebviewPanelSerializer("treescribe.preview", {
      deserializeWebviewPanel: async (panel, state) =>
        (await loadPreview()).restorePreview(panel, state),
    }),
  );
}
