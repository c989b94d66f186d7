import { addToGroup } from "../../base/collections";
import { getBasename, getDirname, join } from "../../base/paths";
import { decodeText } from "../../base/text";
import {
  isGuide,
  isHistoricalDocument,
  isOverview,
  isPublishedPage,
} from "../../documents/detect/conventions";
import { findTreeRoot } from "../../documents/detect/findRoot";
import { isPossibleTree, parseTreeCandidate } from "../../documents/detect/treeCandidate";
import type { DocumentBlock } from "../../documents/formats/documentBlock";
import { findDocumentFormat } from "../../documents/formats/knownFormats";
import { canContainTree } from "../../documents/formats/prefilter";
import { ProjectIndex } from "../../documents/project/projectIndex";
import type { DocumentScope } from "../../documents/project/scope";
import type { NameMatch } from "../../documents/resolve/match";
import type { WalkOptions } from "../../options/walkOptions";
import { getCommentText, getContentText } from "../../syntax/content/rowContent";
import { isSensitivePath } from "../describe/secrets";
import { extractDescription } from "../describe/sentence";

const MAX_DOCUMENT_COUNT = 60;
const MAX_DOCUMENT_BYTES = 256 * 1024;
/** A page for contributors. Other pages of a site describe the reader's project. */
const CONTRIBUTOR_PAGE = /contribut|develop|architecture|internals|hacking|codebase/i;
/** Translations, and documents of the projects in templates, fixtures and vendored code. */
const EXCLUDED_DOCUMENT =
  /[/._-](?:zh|cn|ja|ko|ru|es|fr|de|pt|tr|vi|it)(?:[-_]\w+)?[/.]|\/(?:templates?|fixtures?|testdata|vendor|third.?party)\//i;
/** The separator or verb between a list item's name and its description. */
const ITEM_SEPARATOR = /^[*_`\s]*(?:[-–—:：→]+[*_]*\s*|(?=(?:contains|is|holds|provides) ))/;

/**
 * Returns the comments that trees, lists and tables give to entries, by absolute path and best first.
 * `paths` are the project's files, shallowest first and relative to `walkOptions.rootPath`.
 */
export async function collectDocumentedComments(
  scope: DocumentScope,
  { fileSystem, rootPath }: WalkOptions,
  paths: readonly string[],
): Promise<Map<string, string[]>> {
  const comments = new Map<string, string[]>();
  const isAboutLayout = (path: string): boolean =>
    !/(?:^|\/)skill\.md$/i.test(path) &&
    (isGuide(path) || isOverview(path) || CONTRIBUTOR_PAGE.test(getBasename(path)));
  const documents = paths
    .filter((path) => findDocumentFormat(path) && !EXCLUDED_DOCUMENT.test(`/${path}`))
    .sort((a, b) => Number(isAboutLayout(b)) - Number(isAboutLayout(a)));
  for (const path of documents.slice(0, MAX_DOCUMENT_COUNT)) {
    if (scope.scheduler.shouldYield()) await scope.scheduler.yield();
    const document = join(rootPath, path);
    const files = new ProjectIndex({ ...scope, directory: getDirname(document) ?? rootPath });
    if (isSensitivePath(document) || isHistoricalDocument(files.scope, document)) continue;
    const bytes = await fileSystem.readFile(document, MAX_DOCUMENT_BYTES).catch(() => undefined);
    const text = bytes ? decodeText(bytes) : "";
    const parsed = canContainTree(text) && findDocumentFormat(path)?.parse(text);
    if (!parsed) continue;
    if (!CONTRIBUTOR_PAGE.test(path) && (await isPublishedPage(files, document, text))) continue;
    for (const block of parsed.blocks) {
      // The lists and tables of other documents say what to do with a file, or what is wrong with it.
      const { shape } = block.documentBlock;
      if ((shape === "list" || shape === "table") && !isAboutLayout(path)) continue;
      const candidate =
        (await isPossibleTree(files, block.documentBlock)) && parseTreeCandidate(block);
      const rootMatch = candidate && (await findTreeRoot(files, candidate, false));
      if (!rootMatch || rootMatch.isAmbiguous) continue;
      // The comment of a row with several names describes none of them alone.
      for (const [match, other] of Map.groupBy(rootMatch.found, ({ row }) => row).values()) {
        const names = match.absolutePath.split("/").slice(-3).reverse();
        const rowText = other ? "" : getRowComment(match, shape);
        const comment = extractDescription([rowText], names);
        if (comment) addToGroup(comments, match.absolutePath, comment);
      }
    }
  }
  return comments;
}

/** Returns the markup that describes the entry of `match`, in a block with this `shape`. */
function getRowComment({ row, name }: NameMatch, shape: DocumentBlock["shape"]): string {
  const content = getContentText(row);
  const rest = content.slice(name.close);
  if (shape === "table")
    return (
      rest
        .split("|")
        .slice(1)
        .find((cell) => /\w \w/.test(cell)) ?? ""
    );
  const continuation = row.continuationRows.map(getCommentText);
  if (shape !== "list") return [getCommentText(name.content ?? row), ...continuation].join(" ");
  const startsWithName = !/\p{L}/u.test(content.slice(0, name.open));
  return startsWithName && ITEM_SEPARATOR.test(rest)
    ? [rest.replace(ITEM_SEPARATOR, ""), ...continuation].join(" ")
    : "";
}
