import { existsSync } from "node:fs";
import type { Entry } from "../../core/base/entry";
import { UserError } from "../../core/base/errors";
import { buildChangesTree, UNFILTERED_OPTIONS } from "../../core/import/changesTree";
import type { Options } from "../../core/options/optionTable";
import type { ParsedArguments } from "../../core/options/parseFlags";
import { getRootLabel, prepareTree } from "../../core/walk/prepareTree";
import { readChanges } from "../../node/gitChanges";
import { createCommandRenderContext, createCommandWalkOptions, printTrees } from "../printTrees";

/** `--changes`: prints the tree of changed files for each operand. Returns the exit code. */
export async function runChangesCommand(parsed: ParsedArguments): Promise<number> {
  const { changes: ref, stat, tracked: staged, style } = parsed.options;
  const defaults = Object.entries({
    ...UNFILTERED_OPTIONS,
    prune: true,
    // The `tree` style does not align the status marks.
    ...(style === "tree" && { style: "box", report: false }),
  }).filter(([name]) => !parsed.explicitOptions.has(name as keyof Options));
  const options: Options = { ...parsed.options, ...Object.fromEntries(defaults), tracked: false };
  const trees: Entry[] = [];
  for (const operand of parsed.operands.length > 0 ? parsed.operands : ["."]) {
    if (!existsSync(operand)) throw new UserError("changes-operand-not-directory", { operand });
    const walk = await createCommandWalkOptions(operand, options);
    const changes = await readChanges(operand, { ref, stat, staged });
    const inputTree = buildChangesTree(await getRootLabel(walk), changes);
    trees.push(await prepareTree({ ...walk, inputTree }));
  }
  return printTrees(async () => trees, await createCommandRenderContext(options));
}
