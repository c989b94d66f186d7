import assert from "node:assert/strict";
import path from "node:path";
import { runTreescribe } from "../../support/cli";
import { makeDirectory, writeFiles } from "../../support/directories";

describe("operands under --tidy", () => {
  const runTidy = (...args: string[]) => {
    const cwd = path.join(makeDirectory(), "shop");
    const files = ["till/src/sum.ts", "till/src/tax.ts", "till/a.log", "kiosk/src/screen.ts"];
    writeFiles(path.dirname(cwd), {
      ...Object.fromEntries(files.map((file) => [`shop/${file}`, ""])),
      "shop/.gitignore": "*.log\n",
    });
    return runTreescribe(["--tidy", "--style", "indent", ...args], { cwd });
  };

  it.each([
    [["till/src/sum.ts"], "shop/\n  till/\n    src/\n      sum.ts\n"],
    [["till/src/tax.ts", "./till/src/sum.ts"], "src/\n  sum.ts\n  tax.ts\n"],
    [["till/a.log", "till/src/"], "till/\n  src/\n    sum.ts\n    tax.ts\n  a.log\n"],
    [["till/src", "till"], "till/\n  src/\n    sum.ts\n    tax.ts\n"],
    [
      ["-L", "1", "till/src", "kiosk"],
      "shop/\n  kiosk/\n    src/\n  till/\n    src/\n      sum.ts\n      tax.ts\n",
    ],
  ])("renders %j as one tree", (args, expected) => {
    const { code, out } = runTidy(...args);
    assert.deepEqual([code, out], [0, expected]);
  });

  it("reports an operand that does not exist, and renders the others", () => {
    const { code, out } = runTidy("missing", "till/src/sum.ts", "till/src/tax.ts");
    assert.equal(code, 2);
    assert.equal(out, "src/\n  sum.ts\n  tax.ts\nmissing  [error opening dir]\n");
  });
});
