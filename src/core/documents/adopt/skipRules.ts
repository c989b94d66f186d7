// Decides which trees adoption leaves without a marker, before it tries to update them.

import { getBasename, getRelativePath } from "../../base/paths";
import { getContentText } from "../../syntax/content/rowContent";
import type { CheckedDocument } from "../checkTrees";
import {
  isGuide,
  isHistoricalDocument,
  isOverview,
  isPublishedPage,
  isTemplatePath,
  isVendored,
} from "../detect/conventions";
import type { UnmarkedTree } from "../detect/unmarkedTrees";
import { getFirstLine, getLastLine, type DocumentBlock } from "../formats/documentBlock";
import type { BlockInContext } from "../formats/format";
import { findDocumentFormat } from "../formats/knownFormats";
import type { NameMatch } from "../resolve/match";

export const SKIP_REASONS = {
  historical: "the document describes another time",
  unmatched: "it matches no directory of this repository",
  unclosed: "its code fence is not closed",
  unfenced: "it is not in a code block",
  generated: "another tool generates this text",
  published: "it is on a published page, and may show the reader's project",
  sample: "it is an example or sample output",
  "import-graph": "its rows are nested under files",
  "no-layout-heading": "its heading is not about the project's layout",
  "not-paths": "it has few paths, or items that do not start with one",
  uncertain: "it may not show this repository",
  report: "the document is a report, or was never revised",
  imported: "the document seems to be copied from or to another repository",
  copy: "it is a copy of a tree that has a marker",
  "long-marker": "its marker would be too long",
  irregular: "its branches are irregular, so an update would misdraw them",
  "manual-edit": "it needs a manual edit before it passes the check",
};
export type SkipReason = keyof typeof SKIP_REASONS;

const HEADER_LINE_COUNT = 10;
const GENERATED_NOTICE =
  /\bdo not (?:edit|modify)\b|@generated|^\W*(?:auto\w*[- ]?)?generated\b|\bthis (?:file|document\w*|page|readme)\b[\w -]{0,30}generated/i;
/** A comment in Markdown or MDX that is alone on its line. */
const COMMENT_LINE = /^\s*(?:<!--|\{\/\*)(.*)(?:-->|\*\/\})\s*$/;
const REGION_END = /^\s*\/|(?<![a-z])(?:end|stop)(?![a-z])/i;
const TOOL_DIRECTIVE = /treescribe|prettier|lint|spell|vale\b/i;
/** A published page with such a path is about the repository. */
const CONTRIBUTOR_PAGE = /contribut|architecture/i;
const EXAMPLE_DIRECTORY = /(?:^|\/)(?:examples?|samples?)\/[^/]+\//i;
/** An agent's skills are copied between repositories as whole directories. */
const SKILL_DIRECTORY = /(?:^|\/)skills\/[^/]+\//i;
/** A commit that synchronizes "docs" or a "README" with the code is no import. */
const IMPORT_MESSAGE = /^Squashed '|^(?!.*\b(?:doc|readme)).*\b(?:sync|vendor|subtree|mirror)/i;
const REPORT_NAME =
  /(?<![a-z])(?:summary|status|progress|completed?|completion|analysis|handoff|checklist|todo|phase|fix(?:es)?)(?![a-z])/i;
const SAMPLE_INTRODUCTION =
  /\b(?:example|sample|suggested|recommended|proposed|planned|outputs?|prints|generates|something like)\b|示例/i;
/** A measurement such as `(1,500 words)` or `4.0K`, as a command prints one for each entry. */
const MEASUREMENT = /[([]\s*~?\d[\d,.]*\s?[a-z%]+[)\]]/i;
const LAYOUT_HEADING =
  /stru[ck]tur|estrutura|layout|architect|organi[sz]ation|director(?:y|ies)|folder|\b(?:map|tree|codebase|monorepo)\b|^\W*(?:(?:key|main|core|source|project) )?(?:files|modules|packages|crates)\b|структур|结构|結構|目录|目錄|構成|構造|구조/i;
const NUMBERED_ITEM = /^\s*\d+[.)]\s/;
const WORD_CHARACTER = /[\p{L}\d]/u;
const MIN_OVERVIEW_ITEM_COUNT = 3;
const MIN_ITEM_COUNT = 6;

/** Returns why `block` must get no marker, if it must not. Only the last rules run git. */
export async function findSkipReason(
  checked: CheckedDocument,
  { documentBlock, heading, intro }: BlockInContext,
  tree: UnmarkedTree | undefined,
): Promise<SkipReason | undefined> {
  const { files, document, lines } = checked;
  if (isHistoricalDocument(files.scope, document)) return "historical";
  if (tree === undefined) return "unmatched";
  if (!documentBlock.isClosed) return "unclosed";
  if (documentBlock.shape === "plain") return "unfenced";
  if (isGenerated(lines, documentBlock)) return "generated";
  const path = getRelativePath(files.scope.boundary, document) ?? "";
  if (!CONTRIBUTOR_PAGE.test(path) && (await isPublishedPage(files, document, lines.join("\n"))))
    return "published";
  // Users copy such a document into their own project, where a marker is noise.
  if (isTemplatePath(path) || EXAMPLE_DIRECTORY.test(path)) return "sample";
  const measuredRows = documentBlock.lines.filter((line) => MEASUREMENT.test(line));
  if (SAMPLE_INTRODUCTION.test(`${heading}\n${intro}`)) return "sample";
  if (measuredRows.length * 2 > documentBlock.lines.length) return "sample";
  const isList = tree.form === "items" || tree.form === "flat";
  if (!isList && isImportGraph(tree)) return "import-graph";
  // A drawing in a document about one topic usually selects the files of that topic.
  const needsHeading = isList || !isOverview(document);
  if (needsHeading && !LAYOUT_HEADING.test(heading)) return "no-layout-heading";
  if (isList && !isListOfPaths(tree, document)) return "not-paths";
  return (await tree.canAdopt()) ? findHistoryReason(checked, path) : "uncertain";
}

/** Returns why nobody would maintain a marker in the document at `path`, judged by its commits. */
async function findHistoryReason(
  { files, document, text, lines }: CheckedDocument,
  path: string,
): Promise<SkipReason | undefined> {
  const isNested = path.includes("/");
  const isReference = isGuide(document) || isOverview(document);
  if (isReference && !isNested) return undefined;
  if (isVendored(files.scope) || SKILL_DIRECTORY.test(path)) return "imported";
  if (!isReference && REPORT_NAME.test(getBasename(path))) return "report";
  const commits = await Promise.all(
    lines.flatMap((content, line) =>
      content === "" ? [] : files.history.blameLine({ document, text, line }),
    ),
  );
  if (isNested && commits.some((commit) => IMPORT_MESSAGE.test(commit?.subject ?? "")))
    return "imported";
  // The root commit may stand for an older history, and the newest one has had no successor yet.
  const [first] = commits;
  if (isReference || !first || first.isRootCommit || first.logIndex === 0) return undefined;
  return commits.every((commit) => commit?.commit === first.commit) ? "report" : undefined;
}

/** Whether the document starts with a notice, or `block` is between another tool's comments. */
function isGenerated(lines: readonly string[], block: DocumentBlock): boolean {
  const firstLine = getFirstLine(block);
  const header = lines.slice(0, Math.min(HEADER_LINE_COUNT, firstLine));
  if (header.some((line) => GENERATED_NOTICE.test(line))) return true;
  const listComments = (range: readonly string[]): string[] =>
    range
      .flatMap((line) => COMMENT_LINE.exec(line)?.[1] ?? [])
      .filter((comment) => !TOOL_DIRECTIVE.test(comment));
  const before = listComments(lines.slice(0, firstLine)).at(-1);
  const after = listComments(lines.slice(getLastLine(block) + 1)).at(0) ?? "";
  if (before === undefined || REGION_END.test(before)) return false;
  return REGION_END.test(after) || GENERATED_NOTICE.test(before);
}

function isImportGraph({ tree, found }: UnmarkedTree): boolean {
  const fileRows = new Set(found.filter(({ isDirectory }) => !isDirectory).map(({ row }) => row));
  const belowFiles = tree.entries.filter(({ parent }) => parent && fileRows.has(parent));
  return belowFiles.length * 2 > tree.entries.length;
}

/**
 * Whether each top-level item starts with a path or is the title of a nested list. A few paths,
 * numbered steps and links to pages are not a layout.
 */
function isListOfPaths(unmarked: UnmarkedTree, document: string): boolean {
  const { tree, form, documentBlock, found, missing, uncertain } = unmarked;
  if (NUMBERED_ITEM.test(documentBlock.lines[0])) return false;
  const isLeadingPath = ({ row, name, absolutePath, isInexact }: NameMatch): boolean => {
    const text = getContentText(row);
    const isPageLink =
      findDocumentFormat(absolutePath) && text.slice(name.open, name.start).includes("[");
    const hasPrefix = WORD_CHARACTER.test(text.slice(0, name.open));
    return !isInexact && !name.isAddress && !isPageLink && !hasPrefix;
  };
  const names = [...found, ...missing, ...uncertain].filter(isLeadingPath);
  const pathRows = new Set(names.map(({ row }) => row));
  // An ignored path or a placeholder such as `dist/` has no match.
  const isPathLike = (text: string): boolean => /^[^\p{L}\d]*[\w<>*-]*[./]/u.test(text);
  const minCount = isOverview(document) ? MIN_OVERVIEW_ITEM_COUNT : MIN_ITEM_COUNT;
  return (
    pathRows.size >= minCount &&
    // A script has mostly comment lines between its paths.
    (form === "items" || pathRows.size * 2 > documentBlock.lines.filter(Boolean).length) &&
    tree.roots.every(
      (row) => pathRows.has(row) || row.children.length > 0 || isPathLike(getContentText(row)),
    )
  );
}
