import { BAR } from "../../base/lexer";
import { neutralLocale } from "../../base/locale";
import { treeDefaults, type Options } from "../../options/optionTable";
import type { GlyphList } from "../../options/valueTypes";
import { BranchRenderer, getTreeGlyphs, GLYPH_SETS } from "../../render/glyphs";
import type { Row } from "../../render/rows";
import { fixBranches, getBodyRows, setIndentGuides } from "../printTree";
import {
  flattenSyntaxEntries,
  getSiblings,
  type SyntaxEntry,
  type SyntaxRow,
  type SyntaxTree,
} from "../syntaxTree";
import { alignComments } from "./alignComments";

export interface LineStyle {
  glyphs: GlyphList;
  /** The number of top levels that have no branch. */
  bareLevels: number;
  /** The prefix of every row's indent guides. */
  indent: string;
}

/** Returns the glyphs and the indentation of `style`, or undefined if it is not line-based. */
export function resolveLineStyle(
  style: Options["style"],
  custom: GlyphList,
  hasBareRoot: boolean,
): LineStyle | undefined {
  const glyphsByStyle: Partial<Record<string, GlyphList>> = {
    ...GLYPH_SETS,
    custom,
    tree: getTreeGlyphs({ options: treeDefaults, locale: neutralLocale }),
  };
  const glyphs = glyphsByStyle[style];
  const isBare = style === "indent" || (hasBareRoot && style !== "treeprint");
  return glyphs && { glyphs, bareLevels: isBare ? 1 : 0, indent: style === "treeprint" ? " " : "" };
}

export function hasBareRoot({ entries, style, hasRoot }: SyntaxTree): boolean {
  return entries[0]?.branch === "" || (style === "treeprint" && hasRoot);
}

/**
 * Rewrites the indent guides and the branch of every row, and keeps the content. If every entry is
 * already correct, the rows between the entries are not changed either.
 */
export function applyLineStyle(tree: SyntaxTree, { glyphs, bareLevels, indent }: LineStyle): void {
  fixBranches(tree);
  const branches = new BranchRenderer(glyphs, bareLevels, indent);
  const depths = new Map<SyntaxEntry | undefined, number>([[undefined, -1]]);
  const prefixes = flattenSyntaxEntries(tree.roots).map((entry) => {
    const depth = (depths.get(entry.parent) ?? 0) + 1;
    const hasChildren = entry.children.length > 0;
    if (hasChildren) depths.set(entry, depth);
    const row = { depth, isLast: getSiblings(tree, entry).at(-1) === entry, hasChildren } as Row;
    const prefix = branches.getPrefix(row);
    const branch = depth < bareLevels ? "" : glyphs[row.isLast ? 1 : 0];
    const leadingGuides = branches.getContinuationPrefix({ ...row, isLast: false });
    const continuationGuides = branches.getContinuationPrefix(row) + (hasChildren ? glyphs[2] : "");
    return { entry, prefix, branch, leadingGuides, continuationGuides };
  });
  if (prefixes.every(({ entry, prefix }) => entry.indentGuides + entry.branch === prefix)) return;
  for (const { entry, prefix, branch, leadingGuides, continuationGuides } of prefixes) {
    entry.branch = branch.trim() === "" ? "" : branch;
    entry.indentGuides = prefix.slice(0, prefix.length - entry.branch.length);
    const padding = " ".repeat(entry.metadata.length);
    for (const row of entry.continuationRows) setIndentGuides(row, padding + continuationGuides);
    for (const row of entry.leadingRows) {
      if (BAR.test(row.indentGuides) || (row.role === "caption" && row.indentGuides !== ""))
        setIndentGuides(row, padding + leadingGuides);
    }
  }
  tree.glyphs = glyphs;
}

/** Redraws `tree` in the closest line style. An outline keeps its bullet and its indentation. */
export function formatSyntaxTree(tree: SyntaxTree): SyntaxRow[] {
  const { style, glyphs } = tree;
  const [, , unit] = glyphs;
  const customStyle = { glyphs, bareLevels: hasBareRoot(tree) ? 1 : 0, indent: "" };
  if (style === "indent")
    applyLineStyle(tree, { glyphs: [unit, unit, unit, unit], bareLevels: 1, indent: "" });
  else applyLineStyle(tree, resolveLineStyle(style, glyphs, hasBareRoot(tree)) ?? customStyle);
  alignComments(tree);
  return getBodyRows(tree);
}
