import { hasComment } from "../../syntax/content/rowContent";
import type { DocumentBlock } from "../formats/documentBlock";
import type { CommitSnapshot } from "../project/fileHistory";
import type { ProjectIndex } from "../project/projectIndex";
import type { NameMatch } from "../resolve/match";
import { isPossiblePlaceholder } from "../resolve/placeholders";
import { isGuide, isOverview, isWorkingNotes } from "./conventions";
import { computeMatchScore, isGoodMatch, isSearchOnly, type RootMatch } from "./matchScore";

/** A document's absolute path, its current text and its project. */
export interface SourceDocument {
  files: ProjectIndex;
  document: string;
  text: string;
}

/** An unmarked tree with its best directory. */
export interface DetectedTree extends RootMatch, SourceDocument {
  documentBlock: DocumentBlock;
  /** The document is a page of a documentation site. */
  isPublished: boolean;
  /** The missing entries that the tree claims to exist. */
  claims: readonly NameMatch[];
}

/** Why a tree's claims are uncertain. */
export type ConfidenceRule = "weak-example" | "short-list" | "list-in-notes" | "low-accuracy";

const MIN_ACCURACY = 0.75;
const MIN_UNDATED_LIST_ACCURACY = 0.85;
const HIGH_ACCURACY = 0.9;
/** A list of two paths is a mention, not a description of a directory. */
const MIN_LIST_ROW_COUNT = 3;
/** This many rare names do not match a directory by chance. */
const HIGH_SPECIFICITY = 3;

/**
 * Decides whether `tree` describes the current repository rather than an example, an old state or a
 * plan. Returns the claims that are certainly stale if it does, and else the rule that rejects it.
 */
export async function evaluateConfidence(
  tree: DetectedTree,
): Promise<{ rule?: ConfidenceRule; stale?: readonly NameMatch[] }> {
  const { found, claims, form, origin } = tree;
  const isExample = isPossibleExample(tree);
  // These rules come first, because they need no `git blame`.
  if (isExample && !isStrongMatch(tree)) return { rule: "weak-example" };
  if (isShortList(tree)) return { rule: "short-list" };
  const isNotes = await isWorkingNotes(tree);
  if (isNotes && isList(tree)) return { rule: "list-in-notes" };

  const { expired, undated } = await dateClaims(tree);
  const accuracy = (found.length + expired.length) / (found.length + claims.length);
  // One wrong name among many correct ones is a typo, unless its author knew that it was gone.
  if (accuracy >= HIGH_ACCURACY && form === "drawing" && origin !== "search" && !isNotes) {
    const deliberate = await findDeliberateClaims(
      tree,
      claims.filter((claim) => !expired.includes(claim)),
    );
    return { stale: claims.filter((claim) => !deliberate.includes(claim)) };
  }
  // Without dates, a root line that resolves to the directory is enough, even on a published page.
  const isSureWithoutDates = isList(tree)
    ? !isExample && accuracy >= MIN_UNDATED_LIST_ACCURACY
    : !isExample || (origin === "rootLine" && accuracy >= MIN_ACCURACY);
  if (undated.length > 0 && isSureWithoutDates) return { stale: [...expired, ...undated] };
  const wasAccurate = accuracy >= (isExample ? HIGH_ACCURACY : MIN_ACCURACY);
  return wasAccurate ? { stale: expired } : { rule: "low-accuracy" };
}

/**
 * Whether `--adopt` may add a marker to `tree`. An example whose names all exist passes a check, but
 * a marker would later edit it, so a tree without stale claims must meet stricter conditions.
 */
export async function canAdoptTree(tree: DetectedTree): Promise<boolean> {
  const { stale } = await evaluateConfidence(tree);
  if (!stale || (await findDeliberateClaims(tree, tree.claims)).length > 0) return false;
  if (stale.length > 0) return true;
  const isSecondary = !isOverview(tree.document);
  const isChanceMatch =
    tree.origin === "search" && (tree.isPublished || (isSecondary && tree.form === "items"));
  if (isChanceMatch || hasPlaceholderRoot(tree)) return false;
  if (isSecondary && (await isWorkingNotes(tree))) return false;
  // A row that was written after its entry's removal refers to another project.
  for (const { absolutePath } of tree.claims)
    if (await tree.files.history.wasRemoved(absolutePath)) return false;
  return true;
}

/** Whether the entries that `tree` omits are worth a hint. It does not run git. */
export function canReportOmissions(tree: DetectedTree): boolean {
  return !isPossibleExample(tree) && !isShortList(tree);
}

function isShortList(tree: DetectedTree): boolean {
  const rows = new Set([...tree.found, ...tree.claims].map(({ row }) => row));
  return isList(tree) && rows.size < MIN_LIST_ROW_COUNT;
}

function isList({ form }: DetectedTree): boolean {
  return form === "items" || form === "flat";
}

/** True if the page is published, only a search found the directory, or the root line differs. */
function isPossibleExample(tree: DetectedTree): boolean {
  if (tree.isPublished || isSearchOnly(tree) || tree.isAmbiguous) return true;
  if (tree.rootName !== "other") return false;
  // A clone may have any name, so a document may use another name for its own directory.
  const isDocumentDirectory = tree.root.directory === tree.files.scope.directory;
  return (
    !isDocumentDirectory ||
    !isGoodMatch({ ...tree, removed: undefined }) ||
    hasPlaceholderRoot(tree)
  );
}

function hasPlaceholderRoot({ rootName, root }: DetectedTree): boolean {
  return rootName === "other" && isPossiblePlaceholder(root.rootRow?.name ?? "", new Set());
}

/** Ignores history, because a framework's repository may once have contained its tutorial's files. */
function isStrongMatch(tree: DetectedTree): boolean {
  if (tree.isAmbiguous || (tree.origin === "search" && tree.rootName === "other")) return false;
  const { specificity } = computeMatchScore({ ...tree, removed: new Set(tree.missing) });
  return specificity >= HIGH_SPECIFICITY && isGoodMatch({ ...tree, removed: undefined });
}

/**
 * Returns the claims that existed when their lines were written as `expired`, and those whose lines
 * are uncommitted or from the root commit as `undated`.
 */
async function dateClaims(tree: DetectedTree): Promise<Record<"expired" | "undated", NameMatch[]>> {
  const { files, document, claims } = tree;
  // In a guide any past existence counts: a line may date from a realignment or a document move.
  const ignoresDates = !isList(tree) && !isPossibleExample(tree) && isGuide(document);
  const [expired, undated]: NameMatch[][] = [[], []];
  for (const match of claims) {
    if (ignoresDates && (await files.history.wasRemoved(match.absolutePath))) {
      expired.push(match);
      continue;
    }
    const commit = await blameBlockLine(tree, tree.documentBlock, match.row.line);
    if (commit?.contains(match.absolutePath)) expired.push(match);
    else if (commit === undefined || commit.isRootCommit) undated.push(match);
  }
  return { expired, undated };
}

/**
 * Returns the commented `claims` whose lines were edited by the commit that deleted their entries,
 * as in `hooks/  # created on first use`.
 */
async function findDeliberateClaims(
  tree: DetectedTree,
  claims: readonly NameMatch[],
): Promise<NameMatch[]> {
  const deliberate: NameMatch[] = [];
  for (const claim of claims.filter(({ row }) => hasComment(row))) {
    const commit = await blameBlockLine(tree, tree.documentBlock, claim.row.line);
    const removal = commit && (await tree.files.history.traceEntry(claim.absolutePath));
    if (removal?.commit && !removal.to && commit?.commit.startsWith(removal.commit.id))
      deliberate.push(claim);
  }
  return deliberate;
}

/** Returns the commit that last changed the line at `index` of `block`, or undefined if it is uncommitted. */
function blameBlockLine(
  { files, document, text }: SourceDocument,
  block: DocumentBlock,
  index: number,
): Promise<CommitSnapshot | undefined> {
  return files.history.blameLine({ document, text, line: block.line + 1 + index });
}

/** Returns the newest commit that changed a line of `block`, or undefined if a line is uncommitted. */
export async function findLastEdit(
  source: SourceDocument,
  block: DocumentBlock,
): Promise<CommitSnapshot | undefined> {
  let newest: CommitSnapshot | undefined;
  for (const index of block.lines.keys()) {
    const commit = await blameBlockLine(source, block, index);
    if (commit === undefined) return undefined;
    if (newest === undefined || commit.logIndex < newest.logIndex) newest = commit;
  }
  return newest;
}
