// V8 spends about half of a short run on compiling. The build stores the compiled code of the
// chunks that everyday runs use, and the command's first file loads it.
// `module.enableCompileCache` starts about 4 ms slower on Node.js 26.
import fs from "node:fs";
import { runStep } from "../setup/runStep.mjs";

/** A function is compiled when it is first called, so the code is stored after these runs. */
const WARM_UP_RUNS = [
  { args: ["-asDp", "--du", "src/cli"] },
  { args: ["--from", "auto"], input: "docs/index.md\nsrc/main file.ts\n".repeat(200) },
  { args: ["--tidy", "src/core"] },
  { args: ["--tidy", "-C", "src/cli"] },
  // These may fail outside a repository, which only leaves their code to be compiled at run time.
  { args: ["--tidy", "--tracked", "src/cli"], allowFailure: true },
  { args: ["--changes", "--stat", "src/cli"], allowFailure: true },
  { args: ["--check", "docs/architecture.md"], allowFailure: true },
];

/**
 * Returns a replacement for `nodeRequire` that loads the chunks in `directory`, with their stored
 * code if there is some for this very Node.js. This function is copied into the command as text.
 */
function createChunkLoader(nodeRequire, directory) {
  const fs = nodeRequire("fs");
  const path = nodeRequire("path");
  const vm = nodeRequire("vm");
  const modules = new Map();
  return function load(specifier) {
    if (!specifier.startsWith(".")) return nodeRequire(specifier);
    const name = specifier.slice(specifier.lastIndexOf("/") + 1);
    if (modules.has(name)) return modules.get(name).exports;
    const filename = [directory, "cli", name].join(path.sep);
    const cacheFile = `${filename}.${process.version}-${process.platform}-${process.arch}.cache`;
    const code = `(function (require, module) {${fs.readFileSync(filename, "utf8")}\n})`;
    const cachedData = fs.existsSync(cacheFile) ? fs.readFileSync(cacheFile) : undefined;
    const script = new vm.Script(code, { filename, cachedData });
    if (globalThis.onChunkCompiled) globalThis.onChunkCompiled(script, cacheFile);
    const module = { exports: {} };
    modules.set(name, module);
    script.runInThisContext()(load, module);
    return module.exports;
  };
}

/** Makes the built `command` start from stored code. The warm-up runs in `projectRoot`. */
export function addCodeCache(command, projectRoot) {
  // The loader takes no line of its own, so the source map stays valid.
  const loader = `require = (${createChunkLoader})(require, __dirname);`.replace(/\n\s*/g, " ");
  const text = fs.readFileSync(command, "utf8");
  fs.writeFileSync(
    command,
    text.replace(/^\}\)\(\d+, \d+\);$/m, (endOfVersionCheck) => endOfVersionCheck + loader),
  );
  // Each run starts from the stored code of the previous ones, and adds to it.
  for (const { args, ...options } of WARM_UP_RUNS) {
    const code = `
      globalThis.onChunkCompiled = (script, cacheFile) =>
        process.on("exit", () => require("fs").writeFileSync(cacheFile, script.createCachedData()));
      process.argv = [process.argv[0], "", ...${JSON.stringify(args)}];
      require(${JSON.stringify(command)});`;
    runStep("Creating the code cache", process.execPath, ["-e", code], {
      cwd: projectRoot,
      // V8 rejects code that was cached under other flags.
      env: { ...process.env, NODE_OPTIONS: "" },
      stdio: ["pipe", "ignore", "pipe"],
      ...options,
    });
  }
}
