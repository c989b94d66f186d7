import { SaxesParser } from "saxes";
import type { Entry } from "../../base/entry";
import {
  createDepthLimitError,
  createEntryLimitError,
  ParseError,
  textLimits,
} from "../../syntax/lines/textLines";
import { appendChild, createParsedText, type ParsedText } from "../parsedText";
import { KIND_BY_TYPE_NAME, stripParentPaths } from "./jsonTree";

const TREE_START = /^\s*(?:<\?xml[^>]*>\s*)?<tree>/;
const POSITION_IN_MESSAGE = /^[\d:]+ /;

export function isXmlTree(text: string): boolean {
  return TREE_START.test(text.slice(0, 65_536));
}

/** Parses the output of `tree -X`. */
export function parseXmlTree(text: string): ParsedText {
  const start = text.indexOf("<");
  const parsed = createParsedText("xml");
  parsed.firstLine = text.slice(0, start).split("\n").length - 1;
  const parser = new SaxesParser();
  const getLine = (): number => parsed.firstLine + parser.line - 1;
  /** The open elements. Undefined for an element that is not an entry, such as the report. */
  const openElements: (Entry | undefined)[] = [];
  let count = 0;
  parser.on("error", ({ message }) => {
    const reason = message.replace(POSITION_IN_MESSAGE, "");
    throw new ParseError(getLine(), "xml-syntax", { reason });
  });
  parser.on("opentag", (tag) => {
    const { name, target, info, size } = tag.attributes as Partial<Record<string, string>>;
    const [kind, directory] = [KIND_BY_TYPE_NAME.get(tag.name), openElements.at(-1)];
    if (openElements.length > textLimits.levels + 1) throw createDepthLimitError(getLine());
    if (kind === undefined && name === undefined) return void openElements.push(undefined);
    if (kind === undefined || !name)
      throw new ParseError(getLine(), "xml-unexpected-element", { tag: tag.name });
    if (++count > textLimits.entries) throw createEntryLimitError();
    const entry: Entry = { name, kind };
    if (target !== undefined) entry.link = { target, kind: "file" };
    if (info !== undefined) entry.comment = info;
    if (/^\d+$/.test(size ?? "")) entry.stats = { size: Number(size) };
    if (directory) appendChild(directory, entry);
    else parsed.roots.push(entry);
    openElements.push(entry);
  });
  parser.on("text", (content) => {
    const entry = openElements.at(-2);
    // Only an <error> inside an entry contains text.
    if (entry && !openElements.at(-1)) entry.error = { kind: "unreadable", text: content };
  });
  parser.on("closetag", () => {
    openElements.pop();
    parsed.lastLine = getLine();
  });
  parser.write(text.slice(start)).close();
  stripParentPaths(parsed.roots);
  return parsed;
}
