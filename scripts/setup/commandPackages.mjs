import fs from "node:fs";
import path from "node:path";
import { ensureDependencies } from "./dependencies.mjs";
import { createTemporaryDirectory } from "./exit.mjs";
import { runNpm } from "./npm.mjs";
import { cache, manifest, root, printStatus } from "./project.mjs";

const COMMAND_SOURCES = "src/{cli,core,node}/**/*.ts";
const IMPORTED_PACKAGE = /(?:from |import\()"((?:@[\w.-]+\/)?\w[\w.-]*)/g;

/**
 * Fills a checkout that has no node_modules with just what the command's build needs, at the
 * lockfile's versions. The tools for the tests and the extension are hundreds more.
 */
export function ensureCommandPackages() {
  const dependencies = getCommandPackages();
  const modules = path.join(root, "node_modules");
  if (Object.keys(dependencies).every((name) => fs.existsSync(path.join(modules, name)))) return;
  if (fs.existsSync(modules)) return ensureDependencies();

  const staging = createTemporaryDirectory(cache);
  const stagingManifest = { name: manifest.name, dependencies };
  fs.writeFileSync(path.join(staging, "package.json"), JSON.stringify(stagingManifest));
  // npm keeps the versions in a lockfile, and drops the packages that nothing asks for.
  fs.copyFileSync(path.join(root, "package-lock.json"), path.join(staging, "package-lock.json"));
  printStatus("Installing what the command's build needs...");
  runNpm(["install", "--ignore-scripts", "--package-lock=true"], staging);
  fs.renameSync(path.join(staging, "node_modules"), modules);
}

/** The devDependencies that building the command requires: esbuild and what its source imports. */
export function getCommandPackages() {
  const importedNames = fs
    .globSync(COMMAND_SOURCES, { cwd: root })
    .map((file) => fs.readFileSync(path.join(root, file), "utf8"))
    .flatMap((text) => [...text.matchAll(IMPORTED_PACKAGE)].map(([, name]) => name));
  const names = new Set(["esbuild", ...importedNames]);
  return Object.fromEntries(
    Object.entries(manifest.devDependencies).filter(([name]) => names.has(name)),
  );
}
