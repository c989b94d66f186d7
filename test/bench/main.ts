import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { renderTreeText } from "../support/engine";
import { measureHook } from "./check";
import {
  benchDirectory,
  createPackagesFixture,
  createFlatFixture,
  createNestedFixture,
  createPathListFixture,
  createRepositoryFixture,
} from "./fixtures";
import { measureGrowth } from "./growth";
import {
  cli,
  flattenString,
  launch,
  captureOutput,
  measurePeakMemory,
  measureAlternately,
  report,
  reportFailure,
  root,
} from "./measure";

export { computeMedian, report } from "./measure";
export { cloneRepository, measureCommand, measureMcpServer } from "./repository";

const ROUNDS = 15;

/** Checks that both give the same rows, then times both. */
async function compareWithTree(
  title: string,
  flags: string,
  cwd: string,
  target?: number,
  rounds = ROUNDS,
) {
  const [ours, theirs] = [cli, ["tree"]].map((program) => [...program, ...flags.split(" ")]);
  // tree's total is wrong under --du.
  const [a, b] = [ours, theirs].map((command) =>
    captureOutput(command, cwd).replace(/ *\d+ bytes used in /, ""),
  );
  if (a !== b || a === "") return reportFailure(title, "The outputs differ");
  const [time, other] = await measureAlternately(
    rounds,
    () => launch(ours, cwd),
    () => launch(theirs, cwd),
  );
  report(`${title}, against \`tree\``, time, other, target);
}

/** Each set of flags, with its target. */
type Targets = Record<string, number | undefined>;

export async function measureDirectory(
  directory: string,
  targets: Targets = { "-a": undefined, "-a --du": undefined, "-asDp": undefined },
  name = directory,
) {
  if (!fs.existsSync(directory)) return console.log(`| \`${name}\` | Not on this machine | | | |`);
  const entries = captureOutput(["tree", "-ai", "--noreport"], directory).split("\n").length - 2;
  for (const [flags, target] of Object.entries(targets)) {
    const title = `\`${flags} ${name}\` (${entries.toLocaleString("en")} entries)`;
    await compareWithTree(title, flags, directory, target);
  }
}

export const parts = {
  async real() {
    await measureDirectory("/usr", { "-a": 0.5, "-a --du": 1 });
    await measureDirectory("/usr/share", { "-a": 0.75, "-a --du": 1.25, "-asDp": 1 });
    const modules = path.join(root, "node_modules");
    await measureDirectory(modules, { "-a": 1 }, "node_modules");
    await measureDirectory(
      createPackagesFixture(modules, 20_000),
      { "-a": 1 },
      "part-of-node_modules",
    );
  },
  async seeded() {
    await compareWithTree(
      "`--gitignore`, 500 ignore files",
      "--gitignore",
      createRepositoryFixture(150_000),
      1,
      3,
    );
    await compareWithTree(
      "`-a`, 100,000 in one directory",
      "-a",
      createFlatFixture(100_000),
      undefined,
      3,
    );
    await compareWithTree(
      "`--fromfile`, a million paths",
      "--fromfile paths",
      createPathListFixture(),
      1,
      3,
    );
  },
  async start() {
    const cwd = createNestedFixture(100);
    const [time, bare] = await measureAlternately(
      21,
      () => launch(cli, cwd),
      () => launch([process.execPath, "-e", "0"], cwd),
    );
    report("100 entries, against `node -e 0`", time, bare, 1.4);
  },
  async describe() {
    // This project's own modules, most of which have a doc comment to read.
    const cwd = path.join(root, "src/core");
    const plain = [...cli, "--tidy", "--fit", "100"];
    const described = [...plain, "--describe"];
    if (!captureOutput(described, cwd).includes("  # "))
      return reportFailure("`--describe`", "No row has a comment");
    const [time, other] = await measureAlternately(
      21,
      () => launch(described, cwd),
      () => launch(plain, cwd),
    );
    report("100 rows with `--describe`, against the same without", time, other, 2);
  },
  hook: measureHook,
  growth: measureGrowth,
};

/** These take minutes, so they run only when they are named. */
export const longParts = {
  async scale() {
    const directories = [15_000, 150_000, 1_500_000].map(createNestedFixture);
    await compareWithTree("`-a`, 1.5 million entries", "-a", directories[2], undefined, 3);
    const times = await measureAlternately(
      3,
      ...directories.map((directory) => () => launch([...cli, "-a"], directory)),
    );
    report("150,000 entries, against 15,000", times[1], times[0], 12);
    report("1.5 million entries, against 150,000", times[2], times[1], 12);
    for (const flags of ["-a", "-a -s -D -p"]) {
      const peak = measurePeakMemory(flags.split(" "), directories[2]);
      report(`Peak memory of \`${flags}\`, 1.5 million entries`, peak, undefined, 150, "MB");
    }
  },
};

export function printHeading() {
  fs.mkdirSync(benchDirectory, { recursive: true });
  const tree = captureOutput(["tree", "--version"], ".").split(" ").slice(0, 2).join(" ");
  console.log(
    `${os.availableParallelism()} cores of ${os.cpus()[0].model}, ${os.type()}, Node.js ${process.version}, ${tree}\n`,
  );
  console.log("| Work | Treescribe | Other | Ratio | Target |\n| --- | --- | --- | --- | --- |");
}

/** Returns the time of the command with `flags`, for the comparison with an action in the editor. */
export async function measureFlags(flags: string, directory: string) {
  const [time] = await measureAlternately(5, () =>
    launch([...cli, ...flags.split(" ")], directory),
  );
  return time;
}

/** For the comparison with the editor. */
export async function timeTidyTree(directory: string) {
  const text = await renderTreeText(directory);
  const [time] = await measureAlternately(1, async () =>
    flattenString(await renderTreeText(directory)),
  );
  return { text, time };
}
