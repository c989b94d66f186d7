import fs from "node:fs";
import path from "node:path";
import { mergeConfig } from "vitest/config";
import config from "../../vitest.config.mjs";

/**
 * Resolves the imports that name a file: from the importer, the project's root or `node_modules`.
 * Vite's WebAssembly resolver does not understand drive letters.
 */
const resolveFileImports = {
  name: "resolve-file-imports",
  enforce: "pre",
  resolveId(specifier, importer) {
    let directory = path.resolve("node_modules");
    if (specifier.startsWith("/")) directory = process.cwd();
    if (specifier.startsWith(".") && importer) directory = path.dirname(importer);
    const file = path.join(directory, specifier).replaceAll("\\", "/");
    return [`${file}.ts`, `${file}.js`, file].find((candidate) =>
      fs.statSync(candidate, { throwIfNoEntry: false })?.isFile(),
    );
  },
};

export default mergeConfig(config, {
  plugins: [resolveFileImports],
  test: { setupFiles: "test/support/skipWithoutGit.mjs" },
});
