// Imports nothing from src, which Playwright Test would have to transpile.
import { dedent } from "./directories";

export const toText = (...rows: string[]) => `${rows.join("\n")}\n`;

/** Text between fences, given as an indented template literal. */
export const toCodeBlock = (tree: string) =>
  `\`\`\`text\n${tree.trim() ? dedent(tree) : ""}\`\`\`\n`;

export const toMarkedBlock = (words: string, tree = "") =>
  `<!-- treescribe ${words} -->\n${toCodeBlock(tree)}`;
