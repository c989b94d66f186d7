import fs from "node:fs";
import path from "node:path";
import { expect } from "@playwright/test";

/**
 * Waits until VS Code's file watcher reports changes in `directory`, and the Explorer has handled
 * all earlier events. The watcher starts after the window and misses changes until then, so this
 * creates files until the Explorer lists one.
 */
export async function waitForFileWatcher(page, directory) {
  const rows = page.locator(".explorer-folders-view").getByRole("treeitem");
  const probeRows = rows.filter({ hasText: "watcher-probe" });
  await rows.first().waitFor();
  const probeFiles = [];
  const createProbe = () => {
    probeFiles.push(path.join(directory, `watcher-probe-${probeFiles.length}`));
    fs.writeFileSync(probeFiles.at(-1), "");
    return probeRows.count();
  };
  await expect
    .poll(createProbe, {
      message: `VS Code watches ${directory}`,
      intervals: [300],
      timeout: 60_000,
    })
    .toBeGreaterThan(0);
  for (const file of probeFiles) fs.rmSync(file);
  await probeRows.first().waitFor({ state: "detached" });
}
