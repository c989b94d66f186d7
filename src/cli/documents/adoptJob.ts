import { formatCount } from "../../core/base/text";
import {
  adoptTrees,
  checkTrees,
  compareForAdoption,
  getHookInstructions,
  mapLineThroughEdits,
  shouldParseDocument,
  type AdoptionRun,
} from "../../core/documents/service";
import type { Options } from "../../core/options/optionTable";
import { toLocation } from "../../node/location";
import type { DocumentJob } from "./documentFile";
import { formatFileName, formatUnifiedDiff, type DocumentLog } from "./log";

export function createAdoptJob(log: DocumentLog, { dryRun, describe }: Options): DocumentJob {
  const run: AdoptionRun = { describe, markedPaths: [] };
  let [adoptedCount, skippedCount, unresolvedCount] = [0, 0, 0];
  let hookInstructions: string | undefined;
  return {
    concurrency: 256,
    compareFiles: compareForAdoption,
    async processDocument({ file, absolutePath, text, save }, checkOptions) {
      if (!(await shouldParseDocument(text, absolutePath, checkOptions))) return 0;
      const checked = await checkTrees(text, absolutePath, { ...checkOptions, unmarked: true });
      // Whether a tree is a copy depends on the earlier documents, so the rest runs in order.
      return async () => {
        const adoption = await adoptTrees(checked, checkOptions, run);
        const { adopted, skipped, reports, remainingFindings, edits } = adoption;
        if (adopted.length > 0) {
          hookInstructions ??= await getHookInstructions(absolutePath, checkOptions);
          if (dryRun) log.print(formatUnifiedDiff(toLocation(file), text, adoption.text));
          else await save(adoption.text);
          for (const report of reports) log.printErrorAt(file, report.line, report.text);
          if (!dryRun)
            log.print(`${formatFileName(file)}: adopted ${formatCount(adopted.length, "tree")}\n`);
        }
        const notes = [...skipped, ...remainingFindings].sort((a, b) => a.line - b.line);
        for (const { line, message } of notes)
          log.printErrorAt(file, dryRun ? line : mapLineThroughEdits(edits, line), message);
        adoptedCount += adopted.length;
        skippedCount += skipped.length;
        unresolvedCount += remainingFindings.length;
        return 0;
      };
    },
    finish() {
      if (unresolvedCount > 0)
        log.printError(`${formatCount(unresolvedCount, "row")} must be edited by hand.`);
      if (skippedCount > 0)
        log.printError(
          `Skipped ${formatCount(skippedCount, "tree")}. To keep one in sync, add a --keep marker by hand.`,
        );
      if (adoptedCount === 0) log.printError("No tree was adopted. Nothing was changed.");
      else if (dryRun)
        log.printError(
          `${formatCount(adoptedCount, "tree")} would be adopted. Nothing was written.`,
        );
      else log.print(`\n${hookInstructions}`);
    },
  };
}
