import * as vscode from "vscode";
import { LatestRun, Scheduler } from "../../core/base/scheduler";
import { LazyTree } from "../../core/walk/lazyTree";
import { CheckableTree } from "../../core/walk/selection/checkableTree";
import { createEditorWalkOptions } from "../render/editorSetup";
import { WatchedCache } from "../render/watchedCache";
import { getConfiguredOptions, getEditorSetting } from "../settings/currentSettings";
import type { EditorTheme } from "../theme/editorTheme";
import type { SidebarState } from "./sidebarState";

/** The lazily read state of a workspace folder. It is discarded on any change. */
export interface DirectorySnapshot {
  tree: LazyTree;
  /** The same tree with check states. It is opened on first use. */
  checkableTree?: Promise<CheckableTree>;
  details: readonly string[];
  /** Whether a directory that is an only child shares its parent's row, as in the Explorer. */
  isCompact: boolean;
  /** The tree without its ignored entries, if the sidebar shows them. */
  treeWithoutIgnored?: LazyTree;
  /** Undefined unless `treescribe.sidebar.colors` is enabled. */
  theme?: EditorTheme;
}

/** Lists the directories of one workspace folder on demand. */
export class DirectoryListing implements vscode.Disposable {
  latestSnapshot: DirectorySnapshot | undefined;
  private snapshot: Promise<DirectorySnapshot> | undefined;
  private readonly latestRun = new LatestRun();
  private readonly cache: WatchedCache;

  constructor(
    readonly uri: vscode.Uri,
    private readonly state: SidebarState,
    onFileChange: () => void,
  ) {
    // Pending reads continue, or frequent changes would starve the view.
    this.cache = new WatchedCache(uri, onFileChange, () => (this.snapshot = undefined));
  }

  /** Cancels the pending reads, and discards the completed ones. */
  reset(): void {
    this.latestRun.restart();
    this.cache.clear();
    this.snapshot = undefined;
  }

  dispose(): void {
    this.reset();
    this.cache.dispose();
  }

  getSnapshot(): Promise<DirectorySnapshot> {
    return (this.snapshot ??= this.createSnapshot());
  }

  async getCheckableTree(): Promise<CheckableTree> {
    const snapshot = await this.getSnapshot();
    return (snapshot.checkableTree ??= CheckableTree.open(snapshot.tree.request));
  }

  private async createSnapshot(): Promise<DirectorySnapshot> {
    const { uri } = this;
    const settings = getConfiguredOptions(uri);
    const overrides = this.state.getOverrides(uri);
    const options = { ...settings, ...overrides };
    const details = getEditorSetting("sidebar.details", uri);
    const scheduler = new Scheduler(this.latestRun.signal);
    const theme = getEditorSetting("sidebar.colors", uri)
      ? await (await import("../theme/editorTheme")).loadEditorTheme(options, uri)
      : undefined;
    const walkOptions = {
      ...(await createEditorWalkOptions(uri, options, scheduler)),
      fileSystem: await this.cache.fileSystem,
      needsStats: details.includes("size") || details.includes("date") || theme?.needsStats,
    };
    const { gitignore, treeignore, defaultExclude } = settings;
    const ignoringOptions = { ...options, gitignore, treeignore, defaultExclude };
    const treeWithoutIgnored =
      overrides.gitignore === false
        ? await LazyTree.open({ ...walkOptions, options: ignoringOptions })
        : undefined;
    // With a filter, each directory has its own row, since any of them may be the match.
    const isCompact =
      options.filter === "" &&
      vscode.workspace.getConfiguration("explorer").get("compactFolders", true);
    const tree = await LazyTree.open(walkOptions);
    return (this.latestSnapshot = { tree, details, theme, isCompact, treeWithoutIgnored });
  }
}
