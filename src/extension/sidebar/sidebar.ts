import * as vscode from "vscode";
import type { Options } from "../../core/options/optionTable";
import { groupType, sortType } from "../../core/options/rows/listingOptions";
import { registerCommands, setContextKey, type Command } from "../commands";
import { host } from "../host";
import { getWorkspaceUris } from "../workspace/uris";
import type { FilterMatches } from "./filter";
import { isSidebarNode, type SidebarNode } from "./nodes";
import type { SidebarProvider } from "./provider";
import { getExplorerSortOptions, SidebarState } from "./sidebarState";
import { SidebarView } from "./sidebarView";

type RowAction = "openToSide" | "revealInExplorer" | "copyPath" | "copyRelativePath";

/** The view, its state and its commands. The provider is loaded when the view is first shown. */
export class Sidebar {
  readonly state = new SidebarState(host.context.workspaceState);
  readonly view = new SidebarView(() => this.loadProvider());
  private provider: Promise<SidebarProvider> | undefined;

  constructor() {
    const { state, view } = this;
    updateSidebarContext(state);
    host.context.subscriptions.push(
      state.onDidChange(() => updateSidebarContext(state)),
      vscode.workspace.onDidChangeConfiguration(() => updateSidebarContext(state)),
      vscode.workspace.onDidRenameFiles(({ files }) => state.followRenames(files)),
      registerCommands({
        ...createStateCommands(state, async () => (await this.loadProvider()).getMatches()),
        "view.refresh": () => this.refresh(),
        "view.reveal": async () => (await this.loadProvider()).revealActiveFile(),
        "view.more": async (node) => (await this.loadProvider()).showMore(node as SidebarNode),
        "view.reviewTicks": async () => (await this.loadProvider()).checkboxes.review(),
        "view.toggleCheckbox": async () =>
          (await this.loadProvider()).checkboxes.toggle((await view.getFocusedRows(true)).rows),
        "view.openToSide": this.createRowCommand("openToSide"),
        "view.revealInExplorer": this.createRowCommand("revealInExplorer"),
        "view.copyPath": this.createRowCommand("copyPath"),
        "view.copyRelativePath": this.createRowCommand("copyRelativePath"),
      }),
    );
  }

  async refresh(): Promise<void> {
    (await this.provider)?.refresh();
  }

  /** Creates a command for rows. A menu passes `(clicked, selected)`, and a key binding nothing. */
  private createRowCommand(name: RowAction): Command {
    return async (clicked, selected) => {
      const nodes = (Array.isArray(selected) ? selected : [clicked]).filter(isSidebarNode);
      const rows = nodes.length > 0 ? nodes : (await this.view.getFocusedRows(true)).rows;
      if (rows.length > 0) await (await import("./rowActions"))[name](rows);
    };
  }

  private loadProvider(): Promise<SidebarProvider> {
    return (this.provider ??= import("./provider").then(
      ({ SidebarProvider }) => new SidebarProvider(this.state, this.view),
    ));
  }
}

/** Returns the value that option `name` has without the sidebar's overrides. */
function getBaseValue(name: keyof Options): unknown {
  const scope = getWorkspaceUris().at(0);
  const order = getExplorerSortOptions(scope);
  return order[name] ?? vscode.workspace.getConfiguration("treescribe", scope).get(name);
}

function getEffectiveValue(state: SidebarState, name: keyof Options): unknown {
  return state.overrides[name] ?? getBaseValue(name);
}

/** Sets the context keys that select the menus' toggle actions. Unset means the default. */
function updateSidebarContext(state: SidebarState): void {
  const keys = {
    filtered: state.filters.length > 0,
    picking: state.hasCheckboxes,
    showsIgnored: !getEffectiveValue(state, "gitignore"),
    hidesDotfiles: !getEffectiveValue(state, "hidden"),
    hidesFiles: getEffectiveValue(state, "foldersOnly"),
  };
  for (const [key, value] of Object.entries(keys)) void setContextKey(key, value);
}

/** Returns the commands that change the sidebar's filters, order and checkboxes. */
function createStateCommands(
  state: SidebarState,
  getMatches: () => Promise<FilterMatches | undefined>,
): Record<string, Command> {
  // A value that equals the setting is not stored, so that later changes to the setting apply.
  const setOption = (name: keyof Options, value: unknown): void =>
    state.override({ [name]: value === getBaseValue(name) ? undefined : value });
  return {
    "view.filter": async (text) =>
      typeof text === "string"
        ? state.override({ filter: text || undefined })
        : (await import("./filter")).askForFilter(state, getMatches),
    "view.clearFilter": () =>
      state.override({ filter: undefined, foldersOnly: undefined, hidden: undefined }),
    "view.sort": () => askForOrder(state, setOption),
    "view.showIgnored": () =>
      state.override({ gitignore: false, treeignore: false, defaultExclude: [] }),
    "view.hideIgnored": () => {
      const gitignore = getBaseValue("gitignore") ? undefined : true;
      state.override({ gitignore, treeignore: undefined, defaultExclude: undefined });
    },
    "view.showDotfiles": () => setOption("hidden", true),
    "view.hideDotfiles": () => setOption("hidden", false),
    "view.showFiles": () => setOption("foldersOnly", false),
    "view.hideFiles": () => setOption("foldersOnly", true),
    "view.startPicking": () => state.setCheckboxesVisible(true),
    "view.stopPicking": () => state.setCheckboxesVisible(false),
  };
}

async function askForOrder(
  state: SidebarState,
  setOption: (name: keyof Options, value: unknown) => void,
): Promise<void> {
  type Item = vscode.QuickPickItem & { change?: [keyof Options, unknown] };
  const formatLabel = (label: string, isActive: boolean): string =>
    `$(${isActive ? "check" : "blank"}) ${label}`;
  const createSection = (name: "sort" | "group", descriptions: Record<string, string>): Item[] => [
    { label: name, kind: vscode.QuickPickItemKind.Separator },
    ...Object.entries(descriptions).map(([value, description]): Item => {
      const label = value[0].toUpperCase() + value.slice(1).replace(/[A-Z]/, " $&");
      return {
        label: formatLabel(label, value === getEffectiveValue(state, name)),
        description: description.replaceAll("`", ""),
        change: [name, value],
      };
    }),
  ];
  const isReversed = getEffectiveValue(state, "reverse") === true;
  const items: Item[] = [
    ...createSection("sort", sortType.choices),
    { label: formatLabel("Reversed", isReversed), change: ["reverse", !isReversed] },
    ...createSection("group", groupType.choices),
  ];
  const change = (await vscode.window.showQuickPick(items, { title: "Sort the Sidebar" }))?.change;
  if (change) setOption(...change);
}
