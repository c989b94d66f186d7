import { getDirname, getRelativePath } from "../base/paths";
import { formatCount } from "../base/text";
import { toDocumentPosition, type CheckedBlock } from "./block";
import type { CheckedDocument } from "./checkTrees";
import type { ConfidenceRule } from "./detect/confidence";
import type { InlinePath } from "./detect/inlinePaths";
import { findListedGroups } from "./detect/listedGroups";
import type { UnmarkedTree } from "./detect/unmarkedTrees";
import {
  hasOverlap,
  toEntryLink,
  type EntryLink,
  type EntryStatus,
  type NameMatch,
  type UnresolvedCause,
  type UnresolvedStatus,
} from "./resolve/match";

/** A problem with a tree: a code, its data, and the message that this file formats from them. */
export interface Finding extends Pick<EntryStatus, "commit"> {
  /**
   * `missing`: the entry was deleted or renamed. `unknown`: the entry's status is unresolved.
   * `stale`: the tree has an update. `marker`: the marker or its block is invalid.
   * `omitted`: an unmarked tree lists most siblings of the entry, but not the entry.
   */
  code: "missing" | "unknown" | "stale" | "marker" | "omitted";
  /** Lines and columns are zero-based. */
  line: number;
  start: number;
  end: number;
  message: string;
  /** Only a sure finding fails a check or shows a warning. */
  sure: boolean;
  /** The entry, or the document for a finding about a whole tree, relative to the repository root. */
  path: string;
  movedTo?: string;
  entry?: EntryLink;
  /** Present if the entry is a path in inline code rather than a row of a tree. */
  inlinePath?: InlinePath;
  /** In an unmarked tree: the rule that made it uncertain. */
  rule?: ConfidenceRule;
  /** The marked tree. Its edits fix a `stale` or `missing` finding. */
  block?: CheckedBlock;
}

/** `{detail}` stands for the `detail` of the status. */
const CAUSE_MESSAGES: Record<UnresolvedCause, string> = {
  "no-record": "No rename or deletion of it is recorded.",
  "incomplete-history": "{detail}",
  "target-missing": "It was moved to {detail}, which does not exist.",
  "target-untracked": "It was moved to {detail}, which is not in git's index.",
  "target-outside": "It was moved out of the project.",
  "target-listed": "It was renamed to {detail}, which already has a row. Merge the two rows.",
  "possible-replacement": "An entry without a row may replace it.",
  "range-exists": "The rest of its range still exists.",
  untracked: "It is not in git's index. Run git add.",
  "possible-text": "It may be text, not a name.",
  "empty-directory": "It contains no file, so a clone lacks it. Add one, such as .gitkeep.",
  "shared-name": "It shares one name with another entry, so edit its row yourself.",
  "unresolved-sibling": "Its row has other, unresolved names.",
  "unresolved-child": "An entry in it is unresolved.",
  "has-comment": "A rename removes no comment.",
};

/** Why a finding in an unmarked tree is not sure. Without a rule, only its row is in doubt. */
const UNCERTAINTY_MESSAGES: Record<ConfidenceRule, string> = {
  "weak-example": "The tree may be an example of another project.",
  "short-list": "The list is too short to be sure that it describes this project.",
  "list-in-notes": "The document was never revised, so it may describe an earlier state.",
  "low-accuracy": "Too few of the tree's names exist to be sure that it describes this project.",
};
const UNCERTAIN_ROW_MESSAGE = "The row may be an example or a plan.";

const MAX_LISTED_PATHS = 3;

/** Filters the findings outside marked trees by their entry. */
export type FindingFilter = (absolutePath: string, code: "missing" | "omitted") => boolean;

/** Returns a document's findings in text order. `isRelevant` does not filter those of marked trees. */
export async function collectFindings(
  checked: CheckedDocument,
  isRelevant: FindingFilter = () => true,
): Promise<Finding[]> {
  const findings = checked.blocks.flatMap((block) => collectBlockFindings(checked, block));
  for (const tree of checked.unmarked)
    findings.push(...(await collectTreeFindings(checked, tree, isRelevant)));
  for (const inlinePath of checked.stalePaths) {
    if (!isRelevant(inlinePath.absolutePath, "missing")) continue;
    const status = await traceMissingEntry(checked, inlinePath);
    findings.push({ ...createEntryFinding(checked, inlinePath, status), inlinePath });
  }
  return findings.sort((a, b) => a.line - b.line);
}

async function collectTreeFindings(
  checked: CheckedDocument,
  tree: UnmarkedTree,
  isRelevant: FindingFilter,
): Promise<Finding[]> {
  const { documentBlock, found, missing, uncertain, rule } = tree;
  const findings: Finding[] = [];
  const statuses = new Map<NameMatch, EntryStatus>();
  for (const [index, match] of [...missing, ...uncertain].entries()) {
    const entry = toDocumentPosition(documentBlock, toEntryLink(match));
    if (!isRelevant(entry.absolutePath, "missing")) continue;
    if (checked.stalePaths.some((path) => hasOverlap(path, entry))) continue;
    const sure = index < missing.length;
    const status: EntryStatus = sure
      ? await traceMissingEntry(checked, entry)
      : { state: "deleted" };
    statuses.set(match, status);
    const finding = { ...createEntryFinding(checked, entry, status), sure, rule };
    if (!sure) finding.message += ` ${rule ? UNCERTAINTY_MESSAGES[rule] : UNCERTAIN_ROW_MESSAGE}`;
    findings.push(finding);
  }
  const groups = tree.reportsOmissions ? await findListedGroups(checked.files, tree, statuses) : [];
  for (const { directory, omitted } of groups) {
    // The finding is at the row of the directory, or else at its first listed entry.
    const anchor =
      found.find(({ absolutePath }) => absolutePath === directory) ??
      found.find(({ absolutePath }) => getDirname(absolutePath) === directory);
    for (const { absolutePath, isDirectory } of omitted) {
      if (!anchor || !isRelevant(absolutePath, "omitted")) continue;
      const { line, start, end } = toDocumentPosition(documentBlock, toEntryLink(anchor));
      const path = toRepositoryPath(checked, absolutePath);
      const message = `${path}${isDirectory ? "/" : ""} has no row, but most of its siblings have one.`;
      const entry = { line, start, end, absolutePath, isDirectory };
      findings.push({ code: "omitted", sure: false, line, start, end, path, message, entry });
    }
  }
  return findings;
}

function collectBlockFindings(checked: CheckedDocument, block: CheckedBlock): Finding[] {
  const { line } = block.marker;
  const text = checked.lines[line];
  const start = Math.max(0, text.indexOf(checked.format.comment.open));
  const path = toRepositoryPath(checked, checked.document);
  const atMarker = { line, start, end: text.length, sure: true, path, block };
  const findings: Finding[] = [];
  if (block.error) findings.push({ ...atMarker, code: "marker", message: block.error });
  if (block.edits.length > 0)
    findings.push({ ...atMarker, code: "stale", message: summarizeBlockChanges(block) });
  for (const { status, ...entry } of block.missing)
    findings.push({ ...createEntryFinding(checked, entry, status), block });
  return findings;
}

/** Returns the message for an outdated block, with its first added, removed and moved paths. */
function summarizeBlockChanges({ changes }: CheckedBlock): string {
  const parts = (["added", "removed", "moved"] as const).flatMap((kind) => {
    const paths = changes.filter((change) => change.kind === kind).map(({ path }) => path);
    const omittedCount = paths.splice(MAX_LISTED_PATHS).length;
    const more = omittedCount > 0 ? ` and ${formatCount(omittedCount, "more", "more")}` : "";
    return paths.length > 0 ? `${kind}: ${paths.join(", ")}${more}` : [];
  });
  return `This tree is out of date${parts.length > 0 ? ` (${parts.join("; ")})` : ""}.`;
}

/** Returns `renamed` if the editor or git recorded a destination that exists, and else `deleted`. */
async function traceMissingEntry(checked: CheckedDocument, entry: EntryLink): Promise<EntryStatus> {
  const { files, document, text } = checked;
  const { absolutePath, line } = entry;
  const history = await files.history.traceEntry(absolutePath, { document, text, line });
  const to = files.history.getEditorDestination(absolutePath) ?? history?.to;
  const commit = history?.commit;
  return to && (await files.has(to))
    ? { state: "renamed", to, commit }
    : { state: "deleted", commit };
}

function createEntryFinding(
  checked: CheckedDocument,
  entry: EntryLink,
  status: EntryStatus,
): Finding {
  const [{ line, start, end }, { commit }] = [entry, status];
  const path = toRepositoryPath(checked, entry.absolutePath);
  const finding = { code: "missing", sure: true, line, start, end, path, commit, entry } as const;
  const name = path + (entry.isDirectory ? "/" : "");
  const verb = status.state === "renamed" ? "moved" : "removed";
  const origin = commit ? ` It was ${verb} in ${commit.id.slice(0, 7)} (${commit.subject}).` : "";
  if (status.state === "renamed") {
    const movedTo = toRepositoryPath(checked, status.to);
    return { ...finding, movedTo, message: `${name} is now ${movedTo}.${origin}` };
  }
  let message = `${name} does not exist.${origin}`;
  if (status.state === "deleted") return { ...finding, message };
  const suggestions = status.suggestions.map((target) => toRepositoryPath(checked, target));
  message += ` ${formatUnresolvedCause(status)} The row was not changed.`;
  if (suggestions.length > 0) message += ` Did you mean ${suggestions.join(" or ")}?`;
  return { ...finding, code: "unknown", sure: status.isName, message };
}

export function formatUnresolvedCause({ cause, detail = "" }: UnresolvedStatus): string {
  return CAUSE_MESSAGES[cause].replace("{detail}", () => detail);
}

function toRepositoryPath({ files: { scope } }: CheckedDocument, absolutePath: string): string {
  return getRelativePath(scope.repository?.root ?? scope.boundary, absolutePath) ?? absolutePath;
}
