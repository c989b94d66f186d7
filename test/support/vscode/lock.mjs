import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { registerCleanup } from "../../../scripts/setup/exit.mjs";
import { printStatus } from "../../../scripts/setup/project.mjs";

// Two instances of VS Code make tests time out on a small machine. Each run creates a ticket file
// named TIME-PID, and proceeds when no running process has an older one. Unlike a single lock file,
// the ticket of a crashed run can be removed without a race.
const queue = path.join(os.tmpdir(), "treescribe-vscode-lock");

/** Acquires the machine-wide lock, and returns a function that releases it before process exit. */
export async function acquireVSCodeLock() {
  // A child process shares the lock of its parent.
  const inherited = process.env.TREESCRIBE_LOCK_TICKET;
  if (inherited && fs.existsSync(path.join(queue, inherited))) return () => {};

  if (fs.mkdirSync(queue, { recursive: true })) fs.chmodSync(queue, 0o777);
  const ticket = `${Date.now()}-${process.pid}`;
  fs.writeFileSync(path.join(queue, ticket), "");
  const release = registerCleanup(() => removeTicket(ticket));

  for (let announced; ;) {
    // Sleeping first lets a run that read the clock just before us write its ticket.
    await sleep(250);
    const ahead = getLiveTickets().find((other) => other < ticket);
    if (!ahead) break;
    if (ahead !== announced)
      printStatus(`Waiting for the VS Code of process ${getPid(ahead)} to end...`);
    announced = ahead;
  }
  process.env.TREESCRIBE_LOCK_TICKET = ticket;
  return release;
}

function getLiveTickets() {
  const tickets = fs.readdirSync(queue).sort();
  const dead = tickets.filter((ticket) => !isRunning(getPid(ticket)));
  dead.forEach(removeTicket);
  return tickets.filter((ticket) => !dead.includes(ticket));
}

function removeTicket(ticket) {
  fs.rmSync(path.join(queue, ticket), { force: true });
}

function getPid(ticket) {
  return Number(ticket.split("-")[1]);
}

function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return error.code === "EPERM";
  }
}
