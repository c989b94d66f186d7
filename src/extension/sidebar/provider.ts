import * as vscode from "vscode";
import { UserError } from "../../core/base/errors";
import { getRelativePath } from "../../core/base/paths";
import { LatestRun } from "../../core/base/scheduler";
import { host } from "../host";
import { createErrorLogger } from "../log";
import { getEditorSetting } from "../settings/currentSettings";
import { findInWorkspace, getTabFiles } from "../workspace/uris";
import { SidebarCheckboxes } from "./checkboxes";
import { findEntryIndex, loadChildRows, PAGE_SIZE } from "./childNodes";
import { DirectoryListing } from "./directoryListing";
import { findMatches, type FilterMatches } from "./filter";
import { isSidebarNode, type SidebarNode, type SidebarRow } from "./nodes";
import type { SidebarState } from "./sidebarState";
import type { SidebarView } from "./sidebarView";
import { createTreeItem } from "./treeItem";

const WATCHED_SETTINGS = ["treescribe", "files.exclude", "explorer"];
/** The maximum number of directories that a filter expands automatically. */
const MAX_AUTO_EXPANDED = 100;

/** Provides the view's rows, and refreshes them when files, settings or the state change. */
export class SidebarProvider {
  readonly checkboxes: SidebarCheckboxes;
  private roots: SidebarNode[] = [];
  private readonly autoExpanded = new Set<SidebarNode>();
  private readonly messageRun = new LatestRun();

  constructor(
    private readonly state: SidebarState,
    private readonly view: SidebarView,
  ) {
    this.checkboxes = new SidebarCheckboxes(state);
    this.createRoots();
    let { overrides, hasCheckboxes } = state;
    host.context.subscriptions.push(
      state.onDidChange(() => {
        const previous = { overrides, hasCheckboxes };
        ({ overrides, hasCheckboxes } = state);
        if (overrides.filter !== previous.overrides.filter)
          view.resetExpanded(Boolean(overrides.filter));
        if (previous.hasCheckboxes && !hasCheckboxes) view.rebuild();
        else if (overrides === previous.overrides) view.reloadRows();
        else this.refresh();
      }),
      vscode.workspace.onDidChangeWorkspaceFolders(() => (this.createRoots(), this.refresh())),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.refresh()),
      vscode.workspace.onDidChangeConfiguration((event) => {
        if (WATCHED_SETTINGS.some((name) => event.affectsConfiguration(name))) this.refresh();
      }),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        const uri = editor?.document.uri;
        if (uri && view.isVisible && getEditorSetting("sidebar.autoReveal", uri))
          void this.reveal(uri);
      }),
    );
  }

  refresh(): void {
    for (const root of this.roots) root.listing.reset();
    this.autoExpanded.clear();
    this.view.reloadRows();
  }

  async getChildren(directory?: SidebarNode): Promise<SidebarRow[]> {
    if (directory !== undefined) return loadChildRows(directory);
    const messages = await this.checkboxes.update(this.roots);
    const entryRows = this.roots.length === 1 ? await loadChildRows(this.roots[0]) : this.roots;
    const rows = [...messages, ...entryRows];
    void this.updateMessage(rows.length > 0);
    return rows;
  }

  /** Returns the filter's matches. Undefined without a filter, or after an error. */
  async getMatches(): Promise<FilterMatches | undefined> {
    const { filter } = this.state.overrides;
    if (!filter || this.roots.length === 0) return undefined;
    const listings = this.roots.map(({ listing }) => listing);
    // The rows show the error.
    return findMatches(listings, filter).catch(createErrorLogger("Filtering the sidebar"));
  }

  getTreeItem(row: SidebarRow): vscode.TreeItem {
    if (!isSidebarNode(row)) return row;
    const { autoExpanded } = this;
    const { filter = "" } = this.state.overrides;
    if (filter && row.entry.kind === "directory" && autoExpanded.size < MAX_AUTO_EXPANDED)
      autoExpanded.add(row);
    const isExpanded = !row.parent || autoExpanded.has(row) || this.view.isExpanded(row);
    return createTreeItem(row, filter, isExpanded, this.checkboxes.getCheckState(row));
  }

  /** Shows the pages up to that of the entry at `index`, which defaults to the first not shown. */
  showMore(directory: SidebarNode, index = directory.rowLimit ?? PAGE_SIZE): void {
    directory.rowLimit = index - (index % PAGE_SIZE) + PAGE_SIZE;
    this.view.reloadRows();
  }

  async revealActiveFile(): Promise<void> {
    const uri = getTabFiles(vscode.window.tabGroups.activeTabGroup.activeTab).at(0);
    if (uri === undefined) throw new UserError("no-active-file");
    if (!(await this.reveal(uri))) await vscode.commands.executeCommand("treescribe.why", uri);
  }

  /** Shows the active filters above the rows, and adds the match count once it is known. */
  private async updateMessage(hasRows: boolean): Promise<void> {
    const { signal } = this.messageRun.restart();
    const { filters, hasCheckboxes, overrides } = this.state;
    const hint = overrides.filter
      ? "Checking a directory selects only its matches."
      : "Check the entries to copy.";
    const showMessage = (matches?: FilterMatches): void => {
      const heading = filters.length > 0 && `Filtered: ${filters.join(", ")}`;
      const parts = [heading, matches?.count, ...(matches?.warnings ?? []), hasCheckboxes && hint];
      // A message would hide the welcome text.
      const message = hasRows ? parts.filter(Boolean).join(" · ") : undefined;
      this.view.setText(heading ? "filtered" : undefined, message);
    };
    showMessage();
    const matches = hasRows ? await this.getMatches() : undefined;
    if (matches && !signal.aborted) showMessage(matches);
  }

  /** Expands the ancestors of `uri` and selects its row. Returns false if it has no row. */
  private async reveal(uri: vscode.Uri): Promise<boolean> {
    const { directory, path = "" } = findInWorkspace(uri) ?? {};
    let node = this.roots.find((root) => root.uri.toString() === directory?.toString());
    while (node && getRelativePath(path, node.path) === undefined) {
      const index: number = await findEntryIndex(node, path).catch(() => -1);
      if (index >= (node.rowLimit ?? PAGE_SIZE)) this.showMore(node, index);
      node = (await loadChildRows(node))
        .filter(isSidebarNode)
        .find(({ firstSegment }) => getRelativePath(firstSegment.path, path) !== undefined);
    }
    if (node && !node.isHiddenRoot) await this.view.reveal(node);
    return node !== undefined;
  }

  private createRoots(): void {
    for (const root of this.roots) root.listing.dispose();
    const folders = vscode.workspace.workspaceFolders ?? [];
    this.roots = folders.map(({ uri, name }) => ({
      uri,
      path: "",
      firstSegment: { uri, path: "" },
      entry: { name, kind: "directory" },
      listing: new DirectoryListing(uri, this.state, () => this.view.reloadRows()),
      isHiddenRoot: folders.length === 1,
    }));
  }
}
