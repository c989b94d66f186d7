// The check of action.yml. Its inputs come as variables, so that no shell reads them.
import path from "node:path";
import { fetchHistory, resolvePullRequestBase } from "./action/history.mjs";
import { expandGlobs } from "./action/operands.mjs";
import { printAnnotation, printAsText } from "./action/workflowLog.mjs";
import { buildDist, isStale } from "./setup/dist.mjs";
import { root } from "./setup/project.mjs";
import { MINUTE_MS, runStep } from "./setup/runStep.mjs";

const cli = path.join(root, "dist/cli.js");
const { TREESCRIBE_PATHS = "", TREESCRIBE_FLAGS = "", TREESCRIBE_WHOLE = "" } = process.env;

try {
  process.exitCode = await check();
} catch (error) {
  printAnnotation("error", error.message);
  process.exitCode = 2;
}

async function check() {
  const whole = TREESCRIBE_WHOLE.toLowerCase() || "false";
  if (whole !== "true" && whole !== "false")
    throw new Error(`The input "whole" must be true or false, not "${TREESCRIBE_WHOLE}".`);
  if (isStale(cli)) buildDist("--command");

  const flags = TREESCRIBE_FLAGS.split(/\s+/).filter(Boolean);
  const hasChangesFlag = flags.some((flag) => /^--changes(=|$)/.test(flag));
  // Only unmarked trees need the history and the changed files.
  if (!flags.includes("--no-unmarked")) {
    fetchHistory();
    const base = whole === "true" || hasChangesFlag ? undefined : resolvePullRequestBase();
    if (base) flags.push(`--changes=${base}`);
  }
  const operands = await expandGlobs(TREESCRIBE_PATHS.split(/\r?\n/).filter(Boolean));
  const run = (...more) =>
    runStep(
      "Checking the documents",
      process.execPath,
      [cli, "--check", ...flags, ...more, "--", ...operands],
      {
        stdio: "pipe",
        allowFailure: true,
        timeoutMs: 30 * MINUTE_MS,
      },
    );

  const { status, stdout, stderr } = run();
  printAsText(stdout + stderr);
  if (status !== 0) printFindingAnnotations(run("-J").stdout);
  return status ?? 2;
}

/** `json` is empty if the command rejected its arguments. The log has that error. */
function printFindingAnnotations(json) {
  for (const { sure, message, document, line } of JSON.parse(json || "[]"))
    if (sure) printAnnotation("error", message, { file: fromWorkspace(document), line });
}

function fromWorkspace(file) {
  return path.relative(process.env.GITHUB_WORKSPACE ?? ".", file).replaceAll(path.sep, "/");
}
