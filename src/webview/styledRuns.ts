import { measureDisplayWidth } from "../core/base/displayWidth";
import type { TextRun } from "../core/render/formats/svg";
import { toCssColor, toEditorStyle } from "../core/theme/editorStyle";
import type { ThemeKind } from "../core/theme/palette";
import type { TextStyle } from "../core/theme/textStyle";
import type { PreviewLine } from "../extension/preview/messages";

const BRANCH_PREFIX = /^([\s\u2500-\u257f]*[\u2500-\u257f])?([^]*)$/;
/** The padding before an aligned comment. */
const COMMENT_GAP = / {2,}(?=#( |$))/;
/** A continuation line of a comment: indent guides, then the comment. */
const COMMENT_CONTINUATION = /^([^\p{L}\p{N}#]*?)( {2,}#.*)$/u;
const THEME_KINDS: Record<string, ThemeKind> = {
  "vscode-light": "light",
  "vscode-high-contrast": "highContrast",
  "vscode-high-contrast-light": "highContrastLight",
};

/** The index of the name in the result of `splitIntoRuns`. */
export const NAME_RUN_INDEX = 2;

/** Splits `line` into uniformly styled runs. The first has the branch glyphs, and may be empty. */
export function splitIntoRuns(line: PreviewLine): TextRun[] {
  const { before, name, after, style, target, entry } = splitCommentContinuation(line);
  const [, branches = "", prefix] = BRANCH_PREFIX.exec(before) ?? [];
  const { start = 0, end = 0 } = target ?? {};
  const suffix = after.slice(end);
  const gap = entry === undefined || entry.comment ? COMMENT_GAP.exec(suffix) : null;
  const runs: TextRun[] = [
    { text: branches, color: "var(--branches)" },
    { text: prefix },
    createRun(name, style),
    { text: after.slice(0, start) },
    createRun(after.slice(start, end), target?.style),
    { text: suffix.slice(0, gap?.index) },
  ];
  if (gap) {
    const comment = suffix.slice(gap.index + gap[0].length);
    const toColumn = measureDisplayWidth(before + name + after.slice(0, -comment.length));
    runs.push({ text: gap[0], toColumn }, { text: comment });
  }
  // A preset can enable escape codes. They are copied, so they must be visible.
  return runs.map((run) => ({ ...run, text: run.text.replaceAll("\x1b", "␛") }));
}

/** A line without an entry has all its text in `name`. Separates its comment, if it has one. */
function splitCommentContinuation(line: PreviewLine): PreviewLine {
  const match = line.entry ? null : COMMENT_CONTINUATION.exec(line.name);
  return match ? { ...line, before: match[1], name: "", after: match[2] } : line;
}

function createRun(text: string, style: TextStyle | undefined): TextRun {
  if (style === undefined) return { text };
  const themeKind = THEME_KINDS[document.body.dataset.vscodeThemeKind ?? ""] ?? "dark";
  const { color, background, ...font } = toEditorStyle(style, themeKind);
  return {
    ...font,
    text,
    color: color && toCssColor(color),
    background: background && toCssColor(background),
  };
}

const canvasContext = new OffscreenCanvas(1, 1).getContext("2d");

/** Returns the width of `text` in pixels. */
export function measureTextWidth(text: string, fontSize: string, fontFamily: string): number {
  if (canvasContext === null) return 0;
  canvasContext.font = `${fontSize} ${fontFamily}`;
  return canvasContext.measureText(text).width;
}
