import * as vscode from "vscode";
import { tryOrUndefined } from "../../core/base/errors";
import type { Options } from "../../core/options/optionTable";
import { withPathRenamed, type PathSelection } from "../../core/options/pathSelection";
import { readOptions } from "../../core/options/readSettings";
import { createTaskQueue } from "../progress";
import { getRelativeUriPath, getWorkspaceUris } from "../workspace/uris";

interface StoredState {
  /** The options that the view's title actions set. They override the settings. */
  overrides: Partial<Options>;
  /** The checked paths of each workspace folder, by URI. Undefined if checkboxes are hidden. */
  ticks?: Record<string, [string, boolean][]>;
}

const STORAGE_KEY = "sidebar";

/** The values of `explorer.sortOrder` that differ from the default order. */
const EXPLORER_ORDERS: Record<string, Partial<Options> | undefined> = {
  mixed: { group: "mixed" },
  filesFirst: { group: "filesFirst" },
  type: { sort: "extension" },
  modified: { sort: "modified", reverse: true },
};
const REVERSED_GROUPS = {
  foldersFirst: "filesFirst",
  filesFirst: "foldersFirst",
  mixed: "mixed",
} as const;

/** The sidebar's options and checked entries, persisted in the workspace state. */
export class SidebarState {
  private stored: StoredState;
  private readonly enqueueUpdate = createTaskQueue();
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;

  constructor(private readonly memento: vscode.Memento) {
    const { overrides = {}, ticks } = memento.get<Partial<StoredState>>(STORAGE_KEY, {});
    // The stored state may have an option that this version does not support.
    this.stored = { overrides: tryOrUndefined(() => readOptions(overrides)) ?? {}, ticks };
  }

  get overrides(): Partial<Options> {
    return this.stored.overrides;
  }

  /** Returns the Explorer's sort order for `directory`, combined with the overrides. */
  getOverrides(directory = getWorkspaceUris().at(0)): Partial<Options> {
    return { ...getExplorerSortOptions(directory), ...this.overrides };
  }

  get hasCheckboxes(): boolean {
    return this.stored.ticks !== undefined;
  }

  /** The labels of the active filters. */
  get filters(): string[] {
    const { filter, foldersOnly, hidden } = this.overrides;
    return [
      filter && `“${filter}”`,
      foldersOnly && "directories only",
      hidden === false && "no dotfiles",
    ].flatMap((label) => label || []);
  }

  /** Merges `changes` into the overrides. An undefined value removes an override. */
  override(changes: Partial<Options>): void {
    const entries = Object.entries({ ...this.overrides, ...changes });
    this.store({
      overrides: Object.fromEntries(entries.filter(([, value]) => value !== undefined)),
    });
  }

  setCheckboxesVisible(isVisible: boolean): void {
    this.store({ ticks: isVisible ? {} : undefined });
  }

  getChecked(directory: vscode.Uri): PathSelection {
    return new Map(this.stored.ticks?.[directory.toString()]);
  }

  /** Waits for pending updates, and returns whether any entry is checked. */
  hasCheckedEntries(): Promise<boolean> {
    return this.enqueueUpdate(() => Object.values(this.stored.ticks ?? {}).flat().length > 0);
  }

  /** Queues `change`. It is asynchronous, as checking a directory may list its matches. */
  updateChecked(
    directory: vscode.Uri,
    change: (checked: PathSelection) => PathSelection | Promise<PathSelection>,
  ): Promise<void> {
    const changed = this.enqueueUpdate(async () => {
      const checked = [...(await change(this.getChecked(directory)))];
      if (this.hasCheckboxes)
        this.store({ ticks: { ...this.stored.ticks, [directory.toString()]: checked } });
    });
    // The view has toggled the checkbox already, so a failure must reset it.
    changed.catch(() => this.changed.fire());
    return changed;
  }

  /** Moves the check state of renamed entries to their new paths. */
  followRenames(renames: vscode.FileRenameEvent["files"]): void {
    for (const uri of this.hasCheckboxes ? getWorkspaceUris() : [])
      for (const { oldUri, newUri } of renames) {
        const [from, to] = [getRelativeUriPath(uri, oldUri), getRelativeUriPath(uri, newUri)];
        if (from && to) void this.updateChecked(uri, (paths) => withPathRenamed(paths, from, to));
      }
  }

  private store(changes: Partial<StoredState>): void {
    this.stored = { ...this.stored, ...changes };
    void this.memento.update(STORAGE_KEY, this.stored);
    this.changed.fire();
  }
}

/** Returns the Explorer's sort order as options, except those set in Treescribe's own settings. */
export function getExplorerSortOptions(scope: vscode.Uri | undefined): Partial<Options> {
  const configuration = vscode.workspace.getConfiguration("treescribe", scope);
  const isSet = (name: string): boolean => {
    const { globalValue, workspaceValue, workspaceFolderValue } = configuration.inspect(name) ?? {};
    return (workspaceFolderValue ?? workspaceValue ?? globalValue) !== undefined;
  };
  if (isSet("sort")) return {};
  const explorer = vscode.workspace.getConfiguration("explorer");
  let order = EXPLORER_ORDERS[explorer.get("sortOrder", "")] ?? {};
  // Reversing the Explorer's order also swaps files and directories.
  if (explorer.get("sortOrderReverse"))
    order = {
      ...order,
      reverse: !order.reverse,
      group: REVERSED_GROUPS[order.group ?? "foldersFirst"],
    };
  return Object.fromEntries(Object.entries(order).filter(([name]) => !isSet(name)));
}
