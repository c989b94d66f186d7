import fs from "node:fs";
import path from "node:path";
import { root } from "./project.mjs";
import { MINUTE_MS, runStep } from "./runStep.mjs";

const inputs = [
  "src",
  "scripts/build.mjs",
  "scripts/build",
  "scripts/setup/nodeVersion.mjs",
  "package.json",
  "package-lock.json",
  "tsconfig.json",
];

let isBuilt = false;

/**
 * Writes dist/, installing dependencies first if need be. All output goes to stderr. A process
 * builds once, so that no stage of the tests takes dist/ away from another.
 */
export function buildDist(...flags) {
  if (isBuilt) return;
  const script = path.join(root, "scripts/build.mjs");
  // The build may have to run `npm ci`, whose own timeout must expire first.
  const options = { cwd: root, timeoutMs: 20 * MINUTE_MS };
  runStep("Building dist/", process.execPath, [script, ...flags], options);
  isBuilt = true;
}

/** Whether a built file is missing or older than something it is built from. */
export function isStale(output) {
  const built = getModifiedTime(output);
  return (
    built === 0 || inputs.some((input) => getLatestModifiedTime(path.join(root, input)) > built)
  );
}

// Directories count too: theirs is the only time that a deleted or renamed file changes.
function getLatestModifiedTime(input) {
  const isDirectory = fs.statSync(input, { throwIfNoEntry: false })?.isDirectory();
  const inside = isDirectory ? fs.readdirSync(input, { recursive: true }) : [];
  return Math.max(
    getModifiedTime(input),
    ...inside.map((name) => getModifiedTime(path.join(input, name))),
  );
}

function getModifiedTime(file) {
  return fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}
