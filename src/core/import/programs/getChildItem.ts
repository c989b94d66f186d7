import { measureDisplayWidth } from "../../base/displayWidth";
import { createLineError, isAfterBlankLine, type TextLine } from "../../syntax/lines/textLines";
import { hasLine, type LinePaths, type OutputPath, type ProgramFormat } from "./programFormat";

/** PowerShell localizes the label before a directory's path, but not the column names. */
const DIRECTORY = /^\s*\p{L}[\p{L}\p{M} ]{1,20}\s?[:：]\s*((?:[A-Za-z]\w*:[\\/]|[\\/]|\S+::).*)$/u;
const HEADER = /^(?:Unix)?Mode +(?:User +Group +)?LastWriteTime +(?:Length|Size) +Name$/;
const UNDERLINE = /^-+(?: +-+)+$/;
const MODE = /^[-dlbcps][-a-zST]{4,9} /;

/** PowerShell's `Get-ChildItem`. Paths are relative to the common ancestor of its directories. */
export const getChildItemFormat: ProgramFormat = {
  name: "Get-ChildItem",
  hasBlankLines: true,
  matches: (output) => hasLine(output, HEADER),
  parse({ lines }) {
    const maxWidth = lines.reduce((max, { text }) => Math.max(max, measureDisplayWidth(text)), 0);
    const directoryByItem = new Map<OutputPath, string[]>();
    let [directory, column, lastWrappedIndex]: [string[], number, number] = [[], -1, -1];
    /** Appends the lines onto which a narrow window wrapped the `name` at the end of line `first`. */
    const joinWrappedLines = (name: string, first: number): string => {
      for (
        let next = first + 1;
        lines[next]?.text[0] === " " && !isAfterBlankLine(lines, next);
        next++
      ) {
        if (name.includes(" ") || measureDisplayWidth(lines[next - 1].text) < maxWidth)
          throw createLineError(lines[first], "wrapped-powershell-name");
        name += lines[next].text.trim();
        lastWrappedIndex = next;
      }
      return name;
    };
    const linePaths = lines.map(({ text }, index): LinePaths => {
      if (index <= lastWrappedIndex || UNDERLINE.test(text)) return [];
      if (column >= 0 && MODE.test(text)) {
        const item = parseItem(text[0], joinWrappedLines(extractName(lines[index], column), index));
        directoryByItem.set(item, directory);
        return [item];
      }
      const path = DIRECTORY.exec(text)?.[1];
      if (path) directory = joinWrappedLines(path, index).split(/[\\/]/).filter(Boolean);
      else if (HEADER.test(text)) column = text.length - "Name".length;
      else return undefined;
      return [];
    });
    const sharedCount = countSharedComponents([...directoryByItem.values()]);
    for (const [item, components] of directoryByItem)
      item.path = [...components.slice(sharedCount), item.path].join("/");
    return linePaths;
  },
};

/** Dates are localized and directories have no size, so the name is located by its column. */
function extractName(line: TextLine, column: number): string {
  const { text } = line;
  let index = Math.min(column, text.length);
  while (measureDisplayWidth(text.slice(0, index)) > column) index--;
  if (text[index - 1] === " " && text[index]?.trim()) return text.slice(index);
  throw createLineError(line, "misaligned-powershell-name");
}

function parseItem(type: string, name: string): OutputPath {
  const [path, target] = type === "l" ? name.split(" -> ") : [name];
  return { path, target, kind: type === "d" ? "directory" : undefined };
}

function countSharedComponents([first = [], ...others]: string[][]): number {
  const index = first.findIndex((name, depth) => others.some((other) => other[depth] !== name));
  return index < 0 ? first.length : index;
}
