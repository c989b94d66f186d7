import type * as vscode from "vscode";
import type { Entry } from "../../core/base/entry";
import { UserError } from "../../core/base/errors";
import { computeRelativePath } from "../../core/base/paths";
import type { Scheduler } from "../../core/base/scheduler";
import { diffOptions } from "../../core/options/readSettings";
import type { WalkOptions } from "../../core/options/walkOptions";
import { renderTrees, type RenderResult, type RetentionMode } from "../../core/render/render";
import { NOT_SELECTED_RULE } from "../../core/walk/entrySelector";
import { prepareTree } from "../../core/walk/prepareTree";
import { mergeRootTrees, type MergeRoot } from "../../core/walk/selection/mergeRootTrees";
import {
  addOmissionCount,
  countLimitOmissions,
  getOmissionReason,
} from "../../core/walk/selection/omissions";
import { getConfiguredOptions } from "../settings/currentSettings";
import { anchorGlobs, type RenderTarget, type TargetPart } from "../workspace/renderTarget";
import {
  findInWorkspace,
  getParentUri,
  getRelativeUriPath,
  getUriName,
  getUriPath,
  isSameFileSystem,
  joinUri,
} from "../workspace/uris";
import { createEditorRenderSetup, createEditorWalkOptions } from "./editorSetup";

export interface TargetRenderResult extends RenderResult {
  /** The counts of selected entries that have no row, by reason. */
  omitted: Map<string, number>;
}

interface TargetRenderOptions {
  /** Markdown links are relative to this document. The default is the workspace folder. */
  document?: vscode.Uri;
  retention?: RetentionMode;
  /** Changes the walk options of the part at `index`, for example to cache its file system. */
  adjust?(walkOptions: WalkOptions, index: number): WalkOptions;
  render?: typeof renderTrees;
}

export async function renderTarget(
  target: RenderTarget,
  scheduler: Scheduler,
  { document, adjust, retention = "nothing", render = renderTrees }: TargetRenderOptions = {},
): Promise<TargetRenderResult> {
  const { uri, parts, options } = target;
  const hiddenCounts = new Map(target.omitted);
  const root = await openTargetTree(target, scheduler, (walkOptions, index) => {
    walkOptions.onHidden = createHiddenCounter(parts, parts[index], hiddenCounts);
    return adjust?.(walkOptions, index) ?? walkOptions;
  });
  const linkBase =
    document && isSameFileSystem(document, uri)
      ? computeRelativePath(getUriPath(getParentUri(document)), getUriPath(uri))
      : findInWorkspace(uri)?.path;
  const context = { ...(await createEditorRenderSetup(options, uri)), linkBase };
  const result = await render([root], context, scheduler, retention);
  // `hiddenCounts` is copied, since it grows if the caller reads more directories of the tree.
  const omitted = new Map([...hiddenCounts, ...countLimitOmissions(result.totals, options)]);
  return { ...result, omitted };
}

/** Opens the tree of `target` for rendering. Throws if its root cannot be listed. */
export async function openTargetTree(
  { uri, parts, options, overriddenOptions = [] }: RenderTarget,
  scheduler: Scheduler,
  adjust?: TargetRenderOptions["adjust"],
): Promise<Entry> {
  const explicitOptions = {
    ...diffOptions(options, getConfiguredOptions(parts[0].uri)),
    ...Object.fromEntries(overriddenOptions.map((name) => [name, options[name]])),
    root: true,
  };
  const roots: MergeRoot[] = [];
  for (const [index, part] of parts.entries()) {
    // Each workspace folder has settings of its own.
    const partOptions =
      parts.length === 1 ? options : { ...getConfiguredOptions(part.uri), ...explicitOptions };
    const walkOptions = {
      ...(await createEditorWalkOptions(part.uri, anchorGlobs(partOptions, part.uri), scheduler)),
      selection: part.selection,
      filtersSelection: part.filtersSelection,
      inputTree: part.createTree?.(),
    };
    roots.push({
      path: getRelativeUriPath(uri, part.uri) ?? "",
      request: adjust?.(walkOptions, index) ?? walkOptions,
      open: (adjusted) => openRoot(adjusted, getUriName(part.uri)),
    });
  }
  if (roots.length === 1) return roots[0].open(roots[0].request);
  const name = (typeof options.root === "string" && options.root) || getUriName(uri);
  return mergeRootTrees(name, roots);
}

async function openRoot(walkOptions: WalkOptions, name: string): Promise<Entry> {
  const root = await prepareTree(walkOptions, name);
  await root.loadChildren?.();
  const cause = root.error?.cause;
  if (cause !== undefined) throw new UserError("list-failed", { path: name, reason: cause });
  return root;
}

/** Returns an `onHidden` callback for `part` that adds each hidden entry to `counts`, by reason. */
function createHiddenCounter(
  parts: readonly TargetPart[],
  part: TargetPart,
  counts: Map<string, number>,
): WalkOptions["onHidden"] {
  // A nested workspace folder counts its own entries and its ancestors.
  const nested = parts.filter((other) => other !== part && getRelativeUriPath(part.uri, other.uri));
  return (path, rule) => {
    const isRelated = ({ uri }: TargetPart): boolean => {
      const entry = joinUri(part.uri, path);
      return (getRelativeUriPath(uri, entry) ?? getRelativeUriPath(entry, uri)) !== undefined;
    };
    if (rule !== NOT_SELECTED_RULE && !nested.some(isRelated))
      addOmissionCount(counts, getOmissionReason(rule));
  };
}
