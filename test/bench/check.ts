import { execFileSync, spawnSync } from "node:child_process";
import { findDocumentFormat } from "../../src/core/documents/formats/knownFormats";
import { ensureFixture } from "./fixtures";
import { cli, env, launch, measureAlternately, report, reportFailure } from "./measure";

export const runGit = (cwd: string, args: string[], input?: string) =>
  execFileSync("git", args, { cwd, env, input, encoding: "utf8", maxBuffer: Infinity });

export function listDocuments(repositoryRoot: string) {
  return runGit(repositoryRoot, ["ls-files", "-z"]).split("\0").filter(findDocumentFormat);
}

function formatTitle(repositoryRoot: string, name: string) {
  const commits = Number(runGit(repositoryRoot, ["rev-list", "--count", "HEAD"]));
  const counts = [listDocuments(repositoryRoot).length, commits].map((count) =>
    count.toLocaleString("en"),
  );
  return `${name} (${counts[0]} documents, ${counts[1]} commits)`;
}

/** A run that failed early would distort the timing. */
export function isCheckSuccessful(command: string[], cwd: string) {
  const { status, stderr } = spawnSync(command[0], command.slice(1), {
    cwd,
    env,
    encoding: "utf8",
  });
  return (status === 0 || status === 1) && stderr.includes("Checked ");
}

/** What the hook runs, where the commit deletes nothing. */
async function measureCommitCheck(repositoryRoot: string, name: string) {
  const title = `A commit's check of ${formatTitle(repositoryRoot, name)}, against \`node -e 0\``;
  const command = [...cli, "--check", "--changes", "--tracked"];
  if (!isCheckSuccessful(command, repositoryRoot)) return reportFailure(title, "The check failed");
  const [time, bare] = await measureAlternately(
    11,
    () => launch(command, repositoryRoot),
    () => launch([process.execPath, "-e", "0"], repositoryRoot),
  );
  report(title, time, bare, 10);
}

/** 500 packages, each with a tree in its README, and a file added by each of 4,000 commits. */
const createLongHistory = () =>
  ensureFixture("long-history", (repositoryRoot) => {
    const formatFileCommand = (name: string, text: string) =>
      `M 644 inline ${name}\ndata ${Buffer.byteLength(text)}\n${text}\n`;
    const commits = Array.from({ length: 4000 }, (_, index) => {
      const directory = `packages/p${index % 500}`;
      const readme = `# Part\n\n${"A line of prose.\n".repeat(200)}\n\`\`\`\nsrc/\n└── m${index}.ts\n\`\`\`\n`;
      return [
        `commit refs/heads/main\ncommitter A <a@example.com> ${1e9 + index} +0000\ndata 4\nMore\n`,
        formatFileCommand(`${directory}/src/m${index}.ts`, `${index}`),
        index < 500 ? formatFileCommand(`${directory}/README.md`, readme) : "",
      ].join("");
    });
    runGit(repositoryRoot, ["init", "-q", "-b", "main"]);
    runGit(repositoryRoot, ["fast-import", "--quiet"], commits.join(""));
    runGit(repositoryRoot, ["reset", "-q", "--hard"]);
  });

export const measureHook = () => measureCommitCheck(createLongHistory(), "a generated repository");
