import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { countTokens } from "gpt-tokenizer/encoding/o200k_base";
import { runTreescribe } from "../../support/cli";
import { makeDirectory } from "../../support/directories";
import { createTestRepository } from "../../support/repository";

const MODULES = Array.from({ length: 60 }, (_, index) => `src/${index.toString(36)}x.ts`);

/** Returns a repository in which `editedFile` is the only file with edits. */
function createEditedRepository(editedFile = "src/voucher.ts") {
  const repository = createTestRepository([...MODULES, editedFile, "docs/guide.md"]);
  for (const version of ["1", "2", "3"]) {
    repository.write({ [editedFile]: version });
    repository.commit();
  }
  return repository;
}

describe("--map", () => {
  it("equals the flags that it abbreviates, and later flags override it", () => {
    const cwd = createEditedRepository().directory;
    const flags = ["--tidy", "--style", "indent", "--condense", "--fit-tokens", "60"];
    const { out } = runTreescribe(["--map=60"], { cwd });
    assert.equal(out, runTreescribe(flags, { cwd }).out);
    assert.ok(countTokens(out) <= 60 && countTokens(out) > 50, out);
    assert.match(out, /^root\/\n {2}docs\/\n[^]* {4}voucher\.ts\n {4}…\n$/);
    assert.match(runTreescribe(["--map", "--style", "box"], { cwd }).out, /├── voucher\.ts\n/);
  });

  it("reports the minimum token count if the budget is too small", () => {
    const { code, err } = runTreescribe(["--map=1"], { cwd: makeDirectory(["a", "b"]) });
    assert.equal(code, 1);
    assert.ok(err.includes(`(${countTokens("root/\n  …\n")} tokens)`), err);
  });
});

describe("ranking by recent commits", () => {
  it("applies to a line budget, and to a subdirectory with non-ASCII names", () => {
    const cwd = createEditedRepository("src/쿠폰.ts").directory;
    assert.match(runTreescribe(["--tidy", "--fit", "12", "src"], { cwd }).out, /쿠폰\.ts/);
  });

  it("falls back to the structural ranking without git and in a shallow clone", () => {
    const repository = createEditedRepository();
    const args = ["--map=60", "--no-root"];
    const expected = runTreescribe(args, { cwd: repository.directory, env: { PATH: "" } });
    assert.deepEqual([expected.code, expected.err], [0, ""]);
    assert.doesNotMatch(expected.out, /voucher/);
    assert.equal(runTreescribe(args, { cwd: repository.clone("--depth=1") }).out, expected.out);
  });

  for (const flags of ["--map=60", "--fit 14", "--fit 14 --style paths", "--fit-tokens 300 -J"]) {
    it(`gives a live block with ${flags} the same check result in a shallow clone`, () => {
      const repository = createEditedRepository();
      const cwd = repository.directory;
      const getExitCodes = () => {
        repository.commit();
        const clones = [cwd, repository.clone("--depth=1")];
        return clones.map((clone) => runTreescribe(["--check"], { cwd: clone }).code);
      };
      const readDocument = () => fs.readFileSync(path.join(cwd, "README.md"), "utf8");
      repository.write({ "README.md": `<!-- treescribe . ${flags} -->\n\`\`\`text\n\`\`\`\n` });
      assert.equal(runTreescribe(["--update", "README.md"], { cwd }).code, 0);
      const document = readDocument();
      if (!/paths|-J/.test(flags)) assert.match(document, /voucher\.ts/);
      assert.deepEqual(getExitCodes(), [0, 0]);

      for (const version of ["1", "2", "3", "4"]) {
        repository.write({ "src/zx.ts": version });
        repository.commit();
      }
      runTreescribe(["--update", "README.md"], { cwd });
      assert.equal(readDocument(), document);

      repository.remove("docs");
      assert.deepEqual(getExitCodes(), [1, 1]);
    });
  }

  it("adds and removes the elision rows of a stored map", () => {
    const repository = createTestRepository(["src/a.ts", "src/b.ts"]);
    const update = () => {
      assert.equal(runTreescribe(["--update", "README.md"], { cwd: repository.directory }).code, 0);
      return fs.readFileSync(path.join(repository.directory, "README.md"), "utf8");
    };
    repository.write({ "README.md": "<!-- treescribe src --map=40 -->\n```text\n```\n" });
    const complete = update();
    repository.write(MODULES);
    assert.equal(update().match(/…/g)?.length, 1);
    for (const file of MODULES) repository.remove(file);
    assert.equal(update(), complete);
  });
});
