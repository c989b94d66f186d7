import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { countTokens } from "gpt-tokenizer/encoding/o200k_base";
import { getCliPath, runTreescribe } from "../../support/cli";
import { makeDirectory, writeFiles, type Files } from "../../support/directories";
import { toMarkedBlock } from "../../support/documents";
import { posix } from "../../support/platform";
import { createDistinctFiles, createTestRepository } from "../../support/repository";

const README = toMarkedBlock("src", "src/\n├── cart.ts\n└── main.ts");
const clients: Client[] = [];
/** The client reports each line of standard output that is not a protocol message. */
const protocolErrors: Error[] = [];

/** Serves `shop/`, a subdirectory of a repository whose `private/` must stay out of reach. */
async function startServer(files: Files = {}, nodeFlags: string[] = []) {
  const repository = createTestRepository({
    ...createDistinctFiles(["shop/src/cart.ts", "shop/src/main.ts", "private/salaries.txt"]),
    "shop/README.md": README,
    "private/README.md": toMarkedBlock(".", "private/\n└── README.md"),
  });
  const directory = path.join(repository.directory, "shop");
  writeFiles(directory, files);
  const client = new Client({ name: "test", version: "1.0.0" });
  clients.push(client);
  client.onerror = (error) => protocolErrors.push(error);
  const args = [...nodeFlags, getCliPath(), "--mcp", directory];
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args, cwd: makeDirectory() }),
  );
  const callTool = async (name: string, input = {}, signal?: AbortSignal) => {
    const { content, isError } = await client.callTool(
      { name, arguments: { ...input } },
      { signal },
    );
    const text = content.map((part) => (part.type === "text" ? part.text : "")).join("");
    return { text, isError: isError ?? false };
  };
  return { ...repository, directory, client, callTool };
}

afterEach(async () => {
  await Promise.all(clients.splice(0).map((client) => client.close()));
  assert.deepEqual(protocolErrors.splice(0), []);
});

posix.describe("--mcp", () => {
  it("lists two read-only tools", async () => {
    const { tools } = await (await startServer()).client.listTools();
    assert.deepEqual(
      tools.map(({ name, annotations, inputSchema: { properties = {}, required } }) => [
        name,
        annotations?.readOnlyHint,
        Object.keys(properties),
        required ?? [],
      ]),
      [
        ["get_tree", true, ["path", "maxTokens", "maxDepth", "include", "exclude"], []],
        ["check_documents", true, ["path"], []],
      ],
    );
  });

  it("returns the map of --map, and applies each parameter", async () => {
    const names = Array.from({ length: 900 }, (_, index) => `data/${index}/order${index}.json`);
    const { callTool, directory } = await startServer(createDistinctFiles(names));
    const getTree = async (input = {}) => (await callTool("get_tree", input)).text;
    assert.equal(await getTree(), runTreescribe(["--map"], { cwd: directory }).out);
    assert.ok(countTokens(await getTree({ maxTokens: 40 })) <= 40);
    assert.equal(await getTree({ maxDepth: 1 }), "shop/\n  data/\n  src/\n  README.md\n");
    assert.equal(await getTree({ include: ["cart.*"] }), "shop/\n  src/\n    cart.ts\n");
    const source = path.join(directory, "src");
    assert.equal(await getTree({ path: source, exclude: ["cart.ts"] }), "src/\n  main.ts\n");
    assert.match(await getTree({ include: ["*.py"] }), /include .*\*\.py/);
  });

  it("sees changes between calls, and writes nothing", async () => {
    const { callTool, git } = await startServer();
    assert.match((await callTool("get_tree")).text, /cart\.ts/);
    assert.match((await callTool("check_documents")).text, /up to date/);
    git("mv", "shop/src/cart.ts", "shop/src/basket.ts");
    const status = git("status", "--short");
    assert.match((await callTool("get_tree")).text, /basket\.ts/);
    const { text, isError } = await callTool("check_documents", { path: "README.md" });
    assert.match(text, /^-├── cart\.ts\n\+├── basket\.ts$/m);
    assert.deepEqual([isError, git("status", "--short")], [false, status]);
  });

  it("rejects each path that leads outside, whether or not it exists", async () => {
    const { callTool, directory } = await startServer({ link: { link: "../private" } });
    const absolutePath = path.join(directory, "../private");
    for (const name of ["get_tree", "check_documents"])
      for (const input of ["..", "src/../../private", absolutePath, "link", "link/missing"]) {
        const { text, isError } = await callTool(name, { path: input });
        assert.ok(isError && text.startsWith(`${input} leads outside`), text);
      }
  });

  it("follows no link or marker to the outside", async () => {
    const { callTool } = await startServer({
      link: { link: "../private" },
      "linked.md": { link: "../private/README.md" },
      "parent.md": toMarkedBlock("../private", ""),
      "through.md": toMarkedBlock("link", ""),
      "follow.md": toMarkedBlock(". -l", ""),
    });
    const { text } = await callTool("check_documents");
    assert.match(text, /parent\.md:1: .*outside/);
    assert.match(text, /through\.md:1: .*outside/);
    assert.doesNotMatch(text + (await callTool("get_tree")).text, /salaries/);
  });

  it("names the cause of a tool error", async () => {
    const { callTool } = await startServer();
    for (const [name, input, expected] of [
      ["get_tree", { path: "missing" }, /missing does not exist/],
      ["get_tree", { path: "README.md" }, /README\.md: it is not a directory/],
      ["get_tree", { maxTokens: 1 }, /budget is too small/],
      ["get_tree", { maxDepth: -1 }, /maxDepth/],
      ["get_tree", { depth: 1 }, /depth/],
      ["check_documents", { path: "src/cart.ts" }, /cart\.ts: .*document/],
    ] as const) {
      const { text, isError } = await callTool(name, input);
      assert.ok(isError && expected.test(text), text);
    }
  });

  it("stops a cancelled call, and serves the next one", async () => {
    const [preload, readLog] = ["preload.cjs", "log"].map((name) =>
      path.join(makeDirectory(), name),
    );
    // Logs each file that the server reads.
    fs.writeFileSync(
      preload,
      `const fs = require("fs"), { readFileSync } = fs;
      fs.readFileSync = (file, ...rest) => {
        fs.appendFileSync(${JSON.stringify(readLog)}, file + "\\n");
        return readFileSync(file, ...rest);
      };`,
    );
    const documentCount = 300;
    const documents = ["cancelled", "completed"].flatMap((name) =>
      Array.from({ length: documentCount }, (_, index) => `${name}/${index}.md`),
    );
    const { callTool } = await startServer(createDistinctFiles(documents), ["--require", preload]);
    for (const name of ["check_documents", "get_tree"]) {
      const controller = new AbortController();
      const call = callTool(name, { path: "cancelled" }, controller.signal);
      setImmediate(() => controller.abort());
      await assert.rejects(call);
    }
    // A check that went on would end before this one, which is as long and starts later.
    assert.equal((await callTool("check_documents", { path: "completed" })).isError, false);
    const countReads = (pattern: RegExp) =>
      new Set(fs.readFileSync(readLog, "utf8").match(pattern)).size;
    assert.equal(countReads(/completed\/\d+\.md/g), documentCount);
    assert.ok(countReads(/cancelled\/\d+\.md/g) < documentCount);
  });

  it("rejects a missing directory and other arguments at startup", () => {
    const cwd = makeDirectory();
    for (const [args, expected] of [
      [["--mcp=missing"], /Cannot read missing: no such file/],
      [["--mcp", "a", "b"], /one directory/],
      [["--mcp", "--update"], /no other flag/],
    ] as const) {
      const { code, out, err } = runTreescribe([...args], { cwd });
      assert.deepEqual([code, out], [1, ""]);
      assert.match(err, expected);
    }
  });

  it("has a notice for each package that the SDK's build contains", () => {
    const dist = path.join(process.env.TREESCRIBE_ROOT!, "dist");
    const read = (file: string) => fs.readFileSync(path.join(dist, file), "utf8");
    const sourceMaps = fs.globSync("cli/*.map", { cwd: dist }).map(read).join("");
    const packages = [...sourceMaps.matchAll(/\.pnpm\/([^@/]+)@([\d.]+)/g)];
    const notices = read("NOTICES.txt");
    assert.ok(packages.length > 0);
    for (const [, name, version] of packages)
      assert.ok(notices.includes(`\n${name} ${version} (`), `${name} ${version}`);
  });

  it("exits when standard input closes", () => {
    const { code, out } = runTreescribe(["--mcp"], { cwd: makeDirectory(), input: "" });
    assert.deepEqual([code, out], [0, ""]);
  });
});
