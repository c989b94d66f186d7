import fs from "node:fs";
import path from "node:path";
import { runNpm } from "./npm.mjs";
import { root, printStatus } from "./project.mjs";

const modules = path.join(root, "node_modules");

/** Installs the lockfile's packages unless they are there. Call it before importing any. */
export function ensureDependencies() {
  if (matchesLockfile()) return;
  // `npm ci` empties node_modules, and through a link that would be another checkout's.
  if (fs.lstatSync(modules, { throwIfNoEntry: false })?.isSymbolicLink()) fs.unlinkSync(modules);
  printStatus("Installing dependencies (npm ci)...");
  // Our own `prepare` script builds, and the build calls this function.
  runNpm(["ci", "--include=dev", "--ignore-scripts"], root);
}

function matchesLockfile() {
  const expected = readLockfilePackages(path.join(root, "package-lock.json"));
  let installed;
  try {
    // npm writes this record last, so an interrupted install does not have one.
    installed = readLockfilePackages(path.join(modules, ".package-lock.json"));
  } catch {
    return false;
  }
  return Object.entries(expected).every(([place, { version, optional }]) =>
    place in installed ? installed[place].version === version : optional || place === "",
  );
}

function readLockfilePackages(lockfile) {
  return JSON.parse(fs.readFileSync(lockfile, "utf8")).packages;
}
