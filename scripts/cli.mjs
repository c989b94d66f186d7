#!/usr/bin/env node
// Runs the command for `npm run cli` and the pre-commit hooks, and builds it first if necessary.
import Module from "node:module";
import path from "node:path";
import { buildDist, isStale } from "./setup/dist.mjs";
import { exitWithError, root, getInvocationDirectory } from "./setup/project.mjs";

const cli = path.join(root, "dist/cli.js");
try {
  if (isStale(cli)) buildDist("--command");
} catch (error) {
  exitWithError(error);
}

process.chdir(getInvocationDirectory("cli"));
process.env.PWD = process.cwd();
// In this process, so that stdin, signals and the exit code need no forwarding.
process.argv[1] = cli;
Module.runMain(cli);
