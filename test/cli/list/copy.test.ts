import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { runTreescribe } from "../../support/cli";
import { makeDirectory, writeFiles } from "../../support/directories";
import { posix } from "../../support/platform";

posix.describe("--copy", () => {
  const TREE = ".\n└── café\n    └── 茶.txt\n";

  /** Runs the command with a PATH that has only stand-in clipboard programs, which run `script`. */
  function runWithClipboard(script: string | undefined, ...args: string[]) {
    const [cwd, PATH] = [makeDirectory(), makeDirectory()];
    writeFiles(cwd, { "café/茶.txt": "" });
    for (const name of script ? ["xclip", "pbcopy"] : [])
      fs.writeFileSync(path.join(PATH, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    const CLIPBOARD = path.join(PATH, "clipboard.txt");
    const env = { PATH, CLIPBOARD, LS_COLORS: "di=01;34" };
    const result = runTreescribe(["--copy", "--style", "box", ...args], { cwd, env });
    return { ...result, readClipboard: () => fs.readFileSync(CLIPBOARD, "utf8") };
  }
  const STORE = '/bin/cat > "$CLIPBOARD"';

  it("prints the tree and copies it", () => {
    const { code, out, readClipboard } = runWithClipboard(STORE);
    assert.deepEqual([code, out, readClipboard()], [0, TREE, TREE]);
  });

  it("copies no color or hyperlink codes", () => {
    const { out, readClipboard } = runWithClipboard(STORE, "-C", "--hyperlink");
    assert.ok(out.includes("\x1b[01;34m") && out.includes("\x1b]8;;"));
    assert.equal(readClipboard(), TREE);
  });

  it.each([
    [undefined, /^treescribe: Cannot copy to the clipboard: \w+ is not installed\.\n$/],
    ['echo "Cannot open display" >&2; /bin/cat >/dev/null; /bin/sleep 0.2; exit 1', /open display/],
  ])("prints the tree and the cause of a failure (%#)", (script, expected) => {
    const { code, out, err } = runWithClipboard(script);
    assert.deepEqual([code, out], [1, TREE]);
    assert.match(err, expected);
  });
});
