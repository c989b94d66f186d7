// npm run bench [-- PART... | DIRECTORY | repository=CLONE]. docs/performance.md has the method.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { buildDist } from "./setup/dist.mjs";
import { runNpm } from "./setup/npm.mjs";
import { ensureProgram, findProgram } from "./setup/programs.mjs";
import { cache, exitWithError, root, getInvocationDirectory } from "./setup/project.mjs";
import { installCondaPackage } from "./test/conda.mjs";

const REPOSITORY_PREFIX = "repository=";
const NPM_PEERS = ["repomix@1.19.0", "tree-node-cli@3.0.0"];
/** The flags that do the work of an action in the editor. The default is `--tidy`. */
const EQUIVALENT_FLAGS = {
  "Project overview": "--overview",
  "The first diagnostics of a document": "--check 00-stale.md",
  "The sidebar's first rows": "--tidy -L 1",
};

process.env.TREESCRIBE_ROOT = root;
let benchmarks;
try {
  ensureProgram("git");
  ensureProgram("tree");
  buildDist();
  benchmarks = await loadBenchmarks();
  const defaultParts = {
    ...benchmarks.parts,
    editor: measureExtensionHost,
    repository: () => measureRepository(root),
  };
  const allParts = { ...defaultParts, ...benchmarks.longParts };
  const operands = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(defaultParts);
  const steps = operands.map((operand) => resolveOperand(operand, allParts));
  benchmarks.printHeading();
  for (const step of steps) await step();
} catch (error) {
  exitWithError(error);
}
process.exit();

async function loadBenchmarks() {
  const outfile = path.join(cache, "bench.cjs");
  const entryPoints = [path.join(root, "test/bench/main.ts")];
  const { build } = await import("esbuild");
  const external = ["@modelcontextprotocol/client"];
  await build({ entryPoints, outfile, external, bundle: true, platform: "node" });
  return createRequire(import.meta.url)(outfile);
}

/** Returns the function that runs the part, directory or repository that `operand` names. */
function resolveOperand(operand, parts) {
  if (Object.hasOwn(parts, operand)) return parts[operand];
  const isRepository = operand.startsWith(REPOSITORY_PREFIX);
  const directory = path.resolve(
    getInvocationDirectory("bench"),
    isRepository ? operand.slice(REPOSITORY_PREFIX.length) : operand,
  );
  if (!fs.statSync(directory, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`${operand} is not a directory or one of ${Object.keys(parts).join(", ")}.`);
  return () => (isRepository ? measureRepository : benchmarks.measureDirectory)(directory);
}

/** Times every feature on a clone of `source`: in the command, the MCP server and the editor. */
async function measureRepository(source) {
  const peers = installPeers();
  const repository = benchmarks.cloneRepository(source, path.basename(source));
  await benchmarks.measureCommand(repository, peers);
  await benchmarks.measureMcpServer(repository);
  const { measureWorkbench } = await import("../test/bench/workbench.mjs");
  for (const [name, times] of await measureWorkbench(repository.directory)) {
    const flags = EQUIVALENT_FLAGS[name] ?? "--tidy";
    const commandTime = await benchmarks.measureFlags(flags, repository.directory);
    const title = `Editor: ${name}, against \`${flags}\``;
    benchmarks.report(title, benchmarks.computeMedian(times), commandTime);
  }
}

function installPeers() {
  const directory = path.join(cache, "peers");
  fs.mkdirSync(directory, { recursive: true });
  runNpm(["install", "--ignore-scripts", "--prefix", directory, ...NPM_PEERS], directory);
  return {
    lychee: findProgram("lychee") ?? path.join(installCondaPackage("lychee=0.23.0"), "bin/lychee"),
    repomix: path.join(directory, "node_modules/repomix/bin/repomix.cjs"),
    treeNodeCli: path.join(directory, "node_modules/tree-node-cli/dist/cli.cjs"),
  };
}

async function measureExtensionHost() {
  const { packageVsix } = await import("./setup/vsix.mjs");
  const { runExtensionTests } = await import("../test/support/vscode/extensionTests.mjs");
  const { size } = fs.statSync(await packageVsix());
  console.log(`| The VSIX | ${Math.round(size / 1000)} kB | | | |`);
  const { failed } = await runExtensionTests({ directory: "bench", timeout: 600_000 });
  if (failed > 0) process.exitCode = 1;
}
