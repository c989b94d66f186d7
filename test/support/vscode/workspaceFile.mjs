import fs from "node:fs";
import path from "node:path";
import { expect } from "@playwright/test";
import { closeWindow } from "./browser.mjs";

/**
 * Opens the `.code-workspace` `file` once, so that the server has it in its cache.
 *
 * The embedded VS Code starts from its cached copy while it reads the file, and sometimes misses
 * the result of that read. With an empty cache, the window then has no workspace folders.
 */
export async function cacheWorkspaceFile(server, page, file) {
  const cache = path.join(server.userDirectory, "caches/CachedConfigurations/workspaces");
  fs.rmSync(cache, { recursive: true, force: true });
  const expected = JSON.stringify({ content: fs.readFileSync(file, "utf8") });
  await page.goto(server.getUrl({ workspace: server.getRemoteUri(file) }));
  await expect(() => {
    const [id] = fs.readdirSync(cache);
    expect(fs.readFileSync(path.join(cache, id, "workspace.json"), "utf8")).toBe(expected);
  }, `VS Code caches ${file}`).toPass({ intervals: [50], timeout: 90_000 });
  await closeWindow(page);
}
