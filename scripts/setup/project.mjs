import fs from "node:fs";
import path from "node:path";
import { requireNodeVersion } from "./nodeVersion.mjs";

export const manifest = JSON.parse(fs.readFileSync(new URL("../../package.json", import.meta.url)));
export const supportedNodeMajor = Number(manifest.engines.node.replace(">=", ""));

// Every script imports this file, so each exits here before it uses a newer API.
requireNodeVersion(supportedNodeMajor);

export const root = path.resolve(import.meta.dirname, "../..");
export const cache = path.join(root, ".cache");

/** Where the user typed `npm run SCRIPT`: npm moves to the project before it runs a script. */
export function getInvocationDirectory(script) {
  // INIT_CWD may be left over from some outer npm script, where it means another place.
  return (process.env.npm_lifecycle_event === script && process.env.INIT_CWD) || process.cwd();
}

/** Progress goes to stderr, because stdout belongs to the command line's output. */
export function printStatus(message) {
  process.stderr.write(`${message}\n`);
}

/** Ends a script whose set-up failed. The message says what to do; a stack trace would obscure it. */
export function exitWithError(error) {
  printStatus(error.message);
  process.exit(1);
}
