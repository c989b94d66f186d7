import { spawn, spawnSync } from "node:child_process";
import path from "node:path";
import { registerCleanup } from "../setup/exit.mjs";

/**
 * Starts the Node.js `script` in its own process group. `stop()`, or the exit of this process,
 * kills the group. `output` receives stdout and stderr.
 */
export function spawnSupervised(script, args, { output, execPath = process.execPath, ...options }) {
  const entryPoint = path.join(import.meta.dirname, "supervisedProcess.mjs");
  const child = spawn(execPath, [entryPoint, script, ...args], {
    ...options,
    stdio: ["pipe", output, output],
    detached: process.platform !== "win32",
  });
  return { child, stop: registerCleanup(() => killProcessGroup(child.pid)) };
}

export function killProcessGroup(pid) {
  try {
    if (process.platform !== "win32") process.kill(-pid, "SIGKILL");
    else spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { timeout: 30_000 });
  } catch {
    // The group has already exited.
  }
}
