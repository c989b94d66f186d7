import { getBasename, getDirname, join } from "../../base/paths";
import { computeEditDistance } from "../../base/suggestions";
import { isBoilerplateName } from "../project/moves";
import { stripLastExtension, type ProjectIndex } from "../project/projectIndex";

const MAX_SUGGESTION_COUNT = 3;
/** A directory with more entries than this is not searched for similar names. */
const MAX_SIBLING_COUNT = 2000;
const WORD = /\p{Lu}?[\p{Ll}\p{Lo}]+|\p{Lu}+(?!\p{Ll})|\d+/gu;

type PathFilter = (path: string) => boolean;

/**
 * The entries to suggest for the missing `path`: a sibling with a similar name, then those with the
 * same name elsewhere, unless it is as common as `index.ts`.
 */
export async function suggestSimilarEntries(
  files: ProjectIndex,
  path: string,
  isUnlisted: PathFilter,
): Promise<string[]> {
  const name = getBasename(path);
  const sameName = isBoilerplateName(name) ? [] : await files.findByName(name);
  const sibling =
    (await findSimilarSibling(files, path, isUnlisted)) ??
    (await listSiblings(files, path, isUnlisted)).find(
      (other) =>
        hasWordSubset(getBasename(other), name) || isPrefixOrSuffix(getBasename(other), name),
    );
  const paths = new Set([sibling ?? [], sameName.filter(isUnlisted)].flat());
  return [...paths].slice(0, MAX_SUGGESTION_COUNT);
}

/** A sibling of `path` whose name differs only in its extension, or by a typo. */
export async function findSimilarSibling(
  files: ProjectIndex,
  path: string,
  isUnlisted: PathFilter,
): Promise<string | undefined> {
  const siblings = await listSiblings(files, path, isUnlisted);
  const stem = stripLastExtension(getBasename(path));
  const similar = [
    ...siblings.filter((other) => stripLastExtension(getBasename(other)) === stem),
    ...siblings.filter((other) => isTypo(stem, stripLastExtension(getBasename(other)))),
  ];
  // An ignored build product, such as `cart.js` beside `cart.ts`, is not in every checkout.
  for (const other of similar)
    if ((await files.has(other)) && !(await files.isExcluded(other, false))) return other;
  return undefined;
}

async function listSiblings(
  files: ProjectIndex,
  path: string,
  isUnlisted: PathFilter,
): Promise<string[]> {
  const directory = getDirname(path) ?? path;
  const listing = await files.listDirectory(directory);
  if (listing === undefined || listing.size > MAX_SIBLING_COUNT) return [];
  const paths = [...listing.keys()].sort().map((name) => join(directory, name));
  return paths.filter((other) => other !== path && isUnlisted(other));
}

/**
 * Whether `name` is a likely typo of `actualName`. Short names and a different first letter allow
 * fewer edits.
 */
function isTypo(name: string, actualName: string): boolean {
  const maxDistance = Math.min(name[0] === actualName[0] ? 2 : 1, Math.floor(name.length / 4));
  return (
    Math.abs(name.length - actualName.length) <= maxDistance &&
    computeEditDistance(name.toLowerCase(), actualName.toLowerCase()) <= maxDistance
  );
}

/** Whether one name has all words of the other, as `shop-tools-monitor` has of `shop-monitor`. */
function hasWordSubset(a: string, b: string): boolean {
  const [fewer, more] = [a, b].map(splitNameWords).sort((x, y) => x.length - y.length);
  return fewer.length > 0 && fewer.every((word) => more.includes(word));
}

/** Whether the words of `name` start or end with those of `actualName`, if that has 3 letters. */
function isPrefixOrSuffix(actualName: string, name: string): boolean {
  const [part, full] = [actualName, name].map((name) => splitNameWords(name).join(""));
  return part.length > 2 && (full.startsWith(part) || full.endsWith(part));
}

function splitNameWords(name: string): string[] {
  return (name.match(WORD) ?? []).map((word) => word.toLowerCase());
}
