import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const pending = [];
let listening = false;

/**
 * Runs the synchronous `undo` when this process ends, by a signal too, latest first.
 * Returns a function that runs it early instead.
 */
export function registerCleanup(undo) {
  if (!listening) listen();
  const runOnce = () => {
    if (!pending.includes(runOnce)) return;
    pending.splice(pending.indexOf(runOnce), 1);
    undo();
  };
  pending.push(runOnce);
  return runOnce;
}

function listen() {
  listening = true;
  process.on("exit", () => {
    while (pending.length > 0) pending.at(-1)();
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(signal, () => {
      // Another listener, such as Playwright Test's, exits after its own shutdown.
      if (process.listenerCount(signal) === 1) process.exit(128 + os.constants.signals[signal]);
    });
  }
}

/** A new directory that is removed when this process ends. */
export function createTemporaryDirectory(parent = os.tmpdir()) {
  fs.mkdirSync(parent, { recursive: true });
  const directory = fs.realpathSync.native(fs.mkdtempSync(path.join(parent, "treescribe-")));
  registerCleanup(() => {
    try {
      fs.rmSync(directory, { recursive: true, force: true, maxRetries: 5 });
    } catch {
      // A leftover directory must not stop the servers from being ended.
    }
  });
  return directory;
}
