import assert from "node:assert/strict";
import type { Entry } from "../../src/core/base/entry";
import type { ParseTextOptions, InputFormat } from "../../src/core/import/parsedText";
import { parseText } from "../../src/core/import/parseText";

/** Trees on one line, as `root/(a/(b) c #comment)`, in the order in which they were read. */
export function formatEntries(entries: readonly Entry[]): string {
  const formatEntry = ({ name, kind, link, comment, error, children }: Entry) =>
    (kind === "elision" ? `<${name}>` : name) +
    (kind === "directory" ? "/" : "") +
    (link ? `->${link.target}` : "") +
    (error ? `!${error.kind}` : "") +
    (comment === undefined ? "" : ` #${comment}`) +
    (children ? `(${formatEntries(children)})` : "");
  return entries.map(formatEntry).join(", ");
}

export { toText } from "./documentText";

/** The text reads as this tree, and `auto` sees which kind it is. */
export function expectParsed(
  kind: InputFormat,
  text: string,
  expected: string,
  options?: ParseTextOptions,
) {
  assert.equal(formatEntries(parseText(text, kind, options).roots), expected);
  assert.equal(
    formatEntries(parseText(text, "auto", { ...options, allowsTextRows: true }).roots),
    expected,
    "with auto",
  );
}
