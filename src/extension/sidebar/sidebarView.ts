import * as vscode from "vscode";
import { host } from "../host";
import { createTaskQueue } from "../progress";
import { getTabFiles } from "../workspace/uris";
import { getNodeId, isSidebarNode, type SidebarNode, type SidebarRow } from "./nodes";

interface RowSource {
  getChildren(directory?: SidebarNode): Promise<SidebarRow[]>;
  getTreeItem(row: SidebarRow): vscode.TreeItem;
  checkboxes: { setChecked(node: SidebarNode, isChecked: boolean): void };
}

/** Wraps the `TreeView`, and tracks what its API does not expose: expansion and focus. */
export class SidebarView {
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly expandedIdsWithoutFilter = new Set<string>();
  private expandedIds = this.expandedIdsWithoutFilter;
  private treeView = this.createView();
  private readonly enqueueRebuild = createTaskQueue();
  /** Whether the last observed interaction was in this view, not in an editor or terminal. */
  private wasLastUsed = false;

  constructor(private readonly loadSource: () => Promise<RowSource>) {
    host.context.subscriptions.push(
      new vscode.Disposable(() => void this.treeView.dispose()),
      vscode.window.onDidChangeActiveTerminal(() => (this.wasLastUsed = false)),
      vscode.window.onDidChangeTextEditorSelection(({ kind }) => {
        if (kind !== undefined) this.wasLastUsed = false;
      }),
      vscode.window.tabGroups.onDidChangeTabs(({ changed }) => {
        const isSelected = (tab: vscode.Tab): boolean =>
          this.selection.some(({ uri }) => uri.toString() === getTabFiles(tab).at(0)?.toString());
        // A single click on a row previews its file, and keeps the focus in this view.
        if (changed.some((tab) => tab.isActive && tab.group.isActive && !isSelected(tab)))
          this.wasLastUsed = false;
      }),
    );
  }

  get isVisible(): boolean {
    return this.treeView.visible;
  }

  get isInUse(): boolean {
    return this.isVisible && this.wasLastUsed;
  }

  isExpanded(node: SidebarNode): boolean {
    return this.expandedIds.has(getNodeId(node));
  }

  /** Each filter starts with no expanded row. Clearing it restores those from before. */
  resetExpanded(hasFilter: boolean): void {
    this.expandedIds = hasFilter ? new Set() : this.expandedIdsWithoutFilter;
  }

  reloadRows(): void {
    this.changed.fire();
  }

  setText(description: string | undefined, message: string | undefined): void {
    // Any assignment to `description` rebuilds the title bar, which loses a click in progress.
    if (description !== this.treeView.description) this.treeView.description = description;
    this.treeView.message = message;
  }

  async reveal(node: SidebarNode): Promise<void> {
    const { wasLastUsed } = this;
    await this.treeView.reveal(node, { select: true });
    this.wasLastUsed = wasLastUsed;
  }

  /**
   * Returns the rows that a command applies to. `hasFocus` is false if another view may have the
   * focus. The view's own key bindings imply that it has the focus.
   */
  async getFocusedRows(
    isViewKeyBinding: boolean,
  ): Promise<{ rows: SidebarNode[]; hasFocus: boolean }> {
    if (!isViewKeyBinding && !this.isInUse) return { rows: [], hasFocus: false };
    // The arrow keys move the focus but not the selection, so toggling the focused row identifies
    // it. The command acts on the last focused list, so a change also proves that it is this one.
    const before = this.selection;
    await vscode.commands.executeCommand("list.toggleSelection");
    const toggled = this.selection;
    await vscode.commands.executeCommand("list.toggleSelection");
    const added = toggled.filter((node) => !before.includes(node));
    const hasFocus = isViewKeyBinding || toggled.length !== before.length;
    return { rows: added.length > 0 ? added : before, hasFocus };
  }

  /** Recreates the view, because one that has shown a checkbox keeps the extra indentation. */
  rebuild(): void {
    void this.enqueueRebuild(async () => {
      await this.treeView.dispose();
      this.treeView = this.createView();
    });
  }

  private get selection(): SidebarNode[] {
    return this.treeView.selection.filter(isSidebarNode);
  }

  /** The view is typed for nodes, since only they can be expanded, checked or revealed. */
  private createView(): vscode.TreeView<SidebarNode> {
    const treeView = vscode.window.createTreeView<SidebarRow>("treescribe.view", {
      canSelectMany: true,
      showCollapseAll: true,
      manageCheckboxStateManually: true,
      dragAndDropController: {
        dragMimeTypes: ["text/uri-list"],
        dropMimeTypes: [],
        handleDrag: async (rows, data) =>
          (await import("./rowActions")).setDragData(rows.filter(isSidebarNode), data),
      },
      treeDataProvider: {
        onDidChangeTreeData: this.changed.event,
        getChildren: async (node?: SidebarNode) => (await this.loadSource()).getChildren(node),
        getTreeItem: async (row) => (await this.loadSource()).getTreeItem(row),
        getParent: ({ parent }: SidebarNode) => (parent?.isHiddenRoot ? undefined : parent),
      },
    }) as vscode.TreeView<SidebarNode>;
    treeView.onDidChangeCheckboxState(async ({ items }) => {
      const { checkboxes } = await this.loadSource();
      for (const [node, checkboxState] of items)
        checkboxes.setChecked(node, checkboxState === vscode.TreeItemCheckboxState.Checked);
    });
    treeView.onDidExpandElement(({ element }) => this.expandedIds.add(getNodeId(element)));
    treeView.onDidCollapseElement(({ element }) => this.expandedIds.delete(getNodeId(element)));
    treeView.onDidChangeSelection(() => (this.wasLastUsed = true));
    treeView.onDidChangeVisibility(({ visible }) => (this.wasLastUsed = visible));
    return treeView;
  }
}
