import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { run } from "../../support/cli";
import { makeDirectory } from "../../support/directories";
import { expectPaste, expectParseError, parsePastedPaths } from "../../support/pastes";
import { linux } from "../../support/platform";
import { toText } from "../../support/text";

linux.describe("pastes of GNU ls, tar and find", () => {
  function runCommand(command: string) {
    const cwd = makeDirectory({
      "2024 Report.pdf": "",
      "it's": "",
      "é.md": "",
      "go.sh": "",
      l: { link: "go.sh" },
      "my src/a.ts": "",
      "my src/ui/b c.ts": "",
      "void/": "",
    });
    fs.chmodSync(path.join(cwd, "go.sh"), 0o755);
    fs.utimesSync(path.join(cwd, "it's"), 1e9, 1e9);
    return run("sh", ["-c", command], { cwd }).out;
  }
  const files = ["2024 Report.pdf", "it's", "é.md", "go.sh"];
  const inner = ["my src/a.ts", "my src/ui/b c.ts", "void/"];
  const quoted = "--quoting-style=shell-escape";
  const kinds: [string[], string[]][] = [
    [
      [
        "-l",
        "-la",
        "-lh",
        "-lF",
        "-lp",
        "-lis",
        "-lgo",
        "-ln",
        "-lQ",
        "-lb",
        "-l --color=always",
        `-laF ${quoted}`,
        "--full-time",
        "-l --time-style=iso",
        "-l --time-style=long-iso",
      ].map((flags) => `ls ${flags}`),
      [...files, "l -> go.sh", "my src/", "void/"],
    ],
    [
      [
        "ls -lR",
        `ls -laR ${quoted}`,
        "find . -ls",
        "tar cf - . | tar tvf -",
        "tar cf - . | LC_ALL=C tar tvf - --full-time",
      ],
      [...files, "l -> go.sh", ...inner],
    ],
    [
      ["ls -R", "ls -Ra", "ls -RC", `ls -RC -w 30 ${quoted}`, "tar cf - . | tar tf -"],
      [...files, "l", ...inner],
    ],
    [
      ["ls -F", "ls -aF", "ls -CF", `ls -CF -w 40 ${quoted}`],
      [...files, "l (link)", "my src/", "void/"],
    ],
    [
      ["ls -p", "ls -Cp"],
      [...files, "l", "my src/", "void/"],
    ],
    [
      [
        "ls -1",
        "ls -a",
        "ls -C",
        "ls -C -w 40",
        "ls -x -w 40",
        `ls -1 ${quoted}`,
        `ls -C ${quoted}`,
      ],
      [...files, "l", "my src", "void"],
    ],
    [["ls 'my src' void"], ["my src/a.ts", "my src/ui", "void/"]],
  ];
  for (const [commands, expected] of kinds)
    for (const command of commands)
      it(`parses ${command}`, () => expectPaste(runCommand(command), expected));

  for (const command of [
    "du -a",
    "du -ah",
    "du -sh *",
    "wc -c *.*",
    "wc *.*",
    "md5sum *.*",
    "sha256sum --tag *.*",
    "ls -s",
    "echo '$ ls -i'; ls -i",
    "ls -m",
    "stat go.sh",
    "df",
    "grep -rc x .",
    "ls -l --time-style=+%s",
    "find . nowhere 2>&1",
  ])
    it(`rejects ${command}`, () => expectParseError(runCommand(command), /Line \d+: /));
});

describe("pastes of other systems' listings", () => {
  const rows = {
    macOS: "-rw-r--r--@ 1 ana  staff   2.0K Mar  4 10:15",
    "macOS with -T": "-rw-r--r--  1 ana  staff  12 Mar  4 10:15:00 2025",
    "macOS in Britain": "-rw-r--r--+ 1 ana  staff  12B  4 Mar  2025",
    "macOS in Japan": "-rw-r--r--  1 ana  staff  12  3  4 10:15",
    "a group with a number": "-rw-r--r--  1 ana  20  2048 Mar  4 10:15",
    "a group with a space": "-rw-r--r--. 1 ana domain users 12 Mar  4 10:15",
    German: "-rwxr-xr-x 2 ana ana 1,2K  4. Mär 2020 ",
    French: "-rw-r--r-- 1 ana ana 3 23 déc.  19:54",
    Japanese: "-rwxr-xr-x 2 ana ana 2  3月  4  2020",
    Russian: "-rw-r--r-- 1 ana ana 3 дек 23 19:54",
    Finnish: "-rw-r--r-- 1 ana ana 3 23.12. 19:54",
    "Finnish, long ago": "-rwxr-xr-x 2 ana ana 2  4. 3.  2020",
    bsdtar: "-rw-r--r--  0 ana    staff       2 Dec 23 19:54",
  };
  for (const [system, row] of Object.entries(rows))
    it(`parses a long listing: ${system}`, () =>
      expectPaste(toText("insgesamt 8", `${row} 2024 Mar 4 notes.txt`), ["2024 Mar 4 notes.txt"]));

  it("parses hard links, devices and pipes", () =>
    expectPaste(
      toText(
        "hrwxr-xr-x a/a 0 2026-12-23 19:54 ./hard link to ./a.ts",
        "crw-rw-rw- 1 root root 1, 3 Dec 22 08:21 null",
        "prw-r--r-- 1 root root 0 Dec 23 19:54 p|",
      ),
      ["hard", "null (character)", "p (pipe)"],
    ));

  it("parses BSD's ls -R, which has no first header, and its columns", () => {
    expectPaste(toText("README.md\tsrc", "", "./src:", "a.ts\tui", "", "./src/ui:", "b.ts"), [
      "README.md",
      "src/a.ts",
      "src/ui/b.ts",
    ]);
    expectPaste(toText("README.md docs      src"), ["README.md", "docs", "src"]);
  });

  it("parses columns in any order below the command", () =>
    assert.deepEqual(parsePastedPaths(toText("$ ls -t", "src  docs", "lib  bin")), [
      "bin",
      "docs",
      "lib",
      "src",
    ]));

  const zipped = ["kit/My Notes.txt", "kit/logs/"];
  it("parses unzip -l, with the archive's comment", () =>
    expectPaste(
      toText(
        "Archive:  k.zip",
        "5a873269be01fe7be714349f6364a8e342a5223a",
        "  Length      Date    Time    Name",
        "---------  ---------- -----   ----",
        "        2  12-23-2026 19:54   kit/My Notes.txt",
        "        0  12-23-2026 19:54   kit/logs/",
        "---------                     -------",
        "        2                     2 files",
      ),
      zipped,
    ));

  it("parses unzip -v", () =>
    expectPaste(
      toText(
        "Archive:  k.zip",
        " Length   Method    Size  Cmpr    Date    Time   CRC-32   Name",
        "--------  ------  ------- ---- ---------- ----- --------  ----",
        "       2  Defl:N        2   0% 2026-12-23 19:54 f6c7f2c4  kit/My Notes.txt",
        "       0  Stored        0   0% 2026-12-23 19:54 00000000  kit/logs/",
        "--------          -------  ---                            -------",
        "       2                2   0%                            2 files",
      ),
      zipped,
    ));

  it("parses zipinfo", () =>
    expectPaste(
      toText(
        "Archive:  k.zip",
        "Zip file size: 1423 bytes, number of entries: 2",
        "-rw-a--     2.0 fat        2 t- defN 26-Dec-23 19:54 kit/My Notes.txt",
        "drwxr-xr-x  3.0 unx        0 bx        0 stor 20261223.195406 kit/logs/",
        "2 files, 15 bytes uncompressed, 15 bytes compressed:  0.0%",
      ),
      zipped,
    ));
});
