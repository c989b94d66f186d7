import { randomUUID } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { createTemporaryDirectory } from "../setup/exit.mjs";
import { MINUTE_MS, runStep } from "../setup/runStep.mjs";
import { getEmbeddedVSCode } from "./embedded.mjs";
import { spawnSupervised } from "./supervisor.mjs";

const TIMEOUT_MS = 2 * MINUTE_MS;

/**
 * Starts the embedded VS Code on a free loopback port, after installing `vsix` if it is given.
 * The server does not keep this process alive, and exits with it.
 */
export async function startServer({ vsix, dataDirectory, args = [], env = {} } = {}) {
  const { directory: cwd, mainScript, execPath } = getEmbeddedVSCode();
  const runtimeDirectory = createTemporaryDirectory();
  dataDirectory ??= path.join(runtimeDirectory, "server");
  const directoryArgs = [
    ...["--server-data-dir", dataDirectory],
    ...["--extensions-dir", path.join(runtimeDirectory, "extensions")],
  ];
  // By default the server leaves sockets in the temporary directory and calls the public gallery.
  env = { XDG_RUNTIME_DIR: runtimeDirectory, ...process.env, ...env, EXTENSIONS_GALLERY: "{}" };
  if (vsix) {
    const installArgs = [mainScript, ...directoryArgs, "--install-extension", vsix];
    const options = { cwd, env, stdio: "pipe", timeoutMs: TIMEOUT_MS };
    runStep("Installing the VSIX into VS Code", execPath, installArgs, options);
  }

  // The server gives a terminal to any client. A file keeps the token out of the process list.
  const token = randomUUID();
  const tokenFile = path.join(runtimeDirectory, "token");
  fs.writeFileSync(tokenFile, token, { mode: 0o600 });

  const logFile = path.join(runtimeDirectory, "server.log");
  const output = fs.openSync(logFile, "a");
  const { child, stop } = spawnSupervised(
    mainScript,
    [
      ...["--host", "127.0.0.1", "--port", "0", "--connection-token-file", tokenFile],
      ...["--accept-server-license-terms", "--telemetry-level", "off", ...directoryArgs, ...args],
    ],
    { cwd, env, execPath, output },
  );
  fs.closeSync(output);
  child.unref();
  child.stdin.unref();

  const readLog = () => fs.readFileSync(logFile, "utf8");
  const port = await waitForPort(child, readLog).catch((error) => {
    stop();
    throw error;
  });
  const authority = `localhost:${port}`;
  return {
    readLog,
    stop,
    userDirectory: path.join(dataDirectory, "data/User"),
    settingsFile: path.join(dataDirectory, "data/User/settings.json"),
    getRemoteUri: (file) => `vscode-remote://${authority}${pathToFileURL(file).pathname}`,
    getUrl: (query) => `http://${authority}/?${new URLSearchParams({ tkn: token, ...query })}`,
    waitForExit() {
      child.ref();
      return once(child, "exit");
    },
  };
}

async function waitForPort(child, readLog) {
  const createError = (reason) => new Error(`Starting the VS Code server ${reason}.\n${readLog()}`);
  for (const deadline = Date.now() + TIMEOUT_MS; Date.now() < deadline; await sleep(50)) {
    const port = /Web UI available at http:\/\/localhost:(\d+)\D/.exec(readLog())?.[1];
    if (port) return port;
    const status = child.exitCode ?? child.signalCode;
    if (status !== null) throw createError(`failed with exit status ${status}`);
  }
  throw createError(`timed out after ${TIMEOUT_MS / 1000} s`);
}
