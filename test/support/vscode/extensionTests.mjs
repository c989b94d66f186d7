import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { buildDist } from "../../../scripts/setup/dist.mjs";
import { createTemporaryDirectory } from "../../../scripts/setup/exit.mjs";
import { ensureProgram } from "../../../scripts/setup/programs.mjs";
import { cache, root, printStatus } from "../../../scripts/setup/project.mjs";
import { findTestFiles } from "../../../scripts/test/vitest.mjs";
import { getRequestedLauncher } from "../../../scripts/vscode/launcher.mjs";
import { acquireVSCodeLock } from "./lock.mjs";
import { getTitlePattern } from "./titlePattern.mjs";

const START_TIMEOUT_MS = 2 * 60_000;
const RUN_TIMEOUT_MS = 20 * 60_000;

/**
 * Runs the Mocha tests in test/`directory` inside the extension host: the files whose path contains one
 * of `filters`, and the titles that match `grep`. Prefers desktop VS Code to the embedded one.
 */
export async function runExtensionTests(options) {
  const { directory = "extension", filters = [], grep, slow, timeout = 30_000 } = options;
  const testFiles = findTestFiles([directory], { filters, slow });
  if (testFiles.length === 0) throw new Error(`No test file in test/${directory} matches.`);
  ensureProgram("git");
  buildDist();
  const suite = await bundleTests(testFiles, {
    grep: String(getTitlePattern(grep, slow)),
    timeout,
    slow: timeout / 10,
    color: Boolean(process.stdout.isTTY) && !process.env.NO_COLOR,
    forbidOnly: Boolean(process.env.CI),
  });

  const releaseLock = await acquireVSCodeLock();
  await runInPreferredVSCode(suite).finally(releaseLock);
  const report = fs.readFileSync(suite.reportFile, "utf8");
  if (!report) throw new Error("The extension host exited before the tests finished.");
  const { passes, failures, pending } = JSON.parse(report);
  return { passed: passes, failed: failures, skipped: pending };
}

/** Bundles `testFiles` into one CommonJS module that exports `run()`, as VS Code requires. */
async function bundleTests(testFiles, options) {
  const outputDirectory = createTemporaryDirectory(path.join(cache, "test"));
  const bundleFile = path.join(outputDirectory, "suite.cjs");
  const reportFile = path.join(outputDirectory, "report.json");
  const contents = `
    import { runMocha } from "./test/support/vscode/mochaRunner.mjs";
    export const run = () => runMocha(${JSON.stringify({ root, bundleFile, reportFile, options })}, () => {
      ${testFiles.map((file) => `require(${JSON.stringify(`./${file}`)});`).join("\n")}
    });`;
  const { build } = await import("esbuild");
  await build({
    stdin: { contents, resolveDir: root },
    outfile: bundleFile,
    bundle: true,
    platform: "node",
    target: "node22",
    sourcemap: true,
    external: ["vscode", "mocha"],
  });
  return { bundleFile, reportFile, hasStarted: () => fs.existsSync(reportFile) };
}

async function runInPreferredVSCode(suite) {
  const launcher = getRequestedLauncher();
  if (launcher !== "embedded") {
    try {
      return await runWithTimeouts((await import("./desktop.mjs")).runInDesktop, suite);
    } catch (error) {
      // After tests have started, a second run would hide their failure.
      if (launcher === "desktop" || suite.hasStarted()) throw error;
      printStatus(`Desktop VS Code cannot be used: ${error.message}`);
    }
  }
  await runWithTimeouts((await import("./embedded.mjs")).runInEmbedded, suite);
}

async function runWithTimeouts(launch, suite) {
  // Mocha's timeouts do not cover an extension host that never starts or that blocks.
  const rejectOnTimeout = async () => {
    await sleep(START_TIMEOUT_MS, undefined, { ref: false });
    if (!suite.hasStarted())
      throw new Error(`Starting the extension tests timed out after ${START_TIMEOUT_MS / 1000} s.`);
    await sleep(RUN_TIMEOUT_MS - START_TIMEOUT_MS, undefined, { ref: false });
    throw new Error(`Running the extension tests timed out after ${RUN_TIMEOUT_MS / 1000} s.`);
  };
  const description = await launch({ suite, workspaceFile: createWorkspace(), rejectOnTimeout });
  if (!suite.hasStarted()) throw new Error("VS Code exited before the tests started.");
  console.log(`Ran in ${description}.`);
}

/** With a workspace file, adding a second workspace folder does not restart the extension host. */
function createWorkspace() {
  const directory = createTemporaryDirectory();
  fs.mkdirSync(path.join(directory, "workspace"));
  const settings = {
    // The Git extension throws EPIPE when a test deletes a repository, which fails another test.
    "git.enabled": false,
    // These reduce the rendering cost of each editor.
    "workbench.statusBar.visible": false,
    "workbench.editor.showTabs": "none",
    "editor.lightbulb.enabled": "off",
    "editor.occurrencesHighlight": "off",
    "editor.colorDecorators": false,
    "breadcrumbs.enabled": false,
    "editor.stickyScroll.enabled": false,
  };
  const file = path.join(directory, "test.code-workspace");
  fs.writeFileSync(file, JSON.stringify({ folders: [{ path: "workspace" }], settings }));
  return file;
}
