import assert from "node:assert/strict";
import * as fc from "fast-check";
import { UserError } from "../../../../src/core/base/errors";
import { IgnoreStack, parseIgnoreFile } from "../../../../src/core/git/ignoreFile";
import { compileTreePattern } from "../../../../src/core/walk/filter/glob";
import { parseInfoFile } from "../../../../src/core/walk/filter/infoFiles";
import { compilePattern } from "../../../../src/core/walk/filter/userGlobs";
import { makeDirectory } from "../../../support/directories";
import { listVisiblePaths } from "../../../support/engine";

/** A matcher that backtracked would not end within the lifetime of the machine. */
describe("patterns that cause catastrophic backtracking", () => {
  const name = "a".repeat(200);
  for (const pattern of [
    "*a*a*a*a*a*a*a*a*a*a*b",
    `${"*?".repeat(40)}b`,
    `${"*[a]".repeat(40)}[bc]`,
    `${"*a".repeat(2000)}b`,
  ]) {
    it(`${pattern.slice(0, 22)} terminates in every option`, async () => {
      const directory = makeDirectory({
        [name]: "",
        ".gitignore": pattern,
        ".treeignore": pattern,
        ".info": `${pattern}\n\tx`,
      });
      const options = {
        hidden: false,
        info: true,
        ignoreCase: true,
        exclude: [pattern],
        dropPatterns: [pattern],
      };
      assert.deepEqual(
        await listVisiblePaths(directory, options, { filesExclude: { [pattern]: true } }),
        [name],
      );
      assert.deepEqual(await listVisiblePaths(directory, { filter: pattern }), []);
    });
  }

  it("many ** terminate on a deep path", () => {
    const [pattern, deep] = [`${"**/a/".repeat(100)}b/**/c`, `${"a/".repeat(1000)}c`];
    assert.equal(
      new IgnoreStack().withFile(parseIgnoreFile(pattern, "", false)).findIgnoringRule(deep, false),
      undefined,
    );
    assert.equal(compilePattern(pattern, false).matches("c", deep, false), false);
  });
});

describe("fuzzed rules", () => {
  const piece = fc.oneof(
    fc.constantFrom(..."*?[]{},!^-\\/|()#. \t\r\n", "**", "[:alpha:]", "..", "a", "é", "\udcff"),
    fc.string({ unit: "binary", maxLength: 2 }),
  );
  const text = fc.array(piece, { maxLength: 25, size: "max" }).map((pieces) => pieces.join(""));

  it("are matched or rejected, and never crash", async () => {
    const property = fc.property(text, text, fc.boolean(), (rules, name, flag) => {
      try {
        new IgnoreStack()
          .withFile(parseIgnoreFile(rules, "file", flag))
          .findIgnoringRule(name, flag);
        const globs = [
          compilePattern(rules, flag),
          compileTreePattern(rules, flag),
          ...parseInfoFile(rules, "file").flatMap((note) => note.globs),
        ];
        for (const glob of globs)
          assert.equal(typeof glob.matches(name, `a/${name}`, flag), "boolean");
      } catch (error) {
        assert.ok(error instanceof UserError, error);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 5000 });
  });
});
