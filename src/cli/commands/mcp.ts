import path from "node:path";
import { McpServer, type CallToolResult } from "@modelcontextprotocol/server";
import { serveStdio } from "@modelcontextprotocol/server/stdio";
import { z } from "zod";
import { limits, UserError } from "../../core/base/errors";
import { getRelativePath, join, listPathPrefixes } from "../../core/base/paths";
import { Scheduler } from "../../core/base/scheduler";
import { tidyDefaults } from "../../core/options/optionTable";
import { parseFlags, type ParsedArguments } from "../../core/options/parseFlags";
import { mapOptions } from "../../core/options/rows/formatOptions";
import { renderTrees } from "../../core/render/render";
import { prepareTree } from "../../core/walk/prepareTree";
import { UnmatchedPatternTracker } from "../../core/walk/unmatchedPatterns";
import { toLocation } from "../../node/location";
import { syncFileSystem } from "../../node/syncFileSystem";
import { runDocumentsCommand } from "../documents/documentsCommand";
import { DocumentLog } from "../documents/log";
import { printError } from "../output";
import { createCommandWalkOptions } from "../printTrees";

/** Defined by the build. */
declare const VERSION: string;

const annotations = { readOnlyHint: true, openWorldHint: false };
const pathSchema = z.string().default(".");
const globsSchema = z.array(z.string().min(1).max(limits.patternLength)).default([]);
const treeSchema = z.strictObject({
  path: pathSchema.describe("A directory, relative to the project's root."),
  maxTokens: z.int().min(1).default(mapOptions.fitTokens).describe("The budget in tokens."),
  maxDepth: z.int().min(0).default(0).describe("The number of levels to list. 0 means no limit."),
  include: globsSchema.describe("Show only what matches one of these globs, such as `*.ts`."),
  exclude: globsSchema.describe("Hide what matches one of these globs, such as `tests/`."),
});
const checkSchema = z.strictObject({
  path: pathSchema.describe("A document or a directory, relative to the project's root."),
});

/** `--mcp`: starts the server, which keeps the process alive until standard input closes. */
export async function runMcpCommand(parsed: ParsedArguments): Promise<number> {
  const { options, explicitOptions, operands } = parsed;
  const [directory = ".", ...others] = options.mcp === "." ? operands : [options.mcp, ...operands];
  if (explicitOptions.size > 1 || others.length > 0) throw new UserError("mcp-arguments");
  const givenRoot = toLocation(path.resolve(directory));
  try {
    process.chdir(directory);
  } catch (error) {
    throw new UserError("read-failed", { file: directory, cause: error });
  }
  const root = (await syncFileSystem.realPath(".")) ?? givenRoot;
  serveStdio(() => createServer({ root, givenRoot }), {
    onerror: ({ message }) => printError(message),
  });
  return 0;
}

interface ServerDirectory {
  /** The real path of the working directory. */
  root: string;
  /** The absolute path as passed on the command line, which may lead through links. */
  givenRoot: string;
}

/** The SDK returns an error that a tool throws as a tool error with its message. */
function createServer(directory: ServerDirectory): McpServer {
  const server = new McpServer({ name: "treescribe", version: VERSION });
  server.registerTool(
    "get_tree",
    {
      description:
        "Returns a map of the project's files within a token budget, without those that git ignores. Recently edited files have priority. A directory that is shown in part ends in a `…` row, and one without rows may be collapsed: pass it as `path` to see more.",
      inputSchema: treeSchema,
      annotations,
    },
    (input, { mcpReq }) => getTree(directory, input, mcpReq.signal),
  );
  server.registerTool(
    "check_documents",
    {
      description:
        "Checks the directory trees in the project's documents against its files. Returns each entry that no longer exists, and a diff for each stale tree. Call it after adding, moving or deleting files.",
      inputSchema: checkSchema,
      annotations,
    },
    (input, { mcpReq }) => checkDocuments(directory, input.path, mcpReq.signal),
  );
  return server;
}

async function getTree(
  directory: ServerDirectory,
  { path: inputPath, maxTokens, ...filters }: z.infer<typeof treeSchema>,
  signal: AbortSignal,
): Promise<CallToolResult> {
  const rootPath = await resolveConfinedPath(directory, inputPath);
  const options = { ...tidyDefaults, ...mapOptions, ...filters, fitTokens: maxTokens };
  // Directories without a match would use up the budget.
  options.prune = filters.include.length > 0;
  const scheduler = new Scheduler(signal, false);
  const tracker = new UnmatchedPatternTracker(options, options.ignoreCase);
  const walk = await createCommandWalkOptions(rootPath, options);
  const tree = await prepareTree(tracker.watch({ ...walk, scheduler, boundary: directory.root }));
  const { text } = await renderTrees([tree], { options, locale: walk.locale }, scheduler);
  if (tree.error) throw new UserError("read-failed", { file: inputPath, cause: tree.error.cause });
  const warnings = (await tracker.getWarnings()).map(
    ({ option, message }) => `${option} ${message}`,
  );
  return { content: [text, ...warnings].map((part) => ({ type: "text", text: part })) };
}

/** Collects what `--check` prints on both streams. */
class MemoryLog extends DocumentLog {
  text = "";

  override print(text: string): void {
    this.text += text;
  }

  override printError(message: string): void {
    this.text += `${message}\n`;
  }

  override showProgress(): void {}
}

/** A stale tree is a result. Only a document that cannot be checked is a tool error. */
async function checkDocuments(
  directory: ServerDirectory,
  inputPath: string,
  signal: AbortSignal,
): Promise<CallToolResult> {
  const parsed = parseFlags(["--check", "--", await resolveConfinedPath(directory, inputPath)]);
  const log = new MemoryLog();
  const scope = { scheduler: new Scheduler(signal, false), isRestricted: true };
  const exitCode = await runDocumentsCommand(parsed, log, scope);
  return { content: [{ type: "text", text: log.text }], isError: exitCode > 1 };
}

/**
 * Returns `inputPath` relative to the working directory, with links resolved. Each of its prefixes
 * must be inside `root`, so that no error reveals whether a path outside exists.
 */
async function resolveConfinedPath(
  { root, givenRoot }: ServerDirectory,
  inputPath: string,
): Promise<string> {
  const data = { path: inputPath, directory: root };
  const absolutePath = toLocation(path.resolve(root, inputPath));
  const relativePath =
    getRelativePath(root, absolutePath) ?? getRelativePath(givenRoot, absolutePath);
  let resolvedPath = relativePath;
  for (const prefix of listPathPrefixes(relativePath ?? "")) {
    const realPath = await syncFileSystem.realPath(join(root, prefix));
    if (realPath === undefined) throw new UserError("mcp-path-not-found", data);
    resolvedPath = getRelativePath(root, realPath);
    if (resolvedPath === undefined) break;
  }
  if (resolvedPath === undefined) throw new UserError("mcp-path-outside-directory", data);
  return resolvedPath || ".";
}
