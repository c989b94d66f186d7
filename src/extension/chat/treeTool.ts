import * as vscode from "vscode";
import { UserError } from "../../core/base/errors";
import { neutralLocale } from "../../core/base/locale";
import { getRelativePath, resolve } from "../../core/base/paths";
import { withMapStyle } from "../../core/options/optionTable";
import { renderTrees } from "../../core/render/render";
import { loadTokenCounter } from "../../core/summarize/budget/tokens";
import { runCancellable } from "../progress";
import { openTargetTree } from "../render/renderPipeline";
import { isRealPathInWorkspace, statUri } from "../workspace/fileSystems";
import { createRenderTarget, createTargetParts } from "../workspace/renderTarget";
import { getWorkspaceUris, joinUri, resolveUserPath } from "../workspace/uris";

export interface ToolInput {
  path?: string;
  maxDepth?: number;
  include?: string[];
  foldersOnly?: boolean;
}

/** Implements the `#tree` chat tool: renders the map of a directory within the caller's token budget. */
export async function invokeTool(
  { input, tokenizationOptions: tokens }: vscode.LanguageModelToolInvocationOptions<ToolInput>,
  token: vscode.CancellationToken,
): Promise<vscode.LanguageModelToolResult> {
  const { path, maxDepth, include, foldersOnly } = input;
  const uris = path ? [await resolveToolPath(path)] : getWorkspaceUris();
  if (uris.length === 0) throw new UserError("no-workspace-folder");
  const argument = { followLinks: false, prune: include && true, maxDepth, include, foldersOnly };
  const target = createRenderTarget({ parts: await createTargetParts(uris), argument });
  const options = withMapStyle(target.options);
  const tokenBudget = tokens?.tokenBudget ?? Infinity;
  return runCancellable({ token }, async (scheduler) => {
    const root = await openTargetTree({ ...target, options }, scheduler);
    // The model's tokenizer may count more tokens than `o200k_base`, so the budget shrinks by the excess.
    for (let fitTokens = Math.min(options.fitTokens, tokenBudget); ;) {
      const fitted = { ...options, fitTokens: Math.max(1, fitTokens) };
      const { text } = await renderTrees(
        [root],
        { options: fitted, locale: neutralLocale },
        scheduler,
      );
      const tokenCount = (await tokens?.countTokens(text, token)) ?? 0;
      if (tokenCount <= tokenBudget)
        return new vscode.LanguageModelToolResult([new vscode.LanguageModelTextPart(text)]);
      fitTokens = Math.floor(((await loadTokenCounter())(text) * tokenBudget) / tokenCount);
    }
  });
}

/** Resolves `path` against the workspace folders. Throws if it is missing or outside them. */
async function resolveToolPath(path: string): Promise<vscode.Uri> {
  const candidates = (vscode.workspace.workspaceFolders ?? []).flatMap(({ uri, name }) => {
    const subpath = getRelativePath(name, resolve("", path));
    return [resolveUserPath(uri, path), ...(subpath === undefined ? [] : [joinUri(uri, subpath)])];
  });
  for (const uri of candidates)
    if ((await isRealPathInWorkspace(uri)) && (await statUri(uri))) return uri;
  throw new UserError("path-not-in-workspace", { path });
}
