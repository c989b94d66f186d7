import { EAST_ASIAN, isDefiniteName, isElision } from "./classifyText";
import { findLeader } from "./comments";
import { startsWithEmoji } from "./nameMarkup";

/** Conventions detected across all rows, which resolve the ambiguities of a single row. */
export interface DetectedConventions {
  /** The names have icons, so any emoji before a name is one. */
  hasIcons: boolean;
  /** Some row is definitely a file or a directory. In other outlines, text is not split. */
  isAboutFiles: boolean;
  /** The text is output of `tree` without added comments, so a name may contain anything. */
  isProgramOutput: boolean;
  /** Some row is like `cart.ts the basket`, so `src the code` may have a comment too. */
  hasComments: boolean;
  /** Some row has a leader: dots or dashes between its name and its comment. */
  hasLeaders: boolean;
  /** Some row is like `a.ts -> the entry`, so no `->` in this text introduces a link target. */
  arrowsAreComments: boolean;
  /** The columns at which the comments of several rows are aligned. */
  commentColumns: ReadonlySet<number>;
}

/** A row's content, and the column at which it starts. */
type PositionedText = { body: string; contentStart: number };

const SAMPLE_SIZE = 2000;
const FIRST_NAME = /^[^\s\w.]*\s?([^\s*`\]（：]+?)(?:[\s*`\]（：]|:\s|$)/;
const TEXT_AFTER_NAME = /^(\S+)\s+(?![#[]|\/\/|->)\S.*[^/]$/;
/** A directory name followed by its description in Chinese, Japanese or Korean. */
const IDENTIFIER_AND_GLOSS = new RegExp(String.raw`^[a-z][\w-]* ${EAST_ASIAN.source}`);
const LONG_LEADER = /^\s*(?:(\S)(?: ?\1){3}|……)/;
const ARROW_BEFORE_TEXT =
  / -> (?:[^\s/\\]+(?: [^\s/\\#]+)* \p{L}+|[\u3040-\u9fff\uac00-\ud7af]+)$/u;

/** Detects conventions from the first rows. `isFromTree` means that `tree` printed the text. */
export function detectConventions(
  rows: readonly PositionedText[],
  isFromTree: boolean,
): DetectedConventions {
  const sample = rows.slice(0, SAMPLE_SIZE).filter(({ body }) => body.length < 1000);
  const texts = sample.map(({ body }) => body);
  const commented = texts.filter((text) => isDefiniteName(TEXT_AFTER_NAME.exec(text)?.[1] ?? ""));
  const childTexts = texts.slice(1).filter((text) => !isElision(text));
  const isProgramOutput = isFromTree && commented.length < 2;
  const glossedCount = texts.filter((text) => IDENTIFIER_AND_GLOSS.test(text)).length;
  const isAboutFiles = glossedCount * 2 > texts.length || texts.some(startsWithDefiniteName);
  const iconCount = childTexts.filter(startsWithEmoji).length;
  const hasMostlyIcons = isAboutFiles && !isProgramOutput && iconCount * 2 > childTexts.length;
  return {
    hasIcons: iconCount > 1 && (iconCount === childTexts.length || hasMostlyIcons),
    isAboutFiles,
    hasLeaders: texts.some(hasLongLeader),
    isProgramOutput,
    hasComments: commented.length > 0,
    arrowsAreComments:
      !isProgramOutput && texts.some((text) => ARROW_BEFORE_TEXT.test(text.split(/\s+#/)[0])),
    commentColumns: findSharedColumns(sample),
  };
}

function startsWithDefiniteName(text: string): boolean {
  if (isDefiniteName(text) && !text.includes(": ")) return true;
  return isDefiniteName(FIRST_NAME.exec(text)?.[1] ?? "");
}

function hasLongLeader(text: string): boolean {
  return LONG_LEADER.test(text.slice(findLeader(text, false) ?? text.length));
}

function findSharedColumns(rows: readonly PositionedText[]): Set<number> {
  const firstGaps = new Map<number, number>();
  const shared = new Set<number>();
  for (const { body, contentStart } of rows) {
    const gap = /\s{2,}/.exec(body);
    if (gap === null) continue;
    const end = contentStart + gap.index + gap[0].length;
    if (!firstGaps.has(end)) firstGaps.set(end, gap[0].length);
    else if (firstGaps.get(end) !== gap[0].length) shared.add(end);
  }
  return shared;
}
