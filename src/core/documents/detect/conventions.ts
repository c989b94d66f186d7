// Heuristics based on names that mean the same in any project, whatever its documents' language.

import { getBasename, getRelativePath, listAncestorDirectories } from "../../base/paths";
import type { ProjectIndex } from "../project/projectIndex";
import type { DocumentScope } from "../project/scope";

const HISTORICAL_PATHS = [
  /(?:^|\/)(?:change(?:log|s)|history|release[-_]?notes|news|migrat(?:ion|ing)|upgrad(?:e|ing))[^/]*$/i,
  /(?:^|[/_. -])(?:plan|proposal|roadmap|audit|findings|report|postmortem)(?:[_. -][^/]*)?$/i,
  /(?:^|\/)[._]?(?:changesets?|changelogs?(?:\.d)?|release(?:s|[-_]?notes)|migrations?|versioned_docs|adrs?|rfcs?|plans|proposals|specs|audits|reports|research|blog|posts|archived?)\//i,
  /\d{4}-\d\d-\d\d|(?<!\d)20\d\d[01]\d[0-3]\d(?!\d)/,
];
const GUIDE_NAME =
  /^(?:readme|contributing|architecture|agents|claude|gemini|skill)\b|instructions\.md$|\.mdc$/i;
const OVERVIEW_NAME = /^(?:readme|architecture|contributing|agents|claude)\b|structure|layout/i;
/** For MkDocs, mdBook, Sphinx, Jekyll, docsify, VitePress, VuePress, Docusaurus and Antora. */
const SITE_CONFIG_NAME =
  /^(?:mkdocs\.ya?ml|book\.toml|conf\.py|_config\.yml|_sidebar\.md|\.v(?:ite|ue)press|docusaurus\.config\.\w+|antora\.yml)$/;
const DOCS_DIRECTORY = /^docs?(?:\/|$)/;
const PAGE_TITLE = /^(?:title|sidebar_\w+)\s*[:=]/m;
const FRONT_MATTER = /^\ufeff?(---|\+\+\+)[ \t]*[\r\n][^]*?[\r\n]\1(?!\S)/;
const TOOL_CONFIG_NAME = /^\.|\.config\./;
const VENDORED_DIRECTORY = /(?:^|\/)(?:vendor(?:ed)?|(?:third|3rd)[-_]?party)\/[^/]/i;
const TEMPLATE_DIRECTORY =
  /\{\{|(?:^|\/)_*(?:templates?|fixtures?|testdata|tests?\/resources|snapshots)(?:[-_/]|$)/i;

/**
 * Inline code that is one relative path with a dot or a slash, and optionally a line number or an
 * anchor. It captures the text before the path, the path, and its trailing slash.
 */
export const INLINE_PATH =
  /(`(?:\.?\/)?)(?=[^`\s]{0,300}[./])((?:[\p{L}\d_.@+()[\]$-]{1,100}\/){0,30}[\p{L}\d_.@+()[\]$-]{1,100})(\/?)(?:[:#][\w:.()-]{1,80})?`/gu;

const toWordSet = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** In lower case, without extensions. */
const COMMON_NAMES = toWordSet(`
  __init__ agents api app apps assets base bin blog bug_report build cargo changelog ci claude
  cmd code_of_conduct common components composer config configs conftest constants content
  contributing controllers core css data db dist doc docker docker-compose dockerfile docs
  eslint example examples favicon feature_request features gemfile go helpers hooks images img
  index internal issue_template java js layout layouts lib licence license main makefile
  manifest middleware mod models modules next notebooks package package-lock packages page pages
  pkg plugins pnpm-lock pom public pull_request_template pyproject readme references
  requirements resources router routes scripts security server services settings setup shared
  skill skills src static store stores style styles support templates test tests tools tsconfig
  types util utils views vite workflows yarn`);

const GENERATED_NAMES = toWordSet(`
  .cache .env .env.local .git .venv __pycache__ build cache checkpoints coverage data datasets
  dist log logs node_modules out output outputs pretrained results runs target temp tmp uploads
  venv weights`);

/** Whether `name` is a tool's config file or has a common stem, so that a match is weak evidence. */
export function isCommonName(name: string): boolean {
  const stem = name.toLowerCase().replace(/(?<=.)\..*/, "");
  return TOOL_CONFIG_NAME.test(name) || COMMON_NAMES.has(stem);
}

/** Whether a build, an installation or a download creates `name`, so only some machines have it. */
export function isGeneratedName(name: string): boolean {
  return GENERATED_NAMES.has(name);
}

/** Whether `path` is in a template or a fixture, which resembles a part of a user's project. */
export function isTemplatePath(path: string): boolean {
  return TEMPLATE_DIRECTORY.test(path);
}

/** Whether the documents of `scope.directory` belong to a copy of another project. */
export function isVendored({ boundary, directory }: DocumentScope): boolean {
  return VENDORED_DIRECTORY.test(getRelativePath(boundary, directory) ?? "");
}

/** Whether `document` is a changelog, a plan or a dated report, which describes another time. */
export function isHistoricalDocument(scope: DocumentScope, document: string): boolean {
  const path = `${getRelativePath(scope.boundary, scope.directory)}/${getBasename(document)}`;
  return HISTORICAL_PATHS.some((pattern) => pattern.test(path));
}

/** Whether people and coding agents read `document` to learn the repository's current state. */
export function isGuide(document: string): boolean {
  return GUIDE_NAME.test(getBasename(document));
}

/** A prefilter for the documents whose paths in inline code are checked. */
export function mayContainInlinePath(text: string, document: string): boolean {
  return isGuide(document) && text.search(INLINE_PATH) >= 0;
}

/** Whether `document` describes its directory, so that even a short list in it is a layout. */
export function isOverview(document: string): boolean {
  return OVERVIEW_NAME.test(getBasename(document));
}

/**
 * Whether `document` is outside the root and `docs`, and was never revised. Such a document usually
 * records one past task, and nobody maintains its paths.
 */
export async function isWorkingNotes(source: {
  files: ProjectIndex;
  document: string;
}): Promise<boolean> {
  const { scope, history } = source.files;
  if (scope.directory === scope.boundary || DOCS_DIRECTORY.test(getBasename(scope.directory)))
    return false;
  return !isGuide(source.document) && !!(await history.git?.isUnchangedSinceAdded(source.document));
}

/** Whether `document` is a page of a site, whose trees usually describe the reader's project. */
export async function isPublishedPage(
  files: ProjectIndex,
  document: string,
  text: string,
): Promise<boolean> {
  if (document.endsWith(".mdx") || PAGE_TITLE.test(FRONT_MATTER.exec(text)?.[0] ?? "")) return true;
  const { boundary, directory } = files.scope;
  // A site configuration in the repository root publishes `docs`, not every README.
  const isInDocs = DOCS_DIRECTORY.test(getRelativePath(boundary, directory) ?? "");
  for (const ancestor of listAncestorDirectories(boundary, directory)) {
    if (ancestor === boundary && !isInDocs) break;
    const listing = await files.listDirectory(ancestor);
    if (listing?.keys().some((name) => SITE_CONFIG_NAME.test(name))) return true;
  }
  return false;
}
