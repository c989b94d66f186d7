import { delimiter } from "../../base/lexer";
import { measureLeader, stripCommentEnd } from "./comments";
import { unescapeMarkdown, unescapeOctal } from "./nameMarkup";

const STARTS_WITH_SLASH = /^(?:[/\\]|[*`]+\/)/;
/** Matches if every backslash is an escape that a Markdown formatter would insert. */
const ONLY_ESCAPES = /^(?:[^\\]|\\[_*[\]<#])*$/;
/** The result of running a Markdown formatter on a name like `__init__.py`. */
const BOLD_STEM = /^\*\*(\w+)\*\*(?=\.\w+$)/;

/** The text after a row's branch, split into verbatim parts. */
export interface RowContent {
  /** An emoji or the bracketed metadata of `tree`, including the space after it. */
  readonly icon: string;
  /** Markup before the name, such as `**` or `[`. */
  readonly open: string;
  readonly name: string;
  /** A directory's slash, the closing markup, and a link target. */
  readonly close: string;
  /** Layout, which printing adjusts. The other fields change only through `setContent`. */
  gap: string;
  /** `# `, `<- `, `：` or a leader. Empty if the comment has no delimiter. */
  readonly commentMarker: string;
  readonly comment: string;
  /** Markdown escapes do not apply to the name: the backslash of `src\_app.ts` is kept. */
  readonly isLiteral?: boolean;
}

export const EMPTY_CONTENT: Readonly<RowContent> = {
  icon: "",
  open: "",
  name: "",
  close: "",
  gap: "",
  commentMarker: "",
  comment: "",
};

/** The offset at which each part of the label ends, from the start of the content. */
type LabelEnds = Record<"icon" | "open" | "name" | "close", number>;

const COMMENT_MARKER = new RegExp(
  String.raw`^(?:${delimiter.blockStart}|${delimiter.weak}|${delimiter.line})\s?`,
  "u",
);

export function splitContent(text: string, { icon, open, name, close }: LabelEnds): RowContent {
  const rest = text.slice(close).trimStart();
  const leader = measureLeader(rest);
  const commentMarker =
    rest.slice(0, leader) + (COMMENT_MARKER.exec(rest.slice(leader))?.[0] ?? "");
  return {
    icon: text.slice(0, icon),
    open: text.slice(icon, open),
    name: text.slice(open, name),
    close: text.slice(name, close),
    gap: text.slice(close, text.length - rest.length),
    commentMarker,
    comment: rest.slice(commentMarker.length),
  };
}

export function createCommentContent(text: string): RowContent {
  return splitContent(text, { icon: 0, open: 0, name: 0, close: 0 });
}

export function getLabelText({ icon, open, name, close }: RowContent): string {
  return icon + open + name + close;
}

export function getContentText(content: RowContent): string {
  return getLabelText(content) + content.gap + content.commentMarker + content.comment;
}

export function hasComment({ commentMarker, comment }: RowContent): boolean {
  return commentMarker !== "" || comment !== "";
}

export function getCommentText({ commentMarker, comment }: RowContent): string {
  return stripCommentEnd(commentMarker, comment);
}

export function hasSlash({ close }: Pick<RowContent, "close">): boolean {
  return STARTS_WITH_SLASH.test(close) && !close.startsWith("\\[");
}

/** Returns the row's name without Markdown escapes and the escapes of the text styles. */
export function unescapeRowName(
  { open, name, isLiteral }: Pick<RowContent, "open" | "name" | "isLiteral">,
  isMarkdown: boolean,
): string {
  if (open.includes("`") || !/[\\*]/.test(name)) return unescapeOctal(name);
  const mayBeEscaped = !isLiteral && ONLY_ESCAPES.test(name);
  if (!isMarkdown && !mayBeEscaped && !/[[*]/.test(open)) return unescapeOctal(name);
  const unbolded = name.replace(BOLD_STEM, (_, stem: string) =>
    name.endsWith(".py") && ["init", "main"].includes(stem) ? `__${stem}__` : stem,
  );
  return unescapeOctal(unescapeMarkdown(unbolded));
}
