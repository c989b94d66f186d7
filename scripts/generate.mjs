// Writes what comes from the options table: the settings in package.json and the reference docs.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { ensureDependencies } from "./setup/dependencies.mjs";
import { cache, root } from "./setup/project.mjs";

ensureDependencies();
const { build } = await import("esbuild");
const outfile = path.join(cache, "generate.cjs");
const entryPoints = [path.join(root, "scripts/generate/files.ts")];
await build({ entryPoints, outfile, bundle: true, platform: "node", logLevel: "warning" });
const { generateFiles } = createRequire(import.meta.url)(outfile);
for (const [name, text] of Object.entries(generateFiles(root))) {
  fs.writeFileSync(path.join(root, name), text);
}
