import { stripMarkupComments } from "./plainText";

const DOCSTRING =
  /^(?:[ \t]*(?:#.*)?\n)*[ru]?(?:"""([^]*?)(?:"""|$)|'''([^]*?)(?:'''|$)|"(.+)"\n|'(.+)'\n)/i;
/** A block comment or a run of line comments, at the start of a line. */
const COMMENT = /^[ \t]*(?:\/\*[^]*?(?:\*\/|$(?![^]))|\/\/.*(?:\n[ \t]*\/\/.*)*)/gm;
const COMMENT_DELIMITERS = /^[ \t]*(?:\/\/+!?|\/\*+!?|\*+(?!\/))|\*+\/[ \t]*$/g;
const SCRIPT_PROLOGUE = /^#!.*|^["']use \w+["'];?/gm;
const MODULE_TAG = /@(?:file(?:overview)?|overview|module|packageDocumentation)\b/;
/** A line comment that starts in lower case is a remark on the code, not a description. */
const INFORMAL_COMMENT = /^\/\/ *[a-z]+(?:\s|$)/;
const NO_DECLARATION =
  /^(?:import\b|(?:@.*\n)*package |#(?:include|ifndef|pragma)\b|export (?:type )?[*{]|["'/]|(?:const|var) .*\brequire\()/;
const DECLARED_NAME =
  /\b(?:(?:enum )?class|interface|enum|record|struct|trait|object|protocol|def|func?|fn|function\*?|const|type) +([\w$]+)/;
const PYTHON_DEFINITION = /^(?:class|(?:async )?def) (\w+)(?:\([^()]*\))?[^:\n]*:(?: +#.*)?\n/gm;
const TOP_LEVEL_DECLARATION = new RegExp(String.raw`^(?:[a-z()]+ )*?${DECLARED_NAME.source}`, "gm");
const EXPORT_MODIFIER = /^(?:export|pub|public)\b/;
/** A variable or a declaration that is private in any file. */
const MINOR_DECLARATION = /^(?:private|static|const) | _/;
const FUNCTION_KEYWORD = /\b(?:def|func?|fn|function\*?|const) /;
/** An annotation, a decorator or a Rust attribute. */
const ATTRIBUTE_LINE = /^[ \t]*(?:@|#\[).*\n?/gm;
const RUBY_DOC = /^(?<!^ *#(?: .*)?\n)((?: *#(?: .*)?\n)+) *(?:class|module) (?:\w+::)*(\w+)/gm;
const SHELL_HEADER = /^(?:#!.*\n)?(?:[ \t]*(?:#.*|set [-+].*)?\n)*/;

interface Comment {
  text: string;
  /** The code between the previous comment and this one. */
  before: string;
  /** The first 1,000 characters after the comment. */
  after: string;
}

/** Yields the C-style comments in `head`. */
function* scanComments(head: string): Generator<Comment> {
  let end = 0;
  for (const { 0: text, index } of head.matchAll(COMMENT)) {
    const before = head.slice(end, index).trim();
    end = index + text.length;
    yield { text: text.trimStart(), before, after: head.slice(end, end + 1000) };
  }
}

function parseComment(text: string): string[] {
  return splitParagraphs(text.split("\n").map((line) => line.replace(COMMENT_DELIMITERS, "")));
}

/** Whether `name` equals `otherName`, apart from case, separators and plural. */
function isSameName(name = "", otherName: string): boolean {
  const normalizeName = (text: string): string => text.replace(/[-_.]|s$/g, "").toLowerCase();
  return normalizeName(name) === normalizeName(otherName);
}

/** Returns the docstring at the start of `body`, which is a module or the body of a definition. */
export function extractPythonDocstring(body: string): string[] {
  const text = DOCSTRING.exec(body)?.slice(1).join("") ?? "";
  return splitParagraphs(text.replace(/\\\n/g, "").split("\n"));
}

/** Returns the docstring or doc comment of the class, type or function `name`, in any language. */
export function extractDeclarationDoc(source: string, name: string): string[] {
  const python = source.matchAll(PYTHON_DEFINITION).find((match) => isSameName(match[1], name));
  const body = python ? source.slice(python.index + python[0].length).trimStart() : "";
  if (DOCSTRING.test(body)) return extractPythonDocstring(body);
  const ruby = source.matchAll(RUBY_DOC).find((match) => isSameName(match[2], name));
  if (ruby) return splitParagraphs(ruby[1].split("\n").map((line) => line.replace(/^ *#/, "")));
  for (const { text, after } of scanComments(source)) {
    const [declaration] = after
      .replace(ATTRIBUTE_LINE, "")
      .trimStart()
      .split(/[{;=\n]|\/\*/, 1);
    const declaredName = DECLARED_NAME.exec(declaration)?.[1];
    if (!isSameName(declaredName, name)) continue;
    // A Go comment starts with the name. `extractDescription` removes a subject after "Package".
    const goPrefix = `// ${declaredName} `;
    if (text.startsWith(goPrefix))
      return parseComment(`Package ${name} ${text.slice(goPrefix.length)}`);
    if (/^\/(?:\*\*|\/\/)/.test(text)) return parseComment(text);
  }
  return [];
}

/** Returns the name of the public type or sole function that takes up most of the file `source`. */
export function findDominantDeclaration(source: string): string | undefined {
  // In C++, the methods that follow a helper class are not part of it.
  const matches = /^#include /m.test(source) ? [] : [...source.matchAll(TOP_LEVEL_DECLARATION)];
  const hasExports = matches.some(([text]) => EXPORT_MODIFIER.test(text));
  const isPublic = ([text]: string[]): boolean =>
    hasExports ? EXPORT_MODIFIER.test(text) : !MINOR_DECLARATION.test(text);
  const dominant = matches.find((match, matchIndex) => {
    const end = matches.at(matchIndex + 1)?.index ?? source.length;
    return (end - match.index) * 2 > source.length;
  });
  if (!dominant || !isPublic(dominant)) return undefined;
  const hasPeers = FUNCTION_KEYWORD.test(dominant[0]) && matches.filter(isPublic).length > 1;
  return hasPeers ? undefined : dominant[1];
}

/** Returns the comment directly above the package clause. */
export function extractGoPackageDoc(head: string): string[] {
  for (const comment of scanComments(head)) {
    if (comment.before !== "") break;
    if (comment.after.startsWith("\npackage ")) return parseComment(comment.text);
  }
  return [];
}

export function extractRustModuleDoc(head: string): string[] {
  for (const comment of scanComments(head)) {
    if (comment.before !== "" && !/^#!\[[^;]*\]$/.test(comment.before)) break;
    const offset = comment.text.search(/^\/[/*]!/m);
    if (offset >= 0) return parseComment(comment.text.slice(offset));
  }
  return [];
}

/** Returns the file-level comments of JavaScript, TypeScript, C or `package-info.java`. */
export function extractFileComments(head: string): string[] {
  const paragraphs: string[] = [];
  let isInPreamble = true;
  for (const { text, before, after } of scanComments(head)) {
    isInPreamble &&= before.replace(SCRIPT_PROLOGUE, "").trim() === "";
    if (INFORMAL_COMMENT.test(text)) continue;
    const isDetached = /^[ \t]*(?:\n[ \t]*\n|\s*$)/.test(after);
    // A line comment on an import says why it is imported.
    const isFileComment =
      isDetached || (text.startsWith("/*") && NO_DECLARATION.test(after.trim()));
    if (isInPreamble && isFileComment) paragraphs.push(...parseComment(text));
    else if (MODULE_TAG.test(text)) return [...paragraphs, ...parseComment(text)];
  }
  return paragraphs;
}

/** Returns the comments above a script's first command. */
export function extractShellHeader(head: string): string[] {
  const header = SHELL_HEADER.exec(head)?.[0] ?? "";
  // Below `set -e`, a comment directly above the command documents that command.
  const lines = header.replace(/^(set [^]*?)(?:^#.*\n)+$(?![^])/m, "$1").split("\n");
  return splitParagraphs(lines.map((line) => /^\s*#+(?![#!])(.*)/.exec(line)?.[1] ?? ""));
}

/** A line of punctuation that frames or underlines text. */
const HORIZONTAL_RULE = /^[-=~^*#/_+─━═ ]*$/;
/** Authors, licenses and tool directives, which are often adjacent to the description. */
const METADATA_LINE =
  /^(?:copyright\b|\(c\)|©|spdx-|all rights reserved|-\*-|frozen_string_literal|vim?:|@\w|shellcheck |(?:es|ox)lint\b|prettier-|biome-|[jt]s[hl]int\b|istanbul |globals? \w+(?:[,:]|$)|go:|\+build|nolint|<reference |#?(?:end)?region\b|sbatch |(?:created|written) (?:by|on|at)\b|(?:authors?|(?:create )?date|created|revision id|revises|version|file(?: ?name)?|(?:script )?name|licen[cs]e|e-?mail|maintainer|contact|(?:last )?(?:modified|updated)) ?[:：])/i;
const LABEL =
  /^(?:@(?:file(?:overview)?|overview|desc(?:ription)?|brief|summary)\b ?:?|(?:description|purpose|summary) ?:)\s*/i;
const LIST_ITEM = /^(?:[-*+•]|\d+[.)])\s/;
const MIN_WRAP_WIDTH = 68;
const UNFINISHED = /(?:[,:]|\b(?:an?|the|of|for|to|in|on|and|or|with|from|by|that))$/;
/** These tags end the description. */
const DETAIL_TAG = /^[@:](?:param|returns?|throws|example|typedef|type|property|see|deprecated)\b/;

/** Joins the lines of a comment, without delimiters, into paragraphs. Drops metadata lines. */
function splitParagraphs(lines: readonly string[]): string[] {
  const paragraphs = [""];
  for (const rawLine of stripMarkupComments(lines.join("\n")).split("\n")) {
    const line = rawLine.trim().replace(LABEL, "");
    if (DETAIL_TAG.test(line) || line.startsWith("```")) break;
    const last = paragraphs.length - 1;
    if (HORIZONTAL_RULE.test(line) || METADATA_LINE.test(line)) paragraphs.push("");
    else if (
      LIST_ITEM.test(line) ||
      LABEL.test(rawLine.trim()) ||
      startsParagraph(paragraphs[last], line)
    )
      paragraphs.push(line);
    else if (line.startsWith("# ")) paragraphs.push(line.slice(2), "");
    else paragraphs[last] = `${paragraphs[last]}\n${line}`;
  }
  return paragraphs.filter((paragraph) => paragraph !== "");
}

/** Whether `line` starts with a capital after a line break that is too early to be wrapping. */
function startsParagraph(paragraph: string, line: string): boolean {
  const previous = paragraph.slice(paragraph.lastIndexOf("\n") + 1);
  const [word] = line.split(" ", 1);
  const isWrapped = previous.length + word.length >= MIN_WRAP_WIDTH;
  return /^[A-Z]/.test(word) && !isWrapped && !UNFINISHED.test(previous);
}
