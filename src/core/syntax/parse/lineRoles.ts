import { measureDisplayWidth } from "../../base/displayWidth";
import { LINE_COMMENT_START } from "../../base/lexer";
import {
  countWords,
  endsAsSentence,
  isCaption,
  isCodeLanguage,
  isCopyButton,
  isDefiniteName,
  isElision,
} from "../content/classifyText";
import { isCommentRow, parseCommentLine } from "../content/comments";
import type { DetectedConventions } from "../content/conventions";
import { isNameLike } from "../content/parseContent";
import { getLabelText, hasComment, hasSlash } from "../content/rowContent";
import { isHorizontalRule } from "../lines/frame";
import { parsePromptCommand } from "../lines/prompts";
import { isAfterBlankLine } from "../lines/textLines";
import type { ParsedLine } from "./linePrefix";

const ONE_LOWER_CASE_WORD = /^(?=[\w.])[^\s\p{Lu}]+$/u;
/** A label such as `Note: …`, or a block quote. */
const LABELED_TEXT = /^\p{Lu}\p{L}*:\s|^> \w/u;
const UPPER_CASE_OR_NOT_ASCII = /^[^\0-@[-~]/;

/** Assigns a role to each line, to separate entries from the text around and between them. */
export class LineClassifier {
  private readonly hasBranches: boolean;
  private readonly hasBullets: boolean;
  private readonly lastBranchIndex: number;
  /** The most recent entry. */
  private previous: ParsedLine | undefined;
  /** The number of the last line of `previous`, including its continuation rows. */
  private previousEnd = Infinity;

  /** With `hasSingleRoot`, unindented lines other than the root are captions. */
  constructor(
    private readonly lines: readonly ParsedLine[],
    private readonly conventions: DetectedConventions,
    private readonly hasSingleRoot: boolean,
  ) {
    this.lastBranchIndex = lines.findLastIndex(({ kind }) => kind === "branch");
    this.hasBranches = this.lastBranchIndex >= 0;
    this.hasBullets = lines.some(({ kind }) => kind === "bullet");
  }

  assignRoles(): void {
    this.lines.forEach((line, index) => {
      const isBare = line.kind === "none";
      const isElided = this.isPlaceholder(line, index);
      if (line.body === "") line.role = "spacer";
      else if (isBare && this.isContinuation(line)) line.role = "comment";
      else if (
        isBare ? this.isBareCaption(line, index, isElided) : this.isMarkedCaption(line, index)
      )
        line.role = "caption";
      else [line.role, this.previous] = [isElided ? "elision" : "entry", line];
      if (line.isEntry || line.role === "comment") this.previousEnd = line.number;
    });
  }

  /** Whether the line stands for omitted entries, or is a heading on a branch. */
  private isPlaceholder(
    { kind, column, body, content, isKnownName }: ParsedLine,
    index: number,
  ): boolean {
    const { isProgramOutput } = this.conventions;
    // `etc` is also a directory name, if `tree` printed it or a sibling or a child follows it.
    const hasSuccessor = this.lines[index + 1]?.column >= column;
    if (isKnownName || (body === "etc" && (isProgramOutput || hasSuccessor))) return false;
    return (
      (kind === "branch" && !isProgramOutput && isCommentRow(body)) ||
      isElision(getLabelText(content))
    );
  }

  /** Whether a line continues the previous comment. A `#` must be right of that row's label. */
  private isContinuation(line: ParsedLine): boolean {
    const { number, column, contentStart, body, content } = line;
    const entry = this.previous;
    if (!entry || number !== this.previousEnd + 1) return false;
    if (line.isKnownName && !this.hasSingleRoot) return false;
    const labelEnd = entry.contentStart + measureDisplayWidth(getLabelText(entry.content));
    const marker = parseCommentLine(body)?.marker;
    if (marker) return !/^[#/]/.test(marker) || Math.max(contentStart, column) >= labelEnd;
    if (!body.includes(" ") && isDefiniteName(body)) return false;
    const isProse = !isNameLike(content) || (hasComment(content) && content.commentMarker === "");
    if (entry.kind === "bullet" && column > entry.column && isProse) return true;
    const isUnderComment =
      hasComment(entry.content) && contentStart >= labelEnd + entry.content.gap.length;
    return isUnderComment && (this.hasBranches || !isNameLike(content));
  }

  /** Whether the line is a list item below a drawing, or the only heading above a list of files. */
  private isMarkedCaption({ kind, column, content }: ParsedLine, index: number): boolean {
    if (this.hasBranches) return column === 0 && index > this.lastBranchIndex;
    if (kind !== "heading" || this.previous || !this.conventions.isAboutFiles) return false;
    const isOnly = this.lines.filter((line) => line.kind === "heading").length === 1;
    return isOnly && !hasSlash(content) && /^[^a-z.]|\s/.test(content.name);
  }

  /** Whether a line without a branch or a bullet is text rather than an entry or an elision. */
  private isBareCaption(line: ParsedLine, index: number, isElided: boolean): boolean {
    const { column, body, content } = line;
    const { hasBranches, previous } = this;
    const isOutside = hasBranches && column === 0;
    const isOutsideRoot = this.hasSingleRoot && isOutside && (previous || !this.hasChildren(index));
    if (line.isKnownName && !isOutsideRoot) return false;
    if (line.isCommentOnly || (hasBranches && LINE_COMMENT_START.test(body))) return true;
    const isSeparated = line.number > this.previousEnd + 1;
    if (isElided) return isOutside || (column === 0 && isSeparated);
    if (column === 0 || !previous) return this.isOuterCaption(line, index);
    if (!hasBranches) return false;
    // An indented line is a program's message below the drawing, or text inside it.
    const isBelow = index > this.lastBranchIndex && isSeparated && line.barCount === 0;
    if (isBelow && hasComment(content) && !isDefiniteEntry(line)) return true;
    return !this.conventions.isProgramOutput && !isNameLike(content);
  }

  /** Whether an unindented line without a branch is a title or a legend rather than a root. */
  private isOuterCaption(line: ParsedLine, index: number): boolean {
    const { body, content } = line;
    const { lines, hasBranches } = this;
    const { isAboutFiles } = this.conventions;
    const next = lines.at(index + 1);
    const isFirst = this.previous === undefined;
    if (isFirst && !next) return false;
    const hasChildren = this.hasChildren(index);
    if (this.isDefinitelyText(line, hasChildren)) return true;
    const hasBlankAfter = next !== undefined && isAfterBlankLine(lines, index + 1);
    const hasBlankBefore = index > 0 && isAfterBlankLine(lines, index);
    const isProse = (!isNameLike(content) && body.includes(" ")) || countWords(content.name) > 3;
    if (hasChildren) return hasBranches && isProse && (hasBlankAfter || !isFirst);
    if (isFirst && next && !isDefiniteEntry(line)) {
      const isAboveRoot = /^\.\/?$/.test(next.text) || isCopyButton(next.text, true);
      const isTitle =
        isCodeLanguage(body) ||
        (hasBranches && (hasBlankAfter || UPPER_CASE_OR_NOT_ASCII.test(body)));
      if (isAboveRoot || (isProse && hasBlankAfter) || (isTitle && isAboutFiles)) return true;
    }
    if (!hasBranches) {
      const isSeparated =
        hasBlankBefore || hasBlankAfter || this.hasBullets || countWords(body) > 3;
      return isAboutFiles && isProse && isSeparated;
    }
    const hasTrailingWords =
      hasComment(content) && content.commentMarker === "" && content.gap === " ";
    if (isProse || hasTrailingWords || this.hasSingleRoot) return true;
    if (index < this.lastBranchIndex) return false;
    // `Done in 0.3s` seems to end in an extension, but is a program's message.
    const isMessage = content.name.includes(" ") && countWords(body) > 2 && !hasSlash(content);
    return (
      isMessage || lines[index - 1].role === "caption" || (hasBlankBefore && !isDefiniteEntry(line))
    );
  }

  /** Whether the line is a command, a caption or a sentence. */
  private isDefinitelyText({ text, body, content }: ParsedLine, hasChildren: boolean): boolean {
    const isFirst = this.previous === undefined;
    const isFileTree = this.hasBranches || this.conventions.isAboutFiles;
    if (parsePromptCommand(body) !== undefined || (isFirst && isCopyButton(body, true)))
      return true;
    // `src:` is a directory if it has children.
    if (isCaption(body))
      return (isFirst || isFileTree) && !(hasChildren && ONE_LOWER_CASE_WORD.test(body));
    const isName =
      hasSlash(content) || (isDefiniteName(content.name) && countWords(content.name) < 4);
    if (isName || !isFileTree) return false;
    const label = content.commentMarker ? getLabelText(content) : body.slice(content.icon.length);
    return (
      endsAsSentence(label) || (!hasChildren && (LABELED_TEXT.test(body) || isHorizontalRule(text)))
    );
  }

  private hasChildren(index: number): boolean {
    const { text, column } = this.lines[index];
    for (let nextIndex = index + 1; nextIndex < this.lines.length; nextIndex++) {
      const next = this.lines[nextIndex];
      if (next.body === "" || (!next.isKnownName && next.isCommentOnly)) continue;
      const isListed = next.kind === "bullet" && /[/\\.]$/.test(text);
      return next.kind === "branch" || next.column > column || isListed;
    }
    return false;
  }
}

function isDefiniteEntry({ content }: ParsedLine): boolean {
  return hasSlash(content) || isDefiniteName(content.name);
}
