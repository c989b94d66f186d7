import fs from "node:fs";
import path from "node:path";
import { addCodeCache } from "./build/codeCache.mjs";
import { writeNotices } from "./build/notices.mjs";
import { ensureCommandPackages } from "./setup/commandPackages.mjs";
import { ensureDependencies } from "./setup/dependencies.mjs";
import { root } from "./setup/project.mjs";

const dist = path.join(root, "dist");

/** Writes dist/. For the command alone, a fresh checkout installs only a few packages. */
export async function build({ commandOnly = false } = {}) {
  if (commandOnly) ensureCommandPackages();
  else ensureDependencies();
  const bundlers = await import("./build/bundle.mjs");
  fs.rmSync(dist, { recursive: true, force: true });
  const inputs = await Promise.all([
    bundlers.bundleInParts("cli", { cli: "src/cli/main.ts" }),
    ...(commandOnly ? [] : buildExtensionBundles(bundlers)),
  ]);
  addCodeCache(path.join(dist, "cli.js"), root);
  fs.chmodSync(path.join(dist, "cli.js"), 0o755);
  writeNotices(inputs.flat(), path.join(dist, "NOTICES.txt"));
}

function buildExtensionBundles({ bundleForBrowser, bundleInParts }) {
  return [
    bundleInParts("extension", { extension: "src/extension/node.ts" }),
    bundleForBrowser({ entryPoints: { browser: "src/extension/browser.ts" }, format: "cjs" }),
    bundleForBrowser({
      entryPoints: {
        main: "src/webview/page.ts",
        page: "src/webview/styles/page.css",
        codicon: "@vscode/codicons/dist/codicon.css",
      },
      outdir: "dist/webview",
      loader: { ".ttf": "file" },
      assetNames: "[name]",
    }),
  ];
}

if (import.meta.main) await build({ commandOnly: process.argv.includes("--command") });
