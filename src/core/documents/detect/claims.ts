import { getDirname, getRelativePath } from "../../base/paths";
import { isDefiniteName } from "../../syntax/content/classifyText";
import { getContentText } from "../../syntax/content/rowContent";
import type { SyntaxEntry } from "../../syntax/syntaxTree";
import type { ProjectIndex } from "../project/projectIndex";
import type { NameMatch } from "../resolve/match";
import { isEntryName } from "../resolve/placeholders";
import { isGeneratedName } from "./conventions";
import type { RootMatch } from "./matchScore";

/** What may precede the main name of a row: punctuation, or a label and a separator. */
const MAIN_NAME_PREFIX = /^[^\p{L}\d]*$|(?:[:：|→–—]| -)[\s*_]*$/u;
const CHECKBOX = /\[[ xX]\]/;
/** A placeholder such as `[area]`, unless the project names its routes in that way. */
const BRACKETED_NAME = /^\[\w+\]/;
/** Files such as `.gitkeep`, which exist so that git stores an otherwise empty directory. */
const KEEP_FILE = /^(?:\.|readme\b)/i;
const MAX_SAMPLED_SIBLING_COUNT = 50;

/**
 * Returns the missing entries that the tree claims to exist. A row that can also be read as text, an
 * example or a generated file counts only if git records its removal.
 */
export async function findClaimedEntries(
  files: ProjectIndex,
  rootMatch: RootMatch,
): Promise<NameMatch[]> {
  const { tree, form, matches, found, missing, isAmbiguous, withOtherExtension } = rootMatch;
  const firstMatchByRow = new Map(matches.toReversed().map((match) => [match.row, match]));
  const foundByParent = Map.groupBy(found, ({ row }) => row.parent);

  async function isClaim(match: NameMatch): Promise<boolean> {
    const { row, name } = match;
    const parent = row.parent && firstMatchByRow.get(row.parent);
    const foundSiblings = foundByParent.get(row.parent) ?? [];
    const isBelowFile = parent?.state === "found" && !parent.isDirectory;
    if (isAmbiguous || !isEntryName(match, form === "items", isBelowFile)) return false;
    if (name.path.split("/").some(isGeneratedName)) return false;
    if (BRACKETED_NAME.test(name.path) && !(await hasBracketedNames(files))) return false;
    if (hasSameChildren(row, foundSiblings.at(-1)?.row)) return false;
    if (parent && foundSiblings.length === 0) {
      // A download or a build fills a directory that contains only `.gitkeep`.
      const listing = await files.listDirectory(parent.absolutePath);
      if (!listing || listing.keys().every((key) => KEEP_FILE.test(key))) return false;
    }
    if (form === "drawing" || withOtherExtension.has(match)) return true;
    if (isBareWord(match)) {
      // A word such as `docs` is a name only if most of its siblings exist, bare words included.
      const bareCount = foundSiblings.slice(0, MAX_SAMPLED_SIBLING_COUNT).filter(isBareWord).length;
      const siblingCount = (row.parent?.children ?? tree.roots).length;
      if (foundSiblings.length * 3 < siblingCount * 2 || bareCount < 2) return false;
    }
    return form === "outline" || isListedPath(files, match);
  }

  const claims: NameMatch[] = [];
  for (const match of missing) {
    if (CHECKBOX.test(match.row.branch)) continue;
    if ((await isClaim(match)) || (await files.history.wasRemoved(match.absolutePath)))
      claims.push(match);
  }
  return claims;
}

async function hasBracketedNames(files: ProjectIndex): Promise<boolean> {
  return (await files.getPathsByName()).keys().some((name) => BRACKETED_NAME.test(name));
}

/** Whether all children of `row` are also children of `sibling`, as in an example of how to add one. */
function hasSameChildren(row: SyntaxEntry, sibling: SyntaxEntry | undefined): boolean {
  const children = row.children.filter(({ role }) => role === "entry");
  if (children.length === 0) return false;
  const siblingNames = new Set(sibling?.children.map(({ name }) => name));
  return children.every(({ name }) => siblingNames.has(name));
}

/** Whether a name in a list is a path from the list's directory, and the topic of its row. */
async function isListedPath(files: ProjectIndex, match: NameMatch): Promise<boolean> {
  const { row, name, parent, baseDirectory, absolutePath } = match;
  const hasSlash = name.hasSlash || name.path.includes("/");
  // A settings key such as `server.port` has no known extension, and a URL need not be a file.
  if (name.isAddress || !(hasSlash || (await files.hasKnownExtension(name.path)))) return false;
  const prefix = getContentText(row).slice(0, name.open);
  if (name.separatorStart === undefined && !MAIN_NAME_PREFIX.test(prefix)) return false;
  // Each item of a list may be relative to a different directory.
  if (!parent && (await files.mayExistElsewhere(name.path))) return false;
  // The first segment of `owner/project` or `text/html` is not a directory.
  const [segment] =
    getRelativePath(baseDirectory, getDirname(absolutePath) ?? "")?.split("/") ?? [];
  return !segment || (await files.lookUp(baseDirectory, segment))?.entry?.kind === "directory";
}

function isBareWord({ name }: NameMatch): boolean {
  return !name.hasSlash && !name.path.includes("/") && !isDefiniteName(name.path);
}
