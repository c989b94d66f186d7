// The code fences and table rows of Markdown.
import { parseFence, TABLE_CELL_DELIMITER } from "../../base/lexer";
import type { TextLine } from "./textLines";

/** The line numbers of a code block's fences. `to` is Infinity if the block is not closed. */
interface CodeBlock {
  from: number;
  to: number;
  delimiter: string;
  info: string;
}

/** Finds the code blocks in `lines`. Unlike CommonMark, it allows a fence at any indentation. */
export function findCodeBlocks(lines: readonly TextLine[]): CodeBlock[] {
  const blocks: CodeBlock[] = [];
  for (const { text, number } of lines) {
    const [fence, block] = [parseFence(text), blocks.at(-1)];
    if (!fence) continue;
    if (block?.to !== Infinity) blocks.push({ from: number, to: Infinity, ...fence });
    else if (fence.delimiter.startsWith(block.delimiter)) block.to = number;
  }
  return blocks;
}

/** Returns the trimmed cells of a table row, each with its offset in `row`. */
export function splitTableRow(row: string): { text: string; offset: number }[] {
  let end = -1;
  const cells = row.split(TABLE_CELL_DELIMITER).map((cell) => {
    end += cell.length + 1;
    return { text: cell.trim(), offset: end - cell.trimStart().length };
  });
  return row.startsWith("|") ? cells.slice(1) : cells;
}
