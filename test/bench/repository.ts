import fs from "node:fs";
import path from "node:path";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { isCheckSuccessful, listDocuments, runGit } from "./check";
import { benchDirectory } from "./fixtures";
import { cli, env, launch, measureAlternately, report, reportFailure } from "./measure";

/** The paths of the programs that Treescribe is compared with, besides `tree` and `git`. */
export interface Peers {
  lychee: string;
  repomix: string;
  treeNodeCli: string;
}

/** `flags` for Treescribe, the peer's label and command line, and the maximum ratio. */
type Comparison = [flags: string, peer: [label: string, command: string[]], target?: number];

const ROUNDS = 11;
/** A comparison that takes longer than this for one round runs only three. */
const SLOW_ROUND_MS = 1500;
/** A repository with fewer files than this measures mostly the start of Node.js. */
const LARGE_FILE_COUNT = 5000;
const HISTORY_DEPTH = 100;

/** Returns a temporary clone of `source`, so that no benchmark can change the original. */
export function cloneRepository(source: string, name: string) {
  const directory = path.join(benchDirectory, "clones", name);
  fs.rmSync(directory, { recursive: true, force: true });
  runGit(benchDirectory, ["clone", "--quiet", source, directory]);
  const fileCount = runGit(directory, ["ls-files", "-z"]).split("\0").length - 1;
  const commitCount = Number(runGit(directory, ["rev-list", "--count", "HEAD"]));
  const counts = [fileCount, listDocuments(directory).length, commitCount];
  const [files, documents, commits] = counts.map((count) => count.toLocaleString("en"));
  console.log(
    `| **${name}**: ${files} files, ${documents} documents, ${commits} commits | | | | |`,
  );
  return { directory, fileCount, commitCount };
}

type Repository = ReturnType<typeof cloneRepository>;

/** Writes the input files beside the clone, and returns the comparisons that read them. */
function prepareComparisons({ directory, fileCount, commitCount }: Repository, peers: Peers) {
  const isLarge = fileCount >= LARGE_FILE_COUNT;
  const getTargetIfLarge = (target: number) => (isLarge ? target : undefined);
  fs.writeFileSync(`${directory}/../paths.txt`, runGit(directory, ["ls-files"]));
  fs.writeFileSync(`${directory}/../documents.txt`, listDocuments(directory).join("\n"));
  launch([...cli, "--tidy", "-o", "../drawing.txt"], directory);

  const toPeer = (commandLine: string, ...program: string[]): Comparison[1] => {
    const [name, ...args] = commandLine.split(" ");
    return [commandLine, [...(program.length > 0 ? program : [name]), ...args]];
  };
  const node = toPeer("node -e 0", process.execPath);
  const tree = toPeer("tree -a --gitignore");
  const treeFromFile = toPeer("tree --fromfile ../paths.txt");
  const treeNodeCli = toPeer("tree-node-cli -a -I ^\\.git$", process.execPath, peers.treeNodeCli);
  const repomixFlags = "--no-files --no-security-check --stdout";
  const repomix = toPeer(`repomix ${repomixFlags}`, process.execPath, peers.repomix);
  const lychee = toPeer("lychee --offline --files-from ../documents.txt", peers.lychee);
  const base = `HEAD~${Math.min(HISTORY_DEPTH, commitCount >> 2)}`;
  const comparisons: Comparison[] = [
    ["--tidy", node, isLarge ? undefined : 1.6],
    ["--tidy", tree, getTargetIfLarge(1.3)],
    ["--tidy", treeNodeCli],
    ["--tidy --tracked", tree, getTargetIfLarge(1.3)],
    ["--tidy -J", toPeer("tree -aJ --gitignore")],
    ["--why README.md --tidy", node],
    ["--from auto ../paths.txt", treeFromFile, getTargetIfLarge(2.5)],
    ["--from auto ../drawing.txt", treeFromFile],
    ["--from auto ../drawing.txt --create ../created --dry-run", treeFromFile],
    [`--changes=${base} --stat`, toPeer(`git diff --numstat ${base}`), getTargetIfLarge(1.3)],
    ["--overview", tree],
    ["--map", tree, getTargetIfLarge(7)],
    ["--map", repomix],
    ["--check", lychee, getTargetIfLarge(15)],
    ["--adopt --dry-run", toPeer("treescribe --check", ...cli), getTargetIfLarge(1.3)],
    ["--check --staged", node, 10],
  ];
  return comparisons;
}

/** Times each feature of the command against its peer. */
export async function measureCommand(repository: Repository, peers: Peers) {
  for (const [flags, [label, peerCommand], target] of prepareComparisons(repository, peers)) {
    const title = `\`${flags}\`, against \`${label}\``;
    const command = [...cli, ...flags.split(" ")];
    const runs = [command, peerCommand].map((args) => () => launch(args, repository.directory));
    const startTime = performance.now();
    // `--why` exits with 1 for a visible path, and `--adopt` for a row that needs a manual edit.
    const statuses = /^--(?:why|adopt)/.test(flags) ? [0, 1] : [0];
    const hasSucceeded = flags.startsWith("--check")
      ? isCheckSuccessful(command, repository.directory)
      : statuses.includes(runs[0]().status!);
    // Findings make a check exit with 1, and lychee with 2.
    const findingStatus = { treescribe: 1, lychee: 2 }[label.split(" ")[0]];
    if (!hasSucceeded || ![0, findingStatus].includes(runs[1]().status!)) {
      reportFailure(title, "One of them failed");
      continue;
    }
    const rounds = performance.now() - startTime > SLOW_ROUND_MS ? 3 : ROUNDS;
    const [time, peerTime] = await measureAlternately(rounds, ...runs);
    report(title, time, peerTime, target);
  }
}

/** Times each tool of a running MCP server against the command that prints the same text. */
export async function measureMcpServer({ directory }: Repository) {
  const client = new Client({ name: "benchmark", version: "1.0.0" });
  const [command, script] = cli;
  const transport = new StdioClientTransport({
    command,
    args: [script, "--mcp", directory],
    env: { ...env, PATH: env.PATH ?? "" },
  });
  const [startTime] = await measureAlternately(1, () => client.connect(transport));
  report("MCP: start and handshake", startTime);
  for (const [name, flag] of [
    ["get_tree", "--map"],
    ["check_documents", "--check"],
  ]) {
    const title = `MCP: \`${name}\`, against \`${flag}\``;
    const callTool = () => client.callTool({ name, arguments: {} });
    if ((await callTool()).isError) {
      reportFailure(title, "The tool returned an error");
      continue;
    }
    const runCommand = () => launch([...cli, flag], directory);
    const [time, commandTime] = await measureAlternately(3, callTool, runCommand);
    report(title, time, commandTime);
  }
  await client.close();
}
