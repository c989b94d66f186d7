import fs from "node:fs";
import path from "node:path";
import * as esbuild from "esbuild";
import { requireNodeVersion } from "../setup/nodeVersion.mjs";
import { manifest, root, supportedNodeMajor } from "../setup/project.mjs";

const shared = {
  absWorkingDir: root,
  outdir: "dist",
  bundle: true,
  metafile: true,
  target: "es2022",
  external: ["vscode"],
  define: { VERSION: JSON.stringify(manifest.version) },
  legalComments: "none",
  logLevel: "warning",
};

/** The Windows tests run the command on this version, the newest that starts under Wine. */
const WINE_NODE_MAJOR = 22;

/** An old Node.js must be able to read the command's first file, and so reach the version check. */
const commandStart = {
  target: "es2019",
  banner: `"use strict";(${requireNodeVersion})(${supportedNodeMajor}, ${WINE_NODE_MAJOR});`,
};

/**
 * For Node.js: whatever is behind an `import()` becomes a file in dist/FOLDER, read on first use.
 * esbuild splits only ES modules, but VS Code wants CommonJS, which also starts sooner. So each
 * part is converted afterwards. Returns the input files.
 */
export async function bundleInParts(directory, entryPoints) {
  const options = {
    ...shared,
    entryPoints,
    platform: "node",
    mainFields: ["module", "main"],
    format: "esm",
    splitting: true,
    chunkNames: `${directory}/[name]-[hash]`,
    sourcemap: "inline",
    sourcesContent: false,
    write: false,
  };
  const plugins = [createStartupChunkPlugin((await esbuild.build(options)).metafile, entryPoints)];
  const { outputFiles, metafile } = await esbuild.build({ ...options, plugins });
  for (const file of outputFiles) {
    const name = path.basename(file.path);
    const output = metafile.outputs[path.relative(root, file.path).replaceAll("\\", "/")];
    const text = hasMutableExport(output) ? file.text : assignExports(file.text);
    const { code, map } = await esbuild.transform(text, {
      format: "cjs",
      target: shared.target,
      supported: { "dynamic-import": false },
      minify: true,
      sourcemap: "external",
      ...(file.text.startsWith("#!") && commandStart),
    });
    fs.mkdirSync(path.dirname(file.path), { recursive: true });
    fs.writeFileSync(file.path, `${code}//# sourceMappingURL=${name}.map\n`);
    fs.writeFileSync(`${file.path}.map`, map);
  }
  return Object.keys(metafile.inputs);
}

/** Whether a chunk contains or re-exports a variable that may change, which needs a getter. */
function hasMutableExport({ inputs, entryPoint }) {
  return [...Object.keys(inputs), ...(entryPoint ? [entryPoint] : [])].some((file) =>
    /^export (let|var) /m.test(fs.readFileSync(path.resolve(root, file), "utf8")),
  );
}

/**
 * Replaces a chunk's final `export { a, b as c }` with an assignment. esbuild would define two
 * getters for each name, which slow the start and every call from another chunk.
 */
function assignExports(text) {
  return text.replace(/^export \{([^}]*)\};(?=\n\/\/# sourceMappingURL)/m, (_, names) => {
    const properties = names.replace(/(\S+) as ([\w$]+)/g, "$2: $1");
    return `module.exports = { __esModule: true, ${properties} };`;
  });
}

/** Builds one file per entry point. Returns the input files. */
export async function bundleForBrowser(options) {
  const { metafile } = await esbuild.build({
    ...shared,
    platform: "browser",
    minify: true,
    sourcemap: true,
    ...options,
  });
  return Object.keys(metafile.inputs);
}

/**
 * esbuild creates a chunk per set of importers, which leaves dozens of tiny files to read at the
 * start. If every lazy module imports all startup modules, they form one chunk.
 */
function createStartupChunkPlugin({ inputs }, entryPoints) {
  const listImports = (file, kind) =>
    inputs[file].imports
      .filter((dependency) => dependency.kind === kind && !dependency.external)
      .map((dependency) => dependency.path);
  const [entry] = Object.values(entryPoints);
  const startupFiles = new Set([entry]);
  for (const file of startupFiles)
    listImports(file, "import-statement").forEach((dependency) => startupFiles.add(dependency));
  const lazy = Object.keys(inputs).flatMap((file) => listImports(file, "dynamic-import"));
  const lazyFiles = new Set(
    lazy.filter((file) => !startupFiles.has(file)).map((file) => path.join(root, file)),
  );
  const imports = listImports(entry, "import-statement").map(
    (file) => `import ${JSON.stringify(path.join(root, file))};`,
  );
  return {
    name: "one-starting-part",
    setup: (build) =>
      build.onLoad({ filter: /\.ts$/ }, ({ path: file }) =>
        lazyFiles.has(file)
          ? { contents: fs.readFileSync(file, "utf8") + imports.join(""), loader: "ts" }
          : undefined,
      ),
  };
}
