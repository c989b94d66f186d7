import fs from "node:fs";
import path from "node:path";
import { runExtensionTests } from "../../test/support/vscode/extensionTests.mjs";
import { runUiTests } from "../../test/support/vscode/uiTests.mjs";
import { buildDist } from "../setup/dist.mjs";
import { runNode } from "../setup/node.mjs";
import { ensureProgram } from "../setup/programs.mjs";
import { cache, root } from "../setup/project.mjs";
import { ensureKnownTree } from "./knownTree.mjs";
import { findTestFiles, runVitest } from "./vitest.mjs";
import { runVitestInWine } from "./wine.mjs";

/**
 * Each stage installs its prerequisites, runs, and resolves to its counts. Those that need no VS Code write
 * to the descriptor `output` if they are given one.
 */
export const stages = {
  lint: ({ output }) =>
    runChecks(output, {
      eslint: ["eslint/bin/eslint.js", ...getCacheFlags("eslint"), "."],
      imports: ["dependency-cruiser/bin/dependency-cruiser.mjs", "src"],
      prettier: ["prettier/bin/prettier.cjs", ...getCacheFlags("prettier"), "--check", "."],
    }),

  types: ({ output }) =>
    runChecks(output, {
      tsc: ["@typescript/native/bin/tsc"],
      "tsc for the editor": ["@typescript/native/bin/tsc", "--project", "tsconfig.editor.json"],
    }),

  core(selection) {
    ensureOracles();
    return runVitest(["core"], selection);
  },

  cli(selection) {
    ensureOracles();
    buildDist();
    return runVitest(["cli"], selection);
  },

  extension: runExtensionTests,

  ui: runUiTests,

  async slow(selection) {
    const slowSelection = { ...selection, slow: true };
    const counts = [];
    for (const name of ["core", "cli", "extension", "ui"])
      if (findTestFiles([name], slowSelection).length > 0)
        counts.push(await stages[name](slowSelection));
    return sumCounts(counts);
  },

  windows(selection) {
    // A filter may also select from the command's other tests, which are slow under Wine.
    const directories = ["core", "windows", ...(selection.filters.length > 0 ? ["cli"] : [])];
    buildDist();
    return runVitest(
      directories,
      selection,
      process.platform === "win32" ? undefined : runVitestInWine,
    );
  },
};

/** The stages that plain `npm test` runs. */
export const DEFAULT_STAGES = ["types", "lint", "core", "cli", "extension", "ui"];

/** The stages that start VS Code. */
export const EDITOR_STAGES = ["extension", "ui"];

export function sumCounts(counts) {
  const sum = (key) => counts.reduce((total, count) => total + (count[key] ?? 0), 0);
  return { passed: sum("passed"), failed: sum("failed"), skipped: sum("skipped") };
}

function getCacheFlags(tool) {
  const file = path.join(cache, "lint", tool);
  return ["--cache", "--cache-strategy", "content", "--cache-location", file];
}

function ensureOracles() {
  ensureProgram("git");
  // Windows has an unrelated program of that name, and no package of the Unix one.
  if (process.platform !== "win32") ensureKnownTree();
}

async function runChecks(output, checks) {
  const counts = { passed: 0, failed: 0 };
  for (const [name, [script, ...args]] of Object.entries(checks)) {
    const passed = await runNode([path.join(root, "node_modules", script), ...args], { output });
    const line = `  ${passed ? "✔" : "✖"} ${name}\n`;
    if (output) fs.writeSync(output, line);
    else process.stdout.write(line);
    counts[passed ? "passed" : "failed"] += 1;
  }
  return counts;
}
