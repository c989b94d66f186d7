import * as vscode from "vscode";
import { LatestRun } from "../../core/base/scheduler";
import { formatCount } from "../../core/base/text";
import { withPathsSelected } from "../../core/options/pathSelection";
import {
  CheckableTree,
  type EntryCheckState,
  type ResolvedSelection,
} from "../../core/walk/selection/checkableTree";
import { countOmissionReasons } from "../../core/walk/selection/omissions";
import { escapeLabel, showError } from "../commands";
import { createErrorLogger } from "../log";
import { withProgress } from "../progress";
import { createEditorWalkOptions } from "../render/editorSetup";
import { getConfiguredOptions } from "../settings/currentSettings";
import type { ResourceSelection, TargetPart } from "../workspace/renderTarget";
import { getWorkspaceUris, joinUri } from "../workspace/uris";
import { createMessageRow } from "./childNodes";
import type { SidebarNode } from "./nodes";
import type { SidebarState } from "./sidebarState";

const UNMATCHED_REASON = "outside the filter";

/** The check state of the sidebar's rows. */
export class SidebarCheckboxes {
  /** Keyed by workspace folder. */
  private selections = new Map<vscode.Uri, ResolvedSelection>();
  private readonly updateRun = new LatestRun();

  constructor(private readonly state: SidebarState) {}

  /** Returns undefined if the view shows no checkboxes. */
  getCheckState({ listing, path }: SidebarNode): EntryCheckState | undefined {
    if (!this.state.hasCheckboxes) return undefined;
    const checkState = this.selections.get(listing.uri)?.getCheckState(path);
    return checkState ?? { isChecked: false, isPartial: false };
  }

  setChecked({ listing, firstSegment }: SidebarNode, isChecked: boolean): void {
    this.state
      .updateChecked(listing.uri, async (checked) =>
        (await listing.getCheckableTree()).setChecked(checked, firstSegment.path, isChecked),
      )
      .catch(showError);
  }

  /** Checks `rows`, or unchecks them if all are checked. */
  toggle(rows: readonly SidebarNode[]): void {
    const isChecked = rows.every((row) => this.getCheckState(row)?.isChecked);
    for (const row of rows) this.setChecked(row, !isChecked);
  }

  /** Recomputes the check states. Returns message rows that count the checked entries without a row. */
  async update(roots: readonly SidebarNode[]): Promise<vscode.TreeItem[]> {
    const { signal } = this.updateRun.restart();
    const selections = new Map<vscode.Uri, ResolvedSelection>();
    for (const { uri, listing } of (await this.state.hasCheckedEntries()) ? roots : []) {
      // The rows show the error, and every cancellation is followed by a refresh.
      await listing
        .getCheckableTree()
        .then(async (tree) => selections.set(uri, await resolveChecked(this.state, uri, tree)))
        .catch(createErrorLogger(`Reading the checked entries of ${uri.path}`));
    }
    if (!signal.aborted) this.selections = selections;
    const sumCounts = (getCount: (selection: ResolvedSelection) => number): number =>
      selections.values().reduce((sum, selection) => sum + getCount(selection), 0);
    return [
      ...createCountRow(
        sumCounts(({ unmatched }) => unmatched.length),
        UNMATCHED_REASON,
        "copied too",
        "check",
      ),
      ...createCountRow(
        sumCounts(({ hidden }) => hidden.size),
        "hidden",
        "not copied",
        "eye-closed",
      ),
    ];
  }

  /** Lists the checked entries that have no row, and lets the user uncheck them. */
  async review(): Promise<void> {
    const items = [...this.selections].flatMap(([directory, { unmatched, hidden }]) =>
      [...unmatched, ...hidden.keys()].map((path) => ({
        label: escapeLabel(vscode.workspace.asRelativePath(joinUri(directory, path))),
        description: hidden.get(path) ?? UNMATCHED_REASON,
        picked: true,
        directory,
        path,
      })),
    );
    const keptItems = await vscode.window.showQuickPick(items, {
      title: "Checked, but Not Shown",
      placeHolder: "Uncheck the entries that you no longer want",
      canPickMany: true,
    });
    const unchecked = new Set(items).difference(new Set(keptItems ?? items));
    for (const [directory, group] of Map.groupBy(unchecked, (item) => item.directory)) {
      const paths = group.map(({ path }) => path);
      await this.state.updateChecked(directory, (checked) =>
        withPathsSelected(checked, paths, false),
      );
    }
  }
}

/** Returns a row such as "2 checked items hidden", or none if `count` is 0. */
function createCountRow(
  count: number,
  reason: string,
  description: string,
  icon: string,
): vscode.TreeItem[] {
  const label = `${formatCount(count, "checked item")} ${reason}`;
  // VS Code discards a row's command on each refresh if it has arguments, which loses clicks.
  const row = createMessageRow(label, icon, "treescribe.view.reviewTicks");
  return count === 0 ? [] : [{ ...row, description }];
}

/** Resolves the checked paths of `directory` against `tree`, and unchecks those that were deleted. */
async function resolveChecked(
  state: SidebarState,
  directory: vscode.Uri,
  tree: CheckableTree,
): Promise<ResolvedSelection> {
  const selection = await tree.resolveSelection(state.getChecked(directory));
  const deleted = new Set(selection.deletedPaths);
  if (deleted.size > 0)
    void state.updateChecked(
      directory,
      (checked) => new Map([...checked].filter(([path]) => !deleted.has(path))),
    );
  return selection;
}

/** Returns the checked entries of all workspace folders, as they exist on disk now. */
export function selectCheckedEntries(state: SidebarState): Promise<ResourceSelection> {
  return withProgress("Reading the checked entries", async (scheduler) => {
    const parts: TargetPart[] = [];
    let reasons: string[] = [];
    for (const uri of getWorkspaceUris()) {
      if (state.getChecked(uri).size === 0) continue;
      const options = { ...getConfiguredOptions(uri), ...state.getOverrides(uri), filter: "" };
      const walkOptions = await createEditorWalkOptions(uri, options, scheduler);
      const tree = await CheckableTree.open(walkOptions);
      const { picks, hidden } = await resolveChecked(state, uri, tree);
      if (picks) parts.push({ uri, selection: picks, filtersSelection: true });
      reasons = reasons.concat([...hidden.values()]);
    }
    const overrides = { ...state.getOverrides(parts.at(0)?.uri), filter: "" };
    return { parts, overrides, omitted: countOmissionReasons(reasons) };
  });
}
