import { withFallback } from "../../base/errors";
import type { CheckedBlock } from "../block";
import type { BlockInContext, ParsedDocument } from "../formats/format";
import { canContainMarker, hasBranches } from "../formats/prefilter";
import { DOCUMENT_LIMITS } from "../limits";
import { findIgnoredBlocks } from "../markers/marker";
import { ProjectIndex } from "../project/projectIndex";
import { resolveDocumentScope, type ScopeOptions } from "../project/scope";
import type { NameMatch } from "../resolve/match";
import { findClaimedEntries } from "./claims";
import {
  canAdoptTree,
  canReportOmissions,
  evaluateConfidence,
  type ConfidenceRule,
  type DetectedTree,
  type SourceDocument,
} from "./confidence";
import { isHistoricalDocument, isPublishedPage, mayContainInlinePath } from "./conventions";
import { findTreeRoot } from "./findRoot";
import { hasNamingRows, isPossibleTree, parseTreeCandidate } from "./treeCandidate";

/** A tree without a marker, and the directory that it describes. */
export interface UnmarkedTree extends DetectedTree {
  /** The entries that are certainly stale, except those below a missing directory. */
  missing: NameMatch[];
  /** The missing entries that may belong to an example, an old state or a plan. */
  uncertain: NameMatch[];
  /** The rule that made all its claims uncertain, if one did. */
  rule?: ConfidenceRule;
  /** False for a possible example, and for a tree that was rejected as inaccurate. */
  reportsOmissions: boolean;
  /** Whether the tree certainly describes the current repository. It may run git. */
  canAdopt(): Promise<boolean>;
}

const IGNORE_FILE_NAME = /\.\w*ignore\b|\bCODEOWNERS\b/;
const PROMPT_OR_IGNORE_PATTERN = /^\s*(?:[$%>❯] \w|![\w./*]|\*[.*])/;

/** Whether `text` may contain a tree or a path to check. This avoids parsing changelogs, which are often long. */
export async function shouldParseDocument(
  text: string,
  document: string,
  options: ScopeOptions,
): Promise<boolean> {
  // A drawing is parsed even in a changelog, so that the summary can count it as not checked.
  if (hasBranches(text) || canContainMarker(text)) return true;
  const files = new ProjectIndex(await resolveDocumentScope(document, options));
  if (isHistoricalDocument(files.scope, document)) return false;
  if (mayContainInlinePath(text, document)) return true;
  return hasNamingRows(files, text, await isPublishedPage(files, document, text));
}

/** Finds the trees in a document that have no marker and probably describe this repository. */
export async function detectUnmarkedTrees(
  { files, document, text }: SourceDocument,
  parsed: ParsedDocument,
  markedBlocks: readonly CheckedBlock[],
): Promise<UnmarkedTree[]> {
  const { scheduler } = files.scope;
  const ignored = findIgnoredBlocks(parsed);
  if (ignored.ignoresFile || isHistoricalDocument(files.scope, document)) return [];
  const markedLines = markedBlocks.map(({ marker }) => marker.documentBlock?.line);
  const skippedLines = new Set([...ignored.lines, ...markedLines]);
  const source = {
    files,
    document,
    text,
    isPublished: await isPublishedPage(files, document, text),
  };
  const trees: UnmarkedTree[] = [];
  // The trees stay in memory, so together they get the line limit of one block.
  let remainingLineCount: number = DOCUMENT_LIMITS.blockLines;
  for (const block of parsed.blocks) {
    if (scheduler.shouldYield()) await scheduler.yield();
    const { line, lines } = block.documentBlock;
    if (skippedLines.has(line) || lines.length > remainingLineCount) continue;
    const tree = await withFallback(detectTree(source, block), undefined);
    if (tree === undefined) continue;
    trees.push(tree);
    remainingLineCount -= lines.length;
  }
  return trees;
}

async function detectTree(
  source: SourceDocument & { isPublished: boolean },
  block: BlockInContext,
): Promise<UnmarkedTree | undefined> {
  const { files, isPublished } = source;
  const { documentBlock } = block;
  const candidate =
    (await isPossibleTree(files, documentBlock, isPublished)) && parseTreeCandidate(block);
  if (!candidate) return undefined;
  // An ignore file and a shell transcript are flat lists of paths too.
  const isOtherList =
    candidate.form === "flat" &&
    (IGNORE_FILE_NAME.test(candidate.prose) ||
      documentBlock.lines.some((line) => PROMPT_OR_IGNORE_PATTERN.test(line)));
  const rootMatch = !isOtherList && (await findTreeRoot(files, candidate, !isPublished));
  if (!rootMatch) return undefined;
  const claims = await findClaimedEntries(files, rootMatch);
  const tree = { ...source, ...rootMatch, documentBlock, claims };
  const { rule, stale } = claims.length > 0 ? await evaluateConfidence(tree) : { stale: [] };
  const reportsOmissions = stale !== undefined && canReportOmissions(tree);
  const staleClaims = new Set(stale);
  const missing = claims.filter((match) => staleClaims.has(match));
  const uncertain = claims.filter((match) => !staleClaims.has(match));
  return {
    ...tree,
    missing,
    uncertain,
    rule,
    reportsOmissions,
    canAdopt: () => canAdoptTree(tree),
  };
}
