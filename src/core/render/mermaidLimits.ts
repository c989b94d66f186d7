import { formatCount } from "../base/text";
import type { Options } from "../options/optionTable";
import { TREE_VIEW_INDENT } from "./glyphs";
import type { RenderResult } from "./render";
import { getStyle } from "./styles";

/** The defaults of Mermaid's `maxEdges` and `maxTextSize`. A chart cannot raise them itself. */
const MAX_EDGES = 500;
const MAX_CHARACTERS = 50_000;
/** The maximum depth below a top-level entry that Mermaid's tree view accepts by default. */
const MAX_DEPTH = 100;

export function isMermaid({ style }: Options): boolean {
  return getStyle(style).language === "mermaid";
}

/** Returns a warning if the chart exceeds Mermaid's default limits. It names no flag or setting. */
export function getMermaidWarning(
  { text, totals }: RenderResult,
  options: Options,
): string | undefined {
  if (!isMermaid(options)) return undefined;
  const edges = totals.rowCount - (options.root === false ? totals.topLevelRowCount : 0);
  if (options.style === "mermaid" && edges > MAX_EDGES) {
    return `This chart has ${formatCount(edges, "edge")}, and Mermaid refuses more than ${MAX_EDGES} by default. Shorten it, or use the style mermaid-tree, which has no edges.`;
  }
  if (
    options.style === "mermaid-tree" &&
    text.includes(`\n${TREE_VIEW_INDENT.repeat(MAX_DEPTH + 2)}`)
  ) {
    return `This chart is nested more than ${MAX_DEPTH} levels deep, which Mermaid refuses by default. Limit its depth.`;
  }
  return text.length > MAX_CHARACTERS
    ? `This chart has ${formatCount(text.length, "character")}, and Mermaid refuses more than ${formatCount(MAX_CHARACTERS, "character")} by default. Shorten it.`
    : undefined;
}
