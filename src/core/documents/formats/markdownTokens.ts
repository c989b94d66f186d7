import type { default as Constructor, StateBlock, Token } from "markdown-it";

type Parser = InstanceType<typeof Constructor>;

/** `reference` records no positions, so link definitions are parsed from paragraphs instead. */
const UNUSED_RULES = ["inline", "linkify", "replacements", "smartquotes", "reference"];
/** An admonition or a tab of MkDocs, whose content is indented by four spaces. */
const ADMONITION = /^(?:(?:!!!|\?\?\?\+?) ?[\w"]|===[!+]{0,2} +")/;
const COMMENT_START = /^(?:<!--|\{\s*(?:\/\*|$))/;
const COMMENT = /<!--[^]*?-->|\{\s*\/\*[^]*?\*\/\s*\}/y;
const INTERRUPTS = { alt: ["paragraph", "blockquote", "list"] };
const TAG_OR_EXPRESSION = /^[<{].*[>}]$/;

type Dialect = "commonMark" | "mdx";

let parsers: Record<Dialect, Parser> | undefined;

function createParsers(): Record<Dialect, Parser> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use, and without a promise
  const MarkdownIt = require("markdown-it") as typeof Constructor;
  const commonMark = new MarkdownIt({ html: true }).disable(UNUSED_RULES);
  /** MDX has no indented code, and a tag does not start a multi-line HTML block. */
  const mdx = new MarkdownIt().disable([...UNUSED_RULES, "code"]);
  const [fence] = new MarkdownIt("zero").enable("fence").block.ruler.getRules("paragraph");

  mdx.block.ruler.before("fence", "deep_fence", (state, line, end, silent) => {
    const outerIndent = state.blkIndent;
    if (state.sCount[line] - outerIndent < 4) return false;
    state.blkIndent = state.sCount[line];
    const isFence = fence(state, line, end, silent);
    state.blkIndent = outerIndent;
    return isFence;
  });

  commonMark.block.ruler.before("table", "admonition", parseAdmonition, INTERRUPTS);
  mdx.block.ruler.before("table", "comment", parseMdxComment, INTERRUPTS);
  mdx.block.ruler.before("fence", "tag_line", (state, line) => {
    const text = getLineText(state, line);
    if (!TAG_OR_EXPRESSION.test(text.trimEnd())) return false;
    state.line = line + 1;
    Object.assign(state.push("html_block", "", 0), { content: text, map: [line, state.line] });
    return true;
  });

  return { commonMark, mdx };
}

function getLineText(state: StateBlock, line: number): string {
  return state.src.slice(state.bMarks[line] + state.tShift[line], state.eMarks[line]);
}

function parseAdmonition(state: StateBlock, line: number, end: number, silent: boolean): boolean {
  const first = state.src[state.bMarks[line] + state.tShift[line]];
  if (!"!?=".includes(first) || state.sCount[line] - state.blkIndent >= 4) return false;
  if (!ADMONITION.test(getLineText(state, line))) return false;
  if (silent) return true;
  const { blkIndent, lineMax } = state;
  const innerIndent = state.sCount[line] + 4;
  let after = line + 1;
  while (after < end && (state.isEmpty(after) || state.sCount[after] >= innerIndent)) after++;
  state.push("admonition_open", "", 1).map = [line, after];
  Object.assign(state, { blkIndent: innerIndent, lineMax: after });
  state.md.block.tokenize(state, line + 1, after);
  Object.assign(state, { blkIndent, lineMax, line: after });
  state.push("admonition_close", "", -1);
  return true;
}

/** The block rule for an MDX comment, which may contain blank lines and fences. */
function parseMdxComment(state: StateBlock, line: number, end: number, silent: boolean): boolean {
  const start = state.bMarks[line] + state.tShift[line];
  if (!"<{".includes(state.src[start]) || !COMMENT_START.test(getLineText(state, line)))
    return false;
  COMMENT.lastIndex = start;
  // If a comment is unclosed, so is each later one of its kind. Caching that avoids rescans.
  const isUnclosed = state.env as Record<string, boolean>;
  const opener = state.src.slice(start, start + 3);
  if (isUnclosed[opener]) return false;
  if (!COMMENT.test(state.src)) {
    isUnclosed[opener] = opener === "{/*" || opener === "<!-";
    return false;
  }
  let last = line;
  while (last < end && state.eMarks[last] < COMMENT.lastIndex) last++;
  if (last === end) return false;
  if (silent) return true;
  state.line = last + 1;
  const content = state.getLines(line, state.line, state.blkIndent, true);
  Object.assign(state.push("html_block", "", 0), { content, map: [line, state.line] });
  return true;
}

/**
 * Calls `visit` for each block token without retaining it, because the tokens of a long list take
 * 300 times the memory of its text. An opening token has no end line.
 */
export function visitMarkdownTokens(
  markdown: string,
  dialect: Dialect,
  visit: (token: Token) => void,
): void {
  const parser = (parsers ??= createParsers())[dialect];
  const text = markdown.replace(/\r\n?/g, "\n").replaceAll("\0", "\ufffd");
  const state = new parser.block.State(text, parser, {}, []);
  // A rule sets a token's fields after pushing it, so it is complete only at the next push.
  const visitLast = (): void => {
    const token = state.tokens.pop();
    if (token) visit(token);
  };
  const push = state.push.bind(state);
  state.push = (...args) => (visitLast(), push(...args));
  parser.block.tokenize(state, state.line, state.lineMax);
  visitLast();
}

/** Decodes Markdown backslash escapes and HTML entities. */
export function unescapeAll(text: string): string {
  if (!/[\\&]/.test(text)) return text;
  return (parsers ??= createParsers()).commonMark.utils.unescapeAll(text);
}
