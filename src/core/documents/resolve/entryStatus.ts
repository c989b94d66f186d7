import { getDirname, getRelativePath, join, resolve, stripLeadingSlashes } from "../../base/paths";
import { hasComment, getContentText } from "../../syntax/content/rowContent";
import type { SyntaxRow } from "../../syntax/syntaxTree";
import type { DocumentLine, EntryHistory } from "../project/fileHistory";
import type { ProjectIndex } from "../project/projectIndex";

import {
  isFound,
  type EntryStatus,
  type NameMatch,
  type ResolvedTree,
  type UnresolvedCause,
  type UnresolvedStatus,
} from "./match";
import { isEntryName, isPatternName } from "./placeholders";
import { findSimilarSibling, suggestSimilarEntries } from "./similarEntries";

// An entry is `renamed` or `deleted` only if git or the editor recorded that. A similar name is a
// suggestion for the user, and never a reason for an edit.

export interface StatusOptions {
  /** The position of `row` in its document. */
  getDocumentLine(row: SyntaxRow): DocumentLine;
  /** Resolve only the renames that the editor recorded. */
  onlyMoves?: boolean;
  /** The absolute paths that the tree must list. */
  required?: readonly string[];
  /** An update generates rows, so an entry whose row has no comment counts as one without a row. */
  addsRows?: boolean;
}

type Statuses = Map<NameMatch, EntryStatus>;
type StatusContext = StatusOptions & ResolvedTree & { files: ProjectIndex; statuses: Statuses };

/** Suggestions are skipped if missing names times directory entries exceeds this. */
const MAX_COMPARISON_COUNT = 2_000_000;
/** What follows the first name of a range such as `a1.png ... a9.png`. It captures the last name. */
const RANGE_END = /^\s*(?:\.{2,}|[…~～–—-]|to|through)\s*[`*]*([\w.-]*\d[\w.-]*)/;

/** The status of each name that is not found, in the order of the text. */
export async function resolveMissingEntries(
  files: ProjectIndex,
  resolved: ResolvedTree,
  options: StatusOptions,
): Promise<Statuses> {
  const statuses: Statuses = new Map();
  for (const match of resolved.matches) {
    if (match.state !== "missing" && !match.isInexact) continue;
    const status = await getRecordedStatus(files, match, statuses, options);
    if (status) statuses.set(match, status);
  }
  const unrecorded = resolved.matches.filter((match) => !isFound(match) && !statuses.has(match));
  const context = { ...options, ...resolved, files, statuses };
  if (!options.onlyMoves) await followToNewRows(context);
  await followReusedNames(context);
  if (!options.onlyMoves) await addUnresolvedStatuses(context);
  deferRenamesOntoRows(context);
  deferPartialEdits(context);
  skipUnresolvedSubtrees(context, new Set(unrecorded));
  const indexes = new Map(resolved.matches.map((match, index) => [match, index]));
  return new Map([...statuses].sort(([a], [b]) => (indexes.get(a) ?? 0) - (indexes.get(b) ?? 0)));
}

function createUnresolved(cause: UnresolvedCause, fields?: Partial<UnresolvedStatus>): EntryStatus {
  return { state: "unresolved", cause, suggestions: [], isName: true, ...fields };
}

/** Returns the status that the editor or git recorded for the entry of `match` or its directory. */
export async function getRecordedStatus(
  files: ProjectIndex,
  match: NameMatch,
  statuses: ReadonlyMap<NameMatch, EntryStatus>,
  { getDocumentLine, onlyMoves }: StatusOptions,
): Promise<EntryStatus | undefined> {
  const { parent, row } = match;
  // A name that is found only in another spelling may have been renamed to that.
  const path = match.isInexact
    ? resolve(match.baseDirectory, stripLeadingSlashes(match.name.path))
    : match.absolutePath;
  const editorPath = files.history.getEditorDestination(path);
  if (editorPath !== undefined && (await files.has(editorPath)))
    return { state: "renamed", to: editorPath };
  if (onlyMoves) return undefined;

  let history = await files.history.traceEntry(path, getDocumentLine(row));
  if (editorPath !== undefined) history ??= await files.history.traceEntry(editorPath);
  if (files.history.isDeletedInEditor(path)) history ??= {};
  const status = history && (await toStatus(files, history));
  const parentStatus = parent && statuses.get(parent);
  const relativePath = parent && getRelativePath(parent.absolutePath, match.absolutePath);
  if (status?.state === "renamed" || !parentStatus || !relativePath) return status;
  if (parentStatus.state === "renamed" && (await files.has(join(parentStatus.to, relativePath))))
    return { ...parentStatus, to: join(parentStatus.to, relativePath) };
  return status ?? (parentStatus.state === "deleted" ? parentStatus : undefined);
}

async function toStatus(
  files: ProjectIndex,
  { to, candidate, uncertainty, commit }: EntryHistory,
): Promise<EntryStatus> {
  if (to !== undefined && (await files.has(to))) return { state: "renamed", to, commit };
  if (to === undefined && uncertainty === undefined) return { state: "deleted", candidate, commit };
  if (to === undefined || uncertainty)
    return createUnresolved("incomplete-history", { commit, detail: uncertainty });
  const detail = getRelativePath(files.scope.boundary, to);
  const cause = files.scope.tracked ? "target-untracked" : "target-missing";
  return createUnresolved(detail ? cause : "target-outside", { commit, detail });
}

/**
 * Handles a file that was renamed to a path without a row while a new file took its old path: the
 * row with its comment follows the renamed file.
 */
async function followToNewRows(context: StatusContext): Promise<void> {
  const { files, matches, statuses, required = [], getDocumentLine } = context;
  const { history } = files;
  const found = matches.filter((match) => isFound(match) && !statuses.has(match));
  const newPaths = new Set(required);
  for (const { absolutePath } of found) newPaths.delete(absolutePath);
  for (const path of getRenameTargets(statuses)) newPaths.delete(path);
  for (const match of newPaths.size > 0 ? found : []) {
    const { row, absolutePath, isDirectory } = match;
    if (isDirectory || !hasComment(row) || !(await history.wasRemoved(absolutePath))) continue;
    const { to, commit } =
      (await history.git?.traceReplacedFile(absolutePath, getDocumentLine(row))) ?? {};
    if (to !== undefined && newPaths.delete(to))
      statuses.set(match, { state: "renamed", to, commit });
  }
}

/**
 * Handles a rename onto a path that already has a row: that row was written for the path's previous
 * file, and follows that file.
 */
async function followReusedNames(context: StatusContext): Promise<void> {
  const { files, matches, statuses, getDocumentLine } = context;
  if (statuses.size === 0) return;
  const matchByPath = new Map(matches.filter(isFound).map((match) => [match.absolutePath, match]));
  // The loop also visits the statuses that it adds, and so follows a whole chain.
  for (const status of statuses.values()) {
    const match = status.state === "renamed" ? matchByPath.get(status.to) : undefined;
    if (match === undefined || statuses.has(match)) continue;
    const line = getDocumentLine(match.row);
    const history = await files.history.git?.traceReplacedFile(match.absolutePath, line);
    if (history) statuses.set(match, await toStatus(files, history));
  }
}

function getRenameTargets(statuses: Statuses): string[] {
  return [...statuses.values()].flatMap((status) => (status.state === "renamed" ? status.to : []));
}

/** Marks as unresolved each name without a record, and each deletion that may be a replacement. */
async function addUnresolvedStatuses(context: StatusContext): Promise<void> {
  const { files, root, matches, statuses, addsRows } = context;
  const found = matches.filter(isFound);
  const listed = found.filter(({ row }) => !addsRows || hasComment(row));
  const listedPaths = new Set([
    ...listed.map(({ absolutePath }) => absolutePath),
    ...getRenameTargets(statuses),
  ]);
  const isUnlisted = (path: string): boolean => !listedPaths.has(path);
  const fileRows = new Set(found.filter(({ isDirectory }) => !isDirectory).map(({ row }) => row));
  // Only history distinguishes a placeholder such as `fileName.ts` from a deleted file.
  const missing = matches.filter(
    ({ state, isPlaceholder, name }) =>
      state === "missing" || (isPlaceholder && isPatternName(name.path)),
  );
  const limitation = missing.length > 0 ? await files.history.getLimitation() : undefined;

  for (const match of missing) {
    const { row, absolutePath } = match;
    const status = statuses.get(match);
    if (status ? status.state !== "deleted" : match.isPlaceholder && !limitation) continue;
    const siblingCount = (await files.listDirectory(getDirname(absolutePath) ?? ""))?.size ?? 0;
    const canSuggest = siblingCount * missing.length <= MAX_COMPARISON_COUNT;
    if (status?.state === "deleted") {
      const similar = canSuggest && (await findSimilarSibling(files, absolutePath, isUnlisted));
      const paths = [status.candidate, similar].filter((path) => typeof path === "string");
      const suggestions = paths.filter(isUnlisted).slice(0, 1);
      const fields = { suggestions, commit: status.commit, isDeleted: true };
      if (suggestions.length > 0)
        statuses.set(match, createUnresolved("possible-replacement", fields));
      else if (await startsExistingRange(files, match))
        statuses.set(match, createUnresolved("range-exists", fields));
    } else if (files.scope.tracked && (await files.withTracked(false).has(absolutePath)))
      statuses.set(match, createUnresolved("untracked"));
    else if (!isEntryName(match, root.isList, !!row.parent && fileRows.has(row.parent)))
      statuses.set(match, createUnresolved("possible-text", { isName: false }));
    else if (match.isEmptyDirectory) statuses.set(match, createUnresolved("empty-directory"));
    else {
      const suggestions = canSuggest
        ? await suggestSimilarEntries(files, absolutePath, isUnlisted)
        : [];
      const cause = limitation ? "incomplete-history" : "no-record";
      statuses.set(match, createUnresolved(cause, { suggestions, detail: limitation }));
    }
  }
}

/** Whether the row of a match is a range such as `a1.png ... a9.png` whose last file exists. */
async function startsExistingRange(
  files: ProjectIndex,
  { row, name, absolutePath }: NameMatch,
): Promise<boolean> {
  const lastName = RANGE_END.exec(getContentText(row).slice(name.close))?.[1];
  return lastName !== undefined && files.has(join(getDirname(absolutePath) ?? "", lastName));
}

/** Leaves a rename unresolved if its target has a row, since merging would lose a comment. */
function deferRenamesOntoRows({ matches, statuses }: StatusContext): void {
  const unchanged = matches.filter((match) => isFound(match) && !statuses.has(match));
  const listedPaths = new Set(unchanged.map(({ absolutePath }) => absolutePath));
  for (const [match, status] of statuses) {
    if (status.state !== "renamed" || !listedPaths.has(status.to)) continue;
    if (match.isDirectory || match.isInexact || !hasComment(match.row)) continue;
    const detail = getRelativePath(match.baseDirectory, status.to) ?? status.to.split("/").at(-1);
    statuses.set(match, createUnresolved("target-listed", { commit: status.commit, detail }));
  }
}

/** Leaves an edit unresolved if it depends on an unresolved name in the same row or below it. */
function deferPartialEdits({ matches, statuses }: StatusContext): void {
  const defer = (match: NameMatch, cause: UnresolvedCause): void => {
    const { state, commit } = statuses.get(match) ?? {};
    statuses.set(match, createUnresolved(cause, { commit, isDeleted: state === "deleted" }));
  };
  for (const names of statuses.size > 0 ? Map.groupBy(matches, ({ row }) => row).values() : []) {
    const outcomes = names.map((match) => {
      const [status, { suffix = "" }] = [statuses.get(match), match.name];
      return status?.state === "renamed" && status.to.endsWith(suffix)
        ? status.to.slice(0, -suffix.length)
        : status?.state;
    });
    const isUniform = new Set(outcomes).size === 1 && outcomes[0] !== "renamed";
    if (names[0].name.otherSuffixes && !isUniform) {
      for (const match of names.filter((name) => statuses.has(name))) defer(match, "shared-name");
    } else if (outcomes[0] === "deleted" && !isUniform) {
      // In `plot.py + Chart.js`, the second name may only describe the first.
      const isText = (outcome?: string): boolean => outcome === "unresolved";
      if (outcomes.slice(1).every(isText)) defer(names[0], "unresolved-sibling");
    }
  }
  for (const match of matches.toReversed()) {
    const status = statuses.get(match);
    const isUnresolvedName = status?.state === "unresolved" && status.isName;
    if (isUnresolvedName && match.parent && statuses.get(match.parent)?.state === "deleted")
      statuses.set(match.parent, createUnresolved("unresolved-child"));
  }
}

/** Marks the rows below an unresolved directory as unchecked, so they get no finding. */
function skipUnresolvedSubtrees(
  { matches, statuses }: StatusContext,
  unrecorded: Set<NameMatch>,
): void {
  const skipped = new Set<NameMatch | undefined>();
  for (const match of matches) {
    if (match.state !== "missing" || statuses.get(match)?.state === "renamed") continue;
    const parentStatus = match.parent && statuses.get(match.parent);
    const isBelowUnresolved =
      parentStatus?.state === "unresolved" && (unrecorded.has(match) || parentStatus.isDeleted);
    if (!isBelowUnresolved && !skipped.has(match.parent)) continue;
    skipped.add(match);
    statuses.delete(match);
    match.state = "unchecked";
  }
}
