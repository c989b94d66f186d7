import * as vscode from "vscode";
import { getEntrySize, isDirectory, isTraversed } from "../../core/base/entry";
import { getRelativePath } from "../../core/base/paths";
import { formatCount } from "../../core/base/text";
import { ColumnFormatter } from "../../core/render/columns";
import { escapeUnprintable } from "../../core/render/escape";
import { formatSize } from "../../core/render/formatSize";
import { findNearestHue } from "../../core/theme/editorStyle";
import { findSearchMatchRanges } from "../../core/walk/filter/search";
import type { EntryCheckState } from "../../core/walk/selection/checkableTree";
import { getNodeId, SIDEBAR_SCHEME, type SidebarNode } from "./nodes";

const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;

export function createTreeItem(
  node: SidebarNode,
  filter: string,
  isExpanded: boolean,
  checkState: EntryCheckState | undefined,
): vscode.TreeItem {
  const { entry, uri, parent } = node;
  const isEmpty = entry.isCollapsed || entry.error || entry.children?.length === 0;
  const isExpandable = parent === undefined || (isTraversed(entry) && !isEmpty);
  const relativePath = parent && getRelativePath(parent.path, node.path);
  const label = escapeUnprintable(relativePath ?? entry.name);
  const item = new vscode.TreeItem(
    filter && parent ? { label, highlights: findSearchMatchRanges(filter, label) } : label,
    !isExpandable ? None : isExpanded ? Expanded : Collapsed,
  );
  // VS Code stores expansion by id. Each filter has its own ids, so that it can expand its matches.
  item.id = getNodeId(node) + filter;
  item.resourceUri = getColoredUri(node) ?? uri;
  item.iconPath = isDirectory(entry) ? vscode.ThemeIcon.Folder : vscode.ThemeIcon.File;
  item.contextValue = (isDirectory(entry) ? "folder" : "file") + getContextSuffix(node);
  if ((entry.link ?? entry).kind === "file")
    item.command = { command: "vscode.open", title: "Open", arguments: [uri] };

  const descriptions = [...getDetails(node), entry.comment?.split("\n", 1)[0]];
  if (checkState) {
    const { Checked, Unchecked } = vscode.TreeItemCheckboxState;
    item.checkboxState = checkState.isChecked ? Checked : Unchecked;
    if (checkState.isPartial) descriptions.unshift("partially checked");
  }
  item.description = escapeUnprintable(descriptions.filter(Boolean).join(" · "));
  item.tooltip = [escapeUnprintable(node.path || entry.name), entry.error?.cause, entry.comment]
    .filter(Boolean)
    .join("\n");
  return item;
}

/** Returns the `contextValue` suffix for rows that cannot be hidden: roots and ignored ones. */
function getContextSuffix({ parent, isIgnored }: SidebarNode): string {
  return parent === undefined ? ".root" : isIgnored ? ".ignored" : "";
}

/** Returns a URI that encodes the label's color, if enabled. Its path still selects the icon. */
function getColoredUri({ listing, uri, path, entry }: SidebarNode): vscode.Uri | undefined {
  const theme = listing.latestSnapshot?.theme;
  if (theme === undefined) return undefined;
  const hue = findNearestHue(theme.getStyle({ entry, path }) ?? {});
  return uri.with({ scheme: SIDEBAR_SCHEME, query: String(hue ?? "") });
}

/** Returns the parts of a row's description. Falsy elements are to be omitted. */
function getDetails({ listing, count, entry }: SidebarNode): (string | false | undefined)[] {
  const { tree, details = [] } = listing.latestSnapshot ?? {};
  if (tree === undefined) return [];
  const { folderSizes, sizeUnits } = tree.request.options;
  const hasSize = details.includes("size") && (entry.kind !== "directory" || folderSizes);
  const size = hasSize ? getEntrySize(entry) : undefined;
  const hasDate = details.includes("date") && entry.stats !== undefined;
  const units = sizeUnits === "si" ? "si" : "binary";
  return [
    entry.link && `→ ${entry.link.target ?? "?"}`,
    entry.error?.text,
    count !== undefined && formatCount(count, "entry", "entries"),
    size !== undefined && formatSize(size, units).trim().replace(/\d$/, "$& B"),
    hasDate && new ColumnFormatter(tree.request).formatCell("date", entry).replace(/ +/g, " "),
  ];
}
