import {
  computeRelativePath,
  getDirname,
  getRelativePath,
  join,
  listAncestorDirectories,
  resolve,
  stripLeadingSlashes,
} from "../../base/paths";
import { getContentText } from "../../syntax/content/rowContent";
import { replaceContentRange } from "../../syntax/edit/entryEdits";
import { getEntryRows, type SyntaxRow } from "../../syntax/syntaxTree";
import { ROOT_ANCHOR } from "../../walk/filter/patternList";
import {
  findFileLinks,
  getBlockSyntax,
  getLinkLabel,
  normalizeLinkLabel,
  verbatimSyntax,
  type BlockSyntax,
  type BlockTree,
  type FileLink,
} from "../formats/blockSyntax";
import type { DocumentBlock } from "../formats/documentBlock";
import type { DocumentScope } from "../project/scope";
import type { NameMatch } from "../resolve/match";
import { createLineEdit, deduplicateEdits, type TextEdit } from "./textEdits";

type Moves = ReadonlyMap<string, string>;
type LinkBase = Pick<DocumentScope, "directory" | "boundary">;

/** Returns a map from old to new absolute path for each match that has a target. */
export function toRenameMap(
  targets: ReadonlyMap<NameMatch, string | undefined>,
): Map<string, string> {
  return new Map(
    [...targets].flatMap(([{ absolutePath }, to]) => (to ? [[absolutePath, to]] : [])),
  );
}

/**
 * Rewrites each link in `tree` whose target is in `moves`, a map from old to new absolute path.
 * Returns the edits of link definitions outside the tree.
 */
export function followLinks(tree: BlockTree, moves: Moves, linkBase: LinkBase): TextEdit[] {
  if (moves.size === 0) return [];
  const syntax = getBlockSyntax(tree);
  const definitionEdits: TextEdit[] = [];
  for (const row of tree.entries.flatMap(getEntryRows)) {
    keepLinkLabels(row, tree.originalLines?.[row.line] ?? "", syntax);
    const text = getContentText(row);
    for (const link of findFileLinks(text, syntax).reverse()) {
      const oldAddress = link.definition?.address ?? text.slice(link.start, link.end);
      const address = getNewAddress(link, oldAddress, moves, linkBase);
      if (address === undefined || address === oldAddress) continue;
      if (link.definition) {
        const { line, column } = link.definition;
        definitionEdits.push(createLineEdit(line, column, column + oldAddress.length, address));
      } else replaceContentRange(row, link.start, link.end, address);
    }
  }
  return deduplicateEdits(definitionEdits);
}

/** In `[cart.ts]` the text is also the label, so a rename must make the old label explicit. */
function keepLinkLabels(
  row: SyntaxRow,
  originalText: string,
  { references, definitions }: BlockSyntax,
): void {
  if (!references || !definitions?.size) return;
  const [before, after] = [originalText, getContentText(row)].map((text) =>
    [...text.matchAll(references.pattern)].reverse(),
  );
  const isDefined = (label: string): boolean => definitions.has(normalizeLinkLabel(label));
  after.forEach((match, index) => {
    const label = before[index] ? getLinkLabel(before[index]) : "";
    if (isDefined(getLinkLabel(match)) || !isDefined(label)) return;
    const text = references.withLabel(match.groups?.text ?? "", label);
    replaceContentRange(row, match.index, match.index + match[0].length, text);
  });
}

function getNewAddress(
  link: FileLink,
  oldAddress: string,
  moves: Moves,
  linkBase: LinkBase,
): string | undefined {
  for (const base of getBaseDirectories(link, linkBase)) {
    for (const extension of link.kind.impliedExtensions ?? [""]) {
      const oldPath = resolve(base, stripLeadingSlashes(link.path) + extension);
      const movedPath = findMovedPath(oldPath, moves);
      const relativePath = movedPath && computeRelativePath(base, movedPath);
      if (!relativePath) continue;
      const prefix = relativePath.startsWith("../")
        ? ""
        : (ROOT_ANCHOR.exec(oldAddress)?.[0] ?? "");
      const path = extension ? relativePath.replace(/\.\w+$/, "") : relativePath;
      return prefix + link.kind.write(path, oldAddress) + (oldAddress.endsWith("/") ? "/" : "");
    }
  }
  return undefined;
}

function getBaseDirectories({ path, kind }: FileLink, { directory, boundary }: LinkBase): string[] {
  if (!path.startsWith("/")) return [directory];
  return kind.isSiteRelative ? listAncestorDirectories(boundary, directory) : [boundary];
}

/** Returns the new path of an entry if it or one of its ancestors is in `moves`. */
function findMovedPath(absolutePath: string, moves: Moves): string | undefined {
  let ancestor: string | undefined = absolutePath;
  for (; ancestor !== undefined; ancestor = getDirname(ancestor)) {
    const to = moves.get(ancestor);
    if (to !== undefined) return join(to, getRelativePath(ancestor, absolutePath) ?? "");
  }
  return undefined;
}

/** Returns the target paths of a block's links, as written in the document. */
export function listLinkedPaths({ lines, syntax = verbatimSyntax }: DocumentBlock): string[] {
  return lines.flatMap((line) =>
    findFileLinks(line, syntax).flatMap(({ path, kind }) =>
      (kind.impliedExtensions ?? [""]).map((extension) => path + extension),
    ),
  );
}

/** Resolves a link's `path` against `directory`, or `boundary` if it starts with a slash. */
export function resolveLinkPath(path: string, { directory, boundary }: LinkBase): string {
  return path.startsWith("/") ? resolve(boundary, `.${path}`) : resolve(directory, path);
}
