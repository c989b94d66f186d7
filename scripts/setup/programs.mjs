import fs from "node:fs";
import path from "node:path";
import { printStatus } from "./project.mjs";
import { MINUTE_MS, runStep } from "./runStep.mjs";

const windows = process.platform === "win32";

const programs = {
  git: { places: ["git"], darwin: "brew install git", win32: "winget install Git.Git" },
  tree: { places: ["tree"], darwin: "brew install tree" },
  wine: { places: ["wine", "wine64"], packages: ["wine", "wine64"] },
  chromium: {
    variable: "TREESCRIBE_CHROMIUM",
    // The shell has no browser window around its pages, and takes a third less processor time.
    packages: ["chromium-headless-shell"],
    otherPackages: ["chromium"],
    places: [
      "chromium-headless-shell",
      "chromium",
      "chromium-browser",
      "google-chrome",
      "google-chrome-stable",
      "/Applications/Chromium.app/Contents/MacOS/Chromium",
      "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
      "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
      "C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe",
    ],
    darwin: "brew install --cask google-chrome",
    win32: "winget install Google.Chrome",
  },
};

/** The full path of a program given by name (looked up on PATH) or by path, if it exists. */
export function findProgram(name) {
  if (name !== path.basename(name)) return isProgram(name) ? path.resolve(name) : undefined;
  const names = windows ? [`${name}.exe`, `${name}.cmd`] : [name];
  return (process.env.PATH ?? "")
    .split(path.delimiter)
    .filter(Boolean)
    .flatMap((directory) => names.map((file) => path.resolve(directory, file)))
    .find(isProgram);
}

/** The path of one of `programs`, installed first if it is missing and we may. */
export function ensureProgram(name) {
  const { variable, places, packages = [name], otherPackages } = programs[name];
  const advice = programs[name][process.platform];
  const chosen = variable && process.env[variable];
  const find = () => (chosen ? [chosen] : places).map(findProgram).find(Boolean);
  if (!find() && !chosen) installWithApt(packages);
  // Not every distribution has the first choice.
  if (!find() && !chosen && otherPackages) installWithApt(otherPackages);
  const found = find();
  if (found) return found;
  if (chosen) throw new Error(`${variable} names ${chosen}, which is not a program.`);
  const apt = `sudo apt-get install ${packages.join(" ")}  (or your system's equivalent)`;
  throw new Error(`${name} is missing. Install it with:\n  ${advice ?? apt}`);
}

/** Only root installs without consent. Anyone else allows `sudo` by setting TREESCRIBE_SUDO to 1. */
function installWithApt(packages) {
  if (process.platform !== "linux" || !findProgram("apt-get")) return;
  const isRoot = process.getuid() === 0;
  if (!isRoot && process.env.TREESCRIBE_SUDO !== "1") return;
  printStatus(`${packages[0]} is missing: installing it with apt-get...`);
  const runApt = (...args) => {
    const sudo = isRoot ? [] : ["sudo"];
    const [command, ...rest] = [...sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get"];
    const flags = ["-qq", "-o", "DPkg::Lock::Timeout=300"];
    runStep(`Installing ${packages[0]} with apt-get`, command, [...rest, ...flags, ...args], {
      stdio: ["ignore", "ignore", 2],
      timeoutMs: 15 * MINUTE_MS,
      allowFailure: true,
    });
  };
  runApt("update");
  runApt("install", "--yes", "--no-install-recommends", ...packages);
}

function isProgram(file) {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}
