// The entry point of `spawnSupervised`. Stdin closes even if the parent receives SIGKILL.
import { pathToFileURL } from "node:url";
import { killProcessGroup } from "./supervisor.mjs";

process.stdin.on("close", () => killProcessGroup(process.pid)).resume();
process.argv.splice(1, 1);
await import(pathToFileURL(process.argv[1]).href);
