import * as vscode from "vscode";
import { UserError } from "../../core/base/errors";
import { formatOmissionCounts } from "../../core/walk/selection/omissions";
import { getSidebar } from "../extension";
import { runCancellable } from "../progress";
import { askForAnyDirectory } from "../prompts/askForDirectory";
import { renderTarget } from "../render/renderPipeline";
import { isRecord } from "../settings/editorSettings";
import { isSidebarNode, type SidebarNode } from "../sidebar/nodes";
import { readExplorerSelection } from "../workspace/clipboard";
import {
  askForWorkspaceFolder,
  createRenderTarget,
  createTargetParts,
  getSelectedItems,
  getSelectedUris,
  type RenderTarget,
  type ResourceSelection,
} from "../workspace/renderTarget";

/** The resources selected for a command. `parts` is empty if nothing is selected. */
export interface CommandSelection extends ResourceSelection {
  argument: object;
  /** True if the Explorer may have a selection that could not be read. */
  isUnknown?: boolean;
}

/**
 * Returns the resources that `args` name. For the palette or a key binding, returns the Explorer's
 * selection if it has the focus, or else the sidebar's checked or selected entries.
 */
export async function resolveSelection(
  args: readonly unknown[],
  overwritesClipboard = false,
): Promise<CommandSelection> {
  const { view, state } = getSidebar();
  const options = args.find((value) => isRecord(value) && getSelectedUris([value]).length === 0);
  const { from, ...argument } = (options ?? {}) as { from?: unknown };
  const fromUris = async (uris: readonly vscode.Uri[]): Promise<CommandSelection> => ({
    parts: await createTargetParts(uris),
    argument,
  });
  const fromRows = async (rows: readonly SidebarNode[]): Promise<CommandSelection> => ({
    ...(await (await import("../sidebar/rowActions")).selectRows(rows, state)),
    argument,
  });
  const items = getSelectedItems(args);
  if (items.length > 0 && items.every(isSidebarNode)) return fromRows(items);
  // The Explorer's empty area passes an empty list, and means the workspace.
  if (items.length > 0 || Array.isArray(args[1])) return fromUris(getSelectedUris(args));
  if (vscode.workspace.workspaceFolders === undefined) return fromUris([]);

  const { rows, hasFocus } = await view.getFocusedRows(from === "sidebar");
  const explorerUris = hasFocus ? [] : await readExplorerSelection(overwritesClipboard);
  if (explorerUris?.length) return fromUris(explorerUris);
  // Expanding a directory also selects it, so checked entries take precedence.
  const checked = view.isVisible ? await getCheckedSelection() : undefined;
  if (checked) return { ...checked, argument };
  if (rows.length > 0) return fromRows(rows);
  const overrides = view.isVisible ? state.getOverrides() : {};
  return { parts: [], overrides, argument, isUnknown: explorerUris === undefined && !view.isInUse };
}

/** Returns the checked entries, or undefined if there are none. Throws if all are hidden. */
export async function getCheckedSelection(): Promise<ResourceSelection | undefined> {
  const { state } = getSidebar();
  if (!(await state.hasCheckedEntries())) return undefined;
  const checked = await (await import("../sidebar/checkboxes")).selectCheckedEntries(state);
  if (checked.parts.length > 0) return checked;
  if (!checked.omitted?.size) return undefined;
  throw new UserError("checked-entries-hidden", { omitted: formatOmissionCounts(checked.omitted) });
}

/** Returns the target for the selection, or else a workspace folder. Undefined on cancel. */
export async function resolveRenderTarget(
  args: readonly unknown[],
  overwritesClipboard = false,
): Promise<RenderTarget | undefined> {
  const selection = await resolveSelection(args, overwritesClipboard);

  if (selection.parts.length > 0) return createRenderTarget(selection);
  const uri = await (selection.isUnknown
    ? askForAnyDirectory("The Tree of Which Directory?")
    : askForWorkspaceFolder());
  return uri && createRenderTarget({ ...selection, parts: [{ uri }] });
}

/** Implements `treescribe.render`: `(uri, options?, token?)` resolves to the text. */
export async function runRenderCommand([uri, options, token]: readonly unknown[]): Promise<string> {
  if (uri !== undefined && uri !== null && getSelectedUris([uri]).length === 0)
    throw new UserError("invalid-render-arguments");
  // The empty list of URIs prevents the use of the Explorer's or the sidebar's selection.
  const target = await resolveRenderTarget([uri, uri ? undefined : [], options]);
  if (target === undefined) throw new UserError("no-directory-selected");
  const { text } = await runCancellable({ token: token ?? undefined }, (scheduler) =>
    renderTarget(target, scheduler),
  );
  return text;
}
