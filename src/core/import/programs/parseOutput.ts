import type { Entry } from "../../base/entry";
import {
  isClosingPhrase,
  isDiagnosticLine,
  isSurroundingText,
} from "../../syntax/content/classifyText";
import type { FramedText } from "../../syntax/lines/frame";
import { ParseError, quoteExcerpt, type TextLine } from "../../syntax/lines/textLines";
import { createFramedResult, type ParsedText } from "../parsedText";
import { setLinkTarget } from "../paths/pathList";
import { buildTreeFromPaths, splitRoot } from "../paths/pathTree";
import { npmPackFormat, zipListingFormat } from "./archiveListings";
import { getChildItemFormat } from "./getChildItem";
import { gitDiffFormat, shortGitStatusFormat } from "./gitChanges";
import { gitStatusFormat, localizedGitStatusFormat } from "./gitStatus";
import { longListingFormat, lsFormat } from "./lsFormats";
import type { OutputPath, ProgramFormat } from "./programFormat";

/** The program outputs that `auto` recognizes, most specific first. The first match wins. */
export const PROGRAM_FORMATS: readonly ProgramFormat[] = [
  localizedGitStatusFormat,
  gitStatusFormat,
  gitDiffFormat,
  shortGitStatusFormat,
  npmPackFormat,
  getChildItemFormat,
  zipListingFormat,
  longListingFormat,
  lsFormat,
];

const NO_BREAK_AS_PADDING = /(?:^|\s)\u00a0|\u00a0\s/;
/** No supported program prints a longer line, and the patterns may be slow on one. */
const MAX_OUTPUT_LINE_LENGTH = 4200;

/** Returns the lines that are used to detect a format. */
export function normalizeOutputLines(lines: readonly TextLine[]): readonly TextLine[] {
  return replaceNoBreakSpaces(lines.filter(({ text }) => text.length <= MAX_OUTPUT_LINE_LENGTH));
}

/** A web page pads columns with no-break spaces. A single one may be part of a name. */
function replaceNoBreakSpaces(lines: readonly TextLine[]): readonly TextLine[] {
  if (!lines.some(({ text }) => NO_BREAK_AS_PADDING.test(text))) return lines;
  return lines.map((line) => ({ ...line, text: line.text.replaceAll("\u00a0", " ") }));
}

/** Parses a program's complete output. Throws for an unknown line, unless it is text around it. */
export function parseProgramOutput(
  format: ProgramFormat,
  framed: FramedText,
  command: string,
): ParsedText {
  const { lines, margin } = framed;
  const linePaths = format.parse({ lines: replaceNoBreakSpaces(lines), margin, command });
  const roots = buildTreeFromPaths((visit) =>
    lines.forEach(({ number, text }, index) => {
      const paths = linePaths[index];
      if (
        !paths &&
        !format.isLocalized &&
        !isSurroundingText(text.trim()) &&
        !isClosingPhrase(lines, index)
      ) {
        const data = { program: format.name, text: quoteExcerpt(text.trim()) };
        throw new ParseError(number, "unexpected-program-line", data);
      }
      for (const path of paths ?? []) {
        const initialize = (entry: Entry): void => applyAttributes(entry, path);
        visit({ ...splitRoot(path.path, number, false), initialize });
      }
    }),
  );
  const skipped = lines.filter((_, index) => !linePaths[index]);
  const parsed = createFramedResult("paths", framed, roots, skipped);
  const failure = parsed.skippedLines.find(({ text }) => isDiagnosticLine(text.trim()));
  if (failure && roots.length === 0)
    throw new ParseError(failure.line, "program-error-in-input", {
      text: quoteExcerpt(failure.text),
    });
  // Git's own indentation is not kept as a margin.
  return { ...parsed, program: format.name, margin: margin === " " ? "" : margin };
}

function applyAttributes(entry: Entry, { kind, target, comment, isAdditional }: OutputPath): void {
  if (target !== undefined) setLinkTarget(entry, target);
  else if (kind && !entry.children) entry.kind = kind;
  if (!comment) return;
  // Git may list a path twice. The first state wins, unless the file was deleted afterwards.
  if (entry.comment === undefined || comment === "deleted") entry.comment = comment;
  else if (isAdditional && !entry.comment.includes(comment)) entry.comment += `, ${comment}`;
  // A deleted file is rendered, but not created.
  entry.isPlaceholder = entry.comment === "deleted";
}
