import fs from "node:fs";
import path from "node:path";
import { asyncFileSystem } from "../../../src/node/asyncFileSystem";
import { expectTree } from "../../support/engine";

describe("entries that change during a walk", () => {
  it("are marked, and the rest is listed", () => {
    const list = async (location, wanted) => {
      const entries = await asyncFileSystem.readDirectory(location, wanted);
      if (!location.endsWith("root")) return entries;
      for (const name of ["gone", "now-file"])
        fs.rmSync(path.join(location, name), { recursive: true });
      fs.writeFileSync(path.join(location, "now-file"), "");
      fs.rmSync(path.join(location, ".gitignore"));
      return entries;
    };
    return expectTree(
      [".gitignore", "gone/a", "now-file/b", "same/c"],
      `
      root/
      ├── gone/  [error opening dir]
      ├── now-file/  [error opening dir]
      └── same/
          └── c
      `,
      { hidden: false },
      { fileSystem: { ...asyncFileSystem, readDirectory: list } },
    );
  });
});
