import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { installCondaPackage } from "../../../scripts/test/conda.mjs";
import { createCommittedRepository } from "../../support/checkouts";
import { getCliPath, run } from "../../support/cli";
import { makeDirectory, writeFiles } from "../../support/directories";
import { toMarkedBlock } from "../../support/documents";
import { createIsolatedGit } from "../../support/git";
import { posix, withProgram } from "../../support/platform";
import { createProjectCopy } from "../../support/projectCopy";

const root = process.env.TREESCRIBE_ROOT!;

for (const npmMajor of [11, 12]) {
  posix.describe(`the documented installs with npm ${npmMajor} (slow)`, () => {
    // Without the variables that `npm test` sets for its own script.
    const env: NodeJS.ProcessEnv = Object.fromEntries(
      Object.entries(process.env).filter(
        ([name]) => !/^npm_(config_(local_|global_)?prefix|package|lifecycle)/.test(name),
      ),
    );

    function runProgram(program: string, args: string[], cwd: string, variables = {}) {
      const options = { cwd, env: { ...env, ...variables }, timeout: 600_000 };
      const { status, stdout, stderr } = spawnSync(program, args, options);
      return { status, stdout: String(stdout).trim(), log: `${stdout}${stderr}` };
    }

    /** Returns the stdout of npm, which must succeed without a warning. */
    function runNpm(cwd: string, ...args: string[]) {
      const { status, stdout, log } = runProgram("npm", args, cwd);
      assert.equal(status, 0, log);
      assert.doesNotMatch(log, /npm warn/i);
      return stdout;
    }

    function assertCommandRuns(binDirectory: string) {
      const cwd = makeDirectory(["src/a"], "app");
      const { out } = run(path.join(binDirectory, "treescribe"), ["--tidy"], { cwd });
      assert.equal(out, "app/\n└── src/\n    └── a\n");
    }

    function assertTarballInstalls(tarballPath: string) {
      const [prefix, project] = [makeDirectory(), makeDirectory({ "package.json": "{}" })];
      runNpm(prefix, "install", "--global", "--prefix", prefix, tarballPath);
      assertCommandRuns(path.join(prefix, "bin"));
      runNpm(project, "install", "--save-dev", tarballPath);
      assertCommandRuns(path.join(project, "node_modules/.bin"));
      const manifestPath = path.join(project, "node_modules/treescribe/package.json");
      assert.equal(JSON.parse(fs.readFileSync(manifestPath, "utf8")).scripts, undefined);
    }

    let repository: string;
    beforeAll(() => {
      repository = createProjectCopy();
      env.npm_config_prefer_offline = "true";
      const directory = makeDirectory({ "package.json": "{}" });
      runNpm(directory, "install", `npm@${npmMajor}`);
      env.PATH = `${directory}/node_modules/.bin:${env.PATH}`;
      assert.equal(parseInt(runNpm(directory, "--version")), npmMajor);
    });

    it("install the tarball of npm pack, which restores package.json", () => {
      runNpm(repository, "pack");
      assert.equal(createIsolatedGit().git(repository, "status", "--porcelain"), "");
      assertTarballInstalls(path.join(repository, fs.globSync("*.tgz", { cwd: repository })[0]));
    });

    it("install the tarball of a git URL", () => {
      const directory = makeDirectory();
      const name = runNpm(directory, "pack", "--allow-git=all", `git+file://${repository}`);
      assertTarballInstalls(path.join(directory, name));
    });

    it("install a git URL in a project", () => {
      const [project, url] = [makeDirectory({ "package.json": "{}" }), `git+file://${repository}`];
      runNpm(project, "config", "set", "allow-git=root", "--location=project");
      runNpm(project, "pkg", "set", "--json", `allowScripts[${url}]=false`);
      runNpm(project, "install", "--save-dev", url);
      assertCommandRuns(path.join(project, "node_modules/.bin"));
    });

    withProgram("micromamba").it("install the pre-commit hook from a few packages", () => {
      const preCommit = path.join(installCondaPackage("pre-commit"), "bin/pre-commit");
      const rev = createIsolatedGit().git(repository, "rev-parse", "HEAD").trim();
      const config = { repos: [{ repo: repository, rev, hooks: [{ id: "treescribe" }] }] };
      const { top, git } = createCommittedRepository({
        ".pre-commit-config.yaml": JSON.stringify(config),
        "README.md": toMarkedBlock("src", "src/\n└── a"),
        "src/a": "",
      });
      const variables = { PRE_COMMIT_HOME: makeDirectory(), npm_config_cache: makeDirectory() };
      const passed = runProgram(preCommit, ["run"], top, variables);
      assert.equal(passed.status, 0, passed.log);

      const cacheKeys = runProgram("npm", ["cache", "ls"], top, variables).stdout;
      const tarballCount = cacheKeys.match(/\.tgz$/gm)?.length ?? 0;
      assert.ok(tarballCount > 0 && tarballCount < 30, `${tarballCount} packages were fetched`);

      writeFiles(top, ["src/b"]);
      git("add", "src/b");
      const failed = runProgram(preCommit, ["run"], top, variables);
      assert.equal(failed.status, 1);
      assert.match(failed.log, /^\+└── b$/m);
    });
  });
}

describe("an old Node.js", () => {
  const runAs = (version: string, script: string) => {
    const pretend = `Object.defineProperty(process.versions, "node", { value: "${version}" });`;
    const preload = path.join(makeDirectory({ "version.js": pretend }), "version.js");
    return run(process.execPath, ["-r", preload, script, "--version"]);
  };

  it("is rejected by the command before 22, and by the scripts before 26", () => {
    for (const [script, version] of [
      [getCliPath(), "20.20.2"],
      [path.join(root, "scripts/cli.mjs"), "24.9.0"],
    ]) {
      const { code, err } = runAs(version, script);
      const message = `treescribe: Node.js 26 or later is needed, and this is ${version}.\n`;
      assert.deepEqual([code, err], [1, message]);
    }
  });

  it("is distinguished from a version that runs the command", () => {
    for (const version of ["22.0.0", "26.0.0", "100.1.0"])
      assert.equal(runAs(version, getCliPath()).code, 0);
  });
});
