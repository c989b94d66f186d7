import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { ensureFixture } from "./fixtures";
import {
  cli,
  launch,
  measurePeakMemory,
  measureAlternately,
  report,
  reportFailure,
} from "./measure";

const MIB = 2 ** 20;
const toCodeBlock = (rows: string) => `\`\`\`text\n${rows}\`\`\`\n`;
const times = (count: number, text: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => text(index)).join("");

function write(directory: string, file: string, text = "") {
  fs.mkdirSync(path.dirname(path.join(directory, file)), { recursive: true });
  fs.writeFileSync(path.join(directory, file), text);
}

/** The time of a whole process. A run that ends otherwise than expected is a failed row. */
async function measureProcess(command: string[], cwd: string, code = 0) {
  const [time] = await measureAlternately(1, () => {
    const { status, signal } = launch(command, cwd, 120_000);
    if (status !== code) reportFailure(path.basename(cwd), `Ended with ${status ?? signal}`);
  });
  return time;
}

const PACKAGE_TREE = toCodeBlock(
  "./\n├── src/\n│   ├── index.ts\n│   └── main.ts\n└── package.json\n",
);
const READMES = {
  live: `<!-- treescribe . -->\n\n${PACKAGE_TREE}`,
  kept: `<!-- treescribe . --keep -->\n\n${PACKAGE_TREE}`,
  unmarked: PACKAGE_TREE,
  unmatched: toCodeBlock("shop/\n├── cart/\n│   ├── add.go\n│   └── pay.go\n└── go.mod\n"),
};

function createMonorepo(kind: string, packages: number) {
  return ensureFixture(`packages-${kind}-${packages}`, (top) => {
    for (let index = 0; index < packages; index++) {
      const directory = path.join(top, `packages/p${index}`);
      for (const file of ["src/index.ts", "src/main.ts", "package.json"]) write(directory, file);
      write(directory, "README.md", `# p${index}\n\n## Layout\n\n${READMES[kind]}`);
    }
    execFileSync("git", ["init", "-q"], { cwd: top });
    execFileSync("git", ["add", "."], { cwd: top });
    launch([...cli, "--update"], top);
  });
}

async function measureManyPackages() {
  for (const kind of Object.keys(READMES)) {
    const few = await measureProcess([...cli, "--check"], createMonorepo(kind, 100));
    const many = await measureProcess([...cli, "--check"], createMonorepo(kind, 1000));
    report(`\`--check\`, ${kind} trees in 1,000 packages, against 100`, many, few, 12);
  }
}

/** The heap may grow in step with the document: 256 MB for 4 MiB. */
async function measureLongLists() {
  for (const size of [4, 31]) {
    // Without the two names on top, the document would be passed over unread.
    const cwd = ensureFixture(`list-rows-${size}`, (directory) =>
      write(directory, "README.md", `- a.b\n- c.d\n${"- a\n".repeat((size * MIB) / 4)}`),
    );
    const heap = size * 64;
    const command = [cli[0], `--max-old-space-size=${heap}`, cli[1], "--check", "README.md"];
    report(
      `\`--check\`, ${size} MiB of list rows, in a ${heap} MB heap`,
      await measureProcess(command, cwd),
    );
  }
}

/** A directory of files, and a block that comments on all of them but the newest. */
async function measureCommentedBlock() {
  const update = (rows: number) => {
    const formatFileName = (index: number) => `file-${String(index).padStart(4, "0")}.ts`;
    const cwd = ensureFixture(`commented-${rows}`, (directory) => {
      for (let index = 0; index <= rows; index++) write(directory, `src/${formatFileName(index)}`);
    });
    const tree = times(
      rows,
      (index) =>
        `${index < rows - 1 ? "├" : "└"}── ${formatFileName(index + 1)}  # Part ${index}\n`,
    );
    write(cwd, "README.md", `<!-- treescribe src -->\n\n${toCodeBlock(`src/\n${tree}`)}`);
    return measureProcess([...cli, "--update", "README.md"], cwd);
  };
  const title = "`--update` of 5,000 commented rows after a file is added, against 500";
  report(title, await update(5000), await update(500), 12);
}

/** A kept tree that gains a row for each file, and one whose files have all moved to another directory. */
async function measureKeptRows() {
  const update = (job: "Adding" | "Moving", rows: number) => {
    const formatFileName = (index: number) => `file-${String(index).padStart(4, "0")}.ts`;
    const cwd = ensureFixture(`kept-${job}-${rows}`, (directory) => {
      const runGit = (...args: string[]) =>
        execFileSync(
          "git",
          ["-c", "user.name=Bench", "-c", "user.email=bench@example.com", ...args],
          { cwd: directory },
        );
      for (let index = 0; index < rows; index++)
        write(directory, `old/${formatFileName(index)}`, formatFileName(index));
      for (const file of ["old/stays.md", "new/stays.md"]) write(directory, file, file);
      runGit("init", "-q");
      runGit("add", ".");
      runGit("commit", "-qm", "Start");
      for (let index = 0; job === "Moving" && index < rows; index++)
        fs.renameSync(
          path.join(directory, "old", formatFileName(index)),
          path.join(directory, "new", formatFileName(index)),
        );
      runGit("add", ".");
    });
    const files =
      job === "Moving"
        ? times(rows, (index) => `│   ├── ${formatFileName(index)}  # Part ${index}\n`)
        : "";
    const tree = toCodeBlock(
      `./\n├── old/\n${files}│   └── stays.md\n└── new/\n    └── stays.md\n`,
    );
    write(cwd, "README.md", `<!-- treescribe . --keep --add '*.ts' -->\n\n${tree}`);
    return measureProcess([...cli, "--update", "README.md"], cwd);
  };
  for (const job of ["Adding", "Moving"] as const)
    report(
      `${job} 5,000 rows of a kept tree, against 500`,
      await update(job, 5000),
      await update(job, 500),
      12,
    );
}

async function measureLargeTheme() {
  const cwd = ensureFixture("theme", (directory) => {
    const formatThemeLine = (index: number) =>
      `.x${String(index).padStart(7, "0")} 01;3${index % 8}\n`;
    write(directory, "dircolors", times((8 * MIB) / 16 - 1, formatThemeLine));
  });
  const time = await measureProcess([...cli, "-C", "--colors", "dircolors"], cwd);
  report("An 8 MiB theme", time, undefined, 1000);
}

function measureLongPathList() {
  const cwd = ensureFixture("list-long", (directory) =>
    write(
      directory,
      "paths",
      times(2_450_000, (index) => `${index.toString(36)}/a\n`),
    ),
  );
  const peak = measurePeakMemory(["--from", "paths", "paths"], cwd);
  report("Peak memory of `--from`, 4.9 million entries", peak, undefined, 1000, "MB");
}

export async function measureGrowth() {
  for (const step of [
    measureManyPackages,
    measureLongLists,
    measureCommentedBlock,
    measureKeptRows,
    measureLargeTheme,
    measureLongPathList,
  ])
    await step();
}
