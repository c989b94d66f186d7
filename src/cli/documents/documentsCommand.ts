import path from "node:path";
import { setImmediate as yieldToEventLoop } from "node:timers/promises";
import { pMapIterable } from "p-map";
import { isDirectory } from "../../core/base/entry";
import { UserError } from "../../core/base/errors";
import { RunCache } from "../../core/base/fileSystem";
import { getBasename, getDirname, getRelativePath } from "../../core/base/paths";
import { Scheduler } from "../../core/base/scheduler";
import {
  checkTrees,
  filterDocuments,
  findDocuments,
  findStagedDocuments,
  isDocument,
  shouldParseDocument,
  type CheckOptions,
} from "../../core/documents/service";
import type { ParsedArguments } from "../../core/options/parseFlags";
import { withGitSupport } from "../../node/gitFileSystem";
import { createGitHistory } from "../../node/history/gitHistory";
import { createRecentCommitReader } from "../../node/history/recentCommits";
import { toLocation } from "../../node/location";
import { syncFileSystem } from "../../node/syncFileSystem";
import { getUserConfigFiles } from "../../node/userConfig";
import { loadCodec } from "../encoding";
import { createAdoptJob } from "./adoptJob";
import { createCheckJob } from "./checkJob";
import {
  openDocumentFile,
  openStagedDocument,
  type DocumentFile,
  type DocumentJob,
} from "./documentFile";
import { DocumentLog, formatFileName } from "./log";
import { createUpdateJob, shouldStageEdits } from "./updateJob";

const ERROR_EXIT_CODE = 2;

/** The options that each mode accepts, besides its own flag, `--encoding` and `--exclude`. */
const ALLOWED_OPTIONS = {
  check: ["tracked", "unmarked", "changes", "staged", "style"],
  update: ["tracked", "unmarked", "staged"],
  adopt: ["tracked", "dryRun", "describe"],
} as const;

type SharedCheckOptions = Omit<CheckOptions, "unmarked">;

/** `--check`, `--update` and `--adopt`. An error in one document does not stop the others. */
export async function runDocumentsCommand(
  parsed: ParsedArguments,
  log = new DocumentLog(),
  overrides: Partial<SharedCheckOptions> = {},
): Promise<number> {
  const { options, operands } = parsed;
  const job = createJob(parsed, log);
  if (options.encoding) await loadCodec(options.encoding);
  const sharedOptions: SharedCheckOptions = {
    fileSystem: withGitSupport(syncFileSystem),
    scheduler: new Scheduler(undefined, false),
    tracked: options.tracked,
    userConfig: getUserConfigFiles(),
    readRecentCommits: createRecentCommitReader(),
    cache: new RunCache(),
    history: createGitHistory(undefined, options.tracked),
    ...overrides,
  };
  let exitCode = 0;
  const printedErrors = new Set<unknown>();
  const runAndReportError = async (
    name: string,
    step: () => Promise<number | void>,
  ): Promise<void> => {
    try {
      const result = (await step()) ?? 0;
      exitCode = Math.max(exitCode, result);
    } catch (error) {
      const isSystemError = error instanceof Error && "syscall" in error;
      if (!(error instanceof UserError || isSystemError)) throw error;
      // A repository-wide error is the same object for each document, and is printed once.
      if (!printedErrors.has(error)) log.printError(`${formatFileName(name)}: ${error.message}`);
      printedErrors.add(error);
      exitCode = ERROR_EXIT_CODE;
    }
  };
  const readsIndex = options.check ? options.tracked : shouldStageEdits(options);
  // lint-staged appends the staged paths, but any document may show one of them.
  const ignoresOperands = options.staged && !(await isEveryOperandDirectory(operands));
  for (const operand of operands.length === 0 || ignoresOperands ? ["."] : operands) {
    await runAndReportError(operand, async () => {
      const { files, unreadable, workspace, isExcluded } = await expandOperand(
        operand,
        sharedOptions,
        readsIndex,
        options.exclude,
      );
      if (isExcluded)
        log.printError(`${formatFileName(operand)}: Skipped: .treeignore or --exclude matches it.`);
      const processDocument = async (file: string): ReturnType<DocumentJob["processDocument"]> => {
        if (sharedOptions.scheduler.shouldYield()) await sharedOptions.scheduler.yield();
        const document = readsIndex
          ? await openStagedDocument(file, options.encoding, sharedOptions)
          : await openDocumentFile(file, options.encoding);
        if (!isDocument(document.absolutePath, document.text))
          throw new UserError("not-a-document");
        const checkOptions = { ...sharedOptions, workspace };
        if (document.decodingError === undefined)
          return job.processDocument(document, checkOptions);
        return skipUndecodable(document, checkOptions, log, options.unmarked && !options.update);
      };
      // One document proceeds while another waits for git. Results are reported in order.
      let previousStart = Promise.resolve();
      const outcomes = pMapIterable(
        job.compareFiles ? files.toSorted(job.compareFiles) : files,
        async (file, index) => {
          // Git blocks when its pipe is full, so the event loop reads it between any two documents.
          await (previousStart = previousStart.then(() => yieldToEventLoop()));
          log.showProgress(index, files.length);
          const result = processDocument(file);
          await Promise.allSettled([result]);
          return { file, result };
        },
        { concurrency: job.concurrency ?? 1, backpressure: job.concurrency ? Infinity : 1 },
      );
      for await (const { file, result } of outcomes)
        await runAndReportError(file, () =>
          result.then((report) => (typeof report === "number" ? report : report())),
        );
      if (unreadable.length > 0)
        throw new UserError("directories-unreadable", { paths: unreadable.join(", ") });
    });
  }
  log.clearProgress();
  job.finish?.();
  return exitCode;
}

/**
 * Throws the document's `decodingError` if it has a marker. Any other document is skipped without
 * failing, with a warning if the job `readsUnmarked` trees and the document may contain one.
 */
async function skipUndecodable(
  { file, absolutePath, text, decodingError }: DocumentFile,
  checkOptions: SharedCheckOptions,
  log: DocumentLog,
  readsUnmarked: boolean,
): Promise<() => number> {
  // Markers are ASCII, which legacy code pages leave as it is and UTF-16 only pads with NULs.
  const asciiText = text.replaceAll("\0", "");
  const markedOnly = { ...checkOptions, unmarked: false };
  const { blocks } = await checkTrees(asciiText, absolutePath, markedOnly);
  if (decodingError && blocks.length > 0) throw decodingError;
  const mayHaveTree =
    readsUnmarked && (await shouldParseDocument(asciiText, absolutePath, checkOptions));
  return () => {
    if (mayHaveTree) log.printError(`${formatFileName(file)}: Skipped. ${decodingError?.message}`);
    return 0;
  };
}

function createJob(
  { options, explicitOptions, operands }: ParsedArguments,
  log: DocumentLog,
): DocumentJob {
  if (explicitOptions.has("keep") || explicitOptions.has("add"))
    throw new UserError("marker-flag-on-command-line");
  const name = (["check", "update", "adopt"] as const).find((mode) => options[mode]);
  if (name === undefined) throw new UserError("no-unmarked-without-check");
  const allowedOptions: readonly string[] = [name, "encoding", "exclude", ...ALLOWED_OPTIONS[name]];
  const hasOtherStyle = explicitOptions.has("style") && options.style !== "json";
  if (explicitOptions.has("dryRun") && name !== "adopt")
    throw new UserError("dry-run-without-adopt");
  if (hasOtherStyle || [...explicitOptions].some((option) => !allowedOptions.includes(option)))
    throw new UserError("render-flag-with-document-command", { command: name });
  if (name === "adopt") return createAdoptJob(log, options);
  return name === "check" ? createCheckJob(log, options) : createUpdateJob(log, options, operands);
}

async function isEveryOperandDirectory(operands: readonly string[]): Promise<boolean> {
  const entries = await Promise.all(
    operands.map((operand) => syncFileSystem.stat(toLocation(operand))),
  );
  return entries.every((entry) => entry?.kind === "directory");
}

/**
 * Returns the documents that `operand` names. `workspace` bounds trees outside a repository: it is
 * the working directory, or `operand` if that is a directory outside it.
 */
async function expandOperand(
  operand: string,
  sharedOptions: SharedCheckOptions,
  readsIndex: boolean,
  exclude: readonly string[],
): Promise<{ files: string[]; unreadable: string[]; workspace: string; isExcluded?: boolean }> {
  const [workingDirectory, absolutePath] = [".", operand].map((file) =>
    toLocation(path.resolve(file)),
  );
  const entry = await syncFileSystem.stat(absolutePath);
  if (entry === undefined && !readsIndex) throw new UserError("document-not-found");
  const relativePath = getRelativePath(workingDirectory, absolutePath);
  if (entry === undefined || !isDirectory(entry)) {
    const [directory, file] = relativePath
      ? [workingDirectory, relativePath]
      : [getDirname(absolutePath) ?? "", getBasename(absolutePath)];
    const isExcluded =
      (await filterDocuments(sharedOptions, directory, [file], exclude)).length === 0;
    const files = isExcluded ? [] : [operand];
    return { files, unreadable: [], workspace: workingDirectory, isExcluded };
  }
  const workspace = relativePath === undefined ? absolutePath : workingDirectory;
  const find = readsIndex ? findStagedDocuments : findDocuments;
  const { documents, unreadable } = await find(sharedOptions, absolutePath, exclude);
  const toOperandPath = (file: string): string => path.join(operand, file);
  return {
    files: documents.map(toOperandPath),
    unreadable: unreadable.map(toOperandPath),
    workspace,
  };
}
