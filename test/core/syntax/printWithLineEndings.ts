import { printLines } from "../../../src/core/syntax/printTree";
import type { SyntaxTree } from "../../../src/core/syntax/syntaxTree";

/** A tree's lines as one text, with the line ends of the text that it was read from. */
export function printWithLineEndings(tree: SyntaxTree, source: string): string {
  const endings = source.match(/\r\n|\r|\n/g) ?? [];
  return printLines(tree)
    .map((line, index) => line + (endings[index] ?? ""))
    .join("");
}
