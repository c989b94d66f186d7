import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { makeDirectory } from "./directories";

/** A dir_colors file with every keyword and way of writing, as `dircolors` accepts them. */
export const FULL_DIRCOLORS_FILE = String.raw`# Before any section
COLOR tty
options -F -T 0
EightBit 1
normal 00
Dir 01;34 # folders
	lnk	36
TERM vt52
DIR 07
TERM dumb
term xterm*
TERM screen-[0-9]*color
COLORTERM true?olor
FILE 38;5;250
RESET 0
SYMLINK 04;36
ORPHAN 01;31
MISSING 05;37;41
PIPE 33
SOCK 35
DOOR 35
BLOCK 44;37
CHAR 48;2;10;20;30
MULTIHARDLINK 04
SUID 37;41
SETGID 30;43
CAPABILITY 00
STICKY 37;44
OWR 34;42
OWT 30;42
EXEC 01;32#no space
.tar.gz 01;31
.gz 31
.md 33
.md 38;2;255;128;0
*README 04;33
*~ 90
*# 90
*\_b.txt 92
*a=b 93
*c:d 94
*\x41\102.c 95
*^Ix 96
.é 91
TERM vt100
EXEC 07
`;

const MODES = {
  run: 0o755,
  "run.md": 0o755,
  setuid: 0o4755,
  "setuid.md": 0o4644,
  setgid: 0o2755,
  "sticky/": 0o1755,
  "open/": 0o777,
  "both/": 0o1777,
};

/** A directory with an entry of each kind that needs no privilege, and links to them. */
export async function createEntryOfEachKind(more: string[] = []) {
  const names = [
    "plain",
    "a.md",
    "B.MD",
    "a.tar.gz",
    "README",
    "x~",
    "#x#",
    "a b.txt",
    "a=b",
    "c:d",
  ];
  const targets = ["plain", "a.md", "run", "folder.md", "both", "pipe", "nowhere", "/dev/null"];
  const directory = makeDirectory({
    ...Object.fromEntries(
      [...names, "AB.c", "x.é", "folder.md/", ...Object.keys(MODES), ...more].map((name) => [
        name,
        "",
      ]),
    ),
    ...Object.fromEntries(targets.map((link) => [`to-${path.basename(link)}-.gz`, { link }])),
    "hard.md": "",
    pipe: { pipe: true },
    loop: { link: "loop" },
  });
  for (const [name, mode] of Object.entries(MODES)) fs.chmodSync(path.join(directory, name), mode);
  fs.linkSync(path.join(directory, "hard.md"), path.join(directory, "harder"));
  const server = net.createServer();
  await new Promise<void>((resolve) => server.listen(path.join(directory, "s"), resolve));
  // Closing removes the socket under the name that it was made with.
  fs.renameSync(path.join(directory, "s"), path.join(directory, "socket"));
  await new Promise((resolve) => server.close(resolve));
  return directory;
}
