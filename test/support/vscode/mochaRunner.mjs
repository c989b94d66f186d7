// Bundled with the tests, and runs in VS Code's extension host.
import fs from "node:fs";
import { SourceMap } from "node:module";
import path from "node:path";
import { format } from "node:util";

/**
 * Creates `reportFile` empty, and writes Mocha's statistics to it at the end. VS Code's exit code
 * does not distinguish a finished run from an aborted one.
 */
export async function runMocha({ root, bundleFile, reportFile, options }, loadTests) {
  fs.writeFileSync(reportFile, "");
  process.env.TREESCRIBE_ROOT = root;
  // The bundle would `require` a static import, which gives no constructor on Node.js 22.
  const { default: Mocha } = await import("mocha");
  // The extension host's console does not substitute %s and %d.
  Mocha.reporters.Base.consoleLog = (...args) => console.log(format(...args));
  const mocha = new Mocha(options);
  mocha.suite.emit("pre-require", globalThis, bundleFile, mocha);
  loadTests();
  const { promise, resolve } = Promise.withResolvers();
  const runner = mocha.run(resolve);
  runner.prependListener("fail", (_test, error) => applySourceMap(error, bundleFile));
  await promise;
  fs.writeFileSync(reportFile, JSON.stringify(runner.stats));
}

/** The extension host formats stack traces itself, which disables Node's source map support. */
function applySourceMap(error, bundleFile) {
  const map = new SourceMap(JSON.parse(fs.readFileSync(`${bundleFile}.map`, "utf8")));
  const framePattern = /(?<=\(|at (?:async )?)[^(\n]*suite\.cjs:(\d+):(\d+)/g;
  error.stack &&= error.stack.replace(framePattern, (frame, line, column) => {
    const { fileName, lineNumber } = map.findOrigin(Number(line), Number(column));
    return fileName ? `${path.resolve(path.dirname(bundleFile), fileName)}:${lineNumber}` : frame;
  });
}
