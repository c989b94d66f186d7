import * as vscode from "vscode";
import { withMapStyle, type Options } from "../../core/options/optionTable";
import { registerCommands, type Command } from "../commands";
import type { RenderTarget } from "../workspace/renderTarget";

interface TargetAction {
  (target: RenderTarget): Promise<unknown>;
  /** Replaces `resolveRenderTarget` for this command. */
  resolveTarget?(args: readonly unknown[]): Promise<RenderTarget | undefined>;
}

/** Creates a command that loads an action on first use, and runs it on the selection. */
export function createTargetCommand(load: () => Promise<TargetAction>): Command {
  return async (...args) => {
    const action = await load();
    const resolveTarget = action.resolveTarget ?? (await import("./selection")).resolveRenderTarget;
    const target = await resolveTarget(args);
    if (target?.omitted) (await import("./status")).showResultStatus(undefined, target.omitted);
    return target && action(target);
  };
}

export function registerCopyCommands(): vscode.Disposable {
  const loadCopy = (): Promise<typeof import("./copy")> => import("./copy");
  const withPlusStyle = (options: Options): Options => ({ ...options, style: "plus" });
  return vscode.Disposable.from(
    registerCommands({
      copy: async (...args) => (await loadCopy()).copySelection(args),
      copyPlus: async (...args) => (await loadCopy()).copySelection(args, withPlusStyle),
      copyMarkdown: async (...args) => {
        const { copySelection, withMarkdownFence } = await loadCopy();
        return copySelection(args, withMarkdownFence);
      },
      copyMap: async (...args) => (await loadCopy()).copySelection(args, withMapStyle),
      copyOpenEditors: async (...args) => (await loadCopy()).copyOpenEditors(args),
      fitCopy: async () => (await loadCopy()).fitCopy(),
      "view.copy": async () => (await loadCopy()).copySidebar(),
      open: createTargetCommand(async () => (await import("./openAsTree")).openAsTree),
      insert: createTargetCommand(async () => (await import("./insertTree")).insertTree),
    }),
    // Other extensions call this command, so its errors are thrown instead of shown.
    vscode.commands.registerCommand("treescribe.render", async (...args: unknown[]) =>
      (await import("./selection")).runRenderCommand(args),
    ),
  );
}
