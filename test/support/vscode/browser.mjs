import { ensureProgram } from "../../../scripts/setup/programs.mjs";

/** Playwright launch options for a headless Chromium that resolves only `localhost`. */
export function getLaunchOptions() {
  return {
    executablePath: ensureProgram("chromium"),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
      "--js-flags=--no-flush-bytecode",
    ],
  };
}

export async function launchBrowser() {
  const { chromium } = await import("@playwright/test");
  return chromium.launch({ ...getLaunchOptions(), handleSIGTERM: false, handleSIGHUP: false });
}

/** Opens a page in a new browser context with clipboard permissions. */
export async function openPage(browser, contextOptions = {}) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const context = await browser.newContext({ permissions, locale: "en-US", ...contextOptions });
  const page = await context.newPage();
  // A window with unsaved changes shows a `beforeunload` dialog.
  page.on("dialog", (dialog) => dialog.accept().catch(() => {}));
  return page;
}

/**
 * Closes the VS Code window in `page`, if any, and clears its storage. Navigating away makes the
 * server terminate the extension host. Staying on the same origin keeps the renderer process and
 * its compiled code, which halves the startup time of the next window.
 */
export async function closeWindow(page) {
  if (page.url() === "about:blank") return;
  const { origin } = new URL(page.url());
  await page.goto(`${origin}/version`);
  const session = await page.context().newCDPSession(page);
  const storageTypes = "indexeddb,local_storage";
  await session.send("Storage.clearDataForOrigin", { origin, storageTypes });
  await session.detach();
  await page.evaluate(() => sessionStorage.clear());
  await page.mouse.move(0, 0);
}
