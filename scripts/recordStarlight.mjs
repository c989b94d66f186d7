// Records how Starlight reads the style `starlight`, for its test. Starlight brings a whole site
// generator with it, so it is installed into a temporary directory and is no dependency.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { ensureDependencies } from "./setup/dependencies.mjs";
import { createTemporaryDirectory } from "./setup/exit.mjs";
import { runNpm } from "./setup/npm.mjs";
import { root } from "./setup/project.mjs";

const PACKAGES = ["@astrojs/starlight@0.37.7", "astro@5", "remark-gfm@4", "remark-smartypants@3"];

ensureDependencies();
const site = createTemporaryDirectory();
fs.writeFileSync(path.join(site, "package.json"), "{}");
runNpm(["install", "--ignore-scripts", ...PACKAGES], site);

const [modules, outfile] = [path.join(site, "node_modules"), path.join(site, "record.mjs")];
const directory = path.join(root, "test/core/render/starlight");
const { build } = await import("esbuild");
await build({
  entryPoints: [path.join(directory, "record.ts")],
  outfile,
  bundle: true,
  platform: "node",
  format: "esm",
  nodePaths: [modules],
  alias: {
    "starlight-file-tree": path.join(
      modules,
      "@astrojs/starlight/user-components/rehype-file-tree.ts",
    ),
  },
});
const recorded = await (await import(pathToFileURL(outfile))).record();
// One item to a line, so that a change shows in a diff.
const lists = Object.entries(recorded).map(
  ([key, list]) => `"${key}": [\n${list.map((item) => JSON.stringify(item)).join(",\n")}\n]`,
);
fs.writeFileSync(path.join(directory, "recorded.json"), `{${lists.join(",\n")}}\n`);
