import type * as vscode from "vscode";
import type { Entry } from "../../core/base/entry";
import type { DirectoryListing } from "./directoryListing";

/** The scheme of colored rows. A decoration on a `file:` URI would also show in the Explorer. */
export const SIDEBAR_SCHEME = "treescribe-colored";

/** The row of an entry. It is reused across refreshes, since VS Code tracks it by identity. */
export interface SidebarNode {
  uri: vscode.Uri;
  /** Relative to the workspace folder. */
  path: string;
  /** The first directory of a compact row such as `src/main/java`. `uri` is the last one. */
  firstSegment: { uri: vscode.Uri; path: string };
  entry: Entry;
  listing: DirectoryListing;
  parent?: SidebarNode;
  /** True for a single workspace folder, which has no row: its entries are the top level. */
  isHiddenRoot?: boolean;
  /** True if the row is visible only because the sidebar shows ignored entries. */
  isIgnored?: boolean;
  /** Keyed by the path of the first segment. Undefined until the directory is expanded. */
  children?: Map<string, SidebarNode>;
  /** The maximum number of child rows. "Show more" increases it. */
  rowLimit?: number;
  /** The number of visible children, if `treescribe.sidebar.details` includes `count`. */
  count?: number;
}

/** An entry, or a message such as an error or "Show more". */
export type SidebarRow = SidebarNode | vscode.TreeItem;

export function isSidebarNode(argument: unknown): argument is SidebarNode {
  return (argument as Partial<SidebarNode> | undefined)?.listing !== undefined;
}

export function getNodeId({ listing, firstSegment }: SidebarNode): string {
  return JSON.stringify([listing.uri.toString(), firstSegment.path]);
}
