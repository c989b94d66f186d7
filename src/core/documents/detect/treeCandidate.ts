import { tryOrUndefined } from "../../base/errors";
import { containsFence } from "../../base/lexer";
import type { SyntaxTree } from "../../syntax/syntaxTree";
import { parseBlockTree, type DocumentBlock } from "../formats/documentBlock";
import type { BlockInContext } from "../formats/format";
import { canListFiles, hasBranches } from "../formats/prefilter";
import { DOCUMENT_LIMITS } from "../limits";
import type { ProjectIndex } from "../project/projectIndex";
import type { CandidateCache } from "../resolve/nameMatcher";

/** A block that parses as a tree or as a list of paths. */
export interface TreeCandidate {
  tree: SyntaxTree;
  /** A `drawing` has branches, an `outline` only indentation, `flat` neither. `items` is a list or table. */
  form: "drawing" | "outline" | "flat" | "items";
  /** The paragraph above the block, then its heading. */
  prose: string;
  candidateCache: CandidateCache;
}

/** Authors label a tree's fence with almost any language for its colors, but never with these. */
const NON_TREE_LANGUAGE =
  /^(?:diff|patch|\w*ignore|gitattributes|codeowners|mermaid|math|csv|http)$/;
/** After any bullet or icon: a word that contains a dot or a slash, or a word that stands alone. */
const STARTS_WITH_NAME =
  /^[^\w.]{0,200}(?:[\w@()[\]-]{0,200}[./\\][\w@()[\]./\\*-]{0,200}(?:[\s:,`]|$|[^ -~])|[\w-]{1,200}(?:$|\s\s|\s[^\w={(]))/;
/** A list item, a table row, or a line that starts with inline code, a path or a file name. */
const POSSIBLE_ROW =
  /^(?:[ \t>]{0,200}(?:[|`]|(?:[-+•]|[*.]{1,9}|\d{1,9}[.)]) )|[^\w\n\r@.-]{0,200}[\w@.-]{1,200}(?:[/\\]|\.\w)).*/gm;
/** The first run of Latin file name characters or of other letters, unless it starts a sentence. */
const LEADING_WORD =
  /^[^\p{L}\d]{0,200}?(\.?[\p{sc=Latn}\d_][\w\p{sc=Latn}.@+-]*(?![\w\p{sc=Latn}.@+-])|\p{L}+(?!\p{L}))(?! [a-z])/u;
const BULLET = /^\s*(?:\d{1,9}[.)]|\.+)\s/;
/** A stem and its extension. It does not match a call such as `cart.add()`. */
const FILE_NAME = /(?<![\w.-])([\w.-]+|[\])])(\.[a-z]\w{0,9})\b(?![.(]\w|\()/g;
const PATH_START = /(?<![\w./@-])(?:\.{0,2}\/)*([\w.@-]+)[/\\]([\w.([]?)/g;
/** A URL, or a link to a route of a site. */
const WEB_ADDRESS = /\b\w+:\/\/[^\s)]*|(?<=\]\()\/[\w/#-]*(?=\))/g;
const MAX_ROW_LENGTH = 1000;

/** Returns undefined if the block is too long, is in another language, or has no entries. */
export function parseTreeCandidate(block: BlockInContext): TreeCandidate | undefined {
  const { lines, language, depths } = block.documentBlock;
  if (lines.length > DOCUMENT_LIMITS.blockLines) return undefined;
  const text = depths ? undefined : lines.join("\n");
  // A nested fence is sample Markdown, and an escape sequence is terminal output.
  if (text && (NON_TREE_LANGUAGE.test(language) || containsFence(text) || text.includes("\x1b")))
    return undefined;
  const tree = tryOrUndefined(() => parseBlockTree(block.documentBlock));
  if (tree === undefined || tree.entries.length === 0) return undefined;
  const form = depths ? "items" : classifyCodeBlock(tree);
  return { tree, form, prose: `${block.intro}\n${block.heading}`, candidateCache: new Map() };
}

function classifyCodeBlock({ style, entries }: SyntaxTree): TreeCandidate["form"] {
  if (style !== "indent" && style !== "markdown") return "drawing";
  return entries.some(({ parent }) => parent) ? "outline" : "flat";
}

/** A prefilter that rejects most code and prose without parsing it as a tree. */
export async function isPossibleTree(
  files: ProjectIndex,
  { lines, depths }: DocumentBlock,
  isPublished = false,
): Promise<boolean> {
  const hasEnoughNames = async (rows: readonly string[]): Promise<boolean> =>
    (await countNamingRows(files, rows, isPublished)) >= Math.max(2, rows.length / 3);
  if (depths) {
    const items = [...depths.keys()].map((index) => lines[index] ?? "");
    const topItems = [...depths].flatMap(([index, depth]) => (depth ? [] : (lines[index] ?? "")));
    if (!canListFiles(lines.join("\n"))) return false;
    return (
      (await hasEnoughNames(items)) || (topItems.length < items.length && hasEnoughNames(topItems))
    );
  }
  if (hasBranches(lines.join("\n"))) return true;
  const rows = lines.filter((line) => /^\s*[^\s#]/.test(line));
  const nameCount = rows.filter((row) => STARTS_WITH_NAME.test(row)).length;
  return nameCount * 2 > rows.length && hasEnoughNames(rows);
}

/** A prefilter that rejects a document unless some section has two lines that can be rows of a tree. */
export async function hasNamingRows(
  files: ProjectIndex,
  text: string,
  isPublished: boolean,
): Promise<boolean> {
  for (const section of text.split("\n\n##"))
    if ((await countNamingRows(files, section.match(POSSIBLE_ROW) ?? [], isPublished)) >= 2)
      return true;
  return false;
}

/**
 * Counts the `rows` that start with an entry's stem, or contain a file name or a path. If
 * `isPublished`, only the name of an existing entry counts: history is not searched for such a page,
 * and an API reference has many lists of words that are also the stems of source files.
 */
async function countNamingRows(
  files: ProjectIndex,
  rows: readonly string[],
  isPublished: boolean,
): Promise<number> {
  if (rows.length < 2) return 0;
  const tokens = await files.getNameTokens();
  const isFileName = ([, stem, extension]: RegExpMatchArray): boolean =>
    tokens.has((isPublished ? stem : "*") + extension);
  const isPath = ([, segment, next]: RegExpMatchArray): boolean =>
    (next === "" && !isPublished) || tokens.has(segment);
  return rows.filter((row) => {
    const text = row
      .slice(0, MAX_ROW_LENGTH)
      .replace(BULLET, "")
      .replace(WEB_ADDRESS, "")
      .toLowerCase();
    return (
      (!isPublished && tokens.has(LEADING_WORD.exec(text)?.[1] ?? "")) ||
      (text.includes(".") && text.matchAll(FILE_NAME).some(isFileName)) ||
      (/[/\\]/.test(text) && text.matchAll(PATH_START).some(isPath))
    );
  }).length;
}
