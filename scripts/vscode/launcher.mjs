/** Returns the value of TREESCRIBE_VSCODE: "desktop", "embedded" or undefined. */
export function getRequestedLauncher() {
  const launcher = process.env.TREESCRIBE_VSCODE || undefined;
  if (![undefined, "desktop", "embedded"].includes(launcher)) {
    throw new Error(`TREESCRIBE_VSCODE must be "desktop" or "embedded", not "${launcher}".`);
  }
  return launcher;
}

const RELEASES = {
  latest: { version: "1.151.0" },
  // code-server has no release of 1.107, the minimum in `engines.vscode`. conda-forge's build comes
  // with the Node.js 22 that it needs.
  oldest: { version: "1.109.2", isFromConda: true },
};

/** Returns the entry of `RELEASES` that TREESCRIBE_VSCODE_VERSION names, by default the latest. */
export function getRequestedRelease() {
  const name = process.env.TREESCRIBE_VSCODE_VERSION || "latest";
  if (!Object.hasOwn(RELEASES, name)) {
    throw new Error(`TREESCRIBE_VSCODE_VERSION must be "latest" or "oldest", not "${name}".`);
  }
  return RELEASES[name];
}
