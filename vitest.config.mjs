import { defineConfig } from "vitest/config";

const isSlowRun = process.env.TREESCRIBE_SLOW === "1";
const timeoutMs = isSlowRun ? 600_000 : 300_000;

export default defineConfig({
  cacheDir: ".cache/vitest",
  test: {
    include: ["test/{core,cli,windows}/**/*.test.ts"],
    globals: true,
    // Test files share a module registry, so each worker loads the source once.
    isolate: false,
    maxWorkers: "100%",
    testTimeout: timeoutMs,
    hookTimeout: timeoutMs,
    testNamePattern: isSlowRun ? /\(slow\)/ : /^(?![^]*\(slow\))/,
    env: { TREESCRIBE_ROOT: import.meta.dirname },
    globalSetup: "test/support/globalSetup.mjs",
  },
});
