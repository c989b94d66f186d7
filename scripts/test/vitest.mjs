import fs from "node:fs";
import path from "node:path";
import { createTemporaryDirectory } from "../setup/exit.mjs";
import { runNode } from "../setup/node.mjs";
import { root } from "../setup/project.mjs";

const SLOW_TAG = "(slow)";

/**
 * Returns the test files below test/`directories` whose path contains one of `filters`, relative to
 * the project. In a slow run, only files that have a slow test are returned.
 */
export function findTestFiles(directories, { filters, slow }) {
  const toPosix = (file) => file.replaceAll("\\", "/");
  const patterns = directories.map((directory) => `test/${directory}/**/*.test.ts`);
  return fs
    .globSync(patterns, { cwd: root })
    .map(toPosix)
    .filter((file) => filters.length === 0 || filters.some((part) => file.includes(toPosix(part))))
    .filter((file) => !slow || fs.readFileSync(path.join(root, file), "utf8").includes(SLOW_TAG))
    .sort();
}

/**
 * Runs the selected tests below test/`directories` in Vitest, and returns their counts. `launch`
 * starts Node.js with the arguments for a report file, and resolves to whether it succeeded.
 */
export async function runVitest(directories, selection, launch = launchLocally) {
  const { grep = "", slow = false } = selection;
  const files = findTestFiles(directories, selection);
  if (files.length === 0) throw new Error(`No test file in ${directories.join(", ")} matches.`);
  const reportFile = path.join(createTemporaryDirectory(), "report.json");
  const titlePattern = new RegExp(`^(?${slow ? "=" : "!"}[^]*\\(slow\\))[^]*(?:${grep})`);
  const args = ["node_modules/vitest/vitest.mjs", "run", "--reporter=dot", "--reporter=json"];
  args.push(`--testNamePattern=${titlePattern.source}`, ...files);
  const hasSucceeded = await launch(args, reportFile, selection);

  const tests = JSON.parse(fs.readFileSync(reportFile, "utf8"))
    .testResults.flatMap((file) => file.assertionResults)
    .filter((test) => titlePattern.test(test.fullName));
  const [passed, failed] = ["passed", "failed"].map(
    (status) => tests.filter((test) => test.status === status).length,
  );
  // An error in a hook or an import fails the run without failing a test.
  const failedCount = hasSucceeded ? failed : Math.max(failed, 1);
  return { passed, failed: failedCount, skipped: tests.length - passed - failed };
}

function launchLocally(args, reportFile, { output, slow }) {
  const env = { ...process.env, TREESCRIBE_SLOW: slow ? "1" : "" };
  if (!process.stdout.isTTY) env.NO_COLOR = "1";
  return runNode([...args, `--outputFile.json=${reportFile}`], { env, output });
}
