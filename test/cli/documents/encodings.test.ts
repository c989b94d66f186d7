import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { runTreescribe } from "../../support/cli";
import { makeDirectory } from "../../support/directories";
import { toMarkedBlock } from "../../support/documents";

/** Replaces each `{hex}` in ASCII `text` by those bytes, which come from GNU iconv. */
const parseBytes = (text: string) =>
  Buffer.from(
    text.replace(/\{(\w+)\}/g, (_, hex) => Buffer.from(hex, "hex").toString("latin1")),
    "latin1",
  );

function createProject(documentBytes: Buffer) {
  const cwd = makeDirectory({ "src/a.ts": "", "src/b.ts": "", "README.md": documentBytes });
  return {
    runCommand: (...args: string[]) => runTreescribe(args, { cwd }),
    readDocument: () => fs.readFileSync(path.join(cwd, "README.md")),
  };
}

describe("--encoding", () => {
  for (const [encoding, tee, corner, line, wordHex, word] of [
    ["gbk", "a9c0", "a9b8", "a9a4", "b9baceef", "购物"],
    ["shift_jis", "84a5", "84a4", "849f", "955c8ea6", "表示"],
    ["cp949", "a6a7", "a6a6", "a6a1", "c7d1b1db", "한글"],
    ["big5", "a275", "a27c", "a277", "c1caaaab", "購物"],
    ["cp437", "c3", "c0", "c4", "82", "é"],
    ["cp866", "c3", "c0", "c4", "e4a0a9ab", "файл"],
  ]) {
    const [middle, last] = [tee, corner].map((glyph) => `{${glyph}${line}${line}}`);

    it(`updates a document in ${encoding}, and keeps that encoding`, () => {
      const createDocument = (rows: string) =>
        parseBytes(`# {${wordHex}}\n\n${toMarkedBlock("src", `src\n${rows}`)}`);
      const original = createDocument(`${last} a.ts  # {${wordHex}}`);
      const { runCommand, readDocument } = createProject(original);

      const { code, err } = runCommand("--update");
      assert.equal(code, 2);
      assert.match(err, /README\.md: .*--encoding/);
      assert.deepEqual(readDocument(), original);

      assert.equal(runCommand("--update", "--encoding", encoding).code, 0);
      assert.deepEqual(
        readDocument(),
        createDocument(`${middle} a.ts  # {${wordHex}}\n${last} b.ts`),
      );
    });

    it(`reads a listing in ${encoding}`, () => {
      const input = parseBytes(`src\n${last} {${wordHex}}\n`);
      const { out } = runTreescribe(["--from", "auto", "--encoding", encoding], { input });
      assert.equal(out, `src\n└── ${word}\n`);
      const { code, err } = runTreescribe(["--from", "auto"], { input });
      assert.equal(code, 1);
      assert.match(err, /Standard input: .*not valid UTF-8.*--encoding/);
    });
  }

  it("is required for UTF-16 without a byte-order mark, and for UTF-32", () => {
    const utf16 = Buffer.from(toMarkedBlock("src", "src/"), "utf16le");
    for (const [encoding, bytes] of Object.entries({
      "utf-16le": utf16,
      "utf-16be": Buffer.from(utf16).swap16(),
      "utf-32le": parseBytes(
        `{fffe0000}${toMarkedBlock("src", "src/").replace(/[^]/g, "$&{000000}")}`,
      ),
    })) {
      const { runCommand } = createProject(bytes);
      assert.match(runCommand("--check").err, /README\.md: .*--encoding/, encoding);
      assert.equal(runCommand("--update", "--encoding", encoding).code, 0, encoding);
      assert.equal(runCommand("--check", "--encoding", encoding).code, 0, encoding);
    }
  });

  it("is overridden by a byte-order mark", () => {
    const input = Buffer.from("\ufeffé\n", "utf16le");
    const args = ["--from", "paths", "--style", "paths", "--encoding", "cp437"];
    assert.equal(runTreescribe(args, { input }).out, "é\n");
  });

  it("leaves a document unchanged if the update cannot be encoded without loss", () => {
    for (const [encoding, title, message] of [
      ["cp1252", "caf{e9}", /Cannot encode "├" in cp1252.*--style ascii/],
      ["gbk", "caf{e9}", /not valid GBK/],
      // 8790 and 81E0 are the same character in code page 932.
      ["cp932", "{8790}", /bytes would change/],
    ] as const) {
      const original = parseBytes(`${title}\n\n${toMarkedBlock("src")}`);
      const { runCommand, readDocument } = createProject(original);
      assert.match(runCommand("--update", "--encoding", encoding).err, message);
      assert.deepEqual(readDocument(), original);
    }
  });

  it("is not required for a document without a marker", () => {
    const tree = "## Structure\n\n```\nsrc/\n|-- a.ts\n`-- b.ts\n```\n";
    const original = parseBytes(`caf{e9} uses treescribe.\n\n${tree}`);
    const { runCommand, readDocument } = createProject(original);
    const { code, err } = runCommand("--check");
    assert.equal(code, 0);
    assert.match(err, /README\.md: Skipped\. .*--encoding/);
    assert.equal(runCommand("--update").code, 0);
    assert.match(runCommand("--adopt").err, /README\.md: Skipped\./);
    assert.deepEqual(readDocument(), original);
    assert.doesNotMatch(createProject(parseBytes("caf{e9}\n")).runCommand("--check").err, /Skip/);
  });

  it("rejects an unknown name once", () => {
    const cwd = makeDirectory(["a.md", "b.md"]);
    const { code, err } = runTreescribe(["--check", "--encoding", "klingon"], { cwd });
    assert.equal(code, 1);
    assert.equal(err.match(/Unknown --encoding "klingon"/g)?.length, 1);
  });
});

describe("a .treeignore that is not valid UTF-8", () => {
  it("is an error, so that no entry is exposed by a misread pattern", () => {
    const cwd = makeDirectory({ ".treeignore": parseBytes("caf{e9}\n"), café: "" });
    const { out, err } = runTreescribe(["--tidy"], { cwd });
    assert.match(err, /\.treeignore is not valid UTF-8/);
    assert.doesNotMatch(out, /café/);
  });
});
