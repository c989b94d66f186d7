import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { hash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import YAML from "yaml";
import { createCommittedRepository } from "../../support/checkouts";
import { runTreescribe } from "../../support/cli";
import { makeDirectory, writeFiles } from "../../support/directories";
import { toMarkedBlock } from "../../support/documents";
import { posix } from "../../support/platform";
import { createProjectCopy } from "../../support/projectCopy";

const root = process.env.TREESCRIBE_ROOT!;
const readYaml = (name: string) => YAML.parse(fs.readFileSync(path.join(root, name), "utf8"));

const createMarkedRepository = () =>
  createCommittedRepository({
    "src/a": "",
    "my docs/tree.md": toMarkedBlock("../src", "src/\n└── a"),
    "other.md": "# No trees\n",
  });

const NAMES = ["cart", "list", "main", "old", "pay", "user"].map((name) => `${name}.ts`);

/** The README's tree has no marker. Its row for old.ts, on line 10, has been stale for a while. */
function createUnmarkedRepository() {
  const rows = NAMES.map((name, at) => `${at < 5 ? "├" : "└"}── ${name}\n`).join("");
  const project = createCommittedRepository({
    "README.md": `# Shop\n\n## Project structure\n\n\`\`\`\nsrc/\n${rows}\`\`\`\n`,
    ...Object.fromEntries(NAMES.map((name) => [`src/${name}`, name])),
  });
  const remove = (name: string, subject = `Drop ${name}`) => {
    project.git("rm", `src/${name}`);
    project.git("commit", "-m", subject);
    return project.git("rev-parse", "HEAD").trim();
  };
  return { ...project, remove, base: remove("old.ts") };
}

/** Runs the action's step as a runner would, and reads its log by the runner's rules. */
function runAction(cwd: string, inputValues: Record<string, string> = {}, variables = {}) {
  const { inputs, runs } = readYaml("action.yml");
  const [step] = runs.steps;
  const interpolateInputs = (text: string) =>
    text.replace(
      /\$\{\{ inputs\.(\w+) \}\}/,
      (_, name) => inputValues[name] ?? inputs[name].default,
    );
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^GITHUB_/.test(name))),
    ...Object.fromEntries(
      Object.entries<string>(step.env).map(([key, is]) => [key, interpolateInputs(is)]),
    ),
    GITHUB_ACTION_PATH: root,
    GITHUB_WORKSPACE: cwd,
    ...variables,
  };
  const args = ["--noprofile", "--norc", "-eo", "pipefail", "-c", `exec 2>&1; ${step.run}`];
  const { status, stdout: log } = spawnSync("bash", args, { cwd, env, encoding: "utf8" });
  const commands = log
    .replace(/^::stop-commands::(.+)\n[^]*?^::\1::\n/gm, "")
    .split(/[\r\n]/)
    .filter((line) => /^\s*::|##\[/.test(line));
  return { status, log, commands, places: commands.map((line) => line.split(/,?title=/)[0]) };
}

posix.describe("the GitHub action", () => {
  const createEventEnv = (event: object) => ({
    GITHUB_EVENT_PATH: path.join(makeDirectory({ event: JSON.stringify(event) }), "event"),
  });

  /** A pull request that deletes pay.ts, while main has deleted user.ts since its event. */
  function createPullRequest(subject?: string) {
    const { top, git, gitIn, remove, base } = createUnmarkedRepository();
    git("checkout", "-b", "topic");
    const head = remove("pay.ts", subject);
    git("checkout", "main");
    remove("user.ts");
    git("checkout", "-b", "merged");
    git("merge", "topic");
    const checkOut = (branch: string) => {
      const cwd = makeDirectory();
      git("clone", "--depth=1", "-b", branch, pathToFileURL(top).href, cwd);
      return cwd;
    };
    const event = createEventEnv({ pull_request: { base: { sha: base }, head: { sha: head } } });
    return { checkOut, event, gitIn, base };
  }
  const at = (...lines: number[]) => lines.map((line) => `::error file=README.md,line=${line}`);

  it("takes paths and flags as text", () => {
    const { top: cwd } = createMarkedRepository();
    assert.equal(runAction(cwd).status, 0);
    writeFiles(cwd, ["src/b"]);
    const { log, places } = runAction(cwd);
    assert.match(log, /^\+└── b$/m);
    assert.match(places.join("\n"), /^::error file=my docs\/tree\.md,line=\d+$/);
    assert.equal(
      runAction(cwd, { paths: "other.md\nmy docs\n", flags: "--no-unmarked" }).status,
      1,
    );
    assert.equal(runAction(cwd, { paths: "other.md" }).status, 0);
    assert.match(runAction(cwd, { paths: "$(touch made)" }).log, /\$\(touch made\): /);
    assert.match(runAction(cwd, { whole: "yes" }).log, /"whole" must be true or false/);
  });

  it("takes globs, and rejects one that matches nothing", () => {
    const { top: cwd } = createMarkedRepository();
    const ignored = { ".gitignore": "out", "out/copy.md": toMarkedBlock("../src", "src/") };
    writeFiles(cwd, { "src/b": "", "[o].md": "", ...ignored });
    const expected = { "**/*.md": 1, "./my*/**": 1, "*.md\r\n[o].md": 0, "**/copy.md": 2 };
    for (const [paths, status] of Object.entries(expected))
      assert.equal(runAction(cwd, { paths }).status, status, paths);
  });

  it("reports only a pull request's own deletions, in a shallow checkout", () => {
    const { checkOut, event, base } = createPullRequest();
    for (const [branch, variables] of [
      ["merged", event],
      ["topic", event],
      ["topic", { GITHUB_BASE_REF: "main" }],
      ["topic", createEventEnv({ merge_group: { base_sha: base } })],
    ] as const) {
      const { status, places } = runAction(checkOut(branch), {}, variables);
      assert.deepEqual([status, places], [1, at(11)], branch);
    }
  });

  it("takes --tracked on a pull request", () => {
    const { checkOut, event } = createPullRequest();
    assert.deepEqual(runAction(checkOut("merged"), { flags: "--tracked" }, event).places, at(11));
  });

  it("checks everything on a push, and on a pull request if it is asked to", () => {
    const { checkOut, event } = createPullRequest();
    assert.deepEqual(runAction(checkOut("topic"), {}, createEventEnv({})).places, at(10, 11));
    assert.deepEqual(runAction(checkOut("topic"), { whole: "true" }, event).places, at(10, 11));
  });

  it("warns if it cannot fetch, and still checks", () => {
    const { checkOut, event, gitIn } = createPullRequest();
    const cwd = checkOut("merged");
    gitIn(cwd, "remote", "set-url", "origin", makeDirectory());
    writeFiles(cwd, { "live.md": toMarkedBlock("src", "src/") });
    const { status, commands } = runAction(cwd, {}, event);
    assert.equal(status, 1);
    assert.match(commands.join("\n"), /^::warning.*history.*\n::warning.*every tree is checked/);
  });

  it("executes no workflow command from a file name, a line or a commit subject", () => {
    const { checkOut, event } = createPullRequest("100% ##[warning]subject");
    const cwd = checkOut("merged");
    const odd = "a,b:\n::warning::name.md";
    writeFiles(cwd, { [odd]: `${toMarkedBlock("src", "src/").trimEnd()}\n::warning::line\n` });
    const { log, commands } = runAction(cwd, {}, event);
    assert.match(log, /^ \\u003a:warning::line$/m);
    assert.equal(commands.length, 2);
    assert.ok(commands.every((line) => line.startsWith("::error file=")));
    assert.match(commands.join("\n"), /100%25 ##\[warning\]subject/);
    assert.match(commands.join("\n"), /file=a%2Cb%3A%0A%3A%3Awarning%3A%3Aname\.md,line=/);
  });

  describe("on a runner whose Node.js is older than 26", () => {
    const RELEASE = "node-v26.0.0-linux-x64";

    /** A local mirror of nodejs.org, whose release links to the Node.js that runs the tests. */
    function createRunner() {
      const directory = makeDirectory({
        "old/node": "#!/bin/sh\necho v24.0.0\n",
        [`${RELEASE}/bin/node`]: { link: process.execPath },
        "latest-v26.x/SHASUMS256.txt": "",
        "github-path": "",
      });
      fs.chmodSync(path.join(directory, "old/node"), 0o755);
      const archivePath = path.join(directory, `latest-v26.x/${RELEASE}.tar.gz`);
      spawnSync("tar", ["-czf", archivePath, RELEASE], { cwd: directory });
      const checksum = hash("sha256", fs.readFileSync(archivePath));
      writeFiles(directory, { "latest-v26.x/SHASUMS256.txt": `${checksum}  ${RELEASE}.tar.gz\n` });
      const variables = {
        PATH: `${directory}/old:${process.env.PATH}`,
        GITHUB_PATH: path.join(directory, "github-path"),
        NODEJS_ORG_MIRROR: pathToFileURL(directory).href,
        RUNNER_OS: "Linux",
        RUNNER_ARCH: "X64",
        RUNNER_TEMP: makeDirectory(),
      };
      return { archivePath, variables };
    }

    it("downloads Node.js 26, and leaves the PATH of later steps unchanged", () => {
      const { variables } = createRunner();
      const { status, log } = runAction(createMarkedRepository().top, {}, variables);
      assert.equal(status, 0, log);
      assert.match(log, /1 tree/);
      assert.equal(fs.readFileSync(variables.GITHUB_PATH, "utf8"), "");
    });

    it("fails if the download is corrupt or missing", () => {
      const { archivePath, variables } = createRunner();
      fs.appendFileSync(archivePath, "x");
      const corrupt = runAction(makeDirectory(), {}, variables);
      fs.rmSync(archivePath);
      const missing = runAction(makeDirectory(), {}, variables);
      assert.deepEqual([corrupt.status, missing.status], [2, 2]);
      assert.match(corrupt.commands.join(), /^::error.*checksum/);
      assert.match(missing.commands.join(), /^::error.*Downloading .* failed/);
    });
  });

  it("builds itself from a few packages (slow)", () => {
    const GITHUB_ACTION_PATH = createProjectCopy();
    const { status, log } = runAction(
      createMarkedRepository().top,
      { paths: "**/*.md" },
      { GITHUB_ACTION_PATH },
    );
    assert.equal(status, 0, log);
    assert.doesNotMatch(log, /npm warn/);
    const record = path.join(GITHUB_ACTION_PATH, "node_modules/.package-lock.json");
    const installed = Object.entries(JSON.parse(fs.readFileSync(record, "utf8")).packages);
    const locked = readYaml("package-lock.json").packages;
    assert.ok(installed.length < 30, `${installed.length} packages`);
    for (const [place, { version }] of installed) assert.equal(version, locked[place].version);
  });
});

posix.describe("the hooks for pre-commit", () => {
  const listHookArguments = (): string[][] =>
    readYaml(".pre-commit-hooks.yaml").map(({ entry }) => entry.split(" ").slice(1));

  it("skip untracked files, and check or update a marked tree", () => {
    const [check, update] = listHookArguments();
    const { top: cwd, git } = createMarkedRepository();
    writeFiles(cwd, ["src/scratch", "src/b"]);
    assert.equal(runTreescribe(check, { cwd }).code, 0);
    git("add", "src/b");
    assert.deepEqual(
      [check, update, check].map((args) => runTreescribe(args, { cwd }).code),
      [1, 0, 0],
    );
  });

  it("stop a commit for what it deletes, and not for an existing error", () => {
    const [check] = listHookArguments();
    const { top: cwd, git } = createUnmarkedRepository();
    assert.equal(runTreescribe(check, { cwd }).code, 0);
    git("rm", "src/pay.ts");
    const { code, out } = runTreescribe(check, { cwd });
    assert.deepEqual([code, out], [1, "README.md:11: src/pay.ts\n"]);
  });
});
