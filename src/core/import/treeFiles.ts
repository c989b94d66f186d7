import type { Entry } from "../base/entry";
import { stripTrailingSlash } from "../base/paths";
import {
  checkLineCount,
  createDepthLimitError,
  ParseError,
  quoteExcerpt,
  textLimits,
  visitLines,
} from "../syntax/lines/textLines";
import { setLinkTarget } from "./paths/pathList";
import { buildTreeFromPaths, EntryTable } from "./paths/pathTree";
import { isNulSeparated, splitNulRecords, type Records } from "./paths/records";

const ONLY_FORWARD_SLASHES = /^[^\\]*\/[^\\]*$/;

/** Parses like `tree --fromfile`: only `/` separates, and all other characters are literal. */
export function parsePathFile(text: string, parsesLinks: boolean): Entry {
  const records =
    text.endsWith("\0") && isNulSeparated(text) ? splitNulRecords(text) : splitUntrimmedLines(text);
  const [root] = buildTreeFromPaths((visit) =>
    records.forEach((record, line) => {
      const arrow = parsesLinks ? record.indexOf(" -> ") : -1;
      if (arrow < 0) return visit({ root: ".", path: record, line });
      const initialize = (entry: Entry): void => setLinkTarget(entry, record.slice(arrow + 4));
      visit({ root: ".", path: record.slice(0, arrow), line, initialize });
    }),
  );
  return root ?? { name: ".", kind: "directory" };
}

/** Whether more of the first lines have backslashes than slashes. POSIX allows `\` in a name. */
export function hasWindowsPaths(text: string): boolean {
  const lines = text.slice(0, 65_536).split(/[\n\0]/);
  const countLines = (pattern: RegExp): number => lines.filter((line) => pattern.test(line)).length;
  return countLines(/\\/) > countLines(ONLY_FORWARD_SLASHES);
}

/** Parses like `tree --fromtabfile`: one name per line, indented by one tab per level. */
export function parseTabFile(text: string, parsesLinks: boolean): Entry {
  const table = new EntryTable();
  const ancestors = [table.addRoot(".")];
  splitUntrimmedLines(text).forEach((record, line) => {
    const depth = record.search(/[^\t]/);
    if (record.trim() === "") return;
    if (depth >= textLimits.levels) throw createDepthLimitError(line);
    if (depth >= ancestors.length) {
      throw new ParseError(line, "tab-depth-skipped", { text: quoteExcerpt(record.slice(depth)) });
    }
    const arrow = parsesLinks ? record.indexOf(" -> ", depth + 1) : -1;
    const name = record.slice(depth, arrow < 0 ? undefined : arrow);
    const entry = table.getOrAddChild(ancestors[depth], stripTrailingSlash(name));
    if (arrow >= 0)
      table.addInitializer(entry, (link) => setLinkTarget(link, record.slice(arrow + 4)));
    else if (name.endsWith("/")) table.markDirectory(entry);
    ancestors.length = depth + 1;
    ancestors.push(entry);
  });
  return table.build()[0];
}

function splitUntrimmedLines(text: string): Pick<Records, "forEach"> {
  checkLineCount(text);
  return {
    forEach: (visit) => visitLines(text, (start, end, line) => visit(text.slice(start, end), line)),
  };
}
