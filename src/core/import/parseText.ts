import { SizeLimitError } from "../base/errors";
import { containsFence } from "../base/lexer";
import {
  joinNumberedLines,
  splitFramedText,
  stripFrame,
  type FramedText,
} from "../syntax/lines/frame";
import {
  getLineIndex,
  ParseError,
  stripTerminalCodes,
  textLimits,
} from "../syntax/lines/textLines";
import { matchesCustomGlyphs } from "../syntax/parse/linePrefix";
import { clearSurroundingLines, decodeBranchGlyphs, reverseInvertedTree } from "./cleanPaste";
import { detectLineFormat, detectNestedFormat } from "./detectFormat";
import { assertNames, assertNoLabelColumn } from "./nameChecks";
import { expandFlatPaths, parseOutline } from "./outline/parseOutline";
import {
  addSkippedLines,
  type InputFormat,
  type ParsedText,
  type ParseTextOptions,
} from "./parsedText";
import { checkNulSeparated, parseDetectedPathList, parsePathList } from "./paths/pathList";
import { isNulSeparated, sampleLines } from "./paths/records";
import { normalizeOutputLines, parseProgramOutput, PROGRAM_FORMATS } from "./programs/parseOutput";
import { isJsonTree, parseJsonTree } from "./structured/jsonTree";
import { isXmlTree, parseXmlTree } from "./structured/xmlTree";
import { isYamlTree, parseYamlTree } from "./structured/yamlTree";
import { detectTableLayout, parseCsvTable } from "./tables/csvTable";
import { findMarkdownTableHeader, parseMarkdownTable } from "./tables/markdownTable";

const JSON_OR_XML_START = /^\s*[[{<]/;
const INDENTED_OR_BRANCHED_LINE = /[\r\n](?:[ \t]+[^\s#]|[├└│])/;
/** Output styles that cannot be parsed, by their first line. */
const UNSUPPORTED_STYLES: [RegExp, string][] = [
  [/^(?:(?:flowchart|graph) (?:LR|RL|TD|TB|BT);?|treeView-beta)$/, "a Mermaid diagram"],
  [/^\\(?:dirtree\{|documentclass|begin\{)/, "LaTeX"],
  [/^<(?:!DOCTYPE html|html)\b/i, "an HTML page"],
  [/^<svg\b/, "an SVG image"],
  [/^<\?xml\b/, "XML other than that of tree -X"],
];

/** Parses any text that describes a tree. Throws a `UserError` if it is malformed or ambiguous. */
export function parseText(
  source: string,
  format: InputFormat | "auto",
  options: ParseTextOptions = {},
): ParsedText {
  if (source.length > textLimits.bytes) throw new SizeLimitError("The text", textLimits.bytes);
  let text = stripTerminalCodes(source);
  if (format === "auto" || format === "drawing")
    text = reverseInvertedTree(decodeBranchGlyphs(text));
  if (format !== "auto") return parseAsFormat(format, text, options);
  if (isNulSeparated(text)) {
    checkNulSeparated(text);
    return parsePathList(text, options);
  }
  // JSON and XML may be a single line that exceeds the line length limit.
  const structured = text.length > textLimits.lineLength ? parseStructured(text) : undefined;
  if (structured) return structured;
  const cleared = clearSurroundingLines(text);
  const parsed = parseDetectedFormat(cleared.text, cleared.command, options);
  return addSkippedLines(parsed, cleared.skippedLines);
}

function parseAsFormat(format: InputFormat, text: string, options: ParseTextOptions): ParsedText {
  if (format === "paths") return parsePathList(text, options);
  const nulOffset = text.indexOf("\0");
  if (nulOffset >= 0) throw new ParseError(getLineIndex(text, nulOffset), "nul-in-text");
  if (format === "drawing" || format === "outline") return parseOutline(text, format, options);
  if (format === "json" && !containsFence(text)) return parseJsonTree(text);
  const framed = splitFramedText(text);
  if (format === "json") return parseJsonTree(joinNumberedLines(framed.lines));
  return parseCsvTable(framed, detectTableLayout(framed.lines, true), options.delimiter);
}

/** Tries the formats with distinctive first lines, and then those of names alone. */
function parseDetectedFormat(text: string, command: string, options: ParseTextOptions): ParsedText {
  if (options.glyphs && matchesCustomGlyphs(options.glyphs, text))
    return parseOutline(text, "drawing", options);
  const sample = sampleLines(text);
  const head = stripFrame(sample.lines);
  const { margin } = head;
  const getAllLines = (): FramedText => (sample.isWhole ? head : splitFramedText(text));
  const firstText = head.lines[0]?.text ?? "";
  if (JSON_OR_XML_START.test(firstText)) {
    const isFramed = sample.isWhole || margin !== "";
    const parsed = parseStructured(isFramed ? joinNumberedLines(getAllLines().lines) : text);
    if (parsed) return addSkippedLines({ ...parsed, margin }, head.outsideLines);
  }
  const style = UNSUPPORTED_STYLES.find(([start]) => start.test(firstText))?.[1];
  if (style) throw new ParseError(head.lines[0].number, "unsupported-input-style", { style });
  if (!head.hasVolumeHeader && !options.delimiter) {
    const lines = normalizeOutputLines(head.lines);
    const tableIndex = findMarkdownTableHeader(lines);
    // A table below a drawing only explains it.
    if (tableIndex >= 0 && detectNestedFormat(lines.slice(0, tableIndex)) !== "drawing")
      return parseMarkdownTable(getAllLines());
    if (isYamlTree(lines)) return parseYamlTree(getAllLines());
    const program = PROGRAM_FORMATS.find(({ matches }) => matches({ lines, margin, command }));
    if (program) return parseProgramOutput(program, getAllLines(), command);
  }
  const layout = detectTableLayout(head.lines, options.delimiter !== undefined);
  if (layout.header && !detectNestedFormat(layout.above))
    return parseCsvTable(getAllLines(), layout, options.delimiter);
  if (!head.hasVolumeHeader && !options.delimiter) assertNoLabelColumn(head.lines);

  let format = detectLineFormat(head, layout);
  if (format === "paths" && !sample.isWhole && INDENTED_OR_BRANCHED_LINE.test(text))
    format = detectLineFormat(getAllLines(), layout);
  if (format === "paths") return parseDetectedPathList(text, options);
  if (format === "pairs") return parseCsvTable(getAllLines(), layout, options.delimiter);
  const parsed = parseOutline(text, format, options);
  const names = parsed.getUnquotedNames?.() ?? [];
  const maxInvalidCount = Math.floor(names.length / (format === "drawing" ? 2 : 3));
  assertNames(names, format, options.allowsTextRows ? maxInvalidCount : 0);
  return format === "outline" ? expandFlatPaths(parsed) : parsed;
}

function parseStructured(text: string): ParsedText | undefined {
  if (isJsonTree(text)) return parseJsonTree(text);
  return isXmlTree(text) ? parseXmlTree(text) : undefined;
}
