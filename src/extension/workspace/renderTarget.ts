import * as vscode from "vscode";
import { isDirectory, type Entry } from "../../core/base/entry";
import { UserError } from "../../core/base/errors";
import { findCommonAncestor } from "../../core/base/paths";
import type { OptionName, Options } from "../../core/options/optionTable";
import type { WalkOptions } from "../../core/options/walkOptions";
import { addRootRelativePatterns } from "../../core/walk/filter/patternList";
import type { OmissionCounts } from "../../core/walk/selection/omissions";
import { getConfiguredOptions } from "../settings/currentSettings";
import { applyCommandOptions } from "../settings/presets";
import { statUri } from "./fileSystems";
import {
  findInWorkspace,
  getParentUri,
  getRelativeUriPath,
  getUriName,
  getUriPath,
  isSameFileSystem,
} from "./uris";

/** A directory, or some entries in it, within one workspace folder. */
export interface TargetPart extends Pick<WalkOptions, "selection" | "filtersSelection"> {
  uri: vscode.Uri;
  /** Builds the tree, if it does not come from the file system. */
  createTree?(): Entry;
}

/** The resources that the user selected, checked, opened or changed. */
export interface ResourceSelection {
  parts: readonly TargetPart[];
  /** The options of the view that differ from the settings, such as the sidebar's sort order. */
  overrides?: Partial<Options>;
  /** The options object among the command's arguments. */
  argument?: object;
  /** The counts of selected entries that are in none of `parts`, by reason. */
  omitted?: OmissionCounts;
}

/** The entries that a command renders, and its options. */
export interface RenderTarget {
  /** The tree's root. */
  uri: vscode.Uri;
  /** One part at the root, or one for each workspace folder in the selection. */
  parts: readonly TargetPart[];
  options: Options;
  /** Options that apply to every workspace folder, even if they equal the first one's settings. */
  overriddenOptions?: readonly OptionName[];
  omitted?: OmissionCounts;
}

/** Returns the URI of a command argument, which may be a sidebar node. */
function getArgumentUri(argument: unknown): vscode.Uri | undefined {
  const { uri = argument } = (argument ?? {}) as { uri?: unknown };
  return uri instanceof vscode.Uri ? uri : undefined;
}

/** Returns the URIs or sidebar nodes in `args`, which a menu passes as `(clicked, selected)`. */
export function getSelectedItems([first, second]: readonly unknown[]): unknown[] {
  const selected: unknown[] = Array.isArray(second) ? second : Array.isArray(first) ? first : [];
  const items = (selected.length > 0 ? selected : [first]).filter(getArgumentUri);
  if (!(first instanceof vscode.Uri)) return items;
  // For a compact row such as `java/main/app`, only `first` is the clicked segment. The selection
  // has the last segment instead, which is its nearest URI at or below `first`.
  const [row] = items
    .filter((item): item is vscode.Uri => item instanceof vscode.Uri)
    .filter((uri) => getRelativeUriPath(first, uri) !== undefined)
    .sort((a, b) => a.path.length - b.path.length);
  return items.map((item) => (item === row ? first : item));
}

export function getSelectedUris(args: readonly unknown[]): vscode.Uri[] {
  return getSelectedItems(args).flatMap((item) => getArgumentUri(item) ?? []);
}

/** Creates a target whose options are the settings, then `overrides`, then `argument`. */
export function createRenderTarget(selection: ResourceSelection): RenderTarget {
  const { parts, overrides = {}, argument = {}, omitted } = selection;
  const scope = parts[0].uri;
  if (!parts.every((part) => isSameFileSystem(part.uri, scope)))
    throw new UserError("selection-spans-file-systems");
  const uri = scope.with({ path: findCommonAncestor(parts.map((part) => getUriPath(part.uri))) });
  const settings = { ...getConfiguredOptions(scope), ...overrides };
  const overriddenOptions = Object.keys(overrides) as OptionName[];
  const options = applyCommandOptions(settings, argument, scope);
  return { uri, parts, options, overriddenOptions, omitted };
}

export function withTargetOptions(target: RenderTarget, changes: Partial<Options>): RenderTarget {
  return { ...target, options: { ...target.options, ...changes } };
}

/** Makes the globs that are not from the settings also match relative to the tree's root, `uri`. */
export function anchorGlobs(options: Options, uri: vscode.Uri): Options {
  const base = findInWorkspace(uri)?.path;
  if (!base) return options;
  const settings = getConfiguredOptions(uri);
  const expandPatterns = (name: "include" | "exclude" | "collapse"): string[] =>
    options[name].flatMap((list) =>
      settings[name].includes(list) ? [list] : addRootRelativePatterns(list, base),
    );
  return {
    ...options,
    include: expandPatterns("include"),
    exclude: expandPatterns("exclude"),
    collapse: expandPatterns("collapse"),
  };
}

export async function askForWorkspaceFolder(): Promise<vscode.Uri | undefined> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (folders.length === 0) throw new UserError("no-workspace-folder-to-render");
  if (folders.length === 1) return folders[0].uri;
  return (await vscode.window.showWorkspaceFolderPick({ placeHolder: "Which workspace folder?" }))
    ?.uri;
}

/**
 * Groups `uris` into one part per workspace folder. The root is a single directory itself, the
 * workspace folder of a single file, or else the common ancestor. `getWorkspaceFolder` maps an
 * index of `uris` to its workspace folder, since those can be nested.
 */
export async function createTargetParts(
  uris: readonly vscode.Uri[],
  getWorkspaceFolder = (index: number): vscode.Uri | undefined =>
    findInWorkspace(uris[index])?.directory,
): Promise<TargetPart[]> {
  let isOneFile = false;
  for (const uri of uris) {
    const entry = await statUri(uri);
    if (entry === undefined) throw new UserError("entry-unreachable", { path: getUriName(uri) });
    isOneFile = uris.length === 1 && !isDirectory(entry);
  }
  const groups = Map.groupBy(
    uris,
    (uri, index) => getWorkspaceFolder(index)?.toString() ?? `${uri.scheme}://${uri.authority}`,
  );
  const rootPath = findCommonAncestor(uris.map(getUriPath));
  return [...groups.values()].map((members) => {
    const [first] = members;
    const directory = getWorkspaceFolder(uris.indexOf(first));
    const ancestor = first.with({ path: findCommonAncestor(members.map(getUriPath)) });
    const root = first.with({ path: rootPath });
    const base = directory ?? getParentUri(ancestor);
    // Nested workspace folders can have a common ancestor inside the outer one.
    const uri = isOneFile || (groups.size > 1 && !getRelativeUriPath(base, root)) ? base : root;
    if (members.length === 1 && getUriPath(uri) === getUriPath(first)) return { uri };
    const paths = members.map((member) => getRelativeUriPath(uri, member) ?? "");
    return { uri, selection: new Map(paths.map((path) => [path, true])) };
  });
}
