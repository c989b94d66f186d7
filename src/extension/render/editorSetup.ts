import * as vscode from "vscode";
import { neutralLocale } from "../../core/base/locale";
import type { Scheduler } from "../../core/base/scheduler";
import type { Options } from "../../core/options/optionTable";
import type { FilesExclude, WalkOptions } from "../../core/options/walkOptions";
import type { Appearance, RenderContext } from "../../core/render/formatter";
import { findUnmatchedPatterns, type ExplicitPatterns } from "../../core/walk/unmatchedPatterns";
import { warnOnce } from "../commands";
import { host } from "../host";
import { createBackgroundScheduler } from "../progress";
import { getConfiguredOptions } from "../settings/currentSettings";
import {
  getGitExecutable,
  getRealUriPath,
  loadGitServices,
  resolveFileSystem,
} from "../workspace/fileSystems";
import { anchorGlobs, type RenderTarget } from "../workspace/renderTarget";
import { findInWorkspace } from "../workspace/uris";

/** Returns the options to walk the directory `uri`, which may be outside the workspace. */
export async function createEditorWalkOptions(
  uri: vscode.Uri,
  options: Options,
  scheduler = createBackgroundScheduler(),
): Promise<WalkOptions> {
  const { fileSystem, absolutePath } = await resolveFileSystem(uri);
  const location = findInWorkspace(uri);
  const walkOptions: WalkOptions = {
    fileSystem,
    rootPath: absolutePath,
    options,
    scheduler,
    locale: neutralLocale,
    workspaceRelativeRoot: location?.path,
    filesExclude: vscode.workspace.getConfiguration("files", uri).get<FilesExclude>("exclude"),
    needsStats: (await loadAppearance(options, uri))?.needsStats,
    warn: warnOnce,
  };
  if (vscode.workspace.isTrusted) {
    const services = await loadGitServices(uri);
    const readRecentCommits = services?.createRecentCommitReader({ program: getGitExecutable() });
    return { ...walkOptions, userConfig: services?.userConfig, readRecentCommits };
  }
  // In an untrusted workspace, no link or git setting may lead outside the workspace folder.
  return { ...walkOptions, boundary: await getRealUriPath(location?.directory ?? uri) };
}

/** `root` is the tree's directory: the scope of its settings, and the base of lf's path keys. */
export async function createEditorRenderSetup(
  options: Options,
  root?: vscode.Uri,
): Promise<RenderContext> {
  return {
    options,
    locale: neutralLocale,
    appearance: await loadAppearance(options, root),
    owners: (await host.loadNodeServices?.())?.owners,
  };
}

/** Loads the icons and escape codes, or returns undefined if `options` enable neither. */
async function loadAppearance(
  options: Options,
  root?: vscode.Uri,
): Promise<Appearance | undefined> {
  if (options.icons === "none" && !options.forceColor) return undefined;
  return (await import("../theme/editorTheme")).loadEditorAppearance(options, root);
}

/** Returns the patterns that are not in the settings, which serve many trees and need not match. */
export function getExplicitPatterns(options: Options, scope: vscode.Uri): ExplicitPatterns {
  const settings = getConfiguredOptions(scope);
  const [include, exclude, collapse] = (["include", "exclude", "collapse"] as const).map((name) =>
    options[name].filter((pattern) => !settings[name].includes(pattern)),
  );
  return { include, exclude, collapse, filter: options.filter };
}

/** Returns a warning for each of `patterns` that matches nothing in any part of the target. */
export async function getUnmatchedPatternWarnings(
  { parts, options }: RenderTarget,
  patterns: ExplicitPatterns,
  scheduler: Scheduler,
): Promise<string[]> {
  if (Object.values(patterns).every((lists) => lists.length === 0)) return [];
  const unmatchedByPart = [];
  for (const { uri } of parts) {
    const walkOptions = await createEditorWalkOptions(uri, anchorGlobs(options, uri), scheduler);
    unmatchedByPart.push(await findUnmatchedPatterns(walkOptions, patterns));
  }
  const [first, ...others] = unmatchedByPart;
  return first
    .filter(({ pattern }) =>
      others.every((unmatched) => unmatched.some((other) => other.pattern === pattern)),
    )
    .map(({ message }) => message);
}
