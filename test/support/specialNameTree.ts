import * as fc from "fast-check";
import type { Entry } from "../../src/core/base/entry";
import { neutralLocale } from "../../src/core/base/locale";
import { Scheduler } from "../../src/core/base/scheduler";
import { tidyDefaults, type Options } from "../../src/core/options/optionTable";
import { renderTrees } from "../../src/core/render/render";
import { specialNameArbitrary } from "./names";

export interface SpecialNameRow {
  depth: number;
  name: string;
  isDirectory: boolean;
  comment: string;
}

/**
 * A drawing in which each odd text is a directory, a file, an empty directory and a comment, and the rows
 * that a reader should find in it. Texts that we respell in octal are left out.
 */
export async function renderSpecialNameTree(style: Options["style"], extraTexts: string[]) {
  const texts = [
    ...extraTexts,
    ...(await fc.sample(specialNameArbitrary, { seed: 1, numRuns: 200 })),
  ].filter((text) => !/[\p{Cc}\u2028\ufeff]|^ | $| {2}/u.test(text));
  const rows: SpecialNameRow[] = [];
  const createEntry = (depth: number, name: string, isDirectory: boolean, comment = ""): Entry => {
    rows.push({ depth, name, isDirectory, comment });
    return { name, kind: isDirectory ? "directory" : "file", comment: comment || undefined };
  };
  const children = texts.map((text) => ({
    ...createEntry(0, text, true, text),
    children: [
      createEntry(1, text, true),
      createEntry(1, text, false),
      createEntry(1, "plain", false, text),
    ],
  }));
  const context = { options: { ...tidyDefaults, style, report: true }, locale: neutralLocale };
  const { text } = await renderTrees(
    [{ name: ".", kind: "directory", children }],
    context,
    new Scheduler(),
  );
  return { text, rows };
}
