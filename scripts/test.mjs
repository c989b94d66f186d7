import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { ensureDependencies } from "./setup/dependencies.mjs";
import { createTemporaryDirectory } from "./setup/exit.mjs";
import { exitWithError, root } from "./setup/project.mjs";
import { DEFAULT_STAGES, EDITOR_STAGES, stages, sumCounts } from "./test/stages.mjs";

const USAGE = `Usage: npm test [-- STAGE... [FILE-FILTER...] [--grep PATTERN]]
Stages: ${Object.keys(stages).join(", ")}`;

const { stageNames, selection } = parseArguments();
process.env.TREESCRIBE_ROOT = root;
const startTime = Date.now();
const results = new Map();

// VS Code is idle for much of its run, so the other stages run beside it at a low priority.
const editorStages = stageNames.filter((name) => EDITOR_STAGES.includes(name));
const otherStages = stageNames.filter((name) => !EDITOR_STAGES.includes(name));
if (editorStages.length === 0 || otherStages.some((name) => !DEFAULT_STAGES.includes(name))) {
  await runStages(stageNames);
} else {
  const logFile = path.join(createTemporaryDirectory(), "log");
  await Promise.all([runStages(editorStages), runStages(otherStages, fs.openSync(logFile, "a"))]);
  process.stdout.write(fs.readFileSync(logFile));
}
printSummary();

/** Runs the stages `names` in order. `output` is a file descriptor to use in place of stdout. */
async function runStages(names, output) {
  const print = (text) => (output ? fs.writeSync(output, `${text}\n`) : console.log(text));
  for (const name of names) {
    print(`\n== ${name} ==`);
    const stageStartTime = Date.now();
    let counts = { failed: 1 };
    try {
      ensureDependencies();
      counts = await stages[name]({ ...selection, output });
      if (counts.passed + counts.failed === 0) throw new Error("No test ran.");
    } catch (error) {
      print(`${name}: ${error.message}`);
      counts = { ...counts, failed: 1 };
    }
    results.set(name, { ...counts, durationMs: Date.now() - stageStartTime });
  }
}

/** Prints each stage's duration and the totals, and exits with 1 if a test failed. */
function printSummary() {
  const printDuration = (name, durationMs, note = "") =>
    console.log(`${name.padEnd(10)}${String(Math.round(durationMs / 1000)).padStart(4)} s${note}`);
  console.log();
  for (const name of stageNames) {
    const { durationMs, failed } = results.get(name);
    printDuration(name, durationMs, failed > 0 ? "  FAILED" : "");
  }
  if (stageNames.length > 1) printDuration("total", Date.now() - startTime);
  const { passed, failed, skipped } = sumCounts([...results.values()]);
  console.log(`\n${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ""}`);
  // A download that timed out can leave a socket open, which would keep the process alive.
  process.stdout.write("", () => process.exit(failed > 0 ? 1 : 0));
}

function parseArguments() {
  try {
    const options = { grep: { type: "string", short: "g" } };
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const names = positionals.filter((argument) => Object.hasOwn(stages, argument));
    const filters = positionals.filter((argument) => !names.includes(argument));
    if (names.length === 0 && process.argv.length > 2) throw new Error("Name a stage.");
    return {
      stageNames: names.length > 0 ? [...new Set(names)] : DEFAULT_STAGES,
      selection: { filters, grep: values.grep },
    };
  } catch (error) {
    return exitWithError(new Error(`${error.message}\n${USAGE}`));
  }
}
