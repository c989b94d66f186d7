import { containsFence, glyph } from "../../base/lexer";
import { splitLines } from "../../base/text";
import type { GlyphList } from "../../options/valueTypes";
import { isDefiniteName, isElision } from "../content/classifyText";
import { detectConventions } from "../content/conventions";
import { parseRowContent } from "../content/parseContent";
import { getLabelText } from "../content/rowContent";
import { isSummaryLine, stripFrame, stripLineStart, type FramedText } from "../lines/frame";
import { checkLineCount, splitTextLines, type TextLine } from "../lines/textLines";
import type { SyntaxTree } from "../syntaxTree";
import { buildSyntaxTree } from "./buildTree";
import {
  detectTextStyle,
  matchesCustomGlyphs,
  ParsedLine,
  parseLinePrefixes,
  type KnownNames,
} from "./linePrefix";
import { LineClassifier } from "./lineRoles";
import { assignDepths } from "./nesting";

const DRIVE_AS_ROOT = /^[A-Z]:(?:\.$|\\)/;
const ITEM_START = /^(\s*)((?:[-*+•]|(?:\d{1,9}|#)[.)])(?:\s+|$)(?:\[[ xX]\]\s+)?)?/;

interface SyntaxOptions {
  /** The glyphs of the `custom` style, if it may be in use. */
  glyphs?: GlyphList;
  /** If set, the text is exactly one tree of these names, with no fence or quote markers. */
  knownNames?: KnownNames;
}

/**
 * Parses a drawing or an outline losslessly. Text without entries yields only captions. Throws a
 * `UserError` if the text is malformed or exceeds a limit.
 */
export function parseSyntaxTree(
  text: string,
  { glyphs, knownNames }: SyntaxOptions = {},
): SyntaxTree {
  const framed = splitRows(text, knownNames);
  const { summary, hasVolumeHeader } = framed;
  if (!knownNames) framed.margin += stripDiffSigns(framed.lines, text);
  const custom = glyphs && matchesCustomGlyphs(glyphs, text) ? glyphs : undefined;
  const lines = parseLinePrefixes(framed.lines, custom, knownNames);
  const named = lines.filter((line) => line.body !== "" && !line.isCommentOnly);
  const isWindows = hasVolumeHeader || (!knownNames && isWindowsTreeOutput(named));
  const treeStyles = summary ? ["tree", "box", "ascii"] : ["tree"];
  const isFromTree = !custom && treeStyles.includes(detectTextStyle(named));

  // Titles and legends follow other conventions than the rows of the tree.
  const firstBranch = named.findIndex(({ kind }) => kind === "branch");
  const rows = named.filter(
    ({ kind, column }, index) =>
      firstBranch < 0 || kind === "branch" || column > 0 || index === firstBranch - 1,
  );
  const conventions = detectConventions(rows, isFromTree || isWindows);
  for (const line of lines)
    line.content = parseRowContent(line.body, conventions, line.contentStart);
  new LineClassifier(lines, conventions, Boolean(knownNames?.branches.length)).assignRoles();
  const entries = lines.filter(({ isEntry }) => isEntry);
  assignDepths(entries, isWindows, !knownNames);

  const style = custom ? "custom" : detectTextStyle(entries);
  const tree = { ...buildSyntaxTree(text, { ...framed, lines }, style), summary, hasVolumeHeader };
  const [first, second] = tree.roots;
  tree.hasRoot =
    first?.role === "entry" && !second && (entries[0].kind !== "branch" || style === "treeprint");
  if (custom) tree.glyphs = custom;
  if (isWindows) tree.printedBy = "windows";
  else if (summary && summary.fileCount === undefined) tree.printedBy = "tree -d";
  else if (isFromTree) tree.printedBy = "tree";
  return tree;
}

function splitRows(text: string, knownNames: KnownNames | undefined): FramedText {
  checkLineCount(text);
  const lines = splitTextLines(text);
  if (lines[0]?.text.startsWith("\ufeff")) stripLineStart(lines[0], 1);
  if (!knownNames) return stripFrame(lines);
  const rows = lines.filter(({ text, number }, index) => {
    const hasBlankBefore = number > (lines[index - 1]?.number ?? -1) + 1;
    return !isSummaryLine(text) || (!hasBlankBefore && knownNames.startsWithName(text.trim()));
  });
  return { lines: rows, margin: "", hasVolumeHeader: false, outsideLines: [] };
}

/** Windows' `tree` prints a branch only for directories, with no space before the name. */
function isWindowsTreeOutput(lines: readonly ParsedLine[]): boolean {
  const branches = lines.filter(({ kind }) => kind === "branch");
  if (branches.length === 0) return false;
  if (!branches.every((line) => line.markerLength === 3 && line.isTight)) return false;
  const hasBareFile = lines.some(
    (line) => line.kind === "none" && line.column > 0 && /^[^.…#]/.test(line.body),
  );
  const hasDrive = DRIVE_AS_ROOT.test(lines[0].text);
  // Without /F it lists no files, and it never prints a slash.
  const hasOnlyDirectories = branches.every((line) => !line.body.split(/\s/).some(isDefiniteName));
  return hasBareFile || hasDrive || hasOnlyDirectories;
}

const SIGNED_BRANCH = new RegExp(
  String.raw`^[+-]\s*(?![|¦])(?:${glyph.bar}|${glyph.tee}|${glyph.corner})|^[+-]\s+(?:\|(?:--|\s)|[+\x60\\]-- )`,
);

/**
 * If the tree is a diff, moves its column of `+` and `-` into the margins of `lines`. Returns the
 * equivalent spaces for a line without a sign, or "" if it is not a diff.
 */
function stripDiffSigns(lines: readonly TextLine[], source: string): string {
  const signed = lines.filter(({ text }) => /^[+-](?!-)/.test(text));
  const hasPlus = signed.some(({ text }) => text[0] === "+");
  const isDiff =
    (hasPlus && containsFence(source, "(?:diff|patch)\\b")) ||
    signed.some(({ text }) => SIGNED_BRANCH.test(text));
  if (!isDiff) return "";
  const measureIndent = ({ text }: TextLine): number => /^[+-]?\s*/.exec(text)?.[0].length ?? 0;
  const width = signed
    .concat(lines.filter(({ text }) => text[0] === " ").slice(0, 1))
    .reduce((minIndent, line) => Math.min(minIndent, measureIndent(line)), 2);
  for (const line of lines)
    if (/^(?: |[+-](?!-))/.test(line.text))
      stripLineStart(line, Math.min(width, measureIndent(line)));
  return " ".repeat(width);
}

/**
 * Parses a list or a table whose items a document parser has already located. `depths` maps the
 * line of each item to its depth. Any other line after an item is a continuation row.
 */
export function parseListItems(text: string, depths: ReadonlyMap<number, number>): SyntaxTree {
  const conventions = { ...detectConventions([], false), isAboutFiles: true, hasComments: true };
  let hasEntry = false;
  const lines = splitLines(text).map((source, number) => {
    const line = new ParsedLine({ number, offset: 0, text: source.trimEnd() });
    const [prefix, indent] = ITEM_START.exec(line.text) ?? ["", ""];
    [line.markerStart, line.contentStart] = [indent.length, prefix.length];
    const depth = depths.get(number);
    if (depth !== undefined) {
      [line.depth, line.content, hasEntry] = [depth, parseRowContent(line.body, conventions), true];
      line.role = isElision(getLabelText(line.content)) ? "elision" : "entry";
    } else if (line.text === "") line.role = "spacer";
    else line.role = hasEntry ? "comment" : "caption";
    return line;
  });
  const tree = buildSyntaxTree(text, { lines, margin: "", outsideLines: [] }, "markdown");
  tree.hasRoot = tree.roots.length === 1 && tree.roots[0].children.length > 0;
  return tree;
}
