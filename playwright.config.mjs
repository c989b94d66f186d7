import { defineConfig } from "@playwright/test";
import { getLaunchOptions } from "./test/support/vscode/browser.mjs";
import { getTitlePattern } from "./test/support/vscode/titlePattern.mjs";

const ACTION_TIMEOUT_MS = 20_000;

export default defineConfig({
  testDir: "test/ui",
  outputDir: ".cache/playwright",
  globalSetup: "./test/support/vscode/globalSetup.mjs",
  // These are ES modules, which Node.js loads without transpilation.
  build: { external: ["**/*.mjs"] },
  grep: getTitlePattern(),
  workers: 1,
  retries: 0,
  forbidOnly: Boolean(process.env.CI),
  reporter: [
    ["list", { printFailuresInline: true }],
    ["json", { outputFile: ".cache/playwright/report.json" }],
  ],
  timeout: 120_000,
  expect: { timeout: ACTION_TIMEOUT_MS, toPass: { timeout: ACTION_TIMEOUT_MS, intervals: [100] } },
  use: {
    launchOptions: getLaunchOptions(),
    actionTimeout: ACTION_TIMEOUT_MS,
    navigationTimeout: 90_000,
    screenshot: "only-on-failure",
    trace: { mode: "retain-on-failure", snapshots: false, screenshots: false },
  },
});
