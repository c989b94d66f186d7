import { BAR, BOX_GLYPH, matchAt, scanBranch } from "../../base/lexer";
import type { GlyphList } from "../../options/valueTypes";
import { parseCommentLine } from "../content/comments";
import { EMPTY_CONTENT } from "../content/rowContent";
import type { TextLine } from "../lines/textLines";
import type { SyntaxRow, TextStyleName } from "../syntaxTree";

/** A line and its prefix. The later stages of the parser set `content`, `role` and `depth`. */
export class ParsedLine {
  readonly number: number;
  readonly offset: number;
  readonly text: string;
  /** `branch` is a marker such as `├── `, `bullet` is `- `, and `heading` is `## `. */
  kind: "none" | "branch" | "bullet" | "heading" = "none";
  /** The columns that `tree --metafirst` prints before the indentation. */
  metadata = "";
  /** The display column of the marker, or of the content if there is no marker. */
  column = 0;
  barCount = 0;
  markerStart = 0;
  /** The number of dashes in a branch, or of `#` in a heading. */
  markerLength = 0;
  contentStart = 0;
  /** The content starts with the name of an existing entry, even if it looks like markup. */
  isKnownName = false;
  content = EMPTY_CONTENT;
  role: SyntaxRow["role"] = "entry";
  depth = 0;

  constructor({ number, offset, text }: TextLine) {
    [this.number, this.offset, this.text] = [number, offset, text];
  }

  get marker(): string {
    return this.text.slice(this.markerStart, this.contentStart);
  }

  /** The text after the prefix. */
  get body(): string {
    return this.text.slice(this.contentStart);
  }

  get isCommentOnly(): boolean {
    return this.kind === "none" && parseCommentLine(this.body) !== undefined;
  }

  /** Whether no space separates the branch from the content. */
  get isTight(): boolean {
    return this.marker.length === 1 + this.markerLength;
  }

  get isEntry(): boolean {
    return this.role === "entry" || this.role === "elision";
  }
}

/** What a caller with file system access knows about a tree. A file may be named `- a` or `# b`. */
export interface KnownNames {
  /** The expected branch glyphs. Empty if names follow plain indentation. */
  branches: readonly string[];
  startsWithName(content: string): boolean;
}

const TAB_WIDTH = 4;
const SPACES = " \u00a0\u2002\u2003\u2007\u202f\u3000";
const HTML_SPACE = /&(?:nbsp|ensp|emsp|#160);/y;
const BULLET = /[-*+•◦▪‣·○●■□▸▹►▶↳⎿]\s+(?:\[[ xX]\]\s+)?/y;
const NUMBER = /^\d{1,3}(?:\.\d{1,3})*[.)]\s+/;
const REPEATED_BULLET = /(-+|\++|(?:\*+|>+)(?=\s))\s*(?=[^\s-])/y;
const HEADING = /^(#+)\s+/;
const BULLET_TWICE = /^([-*+>])\1+(?!\1)\s?[\w.]/;
const MARKUP_OR_PATH = /^(?:[`*]|[a-z.][^\s:]*\/)/;
const LONG_BRANCH = /^[|├└][-─_]{2}/;
const BRANCH_OF_FIXED_LENGTH = /^(?:[+\\]-|._)/;
const METADATA = /^\[[^\]]*\] {2}/;
const BOX_BRANCH = /^[│ ]*[├└]── /m;

export function parseLinePrefixes(
  textLines: readonly TextLine[],
  custom?: GlyphList,
  knownNames?: KnownNames,
): ParsedLine[] {
  const lines = textLines.map((line) => new ParsedLine(line));
  const hasMetadata =
    !knownNames && lines.length > 1 && lines.every(({ text }) => /^[[ ]/.test(text));
  for (const line of lines) {
    if (hasMetadata) line.metadata = METADATA.exec(line.text)?.[0] ?? "";
    line.markerStart = line.metadata.length;
    const marker = (custom && scanCustomPrefix(line, custom)) ?? scanPrefix(line, knownNames);
    line.contentStart = line.markerStart + marker.length;
    line.isKnownName = knownNames?.startsWithName(line.body) ?? false;
  }
  applyRepeatedBullets(lines);
  lines.forEach(applyRepeatedBranches);
  if (!knownNames) applyNumberedItems(lines);
  keepDashesOfNames(lines);
  applyHeadings(lines);
  return lines;
}

/** Advances `line` over the guides of a custom style. Returns its branch, if one follows. */
function scanCustomPrefix(
  line: ParsedLine,
  [middle, last, bar, blank]: GlyphList,
): string | undefined {
  const isNext = (glyph: string): boolean =>
    glyph !== "" && line.text.startsWith(glyph, line.markerStart);
  for (; ; line.column += TAB_WIDTH) {
    const branch = [middle, last].find(isNext);
    const guide = [bar, blank, bar.trimEnd()].find(isNext);
    if (branch) line.kind = "branch";
    if (branch || !guide) return branch;
    line.markerStart += guide.length;
  }
}

/** Advances `line` over its spaces and bars, and sets its kind. Returns its marker, or "". */
function scanPrefix(line: ParsedLine, knownNames: KnownNames | undefined): string {
  const { text } = line;
  for (; line.markerStart < text.length; line.markerStart++) {
    const offset = line.markerStart;
    const character = text[offset];
    if (character === "\t") line.column += TAB_WIDTH - (line.column % TAB_WIDTH);
    else if (SPACES.includes(character)) line.column++;
    else if (character === "&" && matchAt(HTML_SPACE, text, offset)) {
      line.column += text[offset + 2] === "m" ? 2 : 1;
      line.markerStart = HTML_SPACE.lastIndex - 1;
    } else {
      const expected = knownNames?.branches.find((glyph) => text.startsWith(glyph, offset));
      const mayBeBare =
        line.barCount === 0 && (knownNames?.branches.length === 0 || line.number === 0);
      const isKnown =
        (expected || mayBeBare) &&
        knownNames?.startsWithName(text.slice(offset + (expected?.length ?? 0)));
      if (isKnown && !expected) return "";
      const branch =
        isKnown && expected
          ? { text: expected, dashCount: expected.trim().length - 1 }
          : scanBranch(text, offset);
      if (branch) {
        line.kind = branch.text === "- " ? "bullet" : "branch";
        line.markerLength = branch.dashCount;
        return branch.text;
      }
      if (!BAR.test(character)) break;
      line.column++;
      line.barCount++;
    }
  }
  const bullet = matchAt(BULLET, text, line.markerStart)?.[0] ?? "";
  if (bullet) line.kind = "bullet";
  return bullet;
}

/** Handles depth written as `- a`, `-- b`, `--- c`: the extra characters count as indentation. */
function applyRepeatedBullets(lines: readonly ParsedLine[]): void {
  if (!lines.some(({ text, markerStart }) => BULLET_TWICE.test(text.slice(markerStart)))) return;
  const matchRun = (line: ParsedLine): RegExpExecArray | null =>
    matchAt(REPEATED_BULLET, line.text, line.markerStart);
  const marked = lines.filter((line) => line.kind !== "none" || matchRun(line));
  const runs = marked.map(matchRun);
  if (
    !runs.every((run) => run !== null) ||
    marked.some((line) => line.column > 0 || line.isKnownName)
  )
    return;
  const extraLengths = runs.map((run) => run[1].length - runs[0][1].length);
  if (extraLengths.some((length) => length < 0) || !extraLengths.some(Boolean)) return;
  marked.forEach((line, index) => {
    line.kind = "bullet";
    line.contentStart = line.markerStart + runs[index][0].length;
    line.markerStart += extraLengths[index];
    line.column += 2 + extraLengths[index] * 2;
  });
}

/** Treats numbers as bullets in a list with an item like `1. src/`. `1. Intro` may be a name. */
function applyNumberedItems(lines: readonly ParsedLine[]): void {
  const isNumbered = ({ kind, body }: ParsedLine): boolean => kind === "none" && NUMBER.test(body);
  const isForeign = (line: ParsedLine): boolean =>
    line.kind === "branch" || (line.kind === "none" && line.column > 0 && !isNumbered(line));
  const items = lines.filter(isNumbered);
  const hasPathItem = items.some(({ body }) => MARKUP_OR_PATH.test(body.replace(NUMBER, "")));
  if (items.length < 2 || !hasPathItem || lines.some(isForeign)) return;
  for (const item of items) {
    item.kind = "bullet";
    item.contentStart += NUMBER.exec(item.body)?.[0].length ?? 0;
  }
}

/** Handles `|-- |-- a`, in which the first branch counts as a bar. */
function applyRepeatedBranches(line: ParsedLine): void {
  while (line.kind === "branch" && !line.isKnownName && LONG_BRANCH.test(line.body)) {
    const next = scanBranch(line.text, line.contentStart)?.text ?? "";
    if (!LONG_BRANCH.test(next)) break;
    line.column += line.marker.length;
    line.barCount++;
    line.markerStart = line.contentStart;
    line.contentStart += next.length;
  }
}

/** Assigns surplus dashes to the name: `+--x` next to `+-a`, or `|____init__.py` next to `|__a`. */
function keepDashesOfNames(lines: readonly ParsedLine[]): void {
  const branches = lines.filter((line) => line.kind === "branch" && line.markerLength > 0);
  const minLength = branches.reduce((min, line) => Math.min(min, line.markerLength), Infinity);
  if (!branches.some((line) => line.markerLength === minLength && line.isTight)) return;
  for (const line of branches) {
    if (line.markerLength > minLength && BRANCH_OF_FIXED_LENGTH.test(line.marker))
      [line.contentStart, line.markerLength] = [line.markerStart + 1 + minLength, minLength];
  }
}

/** Handles `#` headings. A single `#` starts a comment, unless deeper ones or a list follow. */
function applyHeadings(lines: readonly ParsedLine[]): void {
  if (lines.some(({ kind, isKnownName }) => kind === "branch" || isKnownName)) return;
  const isAboveList = lines[1]?.kind === "bullet" && HEADING.test(lines[0].text);
  if (!isAboveList && !lines.some(({ text }) => /^##+\s/.test(text))) return;
  for (const line of lines) {
    const [marker, level] = HEADING.exec(line.text) ?? [];
    if (marker)
      [line.kind, line.markerLength, line.contentStart] = ["heading", level.length, marker.length];
  }
}

/** Returns the built-in style closest to the glyphs in `lines`. */
export function detectTextStyle(lines: readonly ParsedLine[]): TextStyleName {
  const branches = lines.filter(({ kind }) => kind === "branch");
  if (branches.length === 0)
    return lines.some(({ kind }) => kind !== "none") ? "markdown" : "indent";
  const markers = [...new Set(branches.map(({ marker }) => marker))];
  const hasMarker = (pattern: RegExp): boolean => markers.some((text) => pattern.test(text));
  const hasOnlyMarkers = (pattern: RegExp): boolean => markers.every((text) => pattern.test(text));
  if (hasMarker(/[┣┗]/)) return "heavy";
  if (hasMarker(/╰/)) return "rounded";
  if (hasOnlyMarkers(/^[├└]─? ?$/)) return "compact";
  if (branches.some(({ text }) => text.includes("│\u00a0\u00a0 "))) return "tree";
  if (hasMarker(BOX_GLYPH)) return "box";
  if (hasOnlyMarkers(/^\+- ?$/)) return "plus";
  return hasOnlyMarkers(/^[+\\]--$/) ? "treeprint" : "ascii";
}

/** Whether `text` uses the glyphs of the user's `custom` style rather than the default ones. */
export function matchesCustomGlyphs([branch, last]: GlyphList, text: string): boolean {
  const isDefault = branch === "├── " && last === "└── ";
  return !isDefault && last.trim() !== "" && text.includes(last) && !BOX_BRANCH.test(text);
}
