import { hasExtension } from "../../base/lexer";
import { getBasename, getDirname, getRelativePath } from "../../base/paths";
import { stripLastExtension, type ProjectIndex } from "../project/projectIndex";
import { isFound, type NameMatch, type TreeRoot } from "../resolve/match";
import { matchTree } from "../resolve/resolveTree";
import { isCommonName } from "./conventions";
import type { TreeCandidate } from "./treeCandidate";

/** A directory that an unmarked tree may describe. */
export interface RootCandidate {
  root: TreeRoot;
  /**
   * How the directory was found: by the tree's root line, by a path in the prose above the tree, as
   * an ancestor of the document, or by a search for the tree's names.
   */
  origin: "rootLine" | "prose" | "document" | "search";
  /** Whether the root line has the directory's name, another name, or none, as `.` has. */
  rootName: "same" | "other" | "none";
}

/** The result of matching a tree against one directory. */
export interface RootMatch extends RootCandidate, TreeCandidate {
  matches: NameMatch[];
  found: NameMatch[];
  /** Excludes the names below a missing directory. */
  missing: NameMatch[];
  /** The missing names that exist with another extension. */
  withOtherExtension: ReadonlySet<NameMatch>;
  /** The missing names that count as matches because git records their removal. */
  removed?: ReadonlySet<NameMatch>;
  /** Another directory scores nearly as well, so the tree may describe a layout that both follow. */
  isAmbiguous?: boolean;
}

/** All values are in rows. */
interface MatchScore {
  hits: number;
  misses: number;
  /** The hits, weighted by how unlikely each is by chance. A rare name has the weight 1. */
  specificity: number;
}

const COMMON_NAME_WEIGHT = 0.2;
/** Projects of one kind share all their common names, so their total weight is capped. */
const MAX_COMMON_WEIGHT = 1.25;
/** The miss weight of a list item without a name: a list that is mostly prose lists no files. */
const NAMELESS_ROW_WEIGHT = 0.5;

/** Matches the names of `candidate` against the directory of `rootCandidate`. */
export async function matchRoot(
  files: ProjectIndex,
  candidate: TreeCandidate,
  { root, origin, rootName }: RootCandidate,
): Promise<RootMatch> {
  const cache = root.usesHistory ? undefined : candidate.candidateCache;
  const matches = await matchTree(files, candidate.tree, root, cache);
  const found = matches.filter(isFound);
  const missing = matches.filter(
    ({ state, parent }) => state === "missing" && parent?.state !== state,
  );
  const withOtherExtension = new Set<NameMatch>();
  for (const match of missing) {
    const name = getBasename(match.absolutePath);
    if (!hasExtension(name)) continue;
    const stem = stripLastExtension(name);
    const sibling = await files.lookUp(getDirname(match.absolutePath) ?? "", stem);
    if (!sibling?.entry?.name.startsWith(stem)) continue;
    if (candidate.form === "drawing" || (await files.hasKnownExtension(name)))
      withOtherExtension.add(match);
  }
  return { ...candidate, root, origin, rootName, matches, found, missing, withOtherExtension };
}

/** Scores `rootMatch`. An inexact name is half a hit, and a matching root line is one more. */
export function computeMatchScore(rootMatch: RootMatch): MatchScore {
  const { matches, origin, rootName, root, removed, withOtherExtension } = rootMatch;
  let [hits, rareWeight, commonWeight] = [0, 0, 0];
  let misses = countNamelessRows(rootMatch) * NAMELESS_ROW_WEIGHT;
  const visited = new Set<string>();
  for (const match of matches) {
    if (match.state === "unchecked" || visited.has(match.absolutePath)) continue;
    visited.add(match.absolutePath);
    const isHalfHit = match.isInexact || withOtherExtension.has(match);
    const hit = removed?.has(match) ? 1 : isHalfHit ? 0.5 : Number(isFound(match));
    hits += hit;
    if (isRareName(match)) rareWeight += hit;
    else commonWeight += hit * COMMON_NAME_WEIGHT;
    if (hit === 0 && match.parent?.state !== "missing") misses++;
  }
  const specificity = rareWeight + Math.min(commonWeight, MAX_COMMON_WEIGHT);
  if (rootName !== "same" && origin !== "prose") return { hits, misses, specificity };
  // Any project has a `src`, so such a root line weighs no more than the rows below it.
  const isCommon = isCommonName(getBasename(root.directory));
  const rootWeight = isCommon ? Math.min(1, specificity) : rootName === "same" ? 2 : 1;
  return { hits: hits + 1, misses, specificity: specificity + rootWeight };
}

/** False for a link's target, which matches from any directory, and for a short path of common names. */
function isRareName({ baseDirectory, absolutePath, name }: NameMatch): boolean {
  const path = getRelativePath(baseDirectory, absolutePath) ?? getBasename(absolutePath);
  const segments = path.split("/");
  return !name.isAddress && (segments.length > 2 || !segments.every(isCommonName));
}

/** Counts the top-level list items that contain no name. An item with children is a title. */
function countNamelessRows({ tree, form, matches }: RootMatch): number {
  if (form === "drawing" || form === "outline") return 0;
  const names = matches.filter(({ state }) => form === "items" || state !== "unchecked");
  const namedRows = new Set(names.map(({ row }) => row));
  return tree.roots.filter((row) => !namedRows.has(row) && row.children.length === 0).length;
}

/** Whether only a search found the directory. Some directory always matches a few names by chance. */
export function isSearchOnly({ origin, rootName, root }: RootMatch): boolean {
  return origin === "search" && (rootName !== "same" || isCommonName(getBasename(root.directory)));
}

/** False positives cost more than misses, so the lower the specificity, the higher the required hit ratio. */
export function isGoodMatch(rootMatch: RootMatch): boolean {
  const { hits, misses, specificity } = computeMatchScore(rootMatch);
  const [weight, baseRatio] = isSearchOnly(rootMatch)
    ? [specificity / 2, 0.45]
    : [specificity, 0.3];
  return hits >= 2 && weight >= 1 && hits / (hits + misses) >= baseRatio + 0.5 / Math.sqrt(weight);
}
