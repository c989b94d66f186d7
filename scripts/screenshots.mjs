// Takes the README's pictures in real VS Code: node scripts/screenshots.mjs [DIRECTORY] [THEME]
// The machine needs an emoji font, such as Debian's fonts-noto-color-emoji.
import fs from "node:fs";
import path from "node:path";
import { acquireVSCodeLock } from "../test/support/vscode/lock.mjs";
import { ensureDependencies } from "./setup/dependencies.mjs";
import { createTemporaryDirectory } from "./setup/exit.mjs";
import { root } from "./setup/project.mjs";
import { packageVsix } from "./setup/vsix.mjs";

const [output = path.join(root, "media/screenshots"), theme] = process.argv.slice(2);
const files = `.gitignore README.md package.json docs/guide.md docs/logo.svg dist/bundle.js
  node_modules/left-pad/index.js scripts/deploy.sh src/main.ts src/cart/cart.ts src/cart/totals.ts
  src/pages/home.tsx src/pages/home.css test/cart.test.ts`;

const directory = path.join(createTemporaryDirectory(), "shop");
for (const file of files.split(/\s+/)) {
  fs.mkdirSync(path.dirname(path.join(directory, file)), { recursive: true });
  fs.writeFileSync(path.join(directory, file), file === ".gitignore" ? "dist\n" : "", {
    mode: file.endsWith(".sh") ? 0o755 : 0o644,
  });
}
fs.mkdirSync(output, { recursive: true });

ensureDependencies();
const { launchBrowser, openPage } = await import("../test/support/vscode/browser.mjs");
const { startTestServer } = await import("../test/support/vscode/testServer.mjs");
const { Workbench } = await import("../test/support/vscode/workbench.mjs");
const settings = {
  "editor.minimap.enabled": false,
  "window.title": "shop",
  "editor.lineHeight": 17,
};

async function prepareCopy(workbench) {
  const { page } = workbench;
  const row = page.getByRole("treeitem", { name: "src", exact: true });
  await workbench.chooseFromContextMenu(row, "Copy as Tree");
  await workbench.waitForClipboard();
  await workbench.openFile("README.md");
  await page.keyboard.press("ControlOrMeta+V");
  await page.locator(".view-lines").getByText("totals.ts").waitFor();
  await expandSidebarWidth(page);
  await row.click({ button: "right", position: { x: 130, y: 12 } });
  await page.locator(".monaco-menu").getByText("Copy as Tree", { exact: true }).hover();
}

/** In a wider sidebar, a context menu does not cover the editor. */
async function expandSidebarWidth(page) {
  const { x, width } = await page.locator(".part.sidebar").boundingBox();
  await page.mouse.move(x + width, 400);
  await page.mouse.down();
  await page.mouse.move(560, 400, { steps: 5 });
  await page.mouse.up();
}

async function prepareSidebar(workbench) {
  const { page } = workbench;
  await page.getByRole("tab", { name: "Treescribe" }).click();
  await page.getByRole("treeitem", { name: /^docs/ }).waitFor();
  await workbench.runCommand("Treescribe: Open as Tree");
  await page.getByText("cart.test.ts").waitFor();
  for (const name of ["src", "cart"])
    await page.locator(".sidebar .label-name").getByText(name, { exact: true }).last().click();
  await expandSidebarWidth(page);
  const row = page
    .locator(".sidebar")
    .getByRole("treeitem")
    .filter({ has: page.getByText("src", { exact: true }) });
  await row.click({ button: "right", position: { x: 130, y: 12 } });
  await page.locator(".monaco-menu").getByText("Copy as Tree", { exact: true }).hover();
}

async function preparePreview(workbench) {
  await workbench.runCommand("View: Close Primary Side Bar");
  // With no text on the clipboard, the command would ask for the directory.
  await workbench.writeClipboard("shop");
  await workbench.runCommand("Treescribe: Preview Tree");
  const panel = workbench.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  const getRow = (name) => panel.getByRole("treeitem", { name, exact: true });
  await getRow("test/").click({ timeout: 60_000 });
  for (const name of ["Order", "Appearance"]) await panel.getByRole("button", { name }).click();
  await panel.getByRole("combobox", { name: "Icons" }).click();
  await panel.getByRole("option", { name: "Emoji" }).click();
  await panel.getByText("--icons").waitFor();
  for (const [name, comment] of [
    ["deploy.sh", "puts it online"],
    ["cart/", "the basket"],
  ]) {
    await getRow(name).hover();
    await getRow(name).getByTitle("Comment").click();
    await workbench.page.keyboard.type(`${comment}\n`);
    await panel.getByRole("tree").getByText(`# ${comment}`).waitFor();
  }
  await getRow("totals.ts").hover();
}

const vsix = await packageVsix();
await acquireVSCodeLock();
const server = await startTestServer({ vsix });
await using browser = await launchBrowser();
const workbench = new Workbench(server, await openPage(browser, { deviceScaleFactor: 1.5 }));
// The sidebar's unsaved editor would be restored in a later window, so it comes last.
for (const [name, arrange, height] of [
  ["preview", preparePreview, 640],
  ["copy", prepareCopy, 560],
  ["sidebar", prepareSidebar, 560],
]) {
  await workbench.open({ directory, theme, settings, viewport: { width: 1000, height } });
  await arrange(workbench);
  // Colors, icons and links load asynchronously, and no event marks the last of them.
  await workbench.page.waitForTimeout(1000);
  await workbench.page.screenshot({ path: path.join(output, `${name}.png`) });
}
