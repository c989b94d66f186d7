// Renders media/icon.svg to media/icon.png, because an extension's icon may not be an SVG.
import fs from "node:fs";
import path from "node:path";
import { launchBrowser } from "../test/support/vscode/browser.mjs";
import { ensureDependencies } from "./setup/dependencies.mjs";
import { root } from "./setup/project.mjs";

ensureDependencies();
const browser = await launchBrowser();
const page = await browser.newPage();
await page.setContent(fs.readFileSync(path.join(root, "media/icon.svg"), "utf8"));
const png = path.join(root, "media/icon.png");
await page.locator("svg").screenshot({ path: png, omitBackground: true });
await browser.close();
