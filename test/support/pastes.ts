import assert from "node:assert/strict";
import type { Entry } from "../../src/core/base/entry";
import { parseText } from "../../src/core/import/parseText";

/** What `auto` reads, as sorted paths: `a/`, `a/b.ts # comment`, `l -> target`, `p (pipe)`. */
export function parsePastedPaths(text: string): string[] {
  const listPaths = (entry: Entry, parentPath: string): string[] => {
    const { name, kind, link, comment, children = [] } = entry;
    const path = name === "." ? "" : parentPath + name + (kind === "directory" ? "/" : "");
    const mark = link ? ` -> ${link.target}` : /file|directory/.test(kind) ? "" : ` (${kind})`;
    const ownPaths =
      children.length > 0 || path === "" ? [] : [path + mark + (comment ? ` # ${comment}` : "")];
    return [...ownPaths, ...children.flatMap((child) => listPaths(child, path))];
  };
  return parseText(text, "auto")
    .roots.flatMap((root) => listPaths(root, ""))
    .sort();
}

const prefixLines = (text: string, prefix: string) => text.replace(/^(?=.)/gm, prefix);

/** The ways in which one output reaches us. */
const WRAPPINGS: Record<string, (text: string) => string> = {
  "as it is": (text) => text,
  "with a BOM and CRLF": (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
  "between prompts": (text) => `me@box:~/kit$ show\n${text}me@box:~/kit$ `,
  "in a fence with prose": (text) =>
    `Here is what I get:\n\n\`\`\`\n$ show\n${text}\`\`\`\n\nWhat now?\n`,
  "below a chat's buttons": (text) => `This is the output.\n\nbash\nCopy code\n${text}`,
  "in a quote": (text) => prefixLines(text, "> "),
  indented: (text) => prefixLines(text, "    "),
};

/** The output reads as these paths, however it is wrapped. Directories that hold something are implied. */
export function expectPaste(text: string, expected: readonly string[]): void {
  for (const [wrapping, wrap] of Object.entries(WRAPPINGS))
    assert.deepEqual(
      { how: wrapping, paths: parsePastedPaths(wrap(text)) },
      { how: wrapping, paths: [...expected].sort() },
    );
}

export function expectParseError(text: string, message: RegExp): void {
  assert.throws(() => assert.fail(`read as ${parsePastedPaths(text).join(" | ")}`), message);
}
