import { CORNER, glyph } from "../../base/lexer";
import { isDefiniteName } from "../content/classifyText";
import { createDepthLimitError, ParseError, textLimits } from "../lines/textLines";
import { findMostCommon } from "./buildTree";
import type { ParsedLine } from "./linePrefix";

/** In Windows' `tree`, the distance from the column of a directory's branch to a file's name. */
const WINDOWS_BRANCH_WIDTH = 4;
const COLLAPSED_GUIDES = new RegExp(String.raw`^\s?(?:${glyph.bar}\s)*$`);

/** Sets the 0-based depth of each line. Throws if one exceeds the depth limit. */
export function assignDepths(
  lines: readonly ParsedLine[],
  isWindows: boolean,
  mayBeCollapsed: boolean,
): void {
  const hasBranches = isWindows || lines.some(({ kind }) => kind === "branch");
  const depths = hasBranches
    ? (mayBeCollapsed && computeCollapsedDepths(lines)) || computeBranchDepths(lines, isWindows)
    : computeOutlineDepths(lines);
  lines.forEach((line, index) => {
    line.depth = depths[index];
    if (line.depth > textLimits.levels) throw createDepthLimitError(line.number);
  });
}

/**
 * Computes depths from the bars alone, for a drawing whose runs of spaces were collapsed by a web
 * page or a formatter. No sibling follows a last branch, so a next row with as many bars is a
 * child. Returns undefined unless the spaces were collapsed and this rule is needed.
 */
function computeCollapsedDepths(lines: readonly ParsedLine[]): number[] | undefined {
  const isCollapsed = ({ text, kind, markerStart }: ParsedLine): boolean =>
    markerStart === 0 || (kind === "branch" && COLLAPSED_GUIDES.test(text.slice(0, markerStart)));
  if (!lines.every(isCollapsed)) return undefined;
  const isDirectory = lines.slice(1).some(hasTrailingSlash) ? hasTrailingSlash : canBeDirectory;
  const isInside = (line: ParsedLine, previous: ParsedLine | undefined): boolean =>
    line.kind === "branch" &&
    previous?.barCount === line.barCount &&
    isLast(previous) &&
    isDirectory(previous);
  const inside = lines.filter((line, index) => isInside(line, lines[index - 1]));
  // In a drawing without indentation, a second `└──` may be a row that was appended by hand.
  const isCertain =
    lines.some((line) => line.column > 0 && line.marker.length > 2) ||
    (inside.some((line) => !isLast(line)) && isLast(lines[lines.length - 1]));
  if (inside.length === 0 || !isCertain) return undefined;
  const ancestors: number[] = [];
  return lines.map((line, index) => {
    const bars = line.kind === "branch" ? line.barCount : -1;
    while ((ancestors.at(-1) ?? -1) > bars) ancestors.pop();
    if (ancestors.at(-1) === bars && !isInside(line, lines[index - 1])) ancestors.pop();
    return ancestors.push(bars) - 1;
  });
}

/**
 * Handwritten indentation is irregular, so a child needs one more bar or two more columns. One
 * column suffices under a directory with a last branch, since no sibling can follow it.
 */
function computeBranchDepths(lines: readonly ParsedLine[], isWindows: boolean): number[] {
  const step = detectDashesPerLevel(lines);
  const ancestors: { column: number; barCount: number; isLastDirectory: boolean }[] = [];
  const lastCorner = lines.findLastIndex(isLast);
  let isUnfinished = false;
  return lines.map((line, index) => {
    let { column, barCount } = line;
    if (line.kind === "branch" && column === 0) isUnfinished = !isLast(line);
    // A branchless name inserted in the middle of a drawing is a sibling of the previous entry.
    const isInserted = column === 0 && line.kind === "none" && isUnfinished && index < lastCorner;
    if (isInserted && !isWindows && (lines[index + 1].barCount > 0 || !hasTrailingSlash(line)))
      return ancestors.length - 1;
    if (line.kind === "branch") column += step && (line.markerLength / step - 1) * 2;
    else if (column === 0 && line.kind === "none") column = -2;
    else if (index === 0 && barCount === 0 && !isWindows) column = -2;
    else if (isWindows) [column, barCount] = [Math.max(0, column - WINDOWS_BRANCH_WIDTH), 0];
    else if (barCount === 1 && column <= 2 && ancestors.every((previous) => previous.column <= 0)) {
      // `| name`, where the bar is the branch.
      if (!(lines[index - 1] ?? line).body.endsWith("/")) [column, barCount] = [0, 0];
    }
    for (let parent = ancestors.at(-1); parent; parent = ancestors.at(-1)) {
      if (column - parent.column >= (barCount > parent.barCount || parent.isLastDirectory ? 1 : 2))
        break;
      ancestors.pop();
    }
    const isLastDirectory = isLast(line) && canBeDirectory(line);
    return ancestors.push({ column, barCount, isLastDirectory }) - 1;
  });
}

function isLast(line: ParsedLine): boolean {
  return CORNER.test(line.marker);
}

function hasTrailingSlash(line: ParsedLine): boolean {
  return /\/(?:\s|$)/.test(line.body);
}

function canBeDirectory(line: ParsedLine): boolean {
  const [name] = line.body.split(/\s/, 1);
  return name.endsWith("/") || name.startsWith(".") || !isDefiniteName(name);
}

/** Returns the dashes per level if depth is written as `|-- a`, `|---- b`, and otherwise 0. */
function detectDashesPerLevel(lines: readonly ParsedLine[]): number {
  const branches = lines.filter(({ kind }) => kind === "branch");
  const step = branches[0]?.markerLength ?? 0;
  const matchesStep = (line: ParsedLine, index: number): boolean => {
    const previous = branches[index - 1] ?? line;
    if (line.column !== previous.column || line.markerLength % step !== 0) return false;
    if (line.markerLength <= previous.markerLength) return line.markerLength > 0;
    const name = previous.body.split(/\s/, 1)[0];
    const isDirectory = name.endsWith("/") || (step > 1 && !name.includes("."));
    return isDirectory && line.markerLength === previous.markerLength + step;
  };
  return step > 0 && branches.every(matchesStep) ? step : 0;
}

function computeOutlineDepths(lines: readonly ParsedLine[]): number[] {
  const unit = detectIndentUnit(lines);
  const headings: number[] = [];
  let ancestors: number[] = [];
  // An unindented list directly below a directory name is nested in it.
  let titleDepth = 0;
  return lines.map((line, index) => {
    const { kind, markerLength, column } = line;
    if (kind === "heading") {
      while ((headings.at(-1) ?? 0) >= markerLength) headings.pop();
      [ancestors, titleDepth] = [[], 0];
      return headings.push(markerLength) - 1;
    }
    if (kind === "none" && column === 0) {
      const next = lines[index + 1];
      titleDepth =
        next?.kind === "bullet" && next.column === 0 && /[/\\.]$/.test(line.text) ? 1 : 0;
      ancestors = titleDepth ? [] : [0];
      return headings.length;
    }
    let closed: number | undefined;
    while (ancestors.length > 0 && ancestors[ancestors.length - 1] > column)
      closed = ancestors.pop();
    const outer = ancestors.at(-1);
    if (outer === undefined) ancestors.push(column);
    else if (column > outer) {
      // An indentation between two levels belongs to the nearer one.
      const inner = closed ?? outer + unit;
      const innerBias = column - outer - (inner - column);
      const isUnderDirectory = closed === undefined && /[/\\]$/.test(lines[index - 1].text);
      if (innerBias === 0 && !isUnderDirectory)
        throw new ParseError(line.number, "ambiguous-indent", { column, outer, inner });
      if (innerBias >= 0) ancestors.push(closed ?? column);
    }
    return headings.length + titleDepth + ancestors.length - 1;
  });
}

/** Returns the most common increase in indentation. A tie goes to the smaller one. */
function detectIndentUnit(lines: readonly ParsedLine[]): number {
  const steps = lines.slice(1).map(({ column }, index) => column - lines[index].column);
  const commonStep = findMostCommon(steps.filter((step) => step > 0).sort((a, b) => a - b)) ?? 1;
  // With a step of at most 3, a row that is indented by 2 is always nearer to the next level.
  return Math.min(commonStep, 3);
}
