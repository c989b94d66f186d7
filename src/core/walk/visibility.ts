import { isDirectory } from "../base/entry";
import { getBasename, getDirname, listPathPrefixes } from "../base/paths";
import type { FilterRule, WalkOptions } from "../options/walkOptions";
import { pruneEmptyDirectories, shouldPrune } from "./completeTree";
import { hasElidedContents } from "./elidedDirectories";
import { loadCollapseMatcher } from "./filter/filterChain";
import { openTree } from "./openTree";

/** `path` is the entry or the ancestor that `rule` hides, or the directory that cannot be opened. */
export type Visibility =
  | { state: "shown" | "missing" }
  | { state: "hidden"; path: string; rule: FilterRule }
  | { state: "blocked"; path: string; reason: string };

/** Walks from the root to `targetPath` with the real filters, and finds the first rule to hide it. */
export async function resolveVisibility(
  request: WalkOptions,
  targetPath: string,
): Promise<Visibility> {
  const rules = new Map<string, FilterRule>();
  const onHidden = (path: string, rule: FilterRule): void =>
    void (targetPath.startsWith(path) && rules.set(path, rule));
  const options = { ...request.options, folderSizes: false, counts: false };
  let parent = await openTree({ ...request, options, onHidden });
  const matchCollapse = await loadCollapseMatcher(request);
  for (const path of listPathPrefixes(targetPath)) {
    const toHidden = (rule: FilterRule): Visibility => ({ state: "hidden", path, rule });
    const parentPath = getDirname(path) ?? "";
    const collapse = parentPath && hasElidedContents(parent) && matchCollapse?.(parent, parentPath);
    if (collapse) return toHidden(collapse.rule);
    if (parent.isCollapsed) return toHidden({ origin: "maxDepth", pattern: `${options.maxDepth}` });
    await parent.loadChildren?.();
    const { error, children } = parent;
    if (error) return { state: "blocked", path: parentPath, reason: error.cause ?? error.text };
    if (children === undefined && isDirectory(parent)) {
      const isUnfollowed = parent.kind === "link" && !options.followLinks;
      return toHidden({ origin: isUnfollowed ? "followLinks" : "oneFileSystem" });
    }
    const rule = rules.get(path);
    if (rule !== undefined) return toHidden(rule);
    const entry = children?.find((child) => child.name === getBasename(path));
    if (entry === undefined) return { state: "missing" };
    parent.children = [entry];
    if (path === targetPath && shouldPrune(options)) await pruneEmptyDirectories(parent, options);
    if (parent.children.length === 0) {
      const pattern = options.filter;
      return toHidden(pattern ? { origin: "filter", pattern } : { origin: "prune" });
    }
    parent = entry;
  }
  return { state: "shown" };
}

/** `formatOption` converts an option key to the front end's flag or setting name. */
export function formatVisibility(
  path: string,
  visibility: Visibility,
  formatOption: (key: string) => string,
): string {
  if (visibility.state === "blocked")
    return `${path} is hidden: ${visibility.path || "."} is not opened (${visibility.reason}).`;
  if (visibility.state !== "hidden")
    return `${path} ${visibility.state === "shown" ? "is not hidden" : "does not exist"}.`;
  const { origin, line, pattern } = visibility.rule;
  const source = line === undefined ? formatOption(origin) : `${origin}:${line}`;
  const ancestor = visibility.path === path ? "" : ` in ${visibility.path}, which is`;
  return `${path} is${ancestor} hidden by ${source}${pattern === undefined ? "" : `: ${pattern}`}`;
}
