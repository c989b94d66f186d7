import * as vscode from "vscode";
import { tryOrUndefined } from "../../core/base/errors";
import type { Scheduler } from "../../core/base/scheduler";
import { getOptionLabel, type Options } from "../../core/options/optionTable";
import { diffOptions } from "../../core/options/readSettings";
import type { WalkOptions } from "../../core/options/walkOptions";
import { getMermaidWarning } from "../../core/render/mermaidLimits";
import { addOmissionCount, formatOmissionCounts } from "../../core/walk/selection/omissions";
import { UnmatchedPatternTracker } from "../../core/walk/unmatchedPatterns";
import { getExplicitPatterns } from "../render/editorSetup";
import { renderTarget, type TargetRenderResult } from "../render/renderPipeline";
import { WatchedCache } from "../render/watchedCache";
import { getConfiguredOptions, withPruneForInclude } from "../settings/currentSettings";
import { getPresets, mergePreset } from "../settings/presets";
import { loadEditorTheme, type EditorTheme } from "../theme/editorTheme";
import { statUri } from "../workspace/fileSystems";
import type { RenderTarget } from "../workspace/renderTarget";
import { findInWorkspace, getRelativeUriPath, joinUri } from "../workspace/uris";
import { AdjustedTree } from "./adjustedTree";
import { UndoHistory, type Adjustments } from "./adjustments";
import { buildCommandLine, detectShell, EditorExcludes } from "./commandLine";
import type { CommandLine, ControlState, PreviewLine } from "./messages";
import { PreviewLines } from "./previewLines";

const LINK_ARROW = " -> ";

export interface PreviewState {
  target: Omit<RenderTarget, "options">;
  adjustments: Adjustments;
}

export interface RenderedPreview {
  target: RenderTarget;
  result: TargetRenderResult;
  lineIndex: PreviewLines;
  appliedAdjustments: Adjustments;
  /** Warnings about unmatched patterns, omitted entries and comments, and Mermaid's limits. */
  notes: string[];
  command: CommandLine;
  theme: EditorTheme;
}

/** A target with its adjustments and its file system caches. */
export class PreviewSession implements PreviewState, vscode.Disposable {
  readonly target: PreviewState["target"];
  readonly history: UndoHistory;
  /** One for each part of the target. */
  readonly caches: WatchedCache[];
  private lastPreset: string | undefined;

  constructor({ target, adjustments }: PreviewState, onFileChange: () => void) {
    this.target = target;
    this.history = new UndoHistory(adjustments);
    this.caches = target.parts.map(({ uri }) => new WatchedCache(uri, onFileChange));
  }

  get adjustments(): Adjustments {
    return this.history.current;
  }

  get scope(): vscode.Uri {
    return this.target.parts[0].uri;
  }

  get options(): Options {
    return { ...getConfiguredOptions(this.scope), ...this.adjustments.options };
  }

  setOptions(options: Partial<Options>, editId?: string): void {
    const changes = withPruneForInclude(this.options, options, this.scope);
    this.history.change({ options: { ...this.adjustments.options, ...changes } }, editId);
  }

  /** Changes only the options that the preset specifies. "" resets all options to the settings. */
  selectPreset(name: string): void {
    const { options, scope } = this;
    if (name === "") this.history.change({ options: {} });
    else this.setOptions(diffOptions(mergePreset(options, name, scope), options));
    this.lastPreset = name;
  }

  getControlState(): ControlState {
    const { current, canUndo, canRedo } = this.history;
    const presets = Object.keys(getPresets(this.scope));
    const activePresets = this.findActivePresets(presets);
    return { ...current, options: this.options, presets, activePresets, canUndo, canRedo };
  }

  /** Renders the adjusted tree. Markdown links are relative to `document`, if there is one. */
  async render(
    scheduler: Scheduler,
    options = this.options,
    document?: vscode.Uri,
  ): Promise<RenderedPreview> {
    const target = { ...this.target, options };
    const { uri, parts } = target;
    const editorExcludes = new EditorExcludes();
    const patterns = getExplicitPatterns(options, this.scope);
    const patternTracker = new UnmatchedPatternTracker(patterns, options.ignoreCase);
    const tree = new AdjustedTree(this.adjustments);
    const fileSystems = await Promise.all(this.caches.map(({ fileSystem }) => fileSystem));
    const adjust = (walkOptions: WalkOptions, index: number): WalkOptions => {
      const onHidden: WalkOptions["onHidden"] = (path, rule, entry) => {
        editorExcludes.record(path, rule);
        walkOptions.onHidden?.(path, rule, entry);
      };
      const tracked = patternTracker.watch({
        ...walkOptions,
        onHidden,
        fileSystem: fileSystems[index],
      });
      return tree.adjustWalkOptions(tracked, getRelativeUriPath(uri, parts[index].uri) ?? "");
    };
    const result = await renderTarget(target, scheduler, { document, adjust, render: tree.render });
    const appliedAdjustments = tree.getAppliedAdjustments(result);
    addOmissionCount(result.omitted, "by you", appliedAdjustments.leftOut.length);
    const lineIndex = await new PreviewLines(result, tree).build(scheduler);
    const omissions = formatOmissionCounts(target.omitted ?? new Map());
    const notes = [
      omissions && `Omitted from the selection: ${omissions}.`,
      ...(await patternTracker.getWarnings()).map(
        ({ option, message }) => `${getOptionLabel(option)}: ${message}`,
      ),
      ...(await tree.getOmissionNotes(result)),
      getMermaidWarning(result, options),
    ].flatMap((note) => note || []);
    const command = buildCommandLine({
      options,
      settings: getConfiguredOptions(this.scope),
      appliedAdjustments,
      pinnedPath: tree.pinnedPath,
      editorExcludes,
      relativePath: findInWorkspace(uri)?.path,
      absolutePath: uri.fsPath,
      isOnDisk: uri.scheme === "file",
      isSelection: parts.length > 1 || parts[0].selection !== undefined,
      shell: detectShell(vscode.env.shell),
    });
    const theme = await loadEditorTheme(options, uri);
    return { target, result, lineIndex, appliedAdjustments, notes, command, theme };
  }

  dispose(): void {
    vscode.Disposable.from(...this.caches).dispose();
  }

  /** Returns the presets that together yield the current options, or undefined if none do. */
  private findActivePresets(presets: string[]): string[] | undefined {
    const { options, scope, lastPreset } = this;
    const settings = getConfiguredOptions(scope);
    // An invalid preset is reported when it is selected.
    const yieldsOptions = (base: Options, names: readonly string[]): boolean | undefined =>
      tryOrUndefined(() => {
        const result = names.reduce((current, name) => mergePreset(current, name, scope), base);
        return Object.keys(diffOptions(options, result)).length === 0;
      });
    let active = presets.filter((name) => yieldsOptions(options, [name]));
    if (!yieldsOptions(settings, active)) return undefined;
    // Redundant presets are removed. One that suffices alone remains, and then the last selected.
    const getPriority = (name: string): number =>
      (yieldsOptions(settings, [name]) ? 2 : 0) + (name === lastPreset ? 1 : 0);
    for (const name of active.toSorted((a, b) => getPriority(a) - getPriority(b))) {
      const others = active.filter((other) => other !== name);
      if (yieldsOptions(settings, others)) active = others;
    }
    return active;
  }
}

/** Returns `count` lines of `preview` from `first` on, with the styles of its theme. */
export async function getStyledLines(
  { target, lineIndex, theme }: RenderedPreview,
  first: number,
  count: number,
): Promise<PreviewLine[]> {
  const addStyles = async (line: PreviewLine, offset: number): Promise<PreviewLine> => {
    const row = lineIndex.getRow(first + offset);
    if (row === undefined || row.entry.kind === "elision") return line;
    const { path } = row;
    const entry = { ...row.entry };
    // A color can depend on permissions. They are read here, so only requested lines need a stat.
    if (theme.needsStats && target.uri.scheme === "file")
      entry.stats ??= (await statUri(joinUri(target.uri, path)))?.stats;
    const styled = { ...line, style: theme.getStyle({ path, entry }) };
    const linkTarget = entry.link?.target;
    if (linkTarget === undefined || !line.after.includes(LINK_ARROW + linkTarget)) return styled;
    const start = line.after.indexOf(LINK_ARROW) + LINK_ARROW.length;
    const style = theme.getStyle({ path, entry }, "target");
    return { ...styled, target: { start, end: start + linkTarget.length, style } };
  };
  return Promise.all((await lineIndex.getLines(first, count)).map(addStyles));
}
