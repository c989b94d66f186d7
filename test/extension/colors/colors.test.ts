import assert from "node:assert/strict";
import fs from "node:fs";
import * as vscode from "vscode";
import type { Api } from "../../../src/extension/activate";
import {
  runCommand,
  runCopyCommand,
  setWorkspace,
  toWorkspaceUri,
  withSettings,
} from "../../support/editor";
import { posix } from "../../support/platform";

describe("colors and icons in the editor", () => {
  const getApi = () => vscode.extensions.getExtension<Api>("treescribe.treescribe")!.activate();
  const render = (options: object) =>
    runCommand("render", toWorkspaceUri("top"), { root: false, ...options });
  beforeEach(() => setWorkspace({ "top/a.md": "", "top/d/": "", "my.colors": ".md 35\nDIR 33\n" }));

  it("copies escape codes only where -C asks for them", () =>
    withSettings({ "treescribe.theme": "di=31:*.md=32" }, async () => {
      assert.equal(await runCopyCommand("copy", toWorkspaceUri("top")), "top/\n├── d/\n└── a.md\n");
      assert.equal(
        await render({ flags: "-C" }),
        "├── \x1b[31md\x1b[0m/\n└── \x1b[32ma.md\x1b[0m\n",
      );
      assert.equal(await render({ flags: "-C --style markdown" }), "- d/\n- a.md\n");
    }));

  posix.it("reads modes when a color needs them", async () => {
    fs.chmodSync(toWorkspaceUri("top/a.md").fsPath, 0o755);
    assert.match(String(await render({ flags: "-C --theme ex=35" })), /\x1b\[35ma\.md/);
  });

  it("copies the icons of the setting", () =>
    withSettings({ "treescribe.icons": "emoji" }, async () =>
      assert.equal(
        await runCopyCommand("copy", toWorkspaceUri("top")),
        "📁 top/\n├── 📁 d/\n└── 📝 a.md\n",
      ),
    ));

  it("uses a theme file from its setting, and from no preset or flag", async () => {
    await withSettings({ "treescribe.themeFile": "my.colors" }, async () =>
      assert.equal(
        await render({ flags: "-C" }),
        "├── \x1b[33md\x1b[0m/\n└── \x1b[35ma.md\x1b[0m\n",
      ),
    );
    await withSettings({ "treescribe.themeFile": "gone" }, () =>
      assert.rejects(async () => render({ flags: "-C" }), /themeFile: Cannot read .*gone/),
    );
    await assert.rejects(async () => render({ themeFile: "my.colors" }), /no option "themeFile"/);
    await assert.rejects(async () => render({ flags: "--colors x" }), /only on the command line/);
  });

  it("lets another extension parse a theme and look names up", async () => {
    const theme = await (
      await getApi()
    ).parseTheme("TERM xterm*\nDIR 01;34\nOOPS 1\n.md 38;5;208\n");
    assert.equal(theme.format, "dircolors");
    assert.equal(theme.variable, "di=01;34:*.md=38;5;208:");
    assert.deepEqual(theme.problems, [{ message: '"OOPS" is not a keyword', line: 3 }]);
    assert.deepEqual(theme.lookup("docs/A.MD"), { code: "38;5;208", style: { foreground: 208 } });
    assert.equal(theme.lookup("a.md", { mode: 0o755 })?.code, "01;32");
    assert.equal(theme.lookup("plain"), undefined);
    assert.equal(theme.lookup("src", { kind: "folder" })?.code, "01;34");
    assert.equal(theme.paint("src/"), "\x1b[01;34msrc/\x1b[0m");
    assert.equal((await (await getApi()).loadTheme("dircolors")).lookup("a.zip")?.code, "01;31");
    await assert.rejects((await getApi()).loadTheme("nonesuch"), /must be one of auto/);
  });
});
