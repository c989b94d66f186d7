#!/usr/bin/env node
import { UserError } from "../core/base/errors";
import { treeDefaults } from "../core/options/optionTable";
import { parseFlags } from "../core/options/parseFlags";
import { documentOptions, textInputOptions } from "../core/options/rows/commandOptions";
import { runListCommand } from "./commands/list";
import { printError, OutputClosedError, print } from "./output";

async function run(args: readonly string[]): Promise<number> {
  const base = { ...treeDefaults, charset: process.env.TREE_CHARSET ?? "", autoColor: true };
  const windows = process.platform === "win32" ? await import("./windowsArguments") : undefined;
  const parsed = windows
    ? windows.parseWindowsArguments(args, base)
    : parseFlags(args, { baseOptions: base });
  const { options } = parsed;
  if (options.help || options.helpAll)
    return print((await import("../core/options/help")).formatHelp(options.helpAll));
  if (options.version) return print(`treescribe v${VERSION}\n`);
  if (parsed.explicitOptions.has("completions"))
    return print((await import("./completions")).generateCompletionScript(options.completions));
  if (parsed.explicitOptions.has("mcp"))
    return (await import("./commands/mcp")).runMcpCommand(parsed);
  const usesAnyOption = (section: object): boolean =>
    [...parsed.explicitOptions].some((name) => name in section);
  const showsChanges = parsed.explicitOptions.has("changes") || options.staged;
  if (options.stat && !showsChanges) throw new UserError("stat-without-changes");
  if (usesAnyOption(documentOptions))
    return (await import("./documents/documentsCommand")).runDocumentsCommand(parsed);
  if (options.overview) return (await import("./commands/overview")).runOverviewCommand(parsed);
  if (usesAnyOption(textInputOptions))
    return (await import("./commands/convert")).runConvertCommand(parsed);
  if (showsChanges) return (await import("./commands/changes")).runChangesCommand(parsed);
  if (parsed.explicitOptions.has("why"))
    return (await import("./commands/why")).runWhyCommand(parsed);
  return runListCommand(parsed);
}

/** Defined by the build. */
declare const VERSION: string;

// An explicit exit skips the teardown of the V8 heap, which takes several milliseconds.
process.once("beforeExit", () => process.exit());

run(process.argv.slice(2)).then(
  (code) => (process.exitCode = code),
  (error: unknown) => {
    if (error instanceof OutputClosedError) process.exit(0);
    if (!(error instanceof UserError)) throw error;
    printError(error.message);
    process.exit(1);
  },
);
