import fs from "node:fs";
import path from "node:path";
import { createTemporaryDirectory } from "../../../scripts/setup/exit.mjs";
import { runNode } from "../../../scripts/setup/node.mjs";
import { root } from "../../../scripts/setup/project.mjs";

/** Runs Playwright Test on the files that match `filters` and the titles that match `grep`. */
export async function runUiTests({ filters = [], grep, slow }) {
  const reportFile = path.join(createTemporaryDirectory(), "report.json");
  const cli = path.join(root, "node_modules/@playwright/test/cli.js");
  const args = ["test", ...filters];
  if (grep) args.push("--grep", grep);
  const env = { ...process.env, PLAYWRIGHT_JSON_OUTPUT_FILE: reportFile };
  if (slow) env.TREESCRIBE_SLOW = "1";
  await runNode([cli, ...args], { env });
  if (!fs.existsSync(reportFile)) throw new Error("Playwright Test exited without a report.");
  // `errors` are those outside any test, such as a syntax error or a failed global setup.
  const { stats, errors } = JSON.parse(fs.readFileSync(reportFile, "utf8"));
  return {
    passed: stats.expected,
    failed: stats.unexpected + errors.length,
    skipped: stats.skipped,
  };
}
