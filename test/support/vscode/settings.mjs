import fs from "node:fs";
import path from "node:path";

/** Disables the prompts, hovers and views that would cover the elements under test. */
const NO_OVERLAYS = {
  "extensions.autoCheckUpdates": false,
  "extensions.ignoreRecommendations": true,
  "git.openRepositoryInParentFolders": "never",
  "remote.autoForwardPorts": false,
  "security.workspace.trust.startupPrompt": "never",
  "workbench.enableExperiments": false,
  "workbench.hover.delay": 600_000,
  "workbench.reduceMotion": "on",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
};

/** Disables features that cost CPU time in each window. A test that needs one enables it. */
const NO_BACKGROUND_WORK = {
  "chat.disableAIFeatures": true,
  "editor.cursorBlinking": "solid",
  "editor.minimap.enabled": false,
  "git.enabled": false,
  "telemetry.telemetryLevel": "off",
  "terminal.integrated.enablePersistentSessions": false,
  "update.mode": "none",
  "workbench.commandPalette.experimental.enableNaturalLanguageSearch": false,
  "workbench.localHistory.enabled": false,
};

export function writeUserSettings(file, overrides = {}) {
  const settings = { "files.eol": "\n", ...NO_OVERLAYS, ...NO_BACKGROUND_WORK, ...overrides };
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, JSON.stringify(settings, null, 2));
}
