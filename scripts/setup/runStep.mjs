import { spawnSync } from "node:child_process";

export const MINUTE_MS = 60_000;
const DEFAULT_TIMEOUT_MS = 5 * MINUTE_MS;

/**
 * Runs `command` synchronously as the set-up step `stepName`, such as "Installing the VSIX", and
 * returns the result of `spawnSync`. Throws an error that names the step if the process cannot
 * start, exceeds `timeoutMs`, or fails. With `allowFailure`, the caller checks `status` instead.
 *
 * Other options go to `spawnSync`. By default all output goes to stderr, because stdin and stdout
 * may be the user's pipes. Pass `stdio: "pipe"` to capture `stdout` and `stderr` as strings.
 */
export function runStep(stepName, command, args, options = {}) {
  const { timeoutMs = DEFAULT_TIMEOUT_MS, allowFailure = false, ...spawnOptions } = options;
  const result = spawnSync(command, args, {
    stdio: ["ignore", 2, 2],
    encoding: "utf8",
    maxBuffer: Infinity,
    ...spawnOptions,
    timeout: timeoutMs,
    // `spawnSync` keeps waiting if the process ignores SIGTERM.
    killSignal: "SIGKILL",
  });
  if (!result.error && (result.status === 0 || allowFailure)) return result;
  const summary = `${stepName} ${describeFailure(result, timeoutMs)}: ${[command, ...args].join(" ")}`;
  throw new Error([summary, result.stdout, result.stderr].filter(Boolean).join("\n").trimEnd());
}

function describeFailure({ error, signal, status }, timeoutMs) {
  if (error?.code === "ETIMEDOUT") return `timed out after ${timeoutMs / 1000} s`;
  if (error) return `could not start (${error.code})`;
  return signal ? `was terminated by ${signal}` : `failed with exit code ${status}`;
}
