import fs from "node:fs";
import path from "node:path";
import { writeFiles } from "./directories";
import { createIsolatedGit } from "./git";

/** Makes a repository in which one file of each kind has changed since the first commit. */
export function createChangedRepository(root: string) {
  const { git } = createIsolatedGit();
  writeFiles(root, {
    ".gitignore": "*.log\n",
    "src/edit.ts": "1",
    "src/old.ts": "moved as it is",
    "gone/é.md": "2",
    same: "3",
  });
  for (const args of [
    ["init", "-b", "main"],
    ["add", "."],
    ["commit", "-m", "Start"],
    ["mv", "src/old.ts", "src/moved.ts"],
  ])
    git(root, ...args);
  fs.rmSync(path.join(root, "gone"), { recursive: true });
  writeFiles(root, { "src/edit.ts": "edited", ".env": "new", "a.log": "" });
  return (...args: string[]) => git(root, ...args);
}

export const changedRows = `\
├── gone/
│   └── é.md      # deleted
├── src/
│   ├── edit.ts   # modified
│   └── moved.ts  # renamed from src/old.ts
└── .env          # added
`;

export const changedRowsWithLines = `\
├── gone/
│   └── é.md      # deleted +0 -1
├── src/
│   ├── edit.ts   # modified +1 -1
│   └── moved.ts  # renamed from src/old.ts
└── .env          # added +1 -0
`;
