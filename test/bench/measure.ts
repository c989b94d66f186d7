import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { benchDirectory } from "./fixtures";

export const root = process.env.TREESCRIBE_ROOT!;
export const cli = [process.execPath, path.join(root, "dist/cli.js")];

/** Bare, since a variable such as NODE_EXTRA_CA_CERTS slows every start of Node.js and flatters the ratios. */
export const env = { PATH: process.env.PATH, HOME: benchDirectory, LC_ALL: "C.UTF-8" };

export function computeMedian(values: number[]) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Runs `candidates` alternately, so that changes in system load affect them equally. */
export async function measureAlternately(rounds: number, ...candidates: (() => unknown)[]) {
  const times = candidates.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [at, run] of candidates.entries()) {
      const start = performance.now();
      await run();
      times[at].push(performance.now() - start);
    }
  }
  return times.map(computeMedian);
}

/** V8 copies a text that was built in pieces into one when it is first read. That is part of the cost. */
export function flattenString(text: string) {
  return /^$/.test(text);
}

/** Runs a process and discards its output. */
export function launch([program, ...args]: string[], cwd: string, timeout?: number) {
  return spawnSync(program, args, { cwd, env, stdio: "ignore", timeout });
}

export function captureOutput([program, ...args]: string[], cwd: string) {
  return spawnSync(program, args, { cwd, env, encoding: "latin1", maxBuffer: Infinity }).stdout;
}

/** Returns the command's peak memory in megabytes, or NaN if it failed. */
export function measurePeakMemory(args: string[], cwd: string) {
  const [probe, result] = ["probe.cjs", "peak"].map((name) => path.join(benchDirectory, name));
  // On Linux, maxRSS starts at the parent's.
  const peak =
    process.platform === "linux"
      ? `/VmHWM:\\s*(\\d+)/.exec(fs.readFileSync("/proc/self/status", "utf8"))[1]`
      : `"" + process.resourceUsage().maxRSS`;
  const code = `const fs = require("fs"); process.on("exit", () => fs.writeFileSync(${JSON.stringify(result)}, ${peak}))`;
  fs.writeFileSync(probe, code);
  if (launch([cli[0], "--require", probe, cli[1], ...args], cwd).status !== 0) return NaN;
  return (Number(fs.readFileSync(result, "utf8")) * 1024) / 1e6;
}

export function reportFailure(work: string, what: string) {
  process.exitCode = 1;
  console.log(`| ${work} | ${what} | | | **failed** |`);
}

/** Returns the duration of `work`, and the longest event loop stall during it. */
export async function measureDurationAndStall(work: () => Promise<unknown>) {
  const start = performance.now();
  let [last, stall] = [start, 0];
  const recordStall = () =>
    ([stall, last] = [Math.max(stall, performance.now() - last), performance.now()]);
  const timer = setInterval(recordStall, 1);
  await work();
  clearInterval(timer);
  recordStall();
  return { time: last - start, stall };
}

/** Prints one row of the table. `target` is the maximum of the ratio, or else of the value. */
export function report(work: string, ours: number, other?: number, target?: number, unit = "ms") {
  const figure = other === undefined ? ours : ours / other;
  const verdict =
    target === undefined
      ? ""
      : `${target}${other === undefined ? ` ${unit}` : "×"}${figure <= target ? "" : ", **missed**"}`;
  const formatAmount = (value?: number) =>
    value === undefined ? "" : `${Math.round(value).toLocaleString("en")} ${unit}`;
  console.log(
    `| ${[work, formatAmount(ours), formatAmount(other), other === undefined ? "" : `${figure.toFixed(2)}×`, verdict].join(" | ")} |`,
  );
}
