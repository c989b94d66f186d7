import { computeRelativePath, getBasename, getDirname, getRelativePath } from "../../base/paths";
import { hasComment } from "../../syntax/content/rowContent";
import { toLiteralPattern } from "../../walk/filter/patternList";
import { findLastEdit, type SourceDocument } from "../detect/confidence";
import { findListedGroups, MAX_OMITTED_COUNT, type ListedGroup } from "../detect/listedGroups";
import { parseBlockTree, type DocumentBlock } from "../formats/documentBlock";
import { formatMarkerArguments } from "../markers/marker";
import { resolveMissingEntries } from "../resolve/entryStatus";
import { resolveTree } from "../resolve/resolveTree";

export const MAX_MARKER_LENGTH = 100;
/** A marker without its arguments, in the format with the longest delimiters. */
const EMPTY_MARKER = "<!-- treescribe  -->";
/** A group with fewer rows than this for each new entry is too small to be known as complete. */
const ROWS_PER_ADDED_ENTRY = 3;
const PLAIN_NAME = /^[\w.@-]+$/;

/** The argument text for a new `--keep` marker. */
export interface KeepArguments {
  basic: string;
  /** With an `--add` for the directories that the tree lists completely. Absent if there are none. */
  withAdd?: string;
  /** The sorted relative paths that a nearly complete directory lacks and `withAdd` does not add. */
  omitted: string[];
}

/**
 * Infers the marker arguments for a tree that describes `directory`. `describe` adds `--describe`.
 * Patterns that would make the marker longer than `MAX_MARKER_LENGTH` are dropped.
 */
export async function inferKeepArguments(
  source: SourceDocument,
  documentBlock: DocumentBlock,
  directory: string,
  describe = false,
): Promise<KeepArguments> {
  const { files, document, text } = source;
  const resolved = await resolveTree(files, parseBlockTree(documentBlock), {
    directory,
    isList: documentBlock.depths !== undefined,
  });
  const statuses = await resolveMissingEntries(files, resolved, {
    getDocumentLine: ({ line }) => ({ document, text, line: documentBlock.line + 1 + line }),
  });
  const groups = await findListedGroups(files, resolved, statuses);
  const hasOmissions = groups.some(({ omitted }) => omitted.length > 0);
  const lastEdit = hasOmissions ? await findLastEdit(source, documentBlock) : undefined;
  const markerPath = computeRelativePath(files.scope.directory, directory) || ".";
  const formatArguments = (...flags: string[]): string =>
    formatMarkerArguments(markerPath, ["--keep", ...flags]);
  // Several bare names among commented rows are noise, so only `--describe` adds them.
  const { entries } = resolved.tree;
  const isCommented = entries.filter(hasComment).length * 2 > entries.length;
  const maxAddedCount = isCommented && !describe ? 1 : MAX_OMITTED_COUNT;
  let selected: ListedGroup[] = [];
  let withAdd: string | undefined;
  // The largest listings get their patterns first.
  for (const group of groups.toSorted((a, b) => b.rowCount - a.rowCount)) {
    const candidates = groups.filter((other) => other === group || selected.includes(other));
    // An entry that existed when the tree was last edited may be omitted on purpose.
    const isComplete =
      candidates.flatMap(({ omitted }) => omitted).length <= maxAddedCount &&
      group.omitted.length * ROWS_PER_ADDED_ENTRY <= group.rowCount &&
      group.omitted.every(({ absolutePath }) => lastEdit?.contains(absolutePath) === false);
    const patterns = formatAddPatterns(candidates, directory);
    const argumentText = formatArguments("--add", patterns, ...(describe ? ["--describe"] : []));
    if (isComplete && EMPTY_MARKER.length + argumentText.length <= MAX_MARKER_LENGTH)
      [selected, withAdd] = [candidates, argumentText];
  }
  const omitted = groups
    .flatMap((group) => (selected.includes(group) ? [] : group.omitted))
    .map(
      (entry) => getRelativePath(directory, entry.absolutePath) + (entry.isDirectory ? "/" : ""),
    );
  return { basic: formatArguments(), withAdd, omitted: omitted.sort() };
}

/**
 * Returns the `--add` value for `groups`, relative to `root`. It joins a directory's extensions, as
 * in `*.{js,ts}`, and then siblings, as in `{api,web}`.
 */
function formatAddPatterns(groups: readonly ListedGroup[], root: string): string {
  const byDirectory = Map.groupBy(
    groups,
    ({ directory, suffix }) => `${directory}\0${PLAIN_NAME.test(suffix) || suffix}`,
  );
  const globs = [...byDirectory.values()].map((members) => {
    const extensions = members.map(({ suffix }) => suffix.slice(1)).sort();
    return {
      directory: getRelativePath(root, members[0].directory) ?? "",
      glob: members[0].suffix === "/" ? "*/" : `*.${formatAlternatives(extensions)}`,
    };
  });
  const byParent = Map.groupBy(globs, ({ directory, glob }) =>
    JSON.stringify([
      getDirname(directory),
      glob,
      PLAIN_NAME.test(getBasename(directory)) || directory,
    ]),
  );
  const patterns = [...byParent.values()].map((siblings) => {
    const [{ directory, glob }] = siblings;
    if (directory === "") return glob === "*/" ? glob : `/${glob}`;
    const parent = getDirname(directory);
    const names = formatAlternatives(siblings.map((sibling) => getBasename(sibling.directory)));
    return `${parent ? `${escapeGlob(parent)}/` : ""}${names}/${glob}`;
  });
  const negated = new Set([".*", ...groups.flatMap(({ auxiliaryGlobs }) => auxiliaryGlobs).sort()]);
  return [...patterns.sort(), ...[...negated].map((glob) => `!${glob}`)].join(",");
}

function formatAlternatives(names: readonly string[]): string {
  return names.length > 1 ? `{${names.map(escapeGlob).join(",")}}` : escapeGlob(names[0]);
}

function escapeGlob(path: string): string {
  return toLiteralPattern(path).slice(1).replace(/^!/, "\\!");
}
