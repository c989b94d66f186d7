import { existsSync, statSync } from "node:fs";
import { formatCount } from "../../core/base/text";
import {
  applyEdits,
  checkTrees,
  collectFindings,
  createBlockReports,
} from "../../core/documents/service";
import type { Options } from "../../core/options/optionTable";
import { openDocumentFile, type DocumentFile, type DocumentJob } from "./documentFile";
import { formatFileName, type DocumentLog } from "./log";

/**
 * pre-commit removes the unstaged changes while a hook runs. If the hook changes the index near one
 * of them, it fails to restore them all. So there, `--staged` updates only the work tree.
 */
export function shouldStageEdits({ staged }: Options): boolean {
  return staged && !process.env.PRE_COMMIT;
}

/**
 * Returns why an update would damage the unstaged changes of a staged document, if it would.
 * lint-staged runs `git add` on each file that a task touches, and lefthook restores the changes
 * that it hid by line number.
 */
async function findHookConflict(
  staged: DocumentFile,
  workTree: DocumentFile | undefined,
  operands: readonly string[],
): Promise<string | undefined> {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  // lint-staged appends files to a task unless that is a function, and sets one of these variables.
  const mayBeLintStaged =
    [NO_COLOR, FORCE_COLOR].includes("true") ||
    operands.some((operand) => !statSync(operand, { throwIfNoEntry: false })?.isDirectory());
  const [stagedText, workTreeText] = [staged, workTree].map((version) =>
    version?.text.replaceAll("\r\n", "\n"),
  );
  if (mayBeLintStaged && stagedText !== workTreeText)
    return "lint-staged would commit its unstaged changes";
  if (await staged.hasLefthookPatch?.())
    return "lefthook would restore its unstaged changes at the wrong line";
  return undefined;
}

export function createUpdateJob(
  log: DocumentLog,
  options: Options,
  operands: readonly string[],
): DocumentJob {
  return {
    async processDocument(document, checkOptions) {
      const { file, absolutePath } = document;
      if (!document.text.includes("treescribe")) return 0;
      // The work tree's text and the staged one are updated separately, so no unstaged edit is staged.
      const stagesEdits = shouldStageEdits(options);
      const workTree =
        stagesEdits && existsSync(file)
          ? await openDocumentFile(file, options.encoding)
          : undefined;
      const conflict = stagesEdits && (await findHookConflict(document, workTree, operands));
      const versions = workTree && !conflict ? [workTree, document] : [document];
      // Their line numbers may differ, so a message is identified by its text.
      const printedMessages = new Set<string>();
      let [exitCode, updatedCount] = [0, 0];
      for (const { text, decodingError, save } of versions) {
        if (decodingError) throw decodingError;
        const checked = await checkTrees(text, absolutePath, { ...checkOptions, unmarked: false });
        const staleBlocks = checked.blocks.filter(({ edits }) => edits.length > 0);
        const unresolved = (await collectFindings(checked)).filter(
          ({ code }) => code !== "stale" && code !== "missing",
        );
        const edits = staleBlocks.flatMap((block) => block.edits);
        if (edits.length > 0 && conflict) {
          const advice = "Run treescribe --update --staged outside the hook, and commit again.";
          log.printError(`${formatFileName(file)}: Not updated, because ${conflict}. ${advice}`);
          return 1;
        }
        if (edits.length > 0) await save(applyEdits(text, edits));
        const reports = [
          ...unresolved.map(({ line, message }) => ({ line, text: message })),
          ...staleBlocks.flatMap(createBlockReports),
        ].filter((report) => !printedMessages.has(report.text));
        for (const report of reports) {
          log.printErrorAt(file, report.line, report.text);
          printedMessages.add(report.text);
        }
        updatedCount = Math.max(updatedCount, staleBlocks.length);
        // The last version is the one to be committed.
        exitCode = unresolved.some(({ sure }) => sure) ? 1 : 0;
      }
      if (updatedCount > 0)
        log.print(`${formatFileName(file)}: updated ${formatCount(updatedCount, "tree")}\n`);
      return exitCode;
    },
  };
}
