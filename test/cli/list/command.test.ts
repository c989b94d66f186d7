import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { optionEntries } from "../../../src/core/options/optionTable";
import { createCommittedRepository } from "../../support/checkouts";
import { getCliPath, run, runTreescribe } from "../../support/cli";
import { makeDirectory } from "../../support/directories";
import { linux, posix } from "../../support/platform";

describe("the command", () => {
  it("prints its help and version", () => {
    assert.match(
      runTreescribe(["--help"]).out,
      /^usage: treescribe[^]*\n {2}-L LEVEL +Limit the depth/,
    );
    assert.match(runTreescribe(["--version"]).out, /^treescribe v\d+\.\d+\.\d+\n$/);
  });

  it("fits --help on one screen with working examples, and lists each flag once in --help-all", () => {
    const help = runTreescribe(["--help"]).out;
    assert.ok(help.split("\n").length <= 42);
    assert.doesNotMatch(help, /^.{81}/m);
    const extractFlags = (text: string) => text.match(/(?<=^ {2})-[\w-]+/gm) ?? [];
    const allFlags = optionEntries.flatMap(([, option]) => option.flags.map(({ name }) => name));
    assert.deepEqual(
      extractFlags(help).filter((flag) => !allFlags.includes(flag)),
      [],
    );
    assert.deepEqual(extractFlags(runTreescribe(["--help-all"]).out).sort(), allFlags.sort());
    const [, , examples] = help.split("\n\n");
    const commands = examples.match(/(?<=treescribe )\S+(?: \S+)*/g) ?? [];
    assert.equal(commands.length, 5);
    const { top: cwd } = createCommittedRepository(["src/a"]);
    for (const command of commands)
      assert.equal(runTreescribe(command.split(" "), { cwd, input: "src/a\n" }).code, 0, command);
  });

  it("suggests the closest flag on standard error", () => {
    const { out, err, code } = runTreescribe(["--noreprot"]);
    assert.deepEqual(
      [out, err, code],
      ["", "treescribe: Unknown flag --noreprot. Did you mean --noreport?\n", 1],
    );
  });

  it("reads rules and comments from named files", () => {
    const cwd = makeDirectory({ rules: "b\n", notes: "a\n\tfirst\n", "d/a": "", "d/b": "" });
    const { out } = runTreescribe(
      ["d", "--gitfile", "rules", "--infofile", "notes", "--style", "box"],
      { cwd },
    );
    assert.equal(out, "d\n└── a  # first\n");
    assert.match(runTreescribe(["--gitfile", "none"], { cwd }).err, /Cannot read none/);
  });

  posix.it("exits silently if the pipe is closed", () => {
    const cwd = makeDirectory(Array.from({ length: 3000 }, (_, at) => `${"n".repeat(100)}${at}`));
    const { out, err } = run(
      "sh",
      ["-c", '("$0" "$1"; echo "exit $?" >&2) | head -n 1', process.execPath, getCliPath()],
      { cwd },
    );
    assert.deepEqual([out, err], [".\n", "exit 0\n"]);
  });

  posix.it("-o keeps the file's mode and writes through a link", () => {
    const cwd = makeDirectory({ "d/a": "", out: "old", link: { link: "out" } });
    fs.chmodSync(path.join(cwd, "out"), 0o640);
    assert.equal(runTreescribe(["d", "-o", "link"], { cwd }).out, "");
    assert.equal(
      fs.readFileSync(path.join(cwd, "out"), "utf8"),
      "d\n└── a\n\n1 directory, 1 file\n",
    );
    assert.equal(fs.statSync(path.join(cwd, "out")).mode & 0o777, 0o640);
    assert.deepEqual(fs.readdirSync(cwd), ["d", "link", "out"]);
  });

  linux.it("-o lists the file that it writes, as tree does", () => {
    const readWrittenOutput = (program) => {
      const cwd = makeDirectory(["a"]);
      program(["-a", "-o", "out"], { cwd });
      return fs.readFileSync(path.join(cwd, "out"), "utf8");
    };
    assert.equal(
      readWrittenOutput(runTreescribe),
      readWrittenOutput((args, options) => run("tree", args, options)),
    );
  });

  linux.it("enters a directory whose name is not UTF-8", () =>
    assert.equal(
      runTreescribe(["--style", "paths"], { cwd: makeDirectory(["a\udcff/b"]) }).out,
      "a\\377/\na\\377/b\n",
    ),
  );

  posix.it("makes names into terminal links", () => {
    const cwd = makeDirectory(["a b"]);
    const link = (start: string) => `└── \x1b]8;;${start}${cwd}/a%20b\x1b\\a b\x1b]8;;\x1b\\`;
    const getFirstRow = (...flags: string[]) =>
      runTreescribe(["--hyperlink", ...flags], { cwd }).out.split("\n")[1];
    assert.equal(getFirstRow(), link(`file://${os.hostname()}`));
    assert.equal(
      getFirstRow("--scheme", "vscode://", "--authority", "file"),
      link("vscode://file"),
    );
    assert.equal(getFirstRow("--authority=."), link("file://"));
  });

  it("takes a dash before -H's base, and links as tree 2.3.2 does", () => {
    const cwd = makeDirectory(["top/n/y"]);
    const listLinks = (base: string) =>
      runTreescribe(["-H", base, "top"], { cwd }).out.match(/(?<=<a href=")[^"]*/g);
    assert.deepEqual(listLinks("-."), ["./", "./n/", "./n/y"]);
    assert.deepEqual(listLinks("-"), ["/", "/n/", "/n/y"]);
    assert.deepEqual(listLinks("-http://h/x"), ["http://h/x/", "http://h/x/n/", "http://h/x/n/y"]);
  });

  it("sorts and names months by the locale", () => {
    // An empty directory stands in for the installed locale. The order is glibc 2.36's for de_DE.UTF-8.
    const order = ["10", "9", "a", "ä", "B", "ba", ".bb", "_bc", "Z"];
    const cwd = makeDirectory(order);
    const env = { LC_ALL: "de_DE.UTF-8", LOCPATH: makeDirectory(["de_DE.UTF-8/"]), TZ: "UTC" };
    assert.equal(
      runTreescribe(["-a", "--style", "paths"], { cwd, env }).out,
      `${order.join("\n")}\n`,
    );
    fs.utimesSync(cwd, 0, new Date("2020-03-10T12:00:00Z"));
    assert.match(runTreescribe(["--timefmt", "%A %B"], { cwd, env }).out, /^\[Dienstag März\]/);
  });
});
