import { UserError } from "../../../base/errors";
import { listPathPrefixes } from "../../../base/paths";
import { hasBudget } from "../../../options/optionTable";
import { getStyle } from "../../../render/styles";
import { createBudgetPredicate } from "../../../summarize/budget/renderWithinBudget";
import { quoteExcerpt } from "../../../syntax/lines/textLines";
import { createEmptyUpdate, type BlockUpdate } from "../../block";
import { findFirstLostWord, requireEveryWord, type RemovedText } from "../../edit/removedText";
import type { DocumentBlock } from "../../formats/documentBlock";
import { unescapeAll } from "../../formats/markdownTokens";
import { NO_LIMITS, renderSelection, requireLineLimit } from "./listing";
import type { Listing, Rendering } from "./listing";
import { normalizeList } from "./unfenced";

// A block in JSON, XML, HTML, YAML, Mermaid, LaTeX or Starlight is regenerated, not merged.

const COMMENT = /(?:^|\s)(?:#+|%+|\/\/|<!--|<-+|←) ?(?:\w+|\S)/g;
const YAML_COUNT_COMMENT = /# \(\d[^()\n]*\)/g;
/** Formatters rewrite these, so they are not compared. */
const NON_CONTENT_MARKUP = /<(style|script)\b[^]*?<\/\1\s*>|<!doctype[^>]*>|<\/p\s*>/gi;
/** The start of a flowchart's or an HTML line, which depends on the rows around it. */
const LINE_CONTEXT = /^ *(?:n(\d+) --> )?(n\d+)(?=\[)|^[^<]*(?=<a[ >])/;

/** By language: removes the layout from a text. Throws if the text is invalid. */
const NORMALIZERS: Record<string, (text: string) => string | Promise<string>> = {
  json: (text) => JSON.stringify(JSON.parse(text)),
  yaml: normalizeYaml,
  html: normalizeMarkup,
  xml: normalizeMarkup,
  mdx: (text) => normalizeList(text.split("\n")),
};

/** A language's tokens, those that open and close an entry, and the first entry's level. */
type Grammar = { token: RegExp; open: RegExp; close: RegExp; level: number };
const GRAMMARS: Record<string, Grammar> = {
  json: { token: /"(?:[^"\\]|\\.)*"|\S/g, open: /^\{/, close: /^\}/, level: 1 },
  xml: { token: /<[^<>]*>/g, open: /^<\w/, close: /^<\//, level: 0 },
};

const splitWords = (text: string): string[] => text.match(/[\p{L}\p{N}]+/gu) ?? [];

export async function updateDataBlock(
  listing: Listing,
  block: DocumentBlock,
): Promise<BlockUpdate> {
  const { root, options } = listing;
  const unchanged = { ...createEmptyUpdate(), lines: [...block.lines] };
  const storedText = `${block.lines.join("\n")}\n`;
  const { text } = await listing.render(root);
  const lines = requireLineLimit(text.split("\n").slice(0, -1));
  const { language } = getStyle(options.style);
  if (storedText.trim() === "") return { ...unchanged, lines };
  if (await isEquivalent(storedText, text, language)) return unchanged;
  if (hasBudget(options)) {
    const stored = await renderSelection(listing, await parseSelection(listing, storedText));
    const isWithinBudget = (await createBudgetPredicate(options))(stored.text);
    if (isWithinBudget && (await isEquivalent(storedText, stored.text, language))) return unchanged;
  }
  const complete = await listing.render(root, NO_LIMITS);
  requireGeneratedText(block, complete);
  const removedTexts = findRemovedLines(block.lines, lines, complete.text + text);
  requireEveryWord(block.lines, lines, removedTexts);
  return { ...unchanged, lines, removedTexts };
}

/** Whether two texts differ at most in what a formatter such as Prettier changes. */
async function isEquivalent(stored: string, rendered: string, language: string): Promise<boolean> {
  const normalize = NORMALIZERS[language] ?? String;
  try {
    return stored === rendered || (await normalize(stored)) === (await normalize(rendered));
  } catch {
    return false;
  }
}

/** Includes the count comments, such as `# (3 files)`, which the parser discards. */
async function normalizeYaml(text: string): Promise<string> {
  const { default: yaml } = await import("yaml");
  return JSON.stringify([yaml.parse(text, { logLevel: "error" }), text.match(YAML_COUNT_COMMENT)]);
}

function normalizeMarkup(text: string): string {
  return text
    .replace(NON_CONTENT_MARKUP, "")
    .replace(/\s+/g, " ")
    .replace(/ ?(<[^<>]+?) ?\/?> ?/g, (_, tag: string) => `${tag.replaceAll("'", '"')}>`)
    .replace(/&#?\w+;/g, unescapeAll)
    .trim();
}

/**
 * Throws unless the block is a tree of the marker's directory: it equals the complete listing up to
 * the first name, or most of its words are in that listing.
 */
function requireGeneratedText({ lines, line }: DocumentBlock, { text, spans }: Rendering): void {
  const stripLayout = (source: string): string => source.toLowerCase().replace(/[\s"']/g, "");
  const opening = spans[0] && stripLayout(text.slice(0, spans[0].end));
  if (opening && stripLayout(lines.join("")).startsWith(opening)) return;
  const [knownWords, words] = [new Set(splitWords(text)), splitWords(lines.join("\n"))];
  const isForeign = (word: string): boolean => !knownWords.has(word);
  if (words.filter(isForeign).length * 2 < Math.max(1, words.length)) return;
  const index = lines.findIndex((row) => splitWords(row).some(isForeign));
  const excerpt = quoteExcerpt(lines[index].trim());
  throw new UserError("marker-above-foreign-data", { line: line + 2 + index, text: excerpt });
}

/**
 * Returns each line of `oldLines` with a word that the added lines of `newLines` lack. Text that
 * occurs in `generatedText` is generated, even if it looks like a comment.
 */
function findRemovedLines(
  oldLines: readonly string[],
  newLines: readonly string[],
  generatedText: string,
): RemovedText[] {
  const unmatched = Map.groupBy(newLines, (text) => text);
  const removed = oldLines.flatMap((text, line): RemovedText | [] => {
    if (unmatched.get(text)?.pop() !== undefined) return [];
    const hasComment = text.match(COMMENT)?.some((start) => !generatedText.includes(start));
    return { line, text: text.trim(), kind: hasComment ? "row" : "name" };
  });
  // After a formatter every line differs, but most have only words that the new lines have too.
  const addedWords = new Set([...unmatched.values()].flat().flatMap(splitWords));
  const changed = removed.filter(({ text }) =>
    splitWords(text).some((word) => !addedWords.has(word)),
  );
  const keptTexts = newLines.concat(changed.map(({ text }) => text));
  if (!findFirstLostWord(oldLines, keptTexts)) return changed;
  return removed.filter(({ text }) => findFirstLostWord([text], []));
}

/**
 * The paths that `storedText` lists, found by how each entry's line starts in the complete listing.
 * A wrong match only makes the block stale.
 */
async function parseSelection(listing: Listing, storedText: string): Promise<Set<string>> {
  const { root, options, scope } = listing;
  const grammar = GRAMMARS[getStyle(options.style).language];
  const noIndent = options.noIndent && !grammar;
  const { text, spans, rows } = await listing.render(root, { ...NO_LIMITS, noIndent });
  const entries = spans.map(({ start, end }, index) => {
    const prefix = text.slice(text.lastIndexOf("\n", start) + 1, end).replace(LINE_CONTEXT, "");
    return { prefix, path: rows[index].path, parent: rows[index].parent?.path ?? "" };
  });
  // The longest prefix comes first, since `ab` also starts with `a`.
  entries.sort((a, b) => b.prefix.length - a.prefix.length);
  const entriesByParent = Map.groupBy(entries, ({ parent }) => parent);

  const selection = new Set<string>();
  const pathByNodeId = new Map<string, string>();
  let previousPath = "";
  for (const line of grammar ? splitEntries(storedText, grammar) : storedText.split("\n")) {
    if (scope.scheduler.shouldYield()) await scope.scheduler.yield();
    const [context = "", parentId, id = ""] = LINE_CONTEXT.exec(line) ?? [];
    const parents = id
      ? [pathByNodeId.get(`n${parentId}`) ?? ""]
      : ["", ...listPathPrefixes(previousPath)];
    const entry = parents
      .toReversed()
      .flatMap((parent) => entriesByParent.get(parent) ?? [])
      .find(({ prefix, path }) => line.startsWith(prefix, context.length) && !selection.has(path));
    if (entry === undefined) continue;
    selection.add((previousPath = entry.path));
    pathByNodeId.set(id, entry.path);
  }
  return selection;
}

/** Reformats JSON or XML in any layout, with one indented line for each entry. */
function splitEntries(text: string, { token, open, close, level }: Grammar): string[] {
  const rows: string[] = [];
  for (const [part] of text.matchAll(token)) {
    if (open.test(part)) rows.push("  ".repeat(Math.max(0, level++)));
    else if (close.test(part)) level--;
    if (rows.length > 0) rows[rows.length - 1] += part;
  }
  return rows;
}
