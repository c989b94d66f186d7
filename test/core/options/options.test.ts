import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import * as fc from "fast-check";
import { generateFiles } from "../../../scripts/generate/files";
import { UserError } from "../../../src/core/base/errors";
import { optionEntries, tidyDefaults, treeDefaults } from "../../../src/core/options/optionTable";
import { parseFlags } from "../../../src/core/options/parseFlags";
import { diffOptions, readOptions } from "../../../src/core/options/readSettings";
import { joinShellArguments, splitShellArguments } from "../../../src/core/options/shellArguments";
import { toFlags } from "../../../src/core/options/toFlags";

const parseChangedOptions = (line: string) =>
  diffOptions(parseFlags(splitShellArguments(line)).options, treeDefaults);

describe("flags", () => {
  for (const [line, expected] of [
    ["-adL 2", { maxDepth: 2, hidden: true, foldersOnly: true }],
    ["-L12a", { maxDepth: 12, hidden: true }],
    ["-LI 2 x -I y", { maxDepth: 2, dropPatterns: ["x", "y"] }],
    ["--sort=mtime", { sort: "modified" }],
    ["--report --style plus", { style: "plus" }],
    ["--style=plus", { style: "plus", report: false }],
    ["-r -U --dirsfirst", { sort: "none" }],
    ["-a --opt-toggle -a -s -s -d", { foldersOnly: true, toggleFlags: true }],
    ["-- -a", {}],
  ] as const) {
    it(`parses ${line}`, () => assert.deepEqual(parseChangedOptions(line), expected));
  }

  it("lets later flags override --tidy", () => {
    const { options } = parseFlags(["--tidy", "--style", "plus", "--no-gitignore"]);
    assert.deepEqual(diffOptions(options, tidyDefaults), {
      gitignore: false,
      style: "plus",
      tidy: true,
    });
  });

  for (const [line, message] of [
    ["--dirfirst", "Unknown flag --dirfirst. Did you mean --dirsfirst?"],
    ["--style bx", /not "bx"\. Did you mean box\?/],
    ["-L 0", '-L must be a whole number greater than 0, not "0".'],
    ["-L", "-L needs a value: LEVEL."],
    ["--prune=1", "--prune takes no value."],
    ["--acl", /--acl is a flag of newer tree versions/],
    ["--format json", "Unknown flag --format. Did you mean --style?"],
    ["--depth=2", "Unknown flag --depth. Did you mean -L?"],
    ["-depth 2", /Did you mean -L\?/],
    ["--json", "Unknown flag --json. Did you mean -J?"],
    ["-V", "Unknown flag -V. Did you mean --version?"],
    ["-Z", "Unknown flag -Z."],
    ["--style md", /not "md"\. Did you mean markdown\?/],
    ["--sort md", /not "md"\.$/],
    ["-I 'a", "A ' quote is not closed."],
  ] as const) {
    it(`rejects ${line}`, () => assert.throws(() => parseChangedOptions(line), { message }));
  }

  it("rejects flags that write or read other files if isRestricted is set", () => {
    for (const flag of ["-o", "-R", "--hintro", "--gitfile"]) {
      assert.throws(
        () => parseFlags([flag, "x"], { isRestricted: true }),
        /only on the command line/,
      );
    }
  });

  const names = optionEntries.flatMap(([, option]) => option.flags.map((flag) => flag.name));
  it("assigns each flag to exactly one option", () =>
    assert.equal(new Set(names).size, names.length));

  it("returns options or throws a UserError for any arguments", async () => {
    const word = fc.oneof(
      fc.constantFrom(...names, "2", "=", "--", "'", '"', "constructor"),
      fc.string({ unit: "binary" }),
    );
    const property = fc.property(
      fc.array(word),
      fc.constantFrom(" ", "=", ""),
      (words, separator) => {
        try {
          parseFlags(splitShellArguments(words.join(separator)));
        } catch (error) {
          assert.ok(error instanceof UserError, error);
        }
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 3000 });
  });

  it("round-trips arguments through joinShellArguments and splitShellArguments", () =>
    fc.assert(
      fc.property(fc.array(fc.string()), (words) =>
        assert.deepEqual(splitShellArguments(joinShellArguments(words)), words),
      ),
      { seed: 1 },
    ));

  it("round-trips options through toFlags and parseFlags", async () => {
    const overridesArbitrary = fc.record(
      {
        style: fc.constantFrom("box", "plus", "json", "html"),
        maxDepth: fc.nat(3),
        hidden: fc.boolean(),
        report: fc.boolean(),
        root: fc.constantFrom(true, false, "a b"),
        sort: fc.constantFrom("natural", "size", "changed"),
        group: fc.constantFrom("mixed", "filesFirst"),
        exclude: fc.subarray(["*.a", "b c"]),
        defaultExclude: fc.subarray([".git", "x"]),
        columns: fc.subarray(["size", "date"]),
      },
      { requiredKeys: [] },
    );
    const property = fc.property(overridesArbitrary, (overrides) => {
      const options = { ...tidyDefaults, ...overrides };
      assert.deepEqual(
        diffOptions(parseFlags(toFlags(options), { baseOptions: tidyDefaults }).options, options),
        {},
      );
    });
    await fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe("settings", () => {
  it("names an invalid setting", () =>
    assert.throws(() => readOptions({ maxDepth: "deep" }), {
      setting: "maxDepth",
      message: /treescribe\.maxDepth must be a whole number/,
    }));

  it("suggests the closest name", () =>
    assert.throws(() => readOptions({ maxdepht: 1 }), /Did you mean maxDepth/));

  it("match package.json and the reference pages (else: npm run generate)", () => {
    const root = process.env.TREESCRIBE_ROOT!;
    for (const [name, text] of Object.entries(generateFiles(root))) {
      assert.equal(fs.readFileSync(path.join(root, name), "utf8"), text, name);
    }
  });
});
