import type { Entry } from "../../base/entry";
import { UserError } from "../../base/errors";
import { getBasename, getDirname } from "../../base/paths";
import type { Options } from "../../options/optionTable";
import type { WalkOptions } from "../../options/walkOptions";
import { visitRows, type Row } from "../../render/rows";
import type { SyntaxEntry, SyntaxRow } from "../../syntax/syntaxTree";
import { completeTree } from "../../walk/completeTree";
import { openTree } from "../../walk/openTree";
import { createFilteredFileSystem } from "../../walk/prepareTree";
import type { BlockUpdate } from "../block";
import { listLinkedPaths, resolveLinkPath } from "../edit/links";
import type { TreeEditor } from "../edit/treeEditor";
import type { DocumentBlock } from "../formats/documentBlock";
import type { DocumentFormat, ParsedDocument } from "../formats/format";
import type { MarkerConfig } from "../markers/markerFlags";
import { createCloneWalkOptions } from "../project/cloneFileSystem";
import type { DocumentLine } from "../project/fileHistory";
import type { ProjectIndex } from "../project/projectIndex";
import { isInScope, type DocumentScope } from "../project/scope";
import { isFound, toEntryLink } from "../resolve/match";
import type { EntryStatus, NameMatch, ResolvedTree } from "../resolve/match";

// The steps that the updates of live blocks and kept trees share.

/** The document that contains a marker. */
export interface DocumentContext {
  files: ProjectIndex;
  /** The document's absolute path. */
  document: string;
  text: string;
  lines: readonly string[];
  format: DocumentFormat;
  parts: ParsedDocument;
  /** Apply only the renames that the editor is about to make, and remove no user text. */
  onlyMoves?: boolean;
  /** The directory that contained the document before it was moved, if it was. */
  formerDirectory?: string;
}

/** The input of an update: a marker's block, its configuration and the project's files. */
export interface MarkedTree extends Pick<DocumentContext, "files" | "onlyMoves"> {
  config: MarkerConfig;
  documentBlock: DocumentBlock;
  getDocumentLine(row: SyntaxRow): DocumentLine;
}

/** Loads `directory` as a fresh clone has it. Throws if one of its directories is unreadable. */
export async function walkDirectory(
  scope: DocumentScope,
  directory: string,
  options: Options,
): Promise<{ root: Entry; rows: Row[]; locale: WalkOptions["locale"] }> {
  const walkOptions = await createCloneWalkOptions(scope, directory, options);
  const root = await openTree(walkOptions);
  await completeTree(root, walkOptions);
  const rows: Row[] = [];
  await visitRows(root, { visitRow: (row) => void rows.push(row) }, scope.scheduler);
  for (const { entry, path } of rows)
    if (entry.error?.cause !== undefined)
      throw new UserError("list-failed", { path: path || directory, reason: entry.error.cause });
  return { root, rows, locale: walkOptions.locale };
}

/** Classifies a tree's names as found, missing or unchecked. Call it before edits move them. */
export function summarizeMatches(
  { matches }: ResolvedTree,
  statuses: ReadonlyMap<NameMatch, EntryStatus>,
): Pick<BlockUpdate, "links" | "missing" | "uncheckedRowCount"> {
  const others = matches.filter((match) => !statuses.has(match));
  return {
    links: others.filter(isFound).map(toEntryLink),
    missing: [...statuses].map(([match, status]) => ({ ...toEntryLink(match), status })),
    uncheckedRowCount: others.filter(({ state }) => state === "unchecked").length,
  };
}

/** Maps old to new absolute paths for the renamed rows and link targets of a block. */
export async function findLinkRenames(
  { files, documentBlock }: MarkedTree,
  statuses: ReadonlyMap<NameMatch, EntryStatus>,
): Promise<Map<string, string>> {
  const { scope, history } = files;
  const moves = new Map<string, string>();
  for (const [{ absolutePath }, status] of statuses)
    if (status.state === "renamed") moves.set(absolutePath, status.to);
  for (const path of listLinkedPaths(documentBlock)) {
    const from = resolveLinkPath(path, scope);
    if (from === scope.boundary || !isInScope(scope, from) || moves.has(from)) continue;
    const to = (await files.has(from)) ? undefined : await history.findDestination(from);
    if (to !== undefined && (await files.has(to))) moves.set(from, to);
  }
  return moves;
}

/** With `--describe`, sets the comment of each row in `added`, which is keyed by absolute path. */
export async function describeRows(
  { files, config }: MarkedTree,
  { matches, root }: ResolvedTree,
  editor: TreeEditor,
  added: ReadonlyMap<string, SyntaxEntry>,
): Promise<void> {
  if (!config.options.describe || added.size === 0) return;
  const { describeEntries } = await import("../../summarize/describe/describeEntries");
  // A description that siblings share is discarded, so the siblings of new rows are read too.
  const directories = new Set(added.keys().map(getDirname));
  const existingPaths = matches.filter(isFound).map(({ absolutePath }) => absolutePath);
  const siblings = existingPaths.filter((path) => directories.has(getDirname(path)));
  const entries: { absolutePath: string; kind: Entry["kind"] }[] = [];
  for (const path of [...added.keys(), ...siblings]) {
    const { entry } = (await files.lookUp(getDirname(path) ?? path, getBasename(path))) ?? {};
    if (entry) entries.push({ absolutePath: path, kind: entry.kind });
  }
  const walkOptions = await createCloneWalkOptions(files.scope, root.directory, config.options);
  const fileSystem = await createFilteredFileSystem(walkOptions);
  const descriptions = await describeEntries(fileSystem, entries, walkOptions);
  const comments = new Map<SyntaxEntry, string>();
  for (const [absolutePath, description] of descriptions) {
    const row = added.get(absolutePath);
    if (row) comments.set(row, description);
  }
  editor.setComments(comments);
}
