import assert from "node:assert/strict";
import fs from "node:fs";
import { availableParallelism } from "node:os";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { createSizeWorkerFileSystem } from "../../../src/node/sizeWorker";
import { getCliPath, run, runTreescribe } from "../../support/cli";
import { makeDirectory } from "../../support/directories";
import { linux } from "../../support/platform";
import { waitUntil } from "../../support/waitUntil";

linux.describe("--du on enough files for a second thread", () => {
  let cwd: string;
  beforeAll(() => {
    const createFileEntry = (index: number) => [`${index % 7}/é${index}`, "x".repeat(index % 251)];
    cwd = makeDirectory(
      Object.fromEntries(Array.from({ length: 12_000 }, (_, index) => createFileEntry(index))),
    );
    fs.writeFileSync(Buffer.from(`${cwd}/3/bad\xff`, "latin1"), "12345");
  });
  // tree's total is wrong under --du.
  const getRows = ({ bytes }) => bytes.toString("latin1").replace(/ *\d+ bytes used in /, "");

  it("gives tree's sizes, in any order", () => {
    for (const flags of [["--du"], ["--du", "-r"], ["--du", "-U"], ["--du", "-h", "--noreport"]])
      assert.ok(
        getRows(runTreescribe(flags, { cwd })) === getRows(run("tree", flags, { cwd })),
        `${flags}`,
      );
  });

  it("gives the same with too few open files for that thread", () => {
    const command = [process.execPath, getCliPath(), "--du"];
    for (const limit of [24, 40]) {
      const result = run("bash", ["-c", `ulimit -n ${limit}; exec "$@"`, "-", ...command], { cwd });
      assert.ok(getRows(result) === getRows(run("tree", ["--du"], { cwd })), result.err);
    }
  });

  it("marks each file whose size cannot be asked for", () => {
    const locked = path.join(cwd, "2");
    fs.chmodSync(locked, 0o444);
    const { out, code } = runTreescribe(["--du"], { cwd, unprivileged: true });
    fs.chmodSync(locked, 0o755);
    const marked = out.match(/\[error reading entry\]/g)?.length;
    assert.deepEqual([marked, code], [fs.readdirSync(locked).length, 2]);
  });

  (availableParallelism() > 1 ? it : it.skip)("asks on that thread (needs two cores)", () =>
    waitUntil(async () => {
      const directory = path.join(cwd, "1");
      const listOptions = { stats: true, onlySizes: true, diskOrder: false };
      const listings = [1, 2, 3, 4].map(() =>
        createSizeWorkerFileSystem().readDirectory(directory, listOptions),
      );
      const [createFileEntry] = listings[2];
      const before = fs.statSync(path.join(directory, createFileEntry.name)).size;
      await pause(100);
      // Only a size that was asked for before this change is the old one.
      fs.appendFileSync(path.join(directory, createFileEntry.name), "x");
      assert.equal(createFileEntry.stats!.size, before);
    }),
  );
});
