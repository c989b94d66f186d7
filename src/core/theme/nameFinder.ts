import type { Scheduler } from "../base/scheduler";
import { escapeUnprintable } from "../render/escape";
import type { RenderResult } from "../render/render";
import type { Row } from "../render/rows";
import type { NamePart } from "./theme";

/** The range of a row's name or link target in a line. */
interface NameRange {
  row: Row;
  part: NamePart;
  start: number;
  end: number;
}

/** The first name of a rendered line. `prefix` is the line up to the end of the name. */
interface RenderedName {
  row: Row;
  start: number;
  prefix: string;
}

/** Bounds the search for a moved line. */
const MAX_PREFIX_LENGTH = 1024;
const NAME_CHARACTER = /[\p{L}\p{N}._-]/u;

/** Finds the names of a rendered tree in the lines of its document, which may have been edited. */
export class NameFinder {
  private readonly byLine: (RenderedName | undefined)[] = [];
  private readonly byPrefix = new Map<string, RenderedName>();

  static async create({ text, spans }: RenderResult, scheduler: Scheduler): Promise<NameFinder> {
    const finder = new NameFinder();
    for (let start = 0, next = 0; start < text.length;) {
      const end = text.indexOf("\n", start) + 1 || text.length;
      const span = spans[next]?.start < end ? spans[next] : undefined;
      while (spans[next]?.start < end) next++;
      const name = span && {
        row: span.row,
        start: span.start - start,
        prefix: text.slice(start, span.end),
      };
      if (name) finder.byPrefix.set(name.prefix, name);
      start = end;
      if (finder.byLine.push(name) % 1024 === 0 && scheduler.shouldYield()) await scheduler.yield();
    }
    return finder;
  }

  /** Returns the ranges in `line`. A moved line is found if it is unchanged up to the name's end. */
  find(line: string, lineIndex: number): NameRange[] {
    const isNameEnd = (end: number): boolean => !NAME_CHARACTER.test(line.charAt(end));
    let name = this.byLine[lineIndex];
    if (name && !(line.startsWith(name.prefix) && isNameEnd(name.prefix.length))) name = undefined;
    for (let end = Math.min(line.length, MAX_PREFIX_LENGTH); !name && end > 0; end--)
      if (isNameEnd(end)) name = this.byPrefix.get(line.slice(0, end));
    if (name === undefined) return [];
    const [{ row, start }, end] = [name, name.prefix.length];
    const ranges: NameRange[] = [{ row, part: "name", start, end }];
    const target = escapeUnprintable(row.entry.link?.target ?? "");
    const arrow = target === "" ? -1 : line.indexOf(` -> ${target}`, end);
    if (arrow >= 0)
      ranges.push({ row, part: "target", start: arrow + 4, end: arrow + 4 + target.length });
    return ranges;
  }
}
