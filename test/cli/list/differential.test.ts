import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import * as fc from "fast-check";
import { run, runTreescribe, type RunOptions } from "../../support/cli";
import { makeDirectory, writeFiles } from "../../support/directories";
import { linux } from "../../support/platform";
import { generateRandomDirectory, plainNames, specialNames } from "../../support/randomDirectory";

const FLAGS = [
  ..."-a -d -l -f -x -i -q -N -Q -p -u -g -s -h -D -F -v -t -c -U -r -A -S -n".split(" "),
  ..."--si --inodes --device --dirsfirst --filesfirst --metafirst --prune --noreport --info --ignore-case".split(
    " ",
  ),
  ...[
    "-L 1",
    "-L 2",
    "-P *.c",
    "-P [a-b]*|?.c",
    "-P [^a]*",
    "-P [!a]*",
    "-I *d/",
    "-I sub|*.c",
    "-I *.C",
    "--filelimit 4",
    "--filelimit=40",
  ],
  ...[
    "--sort size",
    "--sort=name",
    "--sort=version",
    "--sort mtime",
    "--sort ctime",
    "--timefmt %F_%T",
    "--charset ascii",
    "--charset=utf-8",
  ],
];

/** Flag pairs that trigger bugs in tree 2.1.0. docs/tree.md lists them, and treeBugs.test.ts has the right results. */
const FAULTS = [
  [/^-U/, /first$/],
  [/^--prune/, /^(-L|--filelimit|-l)/],
  [/^-l/, /^-[fH]/],
  [/^-H/, /^-f/],
  [/^-[JX]/, /^--filelimit/],
  [/^-X/, /^--info/],
];
const hasKnownTreeBug = (flags: string[]) =>
  FAULTS.some((pair) => pair.every((fault) => flags.some((flag) => fault.test(flag))));

/** The page names the program that made it. */
const stripCredits = (text: string) =>
  text.replace(/<meta name="GENERATOR".*|<p class="VERSION">[^]*?<\/p>/g, "");

function assertSame(flags: string[], operands: string[], options: RunOptions) {
  const args = [...flags.flatMap((flag) => flag.split(" ")), ...operands];
  const [ours, theirs] = [runTreescribe(args, options), run("tree", args, options)].map(
    ({ bytes, code }) => `${stripCredits(bytes.toString("latin1"))}exit ${code}`.split("\n"),
  );
  const at = ours.findIndex((line, index) => line !== theirs[index]);
  assert.equal(
    ours[at],
    theirs[at],
    `${JSON.stringify(options.env)} ${args.join(" ")}\nours:   ${ours[at]}\ntree's: ${theirs[at]}`,
  );
}

/** The same, unless the flags leave a root empty, which tree does not count. */
function assertSameIfFull(flags: string[], operands: string[], options: RunOptions) {
  const args = flags
    .filter((flag) => !/^(-[JXH]|--noreport)/.test(flag))
    .flatMap((flag) => flag.split(" "));
  fc.pre(
    operands.every((root) => !/^0 directories/m.test(run("tree", [...args, root], options).out)),
  );
  assertSame(flags, operands, options);
}

linux.describe("the same bytes and exit code as tree", () => {
  for (const LC_ALL of ["C", "C.UTF-8"]) {
    const env = { LC_ALL };

    it(`for each flag alone, in ${LC_ALL}`, async () => {
      const cwd = await generateRandomDirectory(1, specialNames);
      for (const flag of ["--", ...FLAGS]) assertSame([flag], ["top"], { cwd, env });
    });

    it(`for random flags, in ${LC_ALL}`, async () => {
      const directories = await Promise.all(
        [2, 3, 4].map((seed) => generateRandomDirectory(seed, specialNames)),
      );
      const flags = fc
        .shuffledSubarray(FLAGS, { minLength: 2, maxLength: 7 })
        .filter((some) => !hasKnownTreeBug(some));
      const roots = fc.constantFrom(["top"], ["./top"], ["top/sub", "outside"]);
      const property = fc.property(
        flags,
        roots,
        fc.constantFrom(...directories),
        (some, operands, cwd) => assertSameIfFull(some, operands, { cwd, env }),
      );
      await fc.assert(property, {
        seed: LC_ALL.length,
        numRuns: Number(process.env.TREESCRIBE_RUNS ?? 60),
      });
    });

    it(`for JSON, XML and HTML with random flags, in ${LC_ALL}`, async () => {
      const cwd = await generateRandomDirectory(
        5,
        LC_ALL === "C" ? plainNames : [...plainNames, "é", "😀"],
      );
      const flags = fc
        .tuple(
          fc.constantFrom("-J", "-X", "-H base", "-H . -T Title", "-H http://x/y --nolinks"),
          fc.shuffledSubarray(FLAGS, { maxLength: 5 }),
        )
        .map(([format, some]) => [format, ...some])
        .filter(
          (some) =>
            !hasKnownTreeBug(some) && !some.some((flag) => /^(-A|-S|--charset a)/.test(flag)),
        );
      const property = fc.property(flags, (some) => assertSameIfFull(some, ["top"], { cwd, env }));
      await fc.assert(property, {
        seed: LC_ALL.length,
        numRuns: Number(process.env.TREESCRIBE_RUNS ?? 40),
      });
    });
  }

  it("where one flag overrides another in either order", async () => {
    const cwd = await generateRandomDirectory(2, specialNames);
    for (const flags of ["--si -h", "-h --si", "-N -q", "-q -N"])
      assertSame([flags], ["top"], { cwd, env: { LC_ALL: "C" } });
  });

  it("for -X -i, which is one line as in 2.3.2", () =>
    assertSame(["-X -i"], [], { cwd: makeDirectory(["a/b/", "a/c"]) }));

  it("for roots that are files, links, missing or several", async () => {
    const cwd = await generateRandomDirectory(6, plainNames);
    for (const flag of ["--", "-pF", "-f"]) {
      assertSame([flag], ["top/sub/pipe", "top/to-folder", "top/dangling", "outside/in/x.c"], {
        cwd,
      });
      assertSame([flag], ["outside", "nowhere"], { cwd });
    }
    assertSame([], [], { cwd });
    assertSame(["-f"], ["outside/"], { cwd });
  });

  it("for a locked directory and a loop, without root privileges", () => {
    const cwd = makeDirectory({ "a/locked/x": "", "a/up": { link: ".." }, b: "" });
    fs.chmodSync(path.join(cwd, "a/locked"), 0);
    for (const flag of ["--", "-l", "-dp", "-X", "-L 2", "-H ."])
      assertSame([flag], [], { cwd, unprivileged: true });
  });

  it("for bad usage", () => {
    for (const flag of ["-z", "--nope", "-L", "-L 0", "-L x", "-P"])
      assertSame([flag], [], { cwd: makeDirectory(["a"]) });
  });

  it("for each character set", () => {
    const cwd = makeDirectory(["a/b", "c"]);
    for (const name of "latin1 Shift_JIS EUC-JP EUC-KR ISO-2022-JP cp850 IBM869 GB2312 Big5 KOI8-R utf8 unknown".split(
      " ",
    )) {
      assertSame([], [], { cwd, env: { TREE_CHARSET: name } });
    }
    assertSame([], [], { cwd, env: { LC_ALL: "xx_YY.UTF-8" } });
    assertSame([], [], { cwd, env: { LC_ALL: undefined, LANG: "C", LC_CTYPE: "C.UTF-8" } });
  });

  it("for each conversion of strftime, in several time zones", async () => {
    const cwd = await generateRandomDirectory(7, plainNames);
    for (const TZ of ["UTC", "America/New_York", "Europe/Berlin", "Asia/Kolkata"]) {
      const format = [
        ..."aAbBcCdDeFgGhHIjklmMpPrRsSTuUVwWxXyYzZ%",
        "-d",
        "_m",
        "^a",
        "5Y",
        "0e",
        "Q",
      ].map((each) => `%${each}`);
      assertSame([`--timefmt ${format.join("|")}`], ["top"], { cwd, env: { TZ } });
    }
  });

  it("for an intro, an outro and the data descriptor", async () => {
    const cwd = await generateRandomDirectory(8, plainNames);
    writeFiles(cwd, { intro: "<body>\n", outro: "</body>" });
    assertSame(["-H . --hintro intro --houtro=outro"], ["outside"], { cwd });
    assertSame(["-H . --hintro /dev/null"], ["outside"], { cwd });
    assertSame([], ["outside"], { cwd, env: { STDDATA_FD: "1" } });
    assertSame([], ["outside"], { cwd, env: { STDDATA_FD: "" } });
    assertSame(["--du --noreport"], ["top"], { cwd });
  });
});
