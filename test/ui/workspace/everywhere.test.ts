import fs from "node:fs";
import path from "node:path";
import { makeDirectory, writeFiles } from "../../support/directories";
import { createIsolatedGit } from "../../support/git";
import { openSidebar } from "../../support/sidebar";
import { expect, test, type Workbench } from "../../support/vscode/fixtures";

test.describe("wherever VS Code runs", () => {
  let workbench: Workbench;

  test("in a web worker, it copies, shows the sidebar and previews", async ({ openWorkbench }) => {
    const directory = makeDirectory({ ".gitignore": "*.log\n", "a.log": "", "src/main.ts": "" });
    const settings = {
      "remote.extensionKind": { "treescribe.treescribe": ["web"] },
      "treescribe.columns": ["owner"],
    };
    workbench = await openWorkbench({ directory, settings });
    await (await openSidebar(workbench)).expectRows("src .gitignore");
    await workbench.runCommand("Treescribe: Copy as Tree");
    // Only the browser's bundle does not know the owners.
    const [owner, text] = ["[?       ]  ", await workbench.waitForClipboard()];
    expect(text).toBe(
      `${owner}root/\n├── ${owner}src/\n│   └── ${owner}main.ts\n└── ${owner}.gitignore\n`,
    );
    await workbench.runCommand("Treescribe: Preview Tree");
    await workbench.page
      .frameLocator("iframe.webview")
      .frameLocator("#active-frame")
      .getByText("main.ts")
      .waitFor();
  });

  test("in Restricted Mode, it copies, but workspace settings lead nowhere outside and git is not run", async ({
    openWorkbench,
  }) => {
    const root = makeDirectory({ "outside/secret": "", "app/out": { link: "../outside" } });
    const directory = path.join(root, "app");
    const { git } = createIsolatedGit();
    git(directory, "init");
    git(directory, "config", "core.fsmonitor", `touch '${root}/ran'`);
    const settings = {
      "treescribe.followLinks": true,
      "treescribe.hidden": false,
      "treescribe.presets": { follow: "-l" },
    };
    writeFiles(directory, { ".vscode/settings.json": JSON.stringify(settings) });
    workbench = await openWorkbench({
      directory,
      trust: false,
      settings: { "treescribe.themeFile": "out/secret" },
    });
    const { page } = workbench;

    await workbench.runCommand("Treescribe: Copy as Tree");
    expect(await workbench.waitForClipboard()).toBe("app/\n└── out -> ../outside\n");

    await workbench.writeClipboard("before");
    await workbench.runCommand("Treescribe: Copy as Tree…");
    await page.getByRole("option", { name: /follow, Presets/ }).click();
    await page.getByText("not followed").waitFor();
    await page.getByRole("option", { name: /Copy$/ }).click();
    expect(await workbench.waitForClipboard("before")).toBe(
      "app/\n└── out -> ../outside  [leads outside, not followed]\n",
    );

    await workbench.runCommand("Treescribe: Copy Changes as Tree");
    await page
      .locator(".notifications-toasts")
      .getByText("does not run git in Restricted Mode")
      .waitFor();
    expect(fs.existsSync(path.join(root, "ran"))).toBe(false);

    await workbench.runCommand("Treescribe: Open as Tree");
    await page.locator(".notifications-toasts").getByText("which is not trusted").waitFor();
  });

  test("with 100,000 entries in a directory, the sidebar opens it in pages (slow)", async ({
    openWorkbench,
  }) => {
    const directory = makeDirectory(["big/"]);
    for (let index = 0; index < 100_000; index++)
      fs.closeSync(fs.openSync(path.join(directory, "big", `${index}`), "w"));
    workbench = await openWorkbench({ directory });
    const sidebar = await openSidebar(workbench);
    await sidebar.getRow("big").click();
    await sidebar.getRow("0").waitFor();
    await workbench.page.keyboard.press("End");
    await sidebar.getRow("Show more (99,000 entries left)").click();
    await sidebar.getRow("1000").waitFor({ state: "attached" });
  });

  test("after 50,000 files are created and deleted, the sidebar and the preview are correct (slow)", async ({
    openWorkbench,
  }) => {
    test.setTimeout(300_000);
    const directory = makeDirectory(["a"]);
    workbench = await openWorkbench({ directory, watched: true });
    const sidebar = await openSidebar(workbench);
    await workbench.runCommand("Treescribe: Preview Tree");
    const preview = workbench.page.frameLocator("iframe.webview").frameLocator("#active-frame");
    await preview.getByText("root").first().waitFor();
    for (let index = 0; index < 50_000; index++)
      fs.closeSync(fs.openSync(path.join(directory, `f${index}`), "w"));
    for (const name of fs.readdirSync(directory).filter((name) => name !== "a"))
      fs.rmSync(path.join(directory, name));
    writeFiles(directory, ["last"]);
    await sidebar.expectRows("a last", 180_000);
    await expect
      .poll(() => preview.locator("body").innerText(), { timeout: 60_000 })
      .toMatch(/├── a\s+└── last/);
  });
});
