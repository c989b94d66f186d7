import { tryOrUndefined } from "../../base/errors";
import { isFence } from "../../base/lexer";
import { splitLines } from "../../base/text";
import { isDiagnosticLine } from "../../syntax/content/classifyText";
import {
  ParseError,
  splitBefore,
  splitTextLines,
  stripTerminalCodes,
  type TextLine,
} from "../../syntax/lines/textLines";
import { addSkippedLines, type ParsedText, type ParseTextOptions } from "../parsedText";
import { parseText } from "../parseText";
import { normalizeOutputLines, PROGRAM_FORMATS } from "../programs/parseOutput";
import {
  classifyParagraph,
  isLoneTitle,
  isSameTree,
  isTextParagraph,
  splitRegions,
  type Paragraph,
  type TextRegion,
  type TextType,
} from "./paragraphs";

const MAX_SEARCHED_LENGTH = 1024 * 1024;

/** The line range of one tree, list or program output in a longer text. */
export interface TreeRange {
  first: number;
  last: number;
  kind: Paragraph["kind"];
  /** The confidence, from 0 to 3: 3 for a drawing or program output, 2 if nested or fenced. */
  rank: number;
  isFenced: boolean;
}

/** A search parses each paragraph, so it is limited to this many around the cursor. */
const MAX_SEARCHED_PARAGRAPHS = 1000;

/** Finds the trees in a text. `cursor` is a line index. */
export class TreeRangeFinder {
  private readonly regions: TextRegion[];
  private readonly paragraphCache = new Map<unknown, Paragraph>();
  private readonly outputRangeCache = new Map<TextRegion, [number, number][]>();

  constructor(
    lines: readonly string[],
    type: TextType,
    private readonly options: ParseTextOptions,
    private readonly cursor?: number,
  ) {
    this.regions = splitRegions(lines.map(stripTerminalCodes), type, cursor);
  }

  /** Returns the widest range that contains `line`, or else the last one above it in its region. */
  findAtLine(line: number): TreeRange | undefined {
    const region = this.regions.find(({ from, to }) => from <= line && line <= to);
    if (!region || region.paragraphs.length === 0) return undefined;
    const index = region.isFenced
      ? 0
      : region.paragraphs.findLastIndex(([{ number }]) => number <= line);
    return index < 0 ? undefined : this.expandParagraph(region, index);
  }

  /** Returns the ranges with the highest rank. */
  findBest(): TreeRange[] {
    const starts = this.regions.flatMap((region) =>
      region.paragraphs.map(([{ number }], index) => ({ region, index, number })),
    );
    const cursorIndex = starts.findLastIndex(({ number }) => number <= (this.cursor ?? 0));
    const from = Math.max(0, cursorIndex - MAX_SEARCHED_PARAGRAPHS / 2);
    const ranges: TreeRange[] = [];
    for (const { region, index, number } of starts.slice(from, from + MAX_SEARCHED_PARAGRAPHS)) {
      if (number <= (ranges.at(-1)?.last ?? -1)) continue;
      const range = this.expandParagraph(region, index);
      if (range.rank > 0) ranges.push(range);
    }
    const rank = Math.max(...ranges.map((range) => range.rank));
    return ranges.filter((range) => range.rank === rank);
  }

  /** Returns the range of the paragraph at `start` and of its neighbors in the same tree. */
  private expandParagraph(region: TextRegion, start: number): TreeRange {
    const { paragraphs, isFenced } = region;
    const getFirstLine = (index: number): number => paragraphs[index][0].number;
    const getLastLine = (index: number): number => paragraphs[index].at(-1)?.number ?? -1;
    const outputRanges = isFenced ? [] : this.getOutputRanges(region);
    const findOutput = (index: number): [number, number] | undefined =>
      outputRanges.find(([from, to]) => from <= getLastLine(index) && to >= getFirstLine(index));
    const output = findOutput(start);
    if (output) return { first: output[0], last: output[1], kind: "output", rank: 3, isFenced };

    const getParagraph = (index: number): Paragraph | undefined => {
      if (!paragraphs[index] || findOutput(index)) return undefined;
      if (index !== start && this.isTitleOfFence(region, index)) return undefined;
      return this.classify(paragraphs[index]);
    };
    const canJoin = (a: number, b: number): boolean => {
      const [above, below] = [getParagraph(Math.min(a, b)), getParagraph(Math.max(a, b))];
      return above !== undefined && below !== undefined && isSameTree(above, below);
    };
    /** A single name or heading between two parts of a tree belongs to that tree. */
    const isConnector = (index: number): boolean => {
      const paragraph = getParagraph(index);
      return paragraph !== undefined && isLoneTitle(paragraph) && canJoin(index - 1, index + 1);
    };
    const findEnd = (step: number): number => {
      for (let index = isConnector(start) ? start + step : start; ;) {
        if (canJoin(index, index + step)) index += step;
        else if (isConnector(index + step)) index += step * 2;
        else return index;
      }
    };
    const [from, to] = [findEnd(-1), findEnd(1)];
    const classified = paragraphs.slice(from, to + 1).map((lines) => this.classify(lines));
    const { kind, rank } = rankParagraphs(classified, isFenced);
    return { first: getFirstLine(from), last: getLastLine(to), kind, rank, isFenced };
  }

  /** Whether the paragraph is a single line directly above a code block, such as a file name. */
  private isTitleOfFence({ paragraphs, to }: TextRegion, index: number): boolean {
    if (index < paragraphs.length - 1 || paragraphs[index].length > 1) return false;
    return this.regions.some(({ from, isFenced }) => isFenced && from === to + 1);
  }

  private getOutputRanges(region: TextRegion): [number, number][] {
    const ranges = this.outputRangeCache.get(region) ?? findOutputRanges(region.paragraphs.flat());
    this.outputRangeCache.set(region, ranges);
    return ranges;
  }

  private classify(lines: Paragraph["lines"]): Paragraph {
    const paragraph = this.paragraphCache.get(lines) ?? classifyParagraph(lines, this.options);
    this.paragraphCache.set(lines, paragraph);
    return paragraph;
  }
}

/** The kinds of paragraph that show a tree, most certain first. */
const TREE_KINDS = ["output", "drawing", "data", "outline", "list", "names", "phrases"] as const;

function rankParagraphs(
  classified: readonly Paragraph[],
  isFenced: boolean,
): Pick<TreeRange, "kind" | "rank"> {
  const kinds = new Set(classified.map(({ kind }) => kind));
  const kind = TREE_KINDS.find((candidate) => kinds.has(candidate)) ?? "words";
  const definiteNameCount = classified.reduce((sum, part) => sum + part.definiteNameCount, 0);
  if (kind === "output" || kind === "drawing") return { kind, rank: 3 };
  if (kind === "data") return { kind, rank: 2 };
  if (kind === "outline") return { kind, rank: definiteNameCount > 0 ? 2 : 1 };
  if (isTextParagraph({ kind }) || definiteNameCount < 2) return { kind, rank: 0 };
  return { kind, rank: isFenced ? 2 : 1 };
}

/** Returns the first and last line of each output of a program that prints blank lines. */
function findOutputRanges(regionLines: readonly TextLine[]): [number, number][] {
  const lines = normalizeOutputLines(regionLines);
  const output = { lines, margin: "", command: "" };
  return PROGRAM_FORMATS.flatMap((format) => {
    if (!format.hasBlankLines || !format.matches(output)) return [];
    const linePaths = tryOrUndefined(() => format.parse(output)) ?? [];
    const isOwnLine = (index: number): boolean =>
      !!linePaths[index] || isDiagnosticLine(lines[index].text);
    const entryLines = new Set(lines.filter((_, index) => linePaths[index]?.length));
    return splitBefore(lines, (_, index) => isOwnLine(index) !== isOwnLine(index - 1))
      .filter((run) => run.some((line) => entryLines.has(line)))
      .map((run): [number, number] => [run[0].number, run[run.length - 1].number]);
  });
}

/** Parses `text` as `auto`. If that fails, parses the only tree among its code blocks, if any. */
export function parsePastedText(text: string, options: ParseTextOptions): ParsedText {
  try {
    return parseText(text, "auto", options);
  } catch (error) {
    if (!(error instanceof ParseError) || text.length > MAX_SEARCHED_LENGTH) throw error;
    const lines = splitLines(stripTerminalCodes(text));
    if (!lines.some(isFence)) throw error;
    const [only, other] = new TreeRangeFinder(lines, "markdown", options).findBest();
    if (!only || other || only.rank < 2) throw error;
    const parsed = parseText(extractLineRange(lines, only), "auto", options);
    const outsideLines = splitTextLines(lines.join("\n")).filter(
      ({ number, text }) => (number < only.first || number > only.last) && !isFence(text),
    );
    return addSkippedLines(parsed, outsideLines);
  }
}

/** Returns the lines of a range, padded with `first` empty lines so that line numbers match. */
export function extractLineRange(
  lines: readonly string[],
  { first, last }: Pick<TreeRange, "first" | "last">,
): string {
  return "\n".repeat(first) + lines.slice(first, last + 1).join("\n");
}
