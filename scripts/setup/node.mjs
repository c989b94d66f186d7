import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import { registerCleanup } from "./exit.mjs";
import { root } from "./project.mjs";

/**
 * Runs Node.js in the project, and resolves to whether it succeeded. It exits with this process. With
 * `output` it runs concurrently with other stages, at a low priority.
 */
export async function runNode(args, { output = "inherit", ...options } = {}) {
  const stdio = ["ignore", output, output];
  const isBeside = output !== "inherit";
  const detached = isBeside && process.platform === "linux";
  const child = spawn(process.execPath, args, { cwd: root, stdio, detached, ...options });
  if (isBeside) reducePriority(child.pid);
  const end = registerCleanup(() => child.kill());
  const [code] = await once(child, "exit").finally(end);
  return code === 0;
}

/** Linux shares the processor among sessions first, so a session has a priority of its own. */
function reducePriority(pid) {
  const priority = os.constants.priority.PRIORITY_LOW;
  try {
    os.setPriority(pid, priority);
    fs.writeFileSync(`/proc/${pid}/autogroup`, String(priority));
  } catch {
    // Harmless: the process keeps its normal priority.
  }
}
